"""A line's formula as text: once with the names of the lines that it uses, and once with their numbers."""

import math
from collections import Counter
from collections.abc import Callable

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.ledger.printing import ADDITIVE, ATOM, COMPARISON, MULTIPLICATIVE, Notation, Printed, print_expression
from cestea_cli.ledger.source_choice import PICK
from cestea_cli.units.unit import ONE

DIGITS = 6
_SIGNS = {"sum": " + ", "subtract": " − ", "multiply": " × ", "divide": " / ", "power": "^"}


def spell(line: Line, uses: list[Line], ledger: Ledger, with_conversions: bool) -> tuple[str, str]:
    """Every number is printed with its unit, so a reader needs no constants that only convert between units."""
    names = _short_names(uses)
    shown: list[Callable[[Line], Printed]] = [
        lambda used: Printed(names.get(used, used.name)),
        lambda used: _as_number(used, ledger),
    ]
    formula, numbers = (_Speller(ledger, show, with_conversions).print(line.args[0]).text for show in shown)
    return formula, numbers


class _Speller:
    def __init__(self, ledger: Ledger, show_line: Callable[[Line], Printed], with_conversions: bool) -> None:
        self.ledger, self.show_line, self.with_conversions = ledger, show_line, with_conversions

    def print(self, node: Expr) -> Printed:
        return print_expression(node, Notation(_SIGNS, self._atom, _call))

    def _atom(self, node: Expr) -> Printed | None:
        if isinstance(node, Line):
            return self.show_line(node)
        if node.is_constant:
            return _as_number(node, self.ledger)
        if self.with_conversions:
            return None
        if node.operation is ops.SAME and node.unit is ONE and _converts(inner := node.args[0]) and str(inner.unit):
            # An empirical equation takes the bare number, so here the unit matters.
            return Printed(f"{self.print(inner.args[0]).text} in {self.ledger.unit_of(inner)}", COMPARISON)
        return self.print(node.args[0]) if _converts(node) else None


def _converts(node: Expr) -> bool:
    """Whether the node is its first argument in another unit."""
    if node.operation not in (ops.MULTIPLY, ops.DIVIDE) or not node.args[1].is_constant:
        return False
    value, number = node.args
    ratio = value.unit.factor / node.unit.factor
    expected = ratio if node.operation is ops.MULTIPLY else 1 / ratio
    return number.unit is ONE and value.unit.fits(node.unit) and math.isclose(number.mean, expected)


def _call(node: Expr, args: list[Printed]) -> Printed:
    operation = node.operation
    assert operation is not None
    if operation.name in ops.COMPARISONS:
        return Printed(f" {operation.name} ".join(arg.at_least(ADDITIVE) for arg in args), COMPARISON)
    if operation is ops.ANNUITY:
        rate, growth = args[0].at_least(MULTIPLICATIVE), f"(1 + {args[0].text})^{args[1].at_least(ATOM)}"
        return Printed(
            f"{rate} × {growth} / ({growth} − 1)" if node.args[0].mean else f"1 / {args[1].at_least(ATOM)}",
            MULTIPLICATIVE,
        )
    if operation is ops.GEOMETRIC_SUM:
        closed = f"(1 − {args[0].at_least(ATOM)}^{args[1].at_least(ATOM)}) / (1 − {args[0].text})"
        return args[1] if node.args[0].mean == 1 else Printed(closed, MULTIPLICATIVE)
    if operation is PICK:
        kept = [value.text for allowed, value in zip(node.args[1::3], args[3::3], strict=True) if allowed.mean]
        return Printed(f"mean({', '.join(kept)})")
    if operation.name == "root":
        return Printed("the price that brings the sum of cashflow.discounted to zero")
    return Printed(f"{operation.name}({', '.join(arg.text for arg in args)})")


def _as_number(node: Expr, ledger: Ledger) -> Printed:
    text = ledger.show(node, DIGITS)
    return Printed(text, COMPARISON if text.startswith("-") else MULTIPLICATIVE if " " in text else ATOM)


def _short_names(lines: list[Line]) -> dict[Line, str]:
    """A long path by its last key, where no other line of the formula ends the same."""
    endings = {line: line.name.rpartition(".")[2] for line in lines}
    counts = Counter(endings.values())
    is_long = [
        line
        for line in lines
        if len(lines) > 1 and line.name.count(".") > 1 and not line.name.startswith(("basis.", "exchange."))
    ]
    return {line: endings[line] for line in is_long if counts[endings[line]] == 1 and endings[line][:1].isalpha()}
