"""The optimum of a plant, costed as `run` would cost it, and saved as a plant file."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Place, input_error
from cestea_cli.files import check_target, named_file, replacing
from cestea_cli.plant.reading.document import Document, load_document
from cestea_cli.plant.reading.nodes import Block, Node, Text, to_plain
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import Advance, find_line, free_discarded, no_progress
from cestea_cli.studies.optimize.diagnosis import bound_at, is_convex
from cestea_cli.studies.optimize.objective import Surface
from cestea_cli.studies.optimize.search import Search
from cestea_cli.studies.optimize.variables import Choice, decision_variables
from cestea_cli.studies.sweep import Range


class Chosen(NamedTuple):
    """One optimized input. `bound` names what limits its value, and is empty if nothing does."""

    choice: Choice
    before: float
    after: float
    bound: str
    is_convex: bool

    @property
    def written(self) -> str:
        return self.choice.written(self.after)


@dataclass
class OptimumData:
    """`before` has the means of the plant as written. If that cannot run, it is empty and `fault` says why.

    `held` is the capacity that was kept to set the size of the plant, if that was necessary.
    """

    before: dict[str, float]
    fault: Diagnostic | None
    after: CostedPlant
    line: str
    is_maximum: bool
    chosen: list[Chosen]
    held: str
    expectations_met_before: set[str]

    @property
    def is_local(self) -> bool:
        return not all(each.is_convex for each in self.chosen)

    @property
    def outdated_expectations(self) -> list[str]:
        """Return the lines that were in their expected range before, and are outside it at the optimum."""
        missed = (expected.line for expected in self.after.expectations if not expected.met)
        return [line for line in missed if line in self.expectations_met_before]


def find_optimum(
    document: Document,
    keep: Sequence[str] = (),
    ranges: Mapping[str, Range] | None = None,
    line_name: str | None = None,
    advance: Advance = no_progress,
) -> OptimumData:
    """Choose every capacity under operation except those to `keep`, and the inputs that have `ranges`.

    Each plant is freed before the next step, because a large one takes much memory.
    """
    original, choices = decision_variables(document, keep, ranges or {})
    line, held, size = find_line(choices.plant, line_name), choices.held, len(original.ledger.lines)
    name, sign = line.name, -1 if line.higher_is_better else 1
    fault, written = _first_error(original), [_value_in(original, choice) for choice in choices.listed]
    before = {} if fault else {key: each.mean for key, each in original.ledger.lines.items()}
    met = {expected.line for expected in original.expectations if expected.met and fault is None}
    del original
    free_discarded(size)
    chosen = _choose(Surface(choices.plant, choices.listed, line, sign), written, advance)
    del choices, line
    free_discarded(size)
    after = _with_values(document, chosen)
    is_allowed = name in before and all(each.choice.low <= each.before <= each.choice.high for each in chosen)
    if is_allowed and sign * before[name] < sign * after.ledger[name].mean:
        # A local search may miss what the author had found.
        chosen = [each._replace(after=each.before, bound="") for each in chosen]
        after = _with_values(document, chosen)
    _warn_of_fixed_rates(after, [each.choice for each in chosen])
    return OptimumData(before, fault, after, name, sign < 0, chosen, held, met)


def _choose(surface: Surface, written: Sequence[float], advance: Advance) -> list[Chosen]:
    search = Search(surface, advance)
    point, chosen = search.best().point, []
    for axis, choice in enumerate(surface.choices):
        convex = axis not in search.technical and is_convex(surface, point, axis, search.typical)
        chosen.append(Chosen(choice, written[axis], float(point[axis]), bound_at(surface, point, axis), convex))
    return chosen


def _with_values(document: Document, chosen: Sequence[Chosen]) -> CostedPlant:
    place = Place("the optimum", origin="option")
    changes = [Override(each.choice.path, Text.at(each.written, place), place) for each in chosen]
    return build_plant(derive(document, (), changes))


def _warn_of_fixed_rates(plant: CostedPlant, choices: Sequence[Choice]) -> None:
    """Warn of streams whose yearly amount falls with the full-load hours, which favors a larger part."""
    if plant.operation is not None and (part := plant.operation.parts.last) in (choice.part for choice in choices):
        for stream in plant.operation.streams_at_full_load.values():
            message = f"this rate stays the same while the {part} changes in size, which skews the optimum"
            stream.warn("rate", "fixed-rate", message, "give it per_product, or per year")


def _value_in(plant: CostedPlant, choice: Choice) -> float:
    line = plant.ledger.lines.get(choice.path)
    if line is None or not line.fits(choice.line.unit):
        return math.nan
    return (line.to(choice.line.unit).mean - choice.offset) / choice.factor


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
    has_file = original in document.files
    base = load_document(original).root if has_file else Block(document.root.place)
    plant: dict[str, Any] = {"extends": _relative(original, folder)} if has_file else {}
    plant |= _changes(base, document.root, folder)
    text = f"{_MARK}: the {'highest' if optimum.is_maximum else 'least'} {optimum.line}.\n"
    if has_file and optimum.outdated_expectations:
        text += "# The expectations that the optimum no longer meets are removed.\n"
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
