"""The emissions that the product avoids by replacing another, and what a tonne of them costs."""

import math

from cestea_cli.costing.emissions.factors import KEY, YEARLY, Factor, read_factor, yearly_emissions
from cestea_cli.costing.emissions.intensity import write_intensity
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.operating.streams import read_price
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.ledger.expression import Expr, absolute, constant, where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.section import Section
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_SAME_FUEL = 0.03
"""Two heating values within this share are taken for those of one fuel."""


def write_abatement(product: Product, emitted: Line, in_use: Expr | None) -> None:
    """abatement cost [money/t CO2e] = (TCOP − cost of what is replaced) / (its emissions − ours).

    `in_use` is the part of our emissions that using the product gives off.
    """
    replaced = product.section.section("replaces")
    ledger, factor = replaced.ledger, read_factor(replaced)
    amount, substance = _amount_replaced(product, replaced)
    theirs = yearly_emissions(replaced, factor, amount, substance)
    theirs = _with_use(replaced, factor, theirs, in_use)
    theirs = ledger.add("replaced.emissions", theirs, YEARLY, "Emissions of the product replaced")
    write_intensity(product, "replaced.carbon_intensity", theirs, "Carbon intensity of the product replaced")
    avoided = ledger.add("avoided_emissions", theirs - emitted, YEARLY, "Emissions avoided")
    ledger.add("emission_saving", avoided / theirs, ONE, "Emission saving").may_be_undefined = True
    if "price" not in replaced:
        return
    price = read_price(replaced)
    _check_same_fuel(product, replaced, factor, price)
    if (cost := substance.convert(amount * price, MONEY_PER_YEAR)) is None:
        message = f"this is in {price.unit}, but what is replaced is counted in {amount.unit}"
        raise replaced.error("price", "unit", message, "price it by that kind of unit, or add an lhv or density")
    cost = ledger.add("replaced.cost", cost, MONEY_PER_YEAR, "Cost of the product replaced")
    per_tonne = (ledger["tcop"] - cost) / avoided
    per_tonne = where(avoided > 0, per_tonne, constant(math.nan, per_tonne.unit))
    ledger.add("abatement_cost", per_tonne, "money/t", "Abatement cost").may_be_undefined = True
    message = "the product emits no less than the one it replaces, so it has no abatement cost"

    def detail() -> str:
        return f"{figure(emitted.mean)} against {figure(theirs.mean)} t CO2e/a"

    replaced.check(
        avoided > 0, None, "no-abatement", message, "check both factors and their boundaries", "warning", detail
    )


def _amount_replaced(product: Product, replaced: Section) -> tuple[Expr, Substance]:
    """The same amount of the same substance, or the same energy of a fuel with its own heating value."""
    if "lhv" not in replaced and "density" not in replaced:
        return product.production, product.substance
    by_energy = "lhv" in replaced
    if (amount := product.substance.convert(product.production, "MWh/a" if by_energy else "t/a")) is None:
        key, kind = ("lhv", "energy") if by_energy else ("density", "mass")
        raise replaced.error(
            key, "unit", f"the product's own {kind} is not known", "give the product an lhv or formula"
        )
    return amount, read_substance(replaced)


def _with_use(replaced: Section, factor: Factor, theirs: Expr, in_use: Expr | None) -> Expr:
    """A factor that ends at the gate gains the product's own use, so that both sides have one boundary."""
    ends_at_gate = factor.covers in ("supply", "plant")
    if "boundary" in replaced:
        is_gate = replaced.text("boundary") == "gate"
        if factor.covers and is_gate != ends_at_gate:
            raise replaced.error("boundary", "conflict", "the library's factor has the other boundary", "remove this")
        ends_at_gate = is_gate
    elif in_use is not None and not factor.covers:
        message = "this is less than burning the product gives, so it seems to end at the gate"
        fix = "add boundary: gate if it does, or boundary: use if it includes combustion"
        replaced.check(theirs >= 0.9 * in_use, KEY, "replaces-boundary", message, fix, "warning")
    return theirs + in_use if ends_at_gate and in_use is not None else theirs


def _check_same_fuel(product: Product, replaced: Section, factor: Factor, price: Expr) -> None:
    """A price per tonne or litre has two readings if the library's factor is that of another fuel."""
    mass, energy = (product.substance.convert(product.production, unit) for unit in ("t/a", "MWh/a"))
    if "lhv" in replaced or factor.lhv is None or mass is None or energy is None or price.fits("money/MJ"):
        return
    is_same = absolute((energy / mass / factor.lhv).to(ONE) - 1) <= _SAME_FUEL
    message = "the factor is that of another fuel, so it is not clear whose amount this price is for"
    fix = f"give the price per GJ, or add lhv: {figure(factor.lhv.mean)} MJ/kg beside it if it is that fuel's"
    replaced.check(is_same, "price", "unit", message, fix)
