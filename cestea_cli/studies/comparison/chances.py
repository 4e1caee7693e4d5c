"""Each variant's chance of being the best, from paired Monte Carlo samples."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error, some_of
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.comparison.crossovers import constant_factor
from cestea_cli.studies.comparison.measure import line_of
from cestea_cli.studies.comparison.ranking import ComparisonData, NothingToCompareError, Variant
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, check_size


class Spread(NamedTuple):
    """A variant's chance of being the best, and the percentiles of its line."""

    chance: float
    p10: float
    p50: float
    p90: float


@dataclass
class Chances:
    """`spreads` are by the name of the variant. `varied` describes each uncertain input, by path."""

    samples: int
    seed: int
    spreads: dict[str, Spread]
    varied: dict[str, str]
    warnings: list[Diagnostic]


def sample_chances(comparison: ComparisonData, samples: int, seed: int, advance: Advance = no_progress) -> Chances:
    """Count the samples in which each variant is best. Variants that tie share the sample equally."""
    variants = [variant for variant in comparison.variants if not variant.errors]
    check_size(samples, len(variants))
    sign, costs = -1 if comparison.higher_is_better else 1, np.empty((len(variants), samples))
    described, pairing, affected = dict[str, dict[str, str]](), _Pairing(), dict[str, list[str]]()
    for row, variant in enumerate(variants):
        plant = comparison.costed(variant)
        line = line_of(plant, comparison.measure.line)
        assert line is not None
        try:
            study = MonteCarlo(plant, [line.name], allow_certain=True)
        except InputError as error:
            variant.errors, costs[row] = list(error.diagnostics), np.nan
            continue
        pairing.check(variant, plant, study)
        factor = constant_factor(comparison, plant, list(study.varied))
        drawn = study.paired_samples(samples, seed)
        costs[row] = sign * factor * drawn.values[0]
        for path, description in study.varied.items():
            if "(no effect" not in description:
                described.setdefault(path, {}).setdefault(description, variant.name)
        texts = [f"some samples cannot be costed, and there the plant cannot win: {reason}" for reason in drawn.invalid]
        for text in (*texts, *(f"in some samples, {reason}" for reason in +drawn.warnings)):
            affected.setdefault(text, []).append(variant.name)
        advance(1)
    if all(variant.errors for variant in variants):
        raise NothingToCompareError(comparison.variants)
    varied = {path: _described(own) for path, own in described.items()}
    if not varied:
        fix = "declare distributions under uncertainty, or give an item several sources"
        raise input_error(
            "nothing-uncertain", f"nothing that {comparison.line} depends on is uncertain", fix, Place(variants[0].file)
        )
    spreads = {
        variant.name: Spread(chance, *_percentiles(sign * own))
        for variant, chance, own in zip(variants, _chances(costs), costs, strict=True)
        if not variant.errors
    }
    warnings = [
        Diagnostic("study", f"{text} (in {some_of(names)})", severity="warning") for text, names in affected.items()
    ]
    return Chances(samples, seed, spreads, varied, warnings)


def _described(first_with: dict[str, str]) -> str:
    (description, name), *others = first_with.items()
    return f"{description} in {name}; other plants have their own" if others else description


def _chances(costs: Value) -> Iterator[float]:
    lowest = np.fmin.reduce(costs, axis=0)
    limit = lowest + 1e-12 * np.abs(lowest)
    winners = np.maximum(1, sum(own <= limit for own in costs))
    return (float(((own <= limit) / winners).mean()) for own in costs)


def _percentiles(values: Value) -> list[float]:
    known = values[~np.isnan(values)]
    return np.percentile(known, [10, 50, 90]).tolist() if known.size else [math.nan] * 3


class _Pairing:
    """Refuses an absolute distribution that several variants share while their values of the input differ."""

    def __init__(self) -> None:
        self._first: dict[tuple[str, str], tuple[str, float, str]] = {}

    def check(self, variant: Variant, plant: CostedPlant, study: MonteCarlo) -> None:
        for entry in study.uncertain:
            line = plant.ledger.lines.get(entry.path)
            if entry.is_relative or line is None or line.place is None:
                continue
            value, shown = line.mean * line.unit.factor, plant.ledger.show(line) if line.args else line.written
            name, other, other_shown = self._first.setdefault(
                (entry.path, entry.description), (variant.name, value, shown)
            )
            if not math.isclose(value, other, rel_tol=1e-9):
                message = (
                    f"this distribution would erase a difference between the plants:"
                    f" {entry.path} is {other_shown} in {name} and {shown} in {variant.name}"
                )
                fix = "make it relative, as in {triangular: [-20 %, 0 %, 30 %], relative: true}, or give each its own"
                raise input_error("uncertainty", message, fix, entry.place, f"uncertainty.{entry.path}")
