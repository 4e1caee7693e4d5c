"""Why a line moved: the change split among the inputs that differ."""

import math
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.ledger.costly import problems_among
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.diff.changed_inputs import Change
from cestea_cli.studies.diff.conventions import is_choice, is_idle_choice
from cestea_cli.studies.diff.hybrids import Hybrids, is_one_number
from cestea_cli.studies.diff.shapley import Worth, idle_among, sampled_orders, shapley_values, without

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
    hybrids, size = Hybrids(before, after, line), len(after.ledger.lines)
    most_rebuilt = max(1, min(7, int(math.log2(_LINES_TO_REBUILD / size))))
    solved = _slow_to_solve(relevant, before.ledger[line], after.ledger[line])
    for coarseness in Coarseness:
        players = _players([change for change in relevant if change not in solved], coarseness)
        if solved:
            players.append(Contribution("operation", solved))
        if sum(not is_choice(player.changes[0].keys) for player in _rebuilt(players)) > most_rebuilt:
            continue
        with suppress(InputError, BadValueError):
            orders = _split(hybrids.worth([player.changes for player in players]), players, ends, size)
            return Attribution(players, orders, coarseness > Coarseness.EACH_ENTRY or bool(solved))
    return Attribution([Contribution("all changes together", relevant, ends[1] - ends[0])], 0, True)


def _rebuilt(players: list[Contribution]) -> list[Contribution]:
    return [player for player in players if not is_one_number(player.changes)]


def _split(worth: Worth, players: list[Contribution], ends: tuple[float, float], lines: int) -> int:
    """Give each player its Shapley value, and return how many orders were sampled."""
    none_and_all = np.array([[False] * len(players), [True] * len(players)])
    if not np.allclose(worth(none_and_all), ends, rtol=1e-9, atol=1e-9):
        raise InputError
    choices = [at for at, player in enumerate(players) if is_choice(player.changes[0].keys)]
    idle = idle_among(worth, len(players), choices) if choices and _orders(players, lines) else []
    active = [player for at, player in enumerate(players) if at not in idle]
    orders = _orders(active, lines)
    for player, value in zip(active, shapley_values(without(worth, idle), len(active), orders), strict=True):
        player.value = float(value)
    return orders


def _slow_to_solve(changes: list[Change], *lines: Line) -> list[Change]:
    """The changes to operation, if they are so many that a dispatch for each combination would take long."""
    own = [change for change in changes if change.keys[0] == "operation"]
    return own if len(own) > _MOST_SOLVED and problems_among(reachable(lines)) else []


def _orders(players: list[Contribution], lines: int) -> int:
    """Conventions are never merged, as their split is what is asked for. If they are many, few orders are taken.

    An order and its reverse are exact for effects between two changes, so further orders add little.
    """
    plants, rebuilt = max(2, min(_MOST_PLANTS, _LINES_FOR_CONVENTIONS // lines)), len(_rebuilt(players))
    return sampled_orders(len(players)) if 2**rebuilt <= plants else 2 * max(1, plants // (4 * rebuilt))


def _only_names_a_value(change: Change) -> bool:
    """A parameter on one side alone acts through the formulas that use it, which are changes of their own."""
    return change.keys[0] == "parameters" and None in (change.before, change.after)


def _players(changes: list[Change], coarseness: Coarseness) -> list[Contribution]:
    rebuilt = {change.entry for change in changes if change.kind != "number"}
    groups: dict[str, list[Change]] = {}
    for change in changes:
        is_entangled = change.entry in rebuilt or change.keys[0] in ("equipment", "parameters")
        is_drawn_in = is_entangled and coarseness == Coarseness.WITH_THEIR_NUMBERS
        if change.kind == "number" and not is_drawn_in:
            groups[change.path] = [change]
        else:
            stands_alone = coarseness == Coarseness.EACH_ENTRY or is_choice(change.keys)
            groups.setdefault(f"{change.entry} " if stands_alone else "structure ", []).append(change)
    return [
        Contribution(found[0].path if len(found) == 1 else name.strip(), found)
        for name, found in sorted(groups.items())
    ]
