"""`cestea report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import tell
from cestea_cli.views.blocks import printable


def report(
    plant: options.PlantFile,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="FILE.xlsx for a live workbook, FILE.html for a page."),
    ],
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
) -> None:
    """Write a workbook of live formulas, or a self-contained page.

    \b
    Examples:
      cestea report plant.yaml --output plant.xlsx
      cestea report plant.yaml --output plant.html --scenario financed
    """
    from cestea_cli.api import report as reports
    from cestea_cli.commands.plants import read_plant

    tell(reports.report(read_plant(plant, scenarios, overrides), output).warnings)
    print(f"Wrote {printable(str(output))}", file=sys.stderr)
