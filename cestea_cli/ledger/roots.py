"""A line whose value is the root of an expression."""

from collections.abc import Callable

import numpy as np

from cestea_cli.ledger.expression import Expr, apply, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.ledger.program import Program

_ITERATIONS = 80


def root(residual: Callable[[Expr], Expr], start: Expr) -> Expr:
    """The value at which `residual` is zero, by secants from `start`.

    It is meant for a monotonic, piecewise linear residual, on which secants end on the exact root. Each step is
    x' = x − f(x) (x − x_before) / (f(x) − f(x_before)); the result is NaN where they do not settle.

    >>> from cestea_cli.ledger.expression import constant, maximum
    >>> root(lambda x: x - 0.5 * maximum(x - 2, 0) - 3, constant(1)).mean
    4.0
    """
    unknown = Line("unknown", start)
    body = residual(unknown)
    dependent: set[Expr] = {unknown}
    given: dict[Expr, None] = {}
    for node in reachable([body], stop_at={unknown}):
        if node is not unknown and any(arg in dependent for arg in node.args):
            dependent.add(node)
            given |= {arg: None for arg in node.args if arg not in dependent and not arg.is_constant}
    program = Program([unknown, *given], [body])

    def solve(first: Value, *others: Value) -> Value:
        previous, current = first, first + np.abs(first) * 0.25 + 1e-3
        size = np.abs(current - previous)
        before = program([previous, *others])[0]
        settled: Value = np.False_
        for _ in range(_ITERATIONS):
            now = program([current, *others])[0]
            step = np.where(settled | (now == 0), 0.0, now * (current - previous) / (now - before))
            previous, before, current = current, now, current - step
            settled = ~(np.abs(step) > 1e-11 * (np.abs(current) + size))
            if settled.all():
                break
        return np.where(settled, current, np.nan)[()]

    return apply(Operation("root", solve), start.unit, start, *given)
