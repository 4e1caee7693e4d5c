"""Of the many years that cost the same, the one that an operator would run.

Where power is spare, an interior-point solver returns a blend of them all, with every part at part load. Here loads
are moved between the hours in which that costs nothing. What each hour buys and sells stays as it is.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.lp import Linear, LinearProgram, sum_of
from cestea_cli.hourly.network import PRODUCT, Converter, Hours, Store
from cestea_cli.hourly.postprocess import tolerances, within
from cestea_cli.hourly.solver import UnsolvedError, least_squares


def fullest(capacity: float, least_gain: Hours, most_gain: Hours) -> Hours:
    """Return the highest levels of a store that gains between these bounds in each hour of a cyclic year.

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


def with_stores_filled(year: HourlyFlows) -> HourlyFlows:
    """Return the year in which spare supply goes into the stores as early as it can, if they do not leak."""
    network = year.network
    stores = [store for store in network.active_stores if not store.loss]
    for store in stores:
        if year.surplus[store.carrier].any():
            year = _filled_from_surplus(year, store)
    for store in stores:
        makers = network.makers_of(store.carrier)
        if store.is_ideal and len(makers) == 1 and _can_shift(year, makers[0]):
            year = _filled_by_converter(year, store, makers[0])
    return year


def with_even_output(year: HourlyFlows) -> HourlyFlows:
    """Return the year with an output as even as spare supply allows, if it is a chain's. Its trade stays the same."""
    network, source = year.network, year.network.chain_source
    if source is None or network.is_constant or not network.active_stores:
        return year
    if year.surplus[source].any() and year.product.any():
        with suppress(UnsolvedError):  # an uneven year costs the same
            return with_stores_filled(_least_squared_output(year, source))
    return year


def _can_shift(year: HourlyFlows, converter: Converter) -> bool:
    """Return whether the converter takes only one carrier, of which there is a surplus at times."""
    is_simple = len(converter.inputs) == len(converter.outputs) == 1 and not converter.curves and converter.ramp >= 1
    source = next(iter(converter.inputs), "")
    return (
        is_simple and source != converter.makes and converter.least_use(source) > 0 and bool(year.surplus[source].any())
    )


def _may_shed(year: HourlyFlows, carrier: str) -> Hours:
    """Return how much less an hour can take at no cost: its own generation, unless it has to trade or discharge."""
    network, surplus = year.network, year.surplus[carrier]
    needs = [year.purchased[market.id] + year.sold[market.id] for market in network.markets_of(carrier)]
    needs += [year.discharge[store.id] for store in network.stores_of(carrier)]
    is_free = (surplus > 0) | (sum(needs) == 0)
    return np.where(is_free, np.maximum(network.available(carrier) - surplus, 0), 0.0)


def _with_more_load(year: HourlyFlows, carrier: str, more: Hours) -> HourlyFlows:
    most = np.inf if carrier in year.network.vent else year.network.available(carrier)
    surplus = within(year.surplus[carrier] - more, most, tolerances(year.network, year.product)[carrier])
    return replace(year, surplus={**year.surplus, carrier: surplus})


def _with_level(year: HourlyFlows, store: Store, level: Hours) -> HourlyFlows:
    flow, tolerance = store.flow(level), tolerances(year.network, year.product)[store.carrier]
    return replace(
        year,
        level={**year.level, store.id: level},
        charge={**year.charge, store.id: within(flow, store.power, tolerance)},
        discharge={**year.discharge, store.id: within(-flow, store.power, tolerance)},
    )


def _refilled(level: Hours, capacity: float, least: Hours, planned: Hours, most: Hours) -> Hours:
    """Return the fullest levels. Bounds count from the planned gains, so that a solver's rounding does not add up."""
    rounding = level - np.roll(level, 1) - planned
    return fullest(capacity, least + rounding, most + rounding).clip(min=0)


def _filled_from_surplus(year: HourlyFlows, store: Store) -> HourlyFlows:
    flow = year.charge[store.id] - year.discharge[store.id]
    least = np.maximum(flow - _may_shed(year, store.carrier), np.minimum(flow, 0))
    most = np.minimum(flow + year.surplus[store.carrier], store.power)
    gains = (np.where(each > 0, each * store.one_way, each / store.one_way) for each in (least, flow, most))
    year = _with_level(year, store, _refilled(year.level[store.id], store.capacity, *gains))
    return _with_more_load(year, store.carrier, year.charge[store.id] - year.discharge[store.id] - flow)


def _filled_by_converter(year: HourlyFlows, store: Store, maker: Converter) -> HourlyFlows:
    (source,), load = maker.inputs, year.throughput[maker.id]
    use, made = maker.least_use(source), maker.outputs[store.carrier]
    least = np.maximum(load - _may_shed(year, source) / use, np.minimum(load, maker.min_load * maker.capacity))
    most = np.minimum(load + year.surplus[source] / use, maker.capacity)
    level = _refilled(year.level[store.id], store.capacity, least * made, load * made, most * made)
    added = level - year.level[store.id]
    more = (added - np.roll(added, 1)) / made
    throughput = within(load + more, maker.capacity, tolerances(year.network, year.product)[source] / use)
    year = replace(_with_level(year, store, level), throughput={**year.throughput, maker.id: throughput})
    return _with_more_load(year, source, more * use)


def _least_squared_output(year: HourlyFlows, source: str) -> HourlyFlows:
    """Minimize Σ product², over the changes that keep the year's balances and its amount."""
    network, program, output = year.network, LinearProgram(), float(year.product.mean())
    hours, zero = network.hours, tolerances(network, year.product)
    product = program.add_variables(hours, output)
    program.add_constraint(product.summed(hours) * (1 / hours), output, output)
    more: dict[Converter, Linear] = {}
    levels: dict[Store, Linear] = {}

    def more_use(carrier: str) -> Linear:
        return sum_of(more[part] * part.least_use(carrier) for part in network.users_of(carrier) if part in more)

    for carrier in network.carriers:
        needed = product - year.product if carrier == PRODUCT else more_use(carrier)
        for maker in network.makers_of(carrier):
            for store in [store for store in network.active_stores if store.carrier == carrier and store.is_ideal]:
                size = output * network.typical_flows.carriers[carrier]
                levels[store] = program.add_variables(hours, size, high=store.capacity)
                added = levels[store] - year.level[store.id]
                needed += added - added.hour_before()
            more[maker], planned = needed * (1 / maker.outputs[carrier]), year.throughput[maker.id]
            least = np.minimum(maker.min_load * maker.capacity, planned)
            program.add_constraint(more[maker] + planned, least, maker.capacity)
    program.add_constraint(more_use(source), -_may_shed(year, source), year.surplus[source])
    found = least_squares(program, product.summed(hours) * (1 / output))
    throughput = {
        part.id: within(year.throughput[part.id] + change.at(found), part.capacity, zero[part.makes])
        for part, change in more.items()
    }
    year = replace(year, product=within(product.at(found), np.inf, zero[PRODUCT]), throughput=throughput)
    for store, level in levels.items():
        year = _with_level(year, store, level.at(found))
    return _with_more_load(year, source, more_use(source).at(found))
