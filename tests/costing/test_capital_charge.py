"""Capital item by item, the time of construction and owner's costs, in LCOP and in the cash flow."""

import pytest
from helpers import ROOT, SIMPLE, cestea, means, refusal, result, sets, warning_codes, write
from pytest import approx

LENDERS = ROOT / "tests" / "data" / "cash-flows" / "lenders.yaml"
AT_8 = "economics.interest_rate=8 %"
BATTERY = "equipment.battery={plant_type: turnkey, cost: 400 kEUR}"
PER_ITEM = "economics.capital_recovery=per_item"


def annuity(rate, years):
    return rate / (1 - (1 + rate) ** -years)


def run(*changes):
    return means(write(SIMPLE), *changes)


def notes(*changes):
    return {note["code"]: note["message"] for note in result(write(SIMPLE), *changes)["notes"]}


def column(lines, name, years):
    return [lines[f"cashflow.{name}.{year}"] for year in years]


def test_each_item_is_annualized_on_its_own_terms():
    own = (
        "equipment.battery.lifetime=4 a",
        "equipment.battery.interest_rate=10 %",
        "equipment.battery.construction_time=2 a",
    )
    lines = run(AT_8, BATTERY, PER_ITEM, *own)
    of_battery = 400 * (1.1 + 1.21) / 2 * annuity(0.1, 4)
    assert (lines["unit.battery"], lines["unit.unit"]) == approx((of_battery, 1000 * annuity(0.08, 10)))
    assert lines["lcop"] == approx(50 + of_battery + 1000 * annuity(0.08, 10))
    assert "fixed.equipment_replacement" not in lines


def test_a_note_names_the_key_if_unused_life_moves_lcop():
    # 1 MEUR is paid in years 0 and 8, where 10 years use only 1.25 MEUR: 75 of 250 EUR/t.
    assert "30.0 % of it; economics.capital_recovery: per_item" in notes("equipment.unit.lifetime=8 a")["unused-life"]
    for changes in (
        ["equipment.unit.lifetime=5 a"],
        ["equipment.unit.lifetime=30 a"],
        ["equipment.unit.lifetime=8 a", PER_ITEM],
    ):
        assert "unused-life" not in notes(AT_8, *changes)


def test_an_items_interest_rate_needs_recovery_per_item():
    assert warning_codes(write(SIMPLE), "equipment.unit.interest_rate=9 %") == ["unused"]


def test_an_item_replaces_factors_of_the_method():
    other = "equipment.other={plant_type: fluid, cost: 1 MEUR, factors: {contingency: 60 %}}"
    lines = run("method=cestea", other)
    assert (lines["fci.unit"], lines["fci.other"], lines["capital.contingency"]) == approx((5.04e6, 5.2e6, 1.04e6))


def test_the_time_of_construction_raises_the_capital_charge_alone():
    lines = run(
        "economics.interest_rate=8.5 %",
        "economics.construction_time=36 months",
        "factors.operation_and_maintenance=2 %",
    )
    assert lines["depreciation"] == approx(1.179838e6 * annuity(0.085, 10))
    assert (lines["tasc"], lines["fci"], lines["fcop"]) == approx((1.179838e6, 1e6, 20e3))


def test_a_construction_time_takes_the_place_of_netls_factor():
    assert run(AT_8, "method=netl", "economics.construction_time=2 a")["construction_factor"] == approx(1.1232)


@pytest.mark.parametrize("key", ["finance.construction", "economics.construction_time"])
def test_the_cash_flow_spends_at_an_even_pace(key):
    lines = run("finance={}", f"{key}=18 months", BATTERY, "equipment.battery.construction_time=2.5 a")
    assert column(lines, "capital", (-2, -1, 0)) == approx([-80e3, -160e3 - 1e6 / 3, -160e3 - 2e6 / 3])


def test_capital_paid_at_the_start_of_each_year_gives_lcop_and_the_same_interest():
    changes = (AT_8, "economics.construction_time=3 a", "finance={capital_paid: start_of_year}")
    assert run(*changes)["msp"] == approx(50 + 1000 * (1.08 + 1.08**2 + 1.08**3) / 3 * annuity(0.08, 10))
    assert run(*changes, "equipment.unit.construction_time=0")["msp"] == approx(50 + 1000 * annuity(0.08, 10))
    lines = run(*changes, "finance.equity=40 %", "finance.loan.interest_rate=5 %")
    assert column(lines, "loan", (-3, -2, -1, 0)) == approx([200e3, 200e3, 200e3, 0])
    assert column(lines, "interest", (-3, -2, -1, 0)) == approx([0, -10e3, -20e3, -30e3])


def test_a_sweep_of_the_construction_time_equals_single_runs():
    changes = (
        AT_8,
        "product.price=400 EUR/t",
        "finance={conventions: h2a, inflation: 2 %, land: 50 kEUR, construction: 1 a}",
    )
    changes += ("finance.equity=40 %", "finance.loan.interest_rate=5 %")
    rows = cestea(
        "sweep",
        write(SIMPLE),
        *sets(*changes),
        "--vary",
        "finance.construction=1;2.5;4",
        "--line",
        "npv",
        "--format",
        "csv",
    ).rows
    for row, shares in zip(rows, ("[1]", "[0.2, 0.4, 0.4]", "[0.25, 0.25, 0.25, 0.25]"), strict=True):
        assert float(row["npv [EUR]"]) == approx(run(*changes, f"finance.construction={shares}")["npv"])


def test_a_ramp_up_equals_fewer_hours():
    changes = (AT_8, "method=cestea", "finance={tax_rate: 20 %}")
    by_hours = run(*changes, "economics.full_load_hours={by_year: {1: 400 h, 2: 800 h, 3: 1000 h}}")
    assert run(*changes, "finance.ramp_up=[40 %, 80 %]")["msp"] == approx(by_hours["msp"])


def test_owners_costs_are_charged_as_capital_but_are_no_part_of_fci():
    start = "start: {amount: = 0.5 a * variable.power + 2 % * fci}"
    costs = f"capital_costs={{{start}, stock: {{amount: 30 kEUR, returned: true}}}}"
    lines = run(costs, "factors.operation_and_maintenance=2 %", "finance={tax_rate: 50 %}")
    assert (lines["capital_costs.start"], lines["fci"], lines["tci"], lines["fcop"]) == approx(
        (45e3, 1e6, 1.075e6, 20e3)
    )
    assert (lines["depreciation"], lines["unit.unit"]) == approx((107.5e3, 127.5))
    assert column(lines, "owners_costs", (0, 9, 10)) == approx([-75e3, 0, 30e3])
    assert lines["cashflow.depreciation.1"] == approx(104.5e3)


def test_without_tax_the_minimum_selling_price_equals_lcop_with_owners_costs():
    lines = run(AT_8, "capital_costs.permit={amount: 80 kEUR, depreciable: false}", "finance={}")
    assert (lines["msp"], lines["lcop"]) == approx((50 + 1080 * annuity(0.08, 10),) * 2)


def test_working_capital_may_name_yearly_costs():
    assert run("economics.working_capital== 1 a / 10 * ccop + 1 % * fci")["wc"] == approx(15e3)
    changing = (
        "economics.working_capital== 1 a * vcop",
        "streams.power.price={by_year: {1: 0 EUR/MWh, 10: 90 EUR/MWh}}",
    )
    assert run(*changing)["wc"] == approx(45e3)
    assert "levelized value" in notes(*changing)["levelized-capital"]


def test_an_entry_replaces_the_methods_cost_of_the_same_id():
    change = "capital_costs.financing={amount: 1 kEUR}"
    assert run("method=netl")["tci"] - run("method=netl", change)["tci"] == approx(0.027 * 1.44e6 - 1e3)


def test_an_item_has_its_own_depreciation_and_takes_its_own_credit_off():
    credit = "finance={credits: {grid: {share_of_fci: 50 %, item: battery, basis_reduction: 50 %}}}"
    lines = run(BATTERY, "equipment.battery.depreciation=[60 %, 40 %]", credit)
    assert column(lines, "depreciation", (1, 2, 3)) == approx([100e3 + 180e3, 100e3 + 120e3, 100e3])
    lines = run(BATTERY, "equipment.battery.depreciation=none", "finance={}")
    assert sum(column(lines, "depreciation", range(1, 11))) == approx(1e6)


def test_a_replacement_is_depreciated_as_its_item_is():
    battery = (BATTERY, "equipment.battery.depreciation_period=2 a", "equipment.battery.lifetime=6 a")
    lines = run(*battery, "finance={replacements_are: depreciated}")
    assert column(lines, "depreciation", range(1, 11)) == approx([100e3 * n for n in (3, 3, 1, 1, 1, 3, 3, 1, 1, 1)])


@pytest.mark.parametrize(
    "credit", ["share_of_fci: 30 %, years: 3", "share_of_fci: {by_year: {1: 10 %, 4: 0 %}, interpolate: steps}"]
)
def test_an_investment_credit_is_paid_over_several_years(credit):
    lines = run(f"finance.credits.investment={{{credit}}}")
    assert column(lines, "credits", (1, 2, 3, 4)) == approx([100e3, 100e3, 100e3, 0])
    assert lines["credit.investment"] == approx(300e3)


def test_a_credit_by_year_that_never_ends_is_a_warning():
    assert warning_codes(write(SIMPLE), "finance.credits.x={share_of_fci: {by_year: {1: 5 %, 3: 5 %}}}") == ["year"]


@pytest.mark.parametrize("item", ["", ", item: unit"])
def test_an_investment_credit_is_a_share_of_the_capital_as_it_is_paid(item):
    finance = "finance={conventions: h2a, inflation: 5 %, construction: [50 %, 30 %, 20 %]}"
    lines = run(finance, f"finance.credits.investment={{share_of_fci: 30 %{item}}}")
    assert lines["cashflow.credits.1"] == approx(0.3e6 * (0.5 / 1.05**2 + 0.3 / 1.05 + 0.2))


def test_a_fixed_charge_rate_is_noted_beside_a_cash_flow():
    assert "in LCOP only" in notes("economics.fixed_charge_rate=10 %", "finance={}")["lcop-only"]


def test_the_sections_add_up_with_every_feature():
    lines = means(LENDERS)
    assert sum(value for name, value in lines.items() if name.startswith("section.")) == approx(lines["lcop"])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (["capital_costs.x={amount: 1 EUR, returned: true, depreciable: true}"], "cannot also be depreciated"),
        (["capital_costs.x={amount: = 1 % * tci}"], "in a cycle"),
        (["capital_costs.x={amount: = variable.power}"], "unit"),
        (["method=cestea", "economics.working_capital== 1 a * ccop"], "in a cycle"),
        (["method=cestea", "equipment.unit.factors.contingncy=1"], "contingency"),
        (["method=cestea", "equipment.unit.factors.maintenance=1 %"], "to the whole plant"),
        (["method=netl", "factors.tasc_factor=1.1", "economics.construction_time=3 a"], "both count the interest"),
        (["finance={ramp_up: [0.5], startup: {duration: 1, revenue: 0.5}}"], "both 'startup' and 'ramp_up'"),
        (["finance.credits.x={share_of_fci: 30 %, years: 11}"], "closes before all of this credit is paid"),
    ],
)
def test_refusals(changes, cause):
    assert cause in refusal("run", write(SIMPLE), *sets(*changes))
