"""A plant's year as named hourly series, carrier by carrier, and its most typical week."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error, some_of
from cestea_cli.plant.profiles.alignment import Year
from cestea_cli.plant.profiles.series import Floats, Times
from cestea_cli.plant.values.labels import label_of

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation
    from cestea_cli.hourly.dispatch import HourlyFlows

WEEK = 7 * 24
_DECIMALS = 9
_SHORT_NAMES = {
    "grid.purchased": "purchased",
    "grid.sold": "sold",
    "grid.price": "price",
    "grid.sale_price": "sale_price",
    "grid.emission_factor": "emission_factor",
    "battery.discharge": "battery_discharge",
    "battery.charge": "battery_charge",
    "battery.level": "battery_level",
    "hydrogen_storage.level": "hydrogen_level",
    "electrolyzer.used.electricity": "electrolyzer",
    "electrolyzer.output": "hydrogen",
    "synthesis.used.electricity": "synthesis",
    "surplus.electricity": "curtailed",
}
"""The columns of the short forms. A plant that has only those forms has only these, its generators and `product`."""

Role = Literal["supply", "use", "level", "price", "intensity"]


class Hourly(NamedTuple):
    """In each hour, a carrier's series that are a `supply` add up to those that are a `use`.

    A level is that at the hour's end. `part` is the id of the component, and is empty for a delivery or a surplus.
    A series has a `capacity` if it is the one by which its component is rated.
    """

    label: str
    unit: str
    role: Role
    values: Floats
    carrier: str
    part: str = ""
    capacity: float = 0


@dataclass(frozen=True)
class HourlyYear:
    """One weather year, with every item at the mean of its sources. Its `name` is None if the plant has no others."""

    plant: CostedPlant
    operation: "HourlyOperation"
    name: int | None
    series: dict[str, Hourly]

    @property
    def calendar(self) -> Year:
        return self.operation.parts.years[self.name]

    @property
    def hours(self) -> int:
        return self.calendar.hours

    @property
    def local_times(self) -> Times:
        return self.calendar.calendar.local_times

    @property
    def stamps(self) -> list[str] | None:
        """The start of each hour in ISO 8601, if the profiles have dates."""
        year = self.calendar
        if year.times is None:
            return None
        zone = "Z" if year.calendar.is_utc else ""
        return [f"{time}{zone}" for time in np.datetime_as_string(year.times, "m").tolist()]

    @property
    def columns(self) -> dict[str, Hourly]:
        """The series that a table of the hours has."""
        if not self.operation.parts.layout.has_short_forms_only:
            return self.series
        shown = {*_SHORT_NAMES.values(), "product"}
        return {name: each for name, each in self.series.items() if name in shown or name.startswith("generators.")}

    @property
    def carriers(self) -> list[str]:
        """From the primary ones to the product."""
        return list(dict.fromkeys(series.carrier for series in self.series.values()))

    def carrier_label(self, carrier: str) -> str:
        return label_of(self.plant.product_name or carrier if carrier == "product" else carrier)

    def with_role(self, role: Role, carrier: str | None = None) -> dict[str, Hourly]:
        found = {name: series for name, series in self.series.items() if series.role == role}
        return {name: series for name, series in found.items() if carrier in (None, series.carrier)}

    @property
    def typical_week(self) -> slice:
        drivers = [*self.calendar.values, self.series["product"].values]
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


def operated_plant(plant: CostedPlant, supplier: str | None = None) -> CostedPlant:
    """Return the plant whose hours to show: a named supplier, the plant itself, or its one hourly supplier."""
    hourly = {name: each for name, each in plant.suppliers.items() if each.operation is not None}
    if supplier is None and (plant.operation is not None or not hourly):
        return plant
    if supplier is None and len(hourly) == 1:
        return next(iter(hourly.values()))
    if supplier not in hourly:
        message = f"the plant has no supplier '{supplier}' with an operation block"
        if supplier is None:
            message = "several suppliers have an operation block"
        fix = f"name one as the supplier to show: {some_of(hourly, 20)}" if hourly else "leave the supplier out"
        raise input_error("usage", message, fix, Place(plant.document.file))
    return hourly[supplier]


def hourly_years(plant: CostedPlant, year: int | None = None) -> list[HourlyYear]:
    """Return each weather year of a plant, or only the one that is asked for."""
    place = Place(plant.document.file)
    if (operation := plant.operation) is None:
        fix = "add one with generators or a grid, and an electrolyzer; docs/hourly.md shows how"
        raise input_error("missing", "a dispatch needs an operation block", fix, place)
    names = list(operation.parts.years)
    if year is not None and year not in names:
        fix = f"choose from {some_of(map(str, names), 40)}" if None not in names else "add operation.weather_years"
        raise input_error("usage", f"{year} is no weather year of this plant", fix, place)
    return [_year(plant, operation, name) for name in names if year in (None, name)]


def hourly_year(plant: CostedPlant) -> HourlyYear:
    """Return the plant's year. Of several weather years, return the one that limits the design."""
    limiting = None if plant.operation is None else plant.operation.limiting_year
    return hourly_years(plant, None if limiting is None else limiting.year)[0]


def _year(plant: CostedPlant, operation: "HourlyOperation", name: int | None) -> HourlyYear:
    flows, units = operation.schedule(name), operation.parts.units
    found = [each for carrier in flows.network.carriers[::-1] for each in _of_carrier(operation, flows, carrier)]
    delivered = Hourly(f"Output of {plant.product_name}", units.flow_symbol("product"), "use", flows.product, "product")
    found += [("product", delivered), *_of_markets(operation, flows, name)]
    # What the solver leaves beyond these decimals is noise.
    series = {
        _SHORT_NAMES.get(key, key): each._replace(values=each.values.round(_DECIMALS) + 0.0) for key, each in found
    }
    return HourlyYear(plant, operation, name, series)


def _of_carrier(operation: "HourlyOperation", year: "HourlyFlows", carrier: str) -> Iterator[tuple[str, Hourly]]:
    parts, network = operation.parts, year.network

    def flow(role: Role, part: str, values: Floats, label: str = "{}", capacity: float = 0) -> Hourly:
        unit = parts.units.symbol(carrier) if role == "level" else parts.units.flow_symbol(carrier)
        return Hourly(label.format(parts.name_of(part)), unit, role, values, carrier, part, capacity)

    stores, markets = network.stores_of(carrier), parts.layout.on(carrier, "market")
    for generator in network.generators_of(carrier):
        yield generator.id, flow("supply", generator.id, generator.available, capacity=generator.capacity)
    for name in [market.id for market in markets if market.buys]:
        yield (
            f"{name}.purchased",
            flow("supply", name, year.purchased[name], "Bought" if name == "grid" else "{}, bought"),
        )
    for part in [part for part in network.converters if carrier in part.outputs]:
        made = year.throughput[part.id] * part.outputs[carrier]
        if carrier == part.makes:
            yield f"{part.id}.output", flow("supply", part.id, made, capacity=part.capacity)
        else:
            yield f"{part.id}.made.{carrier}", flow("supply", part.id, made)
    for store in stores:
        yield f"{store.id}.discharge", flow("supply", store.id, year.discharge[store.id], "{}, discharge")
    for part in [part for part in network.converters if carrier in part.inputs]:
        yield f"{part.id}.used.{carrier}", flow("use", part.id, year.use(part, carrier))
    for store in stores:
        yield f"{store.id}.charge", flow("use", store.id, year.charge[store.id], "{}, charge")
    for name in [market.id for market in markets if market.sells]:
        yield f"{name}.sold", flow("use", name, year.sold[name], "Sold" if name == "grid" else "{}, sold")
    if network.allows_surplus(carrier):
        label = "Vented" if carrier in network.vent else "Curtailed"
        yield (
            f"surplus.{carrier}",
            Hourly(label, parts.units.flow_symbol(carrier), "use", year.surplus[carrier], carrier),
        )
    for store in stores:
        yield f"{store.id}.level", flow("level", store.id, year.level[store.id], capacity=store.capacity)


def _of_markets(operation: "HourlyOperation", year: "HourlyFlows", name: int | None) -> Iterator[tuple[str, Hourly]]:
    parts = operation.parts
    for part, market in zip(parts.markets, year.network.markets, strict=True):
        per, found = parts.units.symbol(part.carrier), list[tuple[str, str, str, Role, Floats]]()
        money = f"{operation.ledger.currency}/{per}"
        if part.buys:
            found.append(("price", "purchase price", money, "price", market.price))
        if part.sells:
            found.append(("sale_price", "sale price", money, "price", market.sale_price))
        if (key := f"{part.id}.emission_factor") in parts.profiles:
            factors = parts.shape(key, name) * parts.profiles[key].scale.mean
            found.append(("emission_factor", "emission factor", f"t/{per}", "intensity", factors))
        for key, words, unit, role, values in found:
            label = words.capitalize() if part.is_short_form else f"{parts.name_of(part.id)}, {words}"
            yield f"{part.id}.{key}", Hourly(label, unit, role, values, part.carrier, part.id)
