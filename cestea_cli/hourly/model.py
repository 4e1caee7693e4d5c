"""The year as a linear programme. One model serves dispatch, with known capacities, and sizing, with unknown ones."""

import math
from collections.abc import Mapping

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.linear import Linear, LinearProgram
from cestea_cli.hourly.system import Capacities, Hours, System
from cestea_cli.hourly.tidying import tidy

_NO_LIMIT = Linear((), math.inf)


class Model:
    """`output` is the plant's typical output in t/h, which sets the size of every unknown.

    With `may_fall_short`, the synthesis may run below its minimum load, by `shortfall`.
    """

    def __init__(
        self,
        system: System,
        programme: LinearProgram,
        capacities: Capacities[Linear],
        output: float,
        may_fall_short: bool = False,
    ) -> None:
        self.system, self.programme, self.capacities = system, programme, capacities
        self._output, self._power = output, output * system.energy
        self._add_synthesis(may_fall_short)
        self._add_hydrogen()
        self._add_battery()
        self._add_power()

    def _up_to(self, capacity: Linear, size: float) -> Linear:
        """An unknown for each hour, from 0 to the capacity."""
        if capacity.is_zero:
            return Linear()
        unknown = self.programme.add_variables(self.system.hours, size)
        self._limit(unknown, capacity)
        return unknown

    def _limit(self, value: Linear, capacity: Linear) -> None:
        if capacity.terms or capacity.constant < math.inf:
            self.programme.add_constraint(value - capacity, high=0)

    def _add_synthesis(self, may_fall_short: bool) -> None:
        """min_load × capacity ≤ product + shortfall, and product ≤ capacity, in t/h."""
        system, programme = self.system, self.programme
        count = 1 if system.is_constant else system.hours
        self.product = programme.add_variables(count, self._output)
        self._limit(self.product, self.capacities.synthesis)
        self.shortfall = (
            programme.add_variables(count, self._output) if system.min_load and may_fall_short else Linear()
        )
        programme.add_constraint(self.product + self.shortfall - system.min_load * self.capacities.synthesis, low=0)

    def _add_hydrogen(self) -> None:
        """level = level an hour before + electrolyzer / demand − hydrogen × product, in t."""
        system, capacities = self.system, self.capacities
        taken = system.hydrogen * self.product
        self.hydrogen_level = Linear()
        if system.has_use_for_hydrogen_storage:
            self.hydrogen_level = self._up_to(capacities.hydrogen_storage, self._output * system.hydrogen)
        if self.hydrogen_level.is_zero:
            self.electrolyzer = system.demand * taken
            self._limit(self.electrolyzer, capacities.electrolyzer)
            return
        self.electrolyzer = self._up_to(capacities.electrolyzer, self._power)
        stored = self.hydrogen_level - self.hydrogen_level.hour_before()
        self.programme.add_constraint(self.electrolyzer * (1 / system.demand) - taken - stored, 0, 0)

    def _add_battery(self) -> None:
        """level = level an hour before + √efficiency × charge − discharge / √efficiency, in MWh."""
        system, capacity = self.system, self.capacities.battery
        self.battery_level = self._up_to(capacity, self._power)
        power = capacity * (1 / system.duration)
        # One row for both is enough, as an hour has only one of them. Known limits are bounds, which need no row.
        each = _NO_LIMIT if power.terms else power
        self.charge, self.discharge = (self._up_to(each, self._power) for _ in range(2))
        if power.terms:
            self._limit(self.charge + self.discharge, power)
        stored = self.battery_level - self.battery_level.hour_before()
        self.programme.add_constraint(
            system.one_way * self.charge - self.discharge * (1 / system.one_way) - stored, 0, 0
        )

    def _add_power(self) -> None:
        """generated + purchased + discharge = electrolyzer + synthesis + charge + sold, in MW."""
        system, capacities = self.system, self.capacities
        self.sold = self._up_to(capacities.sale, self._power)
        load = self.electrolyzer + system.electricity * self.product + self.charge - self.discharge
        if not capacities.generators:
            self.purchased, self.curtailed = load + self.sold, Linear()
            self.programme.add_constraint(self.purchased, low=0)
            self._limit(self.purchased, capacities.purchase)
            return
        self.purchased = self._up_to(capacities.purchase, self._power)
        generated = load + self.sold - self.purchased
        generators = zip(capacities.generators, system.capacity_factors, strict=True)
        available = sum((capacity * factors for capacity, factors in generators), Linear())
        self.curtailed = available - generated
        # Only a negative price makes it pay to throw away more power than the generators give.
        least = -np.inf if self.purchased.is_zero else np.where(system.price < 0, 0, -np.inf)
        if not available.terms:
            self.programme.add_constraint(generated, least, available.constant)
            return
        self.programme.add_constraint(self.curtailed, low=0)
        self.programme.add_constraint(generated, low=least)

    def totals(self) -> dict[str, Linear]:
        """Sums over the year, named as in `Dispatch.totals`."""
        system = self.system
        hourly = {
            "production": self.product,
            "curtailed": self.curtailed,
            "purchased": self.purchased,
            "sold": self.sold,
            "purchase_cost": self.purchased * system.price,
            "sale_revenue": self.sold * system.planned_sale_price,
            "discharged": self.discharge,
        }
        return {name: value.summed(system.hours) for name, value in hourly.items()}

    def weighted(self, weights: Mapping[str, float]) -> Linear:
        """Σ weight × total, over those totals that the model has."""
        return sum((total * weights.get(name, 0) for name, total in self.totals().items()), Linear())

    def missing_from(self, amount: Linear) -> Linear:
        """Σ product + missing = amount, in t. A bare equation would leave a plant at its limit no room to be solved."""
        hours, missing = self.system.hours, self.programme.add_variables(1, self._output)
        self.programme.add_constraint((self.product.summed(hours) - amount) * (1 / hours) + missing, 0, 0)
        return missing * hours

    def dispatch(self, solution: Hours, system: System) -> HourlyFlows:
        """The year that a solution stands for. `system` has the solution's capacities."""
        kept = (self.product, self.electrolyzer, self.hydrogen_level, self.battery_level)
        return tidy(system, *(np.broadcast_to(value.at(solution), system.hours) for value in kept))
