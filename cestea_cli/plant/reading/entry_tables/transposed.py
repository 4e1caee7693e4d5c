"""Tables with an entry in each column and a key in each row, as simulators write their streams."""

from itertools import pairwise

from cestea_cli.plant.reading.entry_tables.cells import Grid, Row, Table, cell_in
from cestea_cli.plant.reading.entry_tables.decimals import is_bare_number, split_number
from cestea_cli.plant.reading.entry_tables.headings import is_unit, says_units, split_heading
from cestea_cli.plant.reading.entry_tables.keys import Keys
from cestea_cli.plant.reading.schema import canonical

LABEL_SEARCH = 6
_ROWS_SEARCHED = 1000


def column_of_labels(grid: Grid, keys: Keys) -> int:
    """Of the first columns, the one that names the most keys."""
    filled = [at for at in range(LABEL_SEARCH) if any(cell_in(row, at) for row in grid[:_ROWS_SEARCHED])]
    return max(filled, key=lambda at: _keys_down(grid, at, keys), default=0)


def _keys_down(grid: Grid, index: int, keys: Keys) -> int:
    labels = [label for row in grid[:_ROWS_SEARCHED] if keys.weight(label := cell_in(row, index), True)]
    weights = {keys.of(label, True).key: keys.weight(label, True) for label in labels}
    return sum(weights.values()) - weights.get("id", 0)


def has_keys_down(grid: Grid, labels: int, header: Row, keys: Keys) -> bool:
    """Whether the keys stand down the column `labels`, and not across the likeliest header."""
    if any(keys.weight(cell) for cell in header if cell.column != labels) or _keys_down(grid, labels, keys) < 2:
        return False
    others = [row for row in grid[:_ROWS_SEARCHED] if row is not header]
    return _keys_down(others, labels, keys) > 0 or any(map(split_number, header[labels + 1 :]))


def blocks_of_columns(grid: Grid, labels: int, ids: Row | None, keys: Keys) -> list[Table]:
    """Each block, turned so that its entries are rows. A row that is labelled like `ids` starts the next."""
    grid = [row for row in grid if any(row[labels + 1 :]) or row is ids]
    if not grid:
        return []
    start = _first_row_of_ids(grid, labels, keys) if ids is None else [row is ids for row in grid].index(True)
    label = canonical(str(cell_in(grid[start], labels)))

    def holds_ids(at: int) -> bool:
        own, cells = canonical(str(cell_in(grid[at], labels))), grid[at][labels + 1 :]
        is_above_keys = at + 1 < len(grid) and bool(cell_in(grid[at + 1], labels))
        is_other_unit = is_unit(cells[0]) and all(is_bare_number(cell) for cell in cells[1:] if cell)
        return (own == label and (bool(own) or (is_above_keys and not is_other_unit))) or starts_anew(at)

    def starts_anew(at: int) -> bool:
        """Under another label, names stand after a gap and over the first block's first key."""
        names = [cell for cell in grid[at][labels + 1 :] if cell]
        if at + 1 == len(grid) or grid[at][0].row == grid[at - 1][0].row + 1 or len(set(names)) < len(names):
            return False
        first, following = (split_heading(cell_in(grid[row + 1], labels))[0] for row in (start, at))
        return bool(first) and first == following and not any(map(split_number, names))

    starts = [start, *filter(holds_ids, range(start + 1, len(grid))), len(grid)]
    return [table for at, end in pairwise(starts) for table in _turned(grid[at:end], labels)]


def _first_row_of_ids(grid: Grid, labels: int, keys: Keys) -> int:
    """The row that is mapped to `id`, or else one above the first value whose label is an id, blank or a name."""
    cells = [cell_in(row, labels) for row in grid[:_ROWS_SEARCHED]]
    meanings = [keys.of(cell, True) for cell in cells]
    for at, meaning in enumerate(meanings):
        if meaning.key == "id" and meaning.mapping is not None:
            return at
    values = (at for at, cell in enumerate(cells) if keys.weight(cell, True) and meanings[at].key not in ("id", "name"))
    widths = [sum(map(bool, row[labels + 1 :])) for row in grid[: max(next(values, len(cells)), 1)]]

    def rank(at: int) -> tuple[bool, ...]:
        key = meanings[at].key
        return 2 * widths[at] > max(widths), key == "id", not key, key.endswith("name")

    return max(range(len(widths)), key=rank)


def _turned(block: Grid, labels: int) -> list[Table]:
    """Labels that come again further right start another table."""
    block = [block[0], *(row for row in block[1:] if cell_in(row, labels))]
    columns = [[cell_in(row, index) for row in block] for index in range(labels, max(map(len, block)))]
    names = {split_heading(label)[0] for label in columns[0][1:]}
    starts = [0, *(at for at, column in enumerate(columns) if at and names and split_heading(column[1])[0] in names)]
    return [
        Table(columns[at], rows, in_columns=True)
        for at, end in pairwise([*starts, len(columns)])
        for rows in _by_units(list(filter(any, columns[at + 1 : end])))
    ]


def _by_units(columns: Grid) -> list[Grid]:
    """The entries, in groups that start with their column of units. Units that close the block follow their entries."""
    if columns and _holds_units(columns[-1]) and not _holds_units(columns[0]):
        return [[group[0], *group[:0:-1]] for group in _by_units(columns[::-1])[::-1]]
    starts = [at for at, column in enumerate(columns) if _holds_units(column)]
    if len(starts) < 2:
        return [sorted(columns, key=lambda column: not _holds_units(column))]
    return [columns[at:end] for at, end in pairwise([0, *filter(None, starts), len(columns)])]


def _holds_units(column: Row) -> bool:
    name, *cells = column
    return says_units(name) or (not name and any(map(is_unit, cells)) and not any(map(is_bare_number, cells)))
