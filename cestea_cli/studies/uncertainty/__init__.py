"""What matters and how sure: the tornado, Sobol indices and Monte Carlo."""
