"""Costing many plants at once. Plants that differ only in numbers are a family, and share one ledger."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.checks.expectations import Expectation
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, InputError, located
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line, SpanData
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Items, Node, Text
from cestea_cli.studies.evaluator import Advance, CheckRule, Monitored, moves_timeline, no_progress
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.workers import in_parallel, spare_cores

Facts = TypeVar("Facts")
Reader = Callable[[CostedPlant], tuple[Mapping[str, Expr], Facts]]
"""Returns the nodes to evaluate, by any names, and facts about the plant that do not depend on its numbers."""

_SMALLEST_FAMILY = 8
_PLANTS_PER_JOB, _HOURLY_PLANTS_PER_JOB = 25, 2
_MOST_BUILT_FOR_WARNINGS = 20
_OF_THE_SHAPE = ("unknown-key", "path", "syntax", "file", "id", "unit", "missing", "conflict", "method", "formula")
_AMBIGUOUS = re.compile(r",|\b[1-9]\d{0,2}\.\d\d0\b")  # only a build can warn that 1.200 may mean 1200


@dataclass
class Figures(Generic[Facts]):
    """What was read from one plant. With `errors`, there is nothing else."""

    spans: dict[str, SpanData] = field(default_factory=dict)
    facts: Facts | None = None
    warnings: list[Diagnostic] = field(default_factory=list)
    errors: list[Diagnostic] = field(default_factory=list)
    expectations: list[Expectation] = field(default_factory=list)
    files: tuple[Path, ...] = ()


def cost_plants(
    documents: Sequence[Document], read: Reader[Facts], jobs: int | None = None, advance: Advance = no_progress
) -> list[Figures[Facts]]:
    """Return the figures of each plant, as its own build would give them."""
    done: dict[int, Figures[Facts]] = {}
    for members in _families(documents):
        _Family(documents, read, done).cost(members)
    advance(len(done))
    rest = [at for at in range(len(documents)) if at not in done]
    jobs = jobs_for([documents[at] for at in rest], jobs)
    for at, figures in zip(rest, in_parallel(partial(_cost_one, documents, read), rest, jobs), strict=True):
        done[at] = figures
        advance(1)
    return [done[at] for at in range(len(documents))]


def jobs_for(documents: Sequence[Document], jobs: int | None) -> int:
    """Return the number of processes that building these plants is worth, unless `jobs` gives it."""
    worth = sum(1 / (_HOURLY_PLANTS_PER_JOB if "operation" in each.root else _PLANTS_PER_JOB) for each in documents)
    return min(jobs or (min(spare_cores(), int(worth)) if worth >= 2 else 1), len(documents))


def _cost_one(documents: Sequence[Document], read: Reader[Facts], at: int) -> Figures[Facts]:
    return _built(documents[at], read)[0]


def _built(document: Document, read: Reader[Facts]) -> tuple[Figures[Facts], CostedPlant | None, Mapping[str, Expr]]:
    try:
        plant = build_plant(document)
        with located(plant.root.place), np.errstate(all="ignore"):
            nodes, facts = read(plant)
    except InputError as error:
        return Figures(errors=list(error.diagnostics), files=document.files), None, {}
    spans = {name: plant.ledger.span(node) for name, node in nodes.items()}
    return Figures(spans, facts, plant.findings("warning"), [], plant.expectations, plant.files), plant, nodes


Numbers = dict[str, Text]
"""The values of a document that are a number with or without a unit, by path."""


@lru_cache(maxsize=16_384)
def _quantity(text: str) -> Quantity | None:
    if text[:1] in "0123456789+-." and not _AMBIGUOUS.search(text):
        with suppress(BadValueError):
            return parse_quantity(text)
    return None


class _Shapes:
    """Splits trees into a shape and their numbers. A branch that several trees share is split once."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, str], tuple[int, Numbers]] = {}
        self._shapes: dict[Hashable, int] = {}

    def split(self, node: Block | Items, prefix: str = "") -> tuple[int, Numbers]:
        if (id(node), prefix) not in self._known:
            shape: list[Hashable] = [type(node)]
            numbers: Numbers = {}
            for key, value in node.items() if isinstance(node, Block) else enumerate(node, 1):
                shape += key, self._part(value, f"{prefix}{key}", numbers)
            self._known[id(node), prefix] = self._shapes.setdefault(tuple(shape), len(self._shapes)), numbers
        return self._known[id(node), prefix]

    def _part(self, value: Node, path: str, numbers: Numbers) -> Hashable:
        if isinstance(value, Block | Items):
            shape, inner = self.split(value, f"{path}.")
            numbers |= inner if path != "scenarios" else {}
            return shape
        if not isinstance(value, Text):
            return id(value)
        if (quantity := _quantity(value)) is None:
            return value, value.place.file if "." in value else None  # it may name a file, relative to its own
        numbers[path] = value
        return (str(quantity.unit),)


def _families(documents: Sequence[Document]) -> list[dict[int, Numbers]]:
    if len(documents) < _SMALLEST_FAMILY:
        return []
    shapes, families = _Shapes(), defaultdict[Hashable, dict[int, Numbers]](dict)
    for at, document in enumerate(documents):
        if document.saved is None:
            shape, numbers = shapes.split(document.root)
            families[shape, document.file, document.remarks, document.faults][at] = numbers
    return list(families.values())


class _Family(Generic[Facts]):
    """Costs members of a family into `done`. A member that the arrays cannot vouch for is left to its own build."""

    def __init__(self, documents: Sequence[Document], read: Reader[Facts], done: dict[int, Figures[Facts]]) -> None:
        self.documents, self.read, self.done = documents, read, done

    def cost(self, members: dict[int, Numbers]) -> None:
        if len(members) < _SMALLEST_FAMILY:
            return
        positions = list(members)
        tried = (positions[0], positions[-1], positions[len(positions) // 2])
        for at in tried:
            self.done[at], plant, nodes = _built(self.documents[at], self.read)
            if plant is not None:
                break
        else:
            self._share_errors(members, [self.done[at] for at in tried])
            return
        first = members[at]
        paths = [path for path, text in first.items() if any(numbers[path] != text for numbers in members.values())]
        if structural := [path for path in paths if not _is_array_input(plant, path)]:
            groups = defaultdict[Hashable, dict[int, Numbers]](dict)
            for position, numbers in members.items():
                groups[tuple(numbers[path] for path in structural)][position] = numbers
            for group in groups.values():
                self.cost(group)
        elif not _expects_by_formula(plant):
            with suppress(BadValueError):  # too many dispatches for one ledger
                self._as_arrays(plant, nodes, self.done[at], members, paths)

    def _share_errors(self, members: dict[int, Numbers], tried: list[Figures[Facts]]) -> None:
        """Give all members the errors of those that were tried, if one of them cannot depend on a number."""
        errors = tried[0].errors
        if all(each.errors == errors for each in tried) and any(found.code in _OF_THE_SHAPE for found in errors):
            for at in members:
                self.done[at] = Figures(errors=errors, files=self.documents[at].files)

    def _as_arrays(
        self,
        plant: CostedPlant,
        nodes: Mapping[str, Expr],
        model: Figures[Facts],
        members: dict[int, Numbers],
        paths: list[str],
    ) -> None:
        positions, columns = list(members), [_column(plant, path, members.values()) for path in paths]
        expected = [plant.ledger[bound.line] for bound in model.expectations]
        arrays = _Arrays(
            plant, [plant.ledger[path] for path in paths], columns, [*nodes.values(), *expected], len(members)
        )
        spans = arrays.spans()
        standing = [found for found in model.warnings if (found.code, found.path) not in arrays.varying]

        def figures(row: int) -> Figures[Facts]:
            numbers, own = members[positions[row]], [column[row] for column in spans]
            warnings = [_placed(found, numbers) for found in (*standing, *arrays.warnings.get(row, ()))]
            bounds = [
                _judged(bound, span.mean) for bound, span in zip(model.expectations, own[len(nodes) :], strict=True)
            ]
            files = tuple(dict.fromkeys((*self.documents[positions[row]].files, *model.files)))
            return Figures(dict(zip(nodes, own, strict=False)), model.facts, warnings, [], bounds, files)

        valid = np.flatnonzero(~arrays.invalid)
        # The members at the ends of each range are also built, in case a number decides more than the ledger shows.
        for row in _extremes(columns, valid):
            if (at := positions[row]) not in self.done:
                self.done[at] = _built(self.documents[at], self.read)[0]
            if not _agree(self.done[at], figures(row)):
                return
        # A build adds the plant's own numbers to a warning.
        worth_a_build = arrays.warnings if len(arrays.warnings) <= _MOST_BUILT_FOR_WARNINGS else {}
        for row in valid.tolist():
            if positions[row] not in self.done and row not in worth_a_build:
                self.done[positions[row]] = figures(row)


class _Arrays:
    """The values of some nodes for each member, in each of the three cases of the cost sources."""

    def __init__(
        self, plant: CostedPlant, varied: list[Line], columns: list[Value], nodes: list[Expr], size: int
    ) -> None:
        self._units = [plant.ledger.unit_of(node) for node in nodes]
        outputs = [*(Line("", node) for node in nodes), plant.ledger[plant.headline]]
        monitored = Monitored(plant, outputs)
        rules = monitored.rules_on(monitored.graph.reached_by(varied))
        program = Program([plant.case, *varied], [*outputs, *(rule.node for rule in rules)], monitored.graph)
        results = program([np.tile(plant.case.value, size), *(np.repeat(column, 3) for column in columns)])
        values = [np.broadcast_to(value, 3 * size).reshape(size, 3) for value in results]
        self._values, self.invalid = values[: len(nodes)], ~np.isfinite(values[len(nodes)]).all(axis=1)
        self.warnings: dict[int, list[Diagnostic]] = defaultdict(list)
        self.varying = set[tuple[str, str]]()
        for rule, value in zip(rules, values[len(outputs) :], strict=True):
            broken = np.zeros(size, bool) if (where := rule.broken_at(value)) is None else where.any(axis=1)
            if rule.is_error:
                self.invalid |= broken
            elif isinstance(rule, CheckRule):
                self.varying.add((rule.check.diagnostic.code, rule.check.diagnostic.path))
                for row in np.flatnonzero(broken).tolist():
                    self.warnings[row].append(rule.check.diagnostic)

    def spans(self) -> list[list[SpanData]]:
        columns = []
        for value, unit in zip(self._values, self._units, strict=True):
            known = np.where(np.isfinite(value), value, np.nan) + 0.0
            ends = zip(known.min(axis=1).tolist(), known[:, 1].tolist(), known.max(axis=1).tolist(), strict=True)
            columns.append([SpanData(low, mean, high, unit) for low, mean, high in ends])
        return columns


def _is_array_input(plant: CostedPlant, path: str) -> bool:
    line = plant.ledger.lines.get(path)
    is_number = line is not None and line.is_number and not path.startswith(("basis.cost_index", "basis.exchange"))
    return is_number and not moves_timeline(plant, [path])


def _expects_by_formula(plant: CostedPlant) -> bool:
    expect = plant.document.root.block("expect")
    return any(str(end).startswith("=") for line in expect for end in expect.block(line).values())


def _column(plant: CostedPlant, path: str, members: Iterable[Numbers]) -> Value:
    quantities = [quantity for numbers in members if (quantity := _quantity(numbers[path])) is not None]
    written: Value = np.array([quantity.number for quantity in quantities])
    return plant.inputs.value_for(path, Quantity(written, quantities[0].unit))


def _extremes(columns: list[Value], rows: Value) -> list[int]:
    """Return a few of the rows that together hold the lowest and the highest value of each column."""
    ends = [column[rows] == end(column[rows]) for column in columns if rows.size for end in (np.min, np.max)]
    chosen = []
    while ends:
        chosen.append(best := int(np.sum(ends, axis=0).argmax()))
        ends = [holds for holds in ends if not holds[best]]
    return [int(rows[at]) for at in chosen]


def _placed(found: Diagnostic, numbers: Numbers) -> Diagnostic:
    return replace(found, place=numbers[found.path].place) if found.path in numbers else found


def _judged(bound: Expectation, mean: float) -> Expectation:
    slack = 1e-12 * abs(mean)
    low, high = -math.inf if bound.min is None else bound.min, math.inf if bound.max is None else bound.max
    return bound._replace(value=mean, met=low - slack <= mean <= high + slack)


def _agree(built: Figures[Facts], computed: Figures[Facts]) -> bool:
    def outline(figures: Figures[Facts]) -> object:
        bounds = [(bound.line, bound.min, bound.max, bound.met) for bound in figures.expectations]
        return list(figures.spans), figures.facts, {found.code for found in figures.warnings}, bounds

    if built.errors or outline(built) != outline(computed):
        return False
    first, second = ([span[:3] for span in figures.spans.values()] for figures in (built, computed))
    return bool(np.allclose(first, second, rtol=1e-9, atol=1e-9, equal_nan=True))
