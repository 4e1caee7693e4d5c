"""Reading a CSV file or a workbook into rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from cestea_cli import limits
from cestea_cli.diagnostics import Findings, Place, input_error
from cestea_cli.files import read_text
from cestea_cli.tables.cells import Grid, Row, Sheet

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def is_workbook(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(WORKBOOK_ENDINGS)


def read_grid(
    path: Path,
    named_at: Place | None = None,
    sheet: str | None = None,
    likely_sheet: str = "",
    *,
    encoding: str | None = None,
    findings: Findings | None = None,
) -> Grid:
    """Return the rows that are not empty. `findings` gets a note about anything that had to be assumed."""
    if not is_workbook(path):
        return _read_csv(read_text(path, named_at, encoding=encoding, findings=findings), str(path))
    from cestea_cli.tables.workbooks import Workbook

    book = Workbook(path, named_at)
    return book.grid(book.choose(sheet, likely_sheet), findings)


def read_sheets(path: Path, encoding: str | None = None, findings: Findings | None = None) -> Iterator[Grid]:
    """Yield the rows of a CSV file, or of each visible sheet of a workbook that is not empty."""
    if not is_workbook(path):
        yield read_grid(path, encoding=encoding, findings=findings)
        return
    from cestea_cli.tables.workbooks import Workbook

    book = Workbook(path)
    yield from (book.grid(name) for name in [name for name in book.filled if name not in book.hidden] or book.filled)


def _read_csv(text: str, file: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?\n', text)
    sheet = Sheet(file, delimiter=declared[1] if declared else _delimiter(text))
    if text.count(sheet.delimiter) + text.count("\n") > limits.TABLE_CELLS:
        raise input_error("limit", f"the table has more than {limits.TABLE_CELLS:,} cells", "split it", Place(file))
    reader = csv.reader(io.StringIO(text), delimiter=sheet.delimiter, skipinitialspace=True)
    try:
        rows = [Row(sheet, reader.line_num, texts) for texts in reader]
    except csv.Error as error:
        raise input_error(
            "table", f"not valid CSV: {error}", "check its quotes", Place(file, reader.line_num)
        ) from None
    last = rows[-1].texts if rows else ()
    if last and "\n" in last[-1].rstrip("\n") and not text.rstrip().endswith('"'):
        opened = rows[-1].line - last[-1].rstrip("\n").count("\n")
        raise input_error("table", "a quote is never closed", "close it or remove it", Place(file, opened))
    return [row for row in rows[bool(declared) :] if "".join(row.texts).replace("\u200b", "").strip()]


def _delimiter(text: str) -> str:
    """Return the delimiter that splits the first lines most evenly, preferring any other to a comma."""
    lines = [line for line in re.sub(r'"[^"\n]*"', "", text[:100_000]).split("\n") if line.strip()][:60]

    def evenness(delimiter: str) -> int:
        counts = [count for line in lines if (count := line.count(delimiter))]
        return len(counts) + max(map(counts.count, counts), default=0)

    best = max(";\t|,", key=evenness)
    lone_column = best == "," and all(re.search(r"\d,\d", line) for line in lines[1:] if "," in line)
    return ";" if lone_column and lines and "," not in lines[0] and len(lines[0].split(".")) > 1 else best
