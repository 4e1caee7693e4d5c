"""Olszewski et al. 2017."""

import re
from functools import cache

import numpy as np
import pytest
from helpers import PLANTS, ROOT, data, means
from pytest import approx

BIOCARBON = PLANTS / "biocarbon.yaml"


def test_olszewski_table_6_item_by_item():
    printed = (0.591, 0.621, 2.250, 0.418, 0.091, 3.642, 0.278, 0.036, 0.197, 0.815, 0.682, 0.085, 0.034)
    installed = [
        value / 1e6 / (1.15 * 1.07 * 1.12) for name, value in means(BIOCARBON).items() if name.startswith("fci.")
    ]
    assert installed == approx(printed, rel=0.02, abs=0.001)


def test_olszewski_trends():
    def at(temperature, pressure, output):
        return means(
            BIOCARBON, f"parameters={{temperature: {temperature} degC, pressure: {pressure} bar, output: {output} t/d}}"
        )

    low, high = at(500, 1, 60), at(500, 10, 60)
    assert 1 - high["variable.wood"] / low["variable.wood"] == approx(0.11, abs=0.04)
    assert high["fixed.labor"] == approx(192000 + 732000 * 6**0.6 + 72000 * 6**0.2)
    assert at(300, 10, 60)["results.biocarbon_efficiency"] > high["results.biocarbon_efficiency"]
    assert high["cost_as_printed"] == approx(high["lcop"] * (1 - 1.07**-20) / 0.07 / 20)


def test_olszewski_irr_against_selling_price():
    """Fig. 21d: IRR rises with the price, and is highest with bio-oil (C), then with air (D)."""
    curves = [
        [
            point["lines"]["irr"]
            for point in data("sweep", f"{BIOCARBON}:{name}+large", "--vary", "product.price=24..36 USD/GJ:3")["points"]
        ]
        for name in "ADC"
    ]
    assert all(curve == sorted(curve) for curve in curves)
    assert all(a < d < c for a, d, c in zip(*curves, strict=True))


@pytest.fixture
def surfaces():
    """Figs. 9 and 10: a line by moisture (20, 40, 60 %), pressure (1, 10 bar) and temperature (300 to 500 degC)."""

    def surface(line):
        axes = ("moisture=20;40;60 %", "pressure=1;10 bar", "temperature=300..500 degC:5")
        options = [part for axis in axes for part in ("--vary", f"parameters.{axis}")]
        points = data("sweep", BIOCARBON, *options, "--line", line)["points"]
        return np.array([point["lines"][line] for point in points]).reshape(3, 2, 5)

    return surface


def test_no_more_heat_is_sold_than_the_steam_carries(surfaces):
    """Steam tables: 2,902 kJ/kg at 4 bar and 220 degC, and 335 kJ/kg for water at 80 degC."""
    sold, steam = surfaces("results.district_heat"), 700 * (2902 - 335) / 3600
    assert (sold.max(), sold[1, 1, -1]) == approx((steam, steam))
    assert (sold[2] == 0).all()
    assert (surfaces("flow.heat")[2] > 0).all()


def test_fig_9(surfaces):
    heat = surfaces("results.heat_efficiency")
    assert (np.diff(heat, axis=0) < -7).all()
    assert ((heat[2] > -9.4) & (heat[2] < -8)).all()
    assert (heat[2].min(), heat[2].max()) == approx((-9.1, -8.1), abs=0.05), "as docs/validation.md says"
    assert (np.diff(heat, axis=1) < 0).all()
    assert (np.diff(heat[..., 1:]) > 0).all()
    assert (heat[..., -1] > heat[..., 0]).all()
    assert (np.ptp(heat, axis=1) < 1).all()
    assert (np.ptp(heat, axis=2) < 1).all()
    assert np.diff(heat[..., :2]).min() > -0.2
    assert (np.diff(surfaces("results.power_efficiency")) < 0).all()


def test_fig_10(surfaces):
    overall = surfaces("results.overall_efficiency")
    assert (np.diff(overall, axis=0) < 0).all()
    assert (np.diff(overall, axis=1) > 0).all()
    assert (np.diff(overall, axis=2) < 0).all()


def test_eqs_3_and_13_to_15_by_hand():
    lines = means(BIOCARBON)
    assert (lines["results.moisture_in"], lines["results.moisture_out"]) == approx((0.7998, 0.1232), abs=1e-4)
    tar = [lines[f"results.tar_{element}"] for element in ("carbon", "hydrogen", "oxygen")]
    assert tar == approx([55.61, 7.085, 35.84], abs=0.01)


def test_eq_34_makes_chips_18_percent_more_expensive():
    lines = means(BIOCARBON, "parameters.output=60 t/d")
    assert lines["results.chip_cost_by_fit"] / lines["results.wood_cost_by_fit"] == approx(1.18, abs=0.02)


@pytest.mark.parametrize(("line", "table_11"), [("wood", 926_558), ("chip", 1_099_583)])
def test_eq_34_lies_under_table_11(line, table_11):
    assert means(BIOCARBON)[f"results.{line}_cost_by_fit"] / table_11 == approx(0.93, abs=0.005)


@cache
def lines_at(case):
    """A case is written like `A, 500 °C, 10 bar, 60 t/d`."""
    scenario, temperature, pressure, output = case.replace("°C", "degC").split(", ")
    values = f"parameters={{temperature: {temperature}, pressure: {pressure}, output: {output}}}"
    return means(f"{BIOCARBON}:{scenario}+large", values)


LINES = {"Wood": "variable.wood", "OPEX": "opex", "TPEC": "results.tpec_as_printed", "Cost": "cost_as_printed"}
STATEMENT = re.compile(r"^\| (Wood|OPEX|TPEC|Cost) \| (.+?) \| (.+?) \| (.+?) % \| (\S+) % \| (\w+) \|$", re.MULTILINE)
STATEMENTS = STATEMENT.findall((ROOT / "docs" / "validation.md").read_text("utf-8"))


def test_the_differences_of_sections_4_4_and_4_5():
    assert len(STATEMENTS) == 21
    for what, case, change, printed, computed, verdict in STATEMENTS:
        parts = case.split(", ")
        for value in change.split(", "):
            parts[next((at for at, unit in enumerate(("°C", "bar"), 1) if value.endswith(unit)), 0)] = value
        percent = 100 * (lines_at(case)[LINES[what]] / lines_at(", ".join(parts))[LINES[what]] - 1)
        ends = [float(end) for end in printed.split(" to ")]
        assert computed == f"{percent:+.1f}", (what, case)
        assert verdict == ("met" if min(ends) - 2 <= percent <= max(ends) + 2 else "missed"), (what, case)


def test_pressure_lowers_the_irr_with_bio_oil():
    assert lines_at("C, 500 °C, 10 bar, 60 t/d")["irr"] < lines_at("C, 500 °C, 1 bar, 60 t/d")["irr"]
