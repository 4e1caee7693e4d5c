"""Whether the plant can run as it is asked to, and what stops it if not."""

import numpy as np

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, Part
from cestea_cli.costing.hourly_operation.problem import total_name
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.diagnostics import some_of
from cestea_cli.hourly.bottlenecks import AT_LIMIT, Bottleneck, bottlenecks, perpetual_loop, unlimited_trade
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import PRODUCT, Hours
from cestea_cli.ledger.expression import Expr, all_of, any_of, constant, maximum, negation, total
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

UNSOLVED = "no solver converged on the year's dispatch", "look for a capacity or a price that is far too large or small"
RATE_SLACK = 1e-4
"""A rate counts as met within this share, so that capacities may be rounded."""
LOAD_SLACK = 1e-6
_PERPETUAL = "the plant could gain without limit"
_PERPETUAL_FIX = "check the amounts under uses and byproducts, or give the market a capacity"


def check_network(root: InputBlock, totals: Totals) -> None:
    """Check that nothing is gained from nothing, and note a year that may not be the cheapest."""
    parts = totals.parts
    if not parts.layout.has_short_forms_only:
        is_possible = totals.result("is_possible", ONE) > 0
        root.check(is_possible, "operation", "perpetual", _PERPETUAL, _PERPETUAL_FIX, detail=lambda: _gain(totals))
    has_curves = any(use.loads for part in parts.layout.parts.values() for use in part.uses)
    if parts.markets and (has_curves or any(block.offers("efficiency") for block in parts.sized.values())):
        gap = total(totals.result(total_name("cost_gap", year), MONEY_PER_YEAR) for year in parts.years) / len(
            parts.years
        )
        root.check(
            negation(gap > 0),
            "operation",
            "negative-prices",
            "it pays to use up a carrier in some hours, as at negative prices, and a cheaper schedule may do that by "
            "switching a store or a load from hour to hour",
            "",
            "note",
            lambda: f"it would save at most {root.ledger.show(gap, 3)}",
        )


def require_possible(root: InputBlock, totals: Totals) -> None:
    """Raise the error of a network that gains without limit, for a caller that cannot go on with one."""
    if not totals.result("is_possible", ONE).mean:
        raise root.error("operation", "perpetual", f"{_PERPETUAL}: {_gain(totals)}", _PERPETUAL_FIX)


def _gain(totals: Totals) -> str:
    for network in totals.networks():
        if loop := perpetual_loop(network):
            names = some_of(name.rpartition(".")[2] for name in loop)
            return f"the loop of {names} makes more than it takes, so it makes something from nothing"
        if markets := [market.id.rpartition(".")[2] for market in unlimited_trade(network)]:
            outlet = f"sell it to {markets[1]} at a higher one" if markets[1:] else "vent it, as that price is negative"
            return f"it could buy any amount at the price of {markets[0]}, and {outlet}"
    return "after escalation, one market pays more than another charges"


def check(root: InputBlock, totals: Totals) -> None:
    """Check the minimum loads and the rate in each weather year."""
    parts = totals.parts
    is_solved = totals.of("production") >= 0
    root.check(is_solved, "operation", "unsolved", *UNSOLVED)
    converters = [part for part in parts.layout.of_kind("converter") if parts.setting(part.id, "min_load") is not None]
    can_run = all_of(is_solved, *(_check_min_load(totals, part) for part in converters))
    if totals.amount is None:
        root.check(
            any_of(totals.of("production") > 0, negation(can_run)),
            "operation",
            "infeasible",
            "the plant makes nothing",
            "give it more power, storage or capacity",
            detail=lambda: _causes(parts, next(iter(_years(totals).values()))),
        )
        return
    amounts = {year: totals.amount_in(year) for year in parts.years}
    is_met = [
        totals.of("production", year) >= amount * (1 - RATE_SLACK)
        for year, amount in amounts.items()
        if amount is not None
    ]
    root.section("product").check(
        any_of(all_of(*is_met), negation(can_run)),
        "rate",
        "infeasible",
        "the plant cannot make this much",
        "lower the rate, enlarge what limits it, or let `cestea optimize` size the plant",
        detail=lambda: _what_limits(totals, _years(totals), totals.amount.mean if totals.amount is not None else 0),
    )


def check_open_amount(root: InputBlock, totals: Totals, fixed_cost: Expr) -> None:
    """Check that a plant without a rate has an amount with the least LCOP."""
    trade = total(root.ledger[f"variable.{market.own_id}"] for market in totals.parts.markets)
    traded = "power" if totals.parts.layout.has_short_forms_only else "its markets"
    message = f"trade in {traded} alone pays for the plant, so that LCOP falls the less it makes"
    root.check(negation(fixed_cost + trade < 0), "product", "infeasible", message, "add product.rate")


def _years(totals: Totals) -> dict[int | None, HourlyFlows]:
    years = totals.dispatch()
    assert years is not None, "a check on the year holds where there is none"
    return years


def _check_min_load(totals: Totals, part: Part) -> Expr:
    """Check a converter's minimum load, and return the condition that it keeps it."""
    parts, block, name = totals.parts, totals.parts.blocks[part.id], _called(part.id)
    min_load = parts.setting(part.id, "min_load")
    assert min_load is not None
    least = (min_load * parts.output_capacity(part.id) * parts.hours).to(parts.units.yearly(part.carrier))
    excess = constant(0)
    if totals.amount is not None and part.carrier == PRODUCT and parts.layout.users_of(PRODUCT) == []:
        excess = maximum(least - totals.amount, 0)
        block.check(
            excess <= least * RATE_SLACK,
            "min_load",
            "infeasible",
            f"at its minimum load {name} makes more than product.rate",
            "lower its capacity or min_load, or raise the rate",
            detail=lambda: block.ledger.show(least, 6),
        )
    keeps_it = negation(totals.of(f"{part.id}.shortfall") - excess > least * LOAD_SLACK)
    block.check(
        keeps_it,
        "min_load",
        "infeasible",
        f"{name} cannot keep its minimum load all year",
        "add storage or supply, lower min_load, or let `cestea optimize` size the plant",
        detail=lambda: _how_short(parts, _years(totals), part),
    )
    return keeps_it


def _called(name: str) -> str:
    """Return how a message calls a component."""
    return f"'{name.partition('.')[2]}'" if "." in name else f"the {name}"


def _carrier(parts: Components, carrier: str) -> str:
    if carrier == ELECTRICITY and parts.layout.has_short_forms_only:
        return "power"
    return parts.layout.written_name(carrier)


def _in(year: int | None) -> str:
    return "" if year is None else f" in {year}"


def _how_short(parts: Components, years: dict[int | None, HourlyFlows], part: Part) -> str:
    def shortfall(year: HourlyFlows) -> Hours:
        return year.shortfall(next(each for each in year.network.converters if each.id == part.id))

    name = max(years, key=lambda name: shortfall(years[name]).sum())
    year, unit = years[name], parts.units.symbol(part.carrier)
    short = shortfall(year)
    is_short = short > short.max() / 100
    cause = _in_words(parts, bottlenecks(year, is_short, part.takes))
    cause = cause or f"what it makes has nowhere to go in {is_short.sum():,} hours"
    day = np.argmax(is_short) // 24 + 1
    return f"it is {figure(short.sum(), 3)} {unit} short{_in(name)}, first on day {day}, as {cause}"


def _what_limits(totals: Totals, years: dict[int | None, HourlyFlows], amount: float) -> str:
    """Return the most that the plant makes in its worst year, and why it makes no more."""
    parts = totals.parts
    name = _worst_year(totals, years)
    year, unit = years[name], parts.units.yearly(PRODUCT)
    network, cause = year.network, _causes(parts, year)
    if network.is_constant and any(each.kind == "short" for each in bottlenecks(year)):
        cause = f"a constant delivery is limited by the year's worst stretch, and {cause}"
    text = f"at most {figure(year.product.sum(), 6)} {unit}{_in(name)}, as {cause}"
    for carrier in network.carriers:
        if (most := network.ceiling(carrier) * network.hours) < amount * AT_LIMIT:
            makers = " and ".join(_called(maker.id) for maker in network.makers_of(carrier))
            source = f"all its {_carrier(parts, carrier)}" if network.is_primary(carrier) else f"{makers} at full load"
            text += f"; {source} is good for only {figure(most, 6)} {unit}"
    return text


def why_short(totals: Totals, years: list[HourlyFlows]) -> str:
    """Return what the nearest design cannot do, as the words that follow "no plant can"."""
    by_name = dict(zip(totals.parts.years, years, strict=True))
    for name, year in by_name.items():
        if short := year.falls_short(LOAD_SLACK):
            return f"keep {_called(short[0].id)} at its minimum load all year{_in(name)}"
    if totals.amount is None:
        return "make anything"
    name = _worst_year(totals, by_name)
    most = f"{figure(by_name[name].product.sum(), 6)} {totals.parts.units.yearly(PRODUCT)}"
    return f"meet the rate: the most is {most}{_in(name)}, as {_causes(totals.parts, by_name[name])}"


def _worst_year(totals: Totals, years: dict[int | None, HourlyFlows]) -> int | None:
    return min(
        years, key=lambda name: years[name].product.mean() if totals.has_hourly_rate else years[name].product.sum()
    )


def _causes(parts: Components, year: HourlyFlows) -> str:
    """Return which carriers are short in a year that makes all that it can, and in how many hours."""
    return _in_words(parts, bottlenecks(year)) or "its ramp limits, stores or prices allow no more"


def _in_words(parts: Components, limits: list[Bottleneck]) -> str:
    found = []
    for kind, carrier, hours, converter in limits:
        name = _carrier(parts, carrier)
        if kind == "no_outlet":
            found.append(f"{name} has nowhere to go in {hours:,} hours")
        elif kind == "short":
            rules = [f"{m.id}.{rule}" for m in parts.layout.on(carrier, "market") for rule in m.rules]
            found.append(f"{name} is short in {hours:,} hours" + (f" under {' and '.join(rules)}" if rules else ""))
        elif carrier == PRODUCT or parts.layout.has_short_forms_only:
            found.append(f"{_called(converter)} is at capacity in {hours:,} hours")
        else:
            found.append(f"{name} is short in {hours:,} hours with {_called(converter)} at capacity")
    return " and ".join(found)
