"""Typed access to one block of keys in a plant file."""

from collections.abc import Callable, Iterator
from sys import intern
from typing import TypeVar

from cestea_cli.diagnostics import BadValueError, Diagnostic, InputError, Place, Severity, input_error, located
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Ledger
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Text, from_plain, merge, require_presumed
from cestea_cli.plant.reading.schema import Schema, child_schema
from cestea_cli.plant.values.basis import read_year
from cestea_cli.plant.values.fields import Field, field_of
from cestea_cli.plant.values.inputs import Inputs, Origin, Resolver, default_text
from cestea_cli.plant.values.labels import label_of

T = TypeVar("T")
_DATED_COSTS = ("reference_cost", "specific_cost", "cost")


class InputBlock:
    """One mapping of a plant file. A key that is left out gets the schema's default, and is recorded as assumed."""

    __slots__ = ("inputs", "node", "path", "place", "resolve", "schema")

    def __init__(self, node: Block, path: str, schema: Schema, place: Place, inputs: Inputs, resolve: Resolver):
        self.node, self.path, self.schema, self.place = node, path, schema, place
        self.inputs, self.resolve = inputs, resolve

    def __contains__(self, key: str) -> bool:
        return key in self.node

    @property
    def id(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def name(self) -> str:
        name = self.node.get("name")
        return str(name) if isinstance(name, Text) and name else label_of(self.id)

    @property
    def ledger(self) -> Ledger:
        return self.inputs.ledger

    def resolve_line(self, name: str) -> Expr:
        """Resolve a name, preferring a line that is already computed to a parameter of the same name."""
        line = self.ledger.lines.get(name)
        return line if line is not None and line.place is None else self.resolve(name)

    def path_of(self, key: str | None) -> str:
        return self.path if key is None else intern(f"{self.path}.{key}") if self.path else key

    def place_of(self, key: str | None) -> Place:
        value = self.node.get(key) if key else None
        if value is None or not value.place.by_user:
            return self.place
        return value.place if isinstance(value, Text) else self.node.key_places[key or ""]

    def by_user(self, key: str) -> bool:
        return key in self.node and self.node[key].place.by_user

    def is_mapping(self, key: str) -> bool:
        return isinstance(self.node.get(key), Block)

    def offers(self, key: str) -> bool:
        return key in self.node or "default" in (child_schema(self.schema, key) or {})

    def error(self, key: str | None, code: str, message: str, fix: str) -> InputError:
        return input_error(code, message, fix, self.place_of(key), self.path_of(key))

    def finding(self, key: str | None, code: str, message: str, fix: str, severity: Severity) -> Diagnostic:
        return Diagnostic(code, message, fix, self.place_of(key), self.path_of(key), severity)

    def warn(self, key: str | None, code: str, message: str, fix: str = "", severity: Severity = "warning") -> None:
        self.inputs.findings.add(self.finding(key, code, message, fix, severity))

    def check(
        self,
        holds: Expr,
        key: str | None,
        code: str,
        message: str,
        fix: str,
        severity: Severity = "error",
        detail: Callable[[], str] | None = None,
    ) -> None:
        """Add a condition that is checked for the plant as written, and at every point of a study."""
        self.ledger.check(holds, self.finding(key, code, message, fix, severity), detail)

    def missing(self, key: str) -> InputError:
        about = (child_schema(self.schema, key) or {}).get("description", "")
        return self.error(None, "missing", f"'{key}' is missing", f"add it. {about}".strip())

    def one_of(self, *keys: str) -> str:
        """Return which of the keys is given. Exactly one must be."""
        given = [key for key in keys if key in self.node]
        if len(given) == 1:
            return given[0]
        if any(isinstance(value, Damaged) for value in self.node.values()):
            raise InputError
        if given:
            fix = "keep one; null removes a key that another file gave"
            raise self.error(given[1], "conflict", f"both '{given[0]}' and '{given[1]}' are given", fix)
        raise self.error(None, "missing", f"none of {', '.join(keys)} is given", "add one of them")

    def _text(self, key: str, default: object = None, source: str = "default") -> Text:
        self.inputs.used.add(self.path_of(key))
        value = self.node.get(key)
        if isinstance(value, Text):
            return value
        if value is not None:
            if isinstance(value, Damaged):
                raise InputError
            raise self.error(key, "value", "this must be one value", "write it like key: value")
        default = (child_schema(self.schema, key) or {}).get("default") if default is None else default
        if default is None:
            raise self.missing(key)
        return default_text(default, source)

    def text(self, key: str, default: str | None = None) -> str:
        return str(self._text(key, default))

    def keyword(self, key: str, default: str | None = None) -> str:
        """Return a choice that changes the result. A default is recorded as an assumption."""
        word = self.text(key, default)
        if key not in self.node:
            self.inputs.assumed[self.path_of(key)] = word
        return word

    def year(self, key: str) -> int:
        return read_year(self._text(key), self.path_of(key))

    def number(
        self,
        key: str,
        default: object = None,
        *,
        field: Field | None = None,
        source: str = "default",
        year: int | None = None,
        index: Expr | None = None,
    ) -> Expr:
        if isinstance(written := self.node.get(key), Block) and "by_year" in written:
            return self.inputs.read_by_year(self, key, field)
        text = self._text(key, default, source)
        field = field or field_of(child_schema(self.schema, key) or {})
        origin = Origin(self.path_of(key), self.place_of(key), year, index)
        return self.inputs.read(text, field, origin, self.resolve)

    def optional(self, key: str) -> Expr | None:
        return self.number(key) if key in self.node else None

    def section(self, key: str) -> "InputBlock":
        if not self.path and isinstance(inherited := self.inputs.inherited.get(key), InputBlock):
            return inherited
        value, place = self.node.get(key), self.node.key_places.get(key, self.place)
        if isinstance(value, Damaged):
            raise InputError
        block = value if isinstance(value, Block) else Block(place)
        if isinstance(value, Items):
            for position, item in enumerate(value, 1):
                block.put(str(position), item)
        schema = child_schema(self.schema, key) or {}
        return InputBlock(
            block, self.path_of(key), schema, place if place.by_user else self.place, self.inputs, self.resolve
        )

    def section_or_empty(self, key: str) -> "InputBlock":
        """Return a nested block, or an empty one if it has an error that was already reported."""
        if not isinstance(self.node.get(key), Damaged):
            return self.section(key)
        schema = child_schema(self.schema, key) or {}
        return InputBlock(Block(self.place), self.path_of(key), schema, self.place, self.inputs, self.resolve)

    def each(self, read: Callable[["InputBlock"], T]) -> list[T]:
        """Read every entry of a collection, and record the errors of each without stopping."""
        results = []
        for key in self.node:
            with self.inputs.findings.collecting():
                entry = self.section(key)
                with located(entry.place, entry.path):
                    results.append(read(entry))
        return results

    def numbers(self, key: str) -> list[Expr]:
        values = self.section(key)
        return [values.number(position) for position in values.node]

    def texts(self, key: str) -> Iterator[Text]:
        if isinstance(self.node.get(key), Text):
            yield self._text(key)
        values = self.section(key)
        yield from (values._text(position) for position in values.node)

    def over(self, fields: dict[str, object], place: Place) -> "InputBlock":
        """Return this block with a library entry's fields as its defaults."""
        defaults = from_plain(fields, place)
        assert isinstance(defaults, Block)
        require_presumed(self.node, defaults, self.path)
        return InputBlock(merge(defaults, self.node), self.path, self.schema, self.place, self.inputs, self.resolve)

    def holder_of(self, keys: list[str]) -> "InputBlock":
        """Return the block that holds the last key of a path."""
        section = self
        for key in keys[:-1]:
            if child_schema(section.schema, key) is None or (key not in section and "properties" not in section.schema):
                raise self.inputs.unknown_name(".".join(keys))
            section = section.section(key)
        return section

    def follow(self, keys: list[str]) -> Expr:
        """Return the number at a path below this block."""
        section = self.holder_of(keys)
        is_number = "x-unit" in (child_schema(section.schema, keys[-1]) or {})
        if not is_number or not section.offers(keys[-1]):
            is_key = is_number and section is not self and keys[-1] in section.schema.get("properties", ())
            raise self.inputs.unknown_name(".".join(keys), f"give {keys[-1]} under {section.path}" if is_key else "")
        if ("cost_year" in section or "cost_index" in section) and keys[-1] in _DATED_COSTS:
            raise BadValueError(
                "formula", "a formula cannot name a cost that has a separate cost_year or cost_index", "use a parameter"
            )
        return section.number(keys[-1])
