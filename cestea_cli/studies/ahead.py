"""Solving a study's costly problems before it starts, so that it is refused at once or shows its progress."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from cestea_cli.diagnostics import InputError, Place, refuse
from cestea_cli.ledger.costly import Costly, Point, distinct_points
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.program import Fetch, Program
from cestea_cli.studies.varying import Advance, Evaluator, inputs_of, no_progress


def solve_ahead(chunks: Iterable[tuple[Evaluator, Fetch]], size: int, advance: Advance) -> Advance:
    """Solve every distinct point that these chunks lead to; their evaluation then finds it solved.

    The solving counts as all `size` steps of the study. Returned is the `advance` for what is left.
    """
    points = _points_needed(chunks)
    solves, done = sum(len(problem.unsolved(own)) for problem, own in points.items()), 0
    for problem, own in points.items():
        for _ in problem.solving(own):
            advance(size * (done + 1) // solves - size * done // solves)
            done += 1
    return no_progress if solves else advance


def _points_needed(chunks: Iterable[tuple[Evaluator, Fetch]]) -> dict[Costly, dict[Point, None]]:
    @cache
    def to_arguments(evaluator: Evaluator) -> Program:
        return Program(evaluator.varied, [arg for _, args in evaluator.costly for arg in args])

    points: dict[Costly, dict[Point, None]] = defaultdict(dict)
    for evaluator, fetch in chunks:
        values = iter(to_arguments(evaluator).fetching(fetch))
        for problem, args in evaluator.costly:
            points[problem] |= dict.fromkeys(distinct_points([next(values) for _ in args])[0])
            if len(points[problem]) > problem.most_points:
                raise _too_many(evaluator, problem, args, len(points[problem]))
    return points


def _too_many(evaluator: Evaluator, problem: Costly, args: tuple[Expr, ...], count: int) -> InputError:
    varied = set(evaluator.varied)
    names = [name for name, line in inputs_of(*args).items() if line in varied]
    causes = ", ".join(names[:3]) + f" and {len(names) - 3:,} more" * (len(names) > 3) or "the cost sources"
    message = (
        f"varying {causes} needs the operation solved at {count:,} points or more,"
        f" and the limit is {problem.most_points:,}"
    )
    return refuse("limit", message, problem.advice, Place(evaluator.plant.document.file))
