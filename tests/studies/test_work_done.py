"""How much work the studies do: on large plants, and on plants that are dispatched hour by hour."""

import re
from pathlib import Path

import pytest
import yaml
from helpers import ROOT, SIMPLE, cestea, data, means, refusal, sets, write
from pytest import approx

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.hourly_operation import problem
from cestea_cli.ledger import program
from cestea_cli.plant.reading.overrides import open_document
from cestea_cli.studies import evaluator
from cestea_cli.studies.uncertainty import sensitivity as tornado
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo

HOURLY = ROOT / "tests" / "data" / "hourly" / "case-a.yaml"
WIND = "operation.generators.wind.capacity"


def large_plant(items, uncertain=False):
    source = {"reference_cost": "2 MEUR_2023", "reference_scale": "8 t/h", "scaling_factor": 0.6}
    item = {"plant_type": "fluid", "scale": "10 t/h", "sources": {"a": source, "b": {"cost": "3 MEUR"}}}
    plant = yaml.safe_load(SIMPLE) | {"equipment": {f"i{at}": item for at in range(items)}}
    if uncertain:
        spread = {"uniform": [0.5, 0.8]}
        plant["uncertainty"] = {f"equipment.i{at}.sources.a.scaling_factor": spread for at in range(items)}
    return build_plant(open_document(str(write(yaml.safe_dump(plant)))))


@pytest.mark.parametrize("uncertain", [False, True])
def test_a_tornado_takes_steps_in_proportion_to_the_plant_and_builds_no_copy(monkeypatch, uncertain):
    plants, steps, plan = [large_plant(items, uncertain) for items in (20, 200)], [], program.plan
    monkeypatch.setattr(tornado, "_INPUTS_AT_ONCE", 16)
    monkeypatch.setattr(evaluator, "build_plant", None)
    monkeypatch.setattr(program, "plan", lambda found, *rest: steps.extend(found) or plan(found, *rest))
    counts = []
    for plant in plants:
        steps.clear()
        tornado.tornado(plant, None, None)
        counts.append(len(steps))
    assert 5 < counts[1] / counts[0] <= 12


def test_uncertain_multipliers_that_the_plant_leaves_out_need_no_copy_each(monkeypatch):
    items = {f"i{at}": {"plant_type": "fluid", "cost": "1 MEUR"} for at in range(20)}
    spreads = {f"equipment.{name}.material_factor": {"uniform": [2, 3]} for name in items}
    file, built = write(yaml.safe_dump(yaml.safe_load(SIMPLE) | {"equipment": items, "uncertainty": spreads})), []
    monkeypatch.setattr(evaluator, "build_plant", lambda *a, **k: built.append(a) or build_plant(*a, **k))
    ends = {(swing["low"], swing["high"]) for swing in data("sensitivity", file, "--line", "tpec")["inputs"]}
    assert (ends, len(built)) == ({(21e6, 22e6)}, 2)


def test_monte_carlo_holds_no_more_arrays_for_more_items():
    small, large = (MonteCarlo(large_plant(items, uncertain=True)).evaluator.program.width for items in (20, 200))
    assert small == large


def test_each_end_of_a_declared_tornado_equals_a_run_with_that_one_input_set():
    plant = yaml.safe_load(SIMPLE) | {"parameters": {"power": "1 MW"}}
    plant["streams"]["power"]["rate"] = "= power"
    ends = {
        "parameters.power": ["0.5 MW", "3 MW"],
        "streams.power.rate": ["800 kW", "900 kW"],
        "streams.power.price": ["0.02 EUR/kWh", "0.09 EUR/kWh"],
        "equipment.unit.cost": ["1 MUSD_2020", "2 MUSD_2020"],
        "economics.capital_factor": ["1.1", "1.5"],
        "equipment.unit.material_factor": ["2", "3"],
        "economics.working_capital": ["1 MEUR", "2 MEUR"],
    }
    file = write(yaml.safe_dump(plant | {"uncertainty": {path: {"uniform": own} for path, own in ends.items()}}))
    found = {swing["input"]: [swing["low"], swing["high"]] for swing in data("sensitivity", file)["inputs"]}
    assert found == {path: approx([means(file, f"{path}={end}")["lcop"] for end in own]) for path, own in ends.items()}


@pytest.fixture
def dispatched(monkeypatch):
    """The points at which the year is dispatched."""
    points, solve = [], problem.dispatch_at
    problem.yearly_totals.cache_clear()
    monkeypatch.setattr(problem, "dispatch_at", lambda own, point: points.append(point) or solve(own, point))
    return points


def test_a_sweep_dispatches_once_for_each_capacity(dispatched):
    axes = ["--vary", "economics.interest_rate=1..9 %:6000", "--vary", f"{WIND}=300..400 MW:3"]
    assert cestea("sweep", HOURLY, *axes, "--line", "lcop", "--output", "points.csv").status == 0
    assert len(dispatched) == 3


def test_sampling_costs_dispatches_once(dispatched):
    spread = "uncertainty.economics.interest_rate={uniform: [1 %, 9 %]}"
    assert cestea("montecarlo", HOURLY, "--set", spread).status == 0
    assert len(dispatched) == 1


def test_too_many_dispatches_are_refused_before_any(dispatched):
    spread = f"uncertainty.{WIND}={{triangular: [290 MW, 300 MW, 400 MW]}}"
    assert f"varying {WIND} needs the operation solved at" in refusal("montecarlo", HOURLY, "--set", spread)
    assert len(dispatched) == 1


def test_solving_for_a_capacity_takes_few_dispatches(dispatched):
    target = means(HOURLY, f"{WIND}=437 MW")["operation.curtailment"]
    dispatched.clear()
    found = data("solve", HOURLY, "--for", WIND, "--target", f"operation.curtailment={target} MWh/a")
    assert found["value"] == approx(437, rel=1e-6)
    assert len(dispatched) < 40


def test_the_page_names_what_it_leaves_out_to_save_dispatches(monkeypatch, dispatched):
    monkeypatch.setattr(problem.limits, "DISPATCHES", 10)
    spreads = [f"{WIND}={{uniform: [300 MW, 400 MW]}}", "economics.interest_rate={uniform: [1 %, 9 %]}"]
    outcome = cestea("report", HOURLY, *sets(*(f"uncertainty.{one}" for one in spreads)), "--output", "plant.html")
    problem.yearly_totals.cache_clear()
    page = Path("plant.html").read_text("utf-8")
    assert re.findall("new hourly dispatch: (.*?). Use cestea", page) == [WIND, "the samples"]
    assert (outcome.status, 'alt="Tornado"' in page, len(set(dispatched))) == (0, True, 1)
