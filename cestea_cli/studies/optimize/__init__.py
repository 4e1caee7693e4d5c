"""`optimize`: the capacities, and any other inputs, that give the least LCOP."""
