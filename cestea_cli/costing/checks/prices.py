"""Warnings for a price per kg where one per tonne was meant, and the reverse."""

from cestea_cli.costing.checks.doubts import given, warn_unless
from cestea_cli.ledger.expression import Expr, absolute, constant, maximum, where
from cestea_cli.plant.values.chemistry import known_fuel
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money

_BULK = (
    "wood woodchips chips pellets biomass straw stover bagasse corn grain wheat coal coke char biochar charcoal "
    "limestone lime cement clinker sand steel urea ash slag sludge manure diesel gasoline kerosene naphtha"
)
# The least and the most that a substance may cost, in EUR/kg. They are ours, and well beyond any market's.
_BULK_PRICES, _FUEL_PRICES = (0.0005, 15.0), (0.005, 20.0)
_PRICES = {"water": (0.0, 0.05), "H2O": (0.0, 0.5), "H2": (0.05, 100.0)}
_PRICES |= dict.fromkeys(("CO2", "O2", "N2"), (0.0005, 5.0)) | dict.fromkeys(_BULK.split(), _BULK_PRICES)
_LABORATORY_KG = 5000  # a year


def check_prices(inputs: Inputs, path: str, names: list[str], per_euro: float) -> None:
    """`names` are words and formulas for the substance; the first that is known counts."""
    for line in given(inputs, f"{path}.price"):
        price, per = inputs.values[line.name], with_money(line.unit, None).denominator()
        assert price is not None
        if "water" in names and price.fits("money/L"):
            price, per = price.to("money/L").relabel(parse_unit("money/kg")), per * parse_unit("kg/L")
        if not price.fits("money/kg"):
            continue
        euros, usual = absolute(price.number_in("money/kg")) / per_euro, _usual_prices(names)
        if per.factor < 10:
            holds = _is_not_too_high(inputs, path, price, euros, usual)
            warn_unless(inputs, holds, line, "this price is implausibly high", "check whether it is per t, not per kg")
        else:
            holds = euros >= (usual[0] if usual else 0)
            if path == "product":
                holds = holds * maximum(euros > 0.1, _price_over_cost(inputs, price) > 0.01)
            message, fix = "this price is implausibly low", "check whether it is per kg, not per t"
            warn_unless(inputs, maximum(euros <= 0, holds), line, message, fix)


def _usual_prices(names: list[str]) -> tuple[float, float] | None:
    listed = next((_PRICES[name] for name in names if name in _PRICES), None)
    return listed or (_FUEL_PRICES if known_fuel(names[-1]) else None)


def _is_not_too_high(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: tuple[float, float] | None) -> Expr:
    if path == "product":
        return euros <= usual[1] if usual else maximum(euros < 2, _price_over_cost(inputs, price) < 100)
    lines = inputs.ledger.lines
    if (line := lines.get(f"variable.{path.partition('.')[2]}")) is None or "fci" not in lines:
        return constant(1)
    cost = absolute(line.number_in("money/a"))
    is_by_the_bottle = cost < absolute(price.number_in("money/kg")) * _LABORATORY_KG
    if usual:
        return maximum(euros <= usual[1], is_by_the_bottle)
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
