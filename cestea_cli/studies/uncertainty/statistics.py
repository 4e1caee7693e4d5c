"""The statistics of one line's samples."""

from dataclasses import dataclass
from math import isnan, nan, sqrt

import numpy as np

from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value

_CELLS = 4096
_BLOCK = 32_768
PERCENTILES = (5, 10, 25, 50, 75, 90, 95)
_BINS = 20


@dataclass
class StatisticsData:
    """Statistics of the `count` samples that have a value. The histogram omits the outer 0.1 % on each side."""

    line: Line
    count: int
    mean: float
    deviation: float
    lowest: float
    highest: float
    percentiles: dict[int, float]
    edges: list[float]
    counts: list[int]

    @property
    def standard_error(self) -> float:
        """Return the standard error of the mean, s / √n."""
        return self.deviation / sqrt(self.count) if self.count else nan


def describe(line: Line, samples: Value) -> StatisticsData:
    """Compute the statistics, with the sample standard deviation s = √(Σ (x − mean)² / (n − 1))."""
    known = samples[~np.isnan(samples)] if isnan(samples.min()) else samples
    if not known.size:
        return StatisticsData(line, 0, nan, nan, nan, nan, dict.fromkeys(PERCENTILES, nan), [], [])
    lowest, highest, mean = float(known.min()), float(known.max()), float(known.mean())
    blocks = [known[start : start + _BLOCK] for start in range(0, known.size, _BLOCK)]
    squares = sum(float(np.square(block - mean).sum()) for block in blocks)
    deviation = sqrt(squares / (known.size - 1)) if known.size > 1 else nan
    if highest - lowest <= 1e-12 * abs(mean):
        percentiles, ends = dict.fromkeys(PERCENTILES, mean), [lowest, highest]
        return StatisticsData(line, known.size, mean, deviation, lowest, highest, percentiles, ends, [known.size])
    ranking = Ranking(blocks, lowest, highest)
    first, last, *values = ranking.percentiles(np.array([0.1, 99.9, *PERCENTILES]))
    is_trimmed = known.size >= 1000 and last - first > 1e-12 * abs(mean)
    edges = np.linspace(*((first, last) if is_trimmed else (lowest, highest)), _BINS + 1)
    percentiles, counts = dict(zip(PERCENTILES, values, strict=True)), ranking.histogram(edges)
    return StatisticsData(line, known.size, mean, deviation, lowest, highest, percentiles, edges.tolist(), counts)


class Ranking:
    """NumPy's percentiles and histogram without a full sort: samples are counted in cells, and few cells are sorted.

    >>> ranking = Ranking([np.array([4.0, 0, 1]), np.array([3.0, 2])], 0, 4)
    >>> ranking.percentiles(np.array([50, 90])), ranking.histogram(np.array([0.0, 2, 4]))
    ([2.0, 3.6], [2, 3])
    """

    def __init__(self, blocks: list[Value], lowest: float, highest: float) -> None:
        self._blocks, self._lowest, self._per_unit = blocks, lowest, _CELLS / (highest - lowest)
        self._cells = [self._cell_of(block) for block in blocks]
        self._counts = np.sum([np.bincount(cells, minlength=_CELLS + 1) for cells in self._cells], axis=0)

    def percentiles(self, percents: Value) -> list[float]:
        """Interpolate linearly between the two samples on either side of the rank p (n − 1)."""
        positions = percents / 100 * (self._counts.sum() - 1)
        ranks = np.array([np.floor(positions), np.ceil(positions)], dtype=np.intp)
        kept, passed_over = self._sorted_from(np.searchsorted(self._counts.cumsum(), ranks, "right"))
        below, above = kept[ranks - passed_over]
        return [float(value) for value in below + (positions - ranks[0]) * (above - below)]

    def histogram(self, edges: Value) -> list[int]:
        """Count the samples in each bin. A bin includes its lower edge, and the last one its upper edge too."""
        kept, passed_over = self._sorted_from(self._cell_of(edges))
        below = np.append(np.searchsorted(kept, edges[:-1]), np.searchsorted(kept, edges[-1], "right"))
        return [int(count) for count in np.diff(passed_over + below)]

    def _cell_of(self, values: Value) -> Value:
        return ((values - self._lowest) * self._per_unit).astype(np.int16)

    def _sorted_from(self, cells: Value) -> tuple[Value, Value]:
        """Return the sorted samples of these cells, and for each cell the number of other cells' samples below it."""
        is_wanted = np.isin(np.arange(len(self._counts)), cells)
        kept = [block[is_wanted.take(own)] for block, own in zip(self._blocks, self._cells, strict=True)]
        return np.sort(np.concatenate(kept)), (self._counts * ~is_wanted).cumsum()[cells]
