"""Turton, Hand, Guthrie and Ulrich, and a user's own method."""

import math

import pytest
from helpers import PLANTS, ROOT, SIMPLE, WORKED, cestea, data, dollars, means, one_item, plant, refusal, sets, write
from pytest import approx

BIOCARBON = PLANTS / "biocarbon.yaml"
AT_397 = {"currency": "USD", "year": 2001, "cost_index": {2001: 397}}


def test_delivery_per_unit():
    assert means(write(SIMPLE), "delivery.cost=0.02 EUR/kg")["delivered_cost"] == approx(170)


def test_guthrie_ulrich_installation_and_trains():
    factor = {"module": 0.5, "labor_ratio": 0.4, "labor_factor": 1.47, "pressure_factor": 1.1}
    file = one_item(
        "guthrie_ulrich",
        scale="2 t/h",
        max_scale="1 t/h",
        specific_cost="100 EUR_2023/(t/h)",
        material_factor=1.2,
        installation_factor=factor,
    )
    assert means(file)["fci"] == approx(190 * 1.2 * 1.1 * (1 + 0.5 * (1 + 0.4 * 1.47)) * 1.15 * 1.07 * 1.12)


def test_biomass_supply_finds_its_own_distance():
    supply = (
        "{density: 500 kg/m3, harvest: 200 NOK/m3, fixed_transport: 24 NOK/m3, variable_transport: 0.6 "
        "NOK/(m3*km), area_yield: 1000 t/(km2*a)}"
    )
    lines = means(BIOCARBON, f"streams.more={{kind: feedstock, rate: 2.26 t/h, price: {{biomass_supply: {supply}}}}}")
    assert lines["variable.more"] == approx(924552, abs=1)


def test_turton_example_7_14_item_by_item():
    file = ROOT / "tests" / "data" / "turton-7-14.yaml"
    lines = means(file, "factors={contingency: 0, fee: 0, auxiliary_facilities: 0}")
    modules = [value for name, value in lines.items() if name.startswith("fci.")]
    assert modules == approx([108500, 177900, 12300, 25200, 290700, 131200, 51200], rel=0.01)


def test_turton_grassroots_takes_base_conditions():
    file = one_item(
        "turton",
        AT_397,
        correlation="turton.heat_exchanger.u_tube",
        scale="100 m2",
        material="stainless steel",
        conditions={"tube_pressure": "100 barg"},
    )
    base, pressure = 10 ** (4.1884 - 0.2503 * 2 + 0.1974 * 4), 10 ** (-0.00164 - 0.00627 * 2 + 0.0123 * 4)
    module = base * (1.63 + 1.66 * 2.73 * pressure)
    lines = means(file)
    assert (lines["tpec"], lines["total_module"], lines["fci"]) == approx(
        (base, 1.18 * module, 1.18 * module + 0.5 * 3.29 * base)
    )
    assert means(file, "method=cestea")["tpec"] == approx(base * pressure * 2.73)
    assert "140 barg" in refusal("run", file, *sets("equipment.x.conditions.tube_pressure=150 barg"))
    assert "did you mean 'pressure'" in refusal("run", file, *sets("equipment.x.conditions.presure=1 bar"))


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"correlation": "turton.tray.valve", "scale": "1 m2", "count": 10}, 10 ** (0.4771 + 0.08516 - 0.3473)),
        (
            {"correlation": "turton.furnace.reformer", "scale": "10 MW", "conditions": {"pressure": "100 barg"}},
            2.13 * 10 ** (0.1405 - 0.2698 * 2 + 0.1293 * 4),
        ),
        (
            {"correlation": "turton.fan.axial_vane", "scale": "5 m3/s", "conditions": {"pressure_rise": "2 kPa"}},
            2.74 * 10 ** (0.20899 * math.log10(2) - 0.0328 * math.log10(2) ** 2),
        ),
        ({"correlation": "turton.compressor.axial", "scale": "1 MW", "material": "Ni"}, 15.93),
        (
            {
                "correlation": "turton.vessel.vertical",
                "scale": "9 m3",
                "conditions": {"pressure": "0.2 bar", "diameter": "1 m"},
            },
            2.25 + 1.82 * 1.25,
        ),
    ],
)
def test_turton_bare_module_factors(keys, factor):
    lines = means(one_item("turton", **keys))
    assert lines["installed"] / lines["tpec"] == approx(factor)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"correlation": "towler.compressor.blower", "scale": "300 m3/h"}, 2.5),
        ({"cost": "1 EUR", "kind": "Heat exchanger"}, 3.5),
    ],
)
def test_hand(keys, factor):
    lines = means(one_item("hand", **keys))
    assert (lines["installed"], lines["fci"]) == approx((factor * lines["tpec"], factor * 1.3 * 1.4 * lines["tpec"]))


def test_methods_side_by_side():
    found = data("run", WORKED, *sets("factors.overhead=0.6"), "--method", "cestea,annuity", "--method", "turton")[
        "results"
    ]
    assert [entry["method"] for entry in found] == ["cestea", "annuity", "turton"]
    assert found[0]["lines"]["lcop"]["mean"] == approx(2246.3707)
    assert "annuity" in cestea("run", WORKED, "--method", "cestea,annuity").out


def test_a_method_that_extends_another():
    write(
        (
            "extends: cestea\nname: ours\nplant_types: {fluid: {piping: 18 %}}\ncapital: {legal: null, spares: "
            "{label: Spares, factor: = 0.1 * installed}}"
        ),
        "methods/ours.yaml",
    )
    assert means(one_item("methods/ours.yaml", cost="100 EUR"))["fci"] == approx(504 - 50 - 4 + 31)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("capital: {x: {label: X, factor: = pipes}}", "no factor 'pipes'"),
        ("capitol: {}", "did you mean 'capital'"),
        ("capital: {x: {label: X, factor: = capital.x}}", "itself"),
    ],
)
def test_a_fault_in_a_method_points_into_its_file(line, cause):
    write(f"extends: cestea\n{line}", "ours.yaml")
    message = refusal("run", one_item("ours.yaml", cost="1 EUR"))
    assert message.startswith("ours.yaml:2:")
    assert cause in message


def test_a_users_own_correlation():
    own = {"unit": "m3", "min": 1, "max": 50, "money": "USD_2020", "cost": "= 1000 * size^0.5", "citation": "a test"}
    file = plant(
        basis=dollars(2020),
        correlations={"tank": own},
        equipment={"x": {"plant_type": "fluid", "correlation": "tank", "scale": "98000 L"}},
    )
    assert means(file)["tpec"] == approx(14000)


CEMENT, FLUIDS = (ROOT / "tests" / "data" / "methods" / name for name in ("netl-cement.yaml", "towler-fluids.yaml"))


def test_netl_gives_the_printed_costs_of_capture_at_a_cement_plant():
    lines = means(CEMENT)
    printed = {"bec": 220_519, "epcc": 259_110, "tpc": 338_949, "toc": 413_960, "fci.capture": 221_667}
    assert {name: lines[name] / 1000 for name in printed} == approx(printed, rel=1e-4)
    owners = {"startup_labor": 1986, "startup_maintenance": 319, "startup_waste": 11, "startup_feedstock": 391}
    owners |= {"startup_other": 6779, "spare_parts": 1695, "financing": 9152, "other_owners_costs": 50_842}
    assert {name: lines[f"capital_costs.{name}"] / 1000 for name in owners} == approx(owners, abs=0.6)
    assert (lines["fci"], lines["tci"]) == (lines["tpc"], lines["toc"])
    assert lines["tasc"] == approx(436_252e3, rel=2e-4)  # NETL prints its factor with four digits
    assert lines["ccop"] == approx(39_787e3, rel=1e-4)
    assert lines["lcop"] == approx(60.8, abs=0.1)


def test_netl_gives_the_fixed_cost_of_its_baseline_case_b31b90():
    file = plant(
        method="netl",
        basis=dollars(2018),
        product={"name": "power", "rate": "645 MW"},
        equipment={"plant": {"plant_type": "turnkey", "cost": "1087048 kUSD"}},
        labor={"annual_cost": "2776628 USD/a"},
    )
    lines = means(file)
    assert lines["fcop"] - lines["fixed.maintenance_material"] == approx(35_539e3, abs=1e3)


def test_towler_sinnott_gives_the_costs_of_openpytea():
    lines = means(FLUIDS)
    peer = {"installed": 35_391_000, "fci": 64_411_620, "wc": 9_661_743, "vcop": 42_220_134, "fcop": 10_555_771.38}
    peer |= {"fixed.labor": 968_240, "fixed.salary_overhead": 605_150, "fixed.overhead": 1_180_042.5}
    assert {name: lines[name] for name in peer} == approx(peer)
    with_maintenance = means(FLUIDS, "factors=null")["fcop"]
    assert with_maintenance == approx(10_555_771.38 + 0.65 * 1_769_550 / 0.93)


@pytest.mark.parametrize("method", ["netl", "towler_sinnott", "lang"])
def test_a_diff_between_methods_adds_up(method):
    changes = ("factors=null", f"method={method}")
    found = data("diff", WORKED, WORKED, *sets(*changes))
    assert found["headline"]["after"] == approx(means(WORKED, *changes)["lcop"])
    assert sum(part["value"] for part in found["contributions"]) == approx(found["headline"]["change"])
