"""`cestea optimize`."""

from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress


def optimize(
    plant: options.PlantFile,
    keep: Annotated[
        list[str] | None,
        typer.Option(
            "--keep", parser=options.named("--keep"), metavar="PATH", help="A capacity to leave as it is. Repeatable."
        ),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            parser=options.named("--vary"),
            metavar="PATH=LOW..HIGH",
            help="Choose this input too, within its range. Repeatable.",
        ),
    ] = None,
    line: options.OneLine = None,
    save: Annotated[
        Path | None, typer.Option("--save", metavar="FILE", help="Write the optimum as a plant that extends this one.")
    ] = None,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """Find the capacities, and any other inputs, that give the least LCOP.

    It chooses every capacity under operation except the grid's, between min_capacity and max_capacity.
    With --line, a cost is minimized, and a return such as npv is maximized.

    \b
    Examples:
      cestea optimize plant.yaml --vary "parameters.output=5..20 t/h" --save best.yaml
    """
    from cestea_cli.api import optimize as optima
    from cestea_cli.commands.plants import present, read_plant
    from cestea_cli.studies.optimize.optimum import check_destination

    destination = Destination(form, output)
    if save is not None:
        check_destination(save)
    with progress("Optimizing", None) as advance:
        found = optima.optimize(
            read_plant(plant, scenarios, overrides), vary or (), keep=keep or (), line=line, progress=advance
        )
    if save is not None:
        found.save(save)
    present(found, destination)
