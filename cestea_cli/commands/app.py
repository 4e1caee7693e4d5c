"""The command line: its commands, and how their failures become exit statuses."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.interrupts import INTERRUPTED
from cestea_cli.version import __version__

_GROUPS = {
    "Set up a plant": ("init", "validate", "library", "schema"),
    "Cost and explain": ("run", "explain", "cashflow", "dispatch", "screen"),
    "Compare and study": ("compare", "diff", "sweep", "sensitivity", "montecarlo", "solve", "optimize"),
    "Hand over": ("report", "cite"),
}
COMMANDS = {name: group for group, names in _GROUPS.items() for name in names}
FAILED, BAD_INPUT = 1, 2


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"cestea {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Techno-economic analysis of Power-to-X and Biomass-to-X plants, from a YAML file.

    \b
    Examples:
      cestea init plant.yaml
      cestea run plant.yaml
      cestea explain plant.yaml lcop --depth 2

    Exit status: 0 done; 1 an expectation, threshold or --strict failed; 2 bad input.
    """


def build_app(only: str | None = None) -> typer.Typer:
    """Build the command line. With `only`, the other commands are not imported."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=only is None,
        pretty_exceptions_enable=False,
        rich_markup_mode="rich" if sys.stdout.isatty() else None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_overview)
    for name in [only] if only else COMMANDS:
        command = getattr(import_module(f"cestea_cli.commands.{name}"), name)
        app.command(name, short_help=command.__doc__.partition("\n")[0], rich_help_panel=COMMANDS[name])(command)
    return app


def run_command(arguments: list[str]) -> int:
    only = arguments[0] if arguments and arguments[0] in COMMANDS else None
    try:
        try:
            build_app(only)(arguments, prog_name="cestea")
        except BadValueError as fault:
            raise fault.at(None) from None
        finally:
            sys.stdout.flush()
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except InputError as error:
        from cestea_cli.views.findings import write_diagnostics

        write_diagnostics(error.diagnostics, sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return FAILED
        print(f"error: the command could not finish: {error}", file=sys.stderr)
        return BAD_INPUT
    return 0
