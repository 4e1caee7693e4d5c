"""Reading the tables that a plant file names under `from` into entries, which the file's own entries override."""

import re
from collections import Counter
from itertools import takewhile
from pathlib import Path

from cestea_cli.diagnostics import Diagnostic, Findings, Severity, input_error, some_of, suggest
from cestea_cli.files import named_file
from cestea_cli.plant.reading.entry_tables.columns import Keys, Options, check_unheaded_cells, read_columns
from cestea_cli.plant.reading.entry_tables.layouts import find_tables
from cestea_cli.plant.reading.entry_tables.rows import (
    Record,
    check_titles,
    id_of,
    read_records,
    remarks_around,
    select,
    text_of,
)
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Text, merge
from cestea_cli.plant.reading.schema import load_schema, respell
from cestea_cli.tables.cells import Cell, Grid, Table
from cestea_cli.tables.files import read_grid
from cestea_cli.tables.headers import split_heading
from cestea_cli.tables.numbers import is_bare_number
from cestea_cli.tables.total_rows import is_item_name

_COSTED_BY = {
    *("cost", "reference_cost", "specific_cost", "fabrication", "correlation", "screening", "library", "technology"),
    *("curve", "sources", "reference_scale"),
}


def with_tables(
    section: str,
    written: Node,
    folder: Path,
    files: list[Path],
    findings: Findings,
    mark: str | None = None,
    year: Node | None = None,
) -> Block:
    """Return the block `section` of a plant file with its tables read. The file states `mark` and the basis `year`."""
    own = written.without("from") if isinstance(written, Block) else Block(written.place)
    links = written["from"] if isinstance(written, Block) else written
    entries, errors = Entries(Block(written.place), findings), Findings()
    for link in links if isinstance(links, Items) and links else [links]:
        with errors.collecting():
            options = Options.read(section, link, mark, year)
            files.append(path := named_file(options.file, folder))
            sheet, encoding = options.text("sheet"), options.text("encoding")
            grid = read_grid(path, options.file.place, sheet, section, encoding=encoding, findings=findings)
            records = records_of(grid, options, findings)
            entries.add(select(records, options, findings), options)
    errors.raise_errors()
    if not entries.block and not own:
        findings.raise_errors()  # these explain more than the error for a plant without entries
    entries.apply_defaults()
    return _with_own_entries(entries, own, section, findings)


def records_of(grid: Grid, options: Options, findings: Findings) -> list[Record]:
    keys, grid = Keys(options), _up_to(options.text("last_row"), grid, findings)
    if not grid or not (tables := find_tables(grid, keys)):
        raise input_error("table", f"'{options.file}' is empty", "export the table again", options.file.place)
    _check_mappings(tables, keys, findings)
    headed = [(table, read_columns(table, keys, findings)) for table in tables]
    records = read_records(headed, keys, findings)
    if not records:
        raise input_error(
            "table", "the table has no rows under its header", "export it again", tables[0].header[0].place
        )
    for table, columns in headed:
        check_unheaded_cells(table, {column.index for column in columns.values()}, keys)
    _check_rows_above(grid, records, options, findings)
    check_titles(remarks_around(grid, tables), records, options, findings)
    return records


def _check_rows_above(grid: Grid, records: list[Record], options: Options, findings: Findings) -> None:
    """Report rows above the header that look like items with a cost, since they are not read."""
    part, known = records[0].part, {str(record.name) for record in records}
    if "cost" not in part.columns or part.table.in_columns:
        return
    ids, costs = part.columns["id"].index, part.columns["cost"].index
    above = takewhile(lambda row: row.line < part.table.header.line, grid)
    names = [row[ids] for row in above if is_bare_number(row[costs]) and not is_bare_number(row[ids])]
    if items := [name for name in names if is_item_name(name) and name not in known]:
        message = (
            f"not read, as they are above the header in row {part.table.header.line}: {some_of(items, quoted=True)}"
        )
        fix = "read their table too, as a second entry under from; or state header_row to confirm this one"
        severity: Severity = "note" if options.text("header_row") else "warning"
        findings.add(Diagnostic("table", message, fix, items[0].place, severity=severity))


def _up_to(last_row: Text | None, grid: Grid, findings: Findings) -> Grid:
    if last_row is None:
        return grid
    if any(row.line == int(last_row) + 1 for row in grid):
        message = f"row {int(last_row) + 1} is not empty, so the table may go on below last_row"
        findings.add(Diagnostic("last-row", message, "check it after each new export", last_row.place, severity="note"))
    return [row for row in grid if row.line <= int(last_row)]


def _check_mappings(tables: list[Table], keys: Keys, findings: Findings) -> None:
    """Report headings under `columns` that the table lacks, since a typo there could drop a column unnoticed."""
    used = {keys.of(heading, table.in_columns).mapping for table in tables for heading in table.header}
    headings = {str(heading): None for table in tables for heading in table.header if heading}
    names, errors = [split_heading(heading)[0] for heading in headings], Findings()
    for missing in (heading for heading in keys.options.columns if heading not in used):
        message, fix = f"the table has no heading '{missing}'", suggest(missing, names, suggest(missing, headings))
        if keys.options.is_on("ignore_others"):
            errors.add(Diagnostic("table", message, fix, missing.place))
        else:
            findings.add(Diagnostic("no-match", message, fix, missing.place, severity="note"))
    errors.raise_errors()


def settle_blank_costs(root: Block, findings: Findings) -> None:
    """Give a cost of 0 to table items that no file gives a cost, and drop rows that are only a name."""
    items = root.block("equipment")
    rows = {key: item for key, item in items.items() if isinstance(item, Block) and items.key_places[key].cell}
    blank = [key for key, item in rows.items() if not _COSTED_BY & item.keys()]
    if not blank or not any("cost" in item for item in rows.values()):
        return
    message = f"the table gives no cost for {some_of(blank, quoted=True)}, so nothing is counted there"
    fix = "give each a cost under equipment, or list it under from.skip"
    findings.add(Diagnostic("no-cost", message, fix, items.key_places[blank[0]], severity="warning"))
    currency = root.block("basis").get("currency", "EUR")
    for key in blank:
        if "plant_type" in rows[key]:
            rows[key].put("cost", Text.at(f"0 {currency}", items.key_places[key]))
        else:
            del items[key]


class Entries:
    """Gathers the records of one or more tables into entries by id."""

    def __init__(self, block: Block, findings: Findings) -> None:
        self.block, self.findings = block, findings
        self.ids: dict[str, str] = {}
        self._first: dict[str, Record] = {}
        self._repeats: Counter[str] = Counter()
        self._defaults: list[tuple[Options, list[tuple[Block, Record]]]] = []

    def add(self, records: list[Record], options: Options) -> None:
        names = {str(record.name) for record in records}
        earlier, added = set(self.block), []
        for record in records:
            with self.findings.collecting():
                key = self._id(record, names, options, earlier)
                entry = _child(self.block, key, record.name)
                self._fill(entry, record, options)
                if record.name and key != record.name and "name" not in entry:
                    entry.put("name", text_of(record.name))
                added.append((entry, record))
        self._defaults.append((options, added))

    def _id(self, record: Record, names: set[str], options: Options, earlier: set[str]) -> str:
        name = str(record.name.checked())
        if not name and not options.is_on("number_ids"):
            fix = "name it, delete it, or have it named by its place with number_ids: true under from"
            raise input_error("table", "this row has no id", fix, record.row.filled[0].place)
        name = name or record.position
        key = self.ids.get(name) or id_of(name)
        if name in self.ids and self._repeats_entry(record, key, key in earlier):
            if not options.is_on("number_ids"):
                raise self._duplicate(record, key)
            key = self._numbered(key, names)
        elif name not in self.ids and key != name and (key in names or key in self.block):
            key = self._numbered(key, names)
        self.ids.setdefault(name, key)
        self._first.setdefault(key, record)
        return key

    def _numbered(self, stem: str, names: set[str]) -> str:
        while True:
            self._repeats[stem] += 1
            if (key := f"{stem}_{self._repeats[stem] + 1}") not in names and key not in self.block:
                return key

    def _repeats_entry(self, record: Record, key: str, is_from_earlier_table: bool) -> bool:
        """Return whether an id is a duplicate. It may return with another source, or with other keys in another
        block.
        """
        entry, first = self.block.block(key), self._first[key]
        if source := record.cell("source"):
            return "sources" not in entry or id_of(source) in entry.block("sources")
        if not is_from_earlier_table and (first.part is record.part or not record.part.table.in_columns):
            return True
        for name, column in record.part.columns.items():
            cell, before = record.cell(name), first.cell(name)
            if column.is_number and cell and before and (is_from_earlier_table or cell != before):
                return True
        return False

    def _duplicate(self, record: Record, key: str) -> Exception:
        first, own = self._first[key].name, record.name
        if first.sheet is not own.sheet:
            where = f"here and at {first.place}"
        elif record.part.table.in_columns:
            where = f"in the cells {first.place.cell} and {own.place.cell}"
        else:
            where = f"in rows {first.row} and {record.row.line}"
        fix = "rename one, tell them apart in a 'source' column, or count both with number_ids: true under from"
        if record.part.table.in_columns:
            fix = "leave it out with only or skip under from, or count both with number_ids: true"
        return input_error("duplicate", f"'{own}' is given {where}", fix, own.place)

    def _fill(self, entry: Block, record: Record, options: Options) -> None:
        source = record.cell("source")
        for name in record.part.columns:
            if name in ("id", "source") or (cell := record.cell(name)) is None:
                continue
            keys = tuple(name.split("."))
            if source and keys[0] in options.source_keys:
                keys = ("sources", id_of(source), *keys)
            parent = entry
            for key in keys[:-1]:
                parent = _child(parent, key, cell)
            if (before := parent.get(keys[-1])) is not None and cell.merge and before.place == cell.place:
                continue
            value: Node = Damaged(cell.place)
            with self.findings.collecting():
                value = record.value(name, cell)
            if isinstance(before, Block) or (isinstance(before, Text) and isinstance(value, Text) and before != value):
                raise input_error(
                    "table", f"'{cell}' contradicts another cell of this item", "make them agree", cell.place
                )
            parent.put(keys[-1], value)

    def apply_defaults(self) -> None:
        """Fill in the defaults. This comes last, so that a default never conflicts with a cell of a later table."""
        for options, added in self._defaults:
            for keys, value in options.defaults():
                for entry, record in added:
                    source = record.cell("source") if keys[0] in options.source_keys else None
                    owner = entry.block("sources").get(id_of(source), entry) if source else entry
                    is_dated = keys == ("cost_year",) and _has_own_year(record)
                    if isinstance(owner, Block) and not is_dated and (owner is entry or keys[0] not in entry):
                        _set_default(owner, keys, value)

    def compare_case(self, own: Block) -> None:
        """Warn of ids that differ only in case, among the tables' and between them and the plant file's."""
        seen: dict[str, str] = {}
        for block in (self.block, own):
            for key in block:
                other = seen.get(key.casefold(), key)
                if other != key and (block is self.block or key not in self.block):
                    message = f"'{other}' and '{key}' differ only in case, and count as two"
                    fix = "if they are one, spell them alike or skip one; if not, rename one"
                    self.findings.add(Diagnostic("duplicate", message, fix, block.key_places[key], severity="warning"))
                if block is self.block:
                    seen.setdefault(key.casefold(), key)


def _has_own_year(record: Record) -> bool:
    """Return whether a row states its own cost year, which replaces the default."""
    costs = (record.cell(key) or "" for key in ("cost", "reference_cost", "specific_cost"))
    return bool(record.cell("correlation") or record.cell("library")) or any(re.search(r"_\d{4}", c) for c in costs)


def _set_default(block: Block, keys: tuple[str, ...], value: Node) -> None:
    if keys[0] not in block:
        block.put(keys[0], value if len(keys) == 1 else Block(value.place))
    if len(keys) > 1 and isinstance(child := block[keys[0]], Block):
        _set_default(child, keys[1:], value)


def _child(block: Block, key: str, cell: Cell) -> Block:
    if key not in block:
        block.put(key, Block(cell.place))
    child = block[key]
    if not isinstance(child, Block):
        raise input_error("table", f"'{key}' is given both whole and in parts", "keep one of the two", cell.place)
    return child


def _with_own_entries(entries: Entries, written: Block, section: str, findings: Findings) -> Block:
    table = respell(entries.block, load_schema("plant")["properties"][section], findings)
    assert isinstance(table, Block)
    own = Block(written.place)
    for name, entry in written.items():
        if (key := entries.ids.get(name, name)) in own:
            raise input_error("duplicate", f"'{key}' is given in two spellings", "keep one", written.key_places[name])
        own.put(key, entry, written.key_places[name])
    entries.compare_case(own)
    merged = merge(table, own.without(*(key for key in own if key not in table)), findings)
    # What is not in a table passes on as written: a null there is meant for a file that this one extends.
    for key in [key for key in own if key not in table]:
        merged.put(key, own[key], own.key_places[key])
    return merged
