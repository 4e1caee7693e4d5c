"""The equipment list: each item's sources, the ten-times rule, and the choice among them."""

from collections.abc import Callable
from dataclasses import dataclass

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.materials import location_factor
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook
from cestea_cli.costing.equipment.sources import ROUTES, Source, with_library, write_source
from cestea_cli.costing.equipment.trains import Subject
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.rules import Rules
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import InputError, Severity, suggest
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.choice import CASES, pick
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, total
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.section import Section
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_TEN_TIMES = 10 * (1 + ops.ROUNDING_SLACK)


@dataclass
class Item:
    """`choice` picks among the sources; a study puts a draw in its place."""

    section: Section
    plant_type: str
    sources: list[Source]
    choice: Expr
    purchased: Line
    base: Expr

    @property
    def group(self) -> str:
        return self.section.text("section", "")

    def times_base(self, factor_of: Callable[[Source], Expr]) -> Expr:
        """The chosen source's base cost times a factor that may differ by source."""
        factors = [factor_of(source) for source in self.sources]
        if all(factor is factors[0] for factor in factors):
            return self.base * factors[0]
        return _choose(
            self.choice, self.sources, [s.base * factor for s, factor in zip(self.sources, factors, strict=True)]
        )


def _choose(choice: Expr, sources: list[Source], values: list[Expr]) -> Expr:
    if len(sources) == 1:
        return values[0]
    return pick(
        choice, [(source.allowed, source.purchased, value) for source, value in zip(sources, values, strict=True)]
    )


class EquipmentWriter:
    def __init__(self, root: Section, rules: Rules, economics: Economics, sizings: Sizings, case: Line) -> None:
        self.rules, self.economics, self.sizings, self.case = rules, economics, sizings, case
        self.screening = root.sound_section("screening")
        self.book = RatioBook(rules)
        self.location = constant(1)
        with root.inputs.findings.collecting():
            self.location = location_factor(root.section("basis"))

    def item(self, item: Section) -> Item:
        plant_type = self._plant_type(item)
        sizing = self.sizings.of(item) if "sizing" in item else None
        count = item.number("count") if "count" in item else constant(1)
        if sizing is not None and "scale" in item:
            item.one_of("scale", "sizing")
        if sizing is not None and "units" in sizing.lines:
            count = count * sizing.lines["units"]

        def source(written: Section) -> Source:
            section, measure, operation = with_library(written)
            is_inline = written is item
            name = ROUTES[section.one_of(*ROUTES)] if is_inline else section.id
            subject = Subject(
                self.rules, self.economics, self.screening, item, section, f"source.{item.id}.{name}", sizing, count
            )
            subject.measure = measure if is_inline else section.text("measure", measure)
            return write_source(subject, plant_type, operation, self.location, self.book)

        if "sources" in item:
            item.one_of("sources", "library", *ROUTES)
            sources = item.section("sources").each(source)
            if len(sources) < len(item.node.block("sources")):
                raise InputError
        else:
            sources = [source(item)]
        _apply_ten_times_rule(self.rules.method, item, sources)
        _compare_measures(item, sources)
        choice = apply(ops.SAME, ONE, self.case)
        chosen = _choose(choice, sources, [source.purchased for source in sources])
        purchased = item.ledger.add(f"equipment.{item.id}", chosen, MONEY, item.name)
        is_plain = all(source.base is source.purchased for source in sources)
        base = purchased if is_plain else _choose(choice, sources, [source.base for source in sources])
        return Item(item, plant_type, sources, choice, purchased, base)

    def _plant_type(self, item: Section) -> str:
        known = [*self.rules.method.table("plant_types"), TURNKEY]
        if "plant_type" not in item:
            raise item.error(None, "missing", "'plant_type' is missing", f"add one of {', '.join(known)}")
        written = item.text("plant_type")
        if (plant_type := next((name for name in known if canonical(name) == canonical(written)), None)) is None:
            message = f"the method {self.rules.method.name} has no plant type '{written}'"
            raise item.error("plant_type", "value", message, suggest(written, known))
        return plant_type


def write_case(ledger: Ledger) -> Line:
    """The line that says which source counts. It holds all three cases, so every line above it does too."""
    case = ledger.add("case", constant(0), ONE, "Which source counts: 1 lowest, 2 mean, 3 highest")
    case.value = CASES
    return case


def _apply_ten_times_rule(method: Method, item: Section, sources: list[Source]) -> None:
    is_asked = item.text("extrapolate", "false") == "true"
    has_rule = method.data.get("ten_times_rule") != "false"
    extrapolate = is_asked or not has_rule
    ratios = [(source, source.size_ratio) for source in sources if source.size_ratio is not None]
    near = [(ratio <= _TEN_TIMES) * (ratio >= 1 / _TEN_TIMES) for _, ratio in ratios]
    if not ratios:
        return
    any_left = constant(1) if len(ratios) < len(sources) else total(near) > 0
    cite = "Dossow et al. 2024, section 2.1.2"
    for (source, ratio), is_near in zip(ratios, near, strict=True):
        if len(sources) > 1:
            allowed = maximum(is_near, 1 - any_left) if extrapolate else is_near
            name = f"{source.purchased.name}.counts"
            source.allowed = item.ledger.add(name, allowed, ONE, "Kept by the ten-times rule (1) or not (0)", cite)
            message = f"the source '{source.id}' is excluded by the ten-times rule"
            fix = "remove it, or find a reference nearer in size"
            holds = maximum(is_near, 1 - any_left)
            source.subject.source.check(holds, None, "excluded-source", message, fix, "warning", _describer([ratio]))
    if extrapolate:
        message, fix = (
            "the cost is extrapolated far",
            "find a reference nearer in size",
        )
    else:
        message = "no source is within ten times of the size of one train"
        fix = "find a reference nearer in size, split the item with max_scale, or set extrapolate: true"
    code, detail = "extrapolated" if extrapolate else "no-source", _describer([ratio for _, ratio in ratios])
    severity: Severity = "error" if not extrapolate else "note" if is_asked and not has_rule else "warning"
    item.check(any_left, None, code, message, fix * (severity != "note"), severity, detail)


def describe_ratio(ratio: float) -> str:
    return f"{figure(ratio, 3)} times smaller" if ratio >= 1 else f"{figure(1 / max(ratio, 1e-300), 3)} times larger"


def _describer(ratios: list[Expr]) -> Callable[[], str]:
    return lambda: "the reference is " + " and ".join(describe_ratio(ratio.mean) for ratio in ratios)


def _compare_measures(item: Section, sources: list[Source]) -> None:
    sharing = [source.subject for source in sources if "scale" not in source.subject.source]
    measures = {canonical(subject.measure): subject.measure for subject in sharing if subject.measure}
    if len(measures) > 1 and "scale" in item:
        message = f"one scale serves sources that measure different things: {', '.join(measures.values())}"
        item.warn("scale", "measure", message, "give each source its own scale")
