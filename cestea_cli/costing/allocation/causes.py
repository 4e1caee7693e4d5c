"""Taking a yearly cost apart by what causes it: one item, the capital as a whole, or neither."""

from collections import defaultdict
from enum import Enum

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, total
from cestea_cli.ledger.lines import Line


class Shared(Enum):
    CAPITAL = "capital"
    PLANT = "plant"


Cause = str | Shared
"""The id of an item, or what a cost is shared by."""
Parts = dict[Cause, Expr]

_OF_ONE_ITEM = ("equipment", "fci", "source", "stack")
_OF_ALL_CAPITAL = ("tpec", "installed", "capital", "fci", "wc", "land", "tci", "depreciation")
_MIXED = ("vcop", "ccop", "variable", "production", "flow", "operation")


class Causes:
    """Follows a cost's own formula, so that a user's method or fixed cost needs no annotation.

    A sum splits into its terms, and a factor scales each part: 0.6 × (labor + 3 % × FCI) is 0.6 × labor for the
    plant and 0.6 × 3 % × FCI for the capital. What mixes causes in any other way belongs to the plant.
    """

    def __init__(self) -> None:
        self._known: dict[Expr, Parts] = {}

    def split(self, cost: Expr) -> Parts:
        waiting = [cost]
        while waiting:
            node = waiting[-1]
            if node in self._known:
                waiting.pop()
            elif (cause := _named_cause(node)) is not None:
                self._known[node] = {cause: node}
            elif missing := [arg for arg in node.args if arg not in self._known]:
                waiting += missing
            else:
                self._known[node] = _combine(node, [self._known[arg] for arg in node.args])
        return self._known[cost]


def _named_cause(node: Expr) -> Cause | None:
    if not isinstance(node, Line) or node.place is not None:
        return None
    group, _, rest = node.name.partition(".")
    if group in _OF_ONE_ITEM and rest:
        return rest.partition(".")[0]
    return Shared.CAPITAL if group in _OF_ALL_CAPITAL else Shared.PLANT if group in _MIXED else None


def _combine(node: Expr, args: list[Parts]) -> Parts:
    """The parts of a node, from the parts of its arguments."""
    caused = [at for at, parts in enumerate(args) if parts.keys() != {Shared.PLANT}]
    causes = {cause for at in caused for cause in args[at]}
    if node.operation is ops.SUM and caused:
        terms: dict[Cause, list[Expr]] = defaultdict(list)
        for parts in args:
            for cause, term in parts.items():
                terms[cause].append(term)
        return {cause: node if len(terms) == 1 else total(found, node.unit) for cause, found in terms.items()}
    if len(causes) == 1:
        return {causes.pop(): node}
    if node.operation is not None and len(caused) == 1 and _is_proportional(node.operation, caused[0]):
        before, after = node.args[: caused[0]], node.args[caused[0] + 1 :]
        return {
            cause: apply(node.operation, node.unit, *before, part, *after) for cause, part in args[caused[0]].items()
        }
    return {Shared.PLANT: node}


def _is_proportional(operation: ops.Operation, position: int) -> bool:
    return operation in (ops.SAME, ops.NEGATE, ops.MULTIPLY) or (operation is ops.DIVIDE and position == 0)
