"""The value of an input at which a line meets a target, or at which two plants break even."""

import math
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
from cestea_cli.studies.search import Bracket, Curve, Search, brackets
from cestea_cli.studies.sweep.axes import parse_range
from cestea_cli.studies.targets import parse_target
from cestea_cli.studies.varying import Evaluator, find_line, find_lines, numeric_path, pinned, varied_line
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import Unit

_MOST_CROSSINGS = 10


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
    """One plant's line as a function of one input. `factor` brings it to the other plant's unit and money."""

    def __init__(
        self, plant: CostedPlant, path: str, line: str, samples: list[Quantity], place: Place, factor: float = 1
    ) -> None:
        self.factor = factor
        self.plant = pinned(plant.document, {path: [Text.at(str(sample), place) for sample in samples]})
        self.path, self.unit, self.input = path, samples[0].unit, varied_line(self.plant, path, place)
        self.evaluator = Evaluator(self.plant, [self.input], find_lines(self.plant, [line]))

    def __call__(self, values: Value) -> Value:
        column, size = self.plant.inputs.value_for(self.path, Quantity(values, self.unit)), self.evaluator.chunk_size
        chunks = np.split(column, range(size, len(values), size))
        return np.concatenate([self.evaluator([chunk], len(chunk)).values[0] for chunk in chunks]) * self.factor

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
    response = None if rival is None else _rival_response(solution, rival, samples, hold, place)
    other: Curve = (lambda values: solution.target) if response is None else response
    is_sparing = any(side is not None and side.evaluator.costly for side in (own, response))
    search = Search(lambda values: own(values) - other(values), own.input.is_count, is_sparing)
    for bracket in _scan(solution, own, other, search.towards_edges(search.grid(solution.current, ends))):
        solution.crossings.append(_crossing(own, other, search.narrowed(*bracket), search.tolerance, line.mean))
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


def _rival_response(
    solution: Solution, rival: CostedPlant, samples: list[Quantity], hold: bool, place: Place
) -> _Response | None:
    """None if the rival stays as it is written, and its line is the solution's target."""
    line = find_line(rival, solution.line.name)
    if (factor := line_factor(line, solution.line, money_factor(rival, solution.plant))) is None:
        raise refuse("incomparable", f"{line.name} is not comparable between the two", "choose another line", place)
    if hold or solution.path not in rival.ledger:
        solution.target = line.mean * factor
        return None
    money = samples[0].unit.money
    if money is not None and money.year is None and rival.basis.year != solution.plant.basis.year:
        fix = "search between amounts that have a year, or hold the other plant as written"
        raise refuse("cost-year", "the two plants would read this input in different years", fix, place)
    solution.varies_both = True
    return _Response(rival, solution.path, line.name, samples, place, factor)


def _scan(solution: Solution, own: _Response, other: Curve, grid: Value) -> list[Bracket]:
    """Record what the grid covers, and give its crossings, nearest to the current value first."""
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
