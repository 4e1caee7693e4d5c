"""The points of a `by_year` from one column of a CSV or xlsx table."""

import re
from collections.abc import Callable
from pathlib import Path

from cestea_cli.diagnostics import input_error, suggest
from cestea_cli.plant.reading.entry_tables.cells import Cell, Row, cell_in
from cestea_cli.plant.reading.entry_tables.grids import read_grid
from cestea_cli.plant.reading.entry_tables.headings import split_heading
from cestea_cli.plant.reading.entry_tables.quantities import read_quantities
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.reading.schema import canonical

_KEYS = ("file", "sheet", "column", "year_column", "unit", "decimal_mark", "encoding")
_YEAR_HEADINGS = ("year", "calendar_year", "operating_year")


def read_points(table: Block, find: Callable[[Text], Path]) -> Block:
    """The column's values by year. A point that is written beside the table's keys takes the place of its row."""
    given = {}
    for key in [key for key in _KEYS if key in table]:
        if not isinstance(value := table[key], Text):
            raise input_error("value", "this must be one value", f"write it like {key}: NAME", value.place)
        given[key] = value
    if given.get("decimal_mark", "point") not in ("point", "comma"):
        raise input_error("value", "this is neither point nor comma", "choose one of them", given["decimal_mark"].place)
    grid = read_grid(find(given["file"]), given["file"].place, given.get("sheet"), encoding=given.get("encoding"))
    if len(grid) < 2 or len(grid[0]) < 2:
        fix = "give it a row of headings, a column of years and a column of values"
        raise input_error("table", f"'{given['file']}' holds no values by year", fix, given["file"].place)
    headings, rows = grid[0], grid[1:]
    years = _column(headings, given["year_column"]) if "year_column" in given else _year_column(headings)
    values = _column(headings, given["column"]) if "column" in given else _other_column(headings, years, table)
    for row in rows:
        if any(row[len(headings) :]):
            fix = "put quotes around a cell that holds the delimiter"
            raise input_error("table", "this row has more cells than there are headings", fix, row[-1].place)
    unit = given.get("unit") or split_heading(headings[values])[1]
    quantities = read_quantities([cell_in(row, values) for row in rows], unit, given.get("decimal_mark"))
    points = Block(table.place)
    for row, quantity in zip(rows, quantities, strict=True):
        if quantity:
            points.put(_year(cell_in(row, years), points), quantity, cell_in(row, years).place)
    for key, value in table.without(*_KEYS).items():
        points.put(key, value, table.key_places[key])
    return points


def _year(cell: Cell, points: Block) -> str:
    if not (match := re.fullmatch(r"(\d+)(?:[.,]0)?", cell, re.ASCII)):
        raise input_error("year", f"'{cell}' is not a year", "mend the row, or name the years' year_column", cell.place)
    if match[1] in points:
        message = f"the year {match[1]} is in rows {points.key_places[match[1]].line} and {cell.place.line}"
        raise input_error("duplicate", message, "keep one row for each year", cell.place)
    return match[1]


def _matching(headings: Row, *names: str) -> list[int]:
    spellings = [{canonical(heading), canonical(split_heading(heading)[0])} for heading in headings]
    return [at for at, spelt in enumerate(spellings) if not spelt.isdisjoint(map(canonical, names))]


def _column(headings: Row, name: Text) -> int:
    if len(found := _matching(headings, name)) == 1:
        return found[0]
    if found:
        raise input_error("table", f"{len(found)} columns are called '{name}'", "give each its own heading", name.place)
    raise input_error("table", f"the table has no column '{name}'", suggest(name, headings), name.place)


def _year_column(headings: Row) -> int:
    """The first that is headed as one, or else the first of all."""
    if headings[0].isdigit():
        raise input_error("table", "the table starts with a year", "add a row of headings", headings[0].place)
    return next(iter(_matching(headings, *_YEAR_HEADINGS)), 0)


def _other_column(headings: Row, years: int, table: Block) -> int:
    if len(others := [at for at, heading in enumerate(headings) if heading and at != years]) != 1:
        fix = f"add column: with one of {', '.join(headings[at] for at in others[:24])}"
        raise input_error("missing", "'column' is missing", fix, table.place)
    return others[0]
