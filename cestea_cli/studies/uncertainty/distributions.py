"""The probability distributions of a plant's `uncertainty` block, in the units of its inputs."""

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
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE

KINDS = ("triangular", "uniform", "normal", "lognormal", "pert")
BY_SPREAD = ("normal", "lognormal")
_EDGE = 1e-16


def triangular_quantile(share: Value, low: float, mode: float, high: float) -> Value:
    """Return the quantile of a triangular distribution, faster than NumPy draws it.

    x = low + √(u w (mode − low)) up to the mode, and high − √((1 − u) w (high − mode)) above, with w = high − low.

    >>> triangular_quantile(np.array([0, 0.0625, 0.25, 0.8125, 1]), 0, 1, 4)
    array([0. , 0.5, 1. , 2.5, 4. ])
    """
    width = high - low
    # One square root serves both sides of the mode, and arithmetic on `is_past` is faster than a choice.
    is_past = np.asarray(share > (mode - low) / width, dtype=float)
    distance = is_past * -(width**2)
    distance += (mode - low) * width
    distance *= share - is_past
    distance **= 0.5
    is_past *= width - 2 * distance
    distance += is_past
    return low + distance


@dataclass(frozen=True)
class Distribution:
    """`points` are (low, mode, high), (low, high) or (mean, standard deviation), by `kind`, in the input's unit.

    >>> Distribution("uniform", (0, 10), high=4).quantile(np.array([0, 0.5, 1]))
    array([0., 2., 4.])
    >>> [round(end, 2) for end in Distribution("normal", (10, 1)).extremes()]
    [8.36, 11.64]
    """

    kind: str
    points: tuple[float, ...]
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        first, last = self.points[0], self.points[-1]
        if self.kind in BY_SPREAD and (last < 0 or (self.kind == "lognormal" and first <= 0)):
            message = "the standard deviation cannot be negative, and a lognormal's mean must be above 0"
            raise BadValueError("range", message, "check its values")
        if self.kind not in BY_SPREAD and list(self.points) != sorted(self.points):
            raise BadValueError("range", "the values must rise from low to high", "put them in order")
        if self.is_certain:
            is_empty = not self.low <= first <= self.high
        else:
            is_empty = self.is_truncated and self._share_below(self.high) - self._share_below(self.low) < 1e-9
        if is_empty:
            raise BadValueError("range", "the distribution has no values between min and max", "widen them")

    @property
    def is_truncated(self) -> bool:
        return self.low > -math.inf or self.high < math.inf

    @property
    def is_certain(self) -> bool:
        """Return whether the distribution has no width, and so always gives its first point."""
        return self.points[-1] == (0 if self.kind in BY_SPREAD else self.points[0])

    def draw(self, generator: np.random.Generator, size: int) -> Value:
        """Draw samples. They do not depend on how they are split into calls."""
        first, last = self.points[0], self.points[-1]
        if self.is_truncated or self.is_certain:
            return self.quantile(generator.random(size))
        if self.kind == "triangular":
            return triangular_quantile(generator.random(size), *self.points)
        if self.kind == "uniform":
            return generator.uniform(first, last, size)
        if self.kind == "normal":
            return generator.normal(first, last, size)
        if self.kind == "lognormal":
            return generator.lognormal(*self._of_logarithm(), size)
        return first + (last - first) * generator.beta(*self._beta_shape(), size)

    def quantile(self, share: Value) -> Value:
        """Return x = F⁻¹(F(low) + u (F(high) − F(low))), below which the share u of the samples lies."""
        if self.is_certain:
            return np.full(np.shape(share), self.points[0])
        if self.is_truncated:
            below = self._share_below(self.low)
            share = below + share * (self._share_below(self.high) - below)
        return np.clip(self._untruncated_quantile(np.asarray(share)), self.low, self.high)

    def extremes(self) -> tuple[float, float]:
        """Return the lowest and highest value, or P5 and P95 of a normal or lognormal distribution."""
        if self.kind in BY_SPREAD:
            return float(self.quantile(0.05)), float(self.quantile(0.95))
        return max(self.points[0], self.low), min(self.points[-1], self.high)

    def _untruncated_quantile(self, share: Value) -> Value:
        first, last = self.points[0], self.points[-1]
        if self.kind == "uniform":
            return first + (last - first) * share
        if self.kind == "triangular":
            return triangular_quantile(share, *self.points)
        from scipy import special

        if self.kind == "pert":
            return first + (last - first) * special.betaincinv(*self._beta_shape(), share)
        mean, deviation = self.points if self.kind == "normal" else self._of_logarithm()
        normal = mean + deviation * special.ndtri(np.clip(share, _EDGE, 1 - _EDGE))
        return normal if self.kind == "normal" else np.exp(normal)

    def _share_below(self, value: float) -> float:
        """Return the cumulative distribution function F, before any truncation."""
        first, last = self.points[0], self.points[-1]
        if self.kind in BY_SPREAD:
            mean, deviation = self.points if self.kind == "normal" else self._of_logarithm()
            level = value if self.kind == "normal" else math.log(value) if value > 0 else -math.inf
            return 0.5 * math.erfc((mean - level) / deviation / math.sqrt(2))
        position = min(1.0, max(0.0, (value - first) / (last - first)))
        if self.kind == "uniform" or position in (0, 1):
            return position
        if self.kind == "triangular":
            mode = (self.points[1] - first) / (last - first)
            return position**2 / mode if position < mode else 1 - (1 - position) ** 2 / (1 - mode)
        from scipy import special

        return float(special.betainc(*self._beta_shape(), position))

    def _of_logarithm(self) -> tuple[float, float]:
        """Return μ = ln m − σ² / 2 and σ = √ln(1 + s² / m²) for a lognormal's mean m and standard deviation s."""
        variance = math.log1p((self.points[1] / self.points[0]) ** 2)
        return math.log(self.points[0]) - variance / 2, math.sqrt(variance)

    def _beta_shape(self) -> tuple[float, float]:
        """Return PERT's α = 1 + 4 (mode − low) / w and β = 1 + 4 (high − mode) / w, with w = high − low."""
        low, mode, high = self.points
        return 1 + 4 * (mode - low) / (high - low), 1 + 4 * (high - mode) / (high - low)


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
