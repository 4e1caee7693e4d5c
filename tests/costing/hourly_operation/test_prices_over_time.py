"""The grid's prices year by year, on days that are worked by hand."""

import pytest
from helpers import cestea, data, means, refusal, sets
from pytest import approx
from square_days import PRICES, hourly_plant, on_prices, on_sun

YEARS = range(1, 11)


def rising(first, last):
    return {"by_year": {1: f"{first} EUR/MWh", 10: f"{last} EUR/MWh"}}


def check(file, rate, by_hand, capital):
    """Without interest, a levelized cost is the mean of the years."""
    lines, years = means(file), data("cashflow", file)["years"][1:]
    assert [-year["variable_cost"] for year in years] == approx(by_hand, abs=1e-6)
    assert lines["lcop"] == approx(lines["msp"]) == (capital + sum(by_hand) / 10) / rate


def test_an_escalation_raises_the_profile_and_the_surcharge():
    grid = {"price": PRICES, "surcharge": "10 EUR/MWh", "escalation": "3 %"}
    check(on_prices({"grid": grid}, rate="584 t/a", finance={}), 584, [29_200 * 30 * 1.03**t for t in YEARS], 1e6)


def test_a_surcharge_by_year_is_paid_beside_a_profile():
    file = on_prices({"grid": {"price": PRICES, "surcharge": rising(1, 10)}}, rate="584 t/a", finance={})
    check(file, 584, [29_200 * (20 + t) for t in YEARS], 1e6)


def test_flat_prices_by_year_are_paid_and_earned():
    grid = {"price": rising(51, 60), "surcharge": rising(2, 20), "sale_price": rising(29, 20), "escalation": "1 %"}
    file = on_sun({"grid": grid}, rate="1314 t/a", finance={})
    check(file, 1314, [(21_900 * (50 + 3 * t) - 43_800 * (30 - t)) * 1.01**t for t in YEARS], 2e6)


@pytest.mark.parametrize(("escalation", "hours"), [(-0.3, 8760), (0, 2920)])
def test_the_amount_with_the_least_lcop_weighs_the_levelized_prices(escalation, hours):
    """The dear hours pay while 100 EUR/MWh × level is under 20 EUR/MWh × level + 1 MEUR / 29,200 MWh."""
    lines = means(on_prices({"grid": {"price": PRICES, "escalation": escalation}}))
    assert lines["operation.electrolyzer.full_load_hours"] == approx(hours)


def test_a_point_can_be_swept():
    file = hourly_plant({"grid": {"price": rising(40, 60)}})
    point = "operation.grid.price.by_year.10"
    rows = cestea("sweep", file, "--vary", f"{point}=20;100 EUR/MWh", "--format", "csv").rows
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx([1e6 / 1752 + 50 * price for price in (30, 70)])


def test_what_shapes_the_dispatch_cannot_change_by_year():
    changes = sets("parameters.demand={by_year: {1: 50 kWh/kg, 9: 55 kWh/kg}}", "operation.electrolyzer.demand==demand")
    assert "but the hourly operation needs a constant" in refusal("run", on_sun(), *changes)
