"""The workbook's summary: headline figures, the state of its checks, and charts."""

from typing import Any, NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import cost_parts, nonzero, ranked_sections
from cestea_cli.views.pages.plant_tables import heading, headline_lines
from cestea_cli.views.workbook.cells import CASES, MEAN, Formulas
from cestea_cli.views.workbook.inputs import NEEDS_DISPATCH
from cestea_cli.views.workbook.layout import CHECKS, INPUTS, SUMMARY
from cestea_cli.views.workbook.sheet import AXIS_FORMAT, NO_VALUE, Formats, SheetWriter, number_format, or_no_value
from cestea_cli.views.workbook.stale import mark_row
from cestea_cli.views.workbook.years import YearSheet

_COLUMNS = [("", 46), (">Min", 16), (">Mean", 16), (">Max", 16), ("Unit", 12), ("", 30)]
_HEADER_ROW, _CHART_COLUMN = 6, 6
_MOST_BARS = 24
_ROW_PIXELS, _CHART_PIXELS = 20, 620


class _Breakdown(NamedTuple):
    """Each bar has a label, a formula, its value, and the lines that the formula uses."""

    title: str
    unit: str
    shape: str
    bars: list[tuple[str, str, float, list[Line]]]


def write_summary(
    formats: Formats, plant: CostedPlant, formulas: Formulas, inputs: int, cash_flow: YearSheet | None
) -> None:
    sheet, ledger = SheetWriter(formats, SUMMARY, _COLUMNS, _HEADER_ROW), plant.ledger
    sheet.native.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.native.hide_gridlines(2)
    sheet.native.activate()
    sheet.text(0, 0, plant.name, "title")
    sheet.text(1, 0, f"{heading(plant).subtitle}. Change a yellow cell on {INPUTS}, and the figures follow.", "faint")
    _write_state(sheet, plant, formulas, inputs)
    lines = headline_lines(plant) if plant.items else ledger.under("screening")
    lines += [
        ledger[name] for name in ("carbon_intensity", "delivered_carbon_intensity", "abatement_cost") if name in ledger
    ]
    for row, line in enumerate(lines, _HEADER_ROW + 1):
        _headline_row(sheet, row, plant, formulas, line)
    row, chart_row = _HEADER_ROW + len(lines) + 2, _HEADER_ROW + 1
    for breakdown in [found for found in _breakdowns(plant, formulas) if found.bars]:
        _write_table(sheet, row, formulas, breakdown)
        height = 7 + min(len(breakdown.bars), _MOST_BARS)
        chart_row = _place(sheet, _bar_chart(formats, row, breakdown), breakdown.title, chart_row, height)
        row += len(breakdown.bars) + 2
    if cash_flow is not None:
        _place(sheet, _cash_flow_chart(formats, cash_flow, ledger.currency), "Cash flow by year", chart_row, 15)


def _write_state(sheet: SheetWriter, plant: CostedPlant, formulas: Formulas, inputs: int) -> None:
    labels = {"error": "Errors: any makes the figures invalid (see Checks)", "warning": "Warnings (see Checks)"}
    for row, (severity, label) in enumerate(labels.items(), 2):
        failing = sum(check.diagnostic.severity == severity and not check.holds.mean for check in plant.ledger.checks)
        sheet.text(row, 0, label)
        sheet.formula(row, 2, f'COUNTIFS({CHECKS}!B:B,"{severity}",{CHECKS}!C:C,"FAILS")', failing)
    now, exported, remarks = (f"{INPUTS}!{column}2:{column}{inputs + 1}" for column in "BGH")
    sheet.text(4, 0, "Inputs changed since the export")
    sheet.formula(4, 2, f"SUMPRODUCT(--({now}<>{exported}))", 0)
    if formulas.dependencies.before_dispatch:
        sheet.text(5, 0, "Of those, inputs of the hourly operation")
        sheet.formula(5, 2, f'SUMPRODUCT(({now}<>{exported})*({remarks}="{NEEDS_DISPATCH}"))', 0)
    alarm = sheet.formats.workbook.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#D55E00"})
    for row in (2, 5):
        sheet.native.conditional_format(row, 2, row, 2, {"type": "cell", "criteria": ">", "value": 0, "format": alarm})


def _headline_row(sheet: SheetWriter, row: int, plant: CostedPlant, formulas: Formulas, line: Line) -> None:
    span, styles = plant.ledger.span(line), "strong" if line.name == plant.headline else ""
    cells = [formulas.reference(line, case, SUMMARY) for case in CASES]
    sheet.text(row, 0, line.label, styles)
    listed = ",".join(cells)
    low, high = (f"{end}({listed})" for end in ("MIN", "MAX"))
    if line.may_be_undefined:
        low, high = (f'IF(COUNT({listed})=3,{end},"{NO_VALUE}")' for end in (low, high))
    for column, (formula, value) in enumerate(zip((low, cells[MEAN], high), span[:3], strict=True), 1):
        shown = or_no_value(value) if line.may_be_undefined else value
        sheet.formula(row, column, formula, shown, f"{styles} right", number_format(line, span.unit))
    sheet.text(row, 4, span.unit, "indent1")
    mark_row(sheet, row, 5, formulas, line)


def _breakdowns(plant: CostedPlant, formulas: Formulas) -> list[_Breakdown]:
    def cell(line: Line) -> str:
        return formulas.reference(line, MEAN, SUMMARY)

    ledger, found = plant.ledger, []
    if "lcop" in ledger:
        lcop, unit = ledger["lcop"], ledger.unit_of(ledger["lcop"])
        sections = [(line.label, cell(line), line.mean, [line]) for line, _ in ranked_sections(plant)]
        parts = sorted(cost_parts(plant), key=lambda part: -abs(part.per_unit))
        costs = [
            (p.line.label, f"{cell(p.line)}/{cell(ledger['tcop'])}*{cell(lcop)}", p.per_unit, [p.line, lcop])
            for p in parts
        ]
        links = [(line.label, cell(line), line.mean, [line]) for line in ledger.under("chain")]
        found.append(_Breakdown("Cost by link of the chain", unit, number_format(lcop, unit), links))
        found.append(_Breakdown("LCOP by section", unit, number_format(lcop, unit), sections))
        found.append(_Breakdown("LCOP by cost", unit, number_format(lcop, unit), costs))
    capital = [(line.label, cell(line), line.mean, [line]) for line in nonzero(ledger.under("capital"))]
    return [*found, _Breakdown("FCI by part", ledger.currency, "#,##0", capital)]


def _write_table(sheet: SheetWriter, row: int, formulas: Formulas, breakdown: _Breakdown) -> None:
    sheet.headers(row, [breakdown.title, "", ">Mean", "", "Unit"])
    for at, (label, formula, value, lines) in enumerate(breakdown.bars, row + 1):
        sheet.text(at, 0, label)
        sheet.formula(at, 2, formula, value, "", breakdown.shape)
        sheet.text(at, 4, breakdown.unit, "indent1")
        mark_row(sheet, at, 5, formulas, *lines)


def _bar_chart(formats: Formats, header_row: int, breakdown: _Breakdown) -> Any:
    first, last = header_row + 1, header_row + min(len(breakdown.bars), _MOST_BARS)
    chart = _chart(formats, "bar", [SUMMARY, first, 0, last, 0], [SUMMARY, first, 2, last, 2])
    chart.set_y_axis({"reverse": True, "label_position": "low", "interval_unit": 1, "num_font": {"size": 8}})
    chart.set_x_axis({"name": breakdown.unit, "num_format": AXIS_FORMAT, "num_font": {"size": 8}})
    return chart


def _cash_flow_chart(formats: Formats, cash_flow: YearSheet, currency: str) -> Any:
    first, last = (cash_flow.row(MEAN, year) for year in (cash_flow.years.start, cash_flow.years[-1]))
    years, flows = ([cash_flow.name, first, at, last, at] for at in (0, 1 + list(cash_flow.columns).index("flow")))
    chart = _chart(formats, "column", years, flows)
    chart.set_x_axis({"name": "Year", "label_position": "low"})
    chart.set_y_axis({"name": currency, "num_format": AXIS_FORMAT})
    return chart


def _chart(formats: Formats, kind: str, labels: list[Any], values: list[Any]) -> Any:
    chart = formats.workbook.add_chart({"type": kind})
    chart.add_series({"categories": labels, "values": values, "fill": {"color": "#0072B2"}, "gap": 40})
    chart.set_legend({"none": True})
    return chart


def _place(sheet: SheetWriter, chart: Any, title: str, row: int, rows: int) -> int:
    """Put the chart to the right of the tables, and return the row for the next chart."""
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_size({"width": _CHART_PIXELS, "height": rows * _ROW_PIXELS})
    sheet.native.insert_chart(row, _CHART_COLUMN, chart)
    return row + rows + 1
