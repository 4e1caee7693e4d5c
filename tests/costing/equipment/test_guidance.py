"""The notes on an item's estimate. None of them fails --strict."""

import pytest
from helpers import PLANTS, SIMPLE, cestea, data, one_item, plant, refusal, result, write


def notes(file):
    found = result(file)
    assert found["warnings"] == []
    return {note["code"]: note["message"] for note in found["notes"]}


def technology(name, scale, **keys):
    return plant(equipment={"x": {"technology": name, "scale": scale} | keys})


def quoted(*costs):
    return one_item(sources={f"offer_{at}": {"cost": f"{cost} MEUR"} for at, cost in enumerate(costs)})


def test_the_spread_of_cesteas_example_is_15_percent():
    """Dossow et al. 2024, section 3.2."""
    assert "±15 %" in cestea("run", PLANTS / "wgs-unit.yaml", "--details").out
    assert "wide-spread" not in {note["code"] for note in result(PLANTS / "wgs-unit.yaml")["notes"]}


def test_sources_too_far_apart_for_a_mean():
    assert "±93 %" in notes(quoted(3.1, 90))["wide-spread"]
    assert "-50/+100 %" in notes(quoted(1, 1, 4))["wide-spread"]
    assert "wide-spread" not in notes(quoted(2, 5))
    assert "wide-spread" not in notes(quoted(0, 0))


def test_a_single_source_shows_no_spread():
    assert "spread" not in cestea("run", one_item(cost="1 MEUR"), "--details").out


OWN = {"reference_cost": "20 MEUR_2023", "reference_scale": "100 MW", "scaling_factor": 0.7}


@pytest.mark.parametrize(
    ("item", "said"),
    [
        ({"technology": "gasifier_fluidized_bed", "scale": "200 MW_th"}, "200 MW"),
        ({"technology": "gasifier_cfb_to_sng", "scale": "300 MW"}, "300 MW"),
        ({"plant_type": "solid_fluid", "library": "tan18_gasifier", "scale": "2000 t/d"}, "389 MW"),
        ({"plant_type": "solid_fluid", "name": "CFB gasifier", "scale": "120 MW"} | OWN, "120 MW"),
        ({"technology": "gasifier_fluidized_bed", "scale": "200 MW_th", "max_scale": "50 MW_th"}, None),
        ({"technology": "gasifier_entrained_flow", "scale": "400 MW"}, None),
        ({"plant_type": "solid", "name": "Fluidized bed dryer", "scale": "120 MW"} | OWN, None),
    ],
)
def test_a_fluidized_bed_above_50_mw_in_one_train(item, said):
    note = notes(plant(equipment={"x": item})).get("large-fluidized-bed")
    assert note is None if said is None else said in note


def test_a_gasifier_without_an_exponent_is_offered_the_papers():
    keys = {"reference_cost": "20 MEUR_2023", "reference_scale": "100 MW", "scale": "50 MW"}
    assert "scaling_factor: 0.7" in refusal("run", one_item(name="Gasifier", **keys))
    assert "0.7" not in refusal("run", one_item(name="Compressor", **keys))


def test_a_size_beyond_the_evidence():
    assert "below 500 t" in notes(technology("h2_storage_cavern", "100 t"))["beyond-evidence"]
    assert "beyond-evidence" not in notes(technology("h2_storage_cavern", "600 t"))
    assert "above 5000 t/d" in notes(technology("air_separation_oxygen", "9000 t/d"))["beyond-evidence"]
    assert "beyond-evidence" not in notes(technology("air_separation_oxygen", "9000 t/d", max_scale="4500 t/d"))
    assert "factor of 5" in notes(technology("ammonia_storage", "45 kt"))["far-in-size"]
    assert "far-in-size" not in notes(technology("ammonia_storage", "20 kt"))


def test_tanks_without_a_compressor():
    tanks = {"technology": "h2_storage_tank", "scale": "2 t"}
    assert "h2_compression" in notes(plant(equipment={"tanks": tanks}))["not-included"]
    compressor = {"technology": "h2_compression", "scale": "200 kg/h"}
    assert "not-included" not in notes(plant(equipment={"tanks": tanks, "compressor": compressor}))


def test_the_start_of_an_id_lists_its_entries():
    assert [entry["id"] for entry in data("library", "grid_de")["entries"]] == ["grid_deu"]
    found = {entry["id"] for entry in data("library", "grid_d")["entries"]}
    assert {"grid_deu", "grid_dnk"} <= found
    assert all(name.startswith("grid_d") for name in found)


def test_a_library_price_of_another_year_is_noted_with_both_figures():
    """The CEPCI is 596.2 in 2020, and 797.9 in 2023."""

    def bought(name, year=2023):
        text = SIMPLE.replace("50 EUR/MWh", f"{{library: {name}}}").replace("2023", str(year))
        return notes(write(text)).get("price-year")

    assert "77 EUR_2020/MWh is escalated to 103 EUR/MWh of 2023" in bought("electricity_wind_germany")
    assert "has no year" in bought("electricity_albrecht")
    assert bought("electricity_wind_germany", 2020) is None


def test_a_bad_factor_of_a_method_is_one_error_for_a_whole_table():
    write("extends: cestea\nname: mine\ncapital:\n  extra: {label: Extra, factor: = nosuch * installed}\n", "mine.yaml")
    write("id,cost [EUR],plant_type\n" + "".join(f"p{at},{at}000,fluid\n" for at in (3, 5, 9)), "items.csv")
    said = refusal("run", plant(method="mine.yaml", equipment="items.csv"))
    assert said.count("error:") == 1
    assert "nosuch" in said
