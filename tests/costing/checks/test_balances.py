"""The balances of a plant that makes its own power or hydrogen."""

import pytest
from helpers import SIMPLE, means, result, warning_codes, write
from pytest import approx
from square_days import on_prices, on_sun

HYDROGEN = {"name": "hydrogen", "lhv": "33.3 kWh/kg"}


def test_a_generator_among_the_equipment_explains_the_products_energy():
    file = write(SIMPLE)
    assert warning_codes(file, "product.lhv=120 MJ/kg") == ["balance"]
    for item in (
        "pv={plant_type: turnkey, cost: 1 MEUR}",
        "field={name: Wind farm, plant_type: turnkey, cost: 1 MEUR}",
    ):
        found = result(file, "product.lhv=120 MJ/kg", f"equipment.{item}")
        assert found["warnings"] == []
        assert "balance-partial" in [note["code"] for note in found["notes"]]


def test_the_energy_balance_counts_the_operations_power():
    """The electrolyzer takes 10 MW for 4,380 hours, and a pump 1 MWh for each tonne."""
    pump = {"pump": {"kind": "utility", "per_product": "1 MWh/t", "price": "0 EUR/MWh"}}
    file = on_sun(product=HYDROGEN, streams=pump)
    assert means(file)["energy_efficiency"] == approx(33.3 / 51)
    assert warning_codes(file) == []


@pytest.mark.parametrize("lists_water", [False, True])
def test_the_element_balance_counts_the_operations_hydrogen_once(lists_water):
    """N2 + 3 H2 = 2 NH3. The hydrogen may be listed as the water that it is made from."""

    def stream(kind, tonnes, formula):
        return {"kind": kind, "per_product": f"{tonnes} t/t", "formula": formula, "price": "0 EUR/t"}

    streams = {"nitrogen": stream("feedstock", 0.8225, "N2")}
    if lists_water:
        streams |= {"water": stream("feedstock", 1.5867, "H2O"), "oxygen": stream("byproduct", 1.4092, "O2")}
    product = {"name": "ammonia", "formula": "NH3", "rate": "1000 t/a"}
    file = on_prices({"synthesis": {"capacity": "1 t/h", "hydrogen": "0.1775 t/t"}}, product=product, streams=streams)
    assert means(file)["balance.H.in"] == approx(177.5, rel=1e-3)
    assert "balance" not in warning_codes(file)


def test_a_heating_value_over_an_efficiency_is_electricity():
    product = {"name": "hydrogen", "formula": "H2", "rate": "100 t/a"}
    file = on_prices({"electrolyzer": {"capacity": "10 MW", "demand": "= product.lhv / 62.5 %"}}, product=product)
    assert means(file)["variable.grid"] == approx(100 * 33.32 * 1.6 * 20, rel=1e-3)
    assert warning_codes(file) == []


@pytest.mark.parametrize("price", ["= if(flow.gas > 1 MWh/a, 30 EUR/MWh_HHV, 0)", "= tiered"])
def test_a_price_that_names_a_line_keeps_its_heating_value(price):
    gas = f"streams.gas={{kind: utility, rate: 1 MW, formula: CH4, price: '{price}'}}"
    tiered = "parameters={tiered: '= if(flow.gas > 1 MWh/a, 30 EUR/MWh_HHV, 0)'}"
    plain = means(write(SIMPLE), gas.replace(price, "30 EUR/MWh_HHV"))["variable.gas"]
    assert means(write(SIMPLE), gas, tiered)["variable.gas"] == approx(plain)


def test_heat_may_exceed_the_power_that_drives_it():
    file = write(SIMPLE)
    assert warning_codes(file, "product={name: district heat, rate: 3 MW}") == []
    assert warning_codes(file, "product={name: fuel, rate: 3 MW}") == ["balance"]
