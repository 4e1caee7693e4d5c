import runpy
from pathlib import Path

import numpy as np
import pandas
import pytest
from helpers import METHANOL, ROOT, SIMPLE
from helpers import cestea as command

import cestea

PRICE = "streams.power.price"
UNCERTAIN = SIMPLE + f"uncertainty: {{{PRICE}: {{uniform: [40 EUR/MWh, 60 EUR/MWh]}}}}\n"


@pytest.fixture
def plant():
    """LCOP in EUR/t is 100 plus the price of power in EUR/MWh."""
    return cestea.loads(UNCERTAIN)


@pytest.mark.parametrize(
    "vary",
    [
        {PRICE: "20..40 EUR/MWh:3"},
        {PRICE: ["20 EUR/MWh", "0.03 EUR/kWh", "40 EUR/MWh"]},
        {PRICE: (np.array([20, 30, 40]), "EUR/MWh")},
        {f"{PRICE} [EUR/MWh]": range(20, 41, 10)},
        f"{PRICE}=20;30;40 EUR/MWh",
    ],
)
def test_a_sweep_takes_its_values_in_any_form(plant, vary):
    found = cestea.sweep(plant, vary)
    assert found["lcop"] == pytest.approx([120, 130, 140])
    assert found.to_frame()[PRICE].tolist() == pytest.approx([20, 30, 40])
    assert found.units["lcop"] == "EUR/t"


def test_a_grid_has_an_axis_for_each_path(plant):
    found = cestea.sweep(plant, {PRICE: ([20, 40], "EUR/MWh"), "economics.lifetime": [5, 10, 20]})
    assert found["lcop"].reshape(found.shape) == pytest.approx(np.array([[220, 120, 70], [240, 140, 90]]))


def test_points_come_from_a_data_frame(plant):
    points = pandas.DataFrame({f"{PRICE} [EUR/MWh]": [20.0, 40.0], "economics.lifetime": [5, -1]})
    found = cestea.sweep(plant, points=points)
    assert found["lcop"] == pytest.approx([220, np.nan], nan_ok=True)
    assert found.valid == 1
    assert "1 of 2 points cannot be costed" in found.warnings[-1].message


def test_numbers_without_their_unit_are_refused(plant):
    with pytest.raises(cestea.InputError):
        cestea.sweep(plant, {PRICE: [20, 30]})


def test_a_simulation_keeps_its_samples(plant):
    found = cestea.montecarlo(plant, 40_000, targets="lcop<=145 EUR/t")
    assert found["lcop"] == pytest.approx(100 + found[PRICE])
    assert found.statistics["lcop"].mean == pytest.approx(150, abs=0.1)
    assert found.chances == pytest.approx([0.25], abs=0.01)


def test_sensitivity_solve_and_explain(plant):
    assert cestea.sensitivity(plant).to_frame().loc[0, ["input", "low", "high"]].tolist() == pytest.approx(
        [PRICE, 140, 160]
    )
    assert float(cestea.solve(plant, PRICE, "lcop=175 EUR/t")) == pytest.approx(75)
    assert cestea.explain(plant).formula == "tcop / production"
    with pytest.raises(cestea.InputError, match="did you mean 'lcop'"):
        cestea.explain(plant, "lcoe")


def test_a_cash_flow_has_columns_by_year_and_spans(plant):
    changes = {"finance": {"discount_rate": 0, "tax_rate": 0}, "product.price": "200 EUR/t"}
    found = cestea.cashflow(cestea.override(plant, changes))
    assert found["flow"].sum() == pytest.approx(float(found.lines["npv"])) == pytest.approx(10 * 150_000 - 1e6)


@pytest.mark.parametrize("name", ["sensitivity", "montecarlo", "cashflow", "explain", "screen"])
def test_a_study_prints_what_its_command_prints(name):
    study = getattr(cestea, name)(cestea.load(METHANOL, "financed"))
    assert str(study) == command(name, METHANOL, "--scenario", "financed").out.rstrip()
    assert len(repr(study)) < 120
    assert len(study.to_frame()) > 0
    assert study._repr_html_().count("<div") == study._repr_html_().count("</div>") > 0


def test_a_figure_shows_in_a_notebook(plant):
    assert "<svg" in cestea.evaluate(plant).plot()._repr_svg_()


def test_the_notebook_example_runs(capsys):
    runpy.run_path(str(ROOT / "docs" / "notebook.py"))
    assert "breaks even" in capsys.readouterr().out
    assert Path("price.png").read_bytes().startswith(b"\x89PNG")
    assert "Methanol from bought hydrogen" in Path("methanol.html").read_text()


@pytest.mark.slow
def test_every_study_draws_on_given_axes(plant):
    from matplotlib.figure import Figure

    prices = {PRICE: "20..40 EUR/MWh:3"}
    studies = [
        cestea.sweep(plant, prices),
        cestea.sweep(plant, prices, lines=["lcop", "tcop"]),
        cestea.sweep(plant, prices | {"economics.lifetime": [5, 10]}),
        cestea.sensitivity(plant),
        cestea.sobol(plant, samples=16),
        cestea.montecarlo(plant, 100),
    ]
    figure = Figure(figsize=(14, 9), layout="constrained")
    for study, axes in zip(studies, figure.subplots(2, 3).flat, strict=True):
        assert study.plot(ax=axes) is figure
    assert sum(axes.has_data() for axes in figure.axes) == len(studies) + 2  # a second panel, and a color bar
    figure.savefig("studies.png")
