"""What a plant file says about one table under `from`."""

from dataclasses import dataclass

from cestea_cli.diagnostics import Findings, Place, input_error, suggest
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Removal, Text
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell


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
        elif isinstance(respelt := respell(link, schema, faults), Block):
            written = respelt.without(*(key for key, value in respelt.items() if isinstance(value, Removal)))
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
        """The schema of a key of a row, which is empty for the two that only tables have."""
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
        """Each default with its keys."""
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
        is_sound = isinstance(value, Block) and (key != "columns" or all(isinstance(v, Text) for v in value.values()))
        wanted = "keys with values"
    elif "items" in schema:
        is_sound = isinstance(value, Text) or (isinstance(value, Items) and all(isinstance(v, Text) for v in value))
        wanted = "a list of names"
    elif key in ("header_row", "last_row"):
        is_sound, wanted = isinstance(value, Text) and value.isdecimal() and len(value) < 9, "a row's number"
    else:
        is_sound, wanted = isinstance(value, Text), "one value"
    if not is_sound:
        quoting = "put a name with a bracket, comma or colon in quotes"
        raise input_error("value", f"{key} must be {wanted}", f"{quoting}. {schema['description']}", value.place)
