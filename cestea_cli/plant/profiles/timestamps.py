"""Finding the time columns of a download, and parsing their timestamps and time zones."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, InputError, Place, input_error, suggest
from cestea_cli.plant.profiles.series import NO_YEAR
from cestea_cli.tables.cells import Column, Table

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


class Stamps(NamedTuple):
    """`clock` holds the times as written. `offsets` says how far each is ahead of UTC, if the stamps state that."""

    clock: Minutes
    offsets: Minutes | None = None


def read_stamps(texts: Sequence[str], place_of: Callable[[int], Place]) -> Stamps:
    """Read a column of time stamps. Of a range, the start is read."""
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
    """Return a time's minutes since midnight, and its minutes ahead of UTC if it states them.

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
    """Return each date as days since 1970. A day above 12 shows whether the day or the month comes first.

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


def format_time(minutes: int) -> str:
    """
    >>> format_time(minutes_at("2024-03-31") + 120), format_time(minutes_at(f"{NO_YEAR}-03-31"))
    ('2024-03-31 02:00', '03-31 00:00')
    """
    return str(np.datetime64(int(minutes), "m")).replace("T", " ").removeprefix(f"{NO_YEAR}-")


class Zone(NamedTuple):
    """`offset` is how many minutes standard time is ahead of UTC. Its daylight saving is that of the `region`."""

    offset: int
    region: str = ""


def offset_named_in(text: str) -> int | None:
    """Return the minutes ahead of UTC of the standard time that a text names, or None.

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
    """Return a region's minutes ahead of UTC without daylight saving."""
    return min(_offset_at(region, around + season * 91 * DAY) for season in range(4))


def _changes(region: str, first: int, last: int) -> list[int]:
    """Return the instants at which the region's clocks change."""
    week, changes = 7 * DAY, []
    for start in range(first // DAY * DAY - week, min(last, first + _LONGEST_SPAN) + week, week):
        before = _offset_at(region, start)
        if before != _offset_at(region, start + week):
            changes.append(next(at for at in range(start, start + week + 1, 30) if _offset_at(region, at) != before))
    return changes


def offsets_in(region: str, clock: Minutes) -> tuple[Minutes, NDArray[np.bool_]]:
    """Return how far each reading of a local clock is ahead of UTC, and whether the clock skips it.

    In the repeated hour, the first of two equal readings is summer time.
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


def period_starts(days: Sequence[str], numbers: Sequence[str]) -> list[int | None]:
    """Return the minute of the day at which each numbered hour, half hour or quarter of an hour begins.

    Some markets count through a change of the clocks, to 23 or 25 hours. Britain changes an hour earlier.

    >>> period_starts(["long"] * 4 + ["short"] * 3, ["1", "3", "4", "25", "2", "3", "23"])
    [0, 120, 120, 1380, 60, 180, 1380]
    """
    counts = [int(number) if number.isdecimal() else 0 for number in numbers]
    last = dict(sorted(zip(days, counts, strict=True)))
    lengths = {day: min((60, 30, 15), key=lambda length: abs(DAY - length * most)) for day, most in last.items()}
    excess = {day: lengths[day] * most - DAY for day, most in last.items()}
    counts_through = 60 in excess.values()

    def start(day: str, count: int) -> int:
        minute, change = (count - 1) * lengths[day], 60 if lengths[day] == 30 else 120
        is_shifted = counts_through and abs(excess[day]) == 60 and minute >= change + max(excess[day], 0)
        return minute - excess[day] if is_shifted else minute

    return [start(day, count) if count else None for day, count in zip(days, counts, strict=True)]


def as_one_year(clock: Minutes) -> Minutes:
    """Move the stamps of a typical year, whose months come from different years, to one placeholder year."""
    times = as_times(clock)
    months = times.astype("datetime64[M]")
    distinct, counts = np.unique(months, return_counts=True)
    # The 24:00 that ends a month is a lone stamp in the next.
    filled = distinct[counts > 1].astype(np.int64)
    if len(filled) != 12 or len(set(filled % 12)) != 12 or filled[-1] - filled[0] == 11:
        return clock
    moved = np.datetime64(f"{NO_YEAR}-01") + months.astype(np.int64) % 12 + (times - months)
    result: Minutes = moved.astype("datetime64[m]").astype(np.int64)
    if result[-1] == minutes_at(f"{NO_YEAR}-01-01") < result[0]:
        result[-1] += 365 * DAY
    return result


NUMBER_CELL = re.compile(r"[-+−(]?[$€£]?\s?[-+−]?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?\)?\s?(?:[%$€£]|[kMG]?Wh?)?\s*$")
_PARTS = {
    "year": r"year|yr|jahr",
    "month": r"month|mo|monat",
    "day": r"day|dy|tag",
    "hour": r"(?:delivery |opr )?(?:hours?|hr)(?: ?(?:ending|beginning|of (?:the )?(?:day|year)))?|he?|stunde|h?ora",
    "period": r"(?:settlement |trading )?period[oe]?|período|sp",
    "minute": r"minutes?|min",
    "quarter": r"(?:delivery ?)?(?:interval|quarter)",
    "instant": r"(?:unix |utc )?(?:date ?time|time ?stamp|time|date|epoch|seconds|zeit|datum|t)(?: utc)?",
    "counter": r"|index|no|nr|#|step|time ?step|snapshot|unnamed: 0",
}
_TIME_OF_DAY = re.compile(r"\d\d?[:h]\d\d|\d\d?\s?[-–]\s?\d\d?$|HE? ?\d\d?$|\d\d? ?[AaPp][Mm]$")
_WHOLE = re.compile(r"\d{1,6}$")
_ENDS = re.compile(r"\b(?:end|ending|ende|bis|to|until|he)\b", re.IGNORECASE)
_ZONE_HEADING = re.compile(r"time ?zone|zeitzone|tz$", re.IGNORECASE)
_PVGIS = re.compile(r"\d{8}:\d{4}$")
_MINUTES_OF_QUARTER = {"2": "15", "3": "30", "4": "45"}
_SPREADSHEET_EPOCH = minutes_at("1899-12-30")


@dataclass(frozen=True)
class Clock:
    """A table's stamps. `offset` is how far their standard time is ahead of UTC, if a heading or a remark states it.

    Stamps that were made from numbered `periods` are starts, whatever their heading says.
    """

    stamps: Stamps
    offset: int | None = None
    marks: Literal["", "end", "periods"] = ""


def tells_time(column: Column) -> bool:
    is_counter = _part(column) == "counter" and _counts_rows(column)
    return is_counter or _part(column) not in ("", "counter") or column.holds(DATE) or column.holds(_TIME_OF_DAY)


def read_clock(table: Table) -> Clock | None:
    """Return the table's time stamps, or None if it has none."""
    dates = sorted((column for column in table.columns if column.holds(DATE)), key=_is_end)
    parts = {_part(column): column for column in reversed(table.columns) if column.holds(NUMBER_CELL)}
    hours = sorted((column for column in table.columns if column.holds(_TIME_OF_DAY)), key=_is_end)
    if whole := [column for column in dates if len({DATE.sub("", cell, 1) for cell in column.sample}) > 1]:
        best = min(whole, key=lambda column: (_repeats(column), _is_end(column), _offset(table, [column]) != 0))
        return _clock(table, [best], best.texts)
    if dates and hours:
        return _clock(table, [dates[0], hours[0]], _joined(_days(dates[0]), hours[0].texts))
    if parts.keys() & {"hour", "period"} and (dates or {"month", "day"} <= parts.keys()):
        return _from_parts(table, dates[0] if dates else None, parts)
    if dates:
        return _clock(table, dates[:1], dates[0].texts)
    return _from_numbers(table, parts["instant"]) if "instant" in parts else None


def _words(heading: str) -> str:
    """
    >>> _words("HourUTC"), _words("hour_ending")
    ('Hour UTC', 'hour ending')
    """
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading)


def _part(column: Column) -> str:
    name = _words(column.name)
    return next((part for part, names in _PARTS.items() if re.fullmatch(names, name, re.IGNORECASE)), "")


def _is_end(column: Column) -> bool:
    return bool(_ENDS.search(_words(column.heading)))


def _repeats(column: Column) -> bool:
    """Return whether a column mostly repeats itself, as the time of an export does."""
    return 2 * len(set(column.sample)) < len(column.sample)


def _counts_rows(column: Column) -> bool:
    is_unique = len(set(column.sample)) == len(column.sample)
    return column.holds(_WHOLE) and is_unique and not {"0", "1"}.isdisjoint((column.texts[0], column.texts[-1]))


def _offset(table: Table, columns: Sequence[Column]) -> int | None:
    """Return the zone's offset from the headings, the first stamp, a column of zones, or a remark."""
    first = columns[-1].texts[0]
    if _PVGIS.match(first):
        return 0
    about = rf"\b{re.escape(columns[0].name or 'time')}(?: is)? in |time[ _]?zone\W+"
    remarks = re.findall(rf"(?:{about})([^,\n]+)", table.remarks, re.IGNORECASE)
    zones = [column.texts[0] for column in table.columns if _ZONE_HEADING.match(_words(column.heading))]
    texts = [*(_words(column.heading) for column in columns), first, *zones, *remarks]
    named = (offset for text in texts if (offset := offset_named_in(text)) is not None)
    return next(named, _offset_in_metadata(table.remarks))


def _offset_in_metadata(remarks: str) -> int | None:
    """Return the zone's offset from NREL's preamble, which is a row of names above a row of values.

    >>> _offset_in_metadata("Source, Time Zone, Local Time Zone\\nNSRDB, 0, -6")
    0
    """
    names, values = [*(line.split(", ") for line in remarks.split("\n")[:2]), []][:2]
    hours = dict(zip(names, values, strict=False)).get("Time Zone", "")
    return round(60 * float(hours)) if re.fullmatch(r"[+-]?\d\d?(\.\d+)?", hours) else None


def _days(column: Column) -> list[str]:
    """Return a column's dates without the midnight that a workbook adds."""
    days = {cell: match[1] if (match := DATE.match(cell)) else cell for cell in set(column.texts)}
    return [days[cell] for cell in column.texts]


def _joined(days: Sequence[str], times: Sequence[str]) -> list[str]:
    return [f"{day} {time}" if time else "" for day, time in zip(days, times, strict=True)]


def _clock(table: Table, columns: Sequence[Column], texts: Sequence[str]) -> Clock:
    stamps = read_stamps(texts, columns[0].place)
    stamps = stamps._replace(clock=as_one_year(stamps.clock))
    return Clock(stamps, _offset(table, columns), "end" if any(map(_is_end, columns)) else "")


def _from_parts(table: Table, dates: Column | None, parts: dict[str, Column]) -> Clock:
    if dates is None:
        years = parts["year"].texts if "year" in parts else [str(NO_YEAR)] * len(table.rows)
        days = list(map("-".join, zip(years, parts["month"].texts, parts["day"].texts, strict=True)))
    else:
        days = _days(dates)
    column = max((parts[name] for name in ("hour", "period") if name in parts), key=lambda each: len(set(each.texts)))
    numbers, columns = column.texts, [dates or parts["day"], column]
    if _counts_rows(column) and (counts := row_numbers(table)) is not None:
        numbers = [str(hour) for hour in (counts - counts.min()) % 24]
    minutes = parts["minute"].texts if "minute" in parts else ["0"] * len(numbers)
    if "0" in numbers or "00" in numbers:
        times = [hour and f"{hour}:{minute:0>2}" for hour, minute in zip(numbers, minutes, strict=True)]
        return _clock(table, columns, _joined(days, times))
    if "quarter" in parts and column is parts.get("hour"):
        minutes = [_MINUTES_OF_QUARTER.get(quarter, "0") for quarter in parts["quarter"].texts]
    starts = zip(period_starts(days, numbers), minutes, strict=True)
    times = ["" if start is None else f"{start // 60}:{start % 60 or minute:0>2}" for start, minute in starts]
    return replace(_clock(table, columns, _joined(days, times)), marks="periods")


def row_numbers(table: Table) -> Minutes | None:
    """Return the numbers of a column that counts the rows, if there is one."""
    counters = (column for column in table.columns if tells_time(column) and _counts_rows(column))
    return next((np.array(column.texts, np.int64) for column in counters if all(map(_WHOLE.match, column.texts))), None)


def _from_numbers(table: Table, column: Column) -> Clock | None:
    """Read Unix time in seconds or milliseconds, or a spreadsheet's count of days."""
    try:
        numbers = np.array([cell.replace(",", ".") for cell in column.texts], float)
    except ValueError:
        return None
    for per_minute in (60, 60_000):
        if ((numbers / per_minute > 5e6) & (numbers / per_minute < 7e7)).all():
            return Clock(Stamps(np.round(numbers / per_minute).astype(np.int64)), 0)
    if ((numbers > 29_000) & (numbers < 73_000)).all():
        return Clock(Stamps(np.round(numbers * DAY).astype(np.int64) + _SPREADSHEET_EPOCH), _offset(table, [column]))
    return None
