"""Totals split into their parts, for the views to show."""

import heapq
from typing import NamedTuple

from cestea_cli.costing.allocation.sections import Member, PlantSection
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.units.quantity import parse_quantity


class Part(NamedTuple):
    """A yearly cost, as a share of TCOP and per unit of product in LCOP's unit."""

    line: Line
    share: float
    per_unit: float


def cost_part(plant: CostedPlant, line: Line) -> Part:
    ledger, product = plant.ledger, plant.product
    assert product is not None
    tcop = ledger["tcop"].mean
    return Part(line, line.mean / abs(tcop) if tcop else float("nan"), product.per_product(line).mean)


def nonzero(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.value.any()]


def cost_parts(plant: CostedPlant) -> list[Part]:
    ledger = plant.ledger
    return [
        cost_part(plant, line)
        for line in nonzero([*ledger.under("variable"), *ledger.under("fixed"), ledger["depreciation"]])
    ]


def largest_drivers(plant: CostedPlant, count: int = 3) -> list[Member]:
    """The units, streams and fixed costs that move LCOP most, up or down."""
    members = (member for section in plant.sections for member in section.members if member.cost.mean)
    return heapq.nlargest(count, members, key=lambda member: abs(member.cost.mean))


def ranked_sections(plant: CostedPlant) -> list[PlantSection]:
    """The sections that cost anything, and their members, largest first. What is plant-wide comes last."""
    ranked = [
        PlantSection(line, sorted((m for m in members if m.cost.mean), key=lambda member: -abs(member.cost.mean)))
        for line, members in plant.sections
    ]
    return sorted(
        (section for section in ranked if section.members),
        key=lambda section: (section.is_plant_wide, -abs(section.line.mean)),
    )


def accuracy_range(plant: CostedPlant) -> tuple[float, float] | None:
    """The two ends of the method's stated accuracy, as fractions of FCI."""
    if not (accuracy := plant.method.table("accuracy")):
        return None
    low, high = (number * unit.factor for number, unit in (parse_quantity(accuracy[end]) for end in ("low", "high")))
    return low, high
