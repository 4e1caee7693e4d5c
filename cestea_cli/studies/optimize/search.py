"""The search for the optimum: an outer search over inputs of the dispatch, and an inner one over all the others."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

import numpy as np

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.evaluator import Advance
from cestea_cli.studies.optimize import diagnosis
from cestea_cli.studies.optimize.objective import Surface, spread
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
        point = _evolve(surface, point, axes)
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


class Search:
    """`sized` are the axes that the hourly model chooses, `technical` its other inputs, and `plain` the rest.

    `typical` has a usual size for each axis in `sized`.
    """

    def __init__(self, surface: Surface, advance: Advance) -> None:
        self.surface, operation = surface, surface.plant.operation
        self.model = None if operation is None else Linearized(surface, operation, advance)
        self.sized, self.technical = (self.model.axes, self.model.technical_axes) if self.model else ([], [])
        self.plain = [axis for axis in range(len(surface.choices)) if axis not in (*self.sized, *self.technical)]
        self._trials: dict[tuple[float, ...], Found] = {}
        self.start = surface.written.copy()
        for axis, choice in enumerate(surface.choices):
            self.start[axis] = min(max(self.start[axis], choice.low), choice.high)
        self.typical = dict(zip(self.sized, self.model.typical(self.start) if self.model else (), strict=True))

    def best(self) -> Found:
        """Return the best point, with its values rounded as they are saved."""
        diagnosis.require_effect(self.surface, self.plain)
        if self.model is not None:
            diagnosis.require_cost(self.surface, self.model.start(self.start), self.typical)
        best = self._trial(self.start)
        for axis in self.technical * min(len(self.technical), 2):
            search_expensive(self.surface.choices[axis], best.point[axis], partial(self._value_with, best.point, axis))
            best = min(self._trials.values(), key=lambda found: found.value)
        if not math.isfinite(best.value):
            raise diagnosis.infeasibility(self.surface, best)
        diagnosis.require_bounded(self.surface, best.point, self.typical)
        point = best.point.copy()
        for axis, piece in zip(self.sized, best.box, strict=True):
            # A larger capacity, or a smaller amount, is always feasible.
            is_amount = self.model is not None and self.model.part_of(axis) == "amount"
            point[axis] = min(max(rounded(point[axis], up=not is_amount), piece.low), piece.high)
        return best._replace(point=point)

    def _value_with(self, point: Value, axis: int, value: float) -> float:
        return self._trial(self.surface.along(point, axis, [value])[:, 0]).value

    def _trial(self, point: Value) -> Found:
        """Return the best point that has this point's technical inputs."""
        if (key := tuple(point[self.technical])) not in self._trials:
            self._trials[key] = self._size_and_search(point)
        return self._trials[key]

    def _size_and_search(self, point: Value) -> Found:
        if self.model is None or not (self.sized or self.technical or self.model.operation.totals.awaits_costs):
            point = search_arrays(self.surface, point, self.plain)
            return Found(point, float(self.surface(point)), (), point[:0])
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
