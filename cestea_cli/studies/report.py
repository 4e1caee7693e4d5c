"""Everything that a report says about a plant: its scenarios, tornado and Monte Carlo, where it has them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.solver_calls import problems_among
from cestea_cli.plant.reading.overrides import derive, scenario_names
from cestea_cli.studies.evaluator import free_discarded, inputs_of
from cestea_cli.studies.uncertainty.distributions import Uncertain, read_uncertainty
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, SimulationData
from cestea_cli.studies.uncertainty.sensitivity import Tornado, free_inputs, tornado

_SAMPLES, _FEWER_SAMPLES, _SEED = 100_000, 2_000, 1
_DISPATCH_SHARE = 0.02
"""A report's tornado uses at most this share of the dispatches that a study may solve."""


@dataclass
class ReportData:
    """A plant and the studies that its report shows.

    To limit the number of dispatches, the tornado leaves out the inputs in `held`, and `skips_samples` is set if the
    Monte Carlo run was left out.
    """

    plant: CostedPlant
    tornado: Tornado | None = None
    simulation: SimulationData | None = None
    held: list[str] = field(default_factory=list)
    skips_samples: bool = False


def report_data(plant: CostedPlant) -> ReportData:
    """Run the studies for a report. Their results refer to `plant`, so that any copy of it can be freed."""
    report = ReportData(plant)
    if plant.items:
        uncertain = _add_simulation(report)
        free_discarded(len(plant.ledger.lines))
        _add_tornado(report, uncertain)
        free_discarded(len(plant.ledger.lines))
    return report


def scenario_plants(plant: CostedPlant) -> Iterator[tuple[str, CostedPlant | InputError]]:
    """Yield the plant under each scenario that is not applied yet, one at a time."""
    applied = (plant.document.scenario or "").split("+")
    for name in [name for name in scenario_names(plant.document) if name not in applied]:
        try:
            yield name, build_plant(derive(replace(plant.document, scenario=None), [name]))
        except InputError as error:
            yield name, error
        free_discarded(len(plant.ledger.lines))


def _add_simulation(report: ReportData) -> list[Uncertain]:
    plant = report.plant
    declared = read_uncertainty(plant)
    try:
        if declared[1]:
            found = _simulate(MonteCarlo(plant, declared=declared))
            statistics = [replace(one, line=plant.ledger[one.line.name]) for one in found.statistics]
            report.simulation = replace(found, plant=plant, statistics=statistics)
    except InputError as error:
        if _is_all(error, "limit"):
            report.skips_samples = True
        elif not _is_all(error, "nothing-uncertain"):
            raise
    return declared[1]


def _simulate(study: MonteCarlo) -> SimulationData:
    try:
        return study.run(_SAMPLES, _SEED)
    except InputError as error:
        if not _is_all(error, "limit"):
            raise
    return study.run(_FEWER_SAMPLES, _SEED)


def _add_tornado(report: ReportData, uncertain: list[Uncertain]) -> None:
    plant = report.plant
    report.held = _slow_inputs(plant, {entry.line.name for entry in uncertain})
    try:
        found = tornado(plant, None, None, uncertain=uncertain, held=set(report.held))
        report.tornado = replace(found, plant=plant, line=plant.ledger[found.line.name])
    except InputError as error:
        if not _is_all(error, "nothing-uncertain"):
            raise


def _slow_inputs(plant: CostedPlant, declared: set[str]) -> list[str]:
    """Return the tornado's inputs that change the operation, if they are too many to solve it twice for each."""
    if plant.operation is None:
        return []
    watched = [plant.ledger[plant.headline], *(check.holds for check in plant.ledger.checks)]
    for problem, args in problems_among(reachable(watched)):
        moved = declared.intersection(inputs_of(*args)) if declared else {one.name for one in free_inputs(plant, *args)}
        if 2 * len(moved) > _DISPATCH_SHARE * problem.most_points:
            return sorted(moved)
    return []


def _is_all(error: InputError, code: str) -> bool:
    return all(found.code == code for found in error.diagnostics)
