"""Outcomes that serve as a number."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, overload

from cestea_cli import limits


class Number:
    """In arithmetic and comparisons this is `float(self)`, and what comes of it is a plain float.

    Two of them add, subtract and compare only in the same unit.
    """

    unit: str
    __array_ufunc__ = None  # so that NumPy leaves `array * span` to the methods below

    def __float__(self) -> float:
        raise NotImplementedError

    def written(self) -> str:
        """The number with its unit, as a plant file would have it."""
        return f"{float(self)!r} {self.unit}".strip()

    def _alike(self, other: "float | Number") -> float:
        if isinstance(other, Number) and other.unit != self.unit:
            raise TypeError(f"the units differ, '{self.unit}' and '{other.unit}'; convert one, or take its float()")
        return _bare(other)

    def __add__(self, other: "float | Number") -> float:
        return float(self) + self._alike(other)

    def __sub__(self, other: "float | Number") -> float:
        return float(self) - self._alike(other)

    def __rsub__(self, other: "float | Number") -> float:
        return self._alike(other) - float(self)

    def __mul__(self, other: "float | Number") -> float:
        return float(self) * _bare(other)

    def __truediv__(self, other: "float | Number") -> float:
        return float(self) / _bare(other)

    def __rtruediv__(self, other: "float | Number") -> float:
        return _bare(other) / float(self)

    __radd__, __rmul__ = __add__, __mul__

    def __lt__(self, other: "float | Number") -> bool:
        return float(self) < self._alike(other)

    def __le__(self, other: "float | Number") -> bool:
        return float(self) <= self._alike(other)

    def __gt__(self, other: "float | Number") -> bool:
        return float(self) > self._alike(other)

    def __ge__(self, other: "float | Number") -> bool:
        return float(self) >= self._alike(other)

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
    """Spans, solutions and pairs of a number and a unit as text, at any depth. All else stays.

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
