"""Reading the points of a `by_year` from one column of a table."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cestea_cli.diagnostics import input_error, located
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.tables.cell_units import read_quantities, read_table
from cestea_cli.tables.cells import Cell, Column, Row, Table
from cestea_cli.tables.files import read_grid
from cestea_cli.tables.headers import find_column, find_columns, folded, is_unit_row, split_heading
from cestea_cli.tables.numbers import is_bare_number, split_number
from cestea_cli.units.numbers import MARKS, headed

_KEYS = ("file", "sheet", "column", "year_column", "unit", "decimal_mark", "encoding")
_YEAR_HEADINGS = ("year", "calendar year", "operating year", "jahr")


def read_points(block: Block, find: Callable[[Text], Path]) -> Block:
    """Return the column's values by year. A point that is written beside the table's keys replaces its row."""
    given = {}
    for key in [key for key in _KEYS if key in block]:
        if not isinstance(value := block[key], Text):
            raise input_error("value", "this must be one value", f"write it like {key}: NAME", value.place)
        given[key] = value
    if given.get("decimal_mark", "point") not in MARKS:
        raise input_error("value", "this is neither point nor comma", "choose one of them", given["decimal_mark"].place)
    table = _table(find(given["file"]), given)
    headed_years = [column for name in _YEAR_HEADINGS for column in find_columns(table, name, by_words=False)]
    years = _named(table, given.get("year_column")) or next(iter(headed_years), None) or _used(table)[0]
    others = [column for column in table.columns if column.heading and column is not years]
    others = [
        column for column in others if any(cell[:1] == "=" or split_number(cell) for cell in column.cells)
    ] or others
    if (values := _named(table, given.get("column")) or (others[0] if len(others) == 1 else None)) is None:
        fix = f"add column: with one of {', '.join(column.heading for column in others[:24])}"
        raise input_error("missing", "'column' is missing", fix, block.place)
    if "unit" in given:
        values = replace(values, heading=values.heading.with_text(headed("value", given["unit"])))
    points = Block(block.place)
    for year, quantity in zip(years.cells, read_quantities([values], given.get("decimal_mark"))[0], strict=True):
        if quantity:
            points.put(_year(year, points), Text.at(quantity, quantity.place), year.place)
    for key, value in block.without(*_KEYS).items():
        points.put(key, value, block.key_places[key])
    return points


def _table(path: Path, given: dict[str, Text]) -> Table:
    file, names = given["file"], {*_YEAR_HEADINGS, *(folded(given[key]) for key in given if key.endswith("column"))}

    def score(row: Row) -> int:
        named = sum(not names.isdisjoint((folded(cell), folded(split_heading(cell)[0]))) for cell in row.filled)
        return 2 * named + (len(row.filled) > 1 and not any(map(is_bare_number, row)) and not is_unit_row(row))

    grid = read_grid(path, file.place, given.get("sheet"), encoding=given.get("encoding"))
    if not grid or not (table := read_table(grid, score)).rows or len(_used(table)) < 2:
        fix = "give it a row of headings, a column of years and a column of values"
        raise input_error("table", f"'{file}' holds no values by year", fix, file.place)
    if (first := _used(table)[0].heading).isdigit() and "year_column" not in given:
        raise input_error("table", "the table starts with a year", "add a row of headings", first.place)
    for row in (row for row in table.rows if any(row.cells[len(table.header) :])):
        fix = "put quotes around a cell that holds the delimiter"
        raise input_error("table", "this row has more cells than there are headings", fix, row.cells[-1].place)
    return table


def _used(table: Table) -> list[Column]:
    return [column for column in table.columns if column.heading or any(column.texts)]


def _named(table: Table, name: Text | None) -> Column | None:
    with located(name.place if name else None):
        return find_column(table, name, by_words=False) if name else None


def _year(cell: Cell, points: Block) -> str:
    if not (match := re.fullmatch(r"(\d+)(?:[.,]0)?", cell, re.ASCII)):
        raise input_error(
            "year",
            f"'{cell}' is not a year",
            "correct the row, or name the column of years under year_column",
            cell.place,
        )
    if match[1] in points:
        message = f"the year {match[1]} is in rows {points.key_places[match[1]].line} and {cell.place.line}"
        raise input_error("duplicate", message, "keep one row for each year", cell.place)
    return match[1]
