"""What a costed plant is held against: balances, plausible ranges and expectations."""
