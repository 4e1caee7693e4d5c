"""A formula follows what it names: its escalation, and the product's price while the minimum price is solved."""

import pytest
from helpers import ROOT, SIMPLE, data, means, refusal, result, sets, write
from pytest import approx

LENDERS = ROOT / "tests" / "data" / "cash-flows" / "lenders.yaml"
PRICED = ("product.price=500 EUR/t", "finance={}")
ROYALTIES = [
    "{share_of_revenue: 5 %}",
    "{per_product: = 5 % * product.price}",
    "{annual_cost: = 50 t/a * product.price}",
]


@pytest.mark.parametrize("royalty", ROYALTIES)
def test_a_royalty_follows_the_price_that_is_solved(royalty):
    lines = means(write(SIMPLE), *PRICED, f"fixed_costs.royalty={royalty}")
    assert (lines["lcop"], lines["msp"], lines["msp_part.royalty"]) == approx((175, 150 / 0.95, 0.05 * 150 / 0.95))


@pytest.mark.parametrize("price", ["500 EUR/t", "0 EUR/t", "0.4 USD_2019/kg", "{by_year: {1: 500 EUR/t, 9: 1 EUR/kg}}"])
def test_the_minimum_selling_price_does_not_depend_on_the_stated_one(price):
    wax = "streams.wax={kind: byproduct, per_product: 0.25 t/t, price: = 80 % * product.price}"
    assert means(write(SIMPLE), *PRICED, wax, f"product.price={price}")["msp"] == approx(150 / 1.2)


@pytest.mark.parametrize("royalty", ROYALTIES)
@pytest.mark.parametrize(
    "change", ["product.escalation=3 %", "finance={inflation: 4 %}", "finance={inflation: 4 %, conventions: sam}"]
)
def test_a_royalty_stays_the_same_share_of_the_revenue(royalty, change):
    years = data("cashflow", write(SIMPLE), *sets(*PRICED, change, f"fixed_costs.royalty={royalty}"))["years"][1:]
    assert [-year["fixed_cost"] / year["revenue"] for year in years] == approx([0.05] * 10)


def test_a_cost_that_names_the_parameter_behind_the_price_is_noted():
    changes = (
        "parameters={market: 500 EUR/t}",
        "product.price== market",
        "fixed_costs.royalty={per_product: = 5 % * market}",
    )
    assert "price-parameter" in [note["code"] for note in result(write(SIMPLE), "finance={}", *changes)["notes"]]


def test_a_share_of_revenue_follows_the_output_during_start_up():
    startup = "finance.startup={duration: 1 a, revenue: 50 %, variable_cost: 75 %}"
    lines = means(write(SIMPLE), *PRICED, startup, f"fixed_costs.royalty={ROYALTIES[0]}")
    assert lines["cashflow.fixed_cost.1"] == approx(-0.05 * 250e3)


@pytest.mark.parametrize("conventions", ["cestea", "sam"])
def test_a_credit_and_the_price_take_the_escalation_that_they_name(conventions):
    changes = (
        f"finance={{inflation: 4 %, conventions: {conventions}, money_of: year_0}}",
        "streams.power.escalation=3 %",
    )
    follows = (
        "product.price== streams.power.price * 10 MWh/t",
        "finance.credits.bonus={per_product: = 10 % * product.price}",
    )
    lines = means(write(SIMPLE), *changes, *follows)
    assert (lines["cashflow.revenue.10"], lines["cashflow.credits.10"]) == approx((500e3 * 1.03**10, 50e3 * 1.03**10))


@pytest.mark.parametrize("named", ["streams.power.price", "tariff"])
@pytest.mark.parametrize(("own", "growth"), [("null", 1.03), ("1 %", 1.01)])
def test_a_price_takes_the_escalation_of_the_one_it_names_unless_it_has_its_own(named, own, growth):
    heat = f"streams.heat={{kind: utility, rate: 1 MW, price: = 0.5 * {named}}}"
    changes = ("streams.power.escalation=3 %", "parameters={tariff: = streams.power.price}", heat, "finance={}")
    lines = means(write(SIMPLE), *changes, *([] if own == "null" else [f"streams.heat.escalation={own}"]))
    assert lines["yearly.variable.heat.10"] == approx(25e3 * growth**10)


def test_the_investment_takes_a_price_without_its_escalation():
    changes = ("streams.power.escalation=3 %", "equipment.unit.cost== 1000 MWh * streams.power.price")
    lines = means(write(SIMPLE), *changes, "economics.working_capital== 10 MWh * streams.power.price")
    assert (lines["fci"], lines["wc"]) == approx((50e3, 500))


@pytest.mark.parametrize(
    "key",
    [
        "product.degradation",
        "streams.power.escalation",
        "finance.inflation",
        "finance.discount_rate",
        "finance.salvage",
    ],
)
def test_a_key_that_needs_a_constant_refuses_a_value_by_year(key):
    changes = ("finance={}", "parameters={ageing: {by_year: {1: 5 %, 6: 0 %}}}", f"{key}== ageing")
    assert f"changes by year, but {key} needs a constant" in refusal("run", write(SIMPLE), *sets(*changes))


def test_points_by_year_keep_their_heating_value():
    gas = "streams.gas={kind: utility, rate: 1 t/h, lhv: 50 MJ/kg, hhv: 55.8 MJ/kg}"
    points = "streams.gas.price={by_year: {1: %s EUR/MWh, 2: 30 EUR/MWh_HHV}}"
    assert means(write(SIMPLE), gas, points % 0)["variable.gas"] == approx(0.9 * 15_500 * 30)
    assert "same qualifier" in refusal("run", write(SIMPLE), *sets(gas, points % 20))


def test_costs_that_take_all_of_the_price_are_refused():
    royalty = "fixed_costs.royalty={per_product: = product.price}"
    assert "no price was found" in refusal("run", write(SIMPLE), *sets(*PRICED, royalty))
    unpriced = ("finance={}", f"fixed_costs.royalty={ROYALTIES[0]}")
    assert "needs the product's price" in refusal("run", write(SIMPLE), *sets(*unpriced))


@pytest.mark.parametrize("conventions", ["cestea", "openpytea", "sam", "turton"])
def test_npv_is_zero_at_the_minimum_selling_price_with_every_feature(conventions):
    chosen = f"finance.conventions={conventions}"
    lines = means(LENDERS, chosen)
    assert means(LENDERS, chosen, f"product.price={lines['msp']!r} EUR/t")["npv"] == approx(0, abs=0.1)


def test_the_parts_add_up_to_the_minimum_selling_price_with_every_feature():
    lines = means(LENDERS, "finance.tax_rate=null", "finance.conventions=openpytea")
    assert sum(value for name, value in lines.items() if name.startswith("msp_part.")) == approx(lines["msp"])
