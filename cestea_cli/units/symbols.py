"""What one unit symbol means: `MW`, `m3`, `degC`, `MUSD_2007`."""

import re
from functools import cache, lru_cache
from pathlib import Path

from cestea_cli.diagnostics import BASIS_MONEY, BadValueError, suggest
from cestea_cli.units.unit import MULTIPLES, ONE, Money, Unit

_DEFINITIONS = Path(__file__).with_name("definitions.txt")

_ISO_CURRENCIES = (
    "AED ARS AUD BDT BGN BHD BRL CAD CHF CLP CNY COP CZK DKK DZD EGP EUR GBP GHS HKD HUF IDR ILS INR IQD IRR ISK JOD "
    "JPY KES KRW KWD KZT LKR MAD MXN MYR NAD NGN NOK NZD OMR PEN PHP PKR PLN PYG QAR RON RSD RUB SAR SEK SGD THB TND "
    "TRY TTD TWD TZS UAH USD UYU UZS VND XAF XOF ZAR DEM FRF NLG ITL"
)
CURRENCIES = frozenset(_ISO_CURRENCIES.split())
_CURRENCY_NAMES = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "$": "USD", "US$": "USD", "£": "GBP"}
_MONEY = re.compile(r"(.*?)_?(\d{4})?")

_TONS = "write t for the tonne, Mt for a million tonnes, or short_ton"
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons", "Ton", "Tons", "TON", "mt", "MT", "kton", "Mton"), _TONS),
    **dict.fromkeys(("Mscf", "Mgal", "Mbbl", "MBtu", "Mlb"), "M is a thousand or a million here; write the number out"),
    **dict.fromkeys(
        ("ct", "cent", "cents", "¢"), "a cent names no currency; write 4 ct/kWh as 0.04 EUR/kWh or the like"
    ),
    **dict.fromkeys(("tph", "tpd", "tpa", "tpy", "TPD", "ktpa", "MTPD", "MTPA"), f"{_TONS}, as in t/d or kt/a"),
    "mw": "write MW",
    "¥": "write JPY or CNY",
}
_SPECIAL = {
    "%": Unit((("%", 1),), (), 0.01),
    "ppm": Unit((("ppm", 1),), (), 1e-6),
    "degC": Unit((("degC", 1),), (("temperature", 1),), 1.0, 273.15),
    "degF": Unit((("degF", 1),), (("temperature", 1),), 5 / 9, 459.67 * 5 / 9),
    "barg": Unit((("barg", 1),), (("energy", 1), ("length", -3)), 1e5, 101325.0),
    "psig": Unit((("psig", 1),), (("energy", 1), ("length", -3)), 6894.757293168, 101325.0),
    BASIS_MONEY: Unit(((BASIS_MONEY, 1),), (("money", 1),)),
}
_OTHER_SPELLINGS = {"°C": "degC", "°F": "degF", "percent": "%", "money": BASIS_MONEY}
_KIND_OF_ENERGY = re.compile(r"([kMG]?Wh?|[kMG]J)_?(?:el|e|th|t|p|LHV|HHV)")
_FACTOR = re.compile(r"([*/]) (\S+)(?: \*\* (\d))?")
_LENGTH_POWER = re.compile(r"(mm|cm|m|km|ft)([23])")


@cache
def _definitions() -> dict[str, tuple[str, str]]:
    """Each name and alias, with its unit's own name and definition."""
    lines = (line for line in _DEFINITIONS.read_text("utf-8").splitlines() if line and not line.startswith("#"))
    rows = (line.split(" = ") for line in lines)
    return {alias: (name, definition) for name, definition, *aliases in rows for alias in (name, *aliases)}


def lookup(symbol: str) -> Unit:
    if symbol in _AMBIGUOUS:
        raise BadValueError("unit", f"the unit '{symbol}' is ambiguous", _AMBIGUOUS[symbol])
    if special := _SPECIAL.get(_OTHER_SPELLINGS.get(symbol, symbol)):
        return special
    if symbol in _definitions():
        return _physical(symbol)
    if match := _KIND_OF_ENERGY.fullmatch(symbol):
        return _physical(match[1])
    if match := _LENGTH_POWER.fullmatch(symbol):
        return _physical(match[1]) ** int(match[2])
    if money := _money(symbol):
        return money
    if len(symbol) == 4 and symbol.isdecimal():
        raise BadValueError("unit", f"unknown unit '{symbol}'", f"join a year to its currency, as in EUR_{symbol}")
    recased = [name for name in sorted(_definitions()) if name.casefold() == symbol.casefold()]
    # m and M differ by a factor of 1e9, so their case is mended only in the common `mwh` and `mj`.
    if len(recased) == 1 and (symbol[0] not in "mM" or symbol[0] == recased[0][0] or symbol in ("mwh", "mj")):
        return _physical(recased[0])
    fix = suggest(
        symbol, sorted({*_definitions(), *_SPECIAL, "m2", "m3", "EUR", "USD"}), "docs/plant-file.md lists the units"
    )
    raise BadValueError("unit", f"unknown unit '{symbol}'", fix)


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


def currency_code(text: str) -> str | None:
    code = _CURRENCY_NAMES.get(text.upper(), text.upper())
    return code if code in CURRENCIES else None


def _money(symbol: str) -> Unit | None:
    match = _MONEY.fullmatch(symbol)
    assert match
    name, year = match[1], int(match[2]) if match[2] else None
    for prefix in MULTIPLES:
        if name.startswith(prefix) and (code := currency_code(name.removeprefix(prefix))):
            return money_unit(Money(code, year), prefix)
    return None


@cache
def money_unit(money: Money, prefix: str = "") -> Unit:
    return Unit(((f"{prefix}{money}", 1),), ((str(money), 1),), MULTIPLES[prefix], money=money)


@lru_cache(maxsize=1024)
def with_money(unit: Unit, money: Money | None) -> Unit:
    """The unit with its money replaced; None stands for the plant's own."""
    if unit.money is None:
        return unit
    old, symbol, dimension = str(unit.money), str(money or BASIS_MONEY), str(money or "money")
    symbols = tuple((name.replace(old, symbol), power) for name, power in unit.symbols)
    dimensions = tuple(sorted((dimension if name == old else name, power) for name, power in unit.dimensions))
    return Unit(symbols, dimensions, unit.factor, money=money)
