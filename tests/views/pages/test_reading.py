"""What the pages show to a person."""

import pytest
from helpers import METHANOL, SHIPPED, SIMPLE, cestea, data, plant, write


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_explain_opens_with_one_screen(file):
    assert 5 < len(cestea("explain", file).out.splitlines()) <= 42


def test_explain_shows_the_largest_of_many_terms():
    file = plant(equipment={f"x{n}": {"plant_type": "fluid", "cost": f"{n} kEUR"} for n in range(1, 301)})
    text = cestea("explain", file, "tpec").out
    assert len(text.splitlines()) <= 42
    assert "equipment.x300 = 300,000 EUR" in text
    assert "equipment.x150 = 150,000 EUR" in cestea("explain", file, "tpec", "--all").out


def test_explain_leaves_conversions_to_the_units_but_json_keeps_them():
    file = write(SIMPLE.replace("rate: 1 MW", "rate: 500 kW"))
    assert "= 500 kW × 1,000 h/a\n" in cestea("explain", file, "flow.power").out
    assert data("explain", file, "flow.power")["lines"]["flow.power"]["numbers"] == "500 kW × 1,000 h/a / 1,000"


def test_ids_are_shown_as_words():
    text = cestea("run", METHANOL, "--details").out.partition("Defaults that")[0]
    assert "Waste water" in text
    assert "waste_water" not in text
    assert "boehm20_pem" not in text


def test_a_plant_without_a_range_has_one_column():
    text = cestea("run", write(SIMPLE)).prose
    assert "(LCOP) 150.0 EUR/t" in text
    assert " min " not in text


def test_defaults_are_listed_in_full_on_request():
    assert "max_stage_ratio" not in cestea("run", METHANOL).out
    assert "max_stage_ratio" in cestea("run", METHANOL, "--details").out


def test_diff_shows_a_small_change_beside_a_large_value():
    file = write(SIMPLE)
    text = cestea("diff", file, file, "--set", "streams.power.price=50.0939 EUR/MWh").prose
    assert "(+0.0939 EUR/t, +0.06 %)" in text


def test_diff_orders_its_lines_by_effect():
    file = write(SIMPLE)
    changes = ("--set", "streams.power.price=51 EUR/MWh", "--set", "equipment.unit.cost=2 MEUR")
    costs = cestea("diff", file, file, *changes).prose.partition("Changed yearly costs")[2]
    assert costs.index("Depreciation") < costs.index("Power")
