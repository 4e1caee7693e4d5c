"""Greenhouse gases beside cost. Only a plant that asks for them imports the modules of this package."""

from cestea_cli.plant.reading.nodes import Block

BOUNDARY_NOTE, UNRATED_NOTE = "emissions-boundary", "no-emission-factor"
"""The codes of two notes, which the page shows beneath the emissions themselves."""


def asks_for_emissions(root: Block) -> bool:
    streams = root.block("streams")
    owners = [root.block("product"), root.block("operation").block("grid"), *map(streams.block, streams)]
    return any(key in owner for owner in owners for key in ("emission_factor", "carbon", "replaces"))
