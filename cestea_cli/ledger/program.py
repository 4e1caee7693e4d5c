"""The ledger's dependency graph, and evaluating part of it with arrays in place of some nodes."""

import operator
from array import array
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Operation, Value

_NO_LINK = -1


class Graph:
    """The nodes upstream of `outputs`, with links to their users. One graph can serve many programs."""

    def __init__(self, outputs: Iterable[Expr], stop_at: Container[Expr] = ()) -> None:
        nodes = [node for node in reachable(outputs, stop_at) if not node.is_constant]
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


Priority = tuple[int, int]
"""A node's rank in its graph, and its serial number. The lowest is computed first."""


class Step(NamedTuple):
    """`compute` takes the values in the slots `args`. A step without one fetches an input."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]


class Instruction(NamedTuple):
    """A scheduled step. It fills the slot `target`, and no later step reads the slots `released`."""

    compute: Callable[..., Value] | None
    args: tuple[int, ...]
    target: int
    released: tuple[int, ...]


def plan(steps: Mapping[int, Step], outputs: Sequence[int], priorities: Mapping[int, Priority]) -> list[Instruction]:
    """Schedule the steps that the outputs need: by `priorities`, and the others just before their first use.

    Outputs and running totals have priorities, so a plant is computed item by item, and a cash flow year by year.
    """
    needed = _dependency_order(steps, outputs)
    order = _dependency_order(
        steps, sorted((slot for slot in needed if slot in priorities), key=priorities.__getitem__)
    )
    instructions, read_later = [], set[int]()
    for target in reversed(order):
        compute, args = steps[target]
        released = {slot for slot in (*args, target) if slot in steps and slot not in read_later}
        instructions.append(Instruction(compute, args, target, tuple(released)))
        read_later.update(args)
    return instructions[::-1]


def peak_arrays(instructions: Iterable[Instruction]) -> int:
    """Return the largest number of slots that hold an array at the same time."""
    alive = most = 0
    for instruction in instructions:
        most = max(most, alive + 1)
        alive += 1 - len(instruction.released)
    return most


def _dependency_order(steps: Mapping[int, Step], goals: Sequence[int]) -> list[int]:
    """Return the goals in their order, each preceded by the steps that it still needs."""
    done: dict[int, None] = {}
    waiting = [goal for goal in reversed(goals) if goal in steps]
    while waiting:
        if missing := [arg for arg in steps[waiting[-1]].args if arg in steps and arg not in done]:
            waiting += reversed(missing)
        else:
            done[waiting.pop()] = None
    return list(done)


_UFUNCS: dict[object, np.ufunc] = {
    operator.add: np.add,
    operator.sub: np.subtract,
    operator.mul: np.multiply,
    operator.truediv: np.divide,
}


def _reusing_arrays(instructions: list[Instruction], outputs: Sequence[int]) -> list[Instruction]:
    """Let arithmetic overwrite an argument at its last use, which saves memory traffic.

    This is safe only for an array that arithmetic alone makes and reads: other operations may return their argument.
    """
    private = {each.target for each in instructions if each.compute in _UFUNCS}.difference(outputs)
    private -= {arg for each in instructions if each.compute not in _UFUNCS for arg in each.args}
    for at, (compute, args, target, released) in enumerate(instructions):
        if compute in _UFUNCS and (free := private.intersection(args, released)):
            instructions[at] = Instruction(_overwriting(compute, args.index(min(free))), args, target, released)
    return instructions


@cache
def _overwriting(operation: Callable[..., Value], position: int) -> Callable[..., Value]:
    def compute(*args: Value) -> Value:
        own = args[position]
        fits = (
            type(own) is np.ndarray
            and own.dtype == float
            and getattr(args[1 - position], "shape", ()) in (own.shape, ())
        )
        return _UFUNCS[operation](*args, own) if fits else operation(*args)

    return compute


def _clipping(extreme: np.ufunc) -> Callable[..., Value]:
    """Return a faster minimum or maximum of an array and a number. NumPy vectorizes only those of two arrays."""

    def compute(values: Value, limit: Value) -> Value:
        limits = np.full(np.shape(values), limit)
        return extreme(values, limits, out=limits)[()]

    return compute


_CLIPPING = {ops.MINIMUM: _clipping(np.minimum), ops.MAXIMUM: _clipping(np.maximum)}

Fetch = Callable[[int], Value]
"""Gives the values of the varied node at a position. It is called at most once for each, at their first use."""

_NEUTRAL = {ops.MULTIPLY: 1.0, ops.DIVIDE: 1.0, ops.POWER: 1.0, ops.SUBTRACT: 0.0}
_LONG_SUM = 8


class Program:
    """The steps from `varied` to `outputs`, with every item that is not varied at the mean of its sources.

    A node that depends on no varied node keeps its value from the ledger. Equal steps are computed once, and an array
    is released after its last use. `width` is the largest number of arrays that exist at the same time.
    """

    def __init__(self, varied: Sequence[Expr], outputs: Sequence[Expr], graph: Graph | None = None) -> None:
        steps = _Steps(varied, graph or Graph(outputs, set(varied)))
        self._outputs = [steps.output(node) for node in outputs]
        self._constants = steps.values
        self._instructions = _reusing_arrays(plan(steps.by_slot, self._outputs, steps.priorities), self._outputs)
        self.width = peak_arrays(self._instructions)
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
        """Pass each output that varies to `receive`, with its position, as soon as it is known."""
        values, positions = self._constants.copy(), self._positions
        with np.errstate(all="ignore"):
            for compute, args, target, released in self._instructions:
                values[target] = fetch(target) if compute is None else compute(*[values[arg] for arg in args])
                for position in positions.get(target, ()):
                    receive(position, values[target])
                for slot in released:
                    values[slot] = None


class _Steps:
    """A slot for each node that depends on a varied one. `values` holds the constants, and None for a step."""

    def __init__(self, varied: Sequence[Expr], graph: Graph) -> None:
        self.values: list[Value] = [None] * len(varied)
        self.by_slot = dict.fromkeys(range(len(varied)), Step(None, ()))
        self.priorities: dict[int, Priority] = {}
        self._graph = graph
        self._slots = {node: slot for slot, node in enumerate(varied)}
        self._shared: dict[Hashable, int] = {}
        with np.errstate(all="ignore"):
            for node in graph.reached_by(varied):
                if node.operation is not None and node not in self._slots:
                    self._slots[node] = self._compile(node.operation, node.args)

    def output(self, node: Expr) -> int:
        slot = self._slot(node)
        self.priorities.setdefault(slot, self._priority(node))
        return slot

    def _priority(self, node: Expr) -> Priority:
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
        if operation in _CLIPPING and len(args) == 2 and known[1] is not None:
            return self._step(_CLIPPING[operation], args)
        return self._step(operation.compute, args)

    def _sum(self, terms: Sequence[Expr]) -> int:
        """Compile a running total. A long sum adds each term as early as possible, which saves memory."""
        reached = [term for term in terms if term in self._slots]
        varying = [term for term in reached if self.values[self._slots[term]] is None]
        fixed = sum(term.mean for term in terms if term not in self._slots)
        fixed += sum(value for term in reached if (value := self.values[self._slots[term]]) is not None)
        if not varying:
            return self._constant(fixed)
        if is_long := len(varying) > _LONG_SUM:
            varying.sort(key=self._priority)
        running, repeats = None, Counter(self._slots[term] for term in varying)
        for slot, term in {self._slots[term]: term for term in varying}.items():
            if repeats[slot] > 1:
                slot = self._step(operator.mul, (slot, self._constant(repeats[slot])))
            running = slot if running is None else self._step(operator.add, (running, slot))
            if is_long:
                self.priorities.setdefault(running, self._priority(term))
        assert running is not None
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
