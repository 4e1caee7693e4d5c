"""Figures fit for a paper. Only this package imports matplotlib."""
