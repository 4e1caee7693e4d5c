"""The workbook's summary: headline figures, the state of its checks, and charts."""

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import cost_parts, nonzero
from cestea_cli.views.pages.plant_tables import heading, headline_lines
from cestea_cli.views.workbook.cells import CASES, MEAN, Formulas
from cestea_cli.views.workbook.layout import CHECKS, INPUTS, SUMMARY
from cestea_cli.views.workbook.sheet import AXIS_FORMAT, Formats, Sheet, number_format

CHANGED_INPUTS = f"{SUMMARY}!$C$5"
_COLUMNS = [("", 42), (">Min", 16), (">Mean", 16), (">Max", 16), ("Unit", 10), ("", 20)]
_HEADER_ROW = 6


def write_summary(formats: Formats, plant: CostedPlant, formulas: Formulas, inputs: int) -> None:
    sheet, ledger = Sheet(formats, SUMMARY, _COLUMNS, _HEADER_ROW), plant.ledger
    sheet.native.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.native.hide_gridlines(2)
    sheet.native.activate()
    sheet.text(0, 0, plant.name, "title")
    sheet.text(1, 0, f"{heading(plant).subtitle}. Change a yellow cell on {INPUTS}, and the figures follow.", "faint")
    for row, (severity, label) in enumerate(
        (("error", "Errors: above 0, the figures are void (see Checks)"), ("warning", "Warnings (see Checks)")), 2
    ):
        failing = sum(check.diagnostic.severity == severity and not check.holds.mean for check in ledger.checks)
        sheet.text(row, 0, label)
        sheet.formula(row, 2, f'COUNTIFS({CHECKS}!B:B,"{severity}",{CHECKS}!C:C,"FAILS")', failing)
    sheet.text(4, 0, "Inputs changed since the export")
    sheet.formula(4, 2, f"SUMPRODUCT(--({INPUTS}!B2:B{inputs + 1}<>{INPUTS}!G2:G{inputs + 1}))", 0)
    alarm = formats.workbook.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#D55E00"})
    sheet.native.conditional_format(2, 2, 2, 2, {"type": "cell", "criteria": ">", "value": 0, "format": alarm})
    lines = headline_lines(plant) if plant.items else ledger.under("screening")
    for row, line in enumerate(lines, _HEADER_ROW + 1):
        _headline_row(sheet, row, plant, formulas, line)
    row = _HEADER_ROW + len(lines) + 2
    if "lcop" in ledger:
        parts = sorted(cost_parts(plant), key=lambda part: -abs(part.per_unit))
        lcop, tcop = (formulas.reference(ledger[name], MEAN, SUMMARY) for name in ("lcop", "tcop"))
        bars = [(p.line.label, f"{formulas.reference(p.line, MEAN, SUMMARY)}/{tcop}*{lcop}", p.per_unit) for p in parts]
        unit = ledger.unit_of(ledger["lcop"])
        row = _charted(sheet, row, "LCOP by cost", bars, unit, number_format(ledger["lcop"], unit), _HEADER_ROW + 1)
    if plant.items:
        bars = [
            (line.label, formulas.reference(line, MEAN, SUMMARY), line.mean)
            for line in nonzero(ledger.under("capital"))
        ]
        _charted(sheet, row, "FCI by part", bars, ledger.currency, "#,##0", 28 if "lcop" in ledger else _HEADER_ROW + 1)


def _headline_row(sheet: Sheet, row: int, plant: CostedPlant, formulas: Formulas, line: Line) -> None:
    span, styles = plant.ledger.span(line), "strong" * (line.name == plant.headline)
    cells = [formulas.reference(line, case, SUMMARY) for case in CASES]
    sheet.text(row, 0, line.label, styles)
    for column, formula in enumerate((f"MIN({','.join(cells)})", cells[MEAN], f"MAX({','.join(cells)})")):
        sheet.formula(row, 1 + column, formula, span[:3][column], styles, number_format(line, span.unit))
    sheet.text(row, 4, span.unit, "indent1")
    if line in formulas.on_fixed:
        note = "fixed value" if line.name.startswith("msp") else "uses a fixed value"
        sheet.formula(row, 5, f'IF({CHANGED_INPUTS}>0,"OUT OF DATE","{note}")', note, "alarm")


def _charted(
    sheet: Sheet, row: int, title: str, bars: list[tuple[str, str, float]], unit: str, shape: str, chart_row: int
) -> int:
    """Write a table of parts, and a bar chart of it to the right. Returns the next free row."""
    if not bars:
        return row
    sheet.headers(row, [title, "", ">Mean", "", "Unit"])
    for at, (label, formula, value) in enumerate(bars, row + 1):
        sheet.text(at, 0, label)
        sheet.formula(at, 2, formula, value, "", shape)
        sheet.text(at, 4, unit, "indent1")
    first, last = row + 1, row + min(len(bars), 24)
    chart = sheet.formats.workbook.add_chart({"type": "bar"})
    series = {"categories": [SUMMARY, first, 0, last, 0], "values": [SUMMARY, first, 2, last, 2]}
    chart.add_series(series | {"fill": {"color": "#0072B2"}, "gap": 40})
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_y_axis({"reverse": True, "label_position": "low", "interval_unit": 1, "num_font": {"size": 8}})
    chart.set_x_axis({"name": unit, "num_format": AXIS_FORMAT, "num_font": {"size": 8}})
    chart.set_legend({"none": True})
    chart.set_size({"width": 620, "height": 410 if chart_row < 20 else 350})
    sheet.native.insert_chart(chart_row, 6, chart)
    return row + len(bars) + 2
