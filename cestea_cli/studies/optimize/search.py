"""The search for the optimum.

Inputs that do not change a dispatch are searched as arrays. Capacities are sized by linear programs, within an outer
search over the other inputs of the dispatch. Every answer of a linear program is then costed as `run` would cost it.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from cestea_cli import limits
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.solver_calls import problems_among
from cestea_cli.studies.evaluator import Advance
from cestea_cli.studies.optimize import diagnosis
from cestea_cli.studies.optimize.branches import branches
from cestea_cli.studies.optimize.objective import Constraint, Piece, Surface, spread
from cestea_cli.studies.optimize.successive_lp import Found, Linearized, SuccessiveLP
from cestea_cli.studies.optimize.variables import Choice, rounded

_SCAN_POINTS = 4001
_POPULATION = 256
_GENERATIONS = 300
_COARSE_POINTS = 5
_COARSE_TOLERANCE = 2e-3


def search_arrays(surface: Surface, point: Value, axes: Sequence[int]) -> Value:
    """Return the best point over inputs that do not change the dispatch, and so are evaluated as arrays."""
    if len(axes) > 1:
        point = _refined(surface, _evolve(surface, point, axes), axes)
    for axis in [*axes] * min(len(axes), 2):
        point = _best_of(surface, surface.along(point, axis, _zoomed(surface, point, axis)))
    return point


def _best_of(surface: Surface, points: Value) -> Value:
    return points[:, np.argmin(surface(points))]


def _zoomed(surface: Surface, point: Value, axis: int) -> Value:
    """Return the rounded values next to the best point of a scan, with the present value first."""
    choice = surface.choices[axis]
    values = spread(choice, _SCAN_POINTS)
    for _ in range(3):
        at = int(np.argmin(surface(surface.along(point, axis, values))))
        best, values = values[at], np.linspace(values[max(at - 1, 0)], values[min(at + 1, len(values) - 1)], 201)
        values = np.unique(np.round(values) if choice.line.is_count else [*values, best])
    near = [rounded(value, up) for value, up in product((point[axis], best), (False, True))]
    return np.clip(near, choice.low, choice.high)


def _evolve(surface: Surface, point: Value, axes: Sequence[int]) -> Value:
    from scipy.optimize import differential_evolution

    def points(values: Value) -> Value:
        found = np.repeat(point[:, np.newaxis], values.shape[1], axis=1)
        found[list(axes)] = values
        return found

    choices = [surface.choices[axis] for axis in axes]
    with np.errstate(all="ignore"):
        result = differential_evolution(
            lambda values: surface(points(values)),
            [(choice.low, choice.high) for choice in choices],
            popsize=max(15, _POPULATION // len(axes)),
            maxiter=_GENERATIONS,
            tol=1e-9,
            seed=0,
            polish=False,
            updating="deferred",
            vectorized=True,
            integrality=[choice.line.is_count for choice in choices],
        )
    return points(result.x[:, np.newaxis])[:, 0]


def _refined(surface: Surface, point: Value, axes: Sequence[int]) -> Value:
    """Improve a point by sequential quadratic programming. Evolution alone converges slowly in many dimensions."""
    from scipy.optimize import minimize

    axes = [axis for axis in axes if not surface.choices[axis].line.is_count]
    if not axes or not np.isfinite(surface(point)):
        return point
    low, high = np.array([[surface.choices[axis].low, surface.choices[axis].high] for axis in axes]).T
    sizes = np.maximum(np.abs(point[axes]), (high - low) / 100 + 1e-300)
    scale = abs(float(surface.unchecked(point))) or 1.0

    def moved(shares: Value) -> Value:
        found = point.copy()
        found[axes] = np.clip(shares * sizes, low, high)
        return found

    within = {"type": "ineq", "fun": lambda shares: -surface.excess(moved(shares)) - 1e-9}
    with np.errstate(all="ignore"):
        result = minimize(
            lambda shares: float(surface.unchecked(moved(shares))) / scale,
            point[axes] / sizes,
            method="SLSQP",
            bounds=list(zip(low / sizes, high / sizes, strict=True)),
            constraints=[within] if surface.constraints else [],
            options={"ftol": 1e-12},
        )
    return _best_of(surface, np.column_stack([point, moved(result.x)]))


def search_expensive(choice: Choice, start: float, objective: Callable[[float], float]) -> None:
    """Minimize a function that sizes the plant at every call: a coarse scan, and then Brent's method."""
    from scipy.optimize import minimize_scalar

    def savable(value: float) -> float:
        return round(value) if choice.line.is_count else min(max(float(f"{value:.4g}"), choice.low), choice.high)

    values = np.unique([*spread(choice, _COARSE_POINTS), start]).tolist()
    found = [objective(value) for value in values]
    if not math.isfinite(least := min(found)):
        return
    at, worst = found.index(least), max(filter(math.isfinite, found))
    tolerance = _COARSE_TOLERANCE * (choice.high - choice.low)
    if at in (0, len(values) - 1) and objective(savable(values[at] + (-1 if at else 1) * tolerance)) >= least:
        return
    bounds = values[max(at - 1, 0)], values[min(at + 1, len(values) - 1)]
    ceiling = worst + abs(worst) + 1
    minimize_scalar(lambda value: min(objective(savable(value)), ceiling), bounds=bounds, options={"xatol": tolerance})


_MOST_ROUNDS = 4
_SETTLED = 1e-6
_AGREEMENT = 1e-4
"""The share within which `run` must confirm the value that a linear program found."""
_MARGIN = 2e-5
"""A linear program stays this far inside a constraint, because its answer is rounded to six digits."""
_MOST_CORRECTIONS = 6
_QUICK_TRIALS, _SLOW_TRIALS = 400, 60


class Search:
    """Finds the best point on `exact`. `relaxed` is the same problem with the totals of a dispatch as variables.

    Afterwards, `is_confirmed` says whether `run` gives the value that the linear programs expected.
    """

    def __init__(self, exact: Surface, relaxed: Surface | None, advance: Advance) -> None:
        self.exact, self.relaxed, self._advance = exact, relaxed, advance
        self.sizing = None if relaxed is None else _Sizing(relaxed, advance)
        self.is_confirmed = True
        self._costed: dict[tuple[float, ...], float] = {}

    def best_under(self, constraints: Sequence[Constraint]) -> Value:
        """Return the best point under other constraints. It counts as a trial for this search too."""
        relaxed = None if self.relaxed is None else self.relaxed.changed(constraints)
        point = Search(self.exact.changed(constraints), relaxed, self._advance).best([self.best_point()])
        self._cost(point)
        return point

    def best(self, known: Sequence[Value] = ()) -> Value:
        """Return the best of the `known` points and of all that were costed, with values as they are saved."""
        for point in known:
            if all(each.low <= value <= each.high for each, value in zip(self.exact.choices, point, strict=True)):
                self._cost(point)
        if self.sizing is not None:
            self._search_hourly(self.sizing)
            diagnosis.require_bounded(self.exact, self.best_point(), self.sizing.typical)
            return self.best_point()
        axes = range(len(self.exact.choices))
        diagnosis.require_effect(self.exact, axes)
        self._cost(point := search_arrays(self.exact, _within_bounds(self.exact), axes))
        if not math.isfinite(self._best_value()):
            raise diagnosis.infeasibility(self.exact, Found(point, math.inf, (), point[:0]))
        return self.best_point()

    def _cost(self, point: Value) -> float:
        if (key := tuple(point.tolist())) not in self._costed:
            self._costed[key] = float(self.exact(point))
        return self._costed[key]

    def _best_value(self) -> float:
        return min(self._costed.values(), default=math.inf)

    def best_point(self) -> Value:
        return np.array(min(self._costed, key=self._costed.__getitem__))

    def _search_hourly(self, sizing: "_Sizing") -> None:
        surface = sizing.surface
        diagnosis.require_effect(surface, sizing.plain)
        diagnosis.require_cost(surface, sizing.model.start(sizing.start), sizing.typical)
        first = sizing.best()
        if first.short_year is not None and not math.isfinite(self._best_value()):
            raise diagnosis.infeasibility(surface, first)
        diagnosis.require_bounded(surface, first.point, sizing.typical)
        sides = list(branches(surface, first.point, sizing.sized))
        expected = [self._confirm(surface, first)]
        expected += [self._confirm(side, _Sizing(side, self._advance).best()) for side in sides]
        if not math.isfinite(best := self._best_value()):
            nearest = first._replace(point=first.point[: len(surface.choices)])
            raise diagnosis.infeasibility(*((self.exact, nearest) if math.isfinite(first.value) else (surface, first)))
        gap = abs(best - min(expected)) / (max(abs(best), np.nan_to_num(abs(surface.line.mean)) / 100) or 1)
        self.is_confirmed = gap <= _AGREEMENT and sizing.model.is_exact
        solvers = problems_among(reachable([surface.line, *(each.node for each in surface.constraints)]))
        is_slow = any(solver.most_points < limits.DISPATCHES for solver, _ in solvers)
        # The gap limits what a direct search can gain.
        if _AGREEMENT * (10 if is_slow else 1) < gap < math.inf:
            self._search_directly(sizing, _SLOW_TRIALS if is_slow else _QUICK_TRIALS)

    def _confirm(self, surface: Surface, found: Found) -> float:
        """Cost the answer of a linear program, and return the value that it expected: infinite if it is infeasible.

        The program may meet a constraint by a dispatch that `run`, which minimizes cost, does not repeat. The
        constraint is then tightened until the capacities alone meet it.
        """
        if not math.isfinite(found.value):
            return math.inf
        count, exact = len(surface.choices), self.exact.changed(surface.constraints)
        self._cost(found.point[:count])
        is_feasible = (surface.excess(found.point) <= 0).all()
        expected, missed = float(surface.unchecked(found.point)), exact.excess(found.point[:count])
        tightened, gain = np.zeros(len(missed)), np.ones(len(missed))
        for _ in range(_MOST_CORRECTIONS if expected < self._best_value() else 0):
            if (missed <= 0).all() and (missed[tightened > 0] > -10 * _AGREEMENT).all():
                break
            step = np.maximum(gain * (missed + _MARGIN), -tightened)
            tightened += step
            constraints = [each.relaxed(-share) for each, share in zip(surface.constraints, tightened, strict=True)]
            found = _Sizing(surface.changed(constraints), self._advance).best()
            if not math.isfinite(found.value):
                break
            self._cost(found.point[:count])
            before, missed = missed, exact.excess(found.point[:count])
            is_feasible |= (missed <= 0).all()
            if not is_feasible and np.allclose(before, missed, rtol=0, atol=_AGREEMENT):
                break
            gain = np.abs(step) / np.maximum(np.abs(before - missed), np.abs(step) / 4 + 1e-12)
        return expected if is_feasible else math.inf

    def _search_directly(self, sizing: "_Sizing", trials: int) -> None:
        """Improve the best point by the Nelder-Mead method, which solves the dispatch at every trial."""
        from scipy.optimize import minimize

        choices = self.exact.choices
        low, high = np.array([[choice.low, choice.high] for choice in choices]).T
        typical = np.array([sizing.typical.get(axis, each.high - each.low) for axis, each in enumerate(choices)])

        def cost(values: Value) -> float:
            pairs = zip(choices, values, strict=True)
            self._advance(1)
            return self._cost(np.clip([round(v) if c.line.is_count else rounded(v, True) for c, v in pairs], low, high))

        for axis in range(len(choices)):
            cost(self.exact.along(self.best_point(), axis, low[axis : axis + 1])[:, 0])
        # The simplex collapses at a constraint, so the search starts again from the best point.
        for share in (0.1, -0.03, 0.01):
            start = self.best_point()
            steps = share * np.maximum(np.abs(start), typical / 4)
            steps = np.where((start + steps > high) | (start + steps < low), -steps, steps)
            simplex = np.vstack([start, start + np.diag(steps)])
            options = {
                "initial_simplex": simplex,
                "maxfev": trials // 3,
                "xatol": 1e-4 * typical.min(),
                "fatol": np.inf,
            }
            with np.errstate(invalid="ignore"):
                minimize(cost, start, method="Nelder-Mead", options=options)


def _within_bounds(surface: Surface) -> Value:
    point = surface.written.copy()
    for axis, choice in enumerate(surface.choices):
        point[axis] = min(max(point[axis], choice.low), choice.high)
    return point


class _ConstrainedModel(Linearized):
    """Adds the tangents of the surface's constraints to each linear program, and repeats it until they fit."""

    def solve(
        self,
        point: Value,
        typical: Value,
        box: Sequence[Piece],
        slopes: Value,
        limits: Sequence[tuple[Value, float]] = (),
    ) -> tuple[Value, Any]:
        surface = self.surface
        columns = [*self.axes, *range(len(surface.choices), len(point))]
        for _ in range(_MOST_CORRECTIONS):
            excesses = [partial(self._excess, at) for at in range(len(surface.constraints))]
            rows = np.reshape([self.slopes(point, typical, box, of=each) for each in excesses], (-1, len(columns)))
            ends = rows @ point[columns] - surface.excess(point) - _MARGIN
            point, short_year = super().solve(point, typical, box, slopes, [*limits, *zip(rows, ends, strict=True)])
            tangent, true = rows @ point[columns] - ends, surface.excess(point) + _MARGIN
            is_settled = (np.abs(true - tangent) < _MARGIN / 4) | (np.maximum(true, tangent) < -_MARGIN)
            if short_year is not None or is_settled.all():
                break
        return point, short_year

    def _excess(self, at: int, points: Value) -> Value:
        return self.surface.excess(points)[at]


class _Sizing:
    """`sized` are the axes that the hourly model chooses, `technical` its other inputs, and `plain` the rest.

    `typical` has a usual size for each axis in `sized`.
    """

    def __init__(self, surface: Surface, advance: Advance) -> None:
        assert surface.operation is not None
        self.surface, self.model = surface, _ConstrainedModel(surface, surface.operation, advance)
        self.sized, self.technical = self.model.axes, self.model.technical_axes
        self.plain = [axis for axis in range(len(surface.choices)) if axis not in (*self.sized, *self.technical)]
        self.start = _within_bounds(surface)
        self.typical = dict(zip(self.sized, self.model.typical(self.start), strict=True))
        self._trials: dict[tuple[float, ...], Found] = {}

    def best(self) -> Found:
        """Return the best point, with its values rounded as they are saved."""
        best = self._trial(self.start)
        for axis in self.technical * min(len(self.technical), 2):
            search_expensive(self.surface.choices[axis], best.point[axis], partial(self._value_with, best.point, axis))
            best = min(self._trials.values(), key=lambda found: found.value)
        point = best.point.copy()
        for axis, piece in zip(self.sized, best.box, strict=False):
            # A larger capacity, or a smaller amount, is always feasible.
            size = rounded(point[axis], up=self.model.part_of(axis) != "amount")
            point[axis] = min(max(size, piece.low), piece.high)
        return best._replace(point=point)

    def _value_with(self, point: Value, axis: int, value: float) -> float:
        return self._trial(self.surface.along(point, axis, [value])[:, 0]).value

    def _trial(self, point: Value) -> Found:
        """Return the best point that has this point's technical inputs."""
        if (key := tuple(point[self.technical])) not in self._trials:
            self._trials[key] = self._size_and_search(point)
        return self._trials[key]

    def _size_and_search(self, point: Value) -> Found:
        if self._breaks_bounds(point):
            return Found(point, math.inf, (), point[:0])
        for _ in range(_MOST_ROUNDS):
            found = SuccessiveLP(self.model, point).best()
            if found.short_year is not None:
                break
            point = search_arrays(self.surface, found.point, self.plain)
            sized, found = found.value, found._replace(point=point, value=float(self.surface(point)))
            if not found.value < sized - _SETTLED * abs(found.value):
                break
        return found

    def _breaks_bounds(self, point: Value) -> bool:
        choices = ((self.surface.choices[axis], point[axis]) for axis in self.technical)
        return any(c.line.bounds and not c.line.bounds.allows(c.for_line(value)) for c, value in choices)
