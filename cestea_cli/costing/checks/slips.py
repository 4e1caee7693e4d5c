"""Warnings for values that fit their key but likely mean something else, each with that meaning."""

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.expression import Expr, absolute, constant, maximum
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.values.chemistry import element_masses, formula_of, known_fuel
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money

_YEAR_HOURS = 8760
_KWH = 3.6
# Prices in EUR/kg, ours and well beyond any market's.
_DEAREST = {"H2": 100, "H2O": 0.5, "CO2": 5, "O2": 5, "N2": 5}
_DEAREST_FUEL = 20
_CHEAPEST_HYDROGEN = 0.05


def check_slips(inputs: Inputs, per_euro: float | None) -> None:
    """`per_euro` is the worth of a euro in the plant's currency, if it is known."""
    for key in ("full_load_hours", "design_hours"):
        for line in _given(inputs, f"economics.{key}"):
            _check_hours(inputs, line)
    for path in ("economics.interest_rate", "finance.discount_rate", "finance.tax_rate"):
        for rate in _given(inputs, path):
            _check_percentage(inputs, rate)
    root, streams = inputs.root, inputs.root.block("streams")
    for path, block in (("product", root.block("product")), *((f"streams.{id}", streams.block(id)) for id in streams)):
        formula = str(block.get("formula", ""))
        for key in ("lhv", "hhv"):
            for line in _given(inputs, f"{path}.{key}") if formula else ():
                _check_heating_value(inputs, line, key, formula)
        for line in _given(inputs, f"{path}.price") if per_euro else ():
            names = (formula, str(block.get("name", "")), path.partition(".")[2])
            _check_price(inputs, line, next(filter(None, map(formula_of, names)), ""), per_euro or 1)


def _given(inputs: Inputs, path: str) -> list[Line]:
    """The user's value at a path, or the points of one that is given by year."""
    if (line := inputs.ledger.lines.get(path)) is None:
        return []
    found = [line] if line.place else [used for used in named_in(line) if used.name.startswith(f"{path}.by_year.")]
    return [line for line in found if line.place is not None and line.place.by_user]


def _warn_unless(inputs: Inputs, holds: Expr, line: Line, message: str, fix: str) -> None:
    inputs.ledger.check(holds, Diagnostic("implausible", message, fix, line.place, line.name, "warning"))


def _check_hours(inputs: Inputs, line: Line) -> None:
    hours = line.number_in("h/a")
    value, holds = hours.mean, maximum(hours > 100, hours <= 0)
    if value <= 1:
        fix = f"write {value * _YEAR_HOURS:.6g} h if it is a share of the year"
    elif value * 1000 <= 8784:
        fix = f"write {value * 1000:.6g} h if the point marks thousands"
    elif value <= 100:
        fix = f"write {value / 100 * _YEAR_HOURS:.6g} h if it is a percentage of the year"
    else:
        fix = f"write {value * 24:.6g} h if these are days, or add the unit h"
    if line.written.replace(".", "").isdigit():
        holds = holds * maximum(hours < 250, hours > 366)
    if not any(found.code == "ambiguous-number" and found.path == line.name for found in inputs.findings.of("warning")):
        _warn_unless(inputs, holds, line, "this is implausible as hours in a year", fix)


def _check_percentage(inputs: Inputs, line: Line) -> None:
    if "%" in line.written and not line.written.startswith("="):
        least = 0.005 if line.name.endswith("tax_rate") else 0.002
        fix = f"write {figure(line.mean * 1e4)} % if a fraction was meant"
        _warn_unless(inputs, maximum(line <= 0, line >= least), line, "this is implausibly low as a percentage", fix)


def _check_heating_value(inputs: Inputs, line: Line, key: str, formula: str) -> None:
    """A pure fuel's value is known. Another's is about 13.1 MJ per kg of the oxygen that burns it (Thornton's rule)."""
    masses = element_masses(formula)
    molar_mass = constant(sum(masses.values()), parse_unit("g/mol"))
    if not line.fits("MJ/kg") and not line.fits("MJ/mol"):
        return
    value = (line if line.fits("MJ/kg") else line / molar_mass).number_in("MJ/kg")
    if (fuel := known_fuel(formula)) is None:
        oxygen = masses.get("C", 0) * 32 / 12 + masses.get("H", 0) * 8 - masses.get("O", 0)
        if (usual := 13.1 * oxygen / molar_mass.mean) > 0:
            holds = (absolute(value * _KWH / usual - 1) > 0.15) * (value < 2 * usual)
            message = f"this is far from that of {formula}, about {figure(usual, 2)} MJ/kg"
            _warn_unless(inputs, holds, line, message, "check whether it is in MJ/kg or in kWh/kg")
        return
    other = "hhv" if key == "lhv" else "lhv"
    own, others = (fuel.lhv, fuel.hhv) if key == "lhv" else (fuel.hhv, fuel.lhv)
    is_other = (absolute(value / others - 1) < 0.015) * (absolute(value / own - 1) > 0.03)
    if is_other.mean:
        fix = f"it is the {other.upper()}: give it as {other}"
    elif abs(value.mean * _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean)} kWh/kg if that was meant"
    else:
        fix = f"check its unit, or remove it to take {figure(own)} MJ/kg"
    message = f"this contradicts the formula {formula}, whose {key.upper()} is {figure(own)} MJ/kg"
    _warn_unless(inputs, (absolute(value / own - 1) < 0.12) * (1 - is_other), line, message, fix)


def _check_price(inputs: Inputs, line: Line, formula: str, per_euro: float) -> None:
    """A price per kg for one per tonne, or the reverse: by the substance if it is known, or else by the plant."""
    price, lines = inputs.values[line.name], inputs.ledger.lines
    if price is None or not price.fits("money/kg"):
        return
    euros = absolute(price.number_in("money/kg")) / per_euro
    cost = lines.get(f"variable.{line.name.split('.')[1]}")
    if formula in _DEAREST or known_fuel(formula):
        is_fair = euros <= _DEAREST.get(formula, _DEAREST_FUEL)
    elif line.name.startswith("product.price"):
        is_fair = constant(1)
    elif cost is not None and "fci" in lines:
        turnover = absolute(cost.number_in("money/a")) / lines["fci"].number_in("money")
        is_fair = maximum(euros < 15, turnover < 10) * maximum(euros < 2, turnover < 100)
    else:
        return
    is_enough = maximum(euros >= _CHEAPEST_HYDROGEN, euros <= 0) if formula == "H2" else constant(1)
    if line.name.startswith("product.price") and "tcop" in lines and lines["production"].fits("t/a"):
        share = (price * lines["production"] / lines["tcop"]).number_in("1")
        is_fair, is_enough = is_fair * (share < 100), is_enough * maximum(share > 0.01, share <= 0)
    if with_money(line.unit, None).denominator().factor < 10:
        _warn_unless(inputs, is_fair, line, "this price is implausibly high", "check whether it is per t, not per kg")
    else:
        _warn_unless(inputs, is_enough, line, "this price is implausibly low", "check whether it is per kg, not per t")
