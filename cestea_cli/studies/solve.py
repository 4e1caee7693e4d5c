"""The value of an input at which a line meets a target, or at which two plants break even."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place, located, refuse
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import resolve_path
from cestea_cli.studies.diff.common_basis import line_factor, money_factor, on_common_footing
from cestea_cli.studies.sweep.axes import parse_range
from cestea_cli.studies.targets import parse_target
from cestea_cli.studies.varying import Evaluator, find_line, find_lines, numeric_path, pinned, varied_line
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import Unit

_SCAN_POINTS = 2001
_MOST_CROSSINGS = 10

Curve = Callable[[Value], Value]


class Crossing(NamedTuple):
    """The line just below and just above `value`. They differ at a jump."""

    value: float
    below: float
    above: float
    is_jump: bool
    warnings: list[str]


@dataclass
class Solution:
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
    """One plant's line as a function of one input."""

    def __init__(self, plant: CostedPlant, path: str, line: str, samples: list[Quantity], place: Place) -> None:
        self.plant = pinned(plant.document, {path: [Text.at(str(sample), place) for sample in samples]})
        self.path, self.unit, self.input = path, samples[0].unit, varied_line(self.plant, path, place)
        self.evaluator = Evaluator(self.plant, [self.input], find_lines(self.plant, [line]))

    def __call__(self, values: Value) -> Value:
        return self.evaluator(
            [self.plant.inputs.value_for(self.path, Quantity(values, self.unit))], len(values)
        ).values[0]

    def warnings(self, value: float) -> list[str]:
        inputs = [np.array([self.plant.inputs.value_for(self.path, Quantity(value, self.unit))])]
        return [reason for reason, _ in self.evaluator(inputs, 1).warnings]


def solve(
    plant: CostedPlant,
    path: str,
    target: str | None,
    rival: CostedPlant | None,
    line_name: str | None,
    between: str | None,
    hold: bool,
) -> Solution:
    place = place_of(path)
    path = numeric_path(plant.document, path, place)
    if rival is not None:
        rival, plant, _ = on_common_footing(rival, plant)
    goal = None if target is None else parse_target(plant, target)
    line = goal.line if goal else find_line(plant, line_name)
    samples, ends = _starting_points(plant, path, between, place)
    own = _Response(plant, path, line.name, samples, place)
    if not own.evaluator.program.varies(0):
        raise refuse("unused", f"{line.name} does not depend on {path}", "solve for another input", place)
    solution = Solution(plant, path, own.unit, line, goal.value if goal else None, samples[0].number)
    other = _rival_curve(solution, rival, samples, hold, place) if rival is not None else lambda values: solution.target
    is_whole = own.input.is_count
    grid = np.linspace(min(ends), max(ends), _SCAN_POINTS) if ends else _wide_grid(samples[0].number)
    _search(solution, own, other, np.unique(np.round(grid) if is_whole else grid), is_whole)
    return solution


def _starting_points(
    plant: CostedPlant, path: str, between: str | None, place: Place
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
            raise refuse(
                "usage",
                f"'{path}' has no value to start from",
                "say between which values to search, as LOW..HIGH",
                place,
            )
        return [current], None
    with located(place_of(between)):
        low, high, unit = parse_range(between)
    start = current.unit.convert(current.number, unit) if current and current.unit.fits(unit) else (low + high) / 2
    return [Quantity(number, unit) for number in (start, low, high)], (low, high)


def _wide_grid(start: float) -> Value:
    """Fine near the start and near zero, and out to 10,000 times the start on both sides."""
    steps = abs(start or 1) * np.logspace(-5, 4, _SCAN_POINTS)
    return np.concatenate([start - steps, start + steps, steps, -steps, [0, 1, 100, start]])


def _rival_curve(solution: Solution, rival: CostedPlant, samples: list[Quantity], hold: bool, place: Place) -> Curve:
    line = find_line(rival, solution.line.name)
    if (factor := line_factor(line, solution.line, money_factor(rival, solution.plant))) is None:
        raise refuse("incomparable", f"{line.name} is not comparable between the two", "choose another line", place)
    if hold or solution.path not in rival.ledger:
        solution.target = line.mean * factor
        return lambda values: solution.target
    money = samples[0].unit.money
    if money is not None and money.year is None and rival.basis.year != solution.plant.basis.year:
        fix = "search between amounts that have a year, or hold the other plant as written"
        raise refuse("cost-year", "the two plants would read this input in different years", fix, place)
    response, solution.varies_both = _Response(rival, solution.path, line.name, samples, place), True
    return lambda values: response(values) * factor


def _search(solution: Solution, own: _Response, other: Curve, grid: Value, is_whole: bool) -> None:
    values = own(grid)
    gaps = values - other(grid)
    if not (valid := ~np.isnan(gaps)).any():
        return
    solution.searched = float(grid[valid][0]), float(grid[valid][-1])
    solution.reached = float(values[valid].min()), float(values[valid].max())
    if solution.varies_both:
        gaps = np.where(np.abs(gaps) <= 1e-12 * np.abs(values), 0, gaps)
    if not gaps[valid].any():
        solution.is_everywhere = True
        return
    signs = np.sign(gaps)
    brackets = [(grid[at], grid[at + 1]) for at in np.flatnonzero(signs[:-1] * signs[1:] < 0)]
    brackets += [(value, value) for value in grid[signs == 0]]
    for low, high in sorted(brackets, key=lambda ends: abs(ends[0] - solution.current))[:_MOST_CROSSINGS]:
        for _ in range(0 if low == high else 12):
            points = np.linspace(low, high, 33)
            points = np.unique(np.round(points)) if is_whole else points
            finer = np.sign(own(points) - other(points))
            if not (changed := np.flatnonzero(finer[1:] != finer[0])).size:
                break
            low, high = points[changed[0]], points[changed[0] + 1]
        ends = np.array([low, high])
        levels = own(ends)
        misses = np.abs(levels - other(ends))
        scale = max(np.abs(levels).max(), abs(solution.line.mean) if not math.isnan(solution.line.mean) else 0)
        value = float(ends[np.nanargmin(misses)])
        is_jump = not np.nanmin(misses) <= 1e-8 * scale
        below, above = levels.tolist() if is_jump else [float(levels[np.nanargmin(misses)])] * 2
        solution.crossings.append(Crossing(value, below, above, is_jump, own.warnings(value)))
