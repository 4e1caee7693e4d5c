"""Reading the rows of an entry table, with what its title and footnotes say about their money."""

import fnmatch
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from cestea_cli.diagnostics import (
    BadValueError,
    Diagnostic,
    Findings,
    InputError,
    Severity,
    input_error,
    some_of,
    suggest,
)
from cestea_cli.plant.reading.entry_tables.columns import KeyColumn, Keys, Options, position_of
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.tables.cell_units import DOLLARS, NumberColumn, multiple_of
from cestea_cli.tables.cells import Cell, Grid, Row, Table
from cestea_cli.tables.headers import split_heading
from cestea_cli.tables.numbers import decimals_by_column, is_bare_number, marks_shown, split_number
from cestea_cli.tables.total_rows import ListRow, RowKind, find_totals, has_word_for_total, is_only_total
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import Quantity, parse_quantity, unit_or_none
from cestea_cli.units.unit import ONE, Unit

_DASHES = ("", "-", "–", "—")
_NO_NUMBER = ("n/a", "n.a.", "na", "nan", "k.a.", "k. a.", "<empty>", "--", "---")
_ACCOUNTING_ZERO = re.compile(r"[$€£] ?-|- ?[$€£]")
_NO_COST = ("tbd", "tba", "tbc", "incl.", "incl", "included", "inkl.", "inkl", "enthalten", "offen", "entfällt", "?")
_FOOTNOTE = re.compile(r"[*†]|(?i:sources?|notes?|remarks?|quellen?|hinweise?|anmerkung(en)?) ?\d*:")
_ADDED_UP = ("cost", "count", "rate", "per_product", "scale", "fabrication")
_MESSAGES: dict[RowKind | None, tuple[Severity, str]] = {
    RowKind.TOTAL: ("note", "left out as the sum of other rows: {}"),
    RowKind.SUBTOTAL: ("warning", "left out, as equal to the sum of the rows beside it: {}"),
    RowKind.EQUAL_TO_SUM: ("warning", "counted, though equal to the sum of the rows beside it: {}"),
    RowKind.NAMED_LIKE_TOTAL: ("warning", "counted, though named like a total: {}"),
    RowKind.WRONG_TOTAL: ("error", "the row {} would be counted again"),
    None: ("warning", "left out as a total, though the rows do not add up to it: {}"),
}
COUNTED = (RowKind.EQUAL_TO_SUM, RowKind.NAMED_LIKE_TOTAL)


@dataclass
class Part:
    """One block's columns, and a reader for each column of numbers."""

    table: Table
    columns: dict[str, KeyColumn]
    numbers: dict[str, NumberColumn]

    @property
    def amount_key(self) -> str:
        """The key whose values a total adds up."""
        return next((key for key in ("cost", "rate", "annual_cost", "per_product") if key in self.columns), "cost")


@dataclass(slots=True, eq=False)
class Record:
    part: Part
    row: Row
    name: Cell

    @property
    def position(self) -> str:
        return position_of(self.row[0], not self.part.table.in_columns)

    @property
    def label(self) -> str:
        """The row's id, or else its first text, or else its place. `skip` and `keep` match this."""
        return str(self.name or next((cell for cell in self.row.filled if not split_number(cell)), self.position))

    @property
    def is_hidden(self) -> bool:
        return self.row[0].is_hidden(with_its_row=not self.part.table.in_columns)

    def cell(self, key: str) -> Cell | None:
        """Return the cell that gives a key, unless it is blank."""
        if (column := self.part.columns.get(key)) is None:
            return None
        cell = _shown(self.row, column.index, self.part.table)
        if column.is_number and _ACCOUNTING_ZERO.fullmatch(cell):
            return cell.with_text(cell.replace("-", "0"))
        is_blank = column.is_number and cell.casefold() in (_NO_NUMBER + _NO_COST if key == "cost" else _NO_NUMBER)
        return None if is_blank or cell in _DASHES else cell

    def quantity(self, key: str) -> Quantity | None:
        """Return a key's quantity, or None. Any problem with it is reported later, if the row is an entry."""
        if cell := self.cell(key):
            with suppress(InputError, BadValueError):
                return parse_quantity(self.value(key, cell, quietly=True))
        return None

    def amount(self, key: str) -> float:
        """Return a key's value in base units, or 0."""
        number, unit = self.quantity(key) or (0.0, ONE)
        return max(0.0, number * unit.factor)

    def described(self) -> str:
        """Return the row's label and amount, for a message."""
        number, unit = self.quantity(self.part.amount_key) or (None, ONE)
        return f"'{self.label}'" if number is None else f"'{self.label}' ({f'{figure(number, 7)} {unit}'.strip()})"

    def value(self, key: str, cell: Cell, quietly: bool = False) -> Text:
        column, table = self.part.columns[key], self.part.table
        if key == "cost_year":  # a data frame writes 2020.0 if one year is missing
            return Text.at(re.sub(r"[.,]0+$", "", cell.checked()), cell.place)
        if not column.is_number:
            return text_of(cell)
        if cell.merge and cell is not self.row[column.index] and key.partition(".")[0] in _ADDED_UP:
            raise input_error(
                "merged-cells",
                f"the merged cells {cell.merge.name} give one {key} for several entries",
                "unmerge them, or list all but the first entry under from.skip",
                cell.place,
            )
        unit = None if column.unit_index is None else _shown(self.row, column.unit_index, table)
        reader = self.part.numbers[key]
        return Text.at((reader.quiet if quietly else reader).read(cell, unit), cell.place)

    @property
    def may_be_entry(self) -> bool:
        """False for a banner, a footnote and the lower half of merged cells. A name alone may be an entry."""
        own = self.row[self.part.columns["id"].index]
        is_banner = own.merge is not None and any(cell is not own and cell.merge is own.merge for cell in self.row)
        return self.has_values or (bool(own) and not is_banner and not _FOOTNOTE.match(own))

    @property
    def has_values(self) -> bool:
        """Whether a cell of this row is read, besides its name."""
        columns = self.part.columns
        return any(self.row[columns[key].index] not in _DASHES for key in columns if key not in ("id", "name"))


def text_of(cell: Cell) -> Text:
    return Text.at(cell.checked(), cell.place)


def _shown(row: Row, index: int, table: Table) -> Cell:
    """Return a cell, or the cell that it is merged with if that spans several entries."""
    cell = row[index]
    if cell or (merge := cell.merge) is None:
        return cell
    is_same_key = merge.first.row == cell.row if table.in_columns else merge.first.column == cell.column
    return merge.first if is_same_key else cell


def read_records(tables: list[tuple[Table, dict[str, KeyColumn]]], keys: Keys, findings: Findings) -> list[Record]:
    """Return the rows of all blocks as records. Only the columns that are read decide the decimal mark."""
    shown: dict[str, set[str]] = {}
    for table, columns in tables:
        for key, column in columns.items():
            if column.is_number:
                shown.setdefault(key, set()).update(marks_shown(row[column.index] for row in table.rows))
    options = keys.options
    decimals = decimals_by_column(shown, options.text("decimal_mark"), options.usual_mark)
    records = []
    for table, columns in tables:
        numbers = {
            key: NumberColumn(column.unit, decimals[key], findings, (options.field(key) or {}).get("x-unit") == "1")
            for key, column in columns.items()
            if column.is_number
        }
        part, ids = Part(table, columns, numbers), columns["id"].index
        names = columns["name"].index if "name" in columns else ids
        records += [Record(part, row, _shown(row, ids, table) or row[names]) for row in table.rows]
    return records


def id_of(name: str) -> str:
    """Return a name as an id. A dot would split a path, and `from` is a key.

    >>> id_of("Cooler 2.5 bar"), id_of("from"), id_of("P-101 A/B")
    ('Cooler 2_5 bar', 'from_', 'P-101 A/B')
    """
    return f"{name}_" if name.casefold() == "from" else name.replace(".", "_")


def select(records: list[Record], options: Options, findings: Findings) -> list[Record]:
    """Return the records that are entries, and report each row that is left out or that may be no entry."""
    totals = classify(records, options)
    records = [record for record in records if record.may_be_entry]
    skipped, kept = (_matching(records, options, key, findings) for key in ("skip", "keep"))
    if "only" in options.written:
        wanted = _matching(records, options, "only", findings)
        records = [record for record in records if record in wanted]
        by_name = set(map(str, options.texts("only")))
        kept |= {record for record in records if record.name in by_name}
    records = [record for record in records if record not in skipped]
    totals = {record: totals[record] for record in records if record in totals and record not in kept}
    _report_totals(totals, findings)
    records = [record for record in records if record not in totals or totals[record] in COUNTED]
    if options.text("hidden") == "skip":
        if records and records[0].name.sheet.has_unread_formats:
            fix = "save the workbook as xlsx, or list the rows under skip"
            _report(findings, records[0], "hidden", "the hidden rows of this kind of file are not known", fix, "error")
        records = [record for record in records if not record.is_hidden]
    elif options.text("hidden") is None and (hidden := [record for record in records if record.is_hidden]):
        message = f"counted, though hidden in the workbook: {some_of([record.name for record in hidden], quoted=True)}"
        _report(findings, hidden[0], "hidden", message, "state hidden: skip or hidden: read under from", "warning")
    if dates := [record for record in records if record.name.style.is_date]:
        message = f"the workbook holds dates in place of names: {some_of([each.name for each in dates], quoted=True)}"
        _report(findings, dates[0], "date-as-id", message, "use these dates as the ids", "note")
    return records


def classify(records: list[Record], options: Options) -> dict[Record, RowKind]:
    """Return the records that may be totals. A filtered list may add up only the rows that it shows."""
    found: dict[Record, RowKind] = {}
    shown = [record for record in records if not record.is_hidden]
    for listed in (records, shown) if len(shown) < len(records) else (records,):
        rows = [list_row(record, options.is_on("number_ids")) for record in listed]
        kinds = find_totals(rows, are_flows=options.section != "equipment")
        found |= {listed[at]: kind for at, kind in kinds.items() if listed is records or kind is RowKind.TOTAL}
    # A total may have its amount only in a column that is not read.
    return found | {each: RowKind.TOTAL for each in records if not each.has_values and has_word_for_total(each.name)}


def list_row(record: Record, may_be_unnamed: bool = False) -> ListRow:
    """Describe a record for the search for totals. A word for total may be in another column than the ids."""
    texts = [cell for cell in record.row.filled if cell is not record.name and not is_bare_number(cell)]
    label = str(record.name)
    if not label or label.replace(".", "").isdecimal():
        others = [*filter(is_only_total, texts), *filter(has_word_for_total, texts), record.cell("name") or label]
        label = str(others[0] or record.label)
    cell = record.cell(record.part.amount_key)
    is_formula = cell is not None and cell.style.is_sum and not record.part.table.in_columns
    is_unnamed = not record.name and not (may_be_unnamed and texts)
    amount, count = record.amount(record.part.amount_key), record.amount("count") or 1
    return ListRow(label, amount, count, is_formula, is_unnamed, len(texts))


def _report(findings: Findings, record: Record, code: str, message: str, fix: str, severity: Severity) -> None:
    findings.add(Diagnostic(code, message, fix, record.name.place, severity=severity))


def _report_totals(totals: dict[Record, RowKind], findings: Findings) -> None:
    groups: dict[RowKind | None, list[Record]] = {}
    for record, kind in totals.items():
        if len(record.row.filled) > 1 or record.has_values:
            groups.setdefault(None if kind is RowKind.WRONG_TOTAL and not record.name else kind, []).append(record)
    for group, records in groups.items():
        severity, message = _MESSAGES[group]
        # Every row that is left out with a warning is named, however many there are.
        most = len(records) if group in (RowKind.SUBTOTAL, None) else 5
        labels = some_of([f"'{each.label}'" if group in COUNTED else each.described() for each in records], most)
        fix = "list a total under from.skip, and an entry under from.keep"
        _report(
            findings, records[0], "table" if severity == "error" else "total", message.format(labels), fix, severity
        )


def _matching(records: list[Record], options: Options, key: str, findings: Findings) -> set[Record]:
    """Return the records that the patterns under a key name. Case counts only if ids differ in nothing else."""
    if not (patterns := options.texts(key)):
        return set()
    by_name: dict[str, list[Record]] = {}
    for record in records:
        for name in {record.label.casefold(), id_of(record.name).casefold()}:
            by_name.setdefault(name, []).append(record)
    found: set[Record] = set()
    for pattern in patterns:
        alike = by_name.get(" ".join(pattern.casefold().split()), [])
        matches = [record for record in alike if pattern in (record.name, id_of(record.name))] or alike
        if not matches and re.search("[*?]", pattern):
            wildcard = re.compile(fnmatch.translate(pattern.casefold().replace("[", "[[]")))
            matches = [record for name, named in by_name.items() if wildcard.match(name) for record in named]
        if not matches:
            _report_unmatched(pattern, key, records, findings)
        found.update(matches)
    return found


def _report_unmatched(pattern: Text, key: str, records: list[Record], findings: Findings) -> None:
    message = f"no id of the table matches '{pattern}'"
    fix = suggest(pattern, [str(record.name) for record in records[:2000]], f"correct it, or remove it from {key}")
    if key == "only":
        raise input_error("table", message, fix, pattern.place)
    severity: Severity = "note" if re.search("[*?]", pattern) else "warning"
    findings.add(Diagnostic("no-match", message, fix, pattern.place, severity=severity))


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
