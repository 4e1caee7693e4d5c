"""Checks of a costed plant: balances, plausible ranges and expectations."""
