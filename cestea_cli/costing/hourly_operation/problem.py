"""The dispatch as a function of numbers, which is what a ledger can hold."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cestea_cli import limits
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.running import run_for_amount, run_for_least_cost
from cestea_cli.hourly.solver import UnsolvedError
from cestea_cli.hourly.system import Capacities, System
from cestea_cli.ledger.solver_calls import CachedSolver, Point

_PARTS = {"electrolyzer": 0.0, "hydrogen_storage": 0.0, "synthesis": math.inf, "battery": 0.0}
_CONVERSIONS = ("hydrogen", "electricity", "min_load", "duration", "efficiency")


@dataclass(frozen=True)
class Problem:
    """All that stays the same from one point of a study to the next. `arguments` name the numbers of a point.

    Profiles are held as bytes, so that plants which are built again find what was solved for the last one.
    A flat price is a profile of ones, and no price one of zeros.
    """

    arguments: tuple[str, ...]
    generators: tuple[str, ...]
    trades: tuple[str, ...]  # purchase, sale or both; without an argument of that name there is no limit
    capacity_factors: bytes
    price: bytes
    sale_price: bytes
    emission_factors: bytes
    is_constant: bool

    @property
    def capacities(self) -> list[str]:
        """The names of the capacities, in the order of `Capacities.listed`."""
        return [*self.generators, *_PARTS, "purchase", "sale"]

    def system(self, numbers: Mapping[str, float]) -> System:
        price, sale_price = np.frombuffer(self.price), np.frombuffer(self.sale_price)
        absent = _PARTS | {way: math.inf if way in self.trades else 0.0 for way in ("purchase", "sale")}
        return System(
            np.frombuffer(self.capacity_factors).reshape(-1, len(price)),
            price * numbers.get("price", 1) + numbers.get("surcharge", 0),
            sale_price * numbers.get("sale_price", 1),
            Capacities.of([numbers[name] if name in numbers else absent[name] for name in self.capacities]),
            numbers.get("demand", 1),
            **{name: numbers[name] for name in _CONVERSIONS if name in numbers},
            is_constant=self.is_constant,
        )

    def totals(self, year: HourlyFlows) -> dict[str, float]:
        """`emitted` is Σ purchased × the hour's emission factor, which does not steer the dispatch."""
        return year.totals() | {"emitted": float((year.purchased * np.frombuffer(self.emission_factors)).sum())}


@lru_cache(maxsize=4)
def dispatch_at(problem: Problem, point: Point) -> HourlyFlows | None:
    """None if no solver converges."""
    numbers = dict(zip(problem.arguments, point, strict=True))
    try:
        if "fixed_cost" in numbers:
            return run_for_least_cost(problem.system(numbers), numbers["fixed_cost"])
        return run_for_amount(problem.system(numbers), numbers.get("amount", math.inf))
    except UnsolvedError:
        return None


@lru_cache(maxsize=16)
def yearly_totals(problem: Problem) -> CachedSolver:
    """The totals at any point."""

    def solve(*point: float) -> Mapping[str, float]:
        if (year := dispatch_at(problem, point)) is None:
            return defaultdict(_not_a_number)
        return problem.totals(year)

    stores = "battery" in problem.arguments or "hydrogen_storage" in problem.arguments
    advice = "use fewer points, or vary costs, which do not change how the plant runs"
    if "fixed_cost" in problem.arguments:
        advice = "use fewer points, or give product.rate: without it, every cost changes how much the plant makes"
    return CachedSolver(solve, limits.DISPATCHES_WITH_STORAGE if stores else limits.DISPATCHES, advice)


def _not_a_number() -> float:
    return math.nan
