"""Reading a quantity: a number and its unit."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import BASIS_MONEY, BadValueError
from cestea_cli.units.currencies import join_names, money_power, read_money
from cestea_cli.units.numbers import NUMBER, parse_number
from cestea_cli.units.parser import read_unit
from cestea_cli.units.spellings import UNCLEAR_CURRENCIES, in_symbols
from cestea_cli.units.symbols import is_standard
from cestea_cli.units.unit import ONE, Unit

_LOOK_ALIKES = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "·": "*", "⋅": "*", "×": "*", "º": "°", "˚": "°", "\u200b": ""}
)
# After a unit, a raised digit is part of its symbol (m³); anywhere else it is a power, never another digit.
_SUPERSCRIPT = re.compile("⁻[⁰¹²³⁴-⁹]+|(?<![mMt⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]+")
_RAISED_DOT = re.compile(r"(?<![\d\s]) ?[·⋅•∙・] ?|(?<=m[23])[·⋅•∙・]")
_QUANTITY = re.compile(rf"({NUMBER})\s*(.*)", re.ASCII)
_CURRENCY_FIRST = re.compile(rf"([+-]?)([^\d\s+-]+?(?:_\d{{4}}|(?<=s)\.)?) ?({NUMBER}) ?([^\W\d]*\.?(?!\d)|)(.*)")
_USUAL = re.compile(r"(\d+(?:\.\d+)?)(?: ([A-Za-z%][\w/]*))?", re.ASCII)
_TIMES_TEN = re.compile(r"(?<=\d) ?[x*] ?10\^([+-]?\d+)")
_NO_CENTS = re.compile(r"(?<=\d)[,.]--?(?= |$)")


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


def _words(text: str) -> str:
    """Return the text in plain characters and single spaces. A raised dot becomes a space, as in `J/kg·K`."""
    return " ".join(tidy(text if text.isascii() else _RAISED_DOT.sub(" ", text)).split())


@lru_cache(maxsize=8192)
def parse_quantity(text: str) -> Quantity:
    """Read a number with its unit, if it has one.

    >>> print(parse_quantity("3,10 Mio. €"), parse_quantity("$3.1M"), parse_quantity("8 m³/h"), sep="; ")
    3.1 MEUR; 3.1 MUSD; 8.0 m3/h
    """
    number, unit = split_quantity(text)
    return Quantity(parse_number(number), parse_unit(unit))


def split_quantity(text: str) -> tuple[str, str]:
    """Split a quantity into the text of its number and the text of its unit.

    >>> split_quantity("US$ 1.2bn/a"), split_quantity("1.5 x 10^6 t")
    (('1.2', 'bn US$/a'), ('1.5e6', 't'))
    """
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise BadValueError("limit", f"a quantity has at most {limits.QUANTITY_CHARACTERS} characters", "shorten it")
    if match := _USUAL.fullmatch(text):
        return match[1], match[2] or ""
    plain = _NO_CENTS.sub("", _TIMES_TEN.sub(r"e\1", _words(text)))
    plain = f"1e{plain[3:]}" if plain.startswith("10^") else plain
    if not plain[:1].isdigit() and (found := _currency_first(plain)):
        return found
    if not (match := _QUANTITY.fullmatch(plain)):
        fix = "write a number and its unit, such as 54.25 t/h; a formula starts with ="
        raise BadValueError("number", f"'{text}' is not a number" if plain else "the value is empty", fix)
    if re.match(r"(?:-|to |\.\.) ?\d", match[2]) or (match[1].count("..") == 1):
        raise BadValueError("number", f"'{text}' is a range, not one number", "give one value, or use `cestea sweep`")
    if re.match(r"[\d.,+*-]", match[2]) and not re.match(r"1/|10\^|\d{4} ?[$€£]", match[2]):
        raise BadValueError("number", f"'{text}' is not one number with a unit", "write one, or a formula after =")
    return match[1], match[2]


def _currency_first(plain: str) -> tuple[str, str] | None:
    if not (match := _CURRENCY_FIRST.fullmatch(join_names(plain))):
        return None
    sign, currency, number, word, rest = match.groups()
    if currency.lower() not in UNCLEAR_CURRENCIES and not read_money(currency):
        return None
    if money_power(word) or word.lower() in ("mil", "bio."):
        return sign + number, f"{word} {currency}{rest}"
    return sign + number, f"{currency} {word}{rest}"


@lru_cache(maxsize=2048)
def parse_unit(text: str) -> Unit:
    """Read a unit, as it follows a number or as a heading gives it.

    >>> [str(parse_unit(text)) for text in ("10^6 USD", "$1000", "2018$", "(USD)", "$/kW-yr", "€/t CO2")]
    ['MUSD', 'kUSD', 'USD_2018', 'USD', 'USD/(kW*a)', 'EUR/t_CO2']
    """
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise BadValueError("limit", f"a unit has at most {limits.QUANTITY_CHARACTERS} characters", "shorten it")
    plain = _words(text)
    if re.fullmatch(r"\([^()]*\)|\[.*\]", plain):
        plain = plain[1:-1].strip()
    if plain in ("", "-", "1"):
        return ONE
    # Most units need no rewriting, and compiling its patterns would slow every start.
    if not all(map(is_standard, re.split(r"[/*]\(?", plain.removesuffix(")")))):
        plain = in_symbols(join_names(plain))
    try:
        unit = read_unit(f"1{plain}" if plain.startswith("/") else plain)
    except (OverflowError, ZeroDivisionError):
        raise BadValueError("unit", f"the powers in '{text}' are too large", "check the unit") from None
    if not 1e-100 < unit.factor < 1e100:
        raise BadValueError("unit", f"the powers in '{text}' are too large", "check the unit")
    currencies = [power for name, power in unit.dimensions if name[:3].isupper()]
    if currencies != ([1] if unit.money else []):
        raise BadValueError("unit", f"'{text}' must have one currency, in its numerator", "write it like EUR/t")
    # Units that cancel, as in t/t, keep their spelling for display, and so do brackets.
    keeps_spelling = re.search(r"[/*]\(|^\(", plain) or not unit.symbols
    return replace(unit, spelling=plain) if keeps_spelling and not plain.startswith(("money", BASIS_MONEY)) else unit


@lru_cache(maxsize=4096)
def unit_or_none(text: str) -> Unit | None:
    try:
        return parse_unit(text)
    except BadValueError:
        return None
