"""Nodes that are used before what they stand for can be written."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.graph import Graph
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.units.unit import Unit


def stand_in(value: Value, unit: Unit) -> Expr:
    return Expr(ops.SAME, (constant(0, unit),), unit, value)


def as_function_of(stand_ins: Sequence[Expr], result: Expr) -> tuple[Callable[[Sequence[Value]], Value], list[Expr]]:
    """The result from values for the stand-ins and then for the other nodes that it needs, and those nodes."""
    dependent = dict.fromkeys(Graph([result]).reached_by(stand_ins))
    args = (arg for node in dependent if node not in stand_ins for arg in node.args)
    given = list(dict.fromkeys(arg for arg in args if arg not in dependent and not arg.is_constant))
    program = Program([*stand_ins, *given], [result])
    return lambda values: program(values)[0], given


def replace(real: Mapping[Expr, Expr], outputs: Iterable[Expr]) -> None:
    """Let each stand-in stand on its real node, whose value it must hold, and move what uses it behind that node."""
    for node in Graph(outputs).reached_by(real):
        args = (real[node],) if node in real else node.args
        Expr.__init__(node, node.operation, args, node.unit, node.value)
