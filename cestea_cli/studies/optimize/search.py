"""Putting the searches together: inputs that change the dispatch outside, sizes and all other inputs within."""

import math
from functools import partial

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.evaluator import Advance
from cestea_cli.studies.optimize import refusals
from cestea_cli.studies.optimize.inputs import search_arrays, search_slowly
from cestea_cli.studies.optimize.objective import Surface
from cestea_cli.studies.optimize.successive_lp import Found, Linearized, SuccessiveLP
from cestea_cli.studies.optimize.variables import rounded

_MOST_ROUNDS = 4
_SETTLED = 1e-6


class Search:
    """`sized` are the axes that the hourly model chooses, `technical` its other inputs, and `plain` the rest.

    `typical` has a usual size for each of the first.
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
        """The best point, with values as they are saved."""
        refusals.require_effect(self.surface, self.plain)
        if self.model is not None:
            refusals.require_cost(self.surface, self.model.start(self.start), self.typical)
        best = self._trial(self.start)
        for axis in self.technical * min(len(self.technical), 2):
            search_slowly(self.surface.choices[axis], best.point[axis], partial(self._value_with, best.point, axis))
            best = min(self._trials.values(), key=lambda found: found.value)
        if not math.isfinite(best.value):
            raise refusals.why_none(self.surface, best)
        refusals.require_bounded(self.surface, best.point, self.typical)
        point = best.point.copy()
        for axis, piece in zip(self.sized, best.box, strict=True):
            # More of a capacity, and less of the amount, can always be run.
            is_amount = self.model is not None and self.model.part_of(axis) == "amount"
            point[axis] = min(max(rounded(point[axis], up=not is_amount), piece.low), piece.high)
        return best._replace(point=point)

    def _value_with(self, point: Value, axis: int, value: float) -> float:
        return self._trial(self.surface.along(point, axis, [value])[:, 0]).value

    def _trial(self, point: Value) -> Found:
        """The best at this point's technical inputs."""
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
