"""What crosses the plant's boundary, as the carbon accounts see it."""

from dataclasses import dataclass

from cestea_cli.costing.emissions.factors import KEY, NOTHING, YEARLY, read_factor, yearly_emissions
from cestea_cli.costing.substance import Substance, element_masses
from cestea_cli.ledger.expression import Expr, maximum, where
from cestea_cli.plant.values.section import Section

CO2_PER_CARBON = sum(element_masses("CO2").values()) / element_masses("CO2")["C"]
INCOMING = ("feedstock", "utility", "consumable")
OUTLETS = ("products", "vents_and_wastes")


@dataclass
class Flow:
    """A stream, the product or the grid. Both amounts are in t CO2e/a, and None where they are not known.

    `by_factor` is its amount times its factor, and `carbon` is its carbon as CO2. `label` is its key `carbon`.
    """

    id: str
    name: str
    kind: str
    section: Section
    by_factor: Expr | None = None
    carbon: Expr | None = None
    label: str = ""
    covers: str = ""
    is_co2: bool = False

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
        """Whether the factor stands for the release of the flow's own carbon, and not for something beside it."""
        return self.by_factor is not None and self.kind in ("product", "emission", "waste") and not self.is_stored

    @property
    def released(self) -> Expr:
        """The CO2 that the carbon of an outgoing flow gives off. A factor caps it, so that 0 means none."""
        if self.carbon is None or self.is_stored:
            return NOTHING
        if self.by_factor is None or not self.factor_is_release:
            return self.carbon
        return maximum(0, where(self.by_factor < self.carbon, self.by_factor, self.carbon))


def read_flow(id: str, kind: str, section: Section, amount: Expr, substance: Substance) -> Flow:
    """carbon [t CO2/a] = mass [t/a] × carbon's share of the formula × 44.01 / 12.01."""
    flow = Flow(id, section.name, kind, section, label=section.text("carbon", ""))
    mass, shares = substance.convert(amount, YEARLY), substance.mass_shares
    if shares is not None and mass is not None and "C" in shares:
        flow.carbon = mass * (shares["C"] * CO2_PER_CARBON)
        flow.is_co2 = set(shares) == {"C", "O"} and abs(shares["C"] * CO2_PER_CARBON - 1) < 1e-6
    if KEY in section:
        _apply_factor(flow, amount, substance)
    if shares is None and flow.carbon is None and flow.by_factor is not None and kind in ("product", "emission"):
        # Without a formula the factor is taken for CO2, unless no carbon could give so much, as with N2O.
        is_co2 = None if mass is None else flow.by_factor <= mass * CO2_PER_CARBON
        flow.carbon = maximum(0, flow.by_factor if is_co2 is None else where(is_co2, flow.by_factor, 0))
    _check_label(flow, has_formula=shares is not None, has_mass=mass is not None)
    return flow


def _apply_factor(flow: Flow, amount: Expr, substance: Substance) -> None:
    section, factor = flow.section, read_factor(flow.section)
    as_in_library = [Substance([*substance.bridges, factor.lhv])] if factor.lhv is not None else []
    flow.by_factor, flow.covers = yearly_emissions(section, factor, amount, substance, *as_in_library), factor.covers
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
        section.check(factor.value >= 0, KEY, "range", message, fix)
    elif flow.label:
        message = f"carbon: {flow.label} accounts for this stream's carbon, so a negative factor would credit it twice"
        section.check(factor.value >= 0, KEY, "double-count", message, "keep one of the two", "warning")


def _check_label(flow: Flow, has_formula: bool, has_mass: bool) -> None:
    section = flow.section
    if flow.kind == "product" and flow.covers and not flow.covers.endswith("combustion"):
        fix = "name a combustion factor, or move this one under replaces"
        raise section.error(KEY, "value", "the product's own factor is that of its use, and this one is not", fix)
    if not flow.label:
        return
    if flow.is_incoming and flow.is_stored:
        fix = "write fossil, biogenic, air or captured, and stored on the stream that leaves"
        raise section.error("carbon", "value", "a stream that enters cannot be stored", fix)
    if not flow.is_incoming and not flow.is_stored:
        fix = f"write carbon: {flow.label} on the stream that brings it"
        raise section.error("carbon", "value", "the origin of carbon is stated where it enters the plant", fix)
    if flow.carbon is None:
        lack = "has no formula" if not has_formula else "has no carbon in its formula" if has_mass else "has no mass"
        fix = (
            "add an lhv or a density" if has_formula and not has_mass else "give a formula like CO2, CH4 or CH1.44O0.66"
        )
        raise section.error("carbon", "missing", f"its carbon cannot be counted, as it {lack}", fix)
    if flow.covers == "supply_and_use" and flow.is_incoming:
        fix = "remove carbon, or name the upstream factor of this fuel"
        raise section.error("carbon", "double-count", "the library's factor includes this carbon already", fix)
