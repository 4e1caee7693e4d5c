"""What a plant file says about one table under `from`, and which key each heading stands for."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.diagnostics import Findings, Place, input_error, suggest
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Removal, Text
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.tables.cells import Cell, column_letters
from cestea_cli.tables.headers import split_heading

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
