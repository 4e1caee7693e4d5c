"""A line whose value is the root of an expression."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from cestea_cli.ledger.expression import Expr, apply
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.notation import template
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.ledger.program import Graph, Program

_ITERATIONS = 80
_FEW_LEFT = 0.25


@dataclass(frozen=True, eq=False)
class RootOperation(Operation):
    """`residual` is a function of the `parameters`: the unknown, and one node for each argument after the first."""

    parameters: tuple[Expr, ...]
    residual: Expr


def root(residual: Callable[[Expr], Expr], start: Expr, description: str = "the root") -> Expr:
    """Return the value at which `residual` is zero, by the secant method from `start`.

    It is meant for a monotonic, piecewise linear residual, on which secants end on the exact root. Each step is
    x' = x − f(x) (x − x_before) / (f(x) − f(x_before)); the result is NaN where they do not converge.

    >>> from cestea_cli.ledger.expression import constant, maximum
    >>> root(lambda x: x - 0.5 * maximum(x - 2, 0) - 3, constant(1)).mean
    4.0
    """
    unknown = Line("unknown", start)
    result = residual(unknown)
    dependent = dict.fromkeys(Graph([result]).reached_by([unknown]))
    args = (arg for node in dependent if node is not unknown for arg in node.args)
    given = list(dict.fromkeys(arg for arg in args if arg not in dependent and not arg.is_constant))

    @cache
    def program(moving: tuple[int, ...]) -> Program:
        return Program([unknown, *(given[at] for at in moving)], [result], Graph([result], {unknown, *given}))

    def solve(first: Value, *values: Value) -> Value:
        # The arguments that a study leaves as they are become constants, which spares many steps.
        moving = tuple(at for at, value in enumerate(values) if np.ndim(value) or value != given[at].mean)
        others, size = [values[at] for at in moving], np.abs(first) * 0.25 + 1e-3

        def residual_at(inputs: Sequence[Value]) -> Value:
            return program(moving)(inputs)[0]

        return _secants(residual_at, others, first, residual_at([first, *others]), first + size, size, _ITERATIONS)

    operation = RootOperation("root", solve, (unknown, *given), result, text=template(description))
    return apply(operation, start.unit, start, *given)


def _secants(
    residual_at: Callable[[Sequence[Value]], Value],
    others: Sequence[Value],
    previous: Value,
    before: Value,
    current: Value,
    size: Value,
    iterations: int,
) -> Value:
    """Iterate from `previous`, whose residual is `before`. Once most points have converged, only the rest go on."""
    converged: Value = np.False_
    for left in reversed(range(iterations)):
        now = residual_at([current, *others])
        step = np.where(converged | (now == 0), 0.0, now * (current - previous) / (now - before))
        previous, before, current = current, now, current - step
        converged = ~(np.abs(step) > 1e-11 * (np.abs(current) + size))
        if converged.all():
            break
        if converged.ndim == 1 and (rest := np.flatnonzero(~converged)).size < _FEW_LEFT * converged.size:
            carried = previous, before, current, size, *others
            few = [np.broadcast_to(value, converged.shape)[rest] if np.ndim(value) else value for value in carried]
            current[rest] = _secants(residual_at, few[4:], few[0], few[1], few[2], few[3], left)
            return current
    return np.where(converged, current, np.nan)[()]
