"""What one unit symbol means: `MW`, `m3`, `degC`, `MUSD_2007`, `kW_el`, `tpd`."""

import re
from functools import cache, lru_cache
from pathlib import Path

from cestea_cli.diagnostics import BASIS_MONEY, BadValueError
from cestea_cli.units.currencies import CURRENCIES, read_money
from cestea_cli.units.qualifiers import qualified
from cestea_cli.units.spellings import EXACT_WORDS, TWO_READINGS, WORDS
from cestea_cli.units.unit import ONE, Money, Unit

_FILES = ("definitions.txt", "trade_units.txt")
_ATMOSPHERE = 101325.0
_SPECIAL = {
    "%": Unit((("%", 1),), (), 0.01),
    "‰": Unit((("‰", 1),), (), 1e-3),
    "pcs": Unit((("pcs", 1),), ()),
    "ppm": Unit((("ppm", 1),), (), 1e-6),
    "degC": Unit((("degC", 1),), (("temperature", 1),), 1.0, 273.15),
    "degF": Unit((("degF", 1),), (("temperature", 1),), 5 / 9, 459.67 * 5 / 9),
    **dict.fromkeys((BASIS_MONEY, "money"), Unit(((BASIS_MONEY, 1),), (("money", 1),))),
}
# Milli and mega differ by 1e9, so the case of their m is corrected only where nobody means milli.
_MILLI_OR_MEGA = ("m", "mg", "mm", "mW", "mA", "mL", "mbar", "t", "Mt", "MW", "MWh", "MJ", "MPa")
_MEGA_IN_LOWER_CASE = {"mwh": "MWh", "mj": "MJ", "mpa": "MPa", "Mw": "MW", "Mwh": "MWh", "MWH": "MWh"}
_FACTOR = re.compile(r"([*/]) (\S+)(?: \*\* (\d))?")
_LENGTH_POWER = re.compile(r"(mm|cm|dm|m|km|ft|FT)([23])")
_GAUGE = re.compile(r"(?i)(m?bar|[hkm]?pa|psi|kgf_cm2)g")


@cache
def _definitions(files: tuple[str, ...] = _FILES) -> dict[str, tuple[str, str]]:
    """Return the standard name and the definition of each name and alias."""
    lines = (line for file in files for line in Path(__file__).with_name(file).read_text("utf-8").splitlines())
    rows = (line.split(" = ") for line in lines if line and not line.startswith("#"))
    return {alias: (name, definition) for name, definition, *aliases in rows for alias in (name, *aliases)}


@cache
def _by_lower_case() -> dict[str, str]:
    return {alias.lower(): alias for alias in reversed(_definitions())}


def is_standard(symbol: str) -> bool:
    """Return whether this is a symbol as cestea itself prints it."""
    code = re.sub(r"_(\d{4}|el|[LH]HV|H2|CO2e)$", "", symbol)
    is_money = code[-3:] in CURRENCIES and code[:-3] in ("", "c", "k", "M", "G")
    return is_money or code in _SPECIAL or code in _definitions() or symbol in ("1", "m2", "m3")


@lru_cache(maxsize=2048)
def is_reserved(symbol: str) -> bool:
    """Return whether this is a basic symbol, which a parameter's name cannot hide."""
    basic = {alias.lower() for alias in _definitions(_FILES[:1])}
    return symbol.lower() in basic or symbol.upper() in CURRENCIES or bool(_LENGTH_POWER.fullmatch(symbol))


@lru_cache(maxsize=2048)
def lookup(symbol: str) -> Unit:
    if unit := _plain(symbol) or read_money(symbol) or _with_qualifier(symbol):
        return unit
    if symbol.isdecimal():
        fix = "write a year after its currency, as in EUR_2020, and a multiple before its unit, as in 1000 t"
        raise BadValueError("unit", f"the number {symbol} is not allowed here in a unit", fix)
    # The nearest spelling is usually a unit of another size, so none is suggested.
    raise BadValueError("unit", f"unknown unit '{symbol}'", "docs/units.md lists the units")


def _plain(symbol: str) -> Unit | None:
    symbol, lower = _MEGA_IN_LOWER_CASE.get(symbol, symbol), symbol.lower()
    if symbol in _SPECIAL:
        return _SPECIAL[symbol]
    if symbol in _definitions():
        return _physical(symbol)
    if match := _LENGTH_POWER.fullmatch(symbol):
        return _physical(match[1].lower()) ** int(match[2])
    if (match := _GAUGE.fullmatch(symbol)) and (absolute := _plain(match[1])):
        return Unit(((f"{absolute}g", 1),), absolute.dimensions, absolute.factor, _ATMOSPHERE)
    if lower in TWO_READINGS and symbol not in EXACT_WORDS:
        raise BadValueError("unit", f"the unit '{symbol}' is ambiguous", TWO_READINGS[lower])
    if meaning := EXACT_WORDS.get(symbol) or WORDS.get(lower):
        above, _, below = meaning.partition("/")
        return lookup(above) / lookup(below) if below else lookup(above)
    if alias := _by_lower_case().get(lower):
        is_safe = alias[0] == symbol[0] or alias not in _MILLI_OR_MEGA or lower[0] != "m"
        return _physical(alias) if is_safe else None
    # Two letters and an s are a plural; the s of ms or Ws is a second.
    is_plural = len(symbol) > 2 and lower.endswith("s") and not lower.endswith(("ws", "ss", "pas"))
    return _plain(symbol[:-1]) if is_plural and lower[:-1] not in TWO_READINGS else None


def _with_qualifier(symbol: str) -> Unit | None:
    """Read a symbol that has qualifiers joined to it: `MWel`, `tCO2`, `kW_H2_LHV`."""
    head, *words = re.split(r"_(?!ton(?:_|$)|DE|gal)", symbol)
    for cut in range(min(len(head), 12), 0, -1):
        try:
            unit = _plain(head[:cut])
        except BadValueError:
            if cut == len(head) or qualified(_physical("t"), head[cut:]):
                raise
            continue
        for word in filter(None, (head[cut:], *words)):
            unit = unit and qualified(unit, word, joined=True)
        if unit:
            return unit
    return None


@cache
def _physical(alias: str) -> Unit:
    name, definition = _definitions()[alias]
    if definition.startswith("["):
        return Unit(((name, 1),), ((definition.strip("[]"), 1),))
    unit, number = ONE, 1.0
    for sign, term, power in _FACTOR.findall(f"* {definition}"):
        exponent = int(power or 1) * (1 if sign == "*" else -1)
        if term[0].isdigit():
            number *= float(term) ** exponent
        else:
            unit *= _physical(term) ** exponent
    return Unit(((name, 1),), unit.dimensions, float(f"{number * unit.factor:.15g}"))


@lru_cache(maxsize=1024)
def with_money(unit: Unit, money: Money | None) -> Unit:
    """Return the unit with its money replaced. None stands for the plant's own money."""
    if unit.money is None:
        return unit
    old, symbol, dimension = str(unit.money), str(money or BASIS_MONEY), str(money or "money")
    symbols = tuple((name.replace(old, symbol), power) for name, power in unit.symbols)
    dimensions = tuple(sorted((dimension if name == old else name, power) for name, power in unit.dimensions))
    return Unit(symbols, dimensions, unit.factor, money=money, qualifiers=unit.qualifiers)
