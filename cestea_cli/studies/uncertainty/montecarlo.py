"""Monte Carlo over the declared uncertainties and the choice among cost sources."""

import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import Place, refuse
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.breakdown import accuracy_range
from cestea_cli.studies.targets import Target, parse_target
from cestea_cli.studies.uncertainty.declared import copula_weights, read_uncertainty
from cestea_cli.studies.uncertainty.statistics import Statistics, describe
from cestea_cli.studies.varying import (
    CHUNK,
    Advance,
    Evaluator,
    Outcome,
    find_lines,
    inputs_of,
    no_progress,
)


@dataclass
class Simulation:
    plant: CostedPlant
    samples: int
    seed: int
    varied: dict[str, str]
    statistics: list[Statistics]
    chances: list[tuple[Target, float]]
    invalid: Counter[str]
    warnings: Counter[str]

    @property
    def valid(self) -> int:
        return self.samples - self.invalid.total()


def with_capital_accuracy(plant: CostedPlant) -> CostedPlant:
    """The plant with FCI uncertain over its method's stated accuracy."""
    place, accuracy = Place("the method's accuracy", origin="option"), accuracy_range(plant)
    if accuracy is None:
        fix = "give economics.capital_factor a distribution under uncertainty"
        raise refuse("usage", f"the method {plant.method.name} states no accuracy", fix, place)
    centre = plant.economics.number("capital_factor").mean
    spread = from_plain({"triangular": [f"{centre * (1 + end):.12g}" for end in (accuracy[0], 0, accuracy[1])]}, place)
    return build_plant(derive(plant.document, (), [Override("uncertainty.economics.capital_factor", spread, place)]))


def check_size(samples: int, lines: int) -> None:
    if samples * lines > limits.SAMPLES:
        message = f"{samples:,} samples of {lines} line(s) are more than {limits.SAMPLES:,} values"
        raise refuse("limit", message, "use fewer samples or lines")


class MonteCarlo:
    def __init__(
        self, plant: CostedPlant, lines: Sequence[str] = (), targets: Sequence[str] = (), sources: bool = True
    ) -> None:
        self.plant, self.uncertain = read_uncertainty(plant)
        self.targets = [parse_target(self.plant, target) for target in targets]
        self.lines = find_lines(
            self.plant, [*(lines or [plant.headline]), *(target.line.name for target in self.targets)]
        )
        needed = set(reachable(self.lines))
        self.items = [item for item in self.plant.items if sources and item.choice in needed and self._has_choice(item)]
        if not self.items and not any(entry.line in needed for entry in self.uncertain):
            message = f"nothing that {self.lines[0].name} depends on is uncertain"
            fix = "declare distributions under uncertainty, give an item several sources, or vary the capital accuracy"
            raise refuse("nothing-uncertain", message, fix, Place(plant.document.file))
        nodes = [*(entry.line for entry in self.uncertain), *(item.choice for item in self.items)]
        self.evaluator = Evaluator(self.plant, nodes, self.lines)
        self.varied = {entry.line.name: entry.description for entry in self.uncertain}
        for entry in self.uncertain:
            self.varied[entry.line.name] += "".join(
                f", rank correlation {rank:g} with {path}" for path, rank in entry.correlations.items()
            )
            self.varied[entry.line.name] += "" if entry.line in needed else " (no effect on these lines)"
        for item in self.items:
            self.varied[f"equipment.{item.section.id}.sources"] = "one of " + ", ".join(
                source.id for source in item.sources
            )

    def _has_choice(self, item: Item) -> bool:
        moving = inputs_of(*(source.allowed for source in item.sources))
        may_change = any(entry.line.name in moving for entry in self.uncertain)
        return len(item.sources) > 1 and (may_change or sum(source.allowed.mean for source in item.sources) > 1)

    def run(
        self,
        samples: int,
        seed: int,
        advance: Advance = no_progress,
        keep: Callable[[list[Value], Outcome], None] | None = None,
        chunk_size: int = CHUNK,
    ) -> Simulation:
        """`keep` sees every chunk of samples."""
        check_size(samples, len(self.lines))
        # Each input has a stream of its own, so that neither the chunk size nor another input changes its draws.
        generators = [np.random.default_rng([seed, zlib.crc32(name.encode()), len(name)]) for name in self.varied]
        copula = copula_weights(self.uncertain)
        values, invalid, warnings = [np.empty(samples) for _ in self.lines], Counter[str](), Counter[str]()
        for start in range(0, samples, chunk_size):
            size = min(chunk_size, samples - start)
            inputs = self._draw(generators, size, *copula)
            outcome = self.evaluator(inputs, size)
            for column, chunk in zip(values, outcome.values, strict=True):
                column[start : start + size] = chunk
            for counter, found in ((invalid, outcome.errors), (warnings, outcome.warnings)):
                for reason, where in found:
                    counter[reason] += int(np.count_nonzero(where))
            if keep is not None:
                keep(inputs, outcome)
            advance(size)
        if not (valid := samples - invalid.total()):
            message = f"no sample can be costed: {invalid.most_common(1)[0][0]}"
            raise refuse("range", message, "narrow the distributions with min and max", Place(self.plant.document.file))
        chances = []
        for target in self.targets:
            column = values[self.lines.index(target.line)]
            meeting = column >= target.value if target.is_floor else column <= target.value
            chances.append((target, float(np.count_nonzero(meeting) / valid)))
        statistics = [describe(line, column) for line, column in zip(self.lines, values, strict=True)]
        return Simulation(self.plant, samples, seed, self.varied, statistics, chances, invalid, +warnings)

    def _draw(
        self, generators: list[np.random.Generator], size: int, members: list[int], weights: Value
    ) -> list[Value]:
        shares = {}
        if members:
            from scipy.special import ndtr

            normals = [generators[at].standard_normal(size) for at in members]
            shares = {
                at: ndtr(sum(w * normal for w, normal in zip(row, normals, strict=True)))
                for at, row in zip(members, weights, strict=True)
            }
        drawn = []
        for at, entry in enumerate(self.uncertain):
            column = (
                entry.distribution.quantile(shares[at])
                if at in shares
                else entry.distribution.draw(generators[at], size)
            )
            drawn.append(np.round(column) if entry.line.is_count else column)
        return drawn + [generator.random(size) for generator in generators[len(self.uncertain) :]]
