"""The cost band that LCOP falls in, and the delivered cost."""

from functools import partial

from cestea_cli.costing.opex.streams import read_price
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


def write_band(product: Product, unit_cost: Expr) -> None:
    """Write the band = 1 + the number of bands whose `max` LCOP exceeds."""
    bands = product.section.section("bands")
    entries = [bands.section(name) for name in bands.node]
    if not entries or "max" in entries[-1]:
        raise bands.error(None, "value", "the last band must be open above", "end with one like 'too expensive: {}'")
    ends = [product.per_unit(entry.number("max"), entry, "max") for entry in entries[:-1]]
    for entry, lower, upper in zip(entries[1:], ends, ends[1:], strict=False):
        message = "this band ends below the one before it"
        entry.check(upper > lower, "max", "range", message, "list them from the lowest up")
    bands.ledger.add("band", total([constant(1), *(unit_cost > end for end in ends)]), ONE, "Band of LCOP, from 1 up")


def write_delivery(delivery: InputBlock, product: Product, unit_cost: Expr) -> None:
    """Write the delivered cost = LCOP + cost + rate × distance, per unit of product (Schorn et al. 2021, 2.2)."""
    citation = "Schorn et al. 2021, section 2.2"
    per_unit = partial(product.per_unit, block=delivery)
    parts = [per_unit(delivery.number("cost"), key="cost")] if "cost" in delivery else []
    if "rate" in delivery or "distance" in delivery or not parts:
        parts.append(per_unit(read_price(delivery, "rate") * delivery.number("distance"), key="rate"))
    product.report("shipping", total(parts), "Shipping", citation)
    delivered = product.report("delivered_cost", unit_cost + total(parts), "Delivered cost", citation)
    delivery.ledger.key_figures.append(delivered.mark(Kind.TOTAL))
