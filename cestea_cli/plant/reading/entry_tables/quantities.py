"""A column's cells as quantities: each number in one reading, with the unit that its heading and its cell give it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property

from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, InputError, Severity, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.decimals import (
    STATE_THE_MARK,
    Decimals,
    Parts,
    marks_shown,
    separator_in_doubt,
    split_number,
)
from cestea_cli.plant.reading.entry_tables.headings import unbracketed, unit_or_none
from cestea_cli.plant.reading.entry_tables.statements import (
    after_a_number,
    agreed,
    combine,
    multiple_of,
    says_nothing,
    whole_unit,
)
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.units.quantity import parse_unit


class NumberColumn:
    """Reads the cells under one `unit`, and reports each kind of doubt once. `is_pure` numbers have no unit."""

    def __init__(self, unit: Cell, decimals: Decimals, findings: Findings, is_pure: bool = False) -> None:
        self.unit, self.decimals, self.findings, self.is_pure = unit, decimals, findings, is_pure
        self._said: set[str] = set()
        self._ambiguity: InputError | None = None

    @cached_property
    def quiet(self) -> "NumberColumn":
        """The same reader, but with its doubts going nowhere."""
        return NumberColumn(self.unit, self.decimals, Findings(), self.is_pure)

    def read(self, cell: Cell, unit_beside: Cell | None = None) -> Text:
        if (parts := split_number(cell)) is None:
            return cell.text()
        stated = agreed(self.unit, unit_beside.saying(unbracketed(unit_beside))) if unit_beside else self.unit
        stated = stated.saying("") if stated and says_nothing(stated) else stated
        number = self._number(cell, parts, stated)
        if self.is_pure and parts.after and says_nothing(parts.after):
            text = number
        elif parts.before or parts.after:
            text = self._with_own_unit(cell, parts._replace(number=number), str(stated))
        elif cell.look.unit or cell.look.divisor != 1:
            text = self._as_formatted(cell, stated)
        else:
            text = f"{number} {_known(stated)}"
        return Text.at(text.strip(), cell.place)

    def _say(self, cell: Cell, code: str, message: str, fix: str, severity: Severity = "warning") -> None:
        if code + severity not in self._said:
            self._said.add(code + severity)
            self.findings.add(Diagnostic(code, message, fix, cell.place, severity=severity))

    def _number(self, cell: Cell, parts: Parts, stated: str) -> str:
        try:
            number = self.decimals.plain(cell, parts)
        except BadValueError as fault:
            self._ambiguity = self._ambiguity or fault.at(cell.place)
            raise self._ambiguity from None
        if self.decimals.mark is None and separator_in_doubt(cell, parts):
            unit = unit_or_none(stated or parts.before or parts.after)
            is_plain_money = unit is not None and unit.money and len(unit.dimensions) == 1 and unit.factor == 1
            message = f"'{parts.number}' is read as {float(number):g}, as no cell shows the table's decimal mark"
            if self.decimals.usual == self.decimals.customary(cell, parts):
                self._say(cell, "decimal-mark", f"{message} and the plant file states one", STATE_THE_MARK, "note")
            elif "." in number and (is_plain_money or number.endswith("00")):
                message += f", but may be {number.replace('.', '')}"
                self._say(cell, "decimal-mark", message, STATE_THE_MARK)
        return number

    def _with_own_unit(self, cell: Cell, parts: Parts, stated: str) -> str:
        unit, conflict = combine(stated, parts.before, parts.after) if stated else (None, False)
        sign, digits = ("-", parts.number[1:]) if parts.number.startswith("-") else ("", parts.number)
        if unit is not None:
            text = f"{parts.number} {unit}"
        else:
            text = f"{sign}{parts.before}{digits} {parts.after}"
            text = cell if cell.replace(" ", "") == text.replace(" ", "") else text
        if conflict:
            message = f"the column is in {stated}, but this cell says '{cell}', and is read as {text.strip()}"
            self._say(cell, "two-units", message, "make the heading and the cells agree")
        return text

    def _as_formatted(self, cell: Cell, stated: Cell) -> str:
        shown, divisor = cell.look.unit, cell.look.divisor
        own, column = whole_unit(shown) if shown else None, whole_unit(stated)
        if shown == "%" and ("%" in stated or not (column and column.symbols)):
            return f"{_divided(cell, divisor)} {_known(stated) if '%' in stated else '%'}"
        if not stated:
            unit = after_a_number(shown) if own and not self.is_pure else ""
        elif column is None and (completed := combine(str(stated), "", shown).unit):
            unit = completed
        else:
            unit = _known(stated)
            if own and column and divisor in (1, 0.01) and not _format_agrees(shown, stated):
                message = (
                    f"the column is in {stated}, but this cell's format shows {shown}; it is read as {cell} {unit}"
                )
                self._say(cell, "two-units", message, "make the heading and the cells' format agree")
        if divisor > 1 and (final := parse_unit(unit)).symbols:
            if final.money and multiple_of(final) == divisor:
                return f"{_divided(cell, divisor)} {unit}"
            if not final.money or multiple_of(final) != 1:
                message = f"this cell's format shows {_divided(cell, divisor)}, but it is read as {cell} {unit}"
                self._say(cell, "two-units", message, "give the cells a format that does not divide them")
        return f"{cell} {unit}"


def _known(unit: Cell) -> str:
    """The unit, which is refused once, where it is stated, and not in each row."""
    try:
        parse_unit(unit)
    except BadValueError as fault:
        fix = "; ".join(filter(None, (fault.fix, 'a key under columns can replace it, as in "cost [kEUR]"')))
        raise input_error(fault.code, fault.message, fix, unit.place) from None
    return after_a_number(unit)


def _format_agrees(shown: str, stated: Cell) -> bool:
    """A format's bare currency is a sign like $, which leaves the heading's multiple and year as they are."""
    own, column = parse_unit(shown), parse_unit(stated)
    if own.money and column.money and own.money.currency == column.money.currency and str(own) == own.money.currency:
        return multiple_of(column) >= 1
    unit, conflict = combine(str(stated), "", shown)
    return not conflict and own.fits(column) | bool(own.money) and parse_unit(unit or shown).factor == column.factor


def _divided(number: str, divisor: float) -> str:
    """
    >>> _divided("0.07", 0.01), _divided("120500", 1000)
    ('7', '120.5')
    """
    return f"{Decimal(number) / Decimal(str(divisor)):f}"


def read_quantities(
    cells: Sequence[Cell], unit: str = "", mark: str | None = None, findings: Findings | None = None
) -> list[Text]:
    """One column's cells under a heading's `unit`. Without `findings` to warn in, a doubt is an error."""
    if not cells:
        return []
    with doubts_as_errors(findings) as doubts:
        column = NumberColumn(cells[0].saying(unit), Decimals(mark, marks_shown(cells)), doubts)
        return [column.read(cell) for cell in cells]


@contextmanager
def doubts_as_errors(findings: Findings | None) -> Iterator[Findings]:
    """The findings to warn in; or else new ones, whose first warning is raised."""
    doubts = findings or Findings()
    yield doubts
    for doubt in doubts.of("warning") if findings is None else ():
        raise input_error(doubt.code, doubt.message, doubt.fix, doubt.place)
