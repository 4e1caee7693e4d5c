"""`cestea sweep`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli import limits
from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.diagnostics import input_error


def sweep(
    plant: options.PlantFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            parser=options.named("--vary"),
            metavar="PATH=VALUES",
            help="LOW..HIGH:POINTS, or A;B;C. Several make a grid.",
        ),
    ] = None,
    points: Annotated[
        Path | None,
        typer.Option(
            "--points", metavar="FILE", help="A CSV or xlsx file with paths in its header and a point in each row."
        ),
    ] = None,
    lines: options.Lines = None,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Cost a plant over a grid of inputs, or over a list of points.

    The table shows lcop, and CSV and JSON all totals, unless --line says otherwise.

    \b
    Examples:
      cestea sweep plant.yaml --vary "streams.electricity.price=20..80 EUR/MWh:4"
      cestea sweep plant.yaml --vary "parameters.output=5..20 t/h:4" --vary "economics.interest_rate=5 %;7 %;9 %"
    """
    from cestea_cli.api import sweep as sweeps
    from cestea_cli.commands.plants import read_plant

    destination, own = Destination(form, output, plot), read_plant(plant, scenarios, overrides)
    study = sweeps.sweep(own, vary or (), points=points, lines=lines, totals=not destination.is_for_people)
    destination.protect([*study.files, *filter(None, [points])])
    if destination.is_for_people and len(study) > limits.SWEEP_POINTS_SHOWN:
        message = f"a table shows at most {limits.SWEEP_POINTS_SHOWN:,} points, not {len(study):,}"
        raise input_error("limit", message, "write them with --output points.csv")
    if plot is not None:
        study.check_drawable()
    streams_to_screen = not destination.is_for_people and destination.output is None and sys.stdout.isatty()
    with progress("Sweeping", len(study), not streams_to_screen) as advance:
        study.progress = advance
        destination.show(study.view(streams=plot is None))
    destination.draw(study.plot)
    tell(study.warnings)
    if not study.valid:
        raise input_error("sweep", "no point can be costed", "check the values and their units; write a share like 7 %")
