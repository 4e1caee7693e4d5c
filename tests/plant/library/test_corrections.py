"""Literature rows that were corrected, or that carry a doubt."""

import pytest
from helpers import dollars, means, one_item, plant, result, warning_codes
from pytest import approx


def remarks(file):
    return " ".join(note["message"] for note in result(file)["notes"])


def test_swansons_dryer_is_an_installed_cost_of_2007():
    file = one_item(basis=dollars(2007), library="sw10_dryer_crusher", scale="389 MW")
    assert means(file)["installed"] == approx(22.7e6)


def test_devkotas_amine_plant_warns():
    assert warning_codes(one_item(library="devkota_amine", scale="760 t/d")) == ["doubtful-source"]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"library": "dea_pem_100", "scale": "100 MW"}, "stack power"),
        ({"library": "dea_ael_10", "scale": "10 MW", "measure": "stack power"}, "stack power"),
        ({"library": "dea_ael_10", "scale": "10 MW", "measure": "electric input"}, "stack power"),
        ({"library": "dea_methanation", "scale": "3 MW", "scaling_factor": 0.7}, "enters with the biogas"),
        ({"library": "jones14_psa", "scale": "10 MMscf/d"}, "unconfirmed"),
        ({"library": "la09_ft", "scale": "30 kg/s", "scaling_factor": 0.7, "scope": "installed"}, "unconfirmed"),
    ],
)
def test_a_doubt_is_noted_on_use(keys, said):
    assert said in remarks(one_item(**keys))
    assert warning_codes(one_item(**keys)) == []


def test_two_rows_of_one_estimate_are_pointed_out():
    sources = {"dea": {"library": "dea_dac", "scaling_factor": 1}, "fasihi": {"library": "fasihi19_dac_solid"}}
    assert "one source, not two" in remarks(
        plant(equipment={"x": {"plant_type": "turnkey", "scale": "0.5 t/h", "sources": sources}})
    )
