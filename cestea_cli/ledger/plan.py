"""The order in which a program takes its steps, chosen so that few arrays are alive at a time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from cestea_cli.ledger.operations import Value

Moment = tuple[int, int]
"""A node's rank in its graph, and its serial."""


class Step(NamedTuple):
    """`compute` takes the values in the slots `args`. A step without one fetches an input."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]


class Move(NamedTuple):
    """A step in its place: it fills the slot `target`, after which nothing reads the slots `spent`."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]
    target: int
    spent: tuple[int, ...]


def plan(steps: Mapping[int, Step], outputs: Sequence[int], due: Mapping[int, Moment]) -> list[Move]:
    """The steps that the outputs need. Those that are `due` go by their moments, and the rest only when asked for.

    With every output and every running total due, a plant is worked through item by item, and a cash flow year by year.
    """
    needed = _on_demand(steps, outputs)
    order = _on_demand(steps, sorted((slot for slot in needed if slot in due), key=due.__getitem__))
    moves, read_later = [], set[int]()
    for target in reversed(order):
        compute, args = steps[target]
        spent = {slot for slot in (*args, target) if slot in steps and slot not in read_later}
        moves.append(Move(compute, args, target, tuple(spent)))
        read_later.update(args)
    return moves[::-1]


def most_alive(moves: Iterable[Move]) -> int:
    """The most slots that hold an array at one time."""
    alive = most = 0
    for move in moves:
        most = max(most, alive + 1)
        alive += 1 - len(move.spent)
    return most


def _on_demand(steps: Mapping[int, Step], goals: Sequence[int]) -> list[int]:
    """The goals in turn, each right after the steps that it still lacks."""
    done: dict[int, None] = {}
    waiting = [goal for goal in reversed(goals) if goal in steps]
    while waiting:
        if lacking := [arg for arg in steps[waiting[-1]].args if arg in steps and arg not in done]:
            waiting += reversed(lacking)
        else:
            done[waiting.pop()] = None
    return list(done)
