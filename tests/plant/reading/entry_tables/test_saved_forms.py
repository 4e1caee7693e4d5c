"""Equipment and streams from CSV and xlsx files."""

import pytest
import xlsxwriter
from helpers import cestea, means, plant, refusal, write
from pytest import approx

CLEAN = "id,plant_type,scale [t/h],specific_cost [kEUR_2023/(t/h)]\nKühler,fluid,2.5,1200\nP-101,solid_fluid,1.125,4\n"
COSTS = {"equipment.Kühler": 3e6, "equipment.P-101": 4500}


def from_table(content, encoding="utf-8", **overrides):
    write("", "items.csv").write_bytes(content.encode(encoding))
    return plant(equipment={"from": "items.csv"} | overrides)


def costs(file):
    return {name: value for name, value in means(file).items() if name.startswith("equipment.")}


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "cp1252"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ","), "utf-8"),
        (CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"), "utf-8"),
        (CLEAN.replace("1200", '"1,200"'), "utf-8"),
        ("sep=;\n" + CLEAN.replace(",", ";"), "utf-8"),
        ("Equipment list, rev. 3\n\n" + CLEAN.replace("\nP", "\n,,,\n\nP"), "utf-8"),
        (
            CLEAN.replace("id,plant_type,scale [t/h]", " Tag , Plant Type,SCALE (t/h)").replace(
                "solid_fluid", "Solid-Fluid"
            ),
            "utf-8",
        ),
        (
            (
                "name,plant_type,scale,unit,specific_cost\nKühler,fluid,2500,kg/h,1.2 MEUR_2023/(t/h)\n"
                "P-101,solid_fluid,27,t/d,4 kEUR_2023/(t/h)\n"
            ),
            "utf-8",
        ),
        ("id,plant_type,scale,specific_cost\n,,t/h,kEUR_2023/(t/h)\n" + CLEAN.partition("\n")[2], "utf-8"),
    ],
)
def test_a_table_as_people_save_it(content, encoding):
    assert costs(from_table(content, encoding)) == approx(COSTS)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN.replace("2.5", "two"), ["cell C2", "not a number"]),
        (CLEAN.replace(",", ";").replace("2.5", "2"), ["cell C3", "1125 or 1.125"]),
        (CLEAN.replace("2.5", "2,5"), ["cell E2", "no heading"]),
        ("id,plant_type,cost [EUR],count\na,fluid,1,\nb,fluid,2,5,\n", ["cell C3", "may be one number"]),
        (CLEAN.replace("scale [", "scal ["), ["cell C1", "did you mean 'scale'"]),
        (CLEAN.replace(" [t/h]", ""), ["cell C2", "pure number"]),
        (CLEAN.replace("P-101", "Kühler"), ["cell A3", "rows 2 and 3"]),
        (CLEAN.replace("P-101", ""), ["no id"]),
        (CLEAN + "Total,,3.6,\n", ["cell A4", "counted again"]),
        (CLEAN.partition("\n")[0], ["no rows"]),
    ],
)
def test_a_fault_names_its_cell(content, said):
    message = refusal("run", from_table(content))
    assert [part for part in said if part not in message] == []


def test_the_plant_file_overrides_rows():
    file = from_table(
        CLEAN, **{"Kühler": {"scale": "5 t/h"}, "P-101": None, "extra": {"plant_type": "fluid", "cost": "1 EUR"}}
    )
    assert costs(file) == approx({"equipment.Kühler": 6e6, "equipment.extra": 1})
    assert "cell D2" in cestea("explain", file, "equipment.Kühler").prose


def test_sources_in_rows_and_renamed_columns():
    write("Block,plant_type,source,cost [MEUR],Remarks\nreactor,fluid,a,3.1,old\nreactor,,b,4.3,new\n", "items.csv")
    file = plant(equipment={"from": {"file": "items.csv", "columns": {"Block": "id"}, "ignore": ["Remarks"]}})
    assert costs(file) == approx({"equipment.reactor": 3.7e6})


def workbook(*extra_cell):
    with xlsxwriter.Workbook("plant.xlsx") as book:
        streams = book.add_worksheet("Streams")
        streams.write_row(0, 0, ["id", "kind", "rate [MW]", "price [EUR/MWh]"])
        streams.write_row(1, 0, [101, "Utility", 1.125, 40])
        equipment = book.add_worksheet("Equipment")
        equipment.write("B1", "Exported list")
        equipment.write_row("B3", ["id", "plant_type", "cost [kEUR]", "count"])
        equipment.write_row("B5", ["pump", "fluid", 1.125])
        if extra_cell:
            equipment.write_formula("E5", *extra_cell)
    return plant(
        product={"rate": "1 t/h"}, equipment="plant.xlsx", streams={"from": {"file": "plant.xlsx", "sheet": "streams"}}
    )


def test_a_workbook():
    lines = means(workbook("=1+1", None, 2))
    assert (lines["equipment.pump"], lines["variable.101"]) == approx((2250, 1.125 * 7500 * 40))


def test_a_number_typed_as_text_in_a_workbook_may_have_two_readings():
    with xlsxwriter.Workbook("items.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "plant_type", "cost [EUR]"])
        sheet.write_row(1, 0, ["pump", "fluid", "4.800"])
    assert "4800 or 4.8" in refusal("run", plant(equipment="items.xlsx"))


def test_a_workbook_with_an_error_cell_or_damage():
    assert "Equipment!E5" in refusal("run", workbook("=1/0", None, "#DIV/0!"))
    write("not a zip", "plant.xlsx")
    assert "not a readable xlsx" in refusal("run", "plant.yaml")
