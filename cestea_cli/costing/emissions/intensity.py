"""The carbon intensity of the product: after allocation to co-products, at the gate, and delivered."""

from typing import NamedTuple

from cestea_cli.costing.emissions.flows import Flow, non_fossil_part, sum_of
from cestea_cli.costing.opex.emission_factors import NOTHING, YEARLY, add_yearly, write_intensity
from cestea_cli.costing.product import Footprint, Product
from cestea_cli.ledger.expression import Expr, maximum
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.over_time.timeline import timeline_of


class Accounts(NamedTuple):
    """The flows of a plant, the last of which is the product, with the emissions and the traced carbon of each."""

    flows: list[Flow]
    lines: dict[Flow, Line]
    traced: dict[Flow, Expr]

    def non_fossil(self, flow: Flow) -> Expr:
        """Return the carbon in a product that entered without counting as an emission."""
        return non_fossil_part(self.flows, self.traced[flow]) if flow in self.traced else NOTHING

    def after_gate(self, flow: Flow) -> Expr:
        """Return what using a product releases, whatever the origin of its carbon."""
        return sum_of([self.lines.get(flow), self.traced.get(flow)])

    def of_use(self, flow: Flow) -> Expr:
        """Return the part of the plant's emissions that comes from using a product."""
        return self.after_gate(flow) - self.non_fossil(flow)


def write_intensities(product: Product, accounts: Accounts, yearly: Line) -> None:
    """Write the carbon intensities, and set the product's footprint if a chain needs it."""
    block, made = product.block, accounts.flows[-1]
    emitted = _allocated(product, accounts, yearly)
    intensity = write_intensity(
        made.block, made.substance, made.amount, "carbon_intensity", emitted, "Carbon intensity"
    )
    block.ledger.key_figures.append(intensity[0].mark(Kind.TOTAL))
    at_gate = emitted - accounts.after_gate(made)
    if made.in_use is not None:
        at_gate = add_yearly(block, "emissions_at_gate", at_gate, "Emissions up to the gate")
        label = "Carbon intensity at the gate"
        write_intensity(block, made.substance, made.amount, "carbon_intensity_at_gate", at_gate, label)
    if block.ledger.parent is not None or product.legs or any(flow.supplier for flow in accounts.flows):
        product.footprint = _footprint(product, accounts, emitted, at_gate)
    if any(leg.id for leg in product.legs):
        _write_delivered(product, made)


def _allocated(product: Product, accounts: Accounts, yearly: Line) -> Line:
    """Write each product's emissions = its share × the plant's emissions before any use + those of its own use."""
    sold, block = [flow for flow in accounts.flows if flow.is_sold], product.block
    if len(sold) == 1:
        return yearly
    ledger, made = block.ledger, sold[-1]
    shared = yearly - sum_of(map(accounts.of_use, sold))
    shared = add_yearly(block, "shared_emissions", shared, "Emissions without the use of the products")
    for flow in sold:
        own = shared * ledger[f"allocation.{flow.id}"] + accounts.of_use(flow)
        line = add_yearly(block, f"allocated_emissions.{flow.id}", own, f"Emissions of {flow.name}").mark(owner=flow.id)
        if flow is not made:
            name, label = f"coproduct.{flow.id}.carbon_intensity", f"Carbon intensity of {flow.name}"
            for intensity in write_intensity(block, flow.substance, flow.amount, name, line, label):
                intensity.mark(owner=flow.id).may_be_undefined = True
    return line


def _footprint(product: Product, accounts: Accounts, emitted: Expr, at_gate: Expr) -> Footprint:
    """Return the emissions per unit, after each leg = those before it / (1 − loss) + the leg's own.

    They include the product's carbon as released, which is what becomes of cargo that is lost or burnt as fuel.
    """
    made, timeline = accounts.flows[-1], timeline_of(product.block)

    def per_unit(name: str, yearly: Expr, label: str) -> Expr:
        return timeline.levelized(name, yearly.to(YEARLY), label) / product.production

    carbon = NOTHING if made.carbon is None else made.carbon
    fossil = NOTHING if made.covers == "biogenic_combustion" else carbon - accounts.non_fossil(made)
    released = at_gate + accounts.non_fossil(made) + fossil
    if made.by_factor is not None:
        # A factor may stand for more than the product's carbon. The buyer takes that over too.
        released = maximum(released, emitted)
    is_material = made.carbon is not None and made.substance.measure(made.amount, "t/a") is not None
    steps = [per_unit("emissions_if_released", released, "Emissions with the product's carbon released")]
    for leg in product.legs:
        arriving = steps[-1] / (1 - leg.loss)
        steps.append(arriving if leg.emitted is None else arriving + leg.emitted)
    return Footprint(
        steps,
        in_use=emitted / product.production - steps[0],
        carbon=carbon / product.production if is_material else None,
        fossil=per_unit("fossil_carbon", fossil, "Fossil carbon in the product"),
        has_origin=made in accounts.traced or bool(made.covers),
    )


def _write_delivered(product: Product, made: Flow) -> None:
    assert product.footprint is not None
    block, arriving = product.block, product.block.ledger["delivered_amount"]
    yearly = product.footprint.delivered * arriving
    yearly = block.ledger.add("delivered_emissions", yearly, YEARLY, "Emissions with the delivery")
    label = "Delivered carbon intensity"
    lines = write_intensity(block, made.substance, arriving, "delivered_carbon_intensity", yearly, label)
    lines[0].mark(Kind.TOTAL)
