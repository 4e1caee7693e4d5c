"""Relative distributions, paired samples, and what a distribution replaces."""

import numpy as np
import pytest
from helpers import SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx
from square_days import on_prices

from cestea_cli import override, sweep
from cestea_cli.api.plants import document_of, loads
from cestea_cli.costing.build import build_plant
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo

PRICE = "streams.power.price"
RELATIVE = "{uniform: [-20 %, 40 %], relative: true}"


def declaring(path, spread, more=""):
    return write(f"{SIMPLE}{more}uncertainty:\n  {path}: {spread}\n")


def tornado_ends(file, *options):
    swing = data("sensitivity", file, *options)["inputs"][0]
    return [swing["low"], swing["high"]]


def sampled_ends(file, *options):
    figures = next(iter(data("montecarlo", file, "--samples", 20_000, *options)["lines"].values()))
    return [figures["min"], figures["max"]]


@pytest.mark.parametrize(
    ("price", "ends"),
    [
        ("50 EUR/MWh", [140, 170]),
        ("0.1 EUR/kWh", [180, 240]),
        ("-50 EUR/MWh", [30, 60]),
        ("= 2 * 10 EUR/MWh + 5 EUR/MWh", [120, 135]),
        ("{by_year: {1: 10 EUR/MWh, 10: 100 EUR/MWh}}", [144, 177]),
    ],
)
def test_a_relative_distribution_follows_the_value(price, ends):
    file, options = declaring(PRICE, RELATIVE), sets(f"{PRICE}={price}")
    assert tornado_ends(file, *options) == approx(ends)
    assert sampled_ends(file, *options) == approx(ends, abs=0.05)
    assert data("sensitivity", file, "--sobol", "-n", 64, *options)["inputs"][0]["input"] == PRICE


def test_a_relative_distribution_scales_a_profile():
    """584 t/a take the 2,920 cheap hours, at 1,000 EUR/t of power."""
    spread = {"operation.grid.price": {"uniform": ["-20 %", "40 %"], "relative": True}}
    file = on_prices(rate="584 t/a", uncertainty=spread)
    assert tornado_ends(file) == approx([1e6 / 584 + 800, 1e6 / 584 + 1400])


def test_a_relative_formula_still_follows_an_uncertain_parameter():
    file = declaring(
        PRICE, RELATIVE + "\n  parameters.p: {uniform: [80 EUR/MWh, 80 EUR/MWh]}", "parameters: {p: 9 EUR/MWh}\n"
    )
    assert sampled_ends(file, *sets(f"{PRICE}== p")) == approx([164, 212], abs=0.05)


def test_the_spread_and_the_limits_of_a_relative_distribution_are_in_percent():
    for kind in ("normal", "lognormal"):
        found = data("montecarlo", declaring(PRICE, f"{{{kind}: [10 %, 20 %], relative: true}}"))["lines"]["lcop"]
        assert [found["mean"], found["standard_deviation"]] == approx([155, 10], abs=0.1)
    file = declaring(PRICE, "{normal: [0, 20 %], min: -10 %, max: 10 %, relative: true}")
    assert sampled_ends(file) == approx([145, 155], abs=0.02)


def test_a_relative_lifetime_gets_the_years_that_it_needs():
    file = declaring("economics.lifetime", RELATIVE, "finance: {tax_rate: 20 %}\n")
    expected = [means(file, f"economics.lifetime={years}")["msp"] for years in (8, 14)]
    assert tornado_ends(file, "--line", "msp") == approx(expected)
    assert data("montecarlo", file, "--line", "msp", "-n", 500)["valid"] == 500


@pytest.mark.parametrize(
    ("path", "points", "said"),
    [
        (PRICE, "[0.8, 1.2]", "takes changes in percent"),
        (PRICE, "[40 EUR/MWh, 60 EUR/MWh]", "takes changes in percent"),
        ("equipment.unit.max_scale", "[-5 %, 5 %]", "has no value in this plant"),
    ],
)
def test_relative_distributions_that_are_refused(path, points, said):
    assert said in refusal("montecarlo", declaring(path, f"{{uniform: {points}, relative: true}}"))


def test_factors_in_place_of_changes_are_warned_of():
    assert "doubles" in cestea("montecarlo", declaring(PRICE, "{uniform: [80 %, 120 %], relative: true}")).err


def test_paired_samples_rise_together_whatever_the_kind_of_distribution():
    def samples(spread):
        plant = build_plant(document_of(loads(f"{SIMPLE}uncertainty: {{{spread}}}")))
        return MonteCarlo(plant, allow_certain=True).paired_samples(200, 5).values[0]

    first = samples(f"{PRICE}: {RELATIVE}")
    second = samples(f"economics.lifetime: {{uniform: [10, 10]}}, {PRICE}: {{normal: [50 EUR/MWh, 5 EUR/MWh]}}")
    assert np.argsort(first).tolist() == np.argsort(second).tolist()
    assert samples("").tolist() == approx([150] * 200)


@pytest.mark.parametrize("command", [["montecarlo"], ["sensitivity"], ["sensitivity", "--sobol", "-n", 64]])
def test_a_distribution_that_replaces_a_scenario_says_so(command):
    scenarios = f"scenarios: {{cheap: {{{PRICE}: 10 EUR/MWh}}}}\n"
    file = declaring(PRICE, "{uniform: [40 EUR/MWh, 60 EUR/MWh]}", scenarios)
    assert "outside its range of 40 to 60 EUR/MWh" in " ".join(cestea(*command, f"{file}:cheap").err.split())
    assert "outside" in cestea(*command, file, *sets(f"{PRICE}=90 USD/MWh")).err
    inside = cestea(*command, file, *sets(f"{PRICE}=0.045 EUR/kWh"))
    assert (inside.err, "replaces 0.045 EUR/kWh" in inside.prose) == ("", True)
    assert "replaces" not in "".join(cestea(*command, file)[1:])


GAS = "  gas: {kind: utility, rate: 3.6 t/h, lhv: 50 MJ/kg, hhv: 55 MJ/kg, price: 20 EUR/MWh%s}\n"


@pytest.mark.parametrize(("written", "varied", "megawatts"), [("", "_HHV", 55), ("_HHV", "", 50)])
def test_the_heating_value_of_a_price_survives_every_study(written, varied, megawatts):
    unit, path, lcop = f"EUR/MWh{varied}", "streams.gas.price", 150 + 30 * megawatts
    file = declaring(path, f"{{uniform: [30 {unit}, 30 {unit}]}}", GAS % written)
    assert sampled_ends(file) == tornado_ends(file) == approx([lcop, lcop])
    assert sweep(file, {path: ([30], unit)})["lcop"] == approx([lcop])
    between = "--between", f"1..90 {unit}"
    assert data("solve", file, "--for", path, "--target", f"lcop={lcop} EUR/t", *between)["value"] == approx(30)
    assert data("optimize", file, "--vary", f"{path}=30..40 {unit}")["after"] == approx(lcop)
    assert "HHV" in refusal("montecarlo", declaring(path, "{uniform: [3 EUR/MWh, 4 EUR/MWh_HHV]}", GAS % written))


def test_a_pair_takes_any_unit_that_a_result_gives():
    plant = loads(SIMPLE + "fixed_costs: {upkeep: {share_of_fci: 2 %}}")
    changed = override(plant, {"fixed_costs.upkeep.share_of_fci": (0.03, "1/a")})
    assert changed.to_dict()["fixed_costs"]["upkeep"]["share_of_fci"] == "0.03 1/a"
