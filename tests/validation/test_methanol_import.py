"""Schorn et al. 2021."""

import pytest
from helpers import PLANTS, data, means, sets
from pytest import approx

IMPORT = PLANTS / "methanol-import.yaml"

# Schorn et al. 2021, Table 2. Its column headed 2.5 EUR/kg holds the values of 2.7.
HYDROGEN = (1, 1.5, 2, 2.7, 3, 3.5, 4, 4.5)
TABLE_2 = {
    0: (254, 350, 445, 578, 635, 731, 826, 921),
    20: (282, 377, 473, 606, 663, 758, 854, 949),
    40: (310, 405, 500, 634, 691, 786, 881, 977),
    60: (337, 433, 528, 661, 719, 814, 909, 1004),
    80: (365, 461, 556, 689, 746, 842, 937, 1032),
    100: (393, 488, 584, 717, 774, 869, 965, 1060),
    150: (462, 558, 653, 786, 843, 939, 1034, 1129),
    200: (532, 627, 722, 856, 913, 1008, 1103, 1199),
    300: (670, 766, 861, 994, 1051, 1147, 1242, 1337),
    400: (809, 904, 1000, 1133, 1190, 1285, 1381, 1476),
    500: (948, 1043, 1138, 1272, 1329, 1424, 1519, 1615),
    800: (1364, 1459, 1554, 1688, 1745, 1840, 1936, 2031),
}


def table_2(*overrides):
    options = (
        f"streams.co2.price={';'.join(map(str, TABLE_2))} EUR/t",
        f"parameters.hydrogen_at_origin={';'.join(map(str, HYDROGEN))} EUR/kg",
    )
    swept = data("sweep", IMPORT, "--vary", options[0], "--vary", options[1], *sets(*overrides))
    return [point["lines"] for point in swept["points"]], [cell for row in TABLE_2.values() for cell in row]


def test_schorn_table_2_without_interest_on_working_capital():
    points, printed = table_2("economics.working_capital_interest=none")
    assert 2 < max(cell - point["lcop"] for point, cell in zip(points, printed, strict=True)) < 3


def test_schorn_table_2_with_nothing_fitted():
    turton = "labor={annual_cost: null, steps: 12}"
    points, printed = table_2(turton)
    assert [point["lcop"] for point in points] == approx(printed, abs=2.1)
    assert [point["band"] for point in points] == [1 + (cell > 600) + (cell > 1200) for cell in printed]
    points, printed = table_2(turton, "economics.working_capital_interest=none")
    assert [point["lcop"] for point in points] == approx(printed, abs=4.1)
    assert means(f"{IMPORT}:turton_labor")["fixed.labor"] == approx(14 * 1960 * 40)


def test_schorn_table_2_by_one_sweep():
    points, printed = table_2()
    assert [point["lcop"] for point in points] == approx(printed, abs=2)
    assert [point["band"] for point in points] == [1 + (cell > 600) + (cell > 1200) for cell in printed]


@pytest.mark.parametrize(("route", "co2", "gap"), [("chile_usa", 30, 181), ("saudi_arabia_japan", 100, 228)])
def test_schorn_break_even_co2_price(route, co2, gap):
    against = ("--against", f"{IMPORT}:{route}+at_destination", "--hold", "--line", "delivered_cost")
    assert data("solve", f"{IMPORT}:{route}", "--for", "streams.co2.price", *against)["value"] - co2 == approx(
        gap, rel=0.015
    )


@pytest.mark.parametrize(
    ("route", "is_cheaper"),
    [("chile_usa", False), ("australia_japan", False), ("saudi_arabia_germany", False), ("saudi_arabia_japan", True)],
)
def test_schorn_methanol_against_liquid_hydrogen(route, is_cheaper):
    """Section 3.2: methanol wins everywhere at 50 EUR/t of CO2, and on one route alone at 100."""
    for price, wins in ((50, True), (100, is_cheaper)):
        lines = means(f"{IMPORT}:{route}", f"streams.co2.price={price} EUR/t")
        assert (lines["delivered_cost.per_GJ"] < lines["results.liquid_hydrogen"]) == wins
