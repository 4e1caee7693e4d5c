"""The stretches of one choice over which the objective is smooth and the plant has no error."""

import math
from typing import NamedTuple

import numpy as np

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.choices import rounded
from cestea_cli.studies.optimize.surface import Surface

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
