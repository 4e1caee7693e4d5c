"""The ledger: named lines, their inputs, and the checks on them."""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from cestea_cli.diagnostics import BadValueError, Diagnostic, Place, some_of, suggest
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


class Kind(StrEnum):
    """What a line is. Its writer says so, and no reader needs to parse the line's name."""

    EQUIPMENT = "equipment"  # a cost or a property of one item
    CAPITAL = "capital"  # a part or a sum of the whole plant's investment (CAPEX)
    VARIABLE_COST = "variable cost"
    FIXED_COST = "fixed cost"
    AMOUNT = "amount"  # what is made, bought or sold
    TOTAL = "total"
    RETURN = "return"  # what the investment earns, or the price that it needs
    OTHER = "other"


class Line(Expr):
    """A named node. A line with a `place` is an input: a number or a formula that someone supplied.

    `name` is unique in the whole ledger, and `local_name` is the name within the line's own plant.
    `owner` is the id of the item, stream or fixed cost that the line belongs to.
    """

    __slots__ = (
        *("bounds", "citation", "higher_is_better", "kind", "label", "local_name"),
        *("may_be_undefined", "name", "owner", "place", "written"),
    )

    def __init__(self, name: str, content: Expr, label: str = "", citation: str = "") -> None:
        if content.is_constant:
            super().__init__(None, (), content.unit, content.value)
        else:
            super().__init__(ops.SAME, (content,), content.unit, content.value)
        self.name = self.local_name = name
        self.label, self.citation = label or name, citation
        self.place: Place | None = None
        self.bounds: Bounds | None = None
        self.written = self.owner = ""
        self.kind = Kind.OTHER
        self.may_be_undefined = self.higher_is_better = False

    def mark(self, kind: Kind = Kind.OTHER, owner: str = "", *, higher_is_better: bool = False) -> "Line":
        """Say what this line is, and return it."""
        self.kind, self.owner, self.higher_is_better = kind, owner, higher_is_better
        return self

    @property
    def is_number(self) -> bool:
        """Whether this is an input given as a number, so that a study can put an array in its place."""
        return self.place is not None and not self.args

    @property
    def is_count(self) -> bool:
        """Whether this is an input that takes whole numbers only."""
        return self.bounds is not None and self.bounds.whole


class Check(NamedTuple):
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
    """The lines and checks of one plant, or of several plants that each write through a `scope`.

    `lines` and `checks` include those of the scopes, under their prefixes; `own_lines` and `own_checks` do not.
    `key_figures` are the totals and returns that summaries show, in their order.
    """

    def __init__(self, currency: str, parent: "Ledger | None" = None, prefix: str = "") -> None:
        self.currency, self.parent = currency, parent
        self.prefix: str = prefix if parent is None else parent.prefix + prefix
        self.lines: dict[str, Line] = {}
        self.own_lines: dict[str, Line] = {}
        self.checks: list[Check] = []
        self.own_checks: list[Check] = []
        self.key_figures: list[Line] = []
        self._children: dict[str, list[Line]] = {}

    def scope(self, prefix: str) -> "Ledger":
        """Return a ledger for another plant, whose lines appear in this one as `<prefix>.<name>`.

        >>> from cestea_cli.ledger.expression import constant
        >>> ledger = Ledger("EUR")
        >>> line = ledger.scope("suppliers.wind").add("fci", constant(3))
        >>> line.name, line.local_name, ledger["suppliers.wind.fci"] is line
        ('suppliers.wind.fci', 'fci', True)
        """
        return Ledger(self.currency, self, f"{prefix}.")

    @property
    def root(self) -> "Ledger":
        return self if self.parent is None else self.parent.root

    def add(self, name: str, content: Expr, unit: Unit | str | None = None, label: str = "", cite: str = "") -> Line:
        if name in self.lines:
            raise BadValueError("duplicate", f"there is already a line called '{name}'", "choose another id")
        if unit is not None:
            content = content.to(parse_unit(unit) if isinstance(unit, str) else unit)
        line = self.own_lines[name] = Line(self.prefix + name, content, label, cite)
        line.local_name = name
        self._index(name, line)
        return line

    def _index(self, name: str, line: Line) -> None:
        self.lines[name] = line
        self._children.setdefault(name.rpartition(".")[0], []).append(line)
        if self.parent is not None:
            self.parent._index(line.name.removeprefix(self.parent.prefix), line)

    def supply(self, name: str, content: Expr, written: str, place: Place, bounds: Bounds | None = None) -> Line:
        line = self.add(name, content)
        line.written, line.place, line.bounds = written, place, bounds
        return line

    def check(self, holds: Expr, diagnostic: Diagnostic, detail: Callable[[], str] | None = None) -> None:
        """Add a condition that should hold. The diagnostic's path is relative to this plant."""
        check = Check(holds, diagnostic.in_currency(self.currency).under(self.prefix), detail)
        self.own_checks.append(check)
        ledger: Ledger | None = self
        while ledger is not None:
            ledger.checks.append(check)
            ledger = ledger.parent

    def key_figures_of(self, kind: Kind) -> list[Line]:
        return [line for line in self.key_figures if line.kind is kind]

    def __contains__(self, name: str) -> bool:
        return name in self.lines

    def __getitem__(self, name: str) -> Line:
        if name not in self.lines:
            related = [known for known in self.own_lines if known.endswith(f".{name}")]
            related = related or [line.name for line in self._children.get(name, ())]
            fix = suggest(name, self.lines, "`cestea run --format csv` lists the lines")
            fix = f"did you mean {some_of(related, 4, quoted=True)}?" if related else fix
            raise BadValueError("unknown-line", f"this plant has no line '{name}'", fix)
        return self.lines[name]

    def under(self, prefix: str) -> list[Line]:
        """Return the computed lines that are one level below a name."""
        return [line for line in self._children.get(prefix, ()) if line.place is None]

    def unit_of(self, node: Expr) -> str:
        return node.unit.named(self.currency)

    def show(self, node: Expr, digits: int = 4) -> str:
        return f"{figure(node.mean, digits)} {self.unit_of(node)}".strip()

    def span(self, node: Expr) -> SpanData:
        cases = node.value.tolist() if node.value.ndim else [float(node.value)] * 3
        if not all(map(math.isfinite, cases)):
            return SpanData(math.nan, cases[1] if math.isfinite(cases[1]) else math.nan, math.nan, self.unit_of(node))
        return SpanData(min(cases) + 0.0, cases[1] + 0.0, max(cases) + 0.0, self.unit_of(node))
