"""Drafting a plant file from an exported table, with each guess written as a key and marked for checking."""

import json
import os
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

from cestea_cli.diagnostics import Findings, Place, input_error, some_of
from cestea_cli.plant import data_files
from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.guesses import (
    PLANT_TYPES,
    Counting,
    find_roles,
    guess_counting,
    guess_decimal_mark,
    guess_unit,
    guess_year,
)
from cestea_cli.plant.importing.listing import Choice, DraftField, Listing, find_listings
from cestea_cli.plant.reading.entry_tables.columns import UNIT_KEY, Keys, Options
from cestea_cli.plant.reading.entry_tables.layouts import find_tables
from cestea_cli.plant.reading.entry_tables.linking import records_of
from cestea_cli.plant.reading.entry_tables.rows import COUNTED, Record, classify, cost_index_in, list_row
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.tables.cells import name_rows
from cestea_cli.tables.files import is_workbook, read_grid, read_sheets
from cestea_cli.tables.headers import says_units
from cestea_cli.tables.total_rows import RowKind, has_word_for_total, is_general, is_item_name, significant_digits
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_TOTALS, _SUBTOTALS = "totals", "sums of the rows beside them (move one from skip to keep if it is an item)"


class TableSource:
    """One entry under `from`. `settings` nest as in the plant file, and `checks` are by the keys of a setting."""

    def __init__(self, listing: Listing, file: str, usual_year: int, is_legacy: bool = False) -> None:
        self.listing, self.roles = listing, find_roles(listing)
        if "id" not in self.roles:
            fix = "give the list a column of tags or names"
            raise input_error("table", "no column names the items beside their costs", fix, listing.cost.heading.place)
        self.settings: dict[str, Any] = {"file": file}
        self.checks: dict[tuple[str, ...], str] = {}
        self.currency, self._unit = guess_unit(listing, self.roles)
        self.year = guess_year(listing, self.roles, usual_year)
        self._locate(is_legacy)
        self._map_columns()
        self._ignore_and_set_mark()
        self._add_defaults()
        self._state_header()
        self.items = self._choose_rows(records_of(listing.grid, self._options(), Findings()))

    def _put(self, *keys: str, value: object, check: str = "") -> None:
        block = self.settings
        for key in keys[:-1]:
            block = block.setdefault(key, {})
        block[keys[-1]] = value
        if check:
            self.checks[keys] = check

    def _options(self) -> Options:
        return Options.read("equipment", from_plain(self.settings, self.listing.cost.heading.place))

    def _locate(self, is_legacy: bool) -> None:
        listing = self.listing
        if listing.sheet:
            self._put("sheet", value=listing.sheet)
        if is_legacy:
            check = "the file is not UTF-8, so the encoding Windows-1252 is assumed"
            self._put("encoding", value="cp1252", check=check)
        if listing.in_columns:
            self._put("layout", value="columns")
        if (last := listing.last_row) < listing.grid[-1].line:
            self._put("last_row", value=last, check=f"what follows row {last} is taken for another table")

    def _state_header(self) -> None:
        """State the header only if the reader would not find it, so that a later export may have a longer title."""
        grid = [row for row in self.listing.grid if row.line <= self.listing.last_row]
        found, own = find_tables(grid, Keys(self._options())), self.listing.tables[0]
        if not found or found[0].in_columns != own.in_columns:
            self._put("layout", value="columns" if own.in_columns else "rows")
        if not found or found[0].header.line != own.header.line:
            self._put("header_row", value=own.header.line)

    def _map_columns(self) -> None:
        listing, roles, cost, unit = self.listing, self.roles, self.listing.cost, self._unit
        counting = (
            guess_counting(listing, roles["count"]) if "count" in roles and not listing.has_own_keys else Counting(True)
        )
        if not counting.multiplies:
            del roles["count"]
        for key, field in roles.items():
            if not (listing.in_columns and key == "id"):
                self._put("columns", listing.name_of(field), value=key)
        if listing.has_own_keys:
            self._put("columns", listing.name_of(cost), value=cost.key)
        else:
            rivals = [field.label for field in listing.fields if field is not cost and field.rank.kind == 2]
            instead = f", and not {some_of(rivals, 3, quoted=True)}; --cost-column chooses another" if rivals else ""
            choice = f"'{cost.label}' is read as the cost{instead}"
            checks = (choice if rivals or not listing.is_certain else "", unit.check if unit else "", counting.check)
            key = f"cost [{unit.value}]" if unit else "cost"
            self._put("columns", listing.name_of(cost), value=key, check="; ".join(filter(None, checks)))
        self._put("ignore_others", value=True)

    def _ignore_and_set_mark(self) -> None:
        """Ignore the columns that the reader would take by itself, and state the decimal mark if it is open."""
        listing, roles, cost, unit = self.listing, self.roles, self.listing.cost, self._unit
        options, mapped = self._options(), {*roles, "cost"}
        unread = (field for field in listing.fields if field is not cost and field not in roles.values())
        if keys := [
            listing.name_of(field) for field in unread if _would_be_read(field, options) and field.key not in mapped
        ]:
            self._put("ignore", value=keys)
        numbers = [cost, *(field for key, field in roles.items() if options.is_number(key))]
        if mark := guess_decimal_mark(listing, numbers, unit.value if unit else cost.unit):
            self._put("decimal_mark", value=mark.value, check=mark.check)

    def _add_defaults(self) -> None:
        listing, roles = self.listing, self.roles
        if "plant_type" not in roles or not all(roles["plant_type"].cells[at] for at in listing.item_rows):
            usual, *others = PLANT_TYPES
            check = f"the plant type is assumed to be {usual}; the others are {', '.join(others)}"
            self._put("defaults", "plant_type", value=usual, check=check)
        index = cost_index_in([listing.cost.heading.with_text(listing.cost.label)]) or cost_index_in(listing.remarks)
        if index and not {"cost_year", "cost_index"} & roles.keys():
            check = f"the costs are taken to be at the CEPCI of {index} in row {index.row}, and are escalated from it"
            self._put("defaults", "cost_index", value=float(index) if "." in index else int(index), check=check)
        elif self.year.check and "cost_index" not in roles:
            self._put("defaults", "cost_year", value=int(self.year.value), check=self.year.check)
        if "scope" not in roles and not listing.has_own_keys:
            scope, other = ("installed", "purchased") if listing.cost.is_installed else ("purchased", "installed")
            check = f"the costs are taken to be {scope} costs, not {other} ones"
            self._put("defaults", "scope", value=scope, check=check)

    def _choose_rows(self, records: list[Record]) -> list[Record]:
        """Leave out the rows that are not items, and return the others."""
        totals = classify(records, self._options())
        records = [record for record in records if record.may_be_entry]
        self.omissions = _find_omissions(records, totals)
        items = [record for record in records if record not in self.omissions]
        if not items:
            fix = "check that the costs are numbers, or choose another sheet with --sheet"
            raise input_error("table", "no row holds an item with its cost", fix, self.listing.cost.heading.place)
        labels, skipped = {record.label for record in items}, dict[str, dict[str, None]]()
        for record, reason in self.omissions.items():
            if record.label not in labels and (record.name or totals.get(record) is not RowKind.TOTAL):
                skipped.setdefault(reason, {})[record.label] = None
        if skipped:
            named = {why: some_of(left, 8, quoted=True) for why, left in skipped.items()}
            check = "; ".join(f"left out as {reason}: {rows}" for reason, rows in named.items())
            self._put("skip", value=[name for left in skipped.values() for name in left], check=check)
        read = [str(each.name) for each in records if each.label in labels and self.omissions.get(each) != _TOTALS]
        if (len(read) > len(set(read)) and "source" not in self.roles) or "" in read:
            self._put("number_ids", value=True, check="some ids are missing or repeated; each row counts as an item")
        if hidden := [record.label for record in items if record.is_hidden]:
            check = f"the workbook hides {some_of(hidden, 3, quoted=True)}; hidden: skip would leave that out"
            self._put("hidden", value="read", check=check)
        suspect = {
            "the list gives a cost of 0 for": [record for record in items if _cost_of(record) == 0],
            "counted as equipment, though the method may add it again:": [r for r in items if _is_surcharge(r.name)],
            "counted, though it may be a total; list it under skip or keep:": [r for r in items if r in totals],
        }
        named = {
            why: some_of([each.label for each in found], 3, quoted=True) for why, found in suspect.items() if found
        }
        if named:
            self.checks["file",] = "; ".join(f"{why} {rows}" for why, rows in named.items())
        return items

    def summary(self) -> list[str]:
        """Return sentences on which rows are read, what they add up to, and which rows are not."""
        listing, sums = self.listing, defaultdict[str, float](float)
        for record in self.items:
            if (quantity := record.quantity("cost")) and quantity.unit.money:
                sums[str(quantity.unit.money)] += record.amount("cost") * (record.amount("count") or 1)
        names = [record.name for record in self.items]
        rows = f"the columns from {names[0].place.cell} on" if listing.in_columns else name_rows(names, 12)
        total = " + ".join(f"{figure(amount, 7)} {money}" for money, amount in sums.items())
        read = f"{describe(listing)}: {len(names):,} {'items' if names[1:] else 'item'} in {rows}"
        is_confirmed = any(isclose(each.amount("cost"), sum(sums.values()), rel_tol=1e-3) for each in self.omissions)
        confirmed = ", as its total confirms" if is_confirmed else ""
        lines = [f"Read {read}, in all {total}{confirmed}." if total else f"Read {read}."]
        if left := [f"{record.position} {record.described()}" for record in self.omissions]:
            lines.append(f"Left out {some_of(left, 12)}.")
        return lines


def describe(listing: Listing) -> str:
    """Say where a list is, for a message."""
    table = f"the table under row {listing.header_row}"
    return f"{table} of the sheet '{listing.sheet}'" if listing.sheet else table


def _would_be_read(field: DraftField, options: Options) -> bool:
    """Return whether the reader would take the column for a key or a unit."""
    return bool(options.field(field.key) or says_units(field.key) or UNIT_KEY.fullmatch(field.key))


def _find_omissions(records: list[Record], totals: dict[Record, RowKind]) -> dict[Record, str]:
    """Return the rows that are not items, each with the reason. This guesses more than `run` does."""
    omissions, is_after_total = {}, False
    for at, record in enumerate(records):
        kind = totals.get(record)
        is_total = kind is not None and kind not in COUNTED
        if kind is RowKind.EQUAL_TO_SUM:
            own, *beside = map(list_row, (record, *records[max(at - 1, 0) : at + 2]))
            is_total = significant_digits(own.amount) > 3 or 2 * own.texts < max(row.texts for row in beside)
        if kind is RowKind.WRONG_TOTAL and not is_after_total:
            omissions[record] = "totals, though the items do not add up to them"
        elif is_total and kind in (RowKind.SUBTOTAL, RowKind.EQUAL_TO_SUM):
            omissions[record] = _SUBTOTALS
        elif reason := _TOTALS if is_total else _reason(record, is_after_total):
            omissions[record] = reason
        is_after_total |= is_total
    return omissions


def _reason(record: Record, is_after_total: bool) -> str:
    name = (record.cell("name") or "") if record.name.isdecimal() else record.label
    if len(record.row.filled) == 1 and (not is_item_name(name) or len(record.name) > 30 or len(record.row) > 2):
        return "headings and notes"
    if _is_surcharge(name) and (is_after_total or "%" in record.name):
        return "surcharges, which the method adds itself"
    if is_after_total and name and (is_general(name) or has_word_for_total(name)):
        return _TOTALS
    return "rows whose cost is no amount of money" if record.cell("cost") and _cost_of(record) is None else ""


def _is_surcharge(name: str) -> bool:
    return name in words.SURCHARGE and not is_item_name(name)


def _cost_of(record: Record) -> float | None:
    number, unit = record.quantity("cost") or (0.0, ONE)
    return number if unit.money and number >= 0 else None


_NEXT = """
# This gives the capital. For the cost per tonne, add what the plant makes and uses:
# product: {{name: methanol, rate: 10 t/h}}
# streams:
#   electricity: {{kind: utility, rate: 5 MW, price: 60 {currency}/MWh}}
"""


class Draft(NamedTuple):
    text: str
    summary: list[str]
    checks: list[str]


def draft_plant(table: Path, choice: Choice, folder: Path) -> Draft:
    """Draft a plant file for the best list in a table's file. The plant file will be saved in `folder`."""
    findings = Findings()
    if choice.sheet is not None and not is_workbook(table):
        raise input_error("usage", "only a workbook has sheets", "leave out --sheet", Place(str(table)))
    grids = read_sheets(table, findings=findings) if choice.sheet is None else [read_grid(table, sheet=choice.sheet)]
    listings = [listing for grid in grids for listing in find_listings(grid, choice)]
    if not listings:
        chosen = [
            f"--{key.replace('_', '-')} '{value}'" for key, value in choice._asdict().items() if value is not None
        ]
        message = "no list of equipment with its costs was found" + (f" for {' '.join(chosen)}" if chosen else "")
        fix = "it needs a column of names, and one of numbers under a heading such as Cost [EUR]; see docs/tables.md"
        raise input_error("table", message, fix, Place(str(table)))
    best, file = max(listings, key=lambda listing: listing.rank), _path_from(folder, table)
    # The same items may be listed again, with their purchased costs in place of the installed ones.
    same = [best, *(each for each in listings if each.repeats(best) and best.repeats(each))]
    best = max(same, key=lambda listing: (listing.rank[:3], listing.cost.rank[:3]))
    sources = [TableSource(best, file, _latest_year(), bool(findings.of("note")))]
    others = [listing for listing in listings if listing is not best and all(listing.rank[:2]) and listing.names]
    for listing in [listing for listing in others if _is_same_plant(listing, best)]:
        if all(set(listing.names).isdisjoint(source.listing.names) for source in sources):
            sources.append(TableSource(listing, file, int(sources[0].year.value), bool(findings.of("note"))))
            key = "sheet" if listing.sheet else "columns"
            sources[-1].checks[key,] = f"{describe(listing)} is taken for another part of the same plant"
            others.remove(listing)
    _name_alternatives(sources[0], sorted(others, key=lambda listing: listing.rank, reverse=True))
    checks = list(dict.fromkeys(check for source in sources for check in source.checks.values()))
    text = "\n".join(_lines(table, sources)) + "\n" + _NEXT.format(currency=sources[0].currency)
    return Draft(text, [line for source in sources for line in source.summary()], checks)


def _name_alternatives(source: TableSource, others: list[Listing]) -> None:
    """Name the lists that are not read, each with the option that would choose it."""
    own = source.listing.sheet
    if sheets := dict.fromkeys(other.sheet for other in others if other.sheet != own):
        check = f"the sheet '{own}' is read, and not {some_of(sheets, quoted=True)}; --sheet chooses another"
        source.checks["sheet",] = check
    tables = [
        f"'{other.cost.label}' ({figure(sum(other.cost.values[at] for at in other.item_rows), 7)}), "
        f"which --header-row {other.header_row} chooses"
        for other in others
        if other.sheet == own
    ]
    if tables:
        source.checks["ignore_others",] = f"another table is not read: {'; '.join(tables[:3])}"


def _latest_year() -> int:
    return max(int(row["year"]) for row in data_files.rows("cepci") if row["status"] == "final")


def _is_same_plant(one: Listing, best: Listing) -> bool:
    """Return whether a list has the headings of the best one, or has equipment costs of its kind in its sheet."""
    headings, others = ([field.heading for field in listing.fields] for listing in (one, best))
    is_beside = one.sheet == best.sheet and one.item_share > 0.5 and one.cost.rank[:2] == best.cost.rank[:2]
    is_beside = is_beside and one.cost.is_installed == best.cost.is_installed and one.cost.rank.scope > 0
    return is_beside or (one.sheet not in words.OTHER_SHEET and headings == others)


def _path_from(folder: Path, table: Path) -> str:
    """Return the table's path. It is relative if the two files are near each other, so that they can move together."""
    whole = table.parent.resolve() / table.name
    try:
        relative = Path(os.path.relpath(whole, folder.resolve()))
    except ValueError:  # on another drive
        return whole.as_posix()
    return (whole if relative.parts.count("..") > 2 else relative).as_posix()


def _lines(table: Path, sources: list[TableSource]) -> Iterator[str]:
    yield "# The list is read again in every run. CHECK marks what was guessed."
    yield f"name: {_scalar(table.stem)}"
    yield f"basis: {{currency: {sources[0].currency}, year: {sources[0].year.value}}}  # the money that results are in"
    yield from ("", "equipment:", "  from:")
    for source in sources:
        lines = list(_block(source.settings, source.checks, (), "      " if sources[1:] else "    "))
        if sources[1:]:
            first = next(at for at, line in enumerate(lines) if not line.lstrip().startswith("#"))
            lines[first] = "    - " + lines[first].lstrip()
        yield from lines
    if name := sources[0].items[0].name:
        yield "  # An entry here changes one item, or adds one:"
        yield f"  # {_scalar(str(name))}: {{plant_type: solid}}"


def _block(
    settings: Mapping[str, Any], checks: Mapping[tuple[str, ...], str], keys: tuple[str, ...], indent: str
) -> Iterator[str]:
    for key, value in settings.items():
        check = "".join(letter if letter.isprintable() else "?" for letter in checks.get((*keys, key), ""))
        for line in textwrap.wrap(f"CHECK: {check}." if check else "", 110 - len(indent), break_on_hyphens=False):
            yield f"{indent}# {line}"
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _block(value, checks, (*keys, key), indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}:"
            yield from (f"{indent}  - {_scalar(item)}" for item in value)
        else:
            yield f"{indent}{_scalar(key)}: {_scalar(value)}"


def _scalar(value: object) -> str:
    """Return a value as YAML, in quotes unless it is plain.

    >>> print(*map(_scalar, ("Tag", "Cost [€]", "null", "a: b", 2020, True)))
    Tag "Cost [€]" "null" "a: b" 2020 true
    """
    if (
        isinstance(value, str)
        and re.fullmatch(r"[^\W\d][\w ./-]*\w", value)
        and value.lower() not in ("null", "no", "yes", "on", "off", "true", "false")
    ):
        return value
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in json.dumps(value, ensure_ascii=False))
