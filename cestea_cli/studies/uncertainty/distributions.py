"""The probability distributions of a plant's `uncertainty` block, in the units of its inputs."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, Place, input_error, located, suggest
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.studies.evaluator import changes_by_year, moves_timeline, numeric_path, owner_of, with_inputs_fixed
from cestea_cli.units.numbers import figure
from cestea_cli.units.qualifiers import with_qualifiers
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


MULTIPLIERS = (".factor", ".cost_factor", ".material_factor", ".capital_factor", ".count")
"""The endings of inputs that count as 1 if a plant leaves them out."""
_TAIL = 0.001
"""A value counts as outside a distribution without ends if a smaller share of the samples lies beyond it."""


@dataclass
class Uncertain:
    """The distribution that is declared for `path`. The samples go to `line`, which is that input or a factor on it.

    A relative distribution is that of a factor, which `scale` turns into the line's value. `setup` has the values that
    add such a line to the plant without changing any result. `remarks` are the notes and warnings for a study to give.
    """

    path: str
    line: Line
    distribution: Distribution
    description: str
    place: Place
    is_relative: bool = False
    scale: float = 1.0
    setup: dict[str, list[Text]] = field(default_factory=dict)
    correlations: dict[str, float] = field(default_factory=dict)
    remarks: list[Diagnostic] = field(default_factory=list)

    def values(self, draws: Value) -> Value:
        """Convert draws from the distribution to values of the line."""
        values = draws * self.scale if self.is_relative else draws
        return np.round(values) if self.line.is_count else values


@dataclass
class _Declaration:
    """An entry under `uncertainty`. `varied` is the path that takes the samples, and `settings` make it a number."""

    entry: InputBlock
    kind: str
    points: list[Text]
    varied: str
    is_relative: bool = False
    settings: dict[str, list[Text]] = field(default_factory=dict)


def is_declared(plant: CostedPlant) -> bool:
    """Return whether the plant or one of its suppliers declares an uncertain input."""
    return any(each.root.section("uncertainty").node for each in plant.plants)


def read_uncertainty(plant: CostedPlant) -> tuple[CostedPlant, list[Uncertain]]:
    """Return the plant with a plain number for each uncertain input, and their distributions."""
    declared, findings = _declarations(plant), Findings(plant.ledger.currency)
    settings = {path: values for each in declared.values() for path, values in each.settings.items()}
    varied, fixed = [each.varied for each in declared.values()], plant
    if moves_timeline(plant, declared) or not all(_is_written_so(plant, *each) for each in settings.items()):
        fixed = with_inputs_fixed(plant.document, settings, _longest_life(declared), varied)
    uncertain, overridden = [], plant.document.overridden if declared else ()
    for path, each in declared.items():
        with findings.collecting(), located(each.entry.place, each.entry.path):
            found = _read(fixed, path, each, declared)
            if path in overridden and path in plant.ledger and not each.is_relative:
                found.remarks.append(_replaced_value(plant, fixed, found))
            uncertain.append(found)
    findings.raise_errors()
    copula_weights(uncertain)
    return fixed, uncertain


def _declarations(plant: CostedPlant) -> dict[str, _Declaration]:
    """Collect the entries by their full path. A plant's entry for a supplier's input replaces the supplier's own."""
    declared: dict[str, _Declaration] = {}
    findings = Findings(plant.ledger.currency)
    for owner in plant.plants:
        block, own = owner.root.section("uncertainty"), set()
        for key in block.node:
            with findings.collecting():
                entry = block.section(key)
                if (path := numeric_path(plant.document, owner.ledger.prefix + key, entry.place)) in own:
                    raise entry.error(None, "duplicate", f"'{path}' has two distributions", "keep one")
                own.add(path)
                if path not in declared:
                    declared[path] = _declaration(plant, path, entry)
    findings.raise_errors()
    return declared


def _declaration(plant: CostedPlant, path: str, entry: InputBlock) -> _Declaration:
    kind = entry.one_of(*KINDS)
    points = list(entry.texts(kind))
    if entry.text("relative") == "true":
        varied, settings = _relative_input(plant, path, entry)
        return _Declaration(entry, kind, points, varied, True, settings)
    if f"{path}.factor" in plant.ledger and changes_by_year(plant, path):
        message = f"'{path}' is given by year, and one sampled value would replace all its points"
        fix = f"make the distribution relative, or give it to {path}.factor or to single points"
        raise entry.error(None, "over-time", message, fix)
    return _Declaration(
        entry, kind, points, path, settings={path: points[:1] if kind in BY_SPREAD else [points[1], *points]}
    )


def _relative_input(plant: CostedPlant, path: str, entry: InputBlock) -> tuple[str, dict[str, list[Text]]]:
    """Return the input that takes the samples of a relative distribution, and the settings that add it to the plant."""
    line, one = plant.ledger.lines.get(path), [Text.at("1", entry.place)]
    if f"{path}.factor" in plant.ledger:
        return f"{path}.factor", {}
    if path in plant.profiles:
        return f"{path}.factor", {f"{path}.factor": one}
    if line is None and path.endswith(MULTIPLIERS):
        return path, {path: one}
    if line is None or line.place is None:
        message = f"'{path}' has no value in this plant that a relative distribution could change"
        raise entry.error(None, "missing", message, "give it a value, or make the distribution absolute")
    if line.unit.offset:
        message = f"a percentage of a value in {line.unit} has no meaning"
        raise entry.error(None, "unit", message, "make the distribution absolute")
    if line.is_number:
        return path, {}
    if not line.written.startswith("="):
        raise entry.error(None, "value", f"'{path}' is computed from other inputs", "give those a distribution")
    # A formula goes on following the inputs that it names, so the samples go to a new factor in it.
    name = "factor_on_" + re.sub(r"\W", "_", line.local_name, flags=re.ASCII)
    factor = f"{owner_of(plant, path).ledger.prefix}parameters.{name}"
    return factor, {factor: one, path: [Text.at(f"= ({line.written[1:].strip()}) * {name}", line.place)]}


def _longest_life(declared: Mapping[str, _Declaration]) -> float | None:
    life = declared.get("economics.lifetime")
    if life is None or life.is_relative or life.kind in BY_SPREAD:
        return None
    with located(life.points[-1].place):
        return parse_quantity(life.points[-1]).number


def _is_written_so(plant: CostedPlant, path: str, samples: Sequence[Text]) -> bool:
    """Return whether the file already gives this input as a number in the samples' unit, which saves a build."""
    line = plant.ledger.lines.get(path)
    if line is None or line.place is None or not line.place.by_user or not line.is_number or is_of_basis(line):
        return False
    try:
        unit = parse_quantity(samples[0]).unit
        is_alike = plant.inputs.value_for(path, Quantity(1, unit)) == 1 or (line.unit is ONE and not unit.dimensions)
    except BadValueError:
        return False
    return is_alike and unit.qualifiers == line.unit.qualifiers


def is_of_basis(line: Line) -> bool:
    return line.local_name.startswith("basis.")


def _read(plant: CostedPlant, path: str, declaration: _Declaration, paths: Collection[str]) -> Uncertain:
    entry, kind, points = declaration.entry, declaration.kind, declaration.points
    line = plant.ledger[declaration.varied]

    def value(text: Text, is_spread: bool = False) -> float:
        with located(text.place, entry.path):
            if declaration.is_relative:
                return _change(text) + (0 if is_spread else 1)
            number, unit = parse_quantity(text)
            if not is_spread:
                return float(plant.inputs.value_for(path, Quantity(number, unit)))
            # A spread of 5 degC is a difference, not 278.15 K, and a spread has the heating value of its mean.
            unit = unit if unit.qualifiers else with_qualifiers(unit, line.unit.qualifiers)
            zero, spread = (plant.inputs.value_for(path, Quantity(each, unit)) for each in (0, number))
            return float(spread - zero)

    numbers = tuple(value(text, kind in BY_SPREAD and at == 1) for at, text in enumerate(points))
    ends = {key: next(entry.texts(key)) for key in ("min", "max") if key in entry}
    low, high = value(ends["min"]) if "min" in ends else -math.inf, value(ends["max"]) if "max" in ends else math.inf
    description = f"{kind}({', '.join(points)})" + "".join(f", {key} {text}" for key, text in ends.items())
    uncertain = Uncertain(path, line, Distribution(kind, numbers, low, high), description, entry.place)
    if declaration.is_relative:
        uncertain.is_relative, uncertain.scale, uncertain.setup = True, line.mean, declaration.settings
        uncertain.description += (
            f", relative to {plant.ledger.show(plant.ledger[path], 6) if line.name == path else 'its value'}"
        )
        uncertain.remarks += _suspect_changes(uncertain)
    others = entry.section("rank_correlation")
    for key in others.node:
        if (other := entry.ledger.prefix + key) not in paths or other == path:
            fix = suggest(other, [known for known in paths if known != path]) or "declare its distribution too"
            raise others.error(key, "path", f"'{key}' is not another uncertain input", fix)
        uncertain.correlations[other] = others.number(key).mean
    return uncertain


def _change(text: Text) -> float:
    number, unit = parse_quantity(text)
    if str(unit) != "%" and (number or str(unit)):
        message = f"a relative distribution takes changes in percent, not '{text}'"
        raise BadValueError("unit", message, "write them like [-20 %, 0 %, 30 %], or remove relative")
    return number / 100


def _suspect_changes(entry: Uncertain) -> list[Diagnostic]:
    low, high = entry.distribution.extremes()
    if entry.scale == 0:
        message, fix = "the value is zero, so a relative distribution does not change it", "make it absolute"
    elif 1 < low < 2 < high:
        message, fix = "the percentages are changes, so 100 % doubles the value", "write 0 % for no change"
    else:
        return []
    return [Diagnostic("relative", message, fix, entry.place, entry.path, "warning")]


def _replaced_value(original: CostedPlant, fixed: CostedPlant, entry: Uncertain) -> Diagnostic:
    """Return a note that the distribution replaces a value from a scenario or --set, or a warning if it excludes it."""
    given = original.ledger[entry.path]
    message = f"the distribution replaces {given.written}, which a scenario or --set gave"
    fix = "make the distribution relative to follow that value, or change it too"
    note, spread = Diagnostic("replaced-value", message, fix, entry.place, entry.path, "note"), entry.distribution
    low, high = spread.quantile(np.array([_TAIL, 1 - _TAIL])) if spread.kind in BY_SPREAD else spread.extremes()
    value = _in_terms_of(original, given, fixed, entry.line)
    if value is not None and not low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high):
        unit = fixed.ledger.unit_of(entry.line)
        message += f"; that value is outside its range of {figure(low)} to {figure(high)} {unit}".rstrip()
        return replace(note, message=message, severity="warning")
    return note


def _in_terms_of(original: CostedPlant, given: Line, fixed: CostedPlant, line: Line) -> float | None:
    """Return the value of an input in the unit, currency and year of its line in another plant, if they convert."""
    if given.fits(line.unit):
        return given.to(line.unit).mean
    read = [owner_of(plant, line.name).inputs.values.get(line.local_name) for plant in (original, fixed)]
    if read[0] is None or read[1] is None or not read[0].fits(read[1].unit) or not read[1].mean:
        return None
    return line.mean * read[0].to(read[1].unit).mean / read[1].mean


def copula_weights(uncertain: list[Uncertain]) -> tuple[list[int], Value]:
    """Return the correlated inputs, and the weights that mix independent normals into their Gaussian copula.

    The weights are the Cholesky factor of the normals' correlations r = 2 sin(π ρ / 6), for rank correlations ρ.
    """
    index = {entry.path: at for at, entry in enumerate(uncertain)}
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
