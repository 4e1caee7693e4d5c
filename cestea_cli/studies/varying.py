"""Evaluating a plant with arrays in place of some inputs. Every study stands on this."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, located, refuse
from cestea_cli.ledger.choice import MEAN
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Program
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import Override, derive, resolve_path

CHUNK = 16_384
Advance = Callable[[int], None]


def no_progress(_: int) -> None:
    pass


def numeric_path(document: Document, path: str, place: Place) -> str:
    """The path in the schema's spelling. It must name a number."""
    with located(place):
        keys, schema = resolve_path(document.root, path)
    if "x-unit" not in schema:
        raise refuse("path", f"'{path}' is not a number, so it cannot vary here", "name a numeric input", place)
    return ".".join(keys)


def find_lines(plant: CostedPlant, names: Sequence[str]) -> list[Line]:
    return [find_line(plant, name) for name in dict.fromkeys(names or [plant.headline])]


def find_line(plant: CostedPlant, name: str | None) -> Line:
    with located(place_of(name) if name else None):
        return plant.ledger[name or plant.headline]


def pinned(document: Document, samples: Mapping[str, Sequence[Text]], longest_life: float | None = None) -> CostedPlant:
    """The plant with each path set as `--set` would, so that it is a plain number in its samples' unit.

    Any one sample does, since an array takes its place; the first that the plant accepts is used.
    """

    def with_values(base: Document, values: Mapping[str, Text]) -> Document:
        return derive(base, (), [Override(path, value, value.place) for path, value in values.items()])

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
    if plant.schedule is not None and any(path in samples for path in inputs_of(plant.schedule.lifetime)):
        is_known = longest_life is not None and longest_life < limits.CASH_FLOW_YEARS
        return build_plant(
            chosen, for_study=True, horizon=math.ceil(longest_life or 0) if is_known else limits.CASH_FLOW_YEARS
        )
    return plant


def inputs_of(*nodes: Expr) -> dict[str, Line]:
    return {node.name: node for node in reachable(nodes) if isinstance(node, Line) and node.place is not None}


def varied_line(plant: CostedPlant, path: str, place: Place) -> Line:
    if path not in plant.ledger or any(
        found.code == "unused" and found.path == path for found in plant.findings("warning")
    ):
        raise refuse("unused", f"'{path}' has no effect on this plant", "vary an input that it uses", place)
    return plant.ledger[path]


@dataclass
class Outcome:
    """`values` has NaN at every point that is `invalid`; each finding comes with the points where it holds."""

    values: list[Value]
    invalid: Value | None
    errors: list[tuple[str, Value]]
    warnings: list[tuple[str, Value]]

    def reason(self, point: int) -> str:
        return next((reason for reason, where in self.errors if where[point]), "")


class Evaluator:
    """Computes `lines`, and the checks that the varied nodes can break, and nothing else."""

    def __init__(self, plant: CostedPlant, varied: Sequence[Expr], lines: Sequence[Line]) -> None:
        self.lines, ledger = lines, plant.ledger
        checks = [check for check in ledger.checks if check.diagnostic.severity != "note"]
        bounded = [line for line in ledger.lines.values() if line.bounds is not None]
        outputs = [*lines, *bounded, *(check.holds for check in checks)]
        self.program = Program(varied, outputs, {plant.case: MEAN})
        self.bounded = [(at, line) for at, line in enumerate(bounded, len(lines)) if self.program.varies(at)]
        self.checks: list[tuple[int, Diagnostic]] = []
        self.standing_warnings = [
            found for found in plant.findings("warning") if found.code not in ("irr", "no-payback")
        ]
        self.ledger = ledger
        for at, check in enumerate(checks, len(lines) + len(bounded)):
            if self.program.varies(at):
                self.checks.append((at, check.diagnostic))
            elif (failure := check.failure()) is not None:
                if failure.severity == "error":
                    raise InputError(failure)
                self.standing_warnings.append(failure)

    def __call__(self, inputs: Sequence[Value], size: int) -> Outcome:
        results = self.program(inputs)
        errors: list[tuple[str, Value]] = []
        warnings: list[tuple[str, Value]] = []

        def everywhere(value: Value) -> Value:
            return value if value.ndim else np.full(size, value)

        for at, line in self.bounded:
            bounds, value = line.bounds, results[at]
            assert bounds is not None
            if bounds.whole or not (bounds.allows(value.min()) and bounds.allows(value.max())):
                reason = f"{line.name} must be {bounds.rule(self.ledger.unit_of(line))}"
                errors.append((reason, everywhere(~bounds.allows(value))))
        for at, diagnostic in self.checks:
            if not results[at].all():
                finding = f"{diagnostic.path}: {diagnostic.message}", everywhere(results[at] == 0)
                (errors if diagnostic.severity == "error" else warnings).append(finding)
        values = [everywhere(value) for value in results[: len(self.lines)]]
        for line, value in zip(self.lines, values, strict=True):
            if not line.may_be_undefined and not (finite := np.isfinite(value)).all():
                errors.append((f"{line.name} does not come to a number", ~finite))
        invalid, first_causes = None, []
        for reason, where in errors:
            if (new := where if invalid is None else where & ~invalid).any():
                first_causes.append((reason, new))
                invalid = new if invalid is None else invalid | new
        if invalid is not None:
            values = [np.where(invalid, np.nan, value) for value in values]
            warnings = [(reason, where & ~invalid) for reason, where in warnings]
        values = [
            np.where(np.isinf(v), np.nan, v) if line.may_be_undefined else v
            for line, v in zip(self.lines, values, strict=True)
        ]
        return Outcome(values, invalid, first_causes, warnings)
