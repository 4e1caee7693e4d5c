"""Opening the plant that a command names."""

from cestea_cli.commands.output import Destination
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.studies.diff.sides import open_document


def open_plant(
    argument: str,
    scenarios: list[str] | None,
    overrides: list[str] | None,
    destination: Destination,
    screen: bool = False,
) -> CostedPlant:
    plant = build_plant(open_document(argument, scenarios or (), overrides or ()), screen=screen)
    destination.protect(plant.files)
    return plant
