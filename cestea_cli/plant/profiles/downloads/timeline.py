"""Putting the rows of a download on a steady time axis: in order, by their start, and without daylight saving."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.profiles.downloads import zones
from cestea_cli.plant.profiles.downloads.stamps import DAY, Minutes, as_times
from cestea_cli.plant.profiles.downloads.table import Rows
from cestea_cli.plant.profiles.downloads.time_columns import Clock
from cestea_cli.plant.profiles.series import month_and_day

_READ_AS_ENDS = "the stamps run from just after New Year to New Year, so each is read as the end of its row"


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


def timeline_of(clock: Clock, is_blank: NDArray[np.bool_], zone: zones.Zone | None, stamps: str) -> TimeAxis:
    """`zone` and `stamps` are what the plant file says, if it does."""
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
    notes = [_READ_AS_ENDS] * is_guessed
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
    """Beside columns of quarter hours, an hourly one has a value on the full hour and three blanks.

    >>> _pads_an_hour(np.arange(0, 120, 15), np.array([0, 1, 1, 1, 0, 1, 0, 1], bool)).tolist()
    [False, True, True, True, False, False, False, False]
    """
    hours, is_within = starts // 60, starts % 60 > 0
    is_padded = np.isin(hours, hours[~is_within & ~is_blank]) & ~np.isin(hours, hours[is_within & ~is_blank])
    pads: NDArray[np.bool_] = is_padded & is_within
    return pads


def shortest_step(times: Minutes) -> int:
    """The shortest distance between stamps that is no accident.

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
    """Without a region, the rule of daylight saving that leaves the fewest gaps and repeats, or else none."""
    steady = _Reading(written - lag, np.zeros(len(written), bool), offset)
    if not region and len(np.unique(np.diff(written))) == 1:
        return steady
    readings = []
    for rule in [region] if region else [*zones.EUROPEAN_RULES, *zones.OTHER_RULES]:
        standard = zones.standard_offset(rule, int(written.min()))
        is_told = bool(region) or (offset is None and rule in zones.EUROPEAN_RULES and not lag)
        # An end is stamped either as its start plus a step, or as the clock shows it at that instant.
        for before in {lag, 0}:
            ahead, skipped = zones.offsets_in(rule, written - before)
            readings.append(_Reading(written - lag - ahead + standard, skipped, standard if is_told else offset))
    readings = [reading for reading in readings if region or (reading.starts != steady.starts).any()]
    return min(readings if region else [*readings, steady], key=lambda reading: _faults(reading, is_blank))


def _faults(reading: _Reading, is_blank: NDArray[np.bool_]) -> int:
    """How many hours hold more or fewer rows than the hour before, and so twice for each gap or repeat."""
    hours = reading.starts[~reading.skipped & ~is_blank] // 60
    if not len(hours):
        return 0
    distinct, counts = np.unique(hours, return_counts=True)
    misplaced = bool((reading.skipped & ~is_blank).any())
    return int(np.count_nonzero(np.diff(counts)) + 2 * np.count_nonzero(np.diff(distinct) > 1) + 2 * misplaced)
