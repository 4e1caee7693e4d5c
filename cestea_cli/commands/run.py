"""`cestea run`."""

from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.files import replacing
from cestea_cli.views.findings import findings_of, unmet


def run(
    plants: options.PlantFiles,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    all_scenarios: Annotated[
        bool, typer.Option("--all-scenarios", help="Run each plant as written, and under each of its scenarios.")
    ] = False,
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", "-m", metavar="NAME", help="Use another method. Several are shown side by side."),
    ] = None,
    details: Annotated[
        bool,
        typer.Option(
            "--details", help="Print every table, and all defaults that were assumed.", rich_help_panel=options.OUTPUT
        ),
    ] = False,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    form: options.Format = None,
    output: options.Output = None,
    junit: Annotated[
        Path | None,
        typer.Option("--junit", metavar="FILE", help="Also write JUnit XML.", rich_help_panel=options.OUTPUT),
    ] = None,
    plot: options.Plot = None,
) -> None:
    """Cost one plant, or list the results of many.

    \b
    Examples:
      cestea run plant.yaml
      cestea run plant.yaml --set "streams.electricity.price=40 EUR/MWh"
      cestea run plant.yaml --method cestea --method turton
      cestea run plant.yaml --all-scenarios --strict --junit report.xml
    """
    from cestea_cli.costing.costed_plant import CostedPlant
    from cestea_cli.studies.batch import BatchRequest, find_files, run_batch, run_file
    from cestea_cli.views.pages.run import run_view

    destination, files, kept = Destination(form, output, plot, junit), find_files(plants), list[CostedPlant]()
    names = tuple(options.named("--method")(name.strip()) for option in methods or () for name in option.split(","))
    request = BatchRequest(
        tuple(scenarios or ()), tuple(overrides or ()), all_scenarios, names, destination.is_for_people
    )
    if len(files) == 1:
        with progress("Costing", None) as advance:
            results = run_file(next(iter(files)), request, kept, jobs, advance)
    else:
        with progress("Costing", len(files)) as advance:
            results = run_batch(files, request, jobs, advance)
    destination.protect(file for result in results for file in result.files)
    costed = [result for result in results if not result.errors]
    only = kept[0] if len(results) == 1 and kept else None
    # When nothing could be costed, an earlier output file is worth more than a list of errors.
    if costed or (destination.output is None and not destination.is_for_people):
        lists_warnings = destination.form == options.Form.MARKDOWN or destination.output is not None
        destination.show(run_view(results, only, lists_warnings, details))
    if junit is not None:
        from cestea_cli.views.formats.junit import junit_xml

        with replacing(junit) as scratch:
            scratch.write_bytes(junit_xml(results, strict))
    failures = [found for result in results for found in unmet(result)]
    errors, warnings = findings_of(results)
    tell([*errors, *failures, *warnings])
    if costed and plot is not None:
        from cestea_cli.views.charts.costs import comparison_chart, section_chart

        destination.draw(lambda: section_chart(only) if only else comparison_chart(costed))
    raise typer.Exit(2 if len(costed) < len(results) else 1 if failures or (strict and warnings) else 0)
