"""A line's min, mean and max as a Python value, with unit conversion and arithmetic."""

import html
import math
import re
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, overload

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant, converter
from cestea_cli.diagnostics import Place, located
from cestea_cli.ledger import lines
from cestea_cli.ledger.expression import constant
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit


class Number:
    """A value with a unit. Arithmetic and comparisons use `float(self)`, and give a plain float.

    Two such values can be added, subtracted and compared only if they have the same unit.
    """

    unit: str
    __array_ufunc__ = None  # so that NumPy leaves `array * span` to the methods below

    def __float__(self) -> float:
        raise NotImplementedError

    def written(self) -> str:
        """Return the number with its unit, as in a plant file."""
        return f"{float(self)!r} {self.unit}".strip()

    def _in_same_unit(self, other: "float | Number") -> float:
        if isinstance(other, Number) and other.unit != self.unit:
            raise TypeError(f"the units differ, '{self.unit}' and '{other.unit}'; convert one, or take its float()")
        return _bare(other)

    def __add__(self, other: "float | Number") -> float:
        return float(self) + self._in_same_unit(other)

    def __sub__(self, other: "float | Number") -> float:
        return float(self) - self._in_same_unit(other)

    def __rsub__(self, other: "float | Number") -> float:
        return self._in_same_unit(other) - float(self)

    def __mul__(self, other: "float | Number") -> float:
        return float(self) * _bare(other)

    def __truediv__(self, other: "float | Number") -> float:
        return float(self) / _bare(other)

    def __rtruediv__(self, other: "float | Number") -> float:
        return _bare(other) / float(self)

    __radd__, __rmul__ = __add__, __mul__

    def __lt__(self, other: "float | Number") -> bool:
        return float(self) < self._in_same_unit(other)

    def __le__(self, other: "float | Number") -> bool:
        return float(self) <= self._in_same_unit(other)

    def __gt__(self, other: "float | Number") -> bool:
        return float(self) > self._in_same_unit(other)

    def __ge__(self, other: "float | Number") -> bool:
        return float(self) >= self._in_same_unit(other)

    def __neg__(self) -> float:
        return -float(self)

    def __abs__(self) -> float:
        return abs(float(self))

    def __int__(self) -> int:
        return int(float(self))

    @overload
    def __round__(self, digits: None = None) -> int: ...
    @overload
    def __round__(self, digits: int) -> float: ...
    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)


def _bare(value: float | Number) -> float:
    return float(value) if isinstance(value, Number) else value


def written(value: Any, depth: int = 0) -> Any:
    """Convert spans, solutions and pairs of a number and a unit to text, at any depth. Other values are unchanged.

    >>> written({"price": (40, "EUR/MWh"), "uniform": (0, "5 %")})
    {'price': '40 EUR/MWh', 'uniform': [0, '5 %']}
    """
    match value:
        case Number():
            return value.written()
        case tuple([Real() as number, str(unit)]) if unit[:1].isalpha() or unit[:1] in "%$€£":
            return f"{number} {unit}".strip()
        case list() | tuple() if depth <= limits.NESTING:
            return [written(each, depth + 1) for each in value]
        case Mapping() if depth <= limits.NESTING:
            return {key: written(each, depth + 1) for key, each in value.items()}
    return value


class ValueSource:
    """The plant that a result comes from. A pickle holds only its document, which is costed again when needed."""

    def __init__(self, plant: CostedPlant) -> None:
        self.document, self._is_screened = plant.document, plant.screening is not None
        self._costed: CostedPlant | None = plant

    @property
    def plant(self) -> CostedPlant:
        self._costed = self._costed or build_plant(self.document, screen=self._is_screened)
        return self._costed

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_costed": None}


class Span(Number, lines.SpanData):  # type: ignore[misc]
    """The lowest, mean and highest value over the cost sources, and the unit. As a number, it is its mean."""

    _origin: tuple[ValueSource, str] | None = None

    @classmethod
    def of(cls, values: lines.SpanData, origin: ValueSource, line: str) -> "Span":
        span = cls(*values)
        span._origin = origin, line
        return span

    def to(self, unit: str) -> "Span":
        """Convert to another unit, currency or year, by the product's heating value, density or formula if needed."""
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
        """Add numbers, or concatenate if the other value is a plain tuple."""
        return (*self, *other) if type(other) is tuple else super().__add__(other)

    def __radd__(self, other: Any) -> Any:
        return (*other, *self) if type(other) is tuple else super().__add__(other)

    def written(self) -> str:
        """Return the mean with its unit. Money states its year, because another plant may use another one."""
        money = parse_unit(self.unit or "1").money
        if self._origin is None or money is None or money.year is not None:
            return super().written()
        dated = money._replace(year=self._origin[0].plant.basis.year)
        return re.sub(f"{money.currency}|[€$£]", str(dated), super().written())

    def __repr__(self) -> str:
        low, mean, high = (figure(value, 5) for value in self[:3])
        spread = f" ({low} to {high})" if low != high and not math.isnan(self.min) else ""
        return f"{mean} {self.unit}".strip() + spread

    def _repr_html_(self) -> str:
        mean, bracket, spread = html.escape(repr(self)).partition(" (")
        return f"<b>{mean}</b>{bracket}{spread}"


def spans_of(plant: CostedPlant, names: list[str]) -> dict[str, Span]:
    origin = ValueSource(plant)
    return {name: Span.of(plant.ledger.span(plant.ledger[name]), origin, name) for name in names}
