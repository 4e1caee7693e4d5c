"""The options of an entry table, and mapping its columns to the keys of an item or a stream."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from cestea_cli.diagnostics import Diagnostic, Findings, Place, input_error, some_of, suggest
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Removal, Text
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.tables.cell_units import agreed
from cestea_cli.tables.cells import Cell, Row, Table, column_letters
from cestea_cli.tables.headers import is_unit, says_units, split_heading, unbracketed
from cestea_cli.tables.numbers import split_number
from cestea_cli.units.quantity import unit_or_none

_ID_HEADINGS = ("id", "tag", "item", "stream", "equipment")
UNIT_KEY = re.compile(r"(?:(.+)_)?units?")


@dataclass(frozen=True)
class Options:
    """The keys that schemas/plant/tables.json describes. `entry` is the schema of one row.

    `usual_mark` and `basis_year` are the decimal mark and the year that the plant file itself states.
    """

    section: str
    entry: Schema
    written: Block
    usual_mark: str | None
    basis_year: object

    @classmethod
    def read(cls, section: str, link: Node, usual_mark: str | None = None, basis_year: object = None) -> "Options":
        plant, faults = load_schema("plant"), Findings()
        schema, written = plant["$defs"]["table"], Block(link.place)
        if not isinstance(link, Block):
            written.put("file", link)
        elif isinstance(respelled := respell(link, schema, faults), Block):
            written = respelled.without(*(key for key, value in respelled.items() if isinstance(value, Removal)))
        for key, value in written.items():
            with faults.collecting():
                _check(key, value, written.key_places[key], schema["properties"])
        faults.raise_errors()
        if not written.get("file"):
            raise input_error(
                "table", "'from' needs the table's file", f"write it like from: {section}.csv", link.place
            )
        return cls(section, plant["properties"][section]["additionalProperties"], written, usual_mark, basis_year)

    @property
    def file(self) -> Text:
        name = self.text("file")
        assert name is not None
        return name

    def text(self, key: str) -> Text | None:
        value = self.written.get(key)
        return value if isinstance(value, Text) else None

    def texts(self, key: str) -> list[Text]:
        value = self.written.get(key)
        return [text for text in (value if isinstance(value, Items) else [value]) if isinstance(text, Text)]

    @property
    def columns(self) -> dict[Text, Text]:
        block = self.written.block("columns")
        return {Text.at(name, block.key_places[name]): key for name, key in block.items() if isinstance(key, Text)}

    def field(self, path: str) -> Schema | None:
        """Return the schema of a row's key. It is empty for `id` and `source`, which only tables have."""
        if path == "id" or (path == "source" and self.source_keys):
            return {}
        schema: Schema | None = self.entry
        for key in path.split("."):
            schema = child_schema(schema, key) if schema else None
        return schema

    def is_number(self, path: str) -> bool:
        return "x-unit" in (self.field(path) or {})

    def is_on(self, key: str) -> bool:
        return self.text(key) == "true"

    @property
    def source_keys(self) -> Schema:
        sources = self.entry["properties"].get("sources")
        return sources["additionalProperties"]["properties"] if sources else {}

    def defaults(self) -> list[tuple[tuple[str, ...], Node]]:
        """Return each default with the keys that lead to it."""
        return list(self._leaves(self.written.block("defaults"), ""))

    def _leaves(self, block: Block, prefix: str) -> list[tuple[tuple[str, ...], Node]]:
        leaves = []
        for key, value in block.items():
            path = prefix + canonical(key)
            if not self.field(path):
                fix = suggest(path, self.entry["properties"])
                raise input_error("unknown-key", f"unknown key '{prefix}{key}'", fix, block.key_places[key])
            if isinstance(value, Block):
                leaves += self._leaves(value, f"{path}.")
            elif not isinstance(value, Removal):
                leaves.append((tuple(path.split(".")), value))
        return leaves


def _check(key: str, value: Node, place: Place, known: Schema) -> None:
    if key not in known:
        raise input_error("unknown-key", f"unknown key '{key}'", suggest(key, known), place)
    schema = known[key]
    choices = [choice for choice in schema.get("enum", ()) if isinstance(choice, str)]
    if isinstance(value, Damaged):
        return
    if choices and value not in choices:
        raise input_error("value", f"{key} is one of {', '.join(choices)}", schema["description"], value.place)
    if schema.get("type") == "object":
        is_valid = isinstance(value, Block) and (key != "columns" or all(isinstance(v, Text) for v in value.values()))
        wanted = "keys with values"
    elif "items" in schema:
        is_valid = isinstance(value, Text) or (isinstance(value, Items) and all(isinstance(v, Text) for v in value))
        wanted = "a list of names"
    elif key in ("header_row", "last_row"):
        is_valid, wanted = isinstance(value, Text) and value.isdecimal() and len(value) < 9, "a row's number"
    else:
        is_valid, wanted = isinstance(value, Text), "one value"
    if not is_valid:
        quoting = "put a name with a bracket, comma or colon in quotes"
        raise input_error("value", f"{key} must be {wanted}", f"{quoting}. {schema['description']}", value.place)


class Meaning(NamedTuple):
    """A heading's key. `mapping` is the entry under `columns` that gave it, and `unit` the unit stated there."""

    key: str
    mapping: Text | None = None
    unit: Text | None = None


def position_of(heading: Cell, in_columns: bool) -> str:
    """Return a name for a heading that is blank or not unique, such as `column C`."""
    return f"row {heading.row}" if in_columns else f"column {column_letters(heading.column)}"


class Keys:
    """Translates headings into keys: by `columns`, or else by their own spelling."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.mapped = {canonical(heading): self._target(heading, key) for heading, key in options.columns.items()}
        self.ignored = {canonical(name) for name in options.texts("ignore")}

    def _target(self, heading: Text, written: Text) -> Meaning:
        key, unit = self._own_key(written), split_heading(written)[1]
        if self.options.field(key) is None and not UNIT_KEY.fullmatch(key):
            fix = suggest(key, ["id", *self.options.entry["properties"]])
            raise input_error("unknown-key", f"unknown key '{written}'", fix, written.place)
        return Meaning(key, heading, Text.at(unit, written.place) if unit else None)

    def _own_key(self, heading: str) -> str:
        key = canonical(split_heading(heading)[0])
        return "id" if key in _ID_HEADINGS else key

    def of(self, heading: Cell, in_columns: bool = False) -> Meaning:
        for name in (position_of(heading, in_columns), heading, split_heading(heading)[0]):
            if (meaning := self.mapped.get(canonical(str(name)))) is not None:
                return meaning
        return Meaning(self._own_key(heading))

    def is_ignored(self, heading: Cell, in_columns: bool) -> bool:
        is_mapped = self.of(heading, in_columns).mapping is not None
        names = [position_of(heading, in_columns), str(heading)]
        names += [] if is_mapped else [split_heading(heading)[0], self._own_key(heading)]
        return any(canonical(name) in self.ignored for name in names)

    def weight(self, heading: Cell, in_columns: bool = False) -> int:
        """Return how strongly a cell suggests that it is a heading."""
        if not heading or heading.style.is_number:
            return 0
        meaning = self.of(heading, in_columns)
        if meaning.mapping is not None and canonical(meaning.mapping) == canonical(position_of(heading, in_columns)):
            return int(in_columns)
        return 2 if meaning.mapping else int(self.options.field(meaning.key) is not None)


_NAMING = ("id", "name")
_STRAY_FIX = "give every column a heading, or ignore_others: true; if a comma split a number, quote the number"


@dataclass
class KeyColumn:
    """A column that is read. `unit` is the cell that states its unit; `unit_index` is a column of units."""

    index: int
    heading: Cell
    meaning: Meaning
    unit: Cell
    is_number: bool
    unit_index: int | None = None


def read_columns(table: Table, keys: Keys, findings: Findings) -> dict[str, KeyColumn]:
    """Return the columns by key, including `id`. A row of units is removed from the table."""
    columns = _Chooser(table, keys, findings).columns()
    if table.rows and _is_unit_row(table, columns):
        units = table.rows.pop(0)
        for column in columns.values():
            if column.is_number and column.meaning.unit is None:
                stated = units[column.index]
                column.unit = agreed(column.unit, stated.with_text(unbracketed(stated)))
    return columns


def _is_unit_row(table: Table, columns: dict[str, KeyColumn]) -> bool:
    """Return whether the first row holds units. Beside a name, `1000 USD` is a cost and not a unit."""
    row = table.rows[0]
    names = [row[columns[key].index] for key in _NAMING if key in columns]
    cells = [cell for column in columns.values() if column.is_number and (cell := row[column.index])]
    if table.in_columns and says_units(names[0]):
        return True
    if says_units(names[0]) or names[0] != unbracketed(names[0]):
        return bool(cells) and not any(split_number(cell) and not is_unit(cell) for cell in cells)
    is_unnamed = not any(name.strip("-–—_") for name in names)
    return is_unnamed and bool(cells) and all(map(_may_be_a_unit, cells))


def _may_be_a_unit(cell: Cell) -> bool:
    unit = unit_or_none(unbracketed(cell))
    return bool(unit and unit.symbols) or not (split_number(cell) or cell.startswith("="))


class _Chooser:
    def __init__(self, table: Table, keys: Keys, findings: Findings) -> None:
        self.table, self.keys, self.options, self.findings = table, keys, keys.options, findings
        self.word = "row" if table.in_columns else "column"
        self.ignores_others = self.options.is_on("ignore_others")
        self.mapped_keys = {meaning.key for meaning in keys.mapped.values()}
        self.chosen: dict[str, KeyColumn] = {}
        self.errors = Findings()
        self.unknown: list[Cell] = []
        self.left_out: list[str] = []
        self.units: list[tuple[int, Meaning, str]] = []

    def columns(self) -> dict[str, KeyColumn]:
        previous = ""
        for index in range(len(self.table.header)):
            with self.errors.collecting():
                previous = self._classify(index, previous)
        if self.unknown and not self.ignores_others:
            self._report_unknown()
        self.errors.raise_errors()
        self._take_ids()
        for unit_column in self.units:
            self._take_units(*unit_column)
        if self.left_out:
            message = f"ignore_others also leaves out {some_of(self.left_out, quoted=True)}, which could be read"
            fix = "name it under columns to read it, or under ignore"
            self.findings.add(Diagnostic("ignored", message, fix, self.options.file.place, severity="note"))
        return self.chosen

    def _classify(self, index: int, previous: str) -> str:
        """Take or leave a column, and return the key that a column `unit` after it would belong to."""
        heading, in_columns = self.table.header[index], self.table.in_columns
        if in_columns and index == 0:
            self._take(index, Meaning("id"))
            return ""
        meaning = self.keys.of(heading, in_columns)
        if not (meaning.key or meaning.mapping) or self.keys.is_ignored(heading, in_columns):
            return "" if heading and self.ignores_others else previous
        if match := UNIT_KEY.fullmatch("unit" if says_units(meaning.key) else meaning.key):
            self.units.append((index, meaning, match[1] or previous))
            return previous
        if (schema := self.options.field(meaning.key)) is None:
            self.unknown.append(heading)
        elif meaning.mapping is None and self._is_left_out(meaning.key):
            if schema and "x-label" not in schema and meaning.key not in self.mapped_keys:
                self.left_out.append(heading)
        else:
            self._take(index, meaning)
            return meaning.key
        return ""

    def _is_left_out(self, key: str) -> bool:
        """Return whether `ignore_others` drops a key. It keeps those that name or classify an entry."""
        if key in self.mapped_keys:
            return self.ignores_others or (key == "id" and self.table.in_columns)
        needed = (*_NAMING, "plant_type" if self.options.section == "equipment" else "kind")
        maps_values = any(map(self.options.is_number, self.mapped_keys))
        return self.ignores_others and maps_values and key not in needed

    def _take(self, index: int, meaning: Meaning) -> None:
        heading = self.table.header[index]
        if (earlier := self.chosen.get(meaning.key)) is not None:
            self._choose_between(earlier, index, meaning)
            return
        unit = heading.with_text(split_heading(heading)[1] if meaning.unit is None else meaning.unit)
        is_number = self.options.is_number(meaning.key)
        self.chosen[meaning.key] = KeyColumn(index, heading, meaning, unit, is_number)
        if is_number and not meaning.mapping and heading.is_hidden(with_its_row=self.table.in_columns):
            message = f"the {self.word} '{heading}' is read, though hidden in the workbook"
            fix = "to leave it out, list it under ignore"
            self.findings.add(Diagnostic("hidden", message, fix, heading.place, severity="note"))

    def _choose_between(self, earlier: KeyColumn, index: int, meaning: Meaning) -> None:
        heading = self.table.header[index]
        first, second = (position_of(cell, self.table.in_columns) for cell in (earlier.heading, heading))
        fix = f'name the one to read under columns, as in "{first}": {meaning.key}, and ignore the other'
        if meaning.key == "id" and (self.ignores_others or self.table.in_columns) and not meaning.mapping:
            return
        # A stream table repeats its labels for each phase, under those of the whole stream.
        if not self.table.in_columns or heading != earlier.heading:
            raise input_error("duplicate", f"two {self.word}s give '{meaning.key}'", fix, heading.place)
        if any(row[index] not in ("", row[earlier.index]) for row in self.table.rows):
            message = f"'{heading}' is in {first}, which is read, and again in {second}"
            self.findings.add(Diagnostic("duplicate", message, fix, heading.place, severity="warning"))

    def _report_unknown(self) -> None:
        """Report unknown headings: each misspelled key by itself, and all others together."""
        others = []
        free = [key for key in self.options.entry["properties"] if key not in self.chosen]
        for heading in self.unknown:
            key = self.keys.of(heading).key
            if fix := suggest(key, [other for other in free if abs(len(other) - len(key)) <= 2], " ").strip():
                self.errors.add(Diagnostic("unknown-key", f"unknown {self.word} '{heading}'", fix, heading.place))
            else:
                others.append(heading)
        if others:
            message = f"unknown {self.word}{'s' if others[1:] else ''} {some_of(others, 8, quoted=True)}"
            fix = "give a key to what you need under from.columns; leave out the rest with ignore_others: true"
            if not self.chosen and not self.table.in_columns and not any(split_heading(cell)[1] for cell in others):
                fix += "; if each column is an entry, add layout: columns"
            elif self.options.section == "equipment":
                fix += "; `cestea init --from FILE` writes both"
            self.errors.add(Diagnostic("unknown-key", message, fix, others[0].place))

    def _take_ids(self) -> None:
        """Find the ids of a table without an id column: under a blank first heading, or else the names."""
        if "id" in self.chosen:
            return
        header, rows = self.table.header, self.table.rows
        first = next(index for index, heading in enumerate(header) if heading)
        blank = next((index for index in reversed(range(first)) if any(row[index] for row in rows)), None)
        if blank is not None and not ("name" in self.chosen and is_counter(rows, blank)):
            self._take(blank, Meaning("id"))
        elif "name" in self.chosen:
            self.chosen["id"] = self.chosen.pop("name")
        else:
            fix = f'name the column of ids under from.columns, as in "{header[first]}": id'
            raise input_error("table", "the table has no 'id' column", fix, header[first].place)

    def _take_units(self, index: int, meaning: Meaning, key: str) -> None:
        heading = self.table.header[index]
        unitless = [name for name, other in self.chosen.items() if other.is_number and not other.unit]
        key = unitless[0] if key in (*_NAMING, "kind") and len(unitless) == 1 else key
        column = self.chosen.get(key) or next(
            (other for other in self.chosen.values() if canonical(split_heading(other.heading)[0]) == key), None
        )
        if key == "count" and self.ignores_others:  # pieces, sets or lots
            return
        if column is not None and column.is_number and column.unit_index is None:
            column.unit_index = index if column.meaning.unit is None or meaning.mapping else None
        elif meaning.mapping or not self.ignores_others:
            fix = "head it like 'scale unit', and give each number one unit"
            raise input_error("table", f"'{heading}' is not the unit of one column of numbers", fix, heading.place)


def is_counter(rows: list[Row], index: int) -> bool:
    """Return whether a column only numbers the rows."""
    return all(cell.isdecimal() for row in rows if (cell := row[index]))


def check_unheaded_cells(table: Table, read: set[int], keys: Keys) -> None:
    """Refuse cells under no heading, since a comma may have split a number. `read` are the columns with a key."""
    header, rows = table.header, table.rows
    if table.in_columns or not rows:
        return
    may_be_split = header.sheet.delimiter == ","
    for index in range(max(map(len, rows))):
        heading = header[index]
        is_known = heading or index in read or keys.is_ignored(heading, False) or (index == 0 and is_counter(rows, 0))
        is_ignored = keys.options.is_on("ignore_others") and not (may_be_split and index >= len(header))
        for stray in () if is_known or is_ignored else filter(None, (row[index] for row in rows)):
            raise input_error("table", f"'{stray}' is under no heading", _STRAY_FIX, stray.place)
    usual_width = max(len(header), min(map(len, rows)))
    for row in (row for row in rows if may_be_split and len(row) > usual_width):
        for whole, decimals in pairwise(row):
            if whole.lstrip("-$€£").isdigit() and decimals[:1].isdigit():
                raise input_error(
                    "table", f"the row is too long, and '{whole},{decimals}' may be one number", _STRAY_FIX, whole.place
                )
