"""The equipment list: each item's cost sources, the choice among them, and the warnings about them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.adjustments import location_factor, range_position
from cestea_cli.costing.equipment.guidance import give_guidance
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook
from cestea_cli.costing.equipment.scaling import SourceContext
from cestea_cli.costing.equipment.sources import ROUTES, Source, with_library, write_source
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import InputError, Severity, suggest
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, all_of, any_of, apply, constant, minimum, negation
from cestea_cli.ledger.lines import Kind, Ledger, Line
from cestea_cli.ledger.source_choice import CASES, pick
from cestea_cli.plant.library.entries import literature_rows, named_entry
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

if TYPE_CHECKING:
    from cestea_cli.costing.equipment.technology import TechnologyItem


def warn_about_rows(sources: Sequence[InputBlock]) -> None:
    """Report an item's literature costs that are suspect, or that come from the same original estimate."""
    named = {source.text("library"): source for source in sources if source.by_user("library")}
    for name, source in named.items():
        row = literature_rows()[name]
        if row["warning"]:
            source.warn("library", "doubtful-source", row["warning"], "use another source")
        if row["caution"]:
            source.warn("library", "source-caution", f"{name}: {row['caution']}", severity="note")
        if row["rests_on"] in named:
            message = f"{name} is based on the same estimate as {row['rests_on']}, so they are one source, not two"
            source.warn("library", "same-source", message, severity="note")


def warn_about_technologies(equipment: InputBlock, items: Sequence["TechnologyItem"]) -> None:
    def note(code: str, message: str, chosen: Sequence["TechnologyItem"]) -> None:
        if names := dict.fromkeys(item.technology.id for item in chosen):
            equipment.warn(None, code, message.format(", ".join(names)), severity="note")

    note(
        "one-source",
        "the library has one source only for {}; min and max are at most its publisher's own range",
        [item for item in items if len(item.technology.sources) == 1 == len(item.kept)],
    )
    note(
        "no-projection",
        "the central cost is the same in every technology year for {}",
        [item for item in items if not item.technology.years and item.is_projected],
    )
    for item in items:
        _warn_about_item(item, items)


def _warn_about_item(item: "TechnologyItem", items: Sequence["TechnologyItem"]) -> None:
    block, technology = item.block, item.technology
    if technology.caution:
        block.warn("technology", "source-caution", technology.caution, severity="note")
    if technology.years and item.year < technology.years[0]:
        message = f"its first cost is a projection for {technology.years[0]}, which is used for {item.year}"
        block.warn("technology", "early-year", message, severity="note")
    if "learning" in block and technology.years and item.is_projected:
        message = f"the cost for {item.year} already includes learning, so count the growth from that year"
        block.warn("learning", "learning-twice", message, severity="note")
    if technology.needs and all(other.technology.id != technology.needs for other in items):
        message = f"its cost does not include {technology.needs}"
        fix = f"unless another item covers that, add one with technology: {technology.needs}"
        block.check(item.capacity <= 0, "technology", "not-included", message, fix, "note")
    _check_evidence(item)
    for other in items:
        if other.technology.id in technology.includes:
            message = f"its cost includes a {other.technology.id}; '{other.block.id}' should be an additional one"
            block.warn("technology", "included", message, severity="note")


def _check_evidence(item: "TechnologyItem") -> None:
    """Note a size beyond those for which the technology's default sources are evidence."""
    evidence = item.technology.evidence
    if not evidence or not set(item.kept) & set(item.technology.sources):
        return
    if "min" in evidence:
        holds = any_of(item.capacity <= 0, item.capacity >= item.as_capacity(evidence["min"]))
        message = f"the sources do not cover a size below {evidence['min']}: {evidence['reason']}"
    else:
        train = item.capacity if item.largest is None else minimum(item.capacity, item.largest)
        holds = train <= item.as_capacity(evidence["max"])
        message = f"the sources do not cover a size above {evidence['max']}: {evidence['reason']}"
    item.block.check(holds, "scale", "beyond-evidence", message, "", "note")


if TYPE_CHECKING:
    from cestea_cli.costing.equipment.technology import TechnologyItem
    from cestea_cli.plant.library.technologies import Technology


@dataclass
class Item:
    """One costed item. `choice` selects among its sources, and a Monte Carlo study replaces it by random samples."""

    block: InputBlock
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
        """The position within each source's own range, from -1 to 1. A Monte Carlo study samples it."""
        return range_position(self.block)

    @property
    def group(self) -> str:
        return self.block.text("section", "")

    def times_base(self, factor_of: Callable[[Source], Expr]) -> Expr:
        """Multiply the chosen source's base cost by a factor that may differ by source."""
        factors = [factor_of(source) for source in self.sources]
        if all(factor is factors[0] for factor in factors):
            return self.base * factors[0]
        costs = [source.base * factor for source, factor in zip(self.sources, factors, strict=True)]
        return _choose(self.choice, self.sources, costs)


def _choose(choice: Expr, sources: list[Source], values: list[Expr]) -> Expr:
    if len(sources) == 1:
        return values[0]
    options = [(source.allowed, source.purchased, value) for source, value in zip(sources, values, strict=True)]
    return pick(choice, options)


class EquipmentWriter:
    def __init__(
        self, root: InputBlock, rules: AppliedMethod, economics: Economics, sizings: Sizings, case: Line
    ) -> None:
        self.root, self.rules, self.economics, self.sizings, self.case = root, rules, economics, sizings, case
        self.screening = root.section_or_empty("screening")
        self.book = RatioBook(rules)
        self.location = constant(1)
        with root.inputs.findings.collecting():
            self.location = location_factor(root.section("basis"))

    def item(self, item: InputBlock) -> Item:
        """Write an item's purchased equipment cost: the min, mean and max of the sources within the ten-times rule."""
        technology = None
        if "technology" in item:
            from cestea_cli.costing.equipment.technology import TechnologyItem

            technology = TechnologyItem(self.root, item, self.economics, self.book.adds_nothing)
            item = technology.block
        elif "library" in item:
            named_entry(item, "library", "equipment")  # Report a wrong id before any other error.
        plant_type = self._plant_type(item)
        sources = self._sources(item, plant_type, technology)
        if technology is not None and technology.technology.has_stack:
            technology.write_stack_share(sources[0].ratios.total)
        apply_ten_times_rule(self.rules.method, item, sources)
        _compare_measures(item, sources)
        _make_labels_unique(item, sources)
        warn_about_rows([source.context.source for source in sources])
        give_guidance(item, sources)
        choice = apply(ops.SAME, ONE, self.case)
        chosen = _choose(choice, sources, [source.purchased for source in sources])
        purchased = item.ledger.add(f"equipment.{item.id}", chosen, MONEY, item.name).mark(Kind.EQUIPMENT, item.id)
        is_plain = all(source.base is source.purchased for source in sources)
        base = purchased if is_plain else _choose(choice, sources, [source.base for source in sources])
        return Item(item, plant_type, sources, choice, purchased, base, technology)

    def _sources(self, item: InputBlock, plant_type: str, technology: "TechnologyItem | None") -> list[Source]:
        sizing = self.sizings.of(item) if "sizing" in item else None
        count = item.number("count") if "count" in item else constant(1)
        if sizing is not None and "scale" in item:
            item.one_of("scale", "sizing")
        if sizing is not None and "units" in sizing.lines:
            count = count * sizing.lines["units"]

        def source(written: InputBlock) -> Source:
            block, measures, operation = with_library(written)
            is_inline = written is item
            name = ROUTES[block.one_of(*ROUTES)] if is_inline else block.id
            context = SourceContext(
                self.rules, self.economics, self.screening, item, block, f"source.{item.id}.{name}", sizing, count
            )
            context.measures = (block.text("measure"),) if "measure" in block and not is_inline else measures
            if technology is not None:
                context.capacity = technology.as_scale_of(name, technology.capacity)
                context.max_capacity = technology.as_scale_of(name, technology.largest)
            return write_source(context, plant_type, operation, self.location, self.book)

        if "sources" not in item:
            return [source(item)]
        item.one_of("sources", "library", *ROUTES)
        sources = item.section("sources").each(source)
        if len(sources) < len(item.node.block("sources")):
            raise InputError
        return sources

    def _plant_type(self, item: InputBlock) -> str:
        known = [*self.rules.method.table("plant_types"), TURNKEY]
        if "plant_type" not in item:
            raise item.error(None, "missing", "'plant_type' is missing", f"add one of {', '.join(known)}")
        written = item.text("plant_type")
        if (plant_type := next((name for name in known if canonical(name) == canonical(written)), None)) is None:
            message = f"the method {self.rules.method.name} has no plant type '{written}'"
            raise item.error("plant_type", "value", message, suggest(written, known))
        return plant_type


def technology_figure(root: InputBlock, name: str) -> Expr:
    """Resolve `technology.ITEM.FIGURE`. The import is local, so that other plants do not load the technologies."""
    from cestea_cli.costing.equipment.technology import figure_named

    return figure_named(root, name)


def write_case(ledger: Ledger) -> Line:
    """Write the line that selects min, mean or max. It holds all three, and so does every line that depends on it."""
    case = ledger.add("case", constant(0), ONE, "Cost source used: 1 lowest, 2 mean, 3 highest")
    case.value = CASES
    return case


def _compare_measures(item: InputBlock, sources: list[Source]) -> None:
    contexts = [source.context for source in sources if source.context.capacity is None]
    sharing = [context for context in contexts if context.measure and "scale" not in context.source]
    if "scale" in item and sharing and not set.intersection(*(set(map(canonical, s.measures)) for s in sharing)):
        measures = {canonical(context.measure): context.measure for context in sharing}
        message = f"one scale is used for sources that measure different things: {', '.join(measures.values())}"
        item.warn("scale", "measure", message, "give each source its own scale")


def _make_labels_unique(item: InputBlock, sources: list[Source]) -> None:
    """Add the source's id to each label that several sources share."""
    labels = [source.label for source in sources]
    for source in sources:
        if labels.count(source.label) > 1:
            source.label += f" ({source.id})"
            source.purchased.label = f"{item.name}, by {source.label}"


_TEN_TIMES = 10 * (1 + ops.ROUNDING_SLACK)
_CITATION = "Dossow et al. 2024, section 2.1.2"
_NEARER = "find a reference nearer in size"


def apply_ten_times_rule(method: Method, item: InputBlock, sources: list[Source]) -> None:
    """Keep the sources with 0.1 ≤ S / S_ref ≤ 10. If there are none, report an error or extrapolate all of them.

    A technology's specific costs have no reference size, so they do not count as evidence for a distant size.
    """
    ratios = [(source, source.size_ratio) for source in sources if source.size_ratio is not None]
    is_asked = item.text("extrapolate", "false") == "true"
    if not ratios:
        return
    has_rule = method.data.get("ten_times_rule") != "false"
    extrapolate = is_asked or not has_rule or ("technology" in item and "extrapolate" not in item)
    near = [source.context.if_built(all_of(ratio <= _TEN_TIMES, ratio >= 1 / _TEN_TIMES)) for source, ratio in ratios]
    fits_any_size = any(source.size_ratio is None and source.context.capacity is None for source in sources)
    any_left = constant(1) if fits_any_size else any_of(*near)
    for (source, ratio), is_near in zip(ratios, near, strict=True) if len(sources) > 1 else ():
        is_near_or_last = any_of(is_near, negation(any_left))
        name, label = f"{source.context.name}.counts", "Kept by the ten-times rule (1) or not (0)"
        source.allowed = item.ledger.add(name, is_near_or_last if extrapolate else is_near, ONE, label, _CITATION)
        _report_exclusion(source, ratio, is_near_or_last)
    detail = _describer([ratio for _, ratio in ratios])
    if not extrapolate:
        message = "no source is within ten times of the size of one train"
        fix = f"{_NEARER}, split the item with max_scale, or set extrapolate: true"
        item.check(any_left, None, "no-source", message, fix, "error", detail)
    else:
        severity: Severity = "note" if is_asked and not has_rule else "warning"
        fix = _NEARER if severity == "warning" else ""
        item.check(any_left, None, "extrapolated", "the cost is extrapolated far", fix, severity, detail)


def _report_exclusion(source: Source, ratio: Expr, is_kept: Expr) -> None:
    """Report an excluded source. For a technology it is only a note, since the user did not choose its sources."""
    message = f"the source '{source.id}' is excluded by the ten-times rule"
    severity: Severity = "warning" if source.context.capacity is None else "note"
    fix = f"remove it, or {_NEARER}" if severity == "warning" else ""
    source.context.source.check(is_kept, None, "excluded-source", message, fix, severity, _describer([ratio]))


def describe_ratio(ratio: float) -> str:
    return f"{figure(ratio, 3)} times smaller" if ratio >= 1 else f"{figure(1 / max(ratio, 1e-300), 3)} times larger"


def _describer(ratios: list[Expr]) -> Callable[[], str]:
    return lambda: "the reference is " + " and ".join(describe_ratio(ratio.mean) for ratio in ratios)
