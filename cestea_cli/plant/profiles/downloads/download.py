"""One column of a download, row by row and then hour by hour."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, Place, input_error, some_of
from cestea_cli.files import read_bytes
from cestea_cli.plant.profiles.downloads.layout import NUMBER, find_table
from cestea_cli.plant.profiles.downloads.measures import stated_rating, stated_unit, unit_in
from cestea_cli.plant.profiles.downloads.one_year import Slots, slots_of, unstamped_slots
from cestea_cli.plant.profiles.downloads.stamps import shown
from cestea_cli.plant.profiles.downloads.table import CellLocations, Column, Rows, Table
from cestea_cli.plant.profiles.downloads.time_columns import read_clock, row_numbers, tells_time
from cestea_cli.plant.profiles.downloads.timeline import TimeAxis, timeline_of
from cestea_cli.plant.profiles.downloads.zones import Zone
from cestea_cli.plant.profiles.scaling import ProfileKind
from cestea_cli.plant.profiles.series import COMMON_YEAR, LEAP_YEAR, Floats
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.decimals import marks_shown, read_numbers, split_number
from cestea_cli.plant.reading.entry_tables.grids import read_rows

_NO_VALUE = re.compile(r"[-–?]*|#?n[/.]?[aev]\.?|nan|null|none|missing|-9999?(?:[.,]0*)?", re.IGNORECASE)
_LIKE_A_STAMP = re.compile(r".*\d[^\d:]+\d\d?:\d\d")
_ROWS_OF_A_SERIES = 500
_UNITS = {
    ProfileKind.SHARE: re.compile("[kMG]?Wh?$"),
    ProfileKind.PRICE: re.compile("[A-Z]{3}|[€$£]|ct"),
    ProfileKind.EMISSIONS: re.compile("(?:k?g|t|lb)/"),
}


class Request(NamedTuple):
    """What a plant file says about its download."""

    path: Path
    kind: ProfileKind
    likely_column: str
    column: str = ""
    sheet: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    year: int | None = None
    zone: Zone | None = None
    stamps: str = ""
    decimal_mark: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Download:
    """`values` has one number for each of the `slots`, or NaN. `unit` and `rating` are what the file states."""

    heading: str
    whereabouts: CellLocations
    slots: Slots
    values: Floats
    unit: str
    rating: str
    notes: tuple[str, ...]

    def rows_where(self, is_meant: NDArray[np.bool_]) -> Rows:
        """The rows of some slots."""
        rows = np.unique(self.slots.rows[is_meant])
        return rows[rows >= 0]


def read_download(request: Request, named_at: Place) -> Download:
    """A study builds its plant many times, so a file is read again only if it has changed."""
    try:
        status = request.path.stat()
    except (OSError, ValueError):
        read_bytes(request.path, named_at)
        raise
    return _read(request, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=16)
def _read(request: Request, _version: tuple[int, ...]) -> Download:
    table = find_table(*read_rows(request.path, sheet=request.sheet, encoding=request.encoding))
    for heading, value in request.where:
        table = table.where(heading, value)
    table = table.by_hour()
    column = table.column(request.column) if request.column else _only_column(table, request)
    if tells_time(column):
        raise BadValueError("profile-column", f"the column '{column.label}' tells the time", "choose one of numbers")
    numbers, own_unit = _numbers(column, request.decimal_mark or _decimal_mark(table, column))
    notes: list[str] = []
    if (clock := read_clock(table)) is None:
        _refuse_unread_stamps(table)
        slots = unstamped_slots(_in_order(table, column, numbers), column.whereabouts, request.zone, notes)
    else:
        line = timeline_of(clock, np.isnan(numbers), request.zone, request.stamps)
        notes += line.notes
        slots = slots_of(_without_repeats(line, numbers, table, column, notes), column.whereabouts, request.year, notes)
    values = np.where(slots.rows < 0, np.nan, numbers[slots.rows])
    if np.isnan(values).all():
        raise BadValueError("profile-gap", f"the column '{column.label}' has no numbers in that year", "take another")
    unit = stated_unit(column, table.remarks) if own_unit is None else own_unit
    return Download(column.label, column.whereabouts, slots, values, unit, stated_rating(table.remarks), tuple(notes))


def _only_column(table: Table, request: Request) -> Column:
    """The one column of numbers, or the one with the likely name, or the one whose unit is of the kind wanted."""
    kind, likely = request.kind, request.likely_column
    found = [column for column in table.columns if column.holds(NUMBER) and not tells_time(column)]
    found = [column for column in found if column.name.casefold() == likely.casefold()] or found
    units = [stated_unit(column, table.remarks) for column in found]
    fitting = [column for column, unit in zip(found, units, strict=True) if _UNITS[kind].match(unit)]
    # A column without a unit may hold capacity factors, unless the file is a simulator's with its rating.
    if len(fitting) == 1 and (kind is not ProfileKind.SHARE or all(units) or stated_rating(table.remarks)):
        return fitting[0]
    if len(found) == 1:
        return found[0]
    names = some_of([column.name or column.label for column in found], 8, quoted=True)
    fix = f"add column: with one of {names}" if found else "check that it is the right file"
    raise BadValueError("profile-column", f"the file has {len(found) or 'no'} columns of numbers", fix)


def _decimal_mark(table: Table, column: Column) -> str | None:
    """Where a column has only numbers such as 7.445, the columns beside it may show what the point means."""
    others = [other for other in table.columns if other is not column and other.holds(NUMBER)]
    for group in ([column], others):
        if marks := marks_shown(each.whereabouts.cell(0, text) for each in group for text in each.sample):
            return marks.pop() if group is others and len(marks) == 1 else None
    return None


def _numbers(column: Column, mark: str | None) -> tuple[Floats, str | None]:
    """The column's numbers with NaN for none, and the unit that its cells carry themselves, if they do."""
    first_rows = dict(zip(reversed(column.texts), reversed(range(len(column.texts))), strict=True))
    rows = sorted(row for text, row in first_rows.items() if not _NO_VALUE.fullmatch(text))
    if not rows:
        raise BadValueError("profile-column", f"the column '{column.label}' holds no numbers", "choose another")
    cells, unit = _without_unit([column.cell(row) for row in rows])
    numbers = dict(zip((column.texts[row] for row in rows), read_numbers(cells, mark), strict=True))
    return np.array([numbers.get(text) for text in column.texts], float), unit


def _without_unit(cells: list[Cell]) -> tuple[list[Cell], str | None]:
    if cells[0].look.is_number and cells[0].look.unit == "%":
        return cells, "1"  # A workbook holds 35 % as 0.35.
    first = split_number(cells[0])
    if first is None or not (unit := unit_in(first.before + first.after)):
        return cells, None
    parts = ((cell, split_number(cell)) for cell in cells)
    return [cell.saying(own.number) if own and own[::2] == first[::2] else cell for cell, own in parts], unit


def _refuse_unread_stamps(table: Table) -> None:
    """Taking the rows as they stand would hide their order and their zone."""
    for column in [column for column in table.columns if column.holds(_LIKE_A_STAMP)]:
        message = f"time stamps such as '{column.sample[0]}' cannot be read"
        fix = "write them like 2023-01-31 13:00, or delete the column if the rows run from 1 January on"
        raise input_error("profile-time", message, fix, column.whereabouts.place(0))


def _in_order(table: Table, column: Column, numbers: Floats) -> Rows:
    """The rows of a table without stamps: by their own count if they have one, and without an unnamed total."""
    if (counts := row_numbers(table)) is None:
        rows, totals = np.arange(len(numbers)), (numbers[:-1].sum(), numbers[:-1].sum() / max(len(numbers) - 1, 1))
        return (
            rows[:-1]
            if len(rows) - 1 in (COMMON_YEAR, LEAP_YEAR) and np.isclose(numbers[-1], totals, rtol=1e-3).any()
            else rows
        )
    rows, where = np.argsort(counts, kind="stable"), column.whereabouts
    for at in np.flatnonzero(np.diff(counts[rows]) != 1)[:1]:
        message = (
            f"the count goes from {counts[rows[at]]} to {counts[rows[at + 1]]} in {where.named(rows[at : at + 2])}"
        )
        raise input_error("profile-gap", message, "give each hour one row", where.place(rows[at + 1]))
    return rows


def _without_repeats(line: TimeAxis, numbers: Floats, table: Table, column: Column, notes: list[str]) -> TimeAxis:
    """Downloads that were joined may overlap. Two values for one time are refused."""
    repeats, where = np.flatnonzero(np.diff(line.starts) == 0) + 1, column.whereabouts
    if not len(repeats):
        return line
    for at in repeats[numbers[line.rows[repeats]] != numbers[line.rows[repeats - 1]]][:1]:
        first, second = sorted(line.rows[at - 1 : at + 1])
        message = f"rows {where.lines[first]} and {where.lines[second]} are both for {shown(line.starts[at])}"
        more = f", and {len(repeats) - 1:,} more rows repeat a time" * (len(repeats) > 1)
        raise input_error("profile-time", message + more, _how_to_choose(table, column), where.place(second))
    notes.append(f"repeats are left out: {where.named(line.rows[repeats])}")
    return TimeAxis(np.delete(line.rows, repeats), np.delete(line.starts, repeats), line.offset)


def _how_to_choose(table: Table, values: Column) -> str:
    """A column whose few values each have many rows tells several series apart."""
    for column in [column for column in table.columns if column is not values and not tells_time(column)]:
        counts = Counter(column.texts)
        if len(counts) > 1 and min(counts.values()) >= _ROWS_OF_A_SERIES:
            found = some_of(sorted(counts), 8, quoted=True)
            return f"keep one of {found}, as in where: {{{column.name}: '{min(counts)}'}}"
    return "delete one; if the clock changes there, give the time_zone, such as Europe/Berlin"
