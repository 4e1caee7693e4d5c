"""A table's cell: its text, where it stands, and what a workbook says about it besides."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cestea_cli.diagnostics import Place, input_error
from cestea_cli.plant.reading.nodes import Text


class CellFormat(NamedTuple):
    """How a workbook holds and shows a cell. It shows the number over `divisor`, with `unit` beside it."""

    is_number: bool = False
    is_date: bool = False
    is_sum: bool = False
    unit: str = ""
    divisor: float = 1
    fault: tuple[str, str] | None = None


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
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: dict[tuple[int, int], Merge] = field(default_factory=dict)

    def cell(self, text: str, row: int, column: int, look: CellFormat = PLAIN) -> "Cell":
        cell = Cell(" ".join(text.replace("\u200b", "").split()))
        cell.sheet, cell.row, cell.column, cell.look = self, row, column, look
        return cell

    def cells(self, texts: Sequence[str], row: int) -> "list[Cell]":
        return [text if isinstance(text, Cell) else self.cell(text, row, column) for column, text in enumerate(texts)]


class Cell(str):
    __slots__ = ("column", "look", "row", "sheet")
    sheet: Sheet
    row: int
    column: int
    look: CellFormat

    @property
    def place(self) -> Place:
        name = f"{self.sheet.name}{'!' * bool(self.sheet.name)}{column_letters(self.column)}{self.row}"
        return Place(self.sheet.file, self.row, self.column + 1, cell=name)

    @property
    def merge(self) -> Merge | None:
        return self.sheet.merges.get((self.row, self.column))

    @property
    def shown(self) -> "Cell":
        """The cell whose text the workbook shows here."""
        return merge.first if (merge := self.merge) else self

    def is_hidden(self, with_its_row: bool) -> bool:
        """Whether the workbook hides its row, or else its column."""
        return self.row in self.sheet.hidden_rows if with_its_row else self.column in self.sheet.hidden_columns

    def saying(self, text: str) -> "Cell":
        """Another text in this cell's place."""
        return self.sheet.cell(text, self.row, self.column)

    def text(self) -> Text:
        """The cell as a value. A fault in a cell counts only here, so one in a column that is not read does no harm."""
        if self.look.fault:
            raise input_error("table", *self.look.fault, self.place)
        return Text.at(self, self.place)


Row = list[Cell]
Grid = list[Row]


@dataclass
class Table:
    """Entries under one header. With `in_columns` the file is transposed, and the first cell of a row is its id."""

    header: Row
    rows: list[Row]
    in_columns: bool = False


def cell_in(row: Row, index: int) -> Cell:
    """A row of a CSV file may end early."""
    return row[index] if index < len(row) else row[0].sheet.cell("", row[0].row, index)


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
