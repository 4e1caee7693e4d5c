"""Tables in the shapes that simulators and people give them."""

import datetime
import gzip

import pytest
from helpers import plant, refusal, write
from listed import costs, lines, listed, said, warnings
from pytest import approx
from sheets import Shown, workbook

from cestea_cli.costing.equipment.sources import ROUTES
from cestea_cli.plant.reading.document import load_document


def test_a_cost_export_with_a_title_other_columns_and_any_names():
    rows = [
        ["Equipment"],
        ["Name", "Equipment Cost [EUR]", "Installed Cost [EUR]", "Material", "Errors"],
        ["Cooler 2.5 bar", 100, 300, "CS", Shown("#DIV/0!", formula="=1/0")],
        ["Cooler 2_5 bar", 30, 90],
        ["Pump (1/10)", 0, 0],
        ["from", 7, 9],
    ]
    options = {"columns": {"Name": "id", "Equipment Cost [EUR]": "cost"}, "ignore_others": True}
    file = listed(workbook(rows, corner=(2, 2)), {"Cooler 2.5 bar": {"count": 2}}, **options)
    assert costs(file) == {"Cooler 2_5 bar_2": 200, "Cooler 2_5 bar": 30, "Pump (1/10)": 0, "from_": 7}
    assert "Cooler 2.5 bar" in said(file)
    assert "leaves out 'Material'" in said(file)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (",name,cost [EUR]\nP1,Pump,5\n", {}),
        (",name,cost [EUR]\n0,P1,5\n", {}),
        (",id,cost [EUR]\n0,P1,5\n", {}),
        (",cost [EUR]\nP1,5\n", {"columns": {"": "id"}}),
        ("Unit,Cost,Cost\nP1,9,5\n", {"columns": {"Unit": "id", "column C": "cost [EUR]"}, "ignore_others": True}),
        ("id,cost [USD]\nid,cost [EUR]\nP1,5\n", {"header_row": 2}),
        ("id,cost [EUR]\nP1,5\n\nid,power\nP1,9\n", {"last_row": 2}),
        ("id,cost [EUR]\nP1,5\nV1,9\nV2,9\n", {"skip": ["v*"]}),
        ("id,cost [EUR]\nP1,5\np1,9\n", {"only": "P1"}),
    ],
)
def test_ids_and_rows_are_found_or_stated(table, options):
    file = listed(table, **options)
    assert (costs(file), warnings(file)) == ({"P1": 5}, [])


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("Equipment,\nName,Equipment Cost [EUR]\na,1\nb,2\n", {}, "unknown column 'Equipment Cost [EUR]'"),
        ("id,cost [EUR],Vendor,Weight,Remark\na,1\n", {}, "ignore_others"),
        ("id,Price [EUR]\na,1\n", {"columns": {"Prize": "cost"}, "ignore_others": True}, "did you mean 'Price'"),
        ("id,cost [EUR]\na,1\nb,3\n", {"only": ["c"]}, "no id of the table matches 'c'"),
        ("id,cost [EUR]\na,1\nb,3\n", {"defaults": {"plant_typ": "fluid"}}, "did you mean 'plant_type'"),
        ("id,cost [EUR]\na,1\nb,3\n", {"defaults": {"plant_type": "fluids"}}, "no plant type 'fluids'"),
        ("id,cost [EUR]\na,1\nb,3\n", {"defaults": {}}, "'plant_type' is missing"),
        ("id,cost [EUR]\na,1,x\nb,3,y\n", {}, "under no heading"),
        ("id,cost [EUR_2018]\na,1\nb,3\n", {"defaults": {"plant_type": "fluid", "cost_year": 2020}}, "money of 2018"),
        ("id,cost [EUR]\na,1\n", {"layout": "wide"}, "rows, columns"),
        ("id,cost [EUR]\na,1\n", {"header_row": "first"}, "a row's number"),
        ("id,cost [EUR]\na,1\n", {"encoding": "zip"}, "unknown encoding"),
    ],
)
def test_one_cause_gives_one_message(table, options, cause):
    message = refusal("run", listed(table, **options))
    assert cause in message
    assert message.count("error:") == 1


def test_a_default_yields_to_a_cell():
    table = "id,cost [USD],cost_year\na,525.4,\nb,100,2023\nc,10 USD_2023,\n"
    write(table, "list.csv")
    link = {"file": "list.csv", "defaults": {"plant_type": "fluid", "cost_year": 2007}}
    assert costs(plant(basis={"currency": "USD", "year": 2023}, equipment={"from": link})) == approx(
        {"a": 797.9, "b": 100, "c": 10}
    )


@pytest.mark.parametrize("route", ROUTES)
def test_a_row_that_is_costed_in_another_way_is_not_blank(route):
    document = load_document(listed("id,cost [EUR]\na,5\nb,\n", {"b": {route: "x"}}))
    assert (set(document.root["equipment"]["b"]), document.remarks) == ({"plant_type", route}, ())


def test_blank_costs_are_named_once_and_can_be_given_elsewhere():
    file = listed("id,cost [EUR]\na,5\nb,\nc,n/a\nd,\ne,\n", {"d": {"cost": "7 EUR"}})
    assert costs(file, "equipment.b.cost=1 EUR") == {"a": 5, "b": 1, "c": 0, "d": 7, "e": 0}
    above = write("extends: plant.yaml\nequipment: {e: {specific_cost: 2 EUR_2023/kW, scale: 4 kW}}\n", "above.yaml")
    assert costs(above)["e"] == 8
    assert warnings(above) == ["the table gives no cost for 'b', 'c', so nothing is counted there"]


@pytest.mark.parametrize(
    "name",
    [
        *("Total", "Totals", "Total:", "TOTAL EQUIPMENT COST", "Sub-total", "Subtotal area 100", "Grand Total", "Sum"),
        *(
            "Summe",
            "Zwischensumme Synthese",
            "Gesamtkosten",
            "TPEC",
            "PEC",
            "total 1",
            "Σ",
            "合计",
            "All equipment",
            "",
        ),
    ],
)
def test_a_total_in_any_wording_is_left_out(name):
    file = listed(f"id,cost [EUR]\npump,100000\ndrum,50000\n{name},150000\n")
    assert (costs(file), warnings(file)) == ({"pump": 100_000, "drum": 50_000}, [])
    assert "left out as the sum" in said(file)


@pytest.mark.parametrize(
    "table",
    [
        "id,cost [EUR]\na,1234\nb,567\nSubtotal,1801\nc,89\nSubtotal,89\nTotal,1890\n",
        "id,cost [EUR]\nTotal,1890\na,1234\nb,567\nc,89\n",
        "id,cost [EUR]\na,1234\nb,567\nc,89\nTotal (rounded),1900\n",
        "id,cost [EUR]\na,1234\nb,567\nc,89\nTotal plant,1890\nTotal,1890\n",
        "id,name,cost [EUR]\na,Pump,1234\nb,Drum,567\nFront end,,1801\nc,Fan,89\n,Everything,1890\n",
        "id,cost [EUR],count\na,617,2\nb,567,1\nc,89,1\nTotal,1890,\n",
    ],
)
def test_subtotals_and_totals_wherever_they_stand(table):
    assert costs(listed(table)) == {"a": 1234, "b": 567, "c": 89}


def test_an_outline_whose_groups_start_with_their_sum():
    table = "id,cost [EUR]\nFront end,120\na,70\nb,50\nBack end,80\nc,60\nd,20\n"
    assert list(costs(listed(table))) == ["a", "b", "c", "d"]


def test_an_unlikely_sum_or_a_formula_shows_a_total_of_unknown_wording():
    assert list(costs(listed("id,cost [EUR]\na,123400\nb,56700\nc,8910\nKokku,189010\n"))) == ["a", "b", "c"]
    rows = [["id", "cost [EUR]"], ["a", 100], ["b", 200], ["X-1", Shown(300, formula="=SUM(B2:B3)")]]
    assert list(costs(listed(workbook(rows)))) == ["a", "b"]


@pytest.mark.parametrize("name", ["P-103", "column", "Sump pump", "c", "103", "ASU"])
def test_an_item_may_cost_what_those_above_it_do(name):
    file = listed(f"id,cost [EUR]\nP-101,100000\nP-102,50000\n{name},150000\nTotal condenser,70000\n")
    assert (sum(costs(file).values()), warnings(file)) == (370_000, [])


@pytest.mark.parametrize(
    "names",
    [
        ("Area 100", "Area 200", "Area 300"),
        ("CAPEX stack", "CAPEX BoP", "CAPEX building"),
        ("Total pumps", "Total vessels", "Total columns"),
        ("Equipment 1", "Equipment 2", "Equipment 3"),
        ("ISBL", "OSBL", "Storage"),
    ],
)
def test_names_of_one_kind_are_all_entries(names):
    table = "id,cost [EUR]\n" + "".join(f"{name},{cost}\n" for name, cost in zip(names, (100, 100, 200), strict=True))
    assert sum(costs(listed(table)).values()) == 400


def test_an_area_amid_the_items_is_not_dropped_for_a_round_sum():
    assert sum(costs(listed("id,cost [EUR]\na,9\nArea 100,5\nb,3\nc,2\n")).values()) == 19


def test_a_subtotal_of_one_kind_and_one_that_is_out_of_date():
    file = listed("id,cost [EUR]\nK-1,70\nTotal compressors,70\nP-1,5\nP-2,6\nTotal pumps,14\n")
    assert (list(costs(file)), warnings(file)) == (
        ["K-1", "P-1", "P-2", "Total pumps"],
        ["counted, though named like a total: 'Total pumps'"],
    )


def test_a_total_alone_is_the_plant():
    assert costs(listed("id,cost [EUR]\nTotal plant,5\n")) == {"Total plant": 5}


def test_a_row_that_may_be_either_is_counted_with_a_warning_until_it_is_listed():
    table = "id,cost [EUR]\npump,100\ndrum,50\nUpstream,150\n"
    assert sum(costs(listed(table)).values()) == 300
    assert "equal to the sum" in warnings(listed(table))[0]
    assert warnings(listed(table, keep=["Upstream"])) == warnings(listed(table, skip=["Upstream"])) == []


def test_a_total_that_does_not_add_up_is_refused():
    assert "counted again" in refusal("run", listed("id,cost [EUR]\na,100\nb,50\nTotal equipment,180\n"))


def test_a_merged_cell_holds_for_each_row_unless_it_adds_up():
    rows = [["id", "cost [EUR]", "cost_year"], ["Area 1"], ["a", 525.4, 2007], ["b", 525.4], ["c", 1, 2023]]
    found = costs(listed(workbook(rows, merged=["A2:C2", "C3:C4"])))
    assert list(found) == ["a", "b", "c"]
    assert found["a"] == found["b"] > 700
    assert "B3:B4" in refusal("run", listed(workbook(rows, merged=["B3:B4"])))


def test_hidden_rows_are_counted_with_a_warning_until_the_file_says_otherwise():
    book = workbook([["id", "cost [EUR]"], ["new", 1], ["old", 5]], hidden_rows=[3])
    assert (costs(listed(book)), len(warnings(listed(book)))) == ({"new": 1, "old": 5}, 1)
    assert costs(listed(book, hidden="skip")) == {"new": 1}
    assert warnings(listed(book, hidden="read")) == []


def test_ids_that_differ_only_in_case_or_not_at_all():
    assert "differ only in case" in warnings(listed("id,cost [EUR]\nP-1,1\np-1,5\n"))[0]
    assert len(warnings(listed("id,cost [EUR]\nP-1,1\n", {"p-1": {"plant_type": "fluid", "cost": "5 EUR"}}))) == 1
    assert costs(listed("id,cost [EUR]\na,1\na,5\na_2,9\n,4\n", number_ids=True)) == {
        "a": 1,
        "a_3": 5,
        "a_2": 9,
        "row 5": 4,
    }


def test_a_legacy_encoding_is_stated_or_noted():
    write("", "list.csv").write_bytes("id,plant_type,cost [EUR]\n压缩机,fluid,5\n".encode("gbk"))
    assert "Windows-1252 was assumed" in said(plant(equipment="list.csv"))
    assert costs(plant(equipment={"from": {"file": "list.csv", "encoding": "gbk"}})) == {"压缩机": 5}


def test_a_gzipped_table():
    write("", "list.csv.gz").write_bytes(gzip.compress(b"id,cost [EUR]\na,5\n"))
    assert costs(listed("list.csv.gz")) == {"a": 5}


def with_streams(tables):
    return plant(
        economics={"full_load_hours": "1000 h"},
        product={"rate": "1 t/h"},
        equipment={"unit": {"plant_type": "fluid", "cost": "1 MEUR"}},
        streams={"from": tables},
    )


def flows(book, **options):
    link = {"file": str(book), "layout": "columns", "ignore_others": True, "defaults": {"kind": "consumable"}}
    return with_streams(link | options)


def test_streams_in_columns_are_recognised():
    write(",Unit,wood,lime\nkind,,feedstock,consumable\nrate,t/h,2,1\nprice,EUR/t,10,5\n", "streams.csv")
    assert lines(with_streams("streams.csv"), "variable.") == {"wood": 20_000, "lime": 5000}


def test_blocks_of_streams_with_numbers_and_dates_as_names():
    rows = [
        [None, "Unit", 27, datetime.date(2022, 5, 2)],
        [],
        ["Temperature", "C", 193.3, 565],
        ["Mass Flow", "kg/s", 1, 2],
        [None, None, "34-2"],
        [],
        ["Temperature", "C", 40],
        ["Mass Flow", "t/h", 3],
    ]
    assert lines(flows(workbook(rows), columns={"Mass Flow": "rate"}), "flow.") == approx(
        {"27": 3600, "2022-05-02": 7200, "34-2": 3000}
    )


def test_blocks_of_streams_with_compositions_and_a_name_that_comes_twice():
    def block(names, rates):
        return [
            [None, *names],
            ["Source", *"-" * len(names)],
            ["flow (kg/hr)", *rates],
            ["Composition:"],
            ["Water", 1],
            [],
        ]

    book = workbook(block(["lime", "water"], [2000, 5]) + block(["yeast", "water", "d1"], [300, 6, 7]))
    assert lines(flows(book, columns={"flow": "rate"}, only=["lime", "yeast"]), "flow.") == approx(
        {"lime": 2000, "yeast": 300}
    )
    assert "'water' is given in the cells" in refusal("run", flows(book, columns={"flow": "rate"}))


def test_a_stream_table_that_repeats_its_labels_for_each_phase():
    table = "Material\nStream Name,Units,FEED,PURGE\nFrom,,,V1\n"
    table += "Mass Flows,kg/hr,900,100\nVapor Phase\nMass Flows,kg/hr,400,100\n"
    file = flows(write(table, "streams.csv"), columns={"Mass Flows": "rate"})
    assert lines(file, "flow.") == approx({"FEED": 900, "PURGE": 100})
    assert "again in row 6" in warnings(file)[0]
    assert warnings(flows("streams.csv", columns={"row 4": "rate"})) == []


def test_several_tables_add_entries_or_keys_but_give_no_number_twice():
    write("id,rate [t/h]\nwood,2\nlime,1\nmix,3\n", "rates.csv")
    write("id,kind,price [EUR/t]\nwood,feedstock,10\n", "prices.csv")
    rates = {"file": "rates.csv", "defaults": {"kind": "byproduct", "price": "1 EUR/t"}}
    assert lines(with_streams([rates, "prices.csv"]), "variable.") == {"wood": 20_000, "lime": -1000, "mix": -3000}
    assert "here and at rates.csv" in refusal("run", with_streams([rates, "rates.csv"]))


def test_streams_in_columns_without_a_layout_get_the_hint():
    write(",Unit,wood,lime\nMass Flow,t/h,2,1\n", "streams.csv")
    assert "layout: columns" in refusal("run", with_streams("streams.csv"))
