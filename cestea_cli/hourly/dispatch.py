"""A dispatched year: what each part does in each hour, and what that comes to."""

from dataclasses import dataclass

import numpy as np

from cestea_cli.hourly.system import Hours, System


@dataclass(frozen=True)
class HourlyFlows:
    """Levels are those at the end of the hour. An absent part has zeros."""

    system: System
    product: Hours  # t/h
    electrolyzer: Hours  # MW
    hydrogen_level: Hours  # t
    battery_level: Hours  # MWh
    charge: Hours  # MW
    discharge: Hours  # MW
    purchased: Hours  # MW
    sold: Hours  # MW
    curtailed: Hours  # MW

    @property
    def available(self) -> Hours:
        return self.system.available

    @property
    def hydrogen(self) -> Hours:
        """t/h made."""
        return self.electrolyzer / self.system.demand

    @property
    def synthesis_power(self) -> Hours:
        return self.product * self.system.electricity

    @property
    def shortfall(self) -> Hours:
        """t/h by which the synthesis is below its minimum load. A year that has any cannot be run."""
        return np.maximum(self.system.least_output - self.product, 0)

    @property
    def grid_cost(self) -> float:
        return float((self.purchased * self.system.price - self.sold * self.system.sale_price).sum())

    def totals(self) -> dict[str, float]:
        """Sums over the year, in t, MWh and money."""
        hourly = {
            "production": self.product,
            "curtailed": self.curtailed,
            "purchased": self.purchased,
            "sold": self.sold,
            "purchase_cost": self.purchased * self.system.price,
            "sale_revenue": self.sold * self.system.sale_price,
            "discharged": self.discharge,
            "shortfall": self.shortfall,
        }
        return {name: float(values.sum()) + 0.0 for name, values in hourly.items()}
