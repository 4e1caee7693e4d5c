"""Finding the equipment list in a sheet: its header, and the column that holds the costs."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from cestea_cli.diagnostics import InputError
from cestea_cli.plant.drafting import vocabulary as words
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.reading.tables.cells import Cell, Grid, Row, cell_in
from cestea_cli.plant.reading.tables.decimals import split_number
from cestea_cli.plant.reading.tables.headings import is_unit, split_heading, unbracketed, unit_or_none
from cestea_cli.plant.reading.tables.keys import Keys, position_of
from cestea_cli.plant.reading.tables.layouts import (
    HEADER_SEARCH,
    LABEL_SEARCH,
    Table,
    blocks_of_rows,
    is_bare_number,
    transposed,
)
from cestea_cli.plant.reading.tables.options import Options
from cestea_cli.plant.reading.tables.statements import agreed, combine
from cestea_cli.plant.reading.tables.totals import Wording, wording_of

_SAMPLE = 200
_ROUTES = (("reference_cost", "reference_scale"), ("specific_cost", "scale"), ("correlation",), ("library",))
YEAR = re.compile(r"(?<![\d.,^-])(?:19[5-9]\d|20[0-4]\d)(?![\d]|[.,]\d)")


@dataclass(eq=False)
class Field:
    """A column of the list. `label` is its heading with the words above and below it, if the header has two rows."""

    heading: Cell
    index: int
    label: str
    unit: str
    cells: list[Cell]

    @cached_property
    def numbers(self) -> list[Cell]:
        return [cell for cell in self.cells if _is_amount(cell) and not is_unit(cell)]

    @property
    def is_numeric(self) -> bool:
        return 2 * len(self.numbers) >= sum(
            any(map(str.isalnum, cell)) for cell in self.cells[1:] or self.cells
        ) and bool(self.numbers)

    @cached_property
    def signs(self) -> list[str]:
        """The currency that each number shows, in its text or its format."""
        parts = ((cell.look.unit, split_number(cell)) for cell in self.numbers)
        shown = (combine("2000", part.before, part.after or sign).unit for sign, part in parts if part)
        return [unit.money.currency for text in shown if text and (unit := unit_or_none(text)) and unit.money]

    @cached_property
    def rank(self) -> tuple[float, ...]:
        """How well it serves as the purchased cost, from 0 up."""
        name, unit = self.label, unit_or_none(self.unit)
        is_money = bool(unit and unit.money and unit.factor >= 1) or bool(self.signs)
        is_other = (unit is not None and len(unit.dimensions) != bool(unit.money)) or "%" in self.unit
        bare = split_heading(self.heading)[0]
        if not self.is_numeric or is_other or (bare in words.NOT_A_COST and not (is_money and _is_plain_cost(bare))):
            return (0,)
        if not (is_money or name in words.COST):
            return (0.5 if name in words.AMOUNT else 0,)
        scope = 2 if self.is_installed else 1 if name in words.PART_OF_INSTALLING else 3
        scope = (
            4
            if name in words.PURCHASED and not self.is_installed and (scope == 3 or "ohne" in name or "excl" in name)
            else scope
        )
        year = max(map(int, YEAR.findall(f"{name} {self.unit}")), default=0)
        return scope - 1.5 * (name in words.SUPERSEDED and scope > 2), name in words.FOR_ALL, year, -self.index

    @property
    def is_installed(self) -> bool:
        return self.label in words.INSTALLED


def _is_plain_cost(name: str) -> bool:
    """Money is a cost whatever else its heading says, unless it is a running one."""
    return not re.search(
        r"(?i)utilit|operat|opex|annu|yearly|mainten|hour|per |betrieb|energie|strom|wartung|jähr|/", name
    )


def _is_amount(cell: Cell) -> bool:
    parts = split_number(cell)
    return (
        parts is not None and not cell.look.is_date and (not parts.after or is_unit(parts.after) or bool(parts.before))
    )


@dataclass
class Listing:
    """`remarks` are the texts around the list, such as its title. `last_row` is set if another table follows."""

    grid: Grid
    tables: list[Table]
    fields: list[Field]
    cost: Field
    remarks: list[Cell]
    last_row: int | None = None

    @property
    def sheet(self) -> str:
        return self.grid[0][0].sheet.name

    @property
    def in_columns(self) -> bool:
        return self.tables[0].in_columns

    @cached_property
    def item_rows(self) -> list[int]:
        """The rows that have a cost and are no total by name."""
        texts = [field.cells for field in self.fields if not field.is_numeric]
        costed = (at for at, cell in enumerate(self.cost.cells) if _is_amount(cell) or self.has_own_keys)
        return [at for at in costed if all(wording_of(cells[at]) < Wording.TOTAL for cells in texts if cells[at])]

    @cached_property
    def has_own_keys(self) -> bool:
        return _route(self.fields) is not None

    @property
    def rank(self) -> tuple[float, bool, int]:
        is_summary = bool(re.search("(?i)summary|übersicht|zusammenfassung|utilit|stream|betrieb", self.sheet))
        return min(self.cost.rank[0], 1) + self.has_own_keys, not is_summary, len(self.cost.numbers)

    def name_of(self, field: Field) -> str:
        """Its heading, or its position if that is blank, or not its own in every block."""
        key = canonical(split_heading(field.heading)[0] if len(self.tables) > 1 else field.heading)
        found = [
            [key in (canonical(cell), canonical(split_heading(cell)[0])) for cell in table.header]
            for table in self.tables
        ]
        if not field.heading or any(sum(matches) != 1 for matches in found[: 1 if field is self.cost else None]):
            return position_of(field.heading, self.in_columns)
        is_alike = all(field.heading in table.header for table in self.tables)
        return str(field.heading) if is_alike else split_heading(field.heading)[0]


def key_of(field: Field) -> str:
    return canonical(split_heading(field.heading)[0])


def _route(fields: list[Field]) -> Field | None:
    """The column that leads to a cost, in a list that is headed with the plant file's own keys."""
    by_key = {key_of(field): field for field in fields}
    return next((by_key[route[0]] for route in _ROUTES if by_key.keys() >= set(route)), None)


def find_listing(grid: Grid) -> Listing | None:
    headers = [at for at, row in enumerate(grid[:HEADER_SEARCH]) if _may_be_header(row)]
    sample = grid[: HEADER_SEARCH + _SAMPLE]
    trials = [(listing, at) for at in headers if (listing := _in_rows(sample, at))]
    if trials:
        trial, start = max(trials, key=lambda trial: _header_rank(trial[0]))
        if trial.cost.rank[0] >= 1 or trial.has_own_keys:
            return _in_rows(grid, start)
    return _in_columns(grid) or (_in_rows(grid, start) if trials else None)


def _may_be_header(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    numbers = [cell for cell in filled if is_bare_number(cell) and not is_unit(cell) and not YEAR.fullmatch(cell)]
    is_units = all(is_unit(cell) or cell in ("-", "[-]") for cell in filled)
    return (len(filled) > 1 or filled[0].column > 0) and not numbers and not is_units


def _header_rank(listing: Listing) -> tuple[float, ...]:
    """The header names the most, and stands right above the first number."""
    headings = [field.heading for field in listing.fields if field.heading]
    kinds = (words.COST, words.TAG, words.NAME, words.COUNT)
    named = sum(any(heading in kind for kind in kinds) for heading in headings if len(heading) < 60)
    is_over_numbers = any(map(_is_amount, [cell for cell in listing.cost.cells if cell and not is_unit(cell)][:1]))
    return listing.rank[0], is_over_numbers, len(listing.cost.numbers), named, len(headings)


def _in_rows(grid: Grid, start: int) -> Listing | None:
    table = blocks_of_rows(grid[: start + _SAMPLE], start, ())[0]
    at = next(at for at, row in enumerate(grid) if row[0].row == table.header[0].row)
    above = grid[at - 1] if at and grid[at - 1][0].row == table.header[0].row - 1 else []
    above = above if sum(map(bool, above)) > 1 and _may_be_header(above) else []
    first_rows = Table(table.header, _until_other_header(table.rows))
    if (cost := _cost_among(_fields([first_rows], above))) is None:
        return None
    tables, last_row = blocks_of_rows(grid, start, [cost.heading]), None
    if len(own := _until_other_header(tables[-1].rows)) < len(tables[-1].rows):
        tables[-1].rows, last_row = own, own[-1][0].row
    fields = _fields(tables, above)
    lone = [row for table in tables for row in table.rows[-20:] if sum(map(bool, row)) == 1]
    remarks = [
        cell.saying(" ".join(filter(None, row))) for row in grid[:at] + lone for cell in [next(filter(None, row))]
    ]
    return Listing(grid, tables, fields, fields[cost.index], remarks, last_row)


def _until_other_header(rows: list[Row]) -> list[Row]:
    """Another table starts after an empty row, with words over what were columns of numbers."""
    numeric: set[int] = set()
    for at, row in enumerate(rows):
        numbers = {cell.column for cell in row if _is_amount(cell)}
        is_apart = at > 0 and any(rows[back][0].row > rows[back - 1][0].row + 1 for back in (at, max(at - 1, 1)))
        worded = [cell for cell in row if cell.column in numeric and re.search(r"[^\W\d]{3}", cell)]
        if (
            is_apart
            and not numbers
            and sum(map(bool, row)) > 1
            and any(cell.casefold() not in ("tbd",) for cell in worded)
        ):
            return rows[: at - (sum(map(bool, rows[at - 1])) == 1 and at > 1)]
        numeric |= numbers
    return rows


def _in_columns(grid: Grid) -> Listing | None:
    for row in grid[: 20 * HEADER_SEARCH]:
        labels, label = next((at, cell) for at, cell in enumerate(row) if cell)
        if labels < LABEL_SEARCH and label in words.COST and sum(map(_is_amount, row[labels + 1 :])) > 1:
            link = from_plain({"file": label.sheet.file, "columns": {str(label): "cost"}}, label.place)
            tables = transposed(grid, labels, None, Keys(Options.read("equipment", link)))
            fields = _fields(tables, [])
            remarks = [cell for above in grid if above[0].row < tables[0].header[0].row for cell in above if cell]
            return (cost := _cost_among(fields[1:])) and Listing(grid, tables, fields, cost, remarks)
    return None


def _fields(tables: list[Table], above: Row) -> list[Field]:
    """The first block's columns, with the cells that stand under the same heading, or else in the same place, later."""
    header, fields = tables[0].header, []
    first = tables[0].rows[0] if tables[0].rows else header[:1]
    has_units = not any(_is_amount(cell) and not is_unit(cell) for cell in first) and sum(map(bool, first)) > 0
    for index in range(max(len(header), len(first))):
        heading, below = cell_in(header, index), cell_in(first, index)
        below = below.saying(unbracketed(below) if has_units and tables[0].rows else "")
        upper = cell_in(above, index) if above else heading.saying("")
        upper = upper.merge.first if upper.merge else upper
        name, unit = split_heading(heading)
        unit = unit or (
            unbracketed(heading) if is_unit(heading) and len(heading) > 0 and name not in words.COUNT else ""
        )
        with suppress(InputError):
            unit = agreed(heading.saying(unit), below) if is_unit(below) or not unit else unit
        cells: list[Cell] = []
        for table in tables:
            names = [split_heading(cell)[0] for cell in table.header]
            own = names.index(name) if name and names.count(name) == 1 else index
            cells += [cell_in(row, own) for row in table.rows]
        fields.append(Field(heading, index, " ".join(filter(None, (upper, heading, below))), str(unit), cells))
    return fields


def _cost_among(fields: list[Field]) -> Field | None:
    best = max(fields, key=lambda field: field.rank, default=None)
    return _route(fields) or (best if best is not None and best.rank[0] else None)
