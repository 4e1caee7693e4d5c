"""Every entry of the library loads, and gives a positive cost over its range."""

import jsonschema
import pytest
import yaml
from helpers import ROOT, SIMPLE, cestea, data, means, plant, write

from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import all_correlations, general_materials
from cestea_cli.plant.library.entries import library
from cestea_cli.plant.library.methods import built_in_names, load_method
from cestea_cli.plant.reading.schema import load_schema
from cestea_cli.plant.values.inputs import default_text

CONDITIONS = {"m": "2 m", "1": "1", "bar": "1.05 bar", "kPa": "2 kPa", "1/a": "0.06 1/a"}


def costs(items, method="cestea"):
    lines = means(plant(method=method, equipment=items))
    return {name: lines[f"fci.{name}"] for name in items}


@pytest.mark.parametrize("ratio", [0.1, 1, 10])
def test_literature_costs(ratio):
    items = {}
    for row in data_files.rows("equipment_references"):
        supplied = {
            key: {"scope": "installed", "scaling_factor": 0.7}[key] for key in library("equipment")[row["id"]].needs
        }
        items[row["id"]] = {
            "plant_type": "fluid",
            "library": row["id"],
            "scale": f"{ratio * float(row['size'])} {row['size_unit']}",
            **supplied,
        }
    assert min(costs(items).values()) > 0


@pytest.mark.parametrize("method", ["cestea", "turton"])
@pytest.mark.parametrize("position", [-0.2, 0, 0.1, 0.5, 1, 1.2])
def test_correlations(method, position):
    items = {}
    for name, correlation in all_correlations().items():
        low, high = float(correlation.get("min", 1)), float(correlation.get("max", 200))
        if position > 1 and correlation.get("parallel") == "false":
            continue
        items[name.replace(".", "_")] = {
            "plant_type": "fluid",
            "correlation": name,
            "scale": f"{low * (high / low) ** position} {correlation['unit']}".removesuffix(" 1"),
            "conditions": {key: CONDITIONS[about["unit"]] for key, about in correlation.get("conditions", {}).items()},
        }
    assert min(costs(items, method).values()) > 0


def test_every_material_of_every_correlation():
    """Those that share Towler's general table are tried with two materials, and the vessels with all."""
    items = {
        f"item_{at}_{position}": {
            "plant_type": "fluid",
            "correlation": name,
            "scale": f"{found.get('min', 1)} {found['unit']}",
            "material": material,
        }
        | {"conditions": {key: "1 m" for key, about in found.get("conditions", {}).items() if about["unit"] == "m"}}
        for at, (name, found) in enumerate(all_correlations().items())
        for position, material in enumerate(found.get("materials", ()))
        if len(found["materials"]) < len(general_materials()) or position < 2 or "vessel" in name
    }
    assert min(costs(items, "turton").values()) > 0


def test_every_entry_is_cited_and_says_how_well_it_is_verified():
    entries = data("library")["entries"]
    assert len(entries) > 300
    assert [entry["id"] for entry in entries if not entry["citation"] or not entry["checked"]] == []


def test_every_cost_runs_when_pasted():
    entries = [entry for entry in data("library")["entries"] if entry["scope"]]
    items = {
        entry["id"].replace(".", "_"): next(iter(yaml.safe_load(entry["snippet"])["equipment"].values()))
        for entry in entries
        if "scope" not in entry["needs"]
    }
    assert min(costs(items).values()) > 0


def test_every_other_snippet_runs_when_pasted():
    entries = [entry for entry in data("library")["entries"] if not entry["scope"]]
    entries = [
        entry for entry in entries if entry["kind"] not in ("profile", "transport")
    ]  # tested with their features
    for entry in [entry for entry in entries if not entry["id"].startswith("grid_") or entry["id"] == "grid_deu"]:
        snippet = yaml.safe_load(entry["snippet"])
        whole = yaml.safe_load(SIMPLE) | {"product": {"rate": "1 t/h", "lhv": "20 MJ/kg"}}
        target = {
            "stack": whole["equipment"]["unit"],
            "material": whole["equipment"]["unit"],
            "learning_rate": whole["equipment"]["unit"],
            "location": whole["basis"],
            "emission_factor": whole["product"] if "replaces" in snippet else whole["streams"]["power"],
        }
        whole["streams"]["power"] |= {"lhv": "40 MJ/kg", "emission_factor": "0 g/MJ"}
        target.get(entry["kind"], whole).update(snippet)
        lines = means(write(yaml.safe_dump(whole)))
        assert lines["fci"] > 0, entry["id"]
        if entry["kind"] in ("price", "catalyst", "stack", "learning_rate"):
            assert lines.get("delivered_cost", lines["lcop"]) != 150, entry["id"]


def test_a_profile_of_several_years_runs_when_pasted():
    (entry,) = data("library", "show", "spain-2011-2017")["entries"]
    whole = yaml.safe_load(SIMPLE) | yaml.safe_load(entry["snippet"]) | {"product": {"name": "hydrogen"}}
    whole["operation"]["electrolyzer"] = {"capacity": "50 MW", "demand": "50 kWh/kg"}
    del whole["streams"], whole["economics"]
    assert means(write(yaml.safe_dump(whole)))["operation.output.p90"] > 0


def test_search_and_show():
    assert {entry["id"] for entry in data("library", "search", "electrolyzer", "soec")["entries"]} == {
        *(f"anghilante18_{kind}_{end}" for kind in ("integrated", "standalone") for end in ("low", "high")),
        "boehm20_soec",
        "dea_soec_10",
        "dea_soec_100",
        "soec_electrolyzer",
    }
    assert "library: boehm20_pem" in cestea("library", "show", "boehm20_pem").out
    assert "did you mean 'boehm20_pem'" in cestea("library", "boem20_pem").err


def test_methods_and_correlations_meet_their_schemas():
    for name in built_in_names():
        jsonschema.validate(load_method(default_text(name)).data, load_schema("method"))
    validator = jsonschema.Draft202012Validator(load_schema("plant")["$defs"]["correlation_definition"])
    for correlation in all_correlations().values():
        validator.validate(correlation)


def test_hands_method_holds_his_table():
    kinds = yaml.safe_load((ROOT / "reference_data/methods/hand.yaml").read_text())["kinds"]
    for row in data_files.rows("hand_installation_factors"):
        assert kinds[row["equipment"].replace(" ", "_").replace("miscellaneous", "other")]["hand"] == float(
            row["factor"]
        )


@pytest.mark.parametrize("name", ["plant", "method", "result"])
def test_every_key_of_a_schema_is_described(name):
    def undescribed(schema):
        if isinstance(schema, dict):
            yield from (
                key for key, part in schema.get("properties", {}).items() if not {"description", "$ref"} & set(part)
            )
            yield from (key for part in schema.values() for key in undescribed(part))

    printed = cestea("schema", name).json
    jsonschema.Draft202012Validator.check_schema(printed)
    assert list(undescribed(printed)) == []
