"""Finding the equipment list in a sheet: its header, its end, and the column that holds the costs."""

import re
from dataclasses import dataclass
from functools import cached_property

from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.fields import DraftField, fields_of, is_amount
from cestea_cli.plant.reading.entry_tables.cells import Cell, Grid, Row, Table
from cestea_cli.plant.reading.entry_tables.headings import is_unit, split_heading
from cestea_cli.plant.reading.entry_tables.keys import Keys, position_of
from cestea_cli.plant.reading.entry_tables.layouts import blocks_of_rows
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.titles import YEAR, remarks_around
from cestea_cli.plant.reading.entry_tables.transposed import LABEL_SEARCH, blocks_of_columns
from cestea_cli.plant.reading.entry_tables.wording import Wording, wording_of
from cestea_cli.plant.reading.nodes import from_plain

_ROWS_SEARCHED = 500
_HEADERS_TRIED = 40
_ROWS_TRIED = 100
_ROUTES = (("reference_cost", "reference_scale"), ("specific_cost", "scale"), ("correlation",), ("library",))


@dataclass
class Listing:
    """`remarks` are the texts around the list, such as its title. `last_row` is set if another table follows."""

    grid: Grid
    tables: list[Table]
    fields: list[DraftField]
    cost: DraftField
    remarks: list[Cell]
    last_row: int | None = None

    @property
    def sheet(self) -> str:
        return self.grid[0][0].sheet.name

    @property
    def in_columns(self) -> bool:
        return self.tables[0].in_columns

    @cached_property
    def has_own_keys(self) -> bool:
        return _route(self.fields) is not None

    @property
    def is_certain(self) -> bool:
        """Whether its headings speak of costs."""
        return self.has_own_keys or self.cost.rank.kind == 2

    @cached_property
    def item_rows(self) -> list[int]:
        """The rows that have a cost and are no total by name."""
        texts = [field.cells for field in self.fields if not field.is_numeric][:3]
        costed = (at for at, cell in enumerate(self.cost.cells) if is_amount(cell) or self.has_own_keys)
        return [at for at in costed if all(wording_of(cells[at]) < Wording.TOTAL for cells in texts if cells[at])]

    @property
    def rank(self) -> tuple[int, ...]:
        """Among the lists of a workbook. A sheet that is called Equipment may be a little shorter than another."""
        length = len(self.cost.numbers) * (2 if self.sheet in words.EQUIPMENT_SHEET else 1)
        return self.is_certain, any(self.cost.values) or self.has_own_keys, self.sheet not in words.OTHER_SHEET, length

    def name_of(self, field: DraftField) -> str:
        """Its heading; or its position, if that is blank, there twice, or not there in every block."""
        if len(self.tables) == 1 or all(field.heading in table.header for table in self.tables):
            name, counts = str(field.heading), [self.tables[0].header.count(field.heading)]
        else:
            name = field.name
            counts = [[split_heading(cell)[0] for cell in table.header].count(name) for table in self.tables]
        is_shared = any(other.name == name for other in self.fields if other is not field)
        return name if name and set(counts) == {1} and not is_shared else position_of(field.heading, self.in_columns)


def _route(fields: list[DraftField]) -> DraftField | None:
    """The column that leads to a cost, in a list that is headed with the plant file's own keys."""
    by_key = {field.key: field for field in fields}
    return next((by_key[route[0]] for route in _ROUTES if by_key.keys() >= set(route)), None)


def _cost_among(fields: list[DraftField]) -> DraftField | None:
    best = max(fields, key=lambda field: field.rank, default=None)
    return _route(fields) or (best if best is not None and best.rank.kind else None)


def find_listing(grid: Grid) -> Listing | None:
    headers = [at for at, row in enumerate(grid[:_ROWS_SEARCHED]) if _may_be_header(row)]
    headers.sort(key=lambda at: not any(cell in words.COST for cell in grid[at]))
    trials = {at: trial for at in sorted(headers[:_HEADERS_TRIED]) if (trial := _in_rows(grid[: at + _ROWS_TRIED], at))}
    if not trials:
        return _in_columns(grid)
    start = max(trials, key=lambda at: _header_rank(trials[at]))
    return (None if trials[start].is_certain else _in_columns(grid)) or _in_rows(grid, start)


def _may_be_header(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    has_numbers = any(is_amount(cell) and not YEAR.fullmatch(cell) for cell in filled)
    is_units = all(is_unit(cell) or cell in ("-", "[-]") for cell in filled)
    return (len(filled) > 1 or filled[0].column > 0) and not has_numbers and not is_units


def _header_rank(listing: Listing) -> tuple[int, ...]:
    """The header stands right above the first cost, has the most costs beneath it, and names the most."""
    headings = [field.heading for field in listing.fields if field.heading]
    kinds = (words.COST, words.TAG, words.NAME, words.COUNT)
    named = sum(any(heading in kind for kind in kinds) for heading in headings if len(heading) < 60)
    first = next(filter(None, listing.cost.cells), None)
    is_over_costs = first is not None and (is_amount(first) or first not in words.COST)
    length = min(len(listing.cost.numbers), _ROWS_TRIED // 2)
    return listing.is_certain, is_over_costs, length, named, len(headings)


def _in_rows(grid: Grid, start: int) -> Listing | None:
    trial = blocks_of_rows(grid[: start + _ROWS_TRIED], start, ())[0]
    top = next(at for at, row in enumerate(grid) if row[0].row == trial.header[0].row)
    above = grid[top - 1] if top and _is_upper_half(grid[top - 1], trial.header) else []
    if (cost := _cost_among(fields_of([Table(trial.header, _until_other_header(trial.rows))], above))) is None:
        return None
    tables, last_row = blocks_of_rows(grid, start, [cost.heading]), None
    if len(own := _until_other_header(tables[-1].rows)) < len(tables[-1].rows):
        tables[-1].rows, last_row = own, own[-1][0].row
    fields = fields_of(tables, above)
    remarks = remarks_around(grid, tables)
    return Listing(grid, tables, fields, fields[cost.index], remarks, last_row) if cost.index < len(fields) else None


def _is_upper_half(row: Row, header: Row) -> bool:
    is_setting = any(cell.endswith(":") for cell in row)
    is_title = not any(row[next(filter(None, header)).column + 1 :])
    return row[0].row == header[0].row - 1 and _may_be_header(row) and not (is_setting or is_title)


def _until_other_header(rows: list[Row]) -> list[Row]:
    """Another table starts after an empty row, and perhaps a title, with words over what were columns of numbers."""
    numeric: set[int] = set()
    for at, row in enumerate(rows):
        numbers = {cell.column for cell in row if is_amount(cell)}
        start = at - 1 if at > 1 and sum(map(bool, rows[at - 1])) == 1 else at
        is_apart = start > 0 and row[0].row - rows[start - 1][0].row > at - start + 1
        has_words = any(cell.column in numeric and re.search(r"[^\W\d]{4}", cell) for cell in row)
        if is_apart and has_words and not numbers and sum(map(bool, row)) > 1 and wording_of(row[0]) != Wording.ITEM:
            return rows[:start]
        numeric |= numbers
    return rows


def _in_columns(grid: Grid) -> Listing | None:
    for row in grid[:_ROWS_SEARCHED]:
        label = next(filter(None, row))
        if label.column < LABEL_SEARCH and label in words.COST and sum(map(is_amount, row[label.column + 1 :])) > 1:
            link = from_plain({"file": label.sheet.file, "columns": {str(label): "cost"}}, label.place)
            tables = blocks_of_columns(grid, label.column, None, Keys(Options.read("equipment", link)))
            fields = fields_of(tables, [])
            cost = _cost_among(fields[1:])
            return Listing(grid, tables, fields, cost, remarks_around(grid, tables)) if cost else None
    return None
