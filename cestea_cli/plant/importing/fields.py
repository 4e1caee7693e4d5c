"""The columns of an equipment list, each with how well it would serve as the purchased cost."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.reading.entry_tables.cells import Cell, Row, Table, cell_in
from cestea_cli.plant.reading.entry_tables.decimals import Decimals, marks_shown, separator_in_doubt, split_number
from cestea_cli.plant.reading.entry_tables.headings import is_unit, split_heading, unbracketed, unit_or_none
from cestea_cli.plant.reading.entry_tables.statements import agreed, whole_unit
from cestea_cli.plant.reading.entry_tables.titles import YEAR
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.numbers import parse_number
from cestea_cli.units.quantity import parse_quantity


class Rank(NamedTuple):
    """`kind` is 0 for no cost, 1 for an amount of what may be anything, and 2 for a cost."""

    kind: int = 0
    is_current: bool = False
    scope: int = 0
    is_for_all: int = 0
    year: int = 0


@dataclass(eq=False)
class DraftField:
    """`label` is the heading with the words above and below it, if the header has more than one row."""

    heading: Cell
    index: int
    label: str
    unit: str
    cells: list[Cell]

    @property
    def name(self) -> str:
        return split_heading(self.heading)[0]

    @property
    def key(self) -> str:
        return canonical(self.name)

    @cached_property
    def numbers(self) -> list[Cell]:
        return [cell for cell in self.cells if is_amount(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        worded = sum(any(map(str.isalpha, cell)) and not is_amount(cell) for cell in self.cells[1:])
        return len(self.numbers) >= max(worded, 1)

    @cached_property
    def currencies(self) -> list[str]:
        """The currency of each number that shows one, in its text or its format."""
        found = []
        for cell in self.numbers:
            before, _, after = split_number(cell) or ("", "", "")
            with suppress(BadValueError):
                money = parse_quantity(f"{before}1 {after or cell.look.unit}").unit.money
                found += [money.currency] if money else []
        return found

    @cached_property
    def values(self) -> list[float]:
        """Roughly, to compare columns by: what is no number is 0."""
        decimals, values = Decimals(None, marks_shown(self.numbers)), [0.0] * len(self.cells)
        for at, cell in enumerate(self.cells):
            if parts := split_number(cell):
                is_open = decimals.mark is None and separator_in_doubt(cell, parts)
                with suppress(BadValueError):
                    values[at] = parse_number(
                        re.sub("[.,]", "", parts.number) if is_open else decimals.plain(cell, parts)
                    )
        return values

    @property
    def is_installed(self) -> bool:
        return self.label in words.INSTALLED and self.label not in words.WITHOUT

    @cached_property
    def rank(self) -> Rank:
        unit, label = whole_unit(self.unit), self.label
        is_money = bool(unit and unit.money and unit.factor >= 1) or bool(self.currencies)
        is_other_unit = unit is not None and (len(unit.dimensions) != bool(unit.money) or "%" in self.unit)
        is_other_thing = self.name in words.NO_INVESTMENT or (not is_money and self.name in words.NO_MONEY)
        if not self.is_numeric or is_other_unit or is_other_thing:
            return Rank()
        if not is_money and label not in words.COST:
            return Rank(int(label in words.AMOUNT))
        if label in words.PART_OF_INSTALLING and label not in words.WITHOUT and not self.is_installed:
            return Rank(2)
        scope = 1 if self.is_installed else 3 if label in words.PURCHASED or label in words.WITHOUT else 2
        year = max(map(int, YEAR.findall(f"{label} {self.unit}")), default=0)
        return Rank(
            2,
            label not in words.SUPERSEDED and not self.heading.is_hidden(with_its_row=False),
            scope,
            (label in words.FOR_ALL) - (label in words.FOR_EACH),
            year,
        )


def is_amount(cell: Cell) -> bool:
    parts = split_number(cell)
    if parts is None or cell.look.is_date or is_unit(cell):
        return False
    return not parts.after or bool(parts.before) or unit_or_none(parts.after) is not None


def fields_of(tables: list[Table], above: Row) -> list[DraftField]:
    """The first block's columns. Later blocks add the cells under the same heading, or else in the same place."""
    header, rows = tables[0].header, tables[0].rows
    below = rows[0] if rows and _continues_header(rows[0]) else []
    names = [[split_heading(cell)[0] for cell in table.header] for table in tables]
    fields = []
    for index in range(max(map(len, [header, *rows[:1]]))):
        heading, cells = cell_in(header, index), list[Cell]()
        upper, lower = (cell_in(row, index).shown if row else heading.saying("") for row in (above, below))
        name = split_heading(heading)[0]
        for table, own in zip(tables, names, strict=True):
            column = own.index(name) if name and own.count(name) == 1 else index
            cells += [cell_in(row, column) for row in table.rows if row is not below]
        label = " ".join(dict.fromkeys(filter(None, (upper, heading, unbracketed(lower)))))
        fields.append(DraftField(heading, index, label, _unit(heading, lower), cells))
    return fields


def _continues_header(row: Row) -> bool:
    """A row of units, or of the headings' second halves. A name alone starts a section."""
    filled = [cell for cell in row if cell]
    is_units = (
        all(unit_or_none(unbracketed(cell)) for cell in filled) and not row[0] and any(map(str.isalpha, "".join(row)))
    )
    is_words = not any(map(split_number, filled)) and any(is_unit(cell) or cell in words.COST for cell in row[1:])
    return is_units or is_words


def _unit(heading: Cell, lower: Cell) -> str:
    unit = split_heading(heading)[1] or (unbracketed(heading) if is_unit(heading) else "")
    with suppress(InputError):
        if unit_or_none(unbracketed(lower)) or not unit:
            return str(agreed(heading.saying(unit), lower.saying(unbracketed(lower))))
    return unit
