"""The workbook's sheets."""

import io
import math

import xlsxwriter

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.costing.finance.schedule import COLUMNS, Schedule
from cestea_cli.ledger.lines import Bounds, Line
from cestea_cli.units.numbers import headed
from cestea_cli.views.citations import references, some_of, without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.workbook.cells import CASES, HIGH, LOW, MEAN, TERMS, Address, Formulas, value_in
from cestea_cli.views.workbook.layout import CASH_FLOW, CHECKS, INPUTS, SUMMARY, Entry, line_sheets
from cestea_cli.views.workbook.sheet import AXIS_FORMAT, Formats, Sheet, number_format
from cestea_cli.views.workbook.summary import CHANGED_INPUTS, write_summary

_LINE_COLUMNS = [
    ("Item", 44),
    (">Lowest sources", 17),
    (">Mean", 17),
    (">Highest sources", 17),
    ("Unit", 11),
    ("Line", 40),
    ("Remark", 26),
    ("Source", 70),
]
_INPUT_COLUMNS = [
    ("Input (change the yellow cells)", 66),
    (">Value", 15),
    ("Unit", 16),
    ("As written", 30),
    ("From", 30),
    ("Source", 60),
    (">At export", 13),
]
_INPUT_GROUPS = (
    "parameters",
    "product",
    "economics",
    "streams",
    "equipment",
    "catalysts",
    "labor",
    "finance",
    "other",
    "factors",
    "basis",
)
_CASE_TITLES = {MEAN: "At the mean of the sources", LOW: "With the lowest sources", HIGH: "With the highest sources"}


def workbook_bytes(plant: CostedPlant) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        _Book(plant, Formats(workbook)).write()
    return content.getvalue()


class _Book:
    def __init__(self, plant: CostedPlant, formats: Formats) -> None:
        self.plant, self.ledger, self.formats = plant, plant.ledger, formats
        self.inputs = sorted((line for line in self.ledger.lines.values() if line.place is not None), key=_input_order)
        self.formulas = Formulas(
            [*self.ledger.lines.values(), *(check.holds for check in self.ledger.checks)], plant.case
        )
        self.sheets = line_sheets(plant)
        addresses = self.formulas.addresses
        addresses |= {(line, MEAN): Address(INPUTS, row, 1) for row, line in enumerate(self.inputs, 1)}
        for name, entries in self.sheets.items():
            placed = [(row, entry.line) for row, entry in enumerate(entries, 1) if entry.line is not None]
            addresses |= {(line, case): Address(name, row, 1 + case) for row, line in placed for case in CASES}
        if plant.schedule is not None:
            for column, name in enumerate(plant.schedule.column_units(), 1):
                for year, line in plant.schedule.cells[name].items():
                    addresses |= {
                        (line, case): Address(CASH_FLOW, _year_row(plant.schedule, case, year), column)
                        for case in CASES
                    }

    def write(self) -> None:
        self._inputs(Sheet(self.formats, INPUTS, _INPUT_COLUMNS))
        write_summary(self.formats, self.plant, self.formulas, len(self.inputs))
        for name, entries in self.sheets.items():
            if name == "Workings" and self.plant.schedule is not None:
                self._cash_flow(self.plant.schedule)
            self._lines(Sheet(self.formats, name, _LINE_COLUMNS), entries)
        self._checks(
            Sheet(self.formats, CHECKS, [("Finding, if its condition fails", 110), ("Kind", 10), ("State", 10)])
        )
        if self.formulas.terms:
            terms = Sheet(self.formats, TERMS, [("Part of", 44), (">Value", 20)])
            for row, term in enumerate(self.formulas.terms, 1):
                terms.text(row, 0, term.owner)
                terms.formula(row, 1, term.formula, term.value, "", "#,##0.00")
        cited = Sheet(self.formats, "References", [("Source", 100), ("Used for", 70)])
        for row, (citation, names) in enumerate(references(self.plant).items(), 1):
            cited.text(row, 0, citation, "wrap")
            cited.text(row, 1, some_of(names), "wrap")

    def _cell(self, sheet: Sheet, line: Line, case: int, styles: str, shape: str) -> None:
        _, row, column = self.formulas.addresses[line, case]
        value, styles = value_in(line, case), f"{styles} fixed" if line in self.formulas.fixed else styles
        if case != MEAN and line not in self.formulas.by_case:
            sheet.formula(row, column, self.formulas.reference(line, MEAN, sheet.name), value, styles, shape)
        elif line.args and line not in self.formulas.fixed:
            sheet.formula(
                row, column, self.formulas.spell(line.args[0], case, sheet.name, line.name), value, styles, shape
            )
        else:
            sheet.number(row, column, value, styles, shape)

    def _inputs(self, sheet: Sheet) -> None:
        for row, line in enumerate(self.inputs, 1):
            assert line.place is not None
            shape = (
                "0.0##%" if "%" in line.written and line.is_number else "#,##0" if abs(line.mean) >= 1e4 else "General"
            )
            sheet.text(row, 0, line.name)
            self._cell(sheet, line, MEAN, "input" * line.is_number, shape)
            place = without_folder(line.place)
            for column, text in enumerate((self.ledger.unit_of(line), line.written, place, line.citation), 2):
                sheet.text(row, column, text, "faint" if column > 2 else "indent1")
            if line.is_number:
                sheet.number(row, 6, line.mean, "faint", shape)
                self._guard(sheet, row, line, line.bounds or Bounds())
            else:
                sheet.formula(row, 6, f"B{row + 1}", line.mean, "faint", shape)

    def _guard(self, sheet: Sheet, row: int, line: Line, bounds: Bounds) -> None:
        rule = f"This must be {bounds.rule(self.ledger.unit_of(line))}."[:250]
        sheet.native.data_validation(
            row, 1, row, 1, {"validate": "custom", "value": f"={_within(f'B{row + 1}', bounds)}", "error_message": rule}
        )

    def _lines(self, sheet: Sheet, entries: list[Entry]) -> None:
        for row, (label, line, styles, kept) in enumerate(entries, 1):
            sheet.text(row, 0, label, styles)
            if line is None:
                continue
            unit, tone = self.ledger.unit_of(line), " ".join(style for style in styles.split() if "indent" not in style)
            for case in CASES:
                self._cell(sheet, line, case, tone, number_format(line, unit))
            for column, text in ((4, unit), (5, line.name), (7, line.citation)):
                sheet.text(row, column, text, "faint" if column > 4 else "indent1")
            if line in self.formulas.on_fixed:
                note = "fixed value" if line in self.formulas.fixed else "uses a fixed value"
                sheet.formula(row, 6, f'IF({CHANGED_INPUTS}>0,"{note}: OUT OF DATE","{note}")', note, "alarm")
            elif kept is not None:
                excluded = "excluded: ten-times rule"
                sheet.formula(
                    row,
                    6,
                    f'IF({self.formulas.reference(kept, MEAN, sheet.name)},"","{excluded}")',
                    "" if kept.mean else excluded,
                    "alarm",
                )

    def _cash_flow(self, schedule: Schedule) -> None:
        units = schedule.column_units()
        headings = [">Year", *(headed(f">{COLUMNS[name]}", unit) for name, unit in units.items())]
        sheet = Sheet(self.formats, CASH_FLOW, [(heading, 15 if at else 7) for at, heading in enumerate(headings)])
        sheet.headers(0, headings, "wrap")
        sheet.native.set_row(0, 46)
        for case, title in _CASE_TITLES.items():
            price = "" if "npv" in self.ledger else ", at the minimum selling price, which is a fixed value"
            sheet.text(_year_row(schedule, case, schedule.years.start) - 1, 0, title + price, "strong")
            for year in schedule.years:
                sheet.number(_year_row(schedule, case, year), 0, year)
            for name, unit in units.items():
                for line in schedule.cells[name].values():
                    self._cell(sheet, line, case, "strong" * (name == "flow"), "#,##0" if unit else "0.0000")
        first, last = (_year_row(schedule, MEAN, year) for year in (schedule.years.start, schedule.years[-1]))
        chart, flow = self.formats.workbook.add_chart({"type": "column"}), 1 + list(units).index("flow")
        series = {"categories": [CASH_FLOW, first, 0, last, 0], "values": [CASH_FLOW, first, flow, last, flow]}
        chart.add_series(series | {"fill": {"color": "#0072B2"}, "gap": 40})
        chart.set_title({"name": "Cash flow by year", "name_font": {"size": 12}})
        chart.set_x_axis({"name": "Year", "label_position": "low"})
        chart.set_y_axis({"name": self.ledger.currency, "num_format": AXIS_FORMAT})
        chart.set_legend({"none": True})
        chart.set_size({"width": 620, "height": 300})
        self.formats.workbook.get_worksheet_by_name(SUMMARY).insert_chart(46, 6, chart)

    def _checks(self, sheet: Sheet) -> None:
        conditions = [
            (
                f"{line.name} must be {line.bounds.rule(self.ledger.unit_of(line))}",
                "error",
                _within(self.formulas.reference(line, MEAN, CHECKS), line.bounds),
                True,
            )
            for line in self.inputs
            if line.bounds is not None
        ]
        for check in [check for check in self.ledger.checks if check.diagnostic.severity != "note"]:
            finding, holds = (
                check.diagnostic,
                self.formulas.spell(check.holds, MEAN, CHECKS, check.diagnostic.path),
            )
            conditions.insert(0, (in_brief(finding, False), finding.severity, holds, bool(check.holds.mean)))
        for row, (text, severity, condition, holds_now) in enumerate(conditions, 1):
            sheet.text(row, 0, text)
            sheet.text(row, 1, severity)
            sheet.formula(row, 2, f'IFERROR(IF({condition},"ok","FAILS"),"FAILS")', "ok" if holds_now else "FAILS")
        alarm = self.formats.workbook.add_format({"bold": True, "font_color": "#A33F00", "bg_color": "#FDE9D9"})
        sheet.native.conditional_format(
            1, 2, len(conditions), 2, {"type": "cell", "criteria": "==", "value": '"FAILS"', "format": alarm}
        )
        sheet.native.autofilter(0, 0, len(conditions), 2)


def _input_order(line: Line) -> tuple[int, int]:
    group = line.name.partition(".")[0]
    return _INPUT_GROUPS.index(group if group in _INPUT_GROUPS else "other"), line.serial


def _year_row(schedule: Schedule, case: int, year: int) -> int:
    return 2 + list(_CASE_TITLES).index(case) * (len(schedule.years) + 2) + year - schedule.years.start


def _within(cell: str, bounds: Bounds) -> str:
    tests = [f"ISNUMBER({cell})", *[f"{cell}=INT({cell})"] * bounds.whole]
    tests += [f"{cell}>{'=' * bounds.low_included}{bounds.low!r}"] * math.isfinite(bounds.low)
    tests += [f"{cell}<{'=' * bounds.high_included}{bounds.high!r}"] * math.isfinite(bounds.high)
    return f"AND({','.join(tests)})"
