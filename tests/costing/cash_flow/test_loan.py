"""Loans beyond what SAM computes. The plant earns 200 kEUR a year before interest, on 1 MEUR of capital."""

from pathlib import Path

import pytest
from helpers import SIMPLE, cestea, data, means, refusal, result, sets, warning_codes, write
from pytest import approx

BASE = ("product.price=250 EUR/t", "economics.interest_rate=8 %")


def loan(terms, *others):
    return (*BASE, f"finance={{loan: {{interest_rate: 10 %, term: 4, {terms}}}}}", *others)


def column(lines, name, years=range(1, 6)):
    return [lines[f"cashflow.{name}.{year}"] for year in years]


@pytest.mark.parametrize(
    ("repaid", "debt"),
    [
        ("sculpted", 160e3 * (1 - 1.1**-4) / 0.1),
        ("equal_payments", 160e3 * (1 - 1.1**-4) / 0.1),
        ("equal_principal", 160e3 / (0.25 + 0.1)),
        ("at_end", 160e3 / 1.1),
    ],
)
def test_the_loan_is_the_largest_whose_lowest_dscr_meets_the_target(repaid, debt):
    lines = means(write(SIMPLE), *loan("dscr: 1.25", f"finance.loan_repaid={repaid}"))
    assert (lines["debt"], lines["dscr_min"]) == approx((debt, 1.25))
    assert lines["cashflow.debt.4"] == approx(0, abs=1e-6)


def test_a_sculpted_loan_is_sized_on_the_years_after_its_grace_period():
    lines = means(write(SIMPLE), *loan("dscr: 1.25, grace: 2"))
    debt = 160e3 / 1.1 + 160e3 / 1.21
    assert column(lines, "debt_service") == approx([0.1 * debt, 0.1 * debt, 160e3, 160e3, 0])


def test_a_term_in_months_is_the_same_as_in_years():
    in_months = means(write(SIMPLE), *loan("dscr: 1.25, grace: 24 months", "finance.loan.term=48 months"))
    assert in_months["debt"] == approx(160e3 / 1.1 + 160e3 / 1.21)


def test_a_sculpted_loan_pays_nothing_in_a_year_without_cash():
    changes = loan("dscr: 1.25", "finance.replacements={overhaul: {cost: 300 kEUR, years: [2]}}")
    lines = means(write(SIMPLE), *changes)
    assert column(lines, "debt_service") == approx([160e3, 0, 160e3, 160e3, 0], abs=1e-6)
    assert (lines["dscr_min"], lines["cashflow.dscr.2"]) == (approx(1.25), None)
    assert "negative-principal" in [note["code"] for note in result(write(SIMPLE), *changes)["notes"]]


def test_a_loan_of_a_fixed_share_may_be_sculpted():
    rising = "product.price={by_year: {1: 250 EUR/t, 2: 450 EUR/t}}"
    lines = means(write(SIMPLE), *loan("", "finance.equity=50 %", "finance.loan_repaid=sculpted", rising))
    present = 200e3 / 1.1 + sum(400e3 / 1.1**year for year in (2, 3, 4))
    assert column(lines, "dscr", range(1, 5)) == approx([present / 500e3] * 4)


def test_a_sized_loan_is_drawn_as_the_capital_is_spent():
    lines = means(write(SIMPLE), *loan("dscr: 1.25", "finance.construction=[25 %, 75 %]"))
    assert column(lines, "loan", (-1, 0)) == approx([0.25 * lines["debt"], 0.75 * lines["debt"]])


@pytest.mark.parametrize("repaid", ["sculpted", "equal_principal"])
@pytest.mark.parametrize("losses", ["carried_forward", "refunded", "lost"])
def test_the_loan_is_sized_again_at_the_minimum_selling_price(repaid, losses):
    taxed = ("finance.tax_rate=30 %", f"finance.tax_losses={losses}", "finance.depreciation=macrs_3")
    changes = loan("dscr: 1.25", f"finance.loan_repaid={repaid}", *taxed)
    stated, unpriced = means(write(SIMPLE), *changes), means(write(SIMPLE), *changes, "product.price=null")
    at_msp = means(write(SIMPLE), *changes, f"product.price={stated['msp']!r} EUR/t")
    assert at_msp["npv"] == approx(0, abs=1e-3)
    assert (at_msp["debt"], unpriced["debt"]) == approx((stated["at_msp.debt"],) * 2)
    assert (at_msp["msp_part.loan"], unpriced["msp_part.loan"]) == approx((stated["msp_part.loan"],) * 2)


def test_a_project_that_can_carry_no_debt_says_so_and_has_no_loan():
    changes = loan("dscr: 1.25", "product.price=40 EUR/t")
    assert "no-debt" in warning_codes(write(SIMPLE), *changes)
    lines = means(write(SIMPLE), *changes)
    assert (lines["debt"], lines["dscr_min"]) == (0, None)
    assert lines["npv"] == approx(means(write(SIMPLE), *changes, "finance.loan=null")["npv"])
    assert cestea("cashflow", write(SIMPLE), *sets(*changes), "--plot", "flow.png").status == 0


def test_the_page_and_the_figure_show_the_dscr():
    outcome = cestea("cashflow", write(SIMPLE), *sets(*loan("dscr: 1.25")), "--plot", "flow.svg")
    assert "Minimum DSCR 1.25" in outcome.prose
    assert "cash for debt interest loan payment debt at end DSCR" in outcome.prose
    assert "DSCR (lowest 1.25)" in Path("flow.svg").read_text()
    years = data("cashflow", write(SIMPLE), *sets(*loan("dscr: 1.25")))["years"]
    assert [year["dscr"] for year in years[:6]] == approx([0, 1.25, 1.25, 1.25, 1.25, 0])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (loan("dscr: 0.9"), "a DSCR below 1"),
        (loan("dscr: 1.3, grace: 4"), "leaves no year in which to repay"),
        (loan("grace: 5", "finance.equity=40 %"), "leaves no year in which to repay"),
        (loan("dscr: 1.3, grace: 1.5"), "whole number"),
        (loan("dscr: 1.3, grace: 18 months"), "whole number of years"),
        (loan("dscr: 1.3", "finance.equity=40 %"), "each sets the size of the loan"),
        (loan("max_share: 50 %", "finance.equity=40 %"), "limits a loan that is sized by 'dscr'"),
        (loan("dscr: 1.3", "finance.conventions=h2a", "finance.construction=2 a"), "loan_drawn: as_spent"),
    ],
)
def test_refusals(changes, cause):
    assert cause in refusal("cashflow", write(SIMPLE), *sets(*changes))


@pytest.mark.parametrize("terms", ["basis_reduction: 50 %", "taxable: true, years: 2"])
def test_the_project_irr_is_that_of_the_plant_without_its_loan(terms):
    finance = "finance={conventions: h2a, inflation: 5 %, tax_rate: 30 %, construction: 3 a}"
    changes = (*BASE, finance, f"finance.credits.investment={{share_of_fci: 30 %, {terms}}}")
    with_loan = means(write(SIMPLE), *changes, "finance.equity=40 %", "finance.loan.interest_rate=5 %")
    assert with_loan["irr"] == approx(means(write(SIMPLE), *changes)["irr"])
