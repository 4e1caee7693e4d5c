"""From rows on a time axis to the hours of one year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli.diagnostics import BadValueError, input_error, located
from cestea_cli.plant.profiles.downloads.stamps import DAY, Minutes, as_times, minutes_at, shown
from cestea_cli.plant.profiles.downloads.table import CellLocations, Rows
from cestea_cli.plant.profiles.downloads.timeline import TimeAxis, shortest_step
from cestea_cli.plant.profiles.downloads.zones import Zone
from cestea_cli.plant.profiles.series import COMMON_YEAR, LEAP_YEAR, NO_YEAR, Floats, Series, is_leap_day, year_of

_STEADY_RUN = 8


@dataclass(frozen=True)
class Slots:
    """A year cut into equal slots of `step` minutes. Each has the row that covers it, or -1, and that row's length.

    `offset` is how far `starts` are ahead of UTC, if that is known.
    """

    starts: Minutes
    rows: Rows
    lengths: Minutes
    step: int
    offset: int | None = None
    is_stamped: bool = True


def durations(starts: Minutes) -> Minutes:
    """How long each row lasts: the distance that the stamps around it keep, which may change within a file.

    >>> durations(np.array([*range(0, 600, 60), *range(600, 800, 15), 900]))[[9, 10, -2, -1]].tolist()
    [60, 15, 15, 15]
    """
    distances = np.diff(starts)
    run = np.cumsum(np.diff(distances, prepend=0) != 0)
    is_steady = (np.bincount(run)[run] >= _STEADY_RUN) & (60 % distances == 0)
    if not is_steady.any():
        return np.full(len(starts), shortest_step(starts))
    latest = np.maximum.accumulate(np.where(is_steady, np.arange(len(distances)), is_steady.argmax()))
    lengths: Minutes = distances[np.append(latest, latest[-1])]
    lengths[:-1] = np.minimum(lengths[:-1], distances)
    return lengths


def slots_of(line: TimeAxis, where: CellLocations, year: int | None, notes: list[str]) -> Slots:
    lengths = durations(line.starts)
    first, end = int(line.starts[0]), int(line.starts[-1] + lengths[-1])
    lines = where.lines[line.rows]
    span = f"rows {lines.min()} to {lines.max()} run from {shown(first)} to {shown(end)}"
    with located(where.place(line.rows[-1])):
        begin, end = _window(first, end, year, span, notes)
    step = int(np.gcd.reduce([60, *np.unique(lengths)]))
    starts = np.arange(begin, end, step)
    latest = np.maximum(np.searchsorted(line.starts, starts, "right") - 1, 0)
    is_covered = (line.starts[latest] <= starts) & (starts < (line.starts + lengths)[latest])
    # Many sources leave out 29 February, so that every year has 8760 hours.
    leap_day = is_leap_day(as_times(starts + _to_midnight(begin)))
    kept = ~leap_day if not is_covered[leap_day].any() else slice(None)
    rows = np.where(is_covered, line.rows[latest], -1)
    return Slots(starts[kept], rows[kept], lengths[latest][kept], step, line.offset)


def unstamped_slots(rows: Rows, where: CellLocations, zone: Zone | None, notes: list[str]) -> Slots:
    """Without stamps, only the count of rows tells how long each is."""
    steps = {hours * 60 // step: step for hours in (COMMON_YEAR, LEAP_YEAR) for step in (60, 30, 15, 10, 5)}
    if (step := steps.get(len(rows))) is None:
        message = f"{where.named(rows)} hold {len(rows):,} values and no time stamps, but a year has 8760 or 8784 hours"
        raise input_error("profile-year", message, "give a row for each hour or quarter of an hour", where.place(-1))
    if step < 60:
        notes.append(f"its {len(rows):,} rows have no time stamps, and are read as {step} minutes each")
    starts = minutes_at(f"{NO_YEAR}-01") + np.arange(len(rows)) * step
    return Slots(starts, rows, np.full(len(rows), step), step, zone and zone.offset, is_stamped=zone is not None)


def _to_midnight(minutes: int) -> int:
    """In UTC, a local year begins up to 13 hours before midnight, or 10 after."""
    return (minutes + 13 * 60) // DAY * DAY - minutes


def _window(first: int, end: int, year: int | None, span: str, notes: list[str]) -> tuple[int, int]:
    """The start and end of the year to take from the rows between `first` and `end`, which `span` describes."""
    first_day = np.datetime64(first + _to_midnight(first), "m")
    month = first_day.astype("datetime64[M]")
    a_year_on = first + int(((month + 12) + (first_day - month) - first_day).astype(np.int64))
    if year is None and end == a_year_on:
        return first, end
    # A file in UTC that begins and ends at one hour near midnight holds local years.
    is_local = first_day == first_day.astype("datetime64[Y]") and (end - first) % DAY == 0
    shift = _to_midnight(first) if is_local else 0
    years = range(year_of(first_day) - 1, year_of(np.datetime64(end, "m")) + 1)
    bounds = {each: (minutes_at(f"{each:04}-01") - shift, minutes_at(f"{each + 1:04}-01") - shift) for each in years}
    whole = [each for each in years if first <= bounds[each][0] and bounds[each][1] <= end]
    if year in whole:
        return bounds[year]
    if len(whole) == 1 and year is None:
        notes.append(f"{span}; one calendar year is taken from them")
        return bounds[whole[0]]
    if whole:
        fix = f"choose one, as in year: {whole[-1]}"
        raise BadValueError("profile-year", f"{span}, and so hold the whole of {_listed(whole)}", fix)
    if year is None and 0 < end - a_year_on <= DAY:
        notes.append(f"{span}; the first year of them is taken")
        return first, a_year_on
    message = f"{span}: {(end - first) / 60:,g} hours, which hold no whole {year or 'calendar year'}"
    leap = "; a leap year has 8784 hours" * (year is None and end - first == COMMON_YEAR * 60)
    raise BadValueError("profile-year", message, f"give a whole year, from 1 January to 31 December{leap}")


def _listed(years: Sequence[int]) -> str:
    return str(years[0]) if len(years) == 1 else f"{years[0]} to {years[-1]}"


def by_hour(slots: Slots, values: Floats) -> Series:
    """The mean of each hour's slots."""
    start = np.datetime64(int(slots.starts[0] - (slots.offset or 0)) // 60, "h") if slots.is_stamped else None
    return Series(values.reshape(-1, 60 // slots.step).mean(axis=1), start, slots.offset is not None)
