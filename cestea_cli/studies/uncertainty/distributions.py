"""Probability distributions, with truncation."""

import math
from dataclasses import dataclass

import numpy as np

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.operations import Value

KINDS = ("triangular", "uniform", "normal", "lognormal", "pert")
BY_SPREAD = ("normal", "lognormal")
_EDGE = 1e-16


def triangular_quantile(share: Value, low: float, mode: float, high: float) -> Value:
    """Return the quantile of a triangular distribution, faster than NumPy draws it.

    x = low + √(u w (mode − low)) up to the mode, and high − √((1 − u) w (high − mode)) above, with w = high − low.

    >>> triangular_quantile(np.array([0, 0.0625, 0.25, 0.8125, 1]), 0, 1, 4)
    array([0. , 0.5, 1. , 2.5, 4. ])
    """
    width = high - low
    # One square root serves both sides of the mode, and arithmetic on `is_past` is faster than a choice.
    is_past = np.asarray(share > (mode - low) / width, dtype=float)
    distance = is_past * -(width**2)
    distance += (mode - low) * width
    distance *= share - is_past
    distance **= 0.5
    is_past *= width - 2 * distance
    distance += is_past
    return low + distance


@dataclass(frozen=True)
class Distribution:
    """`points` are (low, mode, high), (low, high) or (mean, standard deviation), by `kind`, in the input's unit.

    >>> Distribution("uniform", (0, 10), high=4).quantile(np.array([0, 0.5, 1]))
    array([0., 2., 4.])
    >>> [round(end, 2) for end in Distribution("normal", (10, 1)).extremes()]
    [8.36, 11.64]
    """

    kind: str
    points: tuple[float, ...]
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        first, last = self.points[0], self.points[-1]
        if self.kind in BY_SPREAD and (last < 0 or (self.kind == "lognormal" and first <= 0)):
            message = "the standard deviation cannot be negative, and a lognormal's mean must be above 0"
            raise BadValueError("range", message, "check its values")
        if self.kind not in BY_SPREAD and list(self.points) != sorted(self.points):
            raise BadValueError("range", "the values must rise from low to high", "put them in order")
        if self.is_certain:
            is_empty = not self.low <= first <= self.high
        else:
            is_empty = self.is_truncated and self._share_below(self.high) - self._share_below(self.low) < 1e-9
        if is_empty:
            raise BadValueError("range", "the distribution has no values between min and max", "widen them")

    @property
    def is_truncated(self) -> bool:
        return self.low > -math.inf or self.high < math.inf

    @property
    def is_certain(self) -> bool:
        """Return whether the distribution has no width, and so always gives its first point."""
        return self.points[-1] == (0 if self.kind in BY_SPREAD else self.points[0])

    def draw(self, generator: np.random.Generator, size: int) -> Value:
        """Draw samples. They do not depend on how they are split into calls."""
        first, last = self.points[0], self.points[-1]
        if self.is_truncated or self.is_certain:
            return self.quantile(generator.random(size))
        if self.kind == "triangular":
            return triangular_quantile(generator.random(size), *self.points)
        if self.kind == "uniform":
            return generator.uniform(first, last, size)
        if self.kind == "normal":
            return generator.normal(first, last, size)
        if self.kind == "lognormal":
            return generator.lognormal(*self._of_logarithm(), size)
        return first + (last - first) * generator.beta(*self._beta_shape(), size)

    def quantile(self, share: Value) -> Value:
        """Return x = F⁻¹(F(low) + u (F(high) − F(low))), below which the share u of the samples lies."""
        if self.is_certain:
            return np.full(np.shape(share), self.points[0])
        if self.is_truncated:
            below = self._share_below(self.low)
            share = below + share * (self._share_below(self.high) - below)
        return np.clip(self._untruncated_quantile(np.asarray(share)), self.low, self.high)

    def extremes(self) -> tuple[float, float]:
        """Return the lowest and highest value, or P5 and P95 of a normal or lognormal distribution."""
        if self.kind in BY_SPREAD:
            return float(self.quantile(0.05)), float(self.quantile(0.95))
        return max(self.points[0], self.low), min(self.points[-1], self.high)

    def _untruncated_quantile(self, share: Value) -> Value:
        first, last = self.points[0], self.points[-1]
        if self.kind == "uniform":
            return first + (last - first) * share
        if self.kind == "triangular":
            return triangular_quantile(share, *self.points)
        from scipy import special

        if self.kind == "pert":
            return first + (last - first) * special.betaincinv(*self._beta_shape(), share)
        mean, deviation = self.points if self.kind == "normal" else self._of_logarithm()
        normal = mean + deviation * special.ndtri(np.clip(share, _EDGE, 1 - _EDGE))
        return normal if self.kind == "normal" else np.exp(normal)

    def _share_below(self, value: float) -> float:
        """Return the cumulative distribution function F, before any truncation."""
        first, last = self.points[0], self.points[-1]
        if self.kind in BY_SPREAD:
            mean, deviation = self.points if self.kind == "normal" else self._of_logarithm()
            level = value if self.kind == "normal" else math.log(value) if value > 0 else -math.inf
            return 0.5 * math.erfc((mean - level) / deviation / math.sqrt(2))
        position = min(1.0, max(0.0, (value - first) / (last - first)))
        if self.kind == "uniform" or position in (0, 1):
            return position
        if self.kind == "triangular":
            mode = (self.points[1] - first) / (last - first)
            return position**2 / mode if position < mode else 1 - (1 - position) ** 2 / (1 - mode)
        from scipy import special

        return float(special.betainc(*self._beta_shape(), position))

    def _of_logarithm(self) -> tuple[float, float]:
        """Return μ = ln m − σ² / 2 and σ = √ln(1 + s² / m²) for a lognormal's mean m and standard deviation s."""
        variance = math.log1p((self.points[1] / self.points[0]) ** 2)
        return math.log(self.points[0]) - variance / 2, math.sqrt(variance)

    def _beta_shape(self) -> tuple[float, float]:
        """Return PERT's α = 1 + 4 (mode − low) / w and β = 1 + 4 (high − mode) / w, with w = high − low."""
        low, mode, high = self.points
        return 1 + 4 * (mode - low) / (high - low), 1 + 4 * (high - mode) / (high - low)
