"""Inputs that trip up cost tools: each is read right, or refused with its place, cause and fix."""

import os
import random

import jsonschema
import pytest
from helpers import SHIPPED, SIMPLE, WORKED, cestea, means, one_item, refusal, result, sets, warning_codes, write
from pytest import approx

from cestea_cli.diagnostics import Findings, Place
from cestea_cli.plant.reading.document import load_document
from cestea_cli.plant.reading.nodes import from_plain, to_plain
from cestea_cli.plant.reading.schema import STRUCTURE_KEYWORDS, check_structure, load_schema


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("price:", "prise:", ["plant.yaml:8:38", "did you mean 'price'"]),
        ("interest_rate: 0", "intrest_rate: 8 %", ["plant.yaml:3:13", "did you mean 'interest_rate'"]),
        ("interest_rate: 0", "interest_rate: 8", ["plant.yaml:3:28", "did you mean 8 %"]),
        ("interest_rate: 0", "interest_rate: .nan", ["not a number"]),
        ("1000 h", "9000 h", ["at most 8,784"]),
        ("lifetime: 10 a", "lifetime: 10 a, amortization: 11", ["longer than the lifetime"]),
        ("lifetime: 10 a", "lifetime: 87600 h", ["a unit such as a"]),
        ("streams:", "method: cestea\nstreams:", ["lines 1 and 7"]),
        ("cost: 1 MEUR", "cost: 3,10 MEUR", ["splits '3,10 MEUR'", "quote"]),
        ("cost: 1 MEUR", "cost: 1000000", ["no unit", "give it in EUR"]),
        ("cost: 1 MEUR", "cost: 1 MEUR, scale: -3 t/h", ["above 0"]),
        ("cost: 1 MEUR", "cost: 1 MEUR_1950", ["without 1950", "cost_index: {1950"]),
        ("cost: 1 MEUR", "cost: 1 MZAR", ["exchange_rates: {ZAR"]),
        ("cost: 1 MEUR", "cost: 1 MEUR_2020, cost_year: 2019", ["money of 2020"]),
        ("cost: 1 MEUR", "specific_cost: 5 EUR/kW, scale: 1 MW", ["no year", "EUR_2020"]),
        ("cost: 1 MEUR", "specific_cost: 5 EUR_2020/kW, scale: 1 t/h", ["in t/h", "in kW"]),
        (
            "cost: 1 MEUR",
            "reference_cost: 1 MEUR_2020, reference_scale: 2 t/h, scaling_factor: 0.6, scale: 1 MW",
            ["in MW", "in t/h"],
        ),
        (
            "cost: 1 MEUR",
            "library: dea_meoh, scale: 70 MW, measure: hydrogen input",
            ["hydrogen input", "methanol output"],
        ),
        ("cost: 1 MEUR", "library: la09_ft, scale: 30 kg/s", ["no scaling_factor and no scope"]),
        ("cost: 1 MEUR", "library: dea_meho, scale: 70 MW", ["did you mean 'dea_meoh'"]),
        ("cost: 1 MEUR", "cost: 1 MEUR, correlation: towler.tank.cone_roof", ["both 'cost' and 'correlation'"]),
        ("cost: 1 MEUR", "cost: 1 MEUR, material: wood", ["no factor for 'wood'"]),
        ("plant_type: fluid", "plant_type: fluit", ["did you mean 'fluid'"]),
        ("50 EUR/MWh", "50 EUR/kg", ["in EUR/kg", "in MW", "lhv"]),
        ("rate: 1 MW", "rate: 1 MWh", ["must be a rate"]),
        ("rate: 1 MW", "per_product: 2", ["no unit"]),
        ("  unit:", "  unit.1:", ["cannot be an id"]),
        ("  unit:", "\tunit:", ["plant.yaml:6:1", "tab"]),
        ("method: annuity", "method: anuity", ["did you mean 'annuity'"]),
        ("method: annuity", "format: 2", ["reads format 1"]),
        ("method: annuity", "factors: {maintainance: 2 %}", ["did you mean 'maintenance'"]),
        ("method: annuity", "labor:\n  wage:", ["empty"]),
        ("method: annuity", "name: !!python/object:os.system x", ["tag"]),
        ("method: annuity", "name: a\n---", ["second document"]),
        ("method: annuity", "expect: {lcpo: {max: 1 EUR/t}}", ["did you mean 'lcop'"]),
        ("method: annuity", "expect: {lcop: {max: 1}}", ["EUR/t"]),
        ("method: annuity", "x: " + "[" * 100 + "]" * 100, ["nests more than"]),
        (
            "method: annuity",
            "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 25)),
            ["aliases"],
        ),
    ],
)
def test_refusals(old, new, said):
    message = refusal("run", write(SIMPLE.replace(old, new)))
    assert [part for part in said if part not in message] == []
    assert "fix:" in message


def test_all_errors_come_in_one_pass_and_none_follows_from_another():
    text = (
        SIMPLE.replace("interest_rate: 0", "interest_rate: 8")
        .replace("cost:", "cots:")
        .replace("50 EUR/MWh", "50 EUR/MWx")
        .replace("1 MW,", "-1 MW,")
    )
    errors = cestea("validate", write(text), "--format", "json").json["results"][0]["errors"]
    assert [(error["line"], error["code"]) for error in errors] == [
        (3, "range"),
        (6, "unknown-key"),
        (8, "range"),
        (8, "unit"),
    ]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("empty.yaml", "empty"),
        ("folder", "no YAML file"),
        ("missing.yaml", "does not exist"),
        ("a.yaml", "circle"),
        ("binary.yaml", "not a text file"),
        ("huge.yaml", "larger than"),
        ("deep0.yaml", "deep"),
    ],
)
def test_files_that_cannot_be_read(name, cause):
    write("# nothing\n", "empty.yaml")
    os.mkdir("folder")
    write("extends: b.yaml", "a.yaml")
    write("extends: a.yaml", "b.yaml")
    write("", "binary.yaml").write_bytes(bytes(range(1, 256)) + b"\0")
    os.truncate(write("", "huge.yaml"), 21_000_000)
    for depth in range(30):
        write(f"extends: deep{depth + 1}.yaml", f"deep{depth}.yaml")
    assert cause in refusal("run", name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_encodings_and_spellings(encoding):
    text = (
        WORKED.read_text()
        .replace("60 EUR/MWh", "60\u00a0€/MWh")
        .replace("labor", "Labour")
        .replace("type: electrolyzer", "type: Electrolyser")
    )
    write("").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert means("plant.yaml")["lcop"] == approx(2246.3707)


def test_what_yaml_would_make_of_text_stays_text():
    found = result(write(SIMPLE.replace("power:", "NO:").replace("type: fluid", "type: Solid-Fluid") + "name: 2030\n"))
    assert (found["name"], found["lines"]["variable.NO"]["mean"]) == ("2030", 50000)


def test_anchors_and_merge_keys():
    text = SIMPLE.replace("unit: {", "unit: &unit {").replace("streams:", "  twin: {<<: *unit, count: 2}\nstreams:")
    assert means(write(text))["fci"] == 3e6


@pytest.mark.parametrize("rate", ["0", "1e-12"])
def test_no_interest(rate):
    assert means(write(SIMPLE), f"economics.interest_rate={rate}")["annuity_factor"] == approx(0.1, rel=1e-10)


def test_implausible_sizes():
    assert warning_codes(one_item(plant_type="electrolyzer", library="boehm20_pem", scale="5 mW")) == ["implausible"]
    [warning] = result(one_item(correlation="towler.furnace.box", scale="5000 MW"))["warnings"]
    assert "42 units" in warning["message"]


PEM = "equipment.pem={plant_type: electrolyzer, scale: 1 MW, specific_cost: %s}"
IN_DOLLARS = "equipment.unit.cost=1 MUSD_2020"


@pytest.mark.parametrize(
    ("others", "template", "right", "slip"),
    [
        ([], "streams.power.price=%s", "0.04 EUR/kWh", "0.04 EUR/MWh"),
        ([], "streams.power.price=%s", "0 EUR/kWh", "40 EUR/kWh"),
        (["basis.currency=JPY"], "streams.power.price=%s", "20 JPY/kWh", "20 JPY/MWh"),
        ([], PEM, "900 EUR_2023/kW", "900 EUR_2023/MW"),
        ([], "equipment.two={plant_type: fluid, sources: {a: {cost: 2 MEUR}, b: {cost: %s}}}", "8 MEUR", "8 kEUR"),
        ([], "product.lhv=%s", "2 MJ/kg", "2 kJ/kg"),
        ([], "product.density=%s", "792 kg/m3", "792 kg/L"),
        (["method=cestea"], "labor.wage=%s", "60 EUR/h", "60000 EUR/h"),
        ([], "economics.interest_rate=%s", "0.08", "0.8"),
        ([], "basis.location_factor=%s", "110 %", "110"),
        ([], "equipment.unit.material_factor=%s", "1.3", "130"),
        ([IN_DOLLARS], "basis.exchange_rates.USD=%s", "1.05", "0.92"),
        ([IN_DOLLARS], "basis.exchange_rates.USD=%s", "0.85", "108"),
        ([IN_DOLLARS, "basis.cost_index.2023=134"], "basis.cost_index.2020=%s", "100", "null"),
    ],
)
def test_a_slip_of_magnitude_is_warned_of(others, template, right, slip):
    assert warning_codes(write(SIMPLE), *others, template % right) == []
    [warning] = result(write(SIMPLE), *others, template % slip)["warnings"]
    assert warning["code"] == "implausible"


def test_a_year_that_stands_apart_from_its_currency():
    assert means(one_item(cost="8 MEUR (2019)"))["tpec"] == approx(8e6 * 797.9 / 607.5)


def test_credits_larger_than_costs():
    credit = "streams.heat={kind: byproduct, rate: 1 MW, price: 200 EUR/MWh}"
    assert means(write(SIMPLE), credit)["lcop"] == approx(-50)
    assert warning_codes(write(SIMPLE), credit) == ["negative-lcop"]


def test_what_would_be_ignored_is_warned_of():
    assert warning_codes(write(SIMPLE), "streams.power.price=null") == ["no-price"]
    assert warning_codes(write(SIMPLE), "equipment.unit.scaling_factor=0.6") == ["unused"]
    assert warning_codes(write(SIMPLE), "product=null") == ["unused"]


def test_an_overflow_is_an_error():
    assert "NaN or infinite" in refusal("run", write(SIMPLE), *sets("equipment.unit.cost=1e305 GEUR"))


def test_a_plant_of_2000_items():
    items = "".join(f"  item_{at}: {{plant_type: fluid, cost: 1 kEUR}}\n" for at in range(1999))
    file = write(SIMPLE.replace("streams:", items + "streams:"))
    assert "TPEC 2.999" in cestea("run", file, "--details").prose
    assert cestea("explain", file, "lcop").status == 0


def test_the_schemas_use_only_keywords_that_are_checked():
    of_numbers = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")
    notes = ("$schema", "$defs", "title", "description", "default", "examples")
    seen = set()

    def walk(schema):
        if isinstance(schema, dict) and id(schema) not in seen:
            seen.add(id(schema))
            assert {key for key in schema if not key.startswith("x-")} <= {*STRUCTURE_KEYWORDS, *of_numbers, *notes}
            assert set(schema.get("propertyNames", ())) <= {"pattern"}
            for child in (
                *schema.get("properties", {}).values(),
                schema.get("items"),
                schema.get("additionalProperties"),
            ):
                walk(child)

    walk(load_schema("plant"))
    walk(load_schema("method"))


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_the_structure_check_agrees_with_jsonschema(file):
    validator, generator = jsonschema.Draft202012Validator(load_schema("plant")), random.Random(1)
    for _ in range(15):
        block = plain = to_plain(load_document(file).root)
        while isinstance(block[key := generator.choice(list(block))], dict) and block[key] and generator.random() < 0.7:
            block = block[key]
        block[generator.choice([key, key, "a.b"])] = generator.choice(["word", [], ["1", {}], {}, {"x": "1"}])
        check_structure(from_plain(plain, Place("plant")), "plant", findings := Findings())
        assert findings.failed != validator.is_valid(plain)
