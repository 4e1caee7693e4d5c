"""The best capacities under costs that need not be linear, by a series of linear programmes.

Each takes the costs' tangents at the last point, and the step to its answer is then searched on the true costs
(Frank and Wolfe 1956, Nav. Res. Logist. Q. 3, 95). Linear costs take one. Where costs jump, as with one more train,
or favour leaving a part out, the neighbouring pieces are tried too.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.operation.parts import MAKERS
from cestea_cli.hourly.dispatch import Dispatch
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.linearized import Linearized
from cestea_cli.studies.optimize.pieces import Piece, pieces_along

_MOST_SOLVES = 40
_SETTLED = 5e-6
_WORTH_A_TRY = 1e-4
_FAR_BEHIND = 0.05
_ALIKE = 1e-3
"""Slopes that differ by this share change the least value by about its square."""
_SHARES = np.linspace(0, 1, 65)

Box = tuple[Piece, ...]


class Found(NamedTuple):
    """`slopes` led to the point. Where it cannot be run, `value` is infinite and `short_year` the nearest it came."""

    point: Value
    value: float
    box: Box
    slopes: Value
    short_year: Dispatch | None = None


class Sizing:
    def __init__(self, model: Linearized, point: Value) -> None:
        self.model, self.surface, self.axes = model, model.surface, model.axes
        self._start, self.typical = model.start(point), model.typical(point)
        self._last_solve = model.solves + _MOST_SOLVES

    def best(self) -> Found:
        choices = [self.surface.choices[axis] for axis in self.axes]
        whole = tuple(Piece(choice.low, choice.high) for choice in choices)
        best = self._solve(self._start, whole, self.model.slopes(self._start, self.typical, None))
        if best.short_year is not None:
            return best
        box = self._box_around(best.point)
        if any(low > size / 2 or high < size * 2 for size, (low, high) in zip(best.point[self.axes], box, strict=True)):
            # Among steps, only a wide span tells what a size costs in the long run.
            slopes = self.model.slopes(best.point, self.typical, None)
            if not self._are_alike(slopes, best):
                best = self._solve(best.point, whole, slopes)
                box = self._box_around(best.point)
        best, tried = self._descend(self._moved_into(box, best)), {box}
        while self.model.solves < self._last_solve:
            if (untried := next((box for box in self._neighbours(best) if box not in tried), None)) is None:
                break
            tried.add(untried)
            found = self._descend(self._moved_into(untried, best), best.value)
            if found.value < best.value - _SETTLED * abs(found.value):
                best = found
        return best

    def _solve(self, point: Value, box: Box, slopes: Value) -> Found:
        point, short_year = self.model.solve(point, self.typical, box, slopes)
        return Found(point, math.inf if short_year else float(self.surface(point)), box, slopes, short_year)

    def _moved_into(self, box: Box, found: Found) -> Found:
        point = found.point.copy()
        point[self.axes] = [min(max(size, low), high) for size, (low, high) in zip(point[self.axes], box, strict=True)]
        if (point == found.point).all() and found.short_year is None and _contains(found.box, box):
            return found._replace(box=box)
        return self._solve(point, box, self.model.slopes(point, self.typical, box))

    def _descend(self, found: Found, to_beat: float = math.inf) -> Found:
        """Step on until the slopes or the value settle, or until the steps are too small to beat another point."""
        hopeless = to_beat + _FAR_BEHIND * abs(to_beat)
        while found.value < hopeless and self.model.solves < self._last_solve:
            slopes = self.model.slopes(found.point, self.typical, found.box)
            if self._are_alike(slopes, found):
                break
            target = self._solve(found.point, found.box, slopes)
            # Between two years that can be run, every mix can be run too.
            points = np.outer(found.point, 1 - _SHARES) + np.outer(target.point, _SHARES)
            values = self.surface(points)
            at = int(np.argmin(values))
            if target.short_year is not None or (gain := found.value - values[at]) <= 0:
                break
            is_whole_step = at == len(_SHARES) - 1
            found = Found(points[:, at], float(values[at]), found.box, slopes * is_whole_step)
            if gain < _SETTLED * abs(found.value) or found.value - 3 * gain > to_beat:
                break
        return found

    def _are_alike(self, slopes: Value, found: Found) -> bool:
        """Whether they would lead to the same point: a common factor does not matter, nor a dearer part left out."""
        count, sizes = len(self.axes), found.point[self.axes]
        scales = np.append(np.maximum(sizes, self.typical), np.abs(found.point[len(self.surface.choices) :]))
        old, new = found.slopes * scales, slopes * scales
        at_low, at_high = (sizes == [piece[end] for piece in found.box] for end in (0, 1))
        stays = (at_low & (new[:count] >= old[:count])) | (at_high & (new[:count] <= old[:count]))
        new[:count] = np.where(stays, old[:count], new[:count])
        if not old.any() or not new.any():
            return not old.any() and not new.any()
        return bool(np.abs(new / np.abs(new).sum() - old / np.abs(old).sum()).sum() < _ALIKE)

    def _pieces(self, point: Value) -> list[list[Piece]]:
        return [pieces_along(self.surface, point, *each) for each in zip(self.axes, self.typical, strict=True)]

    def _box_around(self, point: Value) -> Box:
        """The piece that each size is in, or else the next one up, in which the plant can still be run."""
        box = []
        for axis, pieces in zip(self.axes, self._pieces(point), strict=True):
            choice = self.surface.choices[axis]
            last = pieces[-1] if pieces else Piece(choice.low, choice.high)
            box.append(next((piece for piece in pieces if piece.high >= point[axis]), last))
        return tuple(box)

    def _neighbours(self, found: Found) -> Iterator[Box]:
        """The boxes that differ in one piece, and may hold a better point."""
        slopes = self.model.slopes(found.point, self.typical, found.box)
        for column, pieces in enumerate(self._pieces(found.point)):
            own = found.box[column]
            below, above = [p for p in pieces if p.high < own.high][-1:], [p for p in pieces if p.low > own.low][:1]
            left_out = [Piece(0.0, 0.0)] if pieces and pieces[0].low == 0 and self._may_go(column, found) else []
            for piece in (*below, *above, *left_out):
                box = (*found.box[:column], piece, *found.box[column + 1 :])
                if self._is_promising(found, column, piece, slopes[column]) and self.model.may_suffice(
                    found.point, box
                ):
                    yield box

    def _may_go(self, column: int, found: Found) -> bool:
        part = self.surface.choices[self.axes[column]].part
        return found.point[self.axes[column]] > 0 and part not in MAKERS

    def _is_promising(self, found: Found, column: int, piece: Piece, slope: float) -> bool:
        """Only where the cost falls below its tangent can a point be better, unless an edge holds this one back."""
        axis, own = self.axes[column], found.box[column]
        size = found.point[axis]
        if not math.isfinite(found.value) or size == (own.high if piece.low > own.low else own.low) != 0:
            return True
        sizes = np.linspace(piece.low, min(piece.high, piece.low + 10 * self.typical[column]), 33)
        costs = self.surface.unchecked(self.surface.along(found.point, axis, sizes))
        below_tangent = found.value + slope * (sizes - size) - costs
        return bool(own.low == own.high or (below_tangent > _WORTH_A_TRY * abs(found.value)).any())


def _contains(outer: Box, inner: Box) -> bool:
    return all(big.low <= small.low and small.high <= big.high for big, small in zip(outer, inner, strict=True))
