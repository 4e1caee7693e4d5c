"""The flows that cross the plant's boundary, and the carbon accounts that count each tonne once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.opex.emission_factors import KEY, NOTHING, YEARLY, add_yearly, read_factor, yearly_emissions
from cestea_cli.costing.opex.streams import INCOMING, Stream, Supply, is_only_money
from cestea_cli.costing.product import Footprint
from cestea_cli.costing.substance import Substance
from cestea_cli.ledger.expression import (
    Expr,
    all_of,
    any_of,
    constant,
    maximum,
    minimum,
    negation,
    quantity,
    total,
    where,
)
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.chemistry import element_masses
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

CO2_PER_CARBON = sum(element_masses("CO2").values()) / element_masses("CO2")["C"]
HOLDS_COMBUSTION = 0.9
"""A factor of at least this share of a fuel's own carbon seems to include its combustion."""
FROM_SUPPLIER = "supplier"
"""The origin of carbon that a supplier has accounted for."""
OUTLETS = ("products", "vents_and_wastes")
_RELEASED = ("product", "coproduct", "emission")


class Counted(NamedTuple):
    """Emissions in t CO2e/a that were counted elsewhere, hour by hour or at a supplier, and their mean factor."""

    factor: Expr
    emitted: Expr


@dataclass(eq=False)
class Flow:
    """A stream, the product or the grid. `label` is the value of its key `carbon`; `covers` is the library's scope.

    `by_factor` is its amount times its factor, and `carbon` its carbon as CO2: in t CO2e/a, or None if not known.
    `fossil` is the part of its carbon that counts as an emission upstream: on entering, or at its supplier.
    """

    id: str
    name: str
    kind: str
    block: InputBlock
    substance: Substance
    amount: Expr
    label: str = ""
    factor: Expr | None = None
    covers: str = ""
    by_factor: Expr | None = None
    carbon: Expr | None = None
    fossil: Expr = NOTHING
    supplier: str = ""

    @property
    def co2_per_tonne(self) -> float | None:
        """The tonnes of CO2 from burning one tonne, or None without a formula."""
        if not self.substance.formula:
            return None
        masses = element_masses(self.substance.formula)
        return masses.get("C", 0) / sum(masses.values()) * CO2_PER_CARBON

    @property
    def is_co2(self) -> bool:
        return bool(self.substance.formula) and element_masses(self.substance.formula) == element_masses("CO2")

    @property
    def is_incoming(self) -> bool:
        return self.kind in INCOMING

    @property
    def has_origin(self) -> bool:
        return self.is_incoming and bool(self.label)

    @property
    def is_sold(self) -> bool:
        """Whether this is the product or a co-product, whose use is within the system boundary."""
        return self.kind in ("product", "coproduct")

    @property
    def outlet(self) -> str:
        return "products" if self.is_sold or self.kind == "byproduct" else "vents_and_wastes"

    @property
    def is_stored(self) -> bool:
        return self.label == "stored"

    @property
    def factor_is_release(self) -> bool:
        """Whether the factor describes the release of the flow's own carbon, and no other emission."""
        return self.by_factor is not None and self.kind in (*_RELEASED, "waste") and not self.is_stored

    @property
    def in_use(self) -> Expr | None:
        """The emissions from using the product, whatever the origin of its carbon."""
        return self.by_factor if self.factor_is_release else None if self.is_stored else self.carbon

    @property
    def leaving(self) -> Expr:
        """The carbon that an outgoing flow takes out of the plant. What is sold takes all of its carbon along."""
        return self.carbon if self.is_sold and self.carbon is not None else self.released_or_stored

    @property
    def released_or_stored(self) -> Expr:
        """The carbon that an outgoing flow stores or releases. A factor for its release is the upper limit."""
        if self.carbon is None:
            return NOTHING
        if self.by_factor is None or not self.factor_is_release:
            return self.carbon
        return maximum(0, minimum(self.by_factor, self.carbon))


def read_flow(
    name: str, kind: str, block: InputBlock, amount: Expr, substance: Substance, counted: Counted | None = None
) -> Flow:
    """Read a flow and write its carbon [t CO2/a] = mass [t/a] × carbon's share of the formula × 44.01 / 12.01."""
    # A co-product is often no fuel, so its name alone does not add the CO2 of burning it.
    substance = substance if kind == "coproduct" and "carbon" not in block else substance.identified()
    flow = Flow(name, block.name, kind, block, substance, amount, block.text("carbon", ""))
    if is_only_money(block) and (key := next((key for key in (KEY, "carbon") if key in block), None)):
        raise block.error(key, "missing", "emissions need the stream's amount", "add rate or per_product")
    per_tonne = flow.co2_per_tonne
    mass = flow.substance.convert(amount, "t/a") if per_tonne or kind in _RELEASED else None
    if per_tonne and mass is not None:
        flow.carbon = (mass * per_tonne).to(YEARLY)
    if counted is not None:
        flow.factor, flow.by_factor = counted
    elif KEY in block:
        _apply_factor(flow, amount)
    if per_tonne is None and flow.carbon is None and flow.by_factor is not None and kind in _RELEASED:
        # Without a formula the factor is read as CO2, unless it is more than pure carbon gives, as for N2O.
        is_co2 = constant(1) if mass is None else flow.by_factor <= mass * CO2_PER_CARBON
        flow.carbon = maximum(0, where(is_co2, flow.by_factor, 0))
    if flow.carbon is not None:
        flow.carbon = line = add_yearly(block, f"carbon.{name}", flow.carbon, f"Carbon in {flow.name}, as CO2")
        if per_tonne and not flow.covers.endswith("combustion"):
            line.citation = f"a tonne of {flow.substance.formula} gives {per_tonne:.4f} t of CO2"
    _check_label(flow)
    if flow.label == "fossil" and flow.carbon is not None:
        flow.fossil = flow.carbon
    if kind == "waste" and flow.is_co2 and not flow.label and flow.factor is None:
        fix = "add carbon: stored if it is stored permanently, or else write kind: emission"
        block.warn(None, "carbon-stored", "this CO2 counts as released", fix)
    return flow


def supplied_flow(stream: Stream, supply: Supply, footprint: Footprint) -> Flow:
    """Return the flow of a stream that takes over its supplier's emissions, and the origin of the carbon in it."""
    block, name, held = stream.block, stream.block.id, timeline_of(stream.block).held
    if KEY in block:
        message, fix = f"the supplier '{supply.id}' counts these emissions already", "remove this, or add it there"
        raise block.error(KEY, "double-count", message, fix)
    factor, has_carbon = held(footprint.steps[-1]), footprint.carbon is not None
    if has_carbon and "carbon" in block and not footprint.has_origin:
        # The supplier has taken its product's carbon for fossil, for lack of the origin that is stated here.
        factor, has_carbon = factor - held(footprint.fossil), False
    unit = "t_CO2e/t" if supply.amount.fits("t/a") else "g_CO2e/kWh" if supply.amount.fits("MWh/a") else None
    label = f"Emission factor of {block.name}, from its supplier"
    factor = block.ledger.add(f"supplied_emission_factor.{name}", factor, unit, label).mark(owner=name)
    emitted = (supply.amount * factor).to(YEARLY)
    if footprint.carbon is None or not has_carbon:
        substance = stream.substance if stream.substance.formula or "carbon" not in block else supply.product.substance
        flow = read_flow(name, stream.kind, block, stream.amount, substance, Counted(factor, emitted))
    else:
        if "carbon" in block:
            message = f"this has no effect, because the supplier '{supply.id}' states where its carbon comes from"
            block.warn("carbon", "unused", message, f"remove carbon: {block.text('carbon')}")
        flow = Flow(name, block.name, stream.kind, block, stream.substance, stream.amount, FROM_SUPPLIER)
        flow.factor, flow.by_factor = factor, emitted
        carbon = supply.amount * held(footprint.carbon)
        flow.carbon = add_yearly(block, f"carbon.{name}", carbon, f"Carbon in {flow.name}, as CO2")
        flow.fossil = (supply.amount * held(footprint.fossil)).to(YEARLY)
    flow.supplier, flow.covers = supply.id, "supply"
    return flow


def _apply_factor(flow: Flow, amount: Expr) -> None:
    block, factor = flow.block, read_factor(flow.block)
    flow.by_factor = yearly_emissions(block, factor, amount, flow.substance)
    flow.factor, flow.covers = factor.value, factor.covers
    if factor.covers == "grid" and not _may_be_electricity(flow, amount):
        fix = "use a factor for this fuel or heat, or list the electricity that it needs as a stream"
        block.warn(KEY, "not-electricity", "a grid's factor is per kWh of electricity, which this is not", fix)
    is_biogenic = factor.covers == "biogenic_combustion"
    if factor.is_combustion and flow.is_incoming:
        flow.carbon, flow.by_factor = flow.by_factor, None
        flow.label = flow.label or ("biogenic" if is_biogenic else "fossil")
    elif factor.is_combustion and flow.kind != "byproduct":
        flow.carbon, flow.by_factor = flow.by_factor, NOTHING if is_biogenic and not flow.is_stored else None
    elif is_biogenic:
        flow.by_factor = NOTHING
    elif flow.kind == "byproduct":
        message = "a by-product's factor is a credit already, so a negative one would add emissions"
        fix = "write it without the sign; for CO2 that is stored, write carbon: stored in its place"
        block.check(factor.value >= 0, KEY, "range", message, fix)
    elif flow.label:
        message = f"carbon: {flow.label} accounts for this stream's carbon, so a negative factor would credit it twice"
        block.check(factor.value >= 0, KEY, "double-count", message, "keep one of the two", "warning")


def _may_be_electricity(flow: Flow, amount: Expr) -> bool:
    is_fuel_or_heat = flow.substance.formula or {"th", "LHV", "HHV"} & set(flow.substance.counted)
    return amount.fits("MWh/a") and not is_fuel_or_heat


def _check_label(flow: Flow) -> None:
    block = flow.block
    if flow.is_sold and flow.covers and not flow.covers.endswith("combustion"):
        fix = "name a combustion factor, or move this one under replaces"
        raise block.error(KEY, "value", "the product's factor must describe its use, but this one does not", fix)
    if not flow.label:
        return
    if flow.is_incoming and flow.is_stored:
        fix = "write fossil, biogenic, air or captured, and stored on the stream that leaves"
        raise block.error("carbon", "value", "a stream that enters cannot be stored", fix)
    if not flow.is_incoming and not flow.is_stored:
        fix = f"write carbon: {flow.label} on the stream that brings it"
        raise block.error("carbon", "value", "the origin of carbon is stated where it enters the plant", fix)
    if flow.carbon is None:
        lack, fix = "has no mass", "add an lhv or a density"
        if not flow.co2_per_tonne:
            lack = "has no formula" if flow.co2_per_tonne is None else "has no carbon in its formula"
            fix = "give a formula like CO2, CH4 or CH1.44O0.66"
        raise block.error("carbon", "missing", f"its carbon cannot be counted, as it {lack}", fix)
    if flow.covers == "supply_and_use" and flow.is_incoming:
        fix = "remove carbon, or name the upstream factor of this fuel"
        raise block.error("carbon", "double-count", "the library's factor includes this carbon already", fix)


_TOLERANCE = 0.02
_FUEL = re.compile("(?i)gas|fuel|coal|coke|lignite|oil|diesel|naphtha")
_MIN_FUEL_FACTOR = quantity("45 g/MJ")
"""Burning natural gas, the least carbon-rich of the common fuels, gives 56 g/MJ."""


def sum_of(amounts: Iterable[Expr | None]) -> Expr:
    return total((amount for amount in amounts if amount is not None), YEARLY)


def trace_carbon(root: InputBlock, flows: list[Flow]) -> dict[Flow, Expr]:
    """Return for each outgoing flow the carbon [t CO2/a] that comes from streams with a stated origin.

    traced = carbon × min(1, carbon of stated origin that is left / carbon that leaves). Products are served first,
    from feedstocks only. Vents and wastes get the rest, and also the carbon of utilities that are fuels.
    """
    sources = [flow for flow in flows if flow.has_origin]
    if not sources:
        return {}
    ledger, traced = root.ledger, dict[Flow, Expr]()
    entering = ledger.add("carbon.traced.in", sum_of(flow.carbon for flow in sources), None, "Carbon of stated origin")
    leaving = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
    available = sum_of(flow.carbon for flow in sources if flow.kind != "utility")
    for name in OUTLETS:
        group = {flow: flow.leaving for flow in leaving if flow.outlet == name}
        if group:
            wanted = sum_of(group.values())
            share = where(wanted > available, available / wanted, 1)
            label = f"Share of the carbon in {name.replace('_', ' ')} that is counted where it enters"
            share = ledger.add(f"carbon.traced.{name}", share, ONE, label)
            traced |= {flow: carbon * share for flow, carbon in group.items()}
        available = maximum(0, entering - sum_of(traced.values())) if traced else entering
    return traced


def non_fossil_part(flows: list[Flow], traced: Expr) -> Expr:
    """Return the part of a product's traced carbon that was not counted as an emission where it entered."""
    feedstocks = [flow for flow in flows if flow.has_origin and flow.kind != "utility"]
    entering = sum_of(flow.carbon for flow in feedstocks)
    if all(flow.label == "fossil" for flow in feedstocks):
        return NOTHING
    if all(flow.fossil is NOTHING for flow in feedstocks):
        return traced
    return traced * where(entering > 0, 1 - sum_of(flow.fossil for flow in feedstocks) / entering, 0)


def uncredited(flow: Flow, flows: list[Flow], traced: Expr) -> Expr:
    """Return the traced carbon that stays in a product after its use, and yet earns no credit.

    Fossil carbon that is not released is taken off again. Other carbon would be a removal, which needs
    `carbon: stored`. A negative factor is the credit already.
    """
    if not flow.is_sold or flow.by_factor is None or flow.is_stored:
        return NOTHING
    kept = non_fossil_part(flows, maximum(0, traced - maximum(0, flow.by_factor)))
    if kept is not NOTHING and not flow.covers:
        holds = any_of(flow.by_factor <= 0, kept <= (1 - HOLDS_COMBUSTION) * flow.leaving)
        message = "this factor is not counted in full: the non-fossil carbon that stays in the product earns no credit"
        fix = "add carbon: stored if the carbon that is not released stays there permanently, or remove the factor"
        flow.block.check(holds, KEY, "carbon-stored", message, fix, "warning")
    return where(flow.by_factor < 0, traced, kept)


def net_emissions(flow: Flow, traced: Expr | None) -> Expr | None:
    """Return a flow's emissions in t CO2e/a, or None if they are not known.

    incoming: factor + its carbon if that is fossil
    outgoing: factor + the carbon that it releases − the part of its carbon that was traced
    """
    if flow.by_factor is None and not flow.label and (flow.is_incoming or flow.carbon is None):
        return None
    if flow.is_incoming:
        return sum_of([flow.by_factor, flow.carbon if flow.label == "fossil" else None])
    own = -flow.by_factor if flow.kind == "byproduct" and flow.by_factor is not None else flow.by_factor
    gross = sum_of([own, None if flow.factor_is_release or flow.is_stored else flow.carbon])
    return gross if traced is None else gross - traced


class CarbonChecks:
    """Checks the carbon accounts. `untraced` is the carbon of each outgoing flow that has no stated origin."""

    def __init__(self, root: InputBlock, flows: list[Flow], traced: dict[Flow, Expr]) -> None:
        self.root, self.traced = root, traced
        self.incoming = [flow for flow in flows if flow.is_incoming]
        self.without_origin = [flow for flow in self.incoming if not flow.has_origin]
        outgoing = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
        self.untraced = {flow: maximum(0, flow.released_or_stored - traced.get(flow, NOTHING)) for flow in outgoing}
        self.slack = _TOLERANCE * sum_of(flow.released_or_stored for flow in outgoing)
        self.uncounted = sum_of(map(_uncounted, self.without_origin))

    def check(self) -> None:
        self._check_origin()
        self._check_uncounted()
        released = sum_of(carbon for flow, carbon in self.untraced.items() if not flow.is_stored)
        for flow in self.incoming:
            if flow.by_factor is not None and flow.covers not in ("supply", "grid") and _may_contain_carbon(flow):
                _check_twice(flow, released - self.uncounted - self.slack)

    def _check_origin(self) -> None:
        """Warn of outgoing carbon without an origin, unless a negative factor has credited it where it enters."""
        uptake = sum_of(maximum(0, -flow.by_factor) for flow in self.without_origin if flow.by_factor is not None)
        released = [
            flow for flow in self.untraced if not flow.is_stored and (self.traced or not flow.factor_is_release)
        ]
        stored = [flow for flow in self.untraced if flow.is_stored]
        fix = "give the stream that brings this carbon a formula, and carbon: fossil, biogenic, air or captured"
        for flows, result in ((released, "it counts as fossil CO2 on leaving"), (stored, "storing it earns no credit")):
            if flows:
                message = f"carbon in {_names(flows)} has no stated origin, so {result}"
                self._at_most(sum_of(map(self.untraced.get, flows)), uptake, "carbon-origin", message, fix)

    def _check_uncounted(self) -> None:
        if not self.without_origin:
            return
        named = _names([flow for flow in self.without_origin if _uncounted(flow).mean > 0]) or "the streams"
        taken_out = sum_of(flow.carbon for flow in self.untraced) - sum_of(self.traced.values())
        message = f"carbon enters with {named} and leaves in no stream or product, so it is not counted"
        fix = "state its origin with the key carbon instead of a negative factor, or add a formula where it leaves"
        self._at_most(self.uncounted, taken_out, "carbon-uncounted", message, fix)

    def _at_most(self, amount: Expr, limit: Expr, code: str, message: str, fix: str) -> None:
        excess = amount - limit
        holds = excess <= self.slack + _TOLERANCE * limit
        self.root.check(holds, "streams", code, message, fix, "warning", lambda: f"{figure(excess.mean, 3)} t CO2/a")


def _uncounted(flow: Flow) -> Expr:
    """Return the carbon that enters with a stream without an origin and that its factor does not seem to include."""
    if flow.carbon is None:
        return NOTHING if flow.by_factor is None else maximum(0, -flow.by_factor)
    return flow.carbon if flow.by_factor is None else where(_covers_combustion(flow), 0, flow.carbon)


def _may_contain_carbon(flow: Flow) -> bool:
    """Return whether a flow contains carbon: by its formula, or because it is a fuel with a factor per energy."""
    if flow.co2_per_tonne is not None or flow.factor is None or not flow.factor.fits(_MIN_FUEL_FACTOR.unit):
        return flow.carbon is not None
    return flow.substance.knows("LHV") or _FUEL.search(flow.name) is not None


def _covers_combustion(flow: Flow) -> Expr:
    assert flow.factor is not None
    assert flow.by_factor is not None
    return flow.factor >= _MIN_FUEL_FACTOR if flow.carbon is None else flow.by_factor > HOLDS_COMBUSTION * flow.carbon


def _check_twice(flow: Flow, counted_on_leaving: Expr) -> None:
    message = "this factor seems to include the stream's carbon, which is counted "
    if flow.label == "fossil":
        fix = "use a factor that covers only the stream's supply"
        is_twice, message = _covers_combustion(flow), message + "by carbon: fossil too"
    elif not flow.label:
        fix = "add a formula and carbon: fossil, and use a factor that covers only the stream's supply"
        is_twice, message = (
            all_of(_covers_combustion(flow), counted_on_leaving > 0),
            message + "again where it leaves",
        )
    else:
        return
    flow.block.check(negation(is_twice), KEY, "double-count", message, fix, "warning")


def _names(flows: list[Flow]) -> str:
    return ", ".join(flow.name for flow in flows)
