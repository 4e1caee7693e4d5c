"""Networks of converters, stores and markets, on days that are worked by hand."""

import numpy as np
import pytest
from helpers import ROOT, cestea, data, means, plant, refusal, result, sets, warning_codes
from pytest import approx
from square_days import PRICES, SUN, every_day, hourly_plant, on_prices, on_sun, priced

from cestea_cli import limits

SEVEN_YEARS = ROOT / "tests" / "data" / "hourly" / "case-n.yaml"
CURVE = {"at_load": {"50 %": "40 MWh/t", "100 %": "60 MWh/t"}}
CONSTANT = {"delivery": "constant"}


def methanol(**blocks):
    """1,000 t/a take 200 t of hydrogen, 1,400 t of CO2 and 2,100 MWh of heat, of which the reactor gives 500."""
    converters = {
        "stack": {"makes": "hydrogen", "capacity": "100 kg/h", "uses": {"electricity": "50 kWh/kg"}},
        "heat_pump": {"makes": "heat", "capacity": "1 MW", "uses": {"electricity": "0.4 MWh/MWh"}},
        "dac": {"makes": "co2", "capacity": "1 t/h", "uses": {"electricity": "0.3 MWh/t", "heat": "5.4 GJ/t"}},
        "reactor": {
            "makes": "product",
            "capacity": "0.5 t/h",
            "uses": {"hydrogen": "200 kg/t", "co2": "1.4 t/t"},
            "byproducts": {"heat": "0.5 MWh/t"},
        },
    }
    whole = {
        "method": "annuity",
        "economics": {"interest_rate": 0, "lifetime": "10 a"},
        "product": {"name": "methanol", "rate": "1000 t/a"},
        "operation": {"converters": converters, "grid": {"price": PRICES}},
        "equipment": {"all": {"plant_type": "turnkey", "cost": "1 MEUR"}},
    }
    return plant(**whole | blocks)


def note_codes(file, *changes):
    return [note["code"] for note in result(file, *changes)["notes"]]


def column(year, name):
    return np.array([hour[name] for hour in year["hours"]])


def test_each_converter_has_its_throughput_and_hours_and_a_byproduct_saves_its_carrier():
    lines = means(methanol())
    made = [lines[f"operation.converters.{name}.output"] for name in ("stack", "dac", "heat_pump", "reactor")]
    assert made == approx([200, 1400, 1600, 1000])
    assert lines["operation.converters.heat_pump.full_load_hours"] == approx(1600)
    assert lines["operation.converters.reactor.made.heat"] == approx(500)
    assert lines["variable.grid"] == approx(20 * (200 * 50 + 1400 * 0.3 + 1600 * 0.4))


def test_the_short_forms_equal_the_components_that_they_stand_for():
    short = {
        "battery": {"capacity": "20 MWh"},
        "hydrogen_storage": {"capacity": "1 t"},
        "synthesis": {"capacity": "1 t/h", "hydrogen": "0.1 t/t", "electricity": "1 MWh/t", "min_load": "20 %"},
    }
    expected = means(on_prices(short, rate="7000 t/a"))["variable.grid"]
    uses = {"hydrogen": "0.1 t/t", "electricity": "1 MWh/t"}
    components = {
        "converters": {
            "stack": {"makes": "hydrogen", "capacity": "0.2 t/h", "uses": {"electricity": "50 MWh/t"}},
            "loop": {"makes": "product", "capacity": "1 t/h", "uses": uses, "min_load": "20 %"},
        },
        "stores": {
            "cells": {"carrier": "electricity", "capacity": "20 MWh", "duration": "4 h", "efficiency": "90 %"},
            "tank": {"carrier": "hydrogen", "capacity": "1 t"},
        },
        "markets": {"power": {"carrier": "electricity", "price": PRICES}},
    }
    file = methanol(operation=components, product={"rate": "7000 t/a"})
    assert means(file)["variable.power"] == approx(expected, rel=1e-6)


def test_a_second_electrolyzer_mixes_with_the_short_form():
    """The cheap hours give 584 t from the first and 292 t from the second, at 60 MWh/t."""
    second = {"converters": {"old": {"makes": "hydrogen", "capacity": "0.1 t/h", "uses": {"electricity": "60 MWh/t"}}}}
    lines = means(on_prices(second, rate="876 t/a"))
    assert (lines["operation.hydrogen"], lines["operation.converters.old.output"]) == approx((584, 292))
    assert lines["variable.grid"] == approx(20 * (584 * 50 + 292 * 60))


def test_a_market_is_a_variable_cost_with_its_own_emissions_and_may_pay_for_a_byproduct():
    markets = (
        "operation.markets.pipe={carrier: co2, price: 10 EUR/t, capacity: 0.5 t/h, emission_factor: 0.1 t/t}",
        "operation.markets.town={carrier: heat, sale_price: 5 EUR/MWh}",
    )
    lines = means(methanol(), *markets, "operation.converters.reactor.capacity=0.35 t/h")
    assert (lines["variable.pipe"], lines["variable.town"], lines["emissions.pipe"]) == approx(
        (14_000, -2500, 140), rel=1e-5
    )
    assert lines["operation.markets.pipe.full_load_hours"] == approx(2800, rel=1e-5)
    assert lines["vcop"] == approx(200_000 + 14_000 - 2500, rel=1e-5)


def test_markets_compete_at_their_levelized_prices():
    """At 20 % a year, 40 EUR/MWh average 124.6 over ten years, which is more than the other market's 60."""
    other = {"markets": {"contract": {"carrier": "electricity", "price": "60 EUR/MWh"}}}
    file = hourly_plant({"grid": {"price": "40 EUR/MWh"}} | other, rate="100 t/a")
    assert means(file)["variable.grid"] == approx(200_000)
    assert means(file, "operation.grid.escalation=20 %")["variable.contract"] == approx(300_000)


def test_a_leaking_store_loses_its_share_in_every_hour():
    """The night's 12 × 0.1 t must be in the store at dusk, grown by what leaks until each is taken."""
    store = {"stores": {"tank": {"carrier": "hydrogen", "capacity": "5 t", "loss": "1 %/h"}}}
    year = data("dispatch", on_sun(store | CONSTANT, rate="0.1 t/h"), "--set", "operation.electrolyzer.capacity=20 MW")
    level = column(year, "stores.tank.level")
    assert level[17] == approx(sum(0.1 / 0.99**hour for hour in range(1, 13)), rel=1e-3)
    assert year["lines"]["operation.stores.tank.lost"]["mean"] == approx(0.01 * level.sum())
    assert year["lines"]["operation.stores.tank.discharged"]["mean"] == approx(
        column(year, "stores.tank.discharge").sum()
    )


def test_a_product_may_be_counted_by_energy():
    boiler = {
        "converters": {"boiler": {"makes": "product", "capacity": "2 MW", "uses": {"electricity": "1.25 MWh/MWh"}}}
    }
    file = methanol(operation=boiler | {"grid": {"price": PRICES}}, product={"name": "steam", "rate": "3600 GJ/a"})
    assert means(file)["variable.grid"] == approx(1000 * 1.25 * 20)


@pytest.mark.parametrize("price", ["10 EUR/MWh", {"values": every_day(*[-10, 0] * 12), "unit": "EUR/MWh"}])
def test_a_part_load_curve_is_followed_at_any_price(price):
    """12 MW are 0.2 t/h at full load. At 75 % the use is halfway between 4 and 12 MW."""
    electrolyzer = {"electrolyzer": {"capacity": "12 MW", "demand": CURVE}, "grid": {"price": price}}
    year = data("dispatch", hourly_plant(electrolyzer | CONSTANT, rate="0.15 t/h"))
    assert column(year, "electrolyzer") == approx(8, abs=1e-5)
    assert column(year, "purchased") == approx(8, abs=1e-5)
    assert year["lines"]["operation.electrolyzer.full_load_hours"]["mean"] == approx(0.75 * 8760)


def test_a_curve_that_is_not_convex_gives_its_hull_and_a_note():
    electrolyzer = {"electrolyzer": {"capacity": "12 MW", "demand": CURVE}, "grid": {"price": "1 EUR/MWh"}}
    file, low = (
        hourly_plant(electrolyzer | CONSTANT, rate="0.02 t/h"),
        "operation.electrolyzer.demand.at_load.10 %=90 MWh/t",
    )
    assert "not-convex" in set(note_codes(file, low)) - set(note_codes(file))
    assert means(file, low)["operation.electrolyzer.consumption"] == approx(0.02 * 40 * 8760)


def test_a_ramp_limits_the_change_between_hours():
    """From nothing at night, the twelve hours of sun give 0.25, 0.5, 0.75, six times 1, and the same way down."""
    synthesis = {"synthesis": {"capacity": "1 t/h", "hydrogen": "0.1 t/t", "ramp": "25 %/h"}}
    assert means(on_sun(synthesis))["production"] == approx(9 * 365)


def test_matching_and_what_it_costs():
    """By day 10 MW are spare. The night's 10 MW could be bought for 10 EUR/MWh, but only against sales."""
    grid = {"price": "10 EUR/MWh", "sale_price": "0 EUR/MWh", "sale_capacity": "5 MW", "matching": "monthly"}
    lines = means(file := on_sun({"grid": grid}))
    assert lines["production"] == approx(876 + 5 * 4380 / 50)
    assert lines["operation.grid.matching_cost"] == approx(2.219e6 / 1314 - 2.438e6 / 1752)
    assert lines["operation.grid.matching_cost"] == approx(
        lines["lcop"] - means(file, "operation.grid.matching=null")["lcop"]
    )
    assert means(file, "operation.grid.matching=hourly")["operation.grid.purchased"] == 0
    assert "under grid.matching" in refusal("run", file, "--set", "product.rate=1500 t/a")


def test_a_month_without_sales_allows_no_purchase_but_a_year_does():
    weather = {"values": " ".join(["0"] * 744 + ["1"] * 8016)}
    changes = {"generators": {"solar": {"capacity": "20 MW", "profile": weather}}}
    grid = {"grid": {"price": "10 EUR/MWh", "sale_price": "0 EUR/MWh", "matching": "yearly"}}
    assert means(file := on_sun(changes | grid))["production"] == approx(0.2 * 8760)
    assert means(file, "operation.grid.matching=monthly")["production"] == approx(0.2 * 8016)


@pytest.mark.parametrize("limit", ["10 t/t", "5840 t/a", "83.33333333 g/MJ"])
def test_an_emission_limit_moves_purchases_to_clean_hours(limit):
    """The cheap hours emit 400 kg/MWh and the others none, so half of the 29,200 MWh costs 100 EUR/MWh."""
    factors = {"values": every_day(*[400] * 8, *[0] * 16), "unit": "g/kWh"}
    grid = {"grid": {"price": PRICES, "emission_factor": factors, "emission_limit": limit}}
    lines = means(on_prices(grid, product={"name": "hydrogen", "rate": "584 t/a", "lhv": "120 MJ/kg"}))
    assert (lines["emissions.grid"], lines["variable.grid"]) == approx((5840, 14_600 * 120), rel=1e-6)
    assert lines["operation.grid.emission_limit_cost"] == approx(14_600 * 80 / 584, rel=1e-6)


def test_a_sweep_point_of_a_network_equals_a_run():
    path, values = "operation.converters.dac.uses.heat", ["1 MWh/t", "2 MWh/t"]
    rows = cestea("sweep", methanol(), "--vary", f"{path}={';'.join(values)}", "-l", "lcop", "-f", "csv").rows
    runs = [means("plant.yaml", f"{path}={value}")["lcop"] for value in values]
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx(runs, rel=1e-12)


def test_p50_p90_and_each_years_cost():
    lines, outputs = means(SEVEN_YEARS), [9369.28, 9787.85, 10507.69, 10084.29, 9617.88, 9569.67, 9623.06]
    assert [lines[f"operation.year.{year}.output"] for year in range(2011, 2018)] == approx(outputs, abs=0.01)
    statistics = [lines[f"operation.output{name}"] for name in ("", ".p50", ".p90", ".min")]
    assert statistics == approx([9794.24, 9623.06, 9489.51, 9369.28], abs=0.01)
    assert (lines["lcop"], lines["operation.year.2013.lcop"]) == approx((5309.24, 52e6 / 10507.69), abs=0.01)


def test_explain_says_in_words_how_a_years_cost_is_found():
    assert "lcop with the lines of 2012" in cestea("explain", SEVEN_YEARS, "operation.year.2012.lcop").prose


def test_each_year_costs_what_a_run_of_that_year_alone_does():
    wind = "streams.lease={kind: utility, rate: = operation.generators.wind.available, price: 5 EUR/MWh}"
    changes = wind, "operation.grid.price=90 EUR/MWh", "operation.delivery=constant", "product.rate=1 t/h"
    lines = means(SEVEN_YEARS, *changes, "operation.weather_years=[2011, 2012]")
    alone = means(SEVEN_YEARS, *changes, "operation.weather_years=2012")
    assert lines["operation.year.2012.output"] == approx(8784)
    assert (lines["operation.year.2012.tcop"], lines["operation.year.2012.lcop"]) == approx(
        (alone["tcop"], alone["lcop"])
    )


def test_the_rate_must_be_met_in_each_year_and_the_worst_is_named():
    assert "at most 9,369.28 t/a in 2011" in refusal("run", SEVEN_YEARS, "--set", "product.rate=9500 t/a")
    shown = cestea(
        "dispatch", SEVEN_YEARS, *sets("product.rate=9000 t/a", "operation.weather_years=[2013, 2016]")
    ).prose
    assert "The year 2016 limits the design: with its weather, the plant can make at most 9,569.67 t/a" in shown
    assert "exceeded in 90 % of years" in shown


@pytest.mark.parametrize(
    ("years", "said"), [("[2011, 2020]", "has no year 2020"), ("[2011, 2011]", "each year once"), ("soon", "year")]
)
def test_weather_years_that_are_refused(years, said):
    assert said in refusal("run", SEVEN_YEARS, "--set", f"operation.weather_years={years}")


def test_profiles_of_one_year_give_no_weather_years():
    assert "no profile holds several years" in refusal("run", on_sun({"weather_years": [2011, 2012]}))


def test_too_many_components_and_years_are_refused_at_once():
    count = limits.COMPONENT_YEARS // 7
    tanks = ", ".join(f"t{number}: {{carrier: hydrogen, capacity: 1 t}}" for number in range(count))
    assert "components × weather years" in refusal("run", SEVEN_YEARS, "--set", f"operation.stores={{{tanks}}}")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("converters.dac.makes=c02", ["'co2' is used, but never made", "did you mean 'c02'?"]),
        (
            "converters.dac.byproducts.water=1 t/t",
            ["'water' is made or bought, but has nowhere to go", "vent: [water]"],
        ),
        ("converters.reactor.makes=methanol", ["makes: product", "reactor"]),
        ("vent=[haet]", ["did you mean 'heat'?"]),
        ("stores.tank={carrier: oxygen, capacity: 1 t}", ["'oxygen' is stored, but never made"]),
        (
            "stores.tank={carrier: heat, capacity: 1 t}",
            ["'heat' is counted by energy in operation.converters.heat_pump"],
        ),
        ("converters.reactor.uses.co2=1.4 MWh/MWh", ["'co2' is counted by mass"]),
        ("converters.dac.uses.heat=1.5", ["has no unit", "MWh/t"]),
        ("converters.dac.max_capacity=5 MW", ["'co2' is counted by mass"]),
        ("markets.pipe={carrier: co2, price: 9 EUR/MWh}", ["give the price per t"]),
        (
            "converters.orc={makes: electricity, capacity: 1 MW, uses: {heat: 2 MWh/MWh}}",
            ["heat_pump, orc", "from nothing"],
        ),
        ("markets.peer={carrier: electricity, sale_price: 30 EUR/MWh}", ["buy any amount", "peer"]),
        ("markets.out={carrier: product, sale_price: 30 EUR/t}", ["cannot be generated, bought or sold"]),
        ("converters.stack.uses.electricity={at_load: {50 %: 50 MWh/t}}", ["no point at full load"]),
        ("converters.stack.uses.electricity={at_load: {50: 50 MWh/t}}", ["up to 100 %"]),
        ("converters.reactor.ramp=10 %", ["1/h"]),
        ("grid.emission_limit=1 t/t", ["add emission_factor"]),
        (
            "converters.heat_pump.capacity=0.1 MW",
            ["at most 547.5 t/a", "heat is short in 8,760 hours with 'heat_pump' at"],
        ),
        ("grid.capacity=1 MW", ["electricity is short in 8,760 hours"]),
        ("converters.reactor.byproducts.heat=3 MWh/t", ["heat has nowhere to go in 8,760 hours"]),
        ("converters.dac.min_load=50 %", ["'dac' cannot keep its minimum load", "nowhere to go"]),
    ],
)
def test_a_network_that_is_wrong_gets_one_error_that_names_the_cause(change, said):
    message = refusal("run", methanol(), "--set", f"operation.{change}")
    assert [words for words in said if words not in message] == [], message
    assert message.count("error:") == 1


@pytest.mark.parametrize("arguments", [("optimize",), ("run", "--set", "product.rate=null")])
def test_a_perpetual_loop_is_named_before_anything_is_chosen(arguments):
    loop = "operation.converters.orc={makes: electricity, capacity: 1 MW, uses: {heat: 2 MWh/MWh}}"
    assert "the loop of heat_pump, orc" in refusal(arguments[0], methanol(), *arguments[1:], "--set", loop)


def test_a_carrier_is_counted_by_one_heating_value():
    changes = "operation.converters.heat_pump.capacity=1 MW_HHV", "operation.converters.dac.uses.heat=1.5 MWh_LHV/t"
    assert "one heating value throughout" in refusal("run", methanol(), *sets(*changes))


def test_a_stream_may_not_pay_for_a_carrier_again():
    def codes(**stream):
        return warning_codes(methanol(streams={"co2": {"kind": "feedstock", "price": "50 EUR/t"} | stream}))

    assert codes(per_product="1.4 t/t") == ["conflict"]
    assert codes(per_product="1.4 t/t", price="0 EUR/t") == codes(rate="= operation.converters.dac.output") == []
    codes(per_product="1.4 t/t")
    market = "operation.markets.co2={carrier: co2, price: 9 EUR/t}"
    assert "count it twice" in refusal("run", "plant.yaml", "--set", market)


def test_each_item_ages_by_the_hours_of_its_own_part():
    """The loop runs 8,000 h/a, the electrolyzer 4,000 and the field 4,380, so each lasts ten years of the twenty."""
    equipment = {
        "electrolyzer": priced("electrolyzer", "1000 EUR_2023/kW", lifetime="40000 h"),
        "loop": priced("synthesis", "3 MEUR_2023/(t/h)", lifetime="80000 h"),
        "field": priced("generators.solar", "500 EUR_2023/kW", lifetime="43800 h"),
    }
    operation = {
        "generators": {"solar": {"capacity": "1 MW", "profile": SUN}},
        "synthesis": {"capacity": "1 t/h", "hydrogen": "0.1 t/t"},
    }
    file = on_prices(
        operation, equipment, rate="8000 t/a", finance={}, economics={"interest_rate": 0, "lifetime": "20 a"}
    )
    paid = {year["year"]: year["replacement"] for year in data("cashflow", file)["years"] if year["replacement"]}
    assert paid == approx({10: -13.5e6})


def test_a_lifetime_in_hours_needs_no_rate():
    """At one price the plant runs all year, and buys its electrolyzer twice in ten years."""
    equipment = {"electrolyzer": priced("electrolyzer", "1000 EUR_2023/kW", lifetime="50000 h")}
    assert means(hourly_plant({"grid": {"price": "50 EUR/MWh"}}, equipment))["lcop"] == approx(2500 + 2e6 / 1752)


@pytest.mark.parametrize(("demand", "per_kg"), [("1.6 MWh_el/MWh_LHV", 1.6 * 33.32), ("1.4 kWh/kWh_HHV", 1.4 * 39.39)])
def test_a_demand_may_be_given_per_heating_value(demand, per_kg):
    found = result(on_prices(rate="100 t/a"), f"operation.electrolyzer.demand={demand}")
    assert found["lines"]["operation.electrolyzer.consumption"]["mean"] == approx(100 * per_kg, rel=3e-4)
    assert found["warnings"] == []


def with_battery_at_negative_prices(**battery):
    prices = {"values": every_day(*[80] * 8, *[-50] * 8, *[80] * 8), "unit": "EUR/MWh"}
    operation = {"grid": {"price": prices}, "battery": {"efficiency": "81 %"} | battery} | CONSTANT
    return hourly_plant(operation, {"battery": priced("battery", "550 EUR_2023/kWh")}, rate="0.2 t/h")


def test_a_schedule_that_may_miss_the_least_cost_says_by_how_much():
    """Charging for six hours and discharging for two would cost 1,295,750 EUR/a."""
    found = result(with_battery_at_negative_prices(capacity="40 MWh"))
    (note,) = (note["message"] for note in found["notes"] if note["code"] == "negative-prices")
    gap, cost = float(note.split("at most ")[1].split()[0].replace(",", "")), found["lines"]["variable.grid"]["mean"]
    assert cost - gap <= 1_295_750 <= cost <= 1_349_690


@pytest.mark.slow
def test_charging_and_discharging_at_once_sizes_no_battery():
    """A MWh costs 55,000 EUR/a, and one cycle a day earns 46,558."""
    found = data("optimize", with_battery_at_negative_prices(capacity="20 MWh", duration="1 h"))
    assert found["after"] <= (1e6 + 3650 * (16 * 80 - 8 * 50)) / 1752 * (1 + 1e-5)
    assert found["local"]
