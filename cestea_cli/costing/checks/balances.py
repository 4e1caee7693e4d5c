"""Mass, element and energy balances over the streams that have a formula or a heating value."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cestea_cli.costing.opex.streams import INCOMING, Stream
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance, carrier_substance, mass_shares
from cestea_cli.diagnostics import some_of
from cestea_cli.ledger.expression import Expr, absolute, total
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.values.chemistry import formula_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import Exchange

_TOLERANCE = 0.01
_TRACE = 0.001
_HEAT = re.compile(r"(?i)\b(?:heat|heating|cooling|cold|steam)\b|W_?th|Wh_?th")
_GENERATOR = re.compile(
    r"(?i)(?<![a-z])(?:pv|csp|hydro|sun)(?![a-z])|solar|photovolt|wind|heliostat|geotherm|hydropower|nuclear"
)


class _Flow(NamedTuple):
    name: str
    kind: str
    mass: Expr | None
    energy: Expr | None
    shares: dict[str, float] | None

    @property
    def may_burn(self) -> bool:
        """Whether it may contain chemical energy. Water, CO2, air and ash do not."""
        if self.shares is None:
            return True
        carbon, hydrogen, oxygen = (self.shares.get(element, 0) for element in "CHO")
        return carbon * 32 / 12 + hydrogen * 8 > 1.02 * oxygen

    @property
    def is_material(self) -> bool:
        """Whether it belongs in the mass balance. Utilities and consumables need a formula for that."""
        if self.shares is not None:
            return True
        return self.kind not in ("utility", "consumable") and (self.mass is not None or self.energy is None)


def write_balances(
    root: InputBlock, product: Product, streams: list[Stream], exchanges: Sequence["Exchange"] = ()
) -> None:
    """Write the balances over the product, the streams, and the `exchanges` of the hourly operation."""
    described: list[tuple[str, str, Substance, Expr]] = [("product", "product", product.substance, product.production)]
    described += [(stream.block.id, stream.kind, stream.substance, stream.amount) for stream in streams]
    if "degradation" in product.block:
        # The streams are written for the output of the first year, and their rates do not fall with it.
        at = timeline_of(root).at
        described = [(name, kind, substance, at(amount, 1)) for name, kind, substance, amount in described]
    # A formula alone starts no energy balance, because such a plant often does not list all its streams.
    is_fuel = product.production.fits("MWh/a") or any(key in product.block for key in ("lhv", "hhv"))
    basis = "HHV" if product.substance.basis == "HHV" and not product.substance.knows("LHV") else "LHV"
    supplied = {stream.block.id: stream.supply.product.substance for stream in streams if stream.supply is not None}
    flows = []
    for name, kind, substance, amount in described:
        counts = is_fuel and kind in ("product", *INCOMING)
        energy = substance.measure(amount, f"MWh_{basis}/a") if counts else None
        if counts and energy is None and name in supplied:
            energy = supplied[name].identified().measure(amount, f"MWh_{basis}/a")
        energy = amount if energy is None and amount.fits("MWh/a") else energy
        flows.append(_Flow(name, kind, substance.measure(amount, "t/a"), energy, substance.mass_shares))
    materials = [flow for flow in flows if flow.is_material]
    if any(flow.kind in INCOMING and flow.mass is not None and flow.shares is not None for flow in materials):
        _write_material(root, [*materials, *_exchanged_materials(exchanges, materials)])
    _write_energy(root, flows, [energy for energy in map(energy_supplied, exchanges) if energy is not None])


def energy_supplied(exchange: "Exchange") -> Expr | None:
    """Return the energy in MWh/a that the hourly operation buys or generates, or minus the energy that it sells."""
    if exchange.kind not in ("purchase", "generation", "sale"):
        return None
    amount = exchange.amount
    energy = amount if amount.fits("MWh/a") else carrier_substance(exchange.block, exchange.carrier).energy(amount)
    return -energy if energy is not None and exchange.kind == "sale" else energy


def _exchanged_materials(exchanges: Sequence["Exchange"], listed: list[_Flow]) -> Iterator[_Flow]:
    """Yield the masses that the hourly operation brings in or takes out.

    What a converter makes enters the balance, unless a stream lists what it is made from, as water for hydrogen.
    """
    entering = [flow.shares for flow in listed if flow.kind in INCOMING]
    for exchange in exchanges:
        if not exchange.amount.fits("t/a") or exchange.carrier == "product":
            continue
        substance = carrier_substance(exchange.block, exchange.carrier)
        source = mass_shares("H2O") if substance.formula == "H2" else substance.mass_shares
        if exchange.kind != "conversion" or source is None or source not in entering:
            kind = "waste" if exchange.kind in ("sale", "vent") else "feedstock"
            yield _Flow(exchange.id, kind, exchange.amount.to("t/a"), None, substance.mass_shares)


def _write_energy(root: InputBlock, flows: list[_Flow], by_operation: list[Expr]) -> None:
    """Write the energy efficiency = product [MWh/a] / Σ incoming streams [MWh/a]."""
    supplied = [flow.energy for flow in flows if flow.kind in INCOMING and flow.energy is not None]
    supplied += by_operation
    if supplied and flows[0].energy is not None:
        energy_in = root.ledger.add("balance.energy.in", total(supplied), None, "Energy in")
        efficiency = root.ledger.add("energy_efficiency", flows[0].energy / energy_in, ONE, "Energy efficiency")
        efficiency.mark(higher_is_better=True)
        efficiency.may_be_undefined = True
        omitted = [flow.name for flow in flows if flow.kind == "feedstock" and flow.energy is None and flow.may_burn]
        if omitted:
            if unknown := [name for name in omitted if formula_of(name) not in ("H2O", "CO2", "N2", "O2")]:
                message = f"the energy efficiency leaves out the feedstocks without an lhv: {', '.join(unknown)}"
                root.warn("streams", "balance-partial", message, "add lhv, or a formula such as H2O", "note")
        elif not by_operation and (generators := _generators(root.node.block("equipment"))):
            message = f"the energy efficiency leaves out what the plant generates itself: {some_of(generators)}"
            root.warn("streams", "balance-partial", message, "add that energy as a stream with a price of 0", "note")
        elif not _is_heat(root.section("product")):
            message = "the product holds more energy than the streams bring in"
            fix = "check each rate and lhv, and list a free source of energy as a stream with a price of 0"
            holds = efficiency <= 1 + _TOLERANCE
            root.check(holds, "streams", "balance", message, fix, "warning")


def _is_heat(product: InputBlock) -> bool:
    """Return whether the product is heat or cooling, which may come from the ground, the air or the sun."""
    is_thermal = _HEAT.search(f"{product.name} {product.node.get('rate', '')}") is not None
    return is_thermal and not any(key in product for key in ("lhv", "hhv", "formula"))


def _generators(equipment: Block) -> list[str]:
    """Return the items that generate energy without a fuel, as far as their id, name or library entry shows."""
    items = {name: equipment.block(name) for name in equipment}
    keys = ("name", "technology", "library", "section")
    return [
        name
        for name, item in items.items()
        if _GENERATOR.search(" ".join([name, *(str(item.get(key, "")) for key in keys)]))
    ]


def _write_material(root: InputBlock, flows: list[_Flow]) -> None:
    """Write the closure = Σ out / Σ in of mass and of each element, and carbon efficiency = C in product / C in."""
    known = [(flow, flow.mass, flow.shares) for flow in flows if flow.mass is not None and flow.shares is not None]
    is_complete = len(known) == len(flows)
    if not is_complete:
        omitted = ", ".join(flow.name for flow in flows if flow.mass is None or flow.shares is None)
        message = f"the balances leave out what has no formula or no mass: {omitted}"
        root.warn("streams", "balance-partial", message, "add formula, and density for a volume", "note")
    ledger = root.ledger
    for part in ["mass", *dict.fromkeys(element for _, _, shares in known for element in shares)]:
        entering, leaving = list[Expr](), list[Expr]()
        for flow, mass, shares in known:
            if part == "mass" or part in shares:
                (entering if flow.kind in INCOMING else leaving).append(mass * shares.get(part, 1))
        incoming = ledger.add(f"balance.{part}.in", total(entering), "t/a", f"{part} in")
        outgoing = ledger.add(f"balance.{part}.out", total(leaving), "t/a", f"{part} out")
        closure = ledger.add(f"balance.{part}.closure", outgoing / incoming, ONE, f"{part} out over in")
        closure.may_be_undefined = True
        if is_complete:
            _check_closure(root, part, incoming, outgoing)
    product, mass, shares = known[0]
    if product.kind == "product" and "C" in shares:
        efficiency = mass * shares["C"] / ledger["balance.C.in"]
        line = ledger.add("carbon_efficiency", efficiency, ONE, "Carbon efficiency")
        line.mark(higher_is_better=True).may_be_undefined = True


def _check_closure(root: InputBlock, part: str, incoming: Expr, outgoing: Expr) -> None:
    """Check that |out − in| ≤ 1 % × (in + 0.1 % of all incoming mass), so that a trace element does not fail."""
    allowed = _TOLERANCE * (incoming + _TRACE * root.ledger["balance.mass.in"])
    fix = "check each rate and formula, and add any stream that is missing"
    holds = absolute(outgoing - incoming) <= allowed

    def detail() -> str:
        return f"{figure(incoming.mean)} t/a go in, and {figure(outgoing.mean)} t/a come out"

    root.check(holds, "streams", "balance", f"the {part} balance does not close", fix, "warning", detail)
