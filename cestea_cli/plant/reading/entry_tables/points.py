"""A table of points for a sweep: a path over each column, and a point in each row."""

import re
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import Findings, Place, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell, Row, cell_in
from cestea_cli.plant.reading.entry_tables.decimals import decimals_by_column, marks_shown
from cestea_cli.plant.reading.entry_tables.grids import read_grid
from cestea_cli.plant.reading.entry_tables.headings import is_unit, split_heading, unbracketed
from cestea_cli.plant.reading.entry_tables.quantities import NumberColumn, doubts_as_errors
from cestea_cli.plant.reading.entry_tables.statements import agreed
from cestea_cli.plant.reading.nodes import Text


class PointColumn(NamedTuple):
    heading: Cell
    path: str
    unit: Cell
    cells: list[Cell]


def point_columns(file: Path, findings: Findings | None) -> list[PointColumn]:
    grid = read_grid(file, findings=findings)
    start = next((at for at, row in enumerate(grid) if _holds_paths(row)), 0)
    header, rows = grid[start] if grid else [], grid[start + 1 :]
    has_units = bool(rows) and all(cell in ("", "-") or is_unit(cell) for cell in rows[0])
    units = rows.pop(0) if has_units else header[:1]
    if not rows:
        fix = "put paths in its header and a point in each row"
        raise input_error("table", "the table has no points", fix, Place(str(file)))
    columns = []
    for index in range(max(map(len, [header, *rows]))):
        heading, cells = cell_in(header, index), [cell_in(row, index).shown for row in rows]
        for odd in (cell for cell in cells if bool(cell) != bool(heading)):
            raise input_error(
                "table", "this row does not match the header", "give one value under each path", odd.place
            )
        if heading:
            path, unit = split_heading(heading)
            beneath = cell_in(units, index).saying(unbracketed(cell_in(units, index)) if has_units else "")
            columns.append(PointColumn(heading, path, agreed(heading.saying(unit), beneath), cells))
    return columns


def _holds_paths(row: Row) -> bool:
    paths = [split_heading(cell)[0] for cell in row if cell]
    return all(re.match(r"method$|[A-Za-z_ ]+\.\S", path) for path in paths) and " " not in paths[0].partition(".")[0]


def read_values(
    columns: list[PointColumn], are_numbers: list[bool], usual_mark: str | None, findings: Findings | None
) -> list[list[Text]]:
    shown = {column.path: marks_shown(column.cells) for column in compress(columns, are_numbers)}
    decimals, values = decimals_by_column(shown, None, usual_mark), []
    with doubts_as_errors(findings) as doubts:
        for _, path, unit, cells in columns:
            read = NumberColumn(unit, decimals[path], doubts).read if path in decimals else Cell.text
            values.append([read(cell) for cell in cells])
    return values
