"""A qualifier converts where it can and is reported where two disagree."""

import re

import molmass
import pytest
from helpers import SIMPLE, cestea, means, refusal, result, sets, warning_codes, write
from pytest import approx

from cestea_cli.plant.values.chemistry import COMMON_ELEMENTS, known_fuel


@pytest.mark.parametrize(
    ("formula", "lhv", "hhv"),
    [("H2", 120.0, 141.8), ("CH4", 50.0, 55.5), ("CH3OH", 19.9, 22.7), ("NH3", 18.6, 22.5), ("C2H5OH", 26.8, 29.7)],
)
def test_heating_values_are_those_in_common_use(formula, lhv, hhv):
    assert (known_fuel(formula).lhv, known_fuel(formula).hhv) == approx((lhv, hhv), abs=0.08)


def test_the_common_elements_weigh_what_molmass_says():
    assert {symbol: molmass.ELEMENTS[symbol].mass for symbol in COMMON_ELEMENTS} == approx(COMMON_ELEMENTS)


def gas(keys):
    return f"streams.power={{kind: feedstock, {keys}}}"


@pytest.mark.parametrize(
    ("keys", "cost"),
    [
        ("rate: 1 t/h, hhv: 54 MJ/kg, price: 30 EUR/MWh_HHV", 450_000),
        ("rate: 1 t/h, hhv: 54 MJ/kg, price: 30 EUR/MWh", 450_000),
        ("rate: 1 t/h, lhv: 36 MJ/kg, hhv: 54 MJ/kg, price: 30 EUR/MWh", 300_000),
        ("rate: 1 t/h, formula: CH4, price: 30 EUR/MWh_HHV", 1000 * 55.5 / 3.6 * 30),
        ("rate: 1 t_CH4/h, price: 30 EUR/MWh", 1000 * 50 / 3.6 * 30),
        ("rate: 1 t/h, formula: CH4, lhv: 47 MJ/kg, price: 30 EUR/MWh (HHV)", 1000 * 47 * 1.11 / 3.6 * 30),
        ("rate: 10 MW_LHV, lhv: 50 MJ/kg, hhv: 55 MJ/kg, price: 30 EUR/MWh_HHV", 330_000),
        ("rate: 10 MW, lhv: 50 MJ/kg, hhv: 55 MJ/kg, price: 30 EUR/MWh_HHV", 330_000),
        ("rate: 11 MW_HHV, lhv: 50 MJ/kg, hhv: 55 MJ/kg, price: 30 EUR/MWh_LHV", 300_000),
        ("rate: 11 MW_HHV, lhv: 50 MJ/kg, price: 30 EUR/MWh", 330_000),
        ("rate: 11 MW_HHV, price: 30 EUR/MWh_HHV", 330_000),
        ("rate: 11 MW, price: 30 EUR/MWh_HHV", 330_000),
        ("rate: 11 MW, formula: CH4, price: 30 EUR/MWh_HHV", 330_000),
        ("rate: = 5 MW + 6 MW_HHV, hhv: 55 MJ/kg, lhv: 50 MJ/kg, price: 100 EUR/t", 72_000),
        ("rate: = 1 t/h * streams.power.hhv, formula: CH4, price: 100 EUR/t", 100_000),
        ("rate: 1000 Nm3/h, hhv: 36 MJ/Nm3, lhv: 45 MJ/kg, price: 30 EUR/MWh_HHV", 300_000),
        ("per_product: 11 MWh_HHV/t, lhv: 50 MJ/kg, hhv: 55 MJ/kg, price: 30 EUR/MWh_LHV", 300_000),
    ],
)
def test_a_stream_is_priced_by_the_right_heating_value(keys, cost):
    found = result(write(SIMPLE.replace("kind: utility, rate: 1 MW, price: 50 EUR/MWh", f"kind: utility, {keys}")))
    assert found["lines"]["variable.power"]["mean"] == approx(cost, rel=1e-3)
    assert found["warnings"] == []


@pytest.mark.parametrize(
    "keys",
    [
        "rate: 1 t/h, lhv: 50 MJ/kg, price: 30 EUR/MWh_HHV",
        "rate: 1 MW, lhv: 50 MJ/kg, price: 30 EUR/MWh_HHV",
        "rate: 1 MW_LHV, price: 30 EUR/MWh_HHV",
        "rate: 1 MW_HHV, lhv: 50 MJ/kg, price: 300 EUR/t",
        "rate: 1 t/h, formula: C2H6O, price: 30 EUR/MWh_HHV",
    ],
)
def test_a_missing_heating_value_is_asked_for(keys):
    assert "add hhv" in refusal("run", write(SIMPLE), *sets(gas(keys))).replace("lhv and ", "")


@pytest.mark.parametrize("keys", ["formula: CH4, lhv: 55.5 MJ/kg", "lhv: 55.5 MJ_HHV/kg"])
def test_an_hhv_under_the_key_lhv_is_not_raised_again(keys):
    found = result(write(SIMPLE), gas(f"rate: 1 t/h, price: 36 EUR/MWh_HHV, {keys}"))
    assert found["lines"]["variable.power"]["mean"] == approx(555_000)
    assert ["give it as hhv" in each["fix"] for each in found["warnings"] if each["code"] != "balance"] == [True]


def test_results_give_plain_units_but_for_the_hhv():
    product = "product={lhv: 36 MJ/kg, hhv: 54 MJ/kg, report_in: [EUR/MWh_LHV, EUR/MWh_HHV]}"
    found = result(write(SIMPLE), product, "streams.power.rate=1 MW_el")
    assert [found["lines"][name]["unit"] for name in ("lcop", "lcop.per_MWh_HHV")] == ["EUR/MWh", "EUR/MWh_HHV"]
    assert found["inputs"]["streams.power.rate"]["unit"] == "MW"


def test_a_product_is_counted_and_reported_by_both():
    product = "product={rate: 70 MW_HHV, formula: H2, report_in: [EUR/kg, EUR/MWh_LHV, EUR/MWh_HHV]}"
    lines = means(write(SIMPLE), product)
    assert lines["lcop"] == approx(150_000 / (70_000 * 3600 / 141.8), rel=1e-3)
    assert lines["lcop.per_MWh_HHV"] == approx(150_000 / 70_000)
    assert lines["lcop.per_MWh"] == approx(150_000 / 70_000 * 141.8 / 120, rel=1e-3)


def test_a_ratio_per_unit_of_the_products_hhv():
    product, power = "product={lhv: 36 MJ/kg, hhv: 54 MJ/kg}", "streams.power={rate: null, per_product: %s}"
    for ratio, amount in (("2 MWh/MWh_HHV", 30_000), ("2 MWh_HHV/MWh_HHV", 30_000), ("2 MWh_el/MWh", 20_000)):
        assert means(write(SIMPLE), product, power % ratio)["flow.power"] == approx(amount)


def test_a_diff_sees_a_change_of_heating_value():
    file = write(SIMPLE.replace("1 MW, price: 50 EUR/MWh", "1 t/h, lhv: 36 MJ/kg, hhv: 54 MJ/kg, price: 5 EUR/MWh_LHV"))
    said = cestea("diff", file, file, *sets("streams.power.price=5 EUR/MWh_HHV")).prose
    assert "150.0 → 175.0" in said.replace(".00", ".0")
    assert "streams.power" in said


def test_a_diff_between_a_product_by_each_heating_value():
    product = "lhv: 36 MJ/kg, hhv: 54 MJ/kg, rate: 15 MW_"
    old, new = (write(SIMPLE.replace("rate: 1 t/h", product + by), f"{by}.yaml") for by in ("HHV", "LHV"))
    # 150,000 EUR/a over 10 MW and over 15 MW by the LHV, for 1000 h.
    said = cestea("diff", old, new).prose
    assert re.search(r"15\.0+ → 10\.0+ EUR/MWh", said)
    assert re.search(r"product\.rate .* -5\.0", said)


def item(scale, keys="specific_cost: 700 EUR_2023/kW_th"):
    return f"equipment.unit={{cost: null, scale: '{scale}', {keys}}}"


@pytest.mark.parametrize(
    ("override", "disagrees"),
    [
        (item("100 MW_el"), True),
        (item("= 2 * 50 MWe"), True),
        (item("= 0.7 * 100 MW_el"), False),
        (item("= 100 MW_el * 0.7 kW_th/kW_el"), False),
        (item("= 100 MW_th * 0.7 kW_th/kW_el"), True),
        (item("= 1 t/h * 50 kWh_el/kg"), True),
        (item("100 MW"), False),
        (item("100 MW_el,in", "specific_cost: 700 EUR_2023/kW_input"), False),
        (item("100 MW_in", "specific_cost: 700 EUR_2023/kW output"), True),
        (item("100 MW_LHV"), False),
        (item("100 MW_LHV", "specific_cost: 700 EUR_2023/kW_HHV"), True),
        (item("100 MW_el", "specific_cost: 700 EUR_2023/kW_H2"), True),
        (item("100 MW_CH3OH", "specific_cost: 700 EUR_2023/kW_MeOH"), False),
        (item("2 t_H2/h", "reference_cost: 1 MEUR_2023, reference_scale: 1 t CO2/h, scaling_factor: 0.6"), True),
        (item("70 MW_el", "library: dea_meoh"), True),
        (item("70 MW_MeOH", "library: dea_meoh"), False),
        ("streams.power={rate: 1 MW_th, price: 50 EUR/MWh_el}", True),
        ("streams.power={rate: 1 MW_el, price: 50 EUR/MWh_el}", False),
        ("streams.power={rate: 1 t/h, formula: CO2, price: 50 EUR/t_C}", True),
        ("streams.power={rate: 1 t/h, formula: CO2, price: 50 EUR/t CO2e}", False),
        ("streams.power={rate: 1 t_wet/h, price: 50 EUR/t_dry}", True),
        ("product={rate: 1 MW_el, lhv: 120 MJ/kg}", True),
        ("product={formula: CH3OH, report_in: EUR/t_CO2}", True),
        ("product={lhv: 3 MJ/kg, report_in: [EUR/t_MeOH, EUR/MWh_LHV]}", False),
        (item("100 MW", "measure: electric input, specific_cost: 700 EUR_2023/kW_th"), True),
        (gas("rate: 1 t/h, formula: CH4, price: 4 $/MMBtu"), True),
        (gas("rate: 1 t/h, formula: CH4, price: 4 $/MMBtu_HHV"), False),
        ("product.lhv=142 MJ/kg (HHV)", True),
        ("streams.power={rate: = 8 * 1 t_H2/h, price: 50 EUR/t_O2}", False),
        ("streams.co2={kind: waste, rate: 1 t/h, price: 50 EUR/t_C}", True),
        ("streams.oxygen={kind: utility, rate: 1 MW_el, price: 50 EUR/MWh_el}", False),
        ("streams.co2_from_methanol={kind: waste, rate: 1 t/h, price: 50 EUR/t_CO2}", False),
        ("parameters={x: = 1 MW_LHV + 1 MW_HHV}", True),
        ("parameters={x: = 1 MW_el + 1 MW_th, y: = 1 MW_th / 2 MW_el}", False),
    ],
)
def test_qualifiers_that_disagree_are_reported(override, disagrees):
    assert ("qualifier" in warning_codes(write(SIMPLE), override)) == disagrees


@pytest.mark.parametrize(
    "override",
    ["fixed_costs.fee={per_product: %s}", "finance={credits: {aid: {per_product: %s}}}", "delivery={cost: %s}"],
)
def test_an_amount_per_product_is_per_the_product(override):
    file, ammonia = write(SIMPLE), "product.name=ammonia"
    assert "qualifier" in warning_codes(file, ammonia, override % "3 EUR/t_H2")
    assert "qualifier" not in warning_codes(file, ammonia, override % "3 EUR/t_NH3")


@pytest.mark.parametrize(
    ("scale", "per", "size"),
    [
        ("3 t_H2/h", "kW_H2", 100_000),
        ("100 MW_H2_LHV", "kW_HHV", 100_000 * 141.8 / 120),
        ("100 MW", "(kg_H2/h)", 3000),
        ("2.016 kg_H2/h", "Nm3/h", 22.414),
        ("1 t/h", "t/a", 8000),
    ],
)
def test_a_scale_converts_by_its_fuel(scale, per, size):
    found = result(write(SIMPLE), item(scale, f"specific_cost: 1 EUR_2023/{per}"))
    assert found["lines"]["tpec"]["mean"] == approx(size, rel=1e-3)
    assert "qualifier" not in [warning["code"] for warning in found["warnings"]]


def test_a_heating_value_from_the_formula_is_an_input_with_its_source():
    file = write(SIMPLE.replace("rate: 1 MW", "rate: 1 t/h, formula: CH4"))
    assert "Hess" in cestea("explain", file, "streams.power.lhv").prose
    assert means(file, "streams.power.lhv=46.8 MJ/kg")["variable.power"] == approx(650_000)
