"""What can be said of an optimum: what holds each value, and whether a better one can be ruled out."""

import numpy as np

from cestea_cli.costing.hourly_operation.parts import MAKERS
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.inputs import spread
from cestea_cli.studies.optimize.objective import Surface, scan
from cestea_cli.studies.optimize.search import Search

_POINTS = 200
_CURVED = 1e-7
_BESIDE = np.array([1 - 2e-5, 1 + 2e-5])
"""Just past the last digit that is saved."""


def bound_at(surface: Surface, point: Value, axis: int) -> str:
    """The bound, the rule or the step that holds a choice where it is. Empty if there is none."""
    choice, value = surface.choices[axis], point[axis]
    if value in (choice.low, choice.high):
        return choice.limited_by[0 if value == choice.low else 1]
    if choice.line.is_count:
        return ""
    beside, here = surface.along(point, axis, value * _BESIDE), surface.unchecked(point)
    is_step = abs(surface.unchecked(beside).mean() - here) > 1e-6 * abs(here)
    return surface.first_error(beside) or ("a step in cost" if is_step else "")


def is_convex(search: Search, point: Value, axis: int) -> bool:
    """Whether no value on an axis lies above the chord between its neighbours, and errors leave no gap in it.

    An input that changes the dispatch takes a sizing for each value, so nothing is known of its shape.
    """
    surface, choice = search.surface, search.surface.choices[axis]
    if axis in search.technical:
        return False
    values = scan(surface, axis, search.typical[axis], _POINTS) if axis in search.typical else spread(choice, _POINTS)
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
