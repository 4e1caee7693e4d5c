"""What a title or a footnote says about a table's money, as in `All costs in thousands of dollars`."""

import re
from collections.abc import Iterator

from cestea_cli.diagnostics import Diagnostic, Findings
from cestea_cli.plant.reading.entry_tables.cells import Cell, Grid, Table
from cestea_cli.plant.reading.entry_tables.headings import split_heading, unit_or_none
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.entry_tables.statements import DOLLARS, multiple_of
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
_FOOT = 20


def _without_amounts(text: str) -> str:
    """A year is no unit, and nor are the millions of `a plant for 2 million t/a`."""
    return _AMOUNT.sub(" ", YEAR.sub(" ", re.sub(r"(?i)\b(?:table|tabelle) [\w.]+", " ", text[:300])))


def money_in(text: str) -> Unit | None:
    """
    >>> print(*map(money_in, ("All costs in Mio. € of 2020", "Prices (US dollars)", "TRY AGAIN", "Budget: 5 MEUR")))
    MEUR USD None None
    """
    text = re.sub(r"[()\[\],;:]", " ", _without_amounts(text))
    for code, word in _CURRENCY_WORDS.items():
        text = re.sub(rf"(?i)\b{word}\b", code, text)
    tokens = text.split()
    spans = (" ".join(tokens[at : at + size]).strip(". ") for size in (3, 2, 1) for at in range(len(tokens) - size + 1))
    marked = r"[$€£]|(?i:eur|usd|gbp|chf)" + (r"|[A-Z]{3}" if re.search(r"(?i:\bin|currency|währung) ", text) else "")
    units = (unit_or_none(span) for span in spans if re.search(marked, span))
    return next((unit for unit in units if unit and unit.money and len(unit.dimensions) == 1), None)


def multiple_in(text: str) -> str:
    """
    >>> [multiple_in(text) for text in ("Costs (thousands)", "in M$", "Costs for 2 million t/a")]
    ['k', 'M', '']
    """
    if (named := money_in(text)) and multiple_of(named) > 1:
        return {1e3: "k", 1e6: "M"}.get(multiple_of(named), "G")
    return _worded_multiple(_without_amounts(text)) if named or _ABOUT_MONEY.search(text) else ""


def _worded_multiple(plain: str) -> str:
    return next((prefix for prefix, word in _MULTIPLES.items() if re.search(rf"(?i)(?<![a-z])(?:{word})", plain)), "")


def remarks_around(grid: Grid, tables: list[Table]) -> list[Cell]:
    """Each row above the header as one text, the nearest first, and then the lone texts at the foot of a block."""
    above = [row for row in grid[: tables[0].header[0].row] if row[0].row < tables[0].header[0].row]
    notes = [row for table in tables[-_FOOT:] for row in table.rows[-_FOOT:] if sum(map(bool, row)) == 1]
    return [next(filter(None, row)).saying(" ".join(row)) for row in above[::-1] + notes]


def check_titles(remarks: list[Cell], records: list[Record], options: Options, findings: Findings) -> None:
    """Such text is too free to take a unit from, but a multiple or a year in it must not go unheard."""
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
    """A title's year may date the document, so it counts only beside a word for money."""
    heading = record.part.columns[key].heading
    name = heading.saying(split_heading(heading)[0])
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
