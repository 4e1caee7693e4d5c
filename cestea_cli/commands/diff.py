"""`cestea diff`."""

from typing import TYPE_CHECKING, Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, progress, tell
from cestea_cli.diagnostics import Diagnostic, Findings, some_of
from cestea_cli.views.blocks import View

if TYPE_CHECKING:
    from cestea_cli.api.batch_diff import BatchDiff

_SIDE = "FILE, FILE:SCENARIO, a saved JSON result, or a folder."


def diff(
    before: Annotated[str, typer.Argument(metavar="BEFORE", help=_SIDE)],
    after: Annotated[str | None, typer.Argument(metavar="AFTER", help="The same. Leave it out with --since.")] = None,
    since: Annotated[
        str | None,
        typer.Option(
            "--since",
            parser=options.named("--since"),
            metavar="REV",
            help="Compare the file or folder as it was at this git revision with the working tree.",
        ),
    ] = None,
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
    all_scenarios: Annotated[
        bool, typer.Option("--all-scenarios", help="Also compare each plant under each of its scenarios.")
    ] = False,
    jobs: options.Jobs = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Show why LCOP differs between two plants, or between two sets of plants.

    \b
    Examples:
      cestea diff plant.yaml plant.yaml:outlook_2050
      cestea diff plant.yaml plant.yaml --set "economics.interest_rate=5 %"
      cestea diff plant.yaml plant.yaml:cheap_power --format markdown --fail-above +2%
    """
    from cestea_cli.api import diff as diffs
    from cestea_cli.studies.diff.compare import exceeds
    from cestea_cli.studies.diff.sides import open_side, plants_in
    from cestea_cli.views.pages.diff import diff_view

    destination, findings, sides, batch = Destination(form, output, plot), Findings(), [], None
    kinds = {"folder"} if after is None or since is not None else {plants_in(before), plants_in(after)}
    if all_scenarios or "folder" in kinds or "one" not in kinds:
        from cestea_cli.api.batch_diff import BatchDiff, opened_sides
        from cestea_cli.studies.batch import BatchRequest
        from cestea_cli.studies.batch_diff.moves import diff_portfolios

        request = BatchRequest(overrides=tuple(overrides or ()), all_scenarios=all_scenarios)
        with (
            opened_sides(before, after, since, request) as (old, new),
            progress("Comparing", len(old.plants | new.plants)) as advance,
        ):
            batch = BatchDiff(**vars(diff_portfolios(old, new, line, fail_above, jobs, advance)))
        destination.protect(file for move in batch.plants for file in move.files)
        if all_scenarios or kinds != {"scenarios"}:
            destination.show(batch.view())
            destination.draw(batch.plot)
            raise typer.Exit(_status_of(batch))
    assert after is not None
    for argument, changes in ((before, []), (after, overrides or [])):
        with findings.collecting():
            sides.append(open_side(argument, changes))
    findings.raise_errors()
    destination.protect(file for side in sides for file in side.plant.files)
    found = diffs.diff(sides[0], sides[1], line)
    is_too_much = fail_above is not None and exceeds(found, fail_above)
    # Two results of one plant that were saved with its scenarios give the plant's own diff, and then all scenarios.
    destination.show(diff_view(found) if batch is None else _joined(diff_view(found), batch.view()))
    destination.draw(found.plot)
    if batch is not None:
        raise typer.Exit(_status_of(batch))
    tell(warning for side in sides for warning in side.plant.findings("warning"))
    if is_too_much:
        tell([Diagnostic("threshold", f"{found.headline.name} moved by more than {fail_above}")])
        raise typer.Exit(1)


def _joined(first: View, second: View) -> View:
    return View(lambda: [*first.page(), *second.page()[1:]], lambda: second.data() | first.data(), first.rows)


def _status_of(batch: "BatchDiff") -> int:
    """Write the errors and warnings of a batch diff, and return the exit status."""
    tell([*batch.errors, *batch.warnings])
    if above := [move.name for move in batch.plants if move.is_above_limit]:
        tell([Diagnostic("threshold", f"{some_of(above)} moved by more than {batch.limit}")])
    return 2 if batch.errors else 1 if above else 0
