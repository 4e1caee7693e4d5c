"""Every figure of docs/validation.md, and the scripts that derive those which no paper prints."""

import json
import re
import runpy

import pytest
from helpers import PLANTS, ROOT, WORKED, data, means
from published import ROW, Row, compute, number
from pytest import approx

VALIDATION = (ROOT / "docs" / "validation.md").read_text("utf-8")
FIGURES = [Row(*cells) for cells in ROW.findall(VALIDATION)]


@pytest.mark.parametrize("row", FIGURES, ids=lambda row: f"{row.case} {row.line}")
def test_a_published_figure(row):
    value = compute(row.case, row.line, unit=row.published.partition(" ")[2])
    assert row.computed == f"{value:,.{len(row.computed.partition('.')[2])}f}"
    if row.allowed != "not met":
        assert value == approx(number(row.published), rel=number(row.allowed) / 100)


def test_no_published_figure_escapes_its_check():
    rows = [line for line in VALIDATION.splitlines() if line.count("|") >= 7 and "`" in line]
    assert rows
    assert all(map(ROW.match, rows))


def test_the_count_of_studies_with_nothing_fitted():
    table = VALIDATION.partition("### Outside studies")[2].partition("\n#")[0]
    assert "not met" not in table
    names = re.findall(r"^(?:\| )?\*\*", table, re.MULTILINE)
    assert f"**{len(names)} outside studies with nothing fitted**" in VALIDATION


def test_openpyteas_conventions_explain_its_gap():
    file = ROOT / "tests" / "data" / "studies" / "openpytea-reforming.yaml"
    assert means(file, "finance.conventions=cestea")["msp"] / 3.917967 - 1 == approx(-0.044, abs=0.001)


def test_the_worked_plants_figures_are_those_of_its_script():
    derived = runpy.run_path(str(ROOT / "derivations" / "worked_plant.py"))["figures"]()
    expected = json.loads(WORKED.with_suffix(".expected.json").read_text())
    assert derived == {line: approx(cases) for line, cases in expected.items()}


def test_the_cash_flow_is_what_biosteams_script_printed():
    case = ROOT / "tests" / "data" / "cash-flow.yaml"
    printed, lines = json.loads(case.with_suffix(".biosteam.json").read_text()), means(case)
    assert [year["flow"] for year in data("cashflow", case)["years"]] == approx(printed["flows"])
    assert [lines[name] for name in ("npv", "irr", "msp")] == approx([printed[name] for name in ("npv", "irr", "msp")])
    assert f"BioSTEAM {printed['biosteam']}" in VALIDATION


def test_the_costs_listed_for_pypsa_are_those_that_it_found():
    """tests/studies/optimize/test_reference_optima.py holds cestea to them."""
    found = json.loads((ROOT / "benchmarks" / "hourly_peer.json").read_text())
    listed = re.findall(r"^\| ([a-f]) \| [^|]+ \| ([\d,]+) \|$", VALIDATION, re.MULTILINE)
    assert {case: number(cost) for case, cost in listed} == {case: run["cost"] for case, run in found.items()}
    for case, cost in re.findall(r"^\| ([g-m]) \| [^|]+ \| ([\d,]+) \|$", VALIDATION, re.MULTILINE):
        assert f"cost of {cost} EUR" in (ROOT / "tests" / "data" / "hourly" / f"case-{case}.yaml").read_text()


@pytest.mark.parametrize("name", ["power-to-methanol", "biomass-to-ft", "power-and-biomass"])
def test_the_balances_of_the_whole_plants_close(name):
    lines = means(PLANTS / f"{name}.yaml")
    assert [lines[f"balance.{part}.closure"] for part in ("mass", "C", "H", "O")] == approx([1] * 4, abs=0.003)


def test_the_biomass_plant_beside_the_librarys():
    (shown,) = re.findall(r"an FCI of (\S+) M€.*?gives (\S+) M€", VALIDATION, re.DOTALL)
    lines = data("screen", PLANTS / "biomass-to-ft.yaml")["results"][0]["lines"]
    assert list(shown) == [f"{lines[line]['mean'] / 1e6:,.0f}" for line in ("fci", "screening.library.dea_btl")]
