"""Attributing the change of a line to the inputs that differ, by Shapley values.

A changed number is an array in one ledger. Any other change needs a ledger of its own for each combination.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.ledger.solver_calls import problems_among
from cestea_cli.plant.reading.document import document_from
from cestea_cli.studies.diff.changed_inputs import Change, Keys, is_choice, is_unused_choice, leaves
from cestea_cli.studies.diff.sides import line_factor, money_factor
from cestea_cli.studies.evaluator import free_discarded, moves_lifetime
from cestea_cli.units.qualifiers import spelt_in_full
from cestea_cli.units.quantity import parse_quantity

EXACT_UP_TO = 14
_SEED = 0
_COALITIONS = 200_000
_CELLS_AT_ONCE = 2_000_000

Game = Callable[[Value], Value]
"""A characteristic function. Each row of its argument marks the players of one coalition; it returns their worths."""


def sampled_orders(players: int) -> int:
    return 0 if players <= EXACT_UP_TO else 2 * max(2, min(1024, _COALITIONS // (2 * players * max(1, players // 200))))


def shapley_values(worth: Game, players: int, orders: int = 0) -> Value:
    """Return each player's Shapley value, from `orders` sampled orders, or from all orders if that is 0.

    >>> shapley_values(lambda joined: (1 + joined[:, 0]) * (1 + 2.0 * joined[:, 1]), 2).tolist()
    [2.0, 3.0]
    """
    return _sampled(worth, players, orders) if orders else _exact(worth, players)


def null_players(worth: Game, players: int, candidates: list[int]) -> list[int]:
    """Return the null players among the candidates: they change nothing, whether they join first or last.

    >>> null_players(lambda joined: joined[:, 0] * (1.0 + joined[:, 1]), 3, [0, 1, 2])
    [2]
    """

    def of(members: list[int]) -> Value:
        return worth(np.isin(np.arange(players), members)[None])[0]

    none, whole, idle = of([]), of(list(range(players))), list[int]()
    for at in candidates:
        rest = [other for other in range(players) if other != at and other not in idle]
        if rest and math.isclose(of([at]), none, rel_tol=1e-10) and math.isclose(of(rest), whole, rel_tol=1e-10):
            idle.append(at)
    return idle


def without(worth: Game, absent: list[int]) -> Game:
    """Return the game among the other players. `absent` is in ascending order."""
    return lambda joined: worth(np.insert(joined, [at - before for before, at in enumerate(absent)], False, axis=1))


def _exact(worth: Game, players: int) -> Value:
    codes = np.arange(2**players)
    joined = (codes[:, None] >> np.arange(players) & 1).astype(bool)
    worths, sizes = worth(joined), joined.sum(axis=1)
    weights = np.array([1 / (players * math.comb(players - 1, size)) for size in range(players)])
    without = [codes[~joined[:, player]] for player in range(players)]
    return np.array(
        [(weights[sizes[rest]] * (worths[rest + 2**at] - worths[rest])).sum() for at, rest in enumerate(without)]
    )


def _sampled(worth: Game, players: int, count: int) -> Value:
    """Estimate Shapley values from random orders and their reverses, which is exact for pairwise interactions."""
    generator = np.random.default_rng(_SEED)
    ranks = np.array([generator.permutation(players) for _ in range(count // 2)], np.min_scalar_type(players))
    ranks = np.concatenate([ranks, players - 1 - ranks])
    orders, steps = np.divmod(np.arange(len(ranks) * (players + 1)), players + 1)
    block = max(1, _CELLS_AT_ONCE // players)
    worths = [
        worth(ranks[orders[at : at + block]] < steps[at : at + block, None]) for at in range(0, len(orders), block)
    ]
    gains = np.diff(np.concatenate(worths).reshape(len(ranks), players + 1))
    return np.take_along_axis(gains, ranks, 1).mean(axis=0)


def is_one_number(changes: list[Change]) -> bool:
    return len(changes) == 1 and changes[0].kind == "number"


class MixedPlants:
    """The plants in between: the first plant with only some of the changes applied."""

    def __init__(self, before: CostedPlant, after: CostedPlant, line: str) -> None:
        self.before, self.after, self.line = before, after, line
        timelines = (before.timeline, after.timeline)
        self.horizon = max((len(timeline.years) for timeline in timelines if timeline.is_laid_out), default=None)

    @cached_property
    def _leaves(self) -> tuple[dict[Keys, Any], dict[Keys, Any]]:
        return leaves(self.before), leaves(self.after)

    def worth(self, players: list[list[Change]]) -> Game:
        """Return the game whose worth is the line's value. It raises InputError if a coalition cannot be costed."""
        numbers = {at: changes[0].path for at, changes in enumerate(players) if is_one_number(changes)}
        others = [at for at in range(len(players)) if at not in numbers]
        built: dict[int, Game] = {}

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

    def _build(self, applied: set[Keys], numbers: dict[int, str]) -> Game:
        """Return the game on one ledger that has the applied changes, and switches the numbers as arrays."""
        plant = self.before
        if applied or moves_lifetime(plant, set(numbers.values())):
            free_discarded(len(plant.ledger.lines))
            plant = build_plant(document_from(self._mix(applied), "diff"), for_study=True, horizon=self.horizon)
        line = plant.ledger[self.line]
        if (factor := line_factor(line, self.after.ledger[self.line], money_factor(plant, self.after))) is None:
            raise InputError
        if not (used := {at: path for at, path in numbers.items() if path in plant.ledger}):
            value = np.float64(line.mean * factor)
            return lambda joined: value
        program = Program([plant.ledger[path] for path in used.values()], [line])
        columns = list(used)
        old, new = ([_value(plant, side, path) for path in used.values()] for side in (self.before, self.after))
        return lambda joined: (
            program.fetching(lambda at: np.where(joined[:, columns[at]], new[at], old[at]))[0] * factor
        )

    def _mix(self, applied: set[Keys]) -> dict[str, Any]:
        old, new = self._leaves

        def is_new(keys: Keys) -> bool:
            return any(keys[:size] in applied for size in range(1, len(keys) + 1))

        def is_new_parameter(keys: Keys) -> bool:
            return keys[0] == "parameters" and keys not in old

        values = {keys: value for keys, value in old.items() if not is_new(keys)}
        values |= {keys: value for keys, value in new.items() if is_new(keys) or is_new_parameter(keys)}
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
    """Return a side's input in the unit that `plant` uses for it."""
    return plant.inputs.value_for(path, parse_quantity(side.ledger[path].written))


def _nested(values: dict[Keys, Any]) -> dict[str, Any]:
    """Turn values by their keys into nested dictionaries."""
    tree: dict[str, Any] = {}
    for keys, value in values.items():
        block = tree
        for key in keys[:-1]:
            block = block.setdefault(key, {})
            if not isinstance(block, dict):
                raise InputError
        block.setdefault(keys[-1], {} if value == {} else value)
    return tree


_LINES_TO_REBUILD = 60_000
_LINES_FOR_CONVENTIONS = 120_000
_MOST_PLANTS = 128
_MOST_SOLVED = 3


class Coarseness(IntEnum):
    """Which changes count as one. Each level is tried if the one before needs too many ledgers, or one that fails."""

    EACH_ENTRY = 0
    ALL_BUT_NUMBERS = 1
    WITH_THEIR_NUMBERS = 2


@dataclass
class Contribution:
    label: str
    changes: list[Change]
    value: float = 0.0


@dataclass
class Attribution:
    """The split of a change. `orders` is the number of sampled orders, or 0 if all orders were used."""

    contributions: list[Contribution]
    orders: int
    is_merged: bool


def attribute(
    before: CostedPlant, after: CostedPlant, changes: list[Change], line: str, ends: tuple[float, float]
) -> Attribution:
    """Split the line's change among the changed inputs, as finely as the plants in between can be costed."""
    relevant = [change for change in changes if change.kind != "label" and not _only_names_a_value(change)]
    relevant = [change for change in relevant if not is_unused_choice(change.keys, before, after)]
    if not relevant:
        return Attribution([], 0, False)
    mixed, size = MixedPlants(before, after, line), len(after.ledger.lines)
    most_rebuilt = max(1, min(7, int(math.log2(_LINES_TO_REBUILD / size))))
    solved = _slow_to_solve(relevant, before.ledger[line], after.ledger[line])
    for coarseness in Coarseness:
        players = _players([change for change in relevant if change not in solved], coarseness)
        if solved:
            players.append(Contribution("operation", solved))
        if sum(not is_choice(player.changes[0].keys) for player in _rebuilt(players)) > most_rebuilt:
            continue
        with suppress(InputError, BadValueError):
            orders = _split(mixed.worth([player.changes for player in players]), players, ends, size)
            return Attribution(players, orders, coarseness > Coarseness.EACH_ENTRY or bool(solved))
    return Attribution([Contribution("all changes together", relevant, ends[1] - ends[0])], 0, True)


def _rebuilt(players: list[Contribution]) -> list[Contribution]:
    return [player for player in players if not is_one_number(player.changes)]


def _split(worth: Game, players: list[Contribution], ends: tuple[float, float], lines: int) -> int:
    """Give each player its Shapley value, and return how many orders were sampled."""
    none_and_all = np.array([[False] * len(players), [True] * len(players)])
    if not np.allclose(worth(none_and_all), ends, rtol=1e-9, atol=1e-9):
        raise InputError
    choices = [at for at, player in enumerate(players) if is_choice(player.changes[0].keys)]
    idle = null_players(worth, len(players), choices) if choices and _orders(players, lines) else []
    active = [player for at, player in enumerate(players) if at not in idle]
    orders = _orders(active, lines)
    for player, value in zip(active, shapley_values(without(worth, idle), len(active), orders), strict=True):
        player.value = float(value)
    return orders


def _slow_to_solve(changes: list[Change], *lines: Line) -> list[Change]:
    """Return the changes under `operation` if they are too many to solve a dispatch for each combination."""
    own = [change for change in changes if change.keys[0] == "operation"]
    return own if len(own) > _MOST_SOLVED and problems_among(reachable(lines)) else []


def _orders(players: list[Contribution], lines: int) -> int:
    """Return the number of orders to sample, or 0 for all.

    Each convention needs its own ledger and is never merged with others, so few orders are taken if there are many.
    """
    plants, rebuilt = max(2, min(_MOST_PLANTS, _LINES_FOR_CONVENTIONS // lines)), len(_rebuilt(players))
    return sampled_orders(len(players)) if 2**rebuilt <= plants else 2 * max(1, plants // (4 * rebuilt))


def _only_names_a_value(change: Change) -> bool:
    """Return whether a parameter exists on one side only. Its effect belongs to the formulas that use it."""
    return change.keys[0] == "parameters" and None in (change.before, change.after)


def _players(changes: list[Change], coarseness: Coarseness) -> list[Contribution]:
    rebuilt = {change.entry for change in changes if change.kind != "number"}
    groups: dict[str, list[Change]] = {}
    for change in changes:
        is_coupled = change.entry in rebuilt or change.keys[0] in ("equipment", "parameters")
        is_merged = is_coupled and coarseness == Coarseness.WITH_THEIR_NUMBERS
        if change.kind == "number" and not is_merged:
            groups[change.path] = [change]
        else:
            stands_alone = coarseness == Coarseness.EACH_ENTRY or is_choice(change.keys)
            groups.setdefault(f"{change.entry} " if stands_alone else "structure ", []).append(change)
    return [
        Contribution(found[0].path if len(found) == 1 else name.strip(), found)
        for name, found in sorted(groups.items())
    ]
