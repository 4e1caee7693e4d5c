"""Five outside studies with nothing fitted. Each plant file in tests/data/studies/ names the source of its figures."""

import pytest
from helpers import ROOT, means
from pytest import approx


def study(name):
    stem, colon, scenario = name.partition(":")
    return means(f"{ROOT}/tests/data/studies/{stem}.yaml{colon}{scenario}")


@pytest.mark.parametrize(
    ("case", "cost", "intensity", "switching_price"),
    [("", 100.615838, 0.085736, 334.723603), (":green", 108.825803, 0.042636, 305.014135)],
)
def test_blue_and_green_hydrogen(case, cost, intensity, switching_price):
    lines = study(f"blue-green-hydrogen{case}")
    found = [lines[name] for name in ("delivered_cost", "carbon_intensity", "abatement_cost")]
    assert found == approx([cost, intensity, switching_price], abs=1e-6)


def test_co2_electrolysis():
    lines = study("co2-electrolysis")
    found = [lines[name] for name in ("tpec", "fci", "tci", "ccop", "lcop")]
    assert found == approx([35_944_076, 42_414_010, 48_776_112, 21_714_710, 1.3620235], rel=1e-6)


def test_geothermal_heat():
    """Its fixed costs are printed to 0.01 MUSD/a, and so the NPV is known to 0.07 MUSD."""
    lines = study("geophires-heat")
    assert (lines["npv"], lines["irr"]) == (approx(10.25e6, abs=0.07e6), approx(0.0784, abs=0.0002))
    assert study("geophires-heat:levelized")["msp"] == approx(6.42, abs=0.01)


def test_ammonia_synthesis():
    lines = study("greenheart-ammonia")
    assert lines["fci"] + lines["capital_costs.other"] == approx(101_241_375.27767587)
    assert (lines["land"], lines["fcop"] + lines["land"]) == approx((2_160_733.0556864925, 11_178_044.78329158))
    assert lines["vcop"] - lines["variable.hydrogen"] == approx(4_259_805.969069265)


def test_the_price_of_ammonia_is_not_met():
    """ProFAST keeps a revolving debt at a fixed ratio to equity, which is no way of repaying a loan here."""
    assert study("greenheart-ammonia")["msp"] / 0.9449539746141915 - 1 == approx(0.01, abs=0.002)


@pytest.mark.parametrize(
    ("case", "lazard", "recomputed"),
    [
        ("", 28, 29),
        (":onshore_high", 54, 58),
        (":offshore_low", 64, 68),
        (":offshore_high", 115, 122),
        (":peaking_low", 150, 151),
        (":peaking_high", 199, 204),
        (":combined_cycle_low", 44, 42),
        (":combined_cycle_high", 68, 67),
    ],
)
def test_lazards_figures_are_not_met_but_those_of_another_recomputation_are(case, lazard, recomputed):
    """`recomputed` is what fraboniface/lazard_lcoe prints for the same inputs."""
    price = study(f"lazard-power{case}")["msp"]
    assert round(price) == recomputed
    assert price == approx(lazard, rel=0.07)
