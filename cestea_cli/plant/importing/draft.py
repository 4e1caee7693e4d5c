"""The text of a plant file that costs an equipment list."""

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
from cestea_cli.plant.importing.listing import Listing, find_listing
from cestea_cli.plant.importing.source import TableSource
from cestea_cli.plant.reading.entry_tables.cells import Grid
from cestea_cli.plant.reading.entry_tables.grids import is_workbook, read_grid

_NEXT = """
# This gives the capital. For the cost per tonne, add what the plant makes and uses:
# product: {{name: methanol, rate: 10 t/h}}
# streams:
#   electricity: {{kind: utility, rate: 5 MW, price: 60 {currency}/MWh}}
"""


class Draft(NamedTuple):
    text: str
    checks: list[str]


def draft_plant(table: Path, sheet: str | None, folder: Path) -> Draft:
    """`folder` is where the plant file will lie."""
    findings = Findings()
    listings = [listing for grid in _grids(table, sheet, findings) if grid and (listing := find_listing(grid))]
    if not listings:
        message = "no list of equipment with its costs was found" + (f" in the sheet '{sheet}'" if sheet else "")
        fix = "it needs a column of names, and one of numbers under a heading such as Cost [EUR]; see docs/tables.md"
        raise input_error("table", message, fix, Place(str(table)))
    best, file = max(listings, key=lambda listing: listing.rank), _path_from(folder, table)
    sources = [TableSource(best, file, _latest_year(), bool(findings.of("note")))]
    others = [listing for listing in listings if listing is not best and all(listing.rank[:2])]
    for listing in [listing for listing in others if _is_alike(listing, best)]:
        source = TableSource(listing, file, int(sources[0].year.value))
        if not set(source.names) & {name for earlier in sources for name in earlier.names}:
            source.checks["sheet",] = f"the sheet '{listing.sheet}' is taken for another part of the same plant"
            sources.append(source)
            others.remove(listing)
    if others:
        names = some_of([listing.sheet for listing in others], quoted=True)
        sources[0].checks["sheet",] = f"the sheet '{best.sheet}' is read, and not {names}; --sheet chooses another"
    checks = list(dict.fromkeys(check for source in sources for check in source.checks.values()))
    return Draft("\n".join(_lines(table, sources)) + "\n" + _NEXT.format(currency=sources[0].currency), checks)


def _latest_year() -> int:
    return max(int(row["year"]) for row in data_files.rows("cepci") if row["status"] == "final")


def _grids(table: Path, sheet: str | None, findings: Findings) -> Iterator[Grid]:
    if sheet is not None and not is_workbook(table):
        raise input_error("usage", "only a workbook has sheets", "leave out --sheet", Place(str(table)))
    if sheet is not None or not is_workbook(table):
        yield read_grid(table, sheet=sheet, findings=findings)
        return
    from cestea_cli.plant.reading.entry_tables.worksheets import Workbook

    book = Workbook(table)
    yield from (book.grid(name) for name in book.filled if name not in book.hidden)


def _is_alike(one: Listing, other: Listing) -> bool:
    headings, others = ([field.heading for field in listing.fields] for listing in (one, other))
    return one.sheet not in words.OTHER_SHEET and headings == others


def _path_from(folder: Path, table: Path) -> str:
    """Relative if the two lie near each other, so that they can move together."""
    whole = table.parent.resolve() / table.name
    try:
        relative = Path(os.path.relpath(whole, folder.resolve()))
    except ValueError:  # on another drive
        return whole.as_posix()
    return (whole if relative.parts.count("..") > 2 else relative).as_posix()


def _lines(table: Path, sources: list[TableSource]) -> Iterator[str]:
    yield "# The list is read anew in every run. CHECK marks what was guessed."
    yield f"name: {_scalar(table.stem)}"
    yield f"basis: {{currency: {sources[0].currency}, year: {sources[0].year.value}}}  # the money that results are in"
    yield from ("", "equipment:", "  from:")
    for source in sources:
        lines = list(_block(source.settings, source.checks, (), "      " if sources[1:] else "    "))
        if sources[1:]:
            first = next(at for at, line in enumerate(lines) if not line.lstrip().startswith("#"))
            lines[first] = "    - " + lines[first].lstrip()
        yield from lines
    if names := sources[0].names:
        yield "  # An entry here changes one item, or adds one:"
        yield f"  # {_scalar(names[0])}: {{plant_type: solid}}"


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
    """A value as YAML, in quotes unless it is plain.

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
