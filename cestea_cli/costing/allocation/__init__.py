"""LCOP split among the sections and units of a plant."""
