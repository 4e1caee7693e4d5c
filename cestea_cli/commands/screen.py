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
    """Estimate the capital cost from a block diagram, and compare it with the costs of other plants.

    \b
    Examples:
      cestea screen plant.yaml
      cestea screen plant.yaml --set screening.steps=6 --set screening.conversion=0.6
    """
    from cestea_cli.api import screen as api
    from cestea_cli.commands.plants import present, read_plant

    destination = Destination(form, output, plot)
    present(api.screen(read_plant(plant, scenarios, overrides)), destination)
