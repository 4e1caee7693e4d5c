"""Time zones: their names, and taking daylight saving out of a local clock."""

import re
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, suggest
from cestea_cli.plant.profiles.downloads.stamps import DAY, Minutes

EUROPEAN_RULES = ("Europe/Berlin", "Europe/London", "Europe/Helsinki")
"""Europe's clocks change at one instant, so the local hour of the change tells the zone."""
OTHER_RULES = ("America/Chicago", "Australia/Sydney", "Pacific/Auckland", "America/Santiago")

_STANDARD_HOURS = {
    "WET|WEST|BST": 0,
    "CET|CEST|MEZ|MESZ": 1,
    "EET|EEST": 2,
    "JST": 9,
    "AEST|AEDT": 10,
    "EST|EDT|EPT": -5,
    "CST|CDT|CPT": -6,
    "MST|MDT|MPT": -7,
    "PST|PDT|PPT": -8,
}
_OFFSET = re.compile(r"(?:\b(?:UTC|GMT)(?![a-z])|^(?=[+-]\d))(?: ?([+-]) ?(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)
_REGION = re.compile(r"\b[A-Z][a-z]+/[A-Z][A-Za-z_/-]+")
_LONGEST_SPAN = 100 * 366 * DAY


class Zone(NamedTuple):
    """`offset` is how many minutes standard time is ahead of UTC. Its daylight saving is that of the `region`."""

    offset: int
    region: str = ""


def offset_named_in(text: str) -> int | None:
    """
    >>> [offset_named_in(text) for text in ("MTU (CET/CEST)", "Date (GMT+1)", "UTC-03:30", "Asia/Tokyo", "Datum")]
    [60, 60, -210, 540, None]
    """
    if match := _OFFSET.search(text):
        sign, hours, minutes = match.groups("0")
        return (60 * int(hours) + int(minutes)) * (-1 if sign == "-" else 1)
    for names, ahead in _STANDARD_HOURS.items():
        if re.search(rf"\b(?:{names})\b", text, re.IGNORECASE):
            return 60 * ahead
    region = _REGION.search(text)
    return standard_offset(region[0]) if region and _exists(region[0]) else None


def read_zone(name: str) -> Zone:
    if "/" in name and _exists(name):
        return Zone(standard_offset(name), name)
    offset = None if _REGION.search(name) else offset_named_in(name)
    if offset is None or abs(offset) > 14 * 60:
        fix = suggest(name, available_timezones(), "write it like UTC, UTC-6 or Europe/Berlin")
        raise BadValueError("profile-time", f"unknown time zone '{name}'", fix)
    return Zone(offset)


def _exists(region: str) -> bool:
    try:
        ZoneInfo(region)
    except (LookupError, ValueError, OSError):
        return False
    return True


@cache
def _offset_at(region: str, minutes: int) -> int:
    moment = datetime(1970, 1, 1, tzinfo=ZoneInfo("UTC")) + timedelta(minutes=minutes)
    return (moment.astimezone(ZoneInfo(region)).utcoffset() or timedelta()) // timedelta(minutes=1)


def standard_offset(region: str, around: int = 54 * 365 * DAY) -> int:
    """The lesser of winter's and summer's."""
    return min(_offset_at(region, around + season * 91 * DAY) for season in range(4))


def _changes(region: str, first: int, last: int) -> list[int]:
    """The instants at which the region's clocks change."""
    week, changes = 7 * DAY, []
    for start in range(first // DAY * DAY - week, min(last, first + _LONGEST_SPAN) + week, week):
        before = _offset_at(region, start)
        if before != _offset_at(region, start + week):
            changes.append(next(at for at in range(start, start + week + 1, 30) if _offset_at(region, at) != before))
    return changes


def offsets_in(region: str, clock: Minutes) -> tuple[Minutes, NDArray[np.bool_]]:
    """How far each reading of a local clock is ahead of UTC, and whether the clock skips it.

    In the hour that comes twice, the first of two equal readings is summer time.
    """
    offsets = np.full(len(clock), _offset_at(region, int(clock.min()) - 8 * DAY))
    skipped = np.zeros(len(clock), bool)
    for change in _changes(region, int(clock.min()), int(clock.max())):
        before, after = _offset_at(region, change - 1), _offset_at(region, change)
        offsets[clock >= change + max(before, after)] = after
        skipped |= (change + before <= clock) & (clock < change + after)
        doubled = np.flatnonzero((change + after <= clock) & (clock < change + before))
        offsets[np.delete(doubled, np.unique(clock[doubled], return_index=True)[1])] = after
    return offsets, skipped
