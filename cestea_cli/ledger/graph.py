"""The dependency graph of a ledger: from each input to everything that depends on it."""

from array import array
from collections.abc import Container, Iterable, Iterator

from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line

_NO_LINK = -1


class Graph:
    """The nodes upstream of `outputs`, with links to their users. One graph can serve many programs."""

    def __init__(self, outputs: Iterable[Expr], stop_at: Container[Expr] = ()) -> None:
        nodes = [node for node in reachable(outputs, stop_at) if not node.is_constant]
        # A node in `stop_at` may have been renumbered after its users, when a placeholder was connected.
        nodes.sort(key=lambda node: node not in stop_at)
        self._index = {node: at for at, node in enumerate(nodes)}
        self._ranks = array("q")
        # The links are linked lists in flat arrays, because a Python list for each node takes far more memory.
        self._last_link = array("i", [_NO_LINK]) * len(nodes)
        self._earlier_link = array("i")
        self._user: list[Expr] = []
        for node in nodes:
            is_input = node in stop_at or (isinstance(node, Line) and node.place is not None)
            rank = node.serial if is_input else 0
            for arg in () if node in stop_at else node.args:
                if (at := self._index.get(arg)) is not None:
                    self._link(at, node)
                    rank = max(rank, self._ranks[at])
            self._ranks.append(rank)

    def rank(self, node: Expr) -> int:
        """Return the serial number of the last input that a node depends on.

        Inputs are read item by item, so all the nodes of one item have similar ranks, whenever they were written.
        """
        return self._ranks[self._index[node]] if node in self._index else 0

    def reached_by(self, varied: Iterable[Expr]) -> list[Expr]:
        """Return these nodes and all that depend on them, in topological order."""
        seen = set(varied)
        waiting = [node for node in seen if node in self._index]
        while waiting:
            for user in self._users(waiting.pop()):
                if user not in seen:
                    seen.add(user)
                    waiting.append(user)
        return sorted(seen, key=lambda node: node.serial)

    def _link(self, at: int, user: Expr) -> None:
        self._earlier_link.append(self._last_link[at])
        self._last_link[at] = len(self._user)
        self._user.append(user)

    def _users(self, node: Expr) -> Iterator[Expr]:
        link = self._last_link[self._index[node]]
        while link != _NO_LINK:
            yield self._user[link]
            link = self._earlier_link[link]
