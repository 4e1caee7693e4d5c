"""`optimize`, against hand calculations and against trying every size."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from helpers import PLANTS, ROOT, SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx
from square_days import on_prices, on_sun, priced

from cestea_cli.api.optimize import optimize
from cestea_cli.api.plants import loads

CASE_A = ROOT / "tests" / "data" / "hourly" / "case-a.yaml"
TEXAS = ROOT / "reference_data" / "profiles" / "texas-2013.csv"
SOLAR, ELECTROLYZER = "operation.generators.solar.capacity", "operation.electrolyzer.capacity"


def chosen(found):
    return {path: entry["after"] for path, entry in found["inputs"].items()}


def optimum(file, *overrides, options=()):
    return data("optimize", file, *sets(*overrides), *options)


@cache
def every_size():
    """Electrolyzer, solar field, and the least wind farm with which they make case a's 1.04 TWh, in MW."""
    wind, sun = np.loadtxt(TEXAS, delimiter=",", skiprows=1, usecols=(1, 2)).T
    electrolyzer, solar = (axis.ravel() for axis in np.meshgrid(np.arange(150, 300, 10.0), np.arange(0, 400, 20.0)))
    farm = np.zeros(len(solar))
    for _ in range(8):
        power = farm[:, None] * wind + solar[:, None] * sun
        farm += (1.04e6 - np.minimum(power, electrolyzer[:, None]).sum(axis=1)) / (
            (power < electrolyzer[:, None]) @ wind
        )
    return electrolyzer, solar, farm


def escalated(item, cost, scale, exponent, more=""):
    law = f"reference_cost: {cost} MEUR_2023, reference_scale: {scale} MW, scaling_factor: {exponent}"
    return f"equipment.{item}={{specific_cost: null, {law}{more}}}"


def in_trains(size):
    trains = np.ceil(size / 50)
    return trains * 7.5e6 * (size / trains / 50) ** 0.4


@pytest.mark.parametrize(
    ("change", "electrolyzer_cost", "solar_cost", "is_local"),
    [
        (escalated("electrolyzer", 150, 100, 0.6), lambda size: 15e6 * (size / 100) ** 0.6, None, True),
        (escalated("electrolyzer", 150, 100, 1.5), lambda size: 15e6 * (size / 100) ** 1.5, None, False),
        (escalated("electrolyzer", 75, 50, 0.4, ", max_scale: 50 MW"), in_trains, None, True),
        (escalated("solar", 200, 100, 0.7), None, lambda size: 20e6 * (size / 100) ** 0.7, True),
        ("equipment.electrolyzer.max_scale=20 MW", None, None, False),
    ],
)
def test_no_size_does_better_under_the_plants_own_cost_curve(change, electrolyzer_cost, solar_cost, is_local):
    electrolyzer, solar, wind = every_size()
    costs = electrolyzer_cost(electrolyzer) if electrolyzer_cost else 150e3 * electrolyzer
    costs = costs + (solar_cost(solar) if solar_cost else 70e3 * solar) + 150e3 * wind
    found = optimum(CASE_A, change)
    assert 0.99 * costs.min() < found["lines"]["tcop"]["after"] < 1.00002 * costs.min()
    assert found["local"] == is_local


def test_fixed_cost_factors_and_formulas_weigh_like_capital():
    """In the cheap hours alone, 6.67 MW more save 1.557 MEUR/a: worth it up to 233,600 EUR/a for a MW."""
    file, upkeep = on_prices(rate="584 t/a"), f"fixed_costs={{upkeep: {{annual_cost: = {ELECTROLYZER} * 40 EUR/kW/a}}}}"
    factor = "factors.operation_and_maintenance=10 %"
    assert chosen(optimum(file, factor)) == approx({ELECTROLYZER: 10}, rel=1e-4)
    assert chosen(optimum(file, factor, upkeep)) == approx({ELECTROLYZER: 10 / 3}, rel=1e-4)


def test_a_part_that_does_not_pay_is_not_built():
    found = optimum(on_sun({"grid": {"price": "5 EUR/MWh"}}, rate="876 t/a"))
    assert chosen(found) == approx({SOLAR: 0, ELECTROLYZER: 5}, rel=1e-4)
    assert found["inputs"][SOLAR]["bound"] == "zero"


def test_bounds_and_kept_capacities():
    file = on_sun({"grid": {"price": "200 EUR/MWh"}}, rate="876 t/a")
    found = optimum(file, "operation.generators.solar.max_capacity=8000 kW")
    assert chosen(found) == approx({SOLAR: 8, ELECTROLYZER: 8}, rel=1e-4)
    assert [entry["bound"] for entry in found["inputs"].values()] == ["max_capacity", None]
    assert chosen(optimum(file, "operation.electrolyzer.min_capacity=12 MW"))[ELECTROLYZER] == 12
    for name in (SOLAR, "solar"):
        assert chosen(optimum(file, options=("--keep", name))) == approx({ELECTROLYZER: 10}, rel=1e-4)


def test_a_rate_that_does_not_follow_its_part_is_warned_of():
    def warnings(**amount):
        water = {"kind": "utility", "price": "1 EUR/t"} | amount
        return cestea("optimize", on_sun(rate="876 t/a", streams={"water": water})).err

    assert "skews the optimum" in warnings(rate="2 t/h")
    assert warnings(per_product="10 t/t") == warnings(rate=f"= {ELECTROLYZER} * 0.2 t/MWh") == ""


def test_a_file_with_decimal_commas_reads_its_optimum_right():
    file = on_sun(rate="10810,1 t/a", decimal_mark="comma")
    options = "--save", "best.yaml", "--vary", "equipment.solar.specific_cost=1.000..2.000 EUR_2023/kW"
    found = optimum(file, "equipment.electrolyzer.specific_cost=2.000 EUR_2023/kW", options=options)
    assert found["after"] == means("best.yaml")["lcop"] == approx(3e6 / 876, rel=1e-4)


def test_a_first_guess_need_not_run():
    found = optimum(on_sun(rate="876 t/a"), f"{SOLAR}=0 MW", f"{ELECTROLYZER}=1 kW")
    assert chosen(found) == approx({SOLAR: 10, ELECTROLYZER: 10_000}, rel=1e-4)
    assert found["before"] is None
    assert "cannot make this much" in found["notes"][0]


def test_capacities_that_are_formulas():
    file = on_sun(rate="876 t/a", parameters={"power": "15 MW"})
    found = optimum(file, f"{ELECTROLYZER}== power", "equipment.electrolyzer.scale== power")
    assert chosen(found) == approx({SOLAR: 10, "parameters.power": 10}, rel=1e-4)
    tied = optimum(file, f"{SOLAR}== 0.5 * {ELECTROLYZER}", options=("--keep", SOLAR))
    assert chosen(tied) == approx({ELECTROLYZER: 20}, rel=1e-4)


def test_without_a_rate_one_capacity_sets_the_size():
    found = optimum(on_sun())
    assert chosen(found) == approx({SOLAR: 10}, rel=1e-4)
    assert found["after"] == approx(1.5e6 / 876, rel=1e-4)
    assert chosen(optimum(on_sun(), options=("--keep", SOLAR))) == approx({ELECTROLYZER: 20}, rel=1e-4)


def test_vary_needs_no_operation():
    """100 EUR/t × (size / 1 t/h)^-0.5 + 6.25 EUR/t × size is least at 4 t/h."""
    changes = (
        "equipment.unit.cost== 1 MEUR * (product.rate / 1 t/h)^0.5",
        "streams.power.rate== 0.125 MW * (product.rate / 1 t/h)^2",
    )
    found = optimum(write(SIMPLE), *changes, options=("--vary", "product.rate=0.1..50 t/h"))
    assert (chosen(found), found["after"]) == (approx({"product.rate": 4}, rel=1e-4), approx(75))
    both = ("--vary", "product.rate=5..50 t/h", "--vary", "streams.power.price=50..90 EUR/MWh")
    assert list(chosen(optimum(write(SIMPLE), *changes, options=both)).values()) == [5, 50]


def test_vary_finds_the_best_point_of_a_fine_sweep_among_steps():
    file, sizes = PLANTS / "biocarbon.yaml", "parameters.output=5..900 t/d"
    rows = cestea("sweep", file, "--vary", f"{sizes}:5000", "-l", "lcop", "-f", "csv").rows
    least = min(float(lcop) for row in rows if (lcop := list(row.values())[1]))
    assert 0.999 * least < optimum(file, options=("--vary", sizes))["after"] <= least


def test_vary_an_input_of_the_dispatch():
    """Both capacities grow with the demand d, in kWh/kg: 30,000 d + 6.48e9 / d² EUR/a is least at 75.6."""
    penalty = "fixed_costs={x: {annual_cost: = 1.8 MEUR/a * (60 kWh/kg / operation.electrolyzer.demand)^2}}"
    found = optimum(on_sun(rate="876 t/a"), penalty, options=("--vary", "operation.electrolyzer.demand=50..90 kWh/kg"))
    assert chosen(found)["operation.electrolyzer.demand"] == approx(75.6, abs=0.2)


def test_vary_without_a_rate_lets_the_amount_follow():
    """At the lowest cost the dear hours no longer pay, and LCOP is 1 MEUR / 584 t + 1,000 EUR/t."""
    options = "--keep", "electrolyzer", "--vary", "equipment.electrolyzer.specific_cost=1000..5000 EUR_2023/kW"
    found = optimum(on_prices(), "equipment.electrolyzer.specific_cost=4000 EUR_2023/kW", options=options)
    assert (found["lines"]["production"]["after"], found["after"]) == approx((584, 1e6 / 584 + 1000))


def test_a_return_is_maximized():
    file = on_sun(finance={"discount_rate": 0, "tax_rate": 0}, product={"price": "5000 EUR/t"})
    found = optimum(file, "operation.electrolyzer.max_capacity=30 MW", options=("--line", "npv"))
    assert chosen(found) == approx({SOLAR: 30, ELECTROLYZER: 30}, rel=1e-4)
    assert found["after"] == approx(10 * 2628 * 5000 - 45e6, rel=1e-4)


def test_the_saved_file_runs_to_the_same_lcop_from_another_folder():
    store = {"hydrogen_storage": {"capacity": "0.1 t"}, "delivery": "constant"}
    blocks = {
        "scenarios": {"more": {"product.rate": "600 t/a"}},
        "expect": {"fci": {"min": "10.01 MEUR", "max": "11 MEUR"}},
    }
    file = on_prices(store, {"tank": priced("hydrogen_storage", "900 EUR_2023/kg")}, rate="584 t/a", **blocks)
    Path("out").mkdir()
    changes = "operation.grid.surcharge=7 EUR/MWh", "economics.interest_rate=20 %"
    found = optimum(f"{file}:more", *changes, options=("--save", "out/best.yaml"))
    assert "extends: ../plant.yaml" in Path("out/best.yaml").read_text()
    assert means("out/best.yaml")["lcop"] == found["after"]
    assert cestea("run", "out/best.yaml").status == cestea("diff", file, "out/best.yaml").status == 0


def test_only_an_earlier_optimum_is_written_over():
    file, other = on_sun(rate="876 t/a"), write(SIMPLE, "other.yaml")
    for target in (file, other):
        before = target.read_text()
        assert "not an earlier optimum" in refusal("optimize", file, "--save", target)
        assert target.read_text() == before
    assert [cestea("optimize", file, "--save", "best.yaml").status for _ in range(2)] == [0, 0]
    assert "is an input" in refusal("optimize", "best.yaml", "--save", "best.yaml")


def test_a_plant_without_a_file_is_saved_whole():
    found = optimize(loads(SIMPLE), {"streams.power.price": "20..80 EUR/MWh"})
    found.save("best.yaml")
    assert means("best.yaml")["lcop"] == found.after == approx(120)


def test_the_page_shows_before_and_after_and_what_binds():
    shown = cestea("optimize", on_sun(rate="876 t/a"), *sets("operation.generators.solar.min_capacity=12 MW")).prose
    assert "Solar 20 12 MW min_capacity" in shown
    assert "LCOP 2,283.1 1,826.5 EUR/t -20.0 %" in shown
    assert "perfect foresight" in shown


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (sets("operation.generators.solar.max_capacity=5 MW"), "the most is 438 t/a"),
        (sets("equipment.solar.scale=20 MW"), "does not rise with this capacity"),
        (sets("operation.grid={sale_price: 90 EUR/MWh}"), "keeps improving"),
        (("--keep", "solar", "--keep", "electrolyzer"), "nothing to choose"),
        (("--keep", "operation.electrolyzer.demand"), "is not a capacity"),
        (("--vary", "economics.interest_rate"), "PATH=LOW..HIGH"),
        (("--vary", f"{SOLAR}=1..9 t"), "unit"),
        (("--vary", "economics.design_hours=7000..8000 h"), "economics.design_hours"),
    ],
)
def test_refusals(arguments, said):
    assert said in refusal("optimize", on_sun(rate="876 t/a"), *arguments)
