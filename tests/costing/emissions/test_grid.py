"""The hourly grid's emissions. Power costs 10 EUR/MWh in even hours and 90 in odd ones, which are the dirty ones."""

import pytest
from helpers import cestea, data, means, plant, warning_codes, write
from pytest import approx
from square_days import hourly_plant

PROFILE = {"file": "grid.csv", "column": "co2"}


def on_the_grid(factor=None, **product):
    """4,380 t/a take the 50 MW electrolyzer the 4,380 cheap hours."""
    write("price [EUR/MWh],co2 [g/kWh]\n" + "10,100\n90,700\n" * 4380, "grid.csv")
    grid = {"price": {"file": "grid.csv", "column": "price"}} | ({} if factor is None else {"emission_factor": factor})
    return plant(
        method="annuity",
        economics={"interest_rate": 0, "lifetime": "10 a"},
        product={"name": "hydrogen", "formula": "H2"} | product,
        operation={"grid": grid, "electrolyzer": {"capacity": "50 MW", "demand": "50 kWh/kg"}},
        equipment={"unit": {"plant_type": "turnkey", "cost": "10 MEUR"}},
    )


@pytest.mark.parametrize(("factor", "per_kg"), [("400 g/kWh", 20), ({"library": "grid_fra"}, 2.07), (PROFILE, 5)])
@pytest.mark.parametrize("product", [{"rate": "4380 t/a"}, {}])
def test_only_the_hours_of_purchase_count(factor, per_kg, product):
    lines = means(on_the_grid(factor, **product))
    assert (lines["emissions.grid"], lines["carbon_intensity"]) == approx((4380 * per_kg, per_kg), rel=1e-4)


def test_a_sweep_follows_the_dispatch():
    file = on_the_grid(PROFILE, rate="4380 t/a")
    points = data("sweep", file, "--vary", "product.rate=4380;6570 t/a", "--line", "carbon_intensity")["points"]
    assert [point["lines"]["carbon_intensity"] for point in points] == approx([5, (2 * 5 + 35) / 3], rel=1e-4)


def test_a_grid_without_a_factor_is_listed():
    file = on_the_grid(rate="4380 t/a", replaces={"emission_factor": "94 g/MJ"})
    assert "Without an emission factor: Grid electricity" in cestea("run", file, "--details").prose


def methanol_network(**parts):
    """A tonne takes 0.1887 t of hydrogen and 1.3735 t of CO2, and the plant makes 1,000 t/a."""
    reactor = {"makes": "product", "capacity": "1 t/h", "uses": {"hydrogen": "0.1887 t/t", "co2": "1.3735 t/t"}}
    operation = {"grid": {"price": "50 EUR/MWh", "emission_factor": "10 g/kWh"}, **parts}
    operation["converters"] = {"reactor": reactor, **parts.get("converters", {})}
    return hourly_plant(operation, product={"name": "methanol", "rate": "1000 t/a", "lhv": "19.9 MJ/kg"})


def test_carbon_that_a_converter_takes_from_the_air():
    dac = {"makes": "co2", "capacity": "2 t/h", "uses": {"electricity": "1 MWh/t"}, "carbon": "air"}
    file, power = methanol_network(converters={"dac": dac}), 0.1887 * 50 + 1.3735
    lines = means(file)
    assert lines["carbon_intensity"] == approx(0.01 * power, abs=1e-4)
    assert lines["energy_efficiency"] == approx(19.9 / 3.6 / power)
    assert warning_codes(file) == []


def test_carbon_that_is_bought_on_a_market():
    source = {"carrier": "co2", "price": "60 EUR/t", "carbon": "fossil", "emission_factor": "0.1 t/t"}
    file = methanol_network(markets={"source": source})
    assert means(file)["emissions.source"] == approx(1373.5 * 1.1, rel=1e-4)
    assert warning_codes(file) == []
