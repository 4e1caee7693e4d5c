"""Writing the workbooks that tests read."""

from typing import NamedTuple

import xlsxwriter


class Shown(NamedTuple):
    """A number with its format, or the result of a formula."""

    value: object
    format: str = "General"
    formula: str = ""


def workbook(sheets, name="list.xlsx", merged=(), hidden_rows=(), hidden_columns=(), corner=(0, 0)):
    """`sheets` is the rows of one sheet, or several by name. Merged and hidden cells are those of the last."""
    with xlsxwriter.Workbook(name, {"strings_to_formulas": False, "default_date_format": "d-mmm"}) as book:
        for title, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(title)
            for cells in merged if rows is sheets or title == list(sheets)[-1] else ():
                sheet.merge_range(cells, "")
            for row, values in enumerate(rows, corner[0]):
                for column, value in enumerate(values, corner[1]):
                    _write(book, sheet, row, column, value)
        for row in hidden_rows:
            sheet.set_row(row - 1, options={"hidden": True})
        for letter in hidden_columns:
            sheet.set_column(f"{letter}:{letter}", options={"hidden": True})
    return name


def _write(book, sheet, row, column, value):
    if not isinstance(value, Shown):
        sheet.write(row, column, value)
    elif value.formula:
        sheet.write_formula(row, column, value.formula, book.add_format({"num_format": value.format}), value.value)
    else:
        sheet.write(row, column, value.value, book.add_format({"num_format": value.format}))
