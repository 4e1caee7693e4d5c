"""Constraints, steps in the objective, and the verdict on an optimum, against hand calculations."""

from pathlib import Path

import pytest
from helpers import SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx
from square_days import PRICES, every_day, on_sun

from cestea_cli import optimize, override

SOLAR, ELECTROLYZER = "operation.generators.solar.capacity", "operation.electrolyzer.capacity"


def sun_and_grid(grid=None, **blocks):
    """With s MW of solar power, the carbon intensity is 20 − 2 s t/t.

    Up to 5 MW the electrolyzer has 5 MW, and TCOP is 1.376 − 0.0376 s MEUR/a. Above, both have s MW, and TCOP is
    0.876 + 0.0624 s MEUR/a.
    """
    grid = {"price": "20 EUR/MWh", "emission_factor": "400 g/kWh"} | (grid or {})
    return on_sun({"grid": grid}, rate="876 t/a", **blocks)


def subject_to(*constraints):
    return [part for constraint in constraints for part in ("--subject-to", constraint)]


def sizes(found):
    return [entry["after"] for entry in found["inputs"].values()]


def test_a_limit_on_the_carbon_intensity_and_its_shadow_price():
    found = data("optimize", sun_and_grid(), *subject_to("carbon_intensity<=4 t/t", "fci<=50 MEUR"))
    carbon, budget = found["constraints"]
    assert (sizes(found), found["after"]) == (approx([8, 8], rel=1e-4), approx(1_375_200 / 876, rel=1e-4))
    assert (carbon["binds"], carbon["shadow_price"]) == (True, approx(31_200 / 876, rel=0.02))
    assert carbon["value"] <= carbon["at_most"] == 4
    assert (budget["binds"], budget["saving"], found["local"]) == (False, 0, False)


def test_a_budget():
    found = optimize(sun_and_grid(), subject_to="fci<=6.5 MEUR")
    assert found.after == approx(1_263_200 / 876, rel=1e-4)
    assert found.constraints[0].saving == approx(0.13 * 37_600 / 876, rel=0.01)
    assert "FCI ≤ 6.5" in str(found) and "would lower LCOP by 5.5" in " ".join(str(found).split())


def test_a_budget_sets_the_size_of_a_plant_without_a_rate():
    """Each MW of both costs 1.5 MEUR, and earns 10 a × 87.6 t/a × 5,000 EUR/t."""
    file = on_sun(finance={"discount_rate": 0, "tax_rate": 0}, product={"price": "5000 EUR/t"})
    found = data("optimize", file, "--line", "npv", *subject_to("fci<=45 MEUR"))
    assert (sizes(found), found["after"]) == (approx([30, 30], rel=1e-4), approx(30 * 2.88e6, rel=1e-4))
    assert data("optimize", file, *subject_to("fci<=6 MEUR"))["after"] == approx(1.5e6 / 876, rel=1e-4)


def test_constraints_that_conflict_are_named():
    constraints = subject_to("carbon_intensity<=4 t/t", "lcop<=9000 EUR/t", "fci<=6.5 MEUR")
    said = " ".join(refusal("optimize", sun_and_grid(), *constraints).split())
    assert "carbon_intensity <= 4 t/t together with fci <= 6.5 MEUR; the nearest give" in said
    assert "lcop" not in said
    assert "the nearest give fci = 5,000,0" in " ".join(
        refusal("optimize", sun_and_grid(), *subject_to("fci<=1 MEUR")).split()
    )


@pytest.mark.slow
def test_a_constraint_holds_in_the_dispatch_that_run_gives():
    """Power has a negative price for half of the day, so `run` buys it then and curtails the solar field."""
    price = PRICES | {"values": every_day(*[20] * 6, *[-1] * 3, *[20] * 15)}
    file = sun_and_grid({"price": price})
    found = data("optimize", file, *subject_to("carbon_intensity<=8 t/t"), "--save", "best.yaml")
    # Nine hours of sun give 60 % of the 120 MWh of a day.
    assert sizes(found) == approx([8, 8], rel=2e-3)
    assert means("best.yaml")["carbon_intensity"] <= 8
    assert found["local"]


CURVED = sets(
    "equipment.unit.cost== 1 MEUR * (product.rate / 1 t/h)^0.5",
    "streams.power.rate== 0.125 MW * (product.rate / 1 t/h)^2",
)
"""LCOP is 100 EUR/t / √size + 6.25 EUR/t × size."""


def test_constraints_on_plain_inputs():
    options = write(SIMPLE), *CURVED, "--vary", "product.rate=0.1..50 t/h"
    found = data("optimize", *options, *subject_to("fci<=1.5 MEUR"))
    assert (sizes(found), found["after"]) == (approx([2.25], rel=1e-5), approx(100 / 1.5 + 6.25 * 2.25, rel=1e-5))
    assert found["constraints"][0]["saving"] == approx(0.3774, rel=1e-2)
    found = data("optimize", *options, *subject_to("production>=9 kt/a"))
    assert (sizes(found), found["local"]) == ([9], False)
    assert "needs <= or >=" in refusal("optimize", *options, *subject_to("fci=1 MEUR"))


def test_the_optimum_on_a_curved_constraint():
    """100 a + 400 b is least on a b = 1 at a = 2."""
    parts = "parameters: {a: 1, b: 1}\nresults: {cost: {formula: = 100 * a + 400 * b}, area: {formula: = a * b}}\n"
    found = optimize(
        write(SIMPLE + parts),
        {"parameters.a": "0.1..9", "parameters.b": "0.1..9"},
        line="results.cost",
        subject_to="results.area>=1",
    )
    assert found.after == approx(400, rel=2e-5)
    assert found.constraints[0].shadow_price == approx(200, rel=0.02)


def test_many_inputs_share_one_constraint():
    """The least Σ k² / x_k with Σ x_k = 20 is (Σ k)² / 20, by the Cauchy-Schwarz inequality."""
    names = {f"x{k}": k for k in range(1, 15)}
    results = {"f": " + ".join(f"{k * k} / {name}" for name, k in names.items()), "g": " + ".join(names)}
    changes = {
        "parameters": dict.fromkeys(names, 1),
        "results": {key: {"formula": f"= {text}"} for key, text in results.items()},
    }
    ranges = {f"parameters.{name}": "0.01..100" for name in names}
    found = optimize(override(write(SIMPLE), changes), ranges, line="results.f", subject_to="results.g<=20")
    assert (found.after, found.is_local) == (approx(105**2 / 20, rel=1e-5), False)


def test_a_constraint_may_bind_from_afar():
    options = "--vary", "equipment.unit.count=1..9", *subject_to("fci<=2.5 MEUR")
    file = write(SIMPLE + "fixed_costs: {losses: {annual_cost: = 2.5 MEUR/a / equipment.unit.count}}")
    found = data("optimize", file, *sets("equipment.unit.count=1"), *options)
    assert (sizes(found), found["constraints"][0]["saving"]) == ([2], approx(1450 - 1000))
    assert (
        "Removing it would lower LCOP by 450"
        in cestea("optimize", file, *sets("equipment.unit.count=1"), *options).prose
    )


@pytest.mark.parametrize(
    ("term", "solar", "value"),
    [
        ("- if(carbon_intensity < 4 t/t, 500 EUR/t, 0 EUR/t)", 8, 1_375_200 / 876 - 500),
        ("- if(carbon_intensity < 4 t/t, 100 EUR/t, 0 EUR/t)", 5, 1_188_000 / 876),
        ("+ max(carbon_intensity - 4 t/t, 0 t/t) * 100 EUR/t", 8, 1_375_200 / 876),
        (
            "- if(carbon_intensity <= 2 t/t, 900 EUR/t, if(carbon_intensity <= 6 t/t, 300 EUR/t, 0 EUR/t))",
            9,
            1_437_600 / 876 - 900,
        ),
        ("+ if(fci > 6 MEUR, 400 EUR/t, 0 EUR/t)", 2, 1_300_800 / 876),
    ],
)
def test_both_sides_of_a_step_are_searched(term, solar, value):
    found = data("optimize", sun_and_grid(results={"net": {"formula": f"= lcop {term}"}}), "--line", "results.net")
    assert (sizes(found)[0], found["after"]) == approx((solar, value), rel=1e-3)
    assert found["local"] and "results.net has a step or a kink" in found["why_local"]


@pytest.mark.parametrize(
    ("formula", "is_global"),
    [
        ("(x - 3)^2 + 1 / y", True),
        ("(x^2 + 4) / (x + y)", True),
        ("x^2 / y + y - x^0.5", True),
        ("x + y + if(x > 20, 5, 0) + max(y, 0.5)", True),
        ("x * (10 - x) + y", False),
        ("x * y - 3 * x - 3 * y", False),
        ("x^0.5 + 1 / x + y", False),
        ("x + y + if(x > 2, 5, 0)", False),
        ("x + y - 1e-9 * (x - 1)^4", False),
    ],
)
def test_an_optimum_is_global_only_if_its_structure_is_convex(formula, is_global):
    file = write(SIMPLE + f"parameters: {{x: 2, y: 2}}\nresults: {{f: {{formula: '= {formula}'}}}}")
    found = optimize(file, {"parameters.x": "1..9", "parameters.y": "1..9"}, line="results.f")
    assert found.is_local != is_global
    assert ("no other values do better" in " ".join(str(found).split())) == is_global


def test_a_one_sided_limit_stays_in_the_saved_file():
    expect = {"carbon_intensity": {"max": "4 t/t"}, "fci": {"min": "19 MEUR", "max": "21 MEUR"}}
    outcome = cestea("optimize", sun_and_grid(expect=expect), "--save", "best.yaml")
    assert '--subject-to "carbon_intensity<=4 ' in outcome.err
    assert "fci: null" in Path("best.yaml").read_text()
    assert cestea("run", "best.yaml").status == 1


def test_the_cost_of_a_rule_is_that_of_a_plant_sized_without_it():
    """The limit of 4 t/t takes 8 MW of solar power, in place of 5 MW."""
    file = sun_and_grid({"emission_limit": "4 t/t"})
    rule = data("optimize", file)["rules"]["operation.grid.emission_limit"]
    assert rule == approx({"without": 1_188_000 / 876, "cost": 187_200 / 876}, rel=1e-3)
    assert "Emission limit costs 213.7 EUR/t" in cestea("optimize", file).prose
