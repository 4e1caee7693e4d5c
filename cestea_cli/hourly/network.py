"""The network that is dispatched: generators, converters, stores and markets, joined by their carriers."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Hours = NDArray[np.float64]
Mask = NDArray[np.bool_]

PRODUCT = "product"
"""The carrier that the plant delivers."""


class Curve(NamedTuple):
    """A convex part-load curve. At each of the `loads`, from 0 to 1, `uses` is the total use per unit of capacity."""

    loads: Hours
    uses: Hours

    @classmethod
    def through(cls, specific_uses: Mapping[float, float]) -> "Curve":
        """Return the lower convex hull of zero and the points (load, load × specific use).

        >>> Curve.through({0.1: 70, 0.5: 48, 1: 54})
        Curve(loads=array([0. , 0.5, 1. ]), uses=array([ 0., 24., 54.]))
        """
        hull = [(0.0, 0.0)]
        for load, specific in sorted(specific_uses.items()):
            while len(hull) > 1:
                (x0, y0), (x1, y1) = hull[-2:]
                if (y1 - y0) * (load - x0) < (load * specific - y0) * (x1 - x0) * (1 - 1e-12):
                    break
                hull.pop()
            hull.append((load, load * specific))
        return cls(*np.array(hull, float).T)

    @property
    def slopes(self) -> Hours:
        """The marginal use on each piece."""
        return np.diff(self.uses) / np.diff(self.loads)

    @property
    def intercepts(self) -> Hours:
        """On each piece, use = slope × throughput + intercept × capacity."""
        return self.uses[:-1] - self.slopes * self.loads[:-1]


@dataclass(frozen=True, eq=False)
class Generator:
    """Supplies up to capacity × capacity factor in each hour. The rest is curtailed."""

    id: str
    carrier: str
    capacity: float
    capacity_factors: Hours

    @property
    def available(self) -> Hours:
        return self.capacity * self.capacity_factors


@dataclass(frozen=True, eq=False)
class Converter:
    """Turns `inputs` into `outputs`, both given per unit of its throughput. The first output is what it is built for.

    `min_load` and `ramp` (per hour) are shares of the capacity, which limits the throughput.
    """

    id: str
    capacity: float
    inputs: Mapping[str, float | Curve]
    outputs: Mapping[str, float]
    min_load: float = 0.0
    ramp: float = 1.0

    @property
    def makes(self) -> str:
        return next(iter(self.outputs))

    @cached_property
    def curves(self) -> dict[str, Curve]:
        """The inputs whose use is not proportional to the throughput."""
        return {name: use for name, use in self.inputs.items() if isinstance(use, Curve) and len(use.loads) > 2}

    def least_use(self, carrier: str) -> float:
        """Return the specific use at the most efficient load."""
        use = self.inputs.get(carrier, 0.0)
        return float(use.slopes[0]) if isinstance(use, Curve) else use

    def full_load_use(self, carrier: str) -> float:
        use = self.inputs.get(carrier, 0.0)
        return float(use.uses[-1]) if isinstance(use, Curve) else use

    def use(self, carrier: str, throughput: Hours) -> Hours:
        """Return the hourly use of a carrier, on its part-load curve if it has one."""
        if (curve := self.curves.get(carrier)) is None:
            return throughput * self.least_use(carrier)
        return np.interp(throughput, curve.loads * self.capacity, curve.uses * self.capacity)


@dataclass(frozen=True, eq=False)
class Store:
    """Its state of charge is level(t) = level(t − 1) × (1 − loss) + √efficiency × charge − discharge / √efficiency.

    Both flows are limited to capacity / duration. A duration of zero sets no limit.
    """

    id: str
    carrier: str
    capacity: float
    duration: float = 0.0
    efficiency: float = 1.0
    loss: float = 0.0

    @property
    def one_way(self) -> float:
        return math.sqrt(self.efficiency)

    @property
    def power(self) -> float:
        return self.capacity / self.duration if self.duration else math.inf

    @property
    def is_ideal(self) -> bool:
        """Whether it loses nothing, and takes any flow."""
        return self.efficiency == 1 and not self.loss and not self.duration

    def flow(self, level: Hours) -> Hours:
        """Return the charge less the discharge that gives these levels."""
        gain = level - np.roll(level, 1) * (1 - self.loss)
        return np.where(gain > 0, gain / self.one_way, gain * self.one_way)


@dataclass(frozen=True, eq=False)
class Market:
    """Sells a carrier to the plant at `price`, and buys it at `sale_price`, each up to its limit in an hour.

    `periods` numbers the period of each hour. In no period do purchases exceed sales.
    The emissions of a year's purchases are at most emission_limit + emission_limit_per_product × production.
    """

    id: str
    carrier: str
    price: Hours
    sale_price: Hours
    purchase_limit: float = math.inf
    sale_limit: float = 0.0
    periods: NDArray[np.intp] | None = None
    emission_factors: Hours | None = None
    emission_limit: float = math.inf
    emission_limit_per_product: float = 0.0

    @property
    def has_rules(self) -> bool:
        return self.periods is not None or self.emission_limit < math.inf

    @property
    def planned_sale_price(self) -> Hours:
        """No higher than the price, or a plan would buy and sell in one hour and count on the difference."""
        return np.minimum(self.sale_price, self.price) if self.purchase_limit else self.sale_price


class Flows(NamedTuple):
    """Amounts per unit of product: of each carrier, and of each converter's throughput."""

    carriers: dict[str, float]
    throughputs: dict[str, float]


@dataclass(frozen=True, eq=False)
class Network:
    """One cyclic year. The carriers under `vent` may be let go, and `is_constant` delivers at one rate all year."""

    hours: int
    generators: tuple[Generator, ...] = ()
    converters: tuple[Converter, ...] = ()
    stores: tuple[Store, ...] = ()
    markets: tuple[Market, ...] = ()
    vent: frozenset[str] = field(default_factory=frozenset)
    is_constant: bool = False

    @property
    def capacities(self) -> dict[str, float]:
        """By the id of each component. A market has two, with the suffixes `.purchase` and `.sale`."""
        sized: list[Generator | Converter | Store] = [*self.generators, *self.converters, *self.stores]
        capacities = {part.id: part.capacity for part in sized}
        for market in self.markets:
            capacities |= {f"{market.id}.purchase": market.purchase_limit, f"{market.id}.sale": market.sale_limit}
        return capacities

    def with_capacities(self, sizes: Mapping[str, float]) -> "Network":
        return replace(
            self,
            generators=tuple(replace(part, capacity=sizes[part.id]) for part in self.generators),
            converters=tuple(replace(part, capacity=sizes[part.id]) for part in self.converters),
            stores=tuple(replace(part, capacity=sizes[part.id]) for part in self.stores),
            markets=tuple(
                replace(part, purchase_limit=sizes[f"{part.id}.purchase"], sale_limit=sizes[f"{part.id}.sale"])
                for part in self.markets
            ),
        )

    def generators_of(self, carrier: str) -> list[Generator]:
        return [part for part in self.generators if part.carrier == carrier]

    def stores_of(self, carrier: str) -> list[Store]:
        return [part for part in self.stores if part.carrier == carrier]

    def markets_of(self, carrier: str) -> list[Market]:
        return [part for part in self.markets if part.carrier == carrier]

    def makers_of(self, carrier: str) -> list[Converter]:
        return [part for part in self.converters if part.outputs.get(carrier)]

    def users_of(self, carrier: str) -> list[Converter]:
        return [part for part in self.converters if part.full_load_use(carrier)]

    def available(self, carrier: str) -> Hours:
        """Return what the generators of a carrier can supply in each hour."""
        return sum((part.available for part in self.generators_of(carrier)), np.zeros(self.hours))

    def allows_surplus(self, carrier: str) -> bool:
        return carrier in self.vent or bool(self.generators_of(carrier))

    def is_primary(self, carrier: str) -> bool:
        """Whether the carrier can enter from outside, from a generator or a market."""
        return bool(self.generators_of(carrier) or self.markets_of(carrier))

    def has_use_for(self, store: Store) -> bool:
        """Whether a store can be of any use. A product that may be delivered as it is made is never stored."""
        if store.carrier == PRODUCT:
            return self.is_constant or bool(self.users_of(PRODUCT))
        return bool(self.users_of(store.carrier) or self.markets_of(store.carrier))

    @property
    def active_stores(self) -> list[Store]:
        return [store for store in self.stores if store.capacity > 0 and self.has_use_for(store)]

    @cached_property
    def carriers(self) -> list[str]:
        """All carriers, from the product upstream: outside of loops, each comes before those it is made from."""
        seen: set[str] = set()

        def upstream_first(carrier: str) -> list[str]:
            if carrier in seen:
                return []
            seen.add(carrier)
            inputs = (name for maker in self.makers_of(carrier) for name in maker.inputs)
            return [*(found for name in inputs for found in upstream_first(name)), carrier]

        located: list[Generator | Store | Market] = [*self.generators, *self.stores, *self.markets]
        named = [PRODUCT, *(name for part in self.converters for name in (*part.outputs, *part.inputs))]
        named += [part.carrier for part in located]
        return [carrier for name in named for carrier in reversed(upstream_first(name))]

    @cached_property
    def least_flows(self) -> Flows:
        """Lower bounds on the flows per unit of product. They are the exact flows of a chain."""
        needs, throughputs = dict.fromkeys(self.carriers, 0.0), {part.id: 0.0 for part in self.converters}
        needs[PRODUCT] = 1.0
        for position, carrier in enumerate(self.carriers):
            makers = self.makers_of(carrier)
            if self.is_primary(carrier) or not makers or any(maker.makes != carrier for maker in makers):
                continue
            if len(makers) == 1:
                throughputs[makers[0].id] = needs[carrier] / makers[0].outputs[carrier]
            for name in self.carriers[position + 1 :]:
                needs[name] += needs[carrier] * min(maker.least_use(name) / maker.outputs[carrier] for maker in makers)
        return Flows(needs, throughputs)

    @cached_property
    def typical_flows(self) -> Flows:
        """The order of magnitude of every flow per unit of product, by which the linear program is scaled."""
        sizes, throughputs = defaultdict[str, float](float, {PRODUCT: 1.0}), dict[str, float]()
        for carrier in self.carriers:
            makers = [part for part in self.converters if part.makes == carrier and sizes[carrier]]
            for maker in makers:
                throughputs[maker.id] = sizes[carrier] / maker.outputs[carrier]
                for name in maker.inputs:
                    sizes[name] += throughputs[maker.id] * maker.full_load_use(name) / len(makers)
        # A converter that the product does not need is sized by what it takes.
        for part in sorted(self.converters, key=lambda part: part.id not in throughputs):
            fed = (sizes[name] / part.full_load_use(name) for name in part.inputs if part.full_load_use(name))
            throughput = throughputs.setdefault(part.id, min(filter(None, fed), default=1.0))
            for name, amount in part.outputs.items():
                sizes[name] = max(sizes[name], throughput * amount)
        return Flows({name: sizes[name] or 1.0 for name in self.carriers}, throughputs)

    @cached_property
    def chain_source(self) -> str | None:
        """The one primary carrier, if a fixed amount of it makes a unit of product by only one route. Else None."""
        primary = [carrier for carrier in self.carriers if self.is_primary(carrier)]
        if len(primary) != 1 or self.vent or len(self.markets) > 1 or self.makers_of(primary[0]):
            return None
        order = self.carriers.index
        for part in self.converters:
            is_loop = any(order(name) <= order(part.makes) for name in part.inputs)
            if is_loop or part.curves or part.ramp < 1 or len(part.outputs) > 1 or len(self.makers_of(part.makes)) > 1:
                return None
        is_supplied = all(
            carrier in primary or self.makers_of(carrier) or not need
            for carrier, need in self.least_flows.carriers.items()
        )
        return primary[0] if is_supplied and self.least_flows.carriers[primary[0]] else None

    def ceiling(self, carrier: str) -> float:
        """Return the mean output per hour that all sources of a carrier could feed at full load."""
        supply = sum(maker.capacity * maker.outputs[carrier] for maker in self.makers_of(carrier))
        supply += sum(float(part.available.mean()) for part in self.generators_of(carrier))
        supply += sum(market.purchase_limit for market in self.markets_of(carrier))
        return supply / need if (need := self.least_flows.carriers[carrier]) else math.inf

    @cached_property
    def most_output(self) -> float:
        """An upper bound on the mean output per hour, from the converters' capacities."""
        return min(self.ceiling(carrier) for carrier in self.carriers if not self.is_primary(carrier))

    def _cost_per_product(self, prices: list[float]) -> float:
        sizes = self.typical_flows.carriers
        return sum(price * sizes[market.carrier] for price, market in zip(prices, self.markets, strict=True)) or 1.0

    @cached_property
    def typical_unit_cost(self) -> float:
        """The order of magnitude of what is traded for a unit of product, in money. It is 1 without any trade."""
        means = [max(np.abs(market.price).mean(), np.abs(market.sale_price).mean()) for market in self.markets]
        return float(self._cost_per_product(means))

    @cached_property
    def highest_unit_cost(self) -> float:
        """The same at the highest prices of the year, with everything taken through the stores."""
        peaks = [max(np.abs(market.price).max(), np.abs(market.sale_price).max()) for market in self.markets]
        return float(self._cost_per_product(peaks)) / math.prod(store.efficiency for store in self.stores)
