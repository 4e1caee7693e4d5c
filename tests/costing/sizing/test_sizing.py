"""Sizing, and the cost functions of Huang et al. 2023, against hand calculations."""

from math import exp, log, log10, pi, sqrt

import pytest
from helpers import SIMPLE, data, dollars, means, one_item, refusal, result, sets, write
from pytest import approx

SINCE_1996, SINCE_2004 = 567.5 / 381.7, 567.5 / 444.2


def sized(kind, **keys):
    lines = means(one_item(cost="1 EUR", sizing={kind: keys}))
    return {name.removeprefix("sizing.x."): value for name, value in lines.items()}


def test_compressor():
    found = sized(
        "compressor",
        flow="1 kmol/s",
        inlet_pressure="1 bar",
        outlet_pressure="28 bar",
        inlet_temperature="300 K",
        efficiency=0.8,
    )
    rise = 300 * (28 ** (0.4 / 1.4 / 4) - 1) / 0.8
    assert (found["stages"], found["units"], found["tpec"]) == (4, 2, 2)
    assert (found["power"], found["outlet_temperature"]) == approx((4 * 3.5 * 8.3144626 * rise, 26.85 + rise))
    assert sized("compressor", flow="1 kmol/s", inlet_pressure="1 bar", outlet_pressure="27 bar")["stages"] == 3


def test_pump():
    assert sized("pump", flow="36 m3/h", inlet_pressure="0 barg", outlet_pressure="10 barg", efficiency=0.5)[
        "power"
    ] == approx(20)


@pytest.mark.parametrize(("pressure", "slenderness"), [(20, 3), (35, 4), (36, 5)])
def test_flash_drum(pressure, slenderness):
    found, diameter = sized("flash_drum", flow="0.5 m3/s", pressure=f"{pressure} bar"), (150 / pi) ** (1 / 3)
    assert (found["units"], found["diameter"], found["height"]) == approx((2, diameter, slenderness * diameter))


def test_reactor():
    found = sized(
        "reactor", flow="8 m3/s", pressure="15 bar", temperature="576.3 K", velocity="0.5 m/s", ghsv="2400 1/h"
    )
    assert (found["units"], found["diameter"], found["bed_volume"]) == approx((2, 2 * sqrt(8 / pi), 90))
    assert (found["height"], found["volume"]) == approx((45 / 8 + 0.914, 45 + 8 * 0.914))
    slurry = sized(
        "reactor", flow="0.2 m3/s", pressure="70 bar", velocity="0.135 m/s", open_area=0.49, aspect_ratio=3.15
    )
    assert slurry["height"] == approx(3.15 * 2 * sqrt(0.2 / (0.49 * pi * 0.135)))


@pytest.mark.parametrize(("flow", "units", "hetp"), [(30, 2, 0.5 * (2 * sqrt(15 / pi)) ** 0.3), (0.1, 1, 0.5)])
def test_packed_column(flow, units, hetp):
    found = sized("packed_column", flow=f"{flow} kg/s", stages=16, pressure="1.2 bar")
    assert (found["units"], found["height"]) == approx((units, 16 * hetp))


def test_a_vessels_shell_mass_feeds_towlers_correlation():
    vessel = {"vessel": {"diameter": "2 m", "height": "10 m", "pressure": "49 barg"}}
    mass = 7850 * (50 * 2 / (2 * (850 - 30)) + 0.00315) * (20 * pi + 8 * 1.084)
    file = one_item(basis=dollars(2010), correlation="towler.pressure_vessel.vertical_carbon_steel", sizing=vessel)
    assert means(file)["tpec"] == approx((11600 + 34 * mass**0.85) * 550.8 / 532.9)


@pytest.mark.parametrize(("cold_out", "lmtd"), [(70, 20 / log(80 / 60)), (90, 60)])
def test_exchanger(cold_out, lmtd):
    found = sized(
        "exchanger",
        duty="1 MW",
        coefficient="500 W/(m2*K)",
        hot_in="150 degC",
        hot_out="90 degC",
        cold_in="303.15 K",
        cold_out=f"{cold_out} degC",
    )
    assert found["area"] == approx(2000 / lmtd)


def test_a_temperature_cross_in_an_exchanger():
    temperatures = {"hot_in": "100 degC", "hot_out": "50 degC", "cold_in": "30 degC", "cold_out": "110 degC"}
    file = one_item(
        correlation="towler.heat_exchanger.double_pipe",
        sizing={"exchanger": {"duty": "1 MW", "coefficient": "500 W/(m2*K)"} | temperatures},
    )
    assert refusal("run", file).count("error") == 1
    assert "temperatures cross" in refusal("run", file)


def stream(supply, target, duty, film=1000, **more):
    return {
        "supply": f"{supply} degC",
        "target": f"{target} degC",
        "duty": f"{duty} kW",
        "coefficient": f"{film} W/(m2*K)",
    } | more


def utility(supply, target, film=1000):
    return {"supply": f"{supply} degC", "target": f"{target} degC", "coefficient": f"{film} W/(m2*K)"}


def network(*streams, **keys):
    return {"streams": {f"s{at}": entry for at, entry in enumerate(streams)}} | keys


FOUR_STREAMS = network(
    stream(20, 180, 32000, 600),
    stream(250, 40, 31500, 1000),
    stream(140, 230, 27000, 800),
    stream(200, 80, 30000, 800),
    hot_utility=utility(240, 239, 3000),
    cold_utility=utility(20, 30),
)


def test_the_four_stream_problem():
    """R. Smith, Chemical Process Design; the data and the targets are recalled, not read in the book."""
    found = sized("heat_network", **FOUR_STREAMS)
    assert [found[key] for key in ("hot_utility", "cold_utility", "hot_pinch", "cold_pinch", "units")] == approx(
        [7500, 10000, 150, 140, 7]
    )
    assert found["area"] == approx(7410, abs=1)


def test_composite_curves():
    curves = result(one_item(cost="1 EUR", sizing={"heat_network": FOUR_STREAMS}))["composite_curves"]["x"]
    assert curves["hot"] == [[0, 40], [6000, 80], [54000, 200], [61500, 250]]
    assert curves["cold"] == [approx(corner) for corner in ([10000, 20], [34000, 140], [54000, 180], [69000, 230])]


def test_equal_temperature_differences():
    found = sized("heat_network", **network(stream(150, 50, 1000), stream(30, 130, 1000)))
    assert (found["area"], found["units"], found["hot_utility"], found["hot_pinch"]) == (approx(100), 1, 0, None)


def test_phase_changes():
    condensing = stream(120, 120, 1000, side="hot")
    assert sized("heat_network", **network(condensing, stream(110, 110, 1000, side="cold")))["area"] == approx(200)
    assert sized("heat_network", **network(condensing, stream(20, 100, 1000)))["area"] == approx(2000 * log(5) / 80)
    assert "side" in refusal("run", one_item(cost="1 EUR", sizing={"heat_network": network(stream(120, 120, 1))}))


def test_a_temperature_cross_needs_utilities_that_reach():
    crossing = network(stream(100, 40, 600), stream(60, 120, 600), cold_utility=utility(20, 20))
    assert "needs a hot utility" in refusal("run", one_item(cost="1 EUR", sizing={"heat_network": crossing}))
    assert "curves cross" in refusal(
        "run", one_item(cost="1 EUR", sizing={"heat_network": crossing | {"hot_utility": utility(115, 115)}})
    )
    found = sized("heat_network", **crossing, hot_utility=utility(150, 150))
    assert (found["hot_utility"], found["cold_utility"]) == approx((300, 300))
    assert found["area"] == approx(600 / 10 + 600 * log(50 / 20) / 30 + 600 * log(60 / 30) / 30)


def test_a_network_is_swept_as_arrays():
    file, path = (
        one_item(cost="1 EUR", sizing={"heat_network": FOUR_STREAMS}),
        "equipment.x.sizing.heat_network.min_approach",
    )
    points = data(
        "sweep", file, "--vary", f"{path}=5;10;20 K", "--line", "sizing.x.area", "--line", "sizing.x.hot_utility"
    )["points"]
    assert [point["lines"]["sizing.x.hot_utility"] for point in points] == approx([5500, 7500, 11500])
    assert points[2]["lines"]["sizing.x.area"] == approx(means(file, f"{path}=20 degC")["sizing.x.area"])


def bare_module(correlation, currency="USD", **keys):
    return means(
        one_item("bare_module", {"currency": currency, "year": 2017}, correlation=f"huang.{correlation}", **keys)
    )


def polynomial(value, *coefficients):
    return sum(coefficient * log10(value) ** power for power, coefficient in enumerate(coefficients))


@pytest.mark.parametrize(
    ("name", "keys", "cost"),
    [
        ("site", {"scale": "100 MW"}, 524000),
        ("heliostats", {"scale": "1 km2"}, 103e6),
        (
            "tower",
            {"scale": "200 m", "conditions": {"receiver_height": "20 m", "heliostat_height": "12 m"}},
            1277033.3 * exp(0.01135 * 196),
        ),
        ("receiver", {"scale": "3142 m2"}, 82.4e6 * 2**0.7),
        ("power_block", {"scale": "75 MW"}, 165e6 * 0.5**0.8),
        ("balance_of_plant", {"scale": "75 MW"}, 47.85e6 * 0.5**0.8),
        ("storage", {"scale": "1577 MWh"}, 68e6 * 0.5**0.8),
    ],
)
def test_solar_tower_plant(name, keys, cost):
    assert bare_module(f"solar.{name}", plant_type="solar_tower", **keys)["fci"] == approx(cost * 1.07 * 1.13)


def test_land_and_pv():
    assert bare_module("solar.land", plant_type="turnkey", scale="1 ha")["fci"] == approx(24700)
    assert bare_module("pv.system", "EUR", plant_type="turnkey", scale="10 MW", conditions={"share": 0.5})[
        "fci"
    ] == approx(5.34e6)


@pytest.mark.parametrize(("stacks", "first_cost"), [(100, 601630), (1000, 4567360), (50000, 5 * 36902200)])
def test_soe_with_renewal(stacks, first_cost):
    assert bare_module("soe.system", "EUR", plant_type="electrolyzer", scale=stacks)["fci"] == approx(
        first_cost * (1 + 0.063 * 25) * 1.5
    )


def test_soe_stack_count():
    assert sized("soe", power="9.8 MW", current_density="0.8 A/cm2", cell_voltage="1.25 V")["stacks"] == approx(1320)
    assert sized("soe", power="1 MW", stack_power="5 kW", stack_area="5120 cm2")["stacks"] == approx(
        1.32 * 200 * 5120 / 9800
    )


@pytest.mark.parametrize(
    ("name", "keys", "cost"),
    [
        (
            "heater.electric",
            {"scale": "1 MW", "conditions": {"pressure_factor": 1.1}},
            284.37 * 1000**0.8131 * 1.1 * 2.7 * SINCE_2004,
        ),
        (
            "compressor.centrifugal",
            {"scale": "10 MW", "material": "stainless steel"},
            2 * 10 ** polynomial(5000, 3.80816, 0.0649782, 0.325227, -0.0391622) * 6.3 * 2.5 * SINCE_2004,
        ),
        (
            "pump.centrifugal",
            {"scale": "10 kW", "conditions": {"pressure": "101 bar"}},
            10**3.9286 * 3.21 * (1.8 + 1.51 * 1.8 * 2.8) * SINCE_1996,
        ),
        (
            "vessel.vertical",
            {"scale": "10 m", "material": "titanium", "conditions": {"diameter": "2 m", "pressure": "= 11 bar / 1.5"}},
            10**4.5824 * (2.5 + 1.72 * 10.6 * 1.5209) * SINCE_1996,
        ),
        (
            "vessel.vertical",
            {"scale": "10 m", "conditions": {"diameter": "0.3 m", "pressure": "0.3 bar"}},
            10**4.1781 * (2.5 + 1.72 * 1.25) * SINCE_1996,
        ),
        (
            "reactor.jacketed",
            {"scale": "10 m3", "conditions": {"pressure": "30 bar"}},
            10**4.114223 * 3 * 3 * SINCE_2004,
        ),
        (
            "packing.tower",
            {"scale": "10 m", "material": "316SS", "conditions": {"diameter": "4 m"}},
            10**4.9819 * 4.2 * SINCE_1996,
        ),
    ],
)
def test_bare_module_costs(name, keys, cost):
    lines = bare_module(name, **keys)
    assert (lines["installed"], lines["fci"]) == approx((cost, cost * 1.18 * 1.35 * 1.5))


def test_the_cost_of_a_network():
    lines = bare_module("heat_exchanger.network", sizing={"heat_network": FOUR_STREAMS})
    assert lines["installed"] == approx((1e4 + 800 * 7 * (7410 / 7) ** 0.8) * 3, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "scale", "conditions"),
    [
        ("pump.centrifugal", "1 kW", {"pressure": "11.001 bar"}),
        ("vessel.vertical", "5 m", {"diameter": "1 m", "pressure": "3.134 bar"}),
    ],
)
def test_pressure_factors_start_at_one(name, scale, conditions):
    assert bare_module(name, scale=scale, conditions=conditions)["source.x.correlation.pressure_factor"] == approx(
        1, abs=0.002
    )


@pytest.mark.parametrize(("kind", "share"), [("compressor", 0.04), ("pv", 0.01), ("solar_tower", 0.01), ("soe", 0.02)])
def test_operation_and_maintenance_by_kind(kind, share):
    lines = means(write(SIMPLE), "method=bare_module", f"equipment.unit.kind={kind}")
    assert lines["fcop"] == approx(share * lines["fci"])


@pytest.mark.parametrize(
    ("keys", "fill", "fills"),
    [
        ("library: huang_methanation, bed_volume: 10 m3", 55 * 3120 * 5, 3),
        ("library: huang_methanol, output: 900 kg/h", 21.4 * 1775, 3),
        ("library: huang_dme, output: 960 kg/h", 22.7 * 3950, 4),
        ("library: huang_gasoline, output: 250 kg/h", 1.5 * 132 * 740, 5),
        ("output: 100 kg/h, productivity: 2 kg/(h*kg), renewal: 10 a, price: 3 USD/kg", 150, 1),
    ],
)
def test_catalyst_fills(keys, fill, fills):
    assert means(write(SIMPLE), "basis={currency: USD, year: 2017}", f"catalysts.fill={{{keys}}}")[
        "variable.fill"
    ] == approx(fill * fills / 10)


def test_a_stream_can_follow_a_sizing_but_a_sizing_not_itself():
    pump = "equipment.unit.sizing.pump={flow: 36 m3/h, inlet_pressure: 1 bar, outlet_pressure: 11 bar, efficiency: 0.5}"
    assert means(write(SIMPLE), pump, "streams.power.rate== sizing.unit.power")["variable.power"] == approx(1000)
    assert "itself" in refusal(
        "run", "plant.yaml", *sets(pump, "equipment.unit.sizing.pump.flow== sizing.unit.volume_flow")
    )
