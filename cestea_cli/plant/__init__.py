"""Reading, merging and validating plant files, and the reference data that they name."""
