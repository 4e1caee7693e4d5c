"""The arguments and flags that commands share, so that they agree."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.diagnostics import Place
from cestea_cli.plant.reading.nodes import Text

_PLANT, OUTPUT = "Changes to the plant", "Output"
"""The groups of options in a terminal's help."""


class Form(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"


def named(flag: str) -> Callable[[str], str]:
    """Return a parser that keeps a value as it is, and records its flag for error messages."""
    return lambda value: Text.at(value, Place(f"{flag} {value}", origin="option"))


PlantFile = Annotated[str, typer.Argument(metavar="PLANT", help="A plant file, or FILE:SCENARIO.")]
PlantFiles = Annotated[list[str], typer.Argument(metavar="PLANT...", help="Plant files, folders or patterns.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        parser=named("--set"),
        metavar="PATH=VALUE",
        help="Replace a value. Repeatable.",
        rich_help_panel=_PLANT,
    ),
]
Scenarios = Annotated[
    list[str] | None,
    typer.Option(
        "--scenario", "-s", metavar="NAME", help="Apply a scenario. Several combine, in order.", rich_help_panel=_PLANT
    ),
]
Format = Annotated[
    Form | None,
    typer.Option(
        "--format",
        "-f",
        case_sensitive=False,
        help="Default: by the extension of --output, or table.",
        rich_help_panel=OUTPUT,
    ),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write the result to a file.", rich_help_panel=OUTPUT),
]
Plot = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", help="Also draw a figure: .svg, .png or .pdf.", rich_help_panel=OUTPUT),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 1 on any warning.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes to use. Default: automatic.")
]
OneLine = Annotated[
    str | None,
    typer.Option(
        "--line",
        "-l",
        parser=named("--line"),
        metavar="LINE",
        help="The line to look at. Default: lcop, or tci without a product.",
    ),
]
Lines = Annotated[
    list[str] | None,
    typer.Option("--line", "-l", parser=named("--line"), metavar="LINE", help="A line to report. Repeatable."),
]
Seed = Annotated[int, typer.Option("--seed", min=0, metavar="S", help="The same seed gives the same result.")]
