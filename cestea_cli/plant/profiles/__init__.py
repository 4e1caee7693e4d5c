"""Wind, sun and prices for each hour of a year."""
