"""Pages and figures speak in names, and each section appears once."""

from itertools import pairwise

import helpers
import pytest
import yaml

import cestea


def with_items(**items):
    plant = yaml.safe_load(helpers.SIMPLE)
    plant["equipment"] = {key: {"plant_type": "fluid", "cost": "1 MEUR"} | item for key, item in items.items()}
    return plant


def details(plant):
    return helpers.cestea("run", helpers.write(yaml.safe_dump(plant)), "--details").out


def rows(outcome):
    return [line.split("  ")[0] for line in str(outcome).splitlines()]


def test_one_section_may_be_spelt_in_several_ways():
    plant = with_items(a={"section": "flue_gas"}, b={"section": "Flue gas"})
    result = cestea.evaluate(plant)
    assert result["section.flue_gas"].mean == pytest.approx(result["unit.a"] + result["unit.b"])
    assert rows(details(plant)).count("Flue gas") == 2  # in the split of LCOP, and in the equipment list
    assert "flue_gas" not in details(plant)


def test_a_section_that_is_its_one_member_takes_one_row():
    split = details(with_items(dryer={"section": "Dryer"})).partition("Largest drivers")[0]
    assert split.count("Dryer") == 1


@pytest.mark.parametrize("count", [1, 6, 7, 20])
def test_the_bars_add_up_to_lcop_and_keep_the_plant_wide_costs_apart(count):
    plant = with_items(**{f"u{at}": {"section": f"s{at}"} for at in range(count)})
    result = cestea.evaluate(plant | {"fixed_costs": {"rent": {"annual_cost": "7000 EUR/a"}}})
    axes = result.plot().axes[0]
    assert sum(bar.get_width() for bar in axes.patches) == pytest.approx(result["lcop"].mean)
    assert axes.get_yticklabels()[-1].get_text() == "Plant-wide"


def test_a_tornado_tells_items_of_one_name_apart():
    found = cestea.sensitivity(with_items(P1={"name": "Pump"}, P2={"name": "Pump"}), "fci")
    assert {"P1 Pump: cost", "P2 Pump: cost"} <= set(rows(found))
    assert "equipment.P1.cost" in found["input"]
    assert max(map(len, str(found).splitlines())) <= 80


def test_studies_name_the_sources_that_they_vary():
    sources = {"a_1": {"name": "Vendor A", "cost": "1 MEUR"}, "b_2": {"name": "Vendor B", "cost": "2 MEUR"}}
    plant = with_items() | {"equipment": {"pump": {"plant_type": "fluid", "sources": sources}}}
    assert "one of Vendor A; Vendor B" in str(cestea.montecarlo(plant, 100))
    plant["equipment"]["pump"]["sources"]["b_2"]["cost"] = "2000000 EUR"
    assert "Pump: cost (Vendor B) 1.8 to 2.2 MEUR" in " ".join(str(cestea.sensitivity(plant)).split())


def test_studies_show_enough_digits_for_a_small_effect():
    """LCOP in EUR/t is 100 plus the price of power in EUR/MWh."""
    plant, prices = cestea.loads(helpers.SIMPLE), {"streams.power.price": "50.001;50.004 EUR/MWh"}
    for vary in (prices, prices | {"economics.interest_rate": [0]}):
        assert {"150.0010", "150.0040"} <= set(str(cestea.sweep(plant, vary)).split())
    assert "149.995" in str(cestea.sensitivity(plant, percent=0.01)).split()


def test_explain_names_a_source_once_for_the_lines_beneath():
    plant = with_items(a={}, b={}) | {"method": "cestea"}
    found = cestea.explain(plant, "fci")
    assert str(found).count(found.citation) == 1


def test_long_labels_of_a_chart_do_not_overlap():
    name = "Entrained-flow gasifier with its lock hoppers and slag bath, line"
    figure = cestea.sensitivity(with_items(**{f"u{at}": {"name": f"{name} {at}"} for at in range(8)})).plot()
    figure.draw_without_rendering()
    boxes = [label.get_window_extent() for label in figure.axes[0].get_yticklabels()]
    assert not any(upper.overlaps(lower) for upper, lower in pairwise(boxes))
