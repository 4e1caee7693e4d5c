"""Guessing the currency, multiple, year and decimal mark of a list's costs, where the list leaves them open."""

import re
from collections import Counter
from typing import NamedTuple

from cestea_cli.plant.drafting import vocabulary as words
from cestea_cli.plant.drafting.listing import YEAR, Field, Listing
from cestea_cli.plant.reading.tables.cells import Cell
from cestea_cli.plant.reading.tables.decimals import marks_shown, separator_in_doubt, split_number
from cestea_cli.plant.reading.tables.headings import split_heading, unit_or_none
from cestea_cli.plant.reading.tables.statements import multiple_of
from cestea_cli.units.unit import Unit

_MULTIPLES = {"k": r"thousands?|tausend|tsd|x ?1,?000|000s", "M": r"millions?|millionen|mio"}
_CURRENCY_WORDS = {"USD": r"dollars?", "EUR": r"euros?"}


class Guess(NamedTuple):
    """`check` says why, if the user should look at it."""

    value: str
    check: str = ""


def is_german(listing: Listing) -> bool:
    return any(field.heading in words.GERMAN for field in listing.fields)


def _money_in(text: str) -> Unit | None:
    """The money that a text names, as in `All costs in thousands of dollars`."""
    text = re.sub(r"[()\[\],;:]", " ", YEAR.sub(" ", text[:300]))
    for code, word in _CURRENCY_WORDS.items():
        text = re.sub(rf"(?i)\b(?:US )?{word}\b", code, text)
    tokens = text.split()
    spans = (" ".join(tokens[at : at + size]).strip(". ") for size in (3, 2, 1) for at in range(len(tokens) - size + 1))
    units = (unit_or_none(span) for span in spans if re.search(r"[$€£]|[A-Z]{3}|(?i:eur|usd)", span))
    return next((unit for unit in units if unit and unit.money and len(unit.dimensions) == 1), None)


def guess_unit(listing: Listing, roles: dict[str, Field]) -> tuple[str, Guess | None]:
    """The costs' currency, and the unit to state if the reader would not find it."""
    cost = listing.cost
    stated = unit_or_none(cost.unit)
    shown = [
        unit.money.currency
        for cell in getattr(roles.get("cost unit"), "cells", ())
        if (unit := unit_or_none(cell)) and unit.money
    ]
    own = Counter(shown or cost.signs).most_common(1)
    if stated and stated.money and (multiple_of(stated) != 1 or not _multiple_in(cost.label)):
        return stated.money.currency, None if cost.unit != cost.heading else Guess(str(stated))
    for source in (cost.heading.saying(cost.label), *listing.remarks):
        named, multiple = _money_in(source), _multiple_in(source)
        is_about_money = (
            named
            or (source is not None and source in words.COST)
            or re.search("(?i)figures|values|amounts|angaben|werte", source)
        )
        if not is_about_money or not (named or multiple):
            continue
        if named and named.money and multiple_of(named) != 1:
            return named.money.currency, Guess(str(named), f"the unit {named} is taken from '{source}'")
        currency = named.money.currency if named and named.money else own[0][0] if own else _usual(listing)
        if multiple or not _is_shown_everywhere(cost, shown):
            return currency, Guess(multiple + currency, f"the unit {multiple}{currency} is taken from '{source}'")
    if own:
        is_enough = _is_shown_everywhere(cost, shown) and (
            not cost.unit or YEAR.fullmatch(cost.unit) or _multiple_in(cost.unit)
        )
        return own[0][0], None if is_enough else Guess(own[0][0])
    multiple = "k" if re.fullmatch(r"1[,.]?000|'?000", cost.unit) else ""
    return _usual(listing), Guess(
        multiple + _usual(listing), f"the list names no currency; {multiple}{_usual(listing)} is assumed"
    )


def _is_shown_everywhere(cost: Field, in_own_column: list[str]) -> bool:
    return bool(in_own_column) or len(cost.signs) == len(cost.numbers)


def _usual(listing: Listing) -> str:
    return "EUR" if is_german(listing) else "USD"


def _multiple_in(text: str) -> str:
    return next((prefix for prefix, word in _MULTIPLES.items() if re.search(rf"(?i)\b(?:{word})\b", text)), "")


def guess_year(listing: Listing, roles: dict[str, Field], latest: int) -> Guess:
    """A year in the cost's own unit needs no check."""
    unit = unit_or_none(listing.cost.unit)
    if unit and unit.money and unit.money.year:
        return Guess(str(unit.money.year))
    if years := YEAR.findall(listing.cost.label):
        return Guess(years[-1], f"the cost year {years[-1]} is taken from the heading")
    sheet = listing.cost.heading.saying(listing.sheet)
    dating: list[Cell] = [
        text for text in (*listing.remarks, sheet) if text in words.DATES_MONEY or "$" in text or "€" in text
    ]
    for source in dating:
        if years := YEAR.findall(re.sub(r"\d{4}-\d\d-\d\d|\d+[./]\d+[./]\d{4}", "", source)):
            return Guess(years[-1], f"the cost year {years[-1]} is taken from '{source}'")
    if "cost_year" in roles:
        last = max(filter(YEAR.fullmatch, roles["cost_year"].cells))
        return Guess(str(last), f"the cost year of a row without one is assumed to be {last}")
    return Guess(str(latest), f"the list gives no cost year; {latest} is assumed, so nothing is escalated")


def guess_decimal_mark(listing: Listing, read: list[Field]) -> Guess | None:
    """Only if some number has two readings, and those that are read do not settle it."""
    cells = [cell for field in read for cell in field.numbers]
    doubts = [
        (cell, mark) for cell in cells if (parts := split_number(cell)) and (mark := separator_in_doubt(cell, parts))
    ]
    if not doubts or len(marks_shown(cells)) == 1:
        return None
    (cell, separator), unit = doubts[0], unit_or_none(listing.cost.unit or split_heading(listing.cost.label)[1])
    if unit and unit.money and multiple_of(unit) > 1:
        mark = "comma" if is_german(listing) or cell.sheet.delimiter == ";" else "point"
    else:
        mark = "comma" if separator == "." else "point"  # no one gives a price to a tenth of a cent
    reading = cell.replace(separator, "." if (separator == ".") == (mark == "point") else "")
    return Guess(mark, f"the decimal mark is taken to be the {mark}, which reads '{cell}' as {reading}")
