"""Plants between the two sides of a diff, which have some of the changes and not the others.

A changed number is an array in one ledger. Any other change needs a ledger of its own for each combination.
"""

from typing import Any

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.plant.reading.document import document_from
from cestea_cli.studies.diff.changed_inputs import Change, Keys, leaves
from cestea_cli.studies.diff.common_basis import line_factor, money_factor
from cestea_cli.studies.diff.shapley import Worth
from cestea_cli.units.qualifiers import spelt_in_full
from cestea_cli.units.quantity import parse_quantity


def is_one_number(changes: list[Change]) -> bool:
    return len(changes) == 1 and changes[0].kind == "number"


class Hybrids:
    def __init__(self, before: CostedPlant, after: CostedPlant, line: str) -> None:
        self.before, self.after, self.line = before, after, line
        self.old, self.new = leaves(before), leaves(after)
        timelines = (before.inputs.timeline, after.inputs.timeline)
        self.horizon = max((len(timeline.years) for timeline in timelines if timeline.is_laid_out), default=None)

    def worth(self, players: list[list[Change]]) -> Worth:
        """The line's value for any coalitions of the players. It raises InputError if one of them cannot be costed."""
        numbers = {at: changes[0].path for at, changes in enumerate(players) if is_one_number(changes)}
        others = [at for at in range(len(players)) if at not in numbers]
        built: dict[int, Worth] = {}

        def worth(joined: Value) -> Value:
            codes, worths = joined[:, others] @ (2 ** np.arange(len(others))), np.empty(len(joined))
            for code in np.unique(codes).tolist():
                rows = joined[codes == code]
                if code not in built:
                    built[code] = self._build({c.keys for at in others if rows[0, at] for c in players[at]}, numbers)
                worths[codes == code] = built[code](rows)
            if not np.isfinite(worths).all():
                raise InputError
            return worths

        return worth

    def _build(self, applied: set[Keys], numbers: dict[int, str]) -> Worth:
        """One ledger with the applied changes, in which each player that is a number is switched by its column."""
        plant = build_plant(document_from(self._mix(applied), "diff"), for_study=True, horizon=self.horizon)
        line = plant.ledger[self.line]
        if (factor := line_factor(line, self.after.ledger[self.line], money_factor(plant, self.after))) is None:
            raise InputError
        if not (used := {at: path for at, path in numbers.items() if path in plant.ledger}):
            value = np.float64(line.mean * factor)
            return lambda joined: value
        program = Program([plant.ledger[path] for path in used.values()], [line])
        ends = {at: [_value(plant, side, path) for side in (self.before, self.after)] for at, path in used.items()}

        def worth(joined: Value) -> Value:
            return program([np.where(joined[:, at], new, old) for at, (old, new) in ends.items()])[0] * factor

        return worth

    def _mix(self, applied: set[Keys]) -> dict[str, Any]:
        def is_new(keys: Keys) -> bool:
            return any(keys[:size] in applied for size in range(1, len(keys) + 1))

        def is_new_parameter(keys: Keys) -> bool:
            return keys[0] == "parameters" and keys not in self.old

        values = {keys: value for keys, value in self.old.items() if not is_new(keys)}
        values |= {keys: value for keys, value in self.new.items() if is_new(keys) or is_new_parameter(keys)}
        plant = _nested(values)
        if "finance" in self.before.root and "finance" in self.after.root:
            plant.setdefault("finance", {})
        if not self.line.startswith("results."):
            plant.pop("results", None)
        # A unit in one side's currency would be foreign money under the other's basis.
        if "product" in plant and self.after.product is not None:
            units = self.after.product.units if "per_" in self.line else self.after.product.units[:1]
            plant["product"]["report_in"] = [spelt_in_full(unit) for unit in units]
        return plant


def _value(plant: CostedPlant, side: CostedPlant, path: str) -> float:
    """A side's input, in the unit that `plant` holds it in."""
    return plant.inputs.value_for(path, parse_quantity(side.ledger[path].written))


def _nested(values: dict[Keys, Any]) -> dict[str, Any]:
    """
    >>> _nested({("a", "b"): 1, ("a", "c"): 2})
    {'a': {'b': 1, 'c': 2}}
    """
    tree: dict[str, Any] = {}
    for keys, value in values.items():
        block = tree
        for key in keys[:-1]:
            block = block.setdefault(key, {})
            if not isinstance(block, dict):
                raise InputError
        block.setdefault(keys[-1], {} if value == {} else value)
    return tree
