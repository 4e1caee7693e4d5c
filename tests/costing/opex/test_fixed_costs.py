"""Fixed costs per product and on capital, items that are bought again, and a fixed charge rate."""

import pytest
from helpers import SIMPLE, data, means, refusal, result, sets, write
from pytest import approx

SECOND = "equipment.membranes={plant_type: fluid, cost: 3 MEUR}"


@pytest.mark.parametrize(
    ("entry", "cost"),
    [
        ("per_product: 5 EUR/t", 5000),
        ("per_product: 1 EUR/MWh", 10_000),
        ("share_of_fci: 2 %", 160_000),
        ("share_of_fci: 2 %/a, item: membranes", 120_000),
        ("annual_cost: = 2 % * fci", 160_000),
        ("annual_cost: = 2 % * equipment.membranes", 60_000),
    ],
)
def test_each_way_to_give_a_fixed_cost(entry, cost):
    changes = (SECOND, "economics.capital_factor=2", "product.lhv=36 MJ/kg", f"fixed_costs.own={{{entry}}}")
    assert means(write(SIMPLE), *changes)["fixed.own"] == approx(cost)


@pytest.mark.parametrize(("life", "years"), [(4, [4, 8]), (5, [5]), (10, []), (12, [])])
def test_an_item_is_bought_again_until_the_plant_closes(life, years):
    changes = ("economics.interest_rate=8 %", f"equipment.unit.lifetime={life} a", "finance={}")
    lines, file = means(write(SIMPLE), *changes), write(SIMPLE)
    present_value = 1e6 * sum(1.08**-year for year in (0, *years))
    by_hand = 50 + present_value / sum(1000 * 1.08**-year for year in range(1, 11))
    assert (lines["lcop"], lines["msp"], lines["unit.unit"]) == approx((by_hand, by_hand, by_hand - 50))
    assert [row["year"] for row in data("cashflow", file, *sets(*changes))["years"] if row["replacement"]] == years


@pytest.mark.parametrize(("hours", "due"), [("1000 h", [5, 9]), ("{by_year: {1: 1500 h, 10: 500 h}}", [4, 9])])
def test_a_life_in_hours_ends_when_the_hours_add_up_to_it(hours, due):
    changes = (f"economics.full_load_hours={hours}", "equipment.unit.lifetime=4500 h", "finance={}")
    assert means(write(SIMPLE), *changes)["fixed.equipment_replacement"] == approx(2 * 1e6 / 10)
    years = data("cashflow", write(SIMPLE), *sets(*changes))["years"]
    assert [row["year"] for row in years if row["replacement"]] == due


def test_a_fixed_charge_rate_takes_the_place_of_the_annuity():
    assert means(write(SIMPLE), "economics.fixed_charge_rate=12 %")["lcop"] == approx(120 + 50)


@pytest.mark.parametrize(("hours", "notes"), [(9999, []), (20_000, ["yet adds 20,000 EUR/a or 20 EUR/t"])])
def test_a_stack_that_outlasts_the_plant_is_noted(hours, notes):
    found = result(write(SIMPLE), f"equipment.unit.stack={{share: 40 %, lifetime: {hours} h}}")
    assert [note["message"].partition(" a, ")[2] for note in found["notes"]] == notes
    assert found["lines"]["fixed.stack_replacement"]["mean"] == approx(4e5 * 1000 / hours)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("fixed_costs.own={annual_cost: 1 EUR, per_product: 1 EUR/t}", "both 'annual_cost' and 'per_product'"),
        ("fixed_costs.own={name: x}", "none of annual_cost"),
        ("fixed_costs.own={share_of_fci: 120 %}", "at most 1"),
        ("fixed_costs.own={share_of_fci: 2 %, item: unti}", "did you mean 'unit'"),
        ("fixed_costs.own={annual_cost: 1 EUR, item: unit}", "goes with share_of_fci"),
        ("fixed_costs.own={per_product: 1 EUR/MWh}", "measured in t/a"),
        ("economics={fixed_charge_rate: 9 %, amortization: 5 a}", "both"),
    ],
)
def test_refusals(change, cause):
    assert cause in refusal("run", write(SIMPLE), "--set", change)
