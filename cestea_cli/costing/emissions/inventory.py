"""The plant's emissions by stream, and its product's carbon intensity."""

from dataclasses import dataclass

from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.costing.emissions.abatement import write_abatement
from cestea_cli.costing.emissions.carbon import check_carbon, counted, sum_of, trace_carbon
from cestea_cli.costing.emissions.factors import YEARLY
from cestea_cli.costing.emissions.flows import Flow, read_flow
from cestea_cli.costing.emissions.intensity import write_intensity
from cestea_cli.costing.operating.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.section import Section


@dataclass
class Emissions:
    """`parts` add up to the line `emissions`. `unrated` are the flows whose supply or disposal is not counted."""

    parts: list[tuple[Flow, Line]]
    unrated: list[Flow]
    boundary: str


def write_emissions(root: Section, product: Product, streams: list[Stream]) -> Emissions:
    """emissions [t CO2e/a] = the sum over the streams and the product's use."""
    flows = _read_flows(root, product, streams)
    traced, parts, made = trace_carbon(root, flows), [], flows[-1]
    for flow in flows:
        if (amount := counted(flow, traced.get(flow.id))) is not None:
            with located(flow.section.place, flow.section.path):
                label = f"Emissions of {flow.name}" if flow is not made else f"Emissions of using {flow.name}"
                parts.append((flow, root.ledger.add(f"emissions.{flow.id}", amount, YEARLY, label)))
    check_carbon(root, flows, traced)
    yearly = root.ledger.add("emissions", sum_of(line for _, line in parts), YEARLY, "Emissions, as CO2e")
    in_use = made.by_factor if made.factor_is_release else None if made.is_stored else made.carbon
    write_intensity(product, "carbon_intensity", yearly, "Carbon intensity")
    if in_use is not None:
        write_intensity(product, "carbon_intensity_at_gate", yearly - in_use, "Carbon intensity at the gate")
    if "replaces" in product.section:
        write_abatement(product, yearly, in_use)
    emissions = Emissions(parts, [flow for flow in flows[:-1] if _is_unrated(flow)], _boundary(flows, product))
    root.warn("product", BOUNDARY_NOTE, emissions.boundary, severity="note")
    if emissions.unrated:
        message = f"these streams have no emission factor: {', '.join(flow.id for flow in emissions.unrated)}"
        root.warn("streams", UNRATED_NOTE, message, "add emission_factor, even if it is 0", "note")
    return emissions


def _read_flows(root: Section, product: Product, streams: list[Stream]) -> list[Flow]:
    """The streams, and then the product."""
    described = [
        (stream.section.id, stream.kind, stream.section, stream.amount, stream.substance) for stream in streams
    ]
    described.append(("product", "product", product.section, product.production, product.substance))
    flows = []
    for id, kind, section, amount, substance in described:
        with root.inputs.findings.collecting(), located(section.place, section.path):
            flows.append(read_flow(id, kind, section, amount, substance))
    if len(flows) < len(described):
        raise InputError
    return flows


def _is_unrated(flow: Flow) -> bool:
    """CO2 that leaves, or that the plant takes from the air, needs no factor."""
    is_plain_co2 = flow.is_co2 and (not flow.is_incoming or flow.label == "air")
    return flow.by_factor is None and not flow.covers and not is_plain_co2


def _boundary(flows: list[Flow], product: Product) -> str:
    made, labels = flows[-1], {flow.label for flow in flows}
    if made.is_stored:
        end = f"to {made.name}, which keeps its carbon"
    elif made.carbon is not None or made.by_factor is not None:
        end = f"to the use of {made.name}, its combustion included"
    elif product.substance.mass_shares is not None and "C" not in product.substance.mass_shares:
        end = f"to {made.name}, which holds no carbon"
    elif any(flow.has_origin for flow in flows):
        end = f"to the use of {made.name}, with any carbon in it that entered with a stated origin"
    else:
        end = f"to the gate; burning {made.name} is not counted, as it has no formula, mass or factor to count it by"
    sentences = [f"Boundary: from the supply of the streams that have a factor {end}."]
    if any(flow.has_origin for flow in flows):
        sentences.append("Carbon of stated origin is counted once, where it enters: fossil as CO2, any other as zero.")
    if "captured" in labels:
        sentences.append("Captured CO2 stays on the account of the plant that it is captured from.")
    sentences.append("This is no life-cycle assessment: construction, catalysts, delivery and land use are left out.")
    return " ".join(sentences)
