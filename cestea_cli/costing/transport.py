"""The cost, loss and energy of carrying a product by ship, pipeline or truck, per tonne."""

from collections.abc import Callable
from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.equations import capital_recovery_factor
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, quantity, total
from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import named_entry, with_entry_defaults
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_PER_TONNE = "money/t"


class Haul(NamedTuple):
    """One leg by one mode. `loss` is a share of what is loaded, and the other figures are per tonne that arrives.

    `energy` and `emissions` are those of the fuel or power that is bought. Cargo that is burnt counts as `loss`.
    """

    cost: Expr
    loss: Expr
    energy: Expr | None
    emissions: Expr | None
    cargo: str
    formula: str
    lhv: Expr | None
    citation: str


def write_transport(leg: InputBlock, economics: Economics, prefix: str) -> Haul:
    """Write the lines of a leg's `transport` under the prefix.

    Boil-off serves as fuel, so the loss on the way is the larger of the two, as in Hampp's model TRACE.
    """
    mode, distance = _with_library(leg), leg.number("distance")
    citation = mode.text("citation", "")

    def add(name: str, content: Expr, unit: str, label: str) -> Expr:
        return leg.ledger.add(f"{prefix}.{name}", content, unit, label, citation)

    kind = mode.one_of("investment", "specific_cost", "rate")
    if kind == "investment":
        costs = [_write_vehicle_cost(mode, economics, distance, add)]
    elif kind == "specific_cost":
        costs = [add("fixed_cost", _pipeline_cost(mode, economics, distance), _PER_TONNE, "Pipeline capital and O&M")]
    else:
        costs = [add("tariff", mode.number("rate") * distance, _PER_TONNE, "Tariff, with fuel")]
    if "handling_cost" in mode:
        costs.append(mode.number("handling_cost"))
    lhv, bought, lost_on_the_way = mode.optional("lhv"), None, _boil_off(mode, distance)
    if "energy_use" in mode:
        energy = add("energy", _energy_per_tonne(mode, distance), "MWh/t", "Energy per tonne loaded")
        if kind == "rate":
            bought = energy
        elif "energy_price" in mode:
            bought = energy
            costs.append(add("energy_cost", energy * mode.number("energy_price"), _PER_TONNE, "Fuel or power"))
        elif lhv is None:
            fix = "give the mode as a mapping, like transport: {library: ID, energy_price: 60 EUR/MWh}"
            raise leg.error("transport", "missing", "this cargo is no fuel, so the mode needs an energy_price", fix)
        else:
            lost_on_the_way = maximum(lost_on_the_way, (energy / lhv).to(ONE))
    transfers = (1 - mode.number("transfer_loss")) ** 2 if "transfer_loss" in mode else constant(1)
    loss = add("mode_loss", 1 - transfers * (1 - lost_on_the_way), "1", "Share of the cargo burnt or lost")
    fix = "check the distance and its unit, or give the mode an energy_price so that it buys its fuel"
    leg.check(loss < 1, "distance", "range", "all of the cargo would be burnt or lost on the way", fix)
    cost = add("mode_cost", total(costs) / (1 - loss), _PER_TONNE, "Cost per tonne that arrives")
    bought = None if bought is None else bought / (1 - loss)
    has_emissions = bought is not None and "energy_emission_factor" in mode
    emissions = bought * mode.number("energy_emission_factor") if bought is not None and has_emissions else None
    return Haul(cost, loss, bought, emissions, mode.text("cargo", ""), mode.text("formula", ""), lhv, citation)


def _with_library(leg: InputBlock) -> InputBlock:
    mode = leg.section("transport")
    if leg.is_mapping("transport") and "library" not in mode:
        return mode
    entry = named_entry(*((mode, "library") if "library" in mode else (leg, "transport")), "transport")
    if caution := data_files.entries("transport")[entry.id].get("caution"):
        leg.warn("transport", "source-caution", f"{entry.id}: {caution}", severity="note")
    return with_entry_defaults(mode, entry)


def _capital_recovery(mode: InputBlock, economics: Economics, lifetime: str) -> Expr:
    rate = (mode if "interest_rate" in mode else economics).number("interest_rate")
    return capital_recovery_factor(rate, mode.number(lifetime))


def _write_vehicle_cost(
    mode: InputBlock, economics: Economics, distance: Expr, add: Callable[[str, Expr, str, str], Expr]
) -> Expr:
    """Write investment × (capital recovery factor + O&M share) / (capacity × trips). The vehicle returns empty."""
    one_way = (distance / mode.number("speed")).to("h") + mode.number("transfer_time")
    round_trip = add("round_trip", 2 * one_way, "h", "Time of a round trip")
    yearly = mode.number("investment") * (_capital_recovery(mode, economics, "lifetime") + mode.number("fixed_om"))
    if "carrier_cost" in mode:
        yearly = yearly + mode.number("carrier_cost") * _capital_recovery(mode, economics, "carrier_lifetime")
    per_trip = yearly * round_trip / mode.number("hours")
    return add("fixed_cost", per_trip / mode.number("capacity"), _PER_TONNE, "Vehicle capital and O&M")


def _pipeline_cost(mode: InputBlock, economics: Economics, distance: Expr) -> Expr:
    """Return specific cost × distance × (capital recovery factor + O&M share) / full-load hours."""
    yearly_share = _capital_recovery(mode, economics, "lifetime") + mode.number("fixed_om")
    cost = mode.number("specific_cost") * distance * yearly_share / mode.number("hours")
    return cost if cost.fits(_PER_TONNE) else cost * mode.number("lhv")


def _energy_per_tonne(mode: InputBlock, distance: Expr) -> Expr:
    use = mode.number("energy_use") * distance
    if use.fits("MWh"):
        return 2 * use / mode.number("capacity")
    return use if use.fits("MWh/t") else use * mode.number("lhv")


def _boil_off(mode: InputBlock, distance: Expr) -> Expr:
    if "boil_off" not in mode:
        return constant(0)
    hourly = minimum((mode.number("boil_off") * quantity("1 h")).to(ONE), 1)
    return 1 - (1 - hourly) ** (distance / mode.number("speed")).number_in("h")
