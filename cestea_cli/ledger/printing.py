"""Printing an expression, down to the lines that it names."""

from collections.abc import Callable, Sequence

from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.notation import Printed


def print_expression(
    root: Expr, atom: Callable[[Expr], Printed | None], combine: Callable[[Expr, Sequence[Printed]], Printed]
) -> Printed:
    """Print the root. `atom` prints a node, or returns None to have `combine` print it from its arguments."""
    printed: dict[Expr, Printed] = {}
    waiting = [root]
    while waiting:
        node = waiting[-1]
        if node in printed:
            waiting.pop()
        elif (whole := atom(node)) is not None:
            printed[node] = whole
        elif missing := [arg for arg in node.args if arg not in printed]:
            waiting += missing
        else:
            printed[node] = combine(node, [printed[arg] for arg in node.args])
    return printed[root]


def named_in(line: Line) -> list[Line]:
    """Return the lines that a line's expression names, in reading order."""
    found: dict[Line, None] = {}
    seen: set[Expr] = set()
    waiting = list(line.args)
    while waiting:
        node = waiting.pop()
        if isinstance(node, Line):
            found[node] = None
        elif node not in seen:
            seen.add(node)
            waiting += reversed(node.args)
    return list(found)
