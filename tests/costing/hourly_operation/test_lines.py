"""The lines of a plant that runs hour by hour, against days that are worked by hand."""

import subprocess
import sys

import pytest
from helpers import PLANTS, cestea, data, means, refusal, result, sets, warning_codes
from pytest import approx
from square_days import PRICES, hourly_plant, on_prices, on_sun, priced

from cestea_cli.costing.hourly_operation import problem
from cestea_cli.hourly import solver

SYNTHESIS = {"capacity": "1 t/h", "hydrogen": "0.1 t/t", "electricity": "1 MWh/t"}
STORE = {"hydrogen_storage": {"capacity": "2 t"}, "delivery": "constant"}


def test_off_the_grid_and_without_a_rate_a_plant_makes_all_it_can():
    lines = means(on_sun())
    assert lines["production"] == approx(0.2 * 4380)
    assert lines["operation.electrolyzer.full_load_hours"] == approx(4380)
    assert lines["operation.generators.solar.capacity_factor"] == 0.5
    assert lines["operation.curtailment"] == approx(10 * 4380)
    assert lines["lcop"] == approx(2e6 / 876)


@pytest.mark.parametrize(("rate", "cost"), [("584 t/a", 29_200 * 20), ("876 t/a", 29_200 * 20 + 14_600 * 100)])
def test_the_cheapest_hours_are_used_first_and_paid_once(rate, cost):
    lines = means(on_prices(rate=rate, finance={"discount_rate": 0, "tax_rate": 0}))
    assert lines["variable.grid"] == lines["vcop"] == approx(cost)
    assert lines["tcop"] == approx(1e6 + cost)
    assert lines["msp"] == approx(lines["lcop"])
    assert lines["operation.grid.mean_price"] == approx((8 * 20 + 16 * 100) / 24)


def test_a_surcharge_is_paid_on_what_is_bought_and_a_sale_earns_its_price():
    grid = {"price": "50 EUR/MWh", "surcharge": "10 EUR/MWh", "sale_price": "30 EUR/MWh", "sale_capacity": "4 MW"}
    lines = means(on_sun({"grid": grid}, rate="1314 t/a"))
    assert lines["operation.grid.purchased"] == approx(21_900)
    assert lines["operation.grid.sold"] == approx(4 * 4380)
    assert lines["variable.grid"] == approx(21_900 * 60 - 17_520 * 30)


def test_a_sale_price_may_name_the_price_profile():
    lines = means(on_sun({"grid": {"price": PRICES, "sale_price": "= operation.grid.price"}}, rate="1 t/a"))
    assert lines["operation.grid.sale_revenue"] == approx(20 * 365 * (2 * 20 + 10 * 100), rel=1e-3)


def test_a_store_moves_a_constant_delivery_into_the_cheap_hours():
    assert means(on_prices(STORE, rate="584 t/a"))["variable.grid"] == approx(29_200 * 20)
    assert means(on_prices({"delivery": "constant"}, rate="584 t/a"))["variable.grid"] == approx(29_200 * 220 / 3)


def test_a_battery_loses_its_round_trip():
    battery = {"capacity": "45 MWh", "duration": "4 h", "efficiency": "81 %"}
    lines = means(on_sun({"battery": battery}))
    assert lines["operation.battery.discharged"] == approx(45 * 0.9 * 365)
    assert lines["operation.battery.loss"] == approx((50 - 40.5) * 365)
    assert lines["production"] == approx(876 + 40.5 * 365 / 50)


@pytest.mark.parametrize(("cost", "made"), [("2300 EUR_2023/kW", 584), ("2400 EUR_2023/kW", 1752)])
def test_without_a_rate_dear_hours_run_once_they_lower_lcop(cost, made):
    """They cost 5,000 EUR/t, which the cheap ones' 1,000 EUR/t reach with 2.336 MEUR/a over 584 t."""
    assert means(on_prices(), f"equipment.electrolyzer.specific_cost={cost}")["production"] == approx(made)


def test_without_a_rate_no_rate_does_better_under_a_method_with_shares_of_ccop():
    file = PLANTS / "day-ahead-hydrogen.yaml"
    found = data("run", f"{file}:merchant")["results"][0]["lines"]
    rates = ";".join(f"{found['production']['mean'] * factor} t/a" for factor in (0.98, 1, 1.02))
    # Labor follows the rate where there is one.
    labor = f"labor.annual_cost={found['fixed.labor']['mean']} EUR/a"
    rows = cestea(
        "sweep", f"{file}:merchant", "--vary", f"product.rate={rates}", *sets(labor), "-l", "lcop", "-f", "csv"
    )
    less, same, more = (float(row["lcop [EUR/kg]"]) for row in rows.rows)
    assert less > same == approx(found["lcop"]["mean"]) and more > same


def test_each_part_runs_its_own_hours():
    stack = {"plant_type": "electrolyzer", "stack": {"share": "50 %", "lifetime": "30000 h"}}
    streams = {
        "co2": {"kind": "feedstock", "per_product": "1.4 t/t", "price": "0 EUR/t"},
        "steam": {"kind": "utility", "rate": "2 t/h", "price": "0 EUR/t"},
        "water": {"kind": "utility", "rate": "= operation.electrolyzer.capacity * 0.2 t/MWh", "price": "0 EUR/t"},
    }
    equipment = {"electrolyzer": priced("electrolyzer", "1000 EUR_2023/kW") | stack}
    lines = means(on_prices({"synthesis": SYNTHESIS}, equipment, rate="6000 t/a", streams=streams))
    assert lines["operation.synthesis.full_load_hours"] == approx(6000)
    assert lines["operation.electrolyzer.full_load_hours"] == approx(3000)
    assert lines["stack.electrolyzer.life"] == approx(10)
    assert [lines[f"flow.{name}"] for name in streams] == approx([8400, 12_000, 6000])
    assert lines["operation.grid.purchased"] == approx(36_000)


def test_a_capacity_that_follows_another_keeps_its_own_hours():
    tie = "= 0.5 * operation.generators.solar.capacity"
    stack = {"plant_type": "electrolyzer", "scale": tie, "stack": {"share": "50 %", "lifetime": "30000 h"}}
    water = {"kind": "utility", "rate": "= operation.electrolyzer.capacity * 0.2 t/MWh", "price": "0 EUR/t"}
    equipment = {"electrolyzer": priced("electrolyzer", "1000 EUR_2023/kW") | stack}
    file = on_sun({"synthesis": SYNTHESIS}, equipment, rate="3000 t/a", streams={"water": water})
    lines = means(file, f"operation.electrolyzer.capacity={tie}")
    assert (lines["stack.electrolyzer.life"], lines["flow.water"]) == approx((20, 3000))


def test_without_a_rate_a_plant_that_lives_on_its_sales_is_refused():
    assert "trade in power alone pays" in refusal("run", on_sun({"grid": {"sale_price": PRICES}}))


def test_formulas_may_name_its_lines():
    fee = {"annual_cost": "= 2 EUR/MWh * operation.grid.purchased + 1 % * variable.grid"}
    assert means(on_prices(rate="584 t/a", fixed_costs={"fee": fee}))["fixed.fee"] == approx(58_400 + 5840)


def test_units_of_rate_and_demand():
    by_energy = means(on_prices(product={"rate": "19.466667 GWh/a", "lhv": "120 MJ/kg"}))
    assert by_energy["operation.output"] == approx(584)
    assert means(on_prices(STORE, rate="0.1 t/h"))["production"] == approx(876)
    by_volume = means(on_sun(), "operation.electrolyzer.demand=4.497 kWh/Nm3")  # 0.08994 kg/Nm3
    assert by_volume["production"] == approx(876, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("product.rate=1000 t/a", "at most 876 t/a, as power is short in 4,380 hours"),
        ("product.rate=1760 t/a", "the electrolyzer at full load is good for only 1,752 t/a"),
        ("operation.generators.solar.capacity=5 MW", "its power is good for only 438 t/a"),
        ("operation.delivery=constant", "at most 0 t/a, as a constant delivery is limited"),
        ("operation.synthesis={capacity: 1 t/h, hydrogen: 0.1, min_load: 5 %}", "it is 219 t short"),
        ("operation.synthesis={capacity: 1 t/h, hydrogen: 0.1, min_load: 50 %}", "more than product.rate: 4,380 t/a"),
        ("product.rate=0.1 t/h", "leaves the yearly amount open"),
        ("economics.full_load_hours=4000 h", "they cannot be given too"),
        ("parameters={hours: = economics.full_load_hours}", "name operation.electrolyzer.full_load_hours instead"),
        ("streams={power: {kind: utility, per_product: 50 kWh/kg, price: 9 EUR/MWh}}", "would count it twice"),
        ("operation.generators=null", "the plant has no power"),
        ("operation.electrolyzer=null", "no part makes a product"),
        ("operation.grid={capacity: 1 MW}", "the grid has no price"),
        ("operation.electrolyzer.capacity== operation.curtailment / 8760 h/a", "in a cycle"),
    ],
)
def test_refusals(change, said):
    assert said in refusal("run", on_sun(rate="800 t/a"), "--set", change)


def test_other_energy_than_its_own_is_let_be_or_warned_of():
    def codes(name, rate):
        return warning_codes(on_sun(streams={name: {"kind": "utility", "rate": rate, "price": "9 EUR/MWh"}}))

    assert codes("heat", "2 MW") == codes("solar_power", "= operation.generators.solar.available") == []
    assert codes("auxiliary_power", "1 MW") == codes("energy", "10 MW") == ["conflict"]


def test_notes_state_the_foresight_and_a_capacity_without_cost():
    notes = [note["code"] for note in result(on_sun(), "equipment.solar=null")["notes"]]
    assert {"foresight", "unpriced"} <= set(notes)


def test_a_solve_that_does_not_converge_yields_no_number(monkeypatch):
    monkeypatch.setattr(solver, "SOLVERS", [])
    assert "no solver converged" in refusal("run", on_prices(STORE, rate="583.1 t/a"))
    problem.yearly_totals.cache_clear()
    problem.dispatch_at.cache_clear()


@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("operation.electrolyzer.capacity", ["4 MW", "12 MW"]),
        ("operation.grid.surcharge", ["0 EUR/MWh", "40 EUR/MWh"]),
        ("equipment.electrolyzer.specific_cost", ["1000 EUR_2023/kW", "4000 EUR_2023/kW"]),
    ],
)
@pytest.mark.parametrize("rate", ["584 t/a", None])
def test_a_sweep_point_equals_a_run(path, values, rate):
    file = on_prices(rate=rate)
    rows = cestea("sweep", file, "--vary", f"{path}={';'.join(values)}", "-l", "lcop", "-f", "csv").rows
    runs = [means(file, f"{path}={value}")["lcop"] for value in values]
    assert [float(row["lcop [EUR/t]"]) for row in rows] == approx(runs, rel=1e-12)


@pytest.mark.parametrize(
    ("grid", "rate", "vary"),
    [
        ({"price": PRICES}, "585 t/a", "operation.grid.surcharge=0..50 EUR/MWh:5000"),
        ({"price": "50 EUR/MWh"}, "586 t/a", "operation.grid.price=0..50 EUR/MWh:5000"),
        ({"price": PRICES}, "587 t/a", "economics.interest_rate=0..9 %:5000"),
        ({"price": PRICES}, None, "streams.water.price=0..9 EUR/t:5000"),
    ],
)
def test_inputs_that_cannot_change_the_dispatch_solve_nothing(grid, rate, vary):
    water = {"kind": "feedstock", "per_product": "9 t/t", "price": "1 EUR/t"}
    file = hourly_plant({"grid": grid} | STORE, rate=rate, streams={"water": water})
    solved = problem.dispatch_at.cache_info().misses
    assert len(cestea("sweep", file, "--vary", vary, "-f", "csv").rows) == 5000
    assert problem.dispatch_at.cache_info().misses - solved <= 1


def test_too_many_solves_are_refused():
    said = refusal(
        "sweep", on_prices(STORE, rate="584 t/a"), "--vary", "operation.hydrogen_storage.capacity=1..3 t:501"
    )
    assert "501" in said and "use fewer points" in said


def test_a_plant_without_storage_needs_no_solver():
    script = f"import sys, cestea_cli; cestea_cli.evaluate({str(on_sun())!r}); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_only_a_plant_with_operation_may_leave_out_its_rate():
    assert "product: 'rate' is missing" in refusal("run", PLANTS / "hydrogen.yaml", "--set", "product.rate=null")
