"""A plant over a grid, or over a list of points."""
