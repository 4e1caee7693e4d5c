"""Each screening equation against a hand calculation."""

from math import exp

import pytest
from helpers import cestea, data, dollars, means, plant, refusal, sets
from pytest import approx

BLOCK = {
    "steps": 5,
    "conversion": 0.64,
    "max_temperature": "300 degC",
    "max_pressure": "20 atm",
    "material_factor": 1.3,
    "energy_transfer": "80 MW",
    "energy_loss": "40 MW",
    "taylor_scores": [0, 2, 3],
    "plant_items": 20,
    "investment_factor": 2,
    "pressure_factor": 1.1,
    "temperature_factor": 1.2,
    "hot_steps": 2,
    "pressurized_steps": 3,
    "enr_index": 2400,
    "enr_year": 1976,
    "klumpar_factor": 50,
    "klumpar_modules": {"a": {"share": 0.25, "constant": 0.8}, "b": {"share": 0.75, "constant": 0.4}},
}
POUND_1975 = 2.221 * 585.7 / 182.4
ISBL = {
    "petley": 55882 * 1e5**0.44 * 5**0.486 * 573.15**0.038 * 20.265**-0.02 * 1.3**0.341 * 585.7 / 342.5,
    "lange_transfer": 2.9e6 * 80**0.55 * 585.7 / 359.2,
    "lange_loss": 3e6 * 40**0.84 * 585.7 / 359.2 / 1.4,
    "taylor": 0.042e6 * (1 + 1.69 + 2.197) * 100**0.39 * 1.745 * 585.7 / 204.1,
    "wilson": 2 * 20 * 21 * 1e5**0.675 * 1.3 * 1.1 * 1.2 * 2.444 * 585.7 / 132.3,
    "bridgwater_a": 37.7 * 5 * 125000**0.85 * 120**-0.17 * 12**0.14 * 2400 / 1300 * 1.805 * 585.7 / 192.1,
    "bridgwater_b": 158 * 5 * 156250**0.675 * POUND_1975,
    "bridgwater_c": (401600 + 1.304 * 156250) * 5 * POUND_1975,
    "bridgwater_d": 193 * 5 * 156250**0.665 * exp(0.0258) * 300**-0.022 * 20**-0.064 * POUND_1975,
    "klumpar_a": 180 * 50 * 5 * 12500**0.57 * 585.7 / 297,
    "klumpar_b": 180 * 50 * 5 * 12500**0.5 * 585.7 / 297,
}


def concept(block=BLOCK, **more):
    return plant(basis=dollars(2011), product={"rate": "100 kt/a"}, screening=block, **more)


def screened(*overrides, block=BLOCK):
    found = data("screen", concept(block), *sets(*overrides))["results"][0]
    return found | {name.removeprefix("screening."): span["mean"] for name, span in found["lines"].items()}


def test_every_correlation():
    found = screened()
    assert {name: found[name] for name in ISBL} == approx(ISBL)
    assert {name: found[f"{name}.direct"] / 1.4 for name in ISBL} == approx(ISBL)
    assert screened("basis.currency=EUR", "basis.exchange=source_year")["taylor"] == approx(ISBL["taylor"] / 1.392)


def test_bridgwater_b_below_its_step():
    assert screened("screening.capacity=6400 t/a")["bridgwater_b"] == approx(13850 * 5 * 1e4**0.3 * POUND_1975)


def test_out_of_range_and_doubtful_are_flagged():
    assert [warning["message"][:32] for warning in screened("product.rate=300 kt/a")["warnings"]] == [
        "the capacity is outside Taylor's"
    ]
    assert cestea("screen", concept()).out.count("doubtful") == 3
    assert screened("screening.max_temperature=-5 degC")["bridgwater_d"] is None


def test_what_a_method_still_needs():
    needs = {found["id"]: found["needs"] for found in screened(block={"steps": 4})["screening"]["estimates"]}
    assert (needs["petley"], needs["bridgwater_c"]) == (["max_temperature", "max_pressure"], ["conversion"])


def test_scaling_and_commercial_medians():
    found = screened("screening.known_plant={cost: 50 MUSD_2011, capacity: 50 kt/a}", "screening.biorefinery=biodiesel")
    assert found["power_law.direct"] == approx(50e6 * 2**0.65)
    assert (found["median.low"], found["median"], found["median.high"]) == approx((36e6, 46.5e6, 59.5e6))


@pytest.mark.parametrize(
    ("trl", "aace", "method"),
    [(1, "5", "Petley"), (4, "5", "Petley"), (5, "4", "Taylor"), (7, "3", "Klumpar"), (9, "1", "quotations")],
)
def test_class_by_readiness(trl, aace, method):
    accuracy = screened(f"screening.trl={trl}")["screening"]["accuracy"]
    assert (accuracy["class"], method in accuracy["recommended"]) == (aace, True)


def test_whole_plants_of_the_same_product():
    found = screened("product={name: Methanol, lhv: 19.9 MJ/kg}")
    assert found["library.ptw03_meoh"] == approx(15e6 * (100 / 55) ** 0.6 * 585.7 / 394.1)
    assert found["library.dea_biomeoh"] == approx(363440506 * (12.5 * 19.9 / 3.6 / 65) * 585.7 / 596.2 * 1.392)


def test_an_estimate_as_a_cost_source():
    file = concept(equipment={"all": {"plant_type": "fluid", "screening": "petley"}})
    assert means(file)["fci"] == approx(1.4 * ISBL["petley"] * 504 / 360)
    assert means(file, "method=towler")["installed"] == approx(ISBL["petley"])
    assert "needs steps" in refusal("run", file, *sets("screening.steps=null"))
    points = data("sweep", concept(), "--vary", "screening.steps=5;10", "--line", "screening.petley")["points"]
    assert points[1]["lines"]["screening.petley"] == approx(ISBL["petley"] * 2**0.486)
