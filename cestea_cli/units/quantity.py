"""Reading a quantity: a number and its unit."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.numbers import NUMBER, parse_number
from cestea_cli.units.symbols import lookup
from cestea_cli.units.unit import ONE, Unit

_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "·": "*", "⋅": "*", "×": "*", "º": "°", "\u200b": ""})
# After a unit, a raised digit is part of its symbol (m³); anywhere else it is a power, never another digit.
_SUPERSCRIPT = re.compile("⁻[⁰¹²³⁴-⁹]+|(?<![mt⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]+")
_QUANTITY = re.compile(rf"({NUMBER})\s*(.*)", re.ASCII)
_MULTIPLE_WORDS = {"thousand": "k", "tsd": "k", "million": "M", "mio": "M", "billion": "G", "bn": "G", "mrd": "G"}
_MULTIPLE = r"(?:(?i:thousand|tsd|million|mio|billion|bn|mrd)\.?|MM|[kKMG])"
_CURRENCY = r"(?:US\$|[€$£]|[A-Z]{3}|(?i:eur|usd|gbp))(?:_\d{4})?"
_CURRENCY_FIRST = re.compile(rf"([+-]?)({_CURRENCY})\s*({NUMBER})\s*({_MULTIPLE}(?![A-Za-z]))?\s*(/.*)?", re.ASCII)
_MULTIPLE_APART = re.compile(rf"^({_MULTIPLE})\s*(?={_CURRENCY})")
_TOKEN = re.compile(r"\s*(?:([*/()])|\^([+-]?\d{1,2}(?:\.\d{1,6})?)|([^\s*/()^]+))", re.ASCII)
_BARE_POWER = re.compile(r"(?<=[A-Za-z])-([123])\b")


class Quantity(NamedTuple):
    number: float
    unit: Unit

    def __str__(self) -> str:
        return f"{self.number!r} {self.unit}".strip()


def tidy(text: str) -> str:
    """Map typographic characters to their plain forms."""
    if text.isascii():
        return text.strip()
    raised = _SUPERSCRIPT.sub(r"^\g<0>", text)
    return unicodedata.normalize("NFKC", raised.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES).strip()


@lru_cache(maxsize=8192)
def parse_quantity(text: str) -> Quantity:
    """Read a number with its unit, if it has one.

    >>> print(parse_quantity("3,10 Mio. €"), parse_quantity("$3.1M"), parse_quantity("8 m³/h"), sep="; ")
    3.1 MEUR; 3.1 MUSD; 8.0 m3/h
    """
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise BadValueError("limit", f"a quantity has at most {limits.QUANTITY_CHARACTERS} characters", "shorten it")
    plain = " ".join(tidy(text).split())
    if match := _CURRENCY_FIRST.fullmatch(plain):
        sign, currency, number, multiple, per = match.groups("")
        plain = f"{sign}{number} {multiple}{currency}{per}"
    if not (match := _QUANTITY.fullmatch(plain)):
        fix = "write a number and its unit, such as 54.25 t/h; a formula starts with ="
        raise BadValueError("number", f"'{text}' is not a number" if plain else "the value is empty", fix)
    if re.match(r"[\d.,+*-]", match[2]) and not match[2].startswith("1/"):
        raise BadValueError("number", f"'{text}' is not one number with a unit", "start a formula with =")
    return Quantity(parse_number(match[1]), parse_unit(match[2]))


@lru_cache(maxsize=2048)
def parse_unit(text: str) -> Unit:
    """Read a unit. A space binds tighter than a slash, so `kJ/kg K` is `kJ/(kg*K)`."""
    plain = tidy(text).replace("**", "^").replace("° ", "°").replace("short ton", "short_ton").replace(" per ", "/")
    plain = _MULTIPLE_APART.sub(lambda match: _MULTIPLE_WORDS.get(match[1].lower().rstrip("."), match[1]), plain)
    plain = _BARE_POWER.sub(r"^-\1", plain)
    if plain in ("", "-", "1"):
        return ONE
    if len(plain) > limits.QUANTITY_CHARACTERS:
        raise BadValueError("limit", f"a unit has at most {limits.QUANTITY_CHARACTERS} characters", "shorten it")
    try:
        unit = _UnitReader(f"1{plain}" if plain.startswith("/") else plain).whole()
    except (OverflowError, ZeroDivisionError):
        raise BadValueError("unit", f"the powers in '{text}' are too large", "check the unit") from None
    if not 1e-100 < unit.factor < 1e100:
        raise BadValueError("unit", f"the powers in '{text}' are too large", "check the unit")
    currencies = [power for name, power in unit.dimensions if name[:3].isupper()]
    if currencies != ([1] if unit.money else []):
        raise BadValueError("unit", f"'{text}' must have one currency, above the line", "write it like EUR/t")
    # What cancels, as in t/t, is kept for the reader.
    keeps_spelling = "(" in plain or not unit.symbols
    return replace(unit, spelling=plain) if keeps_spelling and not plain.startswith(("money", "¤")) else unit


class _UnitReader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [match.groups("") for match in _TOKEN.finditer(text)][::-1]
        if _TOKEN.sub("", text).strip():
            raise self._malformed()

    def whole(self) -> Unit:
        unit = self._quotient()
        if self.tokens:
            raise self._malformed()
        return unit

    def _malformed(self) -> BadValueError:
        return BadValueError("unit", f"'{self.text}' is not a unit", "write it like EUR/(t/a) or W/(m2*K)")

    def _quotient(self) -> Unit:
        unit = self._product()
        while self.tokens and self.tokens[-1][0] in ("*", "/"):
            unit = unit * self._product() if self.tokens.pop()[0] == "*" else unit / self._product()
        return unit

    def _product(self) -> Unit:
        unit = self._power()
        while self.tokens and (self.tokens[-1][2] or self.tokens[-1][0] == "("):
            unit = unit * self._power()
        return unit

    def _power(self) -> Unit:
        mark, _, symbol = self.tokens.pop() if self.tokens else ("", "", "")
        if symbol:
            unit = ONE if symbol == "1" else lookup(symbol)
        elif mark == "(":
            unit = self._quotient()
            if not self.tokens or self.tokens.pop()[0] != ")":
                raise self._malformed()
        else:
            raise self._malformed()
        return unit ** float(self.tokens.pop()[1]) if self.tokens and self.tokens[-1][1] else unit
