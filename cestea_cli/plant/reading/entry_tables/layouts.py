"""Finding a grid's header, and cutting it into blocks with one entry in each row, however the file lays them out."""

from collections.abc import Collection
from itertools import pairwise

from cestea_cli.diagnostics import input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell, Grid, Row, Table
from cestea_cli.plant.reading.entry_tables.decimals import is_bare_number, split_number
from cestea_cli.plant.reading.entry_tables.headings import is_unit, split_heading, unbracketed
from cestea_cli.plant.reading.entry_tables.keys import Keys
from cestea_cli.plant.reading.entry_tables.transposed import blocks_of_columns, column_of_labels, has_keys_down
from cestea_cli.plant.reading.schema import canonical

_HEADER_SEARCH = 50


def find_tables(grid: Grid, keys: Keys) -> list[Table]:
    options, stated = keys.options, keys.options.text("header_row")
    if stated is None:
        start = _likeliest_header(grid[:_HEADER_SEARCH], keys)
    elif (start := next((at for at, row in enumerate(grid) if row[0].row == int(stated)), -1)) < 0:
        raise input_error("table", f"row {stated} of '{options.file}' is empty", "count rows from 1", stated.place)
    layout = options.text("layout")
    if layout == "columns" or (layout is None and sum(bool(keys.weight(cell)) for cell in grid[start]) < 2):
        labels = column_of_labels(grid, keys)
        if layout or has_keys_down(grid, labels, grid[start], keys):
            return blocks_of_columns(grid, labels, grid[start] if stated else None, keys)
    values = [cell for cell in grid[start] if options.is_number(keys.of(cell).key)]
    return blocks_of_rows(grid, start, values)


def _likeliest_header(top: Grid, keys: Keys) -> int:
    """The row that names the most keys, and is the widest of those without numbers. Or else the first wide row."""
    filled = [[cell for cell in row if cell] for row in top]

    def score(at: int) -> tuple[int, bool, int]:
        cells = filled[at]
        is_title = len(cells) == 1 and keys.of(cells[0]).key in ("id", "name")
        return (
            0 if is_title else sum(map(keys.weight, cells)),
            len(cells) > 1 and not any(map(is_bare_number, cells)),
            len(cells),
        )

    best, widest = max(range(len(top)), key=score), max(map(len, filled))
    return best if score(best)[0] else next(at for at, cells in enumerate(filled) if 2 * len(cells) > widest)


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
    (name, unit), (detail, own_unit) = split_heading(upper.shown), split_heading(lower)
    if is_unit(lower):
        detail, own_unit = "", unbracketed(lower)
    if unit and own_unit and unit != own_unit:
        return upper.saying(f"{name} {detail} [{unit} or {own_unit}]")
    return upper.saying(f"{name} {detail}" + (f" [{unit or own_unit}]" if unit or own_unit else ""))
