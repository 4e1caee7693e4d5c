"""From a solver's answer to a year that a plant could run.

A linear program may waste a carrier: it may charge and discharge in one hour, or use more than a part-load curve says.
So the throughputs and the levels are kept, and the uses, the stores' flows and the trade are worked out from them.
"""

from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from cestea_cli.hourly.dispatch import ByName, HourlyFlows, net_demand
from cestea_cli.hourly.network import PRODUCT, Hours, Network, Store

_ZERO_TOLERANCE = 5e-9
"""A flow below this share of its typical size is a solver's rounding."""
_BALANCE_TOLERANCE = 1e-5


def complete(network: Network, product: Hours, throughput: ByName, level: ByName, bought: ByName) -> HourlyFlows:
    """Return the year with these throughputs and levels. `bought` is each market's planned purchase less its sale."""
    zero = tolerances(network, product)
    product = within(product, np.inf, zero[PRODUCT])
    throughput = {
        part.id: within(throughput[part.id], part.capacity, zero[part.makes] / part.outputs[part.makes])
        for part in network.converters
    }
    levels, charge, discharge, purchased, sold, surplus = ({} for _ in range(6))
    for carrier in network.carriers:
        stores, available = network.stores_of(carrier), network.available(carrier)
        load = net_demand(network, carrier, product, throughput)
        flows = {store.id: store.flow(level[store.id]) for store in stores}
        for store in stores:
            room = load + sum(flows.values()) - flows[store.id] + _outlet(network, carrier)
            kept = _usable_level(store, level[store.id], room, zero[carrier])
            flow = store.flow(kept)
            charge[store.id], discharge[store.id] = (within(way, store.power, zero[carrier]) for way in (flow, -flow))
            levels[store.id] = within(kept, store.capacity, zero[carrier])
            flows[store.id] = charge[store.id] - discharge[store.id]
        load = load + sum(flows.values())
        for name, net in _trade(network, carrier, load, available, bought, zero[carrier]).items():
            purchased[name], sold[name] = within(net, np.inf, zero[carrier]), within(-net, np.inf, zero[carrier])
            load = load - purchased[name] + sold[name]
        surplus[carrier] = within(available - load, np.inf if carrier in network.vent else available, zero[carrier])
    return HourlyFlows(network, product, throughput, levels, charge, discharge, purchased, sold, surplus)


def tolerances(network: Network, product: Hours) -> dict[str, float]:
    """Return the flow of each carrier below which it counts as zero."""
    return {
        name: _ZERO_TOLERANCE * size * float(product.max()) for name, size in network.typical_flows.carriers.items()
    }


def is_balanced(year: HourlyFlows, output: float) -> bool:
    """Return whether every carrier is balanced in every hour. `output` is the plant's typical one."""
    network = year.network
    for carrier, size in network.typical_flows.carriers.items():
        stored = (float(year.charge[store.id].max()) for store in network.stores_of(carrier))
        largest = max(size * output, float(network.available(carrier).max()), *stored)
        if np.abs(year.imbalance(carrier)).max() > _BALANCE_TOLERANCE * largest:
            return False
    return True


def within(values: Hours, high: float | Hours, tolerance: float) -> Hours:
    return np.where(values <= tolerance, 0.0, np.minimum(values, high))


def _outlet(network: Network, carrier: str) -> float:
    """Return how much of a carrier can leave the plant in an hour."""
    return np.inf if carrier in network.vent else sum(market.sale_limit for market in network.markets_of(carrier))


def _usable_level(store: Store, level: Hours, room: Hours, tolerance: float) -> Hours:
    """Return the level if what an hour has no `room` for stays in the store, which is then charged less later.

    level(t) = max(planned level(t), level(t − 1) × (1 − loss) − most drawn(t)), over the cyclic year.

    >>> _usable_level(Store("s", "heat", 9, loss=0.5), np.array([0.0, 0.0, 8.0]), np.array([1.0, 1.0, 2.0]), 0)
    array([3. , 0.5, 8. ])
    """
    room = np.minimum(room, store.power)
    if (-store.flow(level) > room + (100 * tolerance if store.is_ideal else tolerance)).any():
        most_drawn = np.where(room > 0, room / store.one_way, room * store.one_way)
        hours = zip(level.tolist() * 2, most_drawn.tolist() * 2, strict=True)
        kept = 1 - store.loss
        levels = accumulate(hours, lambda before, hour: max(hour[0], before * kept - hour[1]), initial=float(level[-1]))
        level = np.minimum(list(levels)[-len(level) :], store.capacity)
    return level if store.loss else level - level.min()


def _trade(
    network: Network, carrier: str, load: Hours, available: Hours, planned: ByName, tolerance: float
) -> Mapping[str, Hours]:
    """Return each market's purchase less its sale."""
    markets = network.markets_of(carrier)
    if len(markets) == 1 and not markets[0].has_rules and carrier not in network.vent:
        # Each hour serves its load in the cheaper way: by buying or by selling.
        market = markets[0]
        purchased = within(np.where(market.price < 0, load, load - available), market.purchase_limit, tolerance)
        sold = within(np.where(market.sale_price > 0, available - load, -load), market.sale_limit, tolerance)
        is_cheaper = -sold * market.sale_price < purchased * market.price
        return {market.id: np.where((load < -tolerance) | ((load <= available) & is_cheaper), -sold, purchased)}
    net = {market.id: planned[market.id].clip(-market.sale_limit, market.purchase_limit) for market in markets}
    if carrier not in network.vent:
        # What the plan wasted is not bought, or else it is sold.
        for market, least in [*((each, 0.0) for each in markets), *((each, -each.sale_limit) for each in markets)]:
            net[market.id] = net[market.id] - np.minimum(sum(net.values()) - load, net[market.id] - least).clip(min=0)
    return net
