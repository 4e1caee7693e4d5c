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
    """Apply a block's escalation to its price or cost, in real terms."""
    trend = real_escalation(block)
    return value if trend is None else value * trend


def real_escalation(block: InputBlock, is_income: bool = False) -> Expr | None:
    """Return ((1 + escalation) / (1 + inflation))^age, or None if the block's value simply follows inflation.

    An income that does not rise with inflation falls in real terms.
    """
    timeline = timeline_of(block)
    if "escalation" not in block and not (is_income and stays_flat(timeline)):
        return None
    finance = timeline.root.section("finance")
    growth = 1 + block.number("escalation") if "escalation" in block else constant(1)
    if "inflation" in finance:
        growth = growth / (1 + finance.number("inflation"))
    cause = Cause(block, "escalation") if "escalation" in block else Cause(finance, "inflation")
    name = "product.price" if block.path == "product" else block.path
    return _trend(name, cause, f"Escalation of {block.name} beyond inflation", growth, age_of(timeline, 1))


def stays_flat(timeline: Timeline) -> bool:
    """Return whether costs rise with inflation while the product's price and the credits do not."""
    return "inflation" in timeline.root.node.block("finance") and timeline.conventions["inflates"] == "costs"


def with_inflation(timeline: Timeline, trend: Expr) -> Expr:
    """Turn a trend in real terms into the one in the money of each year."""
    finance = timeline.root.section("finance")
    growth = 1 + finance.number("inflation")
    return trend * _trend("inflation", Cause(finance, "inflation"), "Inflation", growth, age_of(timeline, 1))


def degraded(product: InputBlock, output: Expr) -> Expr:
    """Return the levelized output, where output(t) = output × (1 − degradation)^(t − 1)."""
    if "degradation" in product:
        remaining = 1 - product.number("degradation")
        label = "Share of the output that is left"
        output = output * _trend("product", Cause(product, "degradation"), label, remaining, 0)
    return timeline_of(product).levelized("production", output, "Production")


def _trend(path: str, cause: Cause, label: str, growth: Expr, first_age: int) -> Expr:
    timeline, name = timeline_of(cause.block), f"trend.{path}"
    if name in timeline.ledger:
        return timeline.ledger[name]
    factors = compounded(timeline, name, label, growth, first_age)
    line = timeline.ledger.add(name, timeline.mean_of(factors), ONE, f"{label}, levelized")
    return timeline.declare(line, [cause], lambda: factors)
