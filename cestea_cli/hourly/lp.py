"""Writing a linear program as arithmetic on rows of variables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.hourly.network import Hours

Numbers = float | Hours


class _Term(NamedTuple):
    """Σ_k coefficients[k, row] × x[columns[k, row]]. An axis of length 1 stands for every row."""

    columns: NDArray[np.intp]
    coefficients: Hours


@dataclass(frozen=True)
class Linear:
    """One linear expression, or one for each hour."""

    terms: tuple[_Term, ...] = ()
    constant: Numbers = 0.0

    __array_ufunc__ = None  # so that an array times a Linear comes here

    def __add__(self, other: "Linear | Numbers") -> "Linear":
        other = other if isinstance(other, Linear) else Linear((), other)
        return Linear(self.terms + other.terms, self.constant + other.constant)

    def __mul__(self, factor: Numbers) -> "Linear":
        if not np.any(factor):
            return Linear()
        terms = tuple(_Term(columns, coefficients * factor) for columns, coefficients in self.terms)
        return Linear(terms, self.constant * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: "Linear | Numbers") -> "Linear":
        return self + other * -1.0

    @property
    def is_zero(self) -> bool:
        return not self.terms and not np.any(self.constant)

    def hour_before(self) -> "Linear":
        """Return the values of an hour earlier. The first hour follows the last."""
        terms = (_Term(np.roll(columns, 1, 1), np.roll(coefficients, 1, 1)) for columns, coefficients in self.terms)
        return Linear(tuple(terms), np.roll(self.constant, 1) if np.ndim(self.constant) else self.constant)

    def summed(self, hours: int) -> "Linear":
        terms = []
        for columns, coefficients in self.terms:
            spread = np.broadcast_to(coefficients, (len(columns), hours))
            own = spread.sum(axis=1) if columns.shape[1] == 1 else spread
            terms.append(_Term(columns.reshape(-1, 1), own.reshape(-1, 1)))
        return Linear(tuple(terms), float(np.broadcast_to(self.constant, hours).sum()))

    def at(self, solution: Hours) -> Hours:
        terms = ((coefficients * solution[columns]).sum(axis=0) for columns, coefficients in self.terms)
        return np.atleast_1d(sum(terms, self.constant))


def sum_of(values: Iterable[Linear]) -> Linear:
    return sum(values, Linear())


class Matrices(NamedTuple):
    """Minimize cost·z where row_low ≤ rows z ≤ row_high and low ≤ z ≤ high. `rows` is a sparse matrix."""

    cost: Hours
    rows: Any
    row_low: Hours
    row_high: Hours
    low: Hours
    high: Hours


class LinearProgram:
    """Each variable is counted in its own typical size, so that a solver sees a 1 kW plant as it sees a 1 GW one."""

    def __init__(self) -> None:
        self.sizes, self._low, self._high = np.empty(0), np.empty(0), np.empty(0)
        self._rows: list[tuple[Linear, Hours, Hours]] = []

    @property
    def lowest(self) -> Hours:
        """Each variable's lower bound."""
        return self._low

    def add_variables(self, count: int, size: float, low: float = 0.0, high: float = np.inf) -> Linear:
        columns = np.arange(len(self.sizes), len(self.sizes) + count).reshape(1, -1)
        self.sizes = np.append(self.sizes, np.full(count, size))
        self._low, self._high = np.append(self._low, np.full(count, low)), np.append(self._high, np.full(count, high))
        return Linear((_Term(columns, np.ones((1, 1))),))

    def add_constraint(self, value: Linear, low: Numbers = -np.inf, high: Numbers = np.inf) -> None:
        """Add low ≤ value ≤ high. On single variables it becomes their bounds, which cost a solver least."""
        if not value.terms:
            return
        shape = np.broadcast_shapes(
            *(part.shape[1:] for term in value.terms for part in term), *map(np.shape, (value.constant, low, high))
        )
        lows, highs = (np.broadcast_to(end - value.constant, shape) for end in (low, high))
        columns, coefficients = value.terms[0]
        if len(value.terms) == 1 and columns.shape == (1, *shape) and (coefficients == 1).all():
            self._low[columns[0]] = np.maximum(self._low[columns[0]], lows)
            self._high[columns[0]] = np.minimum(self._high[columns[0]], highs)
        elif np.isfinite(lows).any() or np.isfinite(highs).any():
            self._rows.append((value, lows, highs))

    def matrices(self, objective: Linear) -> Matrices:
        cost = np.zeros(len(self.sizes))
        for columns, coefficients in objective.terms:
            np.add.at(cost, columns.ravel(), coefficients.ravel())
        cost *= self.sizes
        rows = self._matrix()
        largest = np.full(rows.shape[0], 1e-100)
        np.maximum.at(largest, rows.indices, np.abs(rows.data))
        rows.data /= largest[rows.indices]
        row_low, row_high = (
            np.concatenate([np.empty(0), *(row[end] for row in self._rows)]) / largest for end in (1, 2)
        )
        # A row whose terms cancel, as the ramp of a constant flow does, holds nothing.
        binds = (np.isfinite(row_low) | np.isfinite(row_high)) & (np.bincount(rows.indices, minlength=len(largest)) > 0)
        return Matrices(
            cost, rows[binds], row_low[binds], row_high[binds], self._low / self.sizes, self._high / self.sizes
        )

    def _matrix(self) -> Any:
        from scipy.sparse import csc_matrix

        if not self._rows:
            return csc_matrix((0, len(self.sizes)))
        entries, first = [], 0
        for value, lows, _ in self._rows:
            for columns, coefficients in value.terms:
                spread = np.broadcast_arrays(first + np.arange(len(lows)), columns, coefficients * self.sizes[columns])
                entries.append([part.ravel() for part in spread])
            first += len(lows)
        rows, columns, numbers = map(np.concatenate, zip(*entries, strict=True))
        matrix = csc_matrix((numbers, (rows, columns)), shape=(first, len(self.sizes)))
        matrix.eliminate_zeros()
        return matrix
