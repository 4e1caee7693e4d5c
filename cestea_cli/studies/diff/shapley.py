"""Shapley values: each player's effect, averaged over the orders in which the players can join."""

import math
from collections.abc import Callable

import numpy as np

from cestea_cli.ledger.operations import Value

EXACT_UP_TO = 14
_SEED = 0
_COALITIONS = 200_000
_CELLS_AT_ONCE = 4_000_000

Worth = Callable[[Value], Value]
"""Takes a table of coalitions by players, true where a player has joined, and gives each coalition's worth."""


def sampled_orders(players: int) -> int:
    return 0 if players <= EXACT_UP_TO else 2 * max(2, min(1024, _COALITIONS // (2 * players * max(1, players // 200))))


def shapley_values(worth: Worth, players: int, orders: int = 0) -> Value:
    """Over that many sampled orders, or with 0 over all.

    >>> shapley_values(lambda joined: (1 + joined[:, 0]) * (1 + 2.0 * joined[:, 1]), 2).tolist()
    [2.0, 3.0]
    """
    return _sampled(worth, players, orders) if orders else _exact(worth, players)


def idle_among(worth: Worth, players: int, candidates: list[int]) -> list[int]:
    """The candidates that change nothing by joining first, and nothing by all staying out of the whole.

    >>> idle_among(lambda joined: joined[:, 0] * (1.0 + joined[:, 1]), 3, [0, 1, 2])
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


def without(worth: Worth, absent: list[int]) -> Worth:
    """The game among the other players. `absent` is in rising order."""
    return lambda joined: worth(np.insert(joined, [at - before for before, at in enumerate(absent)], False, axis=1))


def _exact(worth: Worth, players: int) -> Value:
    codes = np.arange(2**players)
    joined = (codes[:, None] >> np.arange(players) & 1).astype(bool)
    worths, sizes = worth(joined), joined.sum(axis=1)
    weights = np.array([1 / (players * math.comb(players - 1, size)) for size in range(players)])
    without = [codes[~joined[:, player]] for player in range(players)]
    return np.array(
        [(weights[sizes[rest]] * (worths[rest + 2**at] - worths[rest])).sum() for at, rest in enumerate(without)]
    )


def _sampled(worth: Worth, players: int, count: int) -> Value:
    """Every order comes with its reverse, which makes the estimate exact for effects between pairs."""
    generator = np.random.default_rng(_SEED)
    ranks = np.array([generator.permutation(players) for _ in range(count // 2)])
    ranks = np.concatenate([ranks, players - 1 - ranks])
    orders, steps = np.divmod(np.arange(len(ranks) * (players + 1)), players + 1)
    block = max(1, _CELLS_AT_ONCE // players)
    worths = [
        worth(ranks[orders[at : at + block]] < steps[at : at + block, None]) for at in range(0, len(orders), block)
    ]
    gains = np.diff(np.concatenate(worths).reshape(len(ranks), players + 1))
    return np.take_along_axis(gains, ranks, 1).mean(axis=0)
