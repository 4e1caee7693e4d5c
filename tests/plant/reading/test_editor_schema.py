"""`cestea schema` as an editor uses it: on one file at a time, as YAML types it."""

import json

import jsonschema
import pytest
import yaml
from helpers import PLANTS, ROOT, SIMPLE, cestea, refusal, write


@pytest.fixture(scope="module")
def schema():
    return cestea("schema").json


def errors(schema, text):
    typed = json.loads(json.dumps(yaml.safe_load(text), default=str))
    return [error.message for error in jsonschema.Draft202012Validator(schema).iter_errors(typed)]


@pytest.mark.parametrize(
    "text",
    [
        "extends: base.yaml",
        "extends: base.yaml\nbasis: {year: 2022}\nstreams: {power: null}\nequipment: {unit: {cost: 2 MEUR}}",
        "extends: base.yaml\nEconomics: {Interest-Rate: 5 %}\nequipment: {unit: {Plant Type: Solid-Fluid}}\nLabour:",
        "extends: base.yaml\nname: 2030\nformat: 1\nparameters: {η: 0.7}\nscenarios: {a: {extends: base.yaml}}",
        "variants: {year: {2030: {extends: base.yaml}, 2040: {extends: base.yaml}}}\nskip_variants: [2040]",
        "extends: base.yaml\nsuppliers: {s: {extends: base.yaml, economics: {lifetime: 5}, streams: {power: null}}}",
    ],
)
def test_it_accepts_what_validate_accepts(schema, text):
    write(SIMPLE, "base.yaml")
    assert cestea("validate", write(text)).status == 0
    assert errors(schema, text) == []


def test_it_accepts_every_example(schema):
    files = [*PLANTS.glob("*.yaml"), *(ROOT / "tests" / "data").glob("*.yaml")]
    assert {file.name: found for file in files if (found := errors(schema, file.read_text("utf-8")))} == {}


@pytest.mark.parametrize(
    "text",
    [
        "name: No basis",
        SIMPLE.replace("lifetime", "lifetme"),
        SIMPLE.replace("kind: utility", "kind: utilty"),
        SIMPLE.replace("economics: {", "Economics: {rate: 1, "),
        SIMPLE + "suppliers: {s: {extend: base.yaml}}",
    ],
)
def test_it_rejects_a_typo(schema, text):
    assert errors(schema, text)


def test_it_completes_library_ids(schema):
    item = schema["$defs"]["equipment"]["additionalProperties"]["properties"]
    assert "alkaline_electrolyzer" in item["technology"]["examples"]
    assert "towler.compressor.centrifugal" in schema["$defs"]["correlation"]["examples"]
    assert '"grid_deu"' in json.dumps(schema) and '"texas-2013"' in json.dumps(schema)


def test_a_mapping_in_place_of_one_value_is_told_what_the_key_takes():
    said = refusal("run", write(SIMPLE.replace("lifetime: 10 a", "lifetime: {uniform: [10, 20]}")))
    assert "give a number with its unit" in said and "under uncertainty" in said and "quotes" not in said
    assert "in quotes" in refusal("run", write(SIMPLE + "name: [draft]"))
