"""What a download says that its numbers measure: their unit, and the rating of the plant that made them."""

import re

from cestea_cli.plant.profiles.downloads.table import Column
from cestea_cli.units.currencies import CURRENCIES

_ENERGY = r"[kMG]Wh"
_MONEY = rf"{'|'.join(sorted(CURRENCIES))}|Euro|[€$£]|ct|cents?|[øö]re"
_PRICE = re.compile(rf"(?<![a-z])({_MONEY})[ _]?(?:/|per|pro)?[ _]?({_ENERGY})", re.IGNORECASE)
_EMISSIONS = re.compile(rf"(?<![a-z])(k?g|t|lb)s?[ _]?(?:CO[2₂][-_ ]?(?:eq?)?)?[ _]?(?:/|per)[ _]?({_ENERGY})", re.I)
_CURRENCY = re.compile(r"(?<![A-Z])(?:EUR|USD|GBP|CHF|DKK|NOK|SEK|PLN)(?![A-Z])|[€$£]")
_WEATHER = re.compile(r"k?Wh?/m\^?[2²]|m/s|km/h|°C")
_POWER = re.compile(
    r"(?:(?<![a-z])(?i:([kMG]Wh?))|(?<=[a-z])([MG]Wh?)|(?:^|(?<=[\[(_]))(Wh?))(?:_?(?:el?|ac|dc|AC|DC))?"
    r"(?: ?(?:/|_?per_?) ?(?i:(h)|([kMG]?W)p?))?(?![A-Za-z])"
)
_PERCENT = re.compile(r"%|percent|prozent|(?<![a-z])pct(?![a-z])", re.IGNORECASE)
_RATINGS = (
    r"Nominal power of the PV system.*\(kWp\):\W*([\d.]+)",  # PVGIS
    r"Renewables\.ninja(?s:.*)capacity\W+([\d.]+)",
    r"DC System Size \(kW\)\W*([\d.]+)",  # PVWatts
)


def stated_unit(column: Column, remarks: str) -> str:
    """From the heading, or from a remark such as `P: PV system power (W)` or `electricity in kW`."""
    name = f"(?:{re.escape(column.heading)}|{re.escape(column.name)})"
    about = re.findall(rf"^{name}: .*(\(.*\))\W*$|\b{name} in ([^,\s]+)", remarks, re.MULTILINE) if column.name else []
    return next(filter(None, map(unit_in, [column.heading, *map("".join, about)])), "")


def unit_in(text: str) -> str:
    """
    >>> [unit_in(text) for text in ("DE [€/MWh] Original", "price_eur_per_mwh", "SpotPriceDKK", "G(i) (W/m2)")]
    ['€/MWh', 'EUR/MWh', 'DKK', 'W/m2']
    >>> [unit_in(text) for text in ("power_kw", "OnshoreMWh", "AC (W)", "Yield [kWh/kWp]", "cf, %", "Wind 2 MW class")]
    ['kW', 'MWh', 'W', 'kWh/kW', '%', '']
    >>> unit_in("Carbon Intensity gCO₂eq/kWh (direct)")
    'g/kWh'
    """
    brackets = re.findall(r"[\[(].*?[\])]", text)
    return next(filter(None, map(_first_unit, [*reversed(brackets), text])), "")


def _first_unit(text: str) -> str:
    # In "Turbine 3 MW", the unit is the turbine's and not the column's.
    text = re.sub(r"\d ?[kMG]Wp?\b", "", text)
    if match := _PRICE.search(text):
        return f"{match[1].upper() if match[1].upper() in CURRENCIES else match[1]}/{_recased(match[2])}"
    if match := _EMISSIONS.search(text):
        return f"{match[1].lower()}/{_recased(match[2])}"
    if match := _CURRENCY.search(text) or _WEATHER.search(text):
        return match[0]
    if match := _POWER.search(text):
        return "/".join(map(_recased, filter(None, match.groups())))
    return "%" if _PERCENT.search(text) else ""


def _recased(unit: str) -> str:
    return unit.upper().replace("K", "k").replace("H", "h")


def stated_rating(remarks: str) -> str:
    found = (match[1] for pattern in _RATINGS if (match := re.search(pattern, remarks)))
    return next((f"{number} kW" for number in found), "")
