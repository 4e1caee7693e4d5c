"""The plant's emissions by stream, its product's carbon intensity, and the system boundary of both."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.costing.emissions.abatement import write_abatement
from cestea_cli.costing.emissions.factors import KEY, YEARLY, add_yearly, write_intensity
from cestea_cli.costing.emissions.flows import CarbonChecks, Flow, net_emissions, read_flow, sum_of, trace_carbon
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.expression import where
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation


def grid_flow(operation: "HourlyOperation") -> Flow:
    """Return the grid's flow: emissions [t CO2e/a] = Σ purchase [MWh] × factor [t/MWh]. Sales earn no credit."""
    parts, purchased = operation.parts, operation.resolve("operation.grid.purchased")
    if KEY not in parts.profiles:
        flow = read_flow("grid", "utility", parts.grid, purchased, Substance())
    else:
        emitted = (operation.totals["emitted"] * parts.profiles[KEY].scale).to(YEARLY)
        mean = where(purchased > 0, emitted / purchased, 0)
        factor = parts.grid.ledger.add("grid_emission_factor", mean, "g_CO2e/kWh", "Mean factor of what is bought")
        flow = Flow("grid", "", "utility", parts.grid, Substance(), factor=factor, by_factor=emitted)
    flow.name = "Grid electricity"
    return flow


def describe_boundary(flows: list[Flow], is_levelized: bool) -> str:
    """Describe the system boundary in sentences. The last of `flows` is the product."""
    has_origin = any(flow.has_origin for flow in flows)
    named = [f"{flow.name} for {flow.substance.formula}" for flow in flows if _has_formula_from_name(flow)]
    end = _end_of_boundary(flows[-1], has_origin)
    sentences = {
        f"Boundary: from the supply of the streams that have a factor to {end}.": True,
        "Carbon of stated origin is counted once, where it enters: fossil as CO2, any other as zero.": has_origin,
        "Captured CO2 stays on the account of the plant that it is captured from.": any(
            flow.label == "captured" for flow in flows
        ),
        "Electricity that is sold to the grid earns no credit.": any("sale_price" in flow.block for flow in flows),
        f"A name stands for a formula: {', '.join(named)}.": bool(named),
        "The years are levelized as for LCOP.": is_levelized,
        "This is no life-cycle assessment: construction, catalysts, delivery and land use are left out.": True,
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


def write_emissions(
    root: InputBlock, product: Product, streams: list[Stream], operation: "HourlyOperation | None" = None
) -> Emissions:
    """Write the emissions [t CO2e/a] of the grid, the streams and the product's use, and the carbon intensity."""
    flows = _read_flows(root, product, streams, operation)
    traced, parts, made = trace_carbon(root, flows), [], flows[-1]
    for flow in flows:
        if (amount := net_emissions(flow, traced.get(flow))) is not None:
            with located(flow.block.place, flow.block.path):
                label = f"Emissions of using {flow.name}" if flow is made else f"{flow.name}, emissions"
                parts.append((flow, add_yearly(root, f"emissions.{flow.id}", amount, label)))
    CarbonChecks(root, flows, traced).check()
    yearly = add_yearly(root, "emissions", sum_of(line for _, line in parts), "Emissions")
    write_intensity(product, made.substance, "carbon_intensity", yearly, "Carbon intensity")
    root.ledger.key_figures.append(root.ledger["carbon_intensity"].mark(Kind.TOTAL))
    if made.in_use is not None:
        at_gate = add_yearly(root, "emissions_at_gate", yearly - made.in_use, "Emissions up to the gate")
        write_intensity(product, made.substance, "carbon_intensity_at_gate", at_gate, "Carbon intensity at the gate")
    if "replaces" in product.section:
        write_abatement(product, flows, yearly)
    boundary = yearly.citation = describe_boundary(flows, is_levelized=timeline_of(root).changes(yearly))
    root.warn("product", BOUNDARY_NOTE, boundary, severity="note")
    if unrated := [flow for flow in flows[:-1] if _is_unrated(flow)]:
        message = f"these streams have no emission factor: {', '.join(flow.id for flow in unrated)}"
        root.warn("streams", UNRATED_NOTE, message, "add emission_factor, even if it is 0", "note")
    return Emissions(parts, unrated, boundary)


def _read_flows(
    root: InputBlock, product: Product, streams: list[Stream], operation: "HourlyOperation | None"
) -> list[Flow]:
    """Return the flows of the grid, the streams and the product, in this order."""
    flows = [grid_flow(operation)] if operation is not None and "price" in operation.parts.grid else []
    described = [(each.section.id, each.kind, each.section, each.amount, each.substance) for each in streams]
    described.append(("product", "product", product.section, product.production, product.substance))
    wanted = len(flows) + len(described)
    for name, kind, block, amount, substance in described:
        with root.inputs.findings.collecting(), located(block.place, block.path):
            flows.append(read_flow(name, kind, block, amount, substance))
    if len(flows) < wanted:
        raise InputError
    return flows


def _is_unrated(flow: Flow) -> bool:
    """Return whether a flow lacks a factor. CO2 that leaves, or that is taken from the air, needs none."""
    is_plain_co2 = flow.is_co2 and (not flow.is_incoming or flow.label == "air")
    return flow.by_factor is None and not flow.covers and not is_plain_co2
