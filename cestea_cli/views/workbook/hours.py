"""The sheet of the hourly dispatch."""

from xlsxwriter.utility import xl_range

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.studies.dispatch import hourly_year
from cestea_cli.units.numbers import headed
from cestea_cli.views.workbook.sheet import Formats, SheetWriter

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
