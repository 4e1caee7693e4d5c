"""Why a plant has no optimum, what limits each chosen value, and whether a better optimum can be ruled out."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from cestea_cli.costing.hourly_operation.checks import LOAD_SLACK
from cestea_cli.costing.hourly_operation.parts import MAKERS
from cestea_cli.diagnostics import InputError, input_error
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.objective import REACH, Surface, scan, spread
from cestea_cli.studies.optimize.successive_lp import Found
from cestea_cli.studies.optimize.variables import Choice
from cestea_cli.units.numbers import figure


def require_effect(surface: Surface, axes: Iterable[int]) -> None:
    for axis in axes:
        choice = surface.choices[axis]
        if not choice.part and not surface.depends_on(axis):
            message = f"{surface.line.name} does not depend on {choice.path}"
            raise input_error("unused", message, "vary another input", choice.place)


def require_cost(surface: Surface, point: Value, typical: Mapping[int, float]) -> None:
    for axis, size in typical.items():
        choice = surface.choices[axis]
        small, large = surface.unchecked(surface.along(point, axis, [size, 2 * size]))
        if math.isinf(choice.high) and math.isclose(small, large, rel_tol=1e-12):
            message = f"{surface.line.name} does not rise with this capacity, so there is no best size"
            fix = f"price it with an item that has scale: = {choice.path}, give it a max_capacity, or keep it"
            raise input_error("unpriced", message, fix, choice.place, choice.path)


def require_bounded(surface: Surface, point: Value, typical: Mapping[int, float]) -> None:
    for axis, size in typical.items():
        choice = surface.choices[axis]
        if math.isinf(choice.high) and point[axis] > size * REACH / 2:
            message = f"{surface.line.name} keeps improving as this capacity grows"
            fix = "give it a max_capacity, or limit the grid's capacity"
            raise input_error("unbounded", message, fix, choice.place, choice.path)


def infeasibility(surface: Surface, nearest: Found) -> InputError:
    if (year := nearest.short_year) is None:
        reason = surface.first_error(nearest.point) or f"{surface.line.name} is NaN or infinite"
        message = f"no values within the bounds can be costed: {reason}"
        return input_error("infeasible", message, "check the bounds and their units", surface.choices[0].place)
    made = year.product.sum()
    if year.shortfall.sum() > LOAD_SLACK * made:
        goal = "keep the synthesis at its minimum load all year"
    else:
        goal = (
            f"meet the rate: the most is {figure(made, 6)} t/a"
            if "rate" in surface.plant.root.section("product")
            else "make anything"
        )
    fix = "keep fewer capacities, or add storage or a grid"
    at_limit = [each for each, size in zip(surface.choices, nearest.point, strict=False) if size == each.high]
    if at_limit:
        fix = "raise " + " or ".join(map(_upper_limit, at_limit))
    return surface.plant.root.error("operation", "infeasible", f"no plant within the bounds can {goal}", fix)


def _upper_limit(choice: Choice) -> str:
    is_own = choice.limited_by[1] == "max_capacity"
    return f"operation.{choice.part}.max_capacity" if is_own else f"the range of {choice.path}"


_POINTS = 200
_CURVED = 1e-7
_BESIDE = np.array([1 - 2e-5, 1 + 2e-5])
"""Factors that change a value by slightly more than the last digit that is saved."""


def bound_at(surface: Surface, point: Value, axis: int) -> str:
    """Name the bound, rule or step that limits a variable. The text is empty if there is none."""
    choice, value = surface.choices[axis], point[axis]
    if value in (choice.low, choice.high):
        return choice.limited_by[0 if value == choice.low else 1]
    if choice.line.is_count:
        return ""
    beside, here = surface.along(point, axis, value * _BESIDE), surface.unchecked(point)
    is_step = abs(surface.unchecked(beside).mean() - here) > 1e-6 * abs(here)
    return surface.first_error(beside) or ("a step in cost" if is_step else "")


def is_convex(surface: Surface, point: Value, axis: int, typical: Mapping[int, float]) -> bool:
    """Return whether no value on an axis lies above the chord between its neighbors, and errors leave no gap."""
    choice = surface.choices[axis]
    values = scan(surface, axis, typical[axis], _POINTS) if axis in typical else spread(choice, _POINTS)
    if choice.part in MAKERS:
        values = values[values > 0]
    objective = surface(surface.along(point, axis, values))
    valid = np.flatnonzero(np.isfinite(objective))
    if len(valid) and valid[-1] - valid[0] >= len(valid):
        return False
    values, objective = values[valid], objective[valid]
    share = (values[1:-1] - values[:-2]) / (values[2:] - values[:-2])
    chord = objective[:-2] + share * (objective[2:] - objective[:-2])
    return bool((objective[1:-1] <= chord + _CURVED * np.abs(chord)).all())
