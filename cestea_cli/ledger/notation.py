"""How an operation is written: as text, as a spreadsheet formula, and in JavaScript."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

COMPARISON, ADDITIVE, MULTIPLICATIVE, POWER, ATOM = range(5)


class Printed(NamedTuple):
    """A printed expression, and the precedence of its outermost operator."""

    text: str
    precedence: int = ATOM

    def at_least(self, precedence: int) -> str:
        """Return the text, in parentheses if its precedence is lower than this."""
        return self.text if self.precedence >= precedence else f"({self.text})"


Form = Callable[[Sequence[Printed], Sequence[float]], Printed]
"""Writes an operation, given its printed arguments and their values."""

Store = Callable[[Sequence[tuple[str, float | str]]], str]
"""Writes formulas with their values into a column of helper cells, and returns the address of those cells."""

RangeForm = Callable[[Sequence[Printed], Sequence[float], Store], str]
"""Writes an operation as a spreadsheet formula over a range of helper cells."""


class SpreadsheetForm(NamedTuple):
    """`over_range` is used if there is no `inline` form, or if there are more than `most_inline` arguments.

    `applies_to` says for which values of the arguments a spreadsheet gives the same result as cestea.
    """

    inline: Form | None = None
    over_range: RangeForm | None = None
    most_inline: int = 30
    applies_to: Callable[[Sequence[float]], bool] | None = None


def template(pattern: str) -> Form:
    """Return the form that puts the arguments in place of {0}, {1} and so on."""
    return lambda args, _: Printed(pattern.format(*(arg.text for arg in args)))


def function(name: str, separator: str = ", ") -> Form:
    return lambda args, _: Printed(f"{name}({separator.join(arg.text for arg in args)})")


def infix(sign: str, precedence: int, left: int, right: int) -> Form:
    """Return the form of an operator. `left` and `right` are the precedence that its operands must have."""
    return lambda args, _: Printed(
        sign.join([args[0].at_least(left), *(arg.at_least(right) for arg in args[1:])]), precedence
    )


def store_all(args: Sequence[Printed], values: Sequence[float], store: Store) -> str:
    return store([(arg.text, value) for arg, value in zip(args, values, strict=True)])


def function_over_range(name: str) -> RangeForm:
    return lambda args, values, store: f"{name}({store_all(args, values, store)})"


_BISECTION_STEPS = [2 / 2**halving for halving in range(11)]
"""Steps of ln(1 + r). They reach from -98 % to over 5,000 %, and end within 0.2 % of 1 + r."""

_VERY_HIGH_RATE = 1000


def irr_formula(args: Sequence[Printed], flows: Sequence[float], store: Store) -> str:
    """Return the IRR of the flows. A spreadsheet's search must start near the rate, so helper cells bisect first."""

    def npv_sign(rate: float) -> float:
        return float(np.sign(np.polyval(flows[::-1], 1 / (1 + rate))))

    cells, guess, rate = store_all(args, flows, store), "0", 0.0
    for step in _BISECTION_STEPS:
        formula = f"(1+{guess})*EXP(-{step!r}*SIGN(NPV({guess},{cells}))*SIGN(NPV({_VERY_HIGH_RATE},{cells})))-1"
        rate = (1 + rate) * math.exp(-step * npv_sign(rate) * npv_sign(_VERY_HIGH_RATE)) - 1
        guess = store([(formula, rate)])
    return f"IF(IRR({cells},{guess})>-1,IRR({cells},{guess}),NA())"


def payback_formula(args: Sequence[Printed], running_totals: Sequence[float], store: Store) -> str:
    """Return the year in which the running totals last rise through zero, with its fraction."""
    totals = store_all(args, running_totals, store)
    last = f"SUMPRODUCT(MAX(({totals}<0)*(ROW({totals})-MIN(ROW({totals}))+1)))"
    crossing = f"{last}-1+INDEX({totals},{last})/(INDEX({totals},{last})-INDEX({totals},{last}+1))"
    return f"IF(INDEX({totals},{len(args)})<0,NA(),IF({last}=0,0,{crossing}))"
