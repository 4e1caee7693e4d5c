"""Printing expressions as cell formulas, within a spreadsheet's limits.

Excel takes 8,192 characters, 255 arguments and 64 levels of functions in a formula. Long lists of arguments become
ranges on the sheet Terms, and a formula that is still too long or deep is written there in pieces.
"""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.notation import ADDITIVE, ATOM, Printed, RangeForm
from cestea_cli.ledger.printing import print_expression
from cestea_cli.ledger.solver_calls import SolverOperation

LOW, MEAN, HIGH = CASES = (0, 1, 2)


def value_in(node: Expr, case: int) -> float:
    return float(node.value[case] if node.value.ndim else node.value)


class Dependencies:
    """Which nodes a workbook can recalculate, and what the others depend on.

    A `fixed` node has no formula, so the workbook holds its value at the export. A node in `after_dispatch` is out of
    date once an input in `before_dispatch` changes; one in `after_search` once any input does. The nodes in `by_case`
    depend on the choice of sources. The `optional` lines may have no value, and no other line uses them.
    """

    def __init__(self, roots: Iterable[Expr], case: Line) -> None:
        self.fixed: set[Expr] = set()
        self.after_dispatch: set[Expr] = set()
        self.after_search: set[Expr] = set()
        self.by_case: set[Expr] = {case}
        self.optional: set[Expr] = set()
        solved = []
        for node in reachable(roots):
            if isinstance(node.operation, SolverOperation):
                solved.append(node)
                self.fixed.add(node)
                self.after_dispatch.add(node)
            elif not _has_formula(node):
                self.fixed.add(node)
                self.after_search.add(node)
            elif node.args:
                self._inherit(node)
            self.optional.difference_update(node.args)
            if isinstance(node, Line) and node.may_be_undefined:
                self.optional.add(node)
            if not self.by_case.isdisjoint(node.args):
                self.by_case.add(node)
        self.before_dispatch = set(reachable(solved))

    def _inherit(self, node: Expr) -> None:
        for kind in (self.after_dispatch, self.after_search):
            if not kind.isdisjoint(node.args):
                kind.add(node)
        # A line that only names a fixed node, in whatever unit, is fixed too.
        unnamed = [arg for arg in node.args if not arg.is_constant]
        if unnamed and all(arg in self.fixed and not isinstance(arg, Line) for arg in unnamed):
            self.fixed.add(node)

    def uses_fixed_value(self, node: Expr) -> bool:
        return node in self.after_dispatch or node in self.after_search


def _has_formula(node: Expr) -> bool:
    if node.operation is None:
        return True
    if (form := node.operation.spreadsheet) is None:
        return False
    return form.applies_to is None or all(form.applies_to(_values(node, case)) for case in CASES)


def _values(node: Expr, case: int) -> list[float]:
    return [value_in(arg, case) for arg in node.args]


TERMS = "Terms"

_LONGEST_FORMULA, _DEEPEST_FORMULA = 4_000, 48
_LONGEST_PIECE = 160
"""Short enough that an operation stays within the limits even if each of its arguments is this long."""


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        cell = xl_rowcol_to_cell(self.row, self.column)
        return str(cell) if sheet == self.sheet else f"'{self.sheet}'!{cell}"


class Term(NamedTuple):
    owner: str
    formula: str
    value: float | str


class _TooLongError(Exception):
    pass


class Formulas:
    """`addresses` has each line's cell for each case; `terms` collects the parts that need a cell of their own."""

    def __init__(self, roots: Iterable[Expr], case_line: Line) -> None:
        self.addresses: dict[tuple[Line, int], Address] = {}
        self.terms: list[Term] = []
        self.dependencies = Dependencies(roots, case_line)
        self._case_line = case_line
        self._over_ranges: dict[tuple[Expr, int], Printed] = {}

    def reference(self, line: Line, case: int, sheet: str) -> str:
        return self.addresses[line, case if line in self.dependencies.by_case else MEAN].seen_from(sheet)

    def formula(self, root: Expr, case: int, sheet: str, owner: str) -> str:
        """Return the formula, without its =. `owner` is the label of any parts that go to the sheet Terms."""

        def whole(node: Expr, args: Sequence[Printed]) -> Printed:
            printed = _inline(node, args, case)
            if len(printed.text) > _LONGEST_FORMULA or _is_too_deep(printed.text):
                raise _TooLongError
            return printed

        def in_pieces(node: Expr, args: Sequence[Printed]) -> Printed:
            printed = _inline(node, args, case)
            if len(printed.text) <= _LONGEST_PIECE:
                return printed
            return Printed(self._store(owner, [(printed.text, value_in(node, case))]))

        try:
            return print_expression(root, lambda node: self._atom(node, case, sheet, owner), whole).text
        except _TooLongError:
            text = print_expression(root, lambda node: self._atom(node, case, TERMS, owner), in_pieces).text
            return self._store(owner, [(text, value_in(root, case))])

    def _atom(self, node: Expr, case: int, sheet: str, owner: str) -> Printed | None:
        if node is self._case_line:
            return Printed(str(case + 1))
        if isinstance(node, Line):
            return Printed(self.reference(node, case, sheet))
        if node.is_constant or node in self.dependencies.fixed:
            return _number(value_in(node, case))
        if (over_range := _range_form(node)) is None:
            return None
        if (key := (node, case if node in self.dependencies.by_case else MEAN)) not in self._over_ranges:
            args = [Printed(self.formula(arg, case, TERMS, owner)) for arg in node.args]
            text = over_range(args, _values(node, case), lambda cells: self._store(owner, cells))
            self._over_ranges[key] = Printed(text)
        return self._over_ranges[key]

    def _store(self, owner: str, cells: Sequence[tuple[str, float | str]]) -> str:
        """Add the cells to the sheet Terms, and return their address."""
        first = len(self.terms) + 2
        self.terms += [Term(owner, *cell) for cell in cells]
        return f"{TERMS}!B{first}:B{len(self.terms) + 1}" if len(cells) > 1 else f"{TERMS}!B{first}"


def _inline(node: Expr, args: Sequence[Printed], case: int) -> Printed:
    assert node.operation and node.operation.spreadsheet and node.operation.spreadsheet.inline
    return node.operation.spreadsheet.inline(args, _values(node, case))


def _range_form(node: Expr) -> RangeForm | None:
    assert node.operation and node.operation.spreadsheet
    form = node.operation.spreadsheet
    return form.over_range if form.inline is None or len(node.args) > form.most_inline else None


def _number(value: float) -> Printed:
    """Return the number as a spreadsheet writes it.

    >>> [_number(value).text for value in (2.0, 1e-7, math.nan)]
    ['2', '1E-07', 'NA()']
    """
    if not math.isfinite(value):
        return Printed("NA()")
    return Printed(repr(value).removesuffix(".0").upper(), ATOM if value >= 0 else ADDITIVE)


def _is_too_deep(formula: str) -> bool:
    if formula.count("(") <= _DEEPEST_FORMULA:
        return False
    return max(accumulate(1 if sign == "(" else -1 for sign in re.findall("[()]", formula))) > _DEEPEST_FORMULA
