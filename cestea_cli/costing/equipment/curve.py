"""Costing by specific costs at several sizes."""

from collections.abc import Sequence
from itertools import pairwise

from cestea_cli.costing.equipment.adjustments import range_factor
from cestea_cli.costing.equipment.quote import Quote
from cestea_cli.costing.equipment.trains import Subject
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, minimum
from cestea_cli.plant.values.section import Section
from cestea_cli.units.unit import ONE

Point = tuple[Expr, Expr]
"""A size, and a value at that size."""


def exponent_between(small: Point, large: Point) -> Expr:
    """n = ln(y₂ / y₁) / ln(S₂ / S₁).

    >>> round(exponent_between((constant(10), constant(3)), (constant(1000), constant(30))).mean, 6)
    0.5
    """
    rise, run = ((large[at] / small[at]).to(ONE) for at in (1, 0))
    return apply(ops.LN, ONE, rise) / apply(ops.LN, ONE, run)


def between_points(points: Sequence[Point], exponents: Sequence[Expr], size: Expr) -> Expr:
    """y = y₁ × Π (S′ᵢ / Sᵢ)^nᵢ, where S′ᵢ is the size held between Sᵢ and Sᵢ₊₁. It is flat outside the points."""
    value = points[0][1]
    for ((small, _), (large, _)), exponent in zip(pairwise(points), exponents, strict=True):
        value = value * (minimum(maximum(size, small), large) / small) ** exponent
    return value


def by_curve(subject: Subject) -> Quote:
    """C follows a power law between the points (Sᵢ, cᵢ × Sᵢ).

    Below the first it keeps that economy of scale, and above the last the specific cost stays, as for further
    trains. A `scaling_factor` replaces both.
    """
    curve, ledger, name = subject.source.section("curve"), subject.ledger, subject.name
    points = curve.each(lambda point: _point(subject, point))
    if len(points) < len(curve.node):
        raise InputError
    smallest, largest = points[0][0], points[-1][0]
    exponents = []
    for position, (small, large) in enumerate(pairwise(points), 1):
        curve.check(small[0] < large[0], None, "range", "the sizes do not rise", "list each once, from small to large")
        label = f"Exponent from size {position} to size {position + 1}"
        exponents.append(ledger.add(f"{name}.exponent_{position}", exponent_between(small, large), ONE, label))
    below = above = subject.optional("scaling_factor")
    if below is None or above is None:
        below, above = minimum(exponents[0], 1) if exponents else constant(1), constant(1)
    train = subject.split(subject.scale_in(smallest.unit, "the curve"))
    nearest = ledger.add(f"{name}.nearest_size", minimum(maximum(train, smallest), largest), None, "Size on the curve")
    ratio = ledger.add(f"{name}.size_ratio", train / nearest, ONE, "One train over the size on the curve")
    cost = between_points(points, exponents, nearest)
    cost = ledger.add(f"{name}.on_curve", cost, "money", "Cost at the size on the curve")
    beyond = ratio**below if below is above else minimum(ratio, 1) ** below * maximum(ratio, 1)
    return Quote(subject.all_trains(cost * beyond), size_ratio=ratio)


def _point(subject: Subject, point: Section) -> Point:
    size, cost = point.number("reference_scale"), subject.dated_cost("specific_cost", point)
    if not (cost * size).fits("money"):
        message = f"this is {size.unit.described()}, but the cost is per {cost.unit.denominator()}"
        raise point.error("reference_scale", "unit", message, "give both the same kind of unit")
    whole = cost * size * range_factor(subject, point)
    return size, subject.ledger.add(f"{subject.name}.cost_{point.id}", whole, "money", "Cost at this reference size")
