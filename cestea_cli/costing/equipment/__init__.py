"""The purchased cost of each item from its cost sources, and the ratio factors that give its FCI."""
