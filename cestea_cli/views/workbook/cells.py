"""Printing expressions as cell formulas, within a spreadsheet's limits.

Excel takes 8,192 characters, 255 arguments and 64 levels of functions in a formula. Long lists of arguments become
ranges on the sheet Terms, and a formula that is still too long or deep is written there in pieces.
"""

import math
import re
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from cestea_cli.costing.cash_flow.returns import IRR, PAYBACK, all_rates
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import Notation, Printed, print_expression
from cestea_cli.ledger.solver_calls import SolverOperation
from cestea_cli.ledger.source_choice import PICK
from cestea_cli.views.workbook import functions
from cestea_cli.views.workbook.functions import CASES, MEAN, PRINTABLE, value_in


class Liveness:
    """A node is `fixed` if it takes a search or a solver's run; the workbook then holds its value at the export.

    Whatever stands on the hourly operation is out of date only if one of the inputs `beneath_operation` changes.
    What stands on another search is taken to be so if any input does. `by_case` differs with the choice of sources.
    `optional` lines may have no value, and no other line stands on them.
    """

    def __init__(self, roots: Iterable[Expr], case: Line) -> None:
        self.fixed: set[Expr] = set()
        self.on_operation: set[Expr] = set()
        self.on_search: set[Expr] = set()
        self.by_case: set[Expr] = {case}
        self.optional: set[Expr] = set()
        solved = []
        for node in reachable(roots):
            if isinstance(node.operation, SolverOperation):
                solved.append(node)
                self.fixed.add(node)
                self.on_operation.add(node)
            elif _takes_a_search(node):
                self.fixed.add(node)
                self.on_search.add(node)
            elif node.args:
                self._inherit(node)
            self.optional.difference_update(node.args)
            if isinstance(node, Line) and node.may_be_undefined:
                self.optional.add(node)
            if not self.by_case.isdisjoint(node.args):
                self.by_case.add(node)
        self.beneath_operation = set(reachable(solved))

    def _inherit(self, node: Expr) -> None:
        """A line is fixed too if it only names such a node, in whatever unit."""
        for kind in (self.on_operation, self.on_search):
            if not kind.isdisjoint(node.args):
                kind.add(node)
        unnamed = [arg for arg in node.args if not arg.is_constant]
        if unnamed and all(arg in self.fixed and not isinstance(arg, Line) for arg in unnamed):
            self.fixed.add(node)

    def stands_on_fixed(self, node: Expr) -> bool:
        return node in self.on_operation or node in self.on_search


def _takes_a_search(node: Expr) -> bool:
    if node.operation is IRR:
        return any(_has_rival_rates(node, case) for case in CASES)
    return node.operation is not None and node.operation not in PRINTABLE


def _has_rival_rates(rate: Expr, case: int) -> bool:
    """Where cestea gives no IRR because there are several, a spreadsheet would give one of them."""
    return math.isnan(value_in(rate, case)) and bool(all_rates(np.array([value_in(flow, case) for flow in rate.args])))


TERMS = "Terms"

_LONGEST_FORMULA, _DEEPEST_FORMULA = 4_000, 48
_MOST_TERMS, _MOST_SOURCES = 30, 3
_LONGEST_PIECE = 160
"""Short enough that no operation on that many terms or sources, each a piece, passes the limits."""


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
        self.live = Liveness(roots, case_line)
        self._case_line = case_line
        self._over_ranges: dict[tuple[Expr, int], Printed] = {}

    def reference(self, line: Line, case: int, sheet: str) -> str:
        return self.addresses[line, case if line in self.live.by_case else MEAN].seen_from(sheet)

    def spell(self, root: Expr, case: int, sheet: str, owner: str) -> str:
        """The formula, without its =. `owner` names it beside any parts that go to Terms."""

        def whole(node: Expr, printed: Printed) -> Printed:
            if len(printed.text) > _LONGEST_FORMULA or _is_too_deep(printed.text):
                raise _TooLongError
            return printed

        def in_pieces(node: Expr, printed: Printed) -> Printed:
            if len(printed.text) <= _LONGEST_PIECE:
                return printed
            return Printed(self._add_term(Term(owner, printed.text, value_in(node, case)), TERMS))

        try:
            return print_expression(root, self._notation(case, sheet, owner)._replace(shorten=whole)).text
        except _TooLongError:
            text = print_expression(root, self._notation(case, TERMS, owner)._replace(shorten=in_pieces)).text
            return self._add_term(Term(owner, text, value_in(root, case)), sheet)

    def _notation(self, case: int, sheet: str, owner: str) -> Notation:
        def atom(node: Expr) -> Printed | None:
            if node is self._case_line:
                return Printed(str(case + 1))
            if isinstance(node, Line):
                return Printed(self.reference(node, case, sheet))
            if node.is_constant or node in self.live.fixed:
                return functions.number(value_in(node, case))
            if not _needs_ranges(node):
                return None
            if (key := (node, case if node in self.live.by_case else MEAN)) not in self._over_ranges:
                self._over_ranges[key] = Printed(self._over_range(node, case, owner))
            return self._over_ranges[key]

        return Notation(functions.SIGNS, atom, lambda node, args: functions.call(node, args, case))

    def _over_range(self, node: Expr, case: int, owner: str) -> str:
        assert node.operation is not None
        if node.operation is PICK:
            allowed, keys, values = (node.args[start::3] for start in (1, 2, 3))
            chosen = self._add_range([self._if_kept(*pair, case, owner) for pair in zip(allowed, values, strict=True)])
            if case == MEAN or all(key is value for key, value in zip(keys, values, strict=True)):
                return functions.pick_over(chosen, chosen, case)
            ranked = self._add_range([self._if_kept(*pair, case, owner) for pair in zip(allowed, keys, strict=True)])
            return functions.pick_over(ranked, chosen, case)
        cells = self._add_range([self._term(arg, case, owner) for arg in node.args])
        if node.operation is IRR:
            return self._irr([value_in(flow, case) for flow in node.args], cells, owner)
        if node.operation is PAYBACK:
            return functions.payback_over(cells, len(node.args))
        return f"{node.operation.name.upper()}({cells})"

    def _irr(self, flows: list[float], cells: str, owner: str) -> str:
        guess, value = "0", 0.0
        for step in functions.IRR_STEPS:
            formula, value = functions.irr_bisection(flows, cells, guess, value, step)
            guess = self._add_term(Term(f"{owner}, closing in", formula, value), "")
        return functions.irr_over(cells, guess)

    def _term(self, node: Expr, case: int, owner: str) -> Term:
        return Term(owner, self.spell(node, case, TERMS, owner), value_in(node, case))

    def _if_kept(self, allowed: Expr, node: Expr, case: int, owner: str) -> Term:
        _, formula, value = self._term(node, case, owner)
        condition = self.spell(allowed, case, TERMS, owner)
        return Term(owner, f'IF({condition},{formula},"")', value if value_in(allowed, case) else "")

    def _add_term(self, term: Term, seen_from: str) -> str:
        self.terms.append(term)
        return Address(TERMS, len(self.terms), 1).seen_from(seen_from)

    def _add_range(self, terms: list[Term]) -> str:
        self.terms += terms
        return f"{TERMS}!B{len(self.terms) - len(terms) + 2}:B{len(self.terms) + 1}"


def _needs_ranges(node: Expr) -> bool:
    most = 1 + 3 * _MOST_SOURCES if node.operation is PICK else _MOST_TERMS
    return len(node.args) > most or node.operation in (IRR, PAYBACK)


def _is_too_deep(formula: str) -> bool:
    if formula.count("(") <= _DEEPEST_FORMULA:
        return False
    return max(accumulate(1 if sign == "(" else -1 for sign in re.findall("[()]", formula))) > _DEEPEST_FORMULA
