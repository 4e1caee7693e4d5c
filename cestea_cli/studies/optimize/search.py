"""Putting the searches together: inputs that change the dispatch outside, sizes and all other inputs within."""

import math
from functools import partial

import numpy as np

from cestea_cli.costing.operation.parts import MAKERS
from cestea_cli.diagnostics import InputError, refuse
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.choices import rounded
from cestea_cli.studies.optimize.inputs import search_arrays, search_slowly, spread
from cestea_cli.studies.optimize.linearized import Linearized
from cestea_cli.studies.optimize.pieces import REACH, is_convex_along, scan
from cestea_cli.studies.optimize.sizing import Found, Sizing
from cestea_cli.studies.optimize.surface import Surface
from cestea_cli.studies.varying import Advance
from cestea_cli.units.numbers import figure

_MOST_ROUNDS = 4
_SETTLED = 1e-6


class Search:
    """`sized` are the axes that the hourly model chooses, `technical` its other inputs, and `plain` the rest."""

    def __init__(self, surface: Surface, advance: Advance) -> None:
        self.surface, operation = surface, surface.plant.operation
        self.model = None if operation is None else Linearized(surface, operation, advance)
        self.sized, self.technical = (self.model.axes, self.model.technical_axes) if self.model else ([], [])
        self.plain = [axis for axis in range(len(surface.choices)) if axis not in (*self.sized, *self.technical)]
        self._trials: dict[tuple[float, ...], Found] = {}
        self.start = surface.written.copy()
        for axis, choice in enumerate(surface.choices):
            self.start[axis] = min(max(self.start[axis], choice.low), choice.high)

    def best(self) -> Found:
        """The best point, with values as they are saved."""
        self._require_effect()
        best = self._trial(self.start)
        for axis in self.technical * min(len(self.technical), 2):
            search_slowly(self.surface.choices[axis], best.point[axis], partial(self._value_with, best.point, axis))
            best = min(self._trials.values(), key=lambda found: found.value)
        if not math.isfinite(best.value):
            raise self._why_none(best)
        self._require_bounded(best)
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
        if self.model is None or not (self.sized or self.technical):
            point = search_arrays(self.surface, point, self.plain)
            return Found(point, float(self.surface(point)), (), point[:0])
        if self._breaks_bounds(point):
            return Found(point, math.inf, (), point[:0])
        for _ in range(_MOST_ROUNDS):
            found = Sizing(self.model, point).best()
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

    def _require_effect(self) -> None:
        surface, name = self.surface, self.surface.line.name
        for axis in self.plain:
            choice = surface.choices[axis]
            if not choice.part and not surface.moves_with(axis):
                raise refuse("unused", f"{name} does not depend on {choice.path}", "vary another input", choice.place)
        if self.model is None or not self.sized:
            return
        start, typical = self.model.start(self.start), self.model.typical(self.start)
        for axis, size in zip(self.sized, typical, strict=True):
            choice = surface.choices[axis]
            small, large = surface.unchecked(surface.along(start, axis, [size, 2 * size]))
            if math.isinf(choice.high) and abs(large - small) <= 1e-12 * abs(small):
                message = f"{name} does not rise with this capacity, so there is no best size"
                fix = f"price it with an item that has scale: = {choice.path}, give it a max_capacity, or keep it"
                raise refuse("unpriced", message, fix, choice.place, choice.path)

    def _require_bounded(self, found: Found) -> None:
        typical = self.model.typical(self.start) if self.model and self.sized else ()
        for axis, size in zip(self.sized, typical, strict=True):
            choice = self.surface.choices[axis]
            if math.isinf(choice.high) and found.point[axis] > size * REACH / 2:
                message = f"{self.surface.line.name} keeps improving as this capacity grows"
                fix = "give it a max_capacity, or limit the grid's capacity"
                raise refuse("unbounded", message, fix, choice.place, choice.path)

    def _why_none(self, found: Found) -> InputError:
        surface, year = self.surface, found.short_year
        if year is None:
            broken = zip(surface.rules, surface.broken(found.point), strict=True)
            reasons = (rule.reason(surface.plant.ledger) for rule, is_broken in broken if is_broken)
            reason = next(reasons, f"{surface.line.name} does not come to a number")
            message = f"no values within the bounds can be costed: {reason}"
            return refuse("infeasible", message, "check the bounds and their units", surface.choices[0].place)
        limited = [c.path for c, size in zip(surface.choices, found.point, strict=False) if size == c.high]
        cause = f"meet the rate: the most is {figure(year.product.sum(), 6)} t/a"
        if year.shortfall.sum() > 1e-6 * year.product.sum():
            cause = "keep the synthesis at its minimum load all year"
        elif year.product.sum() < 1e-6:
            cause = "make anything"
        fix = (
            f"raise the limit on {' or '.join(limited)}"
            if limited
            else "keep fewer capacities, or add storage or a grid"
        )
        return surface.plant.root.error("operation", "infeasible", f"no plant within the bounds can {cause}", fix)

    def not_convex(self, point: Value) -> list[int]:
        """The axes along which a better point cannot be ruled out."""
        typical = self.model.typical(self.start) if self.model and self.sized else ()
        scans = {axis: scan(self.surface, axis, size) for axis, size in zip(self.sized, typical, strict=True)}
        for axis in (axis for axis in self.sized if self.surface.choices[axis].part in MAKERS):
            scans[axis] = scans[axis][scans[axis] > 0]
        scans |= {axis: spread(self.surface.choices[axis], 1501) for axis in self.plain}
        curved = [axis for axis, values in scans.items() if not is_convex_along(self.surface, point, axis, values)]
        return sorted([*curved, *self.technical])

    def edge_at(self, point: Value, axis: int) -> str:
        """What holds a choice where it is, if a bound or a step does."""
        choice, value = self.surface.choices[axis], point[axis]
        if value in (choice.low, choice.high):
            return choice.limited_by[0 if value == choice.low else 1]
        if choice.line.is_count:
            return ""
        points = self.surface.along(point, axis, value * np.array([1, 1 - 2e-5, 1 + 2e-5]))
        for rule, broken in zip(self.surface.rules, self.surface.broken(points), strict=True):
            if broken.any():
                return rule.reason(self.surface.plant.ledger)
        here, *beside = self.surface.unchecked(points)
        return "a step in cost" if abs(sum(beside) - 2 * here) > 1e-6 * abs(here) else ""
