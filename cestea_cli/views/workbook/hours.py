"""The sheet of the hourly dispatch."""

import numpy as np
from xlsxwriter.utility import xl_range

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.studies.dispatch import Hourly, HourlyYear, hourly_years
from cestea_cli.units.numbers import headed
from cestea_cli.views.workbook.sheet import Formats, SheetWriter

_HEADER_ROW, _KEY_COLUMNS = 3, 2
_NOTICE = (
    "Fixed values: cestea solved this year with perfect foresight, and the workbook cannot solve it again. "
    "After a change to a capacity, a price or the output, export it again."
)


def write_hours(formats: Formats, plant: CostedPlant) -> None:
    """Write one row for each hour of each weather year."""
    years = hourly_years(plant)
    calendar, columns = years[0].calendar, years[0].columns
    zone = "UTC" if calendar.calendar.is_utc else "local standard time"
    keys = [(">Hour", 9), ("" if calendar.times is None else f">Start, {zone}", 24)]
    headings = [f">{headed(_label(years[0], each), each.unit)}" for each in columns.values()]
    sheet = SheetWriter(formats, "Hourly", [*keys, *((text, max(12, len(text) + 2)) for text in headings)], _HEADER_ROW)
    sheet.text(0, 0, _NOTICE, "alarm")
    sheet.text(1, 1, "Sum of the year" if len(years) == 1 else "Sum of a mean year", "strong right")
    sheet.text(2, 1, "Mean", "strong right")
    first, last = _HEADER_ROW + 1, _HEADER_ROW + sum(year.hours for year in years)
    sheet.native.write_column(first, 0, [hour for year in years for hour in range(1, year.hours + 1)])
    times = [time for year in years if year.calendar.times is not None for time in year.calendar.times.tolist()]
    sheet.native.write_column(first, 1, times, formats.get("", "yyyy-mm-dd hh:mm"))
    for column, (name, each) in enumerate(columns.items(), _KEY_COLUMNS):
        cells, values = (
            xl_range(first, column, last, column),
            np.concatenate([year.series[name].values for year in years]),
        )
        if each.role in ("supply", "use"):
            formula = f"SUM({cells})" if len(years) == 1 else f"SUM({cells})/{len(years)}"
            sheet.formula(1, column, formula, float(values.sum()) / len(years), "strong", "#,##0")
        sheet.formula(2, column, f"AVERAGE({cells})", float(values.mean()), "strong", "#,##0.00")
        sheet.native.write_column(first, column, values.tolist(), formats.get("fixed", "#,##0.00"))


def _label(year: HourlyYear, series: Hourly) -> str:
    """Return a column's heading, which names the carrier since a converter has a column for each."""
    if series.part == "electrolyzer" and series.role == "supply":
        return "Hydrogen made"
    if year.operation.parts.layout.has_short_forms_only or series.role not in ("supply", "use"):
        return series.label
    return f"{year.carrier_label(series.carrier)} {series.role}: {series.label}"
