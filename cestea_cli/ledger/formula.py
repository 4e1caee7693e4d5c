"""Compiling a formula into an expression, with its units and their qualifiers checked."""

import math
import re
from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import BadValueError, suggest
from cestea_cli.ledger import expression as ex
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.formula_parser import Call, Literal, Name, Tree, parse_formula
from cestea_cli.units.qualifiers import HEATING_VALUES, first_disagreement, with_qualifiers
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import is_reserved
from cestea_cli.units.unit import ONE, Qualifier

Report = Callable[[str, str], None]


def _with_qualifiers(function: str, args: Sequence[Expr], result: Expr, report: Report) -> Expr:
    """Return the result with the qualifiers that still apply to it. `report` is called with two that conflict."""
    if function in ("*", "/"):
        kept = _of_product(args[0], args[1], 1 if function == "*" else -1, result, report)
    else:
        kept = _of_alike(args[1:] if function == "if" else args, report) if result.unit.dimensions else []
    return result.relabel(with_qualifiers(result.unit, kept))


def _of_alike(args: Sequence[Expr], report: Report) -> list[Qualifier]:
    """A sum or a choice keeps what its qualified terms share. Heat and power may be added; LHV and HHV may not."""
    lists = [arg.unit.qualifiers for arg in args if arg.unit.qualifiers]
    if {qualifier.name for each in lists for qualifier in each} >= set(HEATING_VALUES):
        report(*HEATING_VALUES)
    return [qualifier for each in lists[:1] for qualifier in each if all(qualifier in other for other in lists)]


def _of_product(left: Expr, right: Expr, sign: int, result: Expr, report: Report) -> list[Qualifier]:
    ours = list(left.unit.qualifiers)
    theirs = [qualifier._replace(power=sign * qualifier.power) for qualifier in right.unit.qualifiers]
    if sign < 0 and left.unit.dimensions and not result.unit.dimensions:
        return ours + theirs
    for qualifier in ours:
        if clash := first_disagreement([qualifier.name], _opposite(qualifier, theirs)):
            report(*clash)
    factor = next((arg for arg in (left, right) if not arg.unit.dimensions and not arg.unit.qualifiers), None)
    if factor is not None and not result.unit.power_of("money"):
        return [qualifier for qualifier in ours + theirs if _survives(qualifier, factor.mean)]
    if not any(arg.unit.dimensions for arg in (left, right)):
        return ours + theirs
    return _left_over(left, ours, theirs, result) + _left_over(right, theirs, ours, result)


def _survives(qualifier: Qualifier, factor: float) -> bool:
    """Return whether a qualifier survives a factor, which may be an efficiency or a yield unless it is a count."""
    return qualifier.name in HEATING_VALUES or (qualifier.carrier == "energy" and not factor % 1)


def _left_over(factor: Expr, own: list[Qualifier], others: list[Qualifier], result: Expr) -> list[Qualifier]:
    """Return the qualifiers whose dimension does not cancel, and is not replaced by a ratio such as kW_th/kW_el."""
    return [
        qualifier
        for qualifier in own
        if qualifier.power * result.unit.power_of(qualifier.carrier) > 0
        and not (factor.unit.power_of(qualifier.carrier) and _opposite(qualifier, others))
    ]


def _opposite(qualifier: Qualifier, others: list[Qualifier]) -> list[str]:
    """Return the qualifiers of the same dimension on the other side of the fraction bar."""
    return [each.name for each in others if each.carrier == qualifier.carrier and each.power * qualifier.power < 0]


class FormulaContext(NamedTuple):
    """The context of a formula. `resolve` returns a name's value, and `to_basis` converts a literal's money.

    `report` is called with two qualifiers that conflict.
    """

    resolve: Callable[[str], Expr]
    to_basis: Callable[[Expr], Expr]
    names: Container[str] = ()
    report: Report = lambda *_: None


def _pure(operation: ops.Operation) -> Callable[[Expr], Expr]:
    return lambda value: ex.apply(operation, ONE, value.to(ONE))


def _power(base: Expr, exponent: Expr) -> Expr:
    # An exponent that is not finite may occur in a branch that is not taken.
    if limits.EXPONENT < abs(exponent.mean) < math.inf:
        raise BadValueError("limit", f"a power is at most {limits.EXPONENT:,}", "check the exponent")
    return base**exponent


_CUSTOMARY = (
    "1",
    "MW",
    "MWh",
    "MWh/a",
    "t",
    "t/h",
    "t/a",
    "kmol/h",
    "m3",
    "m3/h",
    "m2",
    "m",
    "MJ/kg",
    "money",
    "money/a",
    "money/t",
    "money/MWh",
)
_ANY = range(2, 1000)
_FUNCTIONS: dict[str, tuple[Container[int], Callable[..., Expr]]] = {
    "min": (_ANY, ex.minimum),
    "max": (_ANY, ex.maximum),
    "if": ((3,), ex.where),
    "abs": ((1,), ex.absolute),
    "sqrt": ((1,), lambda value: value**0.5),
    "exp": ((1,), _pure(ops.EXP)),
    "ln": ((1,), _pure(ops.LN)),
    "log10": ((1,), _pure(ops.LOG10)),
    "ceil": ((1,), ex.ceil),
    "floor": ((1,), ex.floor),
    "annuity": ((2,), ex.annuity),
    "celsius": ((1,), lambda value: value.number_in("degC")),
    "kelvin": ((1,), lambda value: value.number_in("K")),
    "barg": ((1,), lambda value: value.number_in("barg")),
}
_OPERATORS: dict[str, Callable[..., Expr]] = {
    "+": Expr.__add__,
    "-": Expr.__sub__,
    "*": Expr.__mul__,
    "/": Expr.__truediv__,
    "^": _power,
    "negate": Expr.__neg__,
}


def compile_formula(text: str, context: FormulaContext) -> Expr:
    words = re.findall(r"\w+", text) if context.names else ()
    hidden = frozenset(word for word in words if word in context.names and not is_reserved(word))
    try:
        return _in_customary_unit(_compile(parse_formula(text, hidden), context))
    except (OverflowError, ZeroDivisionError):
        raise BadValueError("limit", "the powers of the units in this formula are too large", "check them") from None


def _in_customary_unit(value: Expr) -> Expr:
    """Convert a compound unit to a customary one, so that kWh/kg times t/h is shown as MW."""
    if len(value.unit.symbols) > 2 or (not value.unit.dimensions and len(value.unit.symbols) == 1):
        unit = next((parse_unit(unit) for unit in _CUSTOMARY if value.fits(unit)), value.unit)
        return value.to(with_qualifiers(unit, value.unit.qualifiers))
    return value


def names_in(text: str) -> list[str]:
    names, waiting = [], [parse_formula(text)]
    while waiting:
        tree = waiting.pop()
        if isinstance(tree, Name):
            names.append(tree.name)
        elif isinstance(tree, Call):
            waiting += reversed(tree.args)
    return names


def _compile(tree: Tree, context: FormulaContext) -> Expr:
    # A long sum leans to the left, so that side is walked in a loop.
    calls = []
    while isinstance(tree, Call):
        calls.append(tree)
        tree = tree.args[0]
    value = _literal(tree, context) if isinstance(tree, Literal) else _name(tree.name, context)
    for call in reversed(calls):
        args = [value]
        for arg in call.args[1:]:
            args.append(_divisor(arg, context) if call.function == "/" else _compile(arg, context))
        value = _call(call.function, args)
        for operand in args:
            if operand.unit.qualifiers:
                value = _with_qualifiers(call.function, args, value, context.report)
                break
    return value


def _divisor(tree: Tree, context: FormulaContext) -> Expr:
    """Read the `a` of `0.1/a` as a unit of time, unless it is a name."""
    try:
        return _compile(tree, context)
    except BadValueError:
        if not isinstance(tree, Name) or tree.name not in ("a", "y", "yr", "year", "d", "day", "h", "hr", "hour"):
            raise
        return ex.constant(1, parse_unit(tree.name))


def _name(name: str, context: FormulaContext) -> Expr:
    return ex.constant(math.pi) if name == "pi" and name not in context.names else context.resolve(name)


def _literal(literal: Literal, context: FormulaContext) -> Expr:
    for symbol in literal.later_symbols:
        if symbol in context.names:
            fix = "put spaces around the operator to mean the parameter, or rename the parameter"
            raise BadValueError("formula", f"'{symbol}' in '{literal.quantity}' is both a unit and a parameter", fix)
    return context.to_basis(ex.constant(*literal.quantity))


def _call(function: str, args: list[Expr]) -> Expr:
    if function in ops.COMPARISONS:
        return ex.compare(function, *args)
    if function in _OPERATORS and (function != "negate" or len(args) == 1):
        return _OPERATORS[function](*args)
    if function not in _FUNCTIONS:
        fix = "write ln or log10" if function == "log" else suggest(function, _FUNCTIONS)
        raise BadValueError("formula", f"unknown function '{function}'", fix)
    counts, build = _FUNCTIONS[function]
    if len(args) not in counts:
        wanted = next(count for count in range(1, 4) if count in counts)
        raise BadValueError("formula", f"{function}() cannot take {len(args)} value(s)", f"give it {wanted}")
    return build(*args)
