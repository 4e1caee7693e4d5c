"""Why a network cannot be run: what holds its output back, and what would let it gain without limit."""

import math
from collections.abc import Collection
from itertools import permutations
from typing import Literal, NamedTuple

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import PRODUCT, Converter, Market, Mask, Network

AT_LIMIT = 1 - 1e-5


class Bottleneck(NamedTuple):
    """In some `hours`, a primary carrier is short, a `converter` is full, or a by-product has no outlet."""

    kind: Literal["short", "full", "no_outlet"]
    carrier: str
    hours: int
    converter: str = ""


def bottlenecks(year: HourlyFlows, among: Mask | None = None, wanted: Collection[str] = (PRODUCT,)) -> list[Bottleneck]:
    """Return what limits the `wanted` carriers in a year that makes all it can: in all hours, or `among` some."""
    network = year.network
    among = np.ones(network.hours, bool) if among is None else among
    is_full = {part: year.throughput[part.id] >= part.capacity * AT_LIMIT for part in network.converters}
    # A carrier is wanted while a converter that takes it has room, and what that one makes is wanted too.
    is_wanted = {carrier: np.full(network.hours, carrier in wanted) for carrier in network.carriers}
    for carrier in network.carriers:
        for user in network.users_of(carrier):
            is_wanted[carrier] |= ~is_full[user] & is_wanted[user.makes]
    found = []
    for carrier in network.carriers[::-1]:
        if network.is_primary(carrier):
            is_short = is_wanted[carrier] & ~_has_spare(year, carrier)
            found.append(Bottleneck("short", carrier, int((is_short & among).sum())))
        for maker in [maker for maker in network.makers_of(carrier) if maker.makes == carrier]:
            is_limit = is_full[maker] & is_wanted[carrier] & ~_has_spare(year, carrier)
            found.append(Bottleneck("full", carrier, int((is_limit & among).sum()), maker.id))
        if carrier not in network.vent and any(maker.makes != carrier for maker in network.makers_of(carrier)):
            found.append(Bottleneck("no_outlet", carrier, int((_is_backed_up(year, carrier, is_full) & among).sum())))
    return [each for each in found if each.hours]


def _has_spare(year: HourlyFlows, carrier: str) -> Mask:
    network = year.network
    tolerance = (1 - AT_LIMIT) * float(np.maximum(network.available(carrier), year.surplus[carrier]).max())
    spare = year.surplus[carrier] > tolerance
    for market in network.markets_of(carrier):
        if not market.has_rules:
            spare |= year.purchased[market.id] < market.purchase_limit * AT_LIMIT
    return spare


def _is_backed_up(year: HourlyFlows, carrier: str, is_full: dict[Converter, Mask]) -> Mask:
    """Return the hours in which a by-product is all there is of a carrier, and no more of it can be sold."""
    network = year.network
    backed_up = np.ones(network.hours, bool)
    for maker in network.makers_of(carrier):
        if maker.makes == carrier:
            backed_up &= year.throughput[maker.id] * AT_LIMIT <= maker.capacity * max(maker.min_load, 1 - AT_LIMIT)
        else:
            backed_up &= ~is_full[maker]
    for market in network.markets_of(carrier):
        backed_up &= (year.sold[market.id] >= market.sale_limit * AT_LIMIT) & (year.purchased[market.id] == 0)
    return backed_up


def _has_loop(network: Network) -> bool:
    """Return whether a carrier is made from itself, directly or by way of others."""
    feeds = {
        carrier: {name for user in network.users_of(carrier) for name in user.outputs} for carrier in network.carriers
    }
    while ends := [carrier for carrier, fed in feeds.items() if fed.isdisjoint(feeds)]:
        feeds = {carrier: fed for carrier, fed in feeds.items() if carrier not in ends}
    return bool(feeds)


def perpetual_loop(network: Network) -> list[str]:
    """Return the ids of the fewest converters that together make something and take nothing. Mostly there are none."""
    loop = [part for part in network.converters if any(map(part.least_use, part.inputs))]
    if not _has_loop(network) or not _gains(network, loop):
        return []
    for part in list(loop):
        if _gains(network, others := [other for other in loop if other is not part]):
            loop = others
    return [part.id for part in loop]


def _gains(network: Network, parts: list[Converter]) -> bool:
    """Return whether some mix of these converters leaves more of one carrier, and less of none."""
    from scipy.optimize import linprog

    flows = network.typical_flows
    net = np.array(
        [
            [(part.outputs.get(name, 0.0) - part.least_use(name)) * flows.throughputs[part.id] / size for part in parts]
            for name, size in flows.carriers.items()
        ]
    )
    return bool(parts and -linprog(-net.sum(axis=0), A_ub=-net, b_ub=np.zeros(len(net)), bounds=(0, 1)).fun > 1e-6)


def unlimited_trade(network: Network) -> list[Market]:
    """Return a market from which it pays to buy without limit, and the one that buys it back unless it is vented."""
    for market in network.markets:
        is_open = math.isinf(market.purchase_limit) and not market.has_rules
        if is_open and market.carrier in network.vent and (market.price < 0).any():
            return [market]
    for seller, buyer in permutations(network.markets, 2):
        is_open = math.isinf(min(seller.purchase_limit, buyer.sale_limit)) and not seller.has_rules
        if is_open and seller.carrier == buyer.carrier and (seller.price < buyer.planned_sale_price).any():
            return [seller, buyer]
    return []
