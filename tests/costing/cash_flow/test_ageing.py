"""When stacks and items are replaced, against a count hour by hour."""

import random
from collections import Counter

import pytest
from helpers import SIMPLE, means, result, write
from pytest import approx

YEARS = range(1, 11)


def by_year(hours):
    points = ", ".join(f"{year}: {count} h" for year, count in zip(YEARS, hours, strict=True))
    return f"economics.full_load_hours={{by_year: {{{points}}}}}"


def paid(*changes):
    lines = means(write(SIMPLE), "finance={}", *changes)
    return {year: round(-cost / 1e3, 6) for year in YEARS if (cost := lines[f"cashflow.replacement.{year}"])}


def counted(hours, stack_life, item_life):
    """Return the kEUR paid in each year. A part that is worn out is replaced unless the plant has run its last hour."""
    costs, stack, item = Counter(), 0, 0
    for year in [year for year, count in zip(YEARS, hours, strict=True) for _ in range(count // 500)][:-1]:
        stack, item = stack + 500, item + 500
        if item == item_life:
            costs[year], stack, item = costs[year] + 1000, 0, 0
        elif stack == stack_life:
            costs[year], stack = costs[year] + 300, 0
    return dict(costs)


@pytest.mark.parametrize("seed", range(12))
def test_parts_age_by_their_hours_as_they_add_up(seed):
    draw = random.Random(seed)
    hours = [draw.choice([0, 1000, 2500, 8000]) for _ in range(9)] + [4000]
    stack, item = draw.choice([1500, 4000, 9000]), draw.choice([None, 3000, 8000, 14000])
    changes = [by_year(hours), f"equipment.unit.stack={{share: 30 %, lifetime: {stack} h}}"]
    assert paid(*changes, *([f"equipment.unit.lifetime={item} h"] if item else [])) == counted(hours, stack, item)


@pytest.mark.parametrize(
    ("due", "expected"),
    [("end_of_life", {2: 300, 4: 1000, 6: 300, 8: 1000}), ("year_after", {3: 300, 5: 1000, 7: 300, 9: 1000})],
)
def test_a_new_item_comes_with_a_new_stack(due, expected):
    item = ("equipment.unit.stack={share: 30 %, lifetime: 2000 h}", "equipment.unit.lifetime=4 a")
    assert paid(*item, f"finance.replacements_due={due}") == expected


@pytest.mark.parametrize("due", ["end_of_life", "year_after"])
@pytest.mark.parametrize("first", ["", ", first: 2"])
def test_equal_hours_by_year_give_what_constant_hours_give(due, first):
    changes = (
        f"finance.replacements={{lining: {{cost: 70 kEUR, every: 2400 h{first}}}}}",
        f"finance.replacements_due={due}",
    )
    assert paid(*changes, by_year([1000] * 10)) == paid(*changes)


def test_lcop_discounts_an_item_from_the_moment_that_its_hours_are_reached():
    changes = (by_year([500] * 4 + [2000] * 6), "equipment.unit.lifetime=7000 h", "economics.interest_rate=10 %")
    annuity = 0.1 / (1 - 1.1**-10)
    assert means(write(SIMPLE), *changes)["fixed.equipment_replacement"] == approx(1e6 * 1.1**-6.5 * annuity)


def test_a_ramp_up_has_fewer_hours():
    assert paid("equipment.unit.lifetime=5000 h", "finance.ramp_up=[20 %, 60 %]") == {7: 1000}


def test_an_idle_year_charges_no_stack_and_earns_no_credit():
    stack = "equipment.unit.stack={share: 30 %, lifetime: 3000 h}"
    credit = "finance.credits.clean={per_product: = carbon_intensity * 100 EUR/t}"
    lines = means(write(SIMPLE), by_year([0] + [1000] * 9), stack, credit, "streams.power.emission_factor=0.2 t/MWh")
    assert lines["fixed.stack_replacement"] == approx(0.9 * 100e3)
    assert (lines["cashflow.credits.1"], lines["cashflow.credits.2"]) == approx((0, 20e3))


def test_the_assumptions_that_move_lcop_are_noted():
    changes = ("method=cestea", "equipment.unit.plant_type=electrolyzer", "equipment.unit.section=Electrolysis")
    notes = {note["code"]: note["message"] for note in result(write(SIMPLE), *changes)["notes"]}
    assert "no stack replacement is charged for unit" in notes["no-stack"]
    assert "1 process step, one for each section label" in notes["labor-steps"]
    given = ("labor.steps=2", "equipment.unit.stack={share: 30 %, lifetime: 5 a}")
    assert not {"no-stack", "labor-steps"} & {note["code"] for note in result(write(SIMPLE), *changes, *given)["notes"]}
