"""What one unit symbol means, such as `MW`, `degC`, `MUSD_2007` or `kW_el`, and the other ways to spell it."""

import re
from functools import cache, lru_cache
from pathlib import Path

from cestea_cli.diagnostics import BASIS_MONEY, BadValueError
from cestea_cli.units.currencies import CURRENCIES, read_money
from cestea_cli.units.qualifiers import qualified
from cestea_cli.units.unit import ONE, Money, Unit

# Each word is in lower case and singular. Its meaning is a unit of any form.
_WORDS = {
    "t": "te tonne metric_ton 吨 トン 톤",
    "kg": "kilo kilogramme 千克 公斤",
    "g": "gram gramme",
    "kt": "kilotonne ktonne kte",
    "Mt": "megatonne mmt",
    "lb": "lbm",
    "ft": "foot feet",
    "inch": "inches",
    "km": "kilometer kilometre",
    "mm": "millimeter millimetre",
    "cm": "centimeter centimetre",
    "ha": "hectare",
    "m2": "sqm qm 平方米",
    "ft2": "sqft",
    "m3": "cum cbm 立方米",
    "ft3": "cuft",
    "L": "ltr",
    "mL": "cc",
    "gal": "gallon usgal",
    "bbl": "barrel",
    "h": "hr std stunde stunden bh flh vlh 小时 時間",
    "d": "tag tage 天 日",
    "month": "mo",
    "a": "annum jahr jahre jahren an ans año años 年 년",
    "J": "joule",
    "kJ": "kilojoule",
    "MJ": "megajoule",
    "GJ": "gigajoule",
    "W": "watt",
    "kW": "kilowatt 千瓦",
    "MW": "megawatt 兆瓦",
    "GW": "gigawatt",
    "hp": "horsepower bhp",
    "Wh": "whr",
    "kWh": "kwhr 千瓦时 度",
    "MWh": "mwhr 兆瓦时",
    "GWh": "gwhr",
    "MMBtu": "mmbtu",
    "Gcal": "mmkcal",
    "Pa": "pascal",
    "mol": "mole gmol gmole",
    "kmol": "kmole kgmol kgmole",
    "lbmol": "lbmole",
    "Nm3": "ncm ncum m3n",
    "Sm3": "scm",
    "MMscf": "mmcf",
    "GSm3": "bcm",
    "kgf_cm2": "ksc",
    "kgf_cm2g": "atg atü kscg",
    "degC": "°c celsius oc degc",
    "degF": "°f fahrenheit degf",
    "K": "°k degk",
    "degR": "°r rankine",
    "%": "percent pct wt% mol% vol%",
    "pcs": "pc pcs piece person man unit each ea x fte stück stk",
    "t/h": "tph mtph",
    "t/d": "tpd mtpd tato",
    "t/a": "tpa tpy jato",
    "kt/a": "kta ktpa ktpy kty",
    "kt/d": "ktpd",
    "Mt/a": "mmtpa mmtpy mmta",
    "short_ton/h": "stph",
    "short_ton/d": "stpd",
    "long_ton/d": "ltpd",
    "h/a": "hpy",
    "d/a": "dpy",
    "m3/d": "cmd",
    "NL/min": "nlpm slpm",
    "t_dry": "odt bdmt dmt",
    "kg/h": "kgph",
    "lb/h": "pph",
    "klb/h": "kpph",
    "bbl/d": "bpd bopd bpsd",
    "kbbl/d": "kbpd kbd",
    "gal/min": "gpm usgpm",
    "gal/h": "gph",
    "gal/d": "gpd",
    "MMgal/d": "mgd",
    "MMgal/a": "mgy mmgy mgpy mmgpy",
    "L/min": "lpm",
    "L/h": "lph",
    "kL/d": "klpd kld",
    "m3/h": "cmh",
    "ft3/min": "cfm acfm",
    "Nm3/h": "ncmh",
    "Sm3/h": "scmh",
    "Sm3/d": "scmd",
    "MMSm3/d": "mmscmd",
    "scf/min": "scfm",
    "scf/h": "scfh",
    "scf/d": "scfd",
    "kscf/d": "mcfd",
    "MMscf/d": "mmscfd mmcfd",
    "Bscf/d": "bcfd bscfd",
    "Btu/h": "btuh",
    "MMBtu/h": "mmbtuh mmbh",
}
WORDS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
# These mean something else in another case.
EXACT_WORDS = {"C": "degC", "F": "degF", "Mtpa": "Mt/a", "Mtpy": "Mt/a", "M2": "m2", "M3": "m3", "in": "inch"}

_OF_SEVERAL_CURRENCIES = {
    "¥": "JPY for the yen, or CNY for the yuan",
    "kr kr. krone kroner krona kronor": "DKK, NOK, SEK or ISK",
    "peso pesos": "MXN, CLP, COP, ARS or PHP",
    "rp rp.": "IDR for the rupiah, or cCHF for the Rappen",
}
UNCLEAR_CURRENCIES = frozenset(" ".join(_OF_SEVERAL_CURRENCIES).split())
_TWO_READINGS = {
    **_OF_SEVERAL_CURRENCIES,
    "pound pounds": "lb for the mass, or GBP for the money",
    "ton tons": "t for the tonne, or short_ton for 2000 lb",
    "kton ktons": "kt for 1000 tonnes, or kshort_ton",
    "mton mtons": "t for the metric ton, or Mt for a million tonnes",
    "mt": "t for the metric ton, or Mt for a million tonnes",
    "mtpa mtpy mta": "t/a for metric tons, or Mt/a for a million tonnes",
    "mscf": "kscf for a thousand, or MMscf for a million",
    "mscfh": "kscf/h for a thousand, or MMscf/h for a million",
    "mscfd": "kscf/d for a thousand, or MMscf/d for a million",
    "mgal": "kgal for a thousand, or MMgal for a million",
    "mbbl": "kbbl for a thousand, or MMbbl for a million",
    "mbpd mbd": "kbbl/d for a thousand, or MMbbl/d for a million",
    "mbtu": "kBtu for a thousand, or MMBtu for a million",
    "mlb mlbs": "klb for a thousand, or MMlb for a million",
    "mm3 mcm": "thousand m3, or million m3",
    "stp ntp": "Nm3 for gas at 0 degC, or Sm3 at 15 degC",
    "msm3": "kSm3 for a thousand, or MMSm3 for a million",
    "mnm3": "kNm3 for a thousand, or MMNm3 for a million",
    "mw": "MW for the megawatt, or mW for the milliwatt",
    "mwh": "MWh for the megawatt hour, or Wh for a thousand milliwatt hours",
    "ml": "mL for the millilitre, or million L for the megalitre",
    "mg": "mg for the milligram, t for the megagram, or MMgal for a million gallons",
    "gge boe": "the energy in MJ or MMBtu, since its value differs by source",
    "kva mva": "the real power in kW or MW, which is this times the power factor",
    "m": "m for the metre, or the currency or unit that this million is of, as in MEUR",
    "mil": "thousand, or million",
    "bio bio.": "billion for 10^9, or 10^12",
}
TWO_READINGS = {word: f"write {fix}" for words, fix in _TWO_READINGS.items() for word in words.split()}

_LENGTH = r"(m|ft|cm|mm|km)"
_PRESSURE = r"(m?bar|[hkM]?Pa|psi|kgf_cm2)"
_PHRASES = (
    (r"\*\*", "^"),
    (r"(?i)CO2[ _,-]?(?:eq(?:uiv(?:alents?)?)?|äq|e)\b\.?", "CO2e"),
    (r"(?i)^in (?=[^/*])|\bof |(?:^|(?<= ))[x*] ?(?=10)", ""),
    (r"(?<=[$€£])(1?(?:[,']000)+)", r" \1"),
    (r"(?i)(?:^|(?<=/))(?:bone[ -])?(dry|wet) ((?:(?:short|metric|long) )?\w+)(?=/| per |$)", r"\2 (\1)"),
    (r"(?i)/annual (\w+)$", r"/(\1/a)"),
    (r"\btkm\b", "t km"),
    (r"(?<=[/(])([kM]W)(a|yr)\b|(?<=[/(])(kg|m2|m|k?mol)(K|°C)\b", r"\1\3 \2\4"),
    (r"(?<=[A-Z][TH])/A$|(?<=^[TH])/A$", "/a"),
    (r"(?i)(?<=[LH]HV)[ -]bas(?:is|ed)\b|(?<=CO2)e? (?:captured|stored|removed|emitted)\b", ""),
    (r"(?<=[A-Za-z])-([123])\b", r"^-\1"),
    (r"(?i:\bdeg(?:rees?|\.)? ?|° )(?=[CFKR]\b)", "°"),
    (r"(?i)\bdeg(?:rees?|\.)? (?=celsius|fahrenheit|kelvin)", ""),
    (r"(?i)\b(short|long|metric)[ -]ton(?:ne)?s?\b", r"\1_ton"),
    (r"(?i)\b(?:imperial|imp\.?|UK) gal(?:lons?)?\b", "imperial_gal"),
    (r"(?i)\bUS gal", "gal"),
    (r"(?i)\bper ?cent\b", "%"),
    (r"(?i)\b(wt|mol|vol)[ .-]{1,2}%", "%"),
    (r"(?i) ?(?:\bp\. ?a\b\.?|(?<=[%€$£]) ?pa$|(?<= )(?-i:pa)$|\ba year$|\bannually$)", "/a"),
    (r"(?i)(?:^| )(?:per|pro) ", "/"),
    (r"(?i)\b(?:full[ -]load|operating) (?=h)", ""),
    (r"(?i)\b(?:met(?:er|re)s?)\b", "m"),
    (r"(?i)\b(?:feet|foot)\b", "ft"),
    (rf"(?i:\b(?:sq\.?|square) ?){_LENGTH}\b\.?", r"\g<1>2"),
    (rf"(?i:\b(?:cu\.?|cubic) ?){_LENGTH}\b\.?", r"\g<1>3"),
    (r"(?<=[NS]m)\^3", "3"),
    (r"(?i)\bnormal m3|\bm3[ _]?(?:\((?:n|i\. ?N\.)\)|n\b|i\. ?N\.)", "Nm3"),
    (r"(?i)\b(?:std\.?|standard) m3", "Sm3"),
    (r"(?i)\b(?:std\.?|standard) ft3", "scf"),
    (r"(?i)\b(kg|lb|g)[ .-]mol", r"\1mol"),
    (r"(?i)\b(kilo|mega|giga)watt[ -]?hours?", r"\1watt h"),
    (r"(?i)\bkgf?/cm\^?2", "kgf_cm2"),
    (rf"(?i)^{_PRESSURE}[ _.-]?[(\[]?(?:g|gauge|gage|ü)[)\]]?$", r"\1g"),
    (rf"(?i)^{_PRESSURE}[ _.-]?[(\[]?(?:a|abs\.?|absolute)[)\]]?$", r"\1"),
    (r"^b/d$", "bbl/d"),
    (r"^p/th$", "p/therm"),
    (r"(?i)^MLD$", "million L/d"),
    # Nobody prices by the megatonne or makes one in a day, and a price is not per pound sterling.
    (r"(?<=/)(?:MT|mt)\b|\b(?:MT|mt)(?=/(?i:h|d))", "t"),
    (r"(?i)(?<=/)pounds?\b", "lb"),
    (r"(?<=[A-Za-z]{2})\.(?=$|/| )", ""),
)


def in_symbols(text: str) -> str:
    """Replace each phrase of several words in a unit by one symbol.

    >>> in_symbols("short tons per day"), in_symbols("bar (g)"), in_symbols("% p.a."), in_symbols("sq. ft")
    ('short_ton/day', 'barg', '%/a', 'ft2')
    """
    for pattern, plain in _PHRASES:
        text = re.sub(pattern, plain, text)
    return text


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
