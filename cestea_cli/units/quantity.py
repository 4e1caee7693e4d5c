"""Parsing a quantity: a number, and a unit of products, quotients, powers, multiples, years and qualifiers."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache, reduce
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import BASIS_MONEY, BadValueError
from cestea_cli.units.currencies import OWN_CENT, is_year, join_names, money_power, money_unit, read_money
from cestea_cli.units.numbers import NUMBER, parse_number
from cestea_cli.units.qualifiers import is_qualifier, qualified
from cestea_cli.units.symbols import UNCLEAR_CURRENCIES, in_symbols, is_standard, lookup, with_money
from cestea_cli.units.unit import ONE, Unit, money_prefix, multiple_name, power_of_ten

# A word, a hyphen between two words counting as a space; or else an operator.
_WORD = r"10\^\+?\d\d?|1(?:[,.' ]?000)+(?!\d)|[万亿億]|[^\s*/()^,-]+"
_TOKEN = re.compile(rf"[\s,]*(?:({_WORD})(?:-(?=[^\W\d]))?|([*/()])|\^([+-]?\d{{1,2}}(?:\.\d{{1,6}})?))")
_DOT_BETWEEN_SYMBOLS = re.compile(r"(?<=[A-Za-z23])\.(?=[A-Za-z°])")
_BRACKETED_WORD = re.compile(r"(?<=[^\s*/(]) ?\(([^*/()^]+)\)(?!\^)")


def read_unit(text: str) -> Unit:
    """Parse a unit. A space binds tighter than a slash, so `kJ/kg K` is `kJ/(kg*K)`."""
    return _Reader(text).whole()


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        plain = _BRACKETED_WORD.sub(r" \1", _DOT_BETWEEN_SYMBOLS.sub(" ", text))
        self.tokens = [match.groups("") for match in _TOKEN.finditer(plain)][::-1]
        self.year: int | None = None
        if _TOKEN.sub("", plain).strip():
            raise self._malformed()

    def whole(self) -> Unit:
        unit = self._quotient()
        if self.tokens:
            raise self._malformed()
        if self.year is None:
            return unit
        if unit.money is None or unit.money.year not in (None, self.year):
            fix = "write a year once, after its currency, as in EUR_2020"
            raise BadValueError("unit", f"the year {self.year} in '{self.text}' dates no money", fix)
        return with_money(unit, unit.money._replace(year=self.year))

    def _malformed(self) -> BadValueError:
        return BadValueError("unit", f"'{self.text}' is not a unit", "write it like EUR/(t/a) or W/(m2*K)")

    def _word(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def _mark(self) -> str:
        return self.tokens[-1][1] if self.tokens else ""

    def _quotient(self) -> Unit:
        self._take_year()
        factors = [("*", self._product())]
        while self.tokens and self._mark() != ")":
            if self._mark() in ("*", "/"):
                factors.append((self.tokens.pop()[1], self._product()))
            else:
                self._qualify_earlier(factors)
        return reduce(lambda unit, step: unit * step[1] if step[0] == "*" else unit / step[1], factors, ONE)

    def _qualify_earlier(self, factors: list[tuple[str, Unit]]) -> None:
        """Attach a qualifier, such as the H2 of `t/h H2`, to the last symbol that can take it."""
        word = self.tokens.pop()[0]
        for at, (mark, unit) in reversed(list(enumerate(factors))):
            if narrower := qualified(unit, word):
                factors[at] = mark, narrower
                return
        if word:
            raise BadValueError("unit", f"'{word}' qualifies nothing in '{self.text}'", "leave it out")
        raise self._malformed()

    def _product(self) -> Unit:
        unit = self._multiplied()
        while (self._word() and not is_qualifier(self._word())) or self._mark() == "(":
            unit = unit * self._multiplied()
        return unit

    def _take_year(self) -> None:
        if is_year(self._word()) and self.year is None:
            self.year = int(self.tokens.pop()[0])

    def _multiplied(self) -> Unit:
        """Read a symbol with its multiple, which comes before it, or also after it if it is money."""
        word = self._word()
        if money_power(word) is None or len(self.tokens) < 2 or not self.tokens[-2][0]:
            unit = self._power()
        else:
            self.tokens.pop()
            self._take_year()
            unit = self._times(word, self._multiplied())
        self._take_year()
        if unit.money and (power := money_power(self._word())) and not _is_metre(self._word(), self.tokens[:-1]):
            self.tokens.pop()
            unit = _multiple_of(unit, power)
            self._take_year()
        return unit

    def _times(self, word: str, unit: Unit) -> Unit:
        """Multiply a unit by the word before it. `m`, `K` and `T` are multiples only before money."""
        if unit.money or unit is OWN_CENT:
            return _multiple_of(unit, money_power(word) or 0)
        if word == "M" and re.match("lb|gal|bbl|scf|Btu", str(unit)):
            return lookup(f"M{unit}")
        power = None if word == "K" else power_of_ten(word)
        return _multiple_of(unit, power) if power else lookup(word) * unit

    def _power(self) -> Unit:
        word, mark, _ = self.tokens.pop() if self.tokens else ("", "", "")
        if word:
            unit = self._symbol(word)
        elif mark == "(":
            unit = self._quotient()
            if not self.tokens or self.tokens.pop()[1] != ")":
                raise self._malformed()
        else:
            raise self._malformed()
        if self.tokens and self.tokens[-1][2]:
            unit **= float(self.tokens.pop()[2])
        while self._word() and (narrower := qualified(unit, self._word())):
            unit = narrower
            self.tokens.pop()
        return unit

    @staticmethod
    def _symbol(word: str) -> Unit:
        if word == "1":
            return ONE
        # A lone k or M may as well be a kelvin or a metre.
        if len(word) > 2 and (power := power_of_ten(word)):
            return Unit(((multiple_name(power), 1),), (), 10.0**power)
        return lookup(word)


def _is_metre(word: str, later: list[tuple[str, ...]]) -> bool:
    """Return whether a word is a unit, as in `EUR m^-2`, and not a multiple, as in `EUR m`."""
    return word in ("m", "mm", "K") and bool(later and later[-1][2])


def _multiple_of(unit: Unit, power: int) -> Unit:
    if unit.offset or not unit.symbols or unit is OWN_CENT:
        raise BadValueError("unit", f"{unit or 1} cannot take a multiple", "write the number out")
    if unit.money and len(unit.symbols) == 1:
        return money_unit(unit.money, money_prefix(power + int(f"{unit.factor:e}".partition("e")[2])))
    (symbol, exponent), *others = unit.symbols
    first = f"{multiple_name(power)} {Unit(((symbol, exponent),), ())}"
    return replace(unit, symbols=((first, 1), *others), factor=unit.factor * 10.0**power)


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
