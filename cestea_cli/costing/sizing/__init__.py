"""From process data to the scale of an item."""
