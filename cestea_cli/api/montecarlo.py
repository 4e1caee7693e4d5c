"""`montecarlo`: the spread of a line under the declared uncertainties and the choice among cost sources."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.api.base import Array, Column, Drawn, Study, checked_seed, study_warnings
from cestea_cli.api.plants import PlantLike, as_list, document_of
from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import Diagnostic, input_error, located
from cestea_cli.studies.evaluator import Advance, Outcome, no_progress
from cestea_cli.studies.targets import Target
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, SimulationData, check_size, with_capital_accuracy
from cestea_cli.views.blocks import View
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.montecarlo import left_out, sample_headings, sample_rows, simulation_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEFT_OUT = "left-out"
"""The code of the warnings that the printed result repeats."""
RowWriter = Callable[[Iterable[Sequence[Any]]], None]


class Statistics(NamedTuple):
    """The statistics of one line, over the samples in which it has a value. `percentiles[95]` is P95."""

    mean: float
    deviation: float
    standard_error: float
    lowest: float
    highest: float
    percentiles: dict[int, float]
    unit: str


class Simulation(Study, Drawn):
    """One row for each sample, with a column for each uncertain input and line. An invalid sample's lines are NaN."""

    def __init__(self, study: MonteCarlo, found: SimulationData, samples: dict[str, Column]) -> None:
        super().__init__(study.plant)
        self._study, self._found, self._samples = study, found, samples
        self.samples, self.valid, self.seed = found.samples, found.valid, found.seed

    @property
    def statistics(self) -> dict[str, Statistics]:
        """Return the statistics of each line, by its name."""
        unit_of = self._plant.ledger.unit_of
        return {
            of.line.name: Statistics(
                of.mean, of.deviation, of.standard_error, of.lowest, of.highest, of.percentiles, unit_of(of.line)
            )
            for of in self._found.statistics
        }

    @property
    def chances(self) -> list[float]:
        """Return the share of the valid samples that meet each target."""
        return [chance for _, chance in self._found.chances]

    @property
    def warnings(self) -> list[Diagnostic]:
        warnings = [
            f"in {count:,} of {self.samples:,} samples, {reason}" for reason, count in self._found.warnings.items()
        ]
        return [
            *self._study.evaluator.standing_warnings,
            *(remark for remark in self._found.remarks if remark.severity == "warning"),
            *study_warnings(left_out(self._found), LEFT_OUT),
            *study_warnings(warnings),
        ]

    def __repr__(self) -> str:
        first = self._found.statistics[0]
        scale = scale_for(first.percentiles.values(), self._plant.ledger.unit_of(first.line), first.line.name)
        spread = f"P5 to P95 {scale(first.percentiles[5])} to {scale(first.percentiles[95])}"
        return f"<Simulation of {self.samples:,} samples: {first.line.name} {scale.with_unit(first.mean)}, {spread}>"

    def view(self) -> View:
        return simulation_view(self._found)

    def _read_columns(self) -> dict[str, Column]:
        return self._samples

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.studies import histogram_chart

        return histogram_chart(self._found)


@located(None)
def montecarlo(
    plant: PlantLike,
    samples: float = 100_000,
    *,
    seed: int = 1,
    line: str | None = None,
    lines: str | Sequence[str] | None = None,
    target: str | None = None,
    targets: str | Sequence[str] | None = None,
    capital_accuracy: bool = False,
    mean_sources: bool = False,
    keep_samples: bool | RowWriter = True,
    progress: Advance = no_progress,
) -> Simulation:
    """Sample the plant for one `line` or several `lines`. A target is written like `"lcop<=2200 EUR/t"`.

    If `keep_samples` is false, only the statistics are kept. If it is a function, that receives the samples as rows.
    """
    if not (samples >= 2 and samples % 1 == 0):
        message = f"the number of samples must be a whole number from 2 up, not {samples:g}"
        raise input_error("usage", message, "write it like 100000 or 1e6")
    count, seed = int(samples), checked_seed(seed)
    check_size(count, 1)
    costed = build_plant(document_of(plant))
    costed = with_capital_accuracy(costed) if capital_accuracy else costed
    goals = [Target.parse(text) for text in as_list(target) + as_list(targets)]
    study = MonteCarlo(costed, as_list(line) + as_list(lines), goals, not mean_sources)
    if not keep_samples:
        return Simulation(study, study.run(count, seed, progress), {})
    if keep_samples is True:
        store = _SampleStore(study, count)
        return Simulation(study, study.run(count, seed, progress, store.keep), store.columns())
    keep_samples([sample_headings(study)])
    return Simulation(study, study.run(count, seed, progress, lambda *chunk: keep_samples(sample_rows(*chunk))), {})


class _SampleStore:
    """Gathers the samples of the lines, and those of the inputs too unless they would exceed the limit."""

    def __init__(self, study: MonteCarlo, samples: int) -> None:
        has_room = samples * (len(study.uncertain) + len(study.lines)) <= limits.SAMPLES
        self._inputs = [entry.line for entry in study.uncertain] if has_room else []
        self._lines, self._ledger = study.lines, study.plant.ledger
        self._chunks: list[list[Array]] = []

    def keep(self, inputs: list[Array], outcome: Outcome) -> None:
        self._chunks.append([*inputs[: len(self._inputs)], *outcome.values])

    def columns(self) -> dict[str, Column]:
        pieces = zip((*self._inputs, *self._lines), zip(*self._chunks, strict=True), strict=True)
        return {line.name: (np.concatenate(chunks), self._ledger.unit_of(line)) for line, chunks in pieces}
