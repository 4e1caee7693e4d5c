"""Running a plant of given capacities through its year, with perfect foresight."""

import math

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.linear import Linear, LinearProgram
from cestea_cli.hourly.merit_order import MeritOrder
from cestea_cli.hourly.model import Model
from cestea_cli.hourly.schedule import with_battery_filled
from cestea_cli.hourly.solver import UnsolvedError, minimize
from cestea_cli.hourly.system import Capacities, System

_PRIORITY = 10
"""Output counts this many times the dearest power that could make it, and the minimum load as many times more."""
_WEAR = 1e-4
"""A token cost, as a share of the typical price, keeps the battery from cycling where nothing is gained by it."""
_MOST_ROUNDS = 30
_SETTLED = 1e-7


def run_for_amount(system: System, amount: float) -> HourlyFlows:
    """The cheapest year that makes `amount` t. If there is none, the year that comes nearest."""
    if not system.stores or not system.most_output:
        return MeritOrder(system).making(amount)
    return _solve(system, amount, _worth_of_output(system))


def run_for_least_cost(system: System, fixed_cost: float) -> HourlyFlows:
    """The year with the least (standing cost + grid cost) / production.

    With storage, each round sells the product at the last round's unit cost (Dinkelbach 1967, Manage. Sci. 13, 492).
    """
    if not system.most_output or not (system.stores or system.is_constant):
        return MeritOrder(system).cheapest(fixed_cost)
    best = MeritOrder(system).cheapest(fixed_cost)
    if system.is_constant or best.shortfall.any() or not best.product.any():
        best = run_for_amount(system, math.inf)
    for _ in range(_MOST_ROUNDS):
        unit_cost = _unit_cost(best, fixed_cost)
        if not math.isfinite(unit_cost):
            return best
        found = _solve(system, math.inf, unit_cost)
        if not _unit_cost(found, fixed_cost) < unit_cost - _SETTLED * abs(unit_cost):
            return best
        best = found
    raise UnsolvedError


def _unit_cost(year: HourlyFlows, fixed_cost: float) -> float:
    return (fixed_cost + year.grid_cost) / float(year.product.sum()) if year.product.any() else math.inf


def _worth_of_output(system: System) -> float:
    """Money per t."""
    dearest = max(np.abs(system.price).max(), np.abs(system.sale_price).max(), system.typical_price)
    return float(_PRIORITY * dearest * system.energy / system.efficiency)


def _solve(system: System, amount: float, worth: float) -> HourlyFlows:
    """Minimize grid cost − worth × production, up to the amount. There is always a solution, which may fall short."""
    programme, output = LinearProgram(), min(system.most_output, amount / system.hours)
    known = Capacities.of([Linear((), capacity) for capacity in system.capacities.listed()])
    model = Model(system, programme, known, output, may_fall_short=True)
    objective = model.weighted({"purchase_cost": 1, "sale_revenue": -1, "discharged": _WEAR * system.typical_price})
    if math.isfinite(amount):
        objective += model.missing_from(Linear((), amount)) * worth
    else:
        objective += model.weighted({"production": -worth})
    objective += model.shortfall.summed(system.hours) * (_PRIORITY * _worth_of_output(system))
    solution = minimize(programme, objective, output * system.energy * system.typical_price)
    return with_battery_filled(model.dispatch(solution, system))
