"""Everything that a report says about a plant: its scenarios, tornado and Monte Carlo, where it has them."""

from dataclasses import dataclass, field, replace

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.plant.reading.overrides import derive, scenario_names
from cestea_cli.studies.uncertainty.declared import read_uncertainty
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, Simulation
from cestea_cli.studies.uncertainty.tornado import Tornado, tornado

_SAMPLES, _SEED = 100_000, 1


@dataclass
class Dossier:
    plant: CostedPlant
    scenarios: dict[str, CostedPlant | InputError] = field(default_factory=dict)
    tornado: Tornado | None = None
    simulation: Simulation | None = None


def compile_dossier(plant: CostedPlant) -> Dossier:
    dossier, applied = Dossier(plant), (plant.document.scenario or "").split("+")
    for name in [name for name in scenario_names(plant.document) if name not in applied]:
        try:
            dossier.scenarios[name] = build_plant(derive(replace(plant.document, scenario=None), [name]))
        except InputError as error:
            dossier.scenarios[name] = error
    if plant.items:
        try:
            declared = read_uncertainty(plant)
            dossier.tornado = tornado(plant, None, None, uncertain=declared[1])
            if plant.root.section("uncertainty").node:
                dossier.simulation = MonteCarlo(plant, declared=declared).run(_SAMPLES, _SEED)
        except InputError as error:
            if any(found.code != "nothing-uncertain" for found in error.diagnostics):
                raise
    return dossier
