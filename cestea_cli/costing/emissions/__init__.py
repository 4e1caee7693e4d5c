"""Greenhouse gas emissions. The modules of this package are imported only for a plant that has emission keys."""

from cestea_cli.plant.reading.nodes import Block

BOUNDARY_NOTE, UNRATED_NOTE = "emissions-boundary", "no-emission-factor"
"""The codes of two notes, which the report shows below the table of emissions."""


def asks_for_emissions(root: Block) -> bool:
    streams, operation = root.block("streams"), root.block("operation")
    markets = operation.block("markets")
    owners = [
        root.block("product"),
        operation.block("grid"),
        *map(streams.block, streams),
        *map(markets.block, markets),
    ]
    return any(key in owner for owner in owners for key in ("emission_factor", "carbon", "replaces"))
