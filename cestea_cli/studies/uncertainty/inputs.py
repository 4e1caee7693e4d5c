"""The `uncertainty` block of a plant, in the units of its inputs."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Findings, Place, input_error, located, suggest
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.studies.evaluator import moves_lifetime, numeric_path, with_inputs_fixed
from cestea_cli.studies.uncertainty.distributions import BY_SPREAD, KINDS, Distribution
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE


@dataclass
class Uncertain:
    line: Line
    distribution: Distribution
    description: str
    place: Place
    correlations: dict[str, float] = field(default_factory=dict)


def read_uncertainty(plant: CostedPlant) -> tuple[CostedPlant, list[Uncertain]]:
    """Return the plant with every uncertain input as a plain number, and their distributions."""
    block, findings = plant.root.section("uncertainty"), Findings(plant.ledger.currency)
    entries: dict[str, tuple[InputBlock, str, list[Text]]] = {}
    for key in block.node:
        with findings.collecting():
            entry = block.section(key)
            kind = entry.one_of(*KINDS)
            if (path := numeric_path(plant.document, key, entry.place)) in entries:
                raise entry.error(None, "duplicate", f"'{path}' has two distributions", "keep one")
            if f"{path}.factor" in plant.ledger and plant.timeline.changes(plant.ledger[path]):
                message = f"'{path}' is given by year, and one sampled value would replace all its points"
                raise entry.error(None, "over-time", message, f"give {path}.factor or single points a distribution")
            entries[path] = entry, kind, list(entry.texts(kind))
    findings.raise_errors()
    samples = {
        path: points[:1] if kind in BY_SPREAD else [points[1], *points] for path, (_, kind, points) in entries.items()
    }
    _, life_kind, lives = entries.get("economics.lifetime", (None, "normal", []))
    longest = None
    if life_kind not in BY_SPREAD:
        with located(lives[-1].place):
            longest = parse_quantity(lives[-1]).number
    if moves_lifetime(plant, samples) or not all(
        _is_plain_number(plant, path, own[0]) for path, own in samples.items()
    ):
        plant = with_inputs_fixed(plant.document, samples, longest)
    uncertain = []
    for path, (entry, kind, points) in entries.items():
        with findings.collecting(), located(entry.place, entry.path):
            uncertain.append(_read(plant, path, entry, kind, points, entries))
    findings.raise_errors()
    copula_weights(uncertain)
    return plant, uncertain


def _is_plain_number(plant: CostedPlant, path: str, sample: Text) -> bool:
    """Return whether the file already gives this input as a number in the sample's unit, which saves a build."""
    line = plant.ledger.lines.get(path)
    if line is None or line.place is None or not line.place.by_user or not line.is_number or path.startswith("basis."):
        return False
    try:
        unit = parse_quantity(sample).unit
        return plant.inputs.value_for(path, Quantity(1, unit)) == 1 or (line.unit is ONE and not unit.dimensions)
    except BadValueError:
        return False


def _read(
    plant: CostedPlant, path: str, entry: InputBlock, kind: str, points: list[Text], paths: Collection[str]
) -> Uncertain:
    line, inputs = plant.ledger[path], plant.inputs

    def value(text: Text, is_spread: bool = False) -> float:
        with located(text.place, entry.path):
            written = parse_quantity(text)
            # A spread of 5 degC is a difference, not 278.15 K.
            zero = inputs.value_for(path, Quantity(0, written.unit)) if is_spread else 0
            return float(inputs.value_for(path, written) - zero)

    numbers = tuple(value(text, kind in BY_SPREAD and at == 1) for at, text in enumerate(points))
    ends = {key: next(entry.texts(key)) for key in ("min", "max") if key in entry}
    low, high = (
        value(ends[key]) if key in ends else default for key, default in (("min", -math.inf), ("max", math.inf))
    )
    description = f"{kind}({', '.join(points)})" + "".join(f", {key} {text}" for key, text in ends.items())
    uncertain = Uncertain(line, Distribution(kind, numbers, low, high), description, entry.place)
    others = entry.section("rank_correlation")
    for other in others.node:
        if other not in paths or other == path:
            fix = suggest(other, [known for known in paths if known != path]) or "declare its distribution too"
            raise others.error(other, "path", f"'{other}' is not another uncertain input", fix)
        uncertain.correlations[other] = others.number(other).mean
    return uncertain


def copula_weights(uncertain: list[Uncertain]) -> tuple[list[int], Value]:
    """Return the correlated inputs, and the weights that mix independent normals into their Gaussian copula.

    The weights are the Cholesky factor of the normals' correlations r = 2 sin(π ρ / 6), for rank correlations ρ.
    """
    index = {entry.line.name: at for at, entry in enumerate(uncertain)}
    pairs: dict[tuple[int, int], float] = {}
    for at, entry in enumerate(uncertain):
        for other, rank in entry.correlations.items():
            if pairs.setdefault((min(at, index[other]), max(at, index[other])), rank) != rank:
                raise input_error("conflict", f"its correlation with '{other}' is given twice", "keep one", entry.place)
    members = sorted({at for pair in pairs for at in pair})
    matrix = np.eye(len(members))
    for pair, rank in pairs.items():
        row, column = map(members.index, pair)
        matrix[row, column] = matrix[column, row] = 2 * math.sin(math.pi * rank / 6)
    try:
        return members, np.linalg.cholesky(matrix) if members else matrix
    except np.linalg.LinAlgError:
        fix = "weaken them; two inputs that correlate strongly with a third must also correlate with each other"
        raise input_error(
            "conflict", "the rank correlations contradict each other", fix, uncertain[members[0]].place
        ) from None
