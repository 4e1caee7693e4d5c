"""Two statements of one number's unit: they combine, or their conflict is named."""

import re
from functools import lru_cache
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.headings import unit_or_none
from cestea_cli.units.quantity import parse_quantity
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


class Reading(NamedTuple):
    """`unit` is None where the inner statement stands as it is. `conflict` says that the two disagree."""

    unit: str | None
    conflict: bool = False


def says_nothing(unit: str) -> bool:
    return bool(_NO_UNIT.fullmatch(unit))


def whole_unit(text: str) -> Unit | None:
    """None also for a multiple alone, such as `thousands`, which needs a unit from elsewhere."""
    unit = unit_or_none(text)
    return None if unit and not unit.dimensions and unit.factor > 1 else unit


def multiple_of(unit: Unit) -> float:
    """The multiple of a unit's money: 1000 for kEUR/t."""
    symbol = next((name for name, _ in unit.symbols if unit.money and name.endswith(str(unit.money))), "")
    return (unit_or_none(symbol) or unit).factor


@lru_cache(maxsize=1024)
def after_a_number(unit: str) -> str:
    """The unit in a spelling that can follow a number, which 1000 USD cannot."""
    parsed = unit_or_none(unit)
    if parsed is None or not (unit[:1].isdigit() or parsed.money):
        return unit
    return unit if re.fullmatch(r"[A-Za-z€$£]+(_\d{4})?(/.*)?", unit) else str(parsed)


@lru_cache(maxsize=1024)
def combine(outer: str, before: str, after: str) -> Reading:
    """A column's unit, and what stands before and after one of its numbers.

    >>> combine("kUSD_2007", "$", "").unit, combine("CAD/t", "$", "").unit, combine("EUR_2020", "", "Mio. €").unit
    ('kUSD_2007', 'CAD/t', 'MEUR_2020')
    >>> combine("t/h", "", "kg/h"), combine("kEUR", "", "USD")
    (Reading(unit=None, conflict=False), Reading(unit=None, conflict=True))
    """
    column = whole_unit(outer)
    is_sign = before + after in (*_SIGNS, "€", "£", "US$")
    if column and column.money:
        before, after = (_with_code(text, column.money.currency) for text in (before, after))
        if not before and multiple_of(column) == 1 and _MULTIPLE.fullmatch(after):
            return Reading(_completed(after, str(column)))
    try:
        own = parse_quantity(f"{before}1 {after}").unit
    except BadValueError:
        return Reading(None)
    if column is None:
        whole = _completed(outer, str(own))
        return Reading(whole, conflict=whole is None and bool(own.money) and bool(re.search(r"\d", outer)))
    if column.money and own.money:
        return _combine_money(column, own, is_sign)
    if str(own) == "%":
        return Reading(outer) if "%" in outer else Reading(None, conflict=bool(column.dimensions))
    return Reading(None, conflict=bool(column.money or own.money) or _drops_qualifier(column, own))


def _drops_qualifier(column: Unit, own: Unit) -> bool:
    return bool(column.qualifiers) and own.qualifiers != column.qualifiers


def _with_code(text: str, currency: str) -> str:
    """A sign that several currencies share stands for the column's."""
    for sign, currencies in _SIGNS.items():
        if currency in currencies:
            text = re.sub(rf"(?<![A-JLN-Z]){re.escape(sign)}", currency, text)
    return text


def _completed(part: str, unit: str) -> str | None:
    """A unit with a year or a multiple that was stated apart from it, as in `Cost (2018)` or `Cost (x 1000)`."""
    whole = unit_or_none(f"{part.lstrip('x×* ')} {unit}")
    return str(whole) if whole else None


def _combine_money(column: Unit, own: Unit, is_sign: bool) -> Reading:
    assert column.money
    assert own.money
    if column.money.currency != own.money.currency:
        return Reading(None, conflict=True)
    money = Money(own.money.currency, own.money.year or column.money.year)
    loses_multiple = multiple_of(column) != 1 and multiple_of(own) == 1
    is_currency_alone = len(own.dimensions) == 1 and own.factor == 1
    unit = column if is_currency_alone and (is_sign or not loses_multiple) else own
    # A sign leaves a heading's thousands as they are, but beside its cents it is in doubt.
    is_doubtful = loses_multiple and (unit is own or multiple_of(column) < 1)
    conflict = column.money.year not in (None, money.year) or is_doubtful
    return Reading(str(with_money(unit, money)), conflict or _drops_qualifier(column, unit))


def agreed(first: Cell, second: Cell) -> Cell:
    """One unit from two that are both stated for whole numbers of a column, as in a heading and a row of units."""
    if says_nothing(first) or says_nothing(second):
        return second if says_nothing(first) else first
    one, other = whole_unit(first), whole_unit(second)
    if one is None:
        return second.saying(_completed(first, second) or second)
    if other is None:
        return second.saying(_completed(second, first) or second)
    if one.money and other.money:
        is_dated_sign = other.money.year and re.fullmatch(r"\d{4} ?[$€£]", second)
        if is_dated_sign and one.money == Money(other.money.currency, None):
            return second.saying(str(with_money(one, other.money)))
        unit, conflict = combine(str(first), "", after_a_number(str(second)))
        result = unit_or_none(unit or second) or other
        # A multiple or a year may come from either; what the money is per must be the same.
        same_size = abs(result.factor / multiple_of(result) * multiple_of(one) / one.factor - 1) < 1e-9
        if not conflict and same_size and multiple_of(one) in (1, multiple_of(result)):
            return second.saying(str(result))
    elif one.fits(other) and (one.factor, one.offset) == (other.factor, other.offset):
        stated = first if one.qualifiers else second
        if not (one.qualifiers and _drops_qualifier(other, one)):
            return stated
    message = f"the unit is {first} in cell {first.place.cell}, but {second} here"
    raise input_error("unit", message, "make them agree, or state the right one under columns", second.place)
