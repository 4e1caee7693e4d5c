"""Totals split into their parts, for the views to show."""

import heapq
from typing import NamedTuple

from cestea_cli.costing.breakdown import PLANT_WIDE, PlantSection
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.expression import Expr, total
from cestea_cli.ledger.lines import Line
from cestea_cli.units.quantity import parse_quantity


class CostPart(NamedTuple):
    """A yearly cost, as a share of TCOP and per unit of product in LCOP's unit."""

    line: Line
    share: float
    per_unit: float


def cost_part(plant: CostedPlant, line: Line) -> CostPart:
    ledger, product = plant.ledger, plant.product
    assert product is not None
    tcop = ledger["tcop"].mean
    return CostPart(line, line.mean / abs(tcop) if tcop else float("nan"), product.per_product(line).mean)


def nonzero(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.value.any()]


def cost_parts(plant: CostedPlant) -> list[CostPart]:
    ledger = plant.ledger
    return [
        cost_part(plant, line)
        for line in nonzero([*ledger.under("variable"), *ledger.under("fixed"), ledger["depreciation"]])
    ]


class Driver(NamedTuple):
    """A unit, stream or fixed cost, and what it adds to LCOP."""

    line: Line
    cost: Expr


class RankedSection(NamedTuple):
    line: Line
    members: list[Driver]

    @property
    def is_plant_wide(self) -> bool:
        return self.line.name == f"section.{PLANT_WIDE}"


def _drivers(plant: CostedPlant, section: PlantSection) -> list[Driver]:
    assert plant.product is not None
    drivers = []
    for member in section.members:
        cost = plant.product.per_product(total(member.yearly)) if member.invested is None else member.line
        drivers.append(Driver(member.line, cost))
    return [driver for driver in drivers if driver.cost.mean]


def largest_drivers(plant: CostedPlant, count: int = 3) -> list[Driver]:
    """Return the units, streams and fixed costs that move LCOP most, up or down."""
    drivers = (driver for section in plant.sections for driver in _drivers(plant, section))
    return heapq.nlargest(count, drivers, key=lambda driver: abs(driver.cost.mean))


def ranked_sections(plant: CostedPlant) -> list[RankedSection]:
    """Return the sections that have a cost, and their members, largest first. Plant-wide costs come last."""
    ranked = [
        RankedSection(section.line, sorted(_drivers(plant, section), key=lambda driver: -abs(driver.cost.mean)))
        for section in plant.sections
    ]
    return sorted(
        (section for section in ranked if section.members),
        key=lambda section: (section.is_plant_wide, -abs(section.line.mean)),
    )


def accuracy_range(plant: CostedPlant) -> tuple[float, float] | None:
    """Return the two ends of the method's stated accuracy, as fractions of FCI."""
    if not (accuracy := plant.method.table("accuracy")):
        return None
    low, high = (number * unit.factor for number, unit in (parse_quantity(accuracy[end]) for end in ("low", "high")))
    return low, high
