"""An item that names a technology: its capacity, the keys that it inherits, and the figures that formulas may name."""

from itertools import pairwise

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.scaling import ZERO_OR_MORE, depends_on
from cestea_cli.costing.equipment.sources import ROUTES, between_points, exponent_between
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import BadValueError, InputError, Place, input_error, suggest
from cestea_cli.ledger.expression import Expr, ceil, constant, maximum, minimum, quantity
from cestea_cli.ledger.lines import Bounds, Line
from cestea_cli.plant.library.technologies import (
    DEFAULT_YEAR,
    DURATION,
    YEARS,
    Fields,
    MeasuredFlow,
    Technology,
    find_technology,
    publication,
    sheet,
    source_fields,
    suggest_technology,
)
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Resolver
from cestea_cli.units.qualifiers import above, unqualified
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import ONE


def write_capacity(item: InputBlock, technology: Technology, economics: Economics, figure: Resolver) -> Line:
    basis, line = technology.flows[0], f"technology.{item.id}.capacity"
    if line in item.ledger:
        return item.ledger[line]
    if "scale" not in item:
        fix = f"add the {basis.measure}, like scale: 100 {basis.unit}"
        raise item.error(None, "missing", "'scale' is missing", fix)
    capacity = as_capacity(item, "scale", technology, economics, figure)
    return item.ledger.add(line, capacity, basis.unit, basis.measure[0].upper() + basis.measure[1:])


def as_capacity(item: InputBlock, key: str, technology: Technology, economics: Economics, figure: Resolver) -> Expr:
    """Convert a size to a capacity. It measures the flow that `measure` or its unit names, or the first that fits."""
    size = item.number(key, field=ZERO_OR_MORE) if key == "scale" else item.number(key)
    candidates = _candidates(item, technology, size)
    for flow in candidates:
        if (amount := _as_flow(size, flow, economics)) is not None:
            is_named = "measure" in item or (above(size.unit) and len(candidates) == 1)
            if key == "scale" and not is_named:
                _record_measure(item, flow, size)
            return item.inputs.formula(flow.capacity, lambda name: amount if name == "scale" else figure(name))
    raise _unit_error(item, key, technology, size)


def _candidates(item: InputBlock, technology: Technology, scale: Expr) -> list[MeasuredFlow]:
    flows, qualifiers = technology.flows, set(above(scale.unit))
    if "measure" in item:
        stated = item.text("measure")
        flows = tuple(flow for flow in flows if canonical(flow.measure) == canonical(stated))
        if not flows:
            message = f"{technology.id} cannot be sized by '{stated}'"
            raise item.error("measure", "measure", message, f"give its {_choices(technology)}")
    if qualifiers or "measure" in item:
        return [flow for flow in flows if qualifiers <= set(flow.carrier["qualifiers"])]
    if (rated := [flow for flow in flows if flow.rates_profiles]) and depends_on(scale, "operation.generators."):
        return rated
    if scale.fits("MWh/a"):  # It may be what an electrolyzer takes, or what it makes.
        return [flows[0]]
    return [flows[0], *(flow for flow in flows if flow.implied)]


def _as_flow(scale: Expr, flow: MeasuredFlow, economics: Economics) -> Expr | None:
    """Convert the scale to the flow's unit, using its heating value, its molar mass and the design hours."""
    carrier = flow.carrier
    is_by_hhv, scale = "HHV" in above(scale.unit), scale.relabel(unqualified(scale.unit))
    if is_by_hhv:
        scale = scale * (quantity(carrier["lhv"]) / quantity(carrier["hhv"]))
    substance = Substance([quantity(carrier[key]) for key in ("lhv", "molar_mass") if key in carrier])
    # A wind or solar farm does not run the plant's design hours, so a yearly amount of electricity gives no capacity.
    is_yearly = scale.unit.power_of("year") == -1 and "el" not in carrier["qualifiers"]
    if (amount := substance.convert(scale, flow.unit)) is not None or not is_yearly:
        return amount
    hourly = economics.on_design_basis(scale, scale.unit / parse_unit("h/a"))
    return None if hourly is None or not hourly.unit.power_of("time") else substance.convert(hourly, flow.unit)


def _record_measure(item: InputBlock, flow: MeasuredFlow, scale: Expr) -> None:
    if flow.mistaken_for and scale.fits(flow.unit):
        message = f"a scale in {scale.unit} may be the {flow.measure} or {flow.mistaken_for}"
        fix = f"give the {flow.measure} in t/h, or add measure: {flow.measure} if this is its heating value"
        raise item.error("scale", "measure", message, fix)
    item.inputs.assumed[item.path_of("measure")] = flow.measure


def _choices(technology: Technology) -> str:
    return ", or its ".join(technology.ways_to_size)


def _unit_error(item: InputBlock, key: str, technology: Technology, scale: Expr) -> InputError:
    what = f"the {item.text('measure')}" if "measure" in item else "a value"
    unit = f"in {scale.unit}" if scale.unit.symbols else "with no unit"
    message = f"{technology.id} cannot be sized by {what} {unit}"
    return item.error(key, "unit", message, f"give its {_choices(technology)}")


_DEFAULT_DURATION = "4 h"
_STACK_SHARE = "technology.stack_share"
_COST_KEYS = (*ROUTES, "library", "power_cost", "range", "reference_scale")
_BASIS_KEYS = ("scope", "cost_year", "cost_index", "installation_factor")


class TechnologyItem:
    """An item whose `block` has the technology's keys as defaults.

    `capacity` and `largest` are the item's scale and max_scale, converted to the technology's measure.
    `as_fci` converts every source to FCI. A method without ratio factors needs that.
    """

    def __init__(self, root: InputBlock, item: InputBlock, economics: Economics, as_fci: bool = False) -> None:
        self.root, self.technology, self.year = root, _named(item), _year(root, item)
        self._refuse_conflicts(item)
        self.kept = self._kept(item)
        self.block = item.over(self._fields(item, as_fci), _place(self.technology))
        self._own: dict[str, Expr] = {}
        self.block.resolve = lambda name: self._own[name] if name in self._own else item.resolve(name)
        if self.technology.has_duration:
            self._own[DURATION] = self.block.number("duration")
        self.capacity = write_capacity(item, self.technology, economics, self._figure)
        self.largest = None
        if "max_scale" in item:
            self.largest = as_capacity(item, "max_scale", self.technology, economics, self._figure)

    @property
    def is_projected(self) -> bool:
        return self.year > DEFAULT_YEAR

    def as_scale_of(self, source: str, capacity: Expr | None) -> Expr | None:
        """Convert a capacity to the measure of one of the technology's sources. Return None for any other source."""
        if source not in self.kept or capacity is None:
            return None
        formula = self.technology.sources[source].get("scale", "= capacity")
        return self.block.inputs.formula(formula, lambda _: capacity)

    def write_stack_share(self, fci_ratio: Expr) -> None:
        """Write the stack's share of the purchased cost: stack cost / investment × FCI / purchased cost, at most 1.

        The sheets' shares are joined by a power law over their sizes, and read at the size of one train.
        """
        sheets = [sheet(name).figures for name in self.technology.main_source["sheets"]]
        points = [
            (
                quantity(figures["size"].text(self.year)),
                constant(figures["investment_stack"].relative_to(figures["investment"]).at(self.year)),
            )
            for figures in sorted(sheets, key=lambda figures: figures["size"].at(self.year))
        ]
        exponents = [constant(exponent_between(*pair).mean) for pair in pairwise(points)]
        trains = 1 if self.largest is None else maximum(1, ceil(self.capacity / self.largest))
        share = between_points(points, exponents, self.capacity / trains)
        name, citation = f"technology.{self.block.id}.stack_share", publication(self.technology.main_source)["citation"]
        line = self.block.ledger.add(name, share, ONE, "The stack's share of the investment", citation)
        self._own[_STACK_SHARE] = minimum(line * fci_ratio, 1)
        self._own["technology.stack_life"] = self._figure("stack_life")

    def _figure(self, name: str) -> Expr:
        if name == "duration":
            return self._own[DURATION]
        return _figure_line(self.root, self.block.id, self.technology, self.year, name)

    def _default_duration(self, item: InputBlock) -> str:
        if "battery" in self.root.node.block("operation"):
            return "= operation.battery.duration"
        item.inputs.assumed[item.path_of("duration")] = _DEFAULT_DURATION
        return _DEFAULT_DURATION

    def _refuse_conflicts(self, item: InputBlock) -> None:
        for key in (*_COST_KEYS, *_BASIS_KEYS):
            if key in item:
                message = f"a technology has its own costs and scope, so '{key}' cannot be given with it"
                raise item.error(key, "conflict", message, "move it into a source under sources, or remove technology")
        if "material" in item:
            fix = "remove it; for a more expensive design, give a cost_factor"
            raise item.error("material", "conflict", "a technology's costs include their materials already", fix)
        if "sizing" in item:
            fix = f"remove it, and give the {self.technology.flows[0].measure} as scale"
            raise item.error("sizing", "conflict", "a technology takes no sizing", fix)

    def _kept(self, item: InputBlock) -> list[str]:
        known, wanted = self.technology.sources, list(item.texts("only"))
        for written in wanted:
            if written not in known:
                message = f"{self.technology.id} has no source '{written}'"
                raise input_error("library", message, suggest(written, known), written.place, item.path_of("only"))
        kept = [name for name in known if not wanted or name in wanted]
        own = item.section("sources")
        for name in kept:
            if "library" in own.node.block(name):
                fix = "give yours another id, and leave that one out with only"
                raise own.error(name, "conflict", f"{self.technology.id} has a source '{name}' already", fix)
        return kept

    def _fields(self, item: InputBlock, as_fci: bool) -> Fields:
        technology = self.technology
        fields: Fields = {"plant_type": technology.plant_type, "cost_factor": "1"}
        fields["sources"] = {name: source_fields(technology, name, self.year, as_fci) for name in self.kept}
        if technology.kind:
            fields["kind"] = technology.kind
        if technology.has_duration and "duration" not in item:
            fields["duration"] = self._default_duration(item)
        if technology.has_stack and "library" not in item.node.block("stack"):
            fields["stack"] = {"share": f"= {_STACK_SHARE}", "lifetime": "= technology.stack_life"}
        return fields


def figure_named(root: InputBlock, name: str) -> Expr:
    """Resolve `technology.OWNER.FIGURE`. The owner is an item, or else a technology of the library."""
    owner, _, figure = name.removeprefix("technology.").partition(".")
    equipment = root.section("equipment")
    if "technology" in equipment.node.block(owner):
        item = equipment.section(owner)
        if figure == "capacity":
            return TechnologyItem(root, item, Economics(root.section("economics"))).capacity
        return _figure_line(root, owner, _named(item), _year(root, item), figure)
    if (technology := find_technology(owner)) is None:
        items = [key for key in equipment.node if "technology" in equipment.node.block(key)]
        fix = suggest(owner, items, suggest_technology(owner))
        raise BadValueError("formula", f"'{owner}' is neither a technology nor an item that names one", fix)
    return _figure_line(root, owner, technology, _year(root), figure)


def _figure_line(root: InputBlock, owner: str, technology: Technology, year: int, figure: str) -> Expr:
    figures, ledger, basis = technology.named_figures(), root.ledger, root.inputs.basis
    if figure not in figures:
        fix = (
            f"choose from {', '.join(figures)}" if figures else "its sources give costs only; state the figure yourself"
        )
        raise BadValueError("formula", f"{technology.id} has no figure '{figure}'", fix)
    name, series = f"technology.{owner}.{figure}", figures[figure]
    if figure in (own := root.section("technology").section(owner)):
        unit = with_money(Field().literal(parse_quantity(series.text(year))).unit, None)
        return own.number(figure, field=Field((str(unit) or "1",), Bounds(0)))
    if name not in ledger:
        number, unit = Field().literal(parse_quantity(series.text(year)))
        line = ledger.supply(
            name, constant(number, basis.resolve_year(unit)), series.text(year), _place(technology), Bounds(0)
        )
        about = publication(technology.main_source)
        line.citation = f"{about['citation']}: {series.page}; {series.years_read(year)} [{about['checked']}]"
    return basis.to_basis(ledger[name])


def _place(technology: Technology) -> Place:
    return Place(f"library: {technology.id}", origin="library")


def _named(item: InputBlock) -> Technology:
    written = item.text("technology")
    if (found := find_technology(written)) is None:
        raise item.error(
            "technology", "library", f"the library has no technology '{written}'", suggest_technology(written)
        )
    return found


def _year(root: InputBlock, item: InputBlock | None = None) -> int:
    """Return the technology year. It does not default to the cost year, so other money gives the same technology."""
    owner = item if item is not None and "technology_year" in item else root.section("basis")
    if "technology_year" not in owner:
        root.inputs.assumed["basis.technology_year"] = str(DEFAULT_YEAR)
        return DEFAULT_YEAR
    if not YEARS[0] <= (year := owner.year("technology_year")) <= YEARS[-1]:
        message = f"the library's technologies cover {YEARS[0]} to {YEARS[-1]}, but not {year}"
        raise owner.error("technology_year", "range", message, "choose a year between them")
    return year
