"""`report`: a workbook of live formulas, or a self-contained page."""

from dataclasses import dataclass, field
from os import PathLike, fspath
from pathlib import Path

from cestea_cli.api.compare import Comparison, Options, Plants, compare_entries, read_plants
from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error, located
from cestea_cli.files import check_target, replacing
from cestea_cli.studies.batch import BatchRequest, Entry


@dataclass(frozen=True)
class Report:
    """The file that was written. It can be used wherever a path is expected.

    `errors` says why any plant of a comparison could not be costed.
    """

    path: Path
    warnings: list[Diagnostic]
    errors: list[Diagnostic] = field(default_factory=list)

    def __fspath__(self) -> str:
        return fspath(self.path)


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".html", ".htm"):
        raise input_error("usage", "a report is .xlsx or .html", "change the file's ending", Place(str(path)))
    check_target(path, ())


@located(None)
def report(plant: Plants | Comparison, file: str | PathLike[str], *, static: bool = False) -> Report:
    """Write FILE.xlsx or FILE.html for one plant, or for a comparison of several.

    A `static` page has no what-if panel, and so holds neither a script nor the model.
    """
    check_ending(path := Path(file))
    if isinstance(plant, Comparison):
        return report_comparison(plant, path, static)
    entries = read_plants(plant, BatchRequest())
    if len(entries) == 1:
        return report_plant(entries[0], path, static)
    return report_comparison(compare_entries(entries, Options()), path, static)


def report_plant(entry: Entry, path: Path, static: bool) -> Report:
    if entry.document is None:
        raise InputError(*entry.errors)
    costed = build_plant(entry.document)
    with replacing(path, costed.files) as scratch:
        if path.suffix.lower() == ".xlsx":
            from cestea_cli.views.workbook.book import workbook_bytes

            scratch.write_bytes(workbook_bytes(costed))
        else:
            from cestea_cli.studies.report import report_data
            from cestea_cli.views.html.report import write_page

            write_page(report_data(costed), scratch, static)
    return Report(path, costed.findings("warning"))


def report_comparison(comparison: Comparison, path: Path, static: bool) -> Report:
    with replacing(path, comparison.files) as scratch:
        if path.suffix.lower() == ".xlsx":
            from cestea_cli.views.workbook.comparison import comparison_workbook_bytes

            scratch.write_bytes(comparison_workbook_bytes(comparison.data))
        else:
            from cestea_cli.views.html.comparison import write_comparison_page

            write_comparison_page(comparison.data, scratch, static)
    return Report(path, comparison.warnings, comparison.errors)
