"""The operations of an expression: how each is computed, on floats and arrays alike, and how it is written."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import reduce
from typing import Any

import numpy as np

from cestea_cli.ledger import notation
from cestea_cli.ledger.notation import ADDITIVE, ATOM, MULTIPLICATIVE, Form, Printed, SpreadsheetForm, function, infix

Value = Any
"""A NumPy float, or an array of them."""

ROUNDING_SLACK = 1e-9
"""Keeps 3.0000000000000004 trains at 3, so that a change of units cannot add one."""


@dataclass(frozen=True, eq=False)
class Operation:
    """Without `text`, it is printed as a function call. Without `spreadsheet`, a workbook holds its fixed value.

    `javascript` names its function in views/html/script/operations.js. Without one, the page cannot change its inputs.
    """

    name: str
    compute: Callable[..., Value]
    _: KW_ONLY
    text: Form | None = None
    spreadsheet: SpreadsheetForm | None = None
    javascript: str | None = None


def _operator(name: str, compute: Callable[..., Value], signs: tuple[str, str], *precedences: int) -> Operation:
    text, cell = (infix(sign, *precedences) for sign in signs)
    over_range = notation.function_over_range("SUM") if name == "sum" else None
    return Operation(name, compute, text=text, spreadsheet=SpreadsheetForm(cell, over_range), javascript=name)


def _function(name: str, compute: Callable[..., Value]) -> Operation:
    """Return an operation that a spreadsheet knows by the same name."""
    cell = SpreadsheetForm(function(name.upper(), ","), notation.function_over_range(name.upper()))
    return Operation(name, compute, spreadsheet=cell, javascript=name)


def _formula(name: str, compute: Callable[..., Value], cell: str, text: Form | None = None) -> Operation:
    return Operation(name, compute, text=text, spreadsheet=SpreadsheetForm(notation.template(cell)), javascript=name)


def _prefix(name: str, compute: Callable[..., Value], form: Form) -> Operation:
    return Operation(name, compute, text=form, spreadsheet=SpreadsheetForm(form), javascript=name)


def _comparison(sign: str, compare: Callable[[Value, Value], Value], cell_sign: str) -> Operation:
    text = infix(f" {sign} ", notation.COMPARISON, ADDITIVE, ADDITIVE)
    return _formula(
        sign, lambda left, right: compare(left, right).astype(float), f"IF({{0}}{cell_sign}{{1}},1,0)", text
    )


def _where(condition: Value, then: Value, otherwise: Value) -> Value:
    if condition.ndim == 0:
        return then if condition else otherwise
    return np.where(condition != 0, then, otherwise)


def annuity_factor(rate: Value, years: Value) -> Value:
    """Return the capital recovery factor in 1/a, for n years at the interest rate i (Dossow et al. 2024, Eq. 7).

    It is i (1 + i)^n / ((1 + i)^n − 1), or 1 / n at zero interest.

    >>> print(f"{annuity_factor(np.float64(0.07), np.float64(20)):.6f}")
    0.094393
    """
    repaid = -np.expm1(-years * np.log1p(rate))
    return _where(repaid, rate / repaid, 1 / years)


def _annuity_text(args: Sequence[Printed], values: Sequence[float]) -> Printed:
    rate, years = args[0], args[1].at_least(ATOM)
    growth = f"(1 + {rate.text})^{years}"
    text = f"{rate.at_least(MULTIPLICATIVE)} × {growth} / ({growth} − 1)" if values[0] else f"1 / {years}"
    return Printed(text, MULTIPLICATIVE)


def _geometric_sum(ratio: Value, terms: Value) -> Value:
    """Return 1 + r + ... + r^(n − 1) = (r^n − 1) / (r − 1), or n at r = 1.

    >>> print(f"{_geometric_sum(np.float64(0.5), np.float64(3)):.6f}")
    1.750000
    """
    return _where(ratio - 1, np.expm1(terms * np.log(ratio)) / (ratio - 1), terms)


def _geometric_sum_text(args: Sequence[Printed], values: Sequence[float]) -> Printed:
    ratio, terms = args
    text = f"(1 − {ratio.at_least(ATOM)}^{terms.at_least(ATOM)}) / (1 − {ratio.text})"
    return terms if values[0] == 1 else Printed(text, MULTIPLICATIVE)


SAME = _prefix("same", lambda value: value, lambda args, _: args[0])
NEGATE = _prefix("negate", operator.neg, lambda args, _: Printed(f"-{args[0].at_least(ATOM)}", ADDITIVE))
SUM = _operator("sum", lambda *terms: reduce(operator.add, terms), (" + ", "+"), ADDITIVE, ADDITIVE, ADDITIVE)
SUBTRACT = _operator("subtract", operator.sub, (" − ", "-"), ADDITIVE, ADDITIVE, MULTIPLICATIVE)
MULTIPLY = _operator("multiply", operator.mul, (" × ", "*"), MULTIPLICATIVE, MULTIPLICATIVE, MULTIPLICATIVE)
DIVIDE = _operator("divide", operator.truediv, (" / ", "/"), MULTIPLICATIVE, MULTIPLICATIVE, notation.POWER)
POWER = _operator("power", operator.pow, ("^", "^"), notation.POWER, ATOM, ATOM)
MINIMUM = _function("min", lambda *values: reduce(np.minimum, values))
MAXIMUM = _function("max", lambda *values: reduce(np.maximum, values))
ABS = _function("abs", np.abs)
EXP = _function("exp", np.exp)
LN = _function("ln", np.log)
LOG10 = _function("log10", np.log10)
WHERE = _formula("if", _where, "IF({0},{1},{2})")
CEIL = _formula("ceil", lambda value: np.ceil(value - ROUNDING_SLACK) + 0.0, f"(-INT({ROUNDING_SLACK:.0E}-({{0}})))")
FLOOR = _formula("floor", lambda value: np.floor(value + ROUNDING_SLACK), f"INT({{0}}+{ROUNDING_SLACK:.0E})")
ANNUITY = _formula(
    "annuity", annuity_factor, "IF(ABS({0})<1E-7,(1+({0})*({1}+1)/2)/({1}),({0})/(1-(1+{0})^(-({1}))))", _annuity_text
)
GEOMETRIC_SUM = _formula(
    "geometric_sum", _geometric_sum, "IF({0}=1,{1},(1-({0})^({1}))/(1-({0})))", _geometric_sum_text
)
COMPARISONS = {
    "<": _comparison("<", operator.lt, "<"),
    "<=": _comparison("<=", operator.le, "<="),
    ">": _comparison(">", operator.gt, ">"),
    ">=": _comparison(">=", operator.ge, ">="),
    "==": _comparison("==", operator.eq, "="),
    "!=": _comparison("!=", operator.ne, "<>"),
}
