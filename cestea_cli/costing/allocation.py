"""Co-product allocation: the product and the co-products share the plant's cost by energy, mass or value.

share = amount × weight / Σ (amount × weight), where the weight is the lower heating value, 1, or the price.
A by-product takes no share. Its credit lowers the cost before that is shared.
"""

from typing import NamedTuple

from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.opex.streams import Stream, yearly_value
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

RULES = ("energy", "mass", "value")
_NEEDS = {
    "energy": ("lower heating value", "add lhv, and density if it is measured by volume"),
    "mass": ("mass", "give its rate as a mass, or add lhv or density. Electricity and heat have no mass"),
    "value": ("price", "add price, per the unit that its amount is in"),
}
_CITATION = "Allocation by a property of the products, as in ISO 14044, section 4.3.4"


class _Output(NamedTuple):
    id: str
    block: InputBlock
    substance: Substance
    amount: Expr


def _outputs(product: Product, coproducts: list[Stream]) -> list[_Output]:
    outputs = [_Output("product", product.block, product.substance, product.production)]
    return outputs + [_Output(each.block.id, each.block, each.substance, each.amount) for each in coproducts]


def allocate(product: Product, coproducts: list[Stream]) -> None:
    """Write the lines `allocation.<id>`, and set the product's share of the costs."""
    block, ledger = product.block, product.block.ledger
    if "allocation" not in block:
        if coproducts:
            fix = "add allocation: energy, mass or value to the product, or write kind: byproduct for a credit"
            raise coproducts[0].block.error("kind", "missing", "a co-product needs a rule to share the costs", fix)
        return
    rule = block.text("allocation")
    if not coproducts:
        ledger.add("allocation.product", constant(1), ONE, f"Share of {product.name}", _CITATION)
        return
    outputs = _outputs(product, coproducts)
    weights = [_weight(output, rule) for output in outputs]
    if lacking := [output.block for output, weight in zip(outputs, weights, strict=True) if weight is None]:
        what, fix = _NEEDS[rule]
        message = f"allocation by {rule} needs the {what} of "
        raise InputError(*(each.finding(None, "missing", message + each.name, fix, "error") for each in lacking))
    _write_shares(outputs, [weight for weight in weights if weight is not None], rule)
    product.share = ledger["allocation.product"]


def _weight(output: _Output, rule: str) -> Expr | None:
    """Return the yearly energy, mass or value of an output, or None if the file does not give it."""
    block, substance, amount = output.block, output.substance.identified(), output.amount
    timeline, name = timeline_of(block), f"allocation_{rule}.{output.id}"
    if name in block.ledger:
        return timeline.held(block.ledger[name])
    if rule == "mass":
        weight = substance.measure(amount, "t/a")
    elif rule == "energy":
        weight = substance.energy(amount)
    elif "annual_cost" in block:
        weight = block.number("annual_cost").to(MONEY_PER_YEAR)
    elif "price" in block and "biomass_supply" not in block.node.block("price"):
        weight = substance.measure(amount * read_price(block), MONEY_PER_YEAR)
    else:
        return None
    if weight is None:
        return None
    # The shares are the same in every year: those of the levelized amounts.
    label = f"Yearly {rule} of {block.name}"
    return timeline.held(block.ledger.add(name, timeline.levelized(name, weight, label), None, label))


def _write_shares(outputs: list[_Output], weights: list[Expr], rule: str) -> None:
    whole, product = total(weights), outputs[0].block
    for output, weight in zip(outputs, weights, strict=True):
        block = output.block
        if rule == "value":
            message, fix = "allocation by value cannot use a negative price", "write kind: waste if it costs money"
            block.check(weight >= 0, "price", "range", message, fix)
        line = block.ledger.add(f"allocation.{output.id}", weight / whole, ONE, f"Share of {block.name}", _CITATION)
        line.mark(owner=output.id)
    product.check(whole > 0, "allocation", "range", f"the products have no {rule} to share by", "choose another rule")


def write_coproducts(product: Product, coproducts: list[Stream]) -> None:
    """Write each co-product's levelized cost = its share × TCOP / its amount, and what it earns in the cash flow."""
    ledger = product.block.ledger
    for stream in coproducts:
        block, name = stream.block, f"coproduct.{stream.block.id}"
        cost = ledger["tcop"] * ledger[f"allocation.{block.id}"] / stream.amount
        unit = stream.substance.labelled(MONEY / (stream.amount.unit * parse_unit("a")))
        line = ledger.add(f"{name}.lcop", cost, unit, f"Levelized cost of {block.name}", _CITATION)
        line.mark(owner=block.id).may_be_undefined = True
        if (value := yearly_value(stream)) is not None:
            credit = add_yearly_cost(block, f"{name}.credit", -value, f"Sales of {block.name}", "")
            product.cash_costs[block.id] = credit.mark(owner=block.id)
        elif "finance" in block.inputs.root:
            message = "this co-product has no price, so it earns nothing in the cash flow"
            block.warn(None, "no-price", message, "add a price, even if it is 0")


def write_every_rule(product: Product, coproducts: list[Stream]) -> None:
    """Write the product's share, cost and carbon intensity under each rule that the file has the data for."""
    ledger, outputs = product.block.ledger, _outputs(product, coproducts)
    for rule in RULES:
        weights = [weight for output in outputs if (weight := _weight(output, rule)) is not None]
        if len(weights) < len(outputs):
            continue
        share = ledger.add(f"share_by.{rule}", weights[0] / total(weights), ONE, f"Share by {rule}", _CITATION)
        cost = product.in_first_unit(ledger["tcop"] * share / product.production)
        lines = [share, ledger.add(f"lcop_by.{rule}", cost, None, f"LCOP, allocated by {rule}", _CITATION)]
        if "shared_emissions" in ledger:
            change = ledger["shared_emissions"] * (share - product.share) / product.production
            label = f"Carbon intensity, allocated by {rule}"
            lines.append(ledger.add(f"carbon_intensity_by.{rule}", ledger["carbon_intensity"] + change, None, label))
        for line in lines:
            line.may_be_undefined = True
