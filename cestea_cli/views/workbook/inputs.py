"""The sheets Inputs and Checks: what a reader may change, and whether the plant is still valid."""

import math
from collections.abc import Iterator

from cestea_cli.ledger.lines import Bounds, Ledger, Line
from cestea_cli.views.citations import without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.workbook.cells import CASES, HIGH, LOW, MEAN, Address, Formulas
from cestea_cli.views.workbook.layout import CHECKS, INPUTS
from cestea_cli.views.workbook.sheet import Formats, SheetWriter, write_line
from cestea_cli.views.workbook.stale import mark_row, mark_sheet

NEEDS_DISPATCH = "the hourly operation is not recalculated"

_COLUMNS = [
    ("Input (change the yellow cells)", 66),
    (">Value", 15),
    ("Unit", 16),
    ("As written", 30),
    ("From", 30),
    ("Source", 60),
    (">At export", 13),
]
_COLUMN_OF_CASE = {MEAN: 1, LOW: 9, HIGH: 10}
_GROUPS = (
    *("parameters", "product", "economics", "operation", "streams", "equipment", "catalysts", "labor"),
    *("fixed_costs", "finance", "other", "factors", "basis", "suppliers"),
)
_MOST_VALIDATIONS = 65_000
"""Excel's limit for one sheet. The sheet Checks covers the other inputs."""


def listed_inputs(ledger: Ledger) -> list[Line]:
    def order(line: Line) -> tuple[int, int]:
        group = line.name.partition(".")[0]
        return _GROUPS.index(group if group in _GROUPS else "other"), line.serial

    return sorted((line for line in ledger.lines.values() if line.place is not None), key=order)


def input_addresses(formulas: Formulas, inputs: list[Line]) -> Iterator[tuple[tuple[Line, int], Address]]:
    """Yield each input's cell. A formula that depends on the choice of sources has one for each case."""
    for row, line in enumerate(inputs, 1):
        for case in CASES if line in formulas.dependencies.by_case else [MEAN]:
            yield (line, case), Address(INPUTS, row, _COLUMN_OF_CASE[case])


def write_inputs(formats: Formats, ledger: Ledger, formulas: Formulas, inputs: list[Line]) -> None:
    before_dispatch, by_case = formulas.dependencies.before_dispatch, formulas.dependencies.by_case
    columns = [*_COLUMNS, ("Remark", 36)] if before_dispatch else _COLUMNS
    if not by_case.isdisjoint(inputs):
        columns = [*_COLUMNS, ("Remark", 36), ("", 30), (">Lowest sources", 17), (">Highest sources", 17)]
    sheet = SheetWriter(formats, INPUTS, columns, streams=True)
    for row, line in enumerate(inputs, 1):
        assert line.place is not None
        shape = _shape(line)
        is_frozen = line in before_dispatch
        sheet.text(row, 0, line.name)
        style = "frozen" if is_frozen else "input"
        write_line(sheet, formulas, line, MEAN, style if line.is_number else "", shape)
        texts = (ledger.unit_of(line), line.written, without_folder(line.place), line.citation)
        for column, text in enumerate(texts, 2):
            sheet.text(row, column, text, "faint" if column > 2 else "indent1")
        if is_frozen:
            sheet.text(row, 7, NEEDS_DISPATCH, "faint indent1")
        if not line.is_number:
            sheet.formula(row, 6, f"B{row + 1}", line.mean, "faint", shape)
            mark_row(sheet, row, 8, formulas, line)
            for case in (LOW, HIGH) if line in by_case else ():
                write_line(sheet, formulas, line, case, "", shape)
            continue
        sheet.number(row, 6, line.mean, "faint", shape)
        if row <= _MOST_VALIDATIONS:
            _add_validation(sheet, row, line.bounds or Bounds(), ledger.unit_of(line))


def _shape(line: Line) -> str:
    """Return the number format that is closest to how the input was written."""
    if "%" in line.written and line.is_number:
        return "0.0##%"
    if abs(line.mean) >= 1e4:
        return "#,##0"
    return "0.0####" if abs(line.mean) >= 0.01 and line.mean != round(line.mean, 6) else "General"


def _add_validation(sheet: SheetWriter, row: int, bounds: Bounds, unit: str) -> None:
    rule = {"value": f"={_within(f'B{row + 1}', bounds)}", "error_message": f"This must be {bounds.rule(unit)}."[:250]}
    sheet.native.data_validation(row, 1, row, 1, {"validate": "custom", **rule})


def write_checks(formats: Formats, ledger: Ledger, formulas: Formulas, inputs: list[Line]) -> None:
    sheet = SheetWriter(
        formats, CHECKS, [("Message, if the check fails", 110), ("Kind", 10), ("State", 10)], streams=True
    )
    mark_sheet(sheet, 0, 3, formulas, (check.holds for check in ledger.checks))
    conditions = []
    for check in [check for check in reversed(ledger.checks) if check.diagnostic.severity != "note"]:
        holds, finding = formulas.formula(check.holds, MEAN, CHECKS, check.diagnostic.path), check.diagnostic
        conditions.append((in_brief(finding, False), finding.severity, holds, bool(check.holds.mean)))
    for line in inputs:
        if line.bounds is not None:
            holds = _within(formulas.reference(line, MEAN, CHECKS), line.bounds)
            conditions.append((f"{line.name} must be {line.bounds.rule(ledger.unit_of(line))}", "error", holds, True))
    for row, (text, severity, holds, holds_now) in enumerate(conditions, 1):
        sheet.text(row, 0, text)
        sheet.text(row, 1, severity)
        sheet.formula(row, 2, f'IFERROR(IF({holds},"ok","FAILS"),"FAILS")', "ok" if holds_now else "FAILS")
    alarm = formats.workbook.add_format({"bold": True, "font_color": "#A33F00", "bg_color": "#FDE9D9"})
    failing = {"type": "cell", "criteria": "==", "value": '"FAILS"', "format": alarm}
    sheet.native.conditional_format(1, 2, len(conditions), 2, failing)
    sheet.native.autofilter(0, 0, len(conditions), 2)


def _within(cell: str, bounds: Bounds) -> str:
    """Return the condition that the cell is within the bounds.

    >>> _within("B2", Bounds(0, 1, low_included=False))
    'AND(ISNUMBER(B2),B2>0,B2<=1)'
    """
    tests = [f"ISNUMBER({cell})", f"{cell}=INT({cell})"] if bounds.whole else [f"ISNUMBER({cell})"]
    for sign, end, is_included in ((">", bounds.low, bounds.low_included), ("<", bounds.high, bounds.high_included)):
        if math.isfinite(end):
            tests.append(f"{cell}{sign}={end!r}" if is_included else f"{cell}{sign}{end!r}")
    return f"AND({','.join(tests)})"
