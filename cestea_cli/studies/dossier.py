"""Everything that a report says about a plant: its scenarios, tornado and Monte Carlo, where it has them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.costly import problems_among
from cestea_cli.ledger.expression import reachable
from cestea_cli.plant.reading.overrides import derive, scenario_names
from cestea_cli.studies.uncertainty.declared import Uncertain, read_uncertainty
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, Simulation
from cestea_cli.studies.uncertainty.tornado import Tornado, free_inputs, tornado
from cestea_cli.studies.varying import free_discarded, inputs_of

_SAMPLES, _FEWER_SAMPLES, _SEED = 100_000, 2_000, 1
_SHARE_OF_THE_SOLVER = 0.1
"""A report's tornado takes at most this share of the points at which a study may solve the operation."""


@dataclass
class Dossier:
    """`too_slow` names the commands whose study is left out, as it would solve the operation too often."""

    plant: CostedPlant
    tornado: Tornado | None = None
    simulation: Simulation | None = None
    too_slow: list[str] = field(default_factory=list)


def compile_dossier(plant: CostedPlant) -> Dossier:
    """Its studies name `plant` itself, so that any copy that they built can be freed."""
    dossier = Dossier(plant)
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


def _add_simulation(dossier: Dossier) -> list[Uncertain]:
    plant = dossier.plant
    declared = read_uncertainty(plant)
    try:
        if declared[1]:
            found = _simulate(MonteCarlo(plant, declared=declared))
            statistics = [replace(one, line=plant.ledger[one.line.name]) for one in found.statistics]
            dossier.simulation = replace(found, plant=plant, statistics=statistics)
    except InputError as error:
        if _is_all(error, "limit"):
            dossier.too_slow.append("montecarlo")
        elif not _is_all(error, "nothing-uncertain"):
            raise
    return declared[1]


def _simulate(study: MonteCarlo) -> Simulation:
    try:
        return study.run(_SAMPLES, _SEED)
    except InputError as error:
        if not _is_all(error, "limit"):
            raise
    return study.run(_FEWER_SAMPLES, _SEED)


def _add_tornado(dossier: Dossier, uncertain: list[Uncertain]) -> None:
    plant = dossier.plant
    if _tornado_is_slow(plant, {entry.line.name for entry in uncertain}):
        dossier.too_slow.append("sensitivity")
        return
    try:
        found = tornado(plant, None, None, uncertain=uncertain)
        dossier.tornado = replace(found, plant=plant, line=plant.ledger[found.line.name])
    except InputError as error:
        if not _is_all(error, "nothing-uncertain"):
            raise


def _tornado_is_slow(plant: CostedPlant, declared: set[str]) -> bool:
    for problem, args in problems_among(reachable([plant.ledger[plant.headline]])) if plant.operation else ():
        moved = declared.intersection(inputs_of(*args)) if declared else free_inputs(plant, *args)
        if 2 * len(moved) > _SHARE_OF_THE_SOLVER * problem.most_points:
            return True
    return False


def _is_all(error: InputError, code: str) -> bool:
    return all(found.code == code for found in error.diagnostics)
