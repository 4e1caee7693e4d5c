"""What a notebook user would try without reading the manual."""

import copy
import pickle

import numpy as np
import pandas
import pytest
import yaml
from helpers import SIMPLE

import cestea

PRICE = "streams.power.price"
TEXT = SIMPLE + f"scenarios: {{cheap: {{{PRICE}: 20 EUR/MWh}}}}\n"


@pytest.fixture
def plant():
    """LCOP in EUR/t is 100 plus the price of power in EUR/MWh, which is 50."""
    return cestea.loads(TEXT)


def lcop(plant, **options):
    return cestea.evaluate(plant, **options)["lcop"].mean


def test_a_span_counts_as_its_mean():
    span, other = cestea.Span(1, 4.26, 5, "EUR/t"), cestea.Span(2, 3, 9, "EUR/t")
    found = [span * 2, 2 * span, span + other, span - other, 5 - span, span / other, 8.52 / span, sum([span, other])]
    assert found == pytest.approx([8.52, 8.52, 7.26, 1.26, 0.74, 1.42, 2, 7.26])
    assert (round(span), round(span, 1), int(span), abs(-span)) == (4, 4.3, 4, 4.26)
    assert (span > other, span <= 4, span >= 4, span < 5, max(span, other)) == (True, False, True, True, span)
    assert np.array([1, 2]) * span == pytest.approx([4.26, 8.52])


def test_spans_of_unlike_units_do_not_add_or_compare():
    with pytest.raises(TypeError, match="units differ"):
        cestea.Span(1, 1, 1, "EUR/t") + cestea.Span(1, 1, 1, "EUR/kg")
    with pytest.raises(TypeError, match="units differ"):
        sorted([cestea.Span(1, 1, 1, "EUR/t"), cestea.Span(1, 1, 1, "EUR/kg")])


def test_a_plant_may_be_given_in_any_form(plant, tmp_path):
    (file := tmp_path / "plant.yaml").write_text(TEXT)
    for form in (file, yaml.safe_load(TEXT), cestea.evaluate(plant), plant.to_dict()):
        assert lcop(form) == pytest.approx(150)
    assert lcop(f"{file}:cheap") == lcop(plant, scenario="cheap") == pytest.approx(120)
    before, after = cestea.evaluate(plant), cestea.evaluate(plant, scenario="cheap")
    assert cestea.diff(before, after).headline.change == pytest.approx(-30)
    assert {plant: 1}[copy.deepcopy(plant)] == 1


@pytest.mark.parametrize("target", ["130 EUR/t", {"lcop": "0.13 EUR/kg"}, cestea.Span(0, 130, 200, "EUR/t")])
def test_a_solution_goes_back_into_the_plant(plant, target):
    found = cestea.solve(plant, PRICE, target, between=("1 EUR/MWh", "90 EUR/MWh"))
    assert f"{found:.1f}" == "30.0"
    assert lcop(cestea.override(plant, {PRICE: found})) == pytest.approx(130)
    assert lcop(cestea.override(plant, {PRICE: (found.value, found.unit)})) == pytest.approx(130)


def test_a_span_keeps_its_cost_year_in_another_plant(plant):
    older = cestea.override(plant, {"basis.year": 2018, "economics.working_capital": cestea.evaluate(plant)["fci"]})
    assert cestea.evaluate(older)["wc"].mean == pytest.approx(1e6 * 603.1 / 797.9)  # CEPCI


def test_a_sweep_takes_one_path_and_one_line(plant):
    found = cestea.sweep(plant, PRICE, [(20, "EUR/MWh"), (40, "EUR/MWh")], line="lcop")
    assert dict(found)["lcop"] == pytest.approx([120, 140])


def test_a_sweep_without_a_valid_point_says_why(plant):
    with pytest.raises(cestea.InputError, match=r"no point can be costed: .*interest_rate"):
        cestea.sweep(plant, {"economics.interest_rate": [5, 7]})["lcop"]


def test_studies_give_their_units(plant):
    uncertain = cestea.override(plant, {"uncertainty": {PRICE: {"uniform": ["40 EUR/MWh", "60 EUR/MWh"]}}})
    found = cestea.montecarlo(uncertain, 4000, line="lcop", target="lcop<=145 EUR/t")
    assert found.chances == pytest.approx([0.25], abs=0.03)
    assert pickle.loads(pickle.dumps(found.statistics))["lcop"].unit == "EUR/t"
    assert cestea.sensitivity(uncertain).units["swing"] == "EUR/t"
    assert copy.deepcopy(found).valid == 4000


@pytest.mark.parametrize(
    ("guess", "hint"),
    [
        (lambda plant: cestea.run(plant), "evaluate"),
        (lambda plant: cestea.load(TEXT), "loads reads YAML"),
        (lambda plant: cestea.loads("plant.yaml"), "load reads a file"),
        (lambda plant: cestea.override(plant, "cheap"), "scenario=NAME"),
        (lambda plant: cestea.evaluate(plant)[PRICE], r"\.inputs"),
        (lambda plant: cestea.cashflow(cestea.override(plant, {"finance.tax_rate": 0}))["msp"], r"\.lines"),
        (lambda plant: cestea.sensitivity(plant, 20), "percent=20"),
        (lambda plant: cestea.sensitivity(plant, percent="20 %"), "percent=20"),
        (lambda plant: cestea.montecarlo(plant, seed=None), "seed must be"),
        (lambda plant: cestea.sweep(plant, pandas.DataFrame({PRICE: [1]})), "points="),
        (lambda plant: cestea.sweep(plant, {PRICE: np.linspace(20, 80, 4)}), "numbers take their unit"),
        (lambda plant: cestea.solve(plant, PRICE, "lcop=1 EUR/t", line="fci"), "names its line"),
        (lambda plant: pickle.dumps(cestea.explain(plant)), "to_frame"),
    ],
)
def test_a_wrong_guess_is_told_the_right_way(plant, guess, hint):
    with pytest.raises((AttributeError, TypeError, KeyError, cestea.InputError), match=hint):
        guess(plant)
