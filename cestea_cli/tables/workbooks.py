"""Reading workbooks. Calamine reads the values; formats, formulas and hidden rows come from the file's XML."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, Place, input_error, suggest
from cestea_cli.files import read_bytes
from cestea_cli.tables.cells import PLAIN, Cell, CellFormat, Grid, Merge, Row, Sheet, column_index, column_letters

_CELL_NAME = re.compile(r"([A-Z]{1,3})(\d+)")
_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+[:,]\$?\1\$?\d+[^()]*\)")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, RuntimeError)
_NUMBER, _DATE = CellFormat(is_number=True), CellFormat(is_date=True)
_PERCENT = CellFormat(is_number=True, unit="%", divisor=0.01)
_UNSAVED = CellFormat(error=("the cell's formula has no saved value", "open the workbook and save it"))
_LAST_COLUMN = 16_384
# The built-in currency formats follow the computer's settings, so they state no currency.
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)(?:-(\w+))?[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')
_DOLLARS = {0x1009: "CAD", 0xC0C: "CAD", 0xC09: "AUD", 0x1409: "NZD", 0x1004: "SGD", 0x4809: "SGD", 0x80A: "MXN"}


class Workbook:
    """An xlsx, ods, xls or xlsb file. The last two hold no XML, so only their values and merged cells are read."""

    def __init__(self, path: Path, named_at: Place | None = None) -> None:
        self.place, content = Place(str(path)), read_bytes(path, named_at)
        self._kind = path.name.lower().removesuffix(".gz").rpartition(".")[2]
        self._parts: dict[str, bytes] = {}
        self._styles: dict[str, CellFormat] = {}
        self._ods: dict[str, _Markup] = {}
        with self._reading():
            if content.startswith(b"PK"):
                self._unpack(zipfile.ZipFile(io.BytesIO(content)))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            self.names = [sheet.name for sheet in sheets]
            self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
            self.filled = list(filter(self._is_filled, self.names))

    def _unpack(self, archive: zipfile.ZipFile) -> None:
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            message = f"the workbook unpacks to more than {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB"
            raise input_error("limit", message, "copy the table into a workbook of its own", self.place)
        if "xl/workbook.xml" in archive.namelist():
            self._parts, self._styles = _xlsx_sheets(archive), _xlsx_styles(archive)
        elif "content.xml" in archive.namelist():
            for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
                name = _attributes(table)["name"]
                self._ods[name] = _Markup(Sheet(self.place.file, name)).read_ods(table)

    def _is_filled(self, name: str) -> bool:
        if name in self._parts:
            return bool(re.search(rb"<(?:\w+:)?(?:v|is)>", self._parts[name]))
        return self._book.get_sheet_by_name(name).height > 0

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A panic of calamine's Rust code has a class that cannot be imported.
            if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
                raise
            fix = "save it again as a workbook or as CSV, without a password"
            raise input_error("table", f"this is not a readable {self._kind} file", fix, self.place) from None

    def choose(self, sheet: str | None, likely: str = "") -> str:
        """Return the name of the sheet that was asked for, or else the `likely` one, or else the only one."""
        by_folded = {name.strip().casefold(): name for name in self.names}
        if (wanted := (sheet or likely).strip().casefold()) in by_folded:
            return by_folded[wanted]
        if sheet is not None:
            raise input_error("table", f"there is no sheet '{sheet}'", suggest(sheet, self.names), self.place)
        if len(self.filled) > 1:
            fix = f"name one beside the file's name, as in sheet: {self.filled[0]}"
            raise input_error("table", f"the workbook has several sheets: {', '.join(self.filled)}", fix, self.place)
        with self._reading():
            return (self.filled or self.names)[0]

    def grid(self, name: str, findings: Findings | None = None) -> Grid:
        """Return the sheet's rows that are not empty."""
        markup = self._ods.get(name) or _Markup(Sheet(self.place.file, name, has_unread_formats=not self._parts))
        if markup.sheet.has_unread_formats and findings is not None:
            message = f"an {self._kind} file is read by its values, without its number formats, and hidden rows count"
            findings.add(
                Diagnostic("formats", message, "save it as xlsx to have them read", self.place, severity="note")
            )
        with self._reading():
            if name in self._parts:
                markup.read_xlsx(self._parts[name], self._styles)
            worksheet = self._book.get_sheet_by_name(name)
            markup.extend_to(worksheet.total_height, worksheet.total_width)
            if markup.sheet.has_unread_formats:
                markup.merged = [(*first, *last) for first, last in worksheet.merged_cell_ranges or ()]
            return markup.grid(worksheet.to_python(False))


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, bytes]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        if target := targets.get(_attributes(sheet)["id"]):
            parts[sheet.attrib["name"]] = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    return parts


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """Return an element's attributes without their namespaces."""
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _xlsx_styles(archive: zipfile.ZipFile) -> dict[str, CellFormat]:
    """Return the cell styles that show a unit or a multiple, by their number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {form.get("numFmtId", ""): form.get("formatCode", "") for form in root.iterfind("{*}numFmts/{*}numFmt")}
    formats = {number: _number_format(code) for number, code in (_BUILT_IN | own).items()}
    styles = (formats.get(style.get("numFmtId", ""), _NUMBER) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): style for number, style in enumerate(styles) if style != _NUMBER}


class _Markup:
    """What calamine leaves out: formats, merged ranges, hidden rows, errors, and formulas without a saved value.

    A merged range is its top row, left column, bottom row and right column, all counted from 0.
    """

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.height, self.width = sheet, 0, 0
        self.formats: dict[tuple[int, int], CellFormat] = {}
        self.merged: list[tuple[int, int, int, int]] = []

    def extend_to(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)
        if self.height * self.width > limits.TABLE_CELLS:
            message = f"the sheet spans more than {limits.TABLE_CELLS:,} cells"
            raise input_error("limit", message, "clear the cells outside the table", Place(self.sheet.file))

    def read_xlsx(self, part: bytes, styles: dict[str, CellFormat]) -> None:
        row = 0
        for _, element in ElementTree.iterparse(io.BytesIO(part)):
            tag, is_hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
            if tag == "row":
                row = int(element.get("r", row + 1))
                self._read_xlsx_row(element, row, styles)
                if is_hidden or element.get("ht") == "0":
                    self.sheet.hidden_rows.add(row)
                element.clear()
            elif tag == "col" and is_hidden:
                last = min(int(element.attrib["max"]), _LAST_COLUMN)
                self.sheet.hidden_columns.update(range(max(0, int(element.attrib["min"]) - 1), last))
            elif tag == "mergeCell":
                names = _CELL_NAME.findall(element.attrib["ref"])
                corners = [(int(number) - 1, column_index(letters)) for letters, number in names]
                self.merged.append((*corners[0], *corners[-1]))

    def _read_xlsx_row(self, element: ElementTree.Element, row: int, styles: dict[str, CellFormat]) -> None:
        column = -1
        for cell in element:
            name = _CELL_NAME.fullmatch(cell.get("r", ""))
            row, column = (int(name[2]), column_index(name[1])) if name else (row, column + 1)
            if len(cell):
                value, formula = cell.findtext("{*}v", ""), cell[0] if cell[0].tag.endswith("f") else None
                style = _error(value) if cell.get("t") == "e" else styles.get(cell.get("s", "0"), _NUMBER)
                if formula is not None and not value and cell.get("t") != "str":
                    style = _UNSAVED
                self._note(row, column, style, "" if formula is None else formula.text or "")

    def read_ods(self, table: ElementTree.Element) -> "_Markup":
        column = 0
        for about in map(_attributes, table.iterfind(".//{*}table-column")):
            first, column = column, min(column + int(about.get("number-columns-repeated", 1)), _LAST_COLUMN)
            if about.get("visibility", "visible") != "visible":
                self.sheet.hidden_columns.update(range(first, column))
        row = 1
        for element in table.iterfind(".//{*}table-row"):
            about = _attributes(element)
            first, row = row, row + int(about.get("number-rows-repeated", 1))
            for each in range(first, row) if any(map(len, element)) else ():
                self._read_ods_row(element, each)
                if about.get("visibility", "visible") != "visible":
                    self.sheet.hidden_rows.add(each)
        return self

    def _read_ods_row(self, element: ElementTree.Element, row: int) -> None:
        column = 0
        for cell in element:
            about = _attributes(cell)
            first, column = column, column + int(about.get("number-columns-repeated", 1))
            style = CellFormat(is_number=True, unit=about.get("currency", ""))
            style = {"percentage": _PERCENT, "error": _error("".join(cell.itertext()))}.get(
                about.get("value-type", ""), style
            )
            formula = re.sub(r"^\w*:?=|[][.]", "", about.get("formula", "")).replace(";", ",")
            for each in range(first, column) if len(cell) else ():
                self._note(row, each, style, formula)
            rows, columns = (int(about.get(f"number-{span}-spanned", 1)) for span in ("rows", "columns"))
            if rows * columns > 1:
                self.merged.append((row - 1, first, row + rows - 2, first + columns - 1))

    def _note(self, row: int, column: int, style: CellFormat, formula: str) -> None:
        self.extend_to(row, column + 1)
        style = style._replace(is_sum=True) if formula and _SUM.fullmatch(formula) else style
        if style != _NUMBER:
            self.formats[row, column] = style

    def grid(self, values: list[list[Any]]) -> Grid:
        self.extend_to(len(values), len(values[0]) if values else 0)
        values += [[] for _ in range(self.height - len(values))]
        padded = [line + [""] * (self.width - len(line)) for line in values]
        clocks = {at for line in padded[:200] for at, value in enumerate(line) if isinstance(value, datetime.time)}
        rows = [
            [self._cell(value, row, column, column in clocks) for column, value in enumerate(line)]
            for row, line in enumerate(padded, 1)
        ]
        for corners in self.merged:
            self._merge(rows, *corners)
        return [Row.of(cells) for cells in rows if any(cells)]

    def _cell(self, value: object, row: int, column: int, is_among_times: bool) -> Cell:
        style = self.formats.get((row, column), _NUMBER)
        if style.error:
            return self.sheet.cell("#ERROR", row, column, style)
        if isinstance(value, bool):
            return self.sheet.cell(str(value).lower(), row, column)
        if isinstance(value, int | float):
            is_whole = float(value).is_integer() and abs(value) < 1e15
            return self.sheet.cell(str(int(value)) if is_whole else repr(value), row, column, style)
        # A workbook stores 24:00 as one day, which arrives as a duration or as the first date of its calendar.
        if value == datetime.timedelta(days=1) or (is_among_times and str(value)[:10] in ("1900-01-01", "1904-01-02")):
            return self.sheet.cell("24:00:00", row, column)
        return self.sheet.cell(str(value), row, column, _DATE if isinstance(value, datetime.date) else PLAIN)

    def _merge(self, rows: list[list[Cell]], top: int, left: int, bottom: int, right: int) -> None:
        """Link each cell of a merged range to the first one, and blank the others, as the workbook shows them."""
        cells = [cell for row in rows[top : bottom + 1] for cell in row[left : right + 1]]
        name = f"{column_letters(left)}{top + 1}:{column_letters(right)}{bottom + 1}"
        merge = Merge(name, cells[0]) if cells else None
        for cell in cells:
            if cell.merge or merge is None:
                raise ValueError("merged ranges overlap")
            self.sheet.merges[cell.row, cell.column] = merge
            if cell is not merge.first:
                rows[cell.row - 1][cell.column] = cell.with_text("")


def _error(code: str) -> CellFormat:
    return CellFormat(error=(f"the cell holds the error {code}", "correct its formula"))


def _number_format(code: str) -> CellFormat:
    """Return what a number format says about a cell's unit.

    >>> codes = "0.0%", '#,##0\\\\ "€"', "[$$-1009]0", '_("$"* #,##0_)', '0 "kW"', "General"
    >>> [_number_format(code).unit for code in codes]
    ['%', '€', 'CAD', '$', 'kW', '']
    >>> _number_format("0%").divisor, _number_format('0"%"').divisor, _number_format("#,##0,").divisor
    (0.01, 1, 1000)
    """
    positive = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', code[:255])[0]
    digits = _LITERAL.sub("", positive)
    if "%" in digits:
        return _PERCENT
    unit = "".join(map(_shown, _LITERAL.finditer(positive))).strip(" ()-,.\xa0")
    thousands = re.search(r"[0#?](,+)(?![,0#?])", digits)
    return CellFormat(is_number=True, unit=unit, divisor=1000 ** len(thousands[1]) if thousands else 1)


def _shown(literal: re.Match[str]) -> str:
    quoted, escaped, currency, locale, symbol = literal.groups("")
    if currency == "$" and re.fullmatch("[0-9A-Fa-f]+", locale):
        return _DOLLARS.get(int(locale, 16), currency)
    return quoted or escaped or currency or symbol
