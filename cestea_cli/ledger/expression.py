"""Expressions with units. Arithmetic on them checks dimensions and writes any conversion into the graph."""

from collections.abc import Container, Iterable
from functools import lru_cache
from itertools import count

import numpy as np

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE, Unit

_serials = count()


class Expr:
    """A node of the graph. `value` is what it evaluates to for the inputs as written.

    `serial` rises with each new node, so sorting by it puts every node after its arguments.
    """

    __slots__ = ("args", "operation", "serial", "unit", "value")

    def __init__(self, operation: Operation | None, args: tuple["Expr", ...], unit: Unit, value: Value) -> None:
        self.operation, self.args, self.unit, self.value = operation, args, unit, value
        self.serial = next(_serials)

    def __add__(self, other: "Operand") -> "Expr":
        return total((self, wrap(other)))

    def __radd__(self, other: float) -> "Expr":
        return total((wrap(other), self))

    def __sub__(self, other: "Operand") -> "Expr":
        right = wrap(other)
        if _is(right, 0):
            return self
        if right.unit.offset or self.unit.offset:
            return _absolute(self) - _absolute(right)
        return apply(ops.SUBTRACT, self.unit, self, right.to(self.unit))

    def __rsub__(self, other: float) -> "Expr":
        return wrap(other) - self

    def __mul__(self, other: "Operand") -> "Expr":
        left, right = _factors(self, other)
        if _is(right, 1):
            return left
        if _is(left, 1):
            return right
        return apply(ops.MULTIPLY, left.unit * right.unit, left, right)

    def __rmul__(self, other: float) -> "Expr":
        return wrap(other) * self

    def __truediv__(self, other: "Operand") -> "Expr":
        left, right = _factors(self, other)
        return left if _is(right, 1) else apply(ops.DIVIDE, left.unit / right.unit, left, right)

    def __rtruediv__(self, other: float) -> "Expr":
        return wrap(other) / self

    def __pow__(self, other: "Operand") -> "Expr":
        base, exponent = _scalable(self), wrap(other).to(ONE)
        if not base.unit.dimensions:
            return apply(ops.POWER, ONE, base.to(ONE), exponent)
        if not exponent.is_constant or not abs(exponent.value) <= 12:
            fix = f"divide it by a reference first, as in (x / 1 {base.unit})^y"
            raise BadValueError("unit", f"a value in {base.unit} can only be raised to a small, fixed power", fix)
        return apply(ops.POWER, base.unit ** float(exponent.value), base, exponent)

    def __neg__(self) -> "Expr":
        return apply(ops.NEGATE, self.unit, self)

    def __lt__(self, other: "Operand") -> "Expr":
        return compare("<", self, other)

    def __le__(self, other: "Operand") -> "Expr":
        return compare("<=", self, other)

    def __gt__(self, other: "Operand") -> "Expr":
        return compare(">", self, other)

    def __ge__(self, other: "Operand") -> "Expr":
        return compare(">=", self, other)

    def __bool__(self) -> bool:
        raise TypeError("an expression has a value at every point; use where() to branch on it")

    @property
    def is_constant(self) -> bool:
        return type(self) is Expr and not self.args

    @property
    def mean(self) -> float:
        """The value with every item at the mean of its sources."""
        return float(self.value[1] if self.value.ndim else self.value)

    def fits(self, unit: Unit | str) -> bool:
        return self.unit.fits(parse_unit(unit) if isinstance(unit, str) else unit)

    def to(self, unit: Unit | str) -> "Expr":
        source, target = self.unit, parse_unit(unit) if isinstance(unit, str) else unit
        if source is target:
            return self
        if not source.fits(target):
            if _is(self, 0):
                return constant(0, target)
            message = f"the units do not fit: one value is {source.described()}, the other {target.described()}"
            raise BadValueError("unit", message, "give both the same kind of unit")
        if self.is_constant:
            return constant(source.convert(self.value, target), target)
        converted = self
        ratio = source.factor / target.factor
        if abs(ratio - 1) > 1e-14:
            operation, number = (ops.MULTIPLY, ratio) if ratio > 1 else (ops.DIVIDE, 1 / ratio)
            converted = apply(operation, target, self, constant(float(f"{number:.15g}")))
        if source.offset != target.offset:
            return apply(ops.SUM, target, converted, constant((source.offset - target.offset) / target.factor))
        return converted.relabel(target)

    def relabel(self, unit: Unit) -> "Expr":
        """Return the same number with another unit, without converting it."""
        return self if unit is self.unit else apply(ops.SAME, unit, self)

    def number_in(self, unit: Unit | str) -> "Expr":
        return self.to(unit).relabel(ONE)


Operand = Expr | float


def constant(value: float, unit: Unit = ONE) -> Expr:
    return Expr(None, (), unit, np.float64(value))


def quantity(text: str) -> Expr:
    return constant(*parse_quantity(text))


def wrap(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else _literal(operand)


@lru_cache(maxsize=1024)
def _literal(number: float) -> Expr:
    """Return the node of a number in the source code. All uses share it, which saves memory in a large plant."""
    return constant(number)


def apply(operation: Operation, unit: Unit, *args: Expr) -> Expr:
    """Return the node of an operation. An operation on plain constants is a constant itself."""
    if len(args) == 2:  # the usual case, and much faster without a list
        value = operation.compute(args[0].value, args[1].value)
    else:
        value = operation.compute(*[arg.value for arg in args])
    for arg in args:
        if arg.args or arg.unit is not ONE or type(arg) is not Expr:
            return Expr(operation, args, unit, value)
    return Expr(None, (), unit, value)


def total(terms: Iterable[Expr], unit: Unit | None = None) -> Expr:
    """Return the sum, in `unit` or else in the unit of the first term.

    >>> total([quantity("1 MW"), quantity("500 kW")]).mean
    1.5
    """
    kept = [term for term in terms if not _is(term, 0)]
    if readings := [term for term in kept if term.unit.offset]:
        if len(readings) > 1:
            raise BadValueError(
                "unit",
                "two temperatures in degC, or two pressures in barg, cannot be added",
                "give the difference in K or bar",
            )
        kept = [_absolute(term) for term in kept]
    if not kept:
        return constant(0, unit or ONE)
    unit = unit or kept[0].unit
    return kept[0].to(unit) if len(kept) == 1 else apply(ops.SUM, unit, *[term.to(unit) for term in kept])


def compare(sign: str, left: Operand, right: Operand) -> Expr:
    return apply(ops.COMPARISONS[sign], ONE, *_alike((left, right)))


def minimum(*values: Operand) -> Expr:
    alike = _alike(values)
    return apply(ops.MINIMUM, alike[0].unit, *alike)


def maximum(*values: Operand) -> Expr:
    alike = _alike(values)
    return apply(ops.MAXIMUM, alike[0].unit, *alike)


def where(condition: Expr, then: Operand, otherwise: Operand) -> Expr:
    branches = _alike((then, otherwise))
    return apply(ops.WHERE, branches[0].unit, condition.to(ONE), *branches)


def all_of(*conditions: Expr) -> Expr:
    """Return the condition that holds where every one of the conditions holds."""
    return minimum(*conditions)


def any_of(*conditions: Expr) -> Expr:
    """Return the condition that holds where at least one of the conditions holds."""
    return maximum(*conditions)


def negation(condition: Expr) -> Expr:
    """Return the condition that holds where this one does not."""
    return 1 - condition


def absolute(value: Expr) -> Expr:
    return apply(ops.ABS, value.unit, _scalable(value))


def ceil(value: Expr) -> Expr:
    return apply(ops.CEIL, ONE, value.to(ONE))


def floor(value: Expr) -> Expr:
    return apply(ops.FLOOR, ONE, value.to(ONE))


def annuity(rate: Expr, period: Expr) -> Expr:
    return apply(ops.ANNUITY, parse_unit("1/a"), rate.to(ONE), period.to("a"))


def reachable(roots: Iterable[Expr], stop_at: Container[Expr] = ()) -> list[Expr]:
    """Return the roots and every node that they depend on, each after its arguments."""
    seen = set(roots)
    waiting = list(seen)
    while waiting:
        node = waiting.pop()
        for arg in () if node in stop_at else node.args:
            if arg not in seen:
                seen.add(arg)
                waiting.append(arg)
    return sorted(seen, key=lambda node: node.serial)


def _is(node: Expr, number: float) -> bool:
    return not node.args and node.unit is ONE and type(node) is Expr and node.value == number


def _alike(operands: Iterable[Operand]) -> list[Expr]:
    nodes = [wrap(operand) for operand in operands]
    for node in nodes:
        if not _is(node, 0):
            return [other if other.unit is node.unit else other.to(node.unit) for other in nodes]
    return nodes


def _absolute(node: Expr) -> Expr:
    return node.to("K" if node.fits("K") else "bar") if node.unit.offset else node


def _factors(left: Expr, right: Operand) -> tuple[Expr, Expr]:
    right = right if isinstance(right, Expr) else _literal(right)
    return (_scalable(left), _scalable(right)) if left.unit.offset or right.unit.offset else (left, right)


def _scalable(node: Expr) -> Expr:
    if not node.unit.offset:
        return node
    if node.fits("K"):
        fix = "write celsius(T) or kelvin(T) for the number that you mean"
        raise BadValueError("unit", f"a temperature in {node.unit} cannot be multiplied or divided", fix)
    return _absolute(node)
