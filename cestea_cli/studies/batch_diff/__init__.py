"""The difference between two sets of plants: folders, saved batches, or a git revision and the working tree."""
