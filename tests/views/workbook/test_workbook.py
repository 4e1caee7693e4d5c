"""The workbook, recalculated by LibreOffice, against the engine."""

import re
import subprocess
from itertools import accumulate
from pathlib import Path

import numpy_financial
import openpyxl
import pytest
import yaml
from helpers import METHANOL, ROOT, SHIPPED, SIMPLE, WORKED, cestea, result, write
from pytest import approx

# Each plant, with an input to change and its new number. The islanded one takes long to dispatch, and adds nothing.
CHANGES = {file.stem: ("economics.interest_rate", 0.11, "") for file in SHIPPED if file.stem != "islanded-methanol"} | {
    "biocarbon": ("parameters.temperature", 420, "degC"),
    "biomass-to-ft": ("parameters.dry_wood", 30, "t/h"),
    "corn-stover-ethanol": ("equipment.boiler.cost", 90, "MUSD"),
    "ethanol-concept": ("screening.steps", 30, ""),
    "green-ammonia": ("parameters.output", 300, "t/d"),
    "hydrogen": ("economics.interest_rate", 0, ""),
    "methanol-import": ("streams.co2.price", 400, "EUR/t"),
    "power-and-biomass": ("streams.electricity.price", 33, "EUR/MWh"),
    "power-to-methanol": ("parameters.output", 110, "t/h"),
    "solar-fuels": ("parameters.synthesis_pressure", 40, "bar"),
    "wgs-unit": ("equipment.reactor.sources.first.cost", 9, "MEUR"),
    "power-to-methanol:financed": ("economics.lifetime", 19.5, "a"),
    "worked-plant": ("equipment.reactor.scale", 30, "t/h"),
    "turton-7-14": ("equipment.reboiler.conditions.pressure", 60, "barg"),
    "h2a-electrolysis": ("finance.replacements.stacks.every", 7.5, "a"),
    "everything": ("streams.power.price.by_year.2050", 90, "EUR/MWh"),
    "everything:sam": ("economics.lifetime", 19.5, "a"),
    "case-a": ("operation.generators.wind.capacity", 320, "MW"),
    "wide": ("equipment.item_7.sources.a.cost", 500, "EUR"),
    "many-sources": ("equipment.gasifier.scale", 850, "MW"),
    "deep": ("parameters.x", 0.7, ""),
    "losing": ("product.price", 51, "EUR/t"),
    "gaining": ("product.price", 52, "EUR/t"),
    "hopeless": ("product.price", 400, "EUR/t"),
    "supply-chain": ("suppliers.electrolysis.delivery.legs.pipe.loss", 0.2, ""),
    "lenders": ("finance.loan.dscr", 3.1, ""),
    "sam-debt:capped": ("product.price", 0.05, "USD/kWh"),
    "sam-debt:grace": ("finance.loan.grace", 4, "a"),
    "netl-cement": ("equipment.capture.factors.process_contingency", 0.3, ""),
    "share-of-capital": ("equipment.unit.sources.a.cost", 2, "EUR"),
    "on-the-grid": ("operation.electrolyzer.demand", 55, "kWh/kg"),
}


def made_up_plants():
    """Plants whose formulas would pass Excel's limits, and plants with an IRR below zero, above it, and none."""
    pair = {"a": {"cost": "1 EUR", "material_factor": 2}, "b": {"cost": "3 EUR"}}
    many = {
        f"s{at}": {"reference_cost": f"{20 + at * 7 % 31} MEUR_2020", "reference_scale": f"{80 + at} MW"}
        | {"scaling_factor": 0.7, "installation_factor": 2 + at % 7 / 10}
        for at in range(90)
    }
    blocks = {
        "wide": {"equipment": {f"item_{at}": {"plant_type": "fluid", "sources": pair} for at in range(260)}},
        "many-sources": {
            "method": "guthrie_ulrich",
            "equipment": {"gasifier": {"plant_type": "solid_fluid", "scale": "100 MW", "sources": many}},
        },
        "deep": {
            "parameters": {"x": 0.5, "nested": "= " + "ceil(" * 30 + "9 * x" + ")" * 30},
            "equipment": {
                "unit": {"plant_type": "fluid", "cost": "= 1 EUR * (" + " - ".join(["3"] + ["x / 99"] * 90) + ")"}
            },
        },
    }
    for name, price in {"losing": 100, "gaining": 400, "hopeless": 40}.items():
        priced = {"name": "fuel", "rate": "1 t/h", "price": f"{price} EUR/t"}
        blocks[name] = yaml.safe_load(SIMPLE) | {"product": priced, "finance": {}}
    blocks["share-of-capital"] = yaml.safe_load(SIMPLE) | {
        "equipment": {"unit": {"plant_type": "fluid", "sources": pair}},
        "fixed_costs": {"upkeep": {"annual_cost": "= 2 %/a * fci"}},
    }
    blocks["on-the-grid"] = {
        "method": "annuity",
        "product": {"name": "hydrogen", "rate": "10000 t/a", "price": "6000 EUR/t"},
        "operation": {"grid": {"price": "50 EUR/MWh"}, "electrolyzer": {"capacity": "100 MW", "demand": "50 kWh/kg"}},
        "equipment": {"electrolyzer": {"plant_type": "turnkey", "cost": "100 MEUR"}},
        "finance": {},
    }
    return {name: {"basis": {"currency": "EUR", "year": 2023}} | plant for name, plant in blocks.items()}


def plant_named(name, folder):
    stem, colon, scenario = name.partition(":")
    files = (*SHIPPED, *ROOT.glob("tests/data/**/*.yaml"), *folder.glob("*.yaml"))
    return f"{next(file for file in files if file.stem == stem)}{colon}{scenario}"


def assert_within_excels_limits(formula):
    signs = re.findall("[(),]", formula)
    assert len(formula) <= 8192
    assert max(accumulate({"(": 1, ")": -1, ",": 0}[sign] for sign in signs), default=0) <= 64
    arguments = [1]
    for sign in signs:
        if sign == "(":
            arguments.append(1)
        elif sign == ",":
            arguments[-1] += 1
        else:
            assert arguments.pop() <= 255


@pytest.fixture(scope="module")
def recalculated(program, tmp_path_factory):
    """Each workbook as written and with an input changed. openpyxl drops cached values, so all is computed anew."""
    office, folder = program("soffice", "libreoffice"), tmp_path_factory.mktemp("workbooks")
    for name, plant in made_up_plants().items():
        write(yaml.safe_dump(plant, sort_keys=False), folder / f"{name}.yaml")
    for at, (name, (path, number, _)) in enumerate(CHANGES.items()):
        outcome = cestea("report", plant_named(name, folder), "--output", folder / "written.xlsx")
        assert outcome.status == 0, outcome.err
        book = openpyxl.load_workbook(folder / "written.xlsx")
        if "Hourly" in book:
            del book["Hourly"]  # large, and no formula reads it
        for text in (value for sheet in book for row in sheet.values for value in row if isinstance(value, str)):
            if text.startswith("="):
                assert_within_excels_limits(text)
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


def recalculation(folder, state, name):
    return values_of(folder / "done" / f"{state}-{list(CHANGES).index(name)}.xlsx")


def values_of(path):
    """Each line's three cells, and the lines that are marked as out of date."""
    book, lines, fixed = openpyxl.load_workbook(path, data_only=True), {}, set()
    for sheet in (sheet for sheet in book if sheet["F1"].value == "Line"):
        for row in sheet.iter_rows(min_row=2, values_only=True):
            if row[5]:
                lines[row[5]] = row[1:4]
                fixed |= {row[5]} if "OUT OF DATE" in (row[6] or "") else set()
    return lines, fixed, book


def assert_equal(lines, engine, skipped=()):
    assert {name for name in engine if not re.fullmatch(r"(cashflow|yearly)\..*\.-?\d+", name)} <= set(lines)
    for name, cells in lines.items():
        if name not in skipped and engine[name]["min"] is not None:
            assert [min(cells), cells[1], max(cells)] == approx(
                [engine[name][case] for case in ("min", "mean", "max")],
                rel=1e-7 if name.endswith("irr") else 1e-9,
                abs=1e-6 if "cashflow.debt." in name else 1e-9,  # a repaid loan is the rounding error of millions
            ), name


@pytest.mark.parametrize("name", CHANGES)
def test_a_full_recalculation_equals_the_engine(recalculated, name):
    file, (path, number, unit) = plant_named(name, recalculated), CHANGES[name]
    lines, stale, book = recalculation(recalculated, "same", name)
    assert_equal(lines, result(file)["lines"])
    assert (book["Summary"]["C3"].value, book["Summary"]["C5"].value, stale) == (0, 0, set())
    changed, stale, book = recalculation(recalculated, "changed", name)
    assert_equal(changed, result(file, f"{path}={number} {unit}")["lines"], stale)
    assert changed != lines
    assert book["Summary"]["C5"].value > 0
    is_solved = name in ("solar-fuels", "case-a") or book["Summary"]["C6"].value
    assert is_solved or all(line.startswith(("msp", "at_msp.", "cashflow.", "dscr_min")) for line in stale)


def test_a_figure_is_out_of_date_only_after_a_change_that_the_dispatch_stands_on(recalculated):
    assert "operation.curtailment" in recalculation(recalculated, "changed", "case-a")[1]
    assert recalculation(recalculated, "changed", "day-ahead-hydrogen")[1] == set()


def test_every_sheet_that_uses_an_old_dispatch_says_so(recalculated):
    def marked(state):
        book = recalculation(recalculated, state, "on-the-grid")[2]
        return {(sheet.title, row[0]) for sheet in book for row in sheet.values if "OUT OF DATE" in str(row)}

    assert marked("same") == set()
    assert {title for title, _ in marked("changed")} >= {"Summary", "Cash flow", "Production cost", "Returns"}
    assert ("Summary", "Grid electricity") in marked("changed")
    assert not any(title == "Capital" for title, _ in marked("changed"))


@pytest.mark.parametrize(
    ("name", "state", "price"),
    [("losing", "same", 100), ("losing", "changed", 51), ("gaining", "changed", 52), ("hopeless", "changed", 400)],
)
def test_the_irr_is_found_far_from_where_it_was(recalculated, name, state, price):
    expected = numpy_financial.irr([-1e6] + [1000 * (price - 50)] * 10)
    assert recalculation(recalculated, state, name)[0]["irr"][1] == approx(expected, abs=1e-7)


def test_a_figure_that_has_no_value_says_so_in_words(recalculated):
    lines, _, book = recalculation(recalculated, "same", "hopeless")
    assert lines["irr"] == lines["payback"] == ("n/a",) * 3
    assert [cell.coordinate for sheet in book for row in sheet.rows for cell in row if cell.data_type == "e"] == []


def test_the_sections_add_up_to_lcop(recalculated):
    lines, _, book = recalculation(recalculated, "changed", "power-to-methanol")
    rows = list(book["Production cost"].iter_rows())
    members = rows[[row[0].value for row in rows].index("LCOP by section and unit") :]
    shown = [row[2].value for row in members if row[0].alignment.indent == 2]
    assert [sum(shown), rows[-1][2].value] == approx([lines["lcop"][1]] * 2)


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
    assert len(book["Summary"]._charts) == 4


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
