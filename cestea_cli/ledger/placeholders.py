"""Placeholders: nodes that are used before their content can be written."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Graph, Program
from cestea_cli.units.unit import Unit


def placeholder(value: Value, unit: Unit) -> Expr:
    return Expr(ops.SAME, (constant(0, unit),), unit, value)


def as_function_of(placeholders: Sequence[Expr], result: Expr) -> tuple[Callable[[Sequence[Value]], Value], list[Expr]]:
    """Return `result` as a function, with the nodes that it needs besides the placeholders.

    The function takes the values of the placeholders, followed by the values of those nodes.
    """
    dependent = dict.fromkeys(Graph([result]).reached_by(placeholders))
    args = (arg for node in dependent if node not in placeholders for arg in node.args)
    given = list(dict.fromkeys(arg for arg in args if arg not in dependent and not arg.is_constant))
    program = Program([*placeholders, *given], [result])
    return lambda values: program(values)[0], given


def replace(real: Mapping[Expr, Expr], outputs: Iterable[Expr]) -> None:
    """Connect each placeholder to its real node, which must have the same value, and restore the graph's order."""
    for node in Graph(outputs).reached_by(real):
        args = (real[node],) if node in real else node.args
        Expr.__init__(node, node.operation, args, node.unit, node.value)
