"""`cestea report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import compare, options
from cestea_cli.commands.output import progress, tell
from cestea_cli.diagnostics import located
from cestea_cli.views.blocks import printable


def report(
    plants: options.PlantFiles,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="FILE.xlsx for a live workbook, FILE.html for a page."),
    ],
    static: Annotated[
        bool, typer.Option("--static", help="Write the page without the what-if panel, its script and the model.")
    ] = False,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    all_scenarios: compare.AllScenarios = False,
    lines: compare.RankedLines = None,
    unit: compare.CommonUnit = None,
    optimize: compare.Optimize = False,
    subject_to: compare.SubjectTo = None,
    jobs: options.Jobs = None,
) -> None:
    """Write a workbook or a self-contained page, for one plant or for a comparison.

    Several plants, or a file with variants, give a comparison. --line, --unit and --optimize apply to that.

    \b
    Examples:
      cestea report plant.yaml --output plant.xlsx
      cestea report plant.yaml --output plant.html --scenario financed
      cestea report plant.yaml --all-scenarios --output scenarios.html
    """
    from cestea_cli.api.compare import Options, compare_entries
    from cestea_cli.api.report import check_ending, report_comparison, report_plant
    from cestea_cli.studies.batch import BatchRequest, find_files, read_files

    check_ending(output)
    asked = Options(lines or (), unit, optimize, subject_to=subject_to or (), jobs=jobs)
    entries = read_files(
        find_files(plants), BatchRequest(tuple(scenarios or ()), tuple(overrides or ()), all_scenarios)
    )
    with located(None):
        if len(entries) == 1 and not (lines or unit or optimize):
            written = report_plant(entries[0], output, static)
        else:
            written = report_comparison(compare_entries(entries, asked, progress), output, static)
    tell([*written.errors, *written.warnings])
    print(f"Wrote {printable(str(output))}", file=sys.stderr)
    raise typer.Exit(2 if written.errors else 0)
