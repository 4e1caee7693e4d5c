"""The ledger as a workbook of live formulas."""
