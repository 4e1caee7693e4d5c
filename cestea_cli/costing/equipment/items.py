"""The equipment list: each item's sources, and the choice among them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.adjustments import range_position
from cestea_cli.costing.equipment.materials import location_factor
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook
from cestea_cli.costing.equipment.remarks import remark_on_rows, remark_on_technologies
from cestea_cli.costing.equipment.sources import ROUTES, Source, with_library, write_source
from cestea_cli.costing.equipment.ten_times import apply_ten_times_rule
from cestea_cli.costing.equipment.trains import Subject
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.rules import Rules
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import InputError, suggest
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.choice import CASES, pick
from cestea_cli.ledger.expression import Expr, apply, constant
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant.library.entries import named_entry
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.section import Section
from cestea_cli.units.unit import ONE

if TYPE_CHECKING:
    from cestea_cli.costing.equipment.technology import TechnologyItem
    from cestea_cli.plant.library.technologies import Technology


@dataclass
class Item:
    """`choice` picks among the sources; a study puts a draw in its place."""

    section: Section
    plant_type: str
    sources: list[Source]
    choice: Expr
    purchased: Line
    base: Expr
    chosen: "TechnologyItem | None" = None

    @property
    def technology(self) -> "Technology | None":
        return None if self.chosen is None else self.chosen.technology

    @property
    def position(self) -> Line | None:
        """Where in their own ranges the sources lie, from -1 to 1. A study puts a draw in its place."""
        return range_position(self.section)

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
        self.root, self.rules, self.economics, self.sizings, self.case = root, rules, economics, sizings, case
        self.screening = root.sound_section("screening")
        self.book = RatioBook(rules)
        self.location = constant(1)
        with root.inputs.findings.collecting():
            self.location = location_factor(root.section("basis"))

    def items(self) -> list[Item]:
        equipment = self.root.section("equipment")
        items = equipment.each(self.item)
        remark_on_technologies(equipment, [item.chosen for item in items if item.chosen is not None])
        return items

    def item(self, item: Section) -> Item:
        """EC is the lowest, the mean or the highest of the sources that the ten-times rule leaves."""
        technology = None
        if "technology" in item:
            from cestea_cli.costing.equipment.technology import TechnologyItem

            technology = TechnologyItem(self.root, item, self.economics, self.book.adds_nothing)
            item = technology.section
        elif "library" in item:
            named_entry(item, "library", "equipment")  # A wrong id is the first thing to mend.
        plant_type = self._plant_type(item)
        sources = self._sources(item, plant_type, technology)
        if technology is not None and technology.technology.has_stack:
            technology.write_stack_share(sources[0].ratios.total)
        apply_ten_times_rule(self.rules.method, item, sources)
        _compare_measures(item, sources)
        _tell_apart(item, sources)
        remark_on_rows([source.subject.source for source in sources])
        choice = apply(ops.SAME, ONE, self.case)
        chosen = _choose(choice, sources, [source.purchased for source in sources])
        purchased = item.ledger.add(f"equipment.{item.id}", chosen, MONEY, item.name)
        is_plain = all(source.base is source.purchased for source in sources)
        base = purchased if is_plain else _choose(choice, sources, [source.base for source in sources])
        return Item(item, plant_type, sources, choice, purchased, base, technology)

    def _sources(self, item: Section, plant_type: str, technology: "TechnologyItem | None") -> list[Source]:
        sizing = self.sizings.of(item) if "sizing" in item else None
        count = item.number("count") if "count" in item else constant(1)
        if sizing is not None and "scale" in item:
            item.one_of("scale", "sizing")
        if sizing is not None and "units" in sizing.lines:
            count = count * sizing.lines["units"]

        def source(written: Section) -> Source:
            section, measures, operation = with_library(written)
            is_inline = written is item
            name = ROUTES[section.one_of(*ROUTES)] if is_inline else section.id
            subject = Subject(
                self.rules, self.economics, self.screening, item, section, f"source.{item.id}.{name}", sizing, count
            )
            subject.measures = (section.text("measure"),) if "measure" in section and not is_inline else measures
            if technology is not None:
                subject.capacity = technology.as_scale_of(name, technology.capacity)
                subject.max_capacity = technology.as_scale_of(name, technology.largest)
            return write_source(subject, plant_type, operation, self.location, self.book)

        if "sources" not in item:
            return [source(item)]
        item.one_of("sources", "library", *ROUTES)
        sources = item.section("sources").each(source)
        if len(sources) < len(item.node.block("sources")):
            raise InputError
        return sources

    def _plant_type(self, item: Section) -> str:
        known = [*self.rules.method.table("plant_types"), TURNKEY]
        if "plant_type" not in item:
            raise item.error(None, "missing", "'plant_type' is missing", f"add one of {', '.join(known)}")
        written = item.text("plant_type")
        if (plant_type := next((name for name in known if canonical(name) == canonical(written)), None)) is None:
            message = f"the method {self.rules.method.name} has no plant type '{written}'"
            raise item.error("plant_type", "value", message, suggest(written, known))
        return plant_type


def technology_figure(root: Section, name: str) -> Expr:
    """What a formula means by `technology.ITEM.FIGURE`. Only a plant that asks for one loads the technologies."""
    from cestea_cli.costing.equipment.technology import figure_named

    return figure_named(root, name)


def write_case(ledger: Ledger) -> Line:
    """The line that says which source counts. It holds all three cases, so every line above it does too."""
    case = ledger.add("case", constant(0), ONE, "Which source counts: 1 lowest, 2 mean, 3 highest")
    case.value = CASES
    return case


def _compare_measures(item: Section, sources: list[Source]) -> None:
    subjects = [source.subject for source in sources if source.subject.capacity is None]
    sharing = [subject for subject in subjects if subject.measure and "scale" not in subject.source]
    if "scale" in item and sharing and not set.intersection(*(set(map(canonical, s.measures)) for s in sharing)):
        measures = {canonical(subject.measure): subject.measure for subject in sharing}
        message = f"one scale serves sources that measure different things: {', '.join(measures.values())}"
        item.warn("scale", "measure", message, "give each source its own scale")


def _tell_apart(item: Section, sources: list[Source]) -> None:
    """Sources of one publisher get their id beside its name."""
    labels = [source.label for source in sources]
    for source in sources:
        if labels.count(source.label) > 1:
            source.label += f" ({source.id})"
            source.purchased.label = f"{item.name}, by {source.label}"
