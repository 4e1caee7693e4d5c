"""Files of format 1 keep opening, whole. The files in data/format-1 never change."""

import json

from helpers import ROOT, WORKED, data, means
from pytest import approx

FOLDER = ROOT / "tests" / "data" / "format-1"
PLANT, SAVED = f"{FOLDER / 'plant.yaml'}:short", FOLDER / "result.json"


def test_a_plant_keeps_its_meaning():
    by_hand = json.loads(WORKED.with_suffix(".expected.json").read_text())
    assert means(FOLDER / "base.yaml")["lcop"] == approx(by_hand["lcop"]["mean"], rel=1e-6)


def test_a_result_keeps_its_keys_lines_and_units():
    (saved,), (fresh,) = json.loads(SAVED.read_text("utf-8"))["results"], data("run", PLANT)["results"]
    assert saved.keys() <= fresh.keys()
    assert saved["inputs"].keys() <= fresh["inputs"].keys()
    for name, line in saved["lines"].items():
        assert line.keys() <= fresh["lines"][name].keys()
        assert line["unit"] == fresh["lines"][name]["unit"]


def test_a_saved_result_opens_with_all_its_inputs():
    assert data("diff", SAVED, PLANT)["inputs"] == []
    changed = data("diff", SAVED, FOLDER / "plant.yaml")["inputs"]
    assert [change["path"] for change in changed] == ["economics.lifetime"]
