"""The yearly totals as nodes of the ledger, which depend on exactly those inputs that can change them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.layout import Part
from cestea_cli.costing.hourly_operation.problem import Problem, WeatherYear, dispatch_at, total_name, yearly_totals
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.substance import Substance
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import PRODUCT, Network
from cestea_cli.ledger.expression import Expr, apply, reachable, total
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.ledger.placeholders import as_function_of, placeholder
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_NEXT_TO_NOTHING = np.float64(1e-30)
_SOME_MONEY = np.float64(1e6)


class Totals:
    """`amount` is the yearly rate to meet, if there is one. `nodes` holds each total of each weather year.

    Without a rate, a plant that trades makes what gives the least LCOP, which depends on its other costs. Those are
    written later and depend on the totals, so `nodes` are placeholders at first; `known` are values for them.
    """

    def __init__(
        self,
        parts: Components,
        product: Substance,
        amount: Expr | None,
        has_hourly_rate: bool,
        known: Mapping[str, Value] | None,
    ) -> None:
        self.parts, self.amount, self.has_hourly_rate = parts, amount, has_hourly_rate
        self.awaits_costs = amount is None and bool(parts.markets)
        self.prices_steer = amount is None or _prices_steer(parts)
        self.arguments = parts.technical(product) | (parts.prices() if self.prices_steer else {})
        self.arguments |= {} if amount is None else {"amount": amount}
        for argument in self.arguments.values():
            timeline_of(parts.block).require_constant(argument, "the hourly operation")
        self._years = tuple(_weather_year(parts, name) for name in parts.years)
        self._units = {total_name(name, year): unit for year in parts.years for name, unit in _units(parts).items()}
        if self.awaits_costs:
            values = known or dict.fromkeys(self._units, np.float64(1))
            self.nodes = {name: placeholder(values[name], unit) for name, unit in self._units.items()}
        else:
            self.nodes = self.solved()

    def of(self, name: str, year: int | None = None) -> Expr:
        """Return a total in one weather year, or its mean over them all."""
        if year is not None or not self.parts.has_weather_years:
            return self.nodes[total_name(name, year)]
        return total(self.of(name, each) for each in self.parts.years) / len(self.parts.years)

    def amount_in(self, year: int | None) -> Expr | None:
        """Return the rate to meet in one weather year, or its mean over them all."""
        if self.amount is None or year is None or not self.has_hourly_rate:
            return self.amount
        return self.amount * (self.parts.years[year].hours / self.parts.hours.mean)

    @property
    def problem(self) -> Problem:
        layout = self.parts.layout
        structure = tuple(layout.parts.values()), self._years, layout.vent
        return Problem(tuple(self.arguments), *structure, self.parts.is_constant, self.has_hourly_rate)

    def result(self, name: str, unit: Unit) -> Expr:
        """Return a node for any one result of the solver."""
        return apply(yearly_totals(self.problem).operation(name), unit, *self.arguments.values())

    def solved(self, prefix: str = "") -> dict[str, Expr]:
        return {name: self.result(prefix + name, unit) for name, unit in self._units.items()}

    def upstream(self, nodes: Iterable[Expr], also_not: Iterable[Expr] = ()) -> set[Expr]:
        """Return what the nodes depend on other than through the dispatch, which depends on every capacity."""
        return set(reachable(nodes, stop_at={*self.nodes.values(), *also_not}))

    def parts_upstream(self, nodes: Iterable[Expr]) -> list[str]:
        """Return the parts whose capacities the nodes name, but not those that such a capacity is computed from."""
        capacities = {name: self.parts.capacity_line(name) for name in self.parts.sized}
        upstream = self.upstream(nodes, also_not=capacities.values())
        return [name for name, line in capacities.items() if line in upstream]

    def networks(self) -> list[Network]:
        """Return each weather year's network at its real prices, with every item at the mean of its sources."""
        nodes = self.arguments | self.parts.prices()
        return self.problem.networks({name: node.mean for name, node in nodes.items()})

    def dispatch(self) -> dict[int | None, HourlyFlows] | None:
        """Return the operation in each weather year, with every item at the mean of its sources."""
        if (years := dispatch_at(self.problem, tuple(node.mean for node in self.arguments.values()))) is None:
            return None
        listed = zip(self.parts.years, years, self.networks(), strict=True)
        return {name: replace(year, network=network) for name, year, network in listed}

    def fixed_cost(self, tcop: Expr) -> Expr:
        """Return TCOP without output, divided by what one unit of the cost of trade adds to TCOP.

        That divisor is above 1 where some costs are shares of the cash cost.
        """
        tcop_at, given = as_function_of(list(self.nodes.values()), tcop)
        market = self.parts.markets[0]
        traded = f"{market.id}.purchase_cost" if market.buys else f"{market.id}.sale_revenue"
        idle = dict.fromkeys(self.nodes, _NEXT_TO_NOTHING)
        trading = idle | {total_name(traded, year): _SOME_MONEY for year in self.parts.years}

        def fixed_cost(*values: Value) -> Value:
            without = tcop_at([*idle.values(), *values])
            return without * _SOME_MONEY / np.abs(tcop_at([*trading.values(), *values]) - without)

        return apply(Operation("fixed_cost", fixed_cost), tcop.unit, *given)


def _prices_steer(parts: Components) -> bool:
    """Return whether prices can change the dispatch of a plant that has a rate.

    At one flat price the least is bought. A chain without its own supply buys the same amount in the same hours,
    whatever the level of the prices is.
    """
    if [market.id for market in parts.markets] != ["grid"]:
        return bool(parts.markets)
    grid, layout = parts.markets[0], parts.layout
    has_curves = any(use.loads for part in layout.parts.values() for use in part.uses)
    buys_fixed_amount = layout.has_short_forms_only and not (
        has_curves or layout.of_kind("generator") or "battery" in parts.sized
    )
    return grid.sells or bool(grid.rules) or ("grid.price" in parts.profiles and not buys_fixed_amount)


def _weather_year(parts: Components, name: int | None) -> WeatherYear:
    year = parts.years[name]
    months = year.calendar.local_times.astype("datetime64[M]").astype(np.intp) % 12 if parts.markets else np.empty(0)
    shapes = tuple((profile, parts.shape(profile, name).tobytes()) for profile in parts.profiles)
    return WeatherYear(name, year.hours, months.tobytes(), shapes)


def _units(parts: Components) -> dict[str, Unit]:
    """Return the unit of each total that a line or a check may need."""
    layout, yearly = parts.layout, parts.units.yearly
    units = {"production": yearly(PRODUCT)}
    for part in layout.parts.values():
        units |= {f"{part.id}.{name}": unit for name, unit in _units_of(parts, part).items()}
    with_surplus = [*(part.carrier for part in layout.of_kind("generator")), *layout.vent]
    return units | {f"surplus.{carrier}": yearly(carrier) for carrier in with_surplus}


def _units_of(parts: Components, part: Part) -> dict[str, Unit]:
    own = parts.units.yearly(part.carrier)
    if part.kind == "converter":
        curves = {f"uses.{use.carrier}": parts.units.yearly(use.carrier) for use in part.uses if use.loads}
        return {"throughput": own, "shortfall": own} | curves
    if part.kind == "store":
        return {"charged": own, "discharged": own}
    units: dict[str, Unit] = {}
    if part.buys:
        # Without a limit, the emissions are summed before the profile's scale, which then cannot change the dispatch.
        emitted = parse_unit("t/a") if part.has_emission_limit else own
        units |= {"purchased": own, "purchase_cost": MONEY_PER_YEAR, "emitted": emitted}
    return units | ({"sold": own, "sale_revenue": MONEY_PER_YEAR} if part.sells else {})
