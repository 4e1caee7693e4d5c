"""The forms in which an operation is written: as text for a reader, or as a formula for a spreadsheet."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

COMPARISON, ADDITIVE, MULTIPLICATIVE, POWER, ATOM = range(5)


class Printed(NamedTuple):
    """A printed expression, and the precedence of its outermost operator."""

    text: str
    precedence: int = ATOM

    def at_least(self, precedence: int) -> str:
        """Return the text, in parentheses if its precedence is lower than this."""
        return self.text if self.precedence >= precedence else f"({self.text})"


Form = Callable[[Sequence[Printed], Sequence[float]], Printed]
"""Writes an operation, given its printed arguments and their values. A value that may be anything is NaN."""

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
