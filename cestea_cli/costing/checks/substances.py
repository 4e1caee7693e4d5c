"""Warnings for a heating value or a price that does not go with what a stream or the product is."""

import re

from cestea_cli.costing.checks.doubts import given, warn, warn_unless
from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.expression import Expr, absolute, constant, maximum
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.values.chemistry import element_masses, formula_of, known_fuel
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money

_KWH = 3.6
# Prices in EUR/kg, ours and well beyond any market's.
_DEAREST = {"water": 0.05, "H2O": 0.5, "CO2": 5, "O2": 5, "N2": 5, "H2": 100}
_DEAREST_FUEL = 20
_CHEAPEST_HYDROGEN = 0.05
_US_ENERGY = re.compile("Btu|therm|Dth")


def check_substances(inputs: Inputs, per_euro: float | None) -> None:
    """`per_euro` is the worth of a euro in the plant's currency, if it is known."""
    streams = inputs.root.block("streams")
    owners = {"product": inputs.root.block("product")} | {f"streams.{id}": streams.block(id) for id in streams}
    for path, block in owners.items():
        formula, named = str(block.get("formula", "")), _named(path, block)
        if formula == "Co2":
            message, fix = "Co is cobalt", "write CO2 for carbon dioxide"
            inputs.findings.add(Diagnostic("formula", message, fix, block["formula"].place, path, "warning"))
        for key in ("lhv", "hhv"):
            # Other names, such as methane, also stand for mixtures.
            for line in given(inputs, f"{path}.{key}") if formula or named == "H2" else ():
                _check_heating_value(inputs, line, key, formula or named)
        _check_order(inputs, path)
        for line in given(inputs, f"{path}.price"):
            _check_implied_heating_value(inputs, line, path)
            if per_euro is not None:
                _check_price(inputs, line, named if named == "water" else formula_of(formula) or named, per_euro)


def _named(path: str, block: Block) -> str:
    """The formula that the last word of its name or id gives, as for green_hydrogen; or else `water`."""
    words = [
        re.split(r"[\s_-]+", str(name).strip())[-1].lower() for name in (block.get("name", ""), path.split(".")[-1])
    ]
    return "water" if "water" in words else next(filter(None, map(formula_of, words)), "")


def _check_heating_value(inputs: Inputs, line: Line, key: str, formula: str) -> None:
    """A pure fuel's value is known. Another's is about 13.1 MJ per kg of the oxygen that burns it (Thornton's rule)."""
    if not line.fits("MJ/kg") and not line.fits("MJ/mol"):
        return
    masses = element_masses(formula)
    molar_mass = constant(sum(masses.values()), parse_unit("g/mol"))
    value = (line if line.fits("MJ/kg") else line / molar_mass).number_in("MJ/kg")
    if known_fuel(formula):
        _check_against_fuel(inputs, line, value, key, formula)
        return
    oxygen = masses.get("C", 0) * 32 / 12 + masses.get("H", 0) * 8 - masses.get("O", 0)
    if (usual := 13.1 * oxygen / molar_mass.mean) > 1:
        holds = (absolute(value * _KWH / usual - 1) > 0.15) * (value < 2 * usual)
        message = f"this is far from that of {formula}, about {figure(usual, 2)} MJ/kg"
        warn_unless(inputs, holds, line, message, "check whether it is in MJ/kg or in kWh/kg")


def _check_against_fuel(inputs: Inputs, line: Line, value: Expr, key: str, formula: str) -> None:
    fuel, other = known_fuel(formula), "hhv" if key == "lhv" else "lhv"
    own, others = getattr(fuel, key), getattr(fuel, other)
    is_other = (absolute(value / others - 1) < 0.015) * (absolute(value / own - 1) > 0.03)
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


def _check_implied_heating_value(inputs: Inputs, price: Line, path: str) -> None:
    """A plain price per energy goes by the formula's LHV, though US units or a stated hhv point to the HHV."""
    lines = inputs.ledger.lines
    amount = lines.get("production" if path == "product" else f"flow.{path.partition('.')[2]}")
    if amount is None or amount.unit.power_of("energy") or not price.unit.power_of("energy") or price.unit.qualifiers:
        return
    is_implied = f"{path}.lhv" in lines and not given(inputs, f"{path}.lhv")
    if is_implied and (given(inputs, f"{path}.hhv") or _US_ENERGY.search(str(price.unit))):
        message = "this is taken to be by the LHV, but may be by the HHV"
        warn(inputs, price, "qualifier", message, "write _HHV or _LHV after its unit of energy")


def _check_price(inputs: Inputs, line: Line, substance: str, per_euro: float) -> None:
    """A price per kg for one per tonne, or the reverse: by the substance if it is known, or else by the plant."""
    price, per = inputs.values[line.name], with_money(line.unit, None).denominator()
    assert price is not None
    if substance == "water" and price.fits("money/L"):
        price, per = price.to("money/L").relabel(parse_unit("money/kg")), per * parse_unit("kg/L")
    if not price.fits("money/kg"):
        return
    euros, share = absolute(price.number_in("money/kg")) / per_euro, _share_of_cost(inputs, line, price)
    if per.factor < 10:
        holds = _is_affordable(inputs, line, euros, substance) * (share < 100)
        warn_unless(inputs, holds, line, "this price is implausibly high", "check whether it is per t, not per kg")
    else:
        holds = maximum(euros <= 0, (euros >= _CHEAPEST_HYDROGEN * (substance == "H2")) * (share > 0.01))
        warn_unless(inputs, holds, line, "this price is implausibly low", "check whether it is per kg, not per t")


def _share_of_cost(inputs: Inputs, line: Line, price: Expr) -> Expr:
    """The product's price over its cost; 1 for a stream's."""
    lines = inputs.ledger.lines
    if not line.name.startswith("product.") or "tcop" not in lines or not lines["production"].fits("t/a"):
        return constant(1)
    return absolute(price * lines["production"] / lines["tcop"]).number_in("1")


def _is_affordable(inputs: Inputs, line: Line, euros: Expr, substance: str) -> Expr:
    if substance in _DEAREST or known_fuel(substance):
        return euros <= _DEAREST.get(substance, _DEAREST_FUEL)
    lines = inputs.ledger.lines
    cost = lines.get(f"variable.{line.name.split('.')[1]}")
    if cost is None or "fci" not in lines or line.name.startswith("product."):
        return constant(1)
    turnover = absolute(cost.number_in("money/a")) / lines["fci"].number_in("money")
    return maximum(euros < 15, turnover < 10) * maximum(euros < 2, turnover < 100)
