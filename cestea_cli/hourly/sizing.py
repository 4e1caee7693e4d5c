"""Choosing capacities and the year's operation together, where costs are linear."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.linear import Linear, LinearProgram
from cestea_cli.hourly.model import Model
from cestea_cli.hourly.solver import minimize
from cestea_cli.hourly.system import Capacities, Hours, System

_PRIORITIES = (20, 10_000)
"""A tonne that is missing counts this many times the typical cost of one. The first solves faster, and mostly does."""
_MIN_LOAD_FIRST = 100
_NONE_LACKING = 1e-7


class Unknowns(NamedTuple):
    """What is chosen. Each array has one number for each unknown."""

    typical: Hours
    low: Hours
    high: Hours
    cost: Hours
    """What one more of it adds to the objective."""


class Ties(NamedTuple):
    """The capacities as `Capacities.listed` has them, and then the amount = slopes · unknowns + constants.

    An infinite amount is left open.
    """

    slopes: Hours
    constants: Hours


class Limit(NamedTuple):
    """The constraint Σ slope × unknown + Σ weight × yearly total ≤ high, scaled so that 1 is far off."""

    slopes: Hours
    weights: Mapping[str, float]
    high: float


def size(
    system: System, unknowns: Unknowns, ties: Ties, weights: Mapping[str, float], output: float, limits: Sequence[Limit]
) -> tuple[Hours, HourlyFlows]:
    """Minimize Σ cost × unknown + Σ weight × yearly total. `output` is a typical one, in t/h.

    Where the bounds do not allow the amount or the minimum load, the year falls short of it.
    """
    programme = LinearProgram()
    chosen = [_unknown(programme, *bounds) for bounds in zip(*unknowns[:3], strict=True)]
    *capacities, amount = (_sum(chosen, slopes) + float(constant) for slopes, constant in zip(*ties, strict=True))
    sized = Capacities.of(capacities)
    can_vanish = sized.synthesis.at(programme.lowest)[0] <= 0
    model = Model(system, programme, sized, output, may_fall_short=not can_vanish)
    yearly_cost = _typical_cost(system, unknowns, weights, output)
    objective = _sum(chosen, unknowns.cost) + model.weighted(weights)
    lacking = model.shortfall.summed(system.hours) * _MIN_LOAD_FIRST
    if amount.terms or math.isfinite(amount.constant):
        lacking += model.missing_from(amount)
    share_lacking = lacking * (1 / (output * system.hours))
    for limit in limits:
        room, excess = (programme.add_variables(1, 1.0) for _ in range(2))
        value = _sum(chosen, limit.slopes) + model.weighted(limit.weights)
        programme.add_constraint(value + room - excess, limit.high, limit.high)
        share_lacking += excess * 0.1
    for priority in _PRIORITIES:
        solution = minimize(programme, objective + share_lacking * (priority * yearly_cost), yearly_cost / system.hours)
        if share_lacking.at(solution)[0] < _NONE_LACKING:
            break
    built = replace(system, capacities=Capacities.of([float(each.at(solution)[0]) for each in capacities]))
    return np.array([each.at(solution)[0] for each in chosen]), model.dispatch(solution, built)


def _unknown(programme: LinearProgram, typical: float, low: float, high: float) -> Linear:
    return Linear((), float(low)) if low == high else programme.add_variables(1, typical, low, high)


def _sum(values: list[Linear], factors: Hours) -> Linear:
    return sum((value * float(factor) for value, factor in zip(values, factors, strict=True)), Linear())


def _typical_cost(system: System, unknowns: Unknowns, weights: Mapping[str, float], output: float) -> float:
    price = abs(weights.get("purchased", 0)) + abs(weights.get("purchase_cost", 0)) * system.typical_price
    per_tonne = price * system.energy + abs(weights.get("production", 0))
    return float(np.abs(unknowns.cost) @ unknowns.typical + per_tonne * output * system.hours) or 1.0
