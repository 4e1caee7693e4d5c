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
from cestea_cli.studies.uncertainty.inputs import Uncertain, read_uncertainty
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, SimulationData
from cestea_cli.studies.uncertainty.tornado import Tornado, free_inputs, tornado

_SAMPLES, _FEWER_SAMPLES, _SEED = 100_000, 2_000, 1
_SHARE_OF_THE_SOLVER = 0.02
"""A report's tornado takes at most this share of the points at which a study may solve the operation."""


@dataclass
class ReportData:
    """The tornado leaves out the inputs in `held`. With `skips_samples`, there is no Monte Carlo run.

    Either would solve the hourly operation too often for a report.
    """

    plant: CostedPlant
    tornado: Tornado | None = None
    simulation: SimulationData | None = None
    held: list[str] = field(default_factory=list)
    skips_samples: bool = False


def compile_dossier(plant: CostedPlant) -> ReportData:
    """Its studies name `plant` itself, so that any copy that they built can be freed."""
    dossier = ReportData(plant)
    if plant.items:
        uncertain = _add_simulation(dossier)
        free_discarded(len(plant.ledger.lines))
        _add_tornado(dossier, uncertain)
        free_discarded(len(plant.ledger.lines))
    return dossier


def scenario_plants(plant: CostedPlant) -> Iterator[tuple[str, CostedPlant | InputError]]:
    """The plant under each scenario that it is not under yet, built one at a time."""
    applied = (plant.document.scenario or "").split("+")
    for name in [name for name in scenario_names(plant.document) if name not in applied]:
        try:
            yield name, build_plant(derive(replace(plant.document, scenario=None), [name]))
        except InputError as error:
            yield name, error
        free_discarded(len(plant.ledger.lines))


def _add_simulation(dossier: ReportData) -> list[Uncertain]:
    plant = dossier.plant
    declared = read_uncertainty(plant)
    try:
        if declared[1]:
            found = _simulate(MonteCarlo(plant, declared=declared))
            statistics = [replace(one, line=plant.ledger[one.line.name]) for one in found.statistics]
            dossier.simulation = replace(found, plant=plant, statistics=statistics)
    except InputError as error:
        if _is_all(error, "limit"):
            dossier.skips_samples = True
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


def _add_tornado(dossier: ReportData, uncertain: list[Uncertain]) -> None:
    plant = dossier.plant
    dossier.held = _slow_inputs(plant, {entry.line.name for entry in uncertain})
    try:
        found = tornado(plant, None, None, uncertain=uncertain, held=set(dossier.held))
        dossier.tornado = replace(found, plant=plant, line=plant.ledger[found.line.name])
    except InputError as error:
        if not _is_all(error, "nothing-uncertain"):
            raise


def _slow_inputs(plant: CostedPlant, declared: set[str]) -> list[str]:
    """The tornado's inputs that change the operation, if they are too many to solve it twice for each."""
    if plant.operation is None:
        return []
    watched = [plant.ledger[plant.headline], *(check.holds for check in plant.ledger.checks)]
    for problem, args in problems_among(reachable(watched)):
        moved = declared.intersection(inputs_of(*args)) if declared else {one.name for one in free_inputs(plant, *args)}
        if 2 * len(moved) > _SHARE_OF_THE_SOLVER * problem.most_points:
            return sorted(moved)
    return []


def _is_all(error: InputError, code: str) -> bool:
    return all(found.code == code for found in error.diagnostics)
