"""Reading one column of a download, first row by row and then hour by hour."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, Place, input_error, some_of
from cestea_cli.files import read_bytes
from cestea_cli.plant.profiles.layout import (
    find_table,
    stated_longitude,
    stated_rating,
    stated_unit,
    unit_in,
    units_in_titles,
    with_row_for_each_hour,
    with_rows_of,
)
from cestea_cli.plant.profiles.resampling import Rows, Slots, TimeAxis, slots_of, timeline_of, unstamped_slots
from cestea_cli.plant.profiles.series import COMMON_YEAR, LEAP_YEAR, Floats, ProfileKind
from cestea_cli.plant.profiles.timestamps import NUMBER_CELL, Zone, format_time, read_clock, row_numbers, tells_time
from cestea_cli.tables.cells import Cell, Column, Table, name_rows
from cestea_cli.tables.files import read_grid, read_sheets
from cestea_cli.tables.headers import find_column
from cestea_cli.tables.numbers import Decimals, marks_shown, split_number

_NO_VALUE = re.compile(r"[-–?]*|#?n[/.]?[aev]\.?|nan|null|none|missing|-9999?(?:[.,]0*)?", re.IGNORECASE)
_LIKE_A_STAMP = re.compile(r".*\d[^\d:]+\d\d?:\d\d")
_ROWS_OF_A_SERIES = 500
_UNITS = {
    ProfileKind.SHARE: re.compile("[kMG]?Wh?$"),
    ProfileKind.PRICE: re.compile("[ck]?[A-Z]{3}(?![A-Za-z])|[€$£]|ct"),
    ProfileKind.EMISSIONS: re.compile("(?:k?g|t|lb)/"),
}


class Request(NamedTuple):
    """What a plant file says about its download."""

    path: Path
    kind: ProfileKind
    likely_column: str
    column: str = ""
    sheets: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    year: int | None = None
    zone: Zone | None = None
    stamps: str = ""
    decimal_mark: str | None = None
    encoding: str | None = None
    longest_gap: float = 0


@dataclass(frozen=True)
class Download:
    """`values` has a number or NaN for each of the `slots`. `unit`, `rating` and `longitude` are as the file states."""

    heading: str
    cells: list[Cell]
    slots: Slots
    values: Floats
    unit: str
    title_unit: str
    rating: str
    longitude: float | None
    notes: tuple[str, ...]

    def cells_where(self, is_meant: NDArray[np.bool_]) -> list[Cell]:
        """Return the cells of the marked slots."""
        return [self.cells[row] for row in np.unique(self.slots.rows[is_meant]) if row >= 0]


def read_download(request: Request, named_at: Place) -> Download:
    """Read a download. A study builds its plant many times, so a file is read again only if it has changed."""
    try:
        status = request.path.stat()
    except (OSError, ValueError):
        read_bytes(request.path, named_at)
        raise
    return _read(request, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=16)
def _read(request: Request, _version: tuple[int, ...]) -> Download:
    notes: list[str] = []
    table = _table(request, notes)
    for heading, value in request.where:
        table = with_rows_of(table, heading, value)
    table = with_row_for_each_hour(table)
    column = find_column(table, request.column, "profile-column") if request.column else _only_column(table, request)
    if tells_time(column):
        raise BadValueError("profile-column", f"the column '{column.label}' tells the time", "choose one of numbers")
    numbers, own_unit = _numbers(column, request.decimal_mark or _decimal_mark(table, column))
    if (clock := read_clock(table)) is None:
        _refuse_unread_stamps(table)
        slots = unstamped_slots(_in_order(table, column, numbers), column.cells, request.zone, notes)
    else:
        line = timeline_of(clock, np.isnan(numbers), request.zone, request.stamps)
        notes += line.notes
        line = _without_repeats(line, numbers, table, column, notes)
        slots = slots_of(line, column.cells, request.year, request.longest_gap, notes)
    values = np.where(slots.rows < 0, np.nan, numbers[slots.rows])
    if np.isnan(values).all():
        raise BadValueError("profile-gap", f"the column '{column.label}' has no numbers in that year", "take another")
    unit = stated_unit(column, table.remarks) if own_unit is None else own_unit
    titled = [each for each in units_in_titles(table.remarks) if _UNITS[request.kind].match(each)]
    about = titled[0] if len(titled) == 1 else "", stated_rating(table.remarks), stated_longitude(table.remarks)
    return Download(column.label, column.cells, slots, values, unit, *about, tuple(notes))


def _table(request: Request, notes: list[str]) -> Table:
    """Return the file's table. Sheets that have the same headings and time stamps are read as one."""
    path, place = request.path, Place(str(request.path))
    named = [read_grid(path, sheet=name, encoding=request.encoding) for name in request.sheets]
    found = [find_table(grid) for grid in named or read_sheets(path, request.encoding)]
    tables = [table for table in found if table and (named or len(found) == 1 or len(table.rows) >= 24)]
    if not tables or len(tables) < len(named):
        fix = "download it as CSV or as a workbook, with a row for each hour"
        raise input_error("profile", "this holds no table of numbers", fix, place)
    first, names = tables[0], some_of([table.header.sheet.name for table in tables], 12)
    is_alike = all(table.header.cells == first.header.cells for table in tables)
    if tables[1:] and not (is_alike and (named or read_clock(with_row_for_each_hour(first)))):
        fix = f"name one, as in sheet: {first.header.sheet.name}, or a list of sheets that have the same headings"
        raise input_error("table", f"the workbook has several sheets: {names}", fix, place)
    if len(found) > 1 and not named:
        notes.append(f"the sheets {names} are read as one series" if tables[1:] else f"the sheet {names} is read")
    return replace(first, rows=[row for table in tables for row in table.rows])


def _only_column(table: Table, request: Request) -> Column:
    """Return the only column of numbers, or the one with the likely name, or the one with a unit of the right kind."""
    kind, likely = request.kind, request.likely_column
    found = [column for column in table.columns if column.holds(NUMBER_CELL) and not tells_time(column)]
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
    """Return the mark that the other columns imply, if this one has only numbers such as 7.445."""
    others = (cell for each in table.columns if each is not column and each.holds(NUMBER_CELL) for cell in each.sample)
    marks = set() if marks_shown(column.sample) else marks_shown(others)
    return marks.pop() if len(marks) == 1 else None


def _numbers(column: Column, mark: str | None) -> tuple[Floats, str | None]:
    """Return the column's numbers with NaN for blanks, and the unit that the cells themselves carry, if any."""
    first_rows = dict(zip(reversed(column.texts), reversed(range(len(column.texts))), strict=True))
    rows = sorted(row for text, row in first_rows.items() if not _NO_VALUE.fullmatch(text))
    if not rows:
        raise BadValueError("profile-column", f"the column '{column.label}' holds no numbers", "choose another")
    cells, unit = _without_unit([column.cells[row] for row in rows])
    decimals = Decimals(mark, set() if mark else marks_shown(cells))
    numbers = {column.texts[row]: decimals.number(cell) for row, cell in zip(rows, cells, strict=True) if cell}
    return np.array([numbers.get(text) for text in column.texts], float), unit


def _without_unit(cells: list[Cell]) -> tuple[list[Cell], str | None]:
    if cells[0].style.is_number and cells[0].style.unit == "%":
        return cells, "1"  # A workbook holds 35 % as 0.35.
    first = split_number(cells[0])
    if first is None or not (unit := unit_in(first.before + first.after)):
        return cells, None
    parts = ((cell, split_number(cell)) for cell in cells)
    return [cell.with_text(own.number) if own and own[::2] == first[::2] else cell for cell, own in parts], unit


def _refuse_unread_stamps(table: Table) -> None:
    """Refuse stamps in an unknown form, since ignoring them would hide the rows' order and time zone."""
    for column in [column for column in table.columns if column.holds(_LIKE_A_STAMP)]:
        message = f"time stamps such as '{column.sample[0]}' cannot be read"
        fix = "write them like 2023-01-31 13:00, or delete the column if the rows run from 1 January on"
        raise input_error("profile-time", message, fix, column.place(0))


def _in_order(table: Table, column: Column, numbers: Floats) -> Rows:
    """Return the rows of a table without stamps: sorted by their own count, and without an unnamed total."""
    if (counts := row_numbers(table)) is None:
        rows, totals = np.arange(len(numbers)), (numbers[:-1].sum(), numbers[:-1].sum() / max(len(numbers) - 1, 1))
        return (
            rows[:-1]
            if len(rows) - 1 in (COMMON_YEAR, LEAP_YEAR) and np.isclose(numbers[-1], totals, rtol=1e-3).any()
            else rows
        )
    rows = np.argsort(counts, kind="stable")
    for at in np.flatnonzero(np.diff(counts[rows]) != 1)[:1]:
        where = name_rows([column.cells[row] for row in rows[at : at + 2]])
        message = f"the count goes from {counts[rows[at]]} to {counts[rows[at + 1]]} in {where}"
        raise input_error("profile-gap", message, "give each hour one row", column.place(rows[at + 1]))
    return rows


def _without_repeats(line: TimeAxis, numbers: Floats, table: Table, column: Column, notes: list[str]) -> TimeAxis:
    """Drop the rows in which joined downloads overlap. Two different values for one time are refused."""
    repeats = np.flatnonzero(np.diff(line.starts) == 0) + 1
    if not len(repeats):
        return line
    for at in repeats[numbers[line.rows[repeats]] != numbers[line.rows[repeats - 1]]][:1]:
        first, second = (column.cells[row] for row in sorted(line.rows[at - 1 : at + 1]))
        message = f"rows {first.row} and {second.row} are both for {format_time(line.starts[at])}"
        more = f", and {len(repeats) - 1:,} more rows repeat a time" if len(repeats) > 1 else ""
        other_sheet = f"choose between the sheets {first.sheet.name} and {second.sheet.name} with sheet:"
        fix = _how_to_choose(table, column) if first.sheet is second.sheet else other_sheet
        raise input_error("profile-time", message + more, fix, second.place)
    notes.append(f"repeats are left out: {name_rows([column.cells[row] for row in line.rows[repeats]])}")
    return TimeAxis(np.delete(line.rows, repeats), np.delete(line.starts, repeats), line.offset)


def _how_to_choose(table: Table, values: Column) -> str:
    """Return the fix for repeated times. A column with few distinct values may tell several series apart."""
    for column in [column for column in table.columns if column is not values and not tells_time(column)]:
        counts = Counter(column.texts)
        if len(counts) > 1 and min(counts.values()) >= _ROWS_OF_A_SERIES:
            found = some_of(sorted(counts), 8, quoted=True)
            return f"keep one of {found}, as in where: {{{column.name}: '{min(counts)}'}}"
    return "delete one; if the clock changes there, give the time_zone, such as Europe/Berlin"
