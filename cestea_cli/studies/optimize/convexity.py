"""Proving from its structure that an expression is convex, so that a local optimum is also the global one.

An expression is expanded into a signomial: a sum of terms c × Π x^p. It is convex if every term is.
A convex function divided by a positive affine one, such as TCOP / production, has no local optimum but the global
one either. Whatever cannot be expanded is not proven.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.source_choice import MEAN, PICK

Interval = tuple[float, float]
_ANY = (-math.inf, math.inf)
_MOST_TERMS = 400
_ORDERINGS = {ops.COMPARISONS[sign]: sign for sign in ("<", "<=", ">", ">=")}
_PIECEWISE = (ops.WHERE, ops.MINIMUM, ops.MAXIMUM, ops.ABS, ops.CEIL, ops.FLOOR, PICK, *ops.COMPARISONS.values())


@dataclass(eq=False)
class _Atom:
    """A factor that is not expanded further: a variable, an affine sum of variables, or else an unknown function."""

    node: Expr
    interval: Interval
    is_affine: bool
    line: str = ""


_Monomial = frozenset[tuple[_Atom, float]]
_Signomial = dict[_Monomial, float]
_UNITY: _Monomial = frozenset()


class Structure:
    """The expanded forms of `outputs`, as functions of `variables` within their intervals."""

    def __init__(self, variables: Mapping[Expr, Interval], outputs: Iterable[Expr]) -> None:
        self._atoms: dict[object, _Atom] = {}
        self._forms = {node: self._atom(node, node, interval, True) for node, interval in variables.items()}
        with np.errstate(all="ignore"):
            for node in reachable(outputs, stop_at=variables):
                if node not in variables and any(arg in self._forms for arg in node.args):
                    self._forms[node] = form = self._expand(node, [self._form(arg) for arg in node.args])
                    for atom in _atoms_of(form) if isinstance(node, Line) else ():
                        atom.line = atom.line or getattr(node, "name", "")

    def is_affine(self, node: Expr) -> bool:
        return _is_affine(self._form(node))

    def obstacle(self, node: Expr, sign: float = 1, offset: float = 0) -> str:
        """Say why sign × (node − offset) is not proven to have convex level sets. The text is empty if it is."""
        form = _scaled(_sum([self._form(node), _constant(-offset)]), sign)
        for atom in sorted((atom for atom in _atoms_of(form) if not atom.is_affine), key=lambda atom: atom.node.serial):
            if atom.node.operation in _PIECEWISE:
                return f"{atom.line} has a step or a kink that depends on the chosen values"
            return f"{atom.line} is not known to be convex"
        divisors = {atom for term in form for atom, power in term if power == -1 and atom.interval[0] >= 0}
        candidates = [form, *(_product(form, {frozenset({(atom, 1.0)}): 1.0}) for atom in divisors)]
        if any(all(_is_convex(*term) for term in each.items()) for each in candidates):
            return ""
        name = node.name if isinstance(node, Line) else "the objective"
        return f"{name} is not {'convex' if sign > 0 else 'concave'} in the chosen values"

    def _form(self, node: Expr) -> _Signomial:
        return self._forms[node] if node in self._forms else _constant(node.mean)

    def _atom(self, key: object, node: Expr, interval: Interval, is_affine: bool = False) -> _Signomial:
        if interval[0] == interval[1]:
            return _constant(interval[0])
        return {frozenset({(self._atoms.setdefault(key, _Atom(node, interval, is_affine)), 1.0)}): 1.0}

    def _expand(self, node: Expr, args: list[_Signomial]) -> _Signomial:
        operation, numbers = node.operation, [_number(arg) for arg in args]
        assert operation is not None
        if operation is ops.SAME:
            return args[0]
        if operation is ops.SUM:
            return _sum(args)
        if operation in (ops.SUBTRACT, ops.NEGATE):
            return _sum([*args[:-1], _scaled(args[-1], -1)])
        if None not in numbers:
            return _constant(float(operation.compute(*map(np.float64, numbers))))
        if operation is ops.MULTIPLY and len(args[0]) * len(args[1]) <= _MOST_TERMS:
            return _product(*args)
        if operation is ops.DIVIDE:
            return _product(args[0], self._power(node.args[1], args[1], -1))
        if operation is ops.POWER and numbers[1] is not None:
            return self._power(node.args[0], args[0], numbers[1])
        if operation is ops.WHERE and numbers[0] is not None:
            return args[1 if numbers[0] else 2]
        if operation is PICK and numbers[0] == MEAN and None not in numbers[1::3] and any(numbers[1::3]):
            kept = [value for allowed, value in zip(numbers[1::3], args[3::3], strict=True) if allowed]
            return _scaled(_sum(kept), 1 / len(kept))
        return self._piecewise(node, args)

    def _piecewise(self, node: Expr, args: list[_Signomial]) -> _Signomial:
        """Return the one branch that applies within the intervals, or else an unknown function."""
        operation, interval = node.operation, _ANY
        assert operation is not None
        if operation in (ops.MINIMUM, ops.MAXIMUM):
            sign = 1 if operation is ops.MAXIMUM else -1
            for arg in args:
                if all(_interval(_scaled(_sum([arg, _scaled(other, -1)]), sign))[0] >= 0 for other in args):
                    return arg
        if operation in (ops.MINIMUM, ops.MAXIMUM, ops.CEIL, ops.FLOOR):
            low, high = operation.compute(*(np.array(_interval(arg)) for arg in args))
            interval = low, high
        elif operation in _ORDERINGS:
            ends = operation.compute(np.array(_interval(_sum([args[0], _scaled(args[1], -1)]))), np.float64(0))
            interval = min(ends), max(ends)
        return self._atom(node, node, interval)

    def _power(self, node: Expr, base: _Signomial, exponent: float) -> _Signomial:
        if not base:
            return _constant(0 if exponent > 0 else math.inf)
        (term, factor), *others = base.items()
        if others or not (exponent % 1 == 0 or (factor > 0 and all(atom.interval[0] >= 0 for atom, _ in term))):
            ((term, factor),) = self._atom(frozenset(base.items()), node, _interval(base), _is_affine(base)).items()
        return {
            frozenset((atom, power * exponent) for atom, power in term if exponent): float(np.power(factor, exponent))
        }


def _constant(number: float) -> _Signomial:
    return {_UNITY: number} if number else {}


def _number(form: _Signomial) -> float | None:
    return None if any(form) else form.get(_UNITY, 0.0)


def _atoms_of(form: _Signomial) -> set[_Atom]:
    return {atom for term in form for atom, _ in term}


def _scaled(form: _Signomial, number: float) -> _Signomial:
    return {term: factor * number for term, factor in form.items()} if number else {}


def _sum(forms: Sequence[_Signomial]) -> _Signomial:
    total: _Signomial = {}
    for form in forms:
        for term, factor in form.items():
            total[term] = total.get(term, 0.0) + factor
            if abs(total[term]) < 1e-12 * abs(factor):
                del total[term]
    return total


def _product(left: _Signomial, right: _Signomial) -> _Signomial:
    def times(first: _Monomial, second: _Monomial) -> _Monomial:
        if not first or not second:
            return first or second
        powers = dict(first)
        for atom, power in second:
            powers[atom] = round(powers.get(atom, 0.0) + power, 12)
        return frozenset((atom, power) for atom, power in powers.items() if power)

    return _sum([{times(one, other): a * b} for one, a in left.items() for other, b in right.items()])


def _interval(form: _Signomial) -> Interval:
    """Return bounds on the value. They may be wider than its true range."""
    low = high = 0.0
    for term, factor in form.items():
        ends = np.ones(2)
        for atom, power in term:
            if atom.interval[0] < 0 and (len(term) > 1 or power != 1):
                return _ANY
            ends = ends * np.sort(np.power(atom.interval, power))
        low, high = np.add((low, high), np.sort(ends * factor))
    return _ANY if math.isnan(low) or math.isnan(high) else (low, high)


def _is_affine(form: _Signomial) -> bool:
    return all(len(term) <= 1 and all(atom.is_affine and power == 1 for atom, power in term) for term in form)


def _is_convex(term: _Monomial, factor: float) -> bool:
    powers = [power for _, power in term]
    if powers in ([], [1]) or (factor > 0 and len(powers) == 1 and powers[0] > 0 and powers[0] % 2 == 0):
        return True
    if any(atom.interval[0] < 0 for atom, _ in term):
        return False
    rising = sum(power > 0 for power in powers)
    if factor > 0:
        return rising == 0 or (rising == 1 and sum(powers) >= 1)
    return rising == len(powers) and sum(powers) <= 1
