"""Calculating the scale of an item from process data."""
