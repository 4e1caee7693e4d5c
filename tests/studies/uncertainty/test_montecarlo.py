"""Monte Carlo against closed forms and SciPy."""

import numpy as np
import pytest
from helpers import METHANOL, PLANTS, SIMPLE, cestea, data, plant, refusal, result, write
from pytest import approx
from scipy import stats

from cestea_cli.costing.build import build_plant
from cestea_cli.plant.reading.overrides import open_document
from cestea_cli.studies.uncertainty.distributions import Distribution
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, describe

LOG_VARIANCE = np.log(1 + 0.2**2)


def uncertain(block):
    return write(f"{SIMPLE}uncertainty: {{{block}}}")


def saved_samples(file, *options):
    assert cestea("montecarlo", file, "--save-samples", "samples.csv", *options).status == 0
    return np.genfromtxt("samples.csv", delimiter=",", skip_header=1)


@pytest.mark.parametrize("ends", [None, (40, 55)])
@pytest.mark.parametrize(
    ("spread", "expected"),
    [
        ("triangular: [20 EUR/MWh, 0.05 EUR/kWh, 110 EUR/MWh]", stats.triang(1 / 3, 20, 90)),
        ("uniform: [20 EUR/MWh, 80 EUR/MWh]", stats.uniform(20, 60)),
        ("normal: [50 EUR/MWh, 0.01 EUR/kWh]", stats.norm(50, 10)),
        ("lognormal: [50 EUR/MWh, 10 EUR/MWh]", stats.lognorm(LOG_VARIANCE**0.5, scale=50 * np.exp(-LOG_VARIANCE / 2))),
        ("pert: [20 EUR/MWh, 40 EUR/MWh, 100 EUR/MWh]", stats.beta(2, 4, 20, 80)),
    ],
)
def test_distributions(spread, expected, ends):
    bounds = ", min: {} EUR/MWh, max: {} EUR/MWh".format(*ends) if ends else ""
    found = data("montecarlo", uncertain(f"streams.power.price: {{{spread}{bounds}}}"), "--target", "lcop<=150 EUR/t")
    low, high = expected.cdf(ends) if ends else (0, 1)
    percentiles = [100 + expected.ppf(low + share * (high - low)) for share in (0.05, 0.5, 0.95)]
    assert [found["lines"]["lcop"][key] for key in ("p5", "p50", "p95")] == approx(percentiles, abs=0.5)
    assert found["targets"][0]["chance"] == approx((expected.cdf(50) - low) / (high - low), abs=0.006)


def test_the_statistics_are_those_of_the_saved_samples():
    lcop = saved_samples(METHANOL, "--samples", 5000)[:, -2]
    found = data("montecarlo", METHANOL, "--samples", 5000)["lines"]["lcop"]
    deviation = lcop.std(ddof=1)
    assert [found[key] for key in ("mean", "standard_deviation", "standard_error")] == approx(
        [lcop.mean(), deviation, deviation / 5000**0.5]
    )
    assert [found[f"p{percent}"] for percent in (5, 25, 50, 95)] == approx(
        np.percentile(lcop, (5, 25, 50, 95)), rel=1e-13
    )


def test_rank_correlation():
    file = uncertain(
        "streams.power.price: {lognormal: [50 EUR/MWh, 30 EUR/MWh], rank_correlation: {economics.lifetime: "
        "-0.7}}, economics.lifetime: {uniform: [5, 20]}"
    )
    samples = saved_samples(file, "--samples", 30000)
    assert stats.spearmanr(samples[:, 0], samples[:, 1]).statistic == approx(-0.7, abs=0.01)
    assert "independent" in refusal("sensitivity", file, "--sobol")


def test_a_seed_gives_one_result_whatever_the_chunk_size():
    tie = "uncertainty.economics.interest_rate.rank_correlation={streams.electricity.price: 0.5}"
    study = MonteCarlo(build_plant(open_document(str(METHANOL), (), [tie])))
    first, second, other = (
        study.run(5000, seed, chunk_size=size).statistics[0] for seed, size in ((3, 5000), (3, 137), (4, 5000))
    )
    assert (first.mean, first.percentiles) == (second.mean, second.percentiles)
    assert first.mean != other.mean


def test_with_nothing_declared_only_the_sources_vary():
    found = data("montecarlo", PLANTS / "wgs-unit.yaml", "--line", "tpec")
    assert list(found["varied"]) == ["equipment.reactor.sources"]
    assert [found["lines"]["tpec"][key] for key in ("p5", "mean", "p95")] == approx([3.29e6, 3.89e6, 4.49e6], rel=2e-3)
    assert "nothing that lcop depends on is uncertain" in refusal("montecarlo", write(SIMPLE))


def test_a_source_is_drawn_only_where_the_ten_times_rule_keeps_it():
    far = "far: {reference_cost: 1 MEUR_2023, reference_scale: 1 t/h, scaling_factor: 1}"
    text = SIMPLE.replace("cost: 1 MEUR", f"scale: 5 t/h, sources: {{{far}, quote: {{cost: 0.5 MEUR}}}}")
    samples = saved_samples(
        write(text + "uncertainty: {equipment.unit.scale: {uniform: [5 t/h, 15 t/h]}}"),
        "--line",
        "tpec",
        "--samples",
        4000,
    )
    is_quote, is_far = samples[:, 2] == 5e5, samples[:, 0] > 10
    assert is_quote[is_far].all()
    assert is_quote[~is_far].mean() == approx(0.5, abs=0.04)


def test_the_accuracy_of_the_factor_method():
    found = data("montecarlo", PLANTS / "wgs-unit.yaml", "--capital-accuracy", "--mean-sources", "--line", "fci")[
        "lines"
    ]["fci"]
    assert found["standard_deviation"] == approx(3.89e6 * 5.04 * 0.3 / 6**0.5, rel=0.01)


def test_invalid_samples_are_counted():
    file = uncertain("economics.full_load_hours: {uniform: [7784 h, 9784 h]}")
    found = data("montecarlo", file, "--samples", "1e4")
    assert found["valid"] == approx(5000, abs=200)
    assert sum(found["invalid"].values()) == 10000 - found["valid"]
    assert "samples are invalid and left out" in cestea("montecarlo", file).prose


def test_too_many_samples_are_refused_at_once():
    assert "more than 100,000,000" in refusal("montecarlo", METHANOL, "--samples", "1e12")


@pytest.mark.parametrize("distinct", [3, 21, 100_000])
def test_the_histogram_and_percentiles_are_numpys(distinct):
    samples = np.random.default_rng(1).integers(distinct, size=70_000) / 7
    found = describe(None, samples)
    assert found.counts == np.histogram(samples, found.edges)[0].tolist()
    assert list(found.percentiles.values()) == approx(np.percentile(samples, list(found.percentiles)), rel=1e-13)


def test_triangular_draws_are_numpys():
    drawn = Distribution("triangular", (-3, 0.7, 11)).draw(np.random.default_rng(1), 1000)
    assert drawn == approx(np.random.default_rng(1).triangular(-3, 0.7, 11, 1000), rel=1e-14)


def test_a_sources_own_range_is_drawn():
    basis = {"currency": "EUR", "year": 2020, "technology_year": 2025}
    file = plant(basis=basis, equipment={"capture": {"technology": "dac_solid", "scale": "10 t/h"}})
    low, central, high = (result(file)["lines"]["fci"][case] for case in ("min", "mean", "max"))
    found = data("montecarlo", file, "--line", "fci")["lines"]["fci"]
    assert [found["p50"], found["mean"]] == approx([central, (low + 4 * central + high) / 6], rel=2e-3)
    assert "is uncertain" in refusal("montecarlo", file, "--mean-sources")
