"""What a study watches at every point: the lines that it reports, the bounds of the inputs, and the checks."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.graph import Graph
from cestea_cli.ledger.lines import Check, Ledger, Line
from cestea_cli.ledger.operations import Value


class BoundsRule(NamedTuple):
    node: Line

    @property
    def is_error(self) -> bool:
        return True

    def reason(self, ledger: Ledger) -> str:
        assert self.node.bounds is not None
        return f"{self.node.name} must be {self.node.bounds.rule(ledger.unit_of(self.node))}"

    def broken_at(self, value: Value) -> Value | None:
        bounds = self.node.bounds
        assert bounds is not None
        if not bounds.whole and bounds.allows(value.min()) and bounds.allows(value.max()):
            return None
        return ~bounds.allows(value)


class CheckRule(NamedTuple):
    check: Check

    @property
    def node(self) -> Expr:
        return self.check.holds

    @property
    def is_error(self) -> bool:
        return self.check.diagnostic.severity == "error"

    def reason(self, ledger: Ledger) -> str:
        return f"{self.check.diagnostic.path}: {self.check.diagnostic.message}"

    def broken_at(self, value: Value) -> Value | None:
        return None if value.all() else value == 0


Rule = BoundsRule | CheckRule
"""`broken_at` takes the values of `node`, and gives the points that break the rule, or None if there are none."""


class Watch:
    """Made once for a plant, it serves any number of evaluators, each at the cost of the part that it varies."""

    def __init__(self, plant: CostedPlant, lines: Sequence[Line]) -> None:
        self.plant, self.lines = plant, lines
        self._checks = [check for check in plant.ledger.checks if check.diagnostic.severity != "note"]
        self.failing = [check for check in self._checks if not check.holds.value.all()]
        self._positions: dict[Expr, list[int]] = defaultdict(list)
        for position, check in enumerate(self._checks):
            self._positions[check.holds].append(position)
        formulas = [line for line in plant.ledger.lines.values() if line.bounds is not None and line.args]
        self.graph = Graph([*lines, *formulas, *self._positions])

    def rules_on(self, reached: Sequence[Expr]) -> list[Rule]:
        """Bounds first, and then checks, each in the order in which they were written."""
        bounds = [BoundsRule(node) for node in reached if isinstance(node, Line) and node.bounds is not None]
        positions = sorted(position for node in reached for position in self._positions.get(node, ()))
        return [*bounds, *(CheckRule(self._checks[position]) for position in positions)]
