"""One column of a download, row by row and then hour by hour."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cestea_cli.diagnostics import BadValueError, Place, refuse
from cestea_cli.plant.profiles.downloads.layout import NUMBER, Column, Table, find_table
from cestea_cli.plant.profiles.downloads.measures import stated_rating, stated_unit, unit_in
from cestea_cli.plant.profiles.downloads.one_year import Slots, name_rows, slots_of, unstamped_slots
from cestea_cli.plant.profiles.downloads.stamps import shown
from cestea_cli.plant.profiles.downloads.time_columns import read_clock, tells_time
from cestea_cli.plant.profiles.downloads.timeline import Timeline, timeline_of
from cestea_cli.plant.profiles.downloads.zones import Zone
from cestea_cli.plant.profiles.series import Floats
from cestea_cli.plant.reading.tables.cells import Cell, some_of
from cestea_cli.plant.reading.tables.decimals import read_numbers, split_number
from cestea_cli.plant.reading.tables.grids import read_grid

_NO_VALUE = re.compile(r"[-–?]*|#?n/?[aev]\.?|nan|null|none|missing|-9999?(?:[.,]0*)?", re.IGNORECASE)


class Request(NamedTuple):
    """What a plant file says about its download."""

    path: Path
    is_price: bool
    column: str = ""
    sheet: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    year: int | None = None
    zone: Zone | None = None
    stamps: str = ""
    decimal_mark: str | None = None


@dataclass(frozen=True)
class Download:
    """`values` has one number for each of the `slots`, or NaN. `unit` and `rating` are what the file states."""

    heading: str
    cells: Sequence[Cell]
    slots: Slots
    values: Floats
    unit: str
    rating: str
    notes: tuple[str, ...]

    def rows_where(self, is_meant: "np.typing.NDArray[np.bool_]") -> list[Cell]:
        return [self.cells[row] for row in np.unique(self.slots.rows[is_meant]) if row >= 0]


def read_download(request: Request, named_at: Place) -> Download:
    """A study builds its plant many times, so a file is read again only if it has changed."""
    try:
        status = request.path.stat()
    except (OSError, ValueError):
        read_grid(request.path, named_at)
        raise
    return _read(request, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=16)
def _read(request: Request, _version: tuple[int, ...]) -> Download:
    table = find_table(read_grid(request.path, sheet=request.sheet), Place(str(request.path)))
    for heading, value in request.where:
        table = table.where(heading, value)
    column = table.column(request.column) if request.column else _only_column(table, request.is_price)
    if tells_time(column):
        raise BadValueError("profile-column", f"the column '{column.label}' tells the time", "choose one of numbers")
    numbers, own_unit = _numbers(column.cells, request.decimal_mark)
    notes: list[str] = []
    if (clock := read_clock(table)) is None:
        slots = unstamped_slots(column.cells, request.zone, notes)
    else:
        line = timeline_of(clock, np.isnan(numbers), request.zone, request.stamps)
        notes += line.notes
        slots = slots_of(_without_repeats(line, numbers, table, column, notes), request.year, notes)
    values = np.where(slots.rows < 0, np.nan, numbers[slots.rows])
    unit = stated_unit(column, table.remarks) if own_unit is None else own_unit
    return Download(column.label, column.cells, slots, values, unit, stated_rating(table.remarks), tuple(notes))


def _only_column(table: Table, is_price: bool) -> Column:
    """The one column of numbers, or the one whose unit is of the kind wanted."""
    found = [column for column in table.columns if column.holds(NUMBER) and not tells_time(column)]
    kind = re.compile(r"(?![kMG]?W|%|m/s|km/h|°C)." if is_price else r"[kMG]?Wh?$")
    if len(found) > 1 and len(fitting := [each for each in found if kind.match(stated_unit(each, table.remarks))]) == 1:
        others = [each for each in found if each not in fitting]
        if is_price or all(stated_unit(each, table.remarks) or stated_rating(table.remarks) for each in others):
            return fitting[0]
    if len(found) == 1:
        return found[0]
    names = some_of([column.name or column.label for column in found], 8)
    fix = f"add column: with one of {names}" if found else "check that it is the right file"
    raise BadValueError("profile-column", f"the file has {len(found) or 'no'} columns of numbers", fix)


def _numbers(cells: Sequence[Cell], mark: str | None) -> tuple[Floats, str | None]:
    """The cells' numbers with NaN for none, and the unit that the cells themselves carry, if they do."""
    distinct = {cell: cell for cell in reversed(cells) if not _NO_VALUE.fullmatch(cell)}
    filled = list(reversed(distinct.values()))
    unit = None
    if filled and filled[0].look.unit == "%" and filled[0].look.divisor != 1:
        unit = "1"  # A workbook holds 35 % as 0.35.
    elif filled and (first := split_number(filled[0])) and (first.before or first.after):
        symbols = first.before, first.after
        parts = ((cell, split_number(cell)) for cell in filled)
        filled = [cell.saying(own.number) if own and (own.before, own.after) == symbols else cell for cell, own in parts]
        unit = unit_in("".join(symbols))
        if not unit:
            raise refuse("number", f"'{first.after or first.before}' is no unit of a profile", "", filled[0].place)
    numbers = dict(zip(reversed(distinct), read_numbers(filled, mark), strict=True))
    return np.array([numbers.get(cell) for cell in cells], float), unit


def _without_repeats(line: Timeline, numbers: Floats, table: Table, column: Column, notes: list[str]) -> Timeline:
    """Downloads that were joined may overlap. Two values for one time are refused."""
    repeats = np.flatnonzero(np.diff(line.starts) == 0) + 1
    if not len(repeats):
        return line
    for at in repeats[numbers[line.rows[repeats]] != numbers[line.rows[repeats - 1]]][:1]:
        first, second = (column.cells[row] for row in sorted(line.rows[at - 1 : at + 1]))
        message = f"rows {first.row} and {second.row} are both for {shown(line.starts[at])}"
        more = f", and {len(repeats) - 1:,} more rows repeat a time" * (len(repeats) > 1)
        raise refuse("profile-time", message + more, _how_to_choose(table, column), second.place)
    notes.append(f"repeats are left out: {name_rows([column.cells[row] for row in line.rows[repeats]])}")
    return Timeline(np.delete(line.rows, repeats), np.delete(line.starts, repeats), line.offset)


def _how_to_choose(table: Table, values: Column) -> str:
    for column in table.columns:
        names = sorted(set(column.cells))
        is_category = 1 < len(names) <= len(table.rows) // 1000 and min(map(column.cells.count, names[:3])) > 100
        if is_category and column is not values and not tells_time(column):
            return f"keep one of {some_of(list(map(str, names)), 8)}, as in where: {{{column.name}: {names[0]}}}"
    return "delete one; if the clock changes there, give the time_zone, such as Europe/Berlin"
