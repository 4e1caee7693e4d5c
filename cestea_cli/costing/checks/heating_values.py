"""Warnings for a heating value that does not go with what a stream or the product is."""

import re

from cestea_cli.costing.checks.doubts import given, warn, warn_unless
from cestea_cli.ledger.expression import Expr, absolute
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.chemistry import element_masses, known_fuel
from cestea_cli.plant.values.heating_values import is_near, megajoules_per_kg
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure

_KWH = 3.6
_US_ENERGY = re.compile("Btu|therm|Dth")


def check_heating_values(inputs: Inputs, path: str, formula: str) -> None:
    for key in ("lhv", "hhv") if formula else ():
        for line in given(inputs, f"{path}.{key}"):
            if (value := megajoules_per_kg(line, formula)) is None:
                continue
            if known_fuel(formula):
                _check_against_fuel(inputs, line, value, key, formula)
            else:
                _check_against_oxygen(inputs, line, value, formula)
    _check_order(inputs, path)
    for line in given(inputs, f"{path}.price"):
        _check_implied(inputs, line, path)


def _check_against_oxygen(inputs: Inputs, line: Line, value: Expr, formula: str) -> None:
    """A heating value is about 13.1 MJ per kg of the oxygen that burns the fuel (Thornton's rule)."""
    masses = element_masses(formula)
    oxygen = masses.get("C", 0) * 32 / 12 + masses.get("H", 0) * 8 - masses.get("O", 0)
    if (usual := 13.1 * oxygen / sum(masses.values())) > 1:
        holds = (absolute(value * _KWH / usual - 1) > 0.15) * (value < 2 * usual)
        message = f"this is far from that of {formula}, about {figure(usual, 2)} MJ/kg"
        warn_unless(inputs, holds, line, message, "check whether it is in MJ/kg or in kWh/kg")


def _check_against_fuel(inputs: Inputs, line: Line, value: Expr, key: str, formula: str) -> None:
    fuel, other = known_fuel(formula), "hhv" if key == "lhv" else "lhv"
    own, others = getattr(fuel, key), getattr(fuel, other)
    is_other = is_near(value, others) * (absolute(value / own - 1) > 0.03)
    fix = f"check the number and its unit, or write {figure(own)} MJ/kg"
    if is_other.mean:
        fix = f"it is the {other.upper()}: give it as {other}"
    elif abs(value.mean * _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean)} kWh/kg if that was meant"
    elif abs(value.mean / _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean / _KWH)} MJ/kg if that was meant"
    message = f"this contradicts the formula {formula}, whose {key.upper()} is {figure(own)} MJ/kg"
    warn_unless(inputs, (absolute(value / own - 1) < 0.12) * (1 - is_other), line, message, fix)


def _check_order(inputs: Inputs, path: str) -> None:
    for lhv, hhv in zip(given(inputs, f"{path}.lhv"), given(inputs, f"{path}.hhv"), strict=False):
        if lhv.unit.fits(hhv.unit) and lhv.name not in inputs.doubted:
            warn_unless(inputs, hhv >= lhv * 0.999, hhv, "this is below the lhv", "check both, and their units")


def _check_implied(inputs: Inputs, price: Line, path: str) -> None:
    """A plain price per energy goes by the formula's LHV, though US units or a stated hhv point to the HHV."""
    lines = inputs.ledger.lines
    amount = lines.get("production" if path == "product" else f"flow.{path.partition('.')[2]}")
    if amount is None or amount.unit.power_of("energy") or not price.unit.power_of("energy") or price.unit.qualifiers:
        return
    is_implied = f"{path}.lhv" in lines and not given(inputs, f"{path}.lhv")
    if is_implied and (given(inputs, f"{path}.hhv") or _US_ENERGY.search(str(price.unit))):
        message = "this is taken to be by the LHV, but may be by the HHV"
        warn(inputs, price, "qualifier", message, "write _HHV or _LHV after its unit of energy")
