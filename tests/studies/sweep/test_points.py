"""Sweeps, sensitivity and solving."""

import math

import numpy as np
import pytest
from helpers import SIMPLE, WORKED, cestea, data, one_item, refusal, sets, write
from pytest import approx

from cestea_cli.studies.uncertainty.distributions import Distribution
from cestea_cli.studies.uncertainty.sensitivity import estimate_indices

PRICE = "streams.power.price"


def swept(*options):
    return cestea("sweep", write(SIMPLE), *options, "--format", "csv").rows


def test_a_grid_runs_its_last_path_fastest():
    rows = swept("--vary", f"{PRICE}=0.01..0.03 EUR/kWh:3", "--vary", "economics.lifetime=10;20")
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx([110, 60, 120, 70, 130, 80])
    assert [float(row[f"{PRICE} [EUR/kWh]"]) for row in rows[::2]] == approx([0.01, 0.02, 0.03])


def test_two_paths_make_a_matrix():
    out = cestea(
        "sweep", write(SIMPLE), "--vary", f"{PRICE}=10;20 EUR/MWh", "--vary", "economics.lifetime=0;10;20"
    ).prose
    assert "10 (1) 110.0 60.0 20 (1) 120.0 70.0 (1) economics.lifetime must be above 0" in out


def test_words_and_mixed_money_rebuild_the_plant():
    rows = cestea(
        "sweep",
        one_item(cost="1 EUR"),
        "--vary",
        "equipment.x.plant_type=gas;solid;fluid",
        "--vary",
        "equipment.x.cost=100 EUR;108.13 USD",
        "--format",
        "csv",
    ).rows
    assert [float(row["fci [EUR]"] or "nan") for row in rows] == approx(
        [math.nan, math.nan, 397, 397, 504, 504], nan_ok=True
    )
    assert "no plant type 'gas'" in rows[0]["problem"]


def test_a_point_that_cannot_be_costed_gives_its_reason():
    outcome = cestea("sweep", WORKED, "--vary", "equipment.column.scale=-1;0.1;15 t/h", "--format", "csv")
    assert [row["problem"][-22:] for row in outcome.rows] == ["le must be above 0 t/h", " the size of one train", ""]
    assert "1 of 3 points cannot be costed" in outcome.err
    assert "nan" not in outcome.out.lower()


def test_a_sweep_without_one_good_point_is_bad_input():
    assert "no point can be costed" in refusal("sweep", write(SIMPLE), "--vary", "economics.interest_rate=5..9:3")


def test_a_sweep_states_no_single_year_or_method_when_they_vary():
    options = ("sweep", write(SIMPLE), "--vary", "basis.year=2018;2023", "--vary", "method=annuity;cestea")
    assert "4 points, EUR of the year of each point" in cestea(*options).out
    assert data(*options)["basis"] == {"currency": "EUR", "year": None}


def test_points_from_a_table():
    write(f"Cases for review\n{PRICE} [EUR/MWh];economics.interest_rate\n10,5;0\n20;0 %\n", "points.csv")
    assert [float(row["lcop [EUR/t]"]) for row in swept("--points", "points.csv")] == approx([110.5, 120])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([f"{PRICE}=1..2 EUR/MWh:100000", "economics.lifetime=1..2:100000"], "more than 100,000,000"),
        ([f"{PRICE}=1..2 EUR/MWh:20000"], "at most 10,000"),
        ([f"{PRICE}=1..2:5"], "no unit"),
        ([f"{PRICE}=1 EUR/MWh..2 USD/MWh:5"], "different kinds of unit"),
        (["economics.interest_rate=0.05..9 %:3"], "ambiguous beside a percentage"),
        (["equipment.unit.scaling_factor=0.5;0.6"], "no effect"),
        (["economics.lifetime=5;6", "economics.lifetime=7"], "twice"),
    ],
)
def test_sweeps_that_are_refused(options, cause):
    assert cause in refusal("sweep", write(SIMPLE), *(part for option in options for part in ("--vary", option)))


def test_a_tornado_by_percent():
    found = data("sensitivity", write(SIMPLE), "--percent", "20")
    swings = {entry["input"]: (entry["low"], entry["high"]) for entry in found["inputs"]}
    assert next(iter(swings)) == "product.rate"
    assert swings["product.rate"] == approx((150 / 0.8, 150 / 1.2))
    assert (swings[PRICE], swings["economics.lifetime"]) == (approx((140, 160)), approx((175, 50 + 100 / 1.2)))


def test_a_tornado_from_uncertainties_leaves_the_other_inputs_as_written():
    spreads = (
        "uncertainty: "
        f"{{{PRICE}: {{normal: [0.06 EUR/kWh, 10 EUR/MWh]}}, economics.amortization: {{uniform: [5, 20]}}}}"
    )
    found = {entry["input"]: entry for entry in data("sensitivity", write(SIMPLE + spreads))["inputs"]}
    assert (found[PRICE]["low"], found[PRICE]["high"]) == approx((160 - 16.4485, 160 + 16.4485), abs=1e-3)
    period = found["economics.amortization"]
    assert (period["low"], period["high"], "longer than the lifetime" in period["remark"]) == (approx(250), None, True)


def test_sobol_indices_of_the_ishigami_function():
    inputs = dict.fromkeys("xyz", Distribution("uniform", (-math.pi, math.pi)))
    found = estimate_indices(
        lambda x: np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0]), inputs, 4096, seed=1
    )
    for entry, first, total in zip(found, (0.3139, 0.4424, 0), (0.5576, 0.4424, 0.2437), strict=True):
        for (value, low, high), exact in ((entry.first_order, first), (entry.total, total)):
            assert value == approx(exact, abs=0.015)
            assert low < exact < high < low + 0.15


def test_sobol_indices_of_a_sum():
    spreads = (
        "uncertainty: "
        f"{{{PRICE}: {{uniform: [0 EUR/MWh, 100 EUR/MWh]}}, equipment.unit.cost: {{uniform: [0 MEUR, 2 MEUR]}}}}"
    )
    found = data("sensitivity", write(SIMPLE + spreads), "--sobol", "--samples", 1000)
    assert [entry["total"]["value"] for entry in found["inputs"]] == approx([0.8, 0.2], abs=0.01)
    assert data("sensitivity", write(SIMPLE), "--sobol", "--samples", 256)["inputs"][0]["input"] == "product.rate"


@pytest.mark.parametrize(
    ("path", "target", "value"),
    [
        (PRICE, "lcop=0.125 EUR/kg", 25),
        (PRICE, "lcop=80 EUR/t", -20),
        ("economics.lifetime", "lcop=75 EUR/t", 40),
        ("economics.capital_factor", "fci=3 MEUR", 3),
        ("equipment.unit.count", "lcop=450 EUR/t", 4),
        ("economics.interest_rate", "annuity_factor=0.162745394882512 1/a", 0.1),
    ],
)
def test_solve(path, target, value):
    assert data("solve", write(SIMPLE), "--for", path, "--target", target)["value"] == approx(value, rel=1e-9)


def test_solve_says_when_there_is_no_solution():
    outcome = cestea("solve", write(SIMPLE), "--for", "economics.lifetime", "--target", "lcop=40 EUR/t")
    assert (outcome.status, "No solution" in outcome.out) == (1, True)
    assert "does not depend" in refusal("solve", "plant.yaml", "--for", PRICE, "--target", "fci=1 EUR")


def test_solve_says_when_a_train_jumps_over_the_target():
    # One train of 10 t/h costs 1 MEUR, and two of 5 t/h cost 1.41.
    file = one_item(
        scale="8 t/h", max_scale="10 t/h", reference_cost="1 MEUR_2023", reference_scale="10 t/h", scaling_factor=0.5
    )
    arguments = ("solve", file, "--for", "equipment.x.scale", "--target", "tpec=1.2 MEUR")
    found = data(*arguments)
    assert (found["value"], found["jumps"]) == (None, [approx({"value": 10, "below": 1e6, "above": 2**0.5 * 1e6})])
    assert "jumps over" in cestea(*arguments).prose


def test_break_even():
    file = write(SIMPLE + "scenarios: {thrifty: {equipment.unit.cost: 1.4 MEUR, streams.power.rate: 0.5 MW}}")
    arguments = ("solve", file, "--for", PRICE, "--against", f"{file}:thrifty")
    assert (data(*arguments)["value"], data(*arguments, "--hold")["value"]) == approx((80, 65))
    assert "every value" in cestea(*arguments[:-1], file, *sets("name=same")).prose
