"""Decimal marks, and units that are stated in more than one place."""

import pytest
from helpers import SIMPLE, cestea, dollars, plant, refusal, result, write
from pytest import approx
from sheets import Shown, workbook

from cestea_cli.diagnostics import Findings
from cestea_cli.plant.reading.document import load_document
from cestea_cli.studies.sweep import parse_axis


def costed(table, basis=None, **options):
    file = table if table.endswith(".xlsx") else str(write(table, "list.csv"))
    link = {"file": file, "defaults": {"plant_type": "fluid"}} | options
    return plant(basis=basis or dollars(2023), equipment={"from": link})


def outcome(file):
    run = result(file)
    return run["lines"]["tpec"]["mean"], [warning["code"] for warning in run["warnings"]]


@pytest.mark.parametrize(
    ("table", "options", "tpec"),
    [
        ('id,cost [USD]\na,"120,000"\nb,"1,280,500"\n', {}, 1_400_500),
        ("id;cost [USD]\na;120.000\nb;1.280.500\n", {}, 1_400_500),
        ("id;cost [USD]\na;$1.200\nb;0,5\n", {}, 1200.5),
        ("id;cost [USD]\na;1.200\nb;300,-\n", {}, 1500),
        ("id;cost [USD]\na;1,200\nb;1 300,5\n", {}, 1301.7),
        ('id,cost\na,"$120,000"\n', {}, 120_000),
        ('id,cost [USD]\na,"120,000"\n', {"decimal_mark": "point"}, 120_000),
        ('id,cost [USD]\na,"120,000"\n', {"decimal_mark": "comma"}, 120),
        ("id,cost [USD]\na,120.000\n", {"decimal_mark": "comma"}, 120_000),
        ("id,cost [MUSD]\na,1.125\n", {}, 1_125_000),
    ],
)
def test_the_decimal_mark_is_shown_or_stated(table, options, tpec):
    assert outcome(costed(table, **options)) == (approx(tpec), [])


@pytest.mark.parametrize(
    "table",
    [
        'id,name,cost [USD]\na,"1,4-butanediol pump","120,000"\nb,drum,"80,500"\n',
        'id,weight,cost [USD]\na,"1,5","120,000"\nb,2,"80,500"\n',
        "id;material;cost [USD]\n1.1;1.4571;120.000\n1.2;1.4301;80.500\n",
    ],
)
def test_only_the_numbers_that_are_read_show_the_mark_and_its_lack_is_one_error(table):
    said = refusal("run", costed(table, ignore=["weight", "material"]))
    assert said.count("error") == 1
    assert "120000 or 120" in said
    assert "decimal_mark" in said


def test_a_cell_that_contradicts_the_stated_mark_is_refused():
    assert "decimal comma" in refusal("run", costed("id,cost [USD]\na,1.5\n", decimal_mark="comma"))


def test_three_decimals_of_a_dollar_are_doubted():
    assert outcome(costed("id,cost [USD]\na,250.000\nb,80.500\n")) == (330.5, ["decimal-mark"])


def test_the_plant_files_mark_serves_where_the_table_shows_none():
    write("id;plant_type;cost [EUR]\na;fluid;1.200\n", "list.csv")
    assert outcome(plant(decimal_mark="comma", equipment="list.csv")) == (1200, [])


@pytest.mark.parametrize(
    ("heading", "cell", "tpec"),
    [
        ("cost [kUSD]", "$120", 120e3),
        ("cost [kUSD]", "$1.5M", 1.5e6),
        ("cost (10^6 USD)", "0.15", 150e3),
        ("cost (1000 USD)", "150", 150e3),
        ("Cost ($1000)", "150", 150e3),
        ("Cost (thousands)", "$150", 150e3),
        ("Cost in kUSD", "$150", 150e3),
        ("cost [USD]", "150k", 150e3),
        ("cost [USD]", "1.5 Mio.", 1.5e6),
        ("cost_usd", "150", 150),
        ("cost [USD_2007]", "$525.4", 797.9),  # the CEPCI of 2007 and of 2023
        ("cost (2007$)", "0.5254 kUSD", 797.9),
        ("cost (2007)", "$525.4", 797.9),
    ],
)
def test_a_heading_and_a_cell_combine(heading, cell, tpec):
    assert outcome(costed(f"id,{heading}\na,{cell}\n")) == (approx(tpec), [])


def test_a_dollar_sign_is_the_headings_dollar():
    assert outcome(costed("id,cost [CAD]\na,$120\n", {"currency": "CAD", "year": 2023})) == (120, [])


@pytest.mark.parametrize(
    ("heading", "cell"), [("[kUSD]", "120 USD"), ("[EUR]", "$120"), ("[USD_2007]", "120 USD_2023")]
)
def test_a_cell_that_contradicts_its_heading_stands_with_one_warning(heading, cell):
    assert outcome(costed(f"id,cost {heading}\na,{cell}\nb,{cell}\n")) == (240, ["two-units"])


@pytest.mark.parametrize(
    ("table", "tpec"),
    [
        ("id,cost\n,(USD)\na,5\n", 5),
        ("id,cost\n-,[1000 USD]\na,5\n", 5000),
        ("id,cost [USD]\n,thousands\na,5\n", 5000),
        ("id,cost [kUSD]\n,$\na,5\n", 5000),
        ("id,unit,cost\na,kUSD,5\n", 5000),
        ("id,cost\nunit,1000 USD\na,5 USD\n", 1005),
        ("id,name,cost\n,motor,$1000\na,pump,$5\n", 1005),
        ("id,cost [kUSD],cost unit\na,5,kUSD\n", 5000),
        ("id,cost [USD]\na,5\n\nid,cost [kUSD]\nb,7\n", 7005),
    ],
)
def test_a_row_or_column_of_units(table, tpec):
    assert outcome(costed(table)) == (tpec, [])


@pytest.mark.parametrize(
    "table", ["id,cost [kUSD]\n,USD\na,5\n", "id,cost [MUSD]\n,kUSD\na,5\n", "id,cost [EUR],unit\na,5,USD\n"]
)
def test_a_heading_that_contradicts_them_is_refused(table):
    assert "make them agree" in refusal("run", costed(table))


@pytest.mark.parametrize(
    "title", ["All costs in thousands", "Equipment (k$)", "Table 2: Costs ($000)", "Angaben in TEUR"]
)
def test_a_title_that_speaks_of_thousands_gets_a_warning_until_the_unit_is_stated(title):
    table = f"{title}\nid,cost\na,$120\n"
    assert outcome(costed(table)) == (120, ["two-units"])
    assert outcome(costed(table, columns={"cost": "cost [kUSD]"})) == (120e3, [])
    assert outcome(costed(table.replace("id,cost", "id,cost [kUSD]"))) == (120e3, [])


@pytest.mark.parametrize(
    "title", ["Costs of a plant for 2 million t/a", "Budget 5 MUSD", "Costs of the 2020 study", "Area 1000"]
)
def test_other_titles_get_none(title):
    assert outcome(costed(f"{title}\nid,cost\na,$120\n")) == (120, [])


def test_a_key_replaces_a_unit_that_is_refused_once():
    table = "id,Price (FOB)\na,1\nb,4\n"
    assert refusal("run", costed(table, columns={"Price": "cost"})).count("error") == 1
    assert outcome(costed(table, columns={"Price": "cost [kUSD]"})) == (5000, [])


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("cost", Shown(120, '"$"#,##0'), (120, [])),
        ("cost", Shown(120, '0 "kUSD"'), (120e3, [])),
        ("cost [kUSD]", Shown(120, '"$"#,##0'), (120e3, [])),
        ("cost [kUSD]", Shown(120e3, "#,##0,"), (120e3, [])),
        ("cost [USD]", Shown(120e3, '#,##0,"k"'), (120e3, [])),
        ("cost [USD]", Shown(120, "[$€-407]#,##0"), (120, ["two-units"])),
        ("cost [USD]", Shown(120, '0 "k$"'), (120, ["two-units"])),
    ],
)
def test_a_cells_format_states_a_unit_too(heading, cell, expected):
    assert outcome(costed(workbook([["id", heading], ["a", cell]]))) == expected


@pytest.mark.parametrize(
    ("heading", "cell"),
    [(" [%]", Shown(0.4, "0%")), ("", Shown(0.4, "0.0%")), (" [%]", 40), (" [%]", "40 %"), ("", Shown(40, '0"%"'))],
)
def test_a_percentage_is_applied_once(heading, cell):
    rows = [
        ["id", "plant type", "cost [EUR]", f"stack.share{heading}", "stack.lifetime [h]"],
        ["cells", "electrolyzer", 1e7, cell, 64000],
    ]
    economics = {"lifetime": "20 a", "full_load_hours": "8000 h"}
    run = result(plant(method="annuity", economics=economics, product={"rate": "1 t/h"}, equipment=workbook(rows)))
    assert [span["mean"] for name, span in run["lines"].items() if name.startswith("fixed.stack")] == [
        approx(1e7 * 0.4 * 8000 / 64000)
    ]


def swept(points):
    return cestea("sweep", write(SIMPLE), "--points", points, "--format", "csv")


def test_points_combine_their_units_likewise():
    header = ["equipment.unit.cost [kEUR]", "economics.interest_rate [%]"]
    rows = swept(workbook([header, ["€2000", Shown(0, "0%")], [Shown(1000, '0 "€"'), Shown(0.1, "0%")]])).rows
    annuity = 0.1 / (1 - 1.1**-10)
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx([250, 1000 * annuity + 50])


def test_points_take_a_row_of_units_and_name_a_conflict():
    assert float(swept(write("equipment.unit.cost\n(kEUR)\n2000\n", "points.csv")).rows[0]["lcop [EUR/t]"]) == approx(
        250
    )
    assert "column is in kEUR" in swept(write("equipment.unit.cost [kEUR]\n2000 EUR\n", "points.csv")).err


@pytest.mark.parametrize(
    ("values", "points", "likely"),
    [
        ("4000,6000", [4000, 6000], "4000;6000"),
        ("2000;4000,6000 h", [2000, 4000, 6000], "2000;4000;6000 h"),
        ("2020,2021", [2020, 2021], "2020;2021"),
        ("4000,5 h", [4000.5], "4000;5 h"),
        ("30,10", [30.1], "30;10"),
    ],
)
def test_a_comma_parts_the_values_of_a_sweep_only_if_it_can_be_no_decimal_mark(values, points, likely):
    outcome = cestea("sweep", write(SIMPLE), "--vary", f"economics.full_load_hours={values}", "--format", "csv")
    assert [float(next(iter(row.values()))) for row in outcome.rows] == points
    assert likely in outcome.err.partition("warning")[2]


@pytest.mark.parametrize(("mark", "price", "lcop"), [("decimal_mark: comma", "10,5", 110.5), ("", "10,05", 110.05)])
def test_a_comma_that_is_clearly_decimal_gets_no_warning_in_a_sweep(mark, price, lcop):
    outcome = cestea("sweep", write(SIMPLE + mark), "--vary", f"streams.power.price={price} EUR/MWh", "--format", "csv")
    assert (float(outcome.rows[0]["lcop [EUR/t]"]), outcome.err) == (approx(lcop), "")


@pytest.mark.parametrize("values", ["4000, 6000", "10,20,30", "4000 h,6000 h"])
def test_commas_that_make_no_number_are_refused_in_a_sweep(values):
    assert "with ;" in refusal("sweep", write(SIMPLE), "--vary", f"economics.full_load_hours={values}")


@pytest.mark.parametrize("values", ["10,5;20 EUR/MWh", "10,5..20 EUR/MWh:2"])
def test_a_decimal_comma_among_the_values_of_a_sweep(values):
    rows = cestea("sweep", write(SIMPLE), "--vary", f"streams.power.price={values}", "--format", "csv").rows
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx([110.5, 120])


@pytest.mark.parametrize(
    ("values", "doubts"), [("250.000..300.000 €", 1), ("1.250;2.5 MEUR", 0), ("1.125;2.375 MEUR", 0)]
)
def test_points_that_may_mark_thousands_among_the_values_of_a_sweep(values, doubts):
    parse_axis(load_document(write(SIMPLE)), f"equipment.unit.cost={values}", findings := Findings())
    assert len(findings.of("warning")) == doubts
