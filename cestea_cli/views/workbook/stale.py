"""Marks for the cells that use a fixed value. A mark says OUT OF DATE once that value may no longer hold."""

from collections.abc import Iterable

from cestea_cli.ledger.expression import Expr
from cestea_cli.views.workbook.cells import Formulas
from cestea_cli.views.workbook.sheet import SheetWriter

_CHANGED_INPUTS, _CHANGED_OPERATION = "Summary!$C$5", "Summary!$C$6"
_BANNER = "OUT OF DATE: this sheet uses a fixed value, and an input has changed. Export the workbook again."


def mark_row(sheet: SheetWriter, row: int, column: int, formulas: Formulas, *nodes: Expr) -> None:
    """Mark the row that shows these nodes, if one of them uses a fixed value."""
    if changes := _relevant_changes(formulas, nodes):
        note = "fixed value" if formulas.dependencies.fixed.issuperset(nodes) else "uses a fixed value"
        sheet.formula(row, column, f'IF({changes}>0,"{note}: OUT OF DATE","{note}")', note, "faint")
        sheet.alarm_on("OUT OF DATE", column)


def mark_sheet(sheet: SheetWriter, row: int, column: int, formulas: Formulas, nodes: Iterable[Expr]) -> None:
    """Write a banner for a sheet that has no column for marks, if one of its nodes uses a fixed value."""
    if changes := _relevant_changes(formulas, list(nodes)):
        sheet.formula(row, column, f'IF({changes}>0,"{_BANNER}","")', "", "alarm")


def _relevant_changes(formulas: Formulas, nodes: Iterable[Expr]) -> str:
    """Return the cell that counts the changed inputs which can make these nodes out of date, if there are any."""
    if not formulas.dependencies.after_search.isdisjoint(nodes):
        return _CHANGED_INPUTS
    return "" if formulas.dependencies.after_dispatch.isdisjoint(nodes) else _CHANGED_OPERATION
