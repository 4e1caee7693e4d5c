"""The dispatch as a function of numbers, which is what a ledger can hold."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.hourly_operation.layout import Part
from cestea_cli.hourly.bottlenecks import perpetual_loop, unlimited_trade
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import Converter, Curve, Generator, Hours, Market, Network, Store
from cestea_cli.hourly.running import run_for_amount, run_for_least_cost
from cestea_cli.hourly.solver import UnsolvedError
from cestea_cli.ledger.solver_calls import CachedSolver, Point
from cestea_cli.progress import status

Numbers = Mapping[str, float]
_SLACK = 1e-6


class WeatherYear(NamedTuple):
    """`shapes` are the profiles by their names in `Components.profiles`, and `months` numbers each hour's month."""

    name: int | None
    hours: int
    months: bytes
    shapes: tuple[tuple[str, bytes], ...]


def total_name(name: str, year: int | None) -> str:
    return name if year is None else f"year.{year}.{name}"


@dataclass(frozen=True)
class Problem:
    """All that stays the same from one point of a study to the next. `arguments` name the numbers of a point.

    Profiles are held as bytes, so that a plant that is built again finds what was solved for the last one.
    With `has_hourly_rate`, the amount is that of a year of mean length.
    """

    arguments: tuple[str, ...]
    parts: tuple[Part, ...]
    years: tuple[WeatherYear, ...]
    vent: tuple[str, ...]
    is_constant: bool
    has_hourly_rate: bool

    @property
    def may_need_solver(self) -> bool:
        """Whether the plant has anything that a merit order cannot dispatch."""
        for part in self.parts:
            is_plain = part.is_short_form or part.kind == "generator"
            if part.kind == "store" or part.rules or not is_plain or any(use.loads for use in part.uses):
                return True
        return "synthesis.ramp" in self.arguments

    def networks(self, numbers: Numbers) -> list[Network]:
        """Return the network of each weather year."""
        return [self._network(numbers, year) for year in self.years]

    def amounts(self, numbers: Numbers) -> list[float]:
        """Return what each weather year is to make. It is infinite without a rate."""
        amount, mean_hours = numbers.get("amount", math.inf), np.mean([year.hours for year in self.years])
        return [amount * float(year.hours / mean_hours if self.has_hourly_rate else 1) for year in self.years]

    def _network(self, numbers: Numbers, year: WeatherYear) -> Network:
        shapes = {name: np.frombuffer(values) for name, values in year.shapes}
        generators, converters, stores, markets = [], [], [], []
        for part in self.parts:
            start = f"{part.id}."
            own = {name.removeprefix(start): value for name, value in numbers.items() if name.startswith(start)}
            if part.kind == "generator":
                generators.append(
                    Generator(part.id, part.carrier, numbers[part.id], shapes[part.id] * own.get("factor", 1.0))
                )
            elif part.kind == "converter":
                converters.append(_converter(part, numbers[part.id], own))
            elif part.kind == "store":
                stores.append(Store(part.id, part.carrier, numbers[part.id], **own))
            else:
                markets.append(_market(part, own, shapes, year))
        components = tuple(generators), tuple(converters), tuple(stores), tuple(markets)
        return Network(year.hours, *components, frozenset(self.vent), self.is_constant)

    def totals(self, years: list[HourlyFlows]) -> dict[str, float]:
        """Return the totals of all weather years, by the names that `total_name` gives."""
        pairs = zip(self.years, years, strict=True)
        return {total_name(name, year.name): value for year, flows in pairs for name, value in flows.totals().items()}

    def without(self, market: Part, rule: str) -> "Problem":
        """Return the same problem without a market's `matching` or `emission_limit`."""
        relaxed = market._replace(matching="") if rule == "matching" else market._replace(has_emission_limit=False)
        return replace(self, parts=tuple(relaxed if part == market else part for part in self.parts))


def _converter(part: Part, capacity: float, own: Numbers) -> Converter:
    inputs: dict[str, float | Curve] = {}
    for carrier, _, loads in part.uses:
        points = {load: own[f"uses.{carrier}.{at}"] for at, (load, _) in enumerate(loads)}
        inputs[carrier] = Curve.through(points) if loads else own[f"uses.{carrier}.0"]
    outputs = {part.carrier: 1.0} | {carrier: own[f"byproducts.{carrier}"] for carrier in part.byproducts}
    return Converter(part.id, capacity, inputs, outputs, own.get("min_load", 0.0), own.get("ramp", 1.0))


def _market(part: Part, own: Numbers, shapes: Mapping[str, Hours], year: WeatherYear) -> Market:
    def hourly(key: str, is_given: bool) -> Hours:
        return shapes.get(f"{part.id}.{key}", np.full(year.hours, float(is_given))) * own.get(key, 1.0)

    months = np.frombuffer(year.months, np.intp)
    return Market(
        part.id,
        part.carrier,
        hourly("price", part.buys) + own.get("surcharge", 0.0),
        hourly("sale_price", part.sells),
        own.get("purchase", math.inf) if part.buys and part.matching != "hourly" else 0.0,
        own.get("sale", math.inf) if part.sells else 0.0,
        {"monthly": months, "yearly": months * 0}.get(part.matching),
        hourly("emission_factor", True),
        own.get("emission_limit", 0.0) if part.has_emission_limit else math.inf,
        own.get("emission_limit_per_product", 0.0),
    )


def _escalated(network: Network, numbers: Numbers) -> Network:
    """Return the network with each market's prices at their levelized escalation, by which the markets compete."""
    factors = [numbers.get(f"{market.id}.escalation", 1.0) for market in network.markets]
    if all(factor == 1 for factor in factors):
        return network
    pairs = zip(network.markets, factors, strict=True)
    return replace(network, markets=tuple(replace(m, price=m.price * f, sale_price=m.sale_price * f) for m, f in pairs))


def is_impossible(network: Network) -> bool:
    return bool(perpetual_loop(network) or unlimited_trade(network))


@lru_cache(maxsize=4)
def dispatch_at(problem: Problem, point: Point) -> list[HourlyFlows] | None:
    """Return the operation in each weather year, or None if there is none or no solver converges."""
    numbers = dict(zip(problem.arguments, point, strict=True))
    networks = problem.networks(numbers)
    weighed = [_escalated(network, numbers) for network in networks]
    if any(map(is_impossible, weighed)):
        return None
    try:
        if "fixed_cost" in numbers:
            first = networks[0].markets[0].id
            years = run_for_least_cost(weighed, numbers["fixed_cost"] * numbers.get(f"{first}.escalation", 1.0))
        else:
            years = []
            for network, amount in zip(weighed, problem.amounts(numbers), strict=True):
                with status(f"weather year {len(years) + 1} of {len(weighed)}", len(weighed) > 1):
                    years.append(run_for_amount(network, amount))
    except UnsolvedError:
        return None
    return [replace(year, network=network) for year, network in zip(years, networks, strict=True)]


@lru_cache(maxsize=16)
def yearly_totals(problem: Problem) -> CachedSolver:
    """Return the solver that gives the totals at any point.

    The totals without a rule have the prefix `without.<market>.<rule>.`. `is_possible` is 0 for a network that could
    make something from nothing.
    """

    def solve(*point: float) -> Mapping[str, float]:
        totals = defaultdict[str, float](_not_a_number, is_possible=1.0)
        if (years := dispatch_at(problem, point)) is None:
            numbers = dict(zip(problem.arguments, point, strict=True))
            totals["is_possible"] = not any(
                is_impossible(_escalated(each, numbers)) for each in problem.networks(numbers)
            )
            return totals
        totals |= problem.totals(years)
        for market in problem.parts:
            for rule in market.rules:
                is_binding = any(_binds(year, market, rule) for year in years)
                relaxed = dispatch_at(problem.without(market, rule), point) if is_binding else years
                found = {} if relaxed is None else problem.totals(relaxed)
                totals |= {f"without.{market.id}.{rule}.{name}": value for name, value in found.items()}
        return totals

    advice = "use fewer points, or vary costs, which do not change how the plant runs"
    if "fixed_cost" in problem.arguments:
        advice = "use fewer points, or give product.rate: without it, every cost changes how much the plant makes"
    most = limits.DISPATCHES_WITH_STORAGE if problem.may_need_solver else limits.DISPATCHES
    return CachedSolver(solve, most, advice)


def _binds(year: HourlyFlows, part: Part, rule: str) -> bool:
    """Return whether a rule is at its limit. If it is not, the year is the best one without the rule too."""
    market = next(market for market in year.network.markets if market.id == part.id)
    purchased, sold = year.purchased[part.id], year.sold[part.id]
    if rule == "matching":
        periods = market.periods
        return periods is None or bool(
            (np.bincount(periods, purchased) >= np.bincount(periods, sold) * (1 - _SLACK)).any()
        )
    assert market.emission_factors is not None
    allowed = market.emission_limit + market.emission_limit_per_product * year.product.sum()
    return bool((purchased * market.emission_factors).sum() >= allowed * (1 - _SLACK))


def _not_a_number() -> float:
    return math.nan
