"""What is dispatched: the hours' weather and prices, the parts' capacities, and how the parts convert."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Hours = NDArray[np.float64]
Size = TypeVar("Size")


@dataclass(frozen=True)
class Capacities(Generic[Size]):
    """Numbers, or the unknowns of a sizing. An infinite one sets no limit."""

    generators: tuple[Size, ...]  # MW
    electrolyzer: Size  # MW of electricity
    hydrogen_storage: Size  # t
    synthesis: Size  # t/h of product
    battery: Size  # MWh
    purchase: Size  # MW
    sale: Size  # MW

    def listed(self) -> list[Size]:
        parts = (self.electrolyzer, self.hydrogen_storage, self.synthesis, self.battery, self.purchase, self.sale)
        return [*self.generators, *parts]

    @classmethod
    def of(cls, listed: list[Size]) -> "Capacities[Size]":
        return cls(tuple(listed[:-6]), *listed[-6:])


@dataclass(frozen=True)
class System:
    """A plant that sells its hydrogen has a synthesis without limit, which takes 1 t/t and no electricity."""

    capacity_factors: Hours  # one row per generator
    price: Hours  # money/MWh bought
    sale_price: Hours  # money/MWh sold
    capacities: Capacities[float]
    demand: float  # MWh per t of hydrogen
    hydrogen: float = 1.0  # t per t of product
    electricity: float = 0.0  # MWh per t of product, in the synthesis
    min_load: float = 0.0
    duration: float = 1.0  # h, the battery's capacity over its power
    efficiency: float = 1.0  # of the battery's round trip
    is_constant: bool = False  # the same output in every hour

    @property
    def hours(self) -> int:
        return len(self.price)

    @property
    def energy(self) -> float:
        """MWh per t of product: hydrogen × demand + electricity."""
        return self.hydrogen * self.demand + self.electricity

    @property
    def one_way(self) -> float:
        """The battery loses as much in charging as in discharging: √efficiency."""
        return math.sqrt(self.efficiency)

    @property
    def available(self) -> Hours:
        """MW of each generator in each hour, before curtailment."""
        capacities: Hours = np.array(self.capacities.generators, float).reshape(-1, 1)
        return self.capacity_factors * capacities

    @property
    def least_output(self) -> float:
        """t/h that the synthesis never falls below."""
        return self.min_load * self.capacities.synthesis if self.min_load else 0.0

    @property
    def most_output(self) -> float:
        """t/h that the electrolyzer and the synthesis can keep up."""
        by_electrolyzer = self.capacities.electrolyzer / (self.hydrogen * self.demand) if self.hydrogen else math.inf
        return min(by_electrolyzer, self.capacities.synthesis)

    @property
    def typical_price(self) -> float:
        """The size of a price, in money/MWh; 1 off the grid."""
        return float(max(np.abs(self.price).mean(), np.abs(self.sale_price).mean())) or 1.0

    @property
    def planned_sale_price(self) -> Hours:
        """No higher than the price, or a plan would buy and sell in one hour and count on the difference."""
        return np.minimum(self.sale_price, self.price) if self.capacities.purchase else self.sale_price

    @property
    def has_use_for_hydrogen_storage(self) -> bool:
        """Hydrogen that may be delivered as it is made is never stored."""
        return self.hydrogen > 0 and (self.is_constant or self.capacities.synthesis != math.inf)

    @property
    def stores_hydrogen(self) -> bool:
        return self.capacities.hydrogen_storage > 0 and self.has_use_for_hydrogen_storage

    @property
    def stores(self) -> bool:
        """Whether one hour bears on the next."""
        return self.stores_hydrogen or self.capacities.battery > 0
