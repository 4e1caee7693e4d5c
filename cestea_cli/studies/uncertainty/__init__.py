"""Sensitivity and uncertainty analysis: the tornado diagram, Sobol indices and Monte Carlo simulation."""
