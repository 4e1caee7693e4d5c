"""Searching the inputs that the hourly model cannot choose."""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.objective import Surface
from cestea_cli.studies.optimize.variables import Choice, rounded

_SCAN_POINTS = 4001
_POPULATION = 256
_GENERATIONS = 300
_COARSE_POINTS = 5
_COARSE_TOLERANCE = 2e-3


def spread(choice: Choice, count: int) -> Value:
    """Values over the range: evenly spaced, and also by their logarithm if it is wide."""
    values = np.linspace(choice.low, choice.high, count)
    if count > _COARSE_POINTS and 0 < 10 * choice.low < choice.high:
        values = np.append(values, np.geomspace(choice.low, choice.high, count))
    return np.unique(np.round(values) if choice.line.is_count else values)


def search_arrays(surface: Surface, point: Value, axes: Sequence[int]) -> Value:
    """The best point over inputs that leave the dispatch as it is, and so run at array speed."""
    if len(axes) > 1:
        point = _evolve(surface, point, axes)
    for axis in [*axes] * min(len(axes), 2):
        point = _best_of(surface, surface.along(point, axis, _zoomed(surface, point, axis)))
    return point


def _best_of(surface: Surface, points: Value) -> Value:
    return points[:, np.argmin(surface(points))]


def _zoomed(surface: Surface, point: Value, axis: int) -> Value:
    """The values that can be saved, next to the best of a scan. On a tie the present value comes first."""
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


def search_slowly(choice: Choice, start: float, objective: Callable[[float], float]) -> None:
    """Look for the least value with few trials, since each sizes the plant anew: a coarse scan, then Brent's method."""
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
