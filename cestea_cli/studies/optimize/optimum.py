"""The optimum of a plant, costed as `run` would cost it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Place
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import Advance, find_line, free_discarded, no_progress
from cestea_cli.studies.optimize.diagnosis import bound_at, is_convex
from cestea_cli.studies.optimize.objective import Surface
from cestea_cli.studies.optimize.search import Search
from cestea_cli.studies.optimize.variables import Choice, decision_variables
from cestea_cli.studies.sweep.axes import Range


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
