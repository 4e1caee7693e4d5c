"""What a title or a footnote says about a table's money, as in `All costs in thousands of dollars`."""

import re
from collections.abc import Iterator

from cestea_cli.diagnostics import Diagnostic, Findings
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.rows import Record
from cestea_cli.tables.cell_units import DOLLARS, multiple_of
from cestea_cli.tables.cells import Cell, Grid, Table
from cestea_cli.tables.headers import split_heading
from cestea_cli.units.quantity import unit_or_none
from cestea_cli.units.unit import ONE, Unit

YEAR = re.compile(r"(?<![\d.,^-])(?:19[5-9]\d|20[0-4]\d)(?!\d|[.,]\d)")
_MULTIPLES = {
    "k": r"thousands?|tausend|tsd|(?:x|in|\() ?1[,.]?000(?![,.]?\d| ?[a-z]{1,3}/)|[$€£']000s?(?:\)|$)",
    "M": r"millions?|millionen|mio|(?:x|in|\() ?(?:10\^6|1e6)",
}
_CURRENCY_WORDS = {"USD": r"(?:US[ -])?dollars?", "EUR": r"euros?"}
_AMOUNT = re.compile(
    r"(?<![\d^,.'$€£])(?!1[,.]?000\b|10\^|1e\d)\d[\d.,]* ?"
    r"(?:(?i:million\w*|mio\.?|thousand|tsd\.?)|[kMT]?(?:[$€£]|[A-Z]{3}))"
)
_ABOUT_MONEY = re.compile(r"(?i)cost|price|figures|values|amounts|kosten|preis|angaben|werte|beträge|^\W*in |^\(\w+\)$")
_DATED = re.compile(
    rf"(?i)({YEAR.pattern}) ?(?:[$€£]|usd|eur|(?:us )?dollars|prices)|(?:basis|cost year|preisstand):? ({YEAR.pattern})"
)
_COST_INDEX = re.compile(
    rf"(?i)\b(?:CEPCI|CE (?:plant )?(?:cost )?index)\D{{0,20}}(?:{YEAR.pattern}\D{{1,8}})?(\d{{3}}(?:[.,]\d+)?)(?!\d)"
)
_FOOT = 20


def _without_amounts(text: str) -> str:
    """Remove years and amounts, since the millions in `a plant for 2 million t/a` are not a unit."""
    return _AMOUNT.sub(" ", YEAR.sub(" ", re.sub(r"(?i)\b(?:table|tabelle) [\w.]+", " ", text[:300])))


def money_in(text: str) -> Unit | None:
    """Return the unit of money that a text names, or None.

    >>> print(*map(money_in, ("All costs in Mio. € of 2020", "Prices (US dollars)", "TRY AGAIN", "Budget: 5 MEUR")))
    MEUR USD None None
    """
    text = re.sub(r"[)\],;:]", " ", re.sub(r"[(\[]", " | ", _without_amounts(text)))  # Case B [USD] is not in billions
    for code, word in _CURRENCY_WORDS.items():
        text = re.sub(rf"(?i)\b{word}\b", code, text)
    tokens = text.split()
    spans = (" ".join(tokens[at : at + size]).strip(". ") for size in (3, 2, 1) for at in range(len(tokens) - size + 1))
    marked = r"[$€£]|(?i:eur|usd|gbp|chf)" + (r"|[A-Z]{3}" if re.search(r"(?i:\bin|currency|währung) ", text) else "")
    units = (unit_or_none(span) for span in spans if re.search(marked, span))
    return next((unit for unit in units if unit and unit.money and len(unit.dimensions) == 1), None)


def multiple_in(text: str) -> str:
    """Return the prefix for the multiple that a text gives its money, or an empty text.

    >>> [multiple_in(text) for text in ("Costs (thousands)", "in M$", "Costs for 2 million t/a")]
    ['k', 'M', '']
    """
    if (named := money_in(text)) and multiple_of(named) > 1:
        return {1e3: "k", 1e6: "M"}.get(multiple_of(named), "G")
    return _worded_multiple(_without_amounts(text)) if named or _ABOUT_MONEY.search(text) else ""


def _worded_multiple(plain: str) -> str:
    return next((prefix for prefix, word in _MULTIPLES.items() if re.search(rf"(?i)(?<![a-z])(?:{word})", plain)), "")


def cost_index_in(remarks: list[Cell]) -> Cell | None:
    """Return the CEPCI that the remarks state, if they state exactly one."""
    found = {match[1].replace(",", "."): text for text in remarks for match in _COST_INDEX.finditer(text)}
    return next(text.with_text(index) for index, text in found.items()) if len(found) == 1 else None


def remarks_around(grid: Grid, tables: list[Table]) -> list[Cell]:
    """Return each row above the header as one text, the nearest first, and then the footnotes."""
    above = [row for row in grid[: tables[0].header.line] if row.line < tables[0].header.line]
    notes = [row for table in tables[-_FOOT:] for row in table.rows[-_FOOT:] if len(row.filled) == 1]
    return [row.filled[0].with_text(" ".join(row)) for row in above[::-1] + notes]


def check_titles(remarks: list[Cell], records: list[Record], options: Options, findings: Findings) -> None:
    """Warn if a title states a multiple or a year that is not used. Free text is too vague to take a unit from."""
    for key in ("cost", "reference_cost"):
        record = next((record for record in records if record.cell(key)), None)
        if record is None or record.part.columns[key].meaning.unit is not None:
            continue
        _, unit = record.quantity(key) or (0, ONE)
        if unit.money and (other := next(_other_units(unit, record, key, remarks, options), None)):
            text, meant = other
            message = f"the table says '{text}', but its {key} is read in {unit}"
            fix = f'state the unit under columns, as in "{key} [{meant}]" or "{key} [{unit}]"'
            findings.add(Diagnostic("two-units", message, fix, text.place, severity="warning"))
    dating = {*records[0].part.columns, *options.written.block("defaults")} & {"cost_year", "cost_index"}
    if options.section == "equipment" and not dating and (index := cost_index_in(remarks)):
        message, fix = (
            f"the table states a CEPCI of {index}, which is not used",
            f"add cost_index: {index} under from.defaults",
        )
        findings.add(Diagnostic("table", message, fix, index.place, severity="note"))
    for key in ("rate", "scale"):
        record = next((record for record in records if record.cell(key)), None)
        if record is not None and record.part.columns[key].meaning.unit is None:
            _check_heading(record.part.columns[key].heading, key, findings)


def _check_heading(heading: Cell, key: str, findings: Findings) -> None:
    name, unit = split_heading(heading)
    if unit and (multiple := _worded_multiple(name)):
        message = f"the table says '{name}', but its {key} is read in {unit}"
        meant = f"{'1000' if multiple == 'k' else '10^6'} {unit}"
        fix = f'state the unit under columns, as in "{key} [{meant}]" or "{key} [{unit}]"'
        findings.add(Diagnostic("two-units", message, fix, heading.place, severity="warning"))


def _other_units(
    unit: Unit, record: Record, key: str, remarks: list[Cell], options: Options
) -> Iterator[tuple[Cell, str]]:
    """Yield each text that implies another unit, with that unit. A title's year counts only beside a word for money."""
    heading = record.part.columns[key].heading
    name = heading.with_text(split_heading(heading)[0])
    if multiple_of(unit) == 1:
        yield from ((text, f"{multiple}{unit}") for text in (name, *remarks) if (multiple := multiple_in(text)))
    if str(unit) == "USD" and not re.search("US", heading + record.part.columns[key].unit):  # a bare $
        named = ((text, money_in(text)) for text in remarks)
        yield from ((text, str(other)) for text, other in named if str(other) in DOLLARS[1:])
    has_year = "cost_year" in record.part.columns or "cost_year" in options.written.block("defaults")
    if unit.money and not unit.money.year and not has_year:
        years = [(name, year) for year in YEAR.findall(name)]
        years += [(text, match[1] or match[2]) for text in remarks if (match := _DATED.search(text))]
        yield from ((text, f"{unit}_{year}") for text, year in years if year != options.basis_year)
