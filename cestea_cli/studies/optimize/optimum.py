"""The optimum of a plant, costed as `run` would cost it, and saved as a plant file."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import yaml

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error
from cestea_cli.files import check_target, named_file, replacing
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.document import Document, load_document
from cestea_cli.plant.reading.nodes import Block, Node, Text, from_plain, to_plain
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import Advance, find_line, free_discarded, no_progress, owner_of
from cestea_cli.studies.optimize.constraints import ConstraintEffect, conflict, effects, limits_size
from cestea_cli.studies.optimize.diagnosis import bound_at, why_local
from cestea_cli.studies.optimize.objective import Constraint, Surface
from cestea_cli.studies.optimize.search import Search
from cestea_cli.studies.optimize.variables import Choice, Choices, decision_variables
from cestea_cli.studies.sweep import Range
from cestea_cli.studies.targets import Target
from cestea_cli.units.numbers import figure

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation


_UNCONFIRMED = "the linear program that sized the plant does not match its dispatch exactly"


class Chosen(NamedTuple):
    """One optimized input. `bound` names what limits its value, and is empty if nothing does."""

    choice: Choice
    before: float
    after: float
    bound: str

    @property
    def written(self) -> str:
        return self.choice.written(self.after)


class RuleCost(NamedTuple):
    """A rule on the purchases of an hourly operation. `without` is the optimum without it, or NaN if there is none."""

    path: str
    label: str
    without: float


@dataclass
class OptimumData:
    """`before` has the means of the plant as written. If that cannot run, it is empty and `fault` says why.

    `held` is the capacity that was kept to set the size of the plant, if that was necessary. `why_local` is empty if
    the optimum is proven to be global.
    """

    before: dict[str, float]
    fault: Diagnostic | None
    after: CostedPlant
    line: str
    is_maximum: bool
    chosen: list[Chosen]
    held: str
    expectations_met_before: set[str]
    why_local: str
    constraints: list[ConstraintEffect]
    rules: list[RuleCost] = field(default_factory=list)

    @property
    def is_local(self) -> bool:
        return bool(self.why_local)

    def cost_of(self, rule: RuleCost) -> float:
        """Return how much worse the rule makes the objective."""
        return (self.after.ledger[self.line].mean - rule.without) * (-1 if self.is_maximum else 1)

    @property
    def outdated_expectations(self) -> list[str]:
        """The lines that were between their expected min and max before, and are outside them at the optimum."""
        missed = (each for each in self.after.expectations if not each.met and None not in (each.min, each.max))
        return [each.line for each in missed if each.line in self.expectations_met_before]

    @property
    def broken_limits(self) -> list[Diagnostic]:
        """A warning for each one-sided limit under `expect` that the optimum breaks."""
        warnings = []
        for each in self.after.expectations:
            if not each.met and None in (each.min, each.max):
                sign, limit = (">=", each.min) if each.max is None else ("<=", each.max)
                rule = f"{each.line}{sign}{figure(limit or 0, 6)} {each.unit}".strip()
                message = (
                    f"the optimum has {each.line} = {figure(each.value)} {each.unit}".strip()
                    + ", which breaks this limit"
                )
                fix = f'add --subject-to "{rule.replace(",", "")}"'
                warnings.append(Diagnostic("expectation", message, fix, each.place, f"expect.{each.line}", "warning"))
        return warnings


class _Task(NamedTuple):
    keep: Sequence[str]
    ranges: Mapping[str, Range]
    line: str | None
    targets: Sequence[Target]
    advance: Advance
    explains: bool = True

    def variables(self, document: Document) -> tuple[CostedPlant, Choices]:
        return decision_variables(document, self.keep, self.ranges, partial(limits_size, targets=self.targets))


class _Solution(NamedTuple):
    chosen: dict[str, Chosen]
    value: float
    why_local: str
    constraints: list[ConstraintEffect]


def find_optimum(
    document: Document,
    keep: Sequence[str] = (),
    ranges: Mapping[str, Range] | None = None,
    line_name: str | None = None,
    advance: Advance = no_progress,
    constraints: Sequence[Target] = (),
    may_be_fixed: bool = False,
    with_rule_costs: bool = False,
) -> OptimumData:
    """Choose every capacity under operation except those to `keep`, and the inputs that have `ranges`.

    With `may_be_fixed`, a plant that has nothing to choose is its own optimum. `with_rule_costs` optimizes it again
    without each rule on its purchases, such as monthly matching.
    Each plant is freed before the next step, because a large one takes much memory.
    """
    for target in constraints:
        if target.sign == "=":
            raise input_error("usage", "a constraint needs <= or >=", 'write it like "tci<=500 MEUR"', target.place)
    task = _Task(keep, ranges or {}, line_name, constraints, advance)
    try:
        original, choices = task.variables(document)
    except InputError as error:
        if not (may_be_fixed and error.diagnostics[0].message.startswith("there is nothing to choose")):
            raise
        return _as_written(build_plant(document), task)
    name, held, size = find_line(choices.plant, line_name).name, choices.held, len(original.ledger.lines)
    fault, written = _first_error(original), {each.path: _value_in(original, each) for each in choices.listed}
    before = {} if fault else {key: each.mean for key, each in original.ledger.lines.items()}
    met = {expected.line for expected in original.expectations if expected.met and fault is None}
    del original
    free_discarded(size)
    solution = _solve_in_turn(document, task, choices, written)
    del choices
    free_discarded(size)
    chosen = [solution.chosen[path]._replace(before=value) for path, value in written.items()]
    after = build_plant(_with_values(document, chosen))
    _warn_of_fixed_rates(after, [each.choice for each in chosen])
    is_maximum = after.ledger[name].higher_is_better
    optimum = OptimumData(
        before, fault, after, name, is_maximum, chosen, held, met, solution.why_local, solution.constraints
    )
    optimum.rules = list(_rule_costs(optimum, task._replace(explains=False))) if with_rule_costs else []
    return optimum


def _rule_costs(optimum: OptimumData, task: _Task) -> Iterator[RuleCost]:
    known, place = {each.choice.path: each.after for each in optimum.chosen}, Place("the optimum", origin="option")
    for parts in (each.operation.parts for each in optimum.after.plants if each.operation is not None):
        for market, rule in ((each, key) for each in parts.markets for key in each.rules):
            path = f"{parts.block.ledger.prefix}operation.{market.id}.{rule}"
            document = derive(optimum.after.document, (), [Override(path, from_plain(None, place), place)])
            try:
                without = _solve_in_turn(document, task, task.variables(document)[1], known).value
            except InputError:
                without = math.nan
            yield RuleCost(path, parts.describe_rule(market, rule), without)


def _as_written(plant: CostedPlant, task: _Task) -> OptimumData:
    line, found = find_line(plant, task.line), []
    for target in task.targets:
        own = target.on(plant)
        if Constraint.of(own).excess(np.float64(own.line.mean)) > 0:
            message = f"there is nothing to choose, and {target.line} is {plant.ledger.show(own.line, 5)}"
            raise input_error("infeasible", message, "relax the constraint", target.place)
        found.append(ConstraintEffect(target.line, own.is_floor, own.value, binds=False))
    means = {name: each.mean for name, each in plant.ledger.lines.items()}
    return OptimumData(means, None, plant, line.name, line.higher_is_better, [], "", set(), "", found)


def _solve_in_turn(document: Document, task: _Task, choices: Choices, written: Mapping[str, float]) -> _Solution:
    """Size one hourly operation at a time, each buyer before its suppliers. Several take two rounds."""
    owners = {each.operation for each in choices.listed if each.part}
    main, *suppliers = (each.ledger.prefix for each in choices.plant.plants)
    order = [prefix for prefix in (main, *reversed(suppliers)) if prefix in owners]
    if len(order) <= 1:
        return _solve(choices.plant, choices.listed, task, written)
    chosen: dict[str, Chosen] = {}
    for turn, prefix in enumerate(order * 2, 1):
        choices = task.variables(_with_values(document, chosen.values()))[1] if chosen else choices
        plant, later = choices.plant, order[order.index(prefix) + 1 :]
        own = [each for each in choices.listed if not each.part or each.operation == prefix]
        unsized = [each for each in plant.plants if each.ledger.prefix in later]
        known = {**written, **{path: each.after for path, each in chosen.items()}}
        solution = _solve(plant, own, task, known, unsized, is_last=turn == 2 * len(order))
        chosen |= solution.chosen
    return solution._replace(chosen=chosen, why_local="the plants of the chain were sized one after the other")


def _solve(
    plant: CostedPlant,
    choices: Sequence[Choice],
    task: _Task,
    known: Mapping[str, float],
    unsized: Sequence[CostedPlant] = (),
    is_last: bool = True,
) -> _Solution:
    """Optimize with at most one operation's capacities among the choices. `known` are values to beat."""
    line, constraints = find_line(plant, task.line), [Constraint.of(target.on(plant)) for target in task.targets]
    exact, operation = Surface(plant, choices, line, constraints, unsized=unsized), _moved_operation(plant, choices)
    relaxed = None if operation is None else Surface(plant, choices, line, constraints, operation)
    search = Search(exact, relaxed, task.advance)
    point = search.best([np.array([known.get(choice.path, math.nan) for choice in choices])])
    if is_last and (exact.excess(point) > 0).any():
        error = conflict(search, point, task.targets)
        if (exact.excess(search.best_point()) > 0).any():
            raise error
    surface, technical = relaxed or exact, [] if search.sizing is None else search.sizing.technical
    totals = exact.program(surface.variables[len(choices) :])
    for _ in range(2):
        point = search.best_point()
        whole = np.append(point, exact.run(totals, point))
        reason = why_local(surface, whole, technical) or ("" if search.is_confirmed else _UNCONFIRMED)
        found = effects(search, point, task.targets, not reason) if is_last and task.explains else []
        # A search under a relaxed constraint may come across a better point that meets the original one too.
        if (search.best_point() == point).all():
            break
    chosen = {
        choice.path: Chosen(choice, math.nan, float(point[axis]), bound_at(surface, whole, axis))
        for axis, choice in enumerate(choices)
    }
    return _Solution(chosen, exact.sign * float(exact.unchecked(point)), reason, found)


def _moved_operation(plant: CostedPlant, choices: Sequence[Choice]) -> "HourlyOperation | None":
    """Return the operation whose capacities are chosen, or else the first whose dispatch depends on a choice."""
    if sized := [choice for choice in choices if choice.part]:
        return owner_of(plant, sized[0].operation).operation
    lines = {choice.line for choice in choices}
    operations = (each.operation for each in plant.plants if each.operation is not None)
    return next((each for each in operations if not lines.isdisjoint(reachable(each.totals.nodes.values()))), None)


def _with_values(document: Document, chosen: Iterable[Chosen]) -> Document:
    place = Place("the optimum", origin="option")
    return derive(document, (), [Override(each.choice.path, Text.at(each.written, place), place) for each in chosen])


def _warn_of_fixed_rates(plant: CostedPlant, choices: Sequence[Choice]) -> None:
    """Warn of streams whose yearly amount falls with the full-load hours, which favors a larger part."""
    for choice in choices:
        operation, part = owner_of(plant, choice.operation).operation, choice.part
        for stream in operation.streams_at_full_load.values() if operation and part == operation.parts.last else ():
            message = f"this rate stays the same while the {part} changes in size, which skews the optimum"
            stream.warn("rate", "fixed-rate", message, "give it per_product, or per year")


def _value_in(plant: CostedPlant, choice: Choice) -> float:
    line = plant.ledger.lines.get(choice.path)
    if line is None or not line.fits(choice.line.unit) or _is_by_hhv(line) != _is_by_hhv(choice.line):
        return math.nan
    return (line.to(choice.line.unit).mean - choice.offset) / choice.factor


def _is_by_hhv(line: Line) -> bool:
    return any(qualifier.name == "HHV" for qualifier in line.unit.qualifiers)


def _first_error(plant: CostedPlant) -> Diagnostic | None:
    failures = (check.failure() for check in plant.ledger.checks if check.diagnostic.severity == "error")
    return next(filter(None, failures), None)


_MARK = "# Written by cestea optimize"
_NAMES_A_FILE = ("file", "method", "conventions")


def check_destination(target: Path) -> None:
    """Refuse to overwrite any plant file except an earlier optimum."""
    check_target(target, ())
    if target.suffix.lower() not in (".yaml", ".yml"):
        raise input_error("usage", "the optimum is saved as a plant file", "end its name in .yaml", Place(str(target)))
    if target.is_file() and target.stat().st_size:
        with target.open("rb") as stream:
            if stream.read(len(_MARK)) != _MARK.encode():
                message = "this file exists, and is not an earlier optimum"
                raise input_error("output", message, "choose another name, or remove it first", Place(str(target)))


def save(optimum: OptimumData, target: Path) -> None:
    """Write the chosen values, and whatever scenarios and overrides changed."""
    check_destination(target)
    document, folder = optimum.after.document, target.resolve().parent
    original = Path(document.file)
    has_file = original in document.bases
    base = load_document(original).root if has_file else Block(document.root.place)
    plant: dict[str, Any] = {"extends": _relative(original, folder)} if has_file else {}
    plant |= _changes(base, document.root, folder)
    text = f"{_MARK}: the {'highest' if optimum.is_maximum else 'least'} {optimum.line}.\n"
    for each in optimum.constraints:
        unit = optimum.after.ledger.unit_of(optimum.after.ledger[each.line])
        text += (
            " ".join(f"# Subject to {each.line} {'>=' if each.is_floor else '<='} {each.limit:.6g} {unit}".split())
            + "\n"
        )
    if has_file and optimum.outdated_expectations:
        text += "# The expected ranges that the optimum has left are removed. One-sided limits stay.\n"
        plant["expect"] = plant.get("expect", {}) | dict.fromkeys(optimum.outdated_expectations)
    with replacing(target, optimum.after.files) as scratch:
        scratch.write_text(text + yaml.safe_dump(plant, sort_keys=False, allow_unicode=True), "utf-8")


def _changes(base: Block, block: Block, folder: Path) -> dict[str, Any]:
    changes: dict[str, Any] = {key: None for key in base if key not in block}
    for key, value in block.items():
        if key in base and to_plain(base[key]) == to_plain(value):
            continue
        changes[key] = (
            _changes(base.block(key), value, folder) if isinstance(value, Block) else _plain(key, value, folder)
        )
    return changes


def _plain(key: str, value: Node, folder: Path) -> Any:
    """Return a value as plain data, with the path of a file made relative to the new folder."""
    if key in _NAMES_A_FILE and isinstance(value, Text):
        path = named_file(value, Path(value.place.file).parent if value.place.origin == "file" else Path())
        if path.is_file():
            return _relative(path, folder)
    return to_plain(value)


def _relative(path: Path, folder: Path) -> str:
    real = path.parent.resolve() / path.name
    return Path(os.path.relpath(real, folder) if real.drive == folder.drive else real).as_posix()
