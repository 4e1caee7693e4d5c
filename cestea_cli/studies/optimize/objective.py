"""The objective function over the decision variables, and the intervals on which it is smooth."""

import math
from collections.abc import Sequence
from functools import reduce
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
_CHECKED_BY_DISPATCH = ("infeasible", "unsolved")


class Surface:
    """The objective function. A point holds the decision variables, and then the yearly `totals` of the dispatch.

    Several points are the columns of an array. `sign` is -1 for a line to maximize, so the least value is the best.
    """

    def __init__(self, plant: CostedPlant, choices: Sequence[Choice], line: Line, sign: int) -> None:
        self.plant, self.choices, self.line, self.sign = plant, choices, line, sign
        nodes = {} if plant.operation is None else plant.operation.totals.nodes
        self.totals = list(nodes)
        self.written = np.array([*(choice.now for choice in choices), *(node.mean for node in nodes.values())])
        self._varied = [*(choice.line for choice in choices), *nodes.values()]
        rules = _error_rules(plant)
        upstream = reachable([line, *(rule.node for rule in rules)], stop_at=set(self._varied))
        self._held = [node for node in upstream if _is_solved(node) and node not in self._varied]
        self._objective = self.program([line])
        own = reachable([line], stop_at={*self._varied, *self._held})
        self._steps = self.program([node for node in own if node.operation in _STEPS])
        self._read_rules(rules)

    def _read_rules(self, rules: list[Rule]) -> None:
        """Keep the rules that depend on the point. A rule that is broken at every point is an error in the plant."""
        program = self.program([rule.node for rule in rules])
        self.rules = [rule for at, rule in enumerate(rules) if program.varies(at)]
        self._rules = self.program([rule.node for rule in self.rules])
        fixed = (rule for at, rule in enumerate(rules) if isinstance(rule, CheckRule) and not program.varies(at))
        if failures := [failure for rule in fixed if (failure := rule.check.failure())]:
            raise InputError(failures[0])

    def program(self, outputs: Sequence[Expr]) -> Program:
        return Program([*self._varied, *self._held], outputs)

    def run(self, program: Program, points: Value) -> Value:
        """Evaluate a program, with one row for each output."""
        rows = [np.broadcast_to(result, points.shape[1:]) for result in program(self._inputs(points))]
        return np.array(rows, float).reshape(len(rows), *points.shape[1:])

    def _inputs(self, points: Value) -> list[Value]:
        inputs = [choice.for_line(values) for choice, values in zip(self.choices, points, strict=False)]
        return [*inputs, *points[len(self.choices) :], *(np.float64(node.mean) for node in self._held)]

    def depends_on(self, axis: int) -> bool:
        return self._varied[axis] in reachable([self.line], stop_at={*self._varied, *self._held})

    def unchecked(self, points: Value) -> Value:
        return self.sign * self.run(self._objective, points)[0]

    def __call__(self, points: Value) -> Value:
        """Return the objective, which is infinite where the plant has an error."""
        values = self.unchecked(points)
        return np.where(reduce(np.logical_or, self._failures(points).values(), ~np.isfinite(values)), np.inf, values)

    def broken(self, points: Value) -> Value:
        """Return where each of the `rules` is broken, in one row for each."""
        broken = np.zeros((len(self.rules), *points.shape[1:]), bool)
        for at, where in self._failures(points).items():
            broken[at] = where
        return broken

    def _failures(self, points: Value) -> dict[int, Value]:
        """Return where rules are broken, by their position. A large plant has too many to keep all their values."""
        failures = {}

        def receive(at: int, value: Value) -> None:
            if (where := self.rules[at].broken_at(value)) is not None:
                failures[at] = where

        self._rules.run(self._inputs(points).__getitem__, receive)
        return failures

    def first_error(self, points: Value) -> str:
        broken = [at for at, where in self._failures(points).items() if where.any()]
        return self.rules[min(broken)].reason(self.plant.ledger) if broken else ""

    def steps(self, points: Value) -> Value:
        """Return the counts and conditions, such as the number of trains, at whose change the objective may jump."""
        return np.nan_to_num(self.run(self._steps, points))

    def along(self, point: Value, axis: int, values: Value) -> Value:
        """Return points that differ from this one on one axis only."""
        points = np.repeat(point[:, np.newaxis], len(values), axis=1)
        points[axis] = values
        return points


def _is_solved(node: Expr) -> bool:
    return isinstance(node.operation, SolverOperation)


def _error_rules(plant: CostedPlant) -> list[Rule]:
    ledger = plant.ledger
    bounds = [BoundsRule(line) for line in ledger.lines.values() if line.bounds is not None]
    checks = [CheckRule(check) for check in ledger.checks if check.diagnostic.code not in _CHECKED_BY_DISPATCH]
    return [*bounds, *(rule for rule in checks if rule.is_error)]


REACH = 1e3
"""A capacity is searched from its typical size divided by this factor up to that size multiplied by it."""
_POINTS = 1501
_HALVINGS = 24


class Piece(NamedTuple):
    low: float
    high: float


def scan(surface: Surface, axis: int, typical: float, count: int = _POINTS) -> Value:
    """Return logarithmically spaced values from the lower to the upper bound."""
    low, high = surface.choices[axis].low, surface.choices[axis].high
    last = high if math.isfinite(high) else max(typical, low) * REACH
    return np.unique([low, *np.geomspace(max(low, min(typical, last) / REACH), last, count)] if last else [0.0])


def pieces_along(surface: Surface, point: Value, axis: int, typical: float) -> list[Piece]:
    """Return the intervals without a step or an error, in rising order. Zero alone may be one of them."""
    values = scan(surface, axis, typical)
    broken = surface.broken(surface.along(point, axis, values))
    # A rule that is broken along the whole axis is broken by another variable.
    counts = ~broken.all(axis=1)

    def marks(values: Value) -> Value:
        """Return the steps, and last whether there is an error. Leaving a part out does not count as a step."""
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
