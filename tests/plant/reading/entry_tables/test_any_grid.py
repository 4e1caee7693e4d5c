"""Whatever a table holds, it is costed or refused, and never crashes the program."""

import csv
from pathlib import Path

from helpers import cestea, plant
from hypothesis import given, settings
from hypothesis import strategies as st
from sheets import workbook

WORDS = "|||id|Name|cost [EUR]|Cost|Qty|Unit|source|(USD)|k€|Total|P-1|a.b|from|fluid|plant type|()|["
NUMBERS = "1|2|3|1.200|1,200|$5|0|-4|2020|n/a|40 %|= 1"
CELLS = st.sampled_from([*WORDS.split("|"), *NUMBERS.split("|")])
GRIDS = st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=6)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "layout": st.sampled_from(["rows", "columns"]),
        "ignore_others": st.just(True),
        "number_ids": st.just(True),
        "header_row": st.integers(0, 3),
        "columns": st.sampled_from([{"Cost": "cost [EUR]"}, {"": "id"}, {"column B": "cost"}, {"Qty": "count"}]),
        "defaults": st.just({"plant_type": "fluid"}),
    },
)


@settings(max_examples=80)
@given(GRIDS, OPTIONS, st.sampled_from([None, (), ("A1:B1",), ("A1:A2",), ("B2:B3",)]))
def test_any_grid(grid, options, merged):
    if merged is None:
        with open(table := "list.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(grid)
    else:
        table = workbook(grid, merged=merged)
    Path("draft.yaml").unlink(missing_ok=True)
    assert cestea("run", plant(equipment={"from": {"file": table} | options})).status in (0, 2)
    assert cestea("init", "draft.yaml", "--from", table).status in (0, 2)
