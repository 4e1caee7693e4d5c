"""Random plants on two random days: every hour must hold, and cost what a second formulation finds with HiGHS."""

import math
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_networks import (
    HOURS,
    assert_every_hour_holds,
    by_highs,
    random_chain,
    random_network,
    without_min_load,
    without_prices,
)

from cestea_cli.hourly import solver
from cestea_cli.hourly.network import Converter, Curve, Generator, Market, Network, Store
from cestea_cli.hourly.running import run_for_amount, run_for_least_cost
from cestea_cli.hourly.schedule import with_even_output
from cestea_cli.hourly.sizing import LinearForm, SizingProblem, Unknowns, size

SEEDS = st.integers(0, 10**6)
KINDS = pytest.mark.parametrize("random", [random_chain, random_network])
SUN = np.tile(np.repeat([1.0, 0.0], 12), 2)


def money(network):
    """About what the power costs that the electrolyzer could take."""
    return 100 * 50 * network.converters[0].capacity * HOURS


@pytest.mark.slow
@KINDS
@settings(max_examples=40)
@given(SEEDS, st.sampled_from([0.5, 0.8, 1.0]))
def test_a_year_makes_its_amount_at_the_least_cost(random, seed, share):
    network = random(seed)
    if (least := by_highs(without_prices(network), worth=-1)) is None:
        assert run_for_amount(network, math.inf).falls_short(1e-7)
        return
    most = -by_highs(without_prices(network), worth=1)
    amount = least + share * (most - least)
    year = run_for_amount(network, amount)
    assert_every_hour_holds(year)
    if year.cost_gap:
        # The second formulation gains by wasting a carrier, which a plant cannot do.
        assert random is random_network
        return
    assert year.product.sum() == pytest.approx(amount, rel=1e-6, abs=1e-7 * network.converters[0].capacity)
    assert not year.falls_short(1e-6)
    allowed = 1e-5 if random is random_chain else 5e-4
    assert year.trade_cost == pytest.approx(by_highs(network, amount * (1 - 1e-9)), abs=allowed * money(network))


@given(SEEDS)
def test_a_plant_that_is_asked_too_much_makes_the_most_that_it_can(seed):
    network = without_min_load(random_chain(seed))
    year = run_for_amount(network, 2 * network.most_output * HOURS)
    assert_every_hour_holds(year)
    most = -by_highs(without_prices(network), worth=1)
    assert year.product.sum() == pytest.approx(most, abs=1e-6 * network.most_output * HOURS)


@settings(max_examples=60)
@given(SEEDS, st.booleans())
def test_no_hour_gains_from_waste_or_from_buying_what_it_sells(seed, inverted):
    network = without_min_load(random_chain(seed, lowest_price=-150, inverted=inverted))
    assert_every_hour_holds(run_for_amount(network, 0.3 * network.most_output * HOURS))


@pytest.mark.slow
@settings(max_examples=25)
@given(SEEDS)
def test_at_negative_prices_a_network_keeps_to_its_curves_and_misses_the_least_cost_by_no_more_than_it_says(seed):
    network = without_min_load(random_network(seed, lowest_price=-150))
    year = run_for_amount(network, -0.3 * by_highs(without_prices(network), worth=1))
    assert_every_hour_holds(year)
    above_bound = year.trade_cost - by_highs(network, year.product.sum() * (1 - 1e-7))
    assert -1e-5 * money(network) <= above_bound <= year.cost_gap + 2e-3 * money(network)


@pytest.mark.slow
@KINDS
@settings(max_examples=15)
@given(SEEDS, st.sampled_from([1, 2]))
def test_without_an_amount_no_other_year_has_a_lower_unit_cost(random, seed, count):
    first = without_min_load(random(seed))
    weather = tuple(replace(part, capacity_factors=part.capacity_factors[::-1] / 2) for part in first.generators)
    networks = [first, replace(first, generators=weather)][:count]
    fixed = 2 * money(first) * (1 + seed % 2)
    years = run_for_least_cost(networks, fixed)
    for year in years:
        assert_every_hour_holds(year)
    if (made := sum(year.product.sum() for year in years)) > 1e-6 * first.most_output and not any(
        y.cost_gap for y in years
    ):
        unit_cost = sum(fixed + year.trade_cost for year in years) / made
        assert fixed + by_highs(networks, worth=unit_cost) > -(1e-4 if random is random_chain else 5e-4) * fixed


@pytest.mark.slow
@settings(max_examples=12)
@given(SEEDS, st.sampled_from([1, 2]))
def test_a_sizing_for_one_or_two_years_has_the_least_cost(seed, count):
    first, draw = replace(random_network(seed), vent=frozenset(["heat"])), np.random.default_rng(seed)
    weather = tuple(replace(part, capacity_factors=np.roll(part.capacity_factors, 7) ** 2) for part in first.generators)
    networks = [first, replace(first, generators=weather)][:count]
    sized = [*first.generators, *first.converters, *first.stores]
    costs = {part.id: money(first) * draw.uniform(0.2, 0.6) / part.capacity for part in sized}
    output, typical, unit = (
        first.converters[3].capacity / 2,
        np.array([part.capacity for part in sized]),
        np.eye(len(sized)),
    )
    capacities = {name: LinearForm(0 * typical, limit) for name, limit in first.capacities.items()}
    capacities |= {part.id: LinearForm(row) for part, row in zip(sized, unit, strict=True)}
    trade = {
        f"{m.id}.{name}": sign / count
        for m in first.markets
        for name, sign in (("purchase_cost", 1), ("sale_revenue", -1))
    }
    objective = LinearForm(np.array(list(costs.values())), 0.0, [trade] * count)
    amounts = [LinearForm(0 * typical, output * HOURS)] * count
    sizes, years = size(
        SizingProblem(networks, Unknowns(typical, 0 * typical, np.inf * typical), capacities, amounts, objective),
        output,
    )
    least = by_highs(networks, output * HOURS, capacity_costs=costs)
    for year in years:
        assert_every_hour_holds(year)
    if least is None:
        assert min(year.product.sum() for year in years) < 0.999 * output * HOURS
    elif not years[0].cost_gap:
        assert [year.product.sum() for year in years] == pytest.approx([output * HOURS] * count, rel=1e-6)
        assert objective.slopes @ sizes + np.mean([year.trade_cost for year in years]) == pytest.approx(least, rel=1e-3)


@settings(max_examples=80)
@given(SEEDS, st.sampled_from([0.0, -150.0]), st.sampled_from([0.4, 0.7, 1.0]))
def test_the_schedule_that_is_shown_has_the_same_totals_and_wastes_no_power_that_it_could_store(seed, lowest, share):
    network = random_chain(seed, lowest)
    solved = run_for_amount(network, share * network.most_output * HOURS)
    year, electrolyzer, (_, tank) = with_even_output(solved), network.converters[0], network.stores
    assert_every_hour_holds(year)
    totals, before = (
        {name: value for name, value in each.totals().items() if "tank" not in name} for each in (year, solved)
    )
    assert totals == pytest.approx(before, rel=1e-6, abs=5e-4 * electrolyzer.capacity)
    assert year.product.std() <= solved.product.std() + 1e-4 * network.most_output
    if network.active_stores == [tank] and not lowest and not year.purchased["grid"].any():
        has_room = (year.throughput["electrolyzer"] < 0.999 * electrolyzer.capacity) & (
            year.level["tank"] < 0.999 * tank.capacity
        )
        assert year.surplus["electricity"][has_room].max(initial=0) < 0.05 * electrolyzer.capacity


def test_an_oversized_plant_runs_evenly_and_refills_its_store_at_full_load():
    electrolyzer = Converter("electrolyzer", 3, {"electricity": 50}, {"hydrogen": 1})
    synthesis = Converter("synthesis", 10, {"hydrogen": 0.2}, {"product": 1})
    network = Network(
        HOURS, (Generator("sun", "electricity", 200, SUN),), (electrolyzer, synthesis), (Store("tank", "hydrogen", 20),)
    )
    year = with_even_output(run_for_amount(network, 5 * HOURS))
    # The night takes 12 t of hydrogen. By day 3 t/h are made and 1 t/h is used, so six hours bring it back.
    assert year.product == pytest.approx(np.full(HOURS, 5), abs=1e-3)
    assert year.use(electrolyzer, "electricity")[:24] == pytest.approx([150] * 6 + [50] * 6 + [0] * 12, abs=0.05)
    assert year.level["tank"][[5, 11, 23]] == pytest.approx([20, 20, 8], abs=1e-3)


def test_a_co2_store_and_a_second_electrolyzer_are_only_more_components():
    """CO2 comes by day, so 12 h × 1.4 t/h are stored. The efficient stack runs full, and the other makes the rest."""
    converters = (
        Converter("efficient", 0.15, {"electricity": 40}, {"hydrogen": 1}),
        Converter("second", 1, {"electricity": 60}, {"hydrogen": 1}),
        Converter("reactor", 1, {"hydrogen": 0.2, "co2": 1.4}, {"product": 1}),
    )
    grid = Market("grid", "electricity", np.full(HOURS, 10.0), np.zeros(HOURS))
    network = Network(HOURS, (Generator("kiln", "co2", 2.8, SUN),), converters, (Store("sphere", "co2", 20),), (grid,))
    year = run_for_amount(network, HOURS)
    assert year.trade_cost == pytest.approx(10 * HOURS * (0.15 * 40 + 0.05 * 60))
    assert np.ptp(year.level["sphere"]) == pytest.approx(16.8, abs=1e-4)


@pytest.mark.parametrize("price", [0.0, -30.0])
def test_a_curve_is_followed_when_power_is_free_or_pays(price):
    stack = Converter("stack", 2, {"electricity": Curve.through({0.5: 40, 1: 60})}, {"product": 1})
    grid = Market("grid", "electricity", np.full(HOURS, price), np.zeros(HOURS))
    year = run_for_amount(Network(HOURS, (), (stack,), (), (grid,), is_constant=True), 1.5 * HOURS)
    # Halfway between 40 MW at 1 t/h and 120 MW at 2 t/h.
    assert year.purchased["grid"] == pytest.approx(np.full(HOURS, 80))


def with_storage():
    network = without_min_load(random_chain(3))
    battery = replace(network.stores[0], capacity=50 * network.converters[0].capacity)
    return replace(network, stores=(battery, network.stores[1]))


def test_equal_input_gives_equal_bytes():
    first, second = (run_for_amount(network := with_storage(), network.most_output * 20) for _ in range(2))
    assert first.level["battery"].any()
    assert first.level["battery"].tobytes() == second.level["battery"].tobytes()
    assert first.totals() == second.totals()


@pytest.mark.parametrize("is_installed", [True, False])
def test_highs_takes_over_where_piqp_does_not_converge_or_is_not_installed(monkeypatch, is_installed):
    network = with_storage()
    if is_installed:
        monkeypatch.setattr(solver, "_MOST_ITERATIONS", 2)
    else:
        monkeypatch.setitem(sys.modules, "piqp", None)
    year = with_even_output(run_for_amount(network, network.most_output * 20))
    assert_every_hour_holds(year)
    assert year.trade_cost == pytest.approx(by_highs(network, network.most_output * 20), rel=1e-4)


@pytest.mark.parametrize("answer", [lambda problem: None, lambda problem: np.arange(len(problem.cost), dtype=float)])
def test_no_answer_or_a_wrong_one_is_never_a_year(monkeypatch, answer):
    monkeypatch.setattr(solver, "SOLVERS", [answer])
    with pytest.raises(solver.UnsolvedError):
        run_for_amount(with_storage(), 1.0)
