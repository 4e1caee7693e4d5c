"""Operations that need a solver run for each point, and therefore cache their results."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.operations import Operation, Value

Point = tuple[float, ...]
Results = Mapping[str, float]

_PARALLEL_ABOVE_SECONDS = 1.0


class CachedSolver:
    """A function from some numbers to named results, solved once for each distinct point.

    A study that needs more than `most_points` is refused, with `advice` on what to do instead.

    >>> solved = []
    >>> circle = CachedSolver(lambda r: solved.append(r) or {"diameter": 2 * r, "square": r * r}, 10, "use fewer")
    >>> radii = np.array([3.0, 1.0, 3.0, np.nan])
    >>> circle.operation("diameter").compute(radii), circle.operation("square").compute(radii), solved
    (array([ 6.,  2.,  6., nan]), array([ 9.,  1.,  9., nan]), [1.0, 3.0])
    """

    def __init__(self, solve: Callable[..., Results], most_points: int, advice: str) -> None:
        self._solve, self.most_points, self.advice = solve, most_points, advice
        self._solved: dict[Point, Results] = {}

    def operation(self, result: str) -> "SolverOperation":
        """Return the operation that gives one of the results. It is NaN where an argument is NaN."""

        def compute(*args: Value) -> Value:
            points, which = distinct_points(args)
            for _ in self.solving(points):
                pass
            return np.array([*(self._solved[point][result] for point in points), np.nan])[which]

        return SolverOperation(result, compute, self)

    def unsolved(self, points: Iterable[Point]) -> list[Point]:
        return [point for point in points if point not in self._solved]

    def solving(self, points: Iterable[Point]) -> Iterator[Point]:
        """Solve the points that are new, and yield each when it is done."""
        new = self.unsolved(points)
        if len(new) > self.most_points:
            message = f"this needs the operation solved at {len(new):,} points, more than {self.most_points:,}"
            raise BadValueError("limit", message, self.advice)
        for point, results in zip(new, self._results(new), strict=True):
            self._solved[point] = results
            yield point

    def _results(self, points: Sequence[Point]) -> Iterator[Results]:
        """Solve the points in turn, and switch to one process per core if the rest would take long."""
        for done, point in enumerate(points, 1):
            start = time.perf_counter()
            yield self._solve(*point)
            left = len(points) - done
            if left > 1 and left * (time.perf_counter() - start) > _PARALLEL_ABOVE_SECONDS:
                from cestea_cli import workers

                if workers.CAN_FORK and (jobs := min(workers.spare_cores(), left)) > 1:
                    yield from workers.in_parallel(lambda task: self._solve(*task), points[done:], jobs)
                    return


@dataclass(frozen=True, eq=False)
class SolverOperation(Operation):
    problem: CachedSolver


def problems_among(nodes: Iterable[Expr]) -> list[tuple[CachedSolver, tuple[Expr, ...]]]:
    """Return each solver that these nodes call, with its arguments."""
    found = ((node.operation.problem, node.args) for node in nodes if isinstance(node.operation, SolverOperation))
    return list(dict.fromkeys(found))


def distinct_points(args: Sequence[Value]) -> tuple[list[Point], Value]:
    """Return the distinct points that have no NaN, and the position of each element among them, or -1.

    >>> distinct_points([np.array([2.0, np.nan, 1.0, 2.0]), np.float64(7)])
    ([(1.0, 7.0), (2.0, 7.0)], array([ 1, -1,  0,  1]))
    """
    table = np.stack(np.broadcast_arrays(*args), axis=-1)
    rows = table.reshape(-1, len(args))
    is_known = ~np.isnan(rows).any(axis=1)
    distinct, positions = np.unique(rows[is_known], axis=0, return_inverse=True)
    which = np.full(len(rows), -1)
    which[is_known] = positions.ravel()
    return list(map(tuple, distinct.tolist())), which.reshape(table.shape[:-1])
