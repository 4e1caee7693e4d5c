"""Gathering the records of one or more tables into entries by id."""

import re
from collections import Counter

from cestea_cli.diagnostics import Diagnostic, Findings, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.entry_tables.selection import id_of
from cestea_cli.plant.reading.nodes import Block, Damaged, Node, Text


class Entries:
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
                    entry.put("name", record.name.text())
                added.append((entry, record))
        self._defaults.append((options, added))

    def _id(self, record: Record, names: set[str], options: Options, earlier: set[str]) -> str:
        name = str(record.name.text())
        if not name and not options.is_on("number_ids"):
            fix = "name it, delete it, or have it named by its place with number_ids: true under from"
            raise input_error("table", "this row has no id", fix, next(filter(None, record.row)).place)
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
        """An id comes again rightly with another source, or with other keys in another table or block."""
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
            where = f"in rows {first.row} and {record.row[0].row}"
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
        """Last of all, so that a default never stands against a cell of a later table."""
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
    """A row's own year takes the default's place. One in a heading is for all rows, so a default may contradict it."""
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
