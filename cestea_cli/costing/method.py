"""A method as one plant applies it: its formulas, its labels, and its factors or the plant's own."""

from collections.abc import Callable, Mapping

from cestea_cli.diagnostics import BadValueError, located, suggest
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Bounds, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Resolver

_RATIO = Field(("1",), Bounds(0, 10))


class AppliedMethod:
    """Each factor becomes an input line when it is first used, so that studies can vary it."""

    def __init__(self, method: Method, factors: InputBlock) -> None:
        self.method, self.ledger, self._given = method, factors.ledger, factors
        self.source = f"method {method.name}"

    def formula(self, text: object, resolve: Resolver, convert: Callable[[Expr], Expr]) -> Expr:
        """Compile one of the method's formulas. An error in it, or in `convert`, points into the method's file."""
        assert isinstance(text, Text)
        with located(text.place):
            return convert(self._given.inputs.formula(text, resolve))

    def add(self, name: str, content: Expr, unit: str | None, label: str) -> Line:
        """Add a standard line, with the method's own label and citation."""
        return self.ledger.add(name, content, unit, self.method.label(name, label), self.method.cite(name))

    def factor(self, name: str) -> Expr:
        """Return one of the method's factors, or the plant's own value for it. It is 0 if the method has none."""
        if (about := self.method.table("factors").get(name)) is None:
            return constant(0)
        is_new = f"factors.{name}" not in self.ledger
        value = self._given.number(name, about["value"], field=self.field_of(name), source=self.source)
        if is_new:
            line = self.ledger[f"factors.{name}"]
            line.label = about["label"]
            line.citation = (
                "" if line.place and line.place.by_user else about.get("citation", self.method.data["citation"])
            )
        return value

    def named_factor(self, key: str) -> Expr:
        """Return the factor that a key of the method's file names."""
        name = self.method.tree[key]
        with located(name.place, key):
            self._require(str(name), list(self.method.table("factors")), "factor")
        return self.factor(str(name))

    def is_replaced(self, name: str) -> bool:
        """Return whether the plant gives a factor itself."""
        return name in self._given

    def field_of(self, name: str) -> Field:
        """Return the values that a factor may take."""
        about = self.method.table("factors").get(name)
        return _RATIO if about is None else Field(("1",), Bounds(0, float(about.get("max", 1))))

    def table_factor(self, table: str, row: str, name: str) -> Expr | None:
        """Return a factor of one plant type or kind of equipment, or None if no row of the table has it."""
        rows: Mapping[str, Mapping[str, str]] = self.method.table(table)
        if not any(name in factors for factors in rows.values()):
            return None
        own = self._given.section(row)
        if name not in own and name not in rows.get(row, {}):
            return constant(0)
        return own.number(name, rows.get(row, {}).get(name), field=_RATIO, source=self.source)

    def check_factor_names(self) -> None:
        """Refuse each name under `factors` that the method does not know."""
        given, method = self._given, self.method
        for name in given.node:
            with self._given.inputs.findings.collecting(), located(given.node.key_places[name], given.path_of(name)):
                tables = [table for key in ("kinds", "plant_types") if name in (table := method.table(key))]
                if not given.is_mapping(name):
                    self._require(name, list(method.table("factors")), "factor")
                elif not tables:
                    self._require(name, [*method.table("plant_types"), *method.table("kinds")], "plant type or kind")
                for key in given.node.block(name):
                    self._require(key, [known for table in tables for row in table.values() for known in row], "factor")

    def check_item_factors(self, given: InputBlock) -> None:
        """Refuse each name under an item's `factors` that the method does not apply item by item."""
        for name in given.node:
            with located(given.node.key_places[name], given.path_of(name)):
                if name in self.method.table("factors") and name not in self.method.item_factors:
                    message = f"the method {self.method.name} applies '{name}' to the whole plant, not to single items"
                    fix = "set it under the plant's factors, or add a fixed cost with share_of_fci and item"
                    raise BadValueError("unknown-key", message, fix)
                self._require(name, self.method.item_factors, "factor")

    def _require(self, name: str, known: list[str], what: str) -> None:
        if name not in known:
            message = f"the method {self.method.name} has no {what} '{name}'"
            raise BadValueError(
                "unknown-key", message, suggest(name, known, f"it has {', '.join(dict.fromkeys(known)) or 'none'}")
            )
