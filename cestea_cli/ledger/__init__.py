"""A graph of named lines over floats and arrays. It knows nothing of plants."""
