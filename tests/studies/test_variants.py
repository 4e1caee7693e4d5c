"""`variants` and saved results in `run`, `validate` and the other commands."""

import json
from pathlib import Path

import pytest
from helpers import METHANOL, SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx

import cestea_cli
from cestea_cli.studies import families
from cestea_cli.studies.batch import BatchRequest, run_file

# LCOP = 1000 EUR/t / lifetime in years + the price in EUR/MWh
STUDY = """\
extends: base.yaml
variants:
  site: {north: {extends: sites/north.yaml}, south: {streams.power.price: 20 EUR/MWh}}
  life: {10: {}, 20: {economics.lifetime: 20 a}}
scenarios: {free: {streams.power.price: 0 EUR/MWh}}
"""


@pytest.fixture
def study():
    write(SIMPLE, "base.yaml")
    write("streams: {power: {price: 70 EUR/MWh}}", "sites/north.yaml")
    return write(STUDY, "study.yaml")


def lcops(*arguments):
    results = cestea("run", *arguments, "--format", "json").json["results"]
    return {found["scenario"]: found["lines"].get("lcop", {}).get("mean") for found in results}


def test_run_covers_every_variant_in_the_order_of_the_groups(study):
    found = lcops(study)
    assert list(found) == ["north+10", "north+20", "south+10", "south+20"]
    assert list(found.values()) == approx([170, 120, 120, 70])
    assert lcops(f"{study}:20+south") == approx({"south+20": 70})
    assert lcops(study, "-s", "north") == approx({"north+10": 170, "north+20": 120})
    assert {found["file"] for found in data("run", ".")["results"]} == {"base.yaml", "study.yaml"}


def test_scenarios_and_overrides_follow_the_variant(study):
    assert lcops(f"{study}:free+north") == approx({"north+10+free": 100, "north+20+free": 50})
    assert list(lcops(study, *sets("streams.power.price=1 EUR/MWh")).values()) == approx([101, 51, 101, 51])
    assert len(lcops(study, "--all-scenarios")) == 8
    changed = cestea_cli.override(cestea_cli.load(study, "south"), {"economics.lifetime": "5 a"})
    assert cestea_cli.evaluate(changed, scenario="20")["lcop"].mean == approx(220)


def test_a_variant_works_in_the_other_commands(study):
    assert "north.yaml:1" in cestea("explain", f"{study}:north+10", "streams.power.price").prose
    assert data("diff", f"{study}:north+10", f"{study}:south+20")["headline"]["change"] == approx(-100)
    for command in (("explain", study, "lcop"), ("sweep", study, "--vary", "economics.lifetime=5;6")):
        assert "has 4 variants" in (said := refusal(*command)) and "study.yaml:north+10" in said


def test_skipping_and_changing_the_variants_of_a_base(study):
    assert list(lcops(write("extends: study.yaml\nskip_variants: [north+20, south+10]"))) == ["north+10", "south+20"]
    assert list(lcops(write("extends: study.yaml\nvariants: {life: null, site: {north: null, east: {}}}"))) == [
        "south",
        "east",
    ]
    assert lcops(write("extends: study.yaml\nvariants: null")) == approx({None: 150})


def test_groups_may_share_the_names_of_options():
    groups = "variants: {a: {low: {}, high: {streams.power.price: 60 EUR/MWh}},"
    groups += " b: {low: {}, high: {economics.lifetime: 20}}}"
    file = write(SIMPLE + groups)
    assert means(f"{file}:low+high")["lcop"] == approx(100)
    assert lcops(f"{file}:b=high") == approx({"low+high": 100, "high+high": 110})
    assert "as in b=high" in refusal("run", f"{file}:high")


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        ("", ":north+south", "both options of the group 'site'"),
        ("", ":nort+10", "did you mean 'north'"),
        ("skip_variants: [suoth]", "", "did you mean 'south'"),
        ("skip_variants: [south]", ":south+10", "leaves out every variant with south+10"),
        ("variants: {route: {}}", "", "no options"),
        ("variants: {route: [a, b]}", "", "keys with values"),
        ("variants: {route: {a: null}}", "", "{} for an option that changes nothing"),
        ("variants: {route: {a+b: {}}}", "", "without +"),
        (
            "variants: {" + ", ".join(f"g{at}: {{a{at}: {{}}, b{at}: {{}}}}" for at in range(60)) + "}",
            "",
            "limit is 10,000",
        ),
    ],
)
def test_bad_variants(study, text, name, said):
    assert said in refusal("run", f"{write(f'extends: study.yaml{chr(10)}{text}')}{name}")


@pytest.mark.parametrize("broken", ["streams: {power: {price: 70 EUR/kg}}", "streams: [oops"])
def test_a_broken_option_is_reported_once_and_hides_no_other(study, broken):
    write(broken, "sites/north.yaml")
    for command in ("run", "validate"):
        outcome = cestea(command, study)
        assert (outcome.status, outcome.err.count("error:")) == (2, 1)
        assert "(in 2 plants: north+10, north+20)" in outcome.err or command == "validate"
        assert "north+10" in outcome.err and "south" not in outcome.err
    assert lcops(study) == approx({"north+10": None, "north+20": None, "south+10": 120, "south+20": 70})


def test_an_error_in_a_shared_base_names_the_plants():
    write(SIMPLE.replace("50 EUR/MWh", "50 EUR/kg").replace("basis: {currency: EUR, year: 2023}", ""), "set/base.yaml")
    for name in "ab":
        write("extends: base.yaml\nbasis: {currency: EUR, year: 2023}", f"set/{name}.yaml")
    said = refusal("validate", "set").replace("\\", "/")
    assert said.count("error:") == 1 and "set/base.yaml:8" in said and "set/a.yaml, set/b.yaml" in said


def test_the_files_of_a_scenario_are_not_plants_of_a_folder():
    write("streams: {power: {price: 70 EUR/MWh}}", "set/parts/high.yaml")
    write(SIMPLE + "scenarios: {high: {extends: parts/high.yaml}}", "set/plant.yaml")
    assert cestea("run", "set").status == 0


def group(path, values):
    return {f"{path.rpartition('.')[2]}{at}": {path: value} for at, value in enumerate(values)}


@pytest.mark.parametrize(
    ("more", "most_builds"),
    [
        ({}, 4),
        ({"hours": group("economics.full_load_hours", ["7000 h", "9000 h"])}, 45),  # half of them are refused
        ({"low": group("economics.interest_rate", ["0.1 %", "5 %"])}, 6),  # half of them get a warning
        ({"year": group("basis.year", [2022, 2023])}, 9),  # this number is not an input of the ledger
    ],
)
def test_variants_that_differ_in_numbers_share_a_ledger_and_equal_their_own_runs(monkeypatch, more, most_builds):
    groups = {
        "price": group("streams.electricity.price", [f"{price} EUR/MWh" for price in range(20, 125, 15)]),
        "capital": group("economics.capital_factor", [0.8, 1, 1.3, 2]),
    }
    file = str(write(json.dumps({"extends": str(METHANOL), "variants": groups | more})))
    builds, build = [], families.build_plant
    monkeypatch.setattr(families, "build_plant", lambda document: builds.append(1) or build(document))
    together = run_file(file, BatchRequest(totals_only=True))
    assert len(builds) <= most_builds
    for shared in together[3::5]:
        (alone,) = run_file(shared.label, BatchRequest(totals_only=True))
        assert shared.errors == alone.errors and list(shared.lines) == list(alone.lines)
        assert [(w.code, w.place) for w in shared.warnings] == [(w.code, w.place) for w in alone.warnings]
        assert [e.met for e in shared.expectations] == [e.met for e in alone.expectations]
        for name, span in shared.lines.items():
            assert (span[:3], span.unit) == (approx(alone[name][:3], rel=1e-12), alone[name].unit)


def test_a_saved_result_opens_in_run_explain_and_report(study):
    assert cestea("run", study, "-o", "all.json").status == cestea("run", "base.yaml", "-o", "one.json").status == 0
    expected = lcops(study)
    for file in ("base.yaml", "study.yaml"):
        Path(file).unlink()
    assert lcops("all.json") == expected
    assert means("one.json", "streams.power.price=0 EUR/MWh")["lcop"] == approx(100)
    assert cestea("run", "one.json", "--strict").status == 0
    assert "70" in cestea("explain", "all.json:south+20", "lcop").out
    assert cestea("report", "all.json:south+20", "-o", "book.xlsx").status == 0
    assert "it holds 4 results" in refusal("explain", "all.json", "lcop")
    assert "overwritten" in refusal("run", "one.json", "-o", "one.json")


def test_a_saved_result_with_other_figures_is_told():
    saved = data("run", write(SIMPLE))
    saved.pop("version", None)
    saved["results"][0]["lines"]["lcop"]["mean"] = 140
    file = write(json.dumps(saved), "old.json")
    for command in (("run", file), ("explain", file, "lcop"), ("report", file, "-o", "book.xlsx")):
        outcome = cestea(*command)
        assert outcome.status == 0 and "an earlier version" in outcome.err and "was 140 and is now 150" in outcome.err


def test_json_that_is_no_whole_result():
    text = json.dumps(data("run", write(SIMPLE)))
    assert "not valid JSON" in refusal("run", write(text[:900], "cut.json"))
    assert "incomplete" in refusal("run", write('{"format": 1, "results": [{"file": "x"}]}', "odd.json"))
    assert "nor a result" in refusal("run", write(json.dumps(data("explain", "plant.yaml", "lcop")), "other.json"))
