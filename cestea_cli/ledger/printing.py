"""Printing an expression, down to the lines that it names."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line

COMPARISON, ADDITIVE, MULTIPLICATIVE, POWER, ATOM = range(5)


class Printed(NamedTuple):
    """Text, and how tightly its outermost operator binds."""

    text: str
    binding: int = ATOM

    def at_least(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


class Notation(NamedTuple):
    """`atom` prints a node whole, or returns None to have it spelt out; `call` prints all but arithmetic."""

    signs: Mapping[str, str]
    atom: Callable[[Expr], Printed | None]
    call: Callable[[Expr, list[Printed]], Printed]
    shorten: Callable[[Expr, Printed], Printed] = lambda node, printed: printed


# For each operator: how it binds, and how tightly its left and its other operands must.
_INFIX = {
    ops.SUM: (ADDITIVE, ADDITIVE, ADDITIVE),
    ops.SUBTRACT: (ADDITIVE, ADDITIVE, MULTIPLICATIVE),
    ops.MULTIPLY: (MULTIPLICATIVE, MULTIPLICATIVE, MULTIPLICATIVE),
    ops.DIVIDE: (MULTIPLICATIVE, MULTIPLICATIVE, POWER),
    ops.POWER: (POWER, ATOM, ATOM),
}


def print_expression(root: Expr, notation: Notation) -> Printed:
    printed: dict[Expr, Printed] = {}
    waiting = [root]
    while waiting:
        node = waiting[-1]
        if node in printed:
            waiting.pop()
        elif (atom := notation.atom(node)) is not None:
            printed[node] = atom
        elif missing := [arg for arg in node.args if arg not in printed]:
            waiting += missing
        else:
            printed[node] = notation.shorten(node, _combine(node, [printed[arg] for arg in node.args], notation))
    return printed[root]


def _combine(node: Expr, args: list[Printed], notation: Notation) -> Printed:
    if node.operation is ops.SAME:
        return args[0]
    if node.operation is ops.NEGATE:
        return Printed(f"-{args[0].at_least(ATOM)}", ADDITIVE)
    if node.operation in _INFIX:
        binding, left, right = _INFIX[node.operation]
        operands = [args[0].at_least(left), *(arg.at_least(right) for arg in args[1:])]
        return Printed(notation.signs[node.operation.name].join(operands), binding)
    return notation.call(node, args)


def named_in(line: Line) -> list[Line]:
    """The lines that a line's expression names, in reading order."""
    found: dict[Line, None] = {}
    seen: set[Expr] = set()
    waiting = list(line.args)
    while waiting:
        node = waiting.pop()
        if isinstance(node, Line):
            found[node] = None
        elif node not in seen:
            seen.add(node)
            waiting += reversed(node.args)
    return list(found)
