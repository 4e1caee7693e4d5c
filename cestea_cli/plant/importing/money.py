"""Guessing the currency, multiple, year and decimal mark of a list's costs, where the list leaves them open."""

import re
from statistics import mode
from typing import NamedTuple

from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.fields import DraftField
from cestea_cli.plant.importing.listing import Listing
from cestea_cli.plant.reading.entry_tables.decimals import MARKS, marks_shown, separator_in_doubt, split_number
from cestea_cli.plant.reading.entry_tables.headings import unit_or_none
from cestea_cli.plant.reading.entry_tables.statements import DOLLARS, multiple_of
from cestea_cli.plant.reading.entry_tables.titles import YEAR, money_in, multiple_in

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d+[./]\d+[./]\d{4}")


class Guess(NamedTuple):
    """`check` says why, if the user should look at it."""

    value: str
    check: str = ""


def _is_german(listing: Listing) -> bool:
    return any(field.heading in words.GERMAN for field in listing.fields)


def guess_unit(listing: Listing, roles: dict[str, DraftField]) -> tuple[str, Guess | None]:
    """The costs' currency, and the unit to state if the reader would not find it by itself."""
    cost, stated = listing.cost, unit_or_none(listing.cost.unit)
    beside = [unit_or_none(cell) for cell in roles["cost unit"].cells] if "cost unit" in roles else []
    shown = [unit.money.currency for unit in beside if unit and unit.money] or cost.currencies
    needs_unit = len(shown) < len(listing.item_rows) or bool(cost.unit)
    if stated and stated.money:
        shown, needs_unit = [stated.money.currency], cost.unit == cost.heading.strip("[]()")
        if multiple_of(stated) != 1 or len(stated.dimensions) > 1:
            return shown[0], Guess(str(stated)) if needs_unit else None
    for text in (cost.label, *listing.remarks):
        named, multiple = money_in(text), multiple_in(text)
        currency = named.money.currency if named and named.money else mode(shown) if shown else _usual(listing)
        unit = multiple + currency
        contradicts = bool(stated and stated.money) and currency != shown[0]
        names_the_dollar = currency in DOLLARS[1:] and set(shown) == {"USD"}
        if not contradicts and (unit != currency or (named and not shown) or names_the_dollar):
            return currency, Guess(unit, f"the unit {unit} is taken from '{text}'")
    if shown:
        return mode(shown), Guess(str(stated) if stated and stated.money else mode(shown)) if needs_unit else None
    return _usual(listing), Guess(_usual(listing), f"the list names no currency; {_usual(listing)} is assumed")


def _usual(listing: Listing) -> str:
    return "EUR" if _is_german(listing) else "USD"


def guess_year(listing: Listing, roles: dict[str, DraftField], otherwise: int) -> Guess:
    """A year in the cost's own unit needs no check."""
    unit = unit_or_none(listing.cost.unit)
    if unit and unit.money and unit.money.year:
        return Guess(str(unit.money.year))
    if "cost_year" in roles and (years := [cell for cell in roles["cost_year"].cells if YEAR.fullmatch(cell)]):
        return Guess(str(max(years)), f"a row without a cost year is assumed to be of {max(years)}")
    remarks = (text for text in (*listing.remarks, listing.sheet) if text in words.DATES_MONEY or money_in(text))
    for text in (listing.cost.label, *remarks):
        if found := YEAR.findall(_DATE.sub("", text)):
            return Guess(found[-1], f"the cost year {found[-1]} is taken from '{text}'")
    return Guess(str(otherwise), f"the list gives no cost year; {otherwise} is assumed, so nothing is escalated")


def guess_decimal_mark(listing: Listing, read: list[DraftField], unit: str) -> Guess | None:
    """Only if some number has two readings, and the others that are read do not settle it."""
    cells = [cell for field in read for cell in field.numbers]
    doubts = ((cell, separator_in_doubt(cell, parts)) for cell in cells if (parts := split_number(cell)))
    cell, separator = next((doubt for doubt in doubts if doubt[1]), (None, None))
    if cell is None or separator is None or len(marks_shown(cells)) == 1:
        return None
    money = unit_or_none(unit)
    if money is None or (multiple_of(money) == 1 and cell in listing.cost.numbers):
        mark = "comma" if separator == "." else "point"  # no one gives a price to a tenth of a cent
    else:
        mark = "comma" if _is_german(listing) or cell.sheet.delimiter == ";" else "point"
    reading = cell.replace(separator, "." if separator == MARKS[mark] else "")
    return Guess(mark, f"the decimal mark is taken to be the {mark}, which reads '{cell}' as {reading}")
