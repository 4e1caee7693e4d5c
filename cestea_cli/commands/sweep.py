"""`cestea sweep`."""

import sys
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli import limits
from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell, warn
from cestea_cli.diagnostics import refuse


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
    from cestea_cli.studies.diff.sides import open_document
    from cestea_cli.studies.sweep.axes import parse_axis, read_points
    from cestea_cli.studies.sweep.points import Sweep
    from cestea_cli.views.pages.sweep import sweep_view

    if bool(vary) == bool(points):
        raise refuse("usage", "a sweep takes either --vary or --points", 'write it like --vary "PATH=LOW..HIGH:POINTS"')
    destination, document = Destination(form, output, plot), open_document(plant, scenarios or (), overrides or ())
    axes = read_points(document, points) if points else [parse_axis(document, option) for option in vary or ()]
    study = Sweep(document, axes, lines or (), points is None, totals=not destination.is_for_people)
    destination.protect([*study.plant.files, *filter(None, [points])])
    if destination.is_for_people and study.size > limits.SWEEP_POINTS_SHOWN:
        message = f"a table shows at most {limits.SWEEP_POINTS_SHOWN:,} points, not {study.size:,}"
        raise refuse("limit", message, "write them with --output points.csv")
    if plot is not None and (study.size > limits.SWEEP_POINTS_DRAWN or len(axes) > (1 if points else 2)):
        message = f"a figure shows one path, or a grid of two, with at most {limits.SWEEP_POINTS_DRAWN:,} points"
        raise refuse("limit", message, "vary fewer, or leave out --plot")
    with progress("Sweeping", study.size, destination.output is not None or not sys.stdout.isatty()) as advance:
        whole = cache(lambda: study.whole(advance))
        destination.show(sweep_view(study, lambda: [whole()] if plot else study.chunks(advance), whole))
    if plot is not None:
        from cestea_cli.views.charts.studies import sweep_chart

        destination.draw(lambda: sweep_chart(study, whole(), lines or [study.plant.headline]))
    tell(study.evaluator.standing_warnings)
    warn(f"{count:,} of {study.size:,} points cannot be costed: {reason}" for reason, count in study.problems.items())
    warn(f"at {count:,} of {study.size:,} points, {reason}" for reason, count in study.warnings.items())
    if study.problems.total() == study.size:
        raise refuse("sweep", "no point can be costed", "check the values and their units; write a share like 7 %")
