"""The emissions that the product avoids by replacing another, and the cost of CO2 avoided (abatement cost)."""

import math

from cestea_cli.costing.emissions.flows import HOLDS_COMBUSTION, Flow
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.emission_factors import (
    KEY,
    YEARLY,
    Factor,
    add_yearly,
    read_factor,
    write_intensity,
    yearly_emissions,
)
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance, differ, mismatch, read_substance, transferred
from cestea_cli.ledger.expression import Expr, absolute, constant, where
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.qualifiers import below
from cestea_cli.units.unit import ONE, Unit

_MISMATCH = "replaces-boundary"
_SAME_FUEL = 0.03
"""Two heating values that differ by less than this share are assumed to belong to the same fuel."""


def write_abatement(product: Product, flows: list[Flow], emitted: Expr, other: Product | None = None) -> None:
    """Write the avoided emissions and their cost. The last of `flows` is the product.

    abatement cost [money/t CO2e] = (our cost − cost of the product replaced) / (its emissions − ours)

    The two are compared at the gate. They are compared after the delivery if the price applies there, or if the
    product replaced is that of an `other` plant.
    """
    replaced, made = product.block.section("replaces"), flows[-1].substance
    ledger, amount, our_cost = replaced.ledger, product.production, replaced.ledger["tcop"] * product.share
    replaced.one_of("emission_factor", "supplier")
    emitted = ledger.lines.get("allocated_emissions.product", emitted)
    if product.legs and (other is not None or product.block.text("price_at", "gate") == "delivery"):
        amount = ledger.lines.get("delivered_amount", amount)
        emitted, our_cost = ledger.lines.get("delivered_emissions", emitted), product.cost_to_buyer * amount
    elif product.legs and "price_at" not in product.block:
        message, fix = "the comparison is made at the gate, without the delivery", "add price_at: gate or delivery"
        replaced.warn(None, "ex-works", message, f"{fix} to the product", "note")
    theirs, cost = (
        _of_plant(replaced, made, amount, other) if other is not None else _as_stated(replaced, flows, amount)
    )
    theirs = add_yearly(replaced, "replaced.emissions", theirs, "Emissions of the product replaced")
    label = "Carbon intensity of the product replaced"
    write_intensity(replaced, made, amount, "replaced.carbon_intensity", theirs, label)
    avoided = ledger.add("avoided_emissions", theirs - emitted, YEARLY, "Emissions avoided").mark(higher_is_better=True)
    saving = ledger.add("emission_saving", avoided / theirs, ONE, "Emission saving").mark(higher_is_better=True)
    saving.may_be_undefined = True
    if cost is None:
        return
    cost = timeline_of(replaced).levelized("replaced.cost", cost)
    cost = ledger.add("replaced.cost", cost, MONEY_PER_YEAR, "Cost of the product replaced")
    per_tonne = (our_cost.to(MONEY_PER_YEAR) - cost) / avoided
    per_tonne = where(avoided > 0, per_tonne, constant(math.nan, per_tonne.unit))
    abatement = ledger.add("abatement_cost", per_tonne, "money/t_CO2e", "Abatement cost").mark(Kind.TOTAL)
    abatement.may_be_undefined = True
    ledger.key_figures.append(abatement)
    message = "the product emits no less than the one it replaces, so it has no abatement cost"

    def detail() -> str:
        return f"{figure(emitted.mean)} against {figure(theirs.mean)} t CO2e/a"

    replaced.check(
        avoided > 0, None, "no-abatement", message, "check both factors and their boundaries", "warning", detail
    )


def _as_stated(replaced: InputBlock, flows: list[Flow], ours: Expr) -> tuple[Expr, Expr | None]:
    """Return the yearly emissions and cost of the product replaced, from its emission factor and its price."""
    made, factor = flows[-1].substance, read_factor(replaced)
    amount, substance = _amount_replaced(ours, made, replaced)
    # The library's heating value is that of its own fuel, so it does not apply to our product.
    by_factor = yearly_emissions(replaced, factor._replace(lhv=None), amount, substance)
    arriving = constant(1) if ours is flows[-1].amount else (ours / flows[-1].amount).to(ONE)
    emitted = _on_our_boundary(replaced, factor, by_factor / arriving, flows) * arriving
    if "price" not in replaced:
        return emitted, None
    price = read_price(replaced)
    _check_same_fuel(made, replaced, factor, price)
    if (cost := substance.convert(amount * price, MONEY_PER_YEAR)) is None:
        message = f"this is in {price.unit}, but the product replaced is measured in {amount.unit}"
        raise replaced.error("price", "unit", message, "give the price per that unit, or add lhv or density")
    return emitted, cost


def _of_plant(replaced: InputBlock, made: Substance, ours: Expr, other: Product) -> tuple[Expr, Expr]:
    """Return the yearly emissions and cost of making the same amount in another plant."""
    for key in ("price", "boundary", "lhv", "density"):
        if key in replaced:
            replaced.one_of("supplier", key)
    name, held = replaced.text("supplier"), timeline_of(replaced).held
    if other.footprint is None:
        message, fix = f"the supplier '{name}' counts no emissions", "give its streams an emission_factor or carbon"
        raise replaced.error("supplier", "missing", message, fix)
    amount = replaced_amount(replaced, made, ours, other.substance, other.production.unit)
    return amount * held(other.footprint.delivered), (amount * held(other.cost_to_buyer)).to(MONEY_PER_YEAR)


def replaced_amount(replaced: InputBlock, ours: Substance, amount: Expr, theirs: Substance, unit: Unit) -> Expr:
    """Return the yearly amount of another plant's product that ours replaces. Two fuels are compared MJ for MJ."""
    ours, theirs = ours.identified(), theirs.identified()
    is_same = ours.formula and theirs.formula and not differ(ours.formula, theirs.formula)
    if not is_same and (energy := ours.energy(amount)) is not None and theirs.knows("LHV"):
        converted = transferred(energy, Substance(), theirs, unit)
    else:
        converted = None if mismatch(ours, theirs) else transferred(amount, ours, theirs, unit)
    if converted is None:
        message = f"the product, in {amount.unit}, cannot be compared with that of this supplier, in {unit}"
        raise replaced.error("supplier", "unit", message, "give both products an lhv, or the same kind of unit")
    return converted


def _amount_replaced(production: Expr, made: Substance, replaced: InputBlock) -> tuple[Expr, Substance]:
    """Return the same amount of the same substance, or the same energy of a fuel that has its own heating value."""
    if "lhv" not in replaced and "density" not in replaced:
        return production, made
    by_energy = "lhv" in replaced
    if (amount := made.convert(production, "MWh_LHV/a" if by_energy else "t/a")) is None:
        key, kind = ("lhv", "energy") if by_energy else ("density", "mass")
        raise replaced.error(
            key, "unit", f"the product's own {kind} is not known", "give the product an lhv or formula"
        )
    return amount, read_substance(replaced)


def _ends_at_gate(replaced: InputBlock, factor: Factor) -> bool:
    by_library = factor.covers in ("supply", "plant")
    if "boundary" not in replaced:
        return by_library
    by_user = replaced.text("boundary") == "gate"
    if factor.covers and by_user != by_library:
        raise replaced.error("boundary", "conflict", "the library's factor has the other boundary", "remove this")
    return by_user


def _on_our_boundary(replaced: InputBlock, factor: Factor, theirs: Expr, flows: list[Flow]) -> Expr:
    """Return the replaced emissions within our system boundary, adding the product's use if they end at the gate."""
    made, ends_at_gate = flows[-1], _ends_at_gate(replaced, factor)
    if made.in_use is not None:
        if not factor.covers and "boundary" not in replaced:
            message = "this is less than the CO2 from burning the product, so it seems to end at the factory gate"
            fix = "add boundary: gate if it does, or boundary: use if it includes combustion"
            replaced.check(theirs >= HOLDS_COMBUSTION * made.in_use, KEY, _MISMATCH, message, fix, "warning")
        return theirs + made.in_use if ends_at_gate else theirs
    is_fuel = made.substance.knows("LHV") or "LHV" in below(factor.value.unit) or factor.covers == "plant"
    includes_use = any(flow.has_origin and flow.kind != "utility" for flow in flows)
    if is_fuel and made.co2_per_tonne != 0 and not made.is_stored and ends_at_gate == includes_use:
        ours, other = ("includes", "does not") if includes_use else ("leaves out", "includes it")
        message = f"the plant's figure {ours} the product's combustion, and this one {other}"
        fix = "give the product a formula and a mass, or an emission_factor for its use"
        replaced.warn(KEY, _MISMATCH, message, fix)
    return theirs


def _check_same_fuel(made: Substance, replaced: InputBlock, factor: Factor, price: Expr) -> None:
    """Refuse a price per tonne or litre if the library's factor is for another fuel, as the price is ambiguous."""
    if "lhv" in replaced or factor.lhv is None or not made.knows("LHV") or price.fits("money/MJ"):
        return
    if (lhv := made.convert(constant(1), "MJ_LHV/kg")) is None:
        return
    is_same = absolute((lhv / factor.lhv).to(ONE) - 1) <= _SAME_FUEL
    message = "the emission factor is for another fuel, so it is not clear which of the two fuels this price is for"
    fix = f"give the price per GJ, or add lhv: {figure(factor.lhv.mean)} MJ/kg if the price is for the other fuel"
    replaced.check(is_same, "price", "unit", message, fix)
