"""Drafting the text of a plant file that costs an equipment list."""

import json
import os
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from cestea_cli.diagnostics import Findings, Place, input_error, some_of
from cestea_cli.plant import data_files
from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.importing.listing import Choice, Listing, find_listings
from cestea_cli.plant.importing.source import TableSource, describe
from cestea_cli.tables.files import is_workbook, read_grid, read_sheets
from cestea_cli.units.numbers import figure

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
    checks = list(
        dict.fromkeys(check for source in sources for check in (source.checks | source.entry_checks).values())
    )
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
        f"which {_option_for(other, source.listing)} chooses"
        for other in others
        if other.sheet == own
    ]
    if tables:
        source.checks["ignore_others",] = f"another table is not read: {'; '.join(tables[:3])}"


def _option_for(other: Listing, read: Listing) -> str:
    if other.header_row == read.header_row:
        return f"--cost-column '{other.name_of(other.cost)}'"
    return f"--header-row {other.header_row}"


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
    for source in sources:
        yield from _block(source.entries, source.entry_checks, (), "  ")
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
            yield f"{indent}{_scalar(key)}:"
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
