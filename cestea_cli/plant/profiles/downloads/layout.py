"""Finding the table in a download, between its preamble and its totals or legend."""

import re
from collections.abc import Sequence

import numpy as np

from cestea_cli.diagnostics import InputError, Place, input_error
from cestea_cli.plant.profiles.downloads.stamps import DATE
from cestea_cli.plant.profiles.downloads.table import Row, Table, filled, mostly_match
from cestea_cli.plant.reading.entry_tables.cells import Sheet

NUMBER = re.compile(r"[-+−(]?[$€£]?\s?[-+−]?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?\)?\s?(?:[%$€£]|[kMG]?Wh?)?\s*$")
_SUMMARY = re.compile(
    r"(?:grand |annual |yearly )?(?:totals?|sum|summe|gesamt|mean|average|avg|mittelwert|min|max)\b", re.IGNORECASE
)
_UNIT_CELL = re.compile(r".*[\[(].*[\])]|\W*|\S*(?:W|/)\S*|[A-Z]{3}|°?[A-Za-z]|p\.?u\.?|units?")


def find_table(sheet: Sheet, numbered: Sequence[tuple[int, Row]]) -> Table:
    """The table's rows are those that have a date, or else a number, where the middle of the file has one."""
    lines, grid = [line for line, row in numbered if any(row)], [row for _, row in numbered if any(row)]
    if sheet.delimiter == "," and _is_split_at_decimal_commas(grid):
        grid = [[",".join(row)] for row in grid]
    anchor, pattern = _anchor(sheet, grid)
    fits = [anchor < len(row) and bool(pattern.match(row[anchor])) for row in grid]
    if not (body := _body(grid, fits, anchor)):
        raise _no_rows(sheet)
    above = [row for row in grid[: body.start] if not (_is_summary(row, grid) and any(map(NUMBER.match, row)))]
    header = _header(above, anchor, len(grid[body.start]))
    # Downloads that were joined repeat their header, and some have a total for each month.
    kept = [at for at in body if fits[at] or not (grid[at] in header or _is_summary(grid[at], grid))]
    width = max(map(len, header)) if header else len(grid[body.start])
    for at in (at for at in kept if len(grid[at]) > width and any(grid[at][width:])):
        message = f"this row has {len(grid[at])} cells, but the table has {width} columns"
        fix = "give every column a heading; if a decimal comma split a number, save the file with semicolons"
        raise input_error("profile", message, fix, Place(sheet.file, lines[at]))
    remarks = "\n".join(", ".join(row) for row in (*above[: len(above) - len(header)], *grid[body.stop :]))
    headings = [_heading(header, index) for index in range(width)]
    return Table(sheet, headings, [grid[at] for at in kept], np.array(lines)[kept], remarks)


def _is_split_at_decimal_commas(grid: Sequence[Row]) -> bool:
    """A lone column under one heading has no delimiter, so its commas are those of its numbers."""
    rows = grid[1:200]
    are_halves = all(re.fullmatch(r"-?[\d.]+(,\d+)?", ",".join(row)) for row in rows)
    return bool(rows) and len(grid[0]) == 1 and are_halves and len({row[0] for row in rows}) < len(rows)


def _no_rows(sheet: Sheet) -> InputError:
    fix = "download it as CSV or xlsx, with a row for each hour"
    return input_error("profile", "this holds no table of numbers", fix, Place(sheet.file))


def _anchor(sheet: Sheet, grid: Sequence[Row]) -> tuple[int, re.Pattern[str]]:
    middle = grid[len(grid) // 2 :][:60]
    for pattern in (DATE, NUMBER):
        for index in range(max(map(len, middle), default=0)):
            if mostly_match(filled(middle, index), pattern):
                return index, pattern
    raise _no_rows(sheet)


def _body(grid: Sequence[Row], fits: list[bool], anchor: int) -> range:
    def is_row(at: int) -> bool:
        """A row whose stamp is damaged is still a row, so that it is reported and not passed over."""
        row, usual = grid[at], grid[len(grid) // 2]
        numbers = [index for index, text in enumerate(usual) if index != anchor and NUMBER.match(text)]
        is_alike = (
            anchor < len(row) == len(usual) and bool(numbers) and all(NUMBER.match(row[index]) for index in numbers)
        )
        return is_alike and row[anchor][:1].isdigit()

    first = next((at for at in range(len(grid)) if all(fits[at : at + 3])), len(grid))
    end = len(grid) - [*fits[::-1], True].index(True)
    while first and is_row(first - 1):
        first -= 1
    while end < len(grid) and is_row(end):
        end += 1
    while end > first and _is_summary(grid[end - 1], grid):
        end -= 1
    while first < end and _is_summary(grid[first], grid):
        first += 1
    return range(first, end)


def _is_summary(row: Row, grid: Sequence[Row]) -> bool:
    """A word such as Total marks a summary, unless the usual row has one there too."""
    usual = [*grid[len(grid) // 2], *[""] * len(row)]
    return any(_SUMMARY.match(text) and not usual[index][:1].isalpha() for index, text in enumerate(row))


def _header(above: Sequence[Row], anchor: int, width: int) -> Sequence[Row]:
    """The row above the numbers, and the one above that if the lower one only adds units."""
    if not above or 2 * len(above[-1]) < width:
        return []
    if len(above) > 1 and anchor < len(above[-2]) == len(above[-1]):
        upper, lower = above[-2:]
        is_full = sum(map(bool, upper)) >= max(sum(map(bool, lower)), min(2, width))
        units = [bool(_UNIT_CELL.fullmatch(text)) for at, text in enumerate(lower) if at != anchor or width == 1]
        if is_full and (all(units) or (not lower[anchor] and upper[anchor])):
            return above[-2:]
    return above[-1:]


def _heading(header: Sequence[Row], index: int) -> str:
    name, *units = [" ".join(row[index].split()) if index < len(row) else "" for row in header] or [""]
    return f"{name} [{units[0].strip('[]')}]".strip() if any(units) else name
