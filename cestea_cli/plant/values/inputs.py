"""Turning the values of a document into input lines, each read once and only when it is needed."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, InputError, Place, input_error, located, suggest
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.formula import FormulaContext, compile_formula
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.values.basis import Basis, PlantScope
from cestea_cli.plant.values.dependencies import DependencyChain
from cestea_cli.plant.values.fields import Field
from cestea_cli.units.numbers import figure
from cestea_cli.units.qualifiers import HEATING_VALUES, clash_of_units, described
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE, Unit

Resolver = Callable[[str], Expr]
_NEEDED_FOR = {
    **dict.fromkeys(("emissions", "carbon_intensity"), "an emission_factor on a stream"),
    **dict.fromkeys(("npv", "irr"), "a finance block and a product price"),
    "msp": "a finance block",
    "delivered_cost": "a delivery block",
}


class Origin(NamedTuple):
    """Where a value is written, and the cost year and cost index (CEPCI) that apply if its unit has no year."""

    path: str
    place: Place
    year: int | None = None
    index_value: Expr | None = None


class Inputs:
    """The inputs of one plant. An error in a value is recorded once; reading it again raises an empty error."""

    # `Names` sets these three. The package `over_time` defines them, and it imports this module.
    timeline: object
    compile_over_time: Callable[[str, Resolver, Callable[[Resolver], Expr]], Expr]
    read_by_year: Callable[[Any, str, Field | None], Expr]

    def __init__(self, root: Block, findings: Findings, scope: PlantScope | None = None) -> None:
        self.findings, self.structure_failed = findings, findings.failed
        self.basis = scope.basis if scope and scope.shares_basis else Basis(root.block("basis"), findings, scope)
        self.ledger = self.basis.ledger if scope is None else scope.ledger
        self.write_line: Callable[[str], None] = lambda _: None
        self.root = root
        self.parameters = root.block("parameters")
        self.correlations = root.block("correlations")
        self.used: set[str] = set()
        self.assumed: dict[str, str] = {}
        self.suspect: set[str] = set()
        self.unused: set[str] = set()
        self.values: dict[str, Expr | None] = {}
        self._fields: dict[str, tuple[Field, int | None]] = {}
        self._dated: set[str] = set()
        self.inherited: dict[str, Any] = {}  # the top-level blocks that a supplier takes from the main plant
        self.suppliers: dict[str, Inputs] = {}  # by their path, `suppliers.<id>`
        self.named_parameters: set[str] = set()
        self._chain = self.basis.chain

    def include(self, supplier: "Inputs") -> None:
        """Make the inputs of a finished supplier known here, under their full paths."""
        prefix = supplier.ledger.prefix
        self.suppliers[prefix.removesuffix(".")] = supplier
        self.unused.update(prefix + path for path in supplier.unused)
        self.assumed.update({prefix + path: word for path, word in supplier.assumed.items()})

    def evaluating(self, name: str, place: Place | None = None) -> DependencyChain:
        """Return a context in which a line, or the formula at `place`, is evaluated. A cycle raises an error."""
        return self._chain.push(self.ledger.prefix + name, place)

    def formula_context(self, resolve: Resolver, place: Place | None = None, path: str = "") -> FormulaContext:
        def report(first: str, second: str) -> None:
            message = f"the formula combines an amount that is {described(first)} with one that is {described(second)}"
            fix = "convert one of them, by an efficiency or a ratio of heating values"
            self.findings.add(Diagnostic("qualifier", message, fix, place, path, "warning"))

        return FormulaContext(resolve, self.literal_to_basis, self.parameters, report)

    def formula(self, text: str, resolve: Resolver) -> Expr:
        """Compile a formula of the reference data or of a method. The plant's parameters do not hide units there."""
        return compile_formula(text, FormulaContext(resolve, self.literal_to_basis))

    def read(self, text: Text, field: Field, origin: Origin, resolve: Resolver) -> Expr:
        """Return the value at a path, with its money converted to the ledger's basis."""
        path = origin.path
        self.used.add(path)
        if path not in self.values:
            value = None
            try:
                with self.findings.collecting(), self.evaluating(path, origin.place), located(origin.place, path):
                    if self._chain.formulas > limits.FORMULA_CHAIN:
                        message = f"more than {limits.FORMULA_CHAIN} formulas depend on each other in a chain here"
                        raise BadValueError("limit", message, "list each parameter after those that it uses")
                    value = self._compile(text, field, origin, resolve)
            except RecursionError:
                fix = "simplify them"
                raise input_error("limit", "the formulas are nested too deeply", fix, origin.place, path) from None
            finally:
                self.values[path] = value
        if (value := self.values[path]) is None:
            raise InputError
        self.basis.dated_amounts += path in self._dated
        return value

    def value_for(self, path: str, quantity: Quantity) -> float:
        """Return the number that the input line at `path` would hold if the quantity were written there."""
        if (supplier := self.suppliers.get(".".join(path.split(".")[:2]))) is not None:
            return supplier.value_for(path.removeprefix(supplier.ledger.prefix), quantity)
        field, year = self._fields.get(path, (Field(("1",)), None))
        number, unit = field.literal(quantity, path)
        unit, target = self.basis.resolve_year(unit, year), self.ledger[path].unit
        if not unit.fits(target) or clash_of_units(unit, target):
            message = f"this is {quantity.unit.described()}, but {path} is {target.described()}"
            raise BadValueError("unit", message, "write all its values in one kind of unit, currency and year")
        if _is_by_hhv(unit) != _is_by_hhv(target):
            ours, theirs = ("HHV", "LHV") if _is_by_hhv(unit) else ("LHV", "HHV")
            message = f"this value is by the {ours}, but {self.ledger.prefix}{path} is by the {theirs}"
            raise BadValueError("unit", message, "write all its values by the same heating value")
        return unit.convert(number, target)

    def literal_to_basis(self, literal: Expr) -> Expr:
        if literal.unit.money is None:
            return literal.to(ONE) if literal.unit.symbols == (("%", 1),) else literal
        self.basis.dated_amounts += bool(literal.unit.money.year)
        return self.basis.to_basis(constant(literal.value, self.basis.resolve_year(literal.unit)))

    def _compile(self, text: Text, field: Field, origin: Origin, resolve: Resolver) -> Expr:
        path, _, year, index = origin
        dated_before = self.basis.dated_amounts
        if text.startswith("="):
            content = self.compile_over_time(
                path, resolve, lambda names: compile_formula(text, self.formula_context(names, origin.place, path))
            )
            is_dated = self.basis.dated_amounts > dated_before
            if is_dated and (year is not None or index is not None):
                fix = "remove cost_year and cost_index, or the years in the formula"
                raise BadValueError("cost-year", "the formula's money has its own year already", fix)
            content = content.relabel(field.complete(content.unit))
        else:
            number, unit = field.literal(parse_quantity(text), path)
            own_year = unit.money.year if unit.money else None
            if own_year is not None and year is not None and own_year != year:
                raise BadValueError("cost-year", f"this is money of {own_year}, but cost_year is {year}", "keep one")
            is_dated, content = own_year is not None, constant(number, self.basis.resolve_year(unit, year))
        if field.dated and not is_dated and year is None and index is None:
            currency = content.unit.money.currency if content.unit.money else self.basis.currency
            fix = f"write its year like {currency}_2020, or add cost_year beside it"
            raise BadValueError("cost-year", "this cost has no year", fix)
        line = self.ledger.supply(path, content, str(text), text.place, field.bounds_in(content.unit))
        self._check_bounds(line, field)
        if (
            content.unit.qualifiers
            and (clash := field.disagreement(content.unit))
            and not _is_by_efficiency(text, clash)
        ):
            message = f"this is {described(clash[0])}, but its key takes a value that is {described(clash[1])}"
            self.suspect.add(path)
            is_swapped = path.endswith("hv") and clash[0] in HEATING_VALUES
            fix = f"give it as {clash[0].lower()}" if is_swapped else "convert the value"
            self.findings.add(Diagnostic("qualifier", message, fix, origin.place, path, "warning"))
        self._fields[path] = field, year
        if is_dated:
            self._dated.add(path)
        if text.startswith("=") and index is None and year not in (None, self.basis.year):
            index = self.basis.index(year or self.basis.year)
        return line.to(ONE) if field.units == ("1",) else self.basis.to_basis(line, index)

    def _check_bounds(self, line: Line, field: Field) -> None:
        assert line.bounds is not None
        allowed = line.bounds.allows(line.value)
        if allowed.all() if allowed.ndim else allowed:
            return
        if figure(line.mean) == "n/a":
            fix = "look for a division by zero, an overflow, or the root or logarithm of a negative number"
            raise BadValueError("range", "the formula's result is NaN or infinite", fix)
        rule = line.bounds.rule(self.ledger.unit_of(line))
        is_share = (
            field.units in (("1",), ("1/a",)) and line.bounds.high <= 1 <= line.mean < 100 and "%" not in line.written
        )
        fix = f"did you mean {figure(line.mean)} %?" if is_share else "check the number and its unit"
        raise BadValueError("range", f"this must be {rule}, but is {self.ledger.show(line, 6)}", fix)

    def unknown_name(self, name: str, fix: str = "") -> BadValueError:
        lines = self.ledger.lines
        if name in lines:
            return BadValueError("formula", f"a formula cannot name '{name}'", "give both its value by a parameter")
        if longer := next((known for known in lines if re.match(rf"{re.escape(name)}[^\w.]", known)), None):
            quoted = ".".join(key if re.fullmatch(r"\w+", key) else f'"{key}"' for key in longer.split("."))
            fix = f"put an id with a hyphen or a space in quotes: {quoted}"
        if name in _NEEDED_FOR:
            fix = f"this line exists only in a plant with {_NEEDED_FOR[name]}"
        fix = fix or suggest(name, [*self.parameters, *lines], "define it under parameters")
        return BadValueError("formula", f"unknown name '{name}'", fix)


def _is_by_hhv(unit: Unit) -> bool:
    return any(qualifier.name == "HHV" for qualifier in unit.qualifiers)


def _is_by_efficiency(text: str, clash: tuple[str, str]) -> bool:
    """A heating value that a formula divides by an efficiency is electricity."""
    return text.startswith("=") and "/" in text and clash[0] in HEATING_VALUES and clash[1] == "el"


def default_text(value: object, source: str = "default") -> Text:
    return _default_text(str(value), source)


@lru_cache(maxsize=1024)
def _default_text(value: str, source: str) -> Text:
    return Text.at(value, Place(source, origin="default"))
