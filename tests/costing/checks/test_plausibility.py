"""Slips that leave the unit valid keep their value, and get a warning with the likely meaning."""

import pytest
from helpers import SIMPLE, means, one_item, result, warning_codes, write
from pytest import approx

GAS = "streams.gas={kind: waste, rate: 1 t/h, "
FEED = "streams.%s={kind: feedstock, rate: 2 t/h, price: %%s}"


@pytest.mark.parametrize(
    ("template", "right", "slip", "said"),
    [
        ("equipment.unit.cost=%s", "250.50 €", "250.000 €", "250000"),
        ("equipment.unit.cost=%s", "1.250 MEUR", "€ 12.345", "12345"),
        ("equipment.unit.cost=%s", "= 1.125 * 1 MEUR", "= 2 * 125.000 EUR", "125000"),
        ("product.rate=%s", "1.373 t/h", "15.500 t/a", "15500"),
        ("streams.power.rate=%s", "1.500 MW", "1.500 kW", "1500"),
        ("economics.full_load_hours=%s", "8000.0 h", "8.000 h", "8000"),
        ("economics.full_load_hours=%s", "500", "0.9", "7884 h"),
        ("economics.full_load_hours=%s", "4000", "90", "7884 h"),
        ("economics.full_load_hours=%s", "330 d", "330", "7920 h"),
        ("economics.interest_rate=%s", "0.5 %", "0.07 %", "7 %"),
        (GAS + "formula: H2, lhv: %s}", "33.3 kWh/kg", "33.3 MJ/kg", "33.3 kWh/kg"),
        (GAS + "formula: H2, lhv: %s}", "10.8 MJ/Nm3", "142 MJ/kg", "give it as hhv"),
        (GAS + "formula: CH4, hhv: %s}", "52.2 MJ/kg", "50 MJ/kg", "give it as lhv"),
        (GAS + "formula: CH1.44O0.66, lhv: %s}", "9 MJ/kg", "5.1 MJ/kg", "kWh/kg"),
        (FEED % "water", "0.002 EUR/kg", "2 EUR/kg", "per t"),
        (FEED % "cooling_water", "0.1 EUR/t", "0.1 EUR/kg", "per t"),
        ("streams.power.price=%s", "6 ct/kWh", "6 EUR/kWh", "in cents"),
        (GAS + "lhv: 50 MJ/kg, hhv: %s}", "55 MJ/kg", "15.4 MJ/kg", "below the lhv"),
        (GAS + "formula: CH4, lhv: %s}", "50 MJ/kg", "50 kWh/kg", "write 50 MJ/kg"),
        (FEED % "co2", "0.07 EUR/kg", "70 EUR/kg", "per t"),
        (FEED % "hydrogen", "8 EUR/kg", "8 EUR/t", "per kg"),
        (FEED % "wood", "0.08 EUR/kg", "80 EUR/kg", "per t"),
        (FEED % "wood", "80 EUR/t", "0.08 EUR/t", "per kg"),
        (FEED % "methanol", "400 EUR/t", "0.4 EUR/t", "per kg"),
        (FEED % "ore", "0.08 EUR/kg", "80 EUR/kg", "per t"),
        (FEED % "ore", "80 EUR/MT", "80 EUR/Mt", "million tonnes"),
        ("product.rate=%s", "2 Mt/a", "240 Mt/d", "million tonnes"),
        ("product.rate=%s", "15750 t/a", "15.750 t/a", "15750"),
        ("streams.power.rate=%s", "100 Mw", "100 mW", "milliwatt"),
        ("streams.power.price=%s", "5 ct/kWh", "50 øre/kWh", "cNOK"),
        ("equipment.unit.cost=%s", "12.5 T€", "12.500 T€", "12500"),
        (GAS + "formula: %s}", "C20H42", "H20", "write H2O"),
    ],
)
def test_a_slip_is_named(template, right, slip, said):
    assert warning_codes(write(SIMPLE), template % right) == []
    [warning] = result(write(SIMPLE), template % slip)["warnings"]
    assert said in warning["message"] + warning["fix"]


def test_a_selling_price_is_held_against_the_cost():
    for price, is_typo in (("200 EUR/t", False), ("0.2 EUR/kg", False), ("200 EUR/kg", True), ("0.2 EUR/t", True)):
        assert ("implausible" in warning_codes(write(SIMPLE + "finance: {}\n"), f"product.price={price}")) == is_typo


def test_a_dear_substance_in_a_small_stream_is_no_slip():
    assert warning_codes(write(SIMPLE), "streams.enzyme={kind: consumable, rate: 1 kg/h, price: 300 EUR/kg}") == []


def test_a_laboratory_buys_by_the_bottle():
    assert warning_codes(write(SIMPLE), "streams.nitrogen={kind: utility, rate: 5 g/h, price: 8 EUR/kg}") == []


def test_a_dear_feed_is_held_against_the_revenue():
    file, feed = write(SIMPLE + "finance: {}\n"), "streams.carbonate={kind: feedstock, rate: 1 t/h, price: 25 EUR/kg}"
    assert warning_codes(file, feed, "product.price=30 EUR/kg") == []
    assert "implausible" in warning_codes(file, feed, "product.price=300 EUR/t")


def test_a_slip_elsewhere_puts_no_doubt_on_the_selling_price():
    found = result(write(SIMPLE + "finance: {}\n"), "product.price=200 EUR/t", "streams.power.price=50 EUR/kWh")
    assert [each["path"] for each in found["warnings"] if each["code"] == "implausible"] == ["streams.power.price"]


def test_a_yearly_share_without_its_percent_sign():
    file = write(SIMPLE + "finance: {}\n")
    assert "implausible" in warning_codes(file, "product.degradation=0.5")
    assert "implausible" not in warning_codes(file, "product.degradation=0.5 %")


def test_a_decimal_comma_elsewhere_puts_a_point_in_doubt():
    assert warning_codes(write(SIMPLE), "product.rate=1.373 t/h", "streams.power.rate=1,5 MW") == ["ambiguous-number"]


@pytest.mark.parametrize("name", ["SS316", "316L", "AISI 316", "1.4404", "stainless steel 316"])
def test_names_of_a_stainless_steel(name):
    assert means(one_item(cost="100 kEUR", material=name))["tpec"] == approx(130_000)


def test_a_material_on_a_quotation():
    file = one_item(cost="100 kEUR", material="316 stainless steel")
    assert (means(file)["tpec"], warning_codes(file)) == (approx(130_000), ["material-on-quotation"])
    assert warning_codes(one_item(cost="100 kEUR", material="carbon steel")) == []
    assert warning_codes(one_item(cost="100 kEUR", material_factor=1.3)) == []


def test_a_consumable_may_be_cheap_per_mwh():
    cheap = ("streams.power.price=0.25 EUR/MWh",)
    assert warning_codes(write(SIMPLE), *cheap) == ["implausible"]
    assert warning_codes(write(SIMPLE), *cheap, "streams.power.kind=consumable") == []
