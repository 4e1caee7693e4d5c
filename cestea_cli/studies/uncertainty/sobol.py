"""Sobol indices: each input's share of a line's variance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from cestea_cli import limits
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, Place, input_error, located
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.evaluator import CHUNK, Advance, Evaluator, find_line, no_progress, solve_ahead
from cestea_cli.studies.uncertainty.distributions import Distribution
from cestea_cli.studies.uncertainty.inputs import Uncertain, is_declared, read_uncertainty
from cestea_cli.studies.uncertainty.tornado import tornado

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
    shares = stats.qmc.Sobol(2 * len(inputs), seed=generator).random(samples).T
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
