"""Reading the plant that a command names, and presenting a study of it."""

from cestea_cli.api.base import Drawn, Study
from cestea_cli.api.plants import Plant
from cestea_cli.commands.output import Destination, tell
from cestea_cli.plant.reading.overrides import open_document
from cestea_cli.plant.reading.variants import require_one_plant


def read_plant(argument: str, scenarios: list[str] | None, overrides: list[str] | None) -> Plant:
    document = open_document(argument, scenarios or (), overrides or ())
    require_one_plant(document)
    return Plant(document)


def present(study: Study, destination: Destination) -> None:
    destination.protect(study.files)
    destination.show(study.view())
    if isinstance(study, Drawn):
        destination.draw(study.plot)
    tell(study.warnings)
