"""The year of a chain without stores, which needs no solver: the cheapest supply of all its hours is used first."""

from collections.abc import Sequence

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import Hours, Market, Network
from cestea_cli.hourly.postprocess import complete


def evenly(total: float, low: Hours, high: Hours) -> Hours:
    """Return the most even loads that add up to the total: one level for all hours, as far as their bounds allow.

    >>> evenly(9, np.array([0.0, 0, 0, 4]), np.array([1.0, 5, 9, 9]))
    array([1., 2., 2., 4.])
    """
    ends = np.concatenate([low, high])
    order = np.argsort(ends, kind="stable")
    rising = np.where(order < len(low), 1, -1).cumsum()[:-1]
    totals = low.sum() + np.append(0, (rising * np.diff(ends[order])).cumsum())
    return low.clip(min=float(np.interp(total, totals, ends[order]))).clip(max=high)


def has_merit_order(network: Network) -> bool:
    """Return whether a merit order gives a year that the network can run. It leaves the stores empty."""
    return network.chain_source is not None and not any(market.has_rules for market in network.markets)


class MeritOrder:
    """Each hour offers three blocks of the primary carrier: its own for free, what it would sell, and the market's.

    `least` is the load that the hour must take, and `widths` is what each block can add to it.
    """

    def __init__(self, network: Network) -> None:
        source, flows, nothing = network.chain_source, network.least_flows, np.zeros(network.hours)
        assert source is not None
        self.network, self.per_product = network, flows.carriers[source]
        market = network.markets[0] if network.markets else Market("", source, nothing, nothing, 0.0)
        available = network.available(source)
        needed = [part for part in network.converters if flows.throughputs[part.id]]
        least_output = max(part.min_load * part.capacity / flows.throughputs[part.id] for part in needed)
        self.most = np.minimum(network.most_output * self.per_product, available + market.purchase_limit)
        self.least = np.minimum(least_output * self.per_product, self.most)
        for_sale = np.minimum(market.sale_limit, available)
        prices = np.stack([nothing, market.planned_sale_price, market.price])
        sizes = np.stack([available, for_sale, np.minimum(market.purchase_limit, self.most)])
        order = np.argsort(prices, axis=0, kind="stable")
        ends = np.take_along_axis(sizes, order, axis=0).cumsum(axis=0) - for_sale
        self.prices = np.take_along_axis(prices, order, axis=0)
        self.widths = np.diff(np.clip(ends, self.least, self.most), axis=0, prepend=[self.least])
        # Blocks of one price are one step.
        self.steps, step_of = np.unique(self.prices, return_inverse=True)
        self.step_of = step_of.reshape(self.prices.shape)
        self.step_widths = np.bincount(step_of.ravel(), self.widths.ravel())

    def making(self, amount: float) -> HourlyFlows:
        """Return the cheapest year that makes the amount, or else the nearest to it."""
        needed, hours = amount * self.per_product, self.network.hours
        if self.network.is_constant:
            return self.with_load(np.full(hours, min(needed / hours, self.most.min())))
        last = np.searchsorted(self.least.sum() + self.step_widths.cumsum(), needed)
        low, high = (self.least + (self.widths * (self.step_of < step)).sum(axis=0) for step in (last, last + 1))
        return self.with_load(evenly(needed, low, high))

    def with_load(self, load: Hours) -> HourlyFlows:
        network, product = self.network, load / self.per_product
        throughput = {name: product * flow for name, flow in network.least_flows.throughputs.items()}
        return complete(network, product, throughput, {store.id: np.zeros(len(load)) for store in network.stores}, {})


def with_least_unit_cost(networks: Sequence[Network], fixed_cost: float) -> list[HourlyFlows]:
    """Return the years with the least (fixed cost + mean cost of trade) / mean production, at the end of a step."""
    orders = [MeritOrder(network) for network in networks]
    steps, step_of = np.unique(np.concatenate([order.steps for order in orders]), return_inverse=True)
    widths = np.bincount(step_of, np.concatenate([order.step_widths for order in orders]))
    used = sum(order.least.sum() for order in orders) + widths.cumsum()
    cost = sum(fixed_cost + order.with_load(order.least).trade_cost for order in orders) + (steps * widths).cumsum()
    unit_cost = np.divide(cost, used, out=np.full(len(cost), np.inf), where=used > 0)
    highest = steps[len(cost) - 1 - np.argmin(unit_cost[::-1])]
    amounts = (order.least.sum() + order.step_widths[order.steps <= highest].sum() for order in orders)
    return [order.making(amount / order.per_product) for order, amount in zip(orders, amounts, strict=True)]
