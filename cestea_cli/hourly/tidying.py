"""From a solver's answer to a year that a plant could run.

A linear programme may charge and discharge in one hour, or buy and sell, wherever that costs nothing. So only its
loads and storage levels are kept, and the battery's flows and the trade are worked out from them.
"""

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.system import Hours, System

_ZERO_TOLERANCE = 1e-8
"""What is smaller than this share of the largest load is a solver's rounding."""


def tidy(
    system: System, product: Hours, electrolyzer: Hours, hydrogen_level: Hours, battery_level: Hours
) -> HourlyFlows:
    capacities = system.capacities
    dust = dust_of(system, product)
    product = within(product, capacities.synthesis, dust / system.energy)
    electrolyzer = within(electrolyzer, capacities.electrolyzer, dust)
    hydrogen_level = within(hydrogen_level - hydrogen_level.min(), capacities.hydrogen_storage, dust / system.demand)
    consumption = electrolyzer + system.electricity * product
    power = capacities.battery / system.duration
    most_drawn = np.minimum(power, consumption + capacities.sale) / system.one_way
    level = without_waste(battery_level, most_drawn) if capacities.battery else battery_level
    stored = level - np.roll(level, 1)
    charge, discharge = within(stored / system.one_way, power, dust), within(-stored * system.one_way, power, dust)
    load, available = consumption + charge - discharge, system.available.sum(axis=0)
    purchased, sold = _trade(system, load, available, dust)
    curtailed = within(available + purchased - sold - load, available, dust)
    level = within(level - level.min(), capacities.battery, dust)
    return HourlyFlows(
        system, product, electrolyzer, hydrogen_level, level, charge, discharge, purchased, sold, curtailed
    )


def dust_of(system: System, product: Hours) -> float:
    """MW."""
    return float(_ZERO_TOLERANCE * product.max() * system.energy)


def within(values: Hours, high: float | Hours, dust: float) -> Hours:
    return np.where(values <= dust, 0.0, np.minimum(values, high))


def without_waste(level: Hours, most_drawn: Hours) -> Hours:
    """The level if what an hour cannot use stays in the battery, and is charged less later. The year is a ring.

    level[t] = max(planned level[t], level[t − 1] − most drawn[t]), in MWh.

    >>> without_waste(np.array([0.0, 0.0, 5.0]), np.array([2.0, 1.0, 2.0]))
    array([3., 2., 5.])
    """
    drawn = np.cumsum(np.tile(most_drawn, 2))
    return (np.maximum.accumulate(np.tile(level, 2) + drawn) - drawn)[len(level) :]


def _trade(system: System, load: Hours, available: Hours, dust: float) -> tuple[Hours, Hours]:
    """MW bought and sold: in each hour the cheapest way to serve the load by one of the two."""
    capacities = system.capacities
    purchased = within(np.where(system.price < 0, load, load - available), capacities.purchase, dust)
    sold = within(np.where(system.sale_price > 0, available - load, -load), capacities.sale, dust)
    sells = (load < -dust) | ((load <= available) & (-sold * system.sale_price < purchased * system.price))
    return np.where(sells, 0.0, purchased), np.where(sells, sold, 0.0)
