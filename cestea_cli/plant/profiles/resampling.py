"""From a download's rows to the hours of a year: sorted, without daylight saving, with gaps found or bridged."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, InputError, input_error, located
from cestea_cli.plant.profiles.series import (
    COMMON_YEAR,
    LEAP_YEAR,
    NO_YEAR,
    Floats,
    Series,
    is_leap_day,
    month_and_day,
    year_of,
)
from cestea_cli.plant.profiles.timestamps import (
    DAY,
    EUROPEAN_RULES,
    OTHER_RULES,
    Clock,
    Minutes,
    Zone,
    as_times,
    format_time,
    minutes_at,
    offsets_in,
    standard_offset,
)
from cestea_cli.tables.cells import Cell, name_rows

Rows = NDArray[np.intp]
"""Positions among a table's rows."""

_READ_AS_ENDS = "the stamps run from just after New Year to New Year, so each is read as the end of its row"
_STEADY_RUN = 8
_GAPS_NAMED = 4


@dataclass(frozen=True)
class TimeAxis:
    """`rows` start at `starts`, in rising order and in standard time. That is `offset` ahead of UTC, if known."""

    rows: Rows
    starts: Minutes
    offset: int | None = None
    notes: tuple[str, ...] = ()


class _Reading(NamedTuple):
    """One way to read a local clock. `skipped` marks rows for a time that it never showed."""

    starts: Minutes
    skipped: NDArray[np.bool_]
    offset: int | None


def timeline_of(clock: Clock, is_blank: NDArray[np.bool_], zone: Zone | None, stamps: str) -> TimeAxis:
    """Put the rows on a steady time axis. `zone` and `stamps` are what the plant file states, if anything."""
    rows = np.arange(len(is_blank))
    if np.sign(np.diff(clock.stamps.clock)).sum() < 0:
        rows = rows[::-1]
    written = clock.stamps.clock[rows]
    step = shortest_step(written)
    # PVGIS stamps an hour some minutes past, and NREL at its middle.
    written = written - written % step
    is_local = clock.stamps.offsets is None or not clock.stamps.offsets.any()
    marks = clock.marks if clock.marks == "periods" else stamps or clock.marks
    is_guessed = not marks and is_local and _looks_like_ends(written, step)
    lag = step if is_guessed or marks == "end" else 0
    notes = [_READ_AS_ENDS] if is_guessed else []
    if zone and (clock.offset == 0 or clock.stamps.offsets is not None):
        notes.append("time_zone is not used, as the file states the zone of its stamps")
        zone = None
    if clock.stamps.offsets is None:
        offset = zone.offset if zone else clock.offset
        reading = _best_reading(written, lag, is_blank[rows], offset, zone.region if zone else "")
    else:
        ahead = clock.stamps.offsets[rows]
        reading = _Reading(written - lag - ahead + ahead.min(), np.zeros(len(rows), bool), int(ahead.min()))
    if (reading.skipped & ~is_blank[rows]).any():
        notes.append("a value for the hour that the clocks skip in spring is left out")
    kept = np.flatnonzero(~reading.skipped & ~_pads_an_hour(reading.starts, is_blank[rows]))
    kept = kept[np.argsort(reading.starts[kept], kind="stable")]
    return TimeAxis(rows[kept], reading.starts[kept], reading.offset, tuple(notes))


def _pads_an_hour(starts: Minutes, is_blank: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Mark the three blanks that follow an hourly value in a table of quarter hours.

    >>> _pads_an_hour(np.arange(0, 120, 15), np.array([0, 1, 1, 1, 0, 1, 0, 1], bool)).tolist()
    [False, True, True, True, False, False, False, False]
    """
    hours, is_within = starts // 60, starts % 60 > 0
    is_padded = np.isin(hours, hours[~is_within & ~is_blank]) & ~np.isin(hours, hours[is_within & ~is_blank])
    pads: NDArray[np.bool_] = is_padded & is_within
    return pads


def shortest_step(times: Minutes) -> int:
    """Return the shortest distance between stamps that occurs regularly.

    >>> shortest_step(np.array([*range(0, 6000, 60), *range(6000, 9000, 15), 9001]))
    15
    """
    distances, counts = np.unique(np.diff(np.unique(times)), return_counts=True)
    if not len(distances):
        raise BadValueError("profile-time", "all its rows have one time stamp", "give one row for each hour of a year")
    step = int(distances[counts >= min(counts.max(), 48)][0])
    if 60 % step:
        apart = f"{step / 60:g} hours" if step > 60 else f"{step} minutes"
        fix = "download it with a row for each hour, half hour or quarter of an hour"
        raise BadValueError("profile-time", f"its time stamps are {apart} apart", fix)
    return step


def _looks_like_ends(written: Minutes, step: int) -> bool:
    ends = np.array([written.min() - step, written.max()])
    return bool((ends % DAY == 0).all() and (month_and_day(as_times(ends)) == 101).all())


def _best_reading(written: Minutes, lag: int, is_blank: NDArray[np.bool_], offset: int | None, region: str) -> _Reading:
    """Remove daylight saving: by the region's rule, or else by the rule that leaves the fewest gaps and repeats."""
    steady = _Reading(written - lag, np.zeros(len(written), bool), offset)
    if not region and len(np.unique(np.diff(written))) == 1:
        return steady
    readings = []
    for rule in [region] if region else [*EUROPEAN_RULES, *OTHER_RULES]:
        standard = standard_offset(rule, int(written.min()))
        is_zone_known = bool(region) or (offset is None and rule in EUROPEAN_RULES and not lag)
        # An end is stamped either as its start plus a step, or as the clock shows it at that instant.
        for before in {lag, 0}:
            ahead, skipped = offsets_in(rule, written - before)
            readings.append(_Reading(written - lag - ahead + standard, skipped, standard if is_zone_known else offset))
    readings = [reading for reading in readings if region or (reading.starts != steady.starts).any()]
    return min(readings if region else [*readings, steady], key=lambda reading: _irregularities(reading, is_blank))


def _irregularities(reading: _Reading, is_blank: NDArray[np.bool_]) -> int:
    """Count the hours that hold more or fewer rows than the hour before."""
    hours = reading.starts[~reading.skipped & ~is_blank] // 60
    if not len(hours):
        return 0
    distinct, counts = np.unique(hours, return_counts=True)
    misplaced = bool((reading.skipped & ~is_blank).any())
    return int(np.count_nonzero(np.diff(counts)) + 2 * np.count_nonzero(np.diff(distinct) > 1) + 2 * misplaced)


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
    """Return how long each row lasts. The distance between stamps may change within a file.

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


def slots_of(line: TimeAxis, cells: Sequence[Cell], year: int | None, longest_gap: float, notes: list[str]) -> Slots:
    """Cut one year out of the time axis. Up to `longest_gap` minutes may be missing at its end."""
    lengths = durations(line.starts)
    first, end = int(line.starts[0]), int(line.starts[-1] + lengths[-1])
    lines = [cells[row].row for row in line.rows]
    span = f"rows {min(lines)} to {max(lines)} run from {format_time(first)} to {format_time(end)}"
    with located(cells[line.rows[-1]].place):
        begin, stop = _window(first, end, year, longest_gap, span, notes)
    step = int(np.gcd.reduce([60, *np.unique(lengths)]))
    starts = np.arange(begin, stop, step)
    latest = np.maximum(np.searchsorted(line.starts, starts, "right") - 1, 0)
    is_covered = (line.starts[latest] <= starts) & (starts < (line.starts + lengths)[latest])
    rows, leap_day = np.where(is_covered, line.rows[latest], -1), is_leap_day(as_times(starts + _to_midnight(begin)))
    # Many sources give every year 8760 hours, and leave out 29 February or the last day of a leap year.
    kept = np.flatnonzero(~leap_day if not is_covered[leap_day].any() else np.ones(len(rows), bool))
    if stop - end == DAY and is_covered[leap_day].any():
        notes.append(
            "the last day of this leap year is missing, so 29 February takes its place in a year of 8760 hours"
        )
        kept = np.concatenate([np.flatnonzero(~leap_day & (starts < end)), np.flatnonzero(leap_day)])
    return Slots(starts[kept], rows[kept], lengths[latest][kept], step, line.offset)


def unstamped_slots(rows: Rows, cells: Sequence[Cell], zone: Zone | None, notes: list[str]) -> Slots:
    """Return the slots of rows without stamps, whose length follows from their number."""
    steps = {hours * 60 // step: step for hours in (COMMON_YEAR, LEAP_YEAR) for step in (60, 30, 15, 10, 5)}
    if (step := steps.get(len(rows))) is None:
        message = f"{name_rows(cells)} hold {len(rows):,} values and no time stamps, but a year has 8760 or 8784 hours"
        raise input_error("profile-year", message, "give a row for each hour or quarter of an hour", cells[-1].place)
    if step < 60:
        notes.append(f"its {len(rows):,} rows have no time stamps, and are read as {step} minutes each")
    starts = minutes_at(f"{NO_YEAR}-01") + np.arange(len(rows)) * step
    return Slots(starts, rows, np.full(len(rows), step), step, zone and zone.offset, is_stamped=zone is not None)


def _to_midnight(minutes: int) -> int:
    """Return the minutes to the nearest local midnight. In UTC, that is up to 13 hours later or 10 earlier."""
    return (minutes + 13 * 60) // DAY * DAY - minutes


def _window(first: int, end: int, year: int | None, longest_gap: float, span: str, notes: list[str]) -> tuple[int, int]:
    """Return the start and end of the year to take from the rows between `first` and `end`, which `span` describes."""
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
    missing, is_leap = a_year_on - end, a_year_on - first == LEAP_YEAR * 60
    if year in (None, year_of(first_day)) and (0 < missing <= longest_gap or (is_leap and missing == DAY)):
        return first, a_year_on
    message = f"{span}: {(end - first) / 60:,g} hours, which hold no whole {year or 'calendar year'}"
    bridge = f", or bridge the rest with fill_gaps: {missing / 60:g} h" if 0 < missing <= 2 * DAY else ""
    raise BadValueError("profile-year", message, f"give a whole year, from 1 January to 31 December{bridge}")


def _listed(years: Sequence[int]) -> str:
    return str(years[0]) if len(years) == 1 else f"{years[0]} to {years[-1]}"


def by_hour(slots: Slots, values: Floats) -> Series:
    """Return the mean of each hour's slots."""
    start = np.datetime64(int(slots.starts[0] - (slots.offset or 0)) // 60, "h") if slots.is_stamped else None
    return Series(values.reshape(-1, 60 // slots.step).mean(axis=1), start, slots.offset is not None)


def without_gaps(slots: Slots, cells: Sequence[Cell], values: Floats, longest: float, notes: list[str]) -> Floats:
    """Bridge each gap of up to `longest` minutes with a straight line. `values` has one for each slot."""
    is_missing, step = np.isnan(values), slots.step
    if not is_missing.any():
        return values
    gaps = np.flatnonzero(np.diff(is_missing, prepend=False, append=False)).reshape(-1, 2)
    if len(too_long := gaps[np.diff(gaps)[:, 0] * step > longest]):
        raise _gap_error(slots, cells, too_long)
    notes.append(f"straight lines bridge {_duration(is_missing.sum() * step)} without a value")
    positions = np.arange(len(values))
    return np.interp(positions, positions[~is_missing], values[~is_missing], period=len(values))


def _gap_error(slots: Slots, cells: Sequence[Cell], gaps: NDArray[np.intp]) -> InputError:
    """Return the error for gaps, which are given by their first slot and the one after their last."""

    def describe(start: int, stop: int) -> str:
        rows = slots.rows[start:stop]
        if (rows >= 0).any():
            return f"no value in {name_rows([cells[row] for row in rows[rows >= 0]])}"
        beside = sorted(cells[row].row for row in slots.rows[[start - 1, stop % len(slots.rows)]])
        return f"{_duration((stop - start) * slots.step)} missing between rows {beside[0]} and {beside[1]}"

    first, longest = gaps[0, 0], np.diff(gaps).max() * slots.step
    named = "; ".join(describe(*gap) for gap in gaps[:_GAPS_NAMED].tolist()) + (
        "; ..." if len(gaps) > _GAPS_NAMED else ""
    )
    count = "a gap" if len(gaps) == 1 else f"{len(gaps):,} gaps, the first"
    otherwise = f"allow a straight line with fill_gaps: {longest / 60:g} h" if longest <= DAY else "take another year"
    place = cells[slots.rows[first if slots.rows[first] >= 0 else first - 1]].place
    message = f"the year has {count} at {format_time(slots.starts[first])}: {named}"
    return input_error("profile-gap", message, f"fill in the values, or {otherwise}", place)


def _duration(minutes: float) -> str:
    return f"{minutes:g} minutes" if minutes < 60 else "1 hour" if minutes == 60 else f"{minutes / 60:,g} hours"
