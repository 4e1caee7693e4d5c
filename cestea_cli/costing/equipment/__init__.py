"""From an item and its cost sources to a purchased cost, and the factors that lead on to FCI."""
