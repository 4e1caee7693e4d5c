"""Totals split into their parts, for the views to show."""

from typing import NamedTuple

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
    per_unit = product.expressed(line / product.production, product.units[0])
    assert per_unit is not None
    tcop = ledger["tcop"].mean
    return Part(line, line.mean / abs(tcop) if tcop else float("nan"), per_unit.mean)


def nonzero(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.value.any()]


def cost_parts(plant: CostedPlant) -> list[Part]:
    ledger = plant.ledger
    return [
        cost_part(plant, line)
        for line in nonzero([*ledger.under("variable"), *ledger.under("fixed"), ledger["depreciation"]])
    ]


def accuracy_range(plant: CostedPlant) -> tuple[float, float] | None:
    """The two ends of the method's stated accuracy, as fractions of FCI."""
    if not (accuracy := plant.method.table("accuracy")):
        return None
    low, high = (number * unit.factor for number, unit in (parse_quantity(accuracy[end]) for end in ("low", "high")))
    return low, high
