"""The cost band that LCOP falls in, and the delivery: its legs, their losses, and the delivered cost."""

import math
from functools import partial, reduce
from typing import TYPE_CHECKING, NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.opex.emission_factors import (
    KEY,
    Factor,
    intensity_unit,
    read_factor,
    starts_with_mass,
    yearly_emissions,
)
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.product import Leg, Product
from cestea_cli.costing.substance import differ
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

if TYPE_CHECKING:
    from cestea_cli.costing.transport import Haul

_CITATION = "Schorn et al. 2021, section 2.2"


def write_band(product: Product, unit_cost: Expr) -> None:
    """Write the band = 1 + the number of bands whose `max` LCOP exceeds."""
    bands = product.block.section("bands")
    entries = [bands.section(name) for name in bands.node]
    if not entries or "max" in entries[-1]:
        raise bands.error(None, "value", "the last band must be open above", "end with one like 'too expensive: {}'")
    ends = [product.per_unit(entry.number("max"), entry, "max") for entry in entries[:-1]]
    for entry, lower, upper in zip(entries[1:], ends, ends[1:], strict=False):
        message = "this band ends below the one before it"
        entry.check(upper > lower, "max", "range", message, "list them from the lowest up")
    bands.ledger.add("band", total([constant(1), *(unit_cost > end for end in ends)]), ONE, "Band of LCOP, from 1 up")


class Transport(NamedTuple):
    """A leg as far as it is known without the product: its loss, and the figures of its mode of transport."""

    block: InputBlock
    loss: Expr
    haul: "Haul | None"


def read_transports(root: InputBlock, economics: Economics) -> list[Transport]:
    """Read the legs in their order. A mode's loss and a leg's own combine as 1 − (1 − one) × (1 − the other)."""
    legs = root.section("delivery").section("legs")
    transports = legs.each(partial(_read_transport, economics))
    if len(transports) < len(legs.node):
        raise InputError
    if transports:
        arriving = math.prod((1 - transport.loss for transport in transports), start=constant(1))
        line = root.ledger.add("delivered_share", arriving, ONE, "Share of the production that arrives")
        line.mark(higher_is_better=True)
    return transports


def _read_transport(economics: Economics, leg: InputBlock) -> Transport:
    if not any(key in leg for key in ("transport", "rate", "cost", "loss", KEY)):
        fix = "add a transport from `cestea library transport`, or a rate, cost or loss"
        raise leg.error(None, "missing", "this leg has no cost and no loss", fix)
    loss, haul = leg.number("loss") if "loss" in leg else constant(0), None
    if "transport" in leg:
        from cestea_cli.costing.transport import write_transport

        haul = write_transport(leg, economics, f"transport.{leg.id}")
        loss = 1 - (1 - haul.loss) * (1 - loss) if "loss" in leg else haul.loss
    timeline_of(leg).require_constant(loss, "the loss on a leg")
    return Transport(leg, leg.ledger.add(f"leg.{leg.id}.loss", loss, ONE, f"{leg.name}, loss").mark(owner=leg.id), haul)


def write_legs(delivery: InputBlock, product: Product, transports: list[Transport]) -> None:
    """Write what each leg charges and emits for a unit of product that arrives. None of that depends on LCOP."""
    ledger = delivery.ledger
    for transport in transports:
        with located(transport.block.place, transport.block.path):
            product.legs.append(_write_leg(product, transport))
    if not transports or any(key in delivery for key in ("cost", "rate", "distance")):
        charges = _own_charges(product, delivery, needs_rate="distance" in delivery or "cost" not in delivery)
        product.legs.append(Leg("", "Shipping", delivery, constant(0), total(charges)))
    if transports:
        share = ledger["delivered_share"]
        amount = ledger.add("delivered_amount", product.production * share, None, "Amount delivered")
        amount.mark(Kind.AMOUNT, higher_is_better=True)


def _own_charges(product: Product, block: InputBlock, needs_rate: bool = False) -> list[Expr]:
    """Return cost and rate × distance, as far as they are given, in money per unit of product."""
    charges = [product.per_unit(block.number("cost"), block, "cost")] if "cost" in block else []
    if needs_rate or "rate" in block:
        charges.append(product.per_unit(read_price(block, "rate") * block.number("distance"), block, "rate"))
    return charges


def _write_leg(product: Product, transport: Transport) -> Leg:
    block, haul, name = transport.block, transport.haul, f"leg.{transport.block.id}"
    charges, emitted, energy = _own_charges(product, block), list[Expr](), None
    if KEY in block:
        emitted.append(_own_emissions(product, block))
    if haul is not None:
        mass = _cargo_mass(product, block, haul)
        charges.append(haul.cost * mass)
        if haul.emissions is not None:
            emitted.append(haul.emissions * mass)
        energy = None if haul.energy is None else haul.energy * mass
    citation = block.text("citation", "" if haul is None else haul.citation)
    label = f"{block.name}, charge"
    charge = _weighted(product, f"{name}.charges", total(charges, product.own_unit), label)
    charge = block.ledger.add(f"{name}.charge", charge, None, label, citation)
    intensity = None
    if emitted:
        unit, label = intensity_unit(product.production), f"{block.name}, emissions"
        intensity = block.ledger.add(f"{name}.emissions", total(emitted), unit, label, citation).mark(owner=block.id)
    return Leg(block.id, block.name, block, transport.loss, charge.mark(owner=block.id), intensity, energy)


def _weighted(product: Product, name: str, charge: Expr, label: str) -> Expr:
    """Return a charge that changes by year as its mean over the product, if the production changes too."""
    timeline, made = timeline_of(product.block), product.production
    if not (timeline.changes(charge) and timeline.changes(made)):
        return charge
    return (timeline.levelized(name, charge * made, label) / made).to(charge.unit)


def _cargo_mass(product: Product, leg: InputBlock, haul: "Haul") -> Expr:
    """Return the mass of one unit of product, by its own heating value or else by that of the mode's cargo."""
    made, one = product.substance.identified(), constant(1, product.production.unit)
    if differ(made.formula, haul.formula):
        message = f"this mode of transport carries {haul.formula}, but the product is {made.formula}"
        leg.warn("transport", "cargo", message, "choose another mode from `cestea library transport`")
    mass = made.measure(one, "t/a")
    if mass is None and haul.lhv is not None and made.basis == "LHV" and one.fits("MWh/a"):
        mass = (one / haul.lhv).to("t/a")
    if mass is None:
        message = f"this mode of transport is costed by mass, but the product is measured in {one.unit}"
        raise leg.error("transport", "unit", message, "add lhv, density or formula to the product")
    return mass / one


def _own_emissions(product: Product, leg: InputBlock) -> Expr:
    """Return a leg's emission factor per unit of product. One that is per distance is multiplied by the distance."""
    factor, one = leg.number(KEY), constant(1, product.production.unit)
    is_formula = leg.text(KEY).startswith("=")
    if not is_formula and not str(factor.unit):
        return yearly_emissions(leg, read_factor(leg), one, product.substance) / one  # only 0 needs no unit
    if not is_formula and not starts_with_mass(str(factor.unit)):
        message = f"this must be a mass of CO2e per unit, but its unit is {factor.unit}"
        raise leg.error(KEY, "unit", message, "give it like 30 g/(t*km) or 20 kg/t")
    if factor.unit.power_of("length") % 3:
        factor = factor * leg.number("distance")
    return yearly_emissions(leg, Factor(factor), one, product.substance.identified()) / one


def _after(cost: Expr, leg: Leg) -> Expr:
    """Return the cost of a unit after a leg = its cost before / (1 − loss) + the leg's charge."""
    return cost / (1 - leg.loss) + leg.charge


def sell_on_arrival(root: InputBlock, product: Product) -> None:
    """With `price_at: delivery`, let the cash flow pay for all legs, and earn the price only on what arrives."""
    if product.block.text("price_at") != "delivery":
        return
    if "delivery" not in root:
        message, fix = "the price applies at delivery, but the plant has none", "add a delivery, or remove this"
        raise product.block.error("price_at", "missing", message, fix)
    if "delivery" in root.node.block("streams"):
        message = "with price_at: delivery, the cash flow uses this id for the cost of the delivery"
        raise root.section("streams").error("delivery", "duplicate", message, "choose another id")
    product.sold_share = root.ledger.lines.get("delivered_share", product.sold_share)
    charges = reduce(_after, product.legs, constant(0, product.own_unit)) * product.sold
    product.cash_costs["delivery"] = add_yearly_cost(root, "delivery_charges", charges, "Delivery", _CITATION)


def write_delivery(delivery: InputBlock, product: Product, unit_cost: Expr) -> None:
    """Write the delivered cost, which is the cost of a unit after the last leg, and what the delivery adds to LCOP."""
    ledger, has_legs = delivery.ledger, any(leg.id for leg in product.legs)
    cost = at_gate = product.costs[0] if has_legs else unit_cost
    citation = "Each leg: cost before / (1 − loss) + charge" if has_legs else _CITATION
    for leg in product.legs:
        cost = _after(cost, leg)
        if leg.id:
            cost = ledger.add(f"leg.{leg.id}.cost_after", cost, product.own_unit, f"Cost after {leg.name}")
        product.costs_after_legs.append(cost)
    product.report("shipping", cost - at_gate if has_legs else product.legs[0].charge, "Shipping", citation)
    delivered = product.report("delivered_cost", cost, "Delivered cost", citation)
    ledger.key_figures.append(delivered.mark(Kind.TOTAL))
    if "price_at" not in product.block and "finance" in delivery.inputs.root:
        message = "the selling price is ex works, so the cash flow leaves out the delivery"
        delivery.warn(None, "ex-works", message, "add price_at: gate or price_at: delivery to the product", "note")
