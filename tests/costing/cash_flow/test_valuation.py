"""The cash flow against BioSTEAM, numpy-financial and its own identities."""

import numpy as np
import numpy_financial
import pytest
from helpers import ROOT, WORKED, cestea, data, means, plant, refusal, result, sets
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from cestea_cli.costing.cash_flow.valuation import IRR, all_rates

CASE = ROOT / "tests" / "data" / "cash-flow.yaml"
FLOWS = [-40, -70, 21.9125, 22.55, 22.55, 21.3175, 19.7925, 18.3525, 16.9125, 16.9125, 16.9125, 26.9125]


def table(file, *overrides):
    years = data("cashflow", file, *sets(*overrides))["years"]
    return {column: np.array([year[column] for year in years]) for column in years[0]}


def test_the_case_computed_by_biosteam():
    lines = means(CASE)
    assert table(CASE)["flow"] / 1e6 == approx(FLOWS)
    assert (lines["npv"], lines["irr"], lines["msp"]) == approx((24959623.40, 0.1242474, 767.1873), rel=1e-6)
    assert lines["payback"] == approx(5 + (110 - sum(FLOWS[2:7])) / FLOWS[7])
    assert lines["roi"] == approx(sum(FLOWS) / 10 / 110)
    assert "losses carry forward" in cestea("cashflow", CASE).prose


@pytest.mark.parametrize(
    ("flows", "rates", "irr"),
    [
        ((-50, -100, 600, 300, -100), [-0.7689, 1.8544], 1.8544),
        ((-100, 230, -132), [0.1, 0.2], np.nan),
        ((-100, 20, 20, 20), [-0.2176], -0.2176),
        ((-100, 90, -0.01), [-0.9999, -0.1001], -0.1001),
        ((-100, -10, -10), [], np.nan),
    ],
)
def test_irr_edges(flows, rates, irr):
    assert all_rates(np.array(flows, float)) == approx(rates, abs=1e-4)
    assert IRR.compute(*map(np.float64, flows)) == approx(irr, abs=1e-4, nan_ok=True)


def test_irr_of_many_flows_at_once():
    flows = np.random.default_rng(1).normal(15, 14, (12, 400))
    flows[0] = -100
    found, rates = IRR.compute(*flows), [all_rates(column) for column in flows.T]
    for column, irr, roots in zip(flows.T, found, rates, strict=True):
        if len(roots) == 1:
            assert irr == approx(numpy_financial.irr(column), abs=1e-9)
        elif sum(root > 0 for root in roots) == 1:
            assert (irr, numpy_financial.npv(irr, column)) == approx((max(roots), 0), abs=1e-9)
    assert sum(len(roots) > 1 for roots in rates) > 20


@pytest.mark.parametrize(("fee", "codes"), [(100, []), (50_000, []), (400_000, ["irr"])])
def test_an_outflow_in_the_last_year_leaves_the_irr(fee, codes):
    file = plant(
        method="annuity",
        economics={"lifetime": 10},
        product={"rate": "8000 t/a", "price": "125 EUR/t"},
        equipment={"cells": {"plant_type": "fluid", "cost": "1 MEUR", "stack": {"share": 1, "lifetime": "9.5 a"}}},
        fixed_costs={"fee": {"annual_cost": f"{fee} EUR/a"}},
        finance={},
    )
    found, flows = result(file), [-1e6, *[1e6 - fee] * 9, -fee]
    assert found["lines"]["irr"]["mean"] == approx(brentq(numpy_financial.npv, 0, 2, args=(flows,)))
    assert [warning["code"] for warning in found["warnings"]] == codes


def test_no_irr_and_no_payback_are_said_plainly():
    found = result(CASE, "product.price=0 USD/t", "economics.working_capital=0 USD")
    assert (found["lines"]["irr"]["mean"], found["lines"]["payback"]["mean"]) == (None, None)
    assert [warning["code"] for warning in found["warnings"]] == ["irr", "no-payback"]


def test_several_irr_are_listed():
    stack = "equipment.plant.stack={share: 100 %, lifetime: 9.5 a}"
    [message] = [warning["message"] for warning in result(CASE, stack, "product.price=1500 USD/t")["warnings"]]
    assert "several values" in message


@pytest.mark.parametrize(("life", "stack", "years"), [(16, "8 a", [8]), (20, "8 a", [8, 16]), (20, "56250 h", [8, 15])])
def test_stacks_are_replaced_in_their_years_and_only_then(life, stack, years):
    columns = table(CASE, f"economics.lifetime={life}", f"equipment.plant.stack={{share: 10 %, lifetime: {stack}}}")
    assert columns["year"][columns["replacement"] != 0].tolist() == years
    assert (columns["replacement"].sum(), columns["fixed_cost"][-1]) == approx((-1e7 * len(years), -3e6))


def test_interest_on_working_capital_stays_out():
    assert means(WORKED, "finance={}")["msp"] == approx(
        means(WORKED, "finance={}", "economics.working_capital_interest=none")["msp"]
    )


def test_without_tax_the_minimum_price_is_the_annuity_cost():
    lines = means(
        CASE,
        "finance={tax_rate: 0, construction: [1], discount_rate: 7 %}",
        "economics.working_capital_interest=simple",
    )
    assert lines["msp"] == approx(lines["lcop"])


def test_a_loan_start_up_and_inflation_by_hand():
    columns = table(
        CASE,
        (
            "finance={equity: 40 %, loan: {interest_rate: 5 %, term: 4}, inflation: 2 %, land: 1 MUSD, startup: "
            "{duration: 0.5 a, revenue: 60 %}}"
        ),
    )
    assert columns["interest"][:3] == approx([-1.2e6, -3e6, -3e6])
    assert (columns["loan"] + columns["interest"])[2:7] == approx([numpy_financial.pmt(0.05, 4, 6e7)] * 4 + [0])
    assert columns["revenue"][2:4] == approx([36500 * 900 * 0.8 * 1.02, 36500 * 900 * 1.02**2])
    assert columns["working_capital"][[0, 1, -1]] == approx([-1e6, -1e7, 1.1e7])


FINANCE = st.fixed_dictionaries(
    {
        "economics.lifetime": st.sampled_from([3, 7.5, 12, 30]),
        "finance.construction": st.sampled_from(["[1]", "[0.3, 0.4, 0.3]", "[0, 1]"]),
        "finance.depreciation": st.sampled_from(["straight_line", "macrs_3", "macrs_7", "macrs_20"]),
        "finance.tax_rate": st.floats(0, 0.6),
        "finance.discount_rate": st.floats(0, 0.3),
    },
    optional={
        "finance": st.floats(0, 1).map("{{equity: {!r}, loan: {{interest_rate: 6 %, term: 3}}}}".format),
        "finance.startup": st.floats(0, 2.5).map("{{duration: {!r}, revenue: 0.5, variable_cost: 0.75}}".format),
        "finance.inflation": st.floats(-0.02, 0.08),
        "finance.land": st.just("2 MUSD"),
    },
)


@pytest.mark.slow
@given(FINANCE)
def test_identities_under_any_financing(values):
    overrides = [f"{path}={value}" for path, value in values.items()]
    lines, columns = means(CASE, *overrides), table(CASE, *overrides)
    assert (columns["flow"] / (1 + values["finance.discount_rate"]) ** columns["year"]).sum() == approx(
        lines["npv"], abs=1e-3
    )
    assert columns["depreciation"].sum() == approx(lines["fci"])
    assert columns.get("loan", np.zeros(1)).sum() == approx(0, abs=1e-3)
    assert means(CASE, *overrides, f"product.price={lines['msp']!r} USD/t")["npv"] == approx(0, abs=0.01)


def test_the_studies_reach_the_cash_flow():
    assert data("solve", CASE, "--for", "product.price", "--target", "irr=8 %")["value"] == approx(767.1873)
    found = data("diff", CASE, CASE, "--line", "npv", *sets("economics.lifetime=12", "finance.tax_rate=30 %"))
    assert {part["input"] for part in found["contributions"]} == {"economics.lifetime", "finance.tax_rate"}
    swings = {entry["input"]: entry for entry in data("sensitivity", CASE, "--line", "npv")["inputs"]}
    assert swings["economics.lifetime"]["high"] == approx(means(CASE, "economics.lifetime=11")["npv"])
    spread = "uncertainty.economics.lifetime={normal: [10, 0.0001]}"
    assert data("montecarlo", CASE, *sets(spread), "--line", "msp", "--samples", 200)["lines"]["msp"]["min"] == approx(
        767.1873, rel=1e-4
    )


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("finance.construction=[0.5, 0.4]", "90 %"),
        ("finance.equity=40 %", "needs a loan"),
        ("finance={equity: 0.4, loan: {interest_rate: 0.05, term: 11}}", "runs longer than the plant"),
        ("economics.lifetime=150", "at most 100"),
        ("finance=null", "finance block"),
    ],
)
def test_refusals(override, cause):
    assert cause in refusal("cashflow", CASE, "--set", override)
