"""`cestea library`."""

from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def library(
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[search|show] WORD...", help="Words to look for, or an entry's id.")
    ] = None,
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """Search the literature costs, correlations, prices, catalysts and methods.

    \b
    Examples:
      cestea library search compressor
      cestea library show boehm20_pem
    """
    from cestea_cli.views.pages.library import library_view

    Destination(form, output).show(library_view(words or []))
