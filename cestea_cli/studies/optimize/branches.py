"""The sides of each step and kink in the user's formulas, each as a smooth problem with constraints.

A linear program sees only slopes, so it would never find a tax credit that starts below some carbon intensity.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Graph
from cestea_cli.studies.optimize.objective import Constraint, Surface
from cestea_cli.units.unit import ONE

_MOST_SWITCHES = 12
_IS_BELOW = {ops.COMPARISONS[sign]: sign[0] == "<" for sign in ("<", "<=", ">", ">=")}
_SWITCHES = (*_IS_BELOW, ops.MINIMUM, ops.MAXIMUM, ops.ABS, ops.CEIL, ops.FLOOR)

_Branch = tuple[Expr, list[tuple[Expr, Expr]]]
"""What a switch evaluates to, and the pairs (smaller, larger) for which it does."""


def branches(surface: Surface, point: Value, axes: Sequence[int]) -> Iterator[Surface]:
    """Yield the problem on each side of the switches that depend on these axes or on the dispatch."""
    roots = [surface.objective, *(constraint.node for constraint in surface.constraints)]
    graph = Graph(roots, set(surface.variables))
    moved = graph.reached_by([*(surface.variables[axis] for axis in axes), *surface.variables[len(surface.choices) :]])
    for switch in _switches(moved)[:_MOST_SWITCHES]:
        values = surface.run(surface.program(switch.args), point)
        scale = float(abs(values).max()) or 1.0
        for result, pairs in _sides(switch, values):
            rebuilt = _replaced(graph, switch, result)
            own = [each._replace(node=rebuilt.get(each.node, each.node)) for each in surface.constraints]
            edges = [Constraint(low.relabel(ONE) - high.relabel(ONE), 0, False, scale) for low, high in pairs]
            yield surface.changed([*own, *edges], rebuilt.get(surface.objective))


def _replaced(graph: Graph, old: Expr, new: Expr) -> dict[Expr, Expr]:
    """Return copies of the nodes that depend on `old`, in which `new` takes its place."""
    rebuilt = {old: new}
    with np.errstate(all="ignore"):
        for node in graph.reached_by([old])[1:]:
            assert node.operation is not None
            rebuilt[node] = apply(node.operation, node.unit, *(rebuilt.get(arg, arg) for arg in node.args))
    return rebuilt


def _switches(nodes: Sequence[Expr]) -> list[Expr]:
    """Return the switches among the nodes that are part of a formula by the user, or of the bands of LCOP."""
    lines = {node for node in nodes if isinstance(node, Line)}
    written = [
        line
        for line in lines
        if (line.place is not None and line.place.by_user) or line.local_name.partition(".")[0] in ("results", "band")
    ]
    inside = set(reachable([arg for line in written for arg in line.args], stop_at=lines))
    return [node for node in nodes if node in inside and node.operation in _SWITCHES]


def _sides(switch: Expr, values: Value) -> list[_Branch]:
    operation, args = switch.operation, switch.args
    assert operation is not None
    if operation in _IS_BELOW:
        holds = (args[0], args[1]) if _IS_BELOW[operation] else (args[1], args[0])
        return [(constant(1), [holds]), (constant(0), [(holds[1], holds[0])])]
    if operation in (ops.CEIL, ops.FLOOR):
        here, below = float(operation.compute(values[0])), int(operation is ops.CEIL)
        counts = (here - 1, here, here + 1)
        return [(constant(n), [(constant(n - below), args[0]), (args[0], constant(n - below + 1))]) for n in counts]
    args = (args[0], -args[0]) if operation is ops.ABS else args
    if operation is ops.MINIMUM:
        return [(arg, [(arg, other) for other in args if other is not arg]) for arg in args]
    return [(arg, [(other, arg) for other in args if other is not arg]) for arg in args]
