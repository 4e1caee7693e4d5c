"""The objective function over the decision variables, and the intervals on which it is smooth."""

import math
from collections.abc import Sequence
from copy import copy
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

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
from cestea_cli.studies.targets import Threshold

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation

_STEPS = (ops.CEIL, ops.FLOOR, *ops.COMPARISONS.values())
_CHECKED_BY_DISPATCH = ("infeasible", "unsolved")
_PENALTY = 1e4
"""A constraint that is missed by 1 % adds 100 times the objective, so a point that meets it always wins."""


class Constraint(NamedTuple):
    """A floor or a ceiling on a node. `scale` is the amount that counts as 100 % when it is missed."""

    node: Expr
    limit: float
    is_floor: bool
    scale: float

    @classmethod
    def of(cls, threshold: Threshold) -> "Constraint":
        line, limit, is_floor = threshold
        return cls(line, limit, is_floor, abs(limit) or float(np.nan_to_num(abs(line.mean), posinf=0)) or 1.0)

    def excess(self, values: Value) -> Value:
        """Return the share by which the values miss the limit, less rounding errors. It is negative within it."""
        beyond = (self.limit - values if self.is_floor else values - self.limit) / self.scale
        return np.nan_to_num(beyond, nan=1e3, posinf=1e9, neginf=-1e9) - (1e-12 if self.limit else 1e-7)

    def relaxed(self, share: float) -> "Constraint":
        return self._replace(limit=self.limit + share * self.scale * (-1 if self.is_floor else 1))


class Surface:
    """The objective function with its constraints. Several points are the columns of an array.

    A point holds the decision variables. With an `operation`, it also holds that operation's yearly `totals`, as a
    linear program chooses them, and no dispatch is solved. Without one, every value equals that of `cestea run`.

    `sign` is -1 for a line to maximize, so the least value is the best. The dispatch of the plants in `unsized` need
    not be feasible yet.
    """

    def __init__(
        self,
        plant: CostedPlant,
        choices: Sequence[Choice],
        line: Line,
        constraints: Sequence[Constraint] = (),
        operation: "HourlyOperation | None" = None,
        unsized: Sequence[CostedPlant] = (),
    ) -> None:
        self.plant, self.choices, self.line, self.operation = plant, choices, line, operation
        self.sign = -1 if line.higher_is_better else 1
        nodes = {} if operation is None else operation.totals.nodes
        self.totals = list(nodes)
        self.written = np.array([*(choice.now for choice in choices), *(node.mean for node in nodes.values())])
        self.variables: list[Expr] = [*(choice.line for choice in choices), *nodes.values()]
        rules = _error_rules(plant, unsized if operation is None else plant.plants)
        roots = [line, *(each.node for each in constraints), *(rule.node for rule in rules)]
        upstream = [] if operation is None else reachable(roots, stop_at=set(self.variables))
        self._held = [node for node in upstream if _is_solved(node) and node not in self.variables]
        self._read_rules(rules)
        self._set_problem(constraints, line)

    def _set_problem(self, constraints: Sequence[Constraint], objective: Expr) -> None:
        self.constraints, self.objective = constraints, objective
        self._objective = self.program([objective])
        self._constrained = self.program([each.node for each in constraints])
        own = [] if self.operation is None else self._upstream()
        self._steps = self.program([node for node in own if node.operation in _STEPS])

    def changed(self, constraints: Sequence[Constraint], objective: Expr | None = None) -> "Surface":
        """Return this surface with other constraints, and another objective if one is given."""
        surface = copy(self)
        surface._set_problem(constraints, self.objective if objective is None else objective)
        return surface

    def _upstream(self) -> list[Expr]:
        roots = [self.objective, *(each.node for each in self.constraints)]
        return reachable(roots, stop_at={*self.variables, *self._held})

    def _read_rules(self, rules: list[Rule]) -> None:
        """Keep the rules that depend on the point. A rule that is broken at every point is an error in the plant."""
        program = self.program([rule.node for rule in rules])
        self.rules = [rule for at, rule in enumerate(rules) if program.varies(at)]
        self._rules = self.program([rule.node for rule in self.rules])
        fixed = (rule for at, rule in enumerate(rules) if isinstance(rule, CheckRule) and not program.varies(at))
        if failures := [failure for rule in fixed if (failure := rule.check.failure())]:
            raise InputError(failures[0])

    def program(self, outputs: Sequence[Expr]) -> Program:
        return Program([*self.variables, *self._held], outputs)

    def run(self, program: Program, points: Value) -> Value:
        """Evaluate a program, with one row for each output."""
        rows = [np.broadcast_to(result, points.shape[1:]) for result in program(self._inputs(points))]
        return np.array(rows, float).reshape(len(rows), *points.shape[1:])

    def _inputs(self, points: Value) -> list[Value]:
        inputs = [choice.for_line(values) for choice, values in zip(self.choices, points, strict=False)]
        return [*inputs, *points[len(self.choices) :], *(np.float64(node.mean) for node in self._held)]

    def depends_on(self, axis: int) -> bool:
        """Return whether the objective or a constraint depends on an axis."""
        return self.variables[axis] in self._upstream()

    def constrained(self, points: Value) -> Value:
        """Return the values of the constrained nodes, in one row for each."""
        return self.run(self._constrained, points)

    def excess(self, points: Value) -> Value:
        """Return the share by which each constraint is missed, in one row for each."""
        values = self.constrained(points)
        return np.reshape([each.excess(row) for each, row in zip(self.constraints, values, strict=True)], values.shape)

    def unchecked(self, points: Value) -> Value:
        return self.sign * self.run(self._objective, points)[0]

    def __call__(self, points: Value) -> Value:
        """Return the objective, with a penalty where a constraint is missed. It is infinite where the plant has an
        error.
        """
        values = self.unchecked(points)
        if self.constraints:
            size = np.abs(values) + (float(np.nan_to_num(abs(self.line.mean), posinf=0)) or 1.0)
            with np.errstate(invalid="ignore"):
                values = values + _PENALTY * size * np.maximum(self.excess(points), 0).sum(axis=0)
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


def _error_rules(plant: CostedPlant, without_dispatch: Sequence[CostedPlant]) -> list[Rule]:
    """Return the rules that give an error, except those on the dispatch of some plants."""
    checks = (check for each in without_dispatch for check in each.ledger.own_checks)
    skipped = {check.holds for check in checks if check.diagnostic.code in _CHECKED_BY_DISPATCH}
    bounds = [BoundsRule(line) for line in plant.ledger.lines.values() if line.bounds is not None]
    rules = [CheckRule(check) for check in plant.ledger.checks if check.holds not in skipped]
    return [*bounds, *(rule for rule in rules if rule.is_error)]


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
