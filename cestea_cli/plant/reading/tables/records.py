"""A table's rows with their cells under their keys."""

from dataclasses import dataclass
from itertools import pairwise

from cestea_cli.diagnostics import Findings, refuse
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.tables.cells import Cell, Row, cell_in
from cestea_cli.plant.reading.tables.columns import Column, is_counter
from cestea_cli.plant.reading.tables.decimals import Decimals, marks_shown
from cestea_cli.plant.reading.tables.keys import Keys
from cestea_cli.plant.reading.tables.layouts import Table
from cestea_cli.plant.reading.tables.quantities import NumberColumn

_DASHES = ("", "-", "–", "—")
_NO_NUMBER = ("n/a", "n.a.", "na", "nan", "k.a.", "k. a.", "<empty>", "--", "---", "$-", "$ -", "- €", "€ -")
_NO_COST = ("tbd", "tba", "tbc", "incl.", "incl", "included", "inkl.", "inkl", "enthalten", "offen", "entfällt", "?")
_ADDED_UP = ("cost", "count", "rate", "per_product", "scale", "fabrication")


@dataclass
class Part:
    """One table's columns, and a reader for each column of numbers."""

    table: Table
    columns: dict[str, Column]
    numbers: dict[str, NumberColumn]


@dataclass(slots=True, eq=False)
class Record:
    block: Part
    row: Row
    name: Cell

    @property
    def position(self) -> str:
        return f"column {self.name.place.cell}" if self.block.table.in_columns else f"row {self.row[0].row}"

    @property
    def is_hidden(self) -> bool:
        cell = self.row[0]
        return (
            cell.column in cell.sheet.hidden_columns
            if self.block.table.in_columns
            else cell.row in cell.sheet.hidden_rows
        )

    def cell(self, key: str) -> Cell | None:
        """The cell that gives a key, unless it is blank."""
        if (column := self.block.columns.get(key)) is None:
            return None
        cell = _shown(self.row, column.index, self.block.table)
        is_blank = column.is_number and cell.casefold() in (_NO_NUMBER + _NO_COST if key == "cost" else _NO_NUMBER)
        return None if is_blank or cell in _DASHES else cell

    def value(self, key: str, cell: Cell) -> Text:
        column, table = self.block.columns[key], self.block.table
        if not column.is_number:
            return cell.text()
        if cell.merge and cell is not cell_in(self.row, column.index) and key.partition(".")[0] in _ADDED_UP:
            raise refuse(
                "merged-cells",
                f"the merged cells {cell.merge.name} give one {key} for several entries",
                "unmerge them, or list all but the first entry under from.skip",
                cell.place,
            )
        unit = None if column.unit_index is None else _shown(self.row, column.unit_index, table)
        return self.block.numbers[key].read(cell, unit)

    @property
    def has_values(self) -> bool:
        """Whether it has a cell of its own that is read, besides its name."""
        columns = self.block.columns
        return any(cell_in(self.row, columns[key].index) not in _DASHES for key in columns if key not in ("id", "name"))


def _shown(row: Row, index: int, table: Table) -> Cell:
    """A cell that is merged over several entries holds for each."""
    cell = cell_in(row, index)
    if cell or (merge := cell.merge) is None:
        return cell
    return (
        merge.first
        if (merge.first.row == cell.row if table.in_columns else merge.first.column == cell.column)
        else cell
    )


def read_records(
    tables: list[tuple[Table, dict[str, Column]]], keys: Keys, usual_mark: str | None, findings: Findings
) -> list[Record]:
    """Only the numbers that are read show the decimal mark; where columns differ in it, each goes by its own."""
    shown: dict[str, set[str]] = {}
    for table, columns in tables:
        for key, column in columns.items():
            if column.is_number:
                shown.setdefault(key, set()).update(marks_shown(cell_in(row, column.index) for row in table.rows))
    everywhere, options = set[str]().union(*shown.values()), keys.options
    decimals = {
        key: Decimals(options.text("decimal_mark"), marks or everywhere, usual_mark) for key, marks in shown.items()
    }
    records = []
    for table, columns in tables:
        numbers = {
            key: NumberColumn(column.unit, decimals[key], findings, (options.field(key) or {}).get("x-unit") == "1")
            for key, column in columns.items()
            if column.is_number
        }
        block, ids = Part(table, columns, numbers), columns["id"].index
        names = columns["name"].index if "name" in columns else ids
        records += [Record(block, row, _shown(row, ids, table) or cell_in(row, names)) for row in table.rows]
    return records


def check_widths(records: list[Record], keys: Keys) -> None:
    """Refuse a cell under no heading, which may be the half of a number that a decimal comma has split."""
    fix = "give every column a heading; if a decimal comma split a number, quote the number"
    ignores_others = keys.options.text("ignore_others") == "true"
    by_block: dict[int, list[Record]] = {}
    for record in records:
        by_block.setdefault(id(record.block), []).append(record)
    for group in by_block.values():
        table, rows = group[0].block.table, [record.row for record in group]
        header, read = table.header, {column.index for column in group[0].block.columns.values()}
        may_be_split = header[0].sheet.delimiter == ","
        for index in range(max(map(len, rows))) if not table.in_columns else ():
            heading = cell_in(header, index)
            if heading or index in read or keys.is_ignored(heading, False) or (index == 0 and is_counter(rows, 0)):
                continue
            if not ignores_others or (may_be_split and index >= len(header)):
                for stray in filter(None, (cell_in(row, index) for row in rows)):
                    raise refuse("table", f"'{stray}' stands under no heading", fix, stray.place)
        usual_width = max(len(header), min(map(len, rows)))
        for row in (row for row in rows if may_be_split and len(row) > usual_width):
            for whole, decimals in pairwise(row):
                if whole.lstrip("-$€£").isdigit() and decimals[:1].isdigit():
                    message = f"the row is too long, and '{whole},{decimals}' may be one number"
                    raise refuse("table", message, fix, whole.place)
