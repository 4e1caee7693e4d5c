"""The graph read upwards: from an input to everything that it moves."""

from collections import defaultdict
from collections.abc import Container, Iterable

from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line


class Graph:
    """The nodes beneath `outputs`. Made once, it serves many programs, each at the cost of the part that it varies.

    `rank` is the serial of the last input that a node stands on. Inputs are read item by item, so all the nodes of
    one item rank together, however late they were written.
    """

    def __init__(self, outputs: Iterable[Expr], stop_at: Container[Expr] = ()) -> None:
        self.rank: dict[Expr, int] = {}
        self._users: dict[Expr, list[Expr]] = defaultdict(list)
        for node in reachable(outputs, stop_at):
            rank = node.serial if node in stop_at or (isinstance(node, Line) and node.place is not None) else 0
            for arg in () if node in stop_at else node.args:
                if not arg.is_constant:
                    self._users[arg].append(node)
                    rank = max(rank, self.rank[arg])
            if not node.is_constant:
                self.rank[node] = rank

    def reached_by(self, varied: Iterable[Expr]) -> list[Expr]:
        """These nodes and all that stand on them, each after its arguments."""
        seen = set(varied)
        waiting = list(seen)
        while waiting:
            for user in self._users.get(waiting.pop(), ()):
                if user not in seen:
                    seen.add(user)
                    waiting.append(user)
        return sorted(seen, key=lambda node: node.serial)
