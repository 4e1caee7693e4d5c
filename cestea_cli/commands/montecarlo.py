"""`cestea montecarlo`."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell, text_output
from cestea_cli.diagnostics import input_error


def montecarlo(
    plant: options.PlantFile,
    samples: Annotated[
        str, typer.Option("--samples", "-n", metavar="N", help="How many samples, as in 100000 or 1e6.")
    ] = "100000",
    seed: options.Seed = 1,
    lines: options.Lines = None,
    targets: Annotated[
        list[str] | None,
        typer.Option(
            "--target",
            parser=options.named("--target"),
            metavar="LINE<=VALUE",
            help="Give the chance of meeting this. Repeatable.",
        ),
    ] = None,
    capital_accuracy: Annotated[
        bool, typer.Option("--capital-accuracy", help="Also vary FCI over the method's accuracy, ±30 % for cestea.")
    ] = False,
    mean_sources: Annotated[
        bool, typer.Option("--mean-sources", help="Keep each item at the mean of its sources instead of drawing one.")
    ] = False,
    save_samples: Annotated[
        Path | None, typer.Option("--save-samples", metavar="FILE", help="Also write every sample as CSV.")
    ] = None,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Sample the declared uncertainties and the choice among cost sources.

    \b
    Examples:
      cestea montecarlo plant.yaml --samples 1e6 --seed 7
      cestea montecarlo plant.yaml --target "lcop<=2200 EUR/t" --capital-accuracy
    """
    from cestea_cli.api import montecarlo as simulations
    from cestea_cli.commands.plants import read_plant
    from cestea_cli.units.quantity import parse_quantity
    from cestea_cli.views.formats.csv import write_rows

    count, unit = parse_quantity(samples)
    if str(unit):
        raise input_error("usage", f"--samples takes a number without a unit, not {samples}", "write it like 1e6")
    destination, own = Destination(form, output, plot, save_samples), read_plant(plant, scenarios, overrides)
    with progress("Sampling", int(count)) as advance, ExitStack() as stack:
        stream = None if save_samples is None else stack.enter_context(text_output(save_samples))
        simulation = simulations.montecarlo(
            own,
            count,
            seed=seed,
            lines=lines,
            targets=targets,
            capital_accuracy=capital_accuracy,
            mean_sources=mean_sources,
            keep_samples=False if stream is None else partial(write_rows, stream=stream),
            progress=advance,
        )
        destination.protect(simulation.files)
    destination.show(simulation.view())
    destination.draw(simulation.plot)
    is_on_screen = destination.is_for_people and not destination.output
    tell(found for found in simulation.warnings if not (is_on_screen and found.code == simulations.LEFT_OUT))
