"""Molar masses from a chemical formula, and the heating values of a stream or the product."""

import re
from functools import cache
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, Place
from cestea_cli.ledger.expression import Expr, absolute, constant, where
from cestea_cli.plant import data_files
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import field_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.units.qualifiers import above, substance_name, unqualified
from cestea_cli.units.quantity import parse_unit

_ATOM = re.compile(r"([A-Z][a-z]?)(\d*\.?\d+)?")
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", " ")
# The same values as in molmass, so that most plants need not import it.
COMMON_ELEMENTS = {"H": 1.007941, "C": 12.01074, "N": 14.006703, "O": 15.999405}
_OXIDES = ("H2O", "H2O2", "CO2", "O2", "N2O", "SO2", "H2SO4", "NaOH", "CaO")
# Enthalpies of formation at 25 degC in kJ/mol, from the source of fuels.csv.
_CO2, _STEAM, _WATER = -393.5, -241.8, -285.8


class Fuel(NamedTuple):
    """`lhv` and `hhv` are in MJ/kg."""

    name: str
    formula: str
    lhv: float
    hhv: float
    citation: str


@cache
def known_fuel(formula: str) -> Fuel | None:
    """Return the fuel that a formula identifies. C2H6O identifies none, since it is ethanol or DME.

    Heating value [MJ/kg] = (ΔHf(fuel) − n_C ΔHf(CO2) − n_H/2 ΔHf(H2O)) / M, by Hess's law, with ΔHf in kJ/mol and
    M in g/mol. The water is steam for the lower value and liquid for the higher.

    >>> [round(value, 1) for value in known_fuel("CH4")[2:4]]
    [50.0, 55.5]
    """
    plain = formula.translate(_PLAIN_DIGITS)
    if (row := next((row for row in data_files.rows("fuels") if plain in row["formulas"].split()), None)) is None:
        return None
    first = row["formulas"].split()[0]
    carbon, hydrogen = (sum(int(n or 1) for atom, n in _ATOM.findall(first) if atom == element) for element in "CH")
    molar_mass, released = sum(element_masses(first).values()), float(row["formation_kj_per_mol"]) - carbon * _CO2
    lhv, hhv = ((released - hydrogen / 2 * water) / molar_mass for water in (_STEAM, _WATER))
    citation = f"Hess's law for {row['name']} as a {row['state']} at 25 degC; {data_files.row_citation(row)}"
    return Fuel(row["name"], first, lhv, hhv, citation)


@cache
def formula_of(name: str) -> str | None:
    """Return the formula for a substance's name, or for a unit's qualifier.

    >>> [formula_of(name) for name in ("Hydrogen", "MeOH", "oxygen", "wood")]
    ['H2', 'CH3OH', 'O2', None]
    """
    short = substance_name(name) or name
    wanted = {"MeOH": "methanol", "EtOH": "ethanol", "DME": "dimethyl ether"}.get(short, name.casefold())
    listed = next((row["formulas"].split()[0] for row in data_files.rows("fuels") if row["name"] == wanted), None)
    return listed or (short if substance_name(short) and re.search(r"\d|^CO$", short) else None)


def mistyped_formula(formula: str) -> str | None:
    """Return the common substance that a formula is a typo for, such as C02 or Co2 for CO2.

    >>> [mistyped_formula(formula) for formula in ("H20", "CH30H", "Co2", "C10H22", "CO2")]
    ['H2O', 'CH3OH', 'CO2', None, None]
    """
    meant = formula.replace("0", "O").replace("Co2", "CO2")
    return meant if meant != formula and (meant in _OXIDES or known_fuel(meant)) else None


@cache
def element_masses(formula: str) -> dict[str, float]:
    """Return the grams of each element in one mole.

    >>> round(sum(element_masses("CH1.44O0.66").values()), 2)
    24.02
    """
    plain = formula.translate(_PLAIN_DIGITS)
    masses = {} if len(plain) > 200 or re.search(r"[A-Za-z]0\d|^\d", plain) else _masses_in(plain)
    if not sum(masses.values()) > 0:
        meant = formula_of(formula) or mistyped_formula(formula)
        fix = f"write {meant}" if meant and meant != formula else "write it like CO2 or CH1.44O0.66"
        raise BadValueError("formula", f"'{formula}' is not a chemical formula", fix)
    return masses


def _masses_in(formula: str) -> dict[str, float]:
    """Count the atoms. molmass takes no fractions, which biomass has, so it is used only for brackets and groups."""
    atoms = _ATOM.findall(formula)
    weights = {symbol: _atomic_weight(symbol) for symbol, _ in atoms}
    if not _ATOM.sub("", formula) and all(weights.values()):
        masses = dict.fromkeys(weights, 0.0)
        for symbol, count in atoms:
            masses[symbol] += weights[symbol] * float(count or 1)
        return masses
    if "." in formula:
        return {}
    from molmass import Formula

    try:
        parsed = Formula(formula, parse_oligos=False, parse_fractions=False, parse_arithmetic=False)
        return {symbol: item.mass for symbol, item in parsed.composition().items()}
    except Exception:  # molmass raises several kinds on text that is no formula
        return {}


def _atomic_weight(symbol: str) -> float:
    """Return the atomic mass in g/mol, or 0 if the symbol is not an element."""
    if symbol in COMMON_ELEMENTS:
        return COMMON_ELEMENTS[symbol]
    from molmass import ELEMENTS

    return ELEMENTS[symbol].mass if symbol in ELEMENTS else 0


def stated_key(section: InputBlock, key: str) -> str | None:
    """Return the key that states `lhv` or `hhv`. Files older than the key `hhv` give it as `lhv: 142 MJ_HHV/kg`."""
    if key in section:
        return key
    return "lhv" if "lhv" in section and "HHV" in above(section.number("lhv").unit) else None


def megajoules_per_kg(value: Expr, formula: str) -> Expr | None:
    """Return a heating value per mass or per amount of gas, as a pure number."""
    if value.fits("MJ/mol"):
        value = value / constant(sum(element_masses(formula).values()), parse_unit("g/mol"))
    return value.number_in("MJ/kg") if value.fits("MJ/kg") else None


def is_near(value: Expr, known: float) -> Expr:
    """Return whether a heating value equals the known one, within the spread between handbooks."""
    return absolute(value / known - 1) < 0.015


def heating_value(section: InputBlock, key: str, formula: str) -> Expr:
    """Return the heating value `key` as stated, or else that of a known fuel.

    Where the other is stated, as for a natural gas written as CH4, the two keep the pure fuel's ratio:
    hhv = lhv × (hhv / lhv of the fuel). An `lhv` that is the fuel's HHV is not raised a second time.
    """
    path, other = section.path_of(key), "lhv" if key == "hhv" else "hhv"
    if stated := stated_key(section, key):
        return section.number(stated)
    if path in section.ledger:
        return section.ledger[path]
    fuel = known_fuel(formula)
    assert fuel is not None
    values = {"lhv": round(fuel.lhv, 2), "hhv": round(fuel.hhv, 2)}
    if other in section:
        ratio, label = constant(values[key] / values[other]), f"{key.upper()} of {section.name}"
        if key == "hhv" and (lhv := megajoules_per_kg(section.number(other), formula)) is not None:
            ratio = where(is_near(lhv, values[key]), constant(1), ratio)
        scaled = section.number(other) * ratio
        return section.ledger.add(path, scaled.relabel(unqualified(scaled.unit)), None, label, fuel.citation)
    text = Text.at(f"{values[key]:g} MJ/kg", Place(f"library: {fuel.name}", origin="library"))
    field = field_of(section.schema["properties"]["lhv"])
    value = section.inputs.read(text, field, Origin(path, section.place), section.resolve)
    section.ledger[path].citation = fuel.citation
    return value
