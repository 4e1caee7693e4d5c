"""Counting each tonne of carbon once: where it enters if its origin is stated, and otherwise where it leaves."""

from collections.abc import Iterable

from cestea_cli.costing.emissions.factors import YEARLY
from cestea_cli.costing.emissions.flows import OUTLETS, Flow
from cestea_cli.ledger.expression import Expr, maximum, total, where
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


def sum_of(amounts: Iterable[Expr | None]) -> Expr:
    return total((amount for amount in amounts if amount is not None), YEARLY)


def trace_carbon(root: InputBlock, flows: list[Flow]) -> dict[Flow, Expr]:
    """Return for each outgoing flow the carbon [t CO2/a] that comes from streams with a stated origin.

    traced = carbon × min(1, carbon of stated origin that is left / carbon that leaves). Products are served first,
    from feedstocks only. Vents and wastes get the rest, and also the carbon of utilities that are fuels.
    """
    sources = [flow for flow in flows if flow.has_origin]
    if not sources:
        return {}
    ledger, traced = root.ledger, dict[Flow, Expr]()
    entering = ledger.add("carbon.traced.in", sum_of(flow.carbon for flow in sources), None, "Carbon of stated origin")
    leaving = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
    available = sum_of(flow.carbon for flow in sources if flow.kind != "utility")
    for name in OUTLETS:
        group = {flow: flow.leaving for flow in leaving if flow.outlet == name}
        if group:
            wanted = sum_of(group.values())
            share = where(wanted > available, available / wanted, 1)
            label = f"Share of the carbon in {name.replace('_', ' ')} that is counted where it enters"
            share = ledger.add(f"carbon.traced.{name}", share, ONE, label)
            traced |= {flow: carbon * share for flow, carbon in group.items()}
        available = maximum(0, entering - sum_of(traced.values())) if traced else entering
    return traced


def net_emissions(flow: Flow, traced: Expr | None) -> Expr | None:
    """Return a flow's emissions in t CO2e/a, or None if they are not known.

    incoming: factor + its carbon if that is fossil
    outgoing: factor + the carbon that it releases − the part of its carbon that was traced
    """
    if flow.by_factor is None and not flow.label and (flow.is_incoming or flow.carbon is None):
        return None
    if flow.is_incoming:
        return sum_of([flow.by_factor, flow.carbon if flow.label == "fossil" else None])
    own = -flow.by_factor if flow.kind == "byproduct" and flow.by_factor is not None else flow.by_factor
    gross = sum_of([own, None if flow.factor_is_release or flow.is_stored else flow.carbon])
    return gross if traced is None else gross - traced
