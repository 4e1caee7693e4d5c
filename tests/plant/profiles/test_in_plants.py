"""A profile's file is an input of its plant: found from the file that names it, compared, saved and protected."""

import os

import openpyxl
import pytest
from downloads import alternating
from helpers import ROOT, cestea, data, means, refusal, write


def test_a_file_is_found_from_the_plant_that_names_it():
    alternating("site")
    assert means(write("extends: ../site/plant.yaml\n", "study/variant.yaml"))["lcop"] == pytest.approx(1000)


def test_a_changed_file_shows_in_a_diff():
    """With 0.4 in the odd hours the plant makes 788.4 t."""
    found = data("diff", alternating("before"), alternating("after", low=0.4))
    (change,) = found["inputs"]
    assert change["path"] == "operation.generators.wind.profile"
    assert ("mean 0.5," in change["before"], "mean 0.6," in change["after"]) == (True, True)
    assert [part["value"] for part in found["contributions"]] == pytest.approx([613_200 / 788.4 - 1000])


def test_a_saved_result_keeps_its_profile():
    assert cestea("run", alternating(), "--output", "saved.json").status == 0
    assert data("diff", "saved.json", "plant.yaml")["inputs"] == []
    assert len(data("diff", "saved.json", alternating(low=0.4))["inputs"]) == 1
    os.remove("wind.csv")
    assert data("diff", "saved.json", "saved.json")["inputs"] == []


def test_a_profile_is_never_written_over():
    assert "is an input" in refusal("dispatch", alternating(), "--output", "wind.csv")


def test_run_shows_the_operation():
    assert "Curtailed (30.0 %) 13.14" in cestea("run", alternating(), "--details").prose


def test_the_page_shows_the_year_and_credits_the_profiles(tmp_path):
    assert cestea("report", ROOT / "tests/data/hourly/case-a.yaml", "--output", "report.html").status == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(words in page for words in ("Hourly operation", "Hours by load", "WIND Toolkit"))


def test_the_workbook_holds_the_hours_as_fixed_values():
    assert cestea("report", alternating(), "--output", "report.xlsx").status == 0
    rows = list(openpyxl.load_workbook("report.xlsx", read_only=True, data_only=True)["Hourly"].values)
    assert rows[0][0].startswith("Fixed values")
    assert rows[1][2:5] == pytest.approx((43_800, 30_660, 13_140))
    assert (len(rows), str(rows[5][1]), rows[5][2:4]) == (4 + 8760, "2023-01-01 01:00:00", (2, 2))


def test_a_factor_is_an_input_like_any_other():
    """At 0.5, the farm gives 4 and 1 MW by turns, so the plant makes 438 t."""
    path = "operation.generators.wind.profile.factor"
    assert means(alternating(), f"{path}=0.5")["lcop"] == pytest.approx(613_200 / 438)
    rows = cestea("sweep", "plant.yaml", "--vary", f"{path}=0.5;1;1.5", "--format", "csv").rows
    assert [float(row["lcop [EUR/t]"]) for row in rows[:2]] == pytest.approx([613_200 / 438, 1000])
    assert "exceeds the capacity" in cestea("run", "plant.yaml", "--set", f"{path}=1.5").err
    changed = write(f"extends: plant.yaml\nscenarios: {{calm: {{{path}: 0.5}}}}\n", "calm.yaml")
    (part,) = data("diff", "plant.yaml", f"{changed}:calm")["contributions"]
    assert part["value"] == pytest.approx(613_200 / 438 - 1000)
