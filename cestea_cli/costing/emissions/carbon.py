"""Counting each tonne of carbon once: where it enters if its origin is stated, and otherwise where it leaves."""

from collections.abc import Iterable

from cestea_cli.costing.emissions.factors import KEY, NOTHING, YEARLY
from cestea_cli.costing.emissions.flows import OUTLETS, Flow
from cestea_cli.ledger.expression import Expr, maximum, minimum, total, where
from cestea_cli.plant.values.section import Section
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_TOLERANCE = 0.02
_HOLDS_COMBUSTION = 0.9
"""A factor of at least this share of a fuel's own carbon seems to include its combustion."""


def sum_of(amounts: Iterable[Expr | None]) -> Expr:
    return total((amount for amount in amounts if amount is not None), YEARLY)


def trace_carbon(root: Section, flows: list[Flow]) -> dict[Flow, Expr]:
    """By outgoing flow, the t CO2/a of its carbon that a stream of stated origin has brought.

    traced = carbon × min(1, carbon of stated origin that is left / carbon that leaves). Products draw first, and on
    feedstocks alone; vents and wastes draw on the rest, and on the fuels among the utilities.
    """
    sources = [flow for flow in flows if flow.has_origin]
    if not sources:
        return {}
    ledger, traced = root.ledger, {}
    entering = ledger.add("carbon.traced.in", sum_of(flow.carbon for flow in sources), None, "Carbon of stated origin")
    leaving = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
    available = sum_of(flow.carbon for flow in sources if flow.kind != "utility")
    for name in OUTLETS:
        group = {flow: _leaving(flow) for flow in leaving if flow.outlet == name}
        if group:
            wanted = sum_of(group.values())
            share = where(wanted > available, available / wanted, 1)
            label = f"Share of the carbon in {name.replace('_', ' ')} that is counted where it enters"
            share = ledger.add(f"carbon.traced.{name}", share, ONE, label)
            traced |= {flow: carbon * share for flow, carbon in group.items()}
        available = maximum(0, entering - sum_of(traced.values())) if traced else entering
    return traced


def _leaving(flow: Flow) -> Expr:
    return flow.carbon if flow.is_stored and flow.carbon is not None else flow.released


def counted(flow: Flow, traced: Expr | None) -> Expr | None:
    """A flow's emissions in t CO2e/a; None if nothing is known of them.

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


def check_carbon(root: Section, flows: list[Flow], traced: dict[Flow, Expr]) -> None:
    """Warn where the file leaves open whether carbon is counted twice, or not at all."""
    unlabelled = [flow for flow in flows if flow.is_incoming and not flow.has_origin]
    outgoing = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
    rest = {flow: _leaving(flow) - traced.get(flow, NOTHING) for flow in outgoing}
    slack = _TOLERANCE * sum_of(_leaving(flow) for flow in outgoing)
    origin = "give the stream that brings it a formula, and carbon: fossil, biogenic, air or captured"

    def at_most(amount: Expr, limit: Expr, code: str, message: str, fix: str = origin) -> None:
        excess = amount - limit
        holds = excess <= slack + _TOLERANCE * limit
        root.check(holds, "streams", code, message, fix, "warning", lambda: f"{figure(excess.mean, 3)} t CO2/a")

    uptake = sum_of(maximum(0, -flow.by_factor) for flow in unlabelled if flow.by_factor is not None)
    if inferred := [flow for flow in outgoing if not flow.is_stored and (traced or not flow.factor_is_release)]:
        message = f"the carbon in {_names(inferred)} has no stated origin, so it counts as fossil CO2 on leaving"
        at_most(sum_of(rest[flow] for flow in inferred), uptake, "carbon-origin", message)
    if stored := [flow for flow in outgoing if flow.is_stored]:
        message = f"the carbon stored in {_names(stored)} has no stated origin, so storing it earns no credit"
        at_most(sum_of(rest[flow] for flow in stored), uptake, "carbon-origin", message)
    carriers = [flow for flow in unlabelled if flow.carbon is not None or flow.by_factor is not None]
    uncounted = sum_of(map(_uncounted, carriers))
    named = _names([flow for flow in carriers if _uncounted(flow).mean > 0]) or "the streams"
    withheld = sum_of(flow.carbon for flow in outgoing) - sum_of(traced.values())
    if carriers:
        message = f"carbon enters with {named} and leaves in no stream or product, so it is not counted"
        at_most(uncounted, withheld, "carbon-uncounted", message)
    for flow in flows:
        if flow.is_incoming and flow.carbon is not None and flow.by_factor is not None and flow.covers != "supply":
            _check_twice(flow, sum_of(rest[out] for out in outgoing if not out.is_stored) - uncounted - slack)


def _uncounted(flow: Flow) -> Expr:
    """The carbon that a stream without an origin brings and that its factor does not seem to count."""
    if flow.carbon is None:
        return NOTHING if flow.by_factor is None else maximum(0, -flow.by_factor)
    return flow.carbon if flow.by_factor is None else where(_holds_combustion(flow), 0, flow.carbon)


def _holds_combustion(flow: Flow) -> Expr:
    assert flow.carbon is not None
    assert flow.by_factor is not None
    return flow.by_factor > _HOLDS_COMBUSTION * flow.carbon


def _check_twice(flow: Flow, counted_on_leaving: Expr) -> None:
    message = "this factor seems to include the stream's carbon, which is counted "
    if flow.label == "fossil":
        fix = "give the emissions of its supply alone"
        is_twice, message = _holds_combustion(flow), message + "by carbon: fossil too"
    elif not flow.label:
        fix = "write carbon: fossil, and give the emissions of its supply alone"
        is_twice, message = minimum(_holds_combustion(flow), counted_on_leaving > 0), message + "again where it leaves"
    else:
        return
    flow.section.check(is_twice < 1, KEY, "double-count", message, fix, "warning")


def _names(flows: list[Flow]) -> str:
    return ", ".join(flow.name for flow in flows)
