"""The plant's emissions by stream, its product's carbon intensity, and the system boundary of both."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.costing.emissions.flows import (
    CarbonChecks,
    Counted,
    Flow,
    net_emissions,
    read_flow,
    sum_of,
    supplied_flow,
    trace_carbon,
    uncredited,
)
from cestea_cli.costing.emissions.intensity import Accounts, write_intensities
from cestea_cli.costing.opex.emission_factors import YEARLY, add_yearly
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Leg, Product
from cestea_cli.costing.substance import Substance, carrier_substance
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.expression import where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import Exchange, HourlyOperation


def _operation_flow(exchange: "Exchange") -> Flow:
    """Return the flow of what the hourly operation buys, or takes from the air. Sales earn no credit."""
    block, amount, is_grid = exchange.block, exchange.amount, exchange.id == "grid"
    kind = "utility" if exchange.carrier in ("electricity", "heat") else "feedstock"
    substance = Substance() if is_grid else carrier_substance(block, exchange.carrier)
    if exchange.emissions is None:
        flow = read_flow(exchange.id, kind, block, amount, substance)
    else:
        emitted = exchange.emissions.to(YEARLY)
        mean = where(amount > 0, emitted / amount, 0)
        if is_grid:
            mean = block.ledger.add("grid_emission_factor", mean, "g_CO2e/kWh", "Mean factor of what is bought")
        flow = read_flow(exchange.id, kind, block, amount, substance, Counted(mean, emitted))
    flow.name = exchange.name
    return flow


def describe_boundary(flows: list[Flow], is_levelized: bool, has_legs: bool) -> str:
    """Describe the system boundary in sentences. The last of `flows` is the product."""
    has_origin = any(flow.has_origin for flow in flows)
    named = [f"{flow.name} for {flow.substance.formula}" for flow in flows if _has_formula_from_name(flow)]
    end = _end_of_boundary(flows[-1], has_origin)
    left_out = "construction, catalysts and land use" if has_legs else "construction, catalysts, delivery and land use"
    sentences = {
        f"Boundary: from the supply of the streams that have a factor to {end}.": True,
        "Carbon of stated origin is counted once, where it enters: fossil as CO2, any other as zero.": has_origin,
        "Captured CO2 stays on the account of the plant that it is captured from.": any(
            flow.label == "captured" for flow in flows
        ),
        "Electricity that is sold to the grid earns no credit.": any("sale_price" in flow.block for flow in flows),
        f"A name stands for a formula: {', '.join(named)}.": bool(named),
        "A stream from a supplier carries the emissions of that plant and of its delivery.": any(
            flow.supplier for flow in flows
        ),
        "The co-products share the emissions, and each keeps those of its own use.": any(
            flow.kind == "coproduct" for flow in flows
        ),
        "The delivered carbon intensity adds the legs, and counts lost product as burnt.": has_legs,
        "The years are levelized as for LCOP.": is_levelized,
        f"This is no life-cycle assessment: {left_out} are left out.": True,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _end_of_boundary(product: Flow, has_origin: bool) -> str:
    if product.is_stored:
        return f"{product.name}, which keeps its carbon"
    if product.is_co2 or (product.factor is not None and not product.covers):
        return f"the use of {product.name}, and what that releases"
    if product.in_use is not None:
        return f"the use of {product.name}, its combustion included"
    if product.co2_per_tonne == 0:
        return f"{product.name}, which holds no carbon"
    if has_origin:
        return f"the use of {product.name}, with any carbon in it that entered with a stated origin"
    return f"the gate; burning {product.name} is not counted, as it has no formula and mass, or factor, to count it by"


def _has_formula_from_name(flow: Flow) -> bool:
    matters = flow.kind == "product" or flow.carbon is not None
    is_stated = "formula" in flow.block or flow.substance.counted or flow.name.endswith(flow.substance.formula)
    return matters and not is_stated


@dataclass
class Emissions:
    """A plant's emissions. `parts` add up to the line `emissions`; `unrated` are the flows without a factor."""

    parts: list[tuple[Flow, Line]]
    unrated: list[Flow]
    boundary: str
    flows: list[Flow]


def write_emissions(
    root: InputBlock,
    product: Product,
    streams: list[Stream],
    operation: "HourlyOperation | None" = None,
) -> Emissions:
    """Write the emissions [t CO2e/a] of the grid, the streams and the product's use, and the carbon intensity."""
    flows = _read_flows(root, product, streams, operation)
    traced, lines = trace_carbon(root, flows), dict[Flow, Line]()
    for flow in flows:
        credited = traced[flow] - uncredited(flow, flows, traced[flow]) if flow in traced else None
        if (amount := net_emissions(flow, credited)) is not None:
            with located(flow.block.place, flow.block.path):
                label = f"Emissions of using {flow.name}" if flow.is_sold else f"{flow.name}, emissions"
                lines[flow] = add_yearly(root, f"emissions.{flow.id}", amount, label)
    CarbonChecks(root, flows, traced).check()
    yearly = add_yearly(root, "emissions", sum_of(lines.values()), "Emissions")
    write_intensities(product, Accounts(flows, lines, traced), yearly)
    has_legs = any(leg.id for leg in product.legs)
    boundary = yearly.citation = describe_boundary(flows, timeline_of(root).changes(yearly), has_legs)
    if root.ledger.parent is None:
        root.warn("product", BOUNDARY_NOTE, boundary, severity="note")
    unrated = [flow for flow in flows if _is_unrated(flow)]
    if bought := [flow.id for flow in unrated if "supplier" not in flow.block]:
        message = f"these streams have no emission factor: {', '.join(bought)}"
        root.warn("streams", UNRATED_NOTE, message, "add emission_factor, even if it is 0", "note")
    for flow in (flow for flow in unrated if "supplier" in flow.block):
        message = f"the supplier '{flow.block.text('supplier')}' has no emission factors, so its emissions are left out"
        flow.block.warn("supplier", UNRATED_NOTE, message, "add them there, or give this stream one", "note")
    if legs := [leg.id for leg in product.legs if _is_unrated_leg(leg)]:
        message = f"these legs have no emission factor: {', '.join(legs)}"
        root.warn("delivery", "leg-without-emissions", message, "add emission_factor, even if it is 0", "note")
    return Emissions(list(lines.items()), unrated, boundary, flows)


def _read_flows(
    root: InputBlock, product: Product, streams: list[Stream], operation: "HourlyOperation | None"
) -> list[Flow]:
    """Return the flows of the hourly operation, the streams and the product, in this order."""
    flows = [_operation_flow(each) for each in ([] if operation is None else operation.exchanges()) if _enters(each)]
    wanted = len(flows) + len(streams) + 1
    for stream in streams:
        with root.inputs.findings.collecting(), located(stream.block.place, stream.block.path):
            flows.append(_stream_flow(stream))
    with root.inputs.findings.collecting(), located(product.block.place, product.block.path):
        flows.append(read_flow("product", "product", product.block, product.production, product.substance))
    if len(flows) < wanted:
        raise InputError
    return flows


def _enters(exchange: "Exchange") -> bool:
    return exchange.kind == "purchase" or (exchange.kind == "conversion" and "carbon" in exchange.block)


def _stream_flow(stream: Stream) -> Flow:
    if stream.supply is not None and stream.supply.product.footprint is not None:
        return supplied_flow(stream, stream.supply, stream.supply.product.footprint)
    return read_flow(stream.block.id, stream.kind, stream.block, stream.amount, stream.substance)


def _is_unrated_leg(leg: Leg) -> bool:
    """Return whether a leg lacks a factor. A mode of transport that burns only its cargo needs none."""
    return bool(leg.id) and leg.emitted is None and ("transport" not in leg.block or leg.energy is not None)


def _is_unrated(flow: Flow) -> bool:
    """Return whether a flow lacks a factor. CO2 that leaves, or that is taken from the air, needs none."""
    is_plain_co2 = flow.is_co2 and (not flow.is_incoming or flow.label == "air")
    return flow.by_factor is None and not flow.covers and not is_plain_co2 and not flow.is_sold
