"""Scaling a cost source to an item's size: the scale that is costed, and the number of parallel trains."""

from dataclasses import dataclass

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.sizing.scales import Sizing
from cestea_cli.costing.substance import as_pure_fuel
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import (
    Expr,
    all_of,
    any_of,
    apply,
    ceil,
    maximum,
    minimum,
    negation,
    quantity,
    reachable,
)
from cestea_cli.ledger.lines import Bounds, Ledger, Line
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE, Unit

ZERO_OR_MORE = Field(bounds=Bounds(0))
_MANY_UNITS = 5
_PLAUSIBLE = {"W": ("100 W", "20 GW"), "kg/h": ("0.01 kg/h", "20000 t/h")}


def depends_on(ledger: Ledger, value: Expr, prefix: str) -> bool:
    """Return whether a value depends on one of this plant's lines whose name starts with the prefix."""
    demand = ledger.own_lines.get("product.demand")  # A supplier's demand leads on to its buyers' lines.
    nodes = reachable([value], stop_at=() if demand is None else (demand,))
    return any(isinstance(node, Line) and node.local_name.startswith(prefix) for node in nodes)


@dataclass
class Quote:
    """A source's cost of one item with all its trains. `size_ratio` is the size of one train over the reference's."""

    cost: Expr
    citation: str = ""
    scope: str | None = None
    kind: str | None = None
    size_ratio: Expr | None = None
    material_factor: Expr | None = None
    installation_factor: Expr | None = None
    base_installation_factor: Expr | None = None
    has_own_materials: bool = False


@dataclass
class SourceContext:
    """One source of one item. For an inline source, `source` and `item` share their path.

    `capacity` and `max_capacity` are the item's scale and max_scale, as a technology gives them to its source.
    `is_built` is set where the size may be zero.
    `measures` are the accepted names of the quantity that sizes the source. The first is its current name.
    """

    rules: AppliedMethod
    economics: Economics
    screening: InputBlock
    item: InputBlock
    source: InputBlock
    name: str
    sizing: Sizing | None
    count: Expr
    trains: Expr | None = None
    scale: Expr | None = None
    measures: tuple[str, ...] = ()
    capacity: Expr | None = None
    max_capacity: Expr | None = None
    is_built: Expr | None = None

    @property
    def measure(self) -> str:
        return self.measures[0] if self.measures else ""

    @property
    def ledger(self) -> Ledger:
        return self.item.ledger

    def owner(self, key: str) -> InputBlock | None:
        """Return the block that gives a key: the source, or else its item, or else the source's library entry."""
        if not self.source.by_user(key) and key in self.item:
            return self.item
        return self.source if key in self.source else None

    def optional(self, key: str) -> Expr | None:
        owner = self.owner(key)
        return None if owner is None else owner.number(key)

    def dated_cost(self, key: str, block: InputBlock | None = None) -> Expr:
        """Read a cost of the source, or of a block within it, in the plant's money."""
        owner = self.owner("cost_year")
        year = owner.year("cost_year") if owner else None
        return (block or self.source).number(key, year=year, index=self.optional("cost_index"))

    def if_built(self, holds: Expr) -> Expr:
        """Return a condition that also holds wherever the item has a size of zero."""
        return holds if self.is_built is None else any_of(holds, negation(self.is_built))

    def scale_in(self, unit: Unit, against: str) -> Expr:
        """Return the item's scale, converted so that it can be compared with a reference in `unit`."""
        owner = self.owner("scale")
        if self.capacity is not None and "scale" not in self.source:
            self.scale, self.is_built = self.capacity, self.capacity > 0
            self._check_plausible(self.item, self.scale)
            return self._comparable(self.scale, unit, self.item, "scale", against)
        if owner is not None:
            self.scale = self._read_scale(owner)
            self._check_plausible(owner, self.scale)
        elif self.sizing is not None:
            self.scale = self.sizing.scale_for(unit, self.measure)
        else:
            raise self.source.error(None, "missing", "'scale' is missing", f"add it, {unit.described()} like {against}")
        self._check_measure(owner)
        return self._comparable(self.scale, unit, owner or self.item, "scale" if owner else "sizing", against)

    def split(self, scale: Expr, largest: Expr | None = None) -> Expr:
        """Return the scale of one train, S / N, with N = ⌈S / S_max⌉. `largest` is a correlation's upper limit."""
        owner, limit = self.owner("max_scale"), largest
        if owner is not None:
            stated = self.max_capacity if owner is self.item else None
            stated = owner.number("max_scale") if stated is None else stated
            own = self._comparable(stated, scale.unit, owner, "max_scale", "the scale")
            limit = own if largest is None else minimum(own, largest)
        if limit is None:
            return scale
        cite = self.rules.method.cite("escalation")
        needed = maximum(1, ceil(scale / limit))
        trains = self.trains = self.ledger.add(f"{self.name}.trains", needed, ONE, "Parallel trains", cite)
        if owner is None or not owner.by_user("max_scale"):
            message = f"this size needs more than {_MANY_UNITS} parallel units"
            fix = "check the scale and its unit; if it is right, state max_scale"

            def detail() -> str:
                show = self.ledger.show
                return f"{show(trains)} units of up to {show(limit)}"

            self.source.check(trains <= _MANY_UNITS, None, "many-units", message, fix, "warning", detail)
        return scale / trains

    def all_trains(self, first: Expr) -> Expr:
        """Return the cost of N trains, C₁ × (1 + d + … + d^(N − 1)), where each costs d times the one before."""
        if self.trains is None:
            return first
        default = self.rules.method.data.get("train_discount")
        if "train_discount" not in self.item and default is None:
            return self.trains * first
        discount = self.item.number("train_discount", default, source=self.rules.source)
        return apply(ops.GEOMETRIC_SUM, ONE, discount, self.trains) * first

    def _comparable(self, value: Expr, unit: Unit, owner: InputBlock, key: str, against: str) -> Expr:
        if (converted := self.economics.on_design_basis(as_pure_fuel(value, unit), unit)) is None:
            message = f"this is {value.unit.described()}, but {against} is {unit.described()}"
            fix = "use the same kind of unit; a source may have a scale of its own"
            raise owner.error(key, "unit", message, fix)
        return converted

    def _read_scale(self, owner: InputBlock) -> Expr:
        """Read the scale. It may be zero only if it is a capacity that the optimizer can choose."""
        if not owner.text("scale").startswith("="):
            return owner.number("scale")
        scale = owner.number("scale", field=ZERO_OR_MORE)
        if "technology" in self.item or depends_on(self.ledger, scale, "operation."):
            self.is_built = scale > 0
            return scale
        line = self.ledger[owner.path_of("scale")]
        line.bounds = Bounds(0, low_included=False)
        if not line.mean:
            message = f"this must be {line.bounds.rule(self.ledger.unit_of(line))}, but is {self.ledger.show(line)}"
            raise owner.error("scale", "range", message, "check the number and its unit")
        return scale

    def _check_measure(self, scale_owner: InputBlock | None) -> None:
        has_own_scale = scale_owner is self.source and self.source.path != self.item.path
        if self.measure and "measure" in self.item and not has_own_scale:
            stated = self.item.text("measure")
            if canonical(stated) not in map(canonical, self.measures):
                message = f"the item's scale measures '{stated}', but its source is sized by '{self.measure}'"
                fix = f"give that source a scale of its own, or write measure: {self.measure} if they are the same"
                raise self.source.error("measure", "measure", message, fix)

    def _check_plausible(self, owner: InputBlock, scale: Expr) -> None:
        for unit, (low, high) in _PLAUSIBLE.items():
            if scale.fits(unit):
                message = f"this size is implausible, outside {low} to {high}"
                holds = self.if_built(all_of(scale >= quantity(low), scale <= quantity(high)))
                owner.check(holds, "scale", "implausible", message, "check the unit and its prefix", "warning")
