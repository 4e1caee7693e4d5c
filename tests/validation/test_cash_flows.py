"""Cash flows of H2A, SAM, Turton, OpenPyTEA and NREL's ATB: their results, and their yearly tables row by row."""

import csv

import numpy as np
import pytest
from helpers import PLANTS, ROOT, data, means, result, sets
from pytest import approx

CASES = ROOT / "tests" / "data" / "cash-flows"
H2A = PLANTS / "h2a-electrolysis.yaml"


class Columns(dict):
    def __missing__(self, name):
        return 0 * next(iter(self.values()))


def columns(rows):
    return Columns({name: np.array([float(row[name]) for row in rows]) for name in rows[0]})


def theirs(name):
    return columns(list(csv.DictReader((CASES / f"{name}.csv").read_text().splitlines())))


def ours(file, *overrides):
    found = data("cashflow", file, *sets(*overrides))
    assert not found["warnings"]
    return columns(found["years"]), {name: span["mean"] for name, span in found["lines"].items()}


def assert_rows(pairs, within):
    for name, (found, expected) in pairs.items():
        assert found == approx(expected, rel=1e-6, abs=within), name


@pytest.mark.parametrize(
    ("file", "name", "price", "within"),
    [(H2A, "h2a-pem", 4.528081, 100), (CASES / "h2a-pv.yaml", "h2a-pv", 3.577793, 1)],
)
def test_h2a(file, name, price, within):
    (table, lines), h2a = ours(file), theirs(name)
    assert lines["msp"] == approx(price, rel=1e-6)
    building = table["year"] <= 0
    same = ("calendar_year", "revenue", "salvage", "depreciation")
    outlays = ("replacement", "decommissioning", "fixed_cost", "variable_cost", "interest", "tax")
    pairs = {name: (table[name], h2a[name]) for name in same} | {name: (-table[name], h2a[name]) for name in outlays}
    pairs |= {
        "sold": (table["output"] * 1000, h2a["sold_kg"]),
        "equity": (-table["capital"] - table["loan"] * building, h2a["equity_capital"]),
        "principal": (-table["loan"] * ~building, h2a["principal"]),
        "tied up": (-table["working_capital"], h2a["land"] + h2a["working_capital_paid"]),
        "taxable": (table["taxable"], h2a["taxable_income"]),
        "flow": (table["flow"], h2a["cash_flow"]),
    }
    assert_rows(pairs, within)
    assert table["discount_factor"] == approx(1.10052 ** -h2a["discount_years"])


SAM = {
    "a": (1789577.51, 0.100128, 0.06466092, 0.07042911, 0.05769224, 0.07494494, 0.06139139),
    "b": (5420402.17, 0.211866, 0.02547860, 0.03532394, 0.02882867, 0.05184932, 0.04231541),
    "c": (1925052.23, 0.119723, 0.04486848, 0.05389566, 0.04463945, 0.06233153, 0.05162651),
}


@pytest.mark.parametrize("case", SAM)
def test_sam(case):
    (table, lines), sam = ours(f"{CASES / 'sam.yaml'}:{case}"), theirs(f"sam-{case}")
    levelized = [lines[f"levelized_{what}.{kind}"] for what in ("cost", "price") for kind in ("nominal", "real")]
    assert (lines["npv"], lines.get("equity_irr", lines["irr"]), lines["msp"], *levelized) == approx(
        SAM[case], rel=5e-6
    )
    running = table["year"] > 0
    pairs = {name: (table[name], sam[name]) for name in ("year", "revenue", "salvage", "depreciation")}
    pairs |= {
        "output": (table["output"] * 1000, sam["output_kwh"]),
        "operation": (-table["fixed_cost"], sam["om_fixed"] + sam["om_capacity"] + sam["om_product"]),
        "interest": (-table["interest"], sam["interest"]),
        "principal": (-table["loan"] * running, sam["principal"]),
        "taxable": (table["taxable"], sam["taxable_income"]),
        "tax": (-table["tax"], sam["state_tax"] + sam["federal_tax"]),
        "credits": (table["credits"], sam["ptc"] + sam["itc"]),
        "flow": (table["flow"], sam["cash_flow"]),
    }
    assert_rows(pairs, 0.02)


def test_sam_starts_a_straight_line_in_the_middle_of_the_year():
    rule = "finance={depreciation: straight_line, depreciation_period: 15 a}"
    table, _ = ours(f"{CASES / 'sam.yaml'}:c", rule)
    assert table["depreciation"] == approx(theirs("sam-c")["depreciation"], rel=2e-3)


def test_turton():
    (table, lines), book = ours(CASES / "turton.yaml"), theirs("turton")
    found = [lines["npv"] / 1e6, *(lines[name] for name in ("irr", "payback", "discounted_payback", "roi"))]
    assert found == approx([17.12011, 0.1210468, 3.85132, 5.93890, 0.1136667], rel=2e-6)
    pairs = {name: (table[name], book[name]) for name in ("revenue", "salvage", "depreciation", "discounted")}
    pairs |= {
        "capital": (-table["capital"], book["fixed_capital"]),
        "tied up": (-table["working_capital"], book["land"] + book["working_capital_paid"]),
        "taxable": (table["taxable"], book["taxable_income"]),
        "tax": (-table["tax"], book["tax"]),
        "flow": (table["flow"], book["cash_flow"]),
        "running total": (table["discounted_cumulative"], book["cumulative_discounted"]),
    }
    assert_rows({name: (found / 1e6, expected) for name, (found, expected) in pairs.items()}, 1e-4)


@pytest.mark.parametrize(("scenario", "lcoe"), [(":2022", 178.23704), (":2023", 163.53631), (":2050", 148.37574)])
def test_atb_in_other_years(scenario, lcoe):
    assert means(f"{CASES / 'atb.yaml'}{scenario}")["msp"] == approx(lcoe, rel=1e-6)


def test_atb():
    (table, lines), atb = ours(CASES / "atb.yaml"), theirs("atb")
    assert (lines["msp"], lines["msp_part.fuel"], lines["msp_part.fixed"]) == approx((156.67984, 73.57007, 31.13889))
    pairs = {name: (table[name], atb[name]) for name in ("revenue", "depreciation")}
    pairs |= {
        "capital": (-table["capital"], atb["capex"]),
        "costs": (-table["fixed_cost"] - table["variable_cost"], atb["fixed_om"] + atb["variable_om"] + atb["fuel"]),
        "tax": (-table["tax"], atb["tax"]),
        "credit": (table["credits"], atb["ptc"]),
        "flow": (table["flow"], atb["cash_flow"]),
    }
    assert_rows(pairs, 1e-3)


def test_the_atb_formula_as_a_fixed_charge_rate():
    found = result(CASES / "atb.yaml", "economics.fixed_charge_rate=7.237 %", "finance=null")
    assert found["lines"]["lcop"]["mean"] == approx(156.67984 + 19.06545)


def test_the_project_finance_factor_of_an_investment_credit():
    """The ATB's geothermal plant of 2030: a present value of depreciation of 0.81568892 gives 0.70231001."""
    macrs = [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576]
    [rate] = [root.real - 1 for root in np.roots([-0.81568892, *macrs]) if not root.imag and root.real > 0]
    credit = "finance.credits={production: null, investment: {share_of_fci: 30 %}}"
    lines = means(CASES / "atb.yaml", credit, f"finance.discount_rate={rate}")
    running_costs = sum(lines[f"msp_part.{name}"] for name in ("fuel", "fixed", "variable"))
    assert (lines["msp"] - running_costs) / lines["msp_part.capital"] == approx(0.70231001)


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        # Debt, minimum DSCR, equity IRR, NPV, the price at which NPV is zero, and the debt at that price.
        ("sculpted", (46_978_614.10, 1.4, 0.225789627, 10_065_273.56, 0.04823953365, 38_813_774.84)),
        ("capped", (36e6, 1.826946104, 0.1336795564, 6_817_401.14, 0.04908106911, 36e6)),
        ("grace", (21.6e6, 1.493290446, 0.1835014996, 9_743_223.33, 0.05239284447, 21.6e6)),
        ("credit", (65_374_725.55, 1.4, 0.153613647, 28_446_836.85, 0.02769950499, 43_898_049.94)),
    ],
)
def test_sams_loans(case, expected):
    file = f"{CASES / 'sam-debt.yaml'}:{case}"
    (table, _), lines = ours(file), means(file)
    rows = csv.DictReader((CASES / f"sam-debt-{case}.csv").read_text().splitlines())
    sam = columns([{name: cell or 0 for name, cell in row.items()} for row in rows])
    found = [lines[name] for name in ("debt", "dscr_min", "equity_irr", "npv", "msp")]
    assert [*found, lines.get("at_msp.debt", lines["debt"])] == approx(expected, rel=2e-6)
    assert table["dscr"] == approx(sam["dscr"], abs=1e-6)
    in_term = sam["dscr"] > 0
    assert table["cash_for_debt"][in_term] == approx(sam["cash_for_debt"][in_term], abs=0.01)
    assert -table["interest"] == approx(sam["interest"], abs=0.01)
    assert -table["loan"][1:] == approx(sam["principal"][1:], abs=0.01)
    assert table["debt"] == approx(sam["balance"], abs=0.01)
    assert table["flow"] == approx(sam["cash_flow"], abs=0.01)


@pytest.mark.parametrize(
    ("case", "change", "expected"),
    [
        ("capped", "finance.loan.max_share=70 %", (1.5660, 8_592_418.86, 0.04823953)),
        ("grace", "finance.loan_repaid=equal_payments", (1.7803, 10_046_696.18, 0.05190673)),
        ("grace", "finance.loan.grace=0", (1.5897, 9_127_365.76, 0.05337935)),
    ],
)
def test_sams_loans_on_other_terms(case, change, expected):
    lines = means(f"{CASES / 'sam-debt.yaml'}:{case}", change)
    assert lines["dscr_min"] == approx(expected[0], abs=5e-5)
    assert (lines["npv"], lines["msp"]) == approx(expected[1:], rel=1e-6)


@pytest.mark.parametrize(
    "ramp_up", [(), ("finance.ramp_up=null", "economics.full_load_hours={by_year: {1: 36 %, 2: 72 %, 3: 90 %}}")]
)
def test_openpytea(ramp_up):
    (table, lines), peer = ours(CASES / "openpytea.yaml", *ramp_up), theirs("openpytea")
    assert -(table["variable_cost"] + table["fixed_cost"]) == approx(peer["operating_cost"], abs=0.01)
    assert -(table["capital"] + table["working_capital"]) == approx(peer["capital"], abs=0.01)
    assert -table["tax"] == approx(peer["tax"], abs=0.01)
    assert table["flow"] == approx(peer["cash_flow"], abs=0.01)
    assert lines["npv"] == approx(31_643_213.42)
    assert means(CASES / "openpytea.yaml", "finance.tax_rate=null", *ramp_up)["msp"] == approx(907.654988)


def test_openpytea_first_paid_fixed_costs_during_construction_and_interest_on_working_capital():
    table, _ = ours(
        CASES / "openpytea.yaml", "finance.fixed_costs_from=null", "finance.interest_on_working_capital=null"
    )
    assert -table["fixed_cost"] == approx([7_785_483.87 + 0.08 * 8_736_000 / 0.93] * 14)
