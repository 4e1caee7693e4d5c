"""Sums under names that are no total's, and units that stand in unusual places."""

import pytest
from helpers import SIMPLE, plant, result, write
from listed import costs, lines, listed, said, warnings
from sheets import Shown, workbook

ITEMS = {"P-101": 100, "V-101": 50, "P-201": 20, "V-201": 70}


@pytest.mark.parametrize("names", [("A100", "A200"), ("100", "200"), ("Pumps", "Vessels"), ("Reaction", "Separation")])
@pytest.mark.parametrize(
    "rows",
    [
        "P-101,100\nV-101,50\n{},150\nP-201,20\nV-201,70\n{},90",
        "{},150\nP-101,100\nV-101,50\n{},90\nP-201,20\nV-201,70",
    ],
)
def test_round_subtotals_that_part_the_whole_list_are_left_out(names, rows):
    file = listed("id,cost [EUR]\n" + rows.format(*names))
    assert costs(file) == ITEMS
    assert all(f"'{name}'" in warnings(file)[0] for name in names)


@pytest.mark.parametrize("rows", ["P-101,100\nV-101,50\nA100,150", "a,10\nb,20\nc,40\nd,80\ne,150"])
def test_one_round_sum_under_a_tag_is_counted_with_a_warning(rows):
    file = listed(f"id,cost [EUR]\n{rows}")
    assert sum(costs(file).values()) == 300
    assert "counted, though equal to the sum" in warnings(file)[0]


@pytest.mark.parametrize("last", ["Equipment,104000", "Total (rounded),100000", "소계,103692"])
def test_a_rounded_sum_is_left_out(last):
    assert sum(costs(listed(f"id,cost [EUR]\nP-1,12345\nV-1,67891\nE-1,23456\n{last}")).values()) == 103_692


def test_an_average_is_not_counted_without_a_word():
    assert "'Average'" in warnings(listed("id,cost [EUR]\nP-1,100\nV-1,50\nAverage,75"))[0]


def test_a_total_whose_formula_has_no_saved_value():
    file = listed(workbook([["id", "cost [EUR]"], ["a", 100], ["b", 20], ["Total", Shown("", formula="=SUM(B2:B3)")]]))
    assert costs(file) == {"a": 100, "b": 20}


def test_a_total_of_the_rows_that_a_filter_shows():
    rows = [["id", "cost [EUR]"], ["a", 100], ["b", 30], ["c", 7], ["Total", 107]]
    assert costs(listed(workbook(rows, hidden_rows=[3]), hidden="skip")) == {"a": 100, "c": 7}


def test_a_footnote_is_no_item():
    file = listed("id,cost [EUR]\na,100\n\nSource: quotations\n* without spares\n")
    assert (costs(file), warnings(file)) == ({"a": 100}, [])


@pytest.mark.parametrize(("name", "meant"), [("Cost in thousands", "kEUR"), ("Price 2007", "EUR_2007")])
def test_a_multiple_or_year_among_the_words_of_a_heading(name, meant):
    table = f"id,{name} [EUR]\na,5\n"
    assert f"cost [{meant}]" in said(listed(table, columns={name: "cost"}))
    assert not warnings(listed(table, columns={name: f"cost [{meant}]"}))


def test_a_row_of_units_adds_its_year_to_the_headings_multiple():
    file = listed("id,cost [kUSD]\n,2007$\na,5\n")
    assert costs(file, "basis.currency=USD") == {"a": pytest.approx(5000 * 797.9 / 525.4)}  # CEPCI of 2023 and 2007


def streams(table, **options):
    file = table if table.endswith(".xlsx") else str(write(table, "streams.csv"))
    link = {"file": file, "defaults": {"kind": "feedstock", "price": "1 EUR/t"}} | options
    return plant(extends=str(write(SIMPLE, "simple.yaml")), streams={"from": link})


@pytest.mark.parametrize(
    "table",
    [
        ",Unit,A,,,Unit,B\nrate,kg/h,5000,,rate,t/h,2",
        ",Unit,A,Unit,B\nrate,kg/h,5000,t/h,2",
        ",A,,B,\nrate,5000,kg/h,2,t/h",
        ",A,B\nrate t/h,5 *,2",
    ],
)
def test_streams_side_by_side_keep_their_own_units(table):
    found = lines(streams(table, layout="columns"), "variable.")
    assert (found["A"], found["B"]) == (5000, 2000)  # 1000 h at 1 EUR/t


@pytest.mark.parametrize("price", ["€0.05", Shown(0.05, "0.00 €")])
def test_euros_under_a_heading_of_cents(price):
    file = streams(workbook([["id", "rate [MW]", "price [ct/kWh]"], ["A", 1, price]]))
    assert "two-units" in [warning["code"] for warning in result(file)["warnings"]]


@pytest.mark.parametrize("name", ["Utilities", "X-1"])
def test_the_last_total_shows_whether_a_row_is_an_item(name):
    rows = f"id,cost [EUR]\nP-1,100\nP-2,400\n{name},500\nP-3,70\nTotal,"
    with_it = listed(rows + "1070")
    assert (sum(costs(with_it).values()), warnings(with_it)) == (1070, [])
    assert sum(costs(listed(rows + "570")).values()) == 570


def test_subtotals_and_their_total_under_names_of_any_kind():
    file = listed("id,cost [EUR]\nP-1,100\nP-2,400\nFeed,500\nP-3,100\nP-4,200\nRecovery,300\nWorks,800")
    assert list(costs(file)) == ["P-1", "P-2", "P-3", "P-4"]


def test_capital_figures_under_the_total_are_not_counted_without_a_word():
    file = listed("id,cost [EUR]\nP-1,100\nP-2,400\nTotal,500\nInstalled cost,1500\nFCI,2520")
    assert warnings(file) == ["counted, though named like a total: 'Installed cost', 'FCI'"]


def test_a_total_of_streams():
    found = lines(streams("id,rate [t/h]\nwood,2\nlime,5\nTotal feed,7"), "variable.")
    assert found.keys() == {"wood", "lime", "power"}


@pytest.mark.parametrize("label", ["Name (cont.)", "", "Utilities"])
def test_a_block_of_streams_under_another_label(label):
    found = lines(streams(f"Name,A\nrate [t/h],1\n\n{label},B,C\nrate [kg/h],4,8\n", layout="columns"), "variable.")
    assert [found[name] for name in "ABC"] == pytest.approx([1000, 4, 8])


@pytest.mark.parametrize(
    ("title", "meant"), [("(thousands)", "kUSD"), ("Costs in 2007 dollars", "USD_2007"), ("All costs in CAD", "CAD")]
)
def test_a_title_that_gives_the_money_another_meaning(title, meant):
    assert f"cost [{meant}]" in said(listed(f"{title}\nid,cost\na,$5\n"))


def test_the_basis_year_in_a_heading_needs_no_word():
    assert not warnings(listed("id,Price 2023 [EUR]\na,5\n", columns={"Price 2023": "cost"}))


def test_a_key_that_all_rows_lack_leads_to_the_defaults():
    assert "defaults" in said(listed("id,cost [EUR]\na,5\nb,6\n", defaults={}))
