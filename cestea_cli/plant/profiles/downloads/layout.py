"""Finding the table in a download: its headings and rows, and the remarks around them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cestea_cli.diagnostics import BadValueError, Place, refuse, suggest
from cestea_cli.plant.profiles.downloads.stamps import DATE
from cestea_cli.plant.reading.tables.cells import Cell, Row, cell_in

NUMBER = re.compile(r"[-+−(]?[$€£]? ?[-+−]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?\)? ?(?:[%$€£]|[kMG]?Wh?)?$")
_SUMMARY = re.compile(
    r"(?:grand |annual |yearly )?(?:totals?|sum|summe|gesamt|mean|average|avg|mittelwert|min|max)\b", re.IGNORECASE
)
_UNIT_CELL = re.compile(r".*[\[(].*[\])]|[-%]?|\S*(?:W|Wh|/)\S*|UTC")
_SAMPLES = 60


@dataclass(frozen=True)
class Column:
    """`heading` is empty if the table has none, and ends in the unit if a second header row gives one."""

    index: int
    heading: str
    rows: Sequence[Row]

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell_in(row, self.index) for row in self.rows]

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from all over the column. The stride is no multiple of 2 or 3, so it meets every hour."""
        rows = self.rows[:: len(self.rows) // _SAMPLES // 6 * 6 + 1]
        return [row[self.index] for row in rows if self.index < len(row) and row[self.index]]

    @property
    def name(self) -> str:
        """The heading up to its unit."""
        return re.split(r"\s*[\[(|]", self.heading)[0]

    @property
    def label(self) -> str:
        return self.heading or str(self.index + 1)

    def holds(self, pattern: re.Pattern[str]) -> bool:
        return 2 * sum(bool(pattern.match(cell)) for cell in self.sample) > len(self.sample)


@dataclass(frozen=True)
class Table:
    """`remarks` are the lines above the headings and below the rows."""

    headings: list[str]
    rows: Sequence[Row]
    remarks: str

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(index, heading, self.rows) for index, heading in enumerate(self.headings)]

    def column(self, wanted: str) -> Column:
        """By its heading, its heading without the unit, a part of its heading, or its number."""
        word = _folded(wanted)
        tests: list[Callable[[Column], bool]] = [
            lambda column: column.label == wanted,
            lambda column: _folded(column.heading) == word,
            lambda column: _folded(column.name) == word,
            lambda column: word.isdecimal() and word == str(column.index + 1),
            lambda column: bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", _folded(column.heading))),
        ]
        found = next(filter(None, (list(filter(test, self.columns)) for test in tests)), [])
        if not found:
            fix = suggest(wanted, [column.name or column.label for column in self.columns])
            raise BadValueError("profile-column", f"the file has no column '{wanted}'", fix)
        if len(found) > 1:
            choices = ", ".join(f"{column.index + 1} '{column.heading}'" for column in found[:6])
            fix = f"write the number or the whole heading of one: {choices}"
            raise BadValueError("profile-column", f"{len(found)} columns match '{wanted}'", fix)
        return found[0]

    def where(self, heading: str, value: str) -> "Table":
        cells, word = self.column(heading).cells, _folded(value)
        values = dict.fromkeys(cells)
        if not (kept := {cell for cell in values if _folded(cell) == word}):
            raise BadValueError("profile-column", f"no row has '{value}' under '{heading}'", suggest(value, values))
        return replace(self, rows=[row for row, cell in zip(self.rows, cells, strict=True) if cell in kept])


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def find_table(grid: Sequence[Row], file: Place) -> Table:
    """The rows are those that have a date, or else a number, where the middle of the file has one."""
    anchor, pattern = _anchor(grid, file)
    fits = [anchor < len(row) and bool(pattern.match(row[anchor])) for row in grid]
    first = next((at for at in range(len(grid)) if all(fits[at : at + 3])), len(grid))
    # A damaged stamp among the first rows must not turn the rows above it into remarks.
    while first and _has_numbers_like(grid[first - 1], grid[len(grid) // 2], anchor):
        first -= 1
    end = len(grid) - fits[::-1].index(True)
    while end > first and _is_summary(grid[end - 1]):
        end -= 1
    while first < end and _is_summary(grid[first]):
        first += 1
    if first >= end:
        raise _no_rows(file)
    above = [row for row in grid[:first] if not (_is_summary(row) and any(map(NUMBER.match, row)))]
    header = _header(above, anchor, len(grid[first]))
    body = zip(grid[first:end], fits[first:end], strict=True)
    rows = [row for row, fit in body if fit or not (row in header or _is_summary(row))]
    width = max(len(grid[first]), *map(len, header), 0)
    _check_widths(rows, header)
    remarks = [*above[: len(above) - len(header)], *grid[end:]]
    return Table([_heading(header, at) for at in range(width)], rows, "\n".join(", ".join(row) for row in remarks))


def _no_rows(file: Place) -> Exception:
    return refuse("profile", "this holds no table of numbers", "download it as CSV or xlsx, with a row an hour", file)


def _anchor(grid: Sequence[Row], file: Place) -> tuple[int, re.Pattern[str]]:
    middle = grid[len(grid) // 2 :][:_SAMPLES]
    for pattern in (DATE, NUMBER):
        for index in range(max(map(len, middle), default=0)):
            if Column(index, "", middle).holds(pattern):
                return index, pattern
    raise _no_rows(file)


def _has_numbers_like(row: Row, usual: Row, anchor: int) -> bool:
    numbers = [at for at, cell in enumerate(usual) if at != anchor and NUMBER.match(cell)]
    is_alike = len(row) == len(usual) and bool(numbers) and all(NUMBER.match(row[at]) for at in numbers)
    return is_alike and row[anchor][:1].isdigit()


def _is_summary(row: Row) -> bool:
    return any(map(_SUMMARY.match, row))


def _header(above: Sequence[Row], anchor: int, width: int) -> Sequence[Row]:
    """The row above the numbers, and the one above that if the lower one only adds units."""
    if not above or 2 * len(above[-1]) <= width:
        return []
    if len(above) > 1 and len(above[-2]) == len(above[-1]):
        upper, lower = above[-2:]
        is_full = sum(map(bool, upper)) >= max(sum(map(bool, lower)), min(2, width))
        if is_full and all(_UNIT_CELL.fullmatch(cell) for at, cell in enumerate(lower) if at != anchor or width == 1):
            return above[-2:]
    return above[-1:]


def _heading(header: Sequence[Row], index: int) -> str:
    name, *units = [str(row[index]) if index < len(row) else "" for row in header] or [""]
    return f"{name} [{units[0].strip('[]')}]" if any(units) else name


def _check_widths(rows: Sequence[Row], header: Sequence[Row]) -> None:
    width = len(header[-1]) if header else min(map(len, rows))
    for row in (row for row in rows if len(row) > width and any(row[width:])):
        fix = "give every column a heading; if a decimal comma split a number, save the file with semicolons"
        raise refuse("profile", f"this row has {len(row)} cells, but the table has {width} columns", fix, row[0].place)
