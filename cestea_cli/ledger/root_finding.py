"""A line whose value is the root of an expression."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli.ledger.expression import Expr, apply
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.notation import template
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.ledger.placeholders import as_function_of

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
    residual_at, given = as_function_of([unknown], result)

    def solve(first: Value, *others: Value) -> Value:
        size = np.abs(first) * 0.25 + 1e-3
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
