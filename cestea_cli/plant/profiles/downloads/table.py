"""A download's table: its columns by heading, and where its rows stand in the file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError, Place, suggest
from cestea_cli.plant.reading.entry_tables.cells import Cell, Sheet

Row = Sequence[str]
Rows = NDArray[np.intp]
"""Positions among a table's rows."""

_HOUR_HEADING = re.compile(r"(?:h|he|hr|hour)?[ _]?(\d\d?)(?::00)*(?: ?- ?\d\d?(?::00)?)?", re.IGNORECASE)
_SAMPLES = 60
_RUNS_NAMED = 4


@dataclass(frozen=True)
class CellLocations:
    """Where each row of one column stands in its file."""

    sheet: Sheet
    lines: Rows
    columns: Rows

    def cell(self, row: int, text: str = "") -> Cell:
        return text if isinstance(text, Cell) else self.sheet.cell(text, int(self.lines[row]), int(self.columns[row]))

    def place(self, row: int) -> Place:
        return self.cell(row).place

    def named(self, rows: Rows) -> str:
        """
        >>> CellLocations(Sheet("a.csv"), np.arange(2, 30), np.zeros(28)).named(np.array([1, 2, 3, 7, 9, 11, 13, 14]))
        'rows 3 to 5, 9, 11, 13 and 2 more'
        """
        lines = np.unique(self.lines[rows])
        runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1)
        named = ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_RUNS_NAMED])
        more = sum(map(len, runs[_RUNS_NAMED:]))
        return f"row{'s' * (len(lines) > 1)} {named}" + f" and {more:,} more" * (more > 0)


@dataclass(frozen=True)
class Column:
    """`heading` is empty if the table has none, and ends in the unit if a second header row gives one."""

    index: int
    heading: str
    rows: Sequence[Row]
    whereabouts: CellLocations

    @cached_property
    def texts(self) -> list[str]:
        index = self.index
        return [row[index].strip() if index < len(row) else "" for row in self.rows]

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from all over the column. The stride is no multiple of 2 or 3, so it meets every hour."""
        return filled(self.rows[:: len(self.rows) // _SAMPLES // 6 * 6 + 1], self.index)

    @property
    def name(self) -> str:
        """The heading up to its unit."""
        return re.split(r"\s*[\[(|]", self.heading)[0]

    @property
    def label(self) -> str:
        return self.heading or str(self.index + 1)

    def holds(self, pattern: re.Pattern[str]) -> bool:
        return mostly_match(self.sample, pattern)

    def cell(self, row: int) -> Cell:
        return self.whereabouts.cell(row, self.rows[row][self.index])


def filled(rows: Sequence[Row], index: int) -> list[str]:
    return [text for row in rows if index < len(row) and (text := row[index].strip())]


def mostly_match(texts: Sequence[str], pattern: re.Pattern[str]) -> bool:
    return 2 * sum(bool(pattern.match(text)) for text in texts) > len(texts)


@dataclass(frozen=True)
class Table:
    """`remarks` are the lines above the headings and below the rows.

    If days were unrolled into hours, `last_columns` says from which column each row's last cell came.
    """

    sheet: Sheet
    headings: list[str]
    rows: Sequence[Row]
    lines: Rows
    remarks: str
    last_columns: Rows | None = None

    @cached_property
    def columns(self) -> list[Column]:
        def places(index: int) -> Rows:
            if self.last_columns is not None and index == len(self.headings) - 1:
                return self.last_columns
            return np.full(len(self.lines), index)

        return [
            Column(index, heading, self.rows, CellLocations(self.sheet, self.lines, places(index)))
            for index, heading in enumerate(self.headings)
        ]

    def column(self, wanted: str) -> Column:
        """By its heading, its heading without the unit, its number, or some words of its heading."""
        word = _folded(wanted)
        tests: list[Callable[[Column], bool]] = [
            lambda column: column.label == wanted,
            lambda column: _folded(column.heading) == word,
            lambda column: _folded(column.name) == word,
            lambda column: word == str(column.index + 1),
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
        texts = self.column(heading).texts
        values = dict.fromkeys(texts)
        if not (kept := {text for text in values if _folded(text) == _folded(value)}):
            raise BadValueError("profile-column", f"no row has '{value}' under '{heading}'", suggest(value, values))
        is_kept = [text in kept for text in texts]
        return replace(self, rows=list(compress(self.rows, is_kept)), lines=self.lines[is_kept])

    def by_hour(self) -> "Table":
        """A table with a row for each day and a column for each hour, unrolled into a row for each hour."""
        matches = ((index, _HOUR_HEADING.fullmatch(column.name)) for index, column in enumerate(self.columns))
        hours = {index: str(int(match[1])) for index, match in matches if match}
        if len(hours) != 24 or len(self.rows) >= 8760:
            return self
        first = min(hours)
        padded = ([*row, *[""] * len(self.headings)] for row in self.rows)
        rows = [[*row[:first], hour, row[index]] for row in padded for index, hour in hours.items()]
        headings = [
            *self.headings[:first],
            "hour",
            "value" + self.headings[first].removeprefix(self.columns[first].name),
        ]
        origins = np.tile(list(hours), len(self.rows))
        return Table(self.sheet, headings, rows, np.repeat(self.lines, 24), self.remarks, origins)


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
