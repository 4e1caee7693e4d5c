"""Finding a grid's header, and cutting it into blocks with one entry in each row, however the file lays them out."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from cestea_cli.diagnostics import refuse
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.reading.tables.cells import Cell, Grid, Row, cell_in
from cestea_cli.plant.reading.tables.decimals import split_number
from cestea_cli.plant.reading.tables.headings import is_unit, split_heading, unbracketed
from cestea_cli.plant.reading.tables.keys import Keys

HEADER_SEARCH = 50
UNIT_WORDS = ("unit", "units", "uom", "unit_of_measure", "einheit", "einheiten")
LABEL_SEARCH = 6


@dataclass
class Table:
    """Entries under one header. With `in_columns` the file is transposed, and the first cell of a row is its id."""

    header: Row
    rows: list[Row]
    in_columns: bool = False


def find_tables(grid: Grid, keys: Keys) -> list[Table]:
    options = keys.options
    layout, start = options.text("layout"), None
    if (stated := options.text("header_row")) is not None:
        start = next((at for at, row in enumerate(grid) if row[0].row == int(stated)), None)
        if start is None:
            raise refuse("table", f"row {stated} of '{options.file}' is empty", "count rows from 1", stated.place)
    top = grid[:HEADER_SEARCH]
    best = max(range(len(top)), key=lambda at: _header_score(top[at], keys)) if start is None else start
    labels = max(range(LABEL_SEARCH), key=lambda at: _label_score(grid, at, keys))
    if layout == "columns" or (layout is None and _has_keys_down(grid, labels, grid[best], keys)):
        return transposed(grid, labels, start, keys)
    values = [cell for cell in grid[best] if "x-unit" in (options.field(keys.of(cell).key) or {})]
    return blocks_of_rows(grid, best, values)


def _has_keys_down(grid: Grid, labels: int, header: Row, keys: Keys) -> bool:
    """Whether the keys stand down the column `labels`, and not across the likeliest header."""
    if any(keys.weight(cell) for cell in header if cell.column != labels) or _label_score(grid, labels, keys)[0] < 2:
        return False
    others = _label_score([row for row in grid if row is not header], labels, keys)[0]
    return others > 0 or any(map(split_number, header[labels + 1 :]))


def _header_score(row: Row, keys: Keys) -> tuple[int, bool, int]:
    """A title stands alone in its row. Of rows that name as many keys, the widest one without numbers is the header."""
    filled = [cell for cell in row if cell]
    known = sum(map(keys.weight, filled)) if len(filled) > 1 or keys.of(filled[0]).key not in ("id", "name") else 0
    return known, len(filled) > 1 and not any(map(is_bare_number, filled)), len(filled)


def _label_score(grid: Grid, index: int, keys: Keys) -> tuple[int, bool]:
    labels = {cell: keys.weight(cell, True) for row in grid[: 20 * HEADER_SEARCH] if (cell := cell_in(row, index))}
    return sum(weight for cell, weight in labels.items() if keys.of(cell, True).key != "id"), bool(labels)


def is_bare_number(cell: str) -> bool:
    parts = split_number(cell)
    return parts is not None and not parts.after


def blocks_of_rows(grid: Grid, start: int, values: Collection[str]) -> list[Table]:
    """A heading of `values` that comes again starts a new block, which may have other columns and units."""
    start -= start > 0 and _spans_two_rows(grid[start - 1], grid[start])
    words = {cell for cell in grid[start] if cell}
    names = {canonical(split_heading(heading)[0]) for heading in values}
    openings = tuple(name[:2] for name in names)

    def is_header(row: Row) -> bool:
        if words.issuperset(filter(None, row)) and words.issubset(row):
            return True
        named = (cell for cell in row if cell.casefold().startswith(openings))
        is_named = any(canonical(split_heading(cell)[0]) in names for cell in named)
        return is_named and sum(map(bool, row)) > 1 and not any(map(split_number, row))

    starts = [start]
    for at in range(start + 1, len(grid)):
        if is_header(grid[at]) and not (at == starts[-1] + 1 and _spans_two_rows(grid[at - 1], grid[at])):
            starts.append(at)
    return [_under_header(grid[at:end]) for at, end in pairwise([*starts, len(grid)])]


def _spans_two_rows(upper: Row, lower: Row) -> bool:
    continues = any(cell.merge and cell.merge.first and cell.merge.first.row == upper[0].row for cell in lower)
    return continues and not any(map(is_bare_number, upper + lower))


def _under_header(grid: Grid) -> Table:
    if len(grid) > 1 and _spans_two_rows(grid[0], grid[1]):
        return Table([_joined(*pair) for pair in zip(grid[0], grid[1], strict=True)], grid[2:])
    return Table(grid[0], grid[1:])


def _joined(upper: Cell, lower: Cell) -> Cell:
    """A heading of two rows, of which the upper may span several columns: Cost [kEUR] over Purchased and Installed."""
    group = upper.merge.first if upper.merge else upper
    (name, unit), (detail, own_unit) = split_heading(group), split_heading(lower)
    if is_unit(lower):
        detail, own_unit = "", unbracketed(lower)
    if unit and own_unit and unit != own_unit:
        return upper.saying(f"{name} {detail} [{unit} or {own_unit}]")
    return upper.saying(f"{name} {detail}" + (f" [{unit or own_unit}]" if unit or own_unit else ""))


def transposed(grid: Grid, labels: int, start: int | None, keys: Keys) -> list[Table]:
    """The blocks of a file with an entry in each column, and the keys down the column `labels`."""
    grid = [row for row in grid if any(row[labels + 1 :]) or (start is not None and row is grid[start])]
    if start is not None:
        start = next(at for at, row in enumerate(grid) if row[0].row == int(keys.options.text("header_row") or 0))
    elif grid:
        start = _first_row_of_ids(grid, labels, keys)
    else:
        return []
    label = canonical(cell_in(grid[start], labels))

    def names_entries(at: int) -> bool:
        own, cells = canonical(cell_in(grid[at], labels)), grid[at][labels + 1 :]
        is_above_keys = at + 1 < len(grid) and bool(cell_in(grid[at + 1], labels))
        has_unit = len(cells) > 1 and is_unit(cells[0]) and all(is_bare_number(cell) for cell in cells[1:] if cell)
        return own == label and (bool(own) or (is_above_keys and not has_unit))

    starts = [start, *filter(names_entries, range(start + 1, len(grid))), len(grid)]
    return [_turned(grid[at:end], labels) for at, end in pairwise(starts)]


def _first_row_of_ids(grid: Grid, labels: int, keys: Keys) -> int:
    meanings = [keys.of(cell_in(row, labels), True) for row in grid[: 20 * HEADER_SEARCH]]
    values = (at for at, meaning in enumerate(meanings) if meaning.key not in ("id", "name") and meaning.key)
    first_value = next((at for at in values if keys.weight(cell_in(grid[at], labels), True)), len(meanings))

    def rank(at: int) -> tuple[bool, int, int]:
        key, width = meanings[at].key, sum(map(bool, grid[at][labels + 1 :]))
        is_named = (key == "id", not key, key == "name" or key.endswith("_name"), True).index(True)
        return key == "id" and meanings[at].mapping is not None, -is_named if width > 1 else -4, -at

    mapped = [at for at, meaning in enumerate(meanings) if meaning.key == "id" and meaning.mapping]
    return mapped[0] if mapped else max(range(max(first_value, 1)), key=rank)


def _turned(block: Grid, labels: int) -> Table:
    block = [block[0], *(row for row in block[1:] if cell_in(row, labels))]
    columns = [[cell_in(row, index) for row in block] for index in range(labels, max(map(len, block)))]
    header, rows = columns[0], [column for column in columns[1:] if any(column)]
    units = [row for row in rows if canonical(unbracketed(row[0])) in UNIT_WORDS][:1]
    return Table(header, units + [row for row in rows if not units or row is not units[0]], in_columns=True)
