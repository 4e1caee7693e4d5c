"""One step of sizing: the plant's own costs as straight lines at a point, handed to the hourly model."""

import math
from collections.abc import Sequence

import numpy as np

from cestea_cli.costing.operation.feasibility import LOAD_SLACK, UNSOLVED
from cestea_cli.costing.operation.lines import Operation
from cestea_cli.hourly.dispatch import Dispatch
from cestea_cli.hourly.sizing import Ties, Unknowns, size
from cestea_cli.hourly.solver import UnsolvedError
from cestea_cli.hourly.system import System
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.pieces import REACH, Piece
from cestea_cli.studies.optimize.surface import Surface
from cestea_cli.studies.varying import Advance

_STEP = 1e-4
_DUST = 1e-6
# Where a search starts: MW per MW of the plant's mean load, or hours of it.
_USUAL = {"electrolyzer": 1.5, "synthesis": 1.2, "hydrogen_storage": 10.0, "battery": 0.5}
_USUAL_OTHERWISE = 1.5


class Linearized:
    """`axes` are the choices that the hourly model can make, since only capacities and the amount stand on them."""

    def __init__(self, surface: Surface, operation: Operation, advance: Advance) -> None:
        self.surface, self.operation, self._advance, self.solves = surface, operation, advance, 0
        arguments = {name: node for name, node in operation.totals.arguments.items() if name != "standing_cost"}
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
        return system.most_output * system.hours >= self._numbers(largest).get("amount", _DUST)

    def solve(self, point: Value, typical: Value, box: Sequence[Piece], slopes: Value) -> tuple[Value, Dispatch | None]:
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
            sizes = np.where(np.abs(sizes - end) < _DUST * np.maximum(typical, sizes), end, sizes)
        found, totals = point.copy(), self._problem.totals(year)
        found[self.axes], found[len(self.surface.choices) :] = sizes, [totals[name] for name in self.surface.totals]
        is_met = totals["production"] >= self._numbers(found).get("amount", _DUST) * (1 - _DUST)
        is_met &= totals["shortfall"] <= LOAD_SLACK * year.system.least_output * system.hours
        return found, None if is_met else year

    def _may_grow_forever(self, system: System, costs: Value) -> bool:
        """A far bound slows the solver, so it is set only where it may be needed."""
        has_open_grid = math.isinf(system.capacities.sale) or (
            math.isinf(system.capacities.purchase) and "battery" in self._names
        )
        return "amount" not in self._names or has_open_grid or bool((costs <= 0).any())
