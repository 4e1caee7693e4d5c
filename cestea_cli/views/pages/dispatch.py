"""The dispatched year: its totals, months and profiles for people, and its hours for programs."""

import calendar
from collections.abc import Iterator
from typing import Any

import numpy as np

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.profiles.profile import Profile
from cestea_cli.studies.dispatch import HourlyYear
from cestea_cli.units.numbers import figure, headed
from cestea_cli.views.blocks import Bar, Bullets, Page, Paragraph, Segment, Table, View
from cestea_cli.views.findings import diagnostic_data, in_brief
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.operation import energy_scale, operation_blocks

FORESIGHT = "The dispatch has perfect foresight of the year's weather and prices, so a real plant does somewhat worse."
_TOLERANCE = 1e-4
_HEADLINE = ("lcop", "production", "variable.grid")


def dispatch_view(year: HourlyYear) -> View:
    plant, ledger = year.plant, year.plant.ledger

    def page() -> Page:
        headline = Table("", ["", "min", "mean", "max", ""], "<>>><")
        for name in [name for name in _HEADLINE if name in ledger]:
            tables.add_span(headline, plant, ledger[name], "strong" if name == "lcop" else "")
        notes = [in_brief(found) for found in plant.findings("note") if _is_about_the_hours(found)]
        heading = tables.heading(plant, describe_hours(year))
        blocks: Page = [heading, tables.without_repeats(headline), *dispatch_blocks(year)]
        return [*blocks, Bullets("Notes", notes)] if notes else blocks

    def data() -> dict[str, Any]:
        names, week = [*_keys(year), *year.series], year.typical_week
        return {
            "name": plant.name,
            "basis": {"currency": ledger.currency, "year": plant.basis.year},
            "lines": {line.name: span_data(ledger.span(line)) for line in total_lines(year)},
            "profiles": [
                {"path": profile.section.path, "source": profile.source, "citation": profile.citation}
                for profile in _profiles(year)
            ],
            "typical_week": {"first_hour": week.start + 1, "last_hour": week.stop},
            "warnings": list(map(diagnostic_data, plant.findings("warning"))),
            "notes": list(map(diagnostic_data, plant.findings("note"))),
            "units": {name: series.unit for name, series in year.series.items()},
            "hours": (dict(zip(names, row, strict=True)) for row in _body(year)),
        }

    return View(page, data, lambda: hourly_rows(year))


def _is_about_the_hours(note: Diagnostic) -> bool:
    return note.path.startswith("operation.") and note.code != "unpriced"


def total_lines(year: HourlyYear) -> list[Line]:
    ledger = year.plant.ledger
    return [*(ledger[name] for name in _HEADLINE if name in ledger), *year.operation.lines()]


def _keys(year: HourlyYear) -> list[str]:
    return ["hour"] if year.operation.year.times is None else ["hour", "time"]


def hourly_rows(year: HourlyYear) -> Iterator[list[Any]]:
    yield [*_keys(year), *(headed(name, series.unit) for name, series in year.series.items())]
    yield from _body(year)


def _body(year: HourlyYear) -> Iterator[list[Any]]:
    stamps = filter(None, [year.stamps])
    columns = [range(1, year.hours + 1), *stamps, *(series.values.tolist() for series in year.series.values())]
    return map(list, zip(*columns, strict=True))


def describe_hours(year: HourlyYear) -> str:
    known = year.operation.year.calendar.year
    return f"{year.hours:,} hours of {known}" if known else f"{year.hours:,} hours"


def dispatch_blocks(year: HourlyYear) -> Page:
    found = [table for table in (_loads(year), _months(year), _profile_table(year)) if table.rows]
    return [*operation_blocks(year.plant), *found, Paragraph(FORESIGHT, "faint")]


def _loads(year: HourlyYear) -> Table:
    table = Table("Hours by load", ["", "off or empty", "between", "full", "starts", "cycles"], "<>>>>>")
    labels = {"electrolyzer": "", "product": "Synthesis", "hydrogen_level": "", "battery_level": ""}
    for name in [name for name in labels if name in year.series and year.series[name].capacity]:
        series = year.series[name]
        load = series.values / series.capacity
        is_off, full = load < _TOLERANCE, int((load > 1 - _TOLERANCE).sum())
        counts = [int(is_off.sum()), year.hours - int(is_off.sum()) - full, full]
        starts = f"{(np.roll(is_off, 1) & ~is_off).sum():,}" if series.role != "level" else ""
        cycles = f"{np.maximum(load - np.roll(load, 1), 0).sum():,.0f}" if series.role == "level" else ""
        table.add(labels[name] or series.label, *(f"{count:,}" for count in counts), starts, cycles)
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
    electrolyzer = year.series["electrolyzer"]
    unused = np.minimum(year.series["curtailed"].values, electrolyzer.capacity - electrolyzer.values)
    return int((unused > 10 * _TOLERANCE * electrolyzer.capacity).sum())


def _months(year: HourlyYear) -> Table:
    months = year.local_times.astype("datetime64[M]").astype(int) % 12
    generated = [year.series[name].values for name in year.operation.parts.generators]
    columns = {"generated": np.sum(generated, axis=0)} if generated else {}
    shown = {"purchased": "bought", "sold": "sold", "curtailed": "curtailed"}
    columns |= {label: year.series[name].values for name, label in shown.items() if name in year.series}
    sums = np.array([np.bincount(months, values) for values in columns.values()])
    output = np.bincount(months, year.series["product"].values)
    energy, mass = energy_scale(float(sums.max())), scale_for(output, "t")
    table = Table(f"By month, {energy.unit}", ["", *columns, "output, t", ""], f"<{'>' * len(columns)}><")
    for month in dict.fromkeys(months.tolist()):
        bar = Bar((Segment(0, output[month] / (output.max() or 1)),))
        table.add(
            calendar.month_abbr[month + 1], *(energy(value) for value in sums[:, month]), mass(output[month]), bar
        )
    return table


def _profiles(year: HourlyYear) -> list[Profile]:
    return list(dict.fromkeys(year.operation.year.profiles))


def _profile_table(year: HourlyYear) -> Table:
    table, aligned = Table("Profiles", ["", "mean", "from"], "<><"), year.operation.year
    labels = {profile: year.series[name].label for name, profile in reversed(year.operation.parts.profiles.items())}
    for profile, values in dict(zip(aligned.profiles, aligned.values, strict=True)).items():
        mean, unit = float(values.mean()), profile.origin.unit
        label = labels[profile].replace("Purchase price", "Price")
        table.add(label, f"{figure(mean)} {unit}" if unit else percent(mean), profile.source)
    return table
