"""A target for a line, written like `lcop<=400 EUR/t`."""

import re
from typing import NamedTuple

from cestea_cli.costing.checks.expectations import value_like
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, Place, input_error, located
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import place_of


class Target(NamedTuple):
    """A value that the user wants a line to reach. `sign` is `<`, `>` or `=`, and `value` is a quantity or formula."""

    line: str
    sign: str
    value: str
    place: Place

    @classmethod
    def parse(cls, text: str) -> "Target":
        place = place_of(text)
        if not (match := re.fullmatch(r"\s*([^<>=]+?)\s*([<>]=?|=)\s*(.+)", text)):
            raise input_error(
                "usage", "this is not LINE=VALUE", 'write it like "lcop=400 EUR/t" or "npv>=0 EUR"', place
            )
        return cls(match[1], match[2][0], match[3], place)

    def on(self, plant: CostedPlant) -> "Threshold":
        """Convert to the unit of the line. With `=`, the value is a ceiling for a cost, and a floor for a return."""
        with located(self.place):
            line = plant.ledger[self.line]
        is_floor = line.higher_is_better if self.sign == "=" else self.sign == ">"
        return Threshold(line, value_for_line(plant, line, self.value, self.place), is_floor)


class Threshold(NamedTuple):
    line: Line
    value: float
    is_floor: bool


def value_for_line(plant: CostedPlant, line: Line, text: str, place: Place) -> float:
    try:
        with located(place):
            return value_like(plant.root, plant.product, line, text)
    except InputError as error:
        raise InputError(*(found.in_currency(plant.ledger.currency) for found in error.diagnostics)) from None
