"""A plant's emissions by stream, its carbon intensity and its abatement cost."""

from typing import TYPE_CHECKING

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Figure, Page, Paragraph, Table
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.plant_tables import add_span, without_repeats

if TYPE_CHECKING:
    from cestea_cli.costing.emissions.flows import Flow

_INTENSITIES = (
    "carbon_intensity",
    "carbon_intensity_at_gate",
    "delivered_carbon_intensity",
    "replaced.carbon_intensity",
)
_ORIGINS = {
    "fossil": "fossil carbon",
    "biogenic": "biogenic carbon",
    "air": "from the air",
    "captured": "captured",
    "supplier": "carbon counted at the supplier",
}


def emission_blocks(plant: CostedPlant) -> Page:
    """Return the tables of emissions, or nothing for a plant without emission factors."""
    if plant.emissions is None:
        return []
    sentences = [plant.emissions.boundary]
    if unrated := plant.emissions.unrated:
        sentences.insert(0, f"Without an emission factor: {', '.join(flow.name for flow in unrated)}.")
    return [_by_stream(plant), _results(plant), *(Paragraph(sentence, "faint") for sentence in sentences)]


def _by_stream(plant: CostedPlant) -> Table:
    assert plant.emissions is not None
    ledger = plant.ledger
    whole, intensity, made = ledger["emissions"], ledger["carbon_intensity"], ledger["production"]
    lines = [whole, *(line for _, line in plant.emissions.parts)]
    per_unit = {line.name: (line / made).to(intensity.unit).mean for line in lines}
    yearly = scale_for((line.mean for line in lines), "t/a")
    specific = scale_for(per_unit.values(), ledger.unit_of(intensity).replace("_CO2e", ""))
    table = Table("Emissions, as CO2e", ["", yearly.unit, specific.unit, ""], "<>><")

    def figures(line: Line) -> list[Figure]:
        return [Figure(yearly(line.mean), line.name), Figure(specific(per_unit[line.name]), line.name)]

    for flow, line in plant.emissions.parts:
        name = f"Use of {flow.name}" if flow.is_sold and not flow.is_stored else flow.name
        table.add(name, *figures(line), _remark(plant, flow), indent=1)
    table.add("Total", *figures(whole), tone="strong")
    return table


def _remark(plant: CostedPlant, flow: "Flow") -> str:
    """Say how the flow's emissions were calculated."""
    remarks = []
    if flow.factor is not None:
        factor = plant.ledger.show(flow.factor).replace("_CO2e", "").replace("_LHV", "")
        remarks.append(f"credit of {factor}" if flow.kind == "byproduct" else factor)
    if flow.has_origin:
        remarks.append(_ORIGINS[flow.label])
    elif flow.is_stored:
        remarks.append("carbon stored")
    elif not flow.is_incoming and flow.carbon is not None and flow.carbon.mean:
        share = plant.ledger.lines.get(f"carbon.traced.{flow.outlet}")
        if share is not None and share.mean > 0:
            remarks.append(f"{figure(flow.leaving.mean * share.mean)} t/a counted on entering")
        elif not flow.factor_is_release:
            remarks.append("carbon released")
    return ", ".join(remarks)


def _results(plant: CostedPlant) -> Table:
    ledger, table = plant.ledger, Table("", ["", "min", "mean", "max", ""], "<>>><")
    for name in (name for name in _INTENSITIES if name in ledger):
        add_span(table, plant, ledger[name], "strong" if name == "carbon_intensity" else "")
        for line in ledger.under(name):
            add_span(table, plant, line, label="")
    for name in ("avoided_emissions", "emission_saving", "abatement_cost"):
        if name in ledger:
            add_span(table, plant, ledger[name], "strong" if name == "abatement_cost" else "")
    return without_repeats(table)
