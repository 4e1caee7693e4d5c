"""What a plant may name by id: costs, prices, correlations and methods."""
