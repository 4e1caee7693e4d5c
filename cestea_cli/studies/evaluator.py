"""Evaluating a plant with arrays in place of some inputs. Every study uses this module."""

import gc
import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error, located, some_of
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Check, Ledger, Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Fetch, Graph, Program
from cestea_cli.ledger.solver_calls import CachedSolver, Point, distinct_points, problems_among
from cestea_cli.plant.over_time.timeline import Timeline
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Text, place_of
from cestea_cli.plant.reading.overrides import Override, derive, resolve_path
from cestea_cli.plant.reading.variants import require_one_plant


class BoundsRule(NamedTuple):
    node: Line

    @property
    def is_error(self) -> bool:
        return True

    def reason(self, ledger: Ledger) -> str:
        assert self.node.bounds is not None
        return f"{self.node.name} must be {self.node.bounds.rule(ledger.unit_of(self.node))}"

    def broken_at(self, value: Value) -> Value | None:
        bounds = self.node.bounds
        assert bounds is not None
        if not bounds.whole and bounds.allows(value.min()) and bounds.allows(value.max()):
            return None
        return ~bounds.allows(value)


class CheckRule(NamedTuple):
    check: Check

    @property
    def node(self) -> Expr:
        return self.check.holds

    @property
    def is_error(self) -> bool:
        return self.check.diagnostic.severity == "error"

    def reason(self, ledger: Ledger) -> str:
        return f"{self.check.diagnostic.path}: {self.check.diagnostic.message}"

    def broken_at(self, value: Value) -> Value | None:
        return None if value.all() else value == 0


Rule = BoundsRule | CheckRule
"""`broken_at` takes the values of `node`, and returns the points that break the rule, or None if there are none."""


class Monitored:
    """The lines and checks of a plant that evaluators compute. Several evaluators can share one, to save time."""

    def __init__(self, plant: CostedPlant, lines: Sequence[Line]) -> None:
        self.plant, self.lines = plant, lines
        self._checks = [check for check in plant.ledger.checks if check.diagnostic.severity != "note"]
        self.failing = [check for check in self._checks if not check.holds.value.all()]
        self._positions: dict[Expr, list[int]] = defaultdict(list)
        for position, check in enumerate(self._checks):
            self._positions[check.holds].append(position)
        formulas = [line for line in plant.ledger.lines.values() if line.bounds is not None and line.args]
        self.graph = Graph([*lines, *formulas, *self._positions])

    def rules_on(self, reached: Sequence[Expr]) -> list[Rule]:
        """Return the rules on these nodes: first the bounds and then the checks, each in the order of writing."""
        bounds = [BoundsRule(node) for node in reached if isinstance(node, Line) and node.bounds is not None]
        positions = sorted(position for node in reached for position in self._positions.get(node, ()))
        return [*bounds, *(CheckRule(self._checks[position]) for position in positions)]


CHUNK = 16_384
_SMALLEST_CHUNK = 256
_CHUNK_BYTES = 48_000_000
_MANY_LINES = 10_000
Advance = Callable[[int], None]


def no_progress(_: int) -> None:
    pass


def numeric_path(document: Document, path: str, place: Place) -> str:
    """Return the path in the schema's spelling. It must name a number."""
    require_one_plant(document)
    with located(place):
        keys, schema = resolve_path(document.root, path)
    if "x-unit" not in schema:
        raise input_error("path", f"'{path}' is not a number, so it cannot vary here", "name a numeric input", place)
    return ".".join(keys)


def find_lines(plant: CostedPlant, names: Sequence[str]) -> list[Line]:
    return [find_line(plant, name) for name in dict.fromkeys(names or [plant.headline])]


def find_line(plant: CostedPlant, name: str | None) -> Line:
    with located(place_of(name) if name else None):
        return plant.ledger[name or plant.headline]


def with_inputs_fixed(
    document: Document,
    samples: Mapping[str, Sequence[Text]],
    longest_life: float | None = None,
    also_varied: Iterable[str] = (),
) -> CostedPlant:
    """Build the plant with each path set as `--set` would, so that it is a plain number in its samples' unit.

    The first sample that the plant accepts is used. Its value does not matter, because an array replaces it.
    The cash flow gets all the years that these paths, and those that are `also_varied`, may need.
    """

    def with_values(base: Document, values: Mapping[str, Text]) -> Document:
        return derive(base, (), [_setting(path, value) for path, value in values.items()])

    chosen = with_values(document, {path: values[0] for path, values in samples.items()})
    try:
        plant = build_plant(chosen, for_study=True)
    except InputError:
        chosen, plant = document, build_plant(document, for_study=True)
        for path, values in samples.items():
            for position, value in enumerate(values, 1):
                try:
                    plant = build_plant(with_values(chosen, {path: value}), for_study=True)
                except InputError as error:
                    stays = path in plant.ledger and plant.ledger[path].is_number
                    if position == len(values) and not (stays and all(d.code == "range" for d in error.diagnostics)):
                        raise
                else:
                    chosen = plant.document
                    break
    if not moves_timeline(plant, paths := {*samples, *also_varied}):
        return plant
    lifetimes = paths.intersection(inputs_of(*(timeline.lifetime for timeline in timelines_of(plant))))
    if longest_life is None or lifetimes != {"economics.lifetime"}:
        longest_life = limits.CASH_FLOW_YEARS if lifetimes else 0
    return build_plant(chosen, for_study=True, horizon=math.ceil(min(longest_life, limits.CASH_FLOW_YEARS)))


def _setting(path: str, value: Text) -> Override:
    """Return the override of a path. A parameter is set through its block, so that it may be a new one."""
    block, _, name = path.rpartition(".")
    if block.rpartition(".")[2] != "parameters":
        return Override(path, value, value.place)
    parameters = Block(value.place)
    parameters.put(name, value, value.place)
    return Override(block, parameters, value.place)


def free_discarded(lines: int) -> None:
    """Free the unused copies of a plant with this many lines. Reference cycles would keep them in memory."""
    if lines > _MANY_LINES:
        gc.collect()


def moves_timeline(plant: CostedPlant, paths: Container[str]) -> bool:
    """Return whether varying these inputs may need more years of operation or construction than the plant has."""
    times = [time for timeline in timelines_of(plant) for time in (timeline.lifetime, *timeline.construction_times)]
    return any(path in paths for path in inputs_of(*times))


def timelines_of(plant: CostedPlant) -> list[Timeline]:
    return [each.timeline for each in plant.plants if each.timeline.is_laid_out]


def owner_of(plant: CostedPlant, path: str) -> CostedPlant:
    """Return the plant, or the supplier of it, that a path belongs to."""
    owners = (each for each in plant.plants if path.startswith(each.ledger.prefix))
    return max(owners, key=lambda each: len(each.ledger.prefix))


def all_items(plant: CostedPlant) -> list[Item]:
    """Return the equipment of the plant and of its suppliers."""
    return [item for each in plant.plants for item in each.items]


def path_of(item: Item) -> str:
    return item.block.ledger.prefix + item.block.path


def changes_by_year(plant: CostedPlant, path: str) -> bool:
    return owner_of(plant, path).timeline.changes(plant.ledger[path])


def inputs_of(*nodes: Expr) -> dict[str, Line]:
    return {node.name: node for node in reachable(nodes) if isinstance(node, Line) and node.place is not None}


def varied_line(plant: CostedPlant, path: str, place: Place) -> Line:
    if path not in plant.ledger or path in plant.inputs.unused:
        raise input_error("unused", f"'{path}' has no effect on this plant", "vary an input that it uses", place)
    return plant.ledger[path]


@dataclass
class Outcome:
    """`values` has NaN at every point that is `invalid`. Each error and warning lists the points that it affects."""

    values: list[Value]
    invalid: Value | None
    errors: list[tuple[str, Value]]
    warnings: list[tuple[str, Value]]

    def reason(self, point: int) -> str:
        return next((reason for reason, where in self.errors if where[point]), "")


class Evaluator:
    """Computes `lines`, and the rules that the varied nodes can break, and nothing else.

    `chunk_size` is the number of points to evaluate at a time. `solver_calls` lists the solvers that each point may
    run. Evaluators of the same lines may share one `monitored`.
    """

    def __init__(
        self, plant: CostedPlant, varied: Sequence[Expr], lines: Sequence[Line], monitored: Monitored | None = None
    ) -> None:
        monitored = monitored or Monitored(plant, lines)
        self.plant, self.varied, self.lines = plant, varied, lines
        reached = monitored.graph.reached_by(varied)
        self._rules = monitored.rules_on(reached)
        self.solver_calls = problems_among(reached)
        self.program = Program(varied, [*lines, *(rule.node for rule in self._rules)], graph=monitored.graph)
        varying = {rule.node for at, rule in enumerate(self._rules, len(lines)) if self.program.varies(at)}
        self._failing_here = [check for check in monitored.failing if check.holds in varying]
        self._failing_everywhere = [check for check in monitored.failing if check.holds not in varying]
        for check in self._failing_everywhere:
            if check.diagnostic.severity == "error" and (failure := check.failure()) is not None:
                raise InputError(failure)
        bytes_per_point = 8 * (self.program.width + len(lines)) + 2 * len(varying)
        self.chunk_size = min(CHUNK, max(_SMALLEST_CHUNK, _CHUNK_BYTES // bytes_per_point))

    @cached_property
    def standing_warnings(self) -> list[Diagnostic]:
        """Return the warnings that apply at every point."""
        passing = {check.failure() for check in self._failing_here}
        found = [*self.plant.findings("warning"), *filter(None, map(Check.failure, self._failing_everywhere))]
        return [one for one in dict.fromkeys(found) if one.code not in ("irr", "no-payback") and one not in passing]

    def __call__(self, inputs: Sequence[Value], size: int) -> Outcome:
        return self.fetching(inputs.__getitem__, size)

    def fetching(self, fetch: Fetch, size: int) -> Outcome:
        """Evaluate with inputs that are made on demand, so that thousands of them need not be held at once."""
        values = [line.mean for line in self.lines]
        broken: dict[int, Value] = {}

        def receive(position: int, value: Value) -> None:
            if (at := position - len(values)) < 0:
                values[position] = value
            elif (where := self._rules[at].broken_at(value)) is not None:
                broken[at] = _at_every_point(where, size)

        self.program.run(fetch, receive)
        errors: list[tuple[str, Value]] = []
        warnings: list[tuple[str, Value]] = []
        for at in sorted(broken):
            rule = self._rules[at]
            (errors if rule.is_error else warnings).append((rule.reason(self.plant.ledger), broken[at]))
        return _outcome(self.lines, [_at_every_point(value, size) for value in values], errors, warnings)


def _at_every_point(value: Value, size: int) -> Value:
    return value if np.ndim(value) else np.full(size, value)


def _outcome(
    lines: Sequence[Line], values: list[Value], errors: list[tuple[str, Value]], warnings: list[tuple[str, Value]]
) -> Outcome:
    """Collect the results. A point with an error keeps only its first error, and has no values or warnings."""
    for line, value in zip(lines, values, strict=True):
        if not line.may_be_undefined and not (finite := np.isfinite(value)).all():
            errors.append((f"{line.name} is NaN or infinite", ~finite))
    invalid, first_causes = None, []
    for reason, where in errors:
        if (new := where if invalid is None else where & ~invalid).any():
            first_causes.append((reason, new))
            invalid = new if invalid is None else invalid | new
    if invalid is not None:
        values = [np.where(invalid, np.nan, value) for value in values]
        warnings = [(reason, where & ~invalid) for reason, where in warnings]
    values = [np.where(np.isinf(value), np.nan, value) if np.isinf(value).any() else value for value in values]
    return Outcome(values, invalid, first_causes, warnings)


def solve_ahead(chunks: Iterable[tuple[Evaluator, Fetch]], size: int, advance: Advance) -> Advance:
    """Run the solver for every distinct point of these chunks, so that their evaluation finds it in the cache.

    The solving counts as all `size` steps of the progress. The result is the `advance` to use for the rest.
    """
    points = _points_needed(chunks)
    solves, done = sum(len(problem.unsolved(own)) for problem, own in points.items()), 0
    for problem, own in points.items():
        for _ in problem.solving(own):
            advance(size * (done + 1) // solves - size * done // solves)
            done += 1
    return no_progress if solves else advance


def _points_needed(chunks: Iterable[tuple[Evaluator, Fetch]]) -> dict[CachedSolver, dict[Point, None]]:
    @cache
    def to_arguments(evaluator: Evaluator) -> Program:
        return Program(evaluator.varied, [arg for _, args in evaluator.solver_calls for arg in args])

    points: dict[CachedSolver, dict[Point, None]] = defaultdict(dict)
    for evaluator, fetch in chunks:
        values = iter(to_arguments(evaluator).fetching(fetch))
        for problem, args in evaluator.solver_calls:
            points[problem] |= dict.fromkeys(distinct_points([next(values) for _ in args])[0])
            if len(points[problem]) > problem.most_points:
                raise _too_many(evaluator, problem, args, len(points[problem]))
    return points


def _too_many(evaluator: Evaluator, problem: CachedSolver, args: tuple[Expr, ...], count: int) -> InputError:
    varied = set(evaluator.varied)
    names = [name for name, line in inputs_of(*args).items() if line in varied]
    causes = some_of(names, 3) or "the cost sources"
    message = (
        f"varying {causes} needs the operation solved at {count:,} points or more,"
        f" and the limit is {problem.most_points:,}"
    )
    return input_error("limit", message, problem.advice, Place(evaluator.plant.document.file))
