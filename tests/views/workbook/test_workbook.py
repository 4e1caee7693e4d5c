"""The workbook, recalculated by LibreOffice, against the engine."""

import subprocess
from pathlib import Path

import openpyxl
import pytest
import yaml
from helpers import METHANOL, ROOT, SHIPPED, SIMPLE, WORKED, cestea, result, write
from pytest import approx

# Each plant, with an input to change and its new number.
CHANGES = {
    "biocarbon": ("parameters.temperature", 420, "degC"),
    "biomass-to-ft": ("parameters.dry_wood", 30, "t/h"),
    "corn-stover-ethanol": ("equipment.boiler.cost", 90, "MUSD"),
    "ethanol-concept": ("screening.steps", 30, ""),
    "hydrogen": ("economics.interest_rate", 0, ""),
    "methanol-import": ("streams.co2.price", 400, "EUR/t"),
    "power-and-biomass": ("streams.electricity.price", 33, "EUR/MWh"),
    "power-to-methanol": ("parameters.output", 110, "t/h"),
    "solar-fuels": ("parameters.synthesis_pressure", 40, "bar"),
    "wgs-unit": ("equipment.reactor.sources.first.cost", 9, "MEUR"),
    "power-to-methanol:financed": ("economics.lifetime", 19.5, "a"),
    "worked-plant": ("equipment.reactor.scale", 30, "t/h"),
    "turton-7-14": ("equipment.reboiler.conditions.pressure", 60, "barg"),
    "wide": ("equipment.item_7.sources.a.cost", 500, "EUR"),
}


def plant_named(name, folder):
    stem, colon, scenario = name.partition(":")
    files = (*SHIPPED, *ROOT.glob("tests/data/*.yaml"), folder / "wide.yaml")
    return f"{next(file for file in files if file.stem == stem)}{colon}{scenario}"


@pytest.fixture(scope="module")
def recalculated(program, tmp_path_factory):
    """Each workbook as written and with an input changed. openpyxl drops cached values, so all is computed anew."""
    office, folder = program("soffice", "libreoffice"), tmp_path_factory.mktemp("workbooks")
    sources = {"a": {"cost": "1 EUR", "material_factor": 2}, "b": {"cost": "3 EUR"}}
    items = {f"item_{at}": {"plant_type": "fluid", "sources": sources} for at in range(300)}
    write(yaml.safe_dump({"basis": {"currency": "EUR", "year": 2023}, "equipment": items}), folder / "wide.yaml")
    for at, (name, (path, number, _)) in enumerate(CHANGES.items()):
        assert cestea("report", plant_named(name, folder), "--output", folder / "written.xlsx").status == 0
        book = openpyxl.load_workbook(folder / "written.xlsx")
        assert max(len(str(value)) for sheet in book for row in sheet.values for value in row) < 8192
        book.save(folder / f"same-{at}.xlsx")
        next(row for row in book["Inputs"].rows if row[0].value == path)[1].value = number
        book.save(folder / f"changed-{at}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done", *folder.glob("*-*.xlsx")],
        check=True,
        capture_output=True,
    )
    return folder


def values_of(path):
    """Each line's three cells, and the lines that are marked as standing on a fixed value."""
    book, lines, fixed = openpyxl.load_workbook(path, data_only=True), {}, set()
    for sheet in (book[name] for name in ("Equipment", "Capital", "Production cost", "Workings") if name in book):
        for row in sheet.iter_rows(min_row=2, values_only=True):
            if row[5]:
                lines[row[5]] = row[1:4]
                fixed |= {row[5]} if "fixed value" in (row[6] or "") else set()
    return lines, fixed, book


def assert_equal(lines, engine, skipped=()):
    assert set(lines) == {name for name in engine if not name.startswith("cashflow.") or name.count(".") == 1}
    for name, cells in lines.items():
        if name not in skipped and engine[name]["min"] is not None:
            assert [min(cells), cells[1], max(cells)] == approx(
                [engine[name][case] for case in ("min", "mean", "max")], rel=1e-9, abs=1e-9
            ), name


def test_every_shipped_plant_is_covered():
    assert {file.stem for file in SHIPPED} <= set(CHANGES)


@pytest.mark.parametrize("name", CHANGES)
def test_a_full_recalculation_equals_the_engine(recalculated, name):
    at, file, (path, number, unit) = list(CHANGES).index(name), plant_named(name, recalculated), CHANGES[name]
    lines, _, book = values_of(recalculated / "done" / f"same-{at}.xlsx")
    assert_equal(lines, result(file)["lines"])
    assert (book["Summary"]["C3"].value, book["Summary"]["C5"].value) == (0, 0)
    changed, fixed, book = values_of(recalculated / "done" / f"changed-{at}.xlsx")
    assert_equal(changed, result(file, f"{path}={number} {unit}")["lines"], fixed)
    assert changed != lines
    assert book["Summary"]["C5"].value > 0
    assert name == "solar-fuels" or all(line.startswith(("msp", "cashflow.break_even")) for line in fixed)


def test_values_are_cached_and_inputs_marked():
    cestea("report", WORKED, "--output", "plant.xlsx")
    assert_equal(values_of("plant.xlsx")[0], result(WORKED)["lines"])
    book = openpyxl.load_workbook("plant.xlsx")
    price = next(row for row in book["Inputs"].rows if row[0].value == "streams.electricity.price")
    assert [cell.value for cell in price[1:5]] == [60, "EUR/MWh", "60 EUR/MWh", "worked-plant.yaml:37"]
    assert price[1].fill.fgColor.rgb == "FFFFF9DB"
    assert all(sheet.freeze_panes for sheet in book)


def test_it_has_native_charts_and_a_cash_flow():
    cestea("report", f"{METHANOL}:financed", "--output", "plant.xlsx")
    book = openpyxl.load_workbook("plant.xlsx")
    assert book.sheetnames[:6] == ["Inputs", "Summary", "Equipment", "Capital", "Production cost", "Cash flow"]
    assert len(book["Summary"]._charts) == 3


def test_hostile_names_stay_text():
    hostile = '=HYPERLINK("x")'
    plant = yaml.safe_load(SIMPLE) | {"name": hostile}
    plant["equipment"] = {hostile: {"plant_type": "fluid", "cost": "1 EUR", "section": hostile, "citation": hostile}}
    cestea("report", write(yaml.safe_dump(plant)), "--output", "plant.xlsx")
    cells = [
        cell
        for sheet in openpyxl.load_workbook(Path("plant.xlsx"))
        for row in sheet.rows
        for cell in row
        if "HYPERLINK" in str(cell.value)
    ]
    assert len(cells) > 4
    assert {cell.data_type for cell in cells} == {"s"}
