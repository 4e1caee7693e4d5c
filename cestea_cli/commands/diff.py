"""`cestea diff`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, tell
from cestea_cli.diagnostics import Diagnostic, Findings

_SIDE = "FILE, FILE:SCENARIO or a saved JSON result."


def diff(
    before: Annotated[str, typer.Argument(metavar="BEFORE", help=_SIDE)],
    after: Annotated[str, typer.Argument(metavar="AFTER", help=_SIDE)],
    fail_above: Annotated[
        str | None,
        typer.Option(
            "--fail-above",
            parser=options.named("--fail-above"),
            metavar="LIMIT",
            help="Exit with status 1 if the line moves by more, as in 2% or '10 EUR/t'. With +2%, only if it rises.",
        ),
    ] = None,
    line: options.OneLine = None,
    overrides: Annotated[
        list[str] | None,
        typer.Option(
            "--set", parser=options.named("--set"), metavar="PATH=VALUE", help="Replace a value of AFTER. Repeatable."
        ),
    ] = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Compare two plants, scenarios or saved results, and show why LCOP moved.

    \b
    Examples:
      cestea diff plant.yaml plant.yaml:outlook_2050
      cestea diff plant.yaml plant.yaml --set "economics.interest_rate=5 %"
      cestea diff plant.yaml plant.yaml:cheap_power --format markdown --fail-above +2%
    """
    from cestea_cli.api import diff as diffs
    from cestea_cli.studies.diff.compare import exceeds
    from cestea_cli.studies.diff.sides import open_side
    from cestea_cli.views.pages.diff import diff_view

    destination, findings, sides = Destination(form, output, plot), Findings(), []
    for argument, changes in ((before, []), (after, overrides or [])):
        with findings.collecting():
            sides.append(open_side(argument, changes))
    findings.raise_errors()
    destination.protect(file for side in sides for file in side.plant.files)
    found = diffs.diff(sides[0], sides[1], line)
    is_too_much = fail_above is not None and exceeds(found, fail_above)
    destination.show(diff_view(found))
    destination.draw(found.plot)
    tell(warning for side in sides for warning in side.plant.findings("warning"))
    if is_too_much:
        tell([Diagnostic("threshold", f"{found.headline.name} moved by more than {fail_above}")])
        raise typer.Exit(1)
