"""The solar plant's hourly scenario, against a plain walk through the year."""

import csv

import pytest
from helpers import PLANTS, ROOT, means
from pytest import approx


def full_load_hours():
    """The plant takes up to 55 MW, the store holds 660 MWh, and the rest is spilt. The first year fills the store."""
    with (ROOT / "reference_data" / "profiles" / "texas-2013.csv").open() as stream:
        sun = [float(row["solar"]) * (0.6 * 50 + 13 * 55 * 0.5 * 0.41) for row in csv.DictReader(stream)]
    one_way, level, taken = 0.99**0.5, 0, []
    for power in sun * 2:
        taken.append(min(55, power + level * one_way))
        surplus = power - taken[-1]
        level = min(660, level + (surplus * one_way if surplus > 0 else surplus / one_way))
    return sum(taken[len(sun) :]) / 55


@pytest.mark.parametrize("product", ["methanol", "methane", "gasoline"])
def test_the_sun_sets_the_hours_and_not_the_capital(product):
    steady, hourly = (means(f"{PLANTS / 'solar-fuels.yaml'}:{product}{end}") for end in ("", "+hourly"))
    assert hourly["production"] == approx(steady["production"] * full_load_hours() / 6500, rel=1e-4)
    assert hourly["flow.co2"] / hourly["production"] == approx(steady["flow.co2"] / steady["production"])
    assert hourly["tci"] == approx(steady["tci"])
