"""Numbers in cells, and the decimal mark that settles 1.200 and 1,200."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, input_error
from cestea_cli.plant.reading.entry_tables.cells import Cell
from cestea_cli.plant.reading.entry_tables.headings import unit_or_none
from cestea_cli.units.numbers import NUMBER, parse_number, two_readings
from cestea_cli.units.quantity import tidy

MARKS = {"point": ".", "comma": ","}
STATE_THE_MARK = "state decimal_mark: point or decimal_mark: comma beside the file's name"
_PARTS = re.compile(rf"([+-]?)([A-Z]{{0,2}}[$€£¥]|[A-Z]{{3}}(?:_\d{{4}} )?)?\s*({NUMBER})\s*(.*)", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WHOLE_AMOUNT = re.compile(r"(?<=\d),-+(?=\s|$|€)")
_PLAIN = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_ASIDE = re.compile(r"^(?:ca\.?|approx\.?|rd\.|[~≈]) ?(?=[\d$€£])| ?\*$")
"""An estimate's `about`, or the star of a footnote or of a value that a simulator was given."""
_SHOWS = {
    "point": re.compile(r"[+-]?(?:(?:\d*|\d{1,3}(?:[ ',]\d{3})+)\.\d+(?:[eE][+-]?\d+)?|\d{1,3}(?:,\d{2,3})+,\d{3})"),
    "comma": re.compile(r"[+-]?(?:(?:\d*|\d{1,3}(?:[ '.]\d{3})+),\d+(?:[eE][+-]?\d+)?|\d{1,3}(?:\.\d{3}){2,})"),
}


class Parts(NamedTuple):
    """A cell's number, and what stands before and after it."""

    before: str
    number: str
    after: str


def split_number(text: str) -> Parts | None:
    """
    >>> [tuple(split_number(text)) for text in ("$1,200", "1.200,- €", "(80.5)")]
    [('$', '1,200', ''), ('', '1.200,00', '€'), ('', '-80.5', '')]
    """
    if _PLAIN.fullmatch(text):
        return Parts("", text, "")
    plain = _WHOLE_AMOUNT.sub(",00", _ASIDE.sub("", tidy(text)))
    if plain.startswith("(") and plain.endswith(")"):  # an accountant's minus
        plain = f"-{plain[1:-1].strip()}"
    match = _PARTS.fullmatch(plain)
    if match is None or (match[2] and match[2][:3].isalpha() and not _is_currency(match[2])):
        return None
    return Parts((match[2] or "").strip(), match[1] + match[3], match[4])


def _is_currency(letters: str) -> bool:
    """Unlike the start of a tag such as MIX-100."""
    unit = unit_or_none(letters.strip())
    return unit is not None and unit.money is not None


def is_bare_number(text: str) -> bool:
    parts = split_number(text)
    return parts is not None and not parts.after


def _mark_shown(number: str) -> str | None:
    if _EITHER_WAY.fullmatch(number):
        return None
    return next((name for name, shows in _SHOWS.items() if shows.fullmatch(number)), None)


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that cells show, by decimals or by grouping. A workbook's true numbers show none."""
    typed = (split_number(cell) for cell in cells if ("." in cell or "," in cell) and not cell.look.is_number)
    # What follows the number of a quantity starts with no dash or digit, unlike in 1,4-butanediol.
    return {mark for parts in typed if parts and parts.after[:1] != "-" and (mark := _mark_shown(parts.number))}


def separator_in_doubt(cell: Cell, parts: Parts) -> str | None:
    """The point or comma of a number that has two readings."""
    match = None if cell.look.is_number else _EITHER_WAY.fullmatch(parts.number)
    return match[1] if match else None


class Decimals(NamedTuple):
    """The decimal mark of some cells: the one that the user `stated`, or else what the cells have `shown`.

    `usual` is the mark of the plant file that names the table, which is the last resort.
    """

    stated: str | None
    shown: set[str]
    usual: str | None = None

    @property
    def mark(self) -> str | None:
        return self.stated or (min(self.shown) if len(self.shown) == 1 else None)

    def plain(self, cell: Cell, parts: Parts) -> str:
        """The cell's number in a form that has one reading."""
        number = parts.number
        if (separator := separator_in_doubt(cell, parts)) is None:
            if self.stated and not cell.look.is_number and _mark_shown(number) not in (None, self.stated):
                message = f"'{number}' does not have the decimal {self.stated} that decimal_mark states"
                raise BadValueError("number", message, "correct the cell or decimal_mark")
            return number
        if (mark := self.mark or self.customary(cell, parts)) is None:
            fault = two_readings(number.lstrip("+-"), separator)
            raise BadValueError(fault.code, fault.message, f"{fault.fix.partition(', or')[0]}, or {STATE_THE_MARK}")
        return number.replace(separator, "." if separator == MARKS[mark] else "")

    def customary(self, cell: Cell, parts: Parts) -> str | None:
        """Where commas or tabs part the cells, 1.200 is 1.2; a dollar or pound sign in front goes with the point."""
        delimiter = cell.sheet.delimiter
        if self.shown:
            return None
        if "," in parts.number and parts.before.endswith(("$", "£")) and delimiter != ";":
            return "point"
        if self.usual and (self.usual, delimiter) != ("comma", ","):
            return self.usual
        return "point" if "." in parts.number and delimiter not in ("", ";") else None


def decimals_by_column(shown: dict[str, set[str]], stated: str | None, usual: str | None) -> dict[str, Decimals]:
    """Each column goes by the marks that it shows itself, or else by those of the others."""
    everywhere = set[str]().union(*shown.values())
    return {key: Decimals(stated, marks or everywhere, usual) for key, marks in shown.items()}


def read_numbers(cells: Sequence[Cell], mark: str | None = None) -> list[float | None]:
    """One column's bare numbers, with None for a blank. `mark` is point or comma, if it is known."""
    decimals = Decimals(mark, set() if mark else marks_shown(cells))
    return [_number(cell, decimals) if cell else None for cell in cells]


def _number(cell: Cell, decimals: Decimals) -> float:
    parts = split_number(cell)
    if parts is None or parts.before or parts.after:
        raise input_error("number", f"'{cell.text()}' is not a number", "write it like 1200.5", cell.place)
    try:
        return parse_number(decimals.plain(cell, parts))
    except BadValueError as fault:
        raise fault.at(cell.place) from None
