import math

import pytest
from helpers import METHANOL, SHIPPED, SIMPLE, cestea, data, means, write


def parts(lines, prefix):
    return {name.removeprefix(prefix): value for name, value in lines.items() if name.startswith(prefix)}


@pytest.mark.parametrize("method", ["cestea", "towler", "turton", "hand", "annuity"])
def test_sections_add_up_under_every_method(method):
    lines = {
        name: span["mean"] for name, span in data("run", METHANOL, "--method", method)["results"][0]["lines"].items()
    }
    assert math.fsum(parts(lines, "section.").values()) == pytest.approx(lines["lcop"], rel=1e-13)


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_sections_add_up_in_every_shipped_plant(file):
    lines = means(file)
    assert math.fsum(parts(lines, "section.").values()) == pytest.approx(lines.get("lcop", 0), rel=1e-13)


def test_capital_is_shared_by_fci_and_named_costs_go_to_their_section():
    file = write(
        """
        method: annuity
        basis: {currency: EUR, year: 2023}
        economics: {interest_rate: 0, lifetime: 10 a, full_load_hours: 1000 h, capital_factor: 2}
        product: {name: fuel, rate: 1 t/h}
        equipment:
          reactor: {plant_type: fluid, cost: 3 MEUR, section: Synthesis}
          tank: {plant_type: fluid, cost: 1 MEUR}
        streams:
          power: {kind: utility, rate: 1 MW, price: 50 EUR/MWh, section: synthesis}
          heat: {kind: byproduct, rate: 1 MW, price: 10 EUR/MWh}
        fixed_costs:
          rent: {annual_cost: 20 kEUR/a, section: Area 1.2}
          guard: {annual_cost: 5 kEUR/a}
        """
    )
    lines = means(file)
    # FCI is 8 MEUR, written off in ten years over 1000 t/a: 800 EUR/t, three quarters of it the reactor's.
    assert parts(lines, "unit.") == pytest.approx({"reactor": 600, "tank": 200})
    expected = {"Synthesis": 650, "equipment": 200, "streams": -10, "Area 1_2": 20, "plant": 5}
    assert parts(lines, "section.") == pytest.approx(expected)


def test_overhead_is_split_between_capital_and_plant_and_a_stack_stays_with_its_unit():
    lines = means(METHANOL)
    annuity, interest = 0.07 / (1 - 1.07**-25), 0.15 / 0.85 * (1.07**25 - 1) / 25
    # Maintenance with supplies and its overhead, then property tax and insurance.
    rate = annuity + interest + 0.03 * (1 + 0.15 + 0.6) + 0.02 + 0.01
    assert lines["capital_charge_rate"] == pytest.approx(rate)
    yearly = lines["fci.electrolyzer"] * rate + lines["fixed.stack_replacement"]
    assert lines["unit.electrolyzer"] == pytest.approx(yearly / 75_000)


def test_a_plant_without_capital_keeps_the_interest_on_its_working_capital():
    changes = ("equipment.unit.cost=0 EUR", "economics.working_capital=1 MEUR", "economics.interest_rate=10 %")
    lines = means(write(SIMPLE), *changes, "economics.working_capital_interest=simple")
    assert parts(lines, "section.") == pytest.approx({"equipment": 0, "streams": 50, "plant": 100})


def test_run_names_the_largest_drivers_before_the_equipment():
    text = cestea("run", write(SIMPLE), "--details").prose
    assert text.index("Largest drivers: Unit (66.7 %), Power (33.3 %).") < text.index("Equipment, MEUR")
