"""Cells under no heading, which may be the halves of numbers that a comma has split."""

from itertools import pairwise

from cestea_cli.diagnostics import input_error
from cestea_cli.plant.reading.entry_tables.cells import Table, cell_in
from cestea_cli.plant.reading.entry_tables.columns import is_counter
from cestea_cli.plant.reading.entry_tables.keys import Keys

_FIX = "give every column a heading, or ignore_others: true; if a comma split a number, quote the number"


def check_strays(table: Table, read: set[int], keys: Keys) -> None:
    """`read` are the columns that have a key."""
    header, rows = table.header, table.rows
    if table.in_columns or not rows:
        return
    may_be_split = header[0].sheet.delimiter == ","
    for index in range(max(map(len, rows))):
        heading = cell_in(header, index)
        is_known = heading or index in read or keys.is_ignored(heading, False) or (index == 0 and is_counter(rows, 0))
        is_ignored = keys.options.is_on("ignore_others") and not (may_be_split and index >= len(header))
        for stray in () if is_known or is_ignored else filter(None, (cell_in(row, index) for row in rows)):
            raise input_error("table", f"'{stray}' stands under no heading", _FIX, stray.place)
    usual_width = max(len(header), min(map(len, rows)))
    for row in (row for row in rows if may_be_split and len(row) > usual_width):
        for whole, decimals in pairwise(row):
            if whole.lstrip("-$€£").isdigit() and decimals[:1].isdigit():
                raise input_error(
                    "table", f"the row is too long, and '{whole},{decimals}' may be one number", _FIX, whole.place
                )
