"""Capital from a block diagram, and whole-plant costs to set beside it."""
