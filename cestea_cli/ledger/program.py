"""Evaluating part of the graph with arrays in place of some of its nodes."""

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.graph import Graph
from cestea_cli.ledger.operations import Operation, Value

Moment = tuple[int, int]
"""A node's rank in its graph, and its serial."""


class Step(NamedTuple):
    """`compute` takes the values in the slots `args`. A step without one fetches an input."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]


class Move(NamedTuple):
    """A step in its place: it fills the slot `target`, after which nothing reads the slots `spent`."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]
    target: int
    spent: tuple[int, ...]


def plan(steps: Mapping[int, Step], outputs: Sequence[int], due: Mapping[int, Moment]) -> list[Move]:
    """The steps that the outputs need. Those that are `due` go by their moments, and the rest only when asked for.

    With every output and every running total due, a plant is worked through item by item, and a cash flow year by year.
    """
    needed = _on_demand(steps, outputs)
    order = _on_demand(steps, sorted((slot for slot in needed if slot in due), key=due.__getitem__))
    moves, read_later = [], set[int]()
    for target in reversed(order):
        compute, args = steps[target]
        spent = {slot for slot in (*args, target) if slot in steps and slot not in read_later}
        moves.append(Move(compute, args, target, tuple(spent)))
        read_later.update(args)
    return moves[::-1]


def most_alive(moves: Iterable[Move]) -> int:
    """The most slots that hold an array at one time."""
    alive = most = 0
    for move in moves:
        most = max(most, alive + 1)
        alive += 1 - len(move.spent)
    return most


def _on_demand(steps: Mapping[int, Step], goals: Sequence[int]) -> list[int]:
    """The goals in turn, each right after the steps that it still lacks."""
    done: dict[int, None] = {}
    waiting = [goal for goal in reversed(goals) if goal in steps]
    while waiting:
        if lacking := [arg for arg in steps[waiting[-1]].args if arg in steps and arg not in done]:
            waiting += reversed(lacking)
        else:
            done[waiting.pop()] = None
    return list(done)


Fetch = Callable[[int], Value]
"""Gives the values of the varied node at a position. It is asked at most once for each, and only when they are due."""

_NEUTRAL = {ops.MULTIPLY: 1.0, ops.DIVIDE: 1.0, ops.POWER: 1.0, ops.SUBTRACT: 0.0}
_LONG_SUM = 8


class Program:
    """The steps from `varied` to `outputs`, with every item that is not varied at the mean of its sources.

    A node that no varied one reaches is never computed again: its value stands in the ledger. Equal steps are shared,
    and an array is dropped after its last use. `width` is the most arrays that are alive at a time.
    """

    def __init__(self, varied: Sequence[Expr], outputs: Sequence[Expr], graph: Graph | None = None) -> None:
        steps = _Steps(varied, graph or Graph(outputs, set(varied)))
        self._outputs = [steps.output(node) for node in outputs]
        self._constants = steps.values
        self._moves = plan(steps.by_slot, self._outputs, steps.due)
        self.width = most_alive(self._moves)
        self._positions: dict[int, list[int]] = {}
        for position, slot in enumerate(self._outputs):
            self._positions.setdefault(slot, []).append(position)

    def varies(self, output: int) -> bool:
        return self._constants[self._outputs[output]] is None

    def __call__(self, inputs: Sequence[Value]) -> list[Value]:
        return self.fetching(inputs.__getitem__)

    def fetching(self, fetch: Fetch) -> list[Value]:
        results = [self._constants[slot] for slot in self._outputs]
        self.run(fetch, results.__setitem__)
        return results

    def run(self, fetch: Fetch, receive: Callable[[int, Value], None]) -> None:
        """Hand each output that varies to `receive`, with its position, as soon as it is known."""
        values, positions = self._constants.copy(), self._positions
        with np.errstate(all="ignore"):
            for compute, args, target, spent in self._moves:
                values[target] = fetch(target) if compute is None else compute(*[values[arg] for arg in args])
                for position in positions.get(target, ()):
                    receive(position, values[target])
                for slot in spent:
                    values[slot] = None


class _Steps:
    """A slot for each node that the varied ones reach. `values` holds the constants, and None for a step."""

    def __init__(self, varied: Sequence[Expr], graph: Graph) -> None:
        self.values: list[Value] = [None] * len(varied)
        self.by_slot = dict.fromkeys(range(len(varied)), Step(None, ()))
        self.due: dict[int, Moment] = {}
        self._graph = graph
        self._slots = {node: slot for slot, node in enumerate(varied)}
        self._shared: dict[Hashable, int] = {}
        with np.errstate(all="ignore"):
            for node in graph.reached_by(varied):
                if node.operation is not None and node not in self._slots:
                    self._slots[node] = self._compile(node.operation, node.args)

    def output(self, node: Expr) -> int:
        slot = self._slot(node)
        self.due.setdefault(slot, self._moment(node))
        return slot

    def _moment(self, node: Expr) -> Moment:
        return self._graph.rank(node), node.serial

    def _slot(self, node: Expr) -> int:
        return self._slots[node] if node in self._slots else self._constant(node.mean)

    def _compile(self, operation: Operation, nodes: Sequence[Expr]) -> int:
        if operation is ops.SUM:
            return self._sum(nodes)
        args = tuple(map(self._slot, nodes))
        known = [self.values[arg] for arg in args]
        if operation is ops.SAME:
            return args[0]
        if all(value is not None for value in known):
            return self._constant(operation.compute(*known))
        if operation is ops.WHERE and known[0] is not None:
            return args[1] if known[0] else args[2]
        if operation in _NEUTRAL and known[1] == _NEUTRAL[operation]:
            return args[0]
        if operation is ops.MULTIPLY and (known[0] == 1 or known[1] == 0):
            return args[1]
        if operation is ops.MULTIPLY and known[0] == 0:
            return args[0]
        return self._step(operation.compute, args)

    def _sum(self, terms: Sequence[Expr]) -> int:
        """A running total. In a long sum each term is added once it is due, so that the terms are never all alive."""
        reached = [term for term in terms if term in self._slots]
        moving = [term for term in reached if self.values[self._slots[term]] is None]
        fixed = sum(term.mean for term in terms if term not in self._slots)
        fixed += sum(value for term in reached if (value := self.values[self._slots[term]]) is not None)
        if not moving:
            return self._constant(fixed)
        if is_long := len(moving) > _LONG_SUM:
            moving.sort(key=self._moment)
        running = self._slots[moving[0]]
        for term in moving[1:]:
            running = self._step(operator.add, (running, self._slots[term]))
            if is_long:
                self.due.setdefault(running, self._moment(term))
        return self._step(operator.add, (running, self._constant(fixed))) if fixed else running

    def _constant(self, number: float) -> int:
        value = np.float64(number)
        return self._slot_for(value.tobytes(), value)

    def _step(self, compute: Callable[..., Value], args: tuple[int, ...]) -> int:
        step = Step(compute, args)
        slot = self._slot_for(step, None)
        self.by_slot.setdefault(slot, step)
        return slot

    def _slot_for(self, key: Hashable, value: Value) -> int:
        if key not in self._shared:
            self._shared[key] = len(self.values)
            self.values.append(value)
        return self._shared[key]
