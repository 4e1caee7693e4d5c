"""Random networks over two random days, and a second formulation of their equations that HiGHS solves.

The second formulation shares no code with the model: every flow is a variable, and a part-load curve is a convex
combination of its points.
"""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import coo_matrix

from cestea_cli.hourly.network import Converter, Curve, Generator, Market, Network, Store

HOURS = 48


def random_chain(seed, lowest_price=0.0, inverted=False):
    """Two generators, a grid, a battery, an electrolyzer, a tank and perhaps a synthesis, at any scale."""
    draw = np.random.default_rng(seed)
    size = 10.0 ** draw.integers(-3, 4)

    def sometimes(low, high):
        return float(draw.uniform(low, high) * size * (draw.random() < 0.6))

    price, weather = draw.uniform(lowest_price, 150, HOURS).round(-1), draw.normal(0.45, 0.35, (2, HOURS)).clip(0, 1)
    hydrogen = "hydrogen" if draw.random() < 0.6 else "product"
    converters = [Converter("electrolyzer", draw.uniform(1, 2.4) * size, {"electricity": 50.0}, {hydrogen: 1.0})]
    if hydrogen != "product":
        uses = {"hydrogen": 0.2, "electricity": draw.choice([0, 0.5])}
        converters += [
            Converter("synthesis", draw.uniform(5, 12) * size, uses, {"product": 1.0}, draw.choice([0, 0.1, 0.3]))
        ]
    sale_price = np.full(HOURS, 40.0) if inverted else price - draw.choice([0, 25])
    limits = (draw.choice([sometimes(10, 60), math.inf]) for _ in range(2))
    return Network(
        HOURS,
        (
            Generator("wind", "electricity", draw.uniform(50, 200) * size, weather[0]),
            Generator("solar", "electricity", sometimes(50, 200), weather[1]),
        ),
        tuple(converters),
        (
            Store("battery", "electricity", sometimes(10, 200), draw.choice([1, 4]), draw.choice([0.8, 1])),
            Store("tank", hydrogen, sometimes(1, 20)),
        ),
        (Market("grid", "electricity", price, sale_price, *limits),),
        is_constant=draw.random() < 0.3,
    )


def random_network(seed, lowest_price=0.0):
    """A random choice of routes, by-products, loops, curves, ramps, stores, markets and rules, at any scale."""
    draw = np.random.default_rng(seed)
    size = 10.0 ** draw.integers(-3, 4)

    def some(*parts):
        return [part for part in parts if draw.random() < 0.5]

    def converter(name, capacity, makes, uses, byproducts=None):
        if draw.random() < 0.3:
            carrier = str(draw.choice(list(uses)))
            uses = uses | {
                carrier: Curve.through({load: uses[carrier] * draw.uniform(0.8, 1.2) for load in (0.2, 0.6, 1)})
            }
        limits = draw.choice([0, 0, 0, 0.1]), draw.choice([1, 1, 0.1])
        return Converter(
            name, capacity * size * draw.uniform(0.5, 1.5), uses, {makes: 1.0} | (byproducts or {}), *limits
        )

    def store(carrier, capacity):
        kind = draw.choice([0, 4]), draw.choice([1, 0.8]), draw.choice([0, 0, 0.02])
        return Store(f"{carrier}_store", carrier, capacity * size * draw.uniform(0.2, 2), *kind)

    def market(name, carrier, typical, capacity):
        price = draw.uniform(lowest_price / 150, 1, HOURS).round(1) * typical
        limits = draw.uniform(0.2, 1) * capacity * size, draw.choice([0, capacity * size])
        return Market(name, carrier, price, price - typical * draw.choice([0, 0.2]), *limits)

    grid = market("grid", "electricity", 150, 80)
    if draw.random() < 0.3:
        grid = replace(grid, periods=np.arange(HOURS) // draw.choice([12, HOURS]))
    if draw.random() < 0.3:
        limit = (
            {"emission_limit": 0.0, "emission_limit_per_product": 0.5}
            if draw.random() < 0.5
            else {"emission_limit": 100 * size}
        )
        grid = replace(grid, emission_factors=draw.uniform(0, 0.6, HOURS), **limit)
    weather = draw.normal(0.45, 0.35, (3, HOURS)).clip(0, 1)
    converters = [
        converter("stack", 2, "hydrogen", {"electricity": 50.0}),
        converter("heat_pump", 20, "heat", {"electricity": 0.4}),
        converter("dac", 12, "co2", {"electricity": 0.3, "heat": 1.5}),
        converter("reactor", 8, "product", {"hydrogen": 0.2, "co2": 1.4}, {"heat": draw.choice([0, 0.4, 3])}),
        *some(
            converter("second_stack", 1, "hydrogen", {"electricity": 40.0, "heat": 8.0}),
            converter("fuel_cell", 10, "electricity", {"hydrogen": 0.06}, {"heat": 0.5}),
            converter("second_route", 3, "product", {"hydrogen": 0.3}),
        ),
    ]
    return Network(
        HOURS,
        (
            Generator("wind", "electricity", draw.uniform(50, 250) * size, weather[0]),
            *some(
                Generator("solar", "electricity", 100 * size, weather[1]),
                Generator("mirrors", "heat", 15 * size, weather[2]),
            ),
        ),
        tuple(converters),
        tuple(
            some(
                store("electricity", 100),
                store("hydrogen", 10),
                store("co2", 50),
                store("heat", 60),
                store("product", 40),
            )
        ),
        tuple(
            some(
                grid,
                market("contract", "electricity", 150, 30),
                market("pipeline", "co2", 100, 6),
                market("town", "heat", 40, 10),
            )
        ),
        frozenset(some("heat")),
        draw.random() < 0.25,
    )


def without_min_load(network):
    return replace(network, converters=tuple(replace(part, min_load=0) for part in network.converters))


def without_prices(network):
    free = (replace(market, price=np.zeros(HOURS), sale_price=np.zeros(HOURS)) for market in network.markets)
    return replace(network, markets=tuple(free))


class Program:
    """Rows are lists of (columns, coefficient). Every variable is counted in units of `scale`."""

    def __init__(self, hours, scale):
        self.hours, self.scale, self.bounds, self.cost, self.rows = hours, scale, [], [], {"eq": [], "ub": []}

    def variables(self, high=math.inf, cost=0.0, count=None):
        count = count or self.hours
        self.bounds += [(0, each / self.scale) for each in np.broadcast_to(high, count)]
        self.cost += list(np.broadcast_to(cost, count))
        return np.broadcast_to(np.arange(len(self.cost) - count, len(self.cost)), self.hours)

    def hourly(self, kind, terms):
        for hour in range(self.hours):
            self.rows[kind].append(([(at[hour], np.broadcast_to(by, self.hours)[hour]) for at, by in terms], 0))

    def summed(self, kind, terms, right=0.0):
        pairs = [pair for at, by in terms for pair in zip(at, np.broadcast_to(by, self.hours), strict=True)]
        self.rows[kind].append((pairs, right / self.scale))

    def minimum(self):
        given = {}
        for kind, rows in self.rows.items():
            row, column, value = zip(
                *((row, *pair) for row, (pairs, _) in enumerate(rows) for pair in pairs), strict=True
            )
            given[f"A_{kind}"] = coo_matrix((value, (row, column)), shape=(len(rows), len(self.cost)))
            given[f"b_{kind}"] = [right for _, right in rows]
        result = linprog(self.cost, bounds=self.bounds, **given)
        return result.fun * self.scale if result.success else None


def by_highs(networks, amount=None, worth=0.0, capacity_costs=None):
    """The least mean of (cost of trade − worth × production) plus the capacities' costs; None if there is no solution.

    A capacity that has a cost is chosen, and the others are as given.
    """
    networks = networks if isinstance(networks, list) else [networks]
    first, capacity_costs, sizes = networks[0], capacity_costs or {}, {}
    program = Program(first.hours, first.converters[0].capacity)
    for part in (*first.generators, *first.converters, *first.stores):
        sizes[part.id] = program.variables(cost=capacity_costs.get(part.id, 0.0), count=1)
        if part.id not in capacity_costs:
            program.bounds[-1] = (part.capacity / program.scale,) * 2
    for network in networks:
        _add_year(program, network, sizes, amount, worth / len(networks), 1 / len(networks))
    return program.minimum()


def _add_year(program, network, sizes, amount, worth, weight):
    def up_to(part, share=1.0):
        flow = program.variables()
        program.hourly("ub", [(flow, 1), (sizes[part.id], -share)])
        return flow

    balances = defaultdict(list)
    product = program.variables(cost=-worth)
    balances["product"].append((product, -1))
    if network.is_constant:
        program.hourly("eq", [(product, 1), (np.roll(product, 1), -1)])
    if amount is not None:
        program.summed("eq", [(product, 1)], amount)
    for carrier in network.vent:
        balances[carrier].append((program.variables(), -1))
    for part in network.generators:
        balances[part.carrier].append((up_to(part, part.capacity_factors), 1))
    for part in network.converters:
        made, size = up_to(part), sizes[part.id]
        program.hourly("ub", [(size, part.min_load), (made, -1)])
        for sign in (1, -1):
            program.hourly("ub", [(made, sign), (np.roll(made, 1), -sign), (size, -part.ramp)])
        for carrier, ratio in part.outputs.items():
            balances[carrier].append((made, ratio))
        for carrier, use in part.inputs.items():
            if not isinstance(use, Curve):
                balances[carrier].append((made, -use))
                continue
            shares = [program.variables() for _ in use.loads]
            program.hourly("eq", [(size, -1), *((share, 1) for share in shares)])
            program.hourly("eq", [(made, -1), *zip(shares, use.loads, strict=True)])
            balances[carrier] += zip(shares, -use.uses, strict=True)
    # A product that may leave as it is made is not stored, or a store's loss would be a way to destroy it.
    for part in [part for part in network.stores if part.carrier != "product" or network.is_constant]:
        level, root = up_to(part), math.sqrt(part.efficiency)
        charge, discharge = (up_to(part, 1 / part.duration) if part.duration else program.variables() for _ in range(2))
        program.hourly("eq", [(level, -1), (np.roll(level, 1), 1 - part.loss), (charge, root), (discharge, -1 / root)])
        if not part.duration:
            program.hourly("ub", [(charge, root), (discharge, root), (sizes[part.id], -1)])
        balances[part.carrier] += [(discharge, 1), (charge, -1)]
    for part in network.markets:
        bought = program.variables(part.purchase_limit, part.price * weight)
        sold = program.variables(part.sale_limit, -part.sale_price * weight)
        balances[part.carrier] += [(bought, 1), (sold, -1)]
        for period in [] if part.periods is None else set(part.periods):
            program.summed("ub", [(bought, 1.0 * (part.periods == period)), (sold, -1.0 * (part.periods == period))])
        if part.emission_limit < math.inf:
            program.summed(
                "ub",
                [(bought, part.emission_factors), (product, -part.emission_limit_per_product)],
                part.emission_limit,
            )
    for terms in balances.values():
        program.hourly("eq", terms)


def assert_every_hour_holds(year):
    """Each carrier's balance, each store's equation, each curve and every bound."""
    network, balances = year.network, defaultdict(float)
    slack = 1e-6 * max(part.capacity for part in network.converters) * 10
    balances["product"] -= year.product
    assert (year.product >= 0).all()
    assert not network.is_constant or np.ptp(year.product) == 0
    for carrier, surplus in year.surplus.items():
        available = sum(part.capacity * part.capacity_factors for part in network.generators if part.carrier == carrier)
        assert (surplus >= 0).all()
        assert carrier in network.vent or (surplus <= available).all()
        balances[carrier] += available - surplus
    for part in network.converters:
        made = year.throughput[part.id]
        assert ((made >= 0) & (made <= part.capacity)).all()
        assert (np.abs(made - np.roll(made, 1)) <= part.ramp * part.capacity + slack).all()
        for carrier, ratio in part.outputs.items():
            balances[carrier] += ratio * made
        for carrier, use in part.inputs.items():
            is_curve = isinstance(use, Curve) and part.capacity
            used = np.interp(made / part.capacity, *use) * part.capacity if is_curve else made * part.least_use(carrier)
            balances[carrier] -= used
    for part in network.stores:
        level, charge, discharge = year.level[part.id], year.charge[part.id], year.discharge[part.id]
        root, power = math.sqrt(part.efficiency), part.capacity / part.duration if part.duration else math.inf
        assert level == pytest.approx(np.roll(level, 1) * (1 - part.loss) + root * charge - discharge / root, abs=slack)
        for values, limit in ((level, part.capacity), (charge, power), (discharge, power)):
            assert ((values >= 0) & (values <= limit)).all()
        assert not (charge * discharge).any()
        balances[part.carrier] += discharge - charge
    for part in network.markets:
        bought, sold = year.purchased[part.id], year.sold[part.id]
        assert ((bought >= 0) & (bought <= part.purchase_limit) & (sold >= 0) & (sold <= part.sale_limit)).all()
        assert not (bought * sold).any()
        assert part.periods is None or (np.bincount(part.periods, bought - sold) <= HOURS * slack).all()
        if part.emission_limit < math.inf:
            allowed = part.emission_limit + part.emission_limit_per_product * year.product.sum()
            assert bought @ part.emission_factors <= allowed + HOURS * slack
        balances[part.carrier] += bought - sold
    for carrier, balance in balances.items():
        assert np.abs(balance).max() <= slack * (5 if carrier == "electricity" else 1), carrier
