"""Steady change by a share each year: escalation of a price or cost, and degradation of the output."""

from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant.over_time.timeline import Cause, Timeline, Yearly, timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


def age_of(timeline: Timeline, year: int) -> int:
    """Return the years from the money of the inputs to a year of the project. Operation starts with year 1."""
    money_of, inputs = timeline.conventions["money_of"], timeline.root.inputs
    if money_of != "basis_year":
        return year - (money_of == "year_1")
    if timeline.start_year is None:
        inputs.assumed["finance.start_year"] = "the year after the basis year"
        return year
    return timeline.start_year + year - 1 - inputs.basis.year


def grown(growth: Expr, age: int) -> Expr:
    """Return growth^age, in its shortest form."""
    if age == 0:
        return constant(1)
    return growth if age == 1 else growth**age


def compounded(timeline: Timeline, name: str, label: str, growth: Expr, first_age: int) -> Yearly:
    """Return growth^age for each year of operation, each as a line that follows from the one before."""
    factors = {1: timeline.line(name, 1, grown(growth, first_age), label)}
    for year in timeline.years[1:]:
        factors[year] = timeline.line(name, year, factors[year - 1] * growth, label)
    return factors


def escalated(block: InputBlock, value: Expr) -> Expr:
    """Apply a block's escalation in real terms: value × ((1 + escalation) / (1 + inflation))^age."""
    if "escalation" not in block:
        return value
    timeline = timeline_of(block)
    finance, growth = timeline.root.section("finance"), 1 + block.number("escalation")
    if "inflation" in finance:
        growth = growth / (1 + finance.number("inflation"))
    label = f"Escalation of {block.name} beyond inflation"
    return value * _trend(Cause(block, "escalation"), label, growth, age_of(timeline, 1))


def degraded(product: InputBlock, output: Expr) -> Expr:
    """Return the levelized output, where output(t) = output × (1 − degradation)^(t − 1)."""
    if "degradation" in product:
        remaining = 1 - product.number("degradation")
        output = output * _trend(Cause(product, "degradation"), "Share of the output that is left", remaining, 0)
    return timeline_of(product).levelized("production", output, "Production")


def _trend(cause: Cause, label: str, growth: Expr, first_age: int) -> Expr:
    timeline, name = timeline_of(cause.block), f"trend.{cause.block.path}"
    factors = compounded(timeline, name, label, growth, first_age)
    line = timeline.ledger.add(name, timeline.mean_of(factors), ONE, f"{label}, levelized")
    return timeline.declare(line, [cause], lambda: factors)
