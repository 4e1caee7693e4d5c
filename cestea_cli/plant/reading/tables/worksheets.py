"""The cells of one worksheet of an xlsx file."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from cestea_cli import limits
from cestea_cli.diagnostics import Place, refuse, suggest

_CELL_NAME = re.compile(r"([A-Z]{1,3})(\d+)")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, RuntimeError)


def read_worksheet(path: Path, content: bytes, sheet: str | None, likely: str) -> tuple[str, list[list[object]]]:
    """The sheet's name, and its rows from the first on."""
    place = Place(str(path))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                message = f"the workbook unpacks to more than {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB"
                raise refuse("limit", message, "copy the table into a workbook of its own", place)
            parts = _sheet_parts(archive)
            name = _choose(parts, sheet, likely, place)
            _check_cells(parts[name], name, place)
        rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python(False)
    except _DAMAGE:
        raise refuse("table", "this is not a readable xlsx file", "save it again, without a password", place) from None
    return name, [list(row) for row in rows]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, bytes]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        parts[sheet.attrib["name"]] = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    return parts


def _choose(parts: dict[str, bytes], sheet: str | None, likely: str, place: Place) -> str:
    by_folded = {name.strip().casefold(): name for name in parts}
    filled = [name for name, part in parts.items() if re.search(rb"<(?:\w+:)?(?:v|is)>", part)]
    if (sheet or likely).casefold() in by_folded:
        return by_folded[(sheet or likely).casefold()]
    if sheet is not None:
        raise refuse("table", f"there is no sheet '{sheet}'", suggest(sheet, parts), place)
    if len(filled) > 1:
        fix = "name one, as in from: {file: ..., sheet: ...}"
        raise refuse("table", f"the workbook has several sheets: {', '.join(filled)}", fix, place)
    return (filled or list(parts))[0]


def _check_cells(part: bytes, sheet: str, place: Place) -> None:
    """Calamine reads an error or an uncalculated formula as an empty cell, which a default would then fill."""
    rows = columns = 0
    for cell in ElementTree.fromstring(part).iterfind(".//{*}c"):
        if len(cell) == 0 or not (name := _CELL_NAME.fullmatch(cell.get("r", ""))):
            continue
        column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name[1])))
        rows, columns = max(rows, int(name[2])), max(columns, column)
        here, value = Place(place.file, int(name[2]), column, cell=f"{sheet}!{name[0]}"), cell.findtext("{*}v")
        if cell.get("t") == "e":
            raise refuse("table", f"the cell holds the error {value}", "mend its formula", here)
        if cell.find("{*}f") is not None and not value and cell.get("t") != "str":
            raise refuse("table", "the cell's formula has no saved value", "open the workbook and save it", here)
    if rows * columns > limits.TABLE_CELLS:
        raise refuse("limit", f"the sheet spans more than {limits.TABLE_CELLS:,} cells", "clear stray cells", place)


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    return str(value).lower() if isinstance(value, bool) else str(value)
