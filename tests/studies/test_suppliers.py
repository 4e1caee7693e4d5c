"""Every study reaches the inputs of a supplier."""

import pytest
import yaml
from helpers import SIMPLE, data, means, write
from pytest import approx
from square_days import PRICES, priced

POWER = "suppliers.hydrogen.streams.power.price"


def chain(main=None, **keys):
    """The supplier makes 200 t/a for 200,000 EUR/a of capital, and 10,000 MWh/a at 30 EUR/MWh.

    The main plant's LCOP is 150 + 200 + 300 EUR/t.
    """
    supplier = {
        "product": {"name": "hydrogen"},
        "economics": {"interest_rate": 0, "lifetime": "10 a"},
        "equipment": {"unit": {"plant_type": "turnkey", "cost": "2 MEUR"}},
        "streams": {"power": {"kind": "utility", "per_product": "50 MWh/t", "price": "30 EUR/MWh"}},
    }
    plant = yaml.safe_load(SIMPLE) | {"suppliers": {"hydrogen": supplier | keys}} | (main or {})
    plant["streams"]["hydrogen"] = {"kind": "feedstock", "per_product": "0.2 t/t", "supplier": "hydrogen"}
    return write(yaml.safe_dump(plant))


def test_sweep_solve_and_optimize():
    points = data("sweep", chain(), "--vary", f"{POWER}=0.01;0.02 EUR/kWh")["points"]
    assert [point["lines"]["lcop"] for point in points] == approx([450, 550])
    assert data("solve", chain(), "--for", POWER, "--target", "lcop=500 EUR/t")["value"] == approx(15)
    found = data(
        "optimize", chain(), "--vary", f"{POWER}=10..90 EUR/MWh", "--subject-to", "suppliers.hydrogen.lcop>=2000 EUR/t"
    )
    assert found["after"] == approx(550)


def test_a_tornado_by_percent():
    swings = {each["input"]: [each["low"], each["high"]] for each in data("sensitivity", chain())["inputs"]}
    assert swings[POWER] == approx([620, 680])
    assert swings["suppliers.hydrogen.economics.lifetime"] == approx([450 + 200 / 0.9, 450 + 200 / 1.1])


def test_a_suppliers_own_uncertainty_gives_way_to_the_main_plants():
    own = {
        "streams.power.price": {
            "uniform": ["-50 %", "50 %"],
            "relative": True,
            "rank_correlation": {"economics.lifetime": 0.5},
        },
        "economics.lifetime": {"uniform": [10, 10]},
    }
    found = data("montecarlo", chain(uncertainty=own), "-n", 20_000)["lines"]["lcop"]
    assert [found["min"], found["max"]] == approx([500, 800], abs=0.5)
    file = chain({"uncertainty": {POWER: {"uniform": ["0 EUR/MWh", "10 EUR/MWh"]}}}, uncertainty=own)
    swing = data("sensitivity", file)["inputs"][0]
    assert [swing["input"], swing["low"], swing["high"]] == [POWER, approx(350), approx(450)]


def test_a_suppliers_sources_are_drawn():
    sources = {"plant_type": "turnkey", "sources": {"a": {"cost": "1 MEUR"}, "b": {"cost": "3 MEUR"}}}
    found = data("montecarlo", chain(equipment={"unit": sources}), "-n", 100)
    assert list(found["varied"]) == ["suppliers.hydrogen.equipment.unit.sources"]
    assert [found["lines"]["lcop"][end] for end in ("min", "max")] == approx([550, 750])


def test_a_suppliers_lifetime_gets_the_years_that_it_needs():
    """The price is 30 EUR/MWh for ten years and zero afterwards, so over 20 years its mean is 15."""
    price = {"by_year": {10: "30 EUR/MWh", 11: "0 EUR/MWh"}}
    file = chain(streams={"power": {"kind": "utility", "per_product": "50 MWh/t", "price": price}})
    points = data("sweep", file, "--vary", "suppliers.hydrogen.economics.lifetime=10;20")["points"]
    assert [point["lines"]["lcop"] for point in points] == approx([650, 150 + 100 + 150])


@pytest.mark.parametrize("main_is_hourly", [False, True])
def test_a_suppliers_capacities_are_chosen(main_is_hourly):
    """10,000 MWh in the 2,920 cheap hours take 3.425 MW. The main plant needs five times as much."""
    hourly = {
        "operation": {"electrolyzer": {"capacity": "10 MW", "demand": "50 kWh/kg"}, "grid": {"price": PRICES}},
        "equipment": {"stack": priced("electrolyzer", "100 EUR_2023/kW")},
    }
    own = hourly | {"economics": {"interest_rate": 0, "lifetime": "10 a"}, "product": {"rate": "1000 t/a"}}
    file = chain(own if main_is_hourly else None, **hourly, streams={})
    found = data("optimize", file, "--save", "best.yaml")
    expected = {"suppliers.hydrogen.operation.electrolyzer.capacity": 10_000 / 2920}
    expected |= {"operation.electrolyzer.capacity": 50_000 / 2920} if main_is_hourly else {}
    assert {path: each["after"] for path, each in found["inputs"].items()} == approx(expected, rel=1e-4)
    assert (means("best.yaml")["lcop"], found["local"]) == (found["after"], main_is_hourly)
