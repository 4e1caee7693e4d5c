"""Values by year and the points of a sweep find their header as an equipment list does."""

import pytest
from helpers import SIMPLE, cestea, means, write
from sheets import workbook

PRICE = "streams.power.price"


@pytest.mark.parametrize(
    "table",
    [
        '"Prices, by year",\nSecond line,\nyear,power [EUR/MWh]\n1,70\n10,70\n',
        "Outlook,rev. 2\nAnnée,power [EUR/MWh],Remark\n1,70,quoted\n10,70,\n",
        "Outlook\n\nyear;power\n;EUR/MWh\n1;70\n10;70\nSource: own estimate\n",
        [["Outlook"], [], [None, "power [EUR/MWh]", "Year"], [None, 70, 1], [None, 70, 10]],
    ],
)
@pytest.mark.parametrize("column", ["", ", column: power"])
def test_values_by_year_under_a_title(table, column):
    file = write(table, "prices.csv") if isinstance(table, str) else workbook(table)
    found = means(write(SIMPLE), f"{PRICE}={{by_year: {{file: {file}{column}}}}}")
    assert found["variable.power"] == pytest.approx(70_000)  # 1 MW for 1000 h


def test_points_under_a_title_and_over_a_row_of_units():
    book = workbook([["Cases"], [None, PRICE, "economics.lifetime"], [None, "EUR/kWh", "-"], [None, 0.02, 20]])
    (row,) = cestea("sweep", write(SIMPLE), "--points", book, "--format", "csv").rows
    assert float(row["lcop [EUR/t]"]) == pytest.approx(50 + 20)
