"""`cestea report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import tell
from cestea_cli.diagnostics import Place, refuse
from cestea_cli.files import replacing
from cestea_cli.views.blocks import printable


def report(
    plant: options.PlantFile,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="FILE.xlsx for a live workbook, FILE.html for a page."),
    ],
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
) -> None:
    """Write a workbook of live formulas, or a self-contained page.

    \b
    Examples:
      cestea report plant.yaml --output plant.xlsx
      cestea report plant.yaml --output plant.html --scenario financed
    """
    from cestea_cli.costing.build import build_plant
    from cestea_cli.studies.diff.sides import open_document

    if output.suffix.lower() not in (".xlsx", ".html", ".htm"):
        raise refuse("usage", "a report is .xlsx or .html", "change the file's ending", Place(str(output)))
    costed = build_plant(open_document(plant, scenarios or (), overrides or ()))
    with replacing(output, costed.files) as scratch:
        if output.suffix.lower() == ".xlsx":
            from cestea_cli.views.workbook.book import workbook_bytes

            scratch.write_bytes(workbook_bytes(costed))
        else:
            from cestea_cli.studies.dossier import compile_dossier
            from cestea_cli.views.html.report import report_html

            scratch.write_text(report_html(compile_dossier(costed)), "utf-8", "replace", newline="")
    tell(costed.findings("warning"))
    print(f"Wrote {printable(str(output))}", file=sys.stderr)
