"""Every estimate that a plant's screening block allows, and the accuracy to expect of them."""

from dataclasses import dataclass, field

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.product import Product
from cestea_cli.costing.screening.reference_plants import ReferencePlant, known_plant, library_plants, median_plant
from cestea_cli.costing.screening.step_counts import CAPACITY, Estimate, write_estimate
from cestea_cli.diagnostics import located
from cestea_cli.plant import data_files
from cestea_cli.plant.values.input_block import InputBlock


@dataclass
class ScreeningEstimates:
    estimates: dict[str, Estimate] = field(default_factory=dict)
    reference_plants: list[ReferencePlant] = field(default_factory=list)
    accuracy: dict[str, str] | None = None


def write_screening(block: InputBlock, economics: Economics, product: Product | None) -> ScreeningEstimates:
    screening, data = ScreeningEstimates(), data_files.entries("screening")
    capacity = product.capacity("t/a") if product else None
    if "capacity" in block:
        capacity = economics.yearly_amount(block, "capacity", at_design=True)
    if capacity is not None:
        capacity = block.ledger.add(CAPACITY, capacity, "t/a", "Capacity")
    for name, about in data["correlations"].items():
        with block.inputs.findings.collecting(), located(block.place, block.path):
            screening.estimates[name] = write_estimate(block, economics, name, about)
    if capacity is not None and "known_plant" in block:
        screening.reference_plants.append(known_plant(block, economics, capacity))
    if capacity is not None and "biorefinery" in block:
        screening.reference_plants.append(median_plant(block.inputs, capacity, block.text("biorefinery")))
    screening.reference_plants += library_plants(block, economics, product)
    if "trl" in block:
        trl = block.number("trl").mean
        screening.accuracy = next(row for row in data["classes"] if trl <= int(row["up_to_trl"]))
    for key in ("hot_steps", "pressurized_steps"):
        if key in block and "steps" in block:
            holds = block.number(key) <= block.number("steps")
            block.check(holds, key, "range", "this is more than the total number of steps", "lower it")
    # The correlations that use these keys report their missing inputs, so the keys get no warning as unused.
    block.inputs.used.update(("screening.taylor_scores", "screening.klumpar_modules"))
    return screening
