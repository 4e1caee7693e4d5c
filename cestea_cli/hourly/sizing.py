"""Choosing capacities and the operation of one or more weather years together, where costs are linear."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.lp import Linear, LinearProgram, sum_of
from cestea_cli.hourly.model import Model, solve
from cestea_cli.hourly.network import Hours, Network

_PRIORITIES = (20, 10_000)
"""A missing unit counts this many times the typical cost of one. The first is faster, and mostly enough."""
_MIN_LOAD_WEIGHT = 100
_LIMIT_WEIGHT = 0.1
_SHORTAGE_TOLERANCE = 1e-7


class Unknowns(NamedTuple):
    """The decision variables. Each array has one number for each of them."""

    typical: Hours
    low: Hours
    high: Hours


class LinearForm(NamedTuple):
    """slopes · unknowns + Σ weight × yearly total + constant, with one mapping of weights for each weather year."""

    slopes: Hours
    constant: float = 0.0
    weights: Sequence[Mapping[str, float]] = ()


class SizingProblem(NamedTuple):
    """Minimize `objective`, with each of the `limits` at most zero. A limit is scaled so that 1 is far off.

    `capacities` are named as in `Network.capacities`. `amounts` has one for each year; an infinite one is left open.
    """

    networks: Sequence[Network]
    unknowns: Unknowns
    capacities: Mapping[str, LinearForm]
    amounts: Sequence[LinearForm]
    objective: LinearForm
    limits: Sequence[LinearForm] = ()


def size(problem: SizingProblem, output: float) -> tuple[Hours, list[HourlyFlows]]:
    """Return the best unknowns, and each year's operation. `output` is a typical one per hour.

    Where the bounds do not allow an amount, a minimum load or a limit, the answer comes as near to it as it can.
    """
    program, models = LinearProgram(), list[Model]()
    chosen = [_variable(program, *bounds) for bounds in zip(*problem.unknowns, strict=True)]

    def written(form: LinearForm) -> Linear:
        sized = sum_of(value * float(slope) for value, slope in zip(chosen, form.slopes, strict=True))
        totals = sum_of(model.weighted(weights) for model, weights in zip(models, form.weights, strict=False))
        return sized + totals + form.constant

    capacities = {name: written(form) for name, form in problem.capacities.items()}
    # A converter that may be left out can always keep its minimum load.
    is_built = [name for name, capacity in capacities.items() if capacity.at(program.lowest)[0] > 0]
    forms = (problem.objective, *problem.limits)
    metered = {name.rpartition(".")[0] for form in forms for year in form.weights for name in year if year[name]}
    models += [Model(network, program, capacities, output, is_built, metered) for network in problem.networks]
    lacking = Linear()
    for model, form in zip(models, problem.amounts, strict=True):
        hours, amount = model.network.hours, written(form)
        lacking += model.shortfall.summed(hours) * (_MIN_LOAD_WEIGHT / hours)
        if amount.terms or math.isfinite(amount.constant):
            lacking += model.missing_from(amount) * (1 / (output * hours))
    for limit in problem.limits:
        room, excess = (program.add_variables(1, 1.0) for _ in range(2))
        program.add_constraint(written(limit) + room - excess, 0, 0)
        lacking += excess * _LIMIT_WEIGHT
    yearly_cost, objective = _typical_cost(problem, output), written(problem.objective)
    for priority in _PRIORITIES:
        whole = objective + lacking * (priority * yearly_cost)
        solution, years = solve(models, whole, yearly_cost / models[0].network.hours, priority * _MIN_LOAD_WEIGHT)
        if lacking.at(solution)[0] < _SHORTAGE_TOLERANCE:
            break
    return np.array([each.at(solution)[0] for each in chosen]), years


def _variable(program: LinearProgram, typical: float, low: float, high: float) -> Linear:
    return Linear((), float(low)) if low == high else program.add_variables(1, typical, low, high)


def _typical_cost(problem: SizingProblem, output: float) -> float:
    """Return the order of magnitude of the objective."""
    cost = float(np.abs(problem.objective.slopes) @ problem.unknowns.typical)
    for network, weights in zip(problem.networks, problem.objective.weights, strict=True):
        flows, per_product = network.typical_flows, abs(weights.get("production", 0))
        per_product += sum(abs(weights.get(f"{name}.throughput", 0)) * flow for name, flow in flows.throughputs.items())
        for market in network.markets:
            price = max(np.abs(market.price).mean(), np.abs(market.sale_price).mean())
            weight = (
                abs(weights.get(f"{market.id}.purchased", 0))
                + abs(weights.get(f"{market.id}.purchase_cost", 0)) * price
            )
            per_product += weight * flows.carriers[market.carrier]
        cost += per_product * output * network.hours
    return float(cost) or 1.0
