"""Where the winner changes, as one or two inputs vary."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, input_error, some_of
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.overrides import has_path
from cestea_cli.studies.comparison.measure import line_of
from cestea_cli.studies.comparison.ranking import ComparisonData, NothingToCompareError, Variant
from cestea_cli.studies.evaluator import Advance, inputs_of, no_progress
from cestea_cli.studies.sweep import Axis, SweepData
from cestea_cli.units.quantity import Quantity
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money

NOBODY = -1
_MOST_VALUES = 20_000_000
_OF_THE_BASIS = ("basis.currency", "basis.year", "product.report_in")
_PRECISION, _PRECISION_WITH_DISPATCH = 1e-10, 1e-4

AxisMaker = Callable[[Document, Findings], Axis]
"""Reads one axis for a plant, and raises InputError with the code `path` if the plant has no such input."""


class Crossover(NamedTuple):
    """The winner changes at `at`, where the line is `value`. None stands for no variant that can be costed.

    For an input that takes only the listed values, `at` is the first with the new winner.
    """

    at: float | str
    value: float
    before: Variant | None
    after: Variant | None


@dataclass
class WinnerMap:
    """`values` has a row for each variant and a column for each point. `best` is the winner's row, or NOBODY."""

    axes: list[Axis]
    inputs: list[Value]
    variants: list[Variant]
    values: Value
    best: Value
    crossovers: list[Crossover]
    warnings: list[Diagnostic]
    notes: list[str]

    @property
    def winners(self) -> list[int]:
        """The rows that win somewhere, in the order in which they first do."""
        return [row for row in dict.fromkeys(self.best.tolist()) if row != NOBODY]


class _Curve:
    """One variant's line over the axes. It is constant along an axis whose input the variant does not use."""

    def __init__(self, comparison: ComparisonData, variant: Variant, axes: list[Axis]) -> None:
        assert variant.document is not None
        plant = comparison.costed(variant)
        line = line_of(plant, comparison.measure.line)
        assert line is not None
        self.variant, self.factor = variant, constant_factor(comparison, plant, [axis.path for axis in axes])
        self.axes = [axis for axis in axes if has_path(variant.document, axis.path)]
        self.sweep: SweepData | None = None
        while self.axes and self.sweep is None:
            try:
                self.sweep = SweepData(variant.document, self.axes, [line.name])
            except InputError as error:
                unused = {found.place for found in error.diagnostics if found.code == "unused"}
                if not any(axis.place in unused for axis in self.axes):
                    raise
                self.axes = [axis for axis in self.axes if axis.place not in unused]

    def over(self, axes: list[Axis]) -> Value:
        shape = [axis.size if any(axis is own for own in self.axes) else 1 for axis in axes]
        values = self.variant.value if self.sweep is None else self.sweep.whole().values[0].reshape(shape) * self.factor
        return np.broadcast_to(values, [axis.size for axis in axes]).ravel()

    def at(self, number: float) -> float:
        """Return the value at any point of a single axis of numbers."""
        if self.sweep is None:
            return self.variant.value
        (axis,), evaluator = self.axes, self.sweep.evaluator
        value = evaluator.plant.inputs.value_for(axis.path, Quantity(number, axis.unit))
        return float(evaluator([np.array([value])], 1).values[0][0]) * self.factor


def constant_factor(comparison: ComparisonData, plant: CostedPlant, varied: Sequence[str]) -> float:
    """Return the factor to the comparison's unit, or raise an error if the varied inputs would change it."""
    factor = comparison.factor_of(plant)
    for path in [path for path in inputs_of(factor) if path in varied]:
        message = f"'{path}' converts the result to {comparison.unit}, so it cannot vary in this comparison"
        raise input_error(
            "usage", message, f"set product.report_in to {comparison.unit} in each plant", plant.ledger[path].place
        )
    return factor.mean


def map_winners(comparison: ComparisonData, makers: Sequence[AxisMaker], advance: Advance = no_progress) -> WinnerMap:
    variants, findings = [variant for variant in comparison.variants if not variant.errors], Findings()
    axes = [_in_common_money(_read_axis(make, variants, findings), comparison) for make in makers]
    _check(axes, len(variants))
    curves = []
    for variant in variants:
        try:
            curves.append(_Curve(comparison, variant, axes))
        except InputError as error:
            variant.errors = list(error.diagnostics)
    if len(curves) < len(variants) and not any(curve.sweep for curve in curves):
        raise NothingToCompareError(comparison.variants)
    variants = [curve.variant for curve in curves]
    for axis in [axis for axis in axes if not any(axis is own for curve in curves for own in curve.axes)]:
        raise input_error(
            "unused", f"'{axis.path}' has no effect on any of the plants", "vary an input that they use", axis.place
        )
    rows = []
    for curve in curves:
        rows.append(curve.over(axes))
        advance(1)
    values, sign = np.array(rows), -1 if comparison.higher_is_better else 1
    best = best_rows(sign * values)
    indices = np.unravel_index(np.arange(values.shape[1]), [axis.size for axis in axes])
    inputs = [axis.at(index) for axis, index in zip(axes, indices, strict=True)]
    crossovers = list(_crossovers(curves, sign, axes[0], inputs[0], values, best)) if len(axes) == 1 else []
    warnings = [*findings.of("warning"), *_warnings(curves)]
    return WinnerMap(axes, inputs, variants, values, best, crossovers, warnings, list(_notes(curves, axes)))


def best_rows(costs: Value) -> Value:
    """Return the row with the lowest cost in each column. Of rows that differ only by rounding, the first wins."""
    known = np.where(np.isnan(costs), np.inf, costs)
    lowest = known.min(axis=0)
    return np.where(np.isinf(lowest), NOBODY, (known <= lowest + 1e-12 * np.abs(lowest)).argmax(axis=0))


def _read_axis(make: AxisMaker, variants: list[Variant], findings: Findings) -> Axis:
    errors = []
    for document in [variant.document for variant in variants if variant.document is not None]:
        try:
            return make(document, findings)
        except InputError as error:
            if error.diagnostics[0].code != "path":
                raise
            errors.append(error)
    raise errors[0]


def _in_common_money(axis: Axis, comparison: ComparisonData) -> Axis:
    """Date the money of an axis, so that it means the same amount in plants with different cost years."""
    money, years = axis.unit.money, {variant.traits.basis.year for variant in comparison.ranked if variant.traits}
    if money is None or money.year is not None or len(years) < 2:
        return axis
    return replace(axis, unit=with_money(axis.unit, Money(money.currency, comparison.year)))


def _check(axes: list[Axis], variants: int) -> None:
    for axis in [axis for axis in axes if axis.path in _OF_THE_BASIS]:
        message = f"'{axis.path}' sets the unit of the comparison, so it cannot vary"
        raise input_error("usage", message, "give it one value with --set", axis.place)
    if axes[1:] and axes[0].path == axes[1].path:
        raise input_error("usage", f"'{axes[0].path}' is varied twice", "list all its values once", axes[1].place)
    if (count := variants * math.prod(axis.size for axis in axes)) > _MOST_VALUES:
        message = f"the plants and points make {count:,} values, and the limit is {_MOST_VALUES:,}"
        raise input_error("limit", message, "use fewer points", axes[-1].place)


def _crossovers(
    curves: list[_Curve], sign: int, axis: Axis, points: Value, values: Value, best: Value
) -> Iterator[Crossover]:
    def variant(row: int) -> Variant | None:
        return None if row == NOBODY else curves[row].variant

    order = np.arange(len(points)) if axis.words is not None else np.argsort(points, kind="stable")
    evaluators = [curve.sweep.evaluator for curve in curves if curve.sweep is not None]
    is_stepwise = axis.words is not None or any(each.plant.ledger[axis.path].is_count for each in evaluators)
    precision = _PRECISION_WITH_DISPATCH if any(each.solver_calls for each in evaluators) else _PRECISION
    for left, right in zip(order[:-1].tolist(), order[1:].tolist(), strict=True):
        if (old := int(best[left])) == (new := int(best[right])):
            continue
        if is_stepwise:
            value = math.nan if new == NOBODY else float(values[new, right])
            yield Crossover(np.asarray(points[right]).item(), value, variant(old), variant(new))
            continue
        search = _Search(curves, sign, precision * float(np.ptp(points)))
        for at, value, before, after in search.between(float(points[left]), float(points[right]), old, new):
            yield Crossover(at, value, variant(before), variant(after))


class _Search:
    """Finds where two curves cross, by secant steps with bisection as a safeguard."""

    def __init__(self, curves: list[_Curve], sign: int, tolerance: float) -> None:
        self.curves, self.sign, self.tolerance = curves, sign, tolerance

    def cost(self, row: int, at: float) -> float:
        value = math.nan if row == NOBODY else self.sign * self.curves[row].at(at)
        return math.inf if math.isnan(value) else value

    def between(
        self, low: float, high: float, old: int, new: int, depth: int = 0
    ) -> Iterator[tuple[float, float, int, int]]:
        """Yield each change of the winner, including those to a third variant that wins only between two points."""
        at = self._crossing(low, high, old, new)
        costs = np.array([self.cost(row, at) for row in range(len(self.curves))])
        reached, third = min(self.cost(old, at), self.cost(new, at)), int(costs.argmin())
        if costs[third] < reached - 1e-9 * abs(costs[third]) and depth < len(self.curves):
            yield from self.between(low, at, old, third, depth + 1)
            yield from self.between(at, high, third, new, depth + 1)
        else:
            yield at, self.sign * reached if math.isfinite(reached) else math.nan, old, new

    def _crossing(self, low: float, high: float, old: int, new: int) -> float:
        def lead(at: float) -> tuple[float, bool]:
            """Return how far the old winner leads, and whether that is nothing but rounding."""
            ours, theirs = self.cost(old, at), self.cost(new, at)
            if math.isinf(ours) and math.isinf(theirs):
                return math.inf if old == NOBODY else -math.inf, False
            return theirs - ours, math.isclose(ours, theirs, rel_tol=1e-12)

        (above, is_tied), (below, _) = lead(low), lead(high)
        if is_tied:
            return low
        for step in range(200):
            is_secant = step % 2 == 0 and math.isfinite(above - below) and above > below
            at = low + (high - low) * (above / (above - below) if is_secant else 0.5)
            gap, is_tied = lead(at)
            if is_tied or high - low <= self.tolerance:
                return at
            low, above, high, below = (at, gap, high, below) if gap > 0 else (low, above, at, gap)
        return (low + high) / 2


def _warnings(curves: list[_Curve]) -> Iterator[Diagnostic]:
    affected: dict[str, list[str]] = {}
    for curve in curves:
        if curve.sweep is not None:
            texts = [f"some points cannot be costed: {reason}" for reason in curve.sweep.problems]
            for text in (*texts, *(f"at some points, {reason}" for reason in curve.sweep.warnings)):
                affected.setdefault(text, []).append(curve.variant.name)
    yield from (
        Diagnostic("study", f"{text} (in {some_of(names)})", severity="warning") for text, names in affected.items()
    )


def _notes(curves: list[_Curve], axes: list[Axis]) -> Iterator[str]:
    for axis in axes:
        if unaffected := [curve.variant.name for curve in curves if not any(axis is own for own in curve.axes)]:
            yield f"{axis.path} is not an input of {some_of(unaffected)}."
    if any(curve.variant.chosen for curve in curves):
        yield "Each plant keeps the capacities that suit its own inputs, and is not optimized again at each point."
