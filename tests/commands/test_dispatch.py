"""`cestea dispatch`, on a plant small enough to work out by hand."""

import numpy as np
import pytest
from downloads import alternating, save
from helpers import ROOT, SIMPLE, cestea, data, refusal, sets, write
from square_days import on_sun

CASES = ROOT / "tests" / "data" / "hourly"


def test_the_summary_gives_the_years_totals():
    prose = cestea("dispatch", alternating()).prose
    assert "8,760 hours of 2023" in prose
    assert "LCOP 1,000.0 EUR/t" in prose
    assert "Wind 10 MW 43.80 4,380 Electrolyzer 5 MW 30.66 6,132 Curtailed (30.0 %) 13.14" in prose
    assert "Electrolyzer 0 4,380 4,380 0" in prose
    assert "Feb 3,360.0 1,008.0 47.04" in prose
    assert "perfect foresight" in prose


def test_a_rate_below_what_the_plant_could_make_explains_its_curtailment():
    assert "the electrolyzer has room" not in cestea("dispatch", alternating()).prose
    assert "the electrolyzer has room" in cestea("dispatch", "plant.yaml", "--set", "product.rate=300 t/a").prose


def test_the_csv_has_a_row_for_each_hour():
    rows = cestea("dispatch", alternating(), "--format", "csv").rows
    assert len(rows) == 8760
    assert rows[1] == {
        "hour": "2",
        "time": "2023-01-01T01:00Z",
        "generators.wind [MW]": "2.0",
        "electrolyzer [MW]": "2.0",
        "curtailed [MW]": "0.0",
        "hydrogen [t/h]": "0.04",
        "product [t/h]": "0.04",
    }


def test_the_grids_hourly_emission_factor_is_shown():
    save("co2 [g/kWh]", ["100", "300"] * 4380, name="co2.csv")
    grid = sets("operation.grid.price=50 EUR/MWh", "operation.grid.emission_factor.file=co2.csv")
    assert "Emission factor 200 g/kWh" in cestea("dispatch", alternating(), *grid).prose
    assert cestea("dispatch", "plant.yaml", *grid, "--format", "csv").rows[1]["emission_factor [t/MWh]"] == "0.3"


def test_the_json_balances_in_each_hour_and_adds_up_to_the_lines():
    year = data("dispatch", CASES / "case-c.yaml")
    column = {name: np.array([hour[name] for hour in year["hours"]]) for name in year["units"]}
    supply = column["generators.wind"] + column["generators.solar"] + column["purchased"]
    assert supply == pytest.approx(column["electrolyzer"] + column["synthesis"] + column["curtailed"], abs=1e-6)
    stored = column["hydrogen_level"] - np.roll(column["hydrogen_level"], 1)
    assert stored == pytest.approx(column["hydrogen"] - 0.195 * column["product"], abs=1e-6)
    assert column["product"].sum() == pytest.approx(100_000)
    assert column["purchased"] @ column["price"] == pytest.approx(year["lines"]["variable.grid"]["mean"], abs=1)


@pytest.mark.parametrize(
    ("case", "words"), [("a", ["Solar", "Output of hydrogen"]), ("f", ["Purchase price", "Hydrogen storage"])]
)
def test_the_figure_names_what_the_plant_has(case, words, tmp_path):
    assert cestea("dispatch", CASES / f"case-{case}.yaml", "--plot", "year.svg").status == 0
    drawing = (tmp_path / "year.svg").read_text("utf-8")
    assert all(word in drawing for word in ["Yearly flows", "The week most like the year", "Duration curves", *words])


def test_a_plant_without_operation_is_refused():
    assert "needs an operation block" in refusal("dispatch", write(SIMPLE))


def test_every_carrier_of_a_network_balances_in_each_hour_and_adds_up_to_its_lines():
    year = data("dispatch", CASES / "case-j.yaml")
    column = {
        name.removeprefix("converters."): np.array([hour[name] for hour in year["hours"]]) for name in year["units"]
    }
    assert column["gasifier.output"] == pytest.approx(
        column["plain.used.syngas"] + column["enriched.used.syngas"], abs=1e-5
    )
    supply = column["stack.output"] + column["stores.tank.discharge"]
    assert supply == pytest.approx(column["enriched.used.hydrogen"] + column["stores.tank.charge"], abs=1e-6)
    assert column["markets.wood.purchased"] == pytest.approx(0.26 * column["gasifier.output"], abs=1e-6)
    for name in ("converters.plain.output", "converters.enriched.used.hydrogen", "markets.wood.purchased"):
        assert column[name.removeprefix("converters.")].sum() == pytest.approx(
            year["lines"][f"operation.{name}"]["mean"]
        )
    prose = cestea("dispatch", CASES / "case-j.yaml", "--plot", "year.svg").prose
    assert all(words in prose for words in ("Syngas, GWh/a", "Biomass, t/a", "Wood is bought at 110.0 EUR/t"))


def test_the_rows_hold_every_weather_year_unless_one_is_chosen():
    arguments = "dispatch", CASES / "case-n.yaml", "--set", "operation.weather_years=[2011, 2012]", "-f", "csv"
    assert [row["year"] for row in cestea(*arguments).rows] == ["2011"] * 8760 + ["2012"] * 8784
    assert cestea(*arguments, "--year", 2012).rows[0]["time"] == "2012-01-01T00:00Z"
    assert "choose from 2011, 2012" in refusal(*arguments, "--year", 2013)


def test_a_suppliers_operation_is_shown_if_it_is_the_only_one():
    hourly = on_sun(product={"name": "hydrogen"}).rename("hydrogen.yaml")
    stream = "  h2: {kind: feedstock, per_product: 0.5 t/t, supplier: hydrogen}\n"
    file = write(f"{SIMPLE}{stream}suppliers: {{hydrogen: {{extends: {hourly}}}}}\n")
    assert sum(hour["product"] for hour in data("dispatch", file)["hours"]) == pytest.approx(500)
    assert "no supplier 'ammonia'" in refusal("dispatch", file, "--supplier", "ammonia")
