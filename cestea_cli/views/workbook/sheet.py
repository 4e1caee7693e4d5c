"""Writing to a worksheet: text that stays text, and formulas with their values."""

import math
from typing import Any

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.views.blocks import printable
from cestea_cli.views.numbers import Scale, scale_for
from cestea_cli.views.workbook.cells import MEAN, Formulas, value_in

AXIS_FORMAT = '[>=1000000]#,##0.0,," M";[<=-1000000]-#,##0.0,," M";General'
NO_VALUE = "n/a"
_ROWS, _COLUMNS = 1_048_576, 16_384
_STYLES: dict[str, dict[str, Any]] = {
    "header": {"bold": True, "bg_color": "#0072B2", "font_color": "#FFFFFF"},
    "title": {"bold": True, "font_size": 15},
    "strong": {"bold": True},
    "faint": {"font_color": "#666666"},
    "right": {"align": "right"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9DB", "border": 1, "border_color": "#D9D9D9"},
    "frozen": {"font_color": "#0000FF", "bg_color": "#E7E6E6", "border": 1, "border_color": "#D9D9D9"},
    "fixed": {"italic": True, "bg_color": "#E7E6E6"},
    "alarm": {"bold": True, "font_color": "#A33F00"},
    "wrap": {"text_wrap": True, "valign": "top"},
    "indent1": {"indent": 1},
    "indent2": {"indent": 2},
}


def number_format(node: Expr, unit: str) -> str:
    return format_of(scale_for([node.mean], unit, node.name if isinstance(node, Line) else ""))


def format_of(scale: Scale) -> str:
    if scale.unit == "%":
        return "0.00%"
    return "#,##0" if scale.divisor > 1 or not scale.decimals else "#,##0." + "0" * scale.decimals


def or_no_value(value: float) -> float | str:
    return value if math.isfinite(value) else NO_VALUE


class Formats:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.sheets: dict[str, SheetWriter] = {}
        self._made: dict[tuple[str, str], Any] = {}

    def get(self, styles: str, shape: str = "General") -> Any:
        if (styles, shape) not in self._made:
            properties = {key: value for name in styles.split() for key, value in _STYLES[name].items()}
            self._made[styles, shape] = self.workbook.add_format(properties | {"num_format": shape})
        return self._made[styles, shape]


class SheetWriter:
    def __init__(
        self, formats: Formats, name: str, columns: list[tuple[str, int]], header_row: int = 0, streams: bool = False
    ) -> None:
        """A heading that starts with > is right-aligned. A sheet that `streams` must be written row by row."""
        self.formats, self.name = formats, name
        formats.sheets[name] = self
        self._alarms: set[tuple[str, int]] = set()
        # A sheet takes this setting when it is added, and then keeps only its current row in memory.
        formats.workbook.constant_memory = streams
        self.native = formats.workbook.add_worksheet(name)
        formats.workbook.constant_memory = False
        self.native.set_landscape()
        self.native.fit_to_pages(1, 0)
        self.native.freeze_panes(header_row + 1, 1)
        for column, (_, width) in enumerate(columns):
            self.native.set_column(column, column, width)
        self.headers(header_row, [heading for heading, _ in columns])

    def headers(self, row: int, headings: list[str], styles: str = "") -> None:
        for column, heading in enumerate(headings):
            self.text(row, column, heading.lstrip(">"), f"header {styles} {_alignment(heading)}")

    def text(self, row: int, column: int, text: str, styles: str = "") -> None:
        if row >= _ROWS or column >= _COLUMNS:
            message = f"the sheet {self.name} would be larger than a spreadsheet allows"
            raise BadValueError("limit", message, "write the report as a page, or the lines with run --format csv")
        if text or "header" in styles:
            # XlsxWriter 3.2 would take text between <r> and </r> as XML.
            shown = printable(text)[:32_000].replace("</r>", "</r> ")
            self.native.write_string(row, column, shown, self.formats.get(styles))

    def number(self, row: int, column: int, value: float, styles: str = "", shape: str = "General") -> None:
        self.native.write_number(row, column, value, self.formats.get(styles, shape))

    def formula(
        self, row: int, column: int, formula: str, value: float | str, styles: str = "", shape: str = "General"
    ) -> None:
        cached = value if isinstance(value, str) or math.isfinite(value) else "#N/A"
        self.native.write_formula(row, column, f"={formula}", self.formats.get(styles, shape), cached)

    def alarm_on(self, words: str, column: int) -> None:
        """Make every cell of a column stand out while it holds these words."""
        if (words, column) not in self._alarms:
            self._alarms.add((words, column))
            rule = {"type": "text", "criteria": "containing", "value": words}
            rule["format"] = self.formats.workbook.add_format(_STYLES["alarm"])
            self.native.conditional_format(0, column, _ROWS - 1, column, rule)


def _alignment(heading: str) -> str:
    return "right" if heading.startswith(">") else "indent1" if heading == "Unit" else ""


def write_line(sheet: SheetWriter, formulas: Formulas, line: Line, case: int, styles: str, shape: str) -> None:
    """Write a line's own cell for one case: the formula, or the value if the line is a number or fixed.

    An optional line without a value, such as a payback time, shows n/a. Any other line shows an error.
    """
    (_, row, column), value, dependencies = formulas.addresses[line, case], value_in(line, case), formulas.dependencies
    styles = f"{styles} fixed" if line in dependencies.fixed else styles
    if case != MEAN and line not in dependencies.by_case:
        formula = formulas.reference(line, MEAN, sheet.name)
    elif line.args and line not in dependencies.fixed:
        formula = formulas.formula(line.args[0], case, sheet.name, line.name)
    elif math.isfinite(value):
        sheet.number(row, column, value, styles, shape)
        return
    else:
        formula = "NA()"
    if line in dependencies.optional:
        sheet.formula(row, column, f'IFERROR({formula},"{NO_VALUE}")', or_no_value(value), f"{styles} right", shape)
    else:
        sheet.formula(row, column, formula, value, styles, shape)
