"""A target for a line, written like `lcop<=400 EUR/t`."""

import re
from typing import NamedTuple

from cestea_cli.costing.checks.expectations import value_like
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, Place, input_error, located
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import place_of


class Target(NamedTuple):
    line: Line
    value: float
    is_floor: bool


def value_for_line(plant: CostedPlant, line: Line, text: str, place: Place) -> float:
    try:
        with located(place):
            return value_like(plant.root, plant.product, line, text)
    except InputError as error:
        raise InputError(*(found.in_currency(plant.ledger.currency) for found in error.diagnostics)) from None


def parse_target(plant: CostedPlant, option: str) -> Target:
    """With `=`, a cost is to stay at or under the value, and a return at or over it."""
    place = place_of(option)
    if not (match := re.fullmatch(r"\s*([^<>=]+?)\s*([<>]=?|=)\s*(.+)", option)):
        raise input_error("usage", "this is not LINE=VALUE", 'write it like "lcop=400 EUR/t" or "npv>=0 EUR"', place)
    name, sign, text = match.groups()
    with located(place):
        line = plant.ledger[name]
    return Target(
        line, value_for_line(plant, line, text, place), line.higher_is_better if sign == "=" else sign[0] == ">"
    )
