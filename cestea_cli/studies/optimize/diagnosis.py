"""Why a plant has no optimum, what limits each chosen value, and whether a better optimum can be ruled out."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from cestea_cli.diagnostics import InputError, input_error
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.convexity import Interval, Structure
from cestea_cli.studies.optimize.objective import REACH, Surface
from cestea_cli.studies.optimize.successive_lp import Found, why_short
from cestea_cli.studies.optimize.variables import Choice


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
        is_constrained = np.ptp(surface.excess(surface.along(point, axis, [size, 2 * size])), axis=1).any()
        if math.isinf(choice.high) and math.isclose(small, large, rel_tol=1e-12) and not is_constrained:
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
    assert surface.operation is not None
    goal = why_short(surface.operation, year)
    fix = "keep fewer capacities, or add storage or a grid"
    at_limit = [each for each, size in zip(surface.choices, nearest.point, strict=False) if size == each.high]
    if at_limit:
        fix = "raise " + " or ".join(map(_upper_limit, at_limit))
    return surface.operation.root.error("operation", "infeasible", f"no plant within the bounds can {goal}", fix)


def _upper_limit(choice: Choice) -> str:
    is_own = choice.limited_by[1] == "max_capacity"
    return f"{choice.operation}operation.{choice.part}.max_capacity" if is_own else f"the range of {choice.path}"


_TINY = 1e-12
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
    return _rule_at(surface, point, axis) or ("a step in cost" if is_step else "")


def why_local(surface: Surface, point: Value, technical: Sequence[int]) -> str:
    """Say why a better optimum cannot be ruled out. The text is empty if the problem's structure rules it out."""
    choices = surface.choices
    if technical:
        return f"{choices[technical[0]].path} changes the dispatch, so only some of its values were tried"
    if len(choices) > 1 and any(choice.line.is_count for choice in choices):
        return "whole numbers were chosen together with other values"
    if surface.operation is not None and surface.constraints and not all(choice.part for choice in choices):
        return "capacities and other inputs were chosen in turn, under constraints"
    arguments = [] if surface.operation is None else surface.operation.totals.arguments.items()
    inputs = [node for name, node in arguments if name != "fixed_cost"]
    structure = Structure(_intervals(surface), [surface.line, *(each.node for each in surface.constraints), *inputs])
    if not all(map(structure.is_affine, inputs)):
        return "a capacity is not proportional to the value that was chosen for it"
    obstacles = [structure.obstacle(surface.line, surface.sign)]
    obstacles += [structure.obstacle(each.node, -1 if each.is_floor else 1, each.limit) for each in surface.constraints]
    if obstacle := next(filter(None, obstacles), ""):
        return obstacle
    # The optimum of a convex problem without the plant's rules is also the optimum with them, unless one binds.
    if any(_rule_at(surface, point, axis) for axis in range(len(choices))):
        return "an error limits it, and better values may lie beyond that error"
    return ""


def _intervals(surface: Surface) -> dict[Expr, Interval]:
    """Return the range of each variable. A part without which nothing is made is above zero, and so is the output."""
    intervals: dict[Expr, Interval] = {}
    for choice in surface.choices:
        low, high = sorted(choice.for_line(np.array([choice.low, choice.high])))
        intervals[choice.line] = max(low, _TINY) if choice.is_essential else low, high
    for name, node in zip(surface.totals, surface.variables[len(surface.choices) :], strict=True):
        intervals[node] = -math.inf if node.unit.power_of("money") else _TINY if "production" in name else 0, math.inf
    return intervals


def _rule_at(surface: Surface, point: Value, axis: int) -> str:
    """Return the error that the plant has just beside a point on one axis, within the bounds."""
    choice, value = surface.choices[axis], point[axis]
    beside = value + np.array([-1, 1]) if choice.line.is_count else value * _BESIDE
    return surface.first_error(surface.along(point, axis, np.clip(beside, choice.low, choice.high)))
