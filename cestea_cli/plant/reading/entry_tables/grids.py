"""Reading a CSV or xlsx file into a grid of cells."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from cestea_cli import limits
from cestea_cli.diagnostics import Findings, Place, input_error
from cestea_cli.files import read_text
from cestea_cli.plant.reading.entry_tables.cells import Grid, Sheet


def is_workbook(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith((".xlsx", ".xlsm"))


def read_grid(
    path: Path,
    named_at: Place | None = None,
    sheet: str | None = None,
    likely_sheet: str = "",
    *,
    encoding: str | None = None,
    findings: Findings | None = None,
) -> Grid:
    """The rows that are not empty. `findings` gets a note if the encoding had to be assumed."""
    source, rows = read_rows(path, named_at, sheet, likely_sheet, encoding=encoding, findings=findings)
    return [cells for line, row in rows if any(cells := source.cells(row, line))]


def read_rows(
    path: Path,
    named_at: Place | None = None,
    sheet: str | None = None,
    likely_sheet: str = "",
    *,
    encoding: str | None = None,
    findings: Findings | None = None,
) -> tuple[Sheet, list[tuple[int, Sequence[str]]]]:
    """Each row's line and texts, for a large file of which few columns are needed: `Sheet.cell` makes their cells."""
    if path.suffix.lower() in (".xls", ".ods", ".xlsb"):
        raise input_error(
            "table", f"'{path}' is not CSV or xlsx", "save it as one of them", named_at or Place(str(path))
        )
    if not is_workbook(path):
        return _read_csv(read_text(path, named_at, encoding=encoding, findings=findings), str(path))
    from cestea_cli.plant.reading.entry_tables.worksheets import Workbook

    book = Workbook(path, named_at)
    name = book.choose(sheet, likely_sheet)
    grid = book.grid(name)
    return grid[0][0].sheet if grid else Sheet(str(path), name), [(row[0].row, row) for row in grid]


def _read_csv(text: str, file: str) -> tuple[Sheet, list[tuple[int, Sequence[str]]]]:
    declared = re.match(r'"?sep=(.)"?\n', text)
    sheet = Sheet(file, delimiter=declared[1] if declared else _delimiter(text))
    if text.count(sheet.delimiter) + text.count("\n") > limits.TABLE_CELLS:
        raise input_error("limit", f"the table has more than {limits.TABLE_CELLS:,} cells", "split it", Place(file))
    reader = csv.reader(io.StringIO(text), delimiter=sheet.delimiter, skipinitialspace=True)
    try:
        rows: list[tuple[int, Sequence[str]]] = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise input_error(
            "table", f"not valid CSV: {error}", "check its quotes", Place(file, reader.line_num)
        ) from None
    line, last = rows[-1] if rows else (0, ())
    if last and "\n" in last[-1].rstrip("\n") and not text.rstrip().endswith('"'):
        opened = line - last[-1].rstrip("\n").count("\n")
        raise input_error("table", "a quote is never closed", "close it or remove it", Place(file, opened))
    return sheet, rows[bool(declared) :]


def _delimiter(text: str) -> str:
    """The delimiter that splits the first lines most evenly. A semicolon or tab wins over a decimal comma."""
    lines = [line for line in re.sub(r'"[^"\n]*"', "", text[:100_000]).split("\n") if line.strip()][:60]

    def evenness(delimiter: str) -> int:
        counts = [count for line in lines if (count := line.count(delimiter))]
        return len(counts) + max(map(counts.count, counts), default=0)

    best = max(";\t|,", key=evenness)
    lone_column = best == "," and all(re.search(r"\d,\d", line) for line in lines[1:] if "," in line)
    return ";" if lone_column and lines and "," not in lines[0] and len(lines[0].split(".")) > 1 else best
