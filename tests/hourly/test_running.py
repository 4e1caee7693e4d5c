"""Random plants on two random days: every hour must hold, and cost what a second formulation finds with HiGHS."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from cestea_cli.hourly import solver
from cestea_cli.hourly.running import run_for_amount, run_for_least_cost
from cestea_cli.hourly.schedule import as_operated
from cestea_cli.hourly.system import Capacities, System

HOURS = 48
SEEDS = st.integers(0, 10**6)


def random_system(seed, lowest_price=0.0, inverted=False):
    draw = np.random.default_rng(seed)
    size = 10.0 ** draw.integers(-3, 4)

    def sometimes(low, high):
        return float(draw.uniform(low, high) * size * (draw.random() < 0.6))

    price = draw.uniform(lowest_price, 150, HOURS).round(-1)
    synthesis = {"hydrogen": 0.2, "electricity": draw.choice([0, 0.5]), "min_load": draw.choice([0, 0.1, 0.3])}
    has_synthesis = draw.random() < 0.6
    capacities = Capacities(
        (draw.uniform(50, 200) * size, sometimes(50, 200)),
        draw.uniform(50, 120) * size,
        sometimes(1, 20),
        draw.uniform(5, 12) * size if has_synthesis else math.inf,
        sometimes(10, 200),
        draw.choice([sometimes(10, 60), math.inf]),
        draw.choice([sometimes(10, 60), math.inf]),
    )
    return System(
        np.clip(draw.normal(0.45, 0.35, (2, HOURS)), 0, 1),
        price,
        np.full(HOURS, 40.0) if inverted else price - draw.choice([0, 25]),
        capacities,
        50.0,
        **(synthesis if has_synthesis else {}),
        duration=draw.choice([1, 4]),
        efficiency=draw.choice([0.8, 1]),
        is_constant=draw.random() < 0.3,
    )


def by_highs(system, amount=None, worth=0.0):
    """The least grid cost − worth × production, from the equations of docs/hourly.md; None if they have no solution."""
    own, same, none = system.capacities, np.eye(HOURS), np.zeros((HOURS, HOURS))
    change, power, root = same - np.roll(same, 1, axis=0), own.battery / system.duration, math.sqrt(system.efficiency)
    # The columns: generated, bought, sold, charge, discharge, battery level, electrolyzer, hydrogen level, product.
    rows = [
        np.hstack([same, same, -same, -same, same, none, -same, none, -system.electricity * same]),
        np.hstack([none, none, none, root * same, -same / root, -change, none, none, none]),
        np.hstack([*[none] * 6, same / system.demand, -change, -system.hydrogen * same]),
        np.hstack([*[none] * 8, change * system.is_constant]),
    ]
    rows, right = np.vstack(rows), np.zeros(4 * HOURS)
    if amount is not None:
        rows, right = np.vstack([rows, np.repeat([0] * 8 + [1], HOURS)]), np.append(right, amount)
    highs = [system.available.sum(axis=0), own.purchase, own.sale, power, power, own.battery]
    highs += [own.electrolyzer, own.hydrogen_storage, own.synthesis]
    lows = np.repeat([0] * 8 + [system.least_output], HOURS)
    bounds = np.column_stack([lows, np.concatenate([np.broadcast_to(high, HOURS) for high in highs])])
    cost = np.concatenate([np.zeros(HOURS), system.price, -system.sale_price, np.zeros(5 * HOURS), [-worth] * HOURS])
    result = linprog(cost, A_eq=rows, b_eq=right, bounds=bounds)
    return result.fun if result.success else None


def without_prices(system):
    return replace(system, price=np.zeros(HOURS), sale_price=np.zeros(HOURS))


def assert_every_hour_holds(year):
    system, own = year.system, year.system.capacities
    slack = 1e-6 * own.electrolyzer
    supply = year.available.sum(axis=0) - year.curtailed + year.purchased + year.discharge
    assert supply == pytest.approx(year.electrolyzer + year.synthesis_power + year.charge + year.sold, abs=slack)
    stored = year.hydrogen_level - np.roll(year.hydrogen_level, 1)
    assert stored == pytest.approx(year.hydrogen - system.hydrogen * year.product, abs=slack / system.demand)
    stored = year.battery_level - np.roll(year.battery_level, 1)
    assert stored == pytest.approx(year.charge * system.one_way - year.discharge / system.one_way, abs=slack)
    for values, limit in (
        (year.curtailed, year.available.sum(axis=0)),
        (year.purchased, own.purchase),
        (year.sold, own.sale),
        (year.charge, own.battery / system.duration),
        (year.discharge, own.battery / system.duration),
        (year.battery_level, own.battery),
        (year.electrolyzer, own.electrolyzer),
        (year.hydrogen_level, own.hydrogen_storage),
        (year.product, own.synthesis),
    ):
        assert ((values >= 0) & (values <= limit)).all()
    assert not (year.charge * year.discharge).any()
    assert not (year.purchased * year.sold).any()
    assert not system.is_constant or np.ptp(year.product) == 0


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([0.5, 0.8, 1.0]))
def test_a_year_makes_its_amount_at_the_least_cost(seed, share):
    system = random_system(seed)
    if (least := by_highs(without_prices(system), worth=-1)) is None:
        assert run_for_amount(system, math.inf).shortfall.any()
        return
    most = -by_highs(without_prices(system), worth=1)
    amount = least + share * (most - least)
    year = run_for_amount(system, amount)
    assert_every_hour_holds(year)
    assert year.product.sum() == pytest.approx(amount, rel=1e-6, abs=1e-9 * system.most_output)
    assert year.shortfall.sum() <= 1e-6 * amount
    money = 100 * system.capacities.electrolyzer * HOURS
    assert year.grid_cost == pytest.approx(by_highs(system, amount * (1 - 1e-9)), abs=1e-5 * money)


@given(SEEDS)
def test_a_plant_that_is_asked_too_much_makes_the_most_that_it_can(seed):
    system = replace(random_system(seed), min_load=0)
    year = run_for_amount(system, 2 * system.most_output * HOURS)
    assert_every_hour_holds(year)
    most = -by_highs(without_prices(system), worth=1)
    assert year.product.sum() == pytest.approx(most, abs=1e-6 * system.most_output * HOURS)


@settings(max_examples=60)
@given(SEEDS, st.booleans())
def test_no_hour_gains_from_waste_or_from_buying_what_it_sells(seed, inverted):
    system = replace(random_system(seed, lowest_price=-150, inverted=inverted), min_load=0)
    assert_every_hour_holds(run_for_amount(system, 0.3 * system.most_output * HOURS))


@given(SEEDS)
def test_without_an_amount_no_other_year_has_a_lower_unit_cost(seed):
    system = replace(random_system(seed), min_load=0)
    standing = 400 * system.capacities.electrolyzer * HOURS * (1 + seed % 2) / 2
    year = run_for_least_cost(system, standing)
    assert_every_hour_holds(year)
    if year.product.any():
        unit_cost = (standing + year.grid_cost) / year.product.sum()
        assert standing + by_highs(system, worth=unit_cost) > -1e-4 * standing


@settings(max_examples=80)
@given(SEEDS, st.sampled_from([0.0, -150.0]), st.sampled_from([0.4, 0.7, 1.0]))
def test_the_schedule_that_is_shown_has_the_same_totals_and_wastes_no_power_that_it_could_store(seed, lowest, share):
    system = random_system(seed, lowest)
    solved = run_for_amount(system, share * system.most_output * HOURS)
    year, own = as_operated(solved), system.capacities
    assert_every_hour_holds(year)
    assert year.totals() == pytest.approx(solved.totals(), rel=1e-6, abs=1e-5 * own.electrolyzer)
    assert year.product.std() <= solved.product.std() + 1e-4 * system.most_output
    if system.stores_hydrogen and not lowest and not own.battery and not year.purchased.any():
        has_room = (year.electrolyzer < 0.999 * own.electrolyzer) & (year.hydrogen_level < 0.999 * own.hydrogen_storage)
        assert year.curtailed[has_room].max(initial=0) < 1e-3 * own.electrolyzer


def test_an_oversized_plant_runs_evenly_and_refills_its_store_at_full_load():
    sun = np.tile(np.repeat([1.0, 0.0], 12), 2)
    capacities = Capacities((200.0,), 150.0, 20.0, 10.0, 0.0, 0.0, 0.0)
    system = System(sun[None], np.zeros(HOURS), np.zeros(HOURS), capacities, 50.0, hydrogen=0.2)
    year = as_operated(run_for_amount(system, 5 * HOURS))
    # The night takes 12 t of hydrogen. By day 3 t/h are made and 1 t/h is used, so six hours bring it back.
    assert year.product == pytest.approx(np.full(HOURS, 5), abs=1e-3)
    assert year.electrolyzer[:24] == pytest.approx([150] * 6 + [50] * 6 + [0] * 12, abs=0.05)
    assert year.hydrogen_level[[5, 11, 23]] == pytest.approx([20, 20, 8], abs=1e-3)


def with_storage():
    system = random_system(3)
    return replace(system, min_load=0, capacities=replace(system.capacities, battery=system.capacities.electrolyzer))


def test_equal_input_gives_equal_bytes():
    first, second = (run_for_amount(system := with_storage(), system.most_output * 20) for _ in range(2))
    assert first.battery_level.any()
    assert first.battery_level.tobytes() == second.battery_level.tobytes()
    assert first.totals() == second.totals()


def test_highs_takes_over_where_piqp_does_not_converge(monkeypatch):
    system = with_storage()
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 2)
    year = run_for_amount(system, system.most_output * 20)
    assert_every_hour_holds(year)
    assert year.grid_cost == pytest.approx(by_highs(system, system.most_output * 20), rel=1e-4)


@pytest.mark.parametrize("answer", [lambda problem: None, lambda problem: np.arange(len(problem.cost), dtype=float)])
def test_no_answer_or_a_wrong_one_is_never_a_year(monkeypatch, answer):
    monkeypatch.setattr(solver, "SOLVERS", [answer])
    with pytest.raises(solver.UnsolvedError):
        run_for_amount(with_storage(), 1.0)
