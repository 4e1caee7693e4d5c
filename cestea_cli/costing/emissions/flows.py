"""The flows across the plant's boundary, with their carbon content and emission factors."""

import re
from dataclasses import dataclass, replace

from cestea_cli.costing.opex.emission_factors import KEY, NOTHING, YEARLY, add_yearly, read_factor, yearly_emissions
from cestea_cli.costing.opex.streams import INCOMING, is_only_money
from cestea_cli.costing.substance import Substance
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, where
from cestea_cli.plant.values.chemistry import element_masses, formula_of, known_fuel
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit

CO2_PER_CARBON = sum(element_masses("CO2").values()) / element_masses("CO2")["C"]
HOLDS_COMBUSTION = 0.9
"""A factor of at least this share of a fuel's own carbon seems to include its combustion."""
OUTLETS = ("products", "vents_and_wastes")
_RELEASED = ("product", "emission")
_NAME_PREFIX = re.compile(r"(?i)^(?:e-|bio-?|(?:green|blue|renewable|synthetic|captured) )")


@dataclass(eq=False)
class Flow:
    """A stream, the product or the grid. `label` is the value of its key `carbon`; `covers` is the library's scope.

    `by_factor` is its amount times its factor, and `carbon` its carbon as CO2: in t CO2e/a, or None if not known.
    """

    id: str
    name: str
    kind: str
    block: InputBlock
    substance: Substance
    label: str = ""
    factor: Expr | None = None
    covers: str = ""
    by_factor: Expr | None = None
    carbon: Expr | None = None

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
    def outlet(self) -> str:
        return OUTLETS[self.kind not in ("product", "byproduct")]

    @property
    def is_stored(self) -> bool:
        return self.label == "stored"

    @property
    def factor_is_release(self) -> bool:
        """Whether the factor describes the release of the flow's own carbon, and no other emission."""
        return self.by_factor is not None and self.kind in ("product", "emission", "waste") and not self.is_stored

    @property
    def in_use(self) -> Expr | None:
        """The emissions from using the product, whatever the origin of its carbon."""
        return self.by_factor if self.factor_is_release else None if self.is_stored else self.carbon

    @property
    def leaving(self) -> Expr:
        """The carbon that an outgoing flow stores or releases. A factor for its release is the upper limit."""
        if self.carbon is None:
            return NOTHING
        if self.by_factor is None or not self.factor_is_release:
            return self.carbon
        return maximum(0, minimum(self.by_factor, self.carbon))


def identified(block: InputBlock, substance: Substance) -> Substance:
    """Return the substance with a formula taken from its name, if it has none and is a pure fuel or CO2."""
    formula = formula_of(_NAME_PREFIX.sub("", block.name))
    if substance.formula or formula is None or not (known_fuel(formula) or formula == "CO2"):
        return substance
    molar_mass = constant(sum(element_masses(formula).values()), parse_unit("g/mol"))
    return replace(substance, formula=formula, bridges=[*substance.bridges, molar_mass])


def read_flow(name: str, kind: str, block: InputBlock, amount: Expr, substance: Substance) -> Flow:
    """Read a flow and write its carbon [t CO2/a] = mass [t/a] × carbon's share of the formula × 44.01 / 12.01."""
    flow = Flow(name, block.name, kind, block, identified(block, substance), block.text("carbon", ""))
    if is_only_money(block) and (key := next((key for key in (KEY, "carbon") if key in block), None)):
        raise block.error(key, "missing", "emissions need the stream's amount", "add rate or per_product")
    per_tonne = flow.co2_per_tonne
    mass = flow.substance.convert(amount, "t/a") if per_tonne or kind in _RELEASED else None
    if per_tonne and mass is not None:
        flow.carbon = (mass * per_tonne).to(YEARLY)
    if KEY in block:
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
    if kind == "waste" and flow.is_co2 and not flow.label and flow.factor is None:
        fix = "add carbon: stored if it is stored permanently, or else write kind: emission"
        block.warn(None, "carbon-stored", "this CO2 counts as released", fix)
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
    if flow.kind == "product" and flow.covers and not flow.covers.endswith("combustion"):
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
