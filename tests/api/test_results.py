import pickle
from collections.abc import Mapping

import pytest
import yaml
from helpers import METHANOL, SIMPLE

import cestea
import cestea_cli


@pytest.fixture
def result():
    return cestea.evaluate(cestea.override(cestea.loads(SIMPLE), {"product.lhv": "36 MJ/kg"}))


def test_both_packages_give_the_same_names():
    assert all(getattr(cestea, name) is getattr(cestea_cli, name) for name in cestea_cli.__all__)
    assert set(dir(cestea)) == set(cestea_cli.__all__)


def test_a_plant_comes_from_a_string_or_a_mapping():
    for plant in (cestea.loads(SIMPLE), cestea.from_dict(yaml.safe_load(SIMPLE))):
        assert float(cestea.evaluate(plant)["lcop"]) == pytest.approx(150)


def test_an_error_in_a_string_names_its_line():
    with pytest.raises(cestea.InputError) as refused:
        cestea.evaluate(cestea.loads(SIMPLE.replace("50 EUR/MWh", "50 EUR/t")))
    assert [(found.path, found.place.line) for found in refused.value.diagnostics] == [("streams.power.price", 8)]


def test_a_result_is_a_mapping(result):
    assert isinstance(result, Mapping)
    assert ("lcop" in result, "msp" in result, result.get("msp")) == (True, False, None)
    assert dict(result) == result.lines
    with pytest.raises(KeyError, match="did you mean 'lcop'"):
        result["lcoe"]


def test_a_span_is_still_a_tuple_of_four(result):
    low, mean, high, unit = result["fci"]
    assert (low, mean, high, unit) == result["fci"] == cestea.Span(1e6, 1e6, 1e6, "EUR")
    assert ("fci",) + result["fci"] + ("ok",) == ("fci", 1e6, 1e6, 1e6, "EUR", "ok")
    assert f"{result['lcop']:.1f}" == "150.0"


@pytest.mark.parametrize(
    ("line", "unit", "expected"),
    [
        ("lcop", "EUR/kg", 0.15),
        ("lcop", "EUR/MWh", 15),  # 36 MJ/kg is 10 MWh/t
        ("section.streams", "EUR/MWh", 5),
        ("production", "GWh/a", 10),
        ("fci", "MEUR", 1),
        ("fci", "MUSD", 1.0813),  # the ECB's mean of 2023
        ("fci", "MEUR_2018", 603.1 / 797.9),  # CEPCI
    ],
)
def test_a_span_converts(result, line, unit, expected):
    converted = result[line].to(unit)
    assert (converted.mean, converted.unit) == (pytest.approx(expected), unit)
    assert converted.to(result[line].unit).mean == pytest.approx(result[line].mean)


@pytest.mark.parametrize(("line", "unit"), [("fci", "t"), ("flow.power", "t/a"), ("lcop", "EUR/m3"), ("lcop", "bogus")])
def test_a_span_refuses_a_unit_that_it_cannot_reach(result, line, unit):
    with pytest.raises(cestea.InputError):
        result[line].to(unit)


def test_a_result_survives_pickling(result):
    again = pickle.loads(pickle.dumps(result))
    assert again.lines == result.lines
    assert again["lcop"].to("EUR/MWh").mean == pytest.approx(15)


def test_reprs_are_short(result):
    assert repr(result) == "<Result plant: lcop 150 EUR/t>"
    assert repr(cestea.Span(1, 2.5, 4, "t")) == "2.5 t (1 to 4)"


def test_users_text_stays_text_in_a_notebook():
    page = cestea.evaluate(cestea.override(METHANOL, {"name": "<script>x</script>"}))._repr_html_()
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


def test_a_frame_has_a_row_for_each_line(result):
    frame = result.to_frame()
    assert list(frame.index) == list(result)
    assert frame.loc["tcop", ["mean", "unit"]].tolist() == [pytest.approx(150_000), "EUR/a"]
