"""Readings of the ledger: results, batches, diffs, sweeps, sensitivity, Monte Carlo and solving."""
