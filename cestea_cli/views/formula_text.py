"""A line's formula as text: once with the names of the lines that it uses, and once with their numbers."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.ledger.notation import ATOM, COMPARISON, MULTIPLICATIVE, Printed, function
from cestea_cli.ledger.printing import print_expression
from cestea_cli.units.unit import ONE

DIGITS = 6


def formula_texts(line: Line, uses: list[Line], ledger: Ledger, with_conversions: bool) -> tuple[str, str]:
    """Return the formula with names, and with numbers. Numbers have units, so conversion factors can be left out."""
    names = _short_names(uses)
    with_names = _print(line.args[0], ledger, lambda used: Printed(names.get(used, used.name)), with_conversions)
    return with_names.text, _print(line.args[0], ledger, lambda used: _as_number(used, ledger), with_conversions).text


def general_formula(line: Line, uses: list[Line], ledger: Ledger) -> str:
    """Return the formula with names, in a form that holds for any values of the inputs."""
    names = _short_names(uses)
    return _print(line.args[0], ledger, lambda used: Printed(names.get(used, used.name)), False, is_general=True).text


def _print(
    root: Expr, ledger: Ledger, show_line: Callable[[Line], Printed], with_conversions: bool, is_general: bool = False
) -> Printed:
    def combine(node: Expr, args: Sequence[Printed]) -> Printed:
        assert node.operation is not None
        form = node.operation.text or function(node.operation.name)
        return form(args, [math.nan if is_general and not arg.is_constant else arg.mean for arg in node.args])

    def atom(node: Expr) -> Printed | None:
        if isinstance(node, Line):
            return show_line(node)
        if node.is_constant:
            return _as_number(node, ledger)
        if with_conversions:
            return None
        if node.operation is ops.SAME and node.unit is ONE and _converts(inner := node.args[0]) and str(inner.unit):
            # An empirical equation takes the bare number, so here the unit matters.
            value = print_expression(inner.args[0], atom, combine)
            return Printed(f"{value.text} in {ledger.unit_of(inner)}", COMPARISON)
        return print_expression(node.args[0], atom, combine) if _converts(node) else None

    return print_expression(root, atom, combine)


def _converts(node: Expr) -> bool:
    """Return whether the node is its first argument in another unit."""
    if node.operation not in (ops.MULTIPLY, ops.DIVIDE) or not node.args[1].is_constant:
        return False
    value, number = node.args
    ratio = value.unit.factor / node.unit.factor
    expected = ratio if node.operation is ops.MULTIPLY else 1 / ratio
    return number.unit is ONE and value.unit.fits(node.unit) and math.isclose(number.mean, expected)


def _as_number(node: Expr, ledger: Ledger) -> Printed:
    text = ledger.show(node, DIGITS)
    return Printed(text, COMPARISON if text.startswith("-") else MULTIPLICATIVE if " " in text else ATOM)


def _short_names(lines: list[Line]) -> dict[Line, str]:
    """Shorten each long path to its last key, unless another line of the formula has the same last key."""
    endings = {line: line.name.rpartition(".")[2] for line in lines}
    counts = Counter(endings.values())
    is_long = [
        line
        for line in lines
        if len(lines) > 1 and line.name.count(".") > 1 and not line.name.startswith(("basis.", "exchange."))
    ]
    return {line: endings[line] for line in is_long if counts[endings[line]] == 1 and endings[line][:1].isalpha()}
