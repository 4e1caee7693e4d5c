"""Greenhouse gas emissions. The modules of this package are imported only for a plant that has emission keys."""

from collections.abc import Iterable

from cestea_cli.costing.opex.streams import Stream
from cestea_cli.plant.reading.nodes import Block

BOUNDARY_NOTE, UNRATED_NOTE = "emissions-boundary", "no-emission-factor"
"""The codes of two notes, which the report shows below the table of emissions."""


_KEYS = ("emission_factor", "energy_emission_factor", "carbon", "replaces")


def asks_for_emissions(root: Block, streams: Iterable[Stream]) -> bool:
    """Return whether a plant's file has an emission key, or one of its suppliers counts emissions.

    The factor of a library's mode of transport does not ask for them, since all else would then count as zero.
    """
    if any(stream.supply is not None and stream.supply.product.footprint is not None for stream in streams):
        return True
    operation, legs = root.block("operation"), root.block("delivery").block("legs")
    owners = [root.block("product"), operation.block("grid"), *(legs.block(name).block("transport") for name in legs)]
    for entries in (root.block("streams"), operation.block("markets"), operation.block("converters"), legs):
        owners += map(entries.block, entries)
    return any(key in owner for owner in owners for key in _KEYS)
