"""The year as a linear program. One model serves dispatch, with known capacities, and sizing, with unknown ones."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.lp import Linear, LinearProgram, sum_of
from cestea_cli.hourly.network import PRODUCT, Converter, Curve, Hours, Market, Mask, Network, Store
from cestea_cli.hourly.postprocess import complete, is_balanced, within
from cestea_cli.hourly.solver import UnsolvedError, minimize

_NO_LIMIT = Linear((), math.inf)
_ZERO_TOLERANCE, _WASTE_TOLERANCE = 1e-8, 1e-6
_GAP_TOLERANCE = 5e-4
"""A year that misses the least cost by less than this share of the typical cost counts as the cheapest."""


class Model:
    """The variables and constraints of one year. `output` is a typical one per hour, which scales every variable.

    The converters in `may_fall_short` may run below their minimum load, by `shortfall`. The stores in `metered` get
    variables for their flows, even if they are ideal. A flow that follows from a balance is no variable of its own.
    """

    def __init__(
        self,
        network: Network,
        program: LinearProgram,
        capacities: Mapping[str, Linear],
        output: float,
        may_fall_short: Container[str] = (),
        metered: Container[str] = (),
    ) -> None:
        self.network, self.program, self.capacities, self.output = network, program, capacities, output
        self._may_fall_short = may_fall_short
        self._size = {name: size * output for name, size in network.typical_flows.carriers.items()}
        self._throughput_size = {name: size * output for name, size in network.typical_flows.throughputs.items()}
        self.product = program.add_variables(1 if network.is_constant else network.hours, output)
        self.shortfall = Linear()
        """Relative to the typical throughputs, summed over the converters."""
        self.throughput: dict[str, Linear] = {}
        self.uses: dict[tuple[str, str], Linear] = {}
        self.level: dict[str, Linear] = {}
        self.charge: dict[str, Linear] = {}
        self.discharge: dict[str, Linear] = {}
        self.purchased: dict[str, Linear] = {}
        self.sold: dict[str, Linear] = {}
        self.surplus: dict[str, Linear] = {}
        for store in network.stores:
            self._add_store(store, store.id in metered)
        for carrier in network.carriers:
            self._add_balance(carrier)
        for market in network.markets:
            self._add_matching_constraint(market)
            self._add_emission_constraint(market)

    def _up_to(self, capacity: Linear, size: float) -> Linear:
        """Add a variable for each hour, from 0 to the capacity."""
        if capacity.is_zero:
            return Linear()
        variable = self.program.add_variables(self.network.hours, size)
        self._between(variable, Linear(), capacity)
        return variable

    def _between(self, value: Linear, low: Linear, high: Linear) -> None:
        if not low.terms and not high.terms:
            self.program.add_constraint(value, low.constant, high.constant)
            return
        self.program.add_constraint(value - Linear(low.terms), low=low.constant)
        if high.terms or high.constant < math.inf:
            self.program.add_constraint(value - high, high=0)

    def _add_store(self, store: Store, is_metered: bool) -> None:
        """Add the state of charge. Without flows of its own, a store's net flow is held as its `charge`."""
        size, name = self._size[store.carrier], store.id
        capacity = self.capacities[name] if self.network.has_use_for(store) else Linear()
        level = self.level[name] = self._up_to(capacity, size)
        gain = level - level.hour_before() * (1 - store.loss)
        if capacity.is_zero or (store.efficiency == 1 and not store.duration and not is_metered):
            self.charge[name], self.discharge[name] = gain, Linear()
            return
        power = capacity * (1 / store.duration) if store.duration else _NO_LIMIT
        # One constraint for both is enough, as an hour has only one of them. Known limits are bounds, which cost less.
        charge, discharge = (self._up_to(_NO_LIMIT if power.terms else power, size) for _ in range(2))
        if power.terms or not store.duration:
            self.program.add_constraint(
                charge + discharge - (power if store.duration else capacity * (1 / store.one_way)), high=0
            )
        self.program.add_constraint(store.one_way * charge - discharge * (1 / store.one_way) - gain, 0, 0)
        self.charge[name], self.discharge[name] = charge, discharge

    def _add_converter(self, converter: Converter, throughput: Linear | None = None) -> None:
        """Add the capacity, minimum load, ramp and part-load constraints, and a variable if no throughput is given."""
        program, name, hours = self.program, converter.id, self.network.hours
        capacity, size = self.capacities[name], self._throughput_size[name]
        if throughput is None:
            throughput = Linear() if capacity.is_zero else program.add_variables(hours, size)
        self.throughput[name] = throughput
        least = capacity * converter.min_load
        if name in self._may_fall_short and not least.is_zero:
            shortfall = program.add_variables(hours, size)
            program.add_constraint(throughput + shortfall - least, low=0)
            self.shortfall, least = self.shortfall + shortfall * (1 / size), Linear()
        self._between(throughput, least, capacity)
        if converter.ramp < 1:
            step = capacity * converter.ramp
            self._between(throughput - throughput.hour_before(), step * -1.0, step)
        for carrier in converter.inputs:
            use = throughput * converter.least_use(carrier)
            if carrier in converter.curves and throughput.terms:
                use += self._use_beyond_first_piece(converter, carrier, converter.curves[carrier])
            self.uses[name, carrier] = use

    def _use_beyond_first_piece(self, converter: Converter, carrier: str, curve: Curve) -> Linear:
        """Add a variable that keeps the use on or above each piece of the curve."""
        throughput, capacity, slopes = self.throughput[converter.id], self.capacities[converter.id], curve.slopes
        most = converter.full_load_use(carrier) - float(slopes[0])
        beyond = self.program.add_variables(self.network.hours, self._throughput_size[converter.id] * most)
        for slope, intercept in zip((slopes - slopes[0])[1:].tolist(), curve.intercepts[1:].tolist(), strict=True):
            self.program.add_constraint(beyond - throughput * slope - capacity * intercept, low=0)
        self.program.add_constraint(beyond - throughput * most, high=np.where(self._pays_to_waste(carrier), 0, np.inf))
        return beyond

    def _pays_to_waste(self, carrier: str) -> Mask:
        """Return the hours in which the plant may gain by throwing a carrier away."""
        pays = np.full(self.network.hours, bool(self.network.makers_of(carrier)))
        for market in self.network.markets_of(carrier):
            if not self.capacities[f"{market.id}.purchase"].is_zero:
                pays = pays | (market.price < 0)
        return pays

    def _add_balance(self, carrier: str) -> None:
        """Add: generated + purchased + made + discharge = used + delivered + sold + charge + vented."""
        network, size = self.network, self._size[carrier]
        closing = None if network.allows_surplus(carrier) else self._closing_component(carrier)
        load = self.product if carrier == PRODUCT else Linear()
        for part in network.converters:
            if part is not closing and (carrier in part.inputs or carrier in part.outputs):
                if part.id not in self.throughput:
                    self._add_converter(part)
                load += self.uses.get((part.id, carrier), 0.0)
                load -= self.throughput[part.id] * part.outputs.get(carrier, 0.0)
        load += sum_of(self.charge[store.id] - self.discharge[store.id] for store in network.stores_of(carrier))
        for market in network.markets_of(carrier):
            self.sold[market.id] = self._up_to(self.capacities[f"{market.id}.sale"], size)
            load += self.sold[market.id]
            if market is not closing:
                self.purchased[market.id] = self._up_to(self.capacities[f"{market.id}.purchase"], size)
                load -= self.purchased[market.id]
        self.surplus[carrier] = Linear()
        if isinstance(closing, Market):
            self.purchased[closing.id] = load
            self._between(load, Linear(), self.capacities[f"{closing.id}.purchase"])
        elif closing is not None:
            self._add_converter(closing, load * (1 / closing.outputs[carrier]))
        elif network.allows_surplus(carrier):
            self._add_surplus(carrier, load)
        else:
            self.program.add_constraint(load, 0, 0)

    def _closing_component(self, carrier: str) -> Market | Converter | None:
        """Return the component whose flow can be written as the rest of a carrier's balance, if there is one."""
        network = self.network
        for market in network.markets_of(carrier):
            if not self.capacities[f"{market.id}.purchase"].is_zero:
                return market
        # Beside a store, PIQP converges more surely with the converter's own variable.
        if any(self.level[store.id].terms for store in network.stores_of(carrier)):
            return None
        makers = (part for part in network.makers_of(carrier) if carrier not in part.inputs)
        return next((p for p in makers if p.id not in self.throughput and not self.capacities[p.id].is_zero), None)

    def _add_surplus(self, carrier: str, load: Linear) -> None:
        generators = self.network.generators_of(carrier)
        available = sum_of(self.capacities[part.id] * part.capacity_factors for part in generators)
        self.surplus[carrier] = available - load
        # Unless it is vented, no more is thrown away than the generators give. Few hours need that constraint.
        is_needed, stores = self._pays_to_waste(carrier), self.network.stores_of(carrier)
        can_sell = any(self.sold[market.id].terms for market in self.network.markets_of(carrier))
        is_needed = is_needed | (len(stores) > 1 or (bool(stores) and is_needed.any() and not can_sell))
        least = np.where(is_needed & (carrier not in self.network.vent), 0, -np.inf)
        self._between(load, Linear((), least), available)

    def _add_matching_constraint(self, market: Market) -> None:
        if market.periods is not None:
            net = self.purchased[market.id] - self.sold[market.id]
            for period in np.unique(market.periods):
                self._limit_mean(net * (market.periods == period).astype(float), 0.0, self._size[market.carrier])

    def _add_emission_constraint(self, market: Market) -> None:
        if market.emission_limit < math.inf and market.emission_factors is not None:
            emitted = self.purchased[market.id] * market.emission_factors
            size = self._size[market.carrier] * float(np.abs(market.emission_factors).mean())
            if emitted.terms:
                excess = emitted - self.product * market.emission_limit_per_product
                self._limit_mean(excess, market.emission_limit / self.network.hours, size)

    def _limit_mean(self, hourly: Linear, high: float, size: float) -> None:
        """Add: mean over the year ≤ high. It is an equation with a slack, since a long inequality slows PIQP down."""
        hours = self.network.hours
        self.program.add_constraint(
            hourly.summed(hours) * (1 / hours) + self.program.add_variables(1, size), high, high
        )

    def missing_from(self, amount: Linear) -> Linear:
        """Add: Σ product + missing = amount, and return what is missing. So every program has a solution."""
        hours, missing = self.network.hours, self.program.add_variables(1, self.output)
        self.program.add_constraint((self.product.summed(hours) - amount) * (1 / hours) + missing, 0, 0)
        return missing * hours

    def totals(self) -> dict[str, Linear]:
        """Return the hourly terms of the sums in `HourlyFlows.totals`."""
        network, hourly = self.network, {"production": self.product}
        hourly |= {f"{name}.throughput": value for name, value in self.throughput.items()}
        hourly |= {f"{name}.uses.{carrier}": value for (name, carrier), value in self.uses.items()}
        hourly |= {f"{name}.charged": value for name, value in self.charge.items()}
        hourly |= {f"{name}.discharged": value for name, value in self.discharge.items()}
        hourly |= {f"surplus.{carrier}": value for carrier, value in self.surplus.items()}
        for market in network.markets:
            purchased, sold = self.purchased[market.id], self.sold[market.id]
            hourly |= {f"{market.id}.purchased": purchased, f"{market.id}.purchase_cost": purchased * market.price}
            hourly |= {f"{market.id}.sold": sold, f"{market.id}.sale_revenue": sold * market.planned_sale_price}
            if market.emission_factors is not None:
                hourly[f"{market.id}.emitted"] = purchased * market.emission_factors
        return hourly

    def weighted(self, weights: Mapping[str, float]) -> Linear:
        """Return Σ weight × yearly total, over the totals that the model has."""
        hourly = sum_of(value * weights.get(name, 0.0) for name, value in self.totals().items())
        return hourly.summed(self.network.hours)

    def trade_cost(self) -> Linear:
        """Return the year's purchases less its sales."""
        signs = {"purchase_cost": 1.0, "sale_revenue": -1.0}
        return self.weighted({f"{m.id}.{name}": sign for m in self.network.markets for name, sign in signs.items()})

    def activity(self) -> Linear:
        """Return the sum of all flows that could run to no purpose, each relative to its typical size."""
        network = self.network
        flows = [self.discharge[store.id] * (1 / self._size[store.carrier]) for store in network.stores]
        flows += [self.level[store.id] * (store.loss / self._size[store.carrier]) for store in network.stores]
        for part in network.converters if network.chain_source is None else ():
            flows.append(self.throughput[part.id] * (1 / self._throughput_size[part.id]))
            flows += [self.uses[part.id, carrier] * (1 / self._size[carrier]) for carrier in part.curves]
        return sum_of(flows).summed(network.hours)

    def waste(self, solution: Hours, in_every_hour: bool) -> Linear:
        """Return a relative sum that is zero only if nothing is wasted in the hours in which this solution wastes.

        In those hours, a store keeps the direction of its net flow, and a converter keeps its piece of the curve.
        """
        wasted: list[Linear] = []
        for store in self.network.stores:
            if store.efficiency < 1:
                charge, discharge = self.charge[store.id], self.discharge[store.id]
                fills = self._hourly(charge * store.efficiency - discharge, solution) >= 0
                wasted.append(
                    (discharge * fills.astype(float) + charge * (~fills).astype(float))
                    * (1 / self._size[store.carrier])
                )
        for part in self.network.converters:
            throughput, capacity = self.throughput[part.id], self.capacities[part.id]
            for carrier, curve in part.curves.items():
                ends = curve.loads[1:-1] * capacity.at(solution)[0]
                piece = np.searchsorted(ends, self._hourly(throughput, solution))
                on_piece = throughput * curve.slopes[piece] + capacity * curve.intercepts[piece]
                wasted.append((self.uses[part.id, carrier] - on_piece) * (1 / self._size[carrier]))
        chosen = (
            each * np.where(self._hourly(each, solution) > _WASTE_TOLERANCE, 1.0, float(in_every_hour))
            for each in wasted
        )
        return sum_of(chosen).summed(self.network.hours)

    def _hourly(self, value: Linear, solution: Hours) -> Hours:
        return np.broadcast_to(value.at(solution), self.network.hours)

    def dispatch(self, solution: Hours) -> HourlyFlows:
        """Return the year of a solution, in a network that has the solution's capacities."""
        sizes = {name: max(float(value.at(solution)[0]), 0.0) for name, value in self.capacities.items()}
        bought = {name: self.purchased[name] - self.sold[name] for name in self.purchased}
        flows = (
            {name: self._hourly(value, solution) for name, value in group.items()}
            for group in (self.throughput, self.level, bought)
        )
        product = within(self._hourly(self.product, solution), np.inf, _ZERO_TOLERANCE * self.output)
        return complete(self.network.with_capacities(sizes), product, *flows)

    def cost_of_completing(self, solution: Hours, year: HourlyFlows) -> float:
        """Return how much more the trade of the year costs than that of the solution that it was made from."""
        markets = self.network.markets
        cost = sum((year.purchased[m.id] * m.price - year.sold[m.id] * m.planned_sale_price).sum() for m in markets)
        return float(cost - self.trade_cost().at(solution)[0])


def solve(
    models: Sequence[Model], objective: Linear, hourly_cost: float, top_priority: float
) -> tuple[Hours, list[HourlyFlows]]:
    """Minimize the objective of models that share one program, and return its solution and each model's year.

    `hourly_cost` is the objective's typical size in an hour, and no typical flow weighs more than `top_priority` times
    that. If the solution depends on waste, the program is solved again with a penalty on that waste. The first
    solution then still bounds the least cost, which gives the years' `cost_gap`.
    """
    program, count = models[0].program, len(models)
    tolerance = _GAP_TOLERANCE * hourly_cost * models[0].network.hours
    peak = max(model.network.highest_unit_cost / model.network.typical_unit_cost for model in models)
    penalty, bound, best = Linear(), math.nan, None
    for weight, in_every_hour in ((10 * peak, False), (10 * peak, False), (10 * top_priority, True), (0.0, False)):
        solution = minimize(program, objective + penalty, hourly_cost)
        value, years = float(objective.at(solution)[0]), [model.dispatch(solution) for model in models]
        bound = value if math.isnan(bound) else bound
        if all(is_balanced(year, model.output) for model, year in zip(models, years, strict=True)):
            added = (
                sum(each.cost_of_completing(solution, year) for each, year in zip(models, years, strict=True)) / count
            )
            if best is None or value + added < best[0]:
                best = value + added, solution, years
            if added <= tolerance:
                break
        penalty += sum_of(model.waste(solution, in_every_hour) for model in models) * (weight * hourly_cost / count)
    if best is None:
        raise UnsolvedError
    value, solution, years = best
    return solution, [replace(year, cost_gap=value - bound if value - bound > tolerance else 0.0) for year in years]
