"""`cestea cite`."""

from enum import StrEnum
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, tell, text_output


class CitationForm(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"
    BIBTEX = "bibtex"


def cite(
    plant: options.PlantFile,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: Annotated[
        CitationForm | None,
        typer.Option(
            "--format",
            "-f",
            case_sensitive=False,
            help="Default: by the extension of --output, or plain text.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
    output: options.Output = None,
) -> None:
    """Write a methods paragraph for a paper, with its references.

    \b
    Examples:
      cestea cite plant.yaml
      cestea cite plant.yaml --format bibtex
      cestea cite plant.yaml --output methods.tex
    """
    from cestea_cli.api import cite as citations
    from cestea_cli.commands.plants import present, read_plant

    is_bibtex = form == CitationForm.BIBTEX or (form is None and output is not None and output.suffix.lower() == ".bib")
    common = options.Form.LATEX if is_bibtex else None if form is None else options.Form(form)
    destination = Destination(common, output)
    found = citations.cite(read_plant(plant, scenarios, overrides))
    if destination.form != options.Form.LATEX:
        present(found, destination)
        return
    destination.protect(found.files)
    with text_output(destination.output) as stream:
        stream.write(found.bibtex if is_bibtex else found.latex)
    tell(found.warnings)
