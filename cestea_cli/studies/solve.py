"""Finding the value of an input at which a line meets a target, or at which two plants break even."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error, located
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import resolve_path
from cestea_cli.studies.diff.sides import line_factor, money_factor, on_common_footing
from cestea_cli.studies.evaluator import Evaluator, find_line, find_lines, numeric_path, varied_line, with_inputs_fixed
from cestea_cli.studies.sweep import Range
from cestea_cli.studies.targets import Target
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import Unit

Curve = Callable[[Value], Value]
Bracket = tuple[float, float]

_DENSE_POINTS = 2001
_SPARSE_DOUBLINGS = np.array([-6, -4, -3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 6])
_EDGE_HALVINGS = 8


class RootSearch(NamedTuple):
    """A search for the roots of `gap`. `is_expensive` means that each point needs a solver run."""

    gap: Curve
    is_whole: bool
    is_expensive: bool

    @property
    def tolerance(self) -> float:
        """Return the relative error above which a crossing is a jump. A solver is less exact than a formula."""
        return 1e-5 if self.is_expensive else 1e-8

    def grid(self, start: float, ends: Bracket | None) -> Value:
        """Return the points to scan: between the ends, or else densest near the start and near zero."""
        if ends is not None:
            return self._allowed(np.linspace(min(ends), max(ends), 17 if self.is_expensive else _DENSE_POINTS))
        if self.is_expensive:
            return self._allowed(np.array([0, -(start or 1), *(start or 1) * 2**_SPARSE_DOUBLINGS]))
        steps = abs(start or 1) * np.logspace(-5, 4, _DENSE_POINTS)
        return self._allowed(np.concatenate([start - steps, start + steps, steps, -steps, [0, 1, 100, start]]))

    def towards_edges(self, grid: Value) -> Value:
        """Refine a sparse grid without a crossing near the ends of the valid range, where one may be missed."""
        if not self.is_expensive or brackets(grid, self.gap(grid)):
            return grid
        for _ in range(_EDGE_HALVINGS):
            edges = np.flatnonzero(np.diff(np.isnan(self.gap(grid))))
            grid = self._allowed(np.concatenate([grid, (grid[edges] + grid[edges + 1]) / 2]))
        return grid

    def narrowed(self, low: float, high: float) -> Bracket:
        """Shrink the bracket around a change of sign.

        >>> [round(float(end), 9) for end in RootSearch(lambda x: x * x - 2, False, False).narrowed(1, 2)]
        [1.414213562, 1.414213562]
        >>> [round(float(end), 5) for end in RootSearch(lambda x: x * x - 2, False, True).narrowed(1, 2)]
        [1.41421, 1.41421]
        """
        for _ in range(0 if low == high else 24 if self.is_expensive else 12):
            if self.is_expensive and high - low <= 1e-7 * max(abs(low), abs(high)):
                break
            points = self._allowed(self._around_secant(low, high) if self.is_expensive else np.linspace(low, high, 33))
            signs = np.sign(self.gap(points))
            if not (changed := np.flatnonzero(signs[1:] != signs[0])).size:
                break
            low, high = points[changed[0]], points[changed[0] + 1]
        return low, high

    def _around_secant(self, low: float, high: float) -> Value:
        """Return the ends, the middle, and a point on either side of where the secant crosses zero."""
        below, above = self.gap(np.array([low, high]))
        share = np.nan_to_num(below / (below - above), nan=0.5)
        return np.array([low, *low + (high - low) * np.clip([share - 0.01, share + 0.01, 0.5], 0, 1), high])

    def _allowed(self, points: Value) -> Value:
        return np.unique(np.round(points) if self.is_whole else points)


def brackets(grid: Value, gaps: Value) -> list[Bracket]:
    """Return the neighbors between which the sign changes, and the points at which the gap is zero.

    >>> brackets(np.arange(5.0), np.array([-1, 1, 0, np.nan, -1]))
    [(0.0, 1.0), (2.0, 2.0)]
    """
    signs = np.sign(gaps)
    between = [(float(grid[at]), float(grid[at + 1])) for at in np.flatnonzero(signs[:-1] * signs[1:] < 0)]
    return between + [(value, value) for value in grid[signs == 0].tolist()]


_MOST_CROSSINGS = 10


class Crossing(NamedTuple):
    """The line just below and just above `value`. They differ at a jump."""

    value: float
    below: float
    above: float
    is_jump: bool
    warnings: list[str]


@dataclass
class SolutionData:
    """Input values are in `unit`; `crossings` are nearest to the current value first."""

    plant: CostedPlant
    path: str
    unit: Unit
    line: Line
    target: float | None
    current: float
    searched: tuple[float, float] = (math.nan, math.nan)
    reached: tuple[float, float] = (math.nan, math.nan)
    crossings: list[Crossing] = field(default_factory=list)
    varies_both: bool = False
    is_everywhere: bool = False

    @property
    def roots(self) -> list[Crossing]:
        return [crossing for crossing in self.crossings if not crossing.is_jump]


class _Response:
    """One plant's line as a function of one input. `factor` converts it to the other plant's unit and money."""

    def __init__(
        self, plant: CostedPlant, path: str, line: str, samples: list[Quantity], place: Place, factor: float = 1
    ) -> None:
        self.factor = factor
        self.plant = with_inputs_fixed(plant.document, {path: [Text.at(str(sample), place) for sample in samples]})
        self.path, self.unit, self.input = path, samples[0].unit, varied_line(self.plant, path, place)
        self.evaluator = Evaluator(self.plant, [self.input], find_lines(self.plant, [line]))

    def __call__(self, values: Value) -> Value:
        column, size = self.plant.inputs.value_for(self.path, Quantity(values, self.unit)), self.evaluator.chunk_size
        chunks = np.split(column, range(size, len(values), size))
        return np.concatenate([self.evaluator([chunk], len(chunk)).values[0] for chunk in chunks]) * self.factor

    def warnings(self, value: float) -> list[str]:
        inputs = [np.array([self.plant.inputs.value_for(self.path, Quantity(value, self.unit))])]
        return [reason for reason, _ in self.evaluator(inputs, 1).warnings]


def find_solution(
    plant: CostedPlant,
    path: str,
    target: Target | None,
    other_plant: CostedPlant | None,
    line_name: str | None,
    between: Range | None,
    hold: bool,
) -> SolutionData:
    place = place_of(path)
    path = numeric_path(plant.document, path, place)
    if other_plant is not None:
        other_plant, plant, _ = on_common_footing(other_plant, plant)
    goal = None if target is None else target.on(plant)
    line = goal.line if goal else find_line(plant, line_name)
    samples, ends = _starting_points(plant, path, between, place)
    own = _Response(plant, path, line.name, samples, place)
    if not own.evaluator.program.varies(0):
        raise input_error("unused", f"{line.name} does not depend on {path}", "solve for another input", place)
    solution = SolutionData(plant, path, own.unit, line, goal.value if goal else None, samples[0].number)
    response = None if other_plant is None else _other_response(solution, other_plant, samples, hold, place)
    other: Curve = (lambda values: solution.target) if response is None else response
    is_expensive = any(side is not None and side.evaluator.solver_calls for side in (own, response))
    search = RootSearch(lambda values: own(values) - other(values), own.input.is_count, is_expensive)
    for bracket in _scan(solution, own, other, search.towards_edges(search.grid(solution.current, ends))):
        solution.crossings.append(_crossing(own, other, search.narrowed(*bracket), search.tolerance, line.mean))
    return solution


def _starting_points(
    plant: CostedPlant, path: str, between: Range | None, place: Place
) -> tuple[list[Quantity], tuple[float, float] | None]:
    line = plant.ledger.lines.get(path)
    current = None
    with located(place):
        if line is not None and (line.written.startswith("=") or line.written[:1].isalpha()):
            current = parse_quantity(f"{line.mean!r} {plant.ledger.unit_of(line)}")
        elif written := line.written if line is not None else resolve_path(plant.document.root, path)[1].get("default"):
            current = parse_quantity(str(written))
    if between is None:
        if current is None:
            fix = "say between which values to search, as LOW..HIGH"
            raise input_error("usage", f"'{path}' has no value to start from", fix, place)
        return [current], None
    low, high, unit, _ = between
    start = current.unit.convert(current.number, unit) if current and current.unit.fits(unit) else (low + high) / 2
    return [Quantity(number, unit) for number in (start, low, high)], (low, high)


def _other_response(
    solution: SolutionData, other_plant: CostedPlant, samples: list[Quantity], hold: bool, place: Place
) -> _Response | None:
    """Return the other plant's response, or None if it stays as written and so gives a fixed target."""
    line = find_line(other_plant, solution.line.name)
    if (factor := line_factor(line, solution.line, money_factor(other_plant, solution.plant))) is None:
        message = f"{line.name} is not comparable between the two plants"
        raise input_error("incomparable", message, "choose another line", place)
    if hold or solution.path not in other_plant.ledger:
        solution.target = line.mean * factor
        return None
    money = samples[0].unit.money
    if money is not None and money.year is None and other_plant.basis.year != solution.plant.basis.year:
        fix = "search between amounts that have a year, or hold the other plant as written"
        raise input_error("cost-year", "the two plants would read this input in different years", fix, place)
    solution.varies_both = True
    return _Response(other_plant, solution.path, line.name, samples, place, factor)


def _scan(solution: SolutionData, own: _Response, other: Curve, grid: Value) -> list[Bracket]:
    """Record the range that the grid covers, and return its crossings, nearest to the current value first."""
    values = own(grid)
    gaps = values - other(grid)
    if not (valid := ~np.isnan(gaps)).any():
        return []
    solution.searched = float(grid[valid][0]), float(grid[valid][-1])
    solution.reached = float(values[valid].min()), float(values[valid].max())
    if solution.varies_both:
        gaps = np.where(np.abs(gaps) <= 1e-12 * np.abs(values), 0, gaps)
    if not gaps[valid].any():
        solution.is_everywhere = True
        return []
    return sorted(brackets(grid, gaps), key=lambda ends: abs(ends[0] - solution.current))[:_MOST_CROSSINGS]


def _crossing(own: _Response, other: Curve, bracket: Bracket, tolerance: float, as_written: float) -> Crossing:
    ends = np.array(bracket)
    levels = own(ends)
    misses = np.abs(levels - other(ends))
    best = np.nanargmin(misses)
    is_jump = not misses[best] <= tolerance * max(np.abs(levels).max(), np.nan_to_num(abs(as_written)))
    below, above = levels.tolist() if is_jump else [float(levels[best])] * 2
    return Crossing(float(ends[best]), below, above, is_jump, own.warnings(float(ends[best])))
