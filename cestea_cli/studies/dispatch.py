"""A plant's year as named hourly series, and its most typical week."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error
from cestea_cli.plant.profiles.series import Floats, Times

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation

WEEK = 7 * 24
_DECIMALS = 9

Role = Literal["supply", "use", "level", "flow", "price", "intensity"]


class Hourly(NamedTuple):
    """In each hour, the series that are a `supply` add up to those that are a `use`. A level is at the hour's end."""

    label: str
    unit: str
    role: Role
    values: Floats
    capacity: float = 0


@dataclass(frozen=True)
class HourlyYear:
    """`series` holds those of the parts that the plant has, with every item at the mean of its sources."""

    plant: CostedPlant
    operation: "HourlyOperation"
    series: dict[str, Hourly]

    @property
    def hours(self) -> int:
        return self.operation.year.hours

    @property
    def local_times(self) -> Times:
        return self.operation.year.calendar.local_times

    @property
    def stamps(self) -> list[str] | None:
        """The start of each hour in ISO 8601, if the profiles have dates."""
        year = self.operation.year
        if year.times is None:
            return None
        zone = "Z" if year.calendar.is_utc else ""
        return [f"{time}{zone}" for time in np.datetime_as_string(year.times, "m").tolist()]

    def with_role(self, role: Role) -> dict[str, Hourly]:
        return {name: series for name, series in self.series.items() if series.role == role}

    @property
    def typical_week(self) -> slice:
        drivers = [*self.operation.year.values, self.series["product"].values]
        start = most_typical_start(np.array(drivers))
        return slice(start, start + WEEK)


def most_typical_start(series: Floats) -> int:
    """Return the midnight from which a week's duration curves are closest to the year's.

    Each series counts by the squared distance between the two curves, over its variance.

    >>> year = np.tile([0.0, 1.0], 3 * WEEK // 2)
    >>> year[:WEEK], year[2 * WEEK :] = 0, 1
    >>> most_typical_start(year[None]) == WEEK
    True
    """
    weeks = np.sort(np.lib.stride_tricks.sliding_window_view(series, WEEK, axis=1)[:, ::24], axis=2)
    whole = np.quantile(series, (np.arange(WEEK) + 0.5) / WEEK, axis=1).T
    distances = ((weeks - whole[:, None]) ** 2).mean(axis=2) / np.maximum(series.var(axis=1), 1e-12)[:, None]
    return 24 * int(distances.sum(axis=0).round(_DECIMALS).argmin())


def hourly_year(plant: CostedPlant) -> HourlyYear:
    if (operation := plant.operation) is None:
        fix = "add one with generators or a grid, and an electrolyzer; docs/hourly.md shows how"
        raise input_error("missing", "a dispatch needs an operation block", fix, Place(plant.document.file))
    series = _power(operation) | _products(plant, operation) | _grid(plant, operation)
    # What the solver leaves beyond these decimals is noise.
    rounded = {name: each._replace(values=each.values.round(_DECIMALS) + 0.0) for name, each in series.items()}
    return HourlyYear(plant, operation, rounded)


def _power(operation: "HourlyOperation") -> dict[str, Hourly]:
    year, parts = operation.dispatch, operation.parts
    sizes = year.system.capacities
    series = {
        name: Hourly(parts.sized[name].name, "MW", "supply", available, capacity)
        for name, available, capacity in zip(parts.generators, year.available, sizes.generators, strict=True)
    }
    if "price" in parts.grid:
        series["purchased"] = Hourly("Bought", "MW", "supply", year.purchased, sizes.purchase)
    if "battery" in parts.sized:
        series["battery_discharge"] = Hourly("From the battery", "MW", "supply", year.discharge)
    if "electrolyzer" in parts.sized:
        series["electrolyzer"] = Hourly("Electrolyzer", "MW", "use", year.electrolyzer, sizes.electrolyzer)
    if "synthesis" in parts.sized:
        series["synthesis"] = Hourly("Synthesis", "MW", "use", year.synthesis_power)
    if "battery" in parts.sized:
        series["battery_charge"] = Hourly("To the battery", "MW", "use", year.charge)
    if "sale_price" in parts.grid:
        series["sold"] = Hourly("Sold", "MW", "use", year.sold, sizes.sale)
    if parts.generators:
        series["curtailed"] = Hourly("Curtailed", "MW", "use", year.curtailed)
    if "battery" in parts.sized:
        series["battery_level"] = Hourly("Battery", "MWh", "level", year.battery_level, sizes.battery)
    return series


def _products(plant: CostedPlant, operation: "HourlyOperation") -> dict[str, Hourly]:
    year, sized = operation.dispatch, operation.parts.sized
    sizes, series = year.system.capacities, {}
    if "electrolyzer" in sized:
        series["hydrogen"] = Hourly("Hydrogen made", "t/h", "flow", year.hydrogen)
    if "hydrogen_storage" in sized:
        series["hydrogen_level"] = Hourly("Hydrogen storage", "t", "level", year.hydrogen_level, sizes.hydrogen_storage)
    capacity = sizes.synthesis if "synthesis" in sized else 0
    return series | {"product": Hourly(f"Output of {plant.product_name}", "t/h", "flow", year.product, capacity)}


def _grid(plant: CostedPlant, operation: "HourlyOperation") -> dict[str, Hourly]:
    system, unit = operation.dispatch.system, f"{plant.ledger.currency}/MWh"
    prices = {
        "price": Hourly("Purchase price", unit, "price", system.price),
        "sale_price": Hourly("Sale price", unit, "price", system.sale_price),
    }
    series = {key: each for key, each in prices.items() if key in operation.parts.grid}
    if profile := operation.parts.profiles.get("emission_factor"):
        factors = operation.parts.shape("emission_factor") * profile.scale.mean
        series["emission_factor"] = Hourly("Emission factor", "t/MWh", "intensity", factors)
    return series
