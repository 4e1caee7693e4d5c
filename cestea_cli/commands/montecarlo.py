"""`cestea montecarlo`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell, text_output, warn
from cestea_cli.diagnostics import refuse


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
    from cestea_cli.commands.plants import open_plant
    from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, check_size, with_capital_accuracy
    from cestea_cli.units.quantity import parse_quantity
    from cestea_cli.views.formats.csv import write_rows
    from cestea_cli.views.pages.montecarlo import left_out, sample_headings, sample_rows, simulation_view

    count, unit = parse_quantity(samples)
    if str(unit) or count < 2 or count != int(count):
        raise refuse(
            "usage", f"--samples must be a whole number from 2 up, not {samples}", "write it like 100000 or 1e6"
        )
    check_size(int(count), 1)
    destination = Destination(form, output, plot, save_samples)
    costed = open_plant(plant, scenarios, overrides, destination)
    study = MonteCarlo(
        with_capital_accuracy(costed) if capital_accuracy else costed, lines or (), targets or (), not mean_sources
    )
    with progress("Sampling", int(count), count > 200_000) as advance, ExitStack() as stack:
        if save_samples is None:
            simulation = study.run(int(count), seed, advance)
        else:
            stream = stack.enter_context(text_output(save_samples))
            write_rows([sample_headings(study)], stream)
            simulation = study.run(int(count), seed, advance, lambda *chunk: write_rows(sample_rows(*chunk), stream))
    destination.show(simulation_view(simulation))
    if plot is not None:
        from cestea_cli.views.charts.studies import histogram_chart

        destination.draw(lambda: histogram_chart(simulation))
    tell(study.evaluator.standing_warnings)
    warn(left_out(simulation) if destination.output or not destination.is_for_people else [])
    warn(f"in {number:,} of {simulation.samples:,} samples, {reason}" for reason, number in simulation.warnings.items())
