"""by_year, escalation and degradation, against sums by hand."""

import numpy as np
import openpyxl
import pytest
from helpers import METHANOL, SIMPLE, cestea, data, means, refusal, result, sets, warning_codes, write
from pytest import approx

YEARS = np.arange(1, 11)
WEIGHTS = 1.08**-YEARS
CAPITAL = 1e6 / WEIGHTS.sum()
FALLING = "streams.power.price={by_year: {2: 70 EUR/MWh, 6: 0.03 EUR/kWh}}"
BY_YEAR = "streams: {power: {price: {by_year: {2: 70 EUR/MWh, 6: 30 EUR/MWh}}}}\n"
PRICES = np.array([70, 70, 60, 50, 40, 30, 30, 30, 30, 30])


@pytest.fixture
def file():
    return write(SIMPLE.replace("interest_rate: 0", "interest_rate: 8 %"))


def levelized(values):
    return (values * WEIGHTS).sum() / WEIGHTS.sum()


def column(name, file, *overrides):
    years = data("cashflow", file, *sets("finance={}", *overrides))["years"]
    return np.array([year[name] for year in years[1:]])


def test_points_are_joined_by_lines_and_flat_outside(file):
    found = result(file, FALLING)
    assert found["lines"]["lcop"]["mean"] == approx(CAPITAL / 1000 + levelized(PRICES))
    assert found["lines"]["streams.power.price"]["mean"] == approx(levelized(PRICES))
    assert column("variable_cost", file, FALLING) == approx(-1000 * PRICES)
    assert "levelized over 10 years at 8 %" in cestea("run", file, "--set", FALLING).prose


def test_steps_and_calendar_years(file):
    steps = "streams.power.price={by_year: {2028: 70 EUR/MWh, 2033: 30 EUR/MWh}, interpolate: steps}"
    assert column("variable_cost", file, steps, "finance.start_year=2030") == approx([-70e3] * 3 + [-30e3] * 7)


def test_a_price_by_year_is_before_inflation(file):
    assert column("variable_cost", file, FALLING, "finance.inflation=2 %") == approx(-1000 * PRICES * 1.02**YEARS)
    assert means(file, FALLING, "finance.inflation=2 %")["lcop"] == approx(means(file, FALLING)["lcop"])


@pytest.mark.parametrize("inflation", [0, 0.02])
def test_escalation_takes_the_place_of_inflation(file, inflation):
    changes = ("streams.power.escalation=3 %", f"finance.inflation={inflation}")
    assert column("variable_cost", file, *changes) == approx(-50e3 * 1.03**YEARS)
    assert means(file, *changes)["variable.power"] == approx(levelized(50e3 * (1.03 / (1 + inflation)) ** YEARS))


def test_what_is_per_product_follows_degradation_and_a_rate_does_not(file):
    changes = (
        "product.degradation=2 %",
        "streams.gas={kind: utility, per_product: 2 MWh/t, price: {by_year: {1: 10 EUR/MWh, 10: 100 EUR/MWh}}}",
        "fixed_costs.service={per_product: 5 EUR/t}",
    )
    output = 1000 * 0.98 ** (YEARS - 1)
    variable = 50e3 + output * 2 * 10 * YEARS
    assert column("output", file, *changes) == approx(output)
    assert column("variable_cost", file, *changes) == approx(-variable)
    assert column("fixed_cost", file, *changes) == approx(-5 * output)
    lines = means(file, *changes, "finance={}")
    by_hand = levelized(CAPITAL + variable + 5 * output) / levelized(output)
    assert (lines["lcop"], lines["msp"]) == approx((by_hand, by_hand))


def test_a_formula_follows_a_parameter_by_year(file):
    changes = ("parameters={load: {by_year: {1: 1, 10: 10}}}", "streams.power.rate== load^2 * 1 MW")
    assert column("variable_cost", file, *changes) == approx(-50e3 * YEARS**2)
    assert means(file, *changes)["vcop"] == approx(levelized(50e3 * YEARS**2))


def test_shares_of_ccop_follow_a_changing_cost(file):
    changes = ("method=cestea", "labor.annual_cost=1 MEUR")
    rise = column("fixed_cost", file, *changes, FALLING) - column("fixed_cost", file, *changes)
    assert rise == approx(-1000 * (PRICES - 50) * 0.12 / 0.88, abs=1e-6)


def test_staff_is_for_the_highest_output(file):
    ramp = "product.rate={by_year: {1: 0 t/h, 4: 1 t/h}}"
    assert means(file, "method=cestea", ramp)["fixed.labor"] == approx(means(file, "method=cestea")["fixed.labor"])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Year,power [EUR/MWh]\n2,70\n4,\n6,30\n", ""),
        ("gas;year;power\n1;2;70,0\n1;6;30,0\n", ", column: Power, unit: EUR/MWh"),
        ("n,t,power\n1,2,70 EUR/MWh\n2,6,99 EUR/MWh\n", ", column: power, year_column: t, 6: 30 EUR/MWh"),
    ],
)
def test_points_from_a_table(text, keys):
    write(text, "study/prices.csv")
    price = f"price: {{by_year: {{file: prices.csv{keys}}}}}"
    file = write(SIMPLE.replace("price: 50 EUR/MWh", price), "study/plant.yaml")
    assert column("variable_cost", file) == approx(-1000 * PRICES)
    assert column("variable_cost", file, "streams.power.price.by_year.2=80 EUR/MWh")[0] == approx(-80e3)
    assert "is an input" in refusal("run", file, "--format", "csv", "--output", "study/prices.csv")


def test_a_saved_result_holds_the_points_of_a_workbook(file, tmp_path):
    book = openpyxl.Workbook()
    for row in (("year", "price [EUR/MWh]"), (2, 70), (6, 30)):
        book.active.append(row)
    book.save("prices.xlsx")
    cestea("run", file, "--set", "streams.power.price={by_year: {file: prices.xlsx}}", "--output", "saved.json")
    (tmp_path / "prices.xlsx").unlink()
    found = data("diff", "saved.json", file, "--set", FALLING)
    assert (found["inputs"], found["headline"]["change"]) == ([], approx(0))


def test_the_studies_reach_a_point_and_the_lifetime(file):
    point, base = "streams.power.price.by_year.6", write(f"extends: {file}\n" + BY_YEAR, "falling.yaml")
    for path, values in ((point, ["10 EUR/MWh", "90 EUR/MWh"]), ("economics.lifetime", ["4.5 a", "30 a"])):
        points = data("sweep", base, "--vary", f"{path}={';'.join(values)}")["points"]
        assert [found["lines"]["lcop"] for found in points] == approx(
            [means(base, f"{path}={value}")["lcop"] for value in values]
        )
    spread = f"uncertainty.{point}={{uniform: [89.9999 EUR/MWh, 90 EUR/MWh]}}"
    sampled = data("montecarlo", base, "--set", spread, "--samples", 100)["lines"]["lcop"]["mean"]
    assert sampled == approx(means(base, f"{point}=90 EUR/MWh")["lcop"])
    [part] = data("diff", base, base, "--set", f"{point}=90 EUR/MWh")["contributions"]
    assert (part["input"], part["value"]) == (point, approx(levelized((70 - PRICES) / 40 * 60)))
    swings = {entry["input"]: entry["high"] for entry in data("sensitivity", base)["inputs"]}
    assert swings["streams.power.price.factor"] == approx(CAPITAL / 1000 + 1.1 * levelized(PRICES))
    assert swings["economics.lifetime"] == approx(means(base, "economics.lifetime=11")["lcop"])


@pytest.mark.parametrize(
    ("price", "cause"),
    [
        ("{by_year: {2030: 1 EUR/MWh, 2040: 2 EUR/MWh}}", "finance: {start_year: 2030}"),
        ("{by_year: {1: 1 EUR/MWh, 2040: 2 EUR/MWh}}", "are mixed"),
        ("{by_year: {0: 1 EUR/MWh}}", "not a year of the project"),
        ("{by_year: {203: 1 EUR/MWh}}", "not a year of the project"),
        ("{by_year: {}}", "no points"),
        ("{by_year: {1: 1 EUR/MWh, interpolate: steps}}", "put it beside by_year"),
        ("{by_year: {1: 1 EUR/MWh, 2: 5}}", "needs a unit"),
        ("{by_year: {1: 1 EUR/MWh, 2: 5 EUR/t}}", "do not fit"),
        ("{by_year: {1: = streams.power.price}}", "in a cycle"),
        ("{by_year: {1: 1 EUR/MWh}, library: electricity}", "both"),
        ("{by_year: {column: a}}", "no file is named"),
        ("{by_year: {file: none.csv}}", "does not exist"),
        ("{by_year: {file: two.csv}}", "one of a, b"),
        ("{by_year: {file: two.csv, column: c}}", "no column 'c'"),
        ("{by_year: {file: two.csv, column: a, unit: EUR/MWh}}", "rows 2 and 3"),
        ("{by_year: {file: two.csv, column: b, unit: EUR/MWh}}", "'mean' is not a year"),
    ],
)
def test_refusals(file, price, cause):
    write("year,a,b\n1,1,\n1,2,\nmean,,3\n", "two.csv")
    assert cause in refusal("run", file, "--set", f"streams.power.price={price}")


def test_a_factor_cannot_take_a_point_out_of_bounds(file):
    hours = "economics.full_load_hours={by_year: {1: 4000 h, 2: 8000 h}, factor: %s}"
    assert column("output", file, hours % 1.05)[:2] == approx([4200, 8400])
    assert "at most 8,784" in refusal("run", file, "--set", hours % 1.1)


def test_the_investment_cannot_follow_a_value_by_year(file):
    changes = ["product.rate={by_year: {1: 1 t/h, 5: 2 t/h}}", "equipment.unit.cost== product.rate / 1 t/h * 1 MEUR"]
    assert "but equipment.unit.cost needs a constant" in refusal("run", file, *sets(*changes))
    assert means(file, changes[0], changes[1].replace("rate", "rate.by_year.5"))["fci"] == approx(2e6)


def test_points_that_all_lie_outside_the_project_are_a_warning(file):
    points = "streams.power.price={by_year: {2020: 70 EUR/MWh, 2025: 30 EUR/MWh}}"
    assert [warning_codes(file, points, f"finance.start_year={year}") for year in (2010, 2011, 2025, 2026)] == [
        ["year"],
        [],
        [],
        ["year"],
    ]


def test_a_value_that_turns_into_points_is_one_change(file):
    found = data("diff", file, file, *sets(FALLING, "streams.power.rate=2 MW"))
    assert [(change["path"], change["after"]) for change in found["inputs"]] == [
        ("streams.power.price", "by year, 2 points from 2 to 6"),
        ("streams.power.rate", "2 MW"),
    ]
    parts = {part["input"]: part["value"] for part in found["contributions"]}
    assert parts["streams.power.price"] == approx(1.5 * (levelized(PRICES) - 50))


def test_a_table_replaces_the_points_beneath_it(file):
    write("year,power [EUR/MWh]\n1,10\n10,100\n", "high.csv")
    found = column("variable_cost", file, FALLING, "streams.power.price.by_year.file=high.csv")
    assert found == approx(-10e3 * YEARS)


def test_a_distribution_cannot_flatten_the_points(file):
    spread = "uncertainty.streams.power.price={uniform: [1 EUR/MWh, 2 EUR/MWh]}"
    assert "streams.power.price.factor" in refusal("montecarlo", file, *sets(FALLING, spread))


def test_degradation_leaves_the_balances_closed():
    assert warning_codes(METHANOL, "product.degradation=2 %") == []
