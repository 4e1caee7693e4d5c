"""The objective function over the decision variables, and the intervals on which it is smooth."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.ledger.solver_calls import SolverOperation
from cestea_cli.studies.evaluator import BoundsRule, CheckRule, Rule
from cestea_cli.studies.optimize.variables import Choice, rounded

_STEPS = (ops.CEIL, ops.FLOOR, *ops.COMPARISONS.values())
_JUDGED_BY_DISPATCH = ("infeasible", "unsolved")


class Surface:
    """A point holds the choices, and then the totals named in `totals`. Many points are the columns of an array.

    `sign` is -1 for a line that is better when high, so that the least value is always the best.
    """

    def __init__(self, plant: CostedPlant, choices: Sequence[Choice], line: Line, sign: int) -> None:
        self.plant, self.choices, self.line, self.sign = plant, choices, line, sign
        nodes = {} if plant.operation is None else plant.operation.totals.nodes
        self.totals = list(nodes)
        self.written = np.array([*(choice.now for choice in choices), *(node.mean for node in nodes.values())])
        self._varied = [*(choice.line for choice in choices), *nodes.values()]
        rules = _error_rules(plant)
        beneath = reachable([line, *(rule.node for rule in rules)], stop_at=set(self._varied))
        self._held = [node for node in beneath if _is_solved(node) and node not in self._varied]
        self._objective = self.program([line])
        own = reachable([line], stop_at={*self._varied, *self._held})
        self._steps = self.program([node for node in own if node.operation in _STEPS])
        self._read_rules(rules)

    def _read_rules(self, rules: list[Rule]) -> None:
        """Keep those that a point can break. One that is broken everywhere is the plant's own error."""
        program = self.program([rule.node for rule in rules])
        self.rules = [rule for at, rule in enumerate(rules) if program.varies(at)]
        self._rules = self.program([rule.node for rule in self.rules])
        fixed = (rule for at, rule in enumerate(rules) if isinstance(rule, CheckRule) and not program.varies(at))
        if failures := [failure for rule in fixed if (failure := rule.check.failure())]:
            raise InputError(failures[0])

    def program(self, outputs: Sequence[Expr]) -> Program:
        return Program([*self._varied, *self._held], outputs)

    def run(self, program: Program, points: Value) -> Value:
        """One row for each output."""
        inputs = [choice.for_line(values) for choice, values in zip(self.choices, points, strict=False)]
        inputs += [*points[len(self.choices) :], *(np.float64(node.mean) for node in self._held)]
        rows = [np.broadcast_to(result, points.shape[1:]) for result in program(inputs)]
        return np.array(rows, float).reshape(len(rows), *points.shape[1:])

    def moves_with(self, axis: int) -> bool:
        return self._varied[axis] in reachable([self.line], stop_at={*self._varied, *self._held})

    def unchecked(self, points: Value) -> Value:
        return self.sign * self.run(self._objective, points)[0]

    def __call__(self, points: Value) -> Value:
        """The objective, which is infinite where the plant has an error."""
        values = self.unchecked(points)
        return np.where(self.broken(points).any(axis=0) | ~np.isfinite(values), np.inf, values)

    def broken(self, points: Value) -> Value:
        """One row for each of the `rules`."""
        values = self.run(self._rules, points)
        broken = np.zeros(values.shape, bool)
        for at, rule in enumerate(self.rules):
            if (where := rule.broken_at(values[at])) is not None:
                broken[at] = where
        return broken

    def first_error(self, points: Value) -> str:
        broken = zip(self.rules, self.broken(points), strict=True)
        return next((rule.reason(self.plant.ledger) for rule, where in broken if where.any()), "")

    def steps(self, points: Value) -> Value:
        """The counts and the switches, such as trains and sources, at whose change the objective may jump."""
        return np.nan_to_num(self.run(self._steps, points))

    def along(self, point: Value, axis: int, values: Value) -> Value:
        """The points that differ from this one on one axis."""
        points = np.repeat(point[:, np.newaxis], len(values), axis=1)
        points[axis] = values
        return points


def _is_solved(node: Expr) -> bool:
    return isinstance(node.operation, SolverOperation)


def _error_rules(plant: CostedPlant) -> list[Rule]:
    ledger = plant.ledger
    bounds = [BoundsRule(line) for line in ledger.lines.values() if line.bounds is not None]
    checks = [CheckRule(check) for check in ledger.checks if check.diagnostic.code not in _JUDGED_BY_DISPATCH]
    return [*bounds, *(rule for rule in checks if rule.is_error)]


REACH = 1e3
"""How far to either side of its typical size a capacity is looked at."""
_POINTS = 1501
_HALVINGS = 24


class Piece(NamedTuple):
    low: float
    high: float


def scan(surface: Surface, axis: int, typical: float, count: int = _POINTS) -> Value:
    """Values from bound to bound, evenly spaced in their logarithm."""
    low, high = surface.choices[axis].low, surface.choices[axis].high
    last = high if math.isfinite(high) else max(typical, low) * REACH
    return np.unique([low, *np.geomspace(max(low, min(typical, last) / REACH), last, count)] if last else [0.0])


def pieces_along(surface: Surface, point: Value, axis: int, typical: float) -> list[Piece]:
    """From the lowest up. Zero is a piece of its own where the smallest sizes are ruled out."""
    values = scan(surface, axis, typical)
    broken = surface.broken(surface.along(point, axis, values))
    # A rule that is broken all along is broken by another choice.
    counts = ~broken.all(axis=1)

    def marks(values: Value) -> Value:
        """The steps, and last whether there is an error. Whether a part is there at all is no step."""
        steps = surface.steps(surface.along(point, axis, np.maximum(values, first_size)))
        return np.vstack([steps, surface.broken(surface.along(point, axis, values))[counts].any(axis=0)])

    first_size = values[min(1, len(values) - 1)] if values[0] == 0 else 0
    marked = marks(values)
    changes = np.flatnonzero((marked[:, 1:] != marked[:, :-1]).any(axis=0))
    below, above = values[changes], values[changes + 1]
    for _ in range(_HALVINGS if len(changes) else 0):
        middle = (below + above) / 2
        is_same = (marks(middle) == marked[:, changes]).all(axis=0)
        below, above = np.where(is_same, middle, below), np.where(is_same, above, middle)
    lows = [values[0], *(rounded(edge, up=True) for edge in above)]
    highs = [*(rounded(edge * (1 + 1e-9), up=False) for edge in below), surface.choices[axis].high]
    has_error = marked[-1, [0, *(changes + 1)]]
    return [Piece(low, high) for low, high, bad in zip(lows, highs, has_error, strict=True) if low <= high and not bad]


def spread(choice: Choice, count: int) -> Value:
    """Return evenly spaced values over the range. A fine scan of a wide range also gets logarithmically spaced ones."""
    values = np.linspace(choice.low, choice.high, count)
    if count > 5 and 0 < 10 * choice.low < choice.high:
        values = np.append(values, np.geomspace(choice.low, choice.high, count))
    return np.unique(np.round(values) if choice.line.is_count else values)
