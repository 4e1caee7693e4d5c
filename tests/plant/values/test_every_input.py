"""Every input that a plant lists can be set, swept and sampled."""

import re

import pytest
from helpers import PLANTS, SHIPPED, SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx

from cestea_cli.costing.build import build_plant
from cestea_cli.plant.reading.document import load_document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import derive, parse_override
from cestea_cli.studies.evaluator import numeric_path, varied_line, with_inputs_fixed

BIOCARBON, SALARY = PLANTS / "biocarbon.yaml", "labor.staff.plant_engineer.salary"


def own(plant, line):
    """The library's formulas name figures that a plant cannot, so their values stand in."""
    money = f"{plant.basis.currency}_{plant.basis.year}"
    is_private = line.written.startswith("=") and not line.place.by_user
    return f"{line.mean!r} {line.unit.named(money)}" if is_private else line.written


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_setting_every_input_to_its_own_value_changes_nothing(file):
    document = load_document(file)
    plant = build_plant(document)
    inputs = [line for line in plant.ledger.lines.values() if line.place is not None]
    changed = build_plant(derive(document, (), [parse_override(f"{line.name}={own(plant, line)}") for line in inputs]))
    # The rates of the tables are written with six digits.
    assert changed.ledger[plant.headline].mean == approx(plant.ledger[plant.headline].mean, rel=1e-5)
    assert [line.name for line in inputs if changed.ledger[line.name].place.origin != "option"] == []
    numbers = [line for line in inputs if re.match(r"-?\d", line.written) and line.name not in plant.inputs.unused]
    samples = {numeric_path(document, line.name, line.place): [Text.at(line.written, line.place)] for line in numbers}
    varied = with_inputs_fixed(document, samples)
    assert all(varied_line(varied, line.name, line.place).is_number for line in numbers)


def test_one_of_the_methods_positions_changes_and_the_others_stay():
    before, after = means(BIOCARBON), means(BIOCARBON, f"{SALARY}=192000 USD_2015/a")
    assert after["fixed.labor"] - before["fixed.labor"] == approx(before["staff.plant_engineer"])
    options = "--vary", f"{SALARY}=96000;192000 USD_2015/a", "--line", "fixed.labor", "--format", "csv"
    swept = [float(list(row.values())[1]) for row in cestea("sweep", BIOCARBON, *options).rows]
    assert swept == approx([before["fixed.labor"], after["fixed.labor"]])


def test_a_source_of_a_technology_changes_and_a_misspelt_one_is_no_new_one():
    item = "equipment.unit={cost: null, plant_type: null, technology: pem_electrolyzer, scale: 100 MW, only: doe}"
    cost = "equipment.unit.sources.%s.specific_cost=%s EUR_2023/kW"
    cheap, dear = (means(write(SIMPLE), item, cost % ("doe", price))["tpec"] for price in (500, 1000))
    assert dear == approx(2 * cheap)
    assert "no path 'equipment.unit.sources.dos'" in refusal("run", write(SIMPLE), *sets(item, cost % ("dos", 500)))


def test_a_misspelt_position_is_no_new_one():
    said = refusal("run", BIOCARBON, *sets("labor.staff.plant_enginer.salary=1 kUSD"))
    assert "did you mean 'plant_engineer'" in said
    assert "no staff" in refusal("run", write(SIMPLE), *sets(f"{SALARY}=1 kEUR"))


@pytest.mark.parametrize(
    "spread", ["uniform: [5 %, 5 %]", "triangular: [5 %, 5 %, 5 %]", "pert: [5 %, 5 %, 5 %]", "normal: [5 %, 0 %]"]
)
def test_a_distribution_without_width_gives_the_value_of_run(spread):
    file = write(f"{SIMPLE}uncertainty: {{economics.interest_rate: {{{spread}}}}}")
    # 1 MEUR × 0.129505 over 1000 t, and 50 EUR/t of power.
    assert data("montecarlo", file, "--samples", "100")["lines"]["lcop"]["mean"] == approx(179.505, rel=1e-5)
