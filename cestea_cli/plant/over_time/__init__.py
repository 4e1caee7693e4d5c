"""Values that change from year to year, and the conventions that date them."""
