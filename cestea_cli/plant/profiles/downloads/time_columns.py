"""Which columns of a table tell the time, and what their headings say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cestea_cli.plant.profiles.downloads.layout import NUMBER
from cestea_cli.plant.profiles.downloads.stamps import DATE, DAY, Minutes, Stamps, as_times, minutes_at, read_stamps
from cestea_cli.plant.profiles.downloads.table import Column, Table
from cestea_cli.plant.profiles.downloads.zones import offset_named_in
from cestea_cli.plant.profiles.series import NO_YEAR

_PARTS = {
    "year": r"year|yr|jahr",
    "month": r"month|mo|monat",
    "day": r"day|dy|tag",
    "hour": r"(?:delivery |opr )?(?:hours?|hr)(?: ?(?:ending|beginning|of (?:the )?(?:day|year)))?|he?|stunde|h?ora",
    "minute": r"minutes?|min",
    "quarter": r"(?:delivery ?)?(?:interval|quarter)",
    "instant": r"(?:unix |utc )?(?:date ?time|time ?stamp|time|date|epoch|seconds|zeit|datum|t)(?: utc)?",
    "counter": r"|index|no|nr|#|step|time ?step|snapshot|unnamed: 0",
}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d|\d\d?\s?[-–]\s?\d\d?$|HE? ?\d\d?$|\d\d? ?[AaPp][Mm]$")
_WHOLE = re.compile(r"\d+$")
_ENDS = re.compile(r"\b(?:end|ending|ende|bis|to|until|he)\b", re.IGNORECASE)
_PVGIS = re.compile(r"\d{8}:\d{4}$")
_CET = 60
_SPREADSHEET_EPOCH = minutes_at("1899-12-30")


@dataclass(frozen=True)
class Clock:
    """`offset` is how far its standard time is ahead of UTC, if a heading or a remark says."""

    stamps: Stamps
    offset: int | None = None
    marks_ends: bool = False


def tells_time(column: Column) -> bool:
    is_counter = _part(column) == "counter" and _counts_rows(column)
    return is_counter or _part(column) not in ("", "counter") or column.holds(DATE) or column.holds(_TIME_OF_DAY)


def read_clock(table: Table) -> Clock | None:
    """None if the table has no time stamps."""
    dates = sorted((column for column in table.columns if column.holds(DATE)), key=_is_end)
    parts = {_part(column): column for column in reversed(table.columns) if column.holds(NUMBER)}
    hours = sorted((column for column in table.columns if column.holds(_TIME_OF_DAY)), key=_is_end)
    if whole := [column for column in dates if len({DATE.sub("", cell, 1) for cell in column.sample}) > 1]:
        best = min(whole, key=lambda column: (_is_end(column), _offset(table, [column]) != 0))
        return _clock(table, [best], best.texts)
    if dates and hours:
        return _clock(table, [dates[0], hours[0]], _joined(_days(dates[0]), hours[0].texts))
    if "hour" in parts and (dates or {"month", "day"} <= parts.keys()):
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


def _counts_rows(column: Column) -> bool:
    return column.holds(_WHOLE) and len(set(column.sample)) == len(column.sample) and column.sample[0] in ("0", "1")


def _offset(table: Table, columns: Sequence[Column]) -> int | None:
    """From the headings, a zone after the first stamp, or a remark on this column or on the time zone."""
    first = columns[-1].texts[0]
    if _PVGIS.match(first):
        return 0
    about = rf"\b{re.escape(columns[0].name or 'time')}(?: is)? in |time[ _]?zone\W+"
    remarks = re.findall(rf"(?:{about})([^,\n]+)", table.remarks, re.IGNORECASE)
    texts = [*(_words(column.heading) for column in columns), first, *remarks]
    named = (offset for text in texts if (offset := offset_named_in(text)) is not None)
    return next(named, _offset_in_metadata(table.remarks))


def _offset_in_metadata(remarks: str) -> int | None:
    """NREL's files begin with a row of names above a row of values.

    >>> _offset_in_metadata("Source, Time Zone, Local Time Zone\\nNSRDB, 0, -6")
    0
    """
    names, values = [*(line.split(", ") for line in remarks.split("\n")[:2]), []][:2]
    hours = dict(zip(names, values, strict=False)).get("Time Zone", "")
    return round(60 * float(hours)) if re.fullmatch(r"[+-]?\d\d?(\.\d+)?", hours) else None


def _days(column: Column) -> list[str]:
    """A workbook adds midnight to a date."""
    days = {cell: match[1] if (match := DATE.match(cell)) else cell for cell in set(column.texts)}
    return [days[cell] for cell in column.texts]


def _joined(days: Sequence[str], times: Sequence[str]) -> list[str]:
    return [f"{day} {time}" if time else "" for day, time in zip(days, times, strict=True)]


def _clock(table: Table, columns: Sequence[Column], texts: Sequence[str], marks_ends: bool = False) -> Clock:
    stamps = read_stamps(texts, columns[0].whereabouts.place)
    stamps = stamps._replace(clock=_as_one_year(stamps.clock))
    return Clock(stamps, _offset(table, columns), marks_ends or any(map(_is_end, columns)))


def _from_parts(table: Table, dates: Column | None, parts: dict[str, Column]) -> Clock:
    if dates is None:
        years = parts["year"].texts if "year" in parts else [str(NO_YEAR)] * len(table.rows)
        days = list(map("-".join, zip(years, parts["month"].texts, parts["day"].texts, strict=True)))
    else:
        days = _days(dates)
    hours: Sequence[str] = parts["hour"].texts
    columns = [dates or parts["day"], parts["hour"]]
    if has_long_day := "25" in hours and "26" not in hours:
        hours = _hours_by_the_clock(days, hours)
    counts_from_one = "24" in hours and "0" not in hours
    if "quarter" in parts and counts_from_one:
        starts = {str(hour): hour - 1 for hour in range(1, 25)}
        quarters = {str(quarter + 1): 15 * quarter for quarter in range(4)}
        pairs = zip(hours, parts["quarter"].texts, strict=True)
        times = [f"{starts[h]}:{quarters[q]:02}" if h in starts and q in quarters else "" for h, q in pairs]
        return _clock(table, columns[:1], _joined(days, times))
    minutes = parts["minute"].texts if "minute" in parts else ["0"] * len(hours)
    times = [hour and f"{hour}:{minute:0>2}" for hour, minute in zip(hours, minutes, strict=True)]
    clock = _clock(table, columns, _joined(days, times), counts_from_one)
    return replace(clock, offset=_CET) if has_long_day and clock.offset is None else clock


def _hours_by_the_clock(days: Sequence[str], hours: Sequence[str]) -> list[str]:
    """Spain's and Italy's markets number a day's hours up to 23, 24 or 25. Their clocks change in the third."""
    last = dict.fromkeys(days, 0)
    numbers = [int(hour) if hour.isdecimal() else 0 for hour in hours]
    for day, number in zip(days, numbers, strict=True):
        last[day] = max(last[day], number)
    return [
        str(number + (last[day] == 23 and number >= 3) - (last[day] == 25 and number > 3)) if number else ""
        for day, number in zip(days, numbers, strict=True)
    ]


def _from_numbers(table: Table, column: Column) -> Clock | None:
    """Unix time in seconds or milliseconds, or a spreadsheet's days."""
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


def _as_one_year(clock: Minutes) -> Minutes:
    """A typical year takes each month from another year. Its stamps move to the year that stands for none."""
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
