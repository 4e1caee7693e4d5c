"""Decimal marks, what is given twice, and fixes that are safe to apply."""

import pytest
from helpers import SIMPLE, cestea, means, one_item, refusal, result, warning_codes, write
from pytest import approx

import cestea_cli
from cestea_cli.diagnostics import misspelt

GERMAN = SIMPLE.replace("1000 h", "1.000 h").replace("1 MEUR", "500.000 €").replace("1 MW,", '"1,125 MW",')


def test_a_stated_decimal_mark_settles_a_file():
    found = result(write(f"decimal_mark: comma\nname: 1.200\n{GERMAN}"))
    assert (found["name"], found["lines"]["lcop"]["mean"], found["warnings"]) == ("1.200", approx(106.25), [])
    found = result(write(f"decimal_mark: point\n{SIMPLE}"), "equipment.unit.cost=$1,200", "product.rate=1.000 t/h")
    assert (found["inputs"]["equipment.unit.cost"]["value"], found["warnings"]) == (1200, [])


def test_the_mark_holds_for_its_own_file_and_for_options():
    write(f"decimal_mark: comma\n{GERMAN}", "base.yaml")
    assert means(write("extends: base.yaml\nproduct: {rate: 2.125 t/h}"))["lcop"] == approx(50)
    write(SIMPLE.replace("1 t/h", "1.125 t/h"), "base.yaml")
    file = write("extends: base.yaml\ndecimal_mark: comma\nscenarios: {dear: {equipment.unit.cost: 625.000 €}}")
    assert means(f"{file}:dear")["lcop"] == means(file, "equipment.unit.cost=625.000 €")["lcop"] == approx(100)
    cestea("run", f"{file}:dear", "--output", "saved.json")
    assert cestea("diff", "saved.json", f"{file}:dear", "--fail-above", "0.001%").status == 0


def test_numbers_from_python_keep_their_point():
    plant = cestea_cli.load(write(f"decimal_mark: comma\n{SIMPLE}"))
    changed = cestea_cli.override(plant, {"economics.capital_factor": 1.125})
    assert cestea_cli.evaluate(changed).lines["fci"].mean == approx(1.125e6)


@pytest.mark.parametrize(
    "second", ["streams: {power: {price: 20 EUR/MWh}}", "streams.power: {Price: 2 ct/kWh}", "Streams.power.price: null"]
)
def test_one_path_in_two_spellings(second):
    file = write(f"{SIMPLE}scenarios:\n  low:\n    streams.power.price: 10 EUR/MWh\n    {second}\n")
    assert "'streams.power.price' is given on lines 11 and 12" in refusal("run", f"{file}:low")


def test_the_later_option_wins():
    first, file = "streams.power.price=10 EUR/MWh", write(SIMPLE)
    assert warning_codes(file, first, "streams.power.price=20 EUR/MWh") == []
    assert warning_codes(file, first, "streams.power={price: 20 EUR/MWh}") == ["duplicate"]


def test_ids_that_differ_only_in_case():
    write(SIMPLE, "base.yaml")
    file = write("extends: base.yaml\nequipment: {Unit: {plant_type: fluid, cost: 1 MEUR}}\nparameters: {T: 1, t: 2}")
    assert (means(file)["fci"], warning_codes(file)) == (2e6, ["similar-ids"])
    assert "meant to change 'unit'" in refusal("run", write("extends: base.yaml\nequipment: {Unit: {count: 2}}"))


@pytest.mark.parametrize(
    ("word", "choice", "is_meant"),
    [
        ("intrest_rate", "interest_rate", True),
        ("scalingfactor", "scaling_factor", True),
        ("ref_cost", "reference_cost", True),
        ("hhv", "lhv", False),
        ("tcop", "lcop", False),
        ("cost", "count", False),
        ("min_scale", "max_scale", False),
        ("inlet_pressure", "outlet_pressure", False),
        ("reference_size", "reference_cost", False),
        ("inflation_rate", "interest_rate", False),
        ("methane", "methanol", False),
        ("ethanol", "methanol", False),
        ("wind_offshore", "wind_onshore", False),
        ("austria", "australia", False),
        ("P-102", "P-101", False),
        ("fci", "fci", False),
    ],
)
def test_only_a_slip_of_the_pen_is_mended(word, choice, is_meant):
    assert (misspelt(word, [choice]) == choice) == is_meant


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("cost: 1 MEUR", "cost: 1 MEUR, cots: 2 MEUR", "choose from"),
        ("cost: 1 MEUR", "cost: 1 MEUR, material: 317 stainless steel x", "choose from"),
        ("full_load_hours", "operating_hours", "did you mean 'full_load_hours'"),
        ("method: annuity", "economics.lifetime: 5", "nest it"),
        ("currency: EUR", "currency: EUX", "its ISO code"),
        ("1 MEUR", "= 0.1 * tci", "equipment.unit.cost -> tci -> wc -> fci"),
    ],
)
def test_a_fix_is_safe_to_apply(old, new, said):
    assert said in refusal("run", write(SIMPLE.replace(old, new)))


def test_a_warning_gives_the_reason_that_holds():
    def message(file, *overrides):
        [warning] = result(file, *overrides)["warnings"]
        return warning["message"]

    assert "method cestea, which takes no installation factor" in message(
        one_item(cost="1 MEUR", installation_factor=1.7)
    )
    assert "together with cost" in message(one_item(cost="1 MEUR", scaling_factor=0.6))
    assert "without a product" in message(write(SIMPLE), "product=null")
    assert message(write(SIMPLE), "labor={annual_cost: 1 kEUR, wage: 30 EUR/h}").endswith("beside annual_cost")


def test_a_missing_exchange_rate_is_one_message():
    said = refusal("run", write(SIMPLE.replace("1 MEUR", "1 MZAR").replace("50 EUR", "50 ZAR")))
    assert (said.count("error:"), "(and in 1 more entry)" in said) == (1, True)


def test_one_cause_in_many_rows_is_one_message():
    write("id,plant_type,cost\n" + "".join(f"p{at},fluit,1 kEUR\n" for at in range(60)), "items.csv")
    said = refusal("run", write("basis: {currency: EUR, year: 2023}\nequipment: items.csv"))
    assert (said.count("error:"), "(and in 59 more rows)" in said) == (1, True)
