"""`cestea sensitivity`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress
from cestea_cli.diagnostics import input_error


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
    from cestea_cli.api import sensitivity as sensitivities
    from cestea_cli.commands.plants import present, read_plant

    destination, reach = Destination(form, output, plot), None if percent is None else _percentage(percent)
    own = read_plant(plant, scenarios, overrides)
    with progress("Sampling" if sobol else "Varying", None) as advance:
        study = (
            sensitivities.sobol(own, line, percent=reach, samples=samples, seed=seed, progress=advance)
            if sobol
            else sensitivities.sensitivity(own, line, percent=reach, top=top, progress=advance)
        )
    present(study, destination)


def _percentage(percent: str) -> float:
    from cestea_cli.units.quantity import parse_quantity

    number, unit = parse_quantity(percent)
    if str(unit) not in ("", "%"):
        raise input_error("usage", f"--percent takes a percentage, not {percent}", "write it like --percent 20")
    return number
