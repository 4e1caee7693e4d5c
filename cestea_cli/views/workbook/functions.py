"""The three cases of a line, under their former import path."""

from cestea_cli.views.workbook.cells import HIGH, LOW, MEAN

__all__ = ["HIGH", "LOW", "MEAN"]
