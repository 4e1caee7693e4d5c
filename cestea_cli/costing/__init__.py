"""The cost equations. Each module writes its lines into the ledger."""
