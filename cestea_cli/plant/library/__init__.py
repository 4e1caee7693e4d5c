"""The reference data that a plant can name by id: costs, prices, correlations and methods."""
