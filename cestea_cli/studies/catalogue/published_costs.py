"""Comparing a technology's cost with the published costs of reference_data/published_costs.csv."""

from collections.abc import Sequence
from typing import NamedTuple

from cestea_cli.ledger.lines import SpanData
from cestea_cli.plant import data_files
from cestea_cli.studies.catalogue.comparison import Keys, Setting, cost_items

TOLERANCE = 0.3


class PublishedCost(NamedTuple):
    """A published cost, and the library's FCI for the same size and technology year in the same money."""

    row: data_files.Row
    published: float
    library: SpanData

    @property
    def deviation(self) -> float:
        """The relative distance of the published cost from the nearer end of the library's range. Inside, it is 0."""
        nearest = min(max(self.published, self.library.min), self.library.max)
        return round(self.published / nearest - 1, 4)  # The published costs are rounded too.

    @property
    def is_met(self) -> bool:
        return abs(self.deviation) <= TOLERANCE


def published_rows(technology: str) -> list[data_files.Row]:
    return data_files.grouped_rows("published_costs", "technology").get((technology,), [])


def compare_published(rows: Sequence[data_files.Row], setting: Setting) -> list[PublishedCost]:
    """Cost each row's plant by its technology, and convert its published cost to the setting's money."""
    if not rows:
        return []
    items: list[Keys] = []
    for row in rows:
        items.append({key: row[key] for key in ("technology", "technology_year", "scale", "duration") if row[key]})
        items.append({"plant_type": "turnkey", "cost": f"{row['meur_2023']} MEUR_2023"})
    plant = cost_items(items, setting)
    costs = [plant.ledger.span(plant.ledger[f"fci.{name}"]) for name in plant.root.node.block("equipment")]
    pairs = zip(rows, costs[::2], costs[1::2], strict=True)
    return [PublishedCost(row, published.mean, own) for row, own, published in pairs]
