"""The electricity that a plant buys hour by hour."""

from typing import TYPE_CHECKING

from cestea_cli.costing.emissions.factors import KEY, YEARLY
from cestea_cli.costing.emissions.flows import Flow, read_flow
from cestea_cli.costing.substance import Substance
from cestea_cli.ledger.expression import where

if TYPE_CHECKING:
    from cestea_cli.costing.operation.lines import Operation


def grid_flow(operation: "Operation") -> Flow:
    """emissions [t CO2e/a] = Σ purchase [MWh] × factor [t/MWh] over the hours. What is sold earns no credit."""
    parts, purchased = operation.parts, operation.resolve("operation.grid.purchased")
    if KEY not in parts.profiles:
        flow = read_flow("grid", "utility", parts.grid, purchased, Substance())
    else:
        emitted = (operation.totals["emitted"] * parts.profiles[KEY].scale).to(YEARLY)
        mean = where(purchased > 0, emitted / purchased, 0)
        factor = parts.grid.ledger.add("grid_emission_factor", mean, "g_CO2e/kWh", "Mean factor of what is bought")
        flow = Flow("grid", "", "utility", parts.grid, Substance(), factor=factor, by_factor=emitted)
    flow.name = "Grid electricity"
    return flow
