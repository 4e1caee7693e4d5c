"""The operations that an expression can hold. Each works on floats and on arrays alike."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

Value = Any
"""A NumPy float, or an array of them."""

ROUNDING_SLACK = 1e-9
"""Keeps 3.0000000000000004 trains at 3, so that a change of units cannot add one."""


@dataclass(frozen=True, eq=False)
class Operation:
    name: str
    compute: Callable[..., Value]


def _comparison(name: str, compare: Callable[[Value, Value], Value]) -> Operation:
    return Operation(name, lambda left, right: compare(left, right).astype(float))


def _where(condition: Value, then: Value, otherwise: Value) -> Value:
    if condition.ndim == 0:
        return then if condition else otherwise
    return np.where(condition != 0, then, otherwise)


def annuity_factor(rate: Value, years: Value) -> Value:
    """i (1 + i)^n / ((1 + i)^n − 1) in 1/a, over n years, or 1 / n at zero interest (Dossow et al. 2024, Eq. 7).

    >>> print(f"{annuity_factor(np.float64(0.07), np.float64(20)):.6f}")
    0.094393
    """
    repaid = -np.expm1(-years * np.log1p(rate))
    return _where(repaid, rate / repaid, 1 / years)


def _geometric_sum(ratio: Value, terms: Value) -> Value:
    """1 + r + ... + r^(n − 1) = (r^n − 1) / (r − 1), or n at r = 1.

    >>> print(f"{_geometric_sum(np.float64(0.5), np.float64(3)):.6f}")
    1.750000
    """
    return _where(ratio - 1, np.expm1(terms * np.log(ratio)) / (ratio - 1), terms)


SAME = Operation("same", lambda value: value)
SUM = Operation("sum", lambda *terms: reduce(operator.add, terms))
SUBTRACT = Operation("subtract", operator.sub)
MULTIPLY = Operation("multiply", operator.mul)
DIVIDE = Operation("divide", operator.truediv)
POWER = Operation("power", operator.pow)
NEGATE = Operation("negate", operator.neg)
MINIMUM = Operation("min", lambda *values: reduce(np.minimum, values))
MAXIMUM = Operation("max", lambda *values: reduce(np.maximum, values))
WHERE = Operation("if", _where)
ABS = Operation("abs", np.abs)
EXP = Operation("exp", np.exp)
LN = Operation("ln", np.log)
LOG10 = Operation("log10", np.log10)
CEIL = Operation("ceil", lambda value: np.ceil(value - ROUNDING_SLACK) + 0.0)
FLOOR = Operation("floor", lambda value: np.floor(value + ROUNDING_SLACK))
ANNUITY = Operation("annuity", annuity_factor)
GEOMETRIC_SUM = Operation("geometric_sum", _geometric_sum)
COMPARISONS = {
    "<": _comparison("<", operator.lt),
    "<=": _comparison("<=", operator.le),
    ">": _comparison(">", operator.gt),
    ">=": _comparison(">=", operator.ge),
    "==": _comparison("==", operator.eq),
    "!=": _comparison("!=", operator.ne),
}
