"""A dispatched year: what each component does in each hour, and the yearly totals."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cestea_cli.hourly.network import PRODUCT, Converter, Hours, Network

ByName = Mapping[str, Hours]


@dataclass(frozen=True)
class HourlyFlows:
    """The flows by the id of each component, and the `surplus` that is curtailed or vented by carrier.

    Levels are those at the end of the hour. No year is cheaper than this one by more than `cost_gap`.
    """

    network: Network
    product: Hours
    throughput: ByName
    level: ByName
    charge: ByName
    discharge: ByName
    purchased: ByName
    sold: ByName
    surplus: ByName
    cost_gap: float = 0.0

    def use(self, converter: Converter, carrier: str) -> Hours:
        return converter.use(carrier, self.throughput[converter.id])

    def shortfall(self, converter: Converter) -> Hours:
        """Return by how much a converter is below its minimum load. A year in which one is cannot be run."""
        return np.maximum(converter.min_load * converter.capacity - self.throughput[converter.id], 0)

    def falls_short(self, tolerance: float) -> list[Converter]:
        """Return the converters that miss their minimum load by more than this share of it."""
        return [
            part
            for part in self.network.converters
            if part.min_load and self.shortfall(part).mean() > tolerance * part.min_load * part.capacity
        ]

    def imbalance(self, carrier: str) -> Hours:
        """Return the supply of a carrier less its use, which is zero in a year that can be run."""
        network = self.network
        supply = network.available(carrier) - net_demand(network, carrier, self.product, self.throughput)
        supply += sum(self.discharge[store.id] - self.charge[store.id] for store in network.stores_of(carrier))
        supply += sum(self.purchased[market.id] - self.sold[market.id] for market in network.markets_of(carrier))
        return supply - self.surplus[carrier]

    @property
    def trade_cost(self) -> float:
        """Purchases less sales."""
        markets = self.network.markets
        return float(sum((self.purchased[m.id] * m.price - self.sold[m.id] * m.sale_price).sum() for m in markets))

    def totals(self) -> dict[str, float]:
        """Return the sums over the year. `Model.totals` has the same names."""
        network, hourly = self.network, {"production": self.product}
        for part in network.converters:
            hourly[f"{part.id}.throughput"] = self.throughput[part.id]
            hourly[f"{part.id}.shortfall"] = self.shortfall(part)
            hourly |= {f"{part.id}.uses.{carrier}": self.use(part, carrier) for carrier in part.inputs}
        for store in network.stores:
            hourly |= {f"{store.id}.charged": self.charge[store.id], f"{store.id}.discharged": self.discharge[store.id]}
        for market in network.markets:
            purchased, sold = self.purchased[market.id], self.sold[market.id]
            hourly |= {f"{market.id}.purchased": purchased, f"{market.id}.purchase_cost": purchased * market.price}
            hourly |= {f"{market.id}.sold": sold, f"{market.id}.sale_revenue": sold * market.sale_price}
            if market.emission_factors is not None:
                hourly[f"{market.id}.emitted"] = purchased * market.emission_factors
        hourly |= {f"surplus.{carrier}": values for carrier, values in self.surplus.items()}
        return {name: float(values.sum()) + 0.0 for name, values in hourly.items()} | {"cost_gap": self.cost_gap}


def net_demand(network: Network, carrier: str, product: Hours, throughput: ByName) -> Hours:
    """Return what the delivery and the converters take of a carrier, less what the converters make."""
    demand = product.copy() if carrier == PRODUCT else np.zeros(network.hours)
    for part in network.users_of(carrier):
        demand += part.use(carrier, throughput[part.id])
    for part in network.makers_of(carrier):
        demand -= part.outputs[carrier] * throughput[part.id]
    return demand
