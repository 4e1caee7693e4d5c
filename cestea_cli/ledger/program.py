"""Evaluating part of the graph with arrays in place of some of its nodes."""

from collections.abc import Callable, Hashable, Mapping, Sequence

import numpy as np

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.operations import Operation, Value

_NEUTRAL = {ops.MULTIPLY: 1.0, ops.DIVIDE: 1.0, ops.POWER: 1.0, ops.SUBTRACT: 0.0}


class Program:
    """The steps from `varied` to `outputs`.

    Whatever does not depend on a varied node is worked out once, equal steps are shared, and an array is
    dropped after its last use so that a chunk stays in the processor's cache.
    """

    def __init__(self, varied: Sequence[Expr], outputs: Sequence[Expr], held: Mapping[Expr, float] | None = None):
        self._values: list[Value] = [None] * len(varied)
        self._steps: list[tuple[Callable[..., Value], tuple[int, ...], int]] = []
        self._shared: dict[Hashable, int] = {}
        slots = {node: index for index, node in enumerate(varied)}
        slots |= {node: self._constant(np.float64(value)) for node, value in (held or {}).items()}
        with np.errstate(all="ignore"):
            for node in reachable(outputs, stop_at=slots):
                if node.operation is None and node not in slots:
                    slots[node] = self._constant(node.value)
                elif node.operation is not None and node not in slots:
                    slots[node] = self._step(node.operation, tuple(slots[arg] for arg in node.args))
        self._outputs = [slots[node] for node in outputs]
        self._plan = self._prune()

    def varies(self, output: int) -> bool:
        return self._values[self._outputs[output]] is None

    def __call__(self, inputs: Sequence[Value]) -> list[Value]:
        values = self._values.copy()
        values[: len(inputs)] = inputs
        with np.errstate(all="ignore"):
            for compute, args, target, spent in self._plan:
                values[target] = compute(*[values[arg] for arg in args])
                for slot in spent:
                    values[slot] = None
        return [values[slot] for slot in self._outputs]

    def _constant(self, value: Value) -> int:
        key = value.tobytes()
        if key not in self._shared:
            self._shared[key] = len(self._values)
            self._values.append(value)
        return self._shared[key]

    def _step(self, operation: Operation, args: tuple[int, ...]) -> int:
        known = [self._values[arg] for arg in args]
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
        if operation is ops.SUM:
            fixed = sum(value for value in known if value is not None)
            args = tuple(arg for arg, value in zip(args, known, strict=True) if value is None)
            args += (self._constant(fixed),) if fixed else ()
            if len(args) == 1:
                return args[0]
        if (operation, args) not in self._shared:
            self._shared[operation, args] = len(self._values)
            self._steps.append((operation.compute, args, len(self._values)))
            self._values.append(None)
        return self._shared[operation, args]

    def _prune(self) -> list[tuple[Callable[..., Value], tuple[int, ...], int, set[int]]]:
        needed, plan = set(self._outputs), []
        for compute, args, target in reversed(self._steps):
            if target in needed:
                plan.append((compute, args, target, set(args) - needed))
                needed.update(args)
        return plan[::-1]
