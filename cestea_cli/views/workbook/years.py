"""The sheets that have a row for each year or each hour."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from xlsxwriter.utility import xl_range

from cestea_cli.costing.cash_flow.schedule import COLUMNS
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.dispatch import hourly_year
from cestea_cli.units.numbers import headed
from cestea_cli.views.workbook.cells import HIGH, LOW, MEAN, Address, Formulas
from cestea_cli.views.workbook.sheet import Formats, SheetWriter, number_format, write_line

CASH_FLOW, BY_YEAR = "Cash flow", "By year"
_CASE_TITLES = {MEAN: "At the mean of the sources", LOW: "With the lowest sources", HIGH: "With the highest sources"}


class YearColumn(NamedTuple):
    label: str
    unit: str
    cells: dict[int, Line]
    shape: str
    styles: str = ""


@dataclass
class YearSheet:
    """A block of rows for each case. `start` is the calendar year of the first year of operation, if it has one."""

    name: str
    years: range
    start: int | None
    columns: dict[str, YearColumn]

    def lines(self) -> Iterator[Line]:
        return (line for column in self.columns.values() for line in column.cells.values())

    def row(self, case: int, year: int) -> int:
        return 2 + list(_CASE_TITLES).index(case) * (len(self.years) + 2) + year - self.years.start

    def addresses(self) -> Iterator[tuple[tuple[Line, int], Address]]:
        for at, column in enumerate(self.columns.values(), 1):
            for year, line in column.cells.items():
                yield from (((line, case), Address(self.name, self.row(case, year), at)) for case in _CASE_TITLES)

    def write(self, formats: Formats, formulas: Formulas, remark: str = "") -> None:
        headings = [">Year", *(headed(f">{column.label}", column.unit) for column in self.columns.values())]
        sheet = SheetWriter(formats, self.name, [(heading, 16 if at else 7) for at, heading in enumerate(headings)])
        sheet.headers(0, headings, "wrap")
        sheet.native.set_row(0, 62)
        has_cases = not formulas.dependencies.by_case.isdisjoint(self.lines())
        for case in _CASE_TITLES if has_cases else [MEAN]:
            sheet.text(self.row(case, self.years.start) - 1, 0, _CASE_TITLES[case] + remark, "strong")
            for year in self.years:
                sheet.number(self.row(case, year), 0, year if self.start is None else self.start + year - 1)
            for column in self.columns.values():
                for line in column.cells.values():
                    write_line(sheet, formulas, line, case, column.styles, column.shape)


def year_sheets(plant: CostedPlant) -> dict[str, YearSheet]:
    timeline, sheets = plant.timeline, []
    if (schedule := plant.schedule) is not None:
        columns = {
            name: YearColumn(
                COLUMNS[name],
                unit,
                schedule.cells[name],
                "#,##0" if unit else "0.0000",
                "strong" if name == "flow" else "",
            )
            for name, unit in schedule.column_units().items()
        }
        sheets.append(YearSheet(CASH_FLOW, schedule.years, timeline.start_year, columns))
    if columns := _changing_values(plant):
        years = [year for column in columns.values() for year in column.cells]
        sheets.append(YearSheet(BY_YEAR, range(min(years), max(years) + 1), timeline.start_year, columns))
    return {sheet.name: sheet for sheet in sheets}


def _changing_values(plant: CostedPlant) -> dict[str, YearColumn]:
    """Return the lines `yearly.<name>.<year>`, by name."""
    series: dict[str, dict[int, Line]] = defaultdict(dict)
    for line in plant.ledger.lines.values():
        name, _, year = line.name.rpartition(".")
        if name.startswith("yearly.") and line.label.endswith(f", year {year}"):
            series[name][int(year)] = line
    columns = {}
    for name, cells in series.items():
        largest = max(cells.values(), key=lambda line: abs(line.mean))
        unit = plant.ledger.unit_of(largest)
        # One heading must hold for the whole column.
        alike = {year: line for year, line in cells.items() if plant.ledger.unit_of(line) == unit}
        label = largest.label.rpartition(", year ")[0]
        # A path wraps in its cell only at a space.
        columns[name] = YearColumn(
            label if " " in label else label.replace(".", " "), unit, alike, number_format(largest, unit)
        )
    return columns


_HEADER_ROW, _KEY_COLUMNS = 3, 2
_NOTICE = (
    "Fixed values: cestea solved this year with perfect foresight, and the workbook cannot solve it again. "
    "After a change to a capacity, a price or the output, export it again."
)


def write_hours(formats: Formats, plant: CostedPlant) -> None:
    year = hourly_year(plant)
    times, series = year.operation.year.times, list(year.series.values())
    zone = "UTC" if year.operation.year.calendar.is_utc else "local standard time"
    keys = [(">Hour", 9), ("" if times is None else f">Start, {zone}", 24)]
    headings = [f">{headed(each.label, each.unit)}" for each in series]
    sheet = SheetWriter(formats, "Hourly", [*keys, *((text, max(12, len(text) + 2)) for text in headings)], _HEADER_ROW)
    sheet.text(0, 0, _NOTICE, "alarm")
    sheet.text(1, 1, "Sum of the year", "strong right")
    sheet.text(2, 1, "Mean", "strong right")
    first, last = _HEADER_ROW + 1, _HEADER_ROW + year.hours
    sheet.native.write_column(first, 0, range(1, year.hours + 1))
    if times is not None:
        sheet.native.write_column(first, 1, times.tolist(), formats.get("", "yyyy-mm-dd hh:mm"))
    for column, each in enumerate(series, _KEY_COLUMNS):
        cells = xl_range(first, column, last, column)
        if each.role in ("supply", "use", "flow"):
            sheet.formula(1, column, f"SUM({cells})", float(each.values.sum()), "strong", "#,##0")
        sheet.formula(2, column, f"AVERAGE({cells})", float(each.values.mean()), "strong", "#,##0.00")
        sheet.native.write_column(first, column, each.values.tolist(), formats.get("fixed", "#,##0.00"))
