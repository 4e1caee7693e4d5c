"""The CESTEA method against Dossow et al. 2024 and hand calculations."""

import json

import pytest
from helpers import (
    PLANTS,
    SIMPLE,
    WORKED,
    cestea,
    dollars,
    means,
    one_item,
    plant,
    refusal,
    result,
    sets,
    warning_codes,
    write,
)
from pytest import approx

EXPECTED = json.loads(WORKED.with_suffix(".expected.json").read_text())
ESCALATION = {"reference_cost": "1 MEUR_2023", "reference_scale": "10 t/h", "scaling_factor": 0.5}


def test_every_line_of_the_worked_plant():
    lines = result(WORKED)["lines"]
    for name, expected in EXPECTED.items():
        assert {case: lines[name][case] for case in expected} == approx(expected, rel=1e-6), name


def test_table_8():
    tpec = result(PLANTS / "wgs-unit.yaml")["lines"]["tpec"]
    assert [tpec[case] for case in ("min", "mean", "max")] == approx([3.29e6, 3.89e6, 4.49e6])
    assert "TPEC 3.29 3.89 4.49" in cestea("run", PLANTS / "wgs-unit.yaml").prose


@pytest.mark.parametrize(
    ("plant_type", "totals"),
    [("solid", (269, 397, 70, 467)), ("solid_fluid", (302, 428, 75, 503)), ("fluid", (360, 504, 89, 593))],
)
def test_table_1(plant_type, totals):
    lines = means(one_item(plant_type=plant_type, cost="100 EUR"))
    assert (lines["installed"], lines["fci"]) == approx(totals[:2])
    assert (lines["wc"], lines["tci"]) == approx(totals[2:], abs=0.6)


@pytest.mark.parametrize(
    ("plant_type", "isbl", "fci"), [("solid", 2.5, 4.55), ("solid_fluid", 3.2, 6.048), ("fluid", 3.2, 5.824)]
)
def test_table_2(plant_type, isbl, fci):
    lines = means(one_item("towler", plant_type=plant_type, cost="1 EUR"))
    assert (lines["installed"], lines["fci"]) == approx((isbl, fci))


@pytest.mark.parametrize("method", ["cestea", "towler", "hand"])
def test_table_3(method):
    lines = means(one_item(method, plant_type="electrolyzer", cost="1 EUR"))
    assert (lines["installed"], lines["fci"]) == approx((1.12, 1.52))


@pytest.mark.parametrize("method", ["cestea", "towler", "turton", "hand", "annuity", "bare_module", "guthrie_ulrich"])
def test_a_turnkey_cost_is_its_fci_and_outside_tpec(method):
    lines = means(one_item(method, plant_type="turnkey", cost="5 MEUR"))
    assert (lines["tpec"], lines["fci"]) == (0, 5e6)


@pytest.mark.parametrize(("method", "fci"), [("cestea", 5.04 + 0.3 * 1.68), ("towler", (1.8 * 1.3 + 1.4) * 1.3 * 1.4)])
def test_a_material_raises_equipment_and_piping_only(method, fci):
    lines = means(one_item(method, cost="1 EUR", material="316 stainless steel"))
    assert (lines["tpec"], lines["fci"]) == approx((1.3, fci))


def test_a_stainless_correlation_is_not_made_stainless_twice():
    keys = {"correlation": "towler.pressure_vessel.vertical_304_stainless", "scale": "1000 kg", "basis": dollars(2010)}
    cost = (17400 + 79 * 1000**0.85) * 550.8 / 532.9
    assert means(one_item(**keys, material="304 stainless steel"))["tpec"] == approx(cost)
    assert means(one_item(**keys, material="Inconel"))["tpec"] == approx(cost * 1.7 / 1.3)


def test_sources_of_different_base_materials_each_carry_their_own_fci():
    stainless = {"correlation": "towler.heat_exchanger.plate_and_frame"}
    file = one_item(
        basis=dollars(2010), scale="100 m2", material="304 SS", sources={"a": stainless, "b": {"cost": "100000 USD"}}
    )
    fci = result(file)["lines"]["fci"]
    low, high = (1600 + 210 * 100**0.95) * 550.8 / 532.9 * 5.04, 1e5 * (5.04 + 0.3 * 1.68)
    assert (fci["min"], fci["mean"], fci["max"]) == approx((low, (low + high) / 2, high))


def test_fabrication():
    parts = {
        "materials": "= 10 t * 3 EUR/kg",
        "machine_time": "100 h",
        "machine_rate": "80 EUR/h",
        "labor_time": 200,
        "labor_rate": "50 EUR/h",
    }
    file = one_item(fabrication=parts | {"supervision": "20 %", "overhead": "50 %", "profit": "10 %"})
    assert means(file)["tpec"] == approx((30000 + 8000 + 12000) * 1.5 * 1.1)


def test_trains_with_a_discount_and_a_count():
    file = one_item(**ESCALATION, scale="120 t/h", max_scale="40 t/h", train_discount=0.9, count=2)
    assert means(file)["tpec"] == approx(2 * 2e6 * (1 + 0.9 + 0.81))


def test_a_rounding_error_adds_no_train():
    assert means(one_item(**ESCALATION, scale="= 0.1 t/h * 3 * 100", max_scale="10000 kg/h"))["tpec"] == approx(3e6)


@pytest.mark.parametrize(
    ("scale", "mean"), [("100 t/h", (10**0.5 + 1) / 2), ("101 t/h", 1), ("1 t/h", (0.1**0.5 + 1) / 2), ("0.99 t/h", 1)]
)
def test_the_ten_times_rule_at_its_edges(scale, mean):
    file = one_item(scale=scale, sources={"far": ESCALATION, "quote": {"cost": "1 MEUR"}})
    assert means(file)["tpec"] == approx(mean * 1e6)
    assert warning_codes(file) == (["excluded-source"] if mean == 1 else [])


def test_with_no_source_left():
    file = one_item(**ESCALATION, scale="250 t/h")
    assert "25 times smaller" in refusal("run", file)
    assert means(file, "equipment.x.extrapolate=true")["tpec"] == approx(5e6)
    assert warning_codes(file, "equipment.x.extrapolate=true") == ["extrapolated"]


def test_extrapolate_keeps_far_sources_only_if_no_other_is_left():
    file = one_item(scale="250 t/h", extrapolate=True, sources={"far": ESCALATION, "quote": {"cost": "1 MEUR"}})
    assert means(file)["tpec"] == approx(1e6)


def test_a_correlation_splits_above_its_range_and_holds_below_it():
    file = one_item(basis=dollars(2010), scale="45 MW", correlation="towler.compressor.centrifugal")
    assert means(file)["tpec"] == approx(2 * (580000 + 20000 * 22500**0.6) * 550.8 / 532.9)
    assert means(file, "equipment.x.scale=10 kW")["tpec"] == approx((580000 + 20000 * 75**0.6) * 550.8 / 532.9)
    assert warning_codes(file, "equipment.x.scale=10 kW") == ["below-range"]


@pytest.mark.parametrize(
    ("keys", "purchased"),
    [
        ({"scope": "installed"}, 100 / 3.6),
        ({"scope": "installed", "installation_factor": 2}, 50),
        ({"scope": "fci"}, 100 / 5.04),
    ],
)
def test_nothing_is_factored_twice(keys, purchased):
    lines = means(one_item(cost="100 EUR", **keys))
    assert (lines["tpec"], lines["fci"]) == approx((purchased, purchased * 5.04))


@pytest.mark.parametrize(
    ("location", "factor"), [("Germany", 1.11), ("1.2", 1.2), ("China, indigenous", 0.61), ("USA Midwest", 1.02)]
)
def test_location(location, factor):
    assert means(one_item(cost="1 EUR"), f"basis.location_factor={location}")["tpec"] == approx(factor)


def test_money_of_another_year_and_currency():
    file = one_item(cost="100 USD_2007")
    assert means(file)["tpec"] == approx(100 * 797.9 / 525.4 / 1.0813)
    assert means(file, "basis.exchange=source_year")["tpec"] == approx(100 / 1.3705 * 797.9 / 525.4)
    assert means(file, "basis.exchange_rates.USD=2", "basis.cost_index.2007=400")["tpec"] == approx(
        100 * 797.9 / 400 / 2
    )
    assert means(one_item(cost="100 USD", cost_year=2007))["tpec"] == approx(100 * 797.9 / 525.4 / 1.0813)
    assert means(one_item(cost="= 2 * 50 USD", cost_year=2007))["tpec"] == approx(100 * 797.9 / 525.4 / 1.0813)
    assert warning_codes(one_item(cost="1 EUR_2025")) == ["cost-index"]


def test_a_library_row_keeps_its_own_cost_index():
    file = one_item(basis=dollars(2023), library="ts08_amine", scale="300 MMscf/d")
    assert means(file)["installed"] == approx(11826604 * 797.9 / 478.6)
    assert means(file, "equipment.x.reference_cost=1 MUSD_2023")["installed"] == approx(1e6)


def test_running_less_does_not_make_a_plant_cheaper():
    assert means(WORKED, "economics.full_load_hours=4000")["fci"] == approx(EXPECTED["fci"]["mean"])
    assert means(WORKED, "economics.full_load_hours=4000")["fixed.labor"] == approx(EXPECTED["fixed.labor"]["mean"])


def test_a_yearly_rate_is_taken_as_written():
    lines = means(write(SIMPLE), "product.rate=2 kt/a", "streams.power.rate=3 GWh/a")
    assert (lines["production"], lines["variable.power"]) == approx((2000, 150000))


@pytest.mark.parametrize(
    ("stream", "cost"),
    [
        ("{kind: feedstock, rate: 1 t/h, price: 10 EUR/t, transport: 10 %}", 11000),
        ("{kind: feedstock, rate: 1 t/h, price: -10 EUR/t, transport: 10 %}", -9000),
        ("{kind: byproduct, per_product: 500 kg/t, price: 10 EUR/t}", -5000),
        ("{kind: feedstock, rate: 1 MW, lhv: 18 MJ/kg, price: 10 EUR/t}", 2000),
        ("{kind: emission, rate: 1 kmol/h, formula: CO2, price: 100 EUR/t}", 4400.95),
        ("{kind: waste, rate: 1 t/h, price: {library: slag_disposal}}", 40000 * 797.9 / 541.7 / 1.0813),
        ("{kind: utility, per_product: 2 MWh/MWh, price: 1 EUR/MWh}", 2 * 1000 * 10),
    ],
)
def test_streams(stream, cost):
    assert means(write(SIMPLE), "product.lhv=36 MJ/kg", f"streams.other={stream}")["variable.other"] == approx(
        cost, rel=1e-5
    )


def test_a_mass_ratio_is_not_applied_to_an_energy_product():
    changes = ("product.rate=10 MW", "streams.wood={kind: feedstock, per_product: 2 t/t, price: 1 EUR/t}")
    assert "give the product an lhv" in refusal("run", write(SIMPLE), *sets(*changes))
    assert means(write(SIMPLE), *changes, "product.lhv=36 MJ/kg")["variable.wood"] == approx(2000)


def test_catalysts_from_the_library():
    lines = means(
        write(SIMPLE), "catalysts.a={library: mogd, feed: 1 t/h}", "catalysts.b={library: ft, gas_flow: 595 Nm3/h}"
    )
    assert lines["variable.a"] == approx(2000 * 0.0015 * 1000 / 24 * 8.4 * 797.9 / 596.2)
    assert lines["variable.b"] == approx(250 * 0.005 * 1000 / 24 * 33.07 * 797.9 / 525.4 / 1.0813)


@pytest.mark.parametrize(
    ("change", "labor"),
    [
        ("labor.automation=batch", 4.489 * 240000**0.24 * 4 * 8000 / 24 * 40),
        ("labor.hours_per_day_per_step=45", 45 * 4 * 8000 / 24 * 40),
        ("labor.hours_per_day_per_step=45 h", 45 * 4 * 8000 / 24 * 40),
        ("labor.annual_cost=1 MEUR", 1e6),
        ("labor.staff={a: {count: 3, salary: 50 kEUR}}", 150000),
        ("labor=null", 1.948 * 240000**0.24 * 8000 / 24 * 40),
        ("product.rate=80 kt/a", 1.948 * 240000**0.24 * 4 * 8000 / 24 * 40),
    ],
)
def test_labor(change, labor):
    assert means(WORKED, change)["fixed.labor"] == approx(labor)


def test_working_capital_rules():
    assert means(WORKED, "economics.working_capital=10 MEUR", "economics.working_capital_interest=simple")[
        "fixed.working_capital_interest"
    ] == approx(7e5)
    assert means(WORKED, "economics.working_capital_interest=none")["fixed.working_capital_interest"] == 0


def test_factors_and_further_fixed_costs():
    lines = means(WORKED, "factors.insurance=2 %", "fixed_costs.rent={annual_cost: 880 kEUR}")
    assert lines["ccop"] == approx(EXPECTED["ccop"]["mean"] + (EXPECTED["fixed.insurance"]["mean"] + 880e3) / 0.88)
    assert means(one_item(cost="1 EUR"), "factors.fluid.piping=0")["fci"] == approx(5.04 - 0.68)
    assert "100 % or more" in refusal("run", WORKED, *sets("factors.royalties=0.95"))


def test_each_unit_to_report_in():
    lines = result(write(SIMPLE), "product.lhv=36 MJ/kg", "product.report_in=[EUR/MWh, EUR/kg, USD/t, EUR/l_DE]")[
        "lines"
    ]
    assert lines["lcop"]["unit"] == "EUR/MWh"
    names = ("lcop", "lcop.per_kg", "lcop.USD_per_t", "lcop.per_l_DE", "lcop_without_depreciation")
    assert [lines[name]["mean"] for name in names] == approx([15, 0.15, 150 * 1.0813, 0.15 / 36 * 35.9, 5])


def test_balances():
    streams = {
        "hydrogen": {"kind": "feedstock", "rate": "3 kmol/h", "formula": "H2", "lhv": "120 MJ/kg", "price": "1 EUR/kg"},
        "co2": {"kind": "feedstock", "rate": "1.25 kmol/h", "formula": "CO2", "price": "1 EUR/kg"},
        "water": {"kind": "waste", "rate": "18.015 kg/h", "formula": "H2O"},
        "purge": {"kind": "emission", "rate": "0.25 kmol/h", "formula": "CO2"},
    }
    product = {"rate": "32.042 kg/h", "formula": "CH3OH", "lhv": "19.9 MJ/kg"}
    file = plant(product=product, streams=streams, equipment={"x": {"plant_type": "fluid", "cost": "1 EUR"}})
    lines = means(file)
    assert [lines[f"balance.{part}.closure"] for part in ("mass", "C", "H", "O")] == approx([1] * 4, rel=1e-4)
    assert (lines["carbon_efficiency"], lines["energy_efficiency"]) == approx(
        (0.8, 32.042 * 19.9 / (6.048 * 120)), rel=1e-4
    )
    assert warning_codes(file) == []
    assert set(warning_codes(file, "streams.water=null")) == {"balance"}
    assert warning_codes(file, "streams.water.formula=null") == []
