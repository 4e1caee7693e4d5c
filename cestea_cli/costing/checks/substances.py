"""Warnings for a price or a heating value that does not fit the substance of a stream or of the product."""

import re
from typing import NamedTuple

from cestea_cli.costing.checks.suspect_values import given, warn, warn_unless
from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.expression import Expr, absolute, all_of, any_of, constant, negation, where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.chemistry import element_masses, formula_of, known_fuel, mistyped_formula
from cestea_cli.plant.values.heating_values import is_near, megajoules_per_kg
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money


class _Prices(NamedTuple):
    """The plausible prices of a substance, in EUR/kg."""

    least: float
    most: float


_BULK = (
    "wood woodchips chips pellets biomass straw stover bagasse corn grain wheat coal coke char biochar charcoal "
    "limestone lime cement clinker sand steel urea ash slag sludge manure diesel gasoline kerosene naphtha"
)
# These limits are our own, and far wider than market prices.
_PRICES = {
    "water": _Prices(0, 0.05),
    "H2O": _Prices(0, 0.5),
    "H2": _Prices(0.05, 100),
    **dict.fromkeys(("CO2", "O2", "N2"), _Prices(0.0005, 5)),
    **dict.fromkeys(_BULK.split(), _Prices(0.0005, 15)),
}
_FUEL_PRICES = _Prices(0.005, 20)
_LABORATORY_KG = 5000  # per year; a smaller amount is a laboratory supply and may have any price


def check_prices(inputs: Inputs, path: str, names: list[str], per_euro: float) -> None:
    """Warn of a price that seems to confuse kg and t. The first known word or formula in `names` is the substance."""
    for line in given(inputs, f"{path}.price"):
        price, per = inputs.values[line.local_name], with_money(line.unit, None).denominator()
        assert price is not None
        if "water" in names and price.fits("money/L"):
            price, per = price.to("money/L").relabel(parse_unit("money/kg")), per * parse_unit("kg/L")
        usual, is_per_kg = _usual_prices(names), per.factor < 10
        if not price.fits("money/kg") or not (is_per_kg or usual or path == "product"):
            continue
        euros = absolute(price.number_in("money/kg")) / per_euro
        if is_per_kg:
            holds = _is_not_too_high(inputs, path, price, euros, usual)
            warn_unless(inputs, holds, line, "this price is implausibly high", "check whether it is per t, not per kg")
        else:
            holds = any_of(euros <= 0, _is_not_too_low(inputs, path, price, euros, usual))
            warn_unless(inputs, holds, line, "this price is implausibly low", "check whether it is per kg, not per t")


def _usual_prices(names: list[str]) -> _Prices | None:
    listed = next((_PRICES[name] for name in names if name in _PRICES), None)
    return listed or (_FUEL_PRICES if known_fuel(names[-1]) else None)


def _is_not_too_low(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    holds = euros >= (usual.least if usual else 0)
    return all_of(holds, any_of(euros > 0.1, _price_over_cost(inputs, price) > 0.01)) if path == "product" else holds


def _is_not_too_high(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    if path == "product":
        return euros <= usual.most if usual else any_of(euros < 2, _price_over_cost(inputs, price) < 100)
    lines = inputs.ledger.lines
    if (line := lines.get(f"variable.{path.partition('.')[2]}")) is None or "fci" not in lines:
        return constant(1)
    cost = absolute(line.number_in("money/a"))
    is_laboratory_amount = cost < absolute(price.number_in("money/kg")) * _LABORATORY_KG
    if usual:
        return any_of(euros <= usual.most, is_laboratory_amount)
    turnover = cost / lines["fci"].number_in("money")
    # An expensive feedstock is plausible if the revenue covers it.
    revenue = _revenue(inputs)
    is_modest = any_of(euros < 15, turnover < 10)
    if revenue is not None:
        is_modest = where(revenue > 0, cost < 2 * revenue, is_modest)
    return any_of(euros < 2, is_laboratory_amount, all_of(is_modest, turnover < 100))


def _price_over_cost(inputs: Inputs, price: Expr) -> Expr:
    lines = inputs.ledger.lines
    if "tcop" not in lines or not lines["production"].fits("t/a"):
        return constant(1)
    return absolute(price * lines["production"] / lines["tcop"]).number_in("1")


def _revenue(inputs: Inputs) -> Expr | None:
    """Return price × production in money per year, if the price is in the product's unit and is not suspect."""
    price, made = inputs.values.get("product.price"), inputs.ledger.lines.get("production")
    if price is None or made is None or "product.price" in inputs.suspect or not (price * made).fits("money/a"):
        return None
    return (price * made).number_in("money/a")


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
    """Compare a heating value with Thornton's rule: about 13.1 MJ per kg of the oxygen that burns the fuel."""
    masses = element_masses(formula)
    oxygen = masses.get("C", 0) * 32 / 12 + masses.get("H", 0) * 8 - masses.get("O", 0)
    if (usual := 13.1 * oxygen / sum(masses.values())) > 1:
        holds = all_of(absolute(value * _KWH / usual - 1) > 0.15, value < 2 * usual)
        message = f"this is far from that of {formula}, about {figure(usual, 2)} MJ/kg"
        warn_unless(inputs, holds, line, message, "check whether it is in MJ/kg or in kWh/kg")


def _check_against_fuel(inputs: Inputs, line: Line, value: Expr, key: str, formula: str) -> None:
    fuel, other = known_fuel(formula), "hhv" if key == "lhv" else "lhv"
    own, others = getattr(fuel, key), getattr(fuel, other)
    is_other = all_of(is_near(value, others), absolute(value / own - 1) > 0.03)
    fix = f"check the number and its unit, or write {figure(own)} MJ/kg"
    if is_other.mean:
        fix = f"it is the {other.upper()}: give it as {other}"
    elif abs(value.mean * _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean)} kWh/kg if that was meant"
    elif abs(value.mean / _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean / _KWH)} MJ/kg if that was meant"
    message = f"this contradicts the formula {formula}, whose {key.upper()} is {figure(own)} MJ/kg"
    warn_unless(inputs, all_of(absolute(value / own - 1) < 0.12, negation(is_other)), line, message, fix)


def _check_order(inputs: Inputs, path: str) -> None:
    for lhv, hhv in zip(given(inputs, f"{path}.lhv"), given(inputs, f"{path}.hhv"), strict=False):
        if lhv.unit.fits(hhv.unit) and lhv.name not in inputs.suspect:
            warn_unless(inputs, hhv >= lhv * 0.999, hhv, "this is below the lhv", "check both, and their units")


def _check_implied(inputs: Inputs, price: Line, path: str) -> None:
    """Warn where a price per energy is read by the formula's LHV, but US units or a stated hhv suggest the HHV."""
    lines = inputs.ledger.lines
    amount = lines.get("production" if path == "product" else f"flow.{path.partition('.')[2]}")
    if amount is None or amount.unit.power_of("energy") or not price.unit.power_of("energy") or price.unit.qualifiers:
        return
    is_implied = f"{path}.lhv" in lines and not given(inputs, f"{path}.lhv")
    if is_implied and (given(inputs, f"{path}.hhv") or _US_ENERGY.search(str(price.unit))):
        message = "this is taken to be by the LHV, but may be by the HHV"
        warn(inputs, price, "qualifier", message, "write _HHV or _LHV after its unit of energy")


def check_substances(inputs: Inputs, per_euro: float | None) -> None:
    """Check the product and the streams. `per_euro` is the value of a euro in the plant's currency, if known."""
    streams = inputs.root.block("streams")
    owners = {"product": inputs.root.block("product")} | {f"streams.{id}": streams.block(id) for id in streams}
    for path, block in owners.items():
        formula = str(block.get("formula", ""))
        if meant := mistyped_formula(formula):
            message, fix = f"{formula} is another substance than {meant}", f"write {meant} if that was meant"
            inputs.findings.add(Diagnostic("formula", message, fix, block["formula"].place, path, "warning"))
        # The last word names the substance, as in green_hydrogen.
        words = [re.split(r"[\s_.-]+", str(name).strip())[-1].lower() for name in (block.get("name", ""), path)]
        named = next(filter(None, map(formula_of, words)), "")
        # Other names, such as methane, are also used for mixtures.
        check_heating_values(inputs, path, formula or ("H2" if named == "H2" else ""))
        if per_euro is not None:
            check_prices(inputs, path, [*words, formula_of(formula) or named], per_euro)
