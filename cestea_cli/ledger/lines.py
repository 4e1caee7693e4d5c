"""The ledger: named lines, the inputs beneath them, and the checks on them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cestea_cli.diagnostics import BadValueError, Diagnostic, Place, suggest
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.operations import Value
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit


class Bounds(NamedTuple):
    """The values that an input may take, in its own unit.

    >>> share = Bounds(0, 1, low_included=False)
    >>> share.allows(np.array([0, 0.5, 1])), share.rule("")
    (array([False,  True,  True]), 'above 0 and at most 1')
    """

    low: float = -math.inf
    high: float = math.inf
    low_included: bool = True
    high_included: bool = True
    whole: bool = False

    def allows(self, value: Value) -> Value:
        above = (value >= self.low) if self.low_included and self.low > -math.inf else (value > self.low)
        below = (value <= self.high) if self.high_included and self.high < math.inf else (value < self.high)
        return above & below & (np.round(value) == value) if self.whole else above & below

    def rule(self, unit: str) -> str:
        parts = []
        if self.low > -math.inf:
            parts.append(f"{'at least' if self.low_included else 'above'} {figure(self.low, 6)} {unit}".strip())
        if self.high < math.inf:
            parts.append(f"{'at most' if self.high_included else 'below'} {figure(self.high, 6)} {unit}".strip())
        return ("a whole number, " if self.whole else "") + (" and ".join(parts) or "a finite number")


class SpanData(NamedTuple):
    """A line's lowest, mean and highest value over the cost sources. NaN where it has none."""

    min: float
    mean: float
    max: float
    unit: str


class Line(Expr):
    """A named node. One with a `place` is an input: a number, or a formula, that someone supplied."""

    __slots__ = ("bounds", "citation", "label", "may_be_undefined", "name", "place", "written")

    def __init__(self, name: str, content: Expr, label: str = "", citation: str = "") -> None:
        if content.is_constant:
            super().__init__(None, (), content.unit, content.value)
        else:
            super().__init__(ops.SAME, (content,), content.unit, content.value)
        self.name, self.label, self.citation = name, label or name, citation
        self.place: Place | None = None
        self.written = ""
        self.bounds: Bounds | None = None
        self.may_be_undefined = False

    @property
    def is_number(self) -> bool:
        """Whether this is an input given as a number, so that a study can put an array in its place."""
        return self.place is not None and not self.args

    @property
    def is_count(self) -> bool:
        """Whether this is an input that takes whole numbers only."""
        return self.bounds is not None and self.bounds.whole


@dataclass(frozen=True, slots=True)
class Check:
    """A condition that should hold. `detail` adds the numbers of the plant as written to the message."""

    holds: Expr
    diagnostic: Diagnostic
    detail: Callable[[], str] | None = None

    def failure(self) -> Diagnostic | None:
        if self.holds.value.all() if self.holds.value.ndim else self.holds.value:
            return None
        if self.detail is None:
            return self.diagnostic
        return replace(self.diagnostic, message=f"{self.diagnostic.message}: {self.detail()}")


class Ledger:
    def __init__(self, currency: str) -> None:
        self.currency = currency
        self.lines: dict[str, Line] = {}
        self.checks: list[Check] = []

    def add(self, name: str, content: Expr, unit: Unit | str | None = None, label: str = "", cite: str = "") -> Line:
        if name in self.lines:
            raise BadValueError("duplicate", f"there is already a line called '{name}'", "choose another id")
        if unit is not None:
            content = content.to(parse_unit(unit) if isinstance(unit, str) else unit)
        line = self.lines[name] = Line(name, content, label, cite)
        return line

    def supply(self, name: str, content: Expr, written: str, place: Place, bounds: Bounds | None = None) -> Line:
        line = self.add(name, content)
        line.written, line.place, line.bounds = written, place, bounds
        return line

    def check(self, holds: Expr, diagnostic: Diagnostic, detail: Callable[[], str] | None = None) -> None:
        self.checks.append(Check(holds, diagnostic.in_currency(self.currency), detail))

    def __contains__(self, name: str) -> bool:
        return name in self.lines

    def __getitem__(self, name: str) -> Line:
        if name not in self.lines:
            fix = suggest(name, self.lines, "`cestea run --format csv` lists the lines")
            raise BadValueError("unknown-line", f"this plant has no line '{name}'", fix)
        return self.lines[name]

    def under(self, prefix: str) -> list[Line]:
        """The computed lines that are one level below a name."""
        start = f"{prefix}."
        found = (line for name, line in self.lines.items() if name.startswith(start) and "." not in name[len(start) :])
        return [line for line in found if line.place is None]

    def unit_of(self, node: Expr) -> str:
        return node.unit.named(self.currency)

    def show(self, node: Expr, digits: int = 4) -> str:
        return f"{figure(node.mean, digits)} {self.unit_of(node)}".strip()

    def span(self, node: Expr) -> SpanData:
        cases = node.value.tolist() if node.value.ndim else [float(node.value)] * 3
        if not all(map(math.isfinite, cases)):
            return SpanData(math.nan, cases[1] if math.isfinite(cases[1]) else math.nan, math.nan, self.unit_of(node))
        return SpanData(min(cases) + 0.0, cases[1] + 0.0, max(cases) + 0.0, self.unit_of(node))
