"""Reading the numbers in cells, and deciding whether 1.200 and 1,200 have a decimal mark."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, input_error, located
from cestea_cli.tables.cells import Cell
from cestea_cli.units.numbers import MARKS, NUMBER, ambiguous_separator, decimal_mark_of, parse_number, two_readings
from cestea_cli.units.quantity import tidy, unit_or_none

STATE_THE_MARK = "state decimal_mark: point or decimal_mark: comma beside the file's name"
_PARTS = re.compile(rf"([+-]?)([A-Z]{{0,2}}[$€£¥]|[A-Z]{{3}}(?:_\d{{4}} )?)?\s*({NUMBER})\s*(.*)", re.ASCII)
_WHOLE_AMOUNT = re.compile(r"(?<=\d),-+(?=\s|$|€)")
_PLAIN = re.compile(r"[0-9]+(?:\.[0-9]+)?")
# The "about" of an estimate, or the star that marks a footnote or a simulator's input.
_ASIDE = re.compile(r"^(?:about|ca\.?|approx\.?|rd\.|[~≈]) ?(?=[\d$€£])| ?\*$")


class Parts(NamedTuple):
    """A cell's number, and the text before and after it."""

    before: str
    number: str
    after: str


def split_number(text: str) -> Parts | None:
    """Split a cell into its number and the text around it, or return None if it holds no number.

    >>> [tuple(split_number(text)) for text in ("$1,200", "1.200,- €", "(80.5)")]
    [('$', '1,200', ''), ('', '1.200,00', '€'), ('', '-80.5', '')]
    """
    if _PLAIN.fullmatch(text):
        return Parts("", text, "")
    plain = _WHOLE_AMOUNT.sub(",00", _ASIDE.sub("", tidy(text)))
    if plain.startswith("(") and plain.endswith(")"):  # accountants write a negative amount in brackets
        plain = f"-{plain[1:-1].strip()}"
    match = _PARTS.fullmatch(plain)
    if match is None or (match[2] and match[2][:3].isalpha() and not _is_currency(match[2])):
        return None
    return Parts((match[2] or "").strip(), match[1] + match[3], match[4])


def _is_currency(letters: str) -> bool:
    """Return whether the letters name a currency, and are not the start of a tag such as MIX-100."""
    unit = unit_or_none(letters.strip())
    return unit is not None and unit.money is not None


def is_bare_number(text: str) -> bool:
    parts = split_number(text)
    return parts is not None and not parts.after


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """Return the decimal marks that the cells imply. A workbook's true numbers imply none."""
    typed = (split_number(cell) for cell in cells if ("." in cell or "," in cell) and not cell.style.is_number)
    # A dash after the digits shows a name, such as 1,4-butanediol.
    return {mark for parts in typed if parts and parts.after[:1] != "-" and (mark := decimal_mark_of(parts.number))}


def unclear_separator(cell: Cell, parts: Parts) -> str | None:
    """Return the point or comma of a cell that has two readings. A workbook's true numbers have only one."""
    return None if cell.style.is_number else ambiguous_separator(parts.number)


class Decimals(NamedTuple):
    """The decimal mark of a column: the one that the user `stated`, or else the one that the cells have `shown`.

    `usual` is the mark of the file that names the table. It is used only if nothing else decides.
    """

    stated: str | None
    shown: set[str]
    usual: str | None = None

    @property
    def mark(self) -> str | None:
        return self.stated or (min(self.shown) if len(self.shown) == 1 else None)

    def plain(self, cell: Cell, parts: Parts) -> str:
        """Return the cell's number in a form that has only one reading."""
        number = parts.number
        if (separator := unclear_separator(cell, parts)) is None:
            if self.stated and not cell.style.is_number and decimal_mark_of(number) not in (None, self.stated):
                message = f"'{number}' does not have the decimal {self.stated} that decimal_mark states"
                raise BadValueError("number", message, "correct the cell or decimal_mark")
            return number
        if (mark := self.mark or self.customary(cell, parts)) is None:
            fault = two_readings(number.lstrip("+-"), separator)
            raise BadValueError(fault.code, fault.message, f"{fault.fix.partition(', or')[0]}, or {STATE_THE_MARK}")
        return number.replace(separator, "." if separator == MARKS[mark] else "")

    def number(self, cell: Cell) -> float:
        """Read a cell that must hold a number without a unit."""
        parts = split_number(cell)
        if parts is None or parts.before or parts.after:
            raise input_error("number", f"'{cell.checked()}' is not a number", "write it like 1200.5", cell.place)
        with located(cell.place):
            return parse_number(self.plain(cell, parts))

    def customary(self, cell: Cell, parts: Parts) -> str | None:
        """Return the mark that custom suggests: the point, after a $ or £ and in a file with commas or tabs."""
        delimiter = cell.sheet.delimiter
        if self.shown:
            return None
        if "," in parts.number and parts.before.endswith(("$", "£")) and delimiter != ";":
            return "point"
        if self.usual and (self.usual, delimiter) != ("comma", ","):
            return self.usual
        return "point" if "." in parts.number and delimiter not in ("", ";") else None


def decimals_by_column(shown: dict[str, set[str]], stated: str | None, usual: str | None) -> dict[str, Decimals]:
    """Give each column the decimal mark that it implies itself, or else that of the other columns."""
    everywhere = set[str]().union(*shown.values())
    return {key: Decimals(stated, marks or everywhere, usual) for key, marks in shown.items()}
