"""`compare`: which of several plants or variants is best, and where that changes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cestea_cli import limits
from cestea_cli.api.base import Drawn, Study, checked_seed
from cestea_cli.api.plants import PlantLike, Scenarios, as_list, document_of
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, input_error, located, suggest
from cestea_cli.plant.reading.document import Document
from cestea_cli.studies.batch import BatchRequest, Entry, entries_of, find_files, read_files
from cestea_cli.studies.comparison.ranking import ComparisonData, NothingToCompareError, Variant, variants_of
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.views.blocks import View
from cestea_cli.views.findings import once_per_cause
from cestea_cli.views.pages.comparison import comparison_view, lead_sentence, value_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cestea_cli.api.sweep import Values
    from cestea_cli.studies.comparison.chances import Chances
    from cestea_cli.studies.comparison.crossovers import AxisMaker, Crossover, WinnerMap
    from cestea_cli.studies.sweep import Axis

Plants = PlantLike | Iterable[PlantLike]
"""Plants, files, folders or patterns. A file with variants stands for all of them."""
Stages = Callable[[str, int], AbstractContextManager[Advance]]
"""Opens a progress report for one stage of the work, given its name and its number of steps."""

FIGURES = ("build-up", "carbon", "vary", "samples")


class Comparison(Study, Drawn):
    """One row for each plant, in input order, or with `vary` one row for each point.

    `ranking` has the plants that could be costed, best first. `errors` says why the others could not.
    """

    def __init__(self, data: ComparisonData, winners: "WinnerMap | None" = None, chances: "Chances | None" = None):
        super().__init__(data.first)
        self.data, self._winners, self._chances = data, winners, chances
        self.line, self.unit, self.variants, self.ranking = data.line, data.unit, data.variants, data.ranked

    @property
    def best(self) -> Variant | None:
        return next(iter(self.ranking), None)

    @property
    def why(self) -> str:
        """A sentence on why the best plant beats the second."""
        return lead_sentence(self.data)

    @property
    def crossovers(self) -> list["Crossover"]:
        """Where the winner changes, if one input varies."""
        return [] if self._winners is None else self._winners.crossovers

    @property
    def files(self) -> tuple[Path, ...]:
        return self.data.files

    @property
    def errors(self) -> list[Diagnostic]:
        return _by_cause(self.variants, lambda variant: variant.errors)

    @property
    def warnings(self) -> list[Diagnostic]:
        studies = (found for study in (self.data, self._winners, self._chances) if study for found in study.warnings)
        return [*_by_cause(self.variants, lambda variant: variant.warnings), *studies]

    def __repr__(self) -> str:
        best = (
            f": {self.best.name}, {self.line} {value_scale(self.data).with_unit(self.best.value)}" if self.best else ""
        )
        return f"<Comparison of {len(self.variants):,} plants{best}>"

    def view(self) -> View:
        return comparison_view(self.data, self._winners, self._chances)

    def plot(
        self, file: str | PathLike[str] | None = None, *, ax: "Axes | None" = None, figure: str | None = None
    ) -> "Figure":
        """Return a `figure`: build-up, carbon, vary or samples. The default is the study's own, or the build-up."""
        return self._plotted(partial(self._draw, figure), file, ax)

    def _draw(self, kind: str | None = None) -> "Figure":
        from cestea_cli.views.charts import comparison as charts

        check_figure(kind, self._winners is not None, self._chances is not None)
        if kind in (None, "vary") and self._winners is not None:
            return (charts.map_chart if self._winners.axes[1:] else charts.curves_chart)(self.data, self._winners)
        if kind in (None, "samples") and self._chances is not None:
            return charts.chances_chart(self.data, self._chances)
        return charts.carbon_chart(self.data) if kind == "carbon" else charts.build_up_chart(self.data)


def check_figure(kind: str | None, varies: bool, samples: bool) -> None:
    if kind is not None and kind not in FIGURES:
        raise input_error("usage", f"there is no figure '{kind}'", suggest(kind, FIGURES))
    if (kind == "vary" and not varies) or (kind == "samples" and not samples):
        raise input_error("usage", f"the figure '{kind}' needs a comparison with {kind}", "choose build-up or carbon")


def _by_cause(variants: list[Variant], findings: Callable[[Variant], list[Diagnostic]]) -> list[Diagnostic]:
    return once_per_cause([(variant.name, None, findings(variant)) for variant in variants], names_all=True)


def read_plants(plants: Plants, request: BatchRequest) -> list[Entry]:
    """Return every plant and variant, in the order given."""
    is_one = isinstance(plants, str | PathLike | Mapping) or not isinstance(plants, Iterable)
    listed: list[Any] = [plants] if is_one else list(plants)  # type: ignore[arg-type]
    if any(isinstance(plant, str) and "\n" in plant for plant in listed):
        raise TypeError("expected the path of a file, not several lines of text; loads reads YAML from a string")
    if all(isinstance(plant, str | PathLike) for plant in listed):
        return read_files(find_files(list(map(fspath, listed))), request)
    return [entry for plant in listed for entry in _entries(plant, request)]


def _entries(plant: PlantLike, request: BatchRequest) -> list[Entry]:
    if isinstance(plant, str | PathLike):
        return read_files(find_files([fspath(plant)]), request)
    document = document_of(plant)
    return entries_of(document, request)


@dataclass(frozen=True)
class Options:
    """The arguments of `compare`, checked before any work starts."""

    lines: Sequence[str] = ()
    unit: str | None = None
    optimize: bool = False
    keep: Sequence[str] = ()
    subject_to: Sequence[str] = ()
    save: str | PathLike[str] | None = None
    vary: "Mapping[str, Values] | str | Sequence[str]" = ()
    samples: float | None = None
    seed: int = 1
    jobs: int | None = None

    def __post_init__(self) -> None:
        if not self.optimize and (self.keep or self.subject_to or self.save is not None):
            raise input_error("usage", "save, keep and subject-to apply only with optimize", "add --optimize")
        if len(self.axes()) > 2:
            raise input_error(
                "usage", "a comparison varies one input or two", "use `cestea sweep` on each plant for more"
            )
        if self.samples is not None and self.axes():
            raise input_error("usage", "a comparison takes either vary or samples", "run it once for each")
        if self.samples is not None and not (2 <= self.samples <= limits.SAMPLES and self.samples % 1 == 0):
            message = f"the number of samples must be a whole number from 2 to {limits.SAMPLES:,}"
            raise input_error("usage", message, "write it like 10000")
        checked_seed(self.seed)

    def axes(self) -> list["AxisMaker"]:
        if isinstance(self.vary, Mapping):
            return [partial(_listed_axis, path, values) for path, values in self.vary.items()]
        return [partial(_written_axis, option) for option in as_list(self.vary)]


def _listed_axis(path: str, values: "Values", document: Document, findings: Findings) -> "Axis":
    from cestea_cli.api.sweep import axis_of

    return axis_of(document, path, values, findings)


def _written_axis(option: str, document: Document, findings: Findings) -> "Axis":
    from cestea_cli.studies.sweep import parse_axis

    return parse_axis(document, option, findings)


def compare_entries(
    entries: list[Entry], options: Options, stage: Stages = lambda name, steps: nullcontext(no_progress)
) -> Comparison:
    variants = variants_of(entries)
    if len(variants) < 2 and not any(variant.errors for variant in variants):
        fix = "name several plants, or a file with variants, or add --all-scenarios"
        raise input_error("usage", "a comparison needs at least two plants", fix)
    if len(variants) > limits.VARIANTS:
        message = f"these are {len(variants):,} plants, and the limit of a comparison is {limits.VARIANTS:,}"
        raise input_error("limit", message, "compare fewer at a time")
    if options.optimize:
        from cestea_cli.studies.comparison.optimizing import Sizing, optimize_variants
        from cestea_cli.studies.targets import Target

        constraints, folder = (
            list(map(Target.parse, options.subject_to)),
            None if options.save is None else Path(options.save),
        )
        sizing = Sizing(next(iter(options.lines), None), options.keep, constraints, folder)
        with stage("Optimizing", len(variants)) as advance:
            optimize_variants(variants, sizing, options.jobs, advance)
    try:
        return _compare(variants, options, stage)
    except NothingToCompareError:
        raise InputError(*_by_cause(variants, lambda variant: variant.errors)) from None


def _compare(variants: list[Variant], options: Options, stage: Stages) -> Comparison:
    with stage("Costing", len(variants)) as advance:
        data = ComparisonData(variants, options.lines, options.unit, options.jobs, advance)
    if options.axes():
        from cestea_cli.studies.comparison.crossovers import map_winners

        with stage("Varying", len(variants)) as advance:
            return Comparison(data, winners=map_winners(data, options.axes(), advance))
    if options.samples is not None:
        from cestea_cli.studies.comparison.chances import sample_chances

        with stage("Sampling", len(variants)) as advance:
            return Comparison(data, chances=sample_chances(data, int(options.samples), options.seed, advance))
    return Comparison(data)


@located(None)
def compare(
    plants: Plants,
    *,
    line: str | None = None,
    lines: str | Sequence[str] | None = None,
    unit: str | None = None,
    scenario: Scenarios = (),
    all_scenarios: bool = False,
    optimize: bool = False,
    keep: str | Sequence[str] = (),
    subject_to: str | Sequence[str] = (),
    save: str | PathLike[str] | None = None,
    vary: "Mapping[str, Values] | str | Sequence[str]" = (),
    samples: float | None = None,
    seed: int = 1,
    jobs: int | None = None,
) -> Comparison:
    """Rank plants or variants by `line`, by default the delivered cost or LCOP, and also report `lines`.

    `optimize` sizes each plant first. `vary` takes one or two inputs as `sweep` does, and finds where the winner
    changes. `samples` gives each plant's chance of being best. A plant that cannot be costed is listed in `.errors`.
    """
    entries = read_plants(plants, BatchRequest(tuple(as_list(scenario)), all_scenarios=all_scenarios))
    options = Options(
        as_list(line) + as_list(lines),
        unit,
        optimize,
        as_list(keep),
        as_list(subject_to),
        save,
        vary,
        samples,
        seed,
        jobs,
    )
    return compare_entries(entries, options)
