"""Counting each tonne of carbon once: where it enters if its origin is stated, and otherwise where it leaves."""

import re
from collections.abc import Iterable

from cestea_cli.costing.emissions.flows import HOLDS_COMBUSTION, OUTLETS, Flow
from cestea_cli.costing.opex.emission_factors import KEY, NOTHING, YEARLY
from cestea_cli.ledger.expression import Expr, all_of, any_of, maximum, negation, quantity, total, where
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_TOLERANCE = 0.02
_FUEL = re.compile("(?i)gas|fuel|coal|coke|lignite|oil|diesel|naphtha")
_MIN_FUEL_FACTOR = quantity("45 g/MJ")
"""Burning natural gas, the least carbon-rich of the common fuels, gives 56 g/MJ."""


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


def non_fossil_part(flows: list[Flow], traced: Expr) -> Expr:
    """Return the part of a product's traced carbon that was not counted as an emission where it entered."""
    feedstocks = [flow for flow in flows if flow.has_origin and flow.kind != "utility"]
    entering = sum_of(flow.carbon for flow in feedstocks)
    if all(flow.label == "fossil" for flow in feedstocks):
        return NOTHING
    if all(flow.fossil is NOTHING for flow in feedstocks):
        return traced
    return traced * where(entering > 0, 1 - sum_of(flow.fossil for flow in feedstocks) / entering, 0)


def uncredited(flow: Flow, flows: list[Flow], traced: Expr) -> Expr:
    """Return the traced carbon that stays in a product after its use, and yet earns no credit.

    Fossil carbon that is not released is taken off again. Other carbon would be a removal, which needs
    `carbon: stored`. A negative factor is the credit already.
    """
    if not flow.is_sold or flow.by_factor is None or flow.is_stored:
        return NOTHING
    kept = non_fossil_part(flows, maximum(0, traced - maximum(0, flow.by_factor)))
    if kept is not NOTHING and not flow.covers:
        holds = any_of(flow.by_factor <= 0, kept <= (1 - HOLDS_COMBUSTION) * flow.leaving)
        message = "this factor is not counted in full: the non-fossil carbon that stays in the product earns no credit"
        fix = "add carbon: stored if the carbon that is not released stays there permanently, or remove the factor"
        flow.block.check(holds, KEY, "carbon-stored", message, fix, "warning")
    return where(flow.by_factor < 0, traced, kept)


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


class CarbonChecks:
    """Checks the carbon accounts. `untraced` is the carbon of each outgoing flow that has no stated origin."""

    def __init__(self, root: InputBlock, flows: list[Flow], traced: dict[Flow, Expr]) -> None:
        self.root, self.traced = root, traced
        self.incoming = [flow for flow in flows if flow.is_incoming]
        self.without_origin = [flow for flow in self.incoming if not flow.has_origin]
        outgoing = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
        self.untraced = {flow: maximum(0, flow.released_or_stored - traced.get(flow, NOTHING)) for flow in outgoing}
        self.slack = _TOLERANCE * sum_of(flow.released_or_stored for flow in outgoing)
        self.uncounted = sum_of(map(_uncounted, self.without_origin))

    def check(self) -> None:
        self._check_origin()
        self._check_uncounted()
        released = sum_of(carbon for flow, carbon in self.untraced.items() if not flow.is_stored)
        for flow in self.incoming:
            if flow.by_factor is not None and flow.covers not in ("supply", "grid") and _may_contain_carbon(flow):
                _check_twice(flow, released - self.uncounted - self.slack)

    def _check_origin(self) -> None:
        """Warn of outgoing carbon without an origin, unless a negative factor has credited it where it enters."""
        uptake = sum_of(maximum(0, -flow.by_factor) for flow in self.without_origin if flow.by_factor is not None)
        released = [
            flow for flow in self.untraced if not flow.is_stored and (self.traced or not flow.factor_is_release)
        ]
        stored = [flow for flow in self.untraced if flow.is_stored]
        fix = "give the stream that brings this carbon a formula, and carbon: fossil, biogenic, air or captured"
        for flows, result in ((released, "it counts as fossil CO2 on leaving"), (stored, "storing it earns no credit")):
            if flows:
                message = f"carbon in {_names(flows)} has no stated origin, so {result}"
                self._at_most(sum_of(map(self.untraced.get, flows)), uptake, "carbon-origin", message, fix)

    def _check_uncounted(self) -> None:
        if not self.without_origin:
            return
        named = _names([flow for flow in self.without_origin if _uncounted(flow).mean > 0]) or "the streams"
        taken_out = sum_of(flow.carbon for flow in self.untraced) - sum_of(self.traced.values())
        message = f"carbon enters with {named} and leaves in no stream or product, so it is not counted"
        fix = "state its origin with the key carbon instead of a negative factor, or add a formula where it leaves"
        self._at_most(self.uncounted, taken_out, "carbon-uncounted", message, fix)

    def _at_most(self, amount: Expr, limit: Expr, code: str, message: str, fix: str) -> None:
        excess = amount - limit
        holds = excess <= self.slack + _TOLERANCE * limit
        self.root.check(holds, "streams", code, message, fix, "warning", lambda: f"{figure(excess.mean, 3)} t CO2/a")


def _uncounted(flow: Flow) -> Expr:
    """Return the carbon that enters with a stream without an origin and that its factor does not seem to include."""
    if flow.carbon is None:
        return NOTHING if flow.by_factor is None else maximum(0, -flow.by_factor)
    return flow.carbon if flow.by_factor is None else where(_covers_combustion(flow), 0, flow.carbon)


def _may_contain_carbon(flow: Flow) -> bool:
    """Return whether a flow contains carbon: by its formula, or because it is a fuel with a factor per energy."""
    if flow.co2_per_tonne is not None or flow.factor is None or not flow.factor.fits(_MIN_FUEL_FACTOR.unit):
        return flow.carbon is not None
    return flow.substance.knows("LHV") or _FUEL.search(flow.name) is not None


def _covers_combustion(flow: Flow) -> Expr:
    assert flow.factor is not None
    assert flow.by_factor is not None
    return flow.factor >= _MIN_FUEL_FACTOR if flow.carbon is None else flow.by_factor > HOLDS_COMBUSTION * flow.carbon


def _check_twice(flow: Flow, counted_on_leaving: Expr) -> None:
    message = "this factor seems to include the stream's carbon, which is counted "
    if flow.label == "fossil":
        fix = "use a factor that covers only the stream's supply"
        is_twice, message = _covers_combustion(flow), message + "by carbon: fossil too"
    elif not flow.label:
        fix = "add a formula and carbon: fossil, and use a factor that covers only the stream's supply"
        is_twice, message = (
            all_of(_covers_combustion(flow), counted_on_leaving > 0),
            message + "again where it leaves",
        )
    else:
        return
    flow.block.check(negation(is_twice), KEY, "double-count", message, fix, "warning")


def _names(flows: list[Flow]) -> str:
    return ", ".join(flow.name for flow in flows)
