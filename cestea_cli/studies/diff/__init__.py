"""What changed between two plants, and how far each change moved the result."""
