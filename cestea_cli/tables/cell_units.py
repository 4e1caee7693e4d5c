"""CombinedUnit cells as quantities. A heading, a cell and its format may each state a part of the unit."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, InputError, Severity, input_error
from cestea_cli.tables.cells import Cell, Column, Grid, Row, Table
from cestea_cli.tables.headers import find_header, is_unit_row, split_heading, table_under_header, unbracketed
from cestea_cli.tables.numbers import (
    STATE_THE_MARK,
    Decimals,
    Parts,
    decimals_by_column,
    marks_shown,
    split_number,
    unclear_separator,
)
from cestea_cli.units.numbers import headed
from cestea_cli.units.quantity import parse_quantity, parse_unit, unit_or_none
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money, Unit

DOLLARS = ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "BRL", "ARS", "CLP", "COP")
_SIGNS = {
    "$": DOLLARS,
    "¥": ("JPY", "CNY"),
    "kr": ("DKK", "NOK", "SEK", "ISK"),
}
_MULTIPLE = re.compile(r"[kKM]|MM|(?i:mio|tsd|million|thousand)\.?")
_NO_UNIT = re.compile(r"[-–—]*|pcs?\.?|pieces?|ea\.?|each|x|off|no\.?|#|units?|st(?:k|ck|ück)\.?", re.IGNORECASE)


class NumberColumn:
    """Reads the cells under one `unit`, and reports each kind of warning once. `is_pure` numbers have no unit."""

    def __init__(self, unit: Cell, decimals: Decimals, findings: Findings, is_pure: bool = False) -> None:
        self.unit, self.decimals, self.findings, self.is_pure = unit, decimals, findings, is_pure
        self._reported: set[str] = set()
        self._ambiguity: InputError | None = None

    @cached_property
    def quiet(self) -> "NumberColumn":
        """The same reader, but without its warnings."""
        return NumberColumn(self.unit, self.decimals, Findings(), self.is_pure)

    def read(self, cell: Cell, unit_beside: Cell | None = None) -> str:
        if (parts := split_number(cell)) is None:
            return str(cell.checked())
        stated = agreed(self.unit, unit_beside.with_text(unbracketed(unit_beside))) if unit_beside else self.unit
        stated = stated.with_text("") if stated and says_nothing(stated) else stated
        number = self._number(cell, parts, stated)
        if self.is_pure and parts.after and says_nothing(parts.after):
            text = number
        elif parts.before or parts.after:
            text = self._with_own_unit(cell, parts._replace(number=number), str(stated))
        elif cell.style.unit or cell.style.divisor != 1:
            text = self._as_formatted(cell, stated)
        else:
            text = f"{number} {_known(stated)}"
            if cell.sheet.has_unread_formats and cell.style.is_number and "%" in stated and 0 < abs(float(number)) <= 1:
                message = f"this cell is read as {text}, but its format may show it as {_divided(cell, 0.01)} %"
                self._report(cell, "two-units", message, "save the workbook as xlsx, whose formats are read")
        return text.strip()

    def _report(self, cell: Cell, code: str, message: str, fix: str, severity: Severity = "warning") -> None:
        if code + severity not in self._reported:
            self._reported.add(code + severity)
            self.findings.add(Diagnostic(code, message, fix, cell.place, severity=severity))

    def _number(self, cell: Cell, parts: Parts, stated: str) -> str:
        try:
            number = self.decimals.plain(cell, parts)
        except BadValueError as fault:
            self._ambiguity = self._ambiguity or fault.at(cell.place)
            raise self._ambiguity from None
        if self.decimals.mark is None and unclear_separator(cell, parts):
            unit = unit_or_none(stated or parts.before or parts.after)
            is_plain_money = unit is not None and unit.money and len(unit.dimensions) == 1 and unit.factor == 1
            message = f"'{parts.number}' is read as {float(number):g}, as no cell shows the table's decimal mark"
            if self.decimals.usual == self.decimals.customary(cell, parts):
                self._report(cell, "decimal-mark", f"{message} and the plant file states one", STATE_THE_MARK, "note")
            elif "." in number and (is_plain_money or number.endswith("00")):
                message += f", but may be {number.replace('.', '')}"
                self._report(cell, "decimal-mark", message, STATE_THE_MARK)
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
            self._report(cell, "two-units", message, "make the heading and the cells agree")
        return text

    def _as_formatted(self, cell: Cell, stated: Cell) -> str:
        shown, divisor = cell.style.unit, cell.style.divisor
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
                self._report(cell, "two-units", message, "make the heading and the cells' format agree")
        if divisor > 1 and (final := parse_unit(unit)).symbols:
            if final.money and multiple_of(final) == divisor:
                return f"{_divided(cell, divisor)} {unit}"
            if not final.money or multiple_of(final) != 1:
                message = f"this cell's format shows {_divided(cell, divisor)}, but it is read as {cell} {unit}"
                self._report(cell, "two-units", message, "give the cells a format that does not divide them")
        return f"{cell} {unit}"


def _known(unit: Cell) -> str:
    """Return the unit. An unknown one is refused once, where it is stated, and not in each row."""
    try:
        parse_unit(unit)
    except BadValueError as fault:
        fix = "; ".join(filter(None, (fault.fix, 'a key under columns can replace it, as in "cost [kEUR]"')))
        raise input_error(fault.code, fault.message, fix, unit.place) from None
    return after_a_number(unit)


def _format_agrees(shown: str, stated: Cell) -> bool:
    """Return whether a format fits the column's unit. A bare currency leaves its multiple and year unchanged."""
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


def read_table(grid: Grid, score: Callable[[Row], int]) -> Table:
    """Return the table under the best header. A row of units below it becomes part of the headings."""
    table = table_under_header(grid[find_header(grid, score) :])
    if not table.rows or not is_unit_row(units := table.rows[0]):
        return table
    headings = []
    for index, heading in enumerate(table.header):
        name, unit = split_heading(heading)
        unit = agreed(heading.with_text(unit), units[index].with_text(unbracketed(units[index])))
        headings.append(heading.with_text(headed(name, "" if says_nothing(unit) else unit)))
    return Table(Row.of(headings), table.rows[1:])


def read_quantities(
    columns: Sequence[Column], mark: str | None = None, usual_mark: str | None = None, findings: Findings | None = None
) -> list[list[Cell]]:
    """Return each column's cells as quantities in its heading's unit. Without `findings`, warnings are errors."""
    found, read = findings or Findings(), []
    decimals = decimals_by_column({column.label: marks_shown(column.cells) for column in columns}, mark, usual_mark)
    for column in columns:
        reader = NumberColumn(column.heading.with_text(split_heading(column.heading)[1]), decimals[column.label], found)
        read.append([cell.with_text(reader.read(cell.shown)) for cell in column.cells])
    for warning in found.of("warning") if findings is None else ():
        raise input_error(warning.code, warning.message, warning.fix, warning.place)
    return read


class CombinedUnit(NamedTuple):
    """The result of two statements of a unit. `unit` is None if the cell's own unit applies unchanged."""

    unit: str | None
    conflict: bool = False


def says_nothing(unit: str) -> bool:
    return bool(_NO_UNIT.fullmatch(unit))


def whole_unit(text: str) -> Unit | None:
    """Return the unit, or None. A multiple alone, such as `thousands`, is not a whole unit."""
    unit = unit_or_none(text)
    return None if unit and not unit.dimensions and unit.factor > 1 else unit


def multiple_of(unit: Unit) -> float:
    """Return the multiple of a unit's money, such as 1000 for kEUR/t."""
    symbol = next((name for name, _ in unit.symbols if unit.money and name.endswith(str(unit.money))), "")
    return (unit_or_none(symbol) or unit).factor


@lru_cache(maxsize=1024)
def after_a_number(unit: str) -> str:
    """Return the unit in a spelling that can follow a number, which `1000 USD` cannot."""
    parsed = unit_or_none(unit)
    if parsed is None or not (unit[:1].isdigit() or parsed.money):
        return unit
    return unit if re.fullmatch(r"[A-Za-z€$£]+(_\d{4})?(/.*)?", unit) else str(parsed)


@lru_cache(maxsize=1024)
def combine(outer: str, before: str, after: str) -> CombinedUnit:
    """Combine a column's unit with the text before and after one of its numbers.

    >>> combine("kUSD_2007", "$", "").unit, combine("CAD/t", "$", "").unit, combine("EUR_2020", "", "Mio. €").unit
    ('kUSD_2007', 'CAD/t', 'MEUR_2020')
    >>> combine("t/h", "", "kg/h"), combine("kEUR", "", "USD")
    (CombinedUnit(unit=None, conflict=False), CombinedUnit(unit=None, conflict=True))
    """
    column = whole_unit(outer)
    is_sign = before + after in (*_SIGNS, "€", "£", "US$")
    if column and column.money:
        before, after = (_with_code(text, column.money.currency) for text in (before, after))
        if not before and multiple_of(column) == 1 and _MULTIPLE.fullmatch(after):
            return CombinedUnit(_completed(after, str(column)))
    try:
        own = parse_quantity(f"{before}1 {after}").unit
    except BadValueError:
        return CombinedUnit(None)
    if column is None:
        whole = _completed(outer, str(own))
        return CombinedUnit(whole, conflict=whole is None and bool(own.money) and bool(re.search(r"\d", outer)))
    if column.money and own.money:
        return _combine_money(column, own, is_sign)
    if str(own) == "%":
        return CombinedUnit(outer) if "%" in outer else CombinedUnit(None, conflict=bool(column.dimensions))
    return CombinedUnit(None, conflict=bool(column.money or own.money) or _drops_qualifier(column, own))


def _drops_qualifier(column: Unit, own: Unit) -> bool:
    return bool(column.qualifiers) and own.qualifiers != column.qualifiers


def _with_code(text: str, currency: str) -> str:
    """Replace a sign that several currencies share by the column's currency."""
    for sign, currencies in _SIGNS.items():
        if currency in currencies:
            text = re.sub(rf"(?<![A-JLN-Z]){re.escape(sign)}", currency, text)
    return text


def _completed(part: str, unit: str) -> str | None:
    """Add a year or a multiple to a unit, as in `Cost (2018)` or `Cost (x 1000)`."""
    whole = unit_or_none(f"{part.lstrip('x×* ')} {unit}")
    return str(whole) if whole else None


def _combine_money(column: Unit, own: Unit, is_sign: bool) -> CombinedUnit:
    assert column.money
    assert own.money
    if column.money.currency != own.money.currency:
        return CombinedUnit(None, conflict=True)
    money = Money(own.money.currency, own.money.year or column.money.year)
    loses_multiple = multiple_of(column) != 1 and multiple_of(own) == 1
    is_currency_alone = len(own.dimensions) == 1 and own.factor == 1
    unit = column if is_currency_alone and (is_sign or not loses_multiple) else own
    # A sign leaves a heading's thousands as they are, but conflicts with a heading in cents.
    is_unclear = loses_multiple and (unit is own or multiple_of(column) < 1)
    conflict = column.money.year not in (None, money.year) or is_unclear
    return CombinedUnit(str(with_money(unit, money)), conflict or _drops_qualifier(column, unit))


def agreed(first: Cell, second: Cell) -> Cell:
    """Combine two units that are stated for a whole column, as in a heading and a row of units."""
    if says_nothing(first) or says_nothing(second):
        return second if says_nothing(first) else first
    one, other = whole_unit(first), whole_unit(second)
    if one is None:
        return second.with_text(_completed(first, second) or second)
    if other is None:
        return second.with_text(_completed(second, first) or second)
    if one.money and other.money:
        is_dated_sign = other.money.year and re.fullmatch(r"\d{4} ?[$€£]", second)
        if is_dated_sign and one.money == Money(other.money.currency, None):
            return second.with_text(str(with_money(one, other.money)))
        unit, conflict = combine(str(first), "", after_a_number(str(second)))
        result = unit_or_none(unit or second) or other
        # A multiple or a year may come from either; what the money is per must be the same.
        same_size = abs(result.factor / multiple_of(result) * multiple_of(one) / one.factor - 1) < 1e-9
        if not conflict and same_size and multiple_of(one) in (1, multiple_of(result)):
            return second.with_text(str(result))
    elif one.fits(other) and (one.factor, one.offset) == (other.factor, other.offset):
        stated = first if one.qualifiers else second
        if not (one.qualifiers and _drops_qualifier(other, one)):
            return stated
    message = f"the unit is {first} in cell {first.place.cell}, but {second} here"
    raise input_error("unit", message, "make them agree, or state the right one under columns", second.place)
