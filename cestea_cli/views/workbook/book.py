"""Writing the workbook. Every line gets its cells first, so that any formula can refer to any other line."""

from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import some_of
from cestea_cli.ledger.lines import Ledger
from cestea_cli.views.citations import references
from cestea_cli.views.workbook.cells import CASES, MEAN, TERMS, Address, Formulas, value_in
from cestea_cli.views.workbook.inputs import listed_inputs, write_checks, write_inputs
from cestea_cli.views.workbook.layout import INPUTS, SHEET_ORDER, SheetRow, line_sheets
from cestea_cli.views.workbook.sheet import Formats, SheetWriter, number_format, write_line
from cestea_cli.views.workbook.summary import write_fixed_remark, write_summary
from cestea_cli.views.workbook.years import CASH_FLOW, write_hours, year_sheets

_LINE_COLUMNS = [
    ("Item", 52),
    (">Lowest sources", 17),
    (">Mean", 17),
    (">Highest sources", 17),
    ("Unit", 13),
    ("Line", 40),
    ("Remark", 26),
    ("Source", 70),
]


def workbook_bytes(plant: CostedPlant) -> bytes:
    with TemporaryDirectory() as folder:
        workbook = xlsxwriter.Workbook(file := Path(folder, "workbook.xlsx"), {"tmpdir": folder})
        _write_sheets(Formats(workbook), plant)
        workbook.close()
        return file.read_bytes()


def _write_sheets(formats: Formats, plant: CostedPlant) -> None:
    ledger, inputs, by_year = plant.ledger, listed_inputs(plant.ledger), year_sheets(plant)
    by_line = line_sheets(plant, {line for sheet in by_year.values() for line in sheet.lines()})
    unnamed = (entry.shows for entries in by_line.values() for entry in entries if entry.shows is not None)
    formulas = Formulas([*ledger.lines.values(), *(check.holds for check in ledger.checks), *unnamed], plant.case)
    formulas.addresses |= {(line, MEAN): Address(INPUTS, row, 1) for row, line in enumerate(inputs, 1)}
    for name, entries in by_line.items():
        placed = [(row, entry.line) for row, entry in enumerate(entries, 1) if entry.line is not None]
        formulas.addresses |= {(line, case): Address(name, row, 1 + case) for row, line in placed for case in CASES}
    for sheet in by_year.values():
        formulas.addresses.update(sheet.addresses())

    write_inputs(formats, ledger, formulas, inputs)
    write_summary(formats, plant, formulas, len(inputs), by_year.get(CASH_FLOW))
    for name in SHEET_ORDER:
        if name in by_line:
            _write_lines(SheetWriter(formats, name, _LINE_COLUMNS, streams=True), ledger, formulas, by_line[name])
        elif name in by_year:
            by_year[name].write(formats, formulas, _price_remark(ledger, formulas) if name == CASH_FLOW else "")
        if name == "Operation" and plant.operation is not None:
            write_hours(formats, plant)
    write_checks(formats, ledger, formulas, inputs)
    _write_terms(formats, formulas)
    _write_references(formats, plant)


def _price_remark(ledger: Ledger, formulas: Formulas) -> str:
    if "npv" in ledger:
        return ""
    is_fixed = ledger["msp"] in formulas.dependencies.after_search
    return ", at the minimum selling price" + (", which is a fixed value" if is_fixed else "")


def _write_lines(sheet: SheetWriter, ledger: Ledger, formulas: Formulas, entries: list[SheetRow]) -> None:
    for row, entry in enumerate(entries, 1):
        sheet.text(row, 0, entry.label, entry.styles)
        if (node := entry.shows if entry.line is None else entry.line) is None:
            continue
        unit, tone = ledger.unit_of(node), " ".join(style for style in entry.styles.split() if "indent" not in style)
        shape = entry.shape or number_format(node, unit)
        sheet.text(row, 4, unit, "indent1")
        for case in CASES:
            if entry.line is None:
                formula = formulas.formula(node, case, sheet.name, entry.label)
                sheet.formula(row, 1 + case, formula, value_in(node, case), tone, shape)
            else:
                write_line(sheet, formulas, entry.line, case, tone, shape)
        if entry.line is not None:
            sheet.text(row, 5, entry.line.name, "faint")
            sheet.text(row, 7, entry.line.citation, "faint")
        if formulas.dependencies.uses_fixed_value(node):
            write_fixed_remark(sheet, row, 6, formulas, node)
        elif entry.kept is not None:
            excluded, kept = "excluded: ten-times rule", formulas.reference(entry.kept, MEAN, sheet.name)
            sheet.formula(row, 6, f'IF({kept},"","{excluded}")', "" if entry.kept.mean else excluded, "alarm")


def _write_terms(formats: Formats, formulas: Formulas) -> None:
    if formulas.terms:
        sheet = SheetWriter(formats, TERMS, [("Part of", 44), (">Value", 20)], streams=True)
        for row, term in enumerate(formulas.terms, 1):
            sheet.text(row, 0, term.owner)
            sheet.formula(row, 1, term.formula, term.value, "", "#,##0.00")


def _write_references(formats: Formats, plant: CostedPlant) -> None:
    sheet = SheetWriter(formats, "References", [("Source", 100), ("Used for", 70)])
    for row, (citation, names) in enumerate(references(plant).items(), 1):
        sheet.text(row, 0, citation, "wrap")
        sheet.text(row, 1, some_of(names, 4), "wrap")
