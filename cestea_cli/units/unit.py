"""A unit and its algebra, and the words and powers of ten that multiply a unit."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cestea_cli.diagnostics import BASIS_MONEY

_WORDS = {
    2: "hundred",
    3: "thousand thousands tsd tausend 千",
    4: "万 만",
    5: "lakh lakhs lac lacs",
    6: "million millions millionen mio mn mln mill 百万",
    7: "crore crores cr",
    8: "亿 億 억",
    9: "billion billions bn bln mrd md mds milliarde milliarden milliard milliards",
    12: "trillion",
}
_POWERS = {word: power for power, words in _WORDS.items() for word in words.split()}
_NAMES = {power: words.split()[0] for power, words in _WORDS.items() if words[0].isascii()}
_LETTERS = {"k": 3, "K": 3, "M": 6, "MM": 6, "G": 9}
WORD = "(?i:" + "|".join(sorted(_POWERS, key=len, reverse=True)) + r")\.?"
_DIGITS = re.compile(r"10\^\+?(\d\d?)|1[eE]\+?(\d\d?)|1(00+|(?:[,.' ]000)+)|'?((?:,?000)+)'?s?")


def power_of_ten(word: str) -> int | None:
    """Return the power of ten that a word multiplies by, or None.

    >>> [power_of_ten(word) for word in ("Mio.", "10^6", "1,000", "'000", "crore", "MM", "2018")]
    [6, 6, 3, 3, 7, 6, None]
    """
    if match := _DIGITS.fullmatch(word):
        return int(match[1] or match[2] or word.count("0"))
    return _LETTERS.get(word) or _POWERS.get(word.lower().rstrip("."))


def multiple_name(power: int) -> str:
    return _NAMES.get(power, f"10^{power}")


def money_prefix(power: int) -> str:
    return {-2: "c", 0: "", 3: "k", 6: "M", 9: "G"}.get(power, f"{multiple_name(power)} ")


def prefix_factor(prefix: str) -> float:
    """Return the factor of the prefix before a currency, such as 1000 for the k of kEUR."""
    return 0.01 if prefix == "c" else 10.0 ** (power_of_ten(prefix.strip()) or 0)


Powers = tuple[tuple[str, float], ...]


class Qualifier(NamedTuple):
    """The `el` of `MW_el`, whose `carrier` is the dimension energy. `power` is negative in a denominator."""

    carrier: str
    name: str
    power: float = 1


class Money(NamedTuple):
    currency: str
    year: int | None = None

    def __str__(self) -> str:
        return self.currency if self.year is None else f"{self.currency}_{self.year}"


@dataclass(frozen=True, eq=False)
class Unit:
    """A value in this unit is `value * factor + offset` in base units.

    Each currency and year is a dimension of its own, so money that was not converted cannot be added up.
    Qualifiers are no dimension: a plain MW fits both MW_el and MW_th.
    """

    symbols: Powers
    dimensions: Powers
    factor: float = 1.0
    offset: float = 0.0
    money: Money | None = None
    spelling: str = ""
    qualifiers: tuple[Qualifier, ...] = ()

    def __str__(self) -> str:
        return self.spelling or _spell(self.symbols)

    def __mul__(self, other: "Unit") -> "Unit":
        return _combine(self, other, 1)

    def __truediv__(self, other: "Unit") -> "Unit":
        return _combine(self, other, -1)

    def __pow__(self, exponent: float) -> "Unit":
        return _combine(ONE, self, exponent)

    def denominator(self) -> "Unit":
        """Return what a unit of the plant's money is per: t/a for MEUR/(t/a)."""
        symbol = next(name for name, _ in self.symbols if name.endswith(BASIS_MONEY))
        return Unit(((symbol, 1),), (("money", 1),), prefix_factor(symbol[:-1])) / self

    def fits(self, other: "Unit") -> bool:
        return self.dimensions == other.dimensions

    def power_of(self, dimension: str) -> float:
        return dict(self.dimensions).get(dimension, 0)

    def convert(self, value: float, target: "Unit") -> float:
        if self.factor == target.factor and self.offset == target.offset:
            return value
        return (value * self.factor + self.offset - target.offset) / target.factor

    def named(self, currency: str) -> str:
        """Return the unit as results print it. `_el` and `_th` change no number, so JSON format 1 leaves them out."""
        text = str(self).replace(BASIS_MONEY, currency)
        is_plain = self.qualifiers and all(qualifier.name in ("el", "th") for qualifier in self.qualifiers)
        return re.sub(r"_(?:el|th)\b", "", text) if is_plain else text

    def described(self) -> str:
        return f"in {self}" if self.symbols else "a pure number"


ONE = Unit((), ())


@lru_cache(maxsize=4096)
def _combine(left: Unit, right: Unit, exponent: float) -> Unit:
    if not right.symbols:
        return left
    if not left.symbols and exponent == 1:
        return right
    symbols = _merge(left.symbols, right.symbols, exponent)
    # Qualifiers never cancel, since both sides of MWh_HHV/MWh_HHV say something.
    qualifiers = (*left.qualifiers, *(each._replace(power=each.power * exponent) for each in right.qualifiers))
    if not symbols:
        return Unit((), (), qualifiers=qualifiers) if qualifiers else ONE
    dimensions = tuple(sorted(_merge(left.dimensions, right.dimensions, exponent)))
    factor = left.factor * right.factor**exponent
    return Unit(symbols, dimensions, factor, money=left.money or right.money, qualifiers=qualifiers)


def _merge(left: Powers, right: Powers, exponent: float) -> Powers:
    powers = dict(left)
    for name, power in right:
        total = powers.get(name, 0) + power * exponent
        powers[name] = round(total) if abs(total - round(total)) < 1e-9 else total
    return tuple((name, power) for name, power in powers.items() if power)


def _spell(symbols: Powers) -> str:
    def raised(name: str, power: float) -> str:
        return name if power == 1 else f"{name}{power:g}" if name == "m" and power in (2, 3) else f"{name}^{power:g}"

    above = [raised(name, power) for name, power in symbols if power > 0]
    below = [raised(name, -power) for name, power in symbols if power < 0]
    if not below:
        return "*".join(above)
    if len(above) > 1 and (above[0].endswith(BASIS_MONEY) or re.search("[A-Z]{3}", above[0].partition("_")[0])):
        # A specific cost reads as money per capacity: EUR/(t/a).
        return f"{above[0]}/({'*'.join(below)}/{'/'.join(above[1:])})"
    return f"{'*'.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
