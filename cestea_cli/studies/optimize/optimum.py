"""The optimum of a plant, costed as `run` would cost it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Place
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import Advance, find_line, no_progress
from cestea_cli.studies.optimize.diagnosis import bound_at, is_convex
from cestea_cli.studies.optimize.objective import Surface
from cestea_cli.studies.optimize.search import Search
from cestea_cli.studies.optimize.variables import Choice, read_choices


class Chosen(NamedTuple):
    """`bound` says what holds the value where it is; it is empty if nothing does."""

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
    """`before` is the plant as it is written. If it cannot be run, `fault` says why, and its lines mean nothing.

    `held` is the capacity that was kept to set the plant's size, if one had to be.
    """

    before: CostedPlant
    fault: Diagnostic | None
    after: CostedPlant
    line: str
    is_maximum: bool
    chosen: list[Chosen]
    held: str

    @property
    def is_local(self) -> bool:
        return not all(each.is_convex for each in self.chosen)

    @property
    def outdated_expectations(self) -> list[str]:
        """The lines that kept their expected range before, and leave it at the optimum."""
        met = {expected.line for expected in self.before.expectations if expected.met and self.fault is None}
        return [expected.line for expected in self.after.expectations if expected.line in met and not expected.met]


def find_optimum(
    document: Document,
    keep: Sequence[str] = (),
    vary: Sequence[str] = (),
    line_name: str | None = None,
    advance: Advance = no_progress,
) -> OptimumData:
    """Choose every capacity under operation but those to `keep`, and the inputs to `vary`, given as PATH=LOW..HIGH."""
    before, choices = read_choices(document, keep, vary)
    line = find_line(choices.plant, line_name)
    sign = -1 if line.higher_is_better else 1
    surface = Surface(choices.plant, choices.listed, line, sign)
    search = Search(surface, advance)
    point, fault = search.best().point, _first_error(before)
    after = _with_values(document, choices.listed, point)
    written = [_value_in(before, choice) for choice in choices.listed]
    is_allowed = fault is None and all(
        c.low <= value <= c.high for c, value in zip(choices.listed, written, strict=True)
    )
    if is_allowed and sign * before.ledger[line.name].mean < sign * after.ledger[line.name].mean:
        # A local search may miss what the author had found.
        point[: len(written)] = written
        after = _with_values(document, choices.listed, point)
    _warn_of_fixed_rates(after, choices.listed)
    chosen = [
        Chosen(
            choice,
            written[axis],
            float(point[axis]),
            bound_at(surface, point, axis),
            axis not in search.technical and is_convex(surface, point, axis, search.typical),
        )
        for axis, choice in enumerate(choices.listed)
    ]
    return OptimumData(before, fault, after, line.name, sign < 0, chosen, choices.held)


def _with_values(document: Document, choices: Sequence[Choice], point: Value) -> CostedPlant:
    place = Place("the optimum", origin="option")
    texts = {choice.path: Text.at(choice.written(value), place) for choice, value in zip(choices, point, strict=False)}
    return build_plant(derive(document, (), [Override(path, text, place) for path, text in texts.items()]))


def _warn_of_fixed_rates(plant: CostedPlant, choices: Sequence[Choice]) -> None:
    """Their yearly amounts fall with the full-load hours, which would pass for a gain from a larger part."""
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
