"""Mass, element and energy balances over the streams that have a formula or a heating value."""

from contextlib import suppress
from typing import NamedTuple

from cestea_cli.costing.opex.streams import INCOMING, Stream
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import Expr, absolute, total
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.qualifiers import unqualified
from cestea_cli.units.unit import ONE

_TOLERANCE = 0.01
_TRACE = 0.001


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


def write_balances(root: InputBlock, product: Product, streams: list[Stream]) -> None:
    described: list[tuple[str, str, Substance, Expr]] = [("product", "product", product.substance, product.production)]
    described += [(stream.section.id, stream.kind, stream.substance, stream.amount) for stream in streams]
    if "degradation" in product.section:
        # The streams are written for the output of the first year, and their rates do not fall with it.
        at = timeline_of(root).at
        described = [(name, kind, substance, at(amount, 1)) for name, kind, substance, amount in described]
    # A formula alone starts no energy balance, because such a plant often does not list all its streams.
    is_fuel = product.production.fits("MWh/a") or any(key in product.section for key in ("lhv", "hhv"))
    basis = "HHV" if product.substance.basis == "HHV" and not product.substance.knows("LHV") else "LHV"
    flows = []
    for name, kind, substance, amount in described:
        counts = is_fuel and kind in ("product", *INCOMING)
        energy = _measured(substance, amount, f"MWh_{basis}/a") if counts else None
        energy = amount if energy is None and amount.fits("MWh/a") else energy
        flows.append(_Flow(name, kind, _measured(substance, amount, "t/a"), energy, substance.mass_shares))
    _write_material(root, [flow for flow in flows if flow.is_material])
    _write_energy(root, flows)


def _measured(substance: Substance, amount: Expr, unit: str) -> Expr | None:
    """Return the amount in a unit, or None if a heating value or density is missing."""
    with suppress(InputError):
        converted = substance.convert(amount, unit)
        return None if converted is None else converted.relabel(unqualified(converted.unit))
    return None


def _write_energy(root: InputBlock, flows: list[_Flow]) -> None:
    """Write the energy efficiency = product [MWh/a] / Σ incoming streams [MWh/a]."""
    supplied = [flow.energy for flow in flows if flow.kind in INCOMING and flow.energy is not None]
    if supplied and flows[0].energy is not None:
        energy_in = root.ledger.add("balance.energy.in", total(supplied), None, "Energy in")
        efficiency = root.ledger.add("energy_efficiency", flows[0].energy / energy_in, ONE, "Energy efficiency")
        efficiency.mark(higher_is_better=True)
        efficiency.may_be_undefined = True
        omitted = [flow.name for flow in flows if flow.kind == "feedstock" and flow.energy is None and flow.may_burn]
        if omitted:
            message = f"the energy efficiency leaves out the feedstocks without an lhv: {', '.join(omitted)}"
            root.warn("streams", "balance-partial", message, "add lhv, or a formula such as H2O", "note")
        else:
            message = "the product holds more energy than the streams bring in"
            holds = efficiency <= 1 + _TOLERANCE
            root.check(holds, "streams", "balance", message, "check each rate and lhv", "warning")


def _write_material(root: InputBlock, flows: list[_Flow]) -> None:
    """Write the closure = Σ out / Σ in of mass and of each element, and carbon efficiency = C in product / C in."""
    known = [(flow, flow.mass, flow.shares) for flow in flows if flow.mass is not None and flow.shares is not None]
    if not any(flow.kind in INCOMING for flow, _, _ in known):
        return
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
