"""Items that name a technology. Expected costs are the data sheets' own figures, in their own money."""

import subprocess
import sys
from itertools import pairwise

import pytest
from helpers import METHANOL, PLANTS, ROOT, cestea, data, dollars, means, plant, refusal, result, warning_codes
from pytest import approx

from cestea_cli.plant.library.methods import built_in_names
from cestea_cli.plant.library.technologies import single_sheets, technologies

PEM = "pem_electrolyzer"
CEPCI = {2017: 567.5, 2020: 596.2}


def one(technology, scale, year=2030, method="cestea", basis=None, blocks=None, **keys):
    basis = (basis or {"currency": "EUR", "year": 2020}) | ({"technology_year": year} if year else {})
    item = {"technology": technology, "scale": scale} | keys
    return plant(method=method, basis=basis, equipment={"x": item}, **(blocks or {}))


def fci(*arguments, **keys):
    span = result(one(*arguments, **keys))["lines"]["fci"]
    return [span[end] / 1e6 for end in ("min", "mean", "max")]


def central(*arguments, **keys):
    return fci(*arguments, only="dea", **keys)[1]


def notes(file):
    return {note["code"]: note["message"] for note in result(file)["notes"]}


def making_hydrogen(**more):
    economics = {"interest_rate": 0, "lifetime": "25 a", "full_load_hours": "7750 h"}
    return {"economics": economics, "product": {"name": "hydrogen", "rate": "1 t/h"}} | more


@pytest.mark.parametrize("method", built_in_names())
def test_a_total_investment_is_not_factored_again(method):
    assert central(PEM, "100 MW", method=method) == approx(65)
    assert central("methanol_synthesis", "69 MW", method=method) == approx(69 * 1.3459, rel=1e-4)


@pytest.mark.parametrize(
    ("scale", "year", "millions"),
    [
        ("10 MW", 2020, 19),
        ("1 GW", 2050, 325),
        ("100 MW", 2035, (650 + 500) / 2 / 10),
        ("100 MW", None, 97.5),
        (f"{1000**0.5} MW", 2030, (9.5 * 65) ** 0.5),
        ("2 GW", 2030, 1200),
        ("5 MW", 2030, 9.5 * 0.5**0.83519),
    ],
)
def test_sizes_and_years(scale, year, millions):
    assert central(PEM, scale, year) == approx(millions, rel=1e-5)


def test_an_items_own_year_wins():
    assert central(PEM, "100 MW", 2020, technology_year=2050) == approx(35)


def test_the_basis_year_does_not_choose_the_technology():
    in_2017 = central(PEM, "100 MW", None, basis={"currency": "EUR", "year": 2017})
    assert in_2017 == approx(97.5 * CEPCI[2017] / CEPCI[2020])


def test_a_publishers_range_is_one_source():
    assert fci("dac_solid", "10 t/h", 2025) == approx([60, 70, 100])
    assert fci("capture_post_combustion", "32 t/h", 2025, only="dea") == approx([80, 96, 160])
    assert "dac_solid" in notes(one("dac_solid", "10 t/h"))["one-source"]


def test_several_sources_give_the_mean_of_their_central_costs():
    boehm = 120 * 1.52 * CEPCI[2020] / CEPCI[2017]
    assert fci(PEM, "100 MW", 2020, only=["dea", "boehm"]) == approx([105, (130 + boehm) / 2, boehm])
    assert fci(PEM, "100 MW", 2020, "annuity", only=["dea", "boehm"]) == approx([105, (130 + boehm) / 2, boehm])


@pytest.mark.parametrize("technology", [PEM, "soec_electrolyzer"])
def test_the_trend_carries_boehms_cost_to_about_their_own_projection(technology):
    """Böhm et al. 2020 expect about 350 to 650 EUR of 2017 per kW in 2050."""
    lines = means(one(technology, "1 MW", 2050, basis={"currency": "EUR", "year": 2017}, only="boehm"))
    assert 0.9 * 350e3 < lines["tpec"] < 650e3


@pytest.mark.parametrize(
    ("technology", "scale", "millions"),
    [("methanol_synthesis", "276 MW", 276 * 0.86834), ("ammonia_synthesis", "50 MW", 50 * 1.6869)],
)
def test_a_fall_that_is_scale_alone_counts_once(technology, scale, millions):
    assert [central(technology, scale, year) for year in (2020, 2050)] == approx([millions] * 2, rel=1e-4)


@pytest.mark.parametrize(
    ("technology", "scale", "keys", "capacity"),
    [
        (PEM, "2 t/h", {}, 2 * 56.92),
        (PEM, "16 kt/a", {}, 2 * 56.92),
        (PEM, "20000 Nm3/h", {}, 20 / 22.414 * 2.016 * 56.92),
        (PEM, "100 MW_el", {}, 100),
        (PEM, "58.5 MW_H2", {}, 100),
        (PEM, "58.5 MW", {"measure": "hydrogen output"}, 100),
        (PEM, "39.41 MW_HHV", {}, 56.92),
        (PEM, "= 50 kWh/kg * 2 t_H2/h", {}, 100),
        ("methanol_synthesis", "300 t/d", {}, 69.1),
        ("ammonia_synthesis", "229 t/d", {}, 50.1),
        ("dac_solid", "80 kt_CO2/a", {}, 10),
        ("h2_storage_tank", "3 t", {}, 100),
        ("battery_li_ion", "50 MW", {"duration": "2 h"}, 100),
        ("heat_pump_air", "2 MW_el", {}, 7.7),
        ("pv_utility", "125 MWp", {}, 100),
        ("methanation_of_biogas", "3.6 MW", {"measure": "new methane output"}, 8.9),
        (PEM, "468 GWh_H2/a", {}, 100),
        ("gasifier_fluidized_bed", "389 MW_th", {}, 2000),
        ("syngas_cleanup", "389 MW", {"measure": "fuel input"}, 2000),
        ("gasifier_to_methanol", "200 MW_th", {}, 122),
        ("gasifier_entrained_flow_to_ft", "400 MW_th", {}, 4 * (14.484 + 1.547 + 10.505)),
        ("pyrolysis_fast", "100 MW_biomass", {}, 62),
    ],
)
def test_a_scale_on_another_basis_is_converted(technology, scale, keys, capacity):
    assert means(one(technology, scale, **keys))["technology.x.capacity"] == approx(capacity, rel=2e-3)


@pytest.mark.parametrize(
    ("technology", "whole", "train"),
    [("methanol_synthesis", "600 t/d", "300 t/d"), ("ammonia_synthesis", "400 MW", "200 MW"), (PEM, "2 t/h", "1 t/h")],
)
def test_max_scale_splits_every_source_into_trains(technology, whole, train):
    assert fci(technology, whole, max_scale=train, train_discount=1) == approx(fci(technology, train, count=2))


def test_the_stack_is_that_of_one_train():
    def stack(scale, **keys):
        return means(one(PEM, scale, blocks=making_hydrogen(), only="dea", **keys))["stack.x.cost"]

    assert stack("100 MW", max_scale="10 MW", train_discount=1) == approx(10 * stack("10 MW"))


def test_an_hourly_solar_capacity_is_peak_power():
    solar = {"capacity": "125 MW", "profile": {"library": "texas-2013", "column": "solar"}}
    operation = {"generators": {"solar": solar}, "electrolyzer": {"capacity": "50 MW", "demand": "50 kWh/kg"}}
    blocks = {
        "operation": operation,
        "economics": {"interest_rate": 0, "lifetime": 20},
        "product": {"name": "hydrogen"},
    }
    assert central("pv_utility", "= operation.generators.solar.capacity", blocks=blocks) == approx(38.37, rel=1e-3)


@pytest.mark.parametrize(
    ("technology", "scale", "keys", "said"),
    [
        (PEM, "100 MW_th", {}, "electric input in MW"),
        (PEM, "100 MWh", {}, "electric input in MW"),
        (PEM, "800 GWh/a", {}, "electric input in MW"),
        (PEM, "100 MW", {"material": "stainless steel"}, "include their materials"),
        ("boehm20_pem", "100 MW", {}, "write library: boehm20_pem"),
        (PEM, "5 t_CO2/h", {}, "hydrogen output in t/h"),
        (PEM, "-1 MW", {}, "at least 0"),
        (PEM, "2 t/h", {"measure": "water input"}, "cannot be sized by 'water input'"),
        ("methanol_synthesis", "100 MW_el", {}, "methanol output in MW or t/h"),
        ("ft_from_hydrogen", "100 MW_H2", {}, "FT liquids output"),
        ("gasifier_cfb_to_sng", "20 t/h", {}, "with measure: SNG output"),
        ("gasifier_fluidized_bed", "2000 t_wet/d", {}, "dry biomass feed"),
        ("wind_onshore", "350 GWh/a", {}, "electric output in MW"),
        ("wind_onshore", "100", {}, "a value with no unit"),
        ("h2_compression", "2 MW", {}, "the drive's power"),
        (PEM, "100 MW", {"scope": "purchased"}, "has its own costs and scope"),
        (PEM, "100 MW", {"specific_cost": "500 EUR_2020/kW"}, "move it into a source"),
        (PEM, "100 MW", {"technology_year": 2060}, "2020 to 2050"),
        (PEM, "100 MW", {"only": ["bohm"]}, "did you mean 'boehm'"),
        (PEM, "100 MW", {"sources": {"dea": {"library": "dea_pem_10"}}}, "has a source 'dea' already"),
        (PEM, "100 MW", {"learning": {"rate": 15, "growth": 8}}, "did you mean 15 %"),
        ("pem_electrolyzr", "100 MW", {}, "did you mean 'pem_electrolyzer'"),
        ("onshore_wind", "100 MW", {}, "did you mean 'wind_onshore'"),
        ("electrolyser", "100 MW", {}, "alkaline_electrolyzer, soec_electrolyzer"),
    ],
)
def test_refusals(technology, scale, keys, said):
    assert said in " ".join(refusal("run", one(technology, scale, **keys)).split())


def test_a_battery_is_its_cells_and_its_power_conversion():
    assert central("battery_li_ion", "200 MWh", duration="2 h") == approx(200 * 0.151 + 100 * 0.17014)
    assert fci("battery_4h_us", "100 MW", basis=dollars(2020)) == approx([68.0, 89.47, 117.37], rel=1e-4)


@pytest.mark.parametrize(("store", "hours"), [({"duration": "2 h"}, 2), ({}, 4)])
def test_a_battery_takes_the_duration_of_its_store(store, hours):
    operation = {
        "generators": {"solar": {"capacity": "100 MW", "profile": {"library": "texas-2013", "column": "solar"}}},
        "electrolyzer": {"capacity": "50 MW", "demand": "50 kWh/kg"},
        "stores": {"cells": {"carrier": "electricity", "capacity": "200 MWh"} | store},
    }
    blocks = {"operation": operation, "product": {"name": "hydrogen"}}
    cost = central("battery_li_ion", "= operation.stores.cells.capacity", blocks=blocks)
    assert cost == approx(200 * 0.151 + 200 / hours * 0.17014)


def test_a_yearly_energy_is_shown_as_a_power():
    item = {"plant_type": "fluid", "scale": "= 1.0576 TWh/a / (8000 h/a)", "specific_cost": "500 EUR_2020/kW"}
    assert "132.2 MW" in cestea("run", plant(equipment={"x": item}), "--details").out


def test_the_stack_is_the_sheets_and_the_items_lifetime_stays_empty():
    lines = means(one(PEM, "100 MW", only="dea", blocks=making_hydrogen()))
    assert lines["stack.x.cost"] == approx(22.22e6 * 1.12, rel=1e-3)
    assert lines["stack.x.life"] == approx(10)
    assert "equipment.x.lifetime" not in lines
    assert means(one(PEM, "10 MW", only="dea", blocks=making_hydrogen()))["stack.x.cost"] == approx(
        2.252e6 * 1.12, 1e-3
    )


@pytest.mark.parametrize("stack", ["pem_2020", {"library": "pem_2020"}, {"share": 0.6, "lifetime": "66790 h"}])
def test_a_plants_own_stack_replaces_it(stack):
    lines = means(one(PEM, "100 MW", only="dea", stack=stack, blocks=making_hydrogen()))
    assert lines["fixed.stack_replacement"] == approx(65e6 / 1.52 * 0.6 * 1.12 * 7750 / 66790)


def test_figures_in_formulas():
    parameters = {
        "output": "= technology.x.efficiency * technology.x.capacity",
        "life": "= technology.x.lifetime",
        "of_another": "= technology.dac_solid.fixed_om * 10 t/h",
    }
    upkeep = {"upkeep": {"annual_cost": "= technology.x.fixed_om_share * fci.x"}}
    found = result(one(PEM, "100 MW", only="dea", blocks=making_hydrogen(parameters=parameters, fixed_costs=upkeep)))
    values = [found["inputs"][f"parameters.{name}"]["value"] for name in parameters]
    assert values == approx([58.5, 25, 2.97e6], rel=1e-3)
    assert found["lines"]["fixed.upkeep"]["mean"] == approx(1.3e6)
    wrong = one(PEM, "100 MW", blocks={"parameters": {"a": "= technology.x.yield"}})
    assert "efficiency" in refusal("run", wrong)


def test_learning_applies_to_any_item():
    learning = {"rate": "15 %", "growth": 8}
    assert fci("dac_solid", "10 t/h", 2025, learning=learning) == approx([cost * 0.85**3 for cost in (60, 70, 100)])
    quoted = plant(equipment={"x": {"plant_type": "turnkey", "cost": "1 MEUR", "learning": learning}})
    assert means(quoted)["fci"] == approx(614_125)
    assert "learning-twice" in notes(one("dac_solid", "10 t/h", 2040, learning=learning))


def test_an_items_cost_factor_comes_on_top_of_the_trend():
    assert fci(PEM, "100 MW", 2040, cost_factor=2) == approx([2 * cost for cost in fci(PEM, "100 MW", 2040)])


def test_a_source_of_ones_own_joins_the_technologys():
    quote = {"vendor": {"cost": "50 MEUR", "scope": "fci"}}
    assert fci("dac_solid", "10 t/h", 2025, sources=quote) == approx([50, 60, 100])


def test_a_curve_of_ones_own():
    def sized(scale, first="1 MW"):
        small = {"reference_scale": first, "specific_cost": "2000 EUR_2023/kW"}
        large = {"reference_scale": "100 MW", "specific_cost": "0.5 MEUR_2023/MW"}
        item = {"plant_type": "turnkey", "scale": scale, "curve": {"small": small, "large": large}}
        return plant(equipment={"x": item | {"range": {"high": "150 %"}}})

    span = result(sized("10 MW"))["lines"]["fci"]
    assert [span["min"], span["mean"], span["max"]] == approx([10e6, 10e6, 15e6])
    assert "no source is within ten times" in refusal("run", sized("2 GW"))
    assert "the sizes do not increase" in refusal("run", sized("10 MW", "200 MW"))


def test_a_size_far_from_every_source_warns():
    assert warning_codes(one("h2_storage_cavern", "10 t")) == ["extrapolated"]
    assert warning_codes(one(PEM, "500 kW")) == ["extrapolated"]
    assert warning_codes(one(PEM, "1 MW")) == []


@pytest.mark.parametrize("technology", [PEM, "soec_electrolyzer", "steam_reformer"])
def test_a_smaller_plant_is_never_cheaper_per_unit(technology):
    per_unit = [fci(technology, f"{size} MW")[1] / size for size in (0.05, 0.5, 5, 50, 500, 5000)]
    assert all(small >= large * (1 - 1e-9) for small, large in pairwise(per_unit))


def test_a_technology_named_as_a_literature_cost_is_told_its_key():
    file = plant(basis={"currency": "EUR", "year": 2020}, equipment={"x": {"library": PEM, "scale": "1 MW"}})
    assert f"write technology: {PEM}" in refusal("run", file)


def test_every_technology_costs_nothing_at_zero():
    items = {
        name: {"technology": name, "scale": f"0 {found.flows[0].unit}", "measure": found.flows[0].measure}
        for name, found in technologies().items()
    }
    found = result(plant(equipment=items))
    assert found["lines"]["fci"]["max"] == 0
    assert found["warnings"] == []


def test_any_other_scale_of_zero_is_refused():
    for scale in ("0 MW", "= 0 * 1 MW"):
        item = {"plant_type": "fluid", "scale": scale, "specific_cost": "500 EUR_2020/kW"}
        assert "above 0" in refusal("run", plant(equipment={"x": item}))


@pytest.mark.parametrize("year", [2020, 2033, 2050])
def test_every_technology_and_sheet_has_an_ordered_range(year):
    known = technologies() | single_sheets()
    items = {name: {"technology": name, "scale": found.example_scale(year)} for name, found in known.items()}
    found = result(plant(basis={"currency": "USD", "year": 2023, "technology_year": year}, equipment=items))
    spans = [found["lines"][f"fci.{name}"] for name in items]
    assert all(0 < span["min"] <= span["mean"] <= span["max"] < 12 * span["min"] for span in spans)
    assert found["warnings"] == []


def test_a_sweep_over_years_and_down_to_zero_equals_the_runs():
    file = one(PEM, "100 MW")
    varied = ["--vary", "basis.technology_year=2020;2050", "--vary", "equipment.x.scale=0 MW;10 MW"]
    rows = cestea("sweep", file, *varied, "--line", "fci", "--format", "csv").rows
    swept = [float(next(value for key, value in row.items() if key.startswith("fci"))) for row in rows]
    expected = [fci(PEM, scale, year)[1] * 1e6 for year in (2020, 2050) for scale in ("0 MW", "10 MW")]
    assert swept == approx(expected)


def test_a_diff_of_two_years_names_the_year():
    file = PLANTS / "green-ammonia.yaml"
    found = data("diff", f"{file}:today", file)
    assert any(change["path"] == "basis.technology_year" for change in found["inputs"])


def test_a_plant_without_technologies_loads_none():
    script = f"import sys, cestea; cestea.evaluate(cestea.load({str(METHANOL)!r})); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "cestea_cli.costing.equipment.items" in modules
    assert [name for name in modules if name.endswith(("technologies", "data_sheets", "seider", "catalogue"))] == []
