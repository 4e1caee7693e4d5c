"""`cestea solve`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def solve(
    plant: options.PlantFile,
    path: Annotated[
        str, typer.Option("--for", parser=options.named("--for"), metavar="PATH", help="The input to solve for.")
    ],
    target: Annotated[
        str | None,
        typer.Option(
            "--target",
            parser=options.named("--target"),
            metavar="LINE=VALUE",
            help="The value that a line is to reach.",
        ),
    ] = None,
    against: Annotated[
        str | None,
        typer.Option("--against", metavar="PLANT", help="Break even with this plant or FILE:SCENARIO instead."),
    ] = None,
    hold: Annotated[
        bool, typer.Option("--hold", help="Keep the --against plant as written; otherwise the input varies in both.")
    ] = False,
    line: options.OneLine = None,
    between: Annotated[
        str | None,
        typer.Option(
            "--between",
            parser=options.named("--between"),
            metavar="LOW..HIGH",
            help="Where to search. Default: far to both sides.",
        ),
    ] = None,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """Find the input at which a line meets a target, or two plants break even.

    --set applies to both plants, --scenario to the first. Without a solution, the exit status is 1.

    \b
    Examples:
      cestea solve plant.yaml --for streams.electricity.price --target "lcop=1800 EUR/t"
      cestea solve plant.yaml --for streams.electricity.price --against plant.yaml:outlook_2050 --hold
    """
    from cestea_cli.api import solve as solutions
    from cestea_cli.commands.plants import present, read_plant

    destination, own = Destination(form, output), read_plant(plant, scenarios, overrides)
    other = None if against is None else read_plant(against, None, overrides)
    solution = solutions.solve(own, path, target, against=other, line=line, between=between, hold=hold)
    present(solution, destination)
    raise typer.Exit(0 if solution.values.size else 1)
