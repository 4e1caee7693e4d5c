"""`cestea library` as a catalogue."""

from pathlib import Path

import pytest
import yaml
from helpers import cestea, data, plant, refusal, result
from pytest import approx


def found(*words):
    return {entry["id"] for entry in data("library", *words)["entries"]}


def test_bare_it_shows_groups_and_its_data_holds_everything():
    page, entries = cestea("library").out, data("library")["entries"]
    assert len(page.splitlines()) < 32
    for kind in {entry["kind"] for entry in entries}:
        assert [kind, str(sum(entry["kind"] == kind for entry in entries))] in [
            row.split()[:2] for row in page.splitlines()
        ]


@pytest.mark.parametrize("words", [[], ["search", "batteries"], ["show", "battery_li_ion"]])
def test_every_csv_starts_with_the_same_columns(words):
    assert cestea("library", *words, "--format", "csv").out.startswith(
        "id,kind,subject,fields,needs,citation,checked,note"
    )


def test_every_cost_has_its_citation_scope_range_and_grade():
    costs = [e for e in data("library")["entries"] if e["kind"] in ("technology", "equipment", "correlation")]
    assert len(costs) > 500
    assert [e["id"] for e in costs if not all(e[key] for key in ("citation", "label", "scope", "valid", "grade"))] == []


@pytest.mark.parametrize(
    ("words", "wanted", "unwanted"),
    [
        ("electrolyser", {"pem_electrolyzer", "dea_ael_10"}, "dea_hb"),
        ("CO₂ capture", {"capture_cement", "dac_solid", "netl_cansolv"}, "netl_co2_compressor"),
        ("carbon capture", {"capture_post_combustion", "kar11_mea"}, "netl_asu"),
        ("heat exchangers", {"seider.heat_exchanger.kettle", "hum11_water_heater"}, "heat_pump_air"),
        ("hydrogen storage", {"h2_storage_cavern", "dea_h2_tank"}, "battery_li_ion"),
        ("steam turbine", {"steam_turbine", "seider.turbine.steam_condensing"}, "seider.turbine.gas"),
        ("batteries", {"battery_li_ion"}, "wind_onshore"),
        ("solar", {"pv_utility", "texas-2013"}, "wind_onshore"),
        ("fluidised bed gasification", {"gasifier_fluidized_bed", "tan15_gasifier"}, "vliet09_ef"),
        ("grid germany", {"grid_deu"}, "grid_nor"),
        ("UK grid", {"grid_gbr"}, "grid_ukr"),
        ("power and heat", {"wind_onshore", "heat_pump_air"}, "battery_li_ion"),
        ("distillation", {"towler.tray.valve", "seider.tower.shell"}, "turton.dryer.tray"),
        ("crystallisers", {"seider.crystallizer.forced_circulation"}, "seider.evaporator.forced_circulation"),
        ("solar panels", {"pv_utility"}, "huang.solar.tower"),
        ("technologies", {"wind_onshore"}, "dea_hb"),
    ],
)
def test_search_takes_plain_words(words, wanted, unwanted):
    matches = found(words)
    assert wanted <= matches
    assert unwanted not in matches


def test_a_slip_gets_a_suggestion():
    assert "did you mean 'heat exchanger'" in refusal("library", "heat", "exchnager")
    assert "did you mean" not in refusal("library", "ATR")


@pytest.mark.parametrize("entry", ["seider.tank.cone_roof", "seider.platform.tower", "ts08_smr", "dea_pcc"])
def test_a_pasted_cost_draws_no_warning(entry):
    pasted = yaml.safe_load(data("library", "show", entry)["entries"][0]["snippet"])
    assert result(plant(basis={"currency": "EUR", "year": 2023}, **pasted))["warnings"] == []


def test_show_sets_the_sources_side_by_side_as_a_run_does():
    flags = ["--scale", "20 MW", "--year", "2040", "--currency", "USD", "--cost-year", "2022"]
    shown = data("library", "show", "pem_electrolyzer", *flags)
    pasted = yaml.safe_load(shown["entries"][0]["snippet"])
    fci = result(plant(basis={"currency": "USD", "year": 2022}, **pasted))["lines"]["fci"]
    assert [shown["comparison"]["fci"][end] for end in ("min", "mean", "max")] == approx(
        [fci["min"], fci["mean"], fci["max"]]
    )
    assert len(shown["comparison"]["sources"]) == 4


def test_the_page_has_the_sheets_figures():
    page = cestea("library", "show", "pem_electrolyzer", "--year", "2020", "--cost-year", "2020").prose
    assert "Danish Energy Agency 1,050 1,300 1,550 130.00 A" in page
    assert "Danish Energy Agency 1,300 975 650 500 350" in page
    assert "one source only" in cestea("library", "dac_solid").prose


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (["wind_onshore"], "Technology year"),
        (["ammonia_synthesis", "--against", "size"], "Ammonia output [MW]"),
        (["turton.pump.centrifugal"], "Purchased cost"),
        (["han16_asu"], "Installed cost"),
    ],
)
def test_plots(words, text):
    assert cestea("library", "show", *words, "--plot", "cost.svg").status == 0
    assert text in Path("cost.svg").read_text()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["pem_electrolyzer", "--scale", "5 m2"], "--scale 5 m2"),
        (["pem_electrolyzer", "--scale", "0 MW"], "size of zero"),
        (["pem_electrolyzer", "--year", "2070"], "--year 2070"),
        (["pem_electrolyzer", "--currency", "EURR"], "--currency EURR"),
        (["pump", "--plot", "cost.svg"], "name one"),
        (["boehm20_pem", "--year", "2030"], "only a technology"),
        (["seider.conveyor.belt", "--plot", "cost.svg"], "needs a length"),
    ],
)
def test_refusals(words, said):
    assert said in " ".join(refusal("library", "show", *words).split())
    assert not Path("cost.svg").exists()
