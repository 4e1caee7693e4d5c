"""Reading a CSV or xlsx file into a grid of texts that know their cell."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from cestea_cli import limits
from cestea_cli.diagnostics import Place, refuse
from cestea_cli.files import read_bytes, read_text
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.units.numbers import NUMBER, two_readings
from cestea_cli.units.quantity import tidy

Grid = list[list[Text]]

_WORKBOOKS = (".xlsx", ".xlsm")
_THREE_DECIMALS = re.compile(r"([+-]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,eE])")
_SURE_DECIMAL = {
    ",": re.compile(r"[+-]?(?:0,\d+|\d+,(?:\d{1,2}|\d{4,})|\d{4,},\d+|\d{1,3}(?:\.\d{3})+,\d+)(?![\d.,])"),
    ".": re.compile(r"[+-]?(?:0\.\d+|\d+\.(?:\d{1,2}|\d{4,})|\d{4,}\.\d+|\d{1,3}(?:,\d{3})+\.\d+)(?![\d.,])"),
}


class Doubtful(Text):
    """A cell such as 1.200, whose `reading` as a number depends on the rest of its file."""

    reading: str | None

    @classmethod
    def of(cls, cell: Text, reading: str | None) -> "Doubtful":
        doubtful = cls(cell)
        doubtful.place, doubtful.reading = cell.place, reading
        return doubtful


def numeric(cell: Text, unit: str = "") -> Text:
    """A cell as a quantity, taking its column's unit if it has none of its own."""
    text: str = cell
    if isinstance(cell, Doubtful):
        if cell.reading is None:
            match = _THREE_DECIMALS.match(cell)
            assert match
            raise two_readings(match[0], match[2]).at(cell.place)
        text = cell.reading
    return Text.at(f"{text} {unit}" if unit and re.fullmatch(NUMBER, tidy(text)) else text, cell.place)


def split_heading(heading: str) -> tuple[str, str]:
    """
    >>> split_heading("Scale [t/h]"), split_heading("cost (EUR/(t/a))"), split_heading("id")
    (('Scale', 't/h'), ('cost', 'EUR/(t/a)'), ('id', ''))
    """
    match = re.fullmatch(r"([^\[(]+?)\s*(?:\[(.*)\]|\((.*)\))", heading)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading, "")


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_at(file: str, row: int, column: int, text: str, sheet: str = "") -> Text:
    cell = f"{sheet}{'!' * bool(sheet)}{column_letters(column)}{row}"
    return Text.at(" ".join(text.replace("\u200b", "").split()), Place(file, row, column + 1, cell=cell))


def read_grid(path: Path, named_at: Place | None = None, sheet: str | None = None, likely_sheet: str = "") -> Grid:
    """The rows that are not empty."""
    if path.suffix.lower() in (".xls", ".ods", ".xlsb"):
        raise refuse("table", f"'{path}' is not CSV or xlsx", "save it as one of them", named_at or Place(str(path)))
    is_workbook = path.suffix.lower() in _WORKBOOKS
    grid = _read_workbook(path, named_at, sheet, likely_sheet) if is_workbook else _read_csv(path, named_at)
    return [row for row in grid if any(row)]


def _read_workbook(path: Path, named_at: Place | None, sheet: str | None, likely_sheet: str) -> Grid:
    from cestea_cli.plant.reading.tables.worksheets import cell_text, read_worksheet

    name, rows = read_worksheet(path, read_bytes(path, named_at), sheet, likely_sheet)
    # A number that was typed as text may follow any convention; a true number needs no reading.
    settle = _decimal_settler([value for row in rows for value in row if isinstance(value, str)], doubts_points=True)

    def cell(row: int, column: int, value: object) -> Text:
        text = cell_at(str(path), row, column, cell_text(value), name)
        return settle(text) if isinstance(value, str) else text

    return [[cell(at, *entry) for entry in enumerate(row)] for at, row in enumerate(rows, 1)]


def _read_csv(path: Path, named_at: Place | None) -> Grid:
    text = read_text(path, named_at)
    declared = re.match(r'"?sep=(.)"?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    if text.count(delimiter) + text.count("\n") > limits.TABLE_CELLS:
        raise refuse("limit", f"the table has more than {limits.TABLE_CELLS:,} cells", "split it", Place(str(path)))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        grid = [[cell_at(str(path), reader.line_num, *cell) for cell in enumerate(row)] for row in reader]
    except csv.Error as error:
        raise refuse(
            "table", f"not valid CSV: {error}", "check its quotes", Place(str(path), reader.line_num)
        ) from None
    if text.count('"') % 2 and grid and grid[-1] and len(grid) < text.rstrip("\n").count("\n") + 1:
        raise refuse("table", "a quote is never closed", "close it or remove it", grid[-1][-1].place)
    settle = _decimal_settler([cell for row in grid for cell in row], doubts_points=delimiter == ";")
    return [list(map(settle, row)) for row in grid[bool(declared) :]]


def _delimiter(text: str) -> str:
    """The delimiter that splits the first lines most evenly. A semicolon or tab wins over a decimal comma."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:100_000].split("\n") if line.strip()][:60]

    def evenness(delimiter: str) -> int:
        counts = [count for line in lines if (count := line.count(delimiter))]
        return len(counts) + max(map(counts.count, counts), default=0)

    best = max(";\t|,", key=evenness)
    lone_column = best == "," and all(re.search(r"\d,\d", line) for line in lines[1:] if "," in line)
    return ";" if lone_column and lines and "," not in lines[0] and len(lines[0].split(".")) > 1 else best


def _decimal_settler(cells: Sequence[str], doubts_points: bool) -> Callable[[Text], Text]:
    """Read 1,200 and 1.200 by the decimal mark that the other cells show, if they show one."""
    marks = {mark for mark, sure in _SURE_DECIMAL.items() if any(map(sure.match, cells))}

    def settle(cell: Text) -> Text:
        if not (match := _THREE_DECIMALS.match(cell)):
            return cell
        whole, mark, digits = match.groups()
        if len(marks) == 1:
            return Doubtful.of(cell, f"{whole}{'.' * (mark in marks)}{digits}{cell[match.end() :]}")
        return Doubtful.of(cell, None) if mark == "," or doubts_points or "," in marks else cell

    return settle
