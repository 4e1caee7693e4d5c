"""Guessing what an equipment list leaves open: the roles of its columns, and its currency, year and decimal mark."""

import re
from statistics import mode
from typing import NamedTuple

from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.listing import DraftField, Listing
from cestea_cli.plant.reading.entry_tables.columns import UNIT_KEY
from cestea_cli.plant.reading.entry_tables.rows import YEAR, money_in, multiple_in
from cestea_cli.plant.reading.schema import canonical, child_schema, load_schema
from cestea_cli.tables.cell_units import DOLLARS, multiple_of
from cestea_cli.tables.cells import Cell
from cestea_cli.tables.numbers import marks_shown, split_number, unclear_separator
from cestea_cli.units.numbers import MARKS
from cestea_cli.units.quantity import unit_or_none

PLANT_TYPES = ("fluid", "solid_fluid", "solid", "electrolyzer", "turnkey")
_CHOICES = {"plant_type": PLANT_TYPES, "scope": ("purchased", "installed", "fci")}
_WHOLE = re.compile(r"\d+([.,]0{1,2})? ?(x|pcs|ea|off|st(k|ck|ück))?\.?", re.IGNORECASE)
_YEAR_CELL = re.compile(r"(?:19[5-9]\d|20[0-4]\d)(?:[.,]0+)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d+[./]\d+[./]\d{4}")


def find_roles(listing: Listing) -> dict[str, DraftField]:
    """Return the columns to read besides the cost, by key. There is no `id` if no column can serve as one."""
    fields = [field for field in listing.fields if field is not listing.cost and any(field.cells)]
    roles: dict[str, DraftField] = {}
    for field in fields:
        if key := _own_key(field, listing) if listing.has_own_keys else _role(field, listing):
            roles.setdefault(key, field)
    free = [field for field in fields if field not in roles.values() and not field.rank.kind]
    if "section" in roles and all(field.is_numeric for field in free):
        free.append(roles.pop("section"))
    if not free:
        return roles
    ids = listing.fields[0] if listing.in_columns else max(free, key=lambda field: _id_rank(field, listing))
    names = [field for field in free if field is not ids and _holds_names(field)]
    return {"id": ids} | ({"name": max(names, key=lambda field: len(set(field.cells)))} if names else {}) | roles


def _own_key(field: DraftField, listing: Listing) -> str | None:
    schema = load_schema("plant")["properties"]["equipment"]["additionalProperties"]
    if unit := UNIT_KEY.fullmatch(field.key):
        return f"{unit[1] or listing.fields[field.index - 1].key} unit" if field.index else None
    is_key = field.key == "source" or child_schema(schema, field.key.partition(".")[0])
    return field.key if is_key and field.key != "name" else None


def _role(field: DraftField, listing: Listing) -> str | None:
    cells, cost = set(filter(None, _beside_costs(field, listing))), listing.cost
    if not cells or field.rank.kind == 2:
        return None
    if field.key in _CHOICES and all(canonical(cell) in _CHOICES[field.key] for cell in cells):
        return field.key
    if field.name in words.COST_YEAR and all(map(_YEAR_CELL.fullmatch, cells)):
        # If the cost is already escalated, this column only dates the original quotations.
        is_dated = YEAR.search(f"{cost.label} {cost.unit}") or cost.label in words.BROUGHT_UP_TO_DATE
        return None if is_dated or field.name in words.BUILT else "cost_year"
    if field.key in ("cepci", "cost_index") and field.is_numeric and cost.label not in words.BROUGHT_UP_TO_DATE:
        return "cost_index"
    if all((unit := unit_or_none(cell)) and unit.money and len(unit.dimensions) == 1 for cell in cells):
        return "cost unit" if field.name in words.CURRENCY or abs(field.index - cost.index) == 1 else None
    if field.label in words.COUNT and field.label not in words.SPARE and field.is_numeric and not field.currencies:
        return "count"
    is_measure = field.unit or any(re.fullmatch(r"[\d.,]+", cell) and not cell.endswith("00") for cell in cells)
    return "section" if field.name in words.SECTION and len(field.name.split()) < 3 and not is_measure else None


def _beside_costs(field: DraftField, listing: Listing) -> list[Cell]:
    return [field.cells[at].shown for at in listing.item_rows]


def _holds_names(field: DraftField) -> bool:
    return field.label in words.NAME and field.label not in words.NO_NAME and not field.is_numeric


def _id_rank(field: DraftField, listing: Listing) -> tuple[float, ...]:
    """Rank a column as ids. Most rows have one and they differ; tags beat names, and names beat row numbers."""
    cells = _beside_costs(field, listing)
    variety, sample = len(set(filter(None, cells))) / max(len(cells), 1), cells[:50]
    is_tag = field.label in words.TAG or not field.heading
    tier: float
    if field.is_numeric and not any(re.search("[A-Za-z]", cell) for cell in sample):
        is_running = all(len(cell) < 3 or not cell.isdecimal() for cell in sample)
        tier = -1 if not is_tag else 1 if is_running else 3
    elif field.label in words.NO_NAME:
        tier = 0
    else:
        tags = sum(bool(re.fullmatch(r"[\w.-]{0,8}\d[\w./ -]{0,6}", cell)) for cell in sample)
        tier = 2 + (is_tag + (is_tag or field.label in words.NAME)) / 2 + (2 * tags > len(sample))
    return tier >= 0, variety > 0.6, tier, variety


class Counting(NamedTuple):
    multiplies: bool
    check: str = ""


def guess_counting(listing: Listing, count: DraftField) -> Counting:
    """Guess whether the cost is for one of several items, from the other columns, the heading or the total."""
    cost, rows = listing.cost, listing.item_rows
    counts = [number or 1 for number in count.values]
    together = Counting(False, f"the cost is taken to be for all of '{count.label}' together")
    if odd := next(
        (cell for at in rows if (cell := count.cells[at]) not in ("", "-") and not _WHOLE.fullmatch(cell)), None
    ):
        return Counting(False, "" if cost.label in words.FOR_ALL else f"{together.check}, as '{odd}' is no count")

    def is_product(each: DraftField, whole: DraftField) -> bool:
        return all(abs(each.values[at] * counts[at] - whole.values[at]) <= 0.01 * whole.values[at] for at in rows)

    others = [other for other in listing.fields if other.rank.kind and other is not cost]
    for other in others if any(counts[at] != 1 for at in rows) else ():
        if is_product(cost, other) or is_product(other, cost):
            return Counting(is_product(cost, other))
    if cost.label in words.FOR_EACH:
        return Counting(True)
    if listing.is_added_up or cost.label in words.FOR_ALL:
        return together
    return Counting(True, f"the cost is taken to be for one item, and is multiplied by '{count.label}'")


class Guess(NamedTuple):
    """A value, and the sentence that asks the user to check it, if that is needed."""

    value: str
    check: str = ""


def _is_german(listing: Listing) -> bool:
    return any(field.heading in words.GERMAN for field in listing.fields)


def guess_unit(listing: Listing, roles: dict[str, DraftField]) -> tuple[str, Guess | None]:
    """Return the costs' currency, and the unit to state if the reader would not find it by itself."""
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
    """Guess the cost year. One in the cost's own unit needs no check."""
    unit = unit_or_none(listing.cost.unit)
    if unit and unit.money and unit.money.year:
        return Guess(str(unit.money.year))
    if "cost_year" in roles and (
        years := [cell[:4] for cell in roles["cost_year"].cells if _YEAR_CELL.fullmatch(cell)]
    ):
        return Guess(str(max(years)), f"a row without a cost year is assumed to be of {max(years)}")
    remarks = (text for text in (*listing.remarks, listing.sheet) if text in words.DATES_MONEY or money_in(text))
    for text in (listing.cost.label, *remarks):
        if found := YEAR.findall(_DATE.sub("", text)):
            return Guess(found[-1], f"the cost year {found[-1]} is taken from '{text}'")
    for field in (field for field in listing.fields if field.name in words.COST_YEAR and field.name not in words.BUILT):
        return Guess(str(otherwise), f"the column '{field.label}' is not read as cost years; {otherwise} is assumed")
    return Guess(str(otherwise), f"the list gives no cost year; {otherwise} is assumed, so nothing is escalated")


def guess_decimal_mark(listing: Listing, read: list[DraftField], unit: str) -> Guess | None:
    """Guess the decimal mark, if a number has two readings and the other numbers do not decide."""
    cells = [cell for field in read for cell in field.numbers]
    unclear = ((cell, unclear_separator(cell, parts)) for cell in cells if (parts := split_number(cell)))
    cell, separator = next((pair for pair in unclear if pair[1]), (None, None))
    if cell is None or separator is None or len(marks_shown(cells)) == 1:
        return None
    money = unit_or_none(unit)
    if money is None or (multiple_of(money) == 1 and cell in listing.cost.numbers):
        mark = "comma" if separator == "." else "point"  # no one gives a price to a tenth of a cent
    else:
        mark = "comma" if _is_german(listing) or cell.sheet.delimiter == ";" else "point"
    reading = cell.replace(separator, "." if separator == MARKS[mark] else "")
    return Guess(mark, f"the decimal mark is taken to be the {mark}, which reads '{cell}' as {reading}")
