"""Every estimate that a plant's screening block allows, and the accuracy to expect of them."""

from dataclasses import dataclass, field

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.product import Product
from cestea_cli.costing.screening.reference_plants import Yardstick, known_plant, library_plants, median_plant
from cestea_cli.costing.screening.step_counts import CAPACITY, Estimate, write_estimate
from cestea_cli.diagnostics import located
from cestea_cli.plant import data_files
from cestea_cli.plant.values.input_block import InputBlock


@dataclass
class ScreeningEstimates:
    estimates: dict[str, Estimate] = field(default_factory=dict)
    yardsticks: list[Yardstick] = field(default_factory=list)
    accuracy: dict[str, str] | None = None


def write_screening(section: InputBlock, economics: Economics, product: Product | None) -> ScreeningEstimates:
    screening, data = ScreeningEstimates(), data_files.entries("screening")
    capacity = product.capacity("t/a") if product else None
    if "capacity" in section:
        capacity = economics.yearly_amount(section, "capacity", at_design=True)
    if capacity is not None:
        capacity = section.ledger.add(CAPACITY, capacity, "t/a", "Capacity")
    for name, about in data["correlations"].items():
        with section.inputs.findings.collecting(), located(section.place, section.path):
            screening.estimates[name] = write_estimate(section, economics, name, about)
    if capacity is not None and "known_plant" in section:
        screening.yardsticks.append(known_plant(section, economics, capacity))
    if capacity is not None and "biorefinery" in section:
        screening.yardsticks.append(median_plant(section.inputs, capacity, section.text("biorefinery")))
    screening.yardsticks += library_plants(section, economics, product)
    if "trl" in section:
        trl = section.number("trl").mean
        screening.accuracy = next(row for row in data["classes"] if trl <= int(row["up_to_trl"]))
    for key in ("hot_steps", "pressurized_steps"):
        if key in section and "steps" in section:
            holds = section.number(key) <= section.number("steps")
            section.check(holds, key, "range", "this is more than all steps", "lower it")
    # Their correlation says what else it needs, so these are not warned of as unused.
    section.inputs.used.update(("screening.taylor_scores", "screening.klumpar_modules"))
    return screening
