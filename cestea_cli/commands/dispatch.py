"""`cestea dispatch`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def dispatch(
    plant: options.PlantFile,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
    year: Annotated[int | None, typer.Option("--year", help="Show only this one of the weather years.")] = None,
    supplier: Annotated[
        str | None, typer.Option("--supplier", metavar="ID", help="Show the operation of this supplier.")
    ] = None,
) -> None:
    """Show a year of hourly operation: a summary, or every hour as CSV or JSON.

    \b
    Examples:
      cestea init hourly.yaml --example islanded-methanol
      cestea dispatch hourly.yaml --plot year.svg --output hours.csv
    """
    from cestea_cli.api import dispatch as dispatches
    from cestea_cli.commands.plants import present, read_plant

    destination = Destination(form, output, plot)
    present(dispatches.dispatch(read_plant(plant, scenarios, overrides), year, supplier), destination)
