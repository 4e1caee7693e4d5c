"""Rows as CSV that a spreadsheet opens without running any of it."""

import csv
from collections.abc import Iterable
from typing import IO, Any

from cestea_cli.views.blocks import printable


def write_rows(rows: Iterable[Iterable[Any]], stream: IO[str]) -> None:
    csv.writer(stream, lineterminator="\n").writerows([_csv_cell(cell) for cell in row] for row in rows)


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        # A spreadsheet would run text that starts like a formula.
        text = printable(cell)
        return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") else text
    return "" if cell != cell else cell
