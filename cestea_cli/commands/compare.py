"""`cestea compare`."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.diagnostics import input_error, located

RankedLines = Annotated[
    list[str] | None,
    typer.Option(
        "--line",
        "-l",
        parser=options.named("--line"),
        metavar="LINE",
        help="A line to show. The first one is ranked. Default: delivered_cost or lcop.",
    ),
]
CommonUnit = Annotated[
    str | None,
    typer.Option("--unit", parser=options.named("--unit"), metavar="UNIT", help="Default: that of the first plant."),
]
AllScenarios = Annotated[
    bool, typer.Option("--all-scenarios", help="Also compare each plant under each of its scenarios.")
]
Optimize = Annotated[bool, typer.Option("--optimize", help="Choose each plant's capacities before ranking.")]
SubjectTo = Annotated[
    list[str] | None,
    typer.Option(
        "--subject-to",
        parser=options.named("--subject-to"),
        metavar="LINE<=VALUE",
        help="A constraint for --optimize. Repeatable.",
    ),
]


def compare(
    plants: options.PlantFiles,
    lines: RankedLines = None,
    unit: CommonUnit = None,
    all_scenarios: AllScenarios = False,
    optimize: Optimize = False,
    subject_to: SubjectTo = None,
    keep: Annotated[
        list[str] | None,
        typer.Option(
            "--keep", parser=options.named("--keep"), metavar="PATH", help="A capacity that --optimize leaves as it is."
        ),
    ] = None,
    save: Annotated[
        Path | None, typer.Option("--save", metavar="FOLDER", help="Write each optimized plant into this folder.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            parser=options.named("--vary"),
            metavar="PATH=LOW..HIGH:N",
            help="Find where the winner changes with this input. Two give a map.",
        ),
    ] = None,
    samples: Annotated[
        str | None, typer.Option("--samples", "-n", metavar="N", help="Give each plant's chance of being best.")
    ] = None,
    seed: options.Seed = 1,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
    figure: Annotated[
        str | None,
        typer.Option(
            "--figure",
            metavar="KIND",
            help="What --plot draws: build-up, carbon, vary or samples.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
) -> None:
    """Rank plants or variants on one basis, and show why the best one wins.

    \b
    Examples:
      cestea compare plant.yaml --all-scenarios
      cestea compare plant.yaml plant.yaml:outlook_2050 --vary "economics.interest_rate=3..12 %:10"
      cestea compare plant.yaml plant.yaml:cheap_power --unit EUR/MWh --plot build-up.svg
    """
    from cestea_cli.api.compare import Options, check_figure, compare_entries
    from cestea_cli.studies.batch import BatchRequest, find_files, read_files
    from cestea_cli.units.quantity import parse_quantity
    from cestea_cli.views.pages.comparison import NOT_COSTED

    count = None if samples is None else parse_quantity(samples)
    if count is not None and str(count.unit):
        raise input_error("usage", f"--samples takes a number without a unit, not {samples}", "write it like 1e4")
    asked = Options(
        lines or (), unit, optimize, keep or (), subject_to or (), save, vary or (), count and count.number, seed, jobs
    )
    check_figure(figure, bool(vary), samples is not None)
    if figure is not None and plot is None:
        raise input_error("usage", "--figure chooses what --plot draws", "add --plot FILE")
    destination = Destination(form, output, plot)
    entries = read_files(
        find_files(plants), BatchRequest(tuple(scenarios or ()), tuple(overrides or ()), all_scenarios)
    )
    destination.protect(file for read in {entry.files for entry in entries} for file in read)
    with located(None):
        comparison = compare_entries(entries, asked, progress)
    destination.protect(comparison.files)
    view = comparison.view()
    if destination.output is None and sys.stdout.isatty() and sys.stderr.isatty():  # the errors follow in full
        page = view.page
        view = view._replace(page=lambda: [each for each in page() if getattr(each, "title", "") != NOT_COSTED])
    destination.show(view)
    errors, warnings = comparison.errors, comparison.warnings
    tell([*errors, *warnings])
    destination.draw(partial(comparison.plot, figure=figure))
    raise typer.Exit(2 if errors else 1 if strict and warnings else 0)
