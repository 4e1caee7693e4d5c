"""Monte Carlo simulation over the declared uncertainties and the cost sources, and the statistics of its samples."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import Diagnostic, Place, input_error
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Fetch
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.breakdown import accuracy_range
from cestea_cli.studies.evaluator import (
    Advance,
    Evaluator,
    Outcome,
    all_items,
    find_lines,
    inputs_of,
    no_progress,
    path_of,
    solve_ahead,
)
from cestea_cli.studies.targets import Target, Threshold
from cestea_cli.studies.uncertainty.distributions import Distribution, Uncertain, copula_weights, read_uncertainty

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


class Sampler:
    """Draws the uncertain inputs, and then a number from 0 to 1 for each choice among sources. `names` has both.

    If the samples are paired, every input is drawn by its quantile, so that other kinds of distribution rise with it.
    """

    def __init__(self, uncertain: list[Uncertain], names: list[str], seed: int, is_paired: bool = False) -> None:
        self._uncertain, self._is_paired = uncertain, is_paired
        # Each input has a stream of its own, so that neither the chunk size nor another input changes its draws.
        self._streams = [np.random.default_rng([seed, zlib.crc32(name.encode()), len(name)]) for name in names]
        self.correlated, self._weights = copula_weights(uncertain)

    def chunk(self, size: int) -> Fetch:
        """Return a function that draws the next `size` samples of an input."""
        shares = self._correlated_shares(size)

        def draw(at: int) -> Value:
            if at >= len(self._uncertain):
                return self._streams[at].random(size)
            entry = self._uncertain[at]
            spread = entry.distribution
            if at in shares or self._is_paired:
                return entry.values(spread.quantile(shares[at] if at in shares else self._streams[at].random(size)))
            return entry.values(spread.draw(self._streams[at], size))

        return draw

    def _correlated_shares(self, size: int) -> dict[int, Value]:
        """Draw from the Gaussian copula u = Φ(L z), with independent standard normals z and the weights L."""
        if not self.correlated:
            return {}
        from scipy.special import ndtr, ndtri

        streams = [self._streams[at] for at in self.correlated]
        normals = [ndtri(each.random(size)) if self._is_paired else each.standard_normal(size) for each in streams]
        return {
            at: ndtr(sum(weight * normal for weight, normal in zip(row, normals, strict=True) if weight))
            for at, row in zip(self.correlated, self._weights, strict=True)
        }


_NUMBERS_HELD = 1_000_000
"""The most draws to hold at once, where they cannot be made one input at a time."""


class Samples(NamedTuple):
    """One array for each line, with NaN where a sample is invalid, and the number of samples for each reason."""

    values: list[Value]
    invalid: Counter[str]
    warnings: Counter[str]


@dataclass
class SimulationData:
    plant: CostedPlant
    samples: int
    seed: int
    varied: dict[str, str]
    statistics: list[StatisticsData]
    chances: list[tuple[Threshold, float]]
    invalid: Counter[str]
    warnings: Counter[str]
    remarks: list[Diagnostic]

    @property
    def valid(self) -> int:
        return self.samples - self.invalid.total()


def with_capital_accuracy(plant: CostedPlant) -> CostedPlant:
    """Build the plant with FCI uncertain over its method's stated accuracy."""
    place, accuracy = Place("the method's accuracy", origin="option"), accuracy_range(plant)
    if accuracy is None:
        fix = "give economics.capital_factor a distribution under uncertainty"
        raise input_error("usage", f"the method {plant.method.name} states no accuracy", fix, place)
    centre = plant.economics.number("capital_factor").mean
    points = [f"{centre * (1 + end):.12g}" for end in (accuracy[0], 0, accuracy[1])]
    spread = from_plain({"triangular": points, "relative": "false"}, place)
    return build_plant(derive(plant.document, (), [Override("uncertainty.economics.capital_factor", spread, place)]))


def check_size(samples: int, lines: int) -> None:
    if samples * lines > limits.SAMPLES:
        message = f"{samples:,} samples of {lines} line(s) are more than {limits.SAMPLES:,} values"
        raise input_error("limit", message, "use fewer samples or lines")


def _own_ranges(plant: CostedPlant, needed: set[Expr]) -> Iterator[Uncertain]:
    """Yield each item's position within the range that its sources state: triangular from -1 (low) to 1 (high)."""
    for item in all_items(plant):
        if (position := item.position) is not None and position in needed:
            spread = Distribution("triangular", (-1, 0, 1))
            yield Uncertain(
                position.name, position, spread, "triangular within its sources' own ranges", item.block.place
            )


def _has_choice(item: Item, uncertain: set[str]) -> bool:
    """Return whether the ten-times rule keeps several sources of the item, or may do so in some sample."""
    if len(item.sources) < 2:
        return False
    kept = [source.allowed for source in item.sources]
    return sum(one.mean for one in kept) > 1 or not uncertain.isdisjoint(inputs_of(*kept))


class MonteCarlo:
    def __init__(
        self,
        plant: CostedPlant,
        lines: Sequence[str] = (),
        targets: Sequence[Target] = (),
        sources: bool = True,
        declared: tuple[CostedPlant, list[Uncertain]] | None = None,
        allow_certain: bool = False,
    ) -> None:
        """Prepare the simulation. `declared` is the result of `read_uncertainty`, if the caller has it."""
        self.plant, self.uncertain = declared or read_uncertainty(plant)
        self.targets = [target.on(self.plant) for target in targets]
        self.lines = find_lines(
            self.plant, [*(lines or [plant.headline]), *(target.line.name for target in self.targets)]
        )
        needed = set(reachable(self.lines))
        self.uncertain = [*self.uncertain, *(_own_ranges(self.plant, needed) if sources else ())]
        paths = {entry.line.name for entry in self.uncertain}
        self.items = [
            item for item in all_items(self.plant) if sources and item.choice in needed and _has_choice(item, paths)
        ]
        if not (allow_certain or self.items or any(entry.line in needed for entry in self.uncertain)):
            message = f"nothing that {self.lines[0].name} depends on is uncertain"
            fix = "declare distributions under uncertainty, give an item several sources, or vary the capital accuracy"
            raise input_error("nothing-uncertain", message, fix, Place(plant.document.file))
        nodes = [*(entry.line for entry in self.uncertain), *(item.choice for item in self.items)]
        self.evaluator = Evaluator(self.plant, nodes, self.lines)
        self.varied = {entry.path: entry.description for entry in self.uncertain}
        for entry in self.uncertain:
            ties = "".join(f", rank correlation {rank:g} with {path}" for path, rank in entry.correlations.items())
            self.varied[entry.path] += ties + ("" if entry.line in needed else " (no effect on these lines)")
        for item in self.items:
            self.varied[f"{path_of(item)}.sources"] = "one of " + ", ".join(source.id for source in item.sources)

    def run(
        self,
        samples: int,
        seed: int,
        advance: Advance = no_progress,
        keep: Callable[[list[Value], Outcome], None] | None = None,
        chunk_size: int | None = None,
    ) -> SimulationData:
        """Run the simulation. `keep` is called with every chunk of samples."""
        values, invalid, warnings = self._sample(samples, seed, advance, keep, chunk_size)
        if not (valid := samples - invalid.total()):
            message = f"no sample can be costed: {invalid.most_common(1)[0][0]}"
            fix = "narrow the distributions with min and max"
            raise input_error("range", message, fix, Place(self.plant.document.file))
        chances = []
        for target in self.targets:
            column = values[self.lines.index(target.line)]
            meeting = column >= target.value if target.is_floor else column <= target.value
            chances.append((target, float(np.count_nonzero(meeting) / valid)))
        statistics = [describe(line, column) for line, column in zip(self.lines, values, strict=True)]
        remarks = [remark for entry in self.uncertain for remark in entry.remarks]
        return SimulationData(self.plant, samples, seed, self.varied, statistics, chances, invalid, +warnings, remarks)

    def paired_samples(self, samples: int, seed: int, advance: Advance = no_progress) -> Samples:
        """Draw samples that pair with those of another plant: an input with the same path takes the same quantiles."""
        return self._sample(samples, seed, advance, is_paired=True)

    def _sample(
        self,
        samples: int,
        seed: int,
        advance: Advance,
        keep: Callable[[list[Value], Outcome], None] | None = None,
        chunk_size: int | None = None,
        is_paired: bool = False,
    ) -> Samples:
        check_size(samples, len(self.lines))
        sampler = Sampler(self.uncertain, list(self.varied), seed, is_paired)
        held = len(self.varied) if keep else len(sampler.correlated)
        chunk_size = chunk_size or min(self.evaluator.chunk_size, max(1, _NUMBERS_HELD // max(1, held)))
        sizes = {start: min(chunk_size, samples - start) for start in range(0, samples, chunk_size)}
        if self.evaluator.solver_calls:
            preview = Sampler(self.uncertain, list(self.varied), seed, is_paired)
            advance = solve_ahead(((self.evaluator, preview.chunk(size)) for size in sizes.values()), samples, advance)
        values, invalid, warnings = [np.empty(samples) for _ in self.lines], Counter[str](), Counter[str]()
        for start, size in sizes.items():
            draw = sampler.chunk(size)
            if keep is None:
                outcome = self.evaluator.fetching(draw, size)
            else:
                inputs = [draw(at) for at in range(len(self.varied))]
                keep(inputs, outcome := self.evaluator(inputs, size))
            for column, chunk in zip(values, outcome.values, strict=True):
                column[start : start + size] = chunk
            for counter, found in ((invalid, outcome.errors), (warnings, outcome.warnings)):
                for reason, where in found:
                    counter[reason] += int(np.count_nonzero(where))
            advance(size)
        return Samples(values, invalid, warnings)
