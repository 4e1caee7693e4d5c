"""No cost is lost or counted twice without a warning."""

import random

import pytest
from helpers import means, plant, write
from listed import costs, listed, said, warnings


def table(*rows):
    return "id,cost [EUR]\n" + "".join(f"{name},{cost}\n" for name, cost in rows)


@pytest.mark.parametrize("names", [("Module 1", "Module 2"), ("Train A", "Train B"), ("Skid I", "Skid II", "Skid III")])
@pytest.mark.parametrize("last", [[], [("Flash drum", 70)]])
def test_twins_that_equal_the_sum_above_them_are_items(names, last):
    rows = [("Compressor", 120), ("Reactor", 380), *((name, 500) for name in names), *last]
    file = listed(table(*rows))
    assert (costs(file), warnings(file)) == (dict(rows), [])


@pytest.mark.parametrize("name", ["Area 100", "Equipment", "Front end", "Pumps"])
def test_a_sum_that_covers_only_a_part_of_the_list_is_counted_with_a_warning(name):
    rows = [("P-1", 1234), ("V-1", 567), (name, 1801), ("K-1", 89)]
    for order in (rows, rows[::-1]):
        assert costs(listed(table(*order))) == dict(rows)
        assert warnings(listed(table(*order))) == [f"counted, though equal to the sum of the rows beside it: '{name}'"]
        assert sum(costs(listed(table(*order), skip=[name])).values()) == 1890
        assert warnings(listed(table(*order), keep=[name])) == []


def test_a_sum_of_the_whole_list_without_a_word_for_total_is_left_out_with_a_warning():
    file = listed(table(("pump", 100_000), ("drum", 50_000), ("Area 100", 150_000)))
    assert costs(file) == {"pump": 100_000, "drum": 50_000}
    assert warnings(file) == ["left out, as equal to the sum of the rows beside it: 'Area 100' (150,000 EUR)"]


def test_every_subtotal_that_is_left_out_is_named_with_its_amount():
    groups = [[(f"P-{at}", at), (f"V-{at}", 1000), (f"Area {at}", 1000 + at)] for at in range(1, 9)]
    (warning,) = warnings(listed(table(*(row for group in groups for row in group))))
    assert all(f"'Area {at}' (1,00{at} EUR)" in warning for at in range(1, 9))


@pytest.mark.parametrize("seed", range(40))
def test_a_random_list_has_the_right_total_or_a_warning(seed):
    draw, rows, total = random.Random(seed), [], 0
    for area, name in enumerate(draw.sample(["Synthesis", "Area 200", "Feed", "Subtotal", "Pumps", "A300"], 3)):
        items = [(f"P-{area}{at}", draw.choice([10, 20, 30, 50, 1234])) for at in range(draw.randint(2, 4))]
        subtotal = [(name, sum(cost for _, cost in items))] if draw.random() < 0.6 else []
        rows += subtotal + items if seed % 2 else items + subtotal
        total += sum(cost for _, cost in items)
    file = listed(table(*rows))
    assert sum(costs(file).values()) == total or warnings(file)


def test_the_last_total_tells_a_subtotal_from_an_item_that_equals_a_sum_by_chance():
    items = [("E-1", 30), ("Cooling", 110), ("E-3", 60), ("E-4", 50), ("Module 2", 90)]
    file = listed(table(*items, ("Upstream", 340), ("Total", 340)))
    assert (costs(file), len(warnings(file))) == (dict(items), 1)


@pytest.mark.parametrize(("last", "total"), [(("Summe", 10), 180), (("E-2", 5), 185)])
def test_a_sum_does_not_reach_across_a_subtotal(last, total):
    rows = [("Air separation", 90), ("Reactor", 20), ("Shredder", 60), ("Summe", 170), ("E-1", 10), last]
    assert (sum(costs(listed(table(*rows))).values()), warnings(listed(table(*rows)))) == (total, [])


def test_a_round_cost_that_equals_a_part_of_a_section_gets_a_note():
    file = listed(table(("K-1", 70), ("E-1", 60), ("E-2", 40), ("Utilities", 100), ("Building", 45)))
    assert (sum(costs(file).values()), warnings(file)) == (315, [])
    assert "equal to the sum of some rows beside it: 'Utilities'" in said(file)


def test_a_subtotal_and_a_total_without_names():
    assert costs(listed(table(("K-1", 80), ("V-1", 100), ("", 180), ("", 180)))) == {"K-1": 80, "V-1": 100}


@pytest.mark.parametrize("total", [[], [("Total", 240)]])
def test_a_summary_by_area_above_or_below_the_items(total):
    items, areas = (
        [("P-1", 100), ("V-1", 50), ("P-2", 20), ("V-2", 40), ("E-2", 30)],
        [("Feed", 150), ("Synthesis", 90)],
    )
    for rows in (items + areas + total, areas + total + items):
        assert costs(listed(table(*rows))) == dict(items)
        assert "'Feed' (150 EUR), 'Synthesis' (90 EUR)" in warnings(listed(table(*rows)))[0]


def test_a_lump_sum_that_is_near_the_sum_of_some_rows_is_counted():
    rows = [("K-1", 777), ("Total pumps", 1000), ("V-1", 404), ("V-2", 603), ("V-3", 55)]
    assert costs(listed(table(*rows))) == dict(rows)


def test_a_row_without_an_id_is_skipped_by_its_text():
    rows = "id,remark,cost [EUR]\nP-1,,100\nP-2,,50\n,Total installed,400\n"
    assert "'Total installed' (400 EUR)" in warnings(listed(rows, ignore=["remark"]))[0]
    assert warnings(listed(rows, ignore=["remark"], skip=["Total installed"])) == []


def test_a_total_of_streams_that_has_no_rate():
    write("Utility,Rate [MW],Cost per year\nPower,1,8000\nHeat,2,16000\nTOTAL UTILITY COST,,24000\n", "streams.csv")
    link = {"file": "streams.csv", "columns": {"Utility": "id", "Rate": "rate"}, "ignore_others": True}
    file = plant(
        economics={"full_load_hours": "8000 h"},
        product={"rate": "1 t/h"},
        equipment={"unit": {"plant_type": "fluid", "cost": "1 MEUR"}},
        streams={"from": link | {"defaults": {"kind": "utility", "price": "1 EUR/MWh"}}},
    )
    assert (means(file)["vcop"], warnings(file)) == (24_000, [])
    assert "'TOTAL UTILITY COST'" in said(file)


def test_blocks_above_the_best_header_are_read():
    rows = "Compressors,Price [EUR]\nK-1,700\n\nTag,Price [EUR],Remark\nP-1,20,new\n"
    assert costs(listed(rows, columns={"column A": "id", "Price": "cost"}, ignore_others=True)) == {
        "K-1": 700,
        "P-1": 20,
    }


def test_items_above_the_header_are_named():
    rows = "Compressors,Quote\nK-1,700\n\nid,cost [EUR]\nP-1,20\n"
    assert warnings(listed(rows)) == ["not read, as they are above the header in row 4: 'K-1'"]
    assert warnings(listed(rows, header_row=4)) == []


def test_a_cost_index_that_is_not_used_gets_a_note():
    assert "CEPCI of 397, which is not used" in said(listed("CEPCI,397\nid,cost [EUR]\nP-1,20\n"))
