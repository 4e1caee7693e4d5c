"""Cells, rows, columns and tables. Each cell knows its place in its file, so that a message can point to it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from cestea_cli.diagnostics import Place, input_error

_SAMPLES = 60


class CellFormat(NamedTuple):
    """How a workbook stores and shows a cell. It shows the number divided by `divisor`, followed by `unit`."""

    is_number: bool = False
    is_date: bool = False
    is_sum: bool = False
    unit: str = ""
    divisor: float = 1
    error: tuple[str, str] | None = None


PLAIN = CellFormat()


class Merge(NamedTuple):
    name: str
    first: "Cell"


@dataclass(eq=False)
class Sheet:
    """A CSV file, which has a `delimiter`, or a worksheet, which has a `name`. Rows count from 1, columns from 0."""

    file: str
    name: str = ""
    delimiter: str = ""
    has_unread_formats: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: dict[tuple[int, int], Merge] = field(default_factory=dict)

    def cell(self, text: str, row: int, column: int, style: CellFormat = PLAIN) -> "Cell":
        cell = Cell(" ".join(text.replace("\u200b", "").split()))
        cell.sheet, cell.row, cell.column, cell.style = self, row, column, style
        return cell


class Cell(str):
    __slots__ = ("column", "row", "sheet", "style")
    sheet: Sheet
    row: int
    column: int
    style: CellFormat

    @property
    def place(self) -> Place:
        name = f"{column_letters(self.column)}{self.row}"
        name = f"{self.sheet.name}!{name}" if self.sheet.name else name
        return Place(self.sheet.file, self.row, self.column + 1, cell=name)

    @property
    def merge(self) -> Merge | None:
        return self.sheet.merges.get((self.row, self.column))

    @property
    def shown(self) -> "Cell":
        """The cell whose text the workbook shows here, which is another one in a merged range."""
        return merge.first if (merge := self.merge) else self

    def is_hidden(self, with_its_row: bool) -> bool:
        """Return whether the workbook hides the cell's row, or else its column."""
        return self.row in self.sheet.hidden_rows if with_its_row else self.column in self.sheet.hidden_columns

    def with_text(self, text: str) -> "Cell":
        return self.sheet.cell(text, self.row, self.column)

    def checked(self) -> "Cell":
        """Return the cell, or raise the error that it holds. So an error in a column that is not read does no harm."""
        if self.style.error:
            raise input_error("table", *self.style.error, self.place)
        return self


@dataclass(slots=True, eq=False)
class Row:
    """A row that makes its cells only when they are needed, since a download has many rows and few useful columns."""

    sheet: Sheet
    line: int
    texts: Sequence[str]
    _cells: list[Cell] | None = None

    @classmethod
    def of(cls, cells: list[Cell]) -> "Row":
        return cls(cells[0].sheet, cells[0].row, cells, cells)

    @property
    def cells(self) -> list[Cell]:
        if self._cells is None:
            self.texts = self._cells = [self[index] for index in range(len(self.texts))]
        return self._cells

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell]

    def text(self, index: int) -> str:
        return self.texts[index].strip() if index < len(self.texts) else ""

    def __getitem__(self, index: int) -> Cell:
        """Return a cell, which is blank beyond the end of the row."""
        if self._cells is not None and index < len(self._cells):
            return self._cells[index]
        text = self.texts[index] if index < len(self.texts) else ""
        return text if isinstance(text, Cell) else self.sheet.cell(text, self.line, index)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.texts)


Grid = list[Row]


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: Cell
    rows: Grid

    @cached_property
    def cells(self) -> list[Cell]:
        return [row[self.index] for row in self.rows]

    @cached_property
    def texts(self) -> list[str]:
        return [row.text(self.index) for row in self.rows]

    @cached_property
    def sample(self) -> list[Cell]:
        """Filled cells from the whole column. The stride is no multiple of 2 or 3, so it includes every hour."""
        stride = len(self.rows) // _SAMPLES // 6 * 6 + 1
        return [cell for row in self.rows[::stride] if (cell := row[self.index])]

    @property
    def name(self) -> str:
        """The heading up to its first bracket."""
        return re.split(r"\s*[\[(|]", self.heading)[0]

    @property
    def label(self) -> str:
        return str(self.heading or self.index + 1)

    def place(self, row: int) -> Place:
        return self.rows[row][self.index].place

    def holds(self, pattern: re.Pattern[str]) -> bool:
        """Return whether most of the filled cells match the pattern."""
        return 2 * sum(bool(pattern.match(cell)) for cell in self.sample) > len(self.sample)


@dataclass
class Table:
    """The rows under one header, and the `remarks` around them. With `in_columns`, the file is transposed."""

    header: Row
    rows: Grid
    in_columns: bool = False
    remarks: str = ""

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(index, heading, self.rows) for index, heading in enumerate(self.header)]


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    """
    >>> column_index("A"), column_index("AB")
    (0, 27)
    """
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def name_rows(cells: Sequence[Cell], most: int = 4) -> str:
    """Name the rows of some cells for a message.

    >>> name_rows([Sheet("a.csv").cell("", row, 0) for row in (3, 4, 5, 9, 11, 13, 15, 16)])
    'rows 3 to 5, 9, 11, 13 and 2 more'
    """
    lines = sorted({cell.row for cell in cells})
    runs = [[line for _, line in run] for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0])]
    named = ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most])
    more = f" and {sum(map(len, runs[most:])):,} more" if runs[most:] else ""
    return f"{'rows' if len(lines) > 1 else 'row'} {named}{more}"
