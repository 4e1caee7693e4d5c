"""Rebuilding expressions with other nodes in place of some of theirs."""

from collections.abc import Callable, Mapping

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, reachable
from cestea_cli.ledger.lines import Line


class Substitution:
    """Call it with a node to get that node with the replacements made. What they do not reach is returned as it is.

    `rebuild` receives each line that changes, with its new content, and returns the node to use in its place.

    >>> from cestea_cli.ledger.expression import constant
    >>> price = Line("price", constant(10))
    >>> Substitution({price: constant(4)})(0.5 * price + 1).mean
    3.0
    """

    def __init__(
        self, replacements: Mapping[Expr, Expr], rebuild: Callable[[Line, Expr], Expr] = lambda _, content: content
    ) -> None:
        self._done, self._rebuild = dict(replacements), rebuild
        self._oldest = min((node.serial for node in replacements), default=None)

    def __contains__(self, node: object) -> bool:
        """Return whether a node needs no more work. One that is older than all replaced nodes depends on none."""
        assert isinstance(node, Expr)
        return self._oldest is None or node.serial < self._oldest or node in self._done

    def __call__(self, node: Expr) -> Expr:
        for used in reachable([node], stop_at=self):
            if used not in self:
                self._done[used] = self._rebuilt(used)
        return self._done.get(node, node)

    def _rebuilt(self, node: Expr) -> Expr:
        args = [self._done.get(arg, arg) for arg in node.args]
        if node.operation is None or all(new is old for new, old in zip(args, node.args, strict=True)):
            return node
        if isinstance(node, Line):
            return self._rebuild(node, args[0])
        if node.operation is ops.MULTIPLY and args[1].is_constant and args[1].value == 1:
            return args[0].relabel(node.unit)
        return apply(node.operation, node.unit, *args)
