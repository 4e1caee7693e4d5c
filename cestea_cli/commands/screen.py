"""`cestea screen`."""

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def screen(
    plant: options.PlantFile,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Estimate capital from a block diagram, beside the plant's own and that of whole plants.

    \b
    Examples:
      cestea screen plant.yaml
      cestea screen plant.yaml --set screening.steps=6 --set screening.conversion=0.6
    """
    from cestea_cli.api import screen as screenings
    from cestea_cli.commands.plants import present, read_plant

    destination = Destination(form, output, plot)
    present(screenings.screen(read_plant(plant, scenarios, overrides)), destination)
