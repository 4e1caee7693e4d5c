"""The plant's emissions by stream, and its product's carbon intensity."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.costing.emissions.abatement import write_abatement
from cestea_cli.costing.emissions.boundary import describe_boundary
from cestea_cli.costing.emissions.carbon import counted, sum_of, trace_carbon
from cestea_cli.costing.emissions.doubts import CarbonDoubts
from cestea_cli.costing.emissions.factors import add_yearly
from cestea_cli.costing.emissions.flows import Flow, read_flow
from cestea_cli.costing.emissions.grid import grid_flow
from cestea_cli.costing.emissions.intensity import write_intensity
from cestea_cli.costing.operating.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.section import Section

if TYPE_CHECKING:
    from cestea_cli.costing.operation.lines import Operation


@dataclass
class Emissions:
    """`parts` add up to the line `emissions`. `unrated` are the flows whose supply or disposal is not counted."""

    parts: list[tuple[Flow, Line]]
    unrated: list[Flow]
    boundary: str


def write_emissions(
    root: Section, product: Product, streams: list[Stream], operation: "Operation | None" = None
) -> Emissions:
    """emissions [t CO2e/a] = the sum over the grid, the streams and the product's use."""
    flows = _read_flows(root, product, streams, operation)
    traced, parts, made = trace_carbon(root, flows), [], flows[-1]
    for flow in flows:
        if (amount := counted(flow, traced.get(flow))) is not None:
            with located(flow.section.place, flow.section.path):
                label = f"Emissions of using {flow.name}" if flow is made else f"{flow.name}, emissions"
                parts.append((flow, add_yearly(root, f"emissions.{flow.id}", amount, label)))
    CarbonDoubts(root, flows, traced).check()
    yearly = add_yearly(root, "emissions", sum_of(line for _, line in parts), "Emissions")
    write_intensity(product, made.substance, "carbon_intensity", yearly, "Carbon intensity")
    if made.in_use is not None:
        at_gate = add_yearly(root, "emissions_at_gate", yearly - made.in_use, "Emissions up to the gate")
        write_intensity(product, made.substance, "carbon_intensity_at_gate", at_gate, "Carbon intensity at the gate")
    if "replaces" in product.section:
        write_abatement(product, flows, yearly)
    boundary = yearly.citation = describe_boundary(flows, is_levelized=root.inputs.timeline.changes(yearly))
    root.warn("product", BOUNDARY_NOTE, boundary, severity="note")
    if unrated := [flow for flow in flows[:-1] if _is_unrated(flow)]:
        message = f"these streams have no emission factor: {', '.join(flow.id for flow in unrated)}"
        root.warn("streams", UNRATED_NOTE, message, "add emission_factor, even if it is 0", "note")
    return Emissions(parts, unrated, boundary)


def _read_flows(root: Section, product: Product, streams: list[Stream], operation: "Operation | None") -> list[Flow]:
    """The grid, the streams, and last the product."""
    flows = [grid_flow(operation)] if operation is not None and "price" in operation.parts.grid else []
    described = [(each.section.id, each.kind, each.section, each.amount, each.substance) for each in streams]
    described.append(("product", "product", product.section, product.production, product.substance))
    wanted = len(flows) + len(described)
    for name, kind, section, amount, substance in described:
        with root.inputs.findings.collecting(), located(section.place, section.path):
            flows.append(read_flow(name, kind, section, amount, substance))
    if len(flows) < wanted:
        raise InputError
    return flows


def _is_unrated(flow: Flow) -> bool:
    """CO2 that leaves, or that the plant takes from the air, needs no factor."""
    is_plain_co2 = flow.is_co2 and (not flow.is_incoming or flow.label == "air")
    return flow.by_factor is None and not flow.covers and not is_plain_co2
