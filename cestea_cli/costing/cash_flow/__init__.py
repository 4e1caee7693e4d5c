"""The project year by year: its cash flow, and what that is worth."""
