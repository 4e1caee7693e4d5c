"""The `from` block for one equipment list, as settings with what the user should check about each."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from cestea_cli.diagnostics import BadValueError, Findings, InputError, refuse
from cestea_cli.plant.drafting import vocabulary as words
from cestea_cli.plant.drafting.listing import Field, Listing, key_of
from cestea_cli.plant.drafting.money import Guess, guess_decimal_mark, guess_unit, guess_year
from cestea_cli.plant.drafting.roles import PLANT_TYPES, find_roles
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.tables.cells import cell_in, some_of
from cestea_cli.plant.reading.tables.decimals import Decimals, marks_shown, separator_in_doubt, split_number
from cestea_cli.plant.reading.tables.keys import Keys
from cestea_cli.plant.reading.tables.layouts import find_tables
from cestea_cli.plant.reading.tables.linking import records_of
from cestea_cli.plant.reading.tables.options import Options
from cestea_cli.plant.reading.tables.records import Record
from cestea_cli.plant.reading.tables.totals import Wording, find_totals, wording_of
from cestea_cli.units.numbers import parse_number
from cestea_cli.units.quantity import parse_quantity


@dataclass
class Source:
    """`settings` nest as the plant file does, and `checks` are by the keys that lead to a setting."""

    listing: Listing
    settings: dict[str, Any]
    checks: dict[tuple[str, ...], str] = field(default_factory=dict)
    currency: str = ""
    year: int = 0
    names: list[str] = field(default_factory=list)

    def put(self, *keys: str, value: object, check: str = "") -> None:
        block = self.settings
        for key in keys[:-1]:
            block = block.setdefault(key, {})
        block[keys[-1]] = value
        if check:
            self.checks[keys] = check

    def options(self) -> Options:
        return Options.read("equipment", from_plain(self.settings, self.listing.cost.heading.place))


def describe(listing: Listing, file: str, latest_year: int, is_legacy: bool) -> Source:
    source, roles = Source(listing, {"file": file}), find_roles(listing)
    if "id" not in roles:
        fix = "give the list a column of tags or names"
        raise refuse("table", "no column names the items beside their costs", fix, listing.cost.heading.place)
    if listing.sheet:
        source.put("sheet", value=listing.sheet)
    if is_legacy:
        source.put("encoding", value="cp1252", check="the file is not UTF-8; Windows-1252 is assumed")
    if listing.in_columns:
        source.put("layout", value="columns")
    if listing.last_row:
        source.put(
            "last_row", value=listing.last_row, check=f"what follows row {listing.last_row} is taken for another table"
        )
    _map_columns(source, roles)
    if mark := guess_decimal_mark(
        listing, [listing.cost, *(roles[key] for key in roles if key not in ("id", "name", "section"))]
    ):
        source.put("decimal_mark", value=mark.value, check=mark.check)
    _add_defaults(source, roles, guess_year(listing, roles, latest_year))
    header = listing.tables[0].header[0]
    if find_tables(listing.grid, Keys(source.options()))[0].header[0].row != header.row:
        source.put("header_row", value=header.row)
    _choose_rows(source, records_of(listing.grid, source.options(), None, Findings()))
    return source


def _map_columns(source: Source, roles: dict[str, Field]) -> None:
    listing, cost = source.listing, source.listing.cost
    source.currency, unit = guess_unit(listing, roles)
    count_check = ""
    if "count" in roles and not listing.has_own_keys:
        is_for_each, count_check = _is_for_each(listing, roles["count"])
        if not is_for_each:
            del roles["count"]
    for key, column in roles.items():
        if not (listing.in_columns and key == "id"):
            source.put("columns", listing.name_of(column), value=key, check=count_check * (key == "count"))
    if listing.has_own_keys:
        source.put("columns", listing.name_of(cost), value=key_of(cost))
    else:
        others = [str(other.label) for other in listing.fields if other is not cost and other.rank[0] >= 1]
        checks = [
            f"'{cost.label}' is read as the cost, and not {some_of(others)}" * bool(others),
            unit.check if unit else "",
        ]
        checks.append(count_check * ("count" not in roles))
        key = f"cost [{unit.value}]" if unit else "cost"
        source.put("columns", listing.name_of(cost), value=key, check="; ".join(filter(None, checks)))
    source.put("ignore_others", value=True)
    known = source.options()
    unread = [other for other in listing.fields if other is not cost and other not in roles.values()]
    if ignored := [
        listing.name_of(other)
        for other in unread
        if other.heading and known.field(key_of(other)) and key_of(other) not in (*roles, "cost")
    ]:
        source.put("ignore", value=ignored)


def _is_for_each(listing: Listing, count: Field) -> tuple[bool, str]:
    """Whether the cost is for one of several like items, by the other columns, the heading or the total."""
    cost, rows = listing.cost, listing.item_rows[:200]
    each = f"the cost is taken to be for one item, and is multiplied by '{count.label}'"
    together = f"the cost is taken to be for all of '{count.label}' together"
    costs, counts = _values(cost), [number or 1 for number in _values(count)]
    for other in (
        other for other in listing.fields if other.rank[0] and other is not cost and any(counts[at] != 1 for at in rows)
    ):
        others = _values(other)
        if all(abs(costs[at] * counts[at] - others[at]) <= 0.01 * others[at] for at in rows):
            return True, ""
        if all(abs(others[at] * counts[at] - costs[at]) <= 0.01 * costs[at] for at in rows):
            return False, ""
    if cost.label in words.FOR_EACH or cost.label in words.FOR_ALL:
        return (True, "") if cost.label in words.FOR_EACH else (False, together)
    plain = sum(costs[at] for at in listing.item_rows)
    is_added_up = any(abs(costs[at] - plain) <= 1e-3 * plain for at in set(range(len(costs))) - set(listing.item_rows))
    return (False, together) if is_added_up else (True, each)


def _values(column: Field) -> list[float]:
    """Roughly, to compare columns by: what cannot be read is 0."""
    decimals = Decimals(None, marks_shown(column.numbers))
    values = []
    for cell in column.cells:
        value = 0.0
        if parts := split_number(cell):
            with suppress(BadValueError):
                is_open = decimals.mark is None and separator_in_doubt(cell, parts)
                value = parse_number(re.sub("[.,]", "", parts.number) if is_open else decimals.plain(cell, parts))
        values.append(value)
    return values


def _add_defaults(source: Source, roles: dict[str, Field], year: Guess) -> None:
    listing, source.year = source.listing, int(year.value)
    if "plant_type" not in roles or not all(roles["plant_type"].cells[at] for at in listing.item_rows):
        check = (
            f"the plant type is assumed to be fluid; the others are {', '.join(t for t in PLANT_TYPES if t != 'fluid')}"
        )
        source.put("defaults", "plant_type", value="fluid", check=check)
    if year.check:
        source.put("defaults", "cost_year", value=source.year, check=year.check)
    if "scope" not in roles and not listing.has_own_keys:
        scope, other = ("installed", "purchased") if listing.cost.is_installed else ("purchased", "installed")
        source.put("defaults", "scope", value=scope, check=f"the costs are taken to be {scope} costs, not {other} ones")


def _choose_rows(source: Source, records: list[Record]) -> None:
    totals, reasons, is_after_total = find_totals(records, "cost"), dict[str, list[str]](), False
    items = []
    for record in (
        record
        for record in records
        if record.name and (record.has_values or record.name is cell_in(record.row, record.block.columns["id"].index))
    ):
        is_total = record in totals and totals[record].kind != "equals"
        is_after_total |= is_total
        if reason := "totals" if is_total else _reason_to_skip(record, is_after_total, source.listing):
            reasons.setdefault(reason, []).append(str(record.name))
        else:
            items.append(record)
    source.names = [str(record.name) for record in items]
    kept = set(source.names)
    reasons = {
        reason: left
        for reason, names in reasons.items()
        if (left := [n for n in dict.fromkeys(names) if n not in kept])
    }
    if reasons:
        check = "; ".join(
            f"{some_of(names, 3)} {'are' if names[1:] else 'is'} left out as {reason if names[1:] else _ONE[reason]}"
            for reason, names in reasons.items()
        )
        source.put("skip", value=[name for names in reasons.values() for name in names], check=check)
    if len(kept) < len(items) and "source" not in records[0].block.columns:
        source.put("repeated_ids", value="number", check="some ids come twice; each row is counted as an item")
    if hidden := [str(record.name) for record in items if record.is_hidden]:
        source.put(
            "hidden", value="read", check=f"the workbook hides {some_of(hidden, 3)}; write skip to leave that out"
        )
    if free := [str(record.name) for record in items if _cost_of(record) == 0]:
        source.checks["file",] = f"the list gives a cost of 0 for {some_of(free, 3)}"


_ONE = {
    "totals": "a total",
    "surcharges": "a surcharge",
    "headings or notes": "a heading or note",
    "having no readable cost": "having no readable cost",
}


def _reason_to_skip(record: Record, is_after_total: bool, listing: Listing) -> str:
    wording = wording_of(record.name)
    if sum(map(bool, record.row)) == 1 and (
        wording != Wording.ITEM or len(record.name) > 30 or len(listing.fields) > 2
    ):
        return "headings or notes"
    if record.name in words.SURCHARGE and wording != Wording.ITEM and (is_after_total or "%" in "".join(record.row)):
        return "surcharges"
    if is_after_total and wording == Wording.LIKELY:
        return "totals"
    is_unreadable = not listing.has_own_keys and record.cell("cost") and _cost_of(record) is None
    return "having no readable cost" if is_unreadable else ""


def _cost_of(record: Record) -> float | None:
    with suppress(InputError, BadValueError):
        if cell := record.cell("cost"):
            number, unit = parse_quantity(record.value("cost", cell))
            return number if unit.money and number >= 0 else None
    return None
