"""Molar masses from a formula, and the heating values of pure fuels."""

import re
from functools import cache
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant import data_files
from cestea_cli.units.qualifiers import substance_name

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
