"""A table of points for a sweep: a path over each column, and a point in each row."""

import re
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import Findings, Place, input_error
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.tables.cell_units import read_quantities, read_table
from cestea_cli.tables.cells import Cell, Column, Row
from cestea_cli.tables.files import read_grid
from cestea_cli.tables.headers import split_heading


class PointColumn(NamedTuple):
    heading: Cell
    path: str
    column: Column


def point_columns(file: Path, findings: Findings | None) -> list[PointColumn]:
    grid = read_grid(file, findings=findings)
    if not grid or not (table := read_table(grid, _holds_paths)).rows:
        fix = "put paths in its header and a point in each row"
        raise input_error("table", "the table has no points", fix, Place(str(file)))
    for row in table.rows:
        for index in range(max(len(row), len(table.header))):
            if bool(row[index].shown) != bool(table.header[index]):
                fix = "give one value under each path"
                raise input_error("table", "this row does not match the header", fix, row[index].place)
    return [PointColumn(each.heading, split_heading(each.heading)[0], each) for each in table.columns if each.heading]


def _holds_paths(row: Row) -> bool:
    paths = [split_heading(cell)[0] for cell in row.filled]
    return all(re.match(r"method$|[A-Za-z_ ]+\.\S", path) for path in paths) and " " not in paths[0].partition(".")[0]


def read_values(
    columns: list[PointColumn], are_numbers: list[bool], usual_mark: str | None, findings: Findings | None
) -> list[list[Text]]:
    numeric = [each.column for each in compress(columns, are_numbers)]
    read = dict(zip(numeric, read_quantities(numeric, None, usual_mark, findings), strict=True))
    return [
        [Text.at(cell.shown.checked(), cell.place) for cell in read.get(each.column, each.column.cells)]
        for each in columns
    ]
