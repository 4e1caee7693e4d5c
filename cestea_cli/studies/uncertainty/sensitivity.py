"""Sensitivity analysis: one input at a time for the tornado diagram, and variance-based Sobol indices."""

import math
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, Place, input_error, located
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.studies.evaluator import (
    CHUNK,
    Advance,
    Evaluator,
    Monitored,
    all_items,
    changes_by_year,
    find_line,
    free_discarded,
    inputs_of,
    moves_timeline,
    no_progress,
    path_of,
    solve_ahead,
    timelines_of,
    with_inputs_fixed,
)
from cestea_cli.studies.uncertainty.distributions import (
    MULTIPLIERS,
    Distribution,
    Uncertain,
    is_declared,
    is_of_basis,
    read_uncertainty,
)

_INPUTS_AT_ONCE = 512


@dataclass
class Swing:
    """The line's value at the low and the high end of one input; NaN, with a `remark`, where it has none."""

    input: Line
    ends: tuple[float, float]
    values: tuple[float, float] = (math.nan, math.nan)
    remark: str = ""

    def width(self, base: float) -> float:
        """Return the highest minus the lowest of the line's values at both ends and as written."""
        known = [base, *(value for value in self.values if not math.isnan(value))]
        return max(known) - min(known)


class _Trial(NamedTuple):
    """A swing with the input line of the plant that evaluates it, which may be a formula or have another unit."""

    swing: Swing
    input: Line
    ends: tuple[float, float]


def declared_swings(plant: CostedPlant, line: Line, uncertain: list[Uncertain], advance: Advance) -> list[Swing]:
    """Move each uncertain input to the ends of its distribution, while the others stay as they are written."""
    swings = [_between_extremes(entry) for entry in uncertain]
    host, trials, size = _with_neutral_factors(plant, line, uncertain), [], len(plant.ledger.lines)
    for entry, swing in zip(uncertain, swings, strict=True):
        if _can_move_in_place(host, entry.line):
            own = host.ledger[entry.line.name]
            low, high = (entry.line.unit.convert(end, own.unit) for end in swing.ends)
            trials.append(_Trial(swing, own, (low, high)))
        else:
            free_discarded(size)
            _evaluate_alone(plant, line, swing, entry, advance)
    _evaluate(host, line.name, trials, advance)
    return swings


def _between_extremes(entry: Uncertain) -> Swing:
    low, high = sorted(entry.values(np.array(entry.distribution.extremes())).tolist())
    return Swing(entry.line, (round(low), round(high)) if entry.line.is_count else (low, high))


def _with_neutral_factors(plant: CostedPlant, line: Line, uncertain: list[Uncertain]) -> CostedPlant:
    """Build the plant with a 1 for each uncertain multiplier that it omits, to avoid one build for each."""
    absent = [entry for entry in uncertain if entry.line.name not in plant.ledger]
    ones = {entry.line.name: [Text.at("1", entry.place)] for entry in absent if entry.line.name.endswith(MULTIPLIERS)}
    ones |= {path: values for entry in uncertain for path, values in entry.setup.items()}
    if not ones:
        return plant
    host = with_inputs_fixed(plant.document, ones)
    return host if math.isclose(host.ledger[line.name].mean, line.mean, rel_tol=1e-12) else plant


def _can_move_in_place(plant: CostedPlant, uncertain: Line) -> bool:
    """Return whether an array in place of the plant's own line has the same effect as `--set`."""
    path = uncertain.name
    if path not in plant.ledger or is_of_basis(uncertain) or moves_timeline(plant, [path]):
        return False
    own = plant.ledger[path].unit
    return uncertain.unit.fits(own) and uncertain.unit.qualifiers == own.qualifiers and not changes_by_year(plant, path)


def _evaluate_alone(plant: CostedPlant, line: Line, swing: Swing, entry: Uncertain, advance: Advance) -> None:
    """Evaluate a swing on a copy of the plant in which this one input is set."""
    path = swing.input.name
    settings = entry.setup if entry.is_relative else {path: [Text.at(swing.input.written, entry.place)]}
    own = with_inputs_fixed(plant.document, settings, also_varied=[path])
    _evaluate(own, line.name, [_Trial(swing, own.ledger[path], swing.ends)], advance)


def _evaluate(plant: CostedPlant, line_name: str, trials: list[_Trial], advance: Advance) -> None:
    monitored = Monitored(plant, [plant.ledger[line_name]])
    numbers = [trial for trial in trials if trial.input.is_number]
    batches = [numbers[start : start + _INPUTS_AT_ONCE] for start in range(0, len(numbers), _INPUTS_AT_ONCE)]
    # A formula is evaluated alone, because an array in its place would not follow the other inputs of a batch.
    batches += [[trial] for trial in trials if not trial.input.is_number]
    for batch in batches:
        _evaluate_batch(monitored, batch, advance)


def _evaluate_batch(monitored: Monitored, batch: list[_Trial], advance: Advance) -> None:
    """Evaluate several swings at once: points 2k and 2k + 1 have the k-th input at its two ends."""

    def column(at: int) -> Value:
        values = np.full(2 * len(batch), batch[at].input.mean)
        values[2 * at : 2 * at + 2] = batch[at].ends
        return values

    evaluator = Evaluator(monitored.plant, [trial.input for trial in batch], monitored.lines, monitored)
    if evaluator.solver_calls:
        advance = solve_ahead([(evaluator, column)], len(batch), advance)
    outcome = evaluator.fetching(column, 2 * len(batch))
    advance(len(batch))
    for at, (swing, _, _) in enumerate(batch):
        low, high = swing.values = tuple(outcome.values[0][2 * at : 2 * at + 2].tolist())
        undefined = f"{monitored.lines[0].name} has no single value" if math.isnan(low) or math.isnan(high) else ""
        swing.remark = outcome.reason(2 * at) or outcome.reason(2 * at + 1) or undefined or swing.remark


DEFAULT_SHARE = 0.1
_LOOKED_UP = (
    "basis.cost_index.",
    "basis.exchange_rates.",
    "exchange.",
    "finance.construction.",
    "finance.depreciation.",
)


@dataclass
class Tornado:
    """`share` is None if the ends are the declared uncertainties'."""

    plant: CostedPlant
    line: Line
    share: float | None
    swings: list[Swing]
    remarks: list[Diagnostic] = field(default_factory=list)


def tornado(
    plant: CostedPlant,
    line_name: str | None,
    share: float | None,
    advance: Advance = no_progress,
    uncertain: list[Uncertain] | None = None,
    held: Container[str] = (),
) -> Tornado:
    """Rank the inputs, except those in `held`. `uncertain` is from `read_uncertainty`, if the caller has it."""
    line, place = find_line(plant, line_name), Place(plant.document.file)
    if math.isnan(line.mean):
        raise input_error("range", f"{line.name} has no value for the plant as written", "choose another line", place)
    if share is None and is_declared(plant):
        if uncertain is None:
            uncertain = read_uncertainty(plant)[1]
            free_discarded(len(plant.ledger.lines))
        swings = declared_swings(plant, line, [entry for entry in uncertain if entry.line.name not in held], advance)
    else:
        share = DEFAULT_SHARE if share is None else share
        if (horizon := _longer_horizon(plant, share)) is not None:
            plant = build_plant(plant.document, horizon=horizon)
            line = plant.ledger[line.name]
        swings = [_around(found, share) for found in free_inputs(plant, line) if found.name not in held]
        _evaluate(plant, line.name, [_Trial(swing, swing.input, swing.ends) for swing in swings], advance)
    if not swings:
        raise input_error("nothing-uncertain", f"no input can move {line.name}", "choose another line", place)
    swings.sort(key=lambda swing: (-round(swing.width(line.mean) / (abs(line.mean) or 1), 12), swing.input.name))
    remarks = [remark for entry in uncertain or () for remark in entry.remarks] if share is None else []
    return Tornado(plant, line, share, swings, remarks)


def build_for_swings(document: Document, share: float | None) -> CostedPlant:
    """Build the plant with all the years that its tornado needs, so that no second copy is in memory."""
    plant = build_plant(document)
    if (share is None and is_declared(plant)) or (horizon := _longer_horizon(plant, share or DEFAULT_SHARE)) is None:
        return plant
    size = len(plant.ledger.lines)
    del plant
    free_discarded(size)
    return build_plant(document, horizon=horizon)


def _longer_horizon(plant: CostedPlant, share: float) -> int | None:
    """Return the number of years that a longer lifetime or construction needs, or None if the plant has enough."""
    needed = []
    for timeline in timelines_of(plant):
        # The lifetime may be a formula that grows faster than its inputs.
        horizon = min(math.ceil(timeline.lifetime.mean * (1 + share) ** 4), limits.CASH_FLOW_YEARS)
        if horizon > len(timeline.years) or (timeline.construction_times and timeline.horizon is None):
            needed.append(horizon)
    return max(needed, default=None)


def free_inputs(plant: CostedPlant, *nodes: Expr) -> list[Line]:
    """Return the inputs upstream of these nodes that are moved when none is declared uncertain.

    The library's figures for a technology are not included, because its cost factor moves them all.
    """
    technologies = {path_of(item) for item in all_items(plant) if item.technology}

    def is_of_technology(line: Line) -> bool:
        return line.name.partition(".sources.")[0] in technologies and not (line.place and line.place.by_user)

    return [line for line in inputs_of(*nodes).values() if _is_free(line) and not is_of_technology(line)]


def _is_free(line: Line) -> bool:
    """Return whether an input is moved. Counts, exchange rates, indices and the method's factor tables are not."""
    assert line.place is not None
    name = line.local_name
    is_table_factor = name.startswith("factors.") and name.count(".") > 1 and not line.place.by_user
    return line.is_number and line.mean != 0 and not (is_table_factor or line.is_count or name.startswith(_LOOKED_UP))


def _around(line: Line, share: float) -> Swing:
    """Make the swing from (1 − share) to (1 + share) times the input, limited by any bound that it may equal."""
    low, high = sorted((line.mean * (1 - share), line.mean * (1 + share)))
    if (bounds := line.bounds) is None:
        return Swing(line, (low, high))
    ends = (
        max(low, bounds.low) if bounds.low_included else low,
        min(high, bounds.high) if bounds.high_included else high,
    )
    return Swing(line, ends, remark="" if ends == (low, high) else "held at its limit")


LARGEST_SWINGS = 12
_RESAMPLES = 200


@dataclass
class Indices:
    """Each index comes with the low and high end of its 95 % bootstrap interval."""

    input: str
    first_order: tuple[float, float, float]
    total: tuple[float, float, float]


@dataclass
class SobolStudy:
    plant: CostedPlant
    line: Line
    samples: int
    seed: int
    share: float | None
    indices: list[Indices]
    remarks: list[Diagnostic]


def sobol(
    plant: CostedPlant,
    line_name: str | None,
    share: float | None,
    samples: int,
    seed: int,
    advance: Advance = no_progress,
) -> SobolStudy:
    if samples > limits.SOBOL_SAMPLES:
        raise input_error("limit", f"Sobol indices take at most {limits.SOBOL_SAMPLES:,} samples", "use fewer")
    samples = 2 ** (samples - 1).bit_length()
    if share is None and is_declared(plant):
        plant, uncertain = read_uncertainty(plant)
        for entry in [entry for entry in uncertain if entry.correlations]:
            fix = "remove rank_correlation, or tie the inputs together through one parameter"
            raise input_error("conflict", "Sobol indices need independent inputs", fix, entry.place)
    else:
        found = tornado(plant, line_name, share)
        usable = [swing for swing in found.swings if not np.isnan(swing.values).any()][:LARGEST_SWINGS]
        plant, share, place = found.plant, found.share, Place(plant.document.file)
        uncertain = [
            Uncertain(one.input.name, one.input, Distribution("uniform", one.ends), "", place) for one in usable
        ]
    line, inputs = find_line(plant, line_name), {entry.path: entry.distribution for entry in uncertain}
    evaluator = Evaluator(plant, [entry.line for entry in uncertain], [line])

    def input_values(columns: Sequence[Value]) -> list[Value]:
        return [entry.values(column) for entry, column in zip(uncertain, columns, strict=True)]

    if evaluator.solver_calls:
        runs = saltelli_runs(inputs, samples, np.random.default_rng(seed))
        solve_ahead(((evaluator, input_values(run).__getitem__) for run in runs), samples, advance)

    def model(columns: Sequence[Value]) -> Value:
        outcome = evaluator(input_values(columns), len(columns[0]))
        if np.isnan(outcome.values[0]).any():
            reason = outcome.errors[0][0] if outcome.errors else f"{line.name} has no single value"
            message = f"Sobol indices need every sample, but in some {reason}"
            raise BadValueError("range", message, "narrow the distributions with min and max")
        advance(len(columns[0]))
        return outcome.values[0]

    with located(Place(plant.document.file)):
        indices = estimate_indices(model, inputs, samples, seed, evaluator.chunk_size)
    indices.sort(key=lambda entry: -entry.total[0])
    return SobolStudy(plant, line, samples, seed, share, indices, [one for entry in uncertain for one in entry.remarks])


def saltelli_runs(inputs: dict[str, Distribution], samples: int, generator: np.random.Generator) -> list[list[Value]]:
    """Return the columns of the matrices A and B, and then of A with each column in turn taken from B."""
    from scipy.stats import qmc

    shares = qmc.Sobol(2 * len(inputs), seed=generator).random(samples).T
    first, second = (
        [spread.quantile(share) for spread, share in zip(inputs.values(), half, strict=True)]
        for half in np.split(shares, 2)
    )
    return [first, second, *([*first[:at], second[at], *first[at + 1 :]] for at in range(len(inputs)))]


def estimate_indices(
    model: Callable[[Sequence[Value]], Value],
    inputs: dict[str, Distribution],
    samples: int,
    seed: int,
    chunk_size: int = CHUNK,
) -> list[Indices]:
    """Estimate the first-order and total Sobol indices (Saltelli et al. 2010).

    S_i = mean(f(B) (f(AB_i) − f(A))) / V and S_Ti = mean((f(A) − f(AB_i))²) / 2V, where f is centered on its mean and V
    is its variance.
    """
    generator = np.random.default_rng(seed)
    first, second, *crossed = saltelli_runs(inputs, samples, generator)

    def evaluate(columns: list[Value]) -> Value:
        starts = range(0, samples, chunk_size)
        return np.concatenate([model([column[start : start + chunk_size] for column in columns]) for start in starts])

    at_first, at_second = evaluate(first), evaluate(second)
    if np.ptp(at_first) == 0:
        raise BadValueError("nothing-uncertain", "the line does not change with these inputs", "choose another line")
    mixed = np.array([evaluate(columns) for columns in crossed])

    def both_orders(rows: Value) -> Value:
        both, change = np.array([at_first[rows], at_second[rows]]), mixed[:, rows] - at_first[rows]
        moments = [((both[1] - both.mean()) * change).mean(axis=1), (change**2).mean(axis=1) / 2]
        return np.array(moments) / (both.var() or np.inf)

    estimate = both_orders(np.arange(samples))
    low, high = np.percentile(
        [both_orders(generator.integers(samples, size=samples)) for _ in range(_RESAMPLES)], (2.5, 97.5), axis=0
    )
    table = np.stack([estimate, low, high], axis=-1).tolist()
    return [Indices(name, tuple(table[0][at]), tuple(table[1][at])) for at, name in enumerate(inputs)]
