"""What a unit says beyond its size: `_HHV`, `_el`, or the substance that it counts."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial

from cestea_cli.units.unit import Qualifier, Unit

HEATING_VALUES = ("LHV", "HHV")
_OF_ENERGY = {
    "LHV": "lhv ncv hu hi pci",
    "HHV": "hhv gcv ho hs pcs",
    "el": "el e elec electric electrical",
    "th": "th t therm thermal heat",
    "p": "p peak dc",
    "ac": "ac",
}
_SUBSTANCES = {
    "H2": "h2 hydrogen",
    "MeOH": "meoh ch3oh ch4o methanol",
    "EtOH": "etoh c2h5oh ethanol",
    "NH3": "nh3 ammonia",
    "CH4": "ch4 methane sng ng lng biomethane",
    "CO2": "co2 co2e co2eq",
    "O2": "o2 oxygen",
    "N2": "n2 nitrogen",
    "H2O": "h2o water steam",
    "dry": "dry dm ds ts atro",
    "wet": "wet",
    "in": "in input feed",
    "out": "out output product",
}
_OTHERS = "CO DME NaOH HCl NaCl CaO KOH urea steel"
MIXTURES = ("FT", "SAF", "LPG", "syngas", "biogas", "biomass", "wood", "coal", "diesel", "gasoline", "kerosene")
_ENERGY_NAMES = {word: name for name, words in _OF_ENERGY.items() for word in words.split()}
_SUBSTANCE_NAMES = {word: name for name, words in _SUBSTANCES.items() for word in words.split()}
_SUBSTANCE_NAMES |= {name.lower(): name for name in (*_OTHERS.split(), *MIXTURES)}
_FORMULA = re.compile(r"(?=.*\d)(?:(?:Ca|Na|Cl|Si|Fe|Al|Mg|Li|[CHONSPK])(?:[2-9]|[1-9]\d)?)+")
_ELECTRIC = ("el", "p", "ac")
SIDES = ("in", "out")
_DESCRIPTIONS = {
    "in": "an input",
    "out": "an output",
    "el": "electric",
    "th": "thermal",
    "p": "peak (DC)",
    "ac": "AC",
    "dry": "dry",
    "wet": "wet",
}
_COUNTED = (("energy", 1), ("mass", 1), ("substance", 1), ("length", 3))
_SYMBOL_OF = {
    "energy": re.compile(r"(?:Wh?|J|Btu|cal|therm|toe)(?:_|$)"),
    "mass": re.compile(r"^(?:[kM]?t|k?g|lb)(?:_|$)"),
    "substance": re.compile(r"(?:mol|m3|scf)(?:_|$)"),
    "length": re.compile(r"^(?:m3|L|gal|bbl)(?:_|$)"),
}


def substance_name(word: str) -> str | None:
    """Return the standard name of a substance, or None.

    >>> substance_name("CH3OH"), substance_name("CO2e"), substance_name("C2H4"), substance_name("K")
    ('MeOH', 'CO2', 'C2H4', None)
    """
    return _SUBSTANCE_NAMES.get(word.lower()) or (word if _FORMULA.fullmatch(word) else None)


def is_qualifier(word: str) -> bool:
    """Return whether a word is a qualifier and not also a unit, as t, p and therm are."""
    return bool(substance_name(word)) or (word.lower() in _ENERGY_NAMES and word.lower() not in ("t", "p", "therm"))


def qualified(unit: Unit, word: str, *, joined: bool = False) -> Unit | None:
    """Return the unit with a qualifier added, or None if the word cannot qualify it.

    The t of `MWt` and the C of `t_C` qualify only when `joined` to the symbol, since otherwise they are units.
    """
    if (carrier := _carrier(unit)) is None or not (joined or is_qualifier(word)):
        return None
    name = substance_name(word) or (word if word in ("C", "N") and carrier == "mass" else None)
    if (name := _ENERGY_NAMES.get(word.lower(), name) if carrier == "energy" else name) is None:
        return None
    shown = {"co2e": "CO2e", "co2eq": "CO2e", "dc": "dc", "steam": "steam"}.get(word.lower(), name)
    first, *others = unit.symbols
    symbols = ((f"{Unit((first,), ())}_{shown}", 1), *others)
    return replace(unit, symbols=symbols, qualifiers=(*unit.qualifiers, Qualifier(carrier, name)))


def _carrier(unit: Unit) -> str | None:
    """Return the dimension that a qualifier of this unit refers to."""
    counted = [(name, power) for name, power in unit.dimensions if name not in ("time", "year")]
    return counted[0][0] if len(counted) == 1 and counted[0] in _COUNTED and unit.symbols[0][1] > 0 else None


def unqualified(unit: Unit) -> Unit:
    """Return the unit without its qualifiers."""
    if not unit.qualifiers:
        return unit
    names = "|".join(qualifier.name for qualifier in unit.qualifiers)
    plain = partial(re.compile(rf"_(?:CO2e|dc|steam|{names})(?![A-Za-z\d])").sub, "")
    symbols = tuple((plain(symbol), power) for symbol, power in unit.symbols)
    return replace(unit, symbols=symbols, spelling=plain(unit.spelling), qualifiers=())


def with_qualifiers(unit: Unit, qualifiers: Iterable[Qualifier]) -> Unit:
    """Return the unit with exactly these qualifiers, each shown on a symbol that can take it."""
    wanted = tuple(dict.fromkeys(qualifiers))
    if wanted == unit.qualifiers:
        return unit
    # A plain unit usually means the LHV, so that qualifier is not shown.
    return replace(_showing(unit, [qualifier for qualifier in wanted if qualifier.name != "LHV"]), qualifiers=wanted)


def spelt_in_full(unit: Unit) -> str:
    """Return a unit as text that means the same in any plant, with the LHV that a plain energy unit implies."""
    return str(_showing(unit, by_heating_value(unit, ["LHV"]).qualifiers)) if unit.power_of("energy") else str(unit)


def _showing(unit: Unit, qualifiers: Iterable[Qualifier]) -> Unit:
    plain = unqualified(unit)
    symbols = list(plain.symbols)
    for qualifier in qualifiers:
        for at, (symbol, power) in enumerate(symbols):
            if power == qualifier.power and _SYMBOL_OF[qualifier.carrier].search(symbol):
                symbols[at] = f"{symbol}_{qualifier.name}", power
                break
    return replace(plain, symbols=tuple(symbols), spelling="")


def above(unit: Unit) -> list[str]:
    """Return the qualifiers of the numerator: H2 for t_H2/t_NH3."""
    return [qualifier.name for qualifier in unit.qualifiers if qualifier.power > 0]


def below(unit: Unit) -> list[str]:
    """Return the qualifiers of the denominator: NH3 for t_H2/t_NH3."""
    return [qualifier.name for qualifier in unit.qualifiers if qualifier.power < 0]


def by_heating_value(unit: Unit, names: Iterable[str]) -> Unit:
    """Qualify a unit of energy, or per energy, by the heating value among `names`. Other units are unchanged."""
    name, power = next((name for name in names if name in HEATING_VALUES), None), unit.power_of("energy")
    if name is None or not power or any(qualifier.name in HEATING_VALUES for qualifier in unit.qualifiers):
        return unit
    return with_qualifiers(unit, (*unit.qualifiers, Qualifier("energy", name, power)))


def first_disagreement(ours: Iterable[str], theirs: Collection[str]) -> tuple[str, str] | None:
    return next(((first, second) for first in ours for second in theirs if disagree(first, second)), None)


def clash_of_units(first: Unit, second: Unit) -> tuple[str, str] | None:
    """Return two qualifiers that disagree in the numerators or in the denominators, or None."""
    return first_disagreement(above(first), above(second)) or first_disagreement(below(first), below(second))


def disagree(first: str, second: str) -> bool:
    """Return whether two qualifiers exclude each other. Heat, a heating value and a fuel can describe one flow.

    >>> disagree("el", "th"), disagree("el", "H2"), disagree("th", "LHV"), disagree("H2", "dry"), disagree("el", "p")
    (True, True, False, False, False)
    """
    if first in SIDES or second in SIDES:
        return {first, second} == set(SIDES)
    if (first in _ELECTRIC) != (second in _ELECTRIC):
        return True
    if {first, second} == {"biomass", "wood"}:
        return False
    return first != second and "el" not in (first, second) and _family(first) == _family(second)


def _family(name: str) -> tuple[str, ...]:
    return next((family for family in (HEATING_VALUES, _ELECTRIC, ("th",), ("dry", "wet")) if name in family), ())


def described(name: str) -> str:
    return _DESCRIPTIONS.get(name, f"by the {name}" if name in HEATING_VALUES else f"of {name}")
