"""The cells of an xlsx file. Calamine reads their values; what it leaves out comes from the sheet's XML."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from cestea_cli import limits
from cestea_cli.diagnostics import Place, input_error, suggest
from cestea_cli.files import read_bytes
from cestea_cli.plant.reading.entry_tables.cells import PLAIN, Cell, CellFormat, Grid, Merge, Sheet, column_index
from cestea_cli.plant.reading.entry_tables.number_formats import BUILT_IN, look_of

_CELL_NAME = re.compile(r"([A-Z]{1,3})(\d+)")
_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+[:,]\$?\1\$?\d+[^()]*\)")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, RuntimeError)
_NUMBER, _DATE = CellFormat(is_number=True), CellFormat(is_date=True)
_LAST_COLUMN = 16_384


class Workbook:
    def __init__(self, path: Path, named_at: Place | None = None) -> None:
        self.place, self.content = Place(str(path)), read_bytes(path, named_at)
        with self._reading(), zipfile.ZipFile(io.BytesIO(self.content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                message = f"the workbook unpacks to more than {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB"
                raise input_error("limit", message, "copy the table into a workbook of its own", self.place)
            self.parts, self.hidden = _sheet_parts(archive)
            self.styles = _styles(archive)
        self.filled = [name for name, part in self.parts.items() if re.search(rb"<(?:\w+:)?(?:v|is)>", part)]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE:
            fix = "save it again, without a password"
            raise input_error("table", "this is not a readable xlsx file", fix, self.place) from None

    def choose(self, sheet: str | None, likely: str = "") -> str:
        by_folded = {name.strip().casefold(): name for name in self.parts}
        if (wanted := (sheet or likely).strip().casefold()) in by_folded:
            return by_folded[wanted]
        if sheet is not None:
            raise input_error("table", f"there is no sheet '{sheet}'", suggest(sheet, self.parts), self.place)
        if len(self.filled) > 1:
            fix = "name one, as in from: {file: ..., sheet: ...}"
            raise input_error("table", f"the workbook has several sheets: {', '.join(self.filled)}", fix, self.place)
        with self._reading():
            return (self.filled or list(self.parts))[0]

    def grid(self, name: str) -> Grid:
        """The sheet's rows that are not empty."""
        sheet = Sheet(self.place.file, name)
        with self._reading():
            markup = _Markup(self.parts[name], sheet, self.styles)
            values = CalamineWorkbook.from_filelike(io.BytesIO(self.content)).get_sheet_by_name(name).to_python(False)
            width = max(markup.width, len(values[0]) if values else 0)
            values += [[]] * (markup.height - len(values))
            rows = [
                [markup.cell(value, row, column) for column, value in enumerate(line + [""] * (width - len(line)))]
                for row, line in enumerate(values, 1)
            ]
            _note_merges(rows, markup.merged, sheet)
        return [row for row in rows if any(row)]


def _sheet_parts(archive: zipfile.ZipFile) -> tuple[dict[str, bytes], set[str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts, hidden = {}, set()
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[[value for key, value in sheet.attrib.items() if key.endswith("}id")].pop()]
        parts[sheet.attrib["name"]] = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        if sheet.get("state", "visible") != "visible":
            hidden.add(sheet.attrib["name"])
    return parts, hidden


def _styles(archive: zipfile.ZipFile) -> dict[str, CellFormat]:
    """The styles whose number format says something, by their number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {form.get("numFmtId", ""): form.get("formatCode", "") for form in root.iterfind("{*}numFmts/{*}numFmt")}
    looks = {number: look_of(code) for number, code in (BUILT_IN | own).items()}
    styles = (looks.get(style.get("numFmtId", ""), _NUMBER) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): look for number, look in enumerate(styles) if look != _NUMBER}


class _Markup:
    """Formats, merged ranges and hidden rows; and errors and uncalculated formulas, which calamine reads as empty."""

    def __init__(self, part: bytes, sheet: Sheet, styles: dict[str, CellFormat]) -> None:
        self.sheet, self.styles = sheet, styles
        self.looks: dict[tuple[int, int], CellFormat] = {}
        self.merged: list[str] = []
        self.height = self.width = row = 0
        for _, element in ElementTree.iterparse(io.BytesIO(part)):
            tag, is_hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
            if tag == "row":
                row = int(element.get("r", row + 1))
                self._read_row(element, row)
                if is_hidden or element.get("ht") == "0":
                    sheet.hidden_rows.add(row)
                element.clear()
            elif tag == "col" and is_hidden:
                last = min(int(element.attrib["max"]), _LAST_COLUMN)
                sheet.hidden_columns.update(range(max(0, int(element.attrib["min"]) - 1), last))
            elif tag == "mergeCell":
                self.merged.append(element.attrib["ref"])
        if self.height * self.width > limits.TABLE_CELLS:
            message = f"the sheet spans more than {limits.TABLE_CELLS:,} cells"
            raise input_error("limit", message, "clear stray cells", Place(sheet.file))

    def _read_row(self, element: ElementTree.Element, row: int) -> None:
        column = -1
        for cell in element:
            name = _CELL_NAME.fullmatch(cell.get("r", ""))
            row, column = (int(name[2]), column_index(name[1])) if name else (row, column + 1)
            if len(cell):
                self.height, self.width = max(self.height, row), max(self.width, column + 1)
                if (look := self._look(cell)) is not _NUMBER:
                    self.looks[row, column] = look

    def _look(self, cell: ElementTree.Element) -> CellFormat:
        look = self.styles.get(cell.get("s", "0"), _NUMBER)
        if cell.get("t") == "e":
            return CellFormat(fault=(f"the cell holds the error {cell.findtext('{*}v')}", "mend its formula"))
        if not cell[0].tag.endswith("f"):
            return look
        if not cell.findtext("{*}v") and cell.get("t") != "str":
            look = CellFormat(fault=("the cell's formula has no saved value", "open the workbook and save it"))
        return look._replace(is_sum=True) if _SUM.fullmatch(cell[0].text or "") else look

    def cell(self, value: object, row: int, column: int) -> Cell:
        look = self.looks.get((row, column), _NUMBER)
        if look.fault:
            return self.sheet.cell("#ERROR", row, column, look)
        if isinstance(value, bool):
            return self.sheet.cell(str(value).lower(), row, column)
        if isinstance(value, int | float):
            is_whole = float(value).is_integer() and abs(value) < 1e15
            return self.sheet.cell(str(int(value)) if is_whole else repr(value), row, column, look)
        return self.sheet.cell(str(value), row, column, _DATE if isinstance(value, datetime.date) else PLAIN)


def _note_merges(rows: Grid, ranges: list[str], sheet: Sheet) -> None:
    """Tie each cell of a merged range to the first, and blank the others, as the workbook shows them."""
    for name in ranges:
        corners = [(int(row), column_index(letters)) for letters, row in _CELL_NAME.findall(name)]
        (top, left), (bottom, right) = corners[0], corners[-1]
        cells = [cell for row in rows[top - 1 : bottom] for cell in row[left : right + 1]]
        if not cells:
            continue
        merge = Merge(name, cells[0])
        for cell in cells:
            if cell.merge:
                raise ValueError("merged ranges overlap")
            sheet.merges[cell.row, cell.column] = merge
            if cell is not cells[0]:
                rows[cell.row - 1][cell.column] = cell.saying("")
