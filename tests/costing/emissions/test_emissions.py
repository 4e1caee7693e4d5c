"""Emissions against hand calculations. Each plant runs 1,000 h/a, so that 1 t/h is 1,000 t/a."""

import pytest
from helpers import cestea, data, means, plant, refusal, result, sets, warning_codes
from pytest import approx

# t of CO2 from a t of each, with C = 12.011, H = 1.008 and O = 15.999.
METHANOL_CO2, METHANE_CO2, WOOD_CO2 = 44.009 / 32.042, 44.009 / 16.043, 44.009 / 24.022
HYDROGEN = {"name": "hydrogen", "rate": "1 t/h", "formula": "H2", "lhv": "120 MJ/kg"}
METHANOL = {"name": "methanol", "rate": "1 t/h", "formula": "CH3OH", "lhv": "19.9 MJ/kg"}
FOSSIL_GAS = {"library": "combustion_natural_gas"}


def stream(kind, rate, **keys):
    return {"kind": kind, "rate": rate, **({"price": "0 EUR/t"} if "t/h" in rate else {"price": "0 EUR/MWh"}), **keys}


def co2(kind, tonnes, **keys):
    return stream(kind, f"{tonnes} t/h", formula="CO2", **keys)


def power(megawatts, factor):
    return stream("utility", f"{megawatts} MW", emission_factor=factor)


def making(product, **streams):
    """Its TCOP is 10 MEUR / 10 a, or 1,000 EUR/t."""
    return plant(
        method="annuity",
        economics={"interest_rate": 0, "lifetime": "10 a", "full_load_hours": "1000 h"},
        product=product,
        equipment={"unit": {"plant_type": "turnkey", "cost": "10 MEUR"}},
        streams=streams,
    )


def carbon_warnings(file, *overrides):
    return [code for code in warning_codes(file, *overrides) if code != "balance"]


def test_a_plant_without_factors_has_no_emissions():
    file = making(METHANOL, vent=co2("emission", 1))
    assert not [name for name in means(file) if "emission" in name or "carbon_intensity" in name]
    assert "Emissions" not in cestea("run", file, "--details").out


@pytest.mark.parametrize(
    ("rate", "keys", "codes"),
    [
        ("50 MW", {}, []),
        ("50 MW_el", {}, []),
        ("50 MW_th", {}, ["not-electricity"]),
        ("4 t/h", {"lhv": "47 MJ/kg"}, ["not-electricity"]),
    ],
)
def test_a_grids_factor_is_for_electricity(rate, keys, codes):
    bought = stream("utility", rate, emission_factor={"library": "grid_deu"}, **keys)
    assert carbon_warnings(making(HYDROGEN, bought=bought)) == codes


def test_hydrogen_from_the_grid():
    lines = means(making(HYDROGEN, power=power(50, "380 g/kWh")))
    assert (lines["emissions.power"], lines["emissions"]) == approx((19_000, 19_000))
    assert (lines["carbon_intensity"], lines["carbon_intensity.per_MJ"]) == approx((19, 19_000 / 120))


@pytest.mark.parametrize(
    ("given", "tonnes"),
    [
        (power(10, "0.2 t/MWh"), 2000),
        (power(10, "50 g/MJ"), 1800),
        (power(10, "200 g CO2e/kWh"), 2000),
        (power(10, "0.2 t_CO2/MWh"), 2000),
        (power(10, 0), 0),
        (power(10, {"library": "grid_deu"}), 3296),
        (power(10, FOSSIL_GAS), 36_000 * 0.0561),
        (stream("utility", "1 t/h", emission_factor=FOSSIL_GAS), 48_000 * 0.0561),
        (stream("utility", "1 t/h", lhv="50 MJ/kg", emission_factor=FOSSIL_GAS), 50_000 * 0.0561),
        (stream("utility", "10 MW", lhv="36 MJ/kg", emission_factor="2 kg/kg"), 2000),
        (stream("feedstock", "2 t/h", density="800 kg/m3", emission_factor="0.4 kg/L"), 1000),
        (stream("waste", "2 t/h", emission_factor="30 kg/t"), 60),
        (stream("byproduct", "10 MW", emission_factor="200 g/kWh"), -2000),
        (stream("emission", "0.001 t/h", emission_factor="273 t/t"), 273),
        (stream("utility", "10 MW", emission_factor={"library": "combustion_wood"}), 0),
        (stream("feedstock", "1 t/h", emission_factor={"library": "production_ammonia_gas"}), 1694),
    ],
)
def test_a_factor_on_any_basis(given, tonnes):
    assert means(making(HYDROGEN, it=given))["emissions.it"] == approx(tonnes)


@pytest.mark.parametrize(
    ("keys", "per_tonne"),
    [
        ({"carbon": "air"}, 0),
        ({"carbon": "biogenic"}, 0),
        ({"carbon": "captured"}, 0),
        ({"carbon": "fossil"}, METHANOL_CO2),
        ({"emission_factor": "-1 t/t"}, 0),
        ({"carbon": "air", "emission_factor": "0.1 t/t"}, 0.1 * METHANOL_CO2),
    ],
)
def test_methanol_gives_back_the_co2_that_it_is_made_of(keys, per_tonne):
    file = making(METHANOL, feed=co2("feedstock", METHANOL_CO2, **keys), power=power(10, "20 g/kWh"))
    lines = means(file)
    assert lines["carbon_intensity"] == approx(0.2 + per_tonne, abs=1e-3)
    assert lines["carbon_intensity_at_gate"] == approx(0.2 + per_tonne - METHANOL_CO2, abs=1e-3)
    assert carbon_warnings(file) == []


@pytest.mark.parametrize("vent", [None, co2("emission", 0.2), co2("emission", 0.2, emission_factor="1 t/t")])
def test_listing_the_vent_changes_nothing_once_the_origin_is_stated(vent):
    for origin, expected in (("air", 0), ("fossil", METHANOL_CO2 + 0.2)):
        feed = co2("feedstock", METHANOL_CO2 + 0.2, carbon=origin)
        file = making(METHANOL, feed=feed, **({"vent": vent} if vent else {}))
        assert means(file)["carbon_intensity"] == approx(expected, abs=1e-3)
        assert carbon_warnings(file) == []


def test_fossil_methanol_counts_its_gas_and_not_its_combustion_again():
    gas = stream("feedstock", "0.7 t/h", formula="CH4", lhv="50 MJ/kg", carbon="fossil", emission_factor="10 g/MJ")
    lines = means(making(METHANOL, gas=gas))
    assert lines["carbon_intensity"] == approx(0.7 * (METHANE_CO2 + 0.5), rel=1e-4)
    assert lines["carbon_intensity_at_gate"] == approx(0.7 * (METHANE_CO2 + 0.5) - METHANOL_CO2, rel=1e-3)


def test_a_fuel_burnt_for_heat_does_not_pass_for_the_products_carbon():
    feed = co2("feedstock", METHANOL_CO2, emission_factor="-1 t/t")
    file = making(METHANOL, feed=feed, heat=power(10, FOSSIL_GAS))
    assert means(file)["emissions"] == approx(36_000 * 0.0561, abs=1)
    assert carbon_warnings(file) == []


@pytest.mark.parametrize("stored", [{"carbon": "stored"}, {"emission_factor": "-1 t/t"}])
@pytest.mark.parametrize("lists_vent", [False, True])
def test_reforming_with_capture(stored, lists_vent):
    gas = stream("feedstock", "3 t/h", formula="CH4", carbon="fossil")
    vent = {"vent": co2("emission", 3 * METHANE_CO2 - 7)} if lists_vent else {}
    file = making(HYDROGEN, gas=gas, well=co2("waste", 7, **stored), **vent)
    lines = means(file)
    assert (lines["emissions.well"], lines["carbon_intensity"]) == approx((-7000, 3 * METHANE_CO2 - 7), rel=1e-3)
    assert carbon_warnings(file) == []


def test_stored_biogenic_carbon_is_a_removal():
    wood = stream("feedstock", "3 t/h", formula="CH1.44O0.66", carbon="biogenic", emission_factor="40 kg/t")
    lines = means(making(METHANOL, wood=wood, well=co2("waste", 3, carbon="stored")))
    assert 3 + METHANOL_CO2 < 3 * WOOD_CO2
    assert lines["carbon_intensity"] == approx(0.12 - 3)
    char = {"name": "biochar", "rate": "1 t/h", "formula": "C", "carbon": "stored"}
    assert means(making(char, wood=wood))["carbon_intensity"] == approx(0.12 - 44.009 / 12.011, rel=1e-4)


def test_a_by_product_is_burnt_as_the_fuel_that_it_displaces_would_be():
    lpg = stream("byproduct", "1 t/h", formula="CH4", lhv="50 MJ/kg", emission_factor="70 g/MJ")
    for keys in ({"carbon": "air"}, {"emission_factor": "-1 t/t"}):
        feed = co2("feedstock", METHANOL_CO2 + METHANE_CO2, **keys)
        assert means(making(METHANOL, feed=feed, lpg=lpg))["emissions"] == approx(-3500, abs=1)


def test_a_product_without_a_formula_takes_a_combustion_factor():
    jet = {"name": "our fuel", "rate": "1 t/h", "emission_factor": {"library": "combustion_jet_fuel"}}
    lines = means(making(jet, feed=co2("feedstock", 3.15, emission_factor="-1 t/t")))
    assert lines["carbon_intensity"] == approx(44.1 * 0.0715 - 3.15)


def test_methane_slip_counts_its_warming_and_its_carbon_once():
    gas = stream("feedstock", "3 t/h", formula="CH4", carbon="fossil")
    slip = stream("emission", "0.01 t/h", formula="CH4", emission_factor="30 t/t")
    assert means(making(HYDROGEN, gas=gas, slip=slip))["carbon_intensity"] == approx(2.99 * METHANE_CO2 + 0.3, rel=1e-4)


METHANE = {"formula": "CH4", "lhv": "50 MJ/kg"}


@pytest.mark.parametrize(
    ("product", "streams", "code"),
    [
        (METHANOL, {"feed": co2("feedstock", 1.373), "power": power(1, "1 g/kWh")}, "carbon-origin"),
        (HYDROGEN, {"gas": power(40, "56 g/MJ"), "vent": co2("emission", 8)}, "carbon-origin"),
        (HYDROGEN, {"gas": power(40, "56 g/MJ"), "well": co2("waste", 7, carbon="stored")}, "carbon-origin"),
        (HYDROGEN, {"gas": stream("feedstock", "3 t/h", **METHANE, emission_factor="9 g/MJ")}, "carbon-uncounted"),
        (HYDROGEN, {"gas": power(40, FOSSIL_GAS), "well": co2("waste", 7)}, "carbon-stored"),
        (HYDROGEN, {"gas": power(40, "56 g/MJ"), "vent": co2("emission", 8, emission_factor="1 t/t")}, "double-count"),
        (HYDROGEN, {"power": power(1, "380 kg/kWh")}, "unlikely"),
        (HYDROGEN, {"power": power(1, "0.38 g/kWh")}, "unlikely"),
        (METHANOL, {"feed": co2("feedstock", 2, emission_factor="-1 t/t")}, "carbon-uncounted"),
        ({"rate": "1 t/h"}, {"feed": stream("feedstock", "2 t/h", emission_factor="-1 t/t")}, "carbon-uncounted"),
        (METHANOL, {"feed": co2("feedstock", 1.373, carbon="air", emission_factor="-1 t/t")}, "double-count"),
        (METHANOL, {"gas": stream("feedstock", "1 t/h", **METHANE, emission_factor="56 g/MJ")}, "double-count"),
        (
            HYDROGEN,
            {"gas": stream("feedstock", "3 t/h", **METHANE, carbon="fossil", emission_factor="66 g/MJ")},
            "double-count",
        ),
    ],
)
def test_what_may_be_counted_wrongly_is_warned_of(product, streams, code):
    assert code in warning_codes(making(product, **streams))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (power(1, 380), "it has no unit"),
        (power(1, "grid_deu"), "{library: grid_deu}"),
        (power(1, "15 kg_C/GJ"), "mass of CO2e"),
        (power(1, "5 %"), "mass of CO2e"),
        (power(1, "3 MJ/kg"), "mass of CO2e"),
        (power(1, "1 MWh/MWh"), "mass of CO2e"),
        (power(1, "80 EUR/t"), "mass of CO2e"),
        (power(1, "1 t/t"), "give it an lhv"),
        (power(1, {"library": "grid_germany"}), "did you mean 'grid_deu'"),
        (stream("byproduct", "1 MW", emission_factor="-380 g/kWh"), "a credit already"),
        (stream("feedstock", "1 t/h", carbon="biogenic"), "no formula"),
        (co2("feedstock", 1, carbon="stored"), "cannot be stored"),
        (co2("emission", 1, carbon="biogenic"), "where it enters"),
        (
            stream(
                "feedstock", "1 t/h", **METHANE, carbon="fossil", emission_factor={"library": "comparator_methanol"}
            ),
            "already",
        ),
    ],
)
def test_refusals(given, cause):
    assert cause in refusal("run", making(HYDROGEN, it=given))


@pytest.mark.parametrize(
    ("replaces", "theirs", "cost"),
    [
        ({"emission_factor": "94 g/MJ", "price": "400 EUR/t"}, 94 * 19.9, 400),
        ({"emission_factor": {"library": "comparator_methanol"}, "price": "20 EUR/GJ"}, 100.4 * 19.9, 398),
        ({"emission_factor": {"library": "upstream_methanol"}, "price": "400 EUR/t"}, 31.3 * 19.9 + 1373.5, 400),
        ({"emission_factor": {"library": "production_methanol_gas"}, "price": "400 EUR/t"}, 670 + 1373.5, 400),
        ({"emission_factor": "0.67 t/t", "boundary": "gate", "price": "400 EUR/t"}, 670 + 1373.5, 400),
        (
            {"emission_factor": "3.8 t/t", "lhv": "42.7 MJ/kg", "price": "700 EUR/t"},
            3800 * 19.9 / 42.7,
            700 * 19.9 / 42.7,
        ),
        (
            {"emission_factor": "94 g/MJ", "lhv": "43 MJ/kg", "density": "830 kg/m3", "price": "0.6 EUR/L"},
            94 * 19.9,
            0.6 * 19_900 / 43 / 0.83,
        ),
    ],
)
def test_abatement_cost(replaces, theirs, cost):
    """`theirs` is in kg and `cost` in EUR, for a tonne of our methanol, which emits 200 kg and costs 1,000 EUR."""
    feed = co2("feedstock", 1.38, carbon="air")
    file = making(METHANOL | {"replaces": replaces}, feed=feed, power=power(10, "20 g/kWh"))
    lines = means(file)
    assert lines["abatement_cost"] == approx((1000 - cost) / (theirs - 200) * 1000, rel=1e-4)
    assert lines["emission_saving"] == approx(1 - 200 / theirs, rel=1e-4)
    assert carbon_warnings(file) == []


def test_a_comparison_with_two_readings():
    def replacing(**replaces):
        return making(METHANOL | {"replaces": replaces}, feed=co2("feedstock", 1.38, carbon="air"))

    assert "replaces-boundary" in warning_codes(replacing(emission_factor="0.67 t/t"))
    diesel = replacing(emission_factor={"library": "comparator_marine_diesel"}, price="700 EUR/t")
    assert "lhv: 42.7 MJ/kg" in refusal("run", diesel)


def test_no_abatement_cost_without_abatement():
    replaces = {"emission_factor": "94 g/MJ", "price": "0.5 EUR/kg"}
    file = making(HYDROGEN | {"replaces": replaces}, power=power(50, "380 g/kWh"))
    assert result(file)["lines"]["abatement_cost"]["mean"] is None
    assert warning_codes(file) == ["no-abatement"]
    vary = ("--vary", "streams.power.emission_factor=0;100;380 g/kWh")
    points = data("sweep", file, *vary, "--line", "abatement_cost")["points"]
    assert [point["lines"]["abatement_cost"] for point in points] == [approx(500 / 11.28), approx(500 / 6.28), None]


def test_the_output_states_the_boundary_and_what_has_no_factor():
    water = stream("feedstock", "9 t/h", name="Tap water")
    file = making(METHANOL, water=water, feed=co2("feedstock", 1.38, carbon="captured"), power=power(1, 0))
    shown = cestea("run", file, "--details").prose
    for words in (
        "Without an emission factor: Tap water",
        "combustion included",
        "no life-cycle assessment",
        "Captured",
    ):
        assert shown.count(words) == 1
    notes = {note["code"]: note["message"] for note in result(file)["notes"]}
    assert notes["no-emission-factor"].endswith(": water, feed")
    assert "no life-cycle assessment" in notes["emissions-boundary"]
    unknown = sets("product={formula: null, name: X}", "streams.feed=null")
    assert "is not counted" in cestea("run", file, *unknown, "--details").prose


def test_a_pure_fuel_is_known_by_its_name():
    replaces = {"emission_factor": "94 g/MJ", "price": "0.5 EUR/kg"}
    file = making({"name": "hydrogen", "rate": "1 t/h", "replaces": replaces}, power=power(50, "100 g/kWh"))
    assert means(file)["abatement_cost"] == approx(500 / (11.28 - 5), rel=2e-3)
    assert "hydrogen for H2" in cestea("run", file, "--details").prose
    feed = stream("feedstock", "1.3735 t/h", name="CO2", emission_factor="-1 t/t")
    assert means(making({"name": "e-Methanol", "rate": "1 t/h"}, feed=feed))["emissions"] == approx(0, abs=1)


def test_a_simulators_stream_name_is_no_formula():
    assert "emissions.C2" not in means(making(HYDROGEN, C2=stream("emission", "1 t/h"), power=power(1, 0)))


def test_a_factor_by_the_lhv_on_gas_that_is_bought_by_the_hhv():
    gas = stream("utility", "10 MW_HHV", lhv="45 MJ/kg", hhv="50 MJ/kg", emission_factor=FOSSIL_GAS)
    assert means(making(HYDROGEN, gas=gas))["emissions"] == approx(36_000 * 0.9 * 0.0561)
    gas = stream("utility", "10 MW", lhv="45 MJ/kg", hhv="50 MJ/kg", emission_factor="50 g/MJ_HHV")
    assert means(making(HYDROGEN, gas=gas))["emissions"] == approx(36_000 / 0.9 * 0.05)


def test_a_rate_and_a_factor_that_both_change_are_multiplied_year_by_year():
    def steps(first, later):
        return {"by_year": {1: first, 6: later}, "interpolate": "steps"}

    grid = power(0, steps("400 g/kWh", "100 g/kWh")) | {"rate": steps("10 MW", "20 MW")}
    file = making(HYDROGEN, power=grid)
    assert means(file)["emissions"] == approx((4000 + 2000) / 2)
    early = (1 - 1.1**-5) / (1 - 1.1**-10)
    assert means(file, "economics.interest_rate=10 %")["emissions"] == approx(4000 * early + 2000 * (1 - early))
    assert "levelized" in cestea("run", file, "--details").prose


@pytest.mark.parametrize(
    ("theirs", "feed", "is_like_with_like"),
    [
        ("comparator_methanol", {"carbon": "air"}, True),
        ("comparator_methanol", {"emission_factor": 0}, False),
        ("production_methanol_gas", {"carbon": "air"}, False),
        ("production_methanol_gas", {"emission_factor": 0}, True),
    ],
)
def test_a_fuel_of_unknown_carbon_is_compared_on_one_boundary(theirs, feed, is_like_with_like):
    fuel = {"name": "ours", "rate": "1 t/h", "lhv": "20 MJ/kg", "replaces": {"emission_factor": {"library": theirs}}}
    assert (
        "replaces-boundary" not in warning_codes(making(fuel, feed=co2("feedstock", 1, **feed)))
    ) == is_like_with_like


def test_what_is_replaced_may_change_over_the_years():
    factor, price = {"by_year": {1: "12 t/t", 10: "8 t/t"}}, {"by_year": {1: "400 EUR/t", 10: "600 EUR/t"}}
    file = making(HYDROGEN | {"replaces": {"emission_factor": factor, "price": price}}, power=power(50, "100 g/kWh"))
    assert means(file)["abatement_cost"] == approx((1000 - 500) / (10 - 5))


def test_a_vent_beside_grid_power_raises_no_doubt():
    file = making(HYDROGEN, power=power(10, "380 g/kWh"), vent=co2("emission", 1, emission_factor="1 t/t"))
    assert (means(file)["emissions"], carbon_warnings(file)) == (approx(4800), [])


@pytest.mark.parametrize("in_use", [0, 0.4, METHANOL_CO2, 2])
@pytest.mark.parametrize(("origin", "at_gate"), [("fossil", 0.2), ("air", 0.2 - METHANOL_CO2)])
def test_the_gate_does_not_depend_on_the_products_use(origin, at_gate, in_use):
    product = METHANOL | {"emission_factor": f"{in_use} t/t"}
    file = making(product, feed=co2("feedstock", METHANOL_CO2, carbon=origin), power=power(10, "20 g/kWh"))
    lines = means(file)
    assert lines["carbon_intensity_at_gate"] == approx(at_gate, abs=1e-3)
    # Carbon from the air that stays in the product is a removal only with carbon: stored.
    counted = in_use if origin == "fossil" else max(in_use, METHANOL_CO2)
    assert lines["carbon_intensity"] == approx(at_gate + counted, abs=1e-3)
    assert carbon_warnings(file) == (["carbon-stored"] if (origin, in_use) == ("air", 0.4) else [])
    assert means(file, "product.carbon=stored")["carbon_intensity"] == approx(at_gate + in_use, abs=1e-3)
