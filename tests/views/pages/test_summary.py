"""The summary that `run` prints."""

import re
from pathlib import Path

import pytest
import yaml
from helpers import METHANOL, PLANTS, SHIPPED, SIMPLE, cestea, plant, refusal, write


@pytest.mark.parametrize(
    "file",
    [*SHIPPED, f"{METHANOL}:financed", PLANTS / "chains/hydrogen-to-germany.yaml:ammonia"],
    ids=lambda file: Path(file).name,
)
def test_the_summary_fits_on_a_screen(file):
    outcome = cestea("run", file)
    assert 2 < len((outcome.out + outcome.err).splitlines()) <= 60


def test_it_spells_out_each_step_of_the_method():
    """SIMPLE has 1 MEUR of equipment, no ratio factors, and a TCOP of 100 + 50 kEUR/a for 1,000 t/a."""
    assert (
        "TPEC → FCI → TCI → TCOP → LCOP Total purchased equipment cost (TPEC) 1.00 MEUR "
        "Fixed capital investment (FCI) 1.00 MEUR Total capital investment (TCI) 1.00 MEUR "
        "Total cost of production (TCOP) 150.0 kEUR/a Levelized cost of production (LCOP) 150.0 EUR/t"
    ) in cestea("run", write(SIMPLE)).prose
    assert re.search(r"Unit 100.0 66.7 % █+ Power 50.0 33.3 %", cestea("run", write(SIMPLE)).prose)


def test_a_short_equipment_list_keeps_its_ranges():
    """Dossow et al. 2024, Table 8."""
    text = cestea("run", PLANTS / "wgs-unit.yaml").prose
    assert "WGS reactor 3.10 3.70 4.30" in text
    assert "TPEC 3.29 3.89 4.49" in text


def test_a_long_equipment_list_shows_its_largest_items():
    file = plant(equipment={f"x{n}": {"plant_type": "fluid", "cost": f"{n} MEUR"} for n in range(1, 101)})
    assert re.findall(r"X\d+", cestea("run", file).out) == ["X100", "X99", "X98", "X97", "X96"]
    assert "X50 " in cestea("run", file, "--details").out


@pytest.mark.parametrize("flags", [[], ["--details"]])
def test_a_note_that_holds_for_many_items_is_shown_once(flags):
    sources = {"a": {"cost": "1 MEUR"}, "b": {"cost": "30 MEUR"}}
    file = plant(equipment={f"x{n}": {"plant_type": "fluid", "sources": sources} for n in range(9)})
    notes = cestea("run", file, *flags).out.partition("Notes")[2]
    assert notes.count("\n- ") == 1
    assert "more" in notes


def test_notes_of_one_kind_take_one_bullet_which_is_about_the_largest_cost():
    items = {f"x{n}": {"sources": {"a": {"cost": "9 MEUR"}, f"b{n}": {"cost": f"{50 + n} MEUR"}}} for n in range(40)}
    text = cestea("run", plant(equipment={key: item | {"plant_type": "fluid"} for key, item in items.items()})).prose
    assert re.search(r"Notes - X39: the sources spread [^-]* \(likewise for X38, X37 and 37 more\) --details", text)


def test_notes_beyond_the_room_are_counted(monkeypatch):
    bullets = cestea("run", METHANOL).out.count("\n- ")
    monkeypatch.setattr("cestea_cli.views.pages.summary._MOST_NOTES", 1)
    assert f"- {bullets - 1} more; see --details" in cestea("run", METHANOL).out


def test_an_unmet_expectation_is_in_the_summary():
    file = write(yaml.safe_dump(yaml.safe_load(SIMPLE) | {"expect": {"lcop": {"max": "100 EUR/t"}}}))
    outcome = cestea("run", file)
    assert (outcome.status, "NOT MET" in outcome.out) == (1, True)


def test_a_terminal_shows_the_same_tables_as_a_pipe(monkeypatch):
    piped = cestea("run", METHANOL, "--details").out
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    styled = cestea("run", METHANOL, "--details").out
    assert styled != piped
    assert re.sub("\x1b\\[[0-9;]*m", "", styled) == piped


def test_an_unknown_extension_gets_the_table_and_a_note():
    outcome = cestea("run", write(SIMPLE), "--output", "table.docx", "--strict")
    assert (outcome.status, "note: this extension is unknown" in outcome.err) == (0, True)
    assert "LCOP" in Path("table.docx").read_text("utf-8")
    assert cestea("run", write(SIMPLE), "--output", "table.txt").err == ""


def test_explain_suggests_the_line_that_ends_in_the_name():
    assert "fixed.labor" in refusal("explain", write(SIMPLE), "labor")
