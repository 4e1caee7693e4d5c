"""Reading time stamps in the forms that portals and spreadsheets write."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import InputError, Place, input_error
from cestea_cli.plant.profiles.series import NO_YEAR

Minutes = NDArray[np.int64]
"""Times as minutes since 1970, or durations in minutes."""

DAY = 24 * 60

_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai|maj", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-zä]*\.?"
_YEAR = r"(?:\d{4}|\d\d(?![\d:]))"
_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",
    rf"\d\d?[-/.]\d\d?[-/.]{_YEAR}",
    r"(?:19|20)\d\d[01]\d[0-3]\d(?=[:T_ ]?(?:\d\d|\d{4}|\d{6})?(?![\d.,]))",
    rf"\d\d?\.?[- ]?{_MONTH}(?:[- ]?{_YEAR})?",
    rf"{_MONTH} \d\d?(?:,? \d{{4}})?",
    r"\d\d?/\d\d?(?= +\d)|\d\d?\.\d\d?\.(?= +\d)",
)
DATE = re.compile(rf"(?:[a-z]{{2,9}}[.,]{{0,2}} )??({'|'.join(_FORMS)})", re.IGNORECASE)
_TIME = re.compile(
    r"[T:_, ]*(?:(?:H|HE ?)?(\d\d?)[:.h]?(\d\d)?(?::?(\d\d(?:\.\d+)?))? ?([ap]m)?)?"
    r"(?: ?(Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)",
    re.IGNORECASE,
)
_EPOCH = date(1970, 1, 1).toordinal()
_MOST_OFFSETS = 3


class Stamps(NamedTuple):
    """`clock` is as written. `offsets` is how far each is ahead of UTC, if the stamps say."""

    clock: Minutes
    offsets: Minutes | None = None


def read_stamps(texts: Sequence[str], place_of: Callable[[int], Place]) -> Stamps:
    """Of a range, the start is read. Each distinct date and time of day is read once."""
    matches = list(map(DATE.match, texts))
    if None in matches:
        raise _unreadable(texts, matches.index(None), place_of)
    dates = [match[1] for match in matches if match]
    # Cutting at the end of a range keeps the distinct times few.
    times = [match.string[match.end() :].partition(" - ")[0] for match in matches if match]
    days = _read_dates(list(dict.fromkeys(dates)))
    clocks = {time: _read_time(time) for time in dict.fromkeys(times)}
    for at in [dates.index(text) for text, day in days.items() if day is None]:
        raise _unreadable(texts, at, place_of)
    for at in [times.index(text) for text, (minutes, _) in clocks.items() if minutes > DAY]:
        raise _unreadable(texts, at, place_of)
    clock = np.array([days[text] for text in dates]) * DAY + np.array([clocks[text][0] for text in times])
    offsets = {offset for _, offset in clocks.values()}
    # In 00:00-01:00, 01:00-02:00 and so on, what looks like an offset is the end of the hour.
    has_offsets = None not in offsets and len(offsets) <= _MOST_OFFSETS
    return Stamps(clock, np.array([clocks[text][1] for text in times]) if has_offsets else None)


def _unreadable(texts: Sequence[str], at: int, place_of: Callable[[int], Place]) -> InputError:
    message = f"'{texts[at]}' is not a date and time" if texts[at].strip() else "this row has no time stamp"
    return input_error("profile-time", message, "write it like the others, or delete the row", place_of(at))


def _read_time(text: str) -> tuple[int, int | None]:
    """Minutes since midnight, and ahead of UTC.

    >>> _read_time("T13:15:00+01:00"), _read_time(":0009"), _read_time(", 12:30 am"), _read_time(" 00:59:59.9Z")
    ((795, 60), (9, None), (30, None), (60, 0))
    """
    match = _TIME.match(text)
    assert match
    hour, minute, second, half, utc, sign, ahead_hours, ahead_minutes = match.groups("")
    hours = int(hour or 0) % 12 + 12 * (half.lower() == "pm") if half else int(hour or 0)
    minutes = 60 * hours + int(minute or 0) + round(float(second or 0) / 60)
    if sign:
        return minutes, int(f"{sign}1") * (60 * int(ahead_hours) + int(ahead_minutes or 0))
    return minutes, 0 if utc else None


def _read_dates(texts: Sequence[str]) -> dict[str, int | None]:
    """Days since 1970. A year has a 13th of a month, which settles whether the day or the month comes first.

    >>> _read_dates(["01/02/1970", "01/13/1970"]), _read_dates(["01/02/1970", "13/02/1970"])["01/02/1970"]
    ({'01/02/1970': 1, '01/13/1970': 12}, 31)
    """
    readings = [{text: _read_date(text, is_day_first) for text in texts} for is_day_first in (True, False)]
    return min(readings, key=lambda days: list(days.values()).count(None))


def _read_date(text: str, is_day_first: bool) -> int | None:
    numbers = re.findall(r"\d+", text)
    if name := re.search(_MONTH, text, re.IGNORECASE):
        month = next(at for at, start in enumerate(_MONTHS, 1) if re.match(start, name[0], re.IGNORECASE))
        numbers.insert(1, str(month))
    elif len(numbers) == 1:
        numbers = [text[6:], text[4:6], text[:4]]
    elif len(numbers[0]) == 4:
        numbers.reverse()
    elif not is_day_first:
        numbers[:2] = numbers[1::-1]
    day, month, year = [*map(int, numbers), NO_YEAR][:3]
    try:
        return date(year if year > 99 else 1970 + (year + 30) % 100, month, day).toordinal() - _EPOCH
    except ValueError:
        return None


def as_times(minutes: Minutes) -> NDArray[np.datetime64]:
    return minutes.astype("datetime64[m]")


def minutes_at(day: str) -> int:
    return int(np.datetime64(day, "m").astype(np.int64))


def shown(minutes: int) -> str:
    """
    >>> shown(minutes_at("2024-03-31") + 120), shown(minutes_at(f"{NO_YEAR}-03-31"))
    ('2024-03-31 02:00', '03-31 00:00')
    """
    return str(np.datetime64(int(minutes), "m")).replace("T", " ").removeprefix(f"{NO_YEAR}-")
