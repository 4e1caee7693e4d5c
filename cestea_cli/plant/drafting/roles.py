"""Guessing what the other columns of an equipment list are: ids, names, counts, sections, years and currencies."""

import re

from cestea_cli.plant.drafting import vocabulary as words
from cestea_cli.plant.drafting.listing import YEAR, Field, Listing, key_of
from cestea_cli.plant.reading.schema import canonical, child_schema, load_schema
from cestea_cli.plant.reading.tables.cells import Cell
from cestea_cli.plant.reading.tables.headings import split_heading, unit_or_none
from cestea_cli.plant.reading.tables.keys import UNIT_KEY
from cestea_cli.plant.reading.tables.totals import Wording, wording_of

PLANT_TYPES = ("solid", "solid_fluid", "fluid", "electrolyzer", "turnkey")
_CHOICES = {"plant_type": PLANT_TYPES, "scope": ("purchased", "installed", "fci")}


def find_roles(listing: Listing) -> dict[str, Field]:
    """The columns that are worth reading besides the cost, by key. There is no `id` if no column can serve."""
    fields = [field for field in listing.fields if field is not listing.cost and any(field.cells)]
    roles: dict[str, Field] = {}
    for field in fields:
        if key := _own_key(field, listing) if listing.has_own_keys else _role(field, listing):
            roles.setdefault(key, field)
    free = [field for field in fields if field not in roles.values() and not field.rank[0]]
    if listing.in_columns:
        naming = {"id": listing.fields[0]}
    elif free:
        naming = {"id": max(free, key=lambda field: _id_rank(field, listing))}
    else:
        return roles
    names = [field for field in free if field is not naming["id"] and _is_name(field)]
    return naming | ({"name": max(names, key=_variety)} if names else {}) | roles


def _own_key(field: Field, listing: Listing) -> str | None:
    key, schema = key_of(field), load_schema("plant")["properties"]["equipment"]["additionalProperties"]
    if unit := UNIT_KEY.fullmatch(key):
        return f"{unit[1] or key_of(listing.fields[field.index - 1])} unit" if field.index else None
    return key if key != "name" and (key == "source" or child_schema(schema, key.partition(".")[0])) else None


def _role(field: Field, listing: Listing) -> str | None:
    key, name, cells = key_of(field), split_heading(field.heading)[0], _beside_costs(field, listing)
    filled = [cell for cell in cells if cell]
    if not filled:
        return None
    if key in _CHOICES and all(canonical(cell) in _CHOICES[key] for cell in filled):
        return key
    if name in words.YEAR and all(map(YEAR.fullmatch, filled)):
        # Beside a cost that is brought to one year already, such a column dates the quotations behind it.
        is_dated = YEAR.search(f"{listing.cost.label} {listing.cost.unit}") or re.search(
            "(?i)proj|scal", listing.cost.label
        )
        return None if is_dated or re.search("(?i)bau|built|install|constr", name) else "cost_year"
    if all((unit := unit_or_none(cell)) and unit.money for cell in set(filled)):
        return "cost unit" if name in words.CURRENCY or field.index == listing.cost.index + 1 else None
    if field.label in words.COUNT and not field.rank[0] and any(re.fullmatch(r"\d+([.,]0+)?", cell) for cell in filled):
        return "count"
    is_grouping = len(set(filled)) < len(cells) or not field.is_numeric
    return (
        "section"
        if name in words.SECTION
        and not field.unit
        and is_grouping
        and len(name.split()) < 3
        and _is_label(filled)
        and _has_other_text(field, listing)
        else None
    )


def _is_label(cells: list[Cell]) -> bool:
    return all(not re.fullmatch(r"[\d.,]+", cell) or re.fullmatch(r"\d+00", cell) for cell in cells)


def _has_other_text(field: Field, listing: Listing) -> bool:
    return any(other is not field and any(other.cells) and not other.is_numeric for other in listing.fields)


def _beside_costs(field: Field, listing: Listing) -> list[Cell]:
    """Its cells in the rows that have a cost and are no total by name."""
    return [_shown(field.cells[at]) for at in listing.item_rows]


def _shown(cell: Cell) -> Cell:
    return cell.merge.first if cell.merge else cell


def _variety(field: Field) -> int:
    return len(set(field.cells))


def _is_name(field: Field) -> bool:
    return field.label in words.NAME and field.label not in words.NOT_A_NAME and not field.is_numeric


def _id_rank(field: Field, listing: Listing) -> tuple[float, ...]:
    """Ids are there in most rows and differ. Tags beat names, and names beat a running number."""
    cells = _beside_costs(field, listing)
    share = len(set(filter(None, cells))) / max(len(cells), 1)
    is_tag = field.label in words.TAG or not field.heading
    if field.is_numeric:
        is_running = all(len(cell) < 3 or not cell.isdecimal() for cell in cells[:50])
        tier = (1 if is_running else 3) if is_tag else -1
    elif field.label in words.NOT_A_NAME:
        tier = 0
    else:
        looks_like_tags = sum(
            wording_of(cell) == Wording.ITEM and len(cell) < 12 and not cell.isalpha() for cell in cells[:50]
        )
        tier = 2 + (is_tag or field.label in words.NAME) / 2 + is_tag / 2 + (2 * looks_like_tags > len(cells[:50]))
    return tier >= 0, share > 0.6, tier, share, -field.index
