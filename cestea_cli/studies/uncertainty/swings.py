"""Moving inputs to their low and high ends one at a time, hundreds in one evaluation."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.studies.ahead import solve_ahead
from cestea_cli.studies.uncertainty.declared import Uncertain
from cestea_cli.studies.varying import Advance, Evaluator, free_discarded, moves_lifetime, pinned
from cestea_cli.studies.watch import Watch

_INPUTS_AT_ONCE = 512
_MULTIPLIERS = (".cost_factor", ".material_factor", ".capital_factor", ".count")


@dataclass
class Swing:
    """The line's value at the low and the high end of one input; NaN, with a `remark`, where it has none."""

    input: Line
    ends: tuple[float, float]
    values: tuple[float, float] = (math.nan, math.nan)
    remark: str = ""

    def width(self, base: float) -> float:
        """Highest less lowest of the line's values at both ends and as written, in the line's unit."""
        known = [base, *(value for value in self.values if not math.isnan(value))]
        return max(known) - min(known)


class _Trial(NamedTuple):
    """A swing in the terms of the plant that it is tried on, whose input may be a formula or in another unit."""

    swing: Swing
    input: Line
    ends: tuple[float, float]


def evaluate_swings(plant: CostedPlant, line: Line, swings: list[Swing], advance: Advance) -> None:
    """Fill in the values of swings whose inputs are the plant's own."""
    _evaluate(plant, line.name, [_Trial(swing, swing.input, swing.ends) for swing in swings], advance)


def declared_swings(plant: CostedPlant, line: Line, uncertain: list[Uncertain], advance: Advance) -> list[Swing]:
    """While one input moves, the others stay as they are written, be that a formula or nothing at all."""
    swings = [_between_extremes(entry) for entry in uncertain]
    host, trials, size = _with_neutral_factors(plant, line, uncertain), [], len(plant.ledger.lines)
    for entry, swing in zip(uncertain, swings, strict=True):
        if _can_move_in_place(host, entry.line):
            own = host.ledger[entry.line.name]
            low, high = (entry.line.unit.convert(end, own.unit) for end in swing.ends)
            trials.append(_Trial(swing, own, (low, high)))
        else:
            free_discarded(size)
            _evaluate_alone(plant, line, swing, entry.place, advance)
    _evaluate(host, line.name, trials, advance)
    return swings


def _between_extremes(entry: Uncertain) -> Swing:
    low, high = entry.distribution.extremes()
    return Swing(entry.line, (round(low), round(high)) if entry.line.is_count else (low, high))


def _with_neutral_factors(plant: CostedPlant, line: Line, uncertain: list[Uncertain]) -> CostedPlant:
    """The plant with a 1 for each uncertain multiplier that it leaves out, which spares building a copy for each."""
    absent = [entry for entry in uncertain if entry.line.name not in plant.ledger]
    ones = {entry.line.name: [Text.at("1", entry.place)] for entry in absent if entry.line.name.endswith(_MULTIPLIERS)}
    if not ones:
        return plant
    host = pinned(plant.document, ones)
    return host if math.isclose(host.ledger[line.name].mean, line.mean, rel_tol=1e-12) else plant


def _can_move_in_place(plant: CostedPlant, uncertain: Line) -> bool:
    path = uncertain.name
    if path not in plant.ledger or path.startswith("basis.") or moves_lifetime(plant, [path]):
        return False
    return uncertain.unit.fits(plant.ledger[path].unit)


def _evaluate_alone(plant: CostedPlant, line: Line, swing: Swing, place: Place, advance: Advance) -> None:
    """On a copy of the plant in which this one input is set."""
    path = swing.input.name
    own = pinned(plant.document, {path: [Text.at(swing.input.written, place)]})
    _evaluate(own, line.name, [_Trial(swing, own.ledger[path], swing.ends)], advance)


def _evaluate(plant: CostedPlant, line_name: str, trials: list[_Trial], advance: Advance) -> None:
    watch = Watch(plant, [plant.ledger[line_name]])
    numbers = [trial for trial in trials if trial.input.is_number]
    batches = [numbers[start : start + _INPUTS_AT_ONCE] for start in range(0, len(numbers), _INPUTS_AT_ONCE)]
    # A formula goes alone: with an array in its place, it would not follow another input of the batch.
    batches += [[trial] for trial in trials if not trial.input.is_number]
    for batch in batches:
        _evaluate_batch(watch, batch, advance)


def _evaluate_batch(watch: Watch, batch: list[_Trial], advance: Advance) -> None:
    """Points 2k and 2k + 1 have the k-th input at its ends, and every other one as written."""

    def column(at: int) -> Value:
        values = np.full(2 * len(batch), batch[at].input.mean)
        values[2 * at : 2 * at + 2] = batch[at].ends
        return values

    evaluator = Evaluator(watch.plant, [trial.input for trial in batch], watch.lines, watch)
    if evaluator.costly:
        advance = solve_ahead([(evaluator, column)], len(batch), advance)
    outcome = evaluator.fetching(column, 2 * len(batch))
    advance(len(batch))
    for at, (swing, _, _) in enumerate(batch):
        low, high = swing.values = tuple(outcome.values[0][2 * at : 2 * at + 2].tolist())
        undefined = f"{watch.lines[0].name} has no single value" * (math.isnan(low) or math.isnan(high))
        swing.remark = outcome.reason(2 * at) or outcome.reason(2 * at + 1) or undefined or swing.remark
