"""Monte Carlo simulation over the declared uncertainties and the choice among cost sources."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import Diagnostic, Place, input_error
from cestea_cli.ledger.expression import Expr, reachable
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
from cestea_cli.studies.uncertainty.distributions import Distribution
from cestea_cli.studies.uncertainty.inputs import Uncertain, copula_weights, read_uncertainty
from cestea_cli.studies.uncertainty.statistics import StatisticsData, describe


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
                position.name, position, spread, "triangular within its sources' own ranges", item.section.place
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
