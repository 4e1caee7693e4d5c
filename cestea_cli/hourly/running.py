"""Running a plant of given capacities through its year, with perfect foresight."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.lp import Linear, LinearProgram
from cestea_cli.hourly.merit_order import MeritOrder, has_merit_order, with_least_unit_cost
from cestea_cli.hourly.model import Model, solve
from cestea_cli.hourly.network import Network
from cestea_cli.hourly.schedule import with_stores_filled
from cestea_cli.hourly.solver import UnsolvedError

_PRIORITY = 10
"""Output counts this many times the most expensive purchases that could make it, and a minimum load as many more."""
_TOKEN_COST = 1e-4
"""This share of the typical cost keeps stores from cycling, and converters from running, where nothing is gained."""
_MOST_ROUNDS = 30
_TOLERANCE = 1e-7
_SHORTAGE_TOLERANCE = 1e-6


def run_for_amount(network: Network, amount: float) -> HourlyFlows:
    """Return the cheapest year that makes the amount. If there is none, return the year that comes nearest."""
    if has_merit_order(network) and not (network.active_stores and network.most_output):
        return MeritOrder(network).making(amount)
    worth = _PRIORITY * network.highest_unit_cost
    year = _solve(network, amount, worth, worth)
    if _is_short(year, amount) and not _has_bounded_costs(network):
        # The last units may only have been too expensive. Confirm the shortage with the costs almost left out.
        with suppress(UnsolvedError):
            return _solve(network, amount, 1000 * worth, 1000 * worth)
    return year


def most_production(network: Network) -> float:
    """Return the most that the network can make in its year, whatever that costs."""
    nothing = np.zeros(network.hours)
    free = tuple(replace(market, price=nothing, sale_price=nothing) for market in network.markets)
    return float(run_for_amount(replace(network, markets=free), math.inf).product.sum())


def run_for_least_cost(networks: Sequence[Network], fixed_cost: float) -> list[HourlyFlows]:
    """Return the weather years with the least (fixed cost + mean cost of trade) / mean production.

    Each round sells the product at the last round's unit cost (Dinkelbach 1967, Manage. Sci. 13, 492).
    """
    first, best = networks[0], []
    if has_merit_order(first):
        best = with_least_unit_cost(networks, fixed_cost)
        if not first.most_output or not (first.active_stores or first.is_constant):
            return best
    if not best or first.is_constant or any(year.falls_short(0) or not year.product.any() for year in best):
        best = [run_for_amount(network, math.inf) for network in networks]
    for _ in range(_MOST_ROUNDS):
        unit_cost = _unit_cost(best, fixed_cost)
        if not math.isfinite(unit_cost):
            return best
        found = [_solve(each, math.inf, unit_cost, _PRIORITY * each.highest_unit_cost) for each in networks]
        if not _unit_cost(found, fixed_cost) < unit_cost - _TOLERANCE * abs(unit_cost):
            return best
        best = found
    raise UnsolvedError


def _unit_cost(years: Sequence[HourlyFlows], fixed_cost: float) -> float:
    made = sum(float(year.product.sum()) for year in years)
    return sum(fixed_cost + year.trade_cost for year in years) / made if made else math.inf


def _is_short(year: HourlyFlows, amount: float) -> bool:
    return bool(year.product.sum() < amount * (1 - _SHORTAGE_TOLERANCE) or year.falls_short(_SHORTAGE_TOLERANCE))


def _has_bounded_costs(network: Network) -> bool:
    """Return whether no unit of product can cost more than `highest_unit_cost`."""
    if not any(market.price.any() or market.sale_price.any() for market in network.markets) and network.chain_source:
        return True
    return has_merit_order(network) and not network.is_constant and not any(store.loss for store in network.stores)


def _solve(network: Network, amount: float, worth: float, highest_worth: float) -> HourlyFlows:
    """Minimize the cost of trade − worth × production, up to the amount. The year may fall short."""
    program, hours = LinearProgram(), network.hours
    output = min(network.most_output, amount / hours) or _output_that_fills(network)
    known = {name: Linear((), capacity) for name, capacity in network.capacities.items()}
    model = Model(network, program, known, output, may_fall_short=known)
    hourly_cost, min_load_cost = output * network.typical_unit_cost, _PRIORITY * highest_worth * output
    # Where nothing is traded, a higher token cost distorts nothing, and leaves less of the solver's rounding.
    has_choices = network.chain_source is None or any(store.loss for store in network.stores)
    token_cost = 100 * _TOKEN_COST if has_choices and not network.markets else _TOKEN_COST
    objective = model.trade_cost() + model.activity() * (token_cost * hourly_cost)
    objective += model.shortfall.summed(hours) * min_load_cost
    if math.isfinite(amount):
        objective += model.missing_from(Linear((), amount)) * worth
    else:
        objective += model.weighted({"production": -worth})
    _, (year,) = solve([model], objective, hourly_cost, max(min_load_cost, worth * output) / hourly_cost)
    return with_stores_filled(year)


def _output_that_fills(network: Network) -> float:
    """Return a scale for a plant that can make nothing, from the capacities that it has."""
    flows = network.typical_flows
    sizes = [part.capacity / flows.throughputs[part.id] for part in network.converters]
    return max(sizes + [part.capacity / flows.carriers[part.carrier] for part in network.generators]) or 1.0
