"""A line's value, as a number that knows its unit."""

import html
import math
import re
from collections.abc import Callable
from typing import Any

from cestea_cli.api.arithmetic import Number
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.conversion import converter
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place, located
from cestea_cli.ledger import lines
from cestea_cli.ledger.expression import constant
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit


class Origin:
    """The plant that a result comes from. A pickle holds its document alone, which is costed again if need be."""

    def __init__(self, plant: CostedPlant) -> None:
        self.document, self._is_screened = plant.document, plant.screening is not None
        self._costed: CostedPlant | None = plant

    @property
    def plant(self) -> CostedPlant:
        self._costed = self._costed or build_plant(self.document, screen=self._is_screened)
        return self._costed

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_costed": None}


class Span(Number, lines.Span):  # type: ignore[misc]
    """The lowest, mean and highest value over the cost sources, and the unit. As a number, it is its mean."""

    _origin: tuple[Origin, str] | None = None

    @classmethod
    def of(cls, values: lines.Span, origin: Origin, line: str) -> "Span":
        span = cls(*values)
        span._origin = origin, line
        return span

    def to(self, unit: str) -> "Span":
        """The span in another unit, currency or year. A product's heating value, density or formula bridges kinds."""
        with located(Place(f"to({unit!r})", origin="option")):
            convert = self._converter(unit)
            ends = sorted((convert(self.min), convert(self.max)))
            span = Span(ends[0], convert(self.mean), ends[1], unit)
        span._origin = self._origin
        return span

    def _converter(self, unit: str) -> Callable[[float], float]:
        source, target = parse_unit(self.unit or "1"), parse_unit(unit or "1")
        if self._origin is None:
            return lambda value: constant(value, source).to(target).mean
        origin, line = self._origin
        return converter(origin.plant, line, source, target)

    def __float__(self) -> float:
        return float(self.mean)

    def __add__(self, other: Any) -> Any:
        """With a plain tuple, it is a tuple still."""
        return (*self, *other) if type(other) is tuple else super().__add__(other)

    def __radd__(self, other: Any) -> Any:
        return (*other, *self) if type(other) is tuple else super().__add__(other)

    def written(self) -> str:
        """Money names its year, since another plant may have another."""
        money = parse_unit(self.unit or "1").money
        if self._origin is None or money is None or money.year is not None:
            return super().written()
        dated = money._replace(year=self._origin[0].plant.basis.year)
        return re.sub(f"{money.currency}|[€$£]", str(dated), super().written())

    def __repr__(self) -> str:
        low, mean, high = (figure(value, 5) for value in self[:3])
        spread = f" ({low} to {high})" * (low != high and not math.isnan(self.min))
        return f"{mean} {self.unit}".strip() + spread

    def _repr_html_(self) -> str:
        mean, bracket, spread = html.escape(repr(self)).partition(" (")
        return f"<b>{mean}</b>{bracket}{spread}"


def spans_of(plant: CostedPlant, names: list[str]) -> dict[str, Span]:
    origin = Origin(plant)
    return {name: Span.of(plant.ledger.span(plant.ledger[name]), origin, name) for name in names}
