"""`cestea sensitivity`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.diagnostics import refuse


def sensitivity(
    plant: options.PlantFile,
    line: options.OneLine = None,
    percent: Annotated[
        str | None,
        typer.Option(
            "--percent",
            metavar="P",
            help="Move every input by ± this many percent. Default: the declared uncertainties, or else 10.",
        ),
    ] = None,
    top: Annotated[int, typer.Option("--top", min=1, metavar="N", help="Inputs to show in the tornado.")] = 12,
    sobol: Annotated[bool, typer.Option("--sobol", help="Give first-order and total Sobol indices instead.")] = False,
    samples: Annotated[
        int,
        typer.Option(
            "--samples", "-n", min=16, metavar="N", help="Base samples for --sobol, rounded up to a power of two."
        ),
    ] = 4096,
    seed: options.Seed = 1,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Rank the inputs by how much they move a line.

    \b
    Examples:
      cestea sensitivity plant.yaml
      cestea sensitivity plant.yaml --line fci --percent 20
      cestea sensitivity plant.yaml --sobol
    """
    from cestea_cli.commands.plants import open_plant
    from cestea_cli.views.pages.sensitivity import sobol_view, tornado_view

    destination, share = Destination(form, output, plot), None if percent is None else _share(percent)
    costed = open_plant(plant, scenarios, overrides, destination)
    if plot is not None:
        from cestea_cli.views.charts import studies as charts
    if sobol:
        from cestea_cli.studies.uncertainty.sobol import sobol as sobol_study

        with progress("Sampling", None) as advance:
            study = sobol_study(costed, line, share, samples, seed, advance)
        destination.show(sobol_view(study))
        destination.draw(lambda: charts.sobol_chart(study))
    else:
        from cestea_cli.studies.uncertainty.tornado import tornado

        with progress("Varying", None, len(costed.items) > 200) as advance:
            found = tornado(costed, line, share, advance)
        destination.show(tornado_view(found, top))
        destination.draw(lambda: charts.tornado_chart(found, top))
    tell(costed.findings("warning"))


def _share(percent: str) -> float:
    from cestea_cli.units.quantity import parse_quantity

    number, unit = parse_quantity(percent)
    if str(unit) not in ("", "%") or not 0 < number < 100:
        raise refuse("usage", f"--percent must be above 0 and below 100, not {percent}", "write it like --percent 20")
    return number / 100
