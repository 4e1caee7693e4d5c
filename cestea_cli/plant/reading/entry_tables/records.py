"""A table's rows with their cells under their keys."""

import re
from contextlib import suppress
from dataclasses import dataclass

from cestea_cli.diagnostics import BadValueError, Findings, InputError, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell, Row, Table, cell_in
from cestea_cli.plant.reading.entry_tables.columns import Column
from cestea_cli.plant.reading.entry_tables.decimals import decimals_by_column, marks_shown
from cestea_cli.plant.reading.entry_tables.keys import Keys, position_of
from cestea_cli.plant.reading.entry_tables.quantities import NumberColumn
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE

_DASHES = ("", "-", "–", "—")
_NO_NUMBER = ("n/a", "n.a.", "na", "nan", "k.a.", "k. a.", "<empty>", "--", "---")
_ACCOUNTANTS_ZERO = re.compile(r"[$€£] ?-|- ?[$€£]")
_NO_COST = ("tbd", "tba", "tbc", "incl.", "incl", "included", "inkl.", "inkl", "enthalten", "offen", "entfällt", "?")
_FOOTNOTE = re.compile(r"[*†]|(?i:sources?|notes?|remarks?|quellen?|hinweise?|anmerkung(en)?) ?\d*:")
_ADDED_UP = ("cost", "count", "rate", "per_product", "scale", "fabrication")


@dataclass
class Part:
    """One table's columns, and a reader for each column of numbers."""

    table: Table
    columns: dict[str, Column]
    numbers: dict[str, NumberColumn]


@dataclass(slots=True, eq=False)
class Record:
    part: Part
    row: Row
    name: Cell

    @property
    def position(self) -> str:
        return position_of(self.row[0], not self.part.table.in_columns)

    @property
    def is_hidden(self) -> bool:
        return self.row[0].is_hidden(with_its_row=not self.part.table.in_columns)

    def cell(self, key: str) -> Cell | None:
        """The cell that gives a key, unless it is blank."""
        if (column := self.part.columns.get(key)) is None:
            return None
        cell = _shown(self.row, column.index, self.part.table)
        if column.is_number and _ACCOUNTANTS_ZERO.fullmatch(cell):
            return cell.saying(cell.replace("-", "0"))
        is_blank = column.is_number and cell.casefold() in (_NO_NUMBER + _NO_COST if key == "cost" else _NO_NUMBER)
        return None if is_blank or cell in _DASHES else cell

    def quantity(self, key: str) -> Quantity | None:
        """A fault or doubt is passed over here, and reported if the row is an entry."""
        if cell := self.cell(key):
            with suppress(InputError, BadValueError):
                return parse_quantity(self.value(key, cell, quietly=True))
        return None

    def amount(self, key: str) -> float:
        """In base units, or 0."""
        number, unit = self.quantity(key) or (0.0, ONE)
        return max(0.0, number * unit.factor)

    def value(self, key: str, cell: Cell, quietly: bool = False) -> Text:
        column, table = self.part.columns[key], self.part.table
        if not column.is_number:
            return cell.text()
        if cell.merge and cell is not cell_in(self.row, column.index) and key.partition(".")[0] in _ADDED_UP:
            raise input_error(
                "merged-cells",
                f"the merged cells {cell.merge.name} give one {key} for several entries",
                "unmerge them, or list all but the first entry under from.skip",
                cell.place,
            )
        unit = None if column.unit_index is None else _shown(self.row, column.unit_index, table)
        reader = self.part.numbers[key]
        return (reader.quiet if quietly else reader).read(cell, unit)

    @property
    def may_be_entry(self) -> bool:
        """An entry may be a name alone; a banner, a footnote or the lower half of merged cells is none."""
        own = cell_in(self.row, self.part.columns["id"].index)
        is_banner = own.merge is not None and any(cell is not own and cell.merge is own.merge for cell in self.row)
        return self.has_values or (bool(own) and not is_banner and not _FOOTNOTE.match(own))

    @property
    def has_values(self) -> bool:
        """Whether it has a cell of its own that is read, besides its name."""
        columns = self.part.columns
        return any(cell_in(self.row, columns[key].index) not in _DASHES for key in columns if key not in ("id", "name"))


def _shown(row: Row, index: int, table: Table) -> Cell:
    """A cell that is merged over several entries holds for each."""
    cell = cell_in(row, index)
    if cell or (merge := cell.merge) is None:
        return cell
    is_same_key = merge.first.row == cell.row if table.in_columns else merge.first.column == cell.column
    return merge.first if is_same_key else cell


def read_records(tables: list[tuple[Table, dict[str, Column]]], keys: Keys, findings: Findings) -> list[Record]:
    """Only the numbers that are read show the decimal mark."""
    shown: dict[str, set[str]] = {}
    for table, columns in tables:
        for key, column in columns.items():
            if column.is_number:
                shown.setdefault(key, set()).update(marks_shown(cell_in(row, column.index) for row in table.rows))
    options = keys.options
    decimals = decimals_by_column(shown, options.text("decimal_mark"), options.usual_mark)
    records = []
    for table, columns in tables:
        numbers = {
            key: NumberColumn(column.unit, decimals[key], findings, (options.field(key) or {}).get("x-unit") == "1")
            for key, column in columns.items()
            if column.is_number
        }
        part, ids = Part(table, columns, numbers), columns["id"].index
        names = columns["name"].index if "name" in columns else ids
        records += [Record(part, row, _shown(row, ids, table) or cell_in(row, names)) for row in table.rows]
    return records
