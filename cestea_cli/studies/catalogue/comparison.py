"""A library cost in one currency, by source, size and technology year, as `run` would give it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import Diagnostic, input_error
from cestea_cli.ledger.lines import SpanData
from cestea_cli.plant.library.entries import Entry, literature_rows, valid_sizes
from cestea_cli.plant.library.technologies import DEFAULT_YEAR, YEARS, Technology
from cestea_cli.plant.reading.document import document_from
from cestea_cli.plant.reading.nodes import Text

Keys = dict[str, object]

_SIZES_DRAWN = 41
_PER = {"MW": ("kW", 1000), "MWh": ("kWh", 1000)}


class Setting(NamedTuple):
    """The size, year and money of a comparison. An error in a `Text` value points to that value's own place."""

    scale: str | None = None
    technology_year: str = str(DEFAULT_YEAR)
    currency: str = "EUR"
    cost_year: str = "2023"


class Costs(NamedTuple):
    """FCI at one size and year: of each source by id, and over those that the ten-times rule keeps."""

    size: float
    by_source: dict[str, SpanData]
    kept: list[str]
    overall: SpanData


def cost_items(items: Sequence[Keys], setting: Setting) -> CostedPlant:
    basis = {"currency": setting.currency, "year": setting.cost_year, "technology_year": setting.technology_year}
    equipment = {f"item_{at}" if at else "item": keys for at, keys in enumerate(items)}
    document = document_from({"basis": basis, "equipment": equipment}, "cestea library")
    for block, given in (
        (document.root.block("basis"), basis),
        (document.root.block("equipment").block("item"), items[0]),
    ):
        for key, value in given.items():
            if isinstance(value, Text):
                block.put(key, value)
    return build_plant(document)


def costs_of(item: Item, size: float) -> Costs:
    span = item.block.ledger.span
    by_source = {source.id: span(source.base * source.ratios.total) for source in item.sources}
    kept = [source.id for source in item.sources if source.allowed.mean]
    return Costs(size, by_source, kept, span(item.block.ledger[f"fci.{item.block.id}"]))


@dataclass
class Comparison:
    """A technology's sources side by side, as FCI under the method cestea."""

    technology: Technology
    setting: Setting

    @cached_property
    def plant(self) -> CostedPlant:
        return cost_items([{"technology": self.technology.id, "scale": self.scale}], self.setting)

    @property
    def scale(self) -> str:
        if self.setting.scale is not None:
            return self.setting.scale
        year = self.setting.technology_year
        return self.technology.example_scale(int(year) if year.isdecimal() else DEFAULT_YEAR)

    @property
    def year(self) -> int:
        assert self.plant.items[0].chosen is not None
        return self.plant.items[0].chosen.year

    @property
    def money(self) -> str:
        return f"{self.plant.basis.currency} of {self.plant.basis.year}"

    @property
    def labels(self) -> dict[str, str]:
        return {source.id: source.label for source in self.plant.items[0].sources}

    @property
    def warnings(self) -> list[Diagnostic]:
        return self.plant.findings("warning")

    @property
    def specific_unit(self) -> str:
        unit = self.technology.flows[0].unit
        per = _PER[unit][0] if unit in _PER else f"({unit})" if "/" in unit else unit
        return f"{self.plant.basis.currency}/{per}"

    def specific(self, cost: float, costs: Costs) -> float:
        """Return the cost per unit of capacity, in `specific_unit`."""
        return cost / (costs.size * _PER.get(self.technology.flows[0].unit, ("", 1))[1]) if costs.size else np.nan

    @cached_property
    def costs(self) -> Costs:
        return _at_capacity(self.plant.items[0])

    @cached_property
    def by_year(self) -> dict[int, Costs]:
        """The costs at the same capacity, in the publishers' years and in the chosen year."""
        years = sorted({*YEARS, self.year})
        return dict(zip(years, self._cost([(self.costs.size, year) for year in years]), strict=True))

    @cached_property
    def by_size(self) -> list[Costs]:
        """The costs from a tenth of the capacity to ten times the capacity."""
        return self._cost([(self.costs.size * ratio, self.year) for ratio in np.logspace(-1, 1, _SIZES_DRAWN)])

    def _cost(self, points: list[tuple[float, int]]) -> list[Costs]:
        flow = self.technology.flows[0]
        shared: Keys = {"technology": self.technology.id, "measure": flow.measure}
        items = [shared | {"scale": f"{size:.12e} {flow.unit}", "technology_year": year} for size, year in points]
        return [_at_capacity(item) for item in cost_items(items, self.setting).items]


def _at_capacity(item: Item) -> Costs:
    assert item.chosen is not None
    return costs_of(item, item.chosen.capacity.mean)


_CURVE_POINTS = 25


class Curve(NamedTuple):
    """An entry's cost against size, for its own scope, its base material and no pressure surcharge."""

    entry: Entry
    unit: str
    sizes: list[float]
    costs: list[float]
    money: str


def cost_curve(entry: Entry, setting: Setting) -> Curve:
    unit, low, high = _sizes(entry)
    key = "library" if entry.kind == "equipment" else "correlation"
    # A turnkey item's cost is used without factors, whatever its scope is.
    shared: Keys = {"plant_type": "turnkey", key: entry.id, "scope": "fci"}
    sizes = np.geomspace(low, high, _CURVE_POINTS).tolist()
    plant = cost_items([shared | {"scale": f"{size:.12e} {unit}".removesuffix(" 1")} for size in sizes], setting)
    money = f"{plant.basis.currency} of {plant.basis.year}"
    return Curve(entry, unit, sizes, [item.purchased.mean for item in plant.items], money)


def _sizes(entry: Entry) -> tuple[str, float, float]:
    if lacking := [need.partition(":")[0] for need in entry.needs if "pressure" not in need and need != "scope"]:
        fix = "cost it in a plant, and draw that with `cestea sweep`"
        raise input_error("usage", f"the cost of '{entry.id}' needs a {lacking[0]} besides its size", fix)
    if entry.kind == "equipment":
        row = literature_rows()[entry.id]
        return row["size_unit"], *valid_sizes(row)
    high = float(entry.fields.get("max", 1000))
    return entry.fields["unit"], float(entry.fields.get("min", 0)) or high / 100, high
