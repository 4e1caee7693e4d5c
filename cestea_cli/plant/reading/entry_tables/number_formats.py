"""What a workbook's number format says about a cell's unit."""

import re

from cestea_cli.plant.reading.entry_tables.cells import CellFormat

BUILT_IN = {"9": "0%", "10": "0.00%"}
"""The built-in currency formats follow the reader's own settings, so they state no currency."""

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)(?:-(\w+))?[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')
_DOLLARS = {0x1009: "CAD", 0xC0C: "CAD", 0xC09: "AUD", 0x1409: "NZD", 0x1004: "SGD", 0x4809: "SGD", 0x80A: "MXN"}


def look_of(code: str) -> CellFormat:
    """
    >>> [look_of(code).unit for code in ("0.0%", '#,##0\\\\ "€"', "[$$-1009]0", '_("$"* #,##0_)', '0 "kW"', "General")]
    ['%', '€', 'CAD', '$', 'kW', '']
    >>> look_of("0%").divisor, look_of('0"%"').divisor, look_of("#,##0,").divisor
    (0.01, 1, 1000)
    """
    positive = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', code[:255])[0]
    digits = _LITERAL.sub("", positive)
    if "%" in digits:
        return CellFormat(is_number=True, unit="%", divisor=0.01)
    unit = "".join(map(_shown, _LITERAL.finditer(positive))).strip(" ()-,.\xa0")
    thousands = re.search(r"[0#?](,+)(?![,0#?])", digits)
    return CellFormat(is_number=True, unit=unit, divisor=1000 ** len(thousands[1]) if thousands else 1)


def _shown(literal: re.Match[str]) -> str:
    quoted, escaped, currency, locale, symbol = literal.groups("")
    if currency == "$" and re.fullmatch("[0-9A-Fa-f]+", locale):
        return _DOLLARS.get(int(locale, 16), currency)
    return quoted or escaped or currency or symbol
