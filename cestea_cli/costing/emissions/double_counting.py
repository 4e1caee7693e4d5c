"""Warnings for carbon that may be counted twice, or not at all."""

import re

from cestea_cli.costing.emissions.carbon import sum_of
from cestea_cli.costing.emissions.factors import KEY, NOTHING
from cestea_cli.costing.emissions.flows import HOLDS_COMBUSTION, Flow
from cestea_cli.ledger.expression import Expr, all_of, maximum, negation, quantity, where
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure

_TOLERANCE = 0.02
_FUEL = re.compile("(?i)gas|fuel|coal|coke|lignite|oil|diesel|naphtha")
_MIN_FUEL_FACTOR = quantity("45 g/MJ")
"""Burning natural gas, the least carbon-rich of the common fuels, gives 56 g/MJ."""


class CarbonChecks:
    """Checks the carbon accounts. `untraced` is the carbon of each outgoing flow that has no stated origin."""

    def __init__(self, root: InputBlock, flows: list[Flow], traced: dict[Flow, Expr]) -> None:
        self.root, self.traced = root, traced
        self.incoming = [flow for flow in flows if flow.is_incoming]
        self.without_origin = [flow for flow in self.incoming if not flow.has_origin]
        outgoing = [flow for flow in flows if not flow.is_incoming and flow.carbon is not None]
        self.untraced = {flow: flow.leaving - traced.get(flow, NOTHING) for flow in outgoing}
        self.slack = _TOLERANCE * sum_of(flow.leaving for flow in outgoing)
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
