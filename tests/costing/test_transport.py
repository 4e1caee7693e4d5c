"""Modes of transport. The expected figures are calculated by hand from the sources' own."""

import pytest
import yaml
from helpers import SIMPLE, cestea, data, means, refusal, result, warning_codes, write
from pytest import approx

from cestea_cli.plant.library.entries import library


def carried(transport, distance="10000 km", year=2020, lhv="20 MJ/kg", **blocks):
    """A product of 150 EUR/t at no interest."""
    whole = yaml.safe_load(SIMPLE) | {"basis": {"currency": "EUR", "year": year}} | blocks
    whole["product"] = {"name": "cargo", "rate": "1 t/h", "lhv": lhv}
    whole["delivery"] = {"legs": {"way": {"transport": transport, "distance": distance}}}
    return write(yaml.safe_dump(whole))


def annuity(rate, years):
    return rate / (1 - (1 + rate) ** -years)


def test_an_ammonia_ship_burns_its_cargo():
    trips = 8760 / (2 * 10000 / 37 + 2 * 48)
    loaded = 80.6e6 * (annuity(0.07, 20) + 0.04) / (53000 * trips)
    burnt = 2 * 10000 * 0.5675 / (53000 * 18.6 / 3.6)
    lines = means(carried({"library": "ammonia_ship", "interest_rate": "7 %"}, year=2019))
    assert lines["transport.way.fixed_cost"] == approx(loaded)
    assert lines["leg.way.loss"] == approx(burnt)
    assert lines["delivered_cost"] == approx((150 + loaded) / (1 - burnt))


def test_a_ship_that_buys_its_fuel_loses_none():
    mode = {"library": "methanol_ship", "energy_price": "50 EUR/MWh", "energy_emission_factor": "300 g/kWh"}
    fuel = 2 * 10000 * 0.2428 / 75000
    ship = 35e6 * (1 / 15 + 0.05) * (2 * 10000 / 27.8 + 96) / 8760 / 75000
    streams = {"power": {"kind": "utility", "rate": "1 MW", "price": "50 EUR/MWh", "emission_factor": "0 g/kWh"}}
    lines = means(carried(mode, streams=streams))
    assert lines["leg.way.loss"] == 0
    assert lines["delivered_cost"] == approx(150 + ship + 50 * fuel)
    assert lines["leg.way.emissions"] == approx(0.3 * fuel)


def test_boil_off_serves_as_fuel():
    boil_off, fuel = 1 - 0.9999 ** (10000 / 30), 2 * 10000 * 0.413 / (11000 * 33.33)
    assert boil_off > fuel
    assert means(carried("liquid_hydrogen_ship"))["leg.way.loss"] == approx(1 - 0.98**2 * (1 - boil_off))
    tight = {"library": "liquid_hydrogen_ship", "boil_off": "0.1 %/d"}
    assert means(carried(tight))["leg.way.loss"] == approx(1 - 0.98**2 * (1 - fuel))


def test_the_lohc_ship_pays_for_its_carrier():
    yearly = 35e6 * (1 / 15 + 0.05) + 75000 * 2500 / 20
    expected = yearly * (2 * 10000 / 27.8 + 96) / 8760 / 4200
    assert means(carried("lohc_ship"))["transport.way.fixed_cost"] == approx(expected)


def test_pipelines():
    lines = means(carried({"library": "hydrogen_pipeline", "hours": "5000 h"}, "3000 km", 2023))
    assert lines["transport.way.fixed_cost"] == approx(363.08 * 3000 * (1 / 50 + 0.04) / 5000 * 33.33)
    assert lines["leg.way.loss"] == approx(0.063)
    lines = means(carried({"library": "co2_pipeline", "energy_price": "60 EUR/MWh"}, "200 km"))
    assert lines["delivered_cost"] - 150 == approx(200 * ((2300 / 50 + 20) / 8760 + 0.02 * 0.06), rel=1e-3)


def test_a_truck():
    assert means(carried("co2_truck", "50 km"))["delivered_cost"] == approx(150 + 3.8 + 50 * 0.14)
    assert "unused" in warning_codes(carried({"library": "co2_truck", "energy_price": "60 EUR/MWh"}, "50 km"))


def test_a_vehicle_of_ones_own():
    train = {"investment": "8.76 MEUR_2020", "capacity": "1000 t", "speed": "50 km/h", "lifetime": "10 a"}
    assert means(carried(train, "500 km"))["delivered_cost"] == approx(150 + 876_000 * 20 / 8760 / 1000)


def test_a_sweep_of_a_modes_figure_equals_the_run():
    file, path = carried("ammonia_ship"), "delivery.legs.way.transport.speed"
    points = data("sweep", file, "--vary", f"{path}=25;30 km/h", "--line", "delivered_cost")["points"]
    runs = [means(file, f"{path}={speed} km/h")["delivered_cost"] for speed in (25, 30)]
    assert [point["lines"]["delivered_cost"] for point in points] == approx(runs)
    assert runs[0] > runs[1]


@pytest.mark.parametrize(
    ("transport", "distance", "said"),
    [
        ("amonia_ship", "100 km", "did you mean 'ammonia_ship'"),
        ("co2_ship", "100 km", "needs an energy_price"),
        ("ammonia_ship", "400000 km", "all of the cargo would be burnt"),
        ({"library": "ammonia_ship", "rate": "1 EUR/(t*km)"}, "100 km", "both 'investment' and 'rate'"),
        ({"library": "ammonia_ship", "speed": "0 km/h"}, "100 km", "above 0"),
        ({"speed": "30 km/h"}, "100 km", "none of investment, specific_cost, rate"),
    ],
)
def test_bad_input(transport, distance, said):
    assert said in " ".join(refusal("run", carried(transport, distance)).split())


def test_a_trunk_line_is_noted():
    assert any("trunk line" in note["message"] for note in result(carried("hydrogen_pipeline", "100 km"))["notes"])


def test_every_mode_runs_when_pasted():
    entries = data("library", "transport")["entries"]
    assert {entry["id"] for entry in entries} == set(library("transport"))
    legs = {key: leg for entry in entries for key, leg in yaml.safe_load(entry["snippet"])["delivery"]["legs"].items()}
    lines = means(write(yaml.safe_dump(yaml.safe_load(SIMPLE) | {"delivery": {"legs": legs}})))
    assert all(lines[f"transport.{name}.mode_cost"] > 0 and 0 <= lines[f"leg.{name}.loss"] < 0.1 for name in legs)
    assert "53000 t" in cestea("library", "show", "ammonia_ship").out
