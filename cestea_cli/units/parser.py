"""How symbols combine into a unit: products, quotients, powers, multiples, years and qualifiers."""

import re
from dataclasses import replace
from functools import reduce

from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.currencies import OWN_CENT, is_year, money_power, money_unit
from cestea_cli.units.multiples import money_prefix, multiple_name, power_of_ten
from cestea_cli.units.qualifiers import is_qualifier, qualified
from cestea_cli.units.symbols import lookup, with_money
from cestea_cli.units.unit import ONE, Unit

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
