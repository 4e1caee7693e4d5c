"""A formula may name any line that does not depend on it. The plant is `SIMPLE`, whose figures are plain to see."""

import json
from pathlib import Path

import pytest
from helpers import PLANTS, SIMPLE, cestea, data, means, refusal, result, warning_codes, write

from cestea_cli.costing.build import build_plant
from cestea_cli.plant.reading.overrides import open_document

EMITTING = SIMPLE.replace("price: 50 EUR/MWh", "price: 50 EUR/MWh, emission_factor: 0.4 t/MWh")


def with_fixed_cost(formula, plant=SIMPLE):
    return write(f"{plant}fixed_costs:\n  own: {{annual_cost: '{formula}'}}\n")


@pytest.mark.parametrize(
    ("formula", "cost"),
    [
        ("= 0.1 * vcop", 5000),
        ("= 100 EUR/t * emissions", 40_000),
        ("= 100 EUR/t * carbon_intensity * production", 40_000),
        ("= 0.1/a * fci", 100_000),
        ("= 2 %/a * tci", 20_000),
        ("= 0.5 * depreciation", 50_000),
        ("= results.share * 1 EUR/a", 7),
    ],
)
def test_a_fixed_cost_names_a_line_that_is_written_later(formula, cost):
    lines = means(with_fixed_cost(formula, EMITTING + "results: {share: {formula: = 7}}\n"))
    assert lines["fixed.own"] == pytest.approx(cost)
    assert lines["lcop"] == pytest.approx(150 + cost / 1000)


def test_a_tax_on_emissions_beside_a_product_that_is_replaced():
    replaces = "product: {name: fuel, rate: 1 t/h, replaces: {emission_factor: 1.4 t/t, price: 100 EUR/t}}"
    plant = EMITTING.replace("product: {name: fuel, rate: 1 t/h}", replaces)
    assert means(with_fixed_cost("= 100 EUR/t * emissions", plant))["abatement_cost"] == pytest.approx(190 - 100)


@pytest.mark.parametrize(
    ("change", "line", "value"),
    [
        ("streams.power.price== 50 EUR/MWh * carbon_intensity / 1 t/t", "vcop", 20_000),
        ("streams.power.price== fci / 10000 MWh", "vcop", 100_000),
        ("equipment.unit.cost== flow.power * 1 a * 2000 EUR_2023/MWh", "fci", 2e6),
        ("equipment.unit.cost== 10 a * vcop", "fci", 500_000),
        ("economics.working_capital== vcop * 0.5 a + 1 % * fci", "wc", 35_000),
    ],
)
def test_any_input_may_name_a_line(change, line, value):
    assert means(write(EMITTING), change)[line] == pytest.approx(value)


def test_an_item_names_other_items_and_a_parameter_names_a_result():
    more = """\
  site: {plant_type: turnkey, cost: = 30 % * tpec}
  spare: {plant_type: fluid, cost: = 10 % * fci.unit}
parameters: {margin: = 1.2 * lcop}
results: {offer: {formula: = margin}}
streams:"""
    lines = means(write(SIMPLE.replace("streams:", more)))
    assert lines["fci"] == pytest.approx(1.1e6 * 1.3)
    assert lines["results.offer"] == pytest.approx(1.2 * (143 + 50))


def test_a_fixed_cost_names_one_of_the_methods():
    lines = means(with_fixed_cost("= 0.5 * fixed.maintenance"), "method=cestea")
    assert lines["fixed.own"] == pytest.approx(0.5 * lines["fixed.maintenance"])
    assert lines["fixed.own"] > 0


def test_a_named_line_is_followed_in_a_sweep_and_by_year():
    plant = with_fixed_cost("= 0.1 * vcop")
    rows = cestea("sweep", plant, "--vary", "streams.power.price=50;100 EUR/MWh", "--format", "csv").rows
    assert [float(next(row[key] for key in row if key.startswith("lcop"))) for row in rows] == pytest.approx([155, 210])
    by_year = "streams.power.price={by_year: {1: 10 EUR/MWh, 10: 100 EUR/MWh}}"
    lines = means(plant, by_year, "finance={tax_rate: 0}")
    assert [lines[f"yearly.fixed.own.{year}"] for year in (1, 10)] == pytest.approx([1000, 10_000])


@pytest.mark.parametrize(
    ("formula", "members"),
    [
        ("= 0.1 * fcop", "fixed_costs.own.annual_cost -> ccop -> fixed.own -> fixed_costs.own.annual_cost"),
        ("= lcop * production", "fixed_costs.own.annual_cost -> lcop -> ccop -> fixed.own"),
        ("= results.again", "-> results.again -> results.again.formula -> lcop"),
    ],
)
def test_a_cycle_is_one_error_with_its_members(formula, members):
    said = refusal("run", with_fixed_cost(formula, SIMPLE + "results: {again: {formula: = tcop}}\n"))
    assert members in said
    assert said.count("error:") == 1


@pytest.mark.parametrize("name", ["fixed.maintenence", "variable.powr", "fci.uni", "equipment.nuit"])
def test_a_misspelt_line_is_no_cycle(name):
    said = refusal("run", with_fixed_cost(f"= 1/a * {name}"))
    assert f"unknown name '{name}'" in said
    assert said.count("error:") == 1


@pytest.mark.parametrize("change", ["method=nosuch", "economics.full_load_hours=3 t", "equipment.unit.cost=3 t"])
@pytest.mark.parametrize("name", ["fci", "equipment.unit"])
def test_one_cause_gives_one_error(change, name):
    assert refusal("run", with_fixed_cost(f"= 2 %/a * {name}"), "--set", change).count("error:") == 1


def test_a_line_that_the_plant_lacks_says_what_it_needs():
    assert "only in a plant with an emission_factor" in refusal("run", with_fixed_cost("= 80 EUR/t * emissions"))


def test_an_id_with_a_hyphen_is_named_in_quotes():
    plant = SIMPLE.replace("cost: 1 MEUR", "cost: 1 MEUR, section: Co-products") + "results:\n  part:\n    formula: "
    assert 'section."Co-products"' in refusal("run", write(plant + "= section.Co-products"))
    assert means(write(plant + '= section."Co-products"'))["results.part"] == pytest.approx(100)


def test_a_misspelt_parameter_that_was_to_replace_another():
    deck = SIMPLE.replace("50 EUR/MWh", "= power_price") + "parameters: {power_price: 50 EUR/MWh, spare: 1 EUR/t}\n"
    assert warning_codes(write(deck, "deck.yaml")) == []
    (warning,) = result(write("extends: deck.yaml\nparameters: {power_prise: 9 EUR/MWh}"))["warnings"]
    assert "'power_price'" in warning["message"]
    assert warning_codes(write("extends: deck.yaml\nparameters: {water_price: 9 EUR/t}")) == []


@pytest.mark.parametrize("name", ["power-to-methanol.yaml:financed", "green-ammonia.yaml", "biocarbon.yaml"])
def test_every_group_of_lines_can_be_named_before_it_is_written(name):
    """Parameters are read first, so one that names a line makes its step run early. No result may change."""
    file, _, scenario = name.partition(":")
    usual = build_plant(open_document(str(PLANTS / name))).ledger
    computed = [line for line in usual.lines.values() if line.place is None and not line.may_be_undefined]
    groups = {line.name.partition(".")[0]: line for line in computed}
    for group in groups.keys() - {"case", "yearly", "trend"}:
        line = groups[group]
        write(json.dumps({"extends": str(PLANTS / file), "parameters": {"early": f"= {line.name}"}}))
        early = build_plant(open_document("plant.yaml", [scenario] if scenario else [])).ledger
        assert early["parameters.early"].to(line.unit).mean == pytest.approx(line.mean), line.name
        assert early["lcop"].mean == pytest.approx(usual["lcop"].mean, rel=1e-12), line.name
        assert early.lines.keys() - usual.lines.keys() == {"parameters.early"}


def test_a_table_of_plants_has_the_same_totals_without_the_breakdown():
    write(SIMPLE + "expect: {unit.unit: {max: 101 EUR/t}}\n", "a.yaml")
    write(SIMPLE, "b.yaml")
    assert "unit.unit" not in build_plant(open_document("b.yaml"), totals_only=True).ledger
    assert cestea("run", "a.yaml", "b.yaml", "--strict").status == 0
    assert all("unit.unit" in each["lines"] for each in data("run", Path("a.yaml"), "b.yaml")["results"])
