"""`solve`: the input at which a line meets a target, or two plants break even."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from cestea_cli.api.base import Array, Study, study_warnings
from cestea_cli.api.plants import PlantLike, document_of, label_of
from cestea_cli.api.values import Number, written
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Place, input_error, located
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.studies.solve import SolutionData, find_solution
from cestea_cli.studies.sweep import Range
from cestea_cli.studies.targets import Target
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.solve import solution_view

Value = str | float | Number


class Solution(Number, Study):
    """`values` are the solutions in `unit`, the nearest to the plant as written first. `value` is that one, or NaN."""

    def __init__(self, plant: CostedPlant, other_plant: CostedPlant | None, found: SolutionData, against: str | None):
        super().__init__(plant)
        self._found, self._other_plant, self._against = found, other_plant, against
        self.path, self.unit = found.path, str(found.unit)
        self.values: Array = np.array([root.value for root in found.roots])
        self.value = found.roots[0].value if found.roots else math.nan

    @property
    def files(self) -> tuple[Path, ...]:
        return (*self._plant.files, *(self._other_plant.files if self._other_plant else ()))

    @property
    def warnings(self) -> list[Diagnostic]:
        reasons = (f"at the solution, {reason}" for root in self._found.roots[:1] for reason in root.warnings)
        return [*super().warnings, *study_warnings(reasons)]

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        found = f"= {figure(self.value, 6)} {self.unit}".strip() if self._found.roots else "has none"
        return f"<Solution {self.path} {found}>"

    def view(self) -> View:
        return solution_view(self._found, self._against)


@located(None)
def solve(
    plant: PlantLike,
    path: str,
    target: Value | Mapping[str, Value] | None = None,
    *,
    against: PlantLike | None = None,
    line: str | None = None,
    between: str | Sequence[Value] | None = None,
    hold: bool = False,
) -> Solution:
    """Find the value at `path` that meets a target such as `"lcop=1800 EUR/t"`, or breaks even `against` a plant.

    A target that names no line is for `line`, by default LCOP. `between` is a range like `"20..80 EUR/MWh"`, or its
    two ends. With `hold`, the other plant stays as it is written.
    """
    if (target is None) == (against is None) or (target is not None and hold):
        fix = "give a target like 'lcop=400 EUR/t', or a plant to break even against; hold applies only to that plant"
        raise input_error("usage", "solve takes either a target or another plant", fix)
    costed, other_plant = (
        build_plant(document_of(plant)),
        None if against is None else build_plant(document_of(against)),
    )
    goal = None if target is None else _target(target, line, costed.headline)
    ends = None if between is None else _range(between)
    found = find_solution(costed, path, goal, other_plant, line, ends, hold)
    return Solution(costed, other_plant, found, None if against is None else label_of(against))


def _target(target: Value | Mapping[str, Value], line: str | None, headline: str) -> Target:
    place = Place("solve(target)", origin="option")
    if isinstance(target, Mapping):
        if len(target) != 1:
            raise input_error("usage", "one input can meet one target", "name one line, as in {'lcop': '400 EUR/t'}")
        found = next(Target(name, "=", str(written(value)), place) for name, value in target.items())
    elif isinstance(target, str) and re.match(r"\s*[^\W\d]", target):
        found = Target.parse(target)
    else:
        place = place_of(target) if isinstance(target, Text) else place
        return Target(line or headline, "=", str(written(target)), place)
    if line:
        raise input_error("usage", "the target names its line already", "do not give a line beside it")
    return found


def _range(between: str | Sequence[Value]) -> Range:
    if isinstance(between, str):
        return Range.parse(between, place_of(between))
    if len(between) != 2:
        raise input_error("usage", "a range has two ends", "write it like ('20 EUR/MWh', '80 EUR/MWh')")
    return Range.between(str(written(between[0])), str(written(between[1])), Place("solve(between)", origin="option"))
