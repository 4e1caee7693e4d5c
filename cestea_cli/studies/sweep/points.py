"""A plant over a grid, or over a list of points."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, input_error, located
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Fetch
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import (
    Advance,
    Evaluator,
    find_lines,
    no_progress,
    solve_ahead,
    varied_line,
    with_inputs_fixed,
)
from cestea_cli.studies.sweep.axes import Axis
from cestea_cli.units.quantity import Quantity


@dataclass
class Chunk:
    """`inputs` has one array per axis, and `values` one per line. `problems` and `warnings` are by point."""

    inputs: list[Value]
    values: list[Value]
    problems: Value
    warnings: Value


@dataclass
class _Structure:
    """The plant under one combination of the values that are words."""

    evaluator: Evaluator | None = None
    error: InputError = field(default_factory=InputError)


class SweepData:
    """The last axis runs fastest. With `is_grid` off, the axes are the columns of a list of points."""

    def __init__(
        self, document: Document, axes: list[Axis], lines: Sequence[str], is_grid: bool = True, totals: bool = False
    ):
        self.document, self.axes, self.is_grid = document, axes, is_grid
        self.size = math.prod(axis.size for axis in axes) if is_grid else axes[0].size
        self.problems: Counter[str] = Counter()
        self.warnings: Counter[str] = Counter()
        self._numeric = [axis for axis in axes if axis.words is None]
        self._worded = [axis for axis in axes if axis.words is not None]
        self._structures: dict[tuple[str, ...], _Structure] = {}
        self.names, self.units, self._totals = list(dict.fromkeys(lines)), list[str](), totals
        self._check_size()
        self.plant, self.evaluator = self._first_that_builds()

    def _check_size(self) -> None:
        place = self.axes[-1].place
        if repeated := [path for path, count in Counter(axis.path for axis in self.axes).items() if count > 1]:
            raise input_error("usage", f"'{repeated[0]}' is varied twice", "list all its values once", place)
        if self.size > limits.SWEEP_POINTS:
            message = f"the sweep has {self.size:,} points, more than {limits.SWEEP_POINTS:,}"
            raise input_error("limit", message, "use fewer points", place)
        columns = [axis.words or [] for axis in self._worded]
        count = math.prod(map(len, columns)) if self.is_grid else len(set(zip(*columns, strict=True)))
        if count > limits.SWEEP_STRUCTURES:
            message = f"the sweep rebuilds the plant {count:,} times, more than {limits.SWEEP_STRUCTURES:,}"
            raise input_error("limit", message, "use fewer values that are words, formulas or of mixed units", place)

    def _first_that_builds(self) -> tuple[CostedPlant, Evaluator]:
        shape = [axis.size for axis in self._worded]
        for indices in (
            np.ndindex(*shape) if self.is_grid or not shape else ([row] * len(shape) for row in range(self.size))
        ):
            structure = self._structure(indices)
            if structure.evaluator is not None:
                return structure.evaluator.plant, structure.evaluator
        raise next(iter(self._structures.values())).error

    def _structure(self, indices: Sequence[int]) -> _Structure:
        words = [(axis.words or [])[index] for axis, index in zip(self._worded, indices, strict=True)]
        if (key := tuple(map(str, words))) not in self._structures:
            changes = [Override(axis.path, word, word.place) for axis, word in zip(self._worded, words, strict=True)]
            try:
                self._structures[key] = self._build(derive(self.document, (), changes))
            except InputError as error:
                self._structures[key] = _Structure(error=error)
        return self._structures[key]

    def _build(self, document: Document) -> _Structure:
        lives = [axis for axis in self._numeric if axis.path == "economics.lifetime" and str(axis.unit) in ("", "a")]
        longest = float(np.max(lives[0].numbers if lives[0].ends is None else lives[0].ends)) if lives else None
        plant = with_inputs_fixed(document, {axis.path: axis.samples() for axis in self._numeric}, longest)
        varied = [varied_line(plant, axis.path, axis.place) for axis in self._numeric]
        for axis in self._numeric:
            with located(axis.place):
                plant.inputs.value_for(axis.path, Quantity(1, axis.unit))
        usual = [line.name for line in plant.ledger.key_figures if self._totals] or [plant.headline]
        usual += ["band"] if "band" in plant.ledger else []
        lines = find_lines(plant, self.names or usual)
        units = [plant.ledger.unit_of(line) for line in lines]
        if self.units and units != self.units:
            fix = "sweep each currency or unit by itself"
            raise input_error("unit", "the results come in other units here", fix, self.axes[0].place)
        self.names, self.units = [line.name for line in lines], units
        return _Structure(Evaluator(plant, varied, lines))

    def chunks(self, advance: Advance = no_progress) -> Iterator[Chunk]:
        if self.evaluator.solver_calls:
            advance = solve_ahead(self._evaluations(), self.size, advance)
        for inputs, groups in self._grouped_chunks():
            size = len(inputs[0])
            blank = np.full(size, "", dtype=object)
            chunk = Chunk(inputs, [np.full(size, np.nan) for _ in self.names], blank, blank.copy())
            for structure, rows in groups:
                self._fill(chunk, structure, rows)
            advance(size)
            yield chunk

    def _grouped_chunks(self) -> Iterator[tuple[list[Value], list[tuple[_Structure, Value]]]]:
        """Yield for each chunk of points the values of every axis, and the rows that belong to each structure."""
        shape, step = [axis.size for axis in self.axes], self.evaluator.chunk_size
        for start in range(0, self.size, step):
            points = np.arange(start, min(start + step, self.size))
            indices = np.unravel_index(points, shape) if self.is_grid else [points] * len(self.axes)
            inputs = [axis.at(index) for axis, index in zip(self.axes, indices, strict=True)]
            worded = [index for axis, index in zip(self.axes, indices, strict=True) if axis.words is not None]
            if not worded:
                yield inputs, [(self._structure(()), points - start)]
                continue
            combinations, groups = np.unique(np.stack(worded, axis=1), axis=0, return_inverse=True)
            structures = map(self._structure, combinations.tolist())
            yield inputs, [(structure, np.flatnonzero(groups.ravel() == at)) for at, structure in enumerate(structures)]

    def _evaluations(self) -> Iterator[tuple[Evaluator, Fetch]]:
        for inputs, groups in self._grouped_chunks():
            for structure, rows in groups:
                if structure.evaluator is not None:
                    yield structure.evaluator, self._numbers(structure.evaluator.plant, inputs, rows).__getitem__

    def _numbers(self, plant: CostedPlant, inputs: list[Value], rows: Value) -> list[Value]:
        """Return these rows of the numeric axes, in the units of the plant's inputs."""
        numeric = [(axis, column) for axis, column in zip(self.axes, inputs, strict=True) if axis.words is None]
        return [plant.inputs.value_for(axis.path, Quantity(column[rows], axis.unit)) for axis, column in numeric]

    def _fill(self, chunk: Chunk, structure: _Structure, rows: Value) -> None:
        if structure.evaluator is None:
            first = structure.error.diagnostics[0]
            chunk.problems[rows] = reason = ": ".join(filter(None, (first.path, first.message)))
            self.problems[reason] += len(rows)
            return
        outcome = structure.evaluator(self._numbers(structure.evaluator.plant, chunk.inputs, rows), len(rows))
        for column, values in zip(chunk.values, outcome.values, strict=True):
            column[rows] = values
        for reason, where in outcome.errors:
            chunk.problems[rows[where]] = reason
            self.problems[reason] += int(where.sum())
        notes = list(outcome.warnings)
        if structure.evaluator is not self.evaluator:
            own = set(structure.evaluator.standing_warnings) - set(self.evaluator.standing_warnings)
            notes += [(reason, np.ones(len(rows), bool)) for reason in sorted(f"{w.path}: {w.message}" for w in own)]
        for line, values in zip(structure.evaluator.lines, outcome.values, strict=True):
            if line.may_be_undefined:
                undefined = np.isnan(values) if outcome.invalid is None else np.isnan(values) & ~outcome.invalid
                notes.append((f"{line.name} has no single value", undefined))
        for reason, where in notes:
            if (marked := rows[where]).size:
                earlier = chunk.warnings[marked]
                chunk.warnings[marked] = reason
                if (has_one := earlier != "").any():
                    chunk.warnings[marked[has_one]] = earlier[has_one] + f"; {reason}"
                self.warnings[reason] += marked.size

    def whole(self, advance: Advance = no_progress) -> Chunk:
        chunks = list(self.chunks(advance))
        return Chunk(
            [np.concatenate(columns) for columns in zip(*(chunk.inputs for chunk in chunks), strict=True)],
            [np.concatenate(columns) for columns in zip(*(chunk.values for chunk in chunks), strict=True)],
            np.concatenate([chunk.problems for chunk in chunks]),
            np.concatenate([chunk.warnings for chunk in chunks]),
        )
