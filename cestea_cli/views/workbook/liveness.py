"""Which nodes a spreadsheet can compute, and which it can only be told."""

import math
from collections.abc import Iterable

import numpy as np

from cestea_cli.costing.finance.irr_and_payback import IRR, all_rates
from cestea_cli.ledger.costly import CostlyOperation
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.views.workbook.functions import CASES, PRINTABLE, value_in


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
            if isinstance(node.operation, CostlyOperation):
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
