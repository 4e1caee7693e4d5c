"""`extends` in scenarios and in suppliers."""

import shutil

import pytest
from helpers import SIMPLE, cestea, data, means, refusal, write
from pytest import approx

from cestea_cli.diagnostics import InputError
from cestea_cli.plant.reading.nodes import to_plain
from cestea_cli.plant.reading.overrides import open_document

HEAT = "streams: {heat: {kind: utility, rate: 1 MW, price: 5 EUR/MWh}}\n"


def suppliers(argument, *overrides):
    document = open_document(str(argument), (), overrides)
    if document.faults:
        raise InputError(*document.faults)
    return to_plain(document.root.block("suppliers"))


def test_a_scenario_applies_its_files_and_then_its_values():
    write("Name,Cost [EUR_2023],plant_type\npump,500000,fluid\n", "study/parts/list.csv")
    write("equipment: {from: list.csv}\nstreams: {power: null}\n", "study/parts/pump.yaml")
    write(HEAT, "study/parts/heat.yaml")
    body = "{streams.heat.price: 7 EUR/MWh, extends: [parts/pump.yaml, parts/heat.yaml]}"
    file = write(SIMPLE + f"scenarios: {{other: {body}, broken: {{extends: nowhere.yaml}}}}", "study/plant.yaml")
    assert means(f"{file}:other")["lcop"] == approx(100 + 50 + 7)
    assert means(file)["lcop"] == approx(150)
    assert "nowhere.yaml" in refusal("run", f"{file}:broken")


def test_a_base_that_the_plant_has_is_not_applied_again():
    write(SIMPLE, "base.yaml")
    write("extends: base.yaml\n" + HEAT, "heat.yaml")
    write("extends: plant.yaml\n" + HEAT, "child.yaml")
    scenarios = "scenarios: {a: {extends: heat.yaml}, b: {extends: child.yaml}, back: {extends: base.yaml}}"
    write("extends: base.yaml\neconomics: {lifetime: 20 a}\n" + scenarios)
    assert [means(f"plant.yaml:{name}")["lcop"] for name in ("a", "b", "back")] == approx([105, 105, 150])


def test_a_scenario_whose_files_extend_each_other():
    write("extends: b.yaml", "a.yaml")
    write("extends: a.yaml", "b.yaml")
    assert "a.yaml -> b.yaml -> a.yaml" in refusal("run", f"{write(SIMPLE + 'scenarios: {x: {extends: a.yaml}}')}:x")


def test_a_supplier_is_merged_from_its_own_folder():
    write("Name,Cost [EUR_2023],plant_type\npump,500000,fluid\n", "h2/list.csv")
    write("equipment: list.csv\nLabour: {steps: 2}\nscenarios: {x: {}}\n" + HEAT, "h2/plant.yaml")
    write("suppliers: {h2: {extends: ../h2/plant.yaml, streams: {heat: null}, name: Hydrogen}}", "main/base.yaml")
    file = write("extends: main/base.yaml\ndecimal_mark: comma\nsuppliers: {h2: {product: {rate: 1.200 t/a}}}")
    found = suppliers(file, "suppliers.h2.labor.steps=3", "suppliers.h2.name=null", "suppliers.h2.labor.wage=null")[
        "h2"
    ]
    assert list(found["equipment"]) == ["pump"]
    assert (found["labor"], found["streams"], found["product"]) == ({"steps": "3"}, {}, {"rate": "1200 t/a"})
    assert not {"scenarios", "extends", "name", "decimal_mark"} & found.keys()


def test_a_later_extends_replaces_the_file_of_a_supplier_and_keeps_its_other_keys():
    write("equipment: {a: {cost: 1 MEUR}}", "a.yaml")
    write("equipment: {b: {cost: 2 MEUR}}", "b.yaml")
    text = "suppliers: {s: {extends: a.yaml, name: S}}\n"
    text += "scenarios: {b: {suppliers.s: {extends: b.yaml}}, no: {suppliers.s: null}}"
    expected = {"s": {"equipment": {"b": {"cost": "2 MEUR"}}, "name": "S"}}
    assert suppliers(f"{write(text)}:b") == suppliers("plant.yaml", "suppliers.s.extends=b.yaml") == expected
    assert suppliers(write("extends: plant.yaml\nsuppliers: {s: {extends: b.yaml}}", "other.yaml")) == expected
    assert suppliers("plant.yaml:no") == {}


def test_the_suppliers_of_a_supplier_join_the_main_plant():
    write("name: Hydrogen", "sub/h2.yaml")
    write("method: towler\nsuppliers: {h2: {extends: h2.yaml}}", "sub/methanol.yaml")
    file = write("suppliers: {h2: {description: Mine}, methanol: {extends: sub/methanol.yaml}}")
    assert suppliers(file)["h2"] == {"name": "Hydrogen", "description": "Mine", "method": "towler"}
    write("suppliers: {h2: {name: Other}}", "ammonia.yaml")
    with pytest.raises(InputError, match="'methanol' and 'ammonia' each define a supplier 'h2'"):
        suppliers(file, "suppliers.ammonia={extends: ammonia.yaml}")


@pytest.mark.parametrize(
    ("override", "said"),
    [
        ("suppliers.hydrogn.name=x", "did you mean 'suppliers.hydrogen.name'"),
        ("suppliers.hydrogen.streams.haet.price=1", "did you mean 'suppliers.hydrogen.streams.heat.price'"),
        ("suppliers.hydrogen={streams: {haet: null}}", "no 'haet' to remove"),
        ("suppliers.hydrogen=h2.yaml", "extends: hydrogen.yaml"),
    ],
)
def test_a_wrong_change_of_a_supplier(override, said):
    write(HEAT, "h2.yaml")
    with pytest.raises(InputError, match=said):
        suppliers(write("suppliers: {hydrogen: {extends: h2.yaml}}"), override)


def test_a_saved_result_holds_the_files_of_its_suppliers():
    write("wind\n" + "0.5\n" * 8760, "h2/wind.csv")
    write("year,price\n1,1 EUR/t\n10,3 EUR/t\n", "h2/water.csv")
    write("extends: annuity\nname: mine", "h2/method.yaml")
    supplier = """\
method: method.yaml
product: {name: hydrogen, rate: 80 t/a}
operation:
  generators: {wind: {capacity: 1 MW, profile: {file: wind.csv}}}
  electrolyzer: {capacity: 1 MW, demand: 50 kWh/kg}
equipment: {unit: {plant_type: turnkey, cost: 1 MEUR}}
streams: {water: {kind: feedstock, per_product: 9 t/t, price: {by_year: {file: water.csv}}}}
"""
    write(supplier, "h2/plant.yaml")
    file = write(
        SIMPLE + "  h2: {kind: feedstock, rate: 80 t/a, supplier: s}\nsuppliers: {s: {extends: h2/plant.yaml}}"
    )
    expected = means(file)
    assert cestea("run", file, "-o", "saved.json").status == 0
    assert data("diff", "saved.json", file)["inputs"] == []
    shutil.rmtree("h2")
    assert means("saved.json") == approx(expected)
