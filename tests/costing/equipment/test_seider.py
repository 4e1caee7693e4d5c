"""Seider's correlations and factors. The check values were computed with BioSTEAM, at CEPCI 567."""

import json
import math

import pytest
from helpers import ROOT, means, one_item, refusal, warning_codes
from pytest import approx

AT_567 = {"currency": "USD", "year": 2013, "cost_index": {2013: 567}}
EXCHANGER = "seider.heat_exchanger.floating_head"


def item(correlation, scale, method="annuity", **keys):
    return one_item(method, AT_567, correlation=correlation, scale=scale, **keys)


def cost(*arguments, **keys):
    return means(item(*arguments, **keys))["equipment.x"]


@pytest.mark.parametrize("line", (ROOT / "tests" / "data" / "seider.biosteam.jsonl").read_text().splitlines())
def test_what_biosteams_script_printed(line):
    case = json.loads(line)
    assert cost(**case["item"]) == approx(case["dollars"], abs=1)


def test_a_size_may_be_metric():
    assert cost(EXCHANGER, "92.90304 m2") == approx(30_090, abs=1)


def test_material_and_pressure_of_an_exchanger():
    keys = {"material": "CS shell/Monel tube", "conditions": {"pressure": "290.16 psig"}}
    lines = means(item(EXCHANGER, "8562 ft2", **keys))
    assert lines["source.x.correlation.material_factor"] == approx(3.8833, abs=1e-4)
    assert lines["source.x.correlation.pressure_factor"] == approx(1.0468, abs=1e-4)
    assert lines["equipment.x"] == approx(101_574 * 3.8833 * 1.0468, rel=1e-4)


def test_the_bare_module_factor_adds_to_the_others():
    keys = {"material": "CS shell/Monel tube", "options": {"tube_length": "16 ft"}}
    lines, factors = means(item(EXCHANGER, "8562 ft2", "turton", **keys)), 3.8833 * 1.05
    assert lines["equipment.x"] == approx(101_574 * factors, rel=1e-4)
    assert lines["installed"] == approx(101_574 * (3.17 + factors - 1), rel=1e-4)
    assert lines["capital.auxiliary_facilities"] == approx(0.5 * 101_574 * 3.17, rel=1e-4)


def test_options_multiply():
    keys = {"material": "316 stainless steel", "options": {"drive": "Steam turbine"}}
    assert cost("seider.compressor.centrifugal", "2000 hp", **keys) == approx(1_136_960 * 2.5 * 1.15, abs=3)


@pytest.mark.parametrize("method", ["annuity", "cestea", "turton"])
def test_trays_are_installed_in_their_material(method):
    keys = {"count": 30, "material": "316 SS", "options": {"type": "valve"}}
    expected = 30 * 468 * math.exp(0.1482 * 6) * (1.401 + 0.0724 * 6) * 1.18
    assert means(item("seider.tray.sieve", "6 ft", method, **keys))["installed"] == approx(expected)


@pytest.mark.parametrize(("head", "factor"), [("4 inH2O", 1), ("10 inH2O", 1.3), ("9 kPa", 1.55)])
def test_a_fans_head(head, factor):
    plain = cost("seider.fan.vane_axial", "20000 ft3/min")
    assert cost("seider.fan.vane_axial", "20000 ft3/min", conditions={"pressure_rise": head}) == approx(plain * factor)


def test_two_sizes():
    assert cost("seider.conveyor.screw", "10 inch", conditions={"length": "100 ft"}) == approx(80 * 10 * 100**0.59)
    assert warning_codes(item("seider.conveyor.screw", "10 inch", conditions={"length": "100 m"})) == ["range"]


def test_a_pump_is_sized_by_flow_and_head():
    size = math.log(100 * math.sqrt(400))
    expected = math.exp(12.1656 - 1.1448 * size + 0.0862 * size**2)
    assert cost("seider.pump.centrifugal", "= 100 gal/min * sqrt(400 ft)") == approx(expected)


def test_a_stainless_base_is_not_factored_again():
    assert cost("seider.dryer.drum", "100 ft2", material="stainless steel") == approx(32_000 * 100**0.38)


def test_a_pressure_beyond_the_correlation_warns():
    assert warning_codes(item("seider.tank.cone_roof", "100 m3", conditions={"pressure": "5 barg"})) == ["range"]


@pytest.mark.parametrize(
    ("correlation", "scale", "keys", "said"),
    [
        ("seider.tray.sieve", "20 ft", {}, "above the correlation's range, which ends at 16 ft"),
        ("seider.compressor.screw", "50 hp", {"options": {"drive": "diesel"}}, "electric motor; steam turbine"),
        ("seider.compressor.screw", "50 hp", {"options": {"driver": "gas turbine"}}, "did you mean 'drive'"),
        ("seider.conveyor.belt", "20 inch", {}, "needs the length"),
    ],
)
def test_refusals(correlation, scale, keys, said):
    assert said in " ".join(refusal("run", item(correlation, scale, **keys)).split())
