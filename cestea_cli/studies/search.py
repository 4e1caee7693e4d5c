"""Finding where a curve crosses zero. It may jump, cross several times, or have no value in places."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cestea_cli.ledger.operations import Value

Curve = Callable[[Value], Value]
Bracket = tuple[float, float]

_DENSE_POINTS = 2001
_SPARSE_DOUBLINGS = np.array([-6, -4, -3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 6])
_EDGE_HALVINGS = 8


class Search(NamedTuple):
    """`is_sparing` is for a curve whose every point takes a solver's run; `is_whole` for an input that counts."""

    gap: Curve
    is_whole: bool
    is_sparing: bool

    @property
    def tolerance(self) -> float:
        """The relative miss beyond which a crossing is a jump. A solver's results are less exact than a formula's."""
        return 1e-5 if self.is_sparing else 1e-8

    def grid(self, start: float, ends: Bracket | None) -> Value:
        """The points to scan: between the ends, or else fine near the start and near zero, and far to both sides."""
        if ends is not None:
            return self._allowed(np.linspace(min(ends), max(ends), 17 if self.is_sparing else _DENSE_POINTS))
        if self.is_sparing:
            return self._allowed(np.array([0, -(start or 1), *(start or 1) * 2**_SPARSE_DOUBLINGS]))
        steps = abs(start or 1) * np.logspace(-5, 4, _DENSE_POINTS)
        return self._allowed(np.concatenate([start - steps, start + steps, steps, -steps, [0, 1, 100, start]]))

    def towards_edges(self, grid: Value) -> Value:
        """A sparse grid without a crossing, with more points up to where the curve ends: one may hide there."""
        if not self.is_sparing or brackets(grid, self.gap(grid)):
            return grid
        for _ in range(_EDGE_HALVINGS):
            edges = np.flatnonzero(np.diff(np.isnan(self.gap(grid))))
            grid = self._allowed(np.concatenate([grid, (grid[edges] + grid[edges + 1]) / 2]))
        return grid

    def narrowed(self, low: float, high: float) -> Bracket:
        """The bracket, shrunk around a change of sign.

        >>> [round(float(end), 9) for end in Search(lambda x: x * x - 2, False, False).narrowed(1, 2)]
        [1.414213562, 1.414213562]
        >>> [round(float(end), 5) for end in Search(lambda x: x * x - 2, False, True).narrowed(1, 2)]
        [1.41421, 1.41421]
        """
        for _ in range(0 if low == high else 24 if self.is_sparing else 12):
            if self.is_sparing and high - low <= 1e-7 * max(abs(low), abs(high)):
                break
            points = self._allowed(self._around_chord(low, high) if self.is_sparing else np.linspace(low, high, 33))
            signs = np.sign(self.gap(points))
            if not (changed := np.flatnonzero(signs[1:] != signs[0])).size:
                break
            low, high = points[changed[0]], points[changed[0] + 1]
        return low, high

    def _around_chord(self, low: float, high: float) -> Value:
        """The ends, the middle, and a point on either side of where the chord crosses zero."""
        below, above = self.gap(np.array([low, high]))
        share = np.nan_to_num(below / (below - above), nan=0.5)
        return np.array([low, *low + (high - low) * np.clip([share - 0.01, share + 0.01, 0.5], 0, 1), high])

    def _allowed(self, points: Value) -> Value:
        return np.unique(np.round(points) if self.is_whole else points)


def brackets(grid: Value, gaps: Value) -> list[Bracket]:
    """Neighbours between which the sign changes, and points at which the gap is zero.

    >>> brackets(np.arange(5.0), np.array([-1, 1, 0, np.nan, -1]))
    [(0.0, 1.0), (2.0, 2.0)]
    """
    signs = np.sign(gaps)
    between = [(float(grid[at]), float(grid[at + 1])) for at in np.flatnonzero(signs[:-1] * signs[1:] < 0)]
    return between + [(value, value) for value in grid[signs == 0].tolist()]
