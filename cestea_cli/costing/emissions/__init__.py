"""Greenhouse gas emissions. The modules of this package are imported only for a plant that has emission keys."""

from collections.abc import Iterable

from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.plant.reading.nodes import Block

BOUNDARY_NOTE, UNRATED_NOTE = "emissions-boundary", "no-emission-factor"
"""The codes of two notes, which the report shows below the table of emissions."""


def asks_for_emissions(root: Block, product: Product | None = None, supplied: Iterable[Stream] = ()) -> bool:
    """Return whether a plant has an emission key, a leg with emissions, or a supplier that counts its emissions."""
    if product is not None and any(leg.emitted is not None for leg in product.legs):
        return True
    if any(stream.supply is not None and stream.supply.product.footprint is not None for stream in supplied):
        return True
    streams, operation = root.block("streams"), root.block("operation")
    markets = operation.block("markets")
    owners = [
        root.block("product"),
        operation.block("grid"),
        *map(streams.block, streams),
        *map(markets.block, markets),
    ]
    return any(key in owner for owner in owners for key in ("emission_factor", "carbon", "replaces"))
