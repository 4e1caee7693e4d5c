"""The dispatched year: its totals, months and profiles for people, and its hours for programs."""

import calendar
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.profiles.series import Floats
from cestea_cli.studies.dispatch import HourlyYear
from cestea_cli.units.numbers import figure, headed
from cestea_cli.views.blocks import Bar, Bullets, Page, Paragraph, Segment, Table, View
from cestea_cli.views.findings import diagnostic_data, in_brief
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.operation import amount_scale, operation_blocks

FORESIGHT = "The dispatch has perfect foresight of the year's weather and prices, so a real plant does somewhat worse."
_TOLERANCE = 1e-4


def dispatch_view(year: HourlyYear, years: Sequence[HourlyYear]) -> View:
    """Return the view that describes one weather year, and lists the hours of all the `years`."""
    plant, ledger = year.plant, year.plant.ledger

    def page() -> Page:
        headline = Table("", ["", "min", "mean", "max", ""], "<>>><")
        for name in _headline(year):
            tables.add_span(headline, plant, ledger[name], "strong" if name == "lcop" else "")
        notes = [in_brief(found) for found in plant.findings("note") if _is_about_the_hours(found)]
        heading = tables.heading(plant, describe_hours(year))
        blocks: Page = [heading, tables.without_repeats(headline), *dispatch_blocks(year)]
        return [*blocks, Bullets("Notes", notes)] if notes else blocks

    def data() -> dict[str, Any]:
        names, week = [*_keys(year), *year.columns], year.typical_week
        return {
            "name": plant.name,
            "basis": {"currency": ledger.currency, "year": plant.basis.year},
            "lines": {line.name: span_data(ledger.span(line)) for line in total_lines(year)},
            "profiles": [
                {"path": profile.block.path, "source": profile.source, "citation": profile.citation}
                for profile in year.operation.profiles
            ],
            "typical_week": {"first_hour": week.start + 1, "last_hour": week.stop}
            | ({"year": year.name} if year.name else {}),
            "warnings": list(map(diagnostic_data, plant.findings("warning"))),
            "notes": list(map(diagnostic_data, plant.findings("note"))),
            "units": {name: series.unit for name, series in year.columns.items()},
            "hours": (dict(zip(names, row, strict=True)) for each in years for row in _body(each)),
        }

    return View(page, data, lambda: hourly_rows(years))


def _is_about_the_hours(note: Diagnostic) -> bool:
    return note.path.startswith("operation") and note.code not in ("unpriced", "foresight")


def _headline(year: HourlyYear) -> list[str]:
    names = ["lcop", "production", *(f"variable.{name}" for name in year.operation.markets)]
    return [name for name in names if name in year.plant.ledger]


def total_lines(year: HourlyYear) -> list[Line]:
    return [*(year.plant.ledger[name] for name in _headline(year)), *year.operation.lines()]


def _keys(year: HourlyYear) -> list[str]:
    keys = {"year": year.name is not None, "hour": True, "time": year.calendar.times is not None}
    return [key for key, is_shown in keys.items() if is_shown]


def hourly_rows(years: Sequence[HourlyYear]) -> Iterator[list[Any]]:
    yield [*_keys(years[0]), *(headed(name, series.unit) for name, series in years[0].columns.items())]
    for year in years:
        yield from _body(year)


def _body(year: HourlyYear) -> Iterator[list[Any]]:
    keys = {"year": [year.name] * year.hours, "hour": range(1, year.hours + 1), "time": year.stamps or []}
    columns = [*(keys[key] for key in _keys(year)), *(series.values.tolist() for series in year.columns.values())]
    return map(list, zip(*columns, strict=True))


def describe_hours(year: HourlyYear) -> str:
    if (count := len(year.operation.parts.years)) > 1:
        return f"{count} weather years"
    known = year.calendar.calendar.year
    return f"{year.hours:,} hours of {known}" if known else f"{year.hours:,} hours"


def dispatch_blocks(year: HourlyYear) -> Page:
    found = [table for table in (_loads(year), _months(year), _profile_table(year)) if table.rows]
    for table in found if len(year.operation.parts.years) > 1 else ():
        table.title += f", in {year.name}"
    return [*operation_blocks(year.plant), *found, Paragraph(FORESIGHT, "faint")]


def _loads(year: HourlyYear) -> Table:
    table = Table("Hours by load", ["", "off or empty", "between", "full", "starts", "cycles"], "<>>>>>")
    rated = [series for series in year.series.values() if series.capacity and not series.part.startswith("generators.")]
    for series in sorted(rated, key=lambda series: series.role == "level"):
        load = series.values / series.capacity
        is_off, full = load < _TOLERANCE, int((load > 1 - _TOLERANCE).sum())
        counts = [int(is_off.sum()), year.hours - int(is_off.sum()) - full, full]
        starts = f"{(np.roll(is_off, 1) & ~is_off).sum():,}" if series.role != "level" else ""
        cycles = f"{np.maximum(load - np.roll(load, 1), 0).sum():,.0f}" if series.role == "level" else ""
        table.add(series.label, *(f"{count:,}" for count in counts), starts, cycles)
    if not any(row.cells[-1] for row in table.rows):
        table.headers[1], table.headers[-1] = "off", ""
    if spare := _hours_of_spare_power(year):
        table.caption = (
            f"In {spare:,} hours the electrolyzer has room, but power is curtailed since no more hydrogen can be "
            "stored or is needed."
        )
    return table


def _hours_of_spare_power(year: HourlyYear) -> int:
    if not {"curtailed", "electrolyzer"} <= year.series.keys():
        return 0
    capacity = year.operation.parts.capacity("electrolyzer").mean
    unused = np.minimum(year.series["curtailed"].values, capacity - year.series["electrolyzer"].values)
    return int((unused > 10 * _TOLERANCE * capacity).sum())


def _months(year: HourlyYear) -> Table:
    """Return what is generated, traded and let go of each carrier in each month, and the output."""
    parts, months = year.operation.parts, year.local_times.astype("datetime64[M]").astype(int) % 12
    is_brief, title, columns = parts.layout.has_short_forms_only, "By month", dict[str, list[str]]()
    for carrier in year.carriers:
        sums = {label: np.bincount(months, values) for label, values in _crossing(year, carrier).items()}
        scale = amount_scale(max((float(each.max()) for each in sums.values()), default=0), parts.units.symbol(carrier))
        for label, values in sums.items():
            heading = label if carrier == "electricity" else f"{carrier} {label}"
            columns[heading if is_brief else f"{heading}, {scale.unit}"] = [scale(value) for value in values]
            title = f"By month, {scale.unit}" if is_brief else title
    output, unit = np.bincount(months, year.series["product"].values), parts.units.symbol("product")
    columns[f"output, {unit}"] = [scale_for(output, unit)(value) for value in output]
    table = Table(title, ["", *columns, ""], f"<{'>' * len(columns)}<", spare=len(columns) + 1)
    for month in dict.fromkeys(months.tolist()):
        bar = Bar((Segment(0, output[month] / (output.max() or 1)),))
        table.add(calendar.month_abbr[month + 1], *(texts[month] for texts in columns.values()), bar)
    return table


def _crossing(year: HourlyYear, carrier: str) -> dict[str, Floats]:
    """Return the hourly flows of a carrier that enter or leave the plant, by what happens to them."""
    found: dict[str, Floats] = {}
    parts = year.operation.parts.layout.parts
    for name, series in (year.with_role("supply", carrier) | year.with_role("use", carrier)).items():
        label = series.label.lower() if not series.part and name != "product" else ""
        if series.part and (kind := parts[series.part].kind) in ("generator", "market"):
            label = "generated" if kind == "generator" else "bought" if series.role == "supply" else "sold"
        if label:
            found[label] = found.get(label, 0) + series.values
    return found


def _profile_table(year: HourlyYear) -> Table:
    table, parts, seen = Table("Profiles", ["", "mean", "from"], "<><"), year.operation.parts, set()
    for name, profile in parts.profiles.items():
        if profile not in seen:
            seen.add(profile)
            mean, unit = parts.mean_of(name, year.name), profile.origin.unit
            label = year.series[name.removeprefix("grid.")].label.replace("Purchase price", "Price")
            factor = profile.block.number("factor").mean if "factor" in profile.block else 1.0
            mean, source = mean * factor, profile.source if factor == 1 else f"{profile.source}, times {figure(factor)}"
            table.add(label, f"{figure(mean)} {unit}" if unit else percent(mean), source)
    return table
