"""`cestea validate`."""

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.views.findings import findings_of


def validate(
    plants: options.PlantFiles,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """Check plant files, with their variants, scenarios and uncertainties, and list every error.

    \b
    Examples:
      cestea validate plant.yaml
      cestea validate plant.yaml --strict --format json
    """
    from cestea_cli.studies.batch import BatchRequest, find_files, run_batch
    from cestea_cli.views.pages.run import validation_view

    destination, files = Destination(form, output), find_files(plants)
    request = BatchRequest(
        tuple(scenarios or ()), tuple(overrides or ()), not scenarios, totals_only=True, checks_uncertainty=True
    )
    with progress("Checking", len(files)) as advance:
        results = run_batch(files, request, jobs, advance)
    destination.protect(file for result in results for file in result.files)
    errors, warnings = findings_of(results)
    tell([*errors, *warnings])
    destination.show(validation_view(results))
    raise typer.Exit(2 if errors else 1 if strict and warnings else 0)
