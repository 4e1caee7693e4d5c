"""extends, scenarios, --set, batches and the Python interface."""

import json
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from helpers import METHANOL, PLANTS, SIMPLE, WORKED, cestea, data, means, refusal, sets, write
from pytest import approx

import cestea_cli

SCENARIOS = SIMPLE + (
    "scenarios:\n  cheap: {streams.power.price: 10 EUR/MWh}\n  long: {economics: {lifetime: 20}}\n  free: "
    "{streams.power: null}\n"
)


def lcops(*arguments):
    return {found["scenario"]: found["lines"]["lcop"]["mean"] for found in data("run", *arguments)["results"]}


def test_extends_merges_in_order_and_null_removes():
    write(SIMPLE, "common/base.yaml")
    write(
        "streams: {power: {price: 10 EUR/MWh}, heat: {kind: utility, rate: 1 MW, price: 5 EUR/MWh}}",
        "common/prices.yaml",
    )
    file = write(
        "extends: [../common/base.yaml, ..\\common\\prices.yaml]\nstreams: {heat: null}\neconomics: {lifetime: 20}",
        "site/plant.yaml",
    )
    assert means(file)["lcop"] == approx(50 + 10)
    assert "prices.yaml:1" in cestea("explain", file, "streams.power.price").prose


def test_an_error_points_to_the_file_that_supplied_the_value():
    write(SIMPLE.replace("50 EUR/MWh", "50 EUR/kg"), "base.yaml")
    assert refusal("run", write("extends: base.yaml")).startswith("base.yaml:8:")
    assert "did you mean 'power'" in refusal("run", write("extends: base.yaml\nstreams: {powr: null}"))


def test_scenarios_combine_and_set_comes_last():
    file = write(SCENARIOS)
    assert lcops(file, "--all-scenarios") == approx({None: 150, "cheap": 110, "long": 100, "free": 100})
    assert lcops(file, "--scenario", "cheap", "--scenario", "long") == approx({"cheap+long": 60})
    assert lcops(f"{file}:cheap+long", *sets("streams.power.price=20 EUR/MWh")) == approx({"cheap+long": 70})


def test_a_library_field_can_be_set():
    assert means(METHANOL, "equipment.electrolyzer.stack.lifetime=75000 h")["stack.electrolyzer.life"] == approx(10)
    before = means(METHANOL)["source.synthesis.dea"]
    assert means(METHANOL, "equipment.synthesis.sources.dea.scaling_factor=1")["source.synthesis.dea"] == approx(
        before * (199 / 3.6 / 69) ** 0.32
    )


@pytest.mark.parametrize(
    ("override", "fix"),
    [
        ("streams.powr.price=1 EUR/MWh", "streams.power.price"),
        ("economics.intrest_rate=1 %", "economics.interest_rate"),
        ("interest_rate=1 %", "economics.interest_rate"),
        ("parameters.new=1", "no keys under it"),
        ("streams.power.price", "PATH=VALUE"),
    ],
)
def test_a_wrong_path(override, fix):
    assert fix in refusal("run", write(SIMPLE), "--set", override)


@pytest.mark.slow
def test_validate_checks_scenarios_and_uncertainty():
    assert "did you mean 'cheap'" in refusal("run", write(SCENARIOS), "--scenario", "chep")
    assert "plant.yaml:10" in refusal("validate", write(SCENARIOS.replace("10 EUR/MWh", "10 EUR/kg")))
    assert "must rise" in refusal("validate", write(SIMPLE + "uncertainty: {economics.lifetime: {uniform: [9, 5]}}"))
    assert cestea("validate", PLANTS, "--strict").status == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_loses_no_other_result(jobs):
    for name, text in (("a", SIMPLE), ("b", "basis: [oops"), ("sub/c", SIMPLE.replace("50 EUR", "70 EUR"))):
        write(text, f"batch/{name}.yaml")
    outcome = cestea("run", "batch", "missing*.yaml", "--jobs", jobs, "--output", "all.json", "--junit", "junit.xml")
    saved = json.loads(Path("all.json").read_text())
    jsonschema.validate(saved, cestea("schema", "result").json)
    assert outcome.status == 2
    assert [found["lines"].get("lcop", {}).get("mean") for found in saved["results"]] == [
        approx(150),
        None,
        approx(170),
        None,
    ]
    assert ElementTree.parse("junit.xml").getroot().get("errors") == "2"


def test_patterns_and_parts_of_plants_in_a_folder():
    write(SIMPLE.replace("basis: {currency: EUR, year: 2023}\n", ""), "set/base.yaml")
    write("extends: base.yaml\nbasis: {currency: EUR, year: 2023}", "set/site.yaml")
    assert [Path(found["file"]).name for found in data("run", "set/*.yaml")["results"]] == ["site.yaml"]
    assert cestea("run", "set/base.yaml", "set/site.yaml").status == 2


def test_exit_statuses():
    file = write(SIMPLE + "expect: {lcop: {max: 0.16 EUR/kg}, tcop: {min: 100 kEUR}}")
    assert cestea("run", file).status == 0
    failed = cestea("run", file, *sets("streams.power.price=70 EUR/MWh"), "--junit", "junit.xml")
    assert (failed.status, "NOT MET" in failed.out, "170" in failed.err) == (1, True, True)
    assert ElementTree.parse("junit.xml").getroot().get("failures") == "1"
    assert (cestea("run", WORKED).status, cestea("run", WORKED, "--strict").status) == (0, 1)
    assert cestea("run", WORKED, "--no-such-flag").status == 2


@pytest.mark.slow
def test_every_shipped_plant_meets_its_expectations_under_every_scenario():
    outcome = cestea("run", PLANTS, "--all-scenarios", "--strict", "--format", "json")
    assert (outcome.status, outcome.err) == (0, "")
    jsonschema.validate(outcome.json, cestea("schema", "result").json)


def test_the_python_interface():
    plant = cestea_cli.load(write(SCENARIOS))
    changed = cestea_cli.override(plant, {"economics.lifetime": 20}, scenario="cheap")
    assert (cestea_cli.evaluate(plant)["lcop"].mean, cestea_cli.evaluate(changed)["lcop"].mean) == approx((150, 60))
    parts = {part.label: part.value for part in cestea_cli.diff(plant, changed).contributions}
    assert parts == approx({"economics.lifetime": -50, "streams.power.price": -40})
    with pytest.raises(cestea_cli.InputError) as refused:
        cestea_cli.evaluate(cestea_cli.override(plant, {"economics.interest_rate": 7}))
    assert refused.value.diagnostics[0].path == "economics.interest_rate"
