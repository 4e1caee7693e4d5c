"""Why a line moved: the change split among the inputs that differ.

A changed number is an array in one ledger. Any other change needs a ledger of its own for each combination.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.plant.reading.document import document_from
from cestea_cli.studies.diff.changed_inputs import Change, Keys, leaves
from cestea_cli.studies.diff.common_basis import line_factor, money_factor
from cestea_cli.studies.diff.conventions import is_choice, is_idle_choice
from cestea_cli.studies.diff.shapley import sampled_orders, shapley_values
from cestea_cli.units.quantity import parse_quantity

_LINES_TO_REBUILD = 60_000
_LINES_FOR_CONVENTIONS = 120_000
_MOST_PLANTS = 128


@dataclass
class Contribution:
    label: str
    changes: list[Change]
    value: float = 0.0

    @property
    def is_number(self) -> bool:
        return len(self.changes) == 1 and self.changes[0].kind == "number"


@dataclass
class Attribution:
    """`orders` is how many orders were sampled, or 0 if all were counted."""

    contributions: list[Contribution]
    orders: int
    is_merged: bool


def attribute(
    before: CostedPlant, after: CostedPlant, changes: list[Change], line: str, ends: tuple[float, float]
) -> Attribution:
    """Split as finely as the plants in between can be costed."""
    relevant = [change for change in changes if change.kind != "label" and not _only_names_a_value(change)]
    relevant = [change for change in relevant if not is_idle_choice(change.keys, before, after)]
    if not relevant:
        return Attribution([], 0, False)
    hybrids = _Hybrids(before, after, line)
    most_rebuilt = max(1, min(7, int(math.log2(_LINES_TO_REBUILD / len(after.ledger.lines)))))
    for coarseness in range(3):
        players = _players(relevant, coarseness)
        rebuilt = [player for player in players if not player.is_number]
        if sum(not is_choice(player.changes[0].keys) for player in rebuilt) > most_rebuilt:
            continue
        orders = _orders(len(players), len(rebuilt), len(after.ledger.lines))
        try:
            values = hybrids.split(players, ends, orders)
        except (InputError, BadValueError):
            continue
        for player, value in zip(players, values, strict=True):
            player.value = float(value)
        return Attribution(players, orders, coarseness > 0)
    return Attribution([Contribution("all changes together", relevant, ends[1] - ends[0])], 0, True)


def _orders(players: int, rebuilt: int, lines: int) -> int:
    """Conventions are never merged, as their split is what is asked for. If they are many, few orders are taken."""
    plants = max(2, min(_MOST_PLANTS, _LINES_FOR_CONVENTIONS // lines))
    return sampled_orders(players) if 2**rebuilt <= plants else 2 * max(1, plants // (2 * rebuilt))


def _only_names_a_value(change: Change) -> bool:
    """A parameter on one side alone acts through the formulas that use it, which are changes of their own."""
    return change.keys[0] == "parameters" and None in (change.before, change.after)


def _players(changes: list[Change], coarseness: int) -> list[Contribution]:
    rebuilt = {change.entry for change in changes if change.kind != "number"}
    groups: dict[str, list[Change]] = {}
    for change in changes:
        is_drawn_in = coarseness == 2 and (change.entry in rebuilt or change.keys[0] in ("equipment", "parameters"))
        if change.kind == "number" and not is_drawn_in:
            groups[change.path] = [change]
        else:
            stands_alone = coarseness == 0 or is_choice(change.keys)
            groups.setdefault(f"{change.entry} " if stands_alone else "structure ", []).append(change)
    return [
        Contribution(found[0].path if len(found) == 1 else name.strip(), found)
        for name, found in sorted(groups.items())
    ]


class _Hybrids:
    """Plants that have some of the changes and not the others."""

    def __init__(self, before: CostedPlant, after: CostedPlant, line: str) -> None:
        self.before, self.after, self.line = before, after, line
        self.old, self.new = leaves(before), leaves(after)
        timelines = (before.inputs.timeline, after.inputs.timeline)
        self.horizon = max((len(timeline.years) for timeline in timelines if timeline.is_laid_out), default=None)

    def split(self, players: list[Contribution], ends: tuple[float, float], orders: int) -> Value:
        numbers = [at for at, player in enumerate(players) if player.is_number]
        others = [at for at, player in enumerate(players) if not player.is_number]
        built: dict[int, tuple[Program, list[tuple[int, float, float]], float]] = {}

        def worth(joined: Value) -> Value:
            codes, worths = joined[:, others] @ (2 ** np.arange(len(others))), np.empty(len(joined))
            for code in np.unique(codes).tolist():
                if code not in built:
                    applied = [
                        change
                        for bit, at in enumerate(others)
                        if int(code) >> bit & 1
                        for change in players[at].changes
                    ]
                    built[code] = self._compile(applied, {at: players[at].changes[0].path for at in numbers})
                program, switches, factor = built[code]
                rows = joined[codes == code]
                worths[codes == code] = (
                    program([np.where(rows[:, at], new, old) for at, old, new in switches])[0] * factor
                )
            if not np.isfinite(worths).all():
                raise InputError
            return worths

        if not np.allclose(
            worth(np.array([[False] * len(players), [True] * len(players)])), ends, rtol=1e-9, atol=1e-9
        ):
            raise InputError
        return shapley_values(worth, len(players), orders)

    def _compile(
        self, applied: list[Change], paths: dict[int, str]
    ) -> tuple[Program, list[tuple[int, float, float]], float]:
        plant = build_plant(
            document_from(self._mix({change.keys for change in applied}), "diff"), for_study=True, horizon=self.horizon
        )
        used = {at: path for at, path in paths.items() if path in plant.ledger}
        switches = [
            (at, self._value(plant, self.before, path), self._value(plant, self.after, path))
            for at, path in used.items()
        ]
        line = plant.ledger[self.line]
        if (factor := line_factor(line, self.after.ledger[self.line], money_factor(plant, self.after))) is None:
            raise InputError
        return Program([plant.ledger[path] for path in used.values()], [line]), switches, factor

    @staticmethod
    def _value(plant: CostedPlant, side: CostedPlant, path: str) -> float:
        return plant.inputs.value_for(path, parse_quantity(side.ledger[path].written))

    def _mix(self, applied: set[Keys]) -> dict[str, Any]:
        def is_new(keys: Keys) -> bool:
            return any(keys[:size] in applied for size in range(1, len(keys) + 1))

        values = {keys: value for keys, value in self.old.items() if not is_new(keys)}
        values |= {
            k: value for k, value in self.new.items() if is_new(k) or (k[0] == "parameters" and k not in self.old)
        }
        plant: dict[str, Any] = {}
        for keys, value in values.items():
            block = plant
            for key in keys[:-1]:
                block = block.setdefault(key, {})
                if not isinstance(block, dict):
                    raise InputError
            block.setdefault(keys[-1], {} if value == {} else value)
        if "finance" in self.before.root and "finance" in self.after.root:
            plant.setdefault("finance", {})
        if not self.line.startswith("results."):
            plant.pop("results", None)
        # A unit in one side's currency would be foreign money under the other's basis.
        if "product" in plant and self.after.product is not None:
            plant["product"]["report_in"] = [
                str(unit) for unit in self.after.product.units[: None if "per_" in self.line else 1]
            ]
        return plant
