"""Which columns of a download hold the time, and what their headings say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cestea_cli.plant.profiles.series import NO_YEAR
from cestea_cli.plant.profiles.timestamps import (
    DATE,
    DAY,
    Minutes,
    Stamps,
    as_one_year,
    minutes_at,
    offset_named_in,
    period_starts,
    read_stamps,
)
from cestea_cli.tables.cells import Column, Table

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
