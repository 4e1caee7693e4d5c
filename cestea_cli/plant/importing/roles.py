"""Guessing what the other columns of an equipment list are: ids, names, counts, sections, years and currencies."""

import re
from typing import NamedTuple

from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.fields import DraftField
from cestea_cli.plant.importing.listing import Listing
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.headings import unit_or_none
from cestea_cli.plant.reading.entry_tables.keys import UNIT_KEY
from cestea_cli.plant.reading.entry_tables.titles import YEAR
from cestea_cli.plant.reading.schema import canonical, child_schema, load_schema

PLANT_TYPES = ("fluid", "solid_fluid", "solid", "electrolyzer", "turnkey")
_CHOICES = {"plant_type": PLANT_TYPES, "scope": ("purchased", "installed", "fci")}
_WHOLE = re.compile(r"\d+([.,]0{1,2})? ?(x|pcs|ea|off|st(k|ck|ück))?\.?", re.IGNORECASE)


def find_roles(listing: Listing) -> dict[str, DraftField]:
    """The columns that are worth reading besides the cost, by key. There is no `id` if no column can serve."""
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
    if field.name in words.YEAR and all(map(YEAR.fullmatch, cells)):
        # Beside a cost that is brought to one year already, such a column dates the quotations behind it.
        is_dated = YEAR.search(f"{cost.label} {cost.unit}") or cost.label in words.BROUGHT_UP_TO_DATE
        return None if is_dated or field.name in words.BUILT else "cost_year"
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
    """Ids are there in most rows and differ. Tags beat names, and names beat a running number."""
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
    """Whether the cost is for one of several like items: by the other columns, the heading, or the list's total."""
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
    plain, items = sum(cost.values[at] for at in rows), set(rows)
    is_added_up = any(abs(value - plain) <= 1e-3 * plain for at, value in enumerate(cost.values) if at not in items)
    if is_added_up or cost.label in words.FOR_ALL:
        return together
    return Counting(True, f"the cost is taken to be for one item, and is multiplied by '{count.label}'")
