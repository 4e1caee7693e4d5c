"""The statistics of one line's samples."""

import math
from dataclasses import dataclass

import numpy as np

from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value

_CELLS = 4096
_BLOCK = 32_768
PERCENTILES = (5, 10, 25, 50, 75, 90, 95)
_BINS = 20


@dataclass
class Statistics:
    """Over the `count` samples in which the line has a value. The histogram leaves out the outer 0.1 % each side."""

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
        return self.deviation / math.sqrt(self.count) if self.count else math.nan


def describe(line: Line, samples: Value) -> Statistics:
    known = samples[~np.isnan(samples)] if math.isnan(samples.min()) else samples
    if not known.size:
        return Statistics(line, 0, math.nan, math.nan, math.nan, math.nan, dict.fromkeys(PERCENTILES, math.nan), [], [])
    lowest, highest, mean = float(known.min()), float(known.max()), float(known.mean())
    blocks = [known[start : start + _BLOCK] for start in range(0, known.size, _BLOCK)]
    squares = sum(float(np.square(block - mean).sum()) for block in blocks)
    deviation = math.sqrt(squares / (known.size - 1)) if known.size > 1 else math.nan
    if highest - lowest <= 1e-12 * abs(mean):
        percentiles = dict.fromkeys(PERCENTILES, mean)
        return Statistics(
            line, known.size, mean, deviation, lowest, highest, percentiles, [lowest, highest], [known.size]
        )
    first, last, *values = _percentiles(blocks, lowest, highest, np.array([0.1, 99.9, *PERCENTILES]))
    is_trimmed = known.size >= 1000 and last - first > 1e-12 * abs(mean)
    counts, edges = np.histogram(known, _BINS, (first, last) if is_trimmed else (lowest, highest))
    percentiles = dict(zip(PERCENTILES, values, strict=True))
    return Statistics(line, known.size, mean, deviation, lowest, highest, percentiles, edges.tolist(), counts.tolist())


def _percentiles(blocks: list[Value], lowest: float, highest: float, percents: Value) -> list[float]:
    """As `numpy.percentile`, but sorting only the narrow cells that hold the wanted ranks: it is far quicker."""
    cells = [((block - lowest) * (_CELLS / (highest - lowest))).astype(np.int16) for block in blocks]
    counts = np.sum([np.bincount(block, minlength=_CELLS + 1) for block in cells], axis=0)
    positions = percents / 100 * (counts.sum() - 1)
    ranks = np.array([np.floor(positions), np.ceil(positions)], dtype=np.intp)
    homes = np.searchsorted(counts.cumsum(), ranks, "right")
    is_wanted = np.isin(np.arange(len(counts)), homes)
    kept = np.sort(np.concatenate([block[is_wanted.take(own)] for block, own in zip(blocks, cells, strict=True)]))
    below, above = kept[ranks - (counts * ~is_wanted).cumsum()[homes]]
    return [float(value) for value in below + (positions - ranks[0]) * (above - below)]
