"""`cestea explain`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def explain(
    plant: options.PlantFile,
    line: Annotated[
        str | None, typer.Argument(metavar="LINE", help="A line or an input's path. Default: lcop.")
    ] = None,
    depth: Annotated[
        int | None,
        typer.Option(
            "--depth", "-d", min=0, metavar="N", help="Levels to show. Default: one screen, or all for JSON and CSV."
        ),
    ] = None,
    whole: Annotated[bool, typer.Option("--all", help="Show every level, down to the inputs.")] = False,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """Show how a result was calculated from your inputs.

    \b
    Examples:
      cestea explain plant.yaml equipment.electrolyzer
      cestea explain plant.yaml lcop --depth 2
    """
    from cestea_cli.api import explain as explanations
    from cestea_cli.commands.plants import present, read_plant

    destination = Destination(form, output)
    present(explanations.explain(read_plant(plant, scenarios, overrides), line, depth=depth, whole=whole), destination)
