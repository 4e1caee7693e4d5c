"""What `init --from` takes from a file with several blocks, tables or sheets, and what it says about that."""

from pathlib import Path

import pytest
from helpers import cestea, means, refusal, write
from pytest import approx
from sheets import workbook

COSTS = ["Purchased Equipment Cost", "Bare Module Cost"]
BLOCKS = [
    [None, None, "CEPCI", 397],
    ["Blenders", "Type", "Volume (m3)", None, *COSTS],
    ["Compressors", "Type", "Power (kW)", None, *COSTS],
    ["C-101", "Rotary", 363, None, 700, 1900],
    [],
    [36.2, "Pump Type", "Power (kW)", "Pressure (barg)", *COSTS],
    ["P-101", "Piston", 2, 45, 10, 35],
    ["Vessels", "Orientation", "Height (m)", "Pressure (barg)", *COSTS],
    ["Flash", "Vertical", 5, 3, 90, 300],
    ["Other", "Description", None, None, *COSTS],
    [None, None, None, "Total Bare Module Cost", None, 2235],
]
TWO_TABLES = (
    ",Installed Costs ($),\nR-1,360,\nE-1,72,\nTotal,432,\n,,Purchasing Costs ($)\nR-1,,100\nE-1,,20\nTotal,,120\n"
)


def drafted(table, *options):
    """Return what was printed, and the cost of each item."""
    Path("plant.yaml").unlink(missing_ok=True)
    outcome = cestea("init", "plant.yaml", "--from", write(table, "list.csv") if "\n" in table else table, *options)
    assert outcome.status == 0, outcome.err
    found = means("plant.yaml")
    return outcome.out, {name[10:]: cost for name, cost in found.items() if name.startswith("equipment.")}


def test_blocks_by_kind_of_equipment_under_a_cost_index():
    study = [["Parameter", "Base cost"], *([name, 9e6] for name in ("Labour", "Land", "Taxes", "Sales", "Fuel"))]
    out, costs = drafted(workbook({"Uncertainty": study, "Equipment Summary": BLOCKS}))
    assert costs == approx({"C-101": 700 * 797.9 / 397, "P-101": 10 * 797.9 / 397, "Flash": 90 * 797.9 / 397})
    assert "under row 3 of the sheet 'Equipment Summary': 3 items in rows 4, 7, 9, in all 800 USD" in out
    assert "and not 'Uncertainty'; --sheet chooses another" in out


def test_a_count_in_one_block_is_not_taken_from_the_same_place_in_another():
    _, costs = drafted("Pumps,Qty,Unit cost [USD]\nP-1,2,10\n\nVessels,Height (m),Unit cost [USD]\nV-1,7,90\n")
    assert costs == {"P-1": 20, "V-1": 90}


def test_a_count_that_only_a_later_block_has_is_read():
    _, costs = drafted("Vessels,Height (m),Unit cost [USD]\nV-1,7,90\n\nPumps,Qty,Unit cost [USD]\nP-1,2,10\n")
    assert costs == {"P-1": 20, "V-1": 90}


def test_of_two_tables_of_the_same_items_the_purchased_costs_are_read():
    out, costs = drafted(TWO_TABLES)
    assert costs == {"R-1": 100, "E-1": 20}
    assert "in all 120 USD, as its total confirms" in out
    assert "Left out row 8 'Total' (120 USD)" in out
    assert "'Installed Costs ($)' (432), which --header-row 1 chooses" in out
    assert "2 items in rows 2 to 3, in all 432 USD" in drafted(TWO_TABLES, "--header-row", 1)[0]


def test_two_cases_under_the_same_headings_are_not_added_up():
    out, costs = drafted("Case A\nTag,Cost [USD]\nP-1,10\nV-1,90\n\nCase B\nTag,Cost [USD]\nP-1,12\nV-1,95\n")
    assert costs == {"P-1": 10, "V-1": 90}
    assert "(107), which --header-row 7 chooses" in out


def test_tables_of_other_items_under_other_headings_are_joined():
    _, costs = drafted("Tag,Cost [USD]\nP-1,10\nV-1,90\n\nCompressors,Power [kW],Quoted price [kUSD]\nK-1,50,3\n")
    assert costs == {"P-1": 10, "V-1": 90, "K-1": 3000}


def test_another_column_of_costs_can_be_chosen():
    table = "Tag,Cost A [USD],Cost B [USD]\nP-1,10,12\n"
    assert "and not 'Cost B [USD]'; --cost-column chooses another" in drafted(table)[0]
    assert drafted(table, "--cost-column", "cost b")[1] == {"P-1": 12}
    assert "--cost-column 'C'" in refusal("init", "new.yaml", "--from", "list.csv", "--cost-column", "C")


def test_ids_under_headings_that_differ_by_block():
    _, costs = drafted("Reactors,Volume [m3],Cost [EUR]\nR-1,40,900\n\nTag,Description,Cost [EUR]\nP-1,Feed pump,30\n")
    assert costs == {"R-1": 900, "P-1": 30}


@pytest.mark.parametrize("column", ["Cost year\nP-1,525.4,2007.0\nV-1,90,2023.0", "CEPCI\nP-1,397,397\nV-1,90,797.9"])
def test_a_column_that_dates_the_costs(column):
    assert drafted(f"Tag,Cost [USD],{column}\n")[1] == approx({"P-1": 797.9, "V-1": 90})


def test_a_column_of_years_that_cannot_be_read_is_named():
    assert "'Cost year' is not read" in drafted("Tag,Cost [USD],Cost year\nP-1,10,Q3/19\nV-1,90,2021\n")[0]


def test_a_likely_subtotal_is_skipped_and_an_unlikely_one_is_named():
    out, costs = drafted("Tag,Cost [USD]\nP-1,1234\nV-1,567\nFront end,1801\nK-1,89\n")
    assert (sum(costs.values()), "row 4 'Front end' (1,801 USD)" in out) == (1890, True)
    out, costs = drafted("Tag,Cost [USD]\nP-1,100\nV-1,50\nGas cleaning,150\nK-1,80\n")
    assert (sum(costs.values()), "under skip or keep: 'Gas cleaning'" in out) == (380, True)


def test_areas_that_each_have_a_pump_are_one_plant():
    out, costs = drafted("Equipment,Cost [USD]\nPump,100\nTank,200\n\nEquipment,Cost [USD]\nPump,130\nTank,250\n")
    assert (sum(costs.values()), "repeated: 'Pump', 'Tank'" in out) == (680, True)


def test_lists_side_by_side():
    table = "Tag,Cost [USD],,Tag,Cost [USD]\nP-1,100,,{}\nP-2,200,,{}\n"
    assert drafted(table.format("V-1,500", ","))[1] == {"P-1": 100, "P-2": 200, "V-1": 500}
    out, costs = drafted(table.format("P-1,110", "P-2,220"))
    assert (sum(costs.values()), "(330), which --cost-column 'column E' chooses" in out) == (300, True)
    assert drafted("list.csv", "--cost-column", "column E")[1] == {"P-1": 110, "P-2": 220}


def test_an_item_whose_cost_is_in_words_is_warned_of_in_every_run():
    assert drafted("Tag,Cost [USD]\nP-1,100\nK-1.a,see quote\nV-1,700\n")[1] == {"P-1": 100, "K-1_a": 0, "V-1": 700}
    assert cestea("run", "plant.yaml", "--strict").status == 1
