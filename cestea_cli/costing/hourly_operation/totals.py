"""The year's totals as nodes of the ledger, standing on exactly those inputs that can change them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from cestea_cli.costing.hourly_operation.parts import GRID_PROFILES, Components
from cestea_cli.costing.hourly_operation.problem import Problem, dispatch_at, yearly_totals
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.ledger.expression import Expr, apply, reachable
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.ledger.placeholders import as_function_of, placeholder
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.units.quantity import parse_unit

UNITS = {
    "production": "t/a",
    "shortfall": "t/a",
    "curtailed": "MWh/a",
    "purchased": "MWh/a",
    "sold": "MWh/a",
    "discharged": "MWh/a",
    "emitted": "MWh/a",
    "purchase_cost": "money/a",
    "sale_revenue": "money/a",
}
_NEXT_TO_NOTHING = np.float64(1e-30)
_SOME_MONEY = np.float64(1e6)


class Totals:
    """`amount` is the yearly rate to meet, if there is one.

    Without one, a plant on the grid makes what gives the least LCOP, which turns on its other costs. They are written
    later and stand on the totals, so `nodes` are stand-ins until `settle`; `known` are values for them.
    """

    def __init__(self, parts: Components, amount: Expr | None, known: Mapping[str, Value] | None) -> None:
        self.parts, self.amount = parts, amount
        self.awaits_costs = amount is None and bool(parts.grid.node)
        has_own_power = bool(parts.generators) or "battery" in parts.sized
        # At one price the least is bought, and without own power the same amount in the same hours, whatever it is.
        self.prices_steer = (
            amount is None or "sale_price" in parts.grid or ("price" in parts.profiles and has_own_power)
        )
        self.arguments = parts.technical() | (parts.prices() if self.prices_steer else {})
        self.arguments |= {} if amount is None else {"amount": amount}
        for argument in self.arguments.values():
            timeline_of(parts.block).require_constant(argument, "the hourly operation")
        if self.awaits_costs:
            known = known or dict.fromkeys(UNITS, np.float64(1))
            self.nodes = {name: placeholder(known[name], parse_unit(unit)) for name, unit in UNITS.items()}
        else:
            self.nodes = self.solved()

    def __getitem__(self, name: str) -> Expr:
        return self.nodes[name]

    @property
    def problem(self) -> Problem:
        parts = self.parts
        factors = b"".join(parts.hourly[name].tobytes() for name in parts.generators)
        price, sale_price, emission_factors = (parts.shape(key).tobytes() for key in GRID_PROFILES)
        names = tuple(self.arguments), tuple(parts.generators), parts.trades
        return Problem(*names, factors, price, sale_price, emission_factors, parts.is_constant)

    def solved(self) -> dict[str, Expr]:
        totals, arguments = yearly_totals(self.problem), self.arguments.values()
        return {name: apply(totals.operation(name), parse_unit(unit), *arguments) for name, unit in UNITS.items()}

    def beneath(self, nodes: Iterable[Expr], also_not: Iterable[Expr] = ()) -> set[Expr]:
        """What the nodes stand on other than through the dispatch, which stands on every capacity."""
        return set(reachable(nodes, stop_at={*self.nodes.values(), *also_not}))

    def parts_beneath(self, nodes: Iterable[Expr]) -> list[str]:
        """The parts whose capacities the nodes name, but not those that such a capacity is worked out from."""
        capacities = {name: self.parts.capacity_line(name) for name in self.parts.sized}
        beneath = self.beneath(nodes, also_not=capacities.values())
        return [name for name, line in capacities.items() if line in beneath]

    def dispatch(self) -> HourlyFlows | None:
        """The year with every item at the mean of its sources."""
        numbers = {name: node.mean for name, node in self.arguments.items()}
        if (year := dispatch_at(self.problem, tuple(numbers.values()))) is None:
            return None
        prices = {name: node.mean for name, node in self.parts.prices().items()}
        return replace(year, system=self.problem.system(numbers | prices))

    def fixed_cost(self, tcop: Expr) -> Expr:
        """TCOP without output, over what 1 of grid cost adds to TCOP, which is more where costs are shares of CCOP."""
        tcop_at, given = as_function_of(list(self.nodes.values()), tcop)
        traded = "purchase_cost" if "price" in self.parts.grid else "sale_revenue"

        def fixed_cost(*values: Value) -> Value:
            idle = dict.fromkeys(UNITS, _NEXT_TO_NOTHING)
            without = tcop_at([*idle.values(), *values])
            added = tcop_at([*(idle | {traded: _SOME_MONEY}).values(), *values]) - without
            return without * _SOME_MONEY / np.abs(added)

        return apply(Operation("fixed_cost", fixed_cost), tcop.unit, *given)
