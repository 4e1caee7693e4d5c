"""Cutting a sheet into blocks with one entry in each row, whether the file has them in rows or in columns."""

from collections.abc import Collection
from itertools import pairwise

from cestea_cli.diagnostics import input_error
from cestea_cli.plant.reading.entry_tables.columns import Keys
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.tables.cells import Cell, Grid, Row, Table
from cestea_cli.tables.headers import (
    find_header,
    is_unit,
    says_units,
    spans_two_rows,
    split_heading,
    table_under_header,
)
from cestea_cli.tables.numbers import is_bare_number, split_number

LABEL_SEARCH = 6
_ROWS_SEARCHED = 1000


def find_tables(grid: Grid, keys: Keys) -> list[Table]:
    options, stated = keys.options, keys.options.text("header_row")

    def score(row: Row) -> int:
        is_title = len(row.filled) == 1 and keys.of(row.filled[0]).key in ("id", "name")
        return 0 if is_title else sum(map(keys.weight, row))

    if stated is None:
        start = find_header(grid, score)
    elif (start := next((at for at, row in enumerate(grid) if row.line == int(stated)), -1)) < 0:
        raise input_error("table", f"row {stated} of '{options.file}' is empty", "count rows from 1", stated.place)
    layout = options.text("layout")
    if layout == "columns" or (layout is None and sum(bool(keys.weight(cell)) for cell in grid[start]) < 2):
        labels = _column_of_labels(grid, keys)
        if layout or _has_keys_down(grid, labels, grid[start], keys):
            return blocks_of_columns(grid, labels, grid[start] if stated else None, keys)
    values = [cell for cell in grid[start] if options.is_number(keys.of(cell).key)]
    return blocks_of_rows(grid, start, values, with_earlier=stated is None)


def blocks_of_rows(grid: Grid, start: int, values: Collection[Cell], with_earlier: bool = False) -> list[Table]:
    """Split the rows into blocks. Each row that repeats a heading of `values` starts one, with its own columns.

    With `with_earlier`, such blocks above `start` are included too, from the first one that holds a number.
    """
    start -= start > 0 and spans_two_rows(grid[start - 1], grid[start])
    headings = set(grid[start].filled)
    names = {canonical(split_heading(heading)[0]) for heading in values}
    initials, places = tuple(name[:2] for name in names), {(cell.column, str(cell)) for cell in values}

    def value_headings(row: Row) -> list[Cell]:
        similar = (cell for cell in row if cell.casefold().startswith(initials))
        return [cell for cell in similar if canonical(split_heading(cell)[0]) in names]

    def is_header(row: Row) -> bool:
        if not (named := value_headings(row)):
            return headings == set(row.filled)
        is_repeated = headings == set(row.filled) or any((cell.column, cell) in places for cell in named)
        return is_repeated or (len(row.filled) > 1 and not any(map(split_number, row)))

    starts: list[int] = []
    for at in range(0 if with_earlier else start, len(grid)):
        is_lower_half = at - 1 in starts[-1:] and spans_two_rows(grid[at - 1], grid[at])
        if at == start or (is_header(grid[at]) and not is_lower_half):
            starts.append(at)
    tables = [table_under_header(grid[at:end]) for at, end in pairwise([*starts, len(grid)])]
    for index, table in enumerate(tables[: starts.index(start)]):
        cells = (row[heading.column] for heading in value_headings(table.header) for row in table.rows)
        if len(table.header.filled) > 1 and any(map(split_number, cells)):
            return tables[index:]
    return tables[starts.index(start) :]


def _column_of_labels(grid: Grid, keys: Keys) -> int:
    """Return which of the first columns names the most keys."""
    filled = [at for at in range(LABEL_SEARCH) if any(row[at] for row in grid[:_ROWS_SEARCHED])]
    return max(filled, key=lambda at: _keys_down(grid, at, keys), default=0)


def _keys_down(grid: Grid, index: int, keys: Keys) -> int:
    labels = [label for row in grid[:_ROWS_SEARCHED] if keys.weight(label := row[index], True)]
    weights = {keys.of(label, True).key: keys.weight(label, True) for label in labels}
    return sum(weights.values()) - weights.get("id", 0)


def _has_keys_down(grid: Grid, labels: int, header: Row, keys: Keys) -> bool:
    """Return whether the keys are in the column `labels`, and not in the most likely header."""
    if any(keys.weight(cell) for cell in header if cell.column != labels) or _keys_down(grid, labels, keys) < 2:
        return False
    others = [row for row in grid[:_ROWS_SEARCHED] if row[labels] != header[labels]]
    return _keys_down(others, labels, keys) > 0 or any(map(split_number, header.cells[labels + 1 :]))


def blocks_of_columns(grid: Grid, labels: int, ids: Row | None, keys: Keys) -> list[Table]:
    """Return each block transposed, so that its entries are rows. A row labelled like `ids` starts a block."""
    grid = [row for row in grid if any(row.cells[labels + 1 :]) or row is ids]
    if not grid:
        return []
    start = _first_row_of_ids(grid, labels, keys) if ids is None else [row is ids for row in grid].index(True)
    label = canonical(str(grid[start][labels]))

    def holds_ids(at: int) -> bool:
        own, cells = canonical(str(grid[at][labels])), grid[at].cells[labels + 1 :]
        is_above_keys = at + 1 < len(grid) and bool(grid[at + 1][labels])
        is_other_unit = is_unit(cells[0]) and all(is_bare_number(cell) for cell in cells[1:] if cell)
        return (own == label and (bool(own) or (is_above_keys and not is_other_unit))) or starts_block(at)

    def starts_block(at: int) -> bool:
        """Return whether a row holds names after an empty row, above the first key of the first block."""
        names = [cell for cell in grid[at].cells[labels + 1 :] if cell]
        if at + 1 == len(grid) or grid[at].line == grid[at - 1].line + 1 or len(set(names)) < len(names):
            return False
        first, following = (split_heading(grid[row + 1][labels])[0] for row in (start, at))
        return bool(first) and first == following and not any(map(split_number, names))

    starts = [start, *filter(holds_ids, range(start + 1, len(grid))), len(grid)]
    return [table for at, end in pairwise(starts) for table in _transposed(grid[at:end], labels)]


def _first_row_of_ids(grid: Grid, labels: int, keys: Keys) -> int:
    """Return the row that is mapped to `id`, or else the best row above the first values."""
    cells = [row[labels] for row in grid[:_ROWS_SEARCHED]]
    meanings = [keys.of(cell, True) for cell in cells]
    for at, meaning in enumerate(meanings):
        if meaning.key == "id" and meaning.mapping is not None:
            return at
    values = (at for at, cell in enumerate(cells) if keys.weight(cell, True) and meanings[at].key not in ("id", "name"))
    widths = [sum(map(bool, row.cells[labels + 1 :])) for row in grid[: max(next(values, len(cells)), 1)]]

    def rank(at: int) -> tuple[bool, ...]:
        key = meanings[at].key
        return 2 * widths[at] > max(widths), key == "id", not key, key.endswith("name")

    return max(range(len(widths)), key=rank)


def _transposed(block: Grid, labels: int) -> list[Table]:
    """Transpose a block. Labels that are repeated further right start another table."""
    block = [block[0], *(row for row in block[1:] if row[labels])]
    columns = [[row[index] for row in block] for index in range(labels, max(map(len, block)))]
    names = {split_heading(label)[0] for label in columns[0][1:]}
    starts = [0, *(at for at, column in enumerate(columns) if at and names and split_heading(column[1])[0] in names)]
    return [
        Table(Row.of(columns[at]), list(map(Row.of, rows)), in_columns=True)
        for at, end in pairwise([*starts, len(columns)])
        for rows in _by_units(list(filter(any, columns[at + 1 : end])))
    ]


def _by_units(columns: list[list[Cell]]) -> list[list[list[Cell]]]:
    """Group the entries so that each group starts with its column of units, wherever the file has that."""
    if columns and _holds_units(columns[-1]) and not _holds_units(columns[0]):
        return [[group[0], *group[:0:-1]] for group in _by_units(columns[::-1])[::-1]]
    starts = [at for at, column in enumerate(columns) if _holds_units(column)]
    if len(starts) < 2:
        return [sorted(columns, key=lambda column: not _holds_units(column))]
    return [columns[at:end] for at, end in pairwise([0, *filter(None, starts), len(columns)])]


def _holds_units(column: list[Cell]) -> bool:
    name, *cells = column
    return says_units(name) or (not name and any(map(is_unit, cells)) and not any(map(is_bare_number, cells)))
