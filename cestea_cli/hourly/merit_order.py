"""The year without storage, which needs no solver: the cheapest power of all its hours is used first."""

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.system import Hours, System
from cestea_cli.hourly.tidying import tidy


def evenly(total: float, low: Hours, high: Hours) -> Hours:
    """The most even loads that add up to the total: one level for all hours, as far as their bounds allow.

    >>> evenly(9, np.array([0.0, 0, 0, 4]), np.array([1.0, 5, 9, 9]))
    array([1., 2., 2., 4.])
    """
    ends = np.concatenate([low, high])
    order = np.argsort(ends, kind="stable")
    rising = np.where(order < len(low), 1, -1).cumsum()[:-1]
    totals = low.sum() + np.append(0, (rising * np.diff(ends[order])).cumsum())
    return low.clip(min=float(np.interp(total, totals, ends[order]))).clip(max=high)


class MeritOrder:
    """Each hour offers three blocks of power: its own at no cost, what it would sell at the sale price, and the grid's.

    `least` is the load that the hour must take, and `widths` what each block can add to it, in MW.
    """

    def __init__(self, system: System) -> None:
        self.system, capacities = system, system.capacities
        available = system.available.sum(axis=0)
        self.most = np.minimum(system.most_output * system.energy, available + capacities.purchase)
        self.least = np.minimum(system.least_output * system.energy, self.most)
        for_sale = np.minimum(capacities.sale, available)
        prices = np.stack([np.zeros(system.hours), system.planned_sale_price, system.price])
        sizes = np.stack([available, for_sale, np.minimum(capacities.purchase, self.most)])
        order = np.argsort(prices, axis=0, kind="stable")
        ends = np.take_along_axis(sizes, order, axis=0).cumsum(axis=0) - for_sale
        self.prices = np.take_along_axis(prices, order, axis=0)
        self.widths = np.diff(np.clip(ends, self.least, self.most), axis=0, prepend=[self.least])
        # Blocks of one price are one step.
        self.steps, step_of = np.unique(self.prices, return_inverse=True)
        self.step_of = step_of.reshape(self.prices.shape)
        self.step_widths = np.bincount(step_of.ravel(), self.widths.ravel())

    def making(self, amount: float) -> HourlyFlows:
        """The cheapest year that makes `amount` t, or else the nearest to it."""
        energy = amount * self.system.energy
        if self.system.is_constant:
            return self._dispatch(np.full(self.system.hours, min(energy / self.system.hours, self.most.min())))
        last = np.searchsorted(self.least.sum() + self.step_widths.cumsum(), energy)
        low, high = (self.least + (self.widths * (self.step_of < step)).sum(axis=0) for step in (last, last + 1))
        return self._dispatch(evenly(energy, low, high))

    def cheapest(self, fixed_cost: float) -> HourlyFlows:
        """The year with the least (standing cost + grid cost) / production. It ends where a step does."""
        energy = self.least.sum() + self.step_widths.cumsum()
        cost = fixed_cost + self._dispatch(self.least).grid_cost + (self.steps * self.step_widths).cumsum()
        unit_cost = np.divide(cost, energy, out=np.full(len(cost), np.inf), where=energy > 0)
        best = len(cost) - 1 - np.argmin(unit_cost[::-1])
        return self.making(energy[best] / self.system.energy)

    def _dispatch(self, load: Hours) -> HourlyFlows:
        system, nothing = self.system, np.zeros(self.system.hours)
        product = load / system.energy
        return tidy(system, product, product * system.hydrogen * system.demand, nothing, nothing)
