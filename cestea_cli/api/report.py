"""`report`: a workbook of live formulas, or a self-contained page."""

from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path

from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import Diagnostic, Place, input_error, located
from cestea_cli.files import replacing


@dataclass(frozen=True)
class Report:
    """The file that was written. It can be used wherever a path is expected."""

    path: Path
    warnings: list[Diagnostic]

    def __fspath__(self) -> str:
        return fspath(self.path)


@located(None)
def report(plant: PlantLike, file: str | PathLike[str]) -> Report:
    """Write FILE.xlsx or FILE.html."""
    path = Path(file)
    if path.suffix.lower() not in (".xlsx", ".html", ".htm"):
        raise input_error("usage", "a report is .xlsx or .html", "change the file's ending", Place(str(path)))
    costed = build_plant(document_of(plant))
    with replacing(path, costed.files) as scratch:
        if path.suffix.lower() == ".xlsx":
            from cestea_cli.views.workbook.book import workbook_bytes

            scratch.write_bytes(workbook_bytes(costed))
        else:
            from cestea_cli.studies.report import report_data
            from cestea_cli.views.html.report import write_page

            write_page(report_data(costed), scratch)
    return Report(path, costed.findings("warning"))
