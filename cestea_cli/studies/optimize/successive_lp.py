"""Sizing under nonlinear costs by successive linear programming.

Each takes the costs' tangents at the last point, and the step to its answer is then searched on the true costs
(Frank and Wolfe 1956, Nav. Res. Logist. Q. 3, 95). Linear costs take one. Where costs jump, as with one more train,
or favour leaving a part out, the neighbouring pieces are tried too.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.hourly_operation.checks import LOAD_SLACK, UNSOLVED
from cestea_cli.costing.hourly_operation.lines import HourlyOperation
from cestea_cli.costing.hourly_operation.parts import MAKERS
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.sizing import Ties, Unknowns, size
from cestea_cli.hourly.solver import UnsolvedError
from cestea_cli.hourly.system import System
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.evaluator import Advance
from cestea_cli.studies.optimize.objective import REACH, Piece, Surface, pieces_along

_STEP = 1e-4
_ZERO_TOLERANCE = 1e-6
# Where a search starts: MW per MW of the plant's mean load, or hours of it.
_USUAL = {"electrolyzer": 1.5, "synthesis": 1.2, "hydrogen_storage": 10.0, "battery": 0.5}
_USUAL_OTHERWISE = 1.5


class Linearized:
    """`axes` are the choices that the hourly model can make, since only capacities and the amount stand on them."""

    def __init__(self, surface: Surface, operation: HourlyOperation, advance: Advance) -> None:
        self.surface, self.operation, self._advance, self.solves = surface, operation, advance, 0
        arguments = {name: node for name, node in operation.totals.arguments.items() if name != "fixed_cost"}
        self._problem, self._names = operation.totals.problem, list(arguments)
        self._arguments = surface.program(list(arguments.values()))
        self._sizes = [*self._problem.capacities, "amount"]
        moved = [self._moved_by(axis) for axis in range(len(surface.choices))]
        self.axes = [axis for axis, names in enumerate(moved) if names and names <= set(self._sizes)]
        self.technical_axes = [axis for axis, names in enumerate(moved) if names - set(self._sizes)]
        self._parts = [min(moved[axis], key=self._sizes.index) for axis in self.axes]

    def part_of(self, axis: int) -> str:
        """The capacity that an axis moves, or `amount`."""
        return self._parts[self.axes.index(axis)]

    def _moved_by(self, axis: int) -> set[str]:
        choice, written = self.surface.choices[axis], self.surface.written
        values = np.array([choice.low, choice.high if math.isfinite(choice.high) else choice.low + 1, written[axis]])
        numbers = self.surface.run(self._arguments, self.surface.along(written, axis, values))
        return {name for name, row in zip(self._names, numbers, strict=True) if (row != row[0]).any()}

    def _numbers(self, point: Value) -> dict[str, float]:
        return dict(zip(self._names, self.surface.run(self._arguments, point).tolist(), strict=True))

    def _system(self, point: Value) -> System:
        return self._problem.system(self._numbers(point))

    def _output(self, point: Value) -> float:
        """A typical output, in t/h."""
        system = self._system(point)
        if "amount" in self._names:
            return self._numbers(point)["amount"] / system.hours
        return max(system.most_output, system.available.sum(axis=0).mean() / system.energy) or 1.0

    def _ties(self, point: Value, steps: Value) -> Ties:
        def sizes(point: Value) -> Value:
            return np.array([*self._system(point).capacities.listed(), self._numbers(point).get("amount", math.inf)])

        here, slopes = sizes(point), np.zeros((len(self._sizes), len(self.axes)))
        finite = np.isfinite(here)
        for column, (axis, step) in enumerate(zip(self.axes, steps, strict=True)):
            there = sizes(self.surface.along(point, axis, [point[axis] + step])[:, 0])
            slopes[finite, column] = (there[finite] - here[finite]) / step
        constants = here - slopes @ point[self.axes]
        return Ties(slopes, np.where(np.abs(constants) < 1e-9 * (np.abs(slopes) @ steps), 0, constants))

    def typical(self, point: Value) -> Value:
        """A usual size for each axis, from the plant's output alone, so that first guesses do not matter."""
        system, output = self._system(point), self._output(point)
        means = {"hydrogen_storage": output * (system.hydrogen or 1), "synthesis": output}
        slopes, sizes = self._ties(point, np.ones(len(self.axes))).slopes, []
        for column, (axis, part) in enumerate(zip(self.axes, self._parts, strict=True)):
            choice = self.surface.choices[axis]
            usual = means.get(part, output * system.energy) * _USUAL.get(part, _USUAL_OTHERWISE)
            usual /= abs(slopes[self._sizes.index(part), column])
            if not choice.part:
                usual = (choice.low + choice.high) / 2
            sizes.append(min(max(usual, choice.low), choice.high) or usual or 1.0)
        return np.array(sizes)

    def start(self, point: Value) -> Value:
        """Typical sizes with a poor year. Without a rate, the search must come down on the least LCOP from above."""
        start = point.copy()
        start[self.axes] = self.typical(point)
        system = self._system(start)
        made = self._output(start) * system.hours * (1 if "amount" in self._names else 0.05)
        bought = made * system.energy * bool(system.capacities.purchase)
        totals = {"production": made, "purchased": bought, "purchase_cost": 2 * bought * system.typical_price}
        start[len(self.surface.choices) :] = [totals.get(name, 0.0) for name in self.surface.totals]
        return start

    def slopes(self, point: Value, typical: Value, box: Sequence[Piece] | None) -> Value:
        """Of the objective, by each axis and each total: tangents within the box, or without one over a wide span."""
        sizes, system = point[self.axes], self._system(point)
        if box is None:
            sizes = np.where(sizes > 0, sizes, typical)
            below, above = sizes / 2, sizes * 2
        else:
            step = _STEP * np.where(sizes > 0, sizes, typical)
            below = np.maximum(sizes - step, [piece.low for piece in box])
            above = np.minimum(sizes + step, [piece.high for piece in box])
        first = len(self.surface.choices)
        totals, axes = point[first:], [*self.axes, *range(first, len(point))]
        step = _STEP * np.where(totals != 0, np.abs(totals), self._output(point) * system.hours * system.energy)
        below, above = np.append(below, totals - step * (totals > 0)), np.append(above, totals + step)
        ends = [self.surface.along(point, axis, pair) for axis, *pair in zip(axes, below, above, strict=True)]
        rises = np.diff(self.surface.unchecked(np.hstack(ends)).reshape(-1, 2)).ravel()
        return np.divide(rises, above - below, out=np.zeros(len(rises)), where=(above > below) & np.isfinite(rises))

    def may_suffice(self, point: Value, box: Sequence[Piece]) -> bool:
        """Whether the electrolyzer and the synthesis, as large as the box allows, could make the least amount in it."""
        largest = point.copy()
        largest[self.axes] = [
            piece.low if part == "amount" else min(piece.high, size * REACH + piece.low)
            for piece, part, size in zip(box, self._parts, self.typical(point), strict=True)
        ]
        system = self._system(largest)
        return system.most_output * system.hours >= self._numbers(largest).get("amount", _ZERO_TOLERANCE)

    def solve(
        self, point: Value, typical: Value, box: Sequence[Piece], slopes: Value
    ) -> tuple[Value, HourlyFlows | None]:
        """The best point within the box, if the objective had these slopes.

        Its year comes with it only if that misses the rate or the minimum load.
        """
        system, count = self._system(point), len(self.axes)
        low, high = np.array([piece.low for piece in box]), np.array([piece.high for piece in box])
        if self._may_grow_forever(system, slopes[:count]):
            high = np.where(np.isinf(high), np.maximum(typical, low) * REACH, high)
        weights = dict(zip(self.surface.totals, slopes[count:].tolist(), strict=True))
        unknowns, ties = Unknowns(typical, low, high, slopes[:count]), self._ties(point, typical)
        try:
            sizes, year = size(system, unknowns, ties, weights, self._output(point))
        except UnsolvedError:
            raise self.operation.root.error("operation", "unsolved", *UNSOLVED) from None
        self.solves += 1
        self._advance(1)
        for end in (low, high):
            sizes = np.where(np.abs(sizes - end) < _ZERO_TOLERANCE * np.maximum(typical, sizes), end, sizes)
        found, totals = point.copy(), self._problem.totals(year)
        found[self.axes], found[len(self.surface.choices) :] = sizes, [totals[name] for name in self.surface.totals]
        is_met = totals["production"] >= self._numbers(found).get("amount", _ZERO_TOLERANCE) * (1 - _ZERO_TOLERANCE)
        is_met &= totals["shortfall"] <= LOAD_SLACK * year.system.least_output * system.hours
        return found, None if is_met else year

    def _may_grow_forever(self, system: System, costs: Value) -> bool:
        """A far bound slows the solver, so it is set only where it may be needed."""
        has_open_grid = math.isinf(system.capacities.sale) or (
            math.isinf(system.capacities.purchase) and "battery" in self._names
        )
        return "amount" not in self._names or has_open_grid or bool((costs <= 0).any())


_MOST_SOLVES = 40
_SETTLED = 5e-6
_WORTH_A_TRY = 1e-4
_FAR_BEHIND = 0.05
_ALIKE = 1e-3
"""Slopes that differ by this share change the least value by about its square."""
_SHARES = np.linspace(0, 1, 65)

Box = tuple[Piece, ...]


class Found(NamedTuple):
    """`slopes` led to the point. Where it cannot be run, `value` is infinite and `short_year` the nearest it came."""

    point: Value
    value: float
    box: Box
    slopes: Value
    short_year: HourlyFlows | None = None


class SuccessiveLP:
    def __init__(self, model: Linearized, point: Value) -> None:
        self.model, self.surface, self.axes = model, model.surface, model.axes
        self._start, self.typical = model.start(point), model.typical(point)
        self._last_solve = model.solves + _MOST_SOLVES

    def best(self) -> Found:
        choices = [self.surface.choices[axis] for axis in self.axes]
        whole = tuple(Piece(choice.low, choice.high) for choice in choices)
        best = self._solve(self._start, whole, self.model.slopes(self._start, self.typical, None))
        if best.short_year is not None:
            return best
        box = self._box_around(best.point)
        if any(low > size / 2 or high < size * 2 for size, (low, high) in zip(best.point[self.axes], box, strict=True)):
            # Among steps, only a wide span tells what a size costs in the long run.
            slopes = self.model.slopes(best.point, self.typical, None)
            if not self._are_alike(slopes, best):
                best = self._solve(best.point, whole, slopes)
                box = self._box_around(best.point)
        best, tried = self._descend(self._moved_into(box, best)), {box}
        while self.model.solves < self._last_solve:
            if (untried := next((box for box in self._neighbours(best) if box not in tried), None)) is None:
                break
            tried.add(untried)
            found = self._descend(self._moved_into(untried, best), best.value)
            if found.value < best.value - _SETTLED * abs(found.value):
                best = found
        return best

    def _solve(self, point: Value, box: Box, slopes: Value) -> Found:
        point, short_year = self.model.solve(point, self.typical, box, slopes)
        return Found(point, math.inf if short_year else float(self.surface(point)), box, slopes, short_year)

    def _moved_into(self, box: Box, found: Found) -> Found:
        point = found.point.copy()
        point[self.axes] = [min(max(size, low), high) for size, (low, high) in zip(point[self.axes], box, strict=True)]
        if (point == found.point).all() and found.short_year is None and _contains(found.box, box):
            return found._replace(box=box)
        return self._solve(point, box, self.model.slopes(point, self.typical, box))

    def _descend(self, found: Found, to_beat: float = math.inf) -> Found:
        """Step on until the slopes or the value settle, or until the steps are too small to beat another point."""
        hopeless = to_beat + _FAR_BEHIND * abs(to_beat)
        while found.value < hopeless and self.model.solves < self._last_solve:
            slopes = self.model.slopes(found.point, self.typical, found.box)
            if self._are_alike(slopes, found):
                break
            target = self._solve(found.point, found.box, slopes)
            # Between two years that can be run, every mix can be run too.
            points = np.outer(found.point, 1 - _SHARES) + np.outer(target.point, _SHARES)
            values = self.surface(points)
            at = int(np.argmin(values))
            if target.short_year is not None or (gain := found.value - values[at]) <= 0:
                break
            is_whole_step = at == len(_SHARES) - 1
            found = Found(points[:, at], float(values[at]), found.box, slopes * is_whole_step)
            if gain < _SETTLED * abs(found.value) or found.value - 3 * gain > to_beat:
                break
        return found

    def _are_alike(self, slopes: Value, found: Found) -> bool:
        """Whether they would lead to the same point: a common factor does not matter, nor a dearer part left out."""
        count, sizes = len(self.axes), found.point[self.axes]
        scales = np.append(np.maximum(sizes, self.typical), np.abs(found.point[len(self.surface.choices) :]))
        old, new = found.slopes * scales, slopes * scales
        at_low, at_high = (sizes == [piece[end] for piece in found.box] for end in (0, 1))
        stays = (at_low & (new[:count] >= old[:count])) | (at_high & (new[:count] <= old[:count]))
        new[:count] = np.where(stays, old[:count], new[:count])
        if not old.any() or not new.any():
            return not old.any() and not new.any()
        return bool(np.abs(new / np.abs(new).sum() - old / np.abs(old).sum()).sum() < _ALIKE)

    def _pieces(self, point: Value) -> list[list[Piece]]:
        return [pieces_along(self.surface, point, *each) for each in zip(self.axes, self.typical, strict=True)]

    def _box_around(self, point: Value) -> Box:
        """The piece that each size is in, or else the next one up, in which the plant can still be run."""
        box = []
        for axis, pieces in zip(self.axes, self._pieces(point), strict=True):
            choice = self.surface.choices[axis]
            last = pieces[-1] if pieces else Piece(choice.low, choice.high)
            box.append(next((piece for piece in pieces if piece.high >= point[axis]), last))
        return tuple(box)

    def _neighbours(self, found: Found) -> Iterator[Box]:
        """The boxes that differ in one piece, and may hold a better point."""
        slopes = self.model.slopes(found.point, self.typical, found.box)
        for column, pieces in enumerate(self._pieces(found.point)):
            own = found.box[column]
            below, above = [p for p in pieces if p.high < own.high][-1:], [p for p in pieces if p.low > own.low][:1]
            left_out = [Piece(0.0, 0.0)] if pieces and pieces[0].low == 0 and self._may_go(column, found) else []
            for piece in (*below, *above, *left_out):
                box = (*found.box[:column], piece, *found.box[column + 1 :])
                if self._is_promising(found, column, piece, slopes[column]) and self.model.may_suffice(
                    found.point, box
                ):
                    yield box

    def _may_go(self, column: int, found: Found) -> bool:
        part = self.surface.choices[self.axes[column]].part
        return found.point[self.axes[column]] > 0 and part not in MAKERS

    def _is_promising(self, found: Found, column: int, piece: Piece, slope: float) -> bool:
        """Only where the cost falls below its tangent can a point be better, unless an edge holds this one back."""
        axis, own = self.axes[column], found.box[column]
        size = found.point[axis]
        if not math.isfinite(found.value) or size == (own.high if piece.low > own.low else own.low) != 0:
            return True
        sizes = np.linspace(piece.low, min(piece.high, piece.low + 10 * self.typical[column]), 33)
        costs = self.surface.unchecked(self.surface.along(found.point, axis, sizes))
        below_tangent = found.value + slope * (sizes - size) - costs
        return bool(own.low == own.high or (below_tangent > _WORTH_A_TRY * abs(found.value)).any())


def _contains(outer: Box, inner: Box) -> bool:
    return all(big.low <= small.low and small.high <= big.high for big, small in zip(outer, inner, strict=True))
