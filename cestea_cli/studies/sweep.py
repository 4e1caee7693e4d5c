"""A sweep: the values of each axis, and the plant evaluated over their grid or over a list of points."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, InputError, Place, input_error, located
from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Fetch
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import Override, derive, resolve_path
from cestea_cli.studies.evaluator import (
    Advance,
    Evaluator,
    find_lines,
    no_progress,
    solve_ahead,
    varied_line,
    with_inputs_fixed,
)
from cestea_cli.units.numbers import headed, with_decimal_mark
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE, Unit

if TYPE_CHECKING:
    from cestea_cli.tables.cells import Row

_DEFAULT_POINTS = 11
_NO_DECIMALS = re.compile(r"\d{3},\d{3,}0\b|\b(19|20)\d\d,(19|20)\d\d\b")
"""Commas that are unlikely to be decimal marks: between two years, or as in 4000,6000."""


@dataclass
class Axis:
    """The values of one path: numbers in one `unit`, or `words`, for each of which the plant is built again."""

    path: str
    place: Place
    size: int
    unit: Unit = ONE
    numbers: Value = None
    ends: tuple[float, float] | None = None
    words: list[Text] | None = None

    def at(self, index: Value) -> Value:
        if self.words is not None:
            return np.array([str(word) for word in self.words], dtype=object)[index]
        if self.ends is None:
            return self.numbers[index]
        low, high = self.ends
        return np.where(index == self.size - 1, high, low + index * (high - low) / (self.size - 1))

    def samples(self) -> list[Text]:
        spread = np.unique(np.linspace(0, self.size - 1, 5).astype(int))
        return [Text.at(str(Quantity(number, self.unit)), self.place) for number in self.at(spread).tolist()]

    @property
    def heading(self) -> str:
        return headed(self.path, str(self.unit))


class Range(NamedTuple):
    """An interval of values in one unit, and the place where the user gave it."""

    low: float
    high: float
    unit: Unit
    place: Place

    @classmethod
    def between(cls, first: str, last: str, place: Place) -> "Range":
        """Make the range between two written values. If only one has a unit, it applies to both."""
        with located(place):
            (low, high), unit = _in_one_unit([parse_quantity(first), parse_quantity(last)])
        return cls(low, high, unit, place)

    @classmethod
    def parse(cls, text: str, place: Place) -> "Range":
        """Read a range that is written as `LOW..HIGH`.

        >>> Range.parse("20..80 EUR/MWh", Place(""))[:2], Range.parse("1 t..500 kg", Place(""))[:2]
        ((20.0, 80.0), (1.0, 0.5))
        """
        if text.count("..") != 1 or "..." in text:
            raise input_error("usage", f"'{text}' is not a range", "write it like 20..80 EUR/MWh", place)
        first, last = text.split("..")
        return cls.between(first, last, place)


def _in_one_unit(quantities: list[Quantity]) -> tuple[list[float], Unit]:
    units = list({str(quantity.unit): quantity.unit for quantity in quantities if str(quantity.unit)}.values()) or [ONE]
    has_bare = any(not str(quantity.unit) for quantity in quantities)
    if any(not unit.fits(units[0]) or unit.qualifiers != units[0].qualifiers for unit in units) or (
        has_bare and len(units) > 1
    ):
        message = f"the values are in different kinds of unit: {', '.join(map(str, units))}"
        raise BadValueError("unit", message, "write them in one unit, currency and year")
    if has_bare and str(units[0]) == "%" and any(0 < abs(number) < 1 for number, unit in quantities if not str(unit)):
        raise BadValueError(
            "unit", "a fraction without a unit is ambiguous beside a percentage", "write % on every value"
        )
    return [unit.convert(number, units[0]) if str(unit) else number for number, unit in quantities], units[0]


def parse_axis(document: Document, option: str, findings: Findings | None = None) -> Axis:
    """Read an axis that is written as `PATH=LOW..HIGH:POINTS` or `PATH=A;B;C`."""
    place, (path, equals, values) = place_of(option), (part.strip() for part in option.partition("="))
    if not equals or not values:
        raise input_error("usage", "this is not PATH=VALUES", 'write "PATH=LOW..HIGH:POINTS" or "PATH=A;B;C"', place)
    return written_axis(document, path, values, place, findings or Findings())


def written_axis(document: Document, path: str, values: str, place: Place, findings: Findings) -> Axis:
    """Make the axis of a path from a written range or list."""
    with located(place):
        keys, schema = resolve_path(document.root, path)
        path, is_number = ".".join(keys), "x-unit" in schema
        if "," in values and "=" not in values and (is_number or values[0].isdigit()):
            values = _interpret_commas(values, place, findings, document.decimal_mark)
        if is_number and document.decimal_mark:
            values = with_decimal_mark(values, document.decimal_mark)
        elif schema.get("x-unit", "1") != "1":
            _check_points(values, place, findings)
        if ".." not in values or ";" in values or keys[-1] == "method":
            words = [Text.at(word.strip(), place) for word in values.split(";") if word.strip()]
            return listed_axis(path, is_number, words, place)
    span, colon, count = values.partition(":")
    if colon and not (re.fullmatch(r"\s*\d{1,12}(e\d)?", count, re.ASCII) and float(count) >= 2):
        raise input_error("usage", f"'{count}' is not a number of points", "write a whole number from 2 up", place)
    low, high, unit, _ = Range.parse(span, place)
    axis = Axis(path, place, int(float(count)) if colon else _DEFAULT_POINTS, unit, ends=(low, high))
    if not is_number:
        if axis.size > limits.SWEEP_STRUCTURES:
            raise input_error("limit", f"'{path}' takes at most {limits.SWEEP_STRUCTURES:,} values", "use fewer", place)
        axis.words = [Text.at(f"{number:g}", place) for number in axis.at(np.arange(axis.size))]
    return axis


def _interpret_commas(values: str, place: Place, findings: Findings, mark: str | None) -> str:
    """Decide whether commas separate values or belong to one number, and warn if both are plausible."""
    listed = re.sub(r"\s*,\s*", ";", values)
    if _NO_DECIMALS.search(values) and ".." not in values:
        message, fix, values = f"'{values}' is read as the list {listed}", "separate the values with ;", listed
    elif re.search(r";|\.\.", values):
        return values
    else:
        fix = f"separate the values with ; as in {listed}, and write a single number with a decimal point"
        try:
            one = parse_quantity(with_decimal_mark(values, mark) if mark else values)
        except BadValueError:
            raise BadValueError(
                "usage", f"'{values}' is not one number, and commas do not separate values", fix
            ) from None
        if mark or re.search(r",0\d", values):  # no value of a list starts like the 05 of 0,05
            return values
        message = f"'{values}' is read as the one value {one}, but may mean {listed}"
    findings.add(Diagnostic("ambiguous-number", message, fix, place, severity="warning"))
    return values


def _check_points(values: str, place: Place, findings: Findings) -> None:
    """Warn if every decimal point may be a thousands separator, as in 4.000..8.000 h."""
    pointed = re.findall(r"\d+\.\d+", values)
    if pointed and all(re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", number) for number in pointed):
        small, large = f"{float(pointed[0]):g}", pointed[0].replace(".", "")
        message = f"'{pointed[0]}' is read as {small}, but may mean {large}"
        findings.add(Diagnostic("ambiguous-number", message, f"write {large} or {small}", place, severity="warning"))


def listed_axis(path: str, is_number: bool, words: list[Text], place: Place) -> Axis:
    """Make an axis of numbers if the values share a unit, and otherwise an axis of words."""
    if not words:
        raise BadValueError("usage", "no values are given", "list them like 20;40;60 EUR/MWh")
    if is_number and not any(word.startswith("=") or word[:1].isalpha() for word in words):
        quantities = []
        for word in words:
            with located(word.place, path):
                quantities.append(parse_quantity(word))
        try:
            numbers, unit = _in_one_unit(quantities)
            return Axis(path, place, len(words), unit, np.array(numbers))
        except BadValueError:
            if not all(str(quantity.unit) for quantity in quantities):
                raise
    return Axis(path, place, len(words), words=words)


def read_points(document: Document, file: Path, findings: Findings | None = None) -> list[Axis]:
    """Return one axis for each column of a table. Without `findings`, a warning about a cell is an error."""
    from cestea_cli.tables.cell_units import read_quantities, read_table
    from cestea_cli.tables.files import read_grid
    from cestea_cli.tables.headers import split_heading

    def holds_paths(row: "Row") -> bool:
        paths = [split_heading(cell)[0] for cell in row.filled]
        are_paths = all(re.match(r"method$|[A-Za-z_ ]+\.\S", path) for path in paths)
        return are_paths and " " not in paths[0].partition(".")[0]

    grid = read_grid(file, findings=findings)
    if not grid or not (table := read_table(grid, holds_paths)).rows:
        fix = "put paths in its header and a point in each row"
        raise input_error("table", "the table has no points", fix, Place(str(file)))
    for cell in (row[at] for row in table.rows for at in range(max(len(row), len(table.header)))):
        if bool(cell.shown) != bool(table.header[cell.column]):
            fix = "give one value under each path"
            raise input_error("table", "this row does not match the header", fix, cell.place)
    paths = {}
    for column in (column for column in table.columns if column.heading):
        with located(column.heading.place):
            paths[column] = resolve_path(document.root, split_heading(column.heading)[0])
    numeric = [column for column, (_, schema) in paths.items() if "x-unit" in schema]
    numbers = dict(zip(numeric, read_quantities(numeric, None, document.decimal_mark, findings), strict=True))
    axes = []
    for column, (keys, _) in paths.items():
        words = [Text.at(cell.shown.checked(), cell.place) for cell in numbers.get(column, column.cells)]
        with located(column.heading.place):
            axes.append(listed_axis(".".join(keys), column in numbers, words, column.heading.place))
    return axes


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
