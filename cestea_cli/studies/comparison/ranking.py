"""Costing the plants of a comparison on one basis, and ranking them."""

import math
import os
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, Diagnostic, InputError, Place, input_error, located, some_of
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Line, SpanData
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import place_of
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.studies.batch import Entry
from cestea_cli.studies.comparison.measure import (
    BY_KIND,
    BY_LINK,
    BY_SECTION,
    CARBON,
    DELIVERED,
    DELIVERED_CARBON,
    INTEREST,
    LCOP,
    Measure,
    Traits,
    is_per_product,
    line_of,
)
from cestea_cli.studies.diff.sides import basis_of
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.families import Figures, cost_plants
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Money, Unit

OTHER = "Other"
_ALWAYS_SHOWN = (LCOP, "tci", CARBON, DELIVERED_CARBON)
_LABELS = {DELIVERED: "Delivered cost", DELIVERED_CARBON: "Delivered carbon intensity"}
_TRIED_IN_TURN = 10
_TIE = 1e-11


@dataclass
class Variant:
    """One plant of a comparison. Without a `rank`, it has `errors`, or its line has no value.

    `lines` and the `parts` of the ranked line are in the comparison's units. `chosen` has the optimized values by path.
    """

    name: str
    file: str
    scenario: str | None
    document: Document | None = field(default=None, repr=False)
    errors: list[Diagnostic] = field(default_factory=list, repr=False)
    warnings: list[Diagnostic] = field(default_factory=list, repr=False)
    rank: int | None = None
    value: float = math.nan
    lines: dict[str, SpanData] = field(default_factory=dict, repr=False)
    parts: dict[str, float] = field(default_factory=dict, repr=False)
    traits: Traits | None = field(default=None, repr=False)
    interest_rate: float | None = field(default=None, repr=False)
    chosen: dict[str, str] | None = field(default=None, repr=False)
    is_local: bool = field(default=False, repr=False)
    files: tuple[Path, ...] = field(default=(), repr=False)


def variants_of(entries: Sequence[Entry]) -> list[Variant]:
    """Give each plant a short name of its own: its options and scenarios, after its file if there are several."""
    files = list(dict.fromkeys(entry.file for entry in entries))
    short = {file: Path(file).stem for file in files}
    if len(set(short.values())) < len(files):
        short = {file: os.path.splitext(file)[0].replace(os.sep, "/") for file in files}
    variants, taken = [], Counter[str]()
    for entry in entries:
        stem = short[entry.file] if files[1:] or not entry.scenario else None
        if entry.document is not None and not entry.files:  # a plant from a mapping or a string has only its name
            stem = str(entry.document.root.get("name") or "") or stem
        parts = (stem, entry.scenario)
        taken[name := ":".join(filter(None, parts))] += 1
        name = name if taken[name] == 1 else f"{name} #{taken[name]}"
        variants.append(
            Variant(name, entry.file, entry.scenario, entry.document, list(entry.errors), files=entry.files)
        )
    return variants


class ComparisonData:
    """The variants in input order, ranked by `line` in the `unit`, `currency` and `year` of the first plant.

    `others` are the further lines that were asked for, and `carbon_line` is the intensity at the same place as `line`.
    `warnings` are about the comparison, not about one plant.
    """

    def __init__(
        self,
        variants: list[Variant],
        lines: Sequence[str] = (),
        unit: str | None = None,
        jobs: int | None = None,
        advance: Advance = no_progress,
    ) -> None:
        self.variants, self.others = variants, list(dict.fromkeys(lines))[1:]
        self._costable = [variant for variant in variants if variant.document is not None and not variant.errors]
        self._models: dict[str, Line] = {}
        self._built: dict[str, CostedPlant] = {}
        self.first = self._first_that_builds(jobs, needs_product=not lines)
        self._costable = [variant for variant in self._costable if not variant.errors]
        self.currency, self.year = basis_of(self.first)
        self.measure = self._first_measure(lines, unit)
        figures = self._cost(jobs, advance)
        if (completed := self._completed(figures, is_unit_free=unit is None)) is not None:
            self.measure = completed
            figures = self._cost(jobs, no_progress)
        self.warnings: list[Diagnostic] = []
        self._check_lines(lines, figures)
        self._take(figures)
        is_delivered = any(each.traits.is_delivered for each in self._costable if each.traits and not each.errors)
        self.line = self.measure.line
        if self.line == DELIVERED and not is_delivered and not lines:
            self.line = LCOP
        emits_on_the_way = any(each.traits.emits_on_the_way for each in self._costable if each.traits)
        self.carbon_line = DELIVERED_CARBON if self.line == DELIVERED and emits_on_the_way else CARBON
        for variant in self._costable:
            for name in {DELIVERED, DELIVERED_CARBON} - {self.line, self.carbon_line, *lines}:
                variant.lines.pop(name, None)
        model = self._models[self.measure.line]
        self.unit, self.higher_is_better = self.unit_of(self.measure.line), model.higher_is_better
        self.label = _LABELS.get(self.line, model.label)
        self.ranked = _ranked(self._costable, self.higher_is_better)
        self.warnings += _unfairness(self)

    @property
    def title(self) -> str:
        titles = {variant.traits.title for variant in self.variants if variant.traits is not None}
        files = {Path(variant.file).stem for variant in self.variants}
        return titles.pop() if len(titles) == 1 else files.pop() if len(files) == 1 else "Comparison"

    @property
    def files(self) -> tuple[Path, ...]:
        return tuple(dict.fromkeys(file for variant in self.variants for file in variant.files))

    @cached_property
    def groups(self) -> list[str]:
        """The cost groups of all variants, each placed before the group that follows it in its own variant."""
        found: list[str] = []
        for order in dict.fromkeys(tuple(variant.parts) for variant in self.variants):
            position = len(found)
            for group in reversed(order):
                if group not in found:
                    found.insert(position, group)
                position = found.index(group)
        return sorted(found, key=lambda group: (group == OTHER, group == "Delivery"))

    def unit_of(self, name: str) -> str:
        unit = self.measure.units[name]
        return "" if unit is None else unit.named(self.currency)

    def label_of(self, name: str) -> str:
        return self.label if name == self.line else _LABELS.get(name) or self._models[name].label

    def costed(self, variant: Variant) -> CostedPlant:
        """Build a variant's plant. Only the first few are kept, as there may be thousands."""
        assert variant.document is not None
        plant = self._built.get(variant.name) or build_plant(variant.document)
        if len(self._built) < 3:
            self._built[variant.name] = plant
        return plant

    def node_of(self, plant: CostedPlant, value: Expr | None = None) -> Expr:
        """Return a plant's ranked line, or a value in that line's unit, in the comparison's money and unit."""
        name = self.measure.line
        source = line_of(plant, name) if value is None else value
        assert source is not None
        converted = self.measure.converted(plant, name, source)
        assert converted is not None
        return converted * self.measure.money_factor(self.first, basis_of(plant), name)

    def factor_of(self, plant: CostedPlant) -> Expr:
        """Return the factor that takes a plant's ranked line to the comparison's money and unit."""
        line = line_of(plant, self.measure.line)
        assert line is not None
        return self.node_of(plant, constant(1, line.unit))

    def _first_that_builds(self, jobs: int | None, needs_product: bool) -> CostedPlant:
        with_product = [each for each in self._costable if each.document and "product" in each.document.root]
        for variant in ((with_product if needs_product else []) or self._costable)[:_TRIED_IN_TURN]:
            try:
                return self.costed(variant)
            except InputError as error:
                variant.errors = list(error.diagnostics)
        self._costable = [variant for variant in self._costable if not variant.errors]
        for variant, found in zip(self._costable, cost_plants(self._documents(), _nothing, jobs), strict=True):
            variant.errors = found.errors
        self._costable = [variant for variant in self._costable if not variant.errors]
        if not self._costable:
            raise NothingToCompareError(self.variants)
        return self.costed(self._costable[0])

    def _documents(self) -> list[Document]:
        return [variant.document for variant in self._costable if variant.document is not None]

    def _first_measure(self, lines: Sequence[str], unit: str | None) -> Measure:
        first = self.first
        default = DELIVERED if LCOP in first.ledger else first.headline
        names = [str(name) for name in dict.fromkeys([*(lines or [default]), *_ALWAYS_SHOWN])]
        self._models = {name: line for name in names if (line := line_of(first, name)) is not None}
        units: dict[str, Unit | None] = {
            name: self._models[name].unit if name in self._models else None for name in names
        }
        if unit is None:
            return Measure(basis_of(first), units)
        with located(place_of(unit)):
            stated = first.basis.result_unit(parse_unit(unit))
        if first.product is not None and is_per_product(first, names[0]):
            stated = first.product.substance.labelled(stated)
        return Measure(basis_of(first), _in_unit(units, stated))

    def _cost(self, jobs: int | None, advance: Advance) -> list[Figures[Traits]]:
        return cost_plants(self._documents(), self.measure, jobs, advance)

    def _completed(self, figures: list[Figures[Traits]], is_unit_free: bool) -> Measure | None:
        """Return another measure if the first plant lacks a line, or if another plant cannot report in its unit."""
        units, ranked = dict(self.measure.units), self.measure.line
        pairs = [(variant, found) for variant, found in zip(self._costable, figures, strict=True) if found.facts]
        for name in [name for name in units if name not in self._models]:
            owner = next((variant for variant, found in pairs if found.facts and name in found.facts.lines), None)
            if owner is not None and (line := line_of(self.costed(owner), name)) is not None:
                self._models[name], units[name] = line, units[name] or line.unit
        if is_unit_free and units[ranked] is self.measure.units[ranked]:
            for variant in [variant for variant, found in pairs if _cannot_convert(found, ranked)][:1]:
                line, own = line_of(self.costed(variant), ranked), line_of(self.first, ranked)
                assert line is not None and own is not None
                theirs = Measure(self.measure.basis, _in_unit(units, line.unit))
                with suppress(InputError, BadValueError):
                    if theirs.converted(self.first, ranked, own) is not None:
                        units = dict(theirs.units)
        return None if units == self.measure.units else replace(self.measure, units=units)

    def _check_lines(self, asked: Sequence[str], figures: list[Figures[Traits]]) -> None:
        for name in [name for name in asked if name not in self._models]:
            with located(place_of(name)):
                self.first.ledger[name]
        for name in self.measure.units:
            if not (
                lacking := [
                    each for each, found in zip(self._costable, figures, strict=True) if _cannot_convert(found, name)
                ]
            ):
                continue
            plant = self.costed(lacking[0])
            line, names = line_of(plant, name), some_of(variant.name for variant in lacking)
            assert line is not None
            own = plant.ledger.unit_of(line) or "no unit"
            message = (
                f"{line.name} of {names} is in {own}, which does not convert to {self.unit_of(name) or 'a pure number'}"
            )
            if name == self.measure.line:
                raise input_error("incomparable", message, self._what_is_missing(plant, line), Place(lacking[0].file))
            if name in asked:
                self.warnings.append(Diagnostic("incomparable", f"{message}, so it is left out", severity="warning"))

    def _what_is_missing(self, plant: CostedPlant, line: Line) -> str:
        unit = self.measure.units[self.measure.line]
        assert unit is not None
        if not is_per_product(plant, line.name) or bool(unit.power_of("money") or unit.money) != bool(
            line.unit.power_of("money") or line.unit.money
        ):
            return "choose a unit of the same kind, or another line"
        differing = [name for name in ("energy", "length") if unit.power_of(name) != line.unit.power_of(name)]
        keys = " and ".join({"energy": "lhv", "length": "density"}[name] for name in differing) or "formula"
        return f"add {keys} to its product, or choose a unit that all products have with --unit"

    def _take(self, figures: list[Figures[Traits]]) -> None:
        traits = [found.facts for found in figures if found.facts is not None]
        way = BY_SECTION if all(each.names_sections for each in traits) else BY_KIND
        way = BY_KIND if self.measure.line == "msp" else BY_LINK if any(each.has_suppliers for each in traits) else way
        ranked, spellings = self.measure.line, dict[str, str]()
        units = {name: self.unit_of(name) for name in self.measure.units}

        @cache
        def factors(basis: Money) -> dict[str, float]:
            return {name: self.measure.money_factor(self.first, basis, name) for name in units}

        for variant, found in zip(self._costable, figures, strict=True):
            variant.errors, variant.files, variant.traits = found.errors, (*variant.files, *found.files), found.facts
            variant.warnings = [*variant.warnings, *found.warnings]
            if found.facts is None:
                continue
            try:
                factor = factors(found.facts.basis)
            except InputError as error:
                variant.errors = list(error.diagnostics)
                continue
            if ranked not in found.spans:
                name = LCOP if ranked == DELIVERED else ranked
                fix = "compare a line that all plants have, with --line"
                variant.errors = [
                    Diagnostic("unknown-line", f"this plant has no line '{name}'", fix, Place(variant.file))
                ]
                continue
            for key, (low, mean, high, _) in found.spans.items():
                if key in units:
                    variant.lines[key] = SpanData(low * factor[key], mean * factor[key], high * factor[key], units[key])
                elif mean and key.startswith(f"{way}:"):
                    label = spellings.setdefault(canonical(key), key.partition(":")[2])
                    variant.parts[label] = variant.parts.get(label, 0) + mean * factor[ranked]
            variant.value = variant.lines[ranked].mean
            variant.interest_rate = found.spans[f":{INTEREST}"].mean if f":{INTEREST}" in found.spans else None
            rest = variant.value - math.fsum(variant.parts.values())
            if variant.parts and abs(rest) > 1e-9 * sum(map(abs, variant.parts.values())):
                variant.parts[OTHER] = variant.parts.get(OTHER, 0) + rest


class NothingToCompareError(InputError):
    """No variant could be costed. `variants` have the reasons."""

    def __init__(self, variants: list[Variant]) -> None:
        super().__init__(*dict.fromkeys(found for variant in variants for found in variant.errors))
        self.variants = variants


def _nothing(plant: CostedPlant) -> tuple[dict[str, Expr], None]:
    return {}, None


def _in_unit(units: dict[str, Unit | None], unit: Unit) -> dict[str, Unit | None]:
    """Give the ranked line another unit. The costs per unit of product keep a common one."""
    ranked, costs = next(iter(units)), (LCOP, DELIVERED, "msp")
    return {name: unit if name == ranked or {name, ranked} <= {*costs} else own for name, own in units.items()}


def _cannot_convert(found: Figures[Traits], name: str) -> bool:
    return found.facts is not None and name in found.facts.lines and name not in found.spans


def _ranked(variants: list[Variant], higher_is_better: bool) -> list[Variant]:
    """Sort the variants that have a value, best first, and rank them. Equal values share a rank."""
    valued = (variant for variant in variants if not variant.errors and math.isfinite(variant.value))
    ranked = sorted(valued, key=lambda variant: -variant.value if higher_is_better else variant.value)
    for at, variant in enumerate(ranked):
        is_tied = at > 0 and math.isclose(variant.value, ranked[at - 1].value, rel_tol=_TIE)
        variant.rank = ranked[at - 1].rank if is_tied else at + 1
    return ranked


def _boundary(traits: Traits) -> str | None:
    return "delivered" if traits.is_delivered else None if traits.imports else "at the gate"


def _product(traits: Traits) -> str | None:
    elements = ", ".join(f"{figure(100 * share, 3)} % {element}" for element, share in traits.formula)
    return canonical(traits.product) if traits.product else elements or None


def _unfairness(comparison: ComparisonData) -> Iterator[Diagnostic]:
    """Yield a warning for each assumption that should be common to the variants, and is not."""
    variants = [(variant, variant.traits) for variant in comparison.ranked if variant.traits is not None]
    per_product = is_per_product(comparison.first, comparison.line)
    unit = comparison.measure.units[comparison.measure.line]
    by_energy = unit is not None and unit.power_of("energy") != 0

    def check(
        subject: str, fix: str, trait: Callable[[Variant, Traits], Hashable], show: Callable[..., str] = str
    ) -> Iterator[Diagnostic]:
        groups: dict[Hashable, list[str]] = defaultdict(list)
        for variant, traits in variants:
            if (value := trait(variant, traits)) is not None:
                groups[value].append(variant.name)
        if len(groups) > 1:
            listed = some_of((f"{show(value)} ({some_of(names, 2)})" for value, names in groups.items()), 4)
            yield Diagnostic("unfair", f"the plants differ in {subject}: {listed}", fix, severity="warning")

    fix = "use one for all, with --set method=NAME"
    yield from check("their method", fix, lambda _, traits: traits.method, lambda method: method[0])
    fix = 'if that is not meant, use --set "economics.interest_rate=7 %"'
    yield from check(
        "their interest rate",
        fix,
        lambda variant, _: None if variant.interest_rate is None else round(variant.interest_rate, 10),
        lambda rate: f"{figure(100 * rate)} %",
    )
    if comparison.line == DELIVERED:
        fix = "give each a delivery, or compare the cost at the gate with --line lcop"
        yield from check("their boundary", fix, lambda _, traits: _boundary(traits))
    if per_product:
        fix = f"the figures are converted to {comparison.unit}; check which one each rate and price refers to"
        yield from check("their heating-value basis", fix, lambda _, traits: traits.heating_value)
    formulas = {traits.formula for _, traits in variants}
    if per_product and not by_energy and (len(formulas) > 1 or formulas == {()}):
        fix = f"compare fuels by energy, with --unit {comparison.currency}/MWh"
        yield from check("their product", fix, lambda _, traits: _product(traits))
