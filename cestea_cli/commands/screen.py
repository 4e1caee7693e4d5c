"""`cestea screen`."""

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, tell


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
    from cestea_cli.commands.plants import open_plant
    from cestea_cli.views.pages.screen import screening_view

    destination = Destination(form, output, plot)
    costed = open_plant(plant, scenarios, overrides, destination, screen=True)
    screening = costed.screening
    assert screening is not None
    destination.show(screening_view(costed, screening))
    if plot is not None:
        from cestea_cli.views.charts.costs import screening_chart

        destination.draw(lambda: screening_chart(costed, screening))
    tell(costed.findings("warning"))
