"""Factors on a source's cost: its own range, a plain factor, and learning."""

from cestea_cli.costing.equipment.scaling import SourceContext
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, minimum
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.source_choice import MEAN
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


def adjustment(context: SourceContext) -> Expr:
    """Return the product of the range factor, the cost factors of source and item, and the learning factor."""
    factor = range_factor(context, context.owner("range") or context.source) * _learning(context.item)
    for owner in {block.path: block for block in (context.item, context.source)}.values():
        if "cost_factor" in owner:
            factor = factor * owner.number("cost_factor")
    return factor


def range_position(item: InputBlock) -> Line | None:
    """Return the line that selects the position within each source's own range, if any source has a range."""
    return item.ledger.lines.get(_position_name(item))


def _position_name(item: InputBlock) -> str:
    return f"{item.path}.range_position"


def range_factor(context: SourceContext, owner: InputBlock) -> Expr:
    """Write the range factor 1 + min(p, 0) × (1 − low) + max(p, 0) × (high − 1), with p from −1 (min) to 1 (max)."""
    if "range" not in owner:
        return constant(1)
    ledger, ends = context.ledger, owner.section("range")
    if (position := range_position(context.item)) is None:
        label = "Position in a source's own range: -1 low, 0 central, 1 high"
        position = ledger.add(_position_name(context.item), ledger.root["case"] - MEAN, ONE, label)
    factor = 1 + minimum(position, 0) * (1 - ends.number("low")) + maximum(position, 0) * (ends.number("high") - 1)
    point = "" if owner is context.item else owner.path.removeprefix(context.source.path)
    return ledger.add(f"{context.name}{point}.range_factor", factor, ONE, "Cost relative to the source's central cost")


def learning_factor(rate: Expr, growth: Expr) -> Expr:
    """Return the learning curve (1 − rate)^log₂(growth): each doubling of capacity lowers the cost by `rate`.

    >>> round(learning_factor(constant(0.15), constant(8)).mean, 6)
    0.614125
    """
    return (1 - rate) ** (apply(ops.LN, ONE, growth) / apply(ops.LN, ONE, constant(2)))


def _learning(item: InputBlock) -> Expr:
    if "learning" not in item:
        return constant(1)
    name, learning = f"{item.path}.learning_factor", item.section("learning")
    if name not in item.ledger:
        factor = learning_factor(learning.number("rate"), learning.number("growth"))
        item.ledger.add(name, factor, ONE, "Cost after learning, relative to today's", "Wright's law")
    return item.ledger[name]
