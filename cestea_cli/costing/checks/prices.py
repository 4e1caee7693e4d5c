"""Warnings for a price per kg where one per tonne was meant, and the reverse."""

from typing import NamedTuple

from cestea_cli.costing.checks.doubts import given, warn_unless
from cestea_cli.ledger.expression import Expr, absolute, constant, maximum, where
from cestea_cli.plant.values.chemistry import known_fuel
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money


class _Prices(NamedTuple):
    """What a substance may cost, in EUR/kg."""

    least: float
    most: float


_BULK = (
    "wood woodchips chips pellets biomass straw stover bagasse corn grain wheat coal coke char biochar charcoal "
    "limestone lime cement clinker sand steel urea ash slag sludge manure diesel gasoline kerosene naphtha"
)
# These are ours, and well beyond any market's.
_PRICES = {
    "water": _Prices(0, 0.05),
    "H2O": _Prices(0, 0.5),
    "H2": _Prices(0.05, 100),
    **dict.fromkeys(("CO2", "O2", "N2"), _Prices(0.0005, 5)),
    **dict.fromkeys(_BULK.split(), _Prices(0.0005, 15)),
}
_FUEL_PRICES = _Prices(0.005, 20)
_LABORATORY_KG = 5000  # a year; so little is bought by the bottle, at any price


def check_prices(inputs: Inputs, path: str, names: list[str], per_euro: float) -> None:
    """`names` are words and formulas for the substance; the first that is known counts."""
    for line in given(inputs, f"{path}.price"):
        price, per = inputs.values[line.name], with_money(line.unit, None).denominator()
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
            holds = maximum(euros <= 0, _is_not_too_low(inputs, path, price, euros, usual))
            warn_unless(inputs, holds, line, "this price is implausibly low", "check whether it is per kg, not per t")


def _usual_prices(names: list[str]) -> _Prices | None:
    listed = next((_PRICES[name] for name in names if name in _PRICES), None)
    return listed or (_FUEL_PRICES if known_fuel(names[-1]) else None)


def _is_not_too_low(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    holds = euros >= (usual.least if usual else 0)
    return holds * maximum(euros > 0.1, _price_over_cost(inputs, price) > 0.01) if path == "product" else holds


def _is_not_too_high(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    if path == "product":
        return euros <= usual.most if usual else maximum(euros < 2, _price_over_cost(inputs, price) < 100)
    lines = inputs.ledger.lines
    if (line := lines.get(f"variable.{path.partition('.')[2]}")) is None or "fci" not in lines:
        return constant(1)
    cost = absolute(line.number_in("money/a"))
    is_by_the_bottle = cost < absolute(price.number_in("money/kg")) * _LABORATORY_KG
    if usual:
        return maximum(euros <= usual.most, is_by_the_bottle)
    turnover = cost / lines["fci"].number_in("money")
    # A dear feed is no slip if the product pays for it.
    revenue = _revenue(inputs)
    is_modest = maximum(euros < 15, turnover < 10)
    if revenue is not None:
        is_modest = where(revenue > 0, cost < 2 * revenue, is_modest)
    return maximum(euros < 2, is_by_the_bottle, is_modest * (turnover < 100))


def _price_over_cost(inputs: Inputs, price: Expr) -> Expr:
    lines = inputs.ledger.lines
    if "tcop" not in lines or not lines["production"].fits("t/a"):
        return constant(1)
    return absolute(price * lines["production"] / lines["tcop"]).number_in("1")


def _revenue(inputs: Inputs) -> Expr | None:
    """Price × production in money a year, if the price is given by the product's kind of unit and not in doubt."""
    price, made = inputs.values.get("product.price"), inputs.ledger.lines.get("production")
    if price is None or made is None or "product.price" in inputs.doubted or not (price * made).fits("money/a"):
        return None
    return (price * made).number_in("money/a")
