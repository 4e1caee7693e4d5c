"""Ranking several plants or variants, and finding where the winner changes."""
