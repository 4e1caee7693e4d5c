"""What every part of the costing shares: the plant's values, its method and its ledger."""

from collections.abc import Callable, Mapping
from functools import cached_property

from cestea_cli.diagnostics import BadValueError, Findings, located, suggest
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.formula import Scope, compile_formula
from cestea_cli.ledger.lines import Bounds, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.reading.schema import load_schema
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.inputs import Inputs, Resolver
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit

MONEY = parse_unit("money")
MONEY_PER_YEAR = parse_unit("money/a")
_RATIO = Field(("1",), Bounds(0, 10))


class Context:
    def __init__(self, root: Block, method: Method, findings: Findings) -> None:
        self.method, self.findings = method, findings
        self.inputs = Inputs(root, findings)
        self.ledger, self.basis = self.inputs.ledger, self.inputs.basis
        self.root = Section(root, "", load_schema("plant"), root.place, self.inputs, self.resolve)
        self.on_demand: dict[str, Callable[[str], Expr]] = {}
        self.structure_failed = findings.failed

    def resolve(self, name: str) -> Expr:
        """What a name in one of the plant's formulas stands for."""
        if name in self.inputs.parameters:
            return self.root.section("parameters").number(name)
        keys = name.split(".")
        return self.on_demand[keys[0]](name) if keys[0] in self.on_demand else self.root.follow(keys)

    def resolve_line(self, name: str) -> Expr:
        """As `resolve`, but a line that is computed by now comes first."""
        line = self.ledger.lines.get(name)
        return line if line is not None and line.place is None else self.resolve(name)

    def formula(self, text: str, resolve: Resolver) -> Expr:
        """A formula of the reference data or of a method."""
        return compile_formula(text, Scope(resolve, self.inputs.adopt_literal))

    def method_formula(self, text: object, resolve: Resolver, convert: Callable[[Expr], Expr]) -> Expr:
        assert isinstance(text, Text)
        with located(text.place):
            return convert(self.formula(text, resolve))

    def add(self, name: str, content: Expr, unit: str | None, label: str) -> Line:
        """A standard line, under the method's own label and citation."""
        return self.ledger.add(name, content, unit, self.method.label(name, label), self.method.cite(name))

    @cached_property
    def economics(self) -> Section:
        return self.root.section("economics")

    @cached_property
    def amortization(self) -> Expr:
        lifetime, period = self.economics.number("lifetime"), self.economics.optional("amortization")
        if period is None:
            return lifetime
        message, fix = "the amortization is longer than the lifetime", "shorten it, or lengthen the lifetime"
        self.economics.check(period <= lifetime, "amortization", "range", message, fix)
        return period

    @property
    def method_source(self) -> str:
        return f"method {self.method.name}"

    def factor(self, name: str) -> Expr:
        """One of the method's factors, or what the plant puts in its place; 0 if the method has none."""
        if (about := self.method.table("factors").get(name)) is None:
            return constant(0)
        is_new = f"factors.{name}" not in self.ledger
        field = Field(("1",), Bounds(0, float(about.get("max", 1))))
        value = self.root.section("factors").number(name, about["value"], field=field, source=self.method_source)
        if is_new:
            line = self.ledger[f"factors.{name}"]
            line.label = about["label"]
            line.citation = (
                "" if line.place and line.place.by_user else about.get("citation", self.method.data["citation"])
            )
        return value

    def table_factor(self, table: str, row: str, name: str) -> Expr | None:
        """A factor of one plant type or kind of equipment. None if no row of the table has it."""
        rows: Mapping[str, Mapping[str, str]] = self.method.table(table)
        if not any(name in factors for factors in rows.values()):
            return None
        own = self.root.section("factors").section(row)
        if name not in own and name not in rows.get(row, {}):
            return constant(0)
        return own.number(name, rows.get(row, {}).get(name), field=_RATIO, source=self.method_source)

    def check_factor_names(self) -> None:
        given, method = self.root.section("factors"), self.method
        for name in given.node:
            with self.findings.collecting(), located(given.node.key_places[name], given.path_of(name)):
                tables = [table for key in ("kinds", "plant_types") if name in (table := method.table(key))]
                if not given.is_mapping(name):
                    self._require(name, list(method.table("factors")), "factor")
                elif not tables:
                    self._require(name, [*method.table("plant_types"), *method.table("kinds")], "plant type or kind")
                for key in given.node.block(name):
                    self._require(key, [known for table in tables for row in table.values() for known in row], "factor")

    def _require(self, name: str, known: list[str], what: str) -> None:
        if name not in known:
            message = f"the method {self.method.name} has no {what} '{name}'"
            raise BadValueError(
                "unknown-key", message, suggest(name, known, f"it has {', '.join(dict.fromkeys(known)) or 'none'}")
            )


def per_year(cost: Expr) -> Expr:
    """A yearly cost from a formula, in which a share of capital means that share each year."""
    return cost.to(MONEY).relabel(MONEY_PER_YEAR) if cost.fits(MONEY) else cost.to(MONEY_PER_YEAR)
