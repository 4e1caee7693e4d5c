"""Yearly costs, from streams, catalysts, labor and stacks to TCOP and LCOP."""
