"""`cestea init --from`, on made-up lists whose purchased costs add up to 200,500."""

# ruff: noqa: E501 - a table reads best on one line

from pathlib import Path

import pytest
import yaml
from helpers import cestea, refusal, result, write
from pytest import approx
from sheets import Shown, workbook

CSV = {
    "plain": ("Name,Cost [USD]\npump,120000\ndrum,80500\n", "USD"),
    "no currency": ("item,price\npump,120000\ndrum,80500\n", "USD"),
    "data frame": (
        ",Unit operation,Purchase cost (10^6 USD),Utility cost (10^6 USD/yr)\nP1,Pump,0.12,3\nV1,Drum,0.0805,0\n",
        "USD",
    ),
    "data frame with a counter": (
        ",unit,purchase_cost_usd,installed_cost_usd\n0,P1,120000,3e5\n1,V1,80500,2e5\n",
        "USD",
    ),
    "camel case": ("unitId,installedCost,purchaseCost\nP1,3e5,120000\nV1,2e5,80500\n", "USD"),
    "estimator": (
        "Project: Demo\nEquipment summary\n\nArea Name,Component Name,Component Type,Total Direct Cost,Equipment Cost,Equipment Weight\n"
        ",,,(USD),(USD),LBS\nMain Area,P-1,DCP CENTRIF,300000,120000,900\nMain Area,V-1,DVT CYLINDER,200000,80500,5000\n",
        "USD",
    ),
    "dollar signs": (
        'Tag,Description,Purchased Cost\nP-1,Pump,"$120,000"\nV-1,Drum,"$80,500"\n,Total,"$200,500"\n',
        "USD",
    ),
    "grouped": ('Tag,Cost (USD)\nP-1,"120,000"\nV-1,"80,500"\n', "USD"),
    "thousands in the title": (
        "Table 4: Equipment costs (thousands of dollars)\nEquipment,Cost\nPump,$120\nDrum,$80.5\n",
        "USD",
    ),
    "thousands in a footnote": ("Equipment,Cost\nPump,120\nDrum,80.5\n\nAll costs in kEUR and without VAT.\n", "EUR"),
    "other dollars in the title": ("All costs in CAD\nEquipment,Cost\nPump,$120000\nDrum,$80500\n", "CAD"),
    "price and amount": (
        "No.,Tag,Qty,Unit price [EUR],Total price [EUR]\n1,P-1,2,60000,120000\n2,V-1,1,80500,80500\n",
        "EUR",
    ),
    "price of one": ("Tag,Quantity,Unit cost (£)\nP-1,2,60000\nV-1,1,80500\n", "GBP"),
    "cost of all, by its total": ("Tag,Qty,Cost [USD]\nP-1,2,120000\nV-1,1,80500\nTotal,,200500\n", "USD"),
    "currency column": ("Tag,Price,Currency\nP-1,120000,CHF\nV-1,80500,CHF\n", "CHF"),
    "sections": (
        "Tag,Service,Cost (k$)\nArea 100 - Feed,,\nP-101,Feed pump,70\nP-102,Feed pump,50\nSubtotal,,120\nArea 200 - Storage,,\n"
        "V-201,Drum,80.5\nSubtotal,,80.5\nTotal equipment,,200.5\nContingency (10 %),,20\nGrand total,,220.5\n",
        "USD",
    ),
    "names that repeat": ("Equipment,Cost [USD]\nPump,70000\nPump,50000\nDrum 2.5 bar,80500\n", "USD"),
    "blocks by kind": (
        'Pumps,Type,Power (kW),Purchased Equipment Cost,Bare Module Cost\nP-101,Centrifugal,50,"$ 120,000","$ 400,000"\n\n'
        'Vessels,Orientation,Height (m),Diameter (m),Purchased Equipment Cost,Bare Module Cost\nV-101,Vertical,5,2,"$ 80,500","$ 300,000"\n',
        "USD",
    ),
    "another table below": (
        "Tag,Cost [USD]\nP-1,120000\nV-1,80500\n\nUtilities\nTag,Power [kW]\nP-1,55\nK-9,700\n",
        "USD",
    ),
    "in columns": ("Item,P-1,V-1\nType,Pump,Drum\nWeight [kg],900,5000\nEquipment cost [USD],120000,80500\n", "USD"),
    "header of two rows": (
        "Equipment,Installed,Purchased\nNo.,Cost ($),Cost ($)\nP-1,300000,120000\nV-1,200000,80500\n",
        "USD",
    ),
    "scaled quotes": (
        "Equipment No.,Title,Vendor,Original cost,Year of quote,Scaling exp,Inst factor,Purch cost in project year,Inst cost in project year\n"
        "P-1,Pump,A,90000,2009,0.8,2.3,120000,276000\nV-1,Drum,B,70000,2010,0.7,1.5,80500,120750\n",
        "USD",
    ),
    "tabs": ("Tag\tMaterial\tCost, USD\nP-1\tSS316\t120000\nV-1\tCS\t80500\n", "USD"),
    "keys of the plant file": (
        "id,plant_type,scale,unit,specific_cost [EUR_2023/kW],Remark\nK-1,fluid,1.2,MW,100,new\nM-1,solid,805,kW,100,\n",
        "EUR",
    ),
    "outline": (
        "WBS,Description,Cost (kUSD)\n1,Front end,120\n1.1,Pump,70\n1.2,Cooler,50\n2,Back end,80.5\n2.1,Drum,80.5\n",
        "USD",
    ),
    "pivot table": (
        "Area,Tag,Cost [USD]\n100,P-1,70000\n,P-2,50000\n100 Total,,120000\n200,V-1,80500\n200 Total,,80500\nGrand Total,,200500\n",
        "USD",
    ),
    "settings above": (
        "Project:,Demo,,Date:,2021-05-03\nCurrency:,EUR\n\nItem,Tag,Qty,Price\n1,P-1,2x,60000\n2,V-1,1,80500\n",
        "EUR",
    ),
    "standby items": (
        'Quantity/Standby,Name,Unit Cost ($),Cost ($)\n1 / 1,P-1,"60,000","120,000"\n1 / 0,V-1,"80,500","80,500"\n',
        "USD",
    ),
    "bare module": ("Tag,Fm,Cp0 ($),Cp ($),CBM ($)\nP-1,1.5,80000,120000,300000\nV-1,1,80500,80500,200000\n", "USD"),
    "accounting": ('Tag,Cost\nP-1," $ 120,000 "\nM-1," $ -   "\nV-1," $ 80,500 "\n', "USD"),
    "factors below": (
        "Name,Cost [USD]\nP-1,120000\nV-1,80500\nTotal,200500\nLang factor,4.74\nFixed capital investment,950370\n",
        "USD",
    ),
    "German estimates": ("Apparat;Kosten\nPumpe;ca. 120.000 €\nBehälter;0,0805 Mio. €\n", "EUR"),
    "German in columns": (";Einheit;P-1;B-1\nLeistung;kW;55;\nAnschaffungskosten;T€;120;80,5\n", "EUR"),
    "German": (
        "Pos.;Bezeichnung;Werkstoff;Kosten [€]\n1;Pumpe;1.4571;120.000\n2;Behälter;P265GH;80.500\n;Summe;;200.500\n",
        "EUR",
    ),
    "German offer": (
        "Angebot Nr. 4711;;;;\nDatum:;03.04.2022;;;\n\nPos;Benennung;Menge;Einzelpreis;Gesamtpreis\n1.1;Pumpe;2;60.000,00 €;120.000,00 €\n"
        "1.2;Behälter;1;80.500,00 €;80.500,00 €\n;Nettosumme;;;200.500,00 €\n;zzgl. 19 % MwSt.;;;38.095,00 €\n;Gesamtbetrag;;;238.595,00 €\n",
        "EUR",
    ),
    "German bill": (
        "Pos;Bezeichnung;Menge;Einheit;EP [€];Unit\n1;Pumpe;2;Satz;60000;Synthese\n2;Behälter;1;psch;80500;Lager\n",
        "EUR",
    ),
    "German thousands": (
        "Apparat;Anzahl;Stückpreis in T€;Betriebskosten in T€/a\nPumpe;2;60;4\nBehälter;1;80,5;0\n",
        "EUR",
    ),
    "German millions": (
        "Kennzeichen;Investition inkl. Montage (Mio. €);Anschaffungskosten (Mio. €)\nP1;0,3;0,12\nB1;0,2;0,0805\n",
        "EUR",
    ),
    "German without currency": ("Apparat;Preis\nPumpe;120.000,-\nBehälter;80.500,-\n", "EUR"),
}


def drafted(table, *options):
    outcome = cestea("init", "plant.yaml", "--from", table, *options)
    assert outcome.status == 0, outcome.err + Path("plant.yaml").read_text("utf-8")
    return result("plant.yaml")


def tpec(run):
    return run["lines"]["tpec"]["mean"], run["basis"]["currency"]


def checks():
    comments = (line.partition("#")[2].strip() for line in Path("plant.yaml").read_text("utf-8").splitlines())
    return " ".join(filter(None, comments))


@pytest.mark.parametrize(("content", "currency"), CSV.values(), ids=CSV)
def test_a_list_as_people_lay_it_out(content, currency):
    run = drafted(write(content, "list.csv"))
    assert tpec(run) == (approx(200_500), currency), Path("plant.yaml").read_text("utf-8")
    assert run["warnings"] == []


def test_a_simulators_workbook_with_several_sheets():
    utilities = [
        ["Utilities"],
        ["Name", "Rate", "Rate Units", "Cost per Hour", "Cost Units"],
        ["Power", 2384, "KW", 185, "USD/H"],
    ]
    equipment = [
        ["Equipment"],
        ["Name", "Equipment Cost [USD]", "Installed Cost [USD]", "Equipment Weight [LBS]", "Evaluation Errors"],
        ["Pump 1/10 (2.5 bar)", 120000, 300000, 900],
        ["Mixer", 0, 0, 0, "out of range"],
        ["Drum", 80500, 200000, 5000],
    ]
    run = drafted(workbook({"Utilities": utilities, "Equipment": equipment}, corner=(2, 2)))
    assert tpec(run) == (200_500, "USD")
    said = checks()
    assert all(
        guess in said for guess in ("plant type", "cost year", "purchased costs, not installed", "0 for 'Mixer'")
    )


def test_a_header_of_merged_cells_over_formatted_numbers():
    euros = '#,##0 "€"'
    rows = [
        ["Apparateliste, Preisstand 2019"],
        ["Bereich", "Nr.", "Kosten", None],
        [None, None, "montiert", "ab Werk"],
        ["Synthese", "P-1", Shown(3e5, euros), Shown(120000, euros)],
        [None, "B-1", Shown(2e5, euros), Shown(80500, euros)],
        [None, None, None, Shown(200500, euros, "=SUM(D4:D5)")],
    ]
    run = drafted(workbook(rows, merged=["A2:A3", "B2:B3", "C2:D2", "A4:A5"]))
    assert (tpec(run), run["basis"]["year"], run["warnings"]) == ((200_500, "EUR"), 2019, [])


def test_sheets_of_one_plant_are_joined_and_other_cases_are_not():
    header = ["Tag", "Cost [USD]"]
    book = workbook(
        {
            "A100": [header, ["P-1", 70000], ["P-2", 50000]],
            "A200": [header, ["V-1", 80500]],
            "Old": [header, ["P-1", 9]],
        }
    )
    assert tpec(drafted(book)) == (200_500, "USD")
    assert "not 'Old'" in checks()
    Path("plant.yaml").unlink()
    assert tpec(drafted(book, "--sheet", "old")) == (9, "USD")


def test_installed_costs_are_not_taken_for_purchased_ones():
    drafted(write("Tag,Installed cost (2018$)\nP-1,120000\n", "list.csv"))
    written = yaml.safe_load(Path("plant.yaml").read_text("utf-8"))
    assert written["basis"] == {"currency": "USD", "year": 2018}
    assert written["equipment"]["from"]["defaults"] == {"plant_type": "fluid", "scope": "installed"}


def test_what_cannot_be_costed_is_named():
    rows = [["Tag", "Cost [USD]"], ["P-1", 120000], ["K-1", "see offer"], ["V-1", 80500], ["E-1", 7], ["T-1", None]]
    run = drafted(workbook(rows, hidden_rows=[5]))
    assert tpec(run) == (200_507, "USD")
    assert "no amount of money: 'K-1'" in checks()
    assert "hides 'E-1'" in checks()
    assert "'T-1'" in run["warnings"][0]["message"]


def test_the_list_is_found_from_the_plant_files_folder_and_its_text_stays_text():
    Path("cases").mkdir()
    write("", "data/Liste #1.csv").write_bytes('Kühler: {a};Kosten [EUR]\n"x: [1] # y";5\n'.encode("cp1252"))
    assert cestea("init", "cases/a.yaml", "--from", "data/Liste #1.csv").status == 0
    assert result("cases/a.yaml")["lines"]["equipment.x: [1] # y"]["mean"] == 5


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--from", "list.csv"], "no list of equipment"),
        (["--from", "missing.csv"], "does not exist"),
        (["--from", "list.csv", "--sheet", "A"], "only a workbook"),
        (["--from", "list.csv", "--example", "hydrogen"], "either"),
        (["--sheet", "A"], "belongs with --from"),
    ],
)
def test_nothing_is_written_from_what_is_no_list(options, said):
    write("Stream,Flow [kg/h]\nfeed,5\n", "list.csv")
    assert said in refusal("init", "plant.yaml", *options)
    assert not Path("plant.yaml").exists()
