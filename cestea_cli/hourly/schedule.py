"""Of the many years that cost the same, the one that an operator would run.

Where power is spare, an interior-point solver returns a blend of them all, with every part at part load. Here loads
are moved between the hours in which that costs nothing. What each hour buys and sells stays as it is.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.linear import Linear, LinearProgram
from cestea_cli.hourly.solver import UnsolvedError, least_squares
from cestea_cli.hourly.system import Hours
from cestea_cli.hourly.tidying import dust_of, within


def fullest(capacity: float, least_gain: Hours, most_gain: Hours) -> Hours:
    """The highest levels of a store that gains between these bounds in each hour. The year is a ring.

    level[t] = min(capacity, level[t − 1] + most gain[t], level[t + 1] − least gain[t + 1])

    >>> fullest(9, np.array([0.0, 0, 1, -5]), np.array([3.0, 3, 3, -5]))
    array([7., 8., 9., 4.])
    """
    hours = len(least_gain)
    most, least = np.tile(most_gain, 2).cumsum(), np.tile(least_gain, 2).cumsum()
    not_yet_refilled = (np.maximum.accumulate(most) - most)[hours:]
    room_to_keep = (np.maximum.accumulate(least[::-1])[::-1] - least)[:hours]
    levels: Hours = capacity - np.maximum(not_yet_refilled, room_to_keep)
    return levels


def with_battery_filled(year: HourlyFlows) -> HourlyFlows:
    """Spare power goes into the battery as early as it can."""
    system, capacity = year.system, year.system.capacities.battery
    if not capacity or not year.curtailed.any():
        return year
    power, dust, flow = capacity / system.duration, dust_of(system, year.product), year.charge - year.discharge
    least, most = np.maximum(flow - _may_shed(year), np.minimum(flow, 0)), np.minimum(flow + year.curtailed, power)
    gains = (np.where(each > 0, each * system.one_way, each / system.one_way) for each in (least, flow, most))
    level = _refilled(year.battery_level, capacity, *gains)
    stored = level - np.roll(level, 1)
    charge, discharge = within(stored / system.one_way, power, dust), within(-stored * system.one_way, power, dust)
    curtailed = _curtailed(year, charge - discharge - flow)
    return replace(year, battery_level=level, charge=charge, discharge=discharge, curtailed=curtailed)


def as_operated(year: HourlyFlows) -> HourlyFlows:
    """The same totals, with an output as even as spare power allows, and hydrogen stored as early as it can be."""
    system = year.system
    if not system.stores or not year.curtailed.any() or not year.product.any():
        return year
    if not system.is_constant:
        with suppress(UnsolvedError):  # an uneven year is as right
            year = _with_even_output(year)
    return with_battery_filled(_with_hydrogen_filled(year) if system.stores_hydrogen else year)


def _may_shed(year: HourlyFlows) -> Hours:
    """MW less that an hour can take at no cost: its own power, unless it has to trade or discharge to get by."""
    is_free = (year.curtailed > 0) | (year.purchased + year.sold + year.discharge == 0)
    return np.where(is_free, year.available.sum(axis=0) - year.curtailed, 0.0)


def _curtailed(year: HourlyFlows, more_load: Hours) -> Hours:
    return within(year.curtailed - more_load, year.available.sum(axis=0), dust_of(year.system, year.product))


def _refilled(level: Hours, capacity: float, least: Hours, planned: Hours, most: Hours) -> Hours:
    """The bounds are taken relative to the planned gains, so that a solver's rounding does not add up."""
    rounding = level - np.roll(level, 1) - planned
    return fullest(capacity, least + rounding, most + rounding).clip(min=0)


def _with_hydrogen_filled(year: HourlyFlows) -> HourlyFlows:
    system, capacities, load = year.system, year.system.capacities, year.electrolyzer
    least, most = np.maximum(load - _may_shed(year), 0), np.minimum(load + year.curtailed, capacities.electrolyzer)
    gains = (each / system.demand for each in (least, load, most))
    level = _refilled(year.hydrogen_level, capacities.hydrogen_storage, *gains)
    added = level - year.hydrogen_level
    more = (added - np.roll(added, 1)) * system.demand
    electrolyzer = within(load + more, capacities.electrolyzer, dust_of(system, year.product))
    return replace(year, electrolyzer=electrolyzer, hydrogen_level=level, curtailed=_curtailed(year, more))


def _with_even_output(year: HourlyFlows) -> HourlyFlows:
    """Minimize Σ product², over the changes that keep the year's balances and its amount."""
    system, capacities, programme = year.system, year.system.capacities, LinearProgram()
    output = float(year.product.mean())
    product = programme.add_variables(system.hours, output)
    programme.add_constraint(product, np.minimum(system.least_output, year.product), capacities.synthesis)
    programme.add_constraint(product.summed(system.hours) * (1 / system.hours), output, output)
    level = Linear((), year.hydrogen_level)
    if system.stores_hydrogen:
        level = programme.add_variables(system.hours, output * system.hydrogen, high=capacities.hydrogen_storage)
    added = level - year.hydrogen_level
    more_hydrogen = system.hydrogen * (product - year.product) + added - added.hour_before()
    electrolyzer = system.demand * more_hydrogen + year.electrolyzer
    programme.add_constraint(electrolyzer, 0, capacities.electrolyzer)
    more_load = system.demand * more_hydrogen + system.electricity * (product - year.product)
    programme.add_constraint(more_load, -_may_shed(year), year.curtailed)
    found = least_squares(programme, product.summed(system.hours) * (1 / output))
    dust = dust_of(system, year.product)
    return replace(
        year,
        product=within(product.at(found), capacities.synthesis, dust / system.energy),
        electrolyzer=within(electrolyzer.at(found), capacities.electrolyzer, dust),
        hydrogen_level=level.at(found),
        curtailed=_curtailed(year, more_load.at(found)),
    )
