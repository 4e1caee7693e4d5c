"""Whether the plant can run as it is asked to, and what stops it if not."""

import numpy as np

from cestea_cli.costing.hourly_operation.parts import Components
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.ledger.expression import Expr, all_of, any_of, constant, maximum, negation
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure

UNSOLVED = "no solver converged on the year's dispatch", "look for a capacity or a price that is far too large or small"
RATE_SLACK = 1e-4
"""A rate counts as met within this share, so that capacities may be rounded."""
LOAD_SLACK = 1e-6
_AT_LIMIT = 1 - 1e-5


def check(root: InputBlock, parts: Components, totals: Totals) -> None:
    made = totals["production"]
    root.check(made >= 0, "operation", "unsolved", *UNSOLVED)
    can_run = made >= 0
    if "synthesis" in parts.sized:
        can_run = all_of(can_run, _check_min_load(parts, totals))
    product = root.section("product")
    if totals.amount is None:
        message, fix = "the plant makes nothing", "give it more power, storage or capacity"
        root.check(any_of(made > 0, negation(can_run)), "operation", "infeasible", message, fix)
        return
    product.check(
        any_of(made >= totals.amount * (1 - RATE_SLACK), negation(can_run)),
        "rate",
        "infeasible",
        "the plant cannot make this much",
        "lower the rate, enlarge what limits it, or let `cestea optimize` size the plant",
        detail=lambda: _what_limits(_year(totals), totals.amount.mean if totals.amount is not None else 0),
    )


def _year(totals: Totals) -> HourlyFlows:
    year = totals.dispatch()
    assert year is not None, "a check on the year holds where there is none"
    return year


def _check_min_load(parts: Components, totals: Totals) -> Expr:
    synthesis = parts.sized["synthesis"]
    least = (parts.conversion("synthesis", "min_load") * parts.capacity("synthesis") * parts.hours).to("t/a")
    excess = constant(0) if totals.amount is None else maximum(least - totals.amount, 0)
    synthesis.check(
        excess <= least * RATE_SLACK,
        "min_load",
        "infeasible",
        "at its minimum load the synthesis makes more than product.rate",
        "lower its capacity or min_load, or raise the rate",
        detail=lambda: synthesis.ledger.show(least, 6),
    )
    falls_short = totals["shortfall"] - excess > least * LOAD_SLACK
    synthesis.check(
        negation(falls_short),
        "min_load",
        "infeasible",
        "the synthesis cannot keep its minimum load all year",
        "add storage, a battery or grid supply, lower min_load, or let `cestea optimize` size the plant",
        detail=lambda: _how_short(_year(totals)),
    )
    return negation(falls_short)


def _how_short(year: HourlyFlows) -> str:
    system = year.system
    if system.most_output < system.least_output * _AT_LIMIT:
        return f"the electrolyzer feeds only {figure(system.most_output)} of {figure(system.least_output)} t/h"
    first = int(np.argmax(year.shortfall > year.shortfall.max() / 100))
    return (
        f"for lack of power or stored hydrogen it is {figure(year.shortfall.sum(), 3)} t short, first on day "
        f"{first // 24 + 1}; the year's output would be {figure(year.product.sum(), 6)} t"
    )


def _what_limits(year: HourlyFlows, amount: float) -> str:
    """`year` is the one that makes the most."""
    system, capacities = year.system, year.system.capacities
    supply = year.available.sum(axis=0) + capacities.purchase
    ceilings = {"the synthesis at full load": capacities.synthesis, "all its power": supply.mean() / system.energy}
    if system.hydrogen:
        ceilings["the electrolyzer at full load"] = capacities.electrolyzer / (system.hydrogen * system.demand)
    too_low = "".join(
        f"; {part} is good for only {figure(rate * system.hours, 6)} t/a"
        for part, rate in ceilings.items()
        if rate * system.hours < amount * _AT_LIMIT
    )
    cause = " and ".join(_hours_at_limit(year))
    if system.is_constant and cause.startswith("power"):
        cause = "a constant delivery is limited by power and storage in the year's worst stretch"
    return f"at most {figure(year.product.sum(), 6)} t/a, as {cause}{too_low}"


def _hours_at_limit(year: HourlyFlows) -> list[str]:
    capacities = year.system.capacities
    is_full = {
        "the electrolyzer is at capacity": (year.electrolyzer >= capacities.electrolyzer * _AT_LIMIT)
        & (year.electrolyzer > 0),
        "the synthesis is at capacity": year.product >= capacities.synthesis * _AT_LIMIT,
    }
    hours = {"power is short": ~np.logical_or(*is_full.values())} | is_full
    return [f"{cause} in {int(when.sum()):,} hours" for cause, when in hours.items() if when.any()]
