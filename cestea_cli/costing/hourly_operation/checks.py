"""Checks of the hourly operation: keys that conflict, costs that count twice, and whether the plant can run."""

import re
from itertools import pairwise

import numpy as np

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.definitions import output_line, use_line
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, HYDROGEN, Part, Use
from cestea_cli.costing.hourly_operation.problem import total_name
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.streams import INCOMING, Stream
from cestea_cli.diagnostics import some_of
from cestea_cli.hourly.bottlenecks import AT_LIMIT, Bottleneck, bottlenecks, perpetual_loop, unlimited_trade
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import PRODUCT, Hours
from cestea_cli.ledger.expression import (
    Expr,
    absolute,
    all_of,
    any_of,
    compare,
    constant,
    maximum,
    negation,
    quantity,
    total,
)
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_HYDROGEN = re.compile(r"hydrogen|wasserstoff|h2|h₂", re.IGNORECASE)
_SYNTHESIZED = re.compile(r"methan|meoh|ammonia|nh3|kerosene|diesel|gasoline|sng|dme|fuel", re.IGNORECASE)
_USUAL_DEMAND = "30 kWh/kg", "120 kWh/kg"


def check_plant(root: InputBlock) -> None:
    """Refuse a plant whose other blocks do not go with `operation`."""
    if "product" not in root:
        fix = "add one, like product: {name: hydrogen}"
        raise root.section("operation").error(None, "missing", "operation needs a product", fix)
    with root.inputs.findings.collecting():
        if (economics := root.section("economics")).by_user("full_load_hours"):
            message = "operation works out each part's full-load hours, so they cannot be given too"
            fix = "remove it; null removes a key that another file gave"
            raise economics.error("full_load_hours", "conflict", message, fix)


def check_product_name(root: InputBlock, parts: Components) -> None:
    name = root.section("product").name
    if parts.layout.sells_hydrogen and _SYNTHESIZED.search(name) and not _HYDROGEN.search(name):
        message = f"without a synthesis the product is hydrogen, but it is called '{name}'"
        parts.block.warn(None, "conflict", message, "add a synthesis, or rename the product")


def check_inputs(parts: Components, totals: Totals) -> None:
    for name in parts.sized:
        _check_limits(parts, name)
    for part in parts.layout.of_kind("converter"):
        for use in part.uses:
            _check_curve(parts, part, use)
    if "electrolyzer" in parts.sized:
        part = parts.layout.parts["electrolyzer"]
        demand, (low, high) = parts.specific_uses(part, part.uses[0])[-1], _USUAL_DEMAND
        holds, message = all_of(demand >= quantity(low), demand <= quantity(high)), f"this is outside {low} to {high}"
        parts.sized[part.id].check(holds, "demand", "implausible", message, "check its unit", "warning")
    if "synthesis" in parts.sized:
        _check_synthesis(parts, parts.sized["synthesis"])
    for market in parts.markets:
        _check_market(parts, market, totals)


def _check_limits(parts: Components, name: str) -> None:
    """Check min_capacity against max_capacity. They bind `optimize` alone, so that a study may look beyond them."""
    block, part = parts.sized[name], parts.layout.parts[name]
    for key in [key for key in ("min_capacity", "max_capacity") if key in block and not part.is_short_form]:
        parts.units.amount(block, key, part.carrier, is_flow=part.kind != "store")
    low, high = block.optional("min_capacity"), block.optional("max_capacity")
    if low is not None and high is not None:
        block.check(low <= high, "min_capacity", "range", "this is above max_capacity", "swap them")


def _check_curve(parts: Components, part: Part, use: Use) -> None:
    if len(use.loads) < 2:
        return
    specific = parts.specific_uses(part, use)
    points = [(0.0, constant(0)), *((load, load * each) for (load, _), each in zip(use.loads, specific, strict=True))]
    slopes = [(high - low) / (right - left) for (left, low), (right, high) in pairwise(points)]
    is_convex = all_of(*(later >= earlier * (1 - 1e-9) for earlier, later in pairwise(slopes)))
    message = (
        "this curve is not convex, so its lower convex hull is used: "
        "the unit is taken to be modular, and to switch modules off where a low load is less efficient"
    )
    block = parts.blocks[part.id]
    block = block if part.is_short_form else block.section("uses")
    block.check(is_convex, use.key, "not-convex", message, "", "note")


def _check_synthesis(parts: Components, block: InputBlock) -> None:
    hydrogen, electricity = block.number(HYDROGEN), block.number(ELECTRICITY)
    if not parts.layout.suppliers_of(HYDROGEN):
        fix = "add an electrolyzer; or write hydrogen: 0, and buy it as a stream"
        block.check(hydrogen <= 0, HYDROGEN, "missing", "no part makes this hydrogen", fix)
    if not parts.layout.suppliers_of(ELECTRICITY):
        fix = "add generators, or a grid with a price"
        block.check(electricity <= 0, ELECTRICITY, "missing", "no part supplies this electricity", fix)
    message, fix = "the synthesis takes neither hydrogen nor electricity", "give it one of them"
    block.check(any_of(hydrogen > 0, electricity > 0), None, "range", message, fix)


def _check_market(parts: Components, market: Part, totals: Totals) -> None:
    block = parts.blocks[market.id]
    price, surcharge = parts.price(market, "price"), parts.price(market, "surcharge") if market.buys else constant(0)
    if market.buys and f"{market.id}.price" not in parts.profiles and not totals.prices_steer:
        message, fix = "a price for the whole year cannot be negative", "give a profile for single hours that are"
        block.check(price + surcharge >= 0, "price", "range", message, fix)
    if market.matching in ("monthly", "yearly") and not market.sells:
        message = "purchases are matched against sales, so nothing can be bought without a sale_price"
        block.warn("matching", "conflict", message, "add a sale_price, even if it is 0")
    if market.buys and market.sells:
        hours = 0
        for year in parts.years:
            paid, earned = (parts.shape(f"{market.id}.{key}", year) for key in ("price", "sale_price"))
            hours += int(
                np.sum(earned * parts.price(market, "sale_price").mean > paid * price.mean + surcharge.mean + 1e-9)
            )
        if hours:
            message = (
                f"a sale earns more than a purchase costs in {hours:,} hours; "
                "the plant does only one of the two, and plans its loads by the lower price"
            )
            block.warn("sale_price", "inverted-prices", message, severity="note")


def check_uses(root: InputBlock, totals: Totals) -> None:
    """Check that no line uses the hours that operation replaces, and note capacities that cost nothing."""
    parts, ledger = totals.parts, root.ledger
    if "economics.full_load_hours" in ledger:
        message = "a formula names economics.full_load_hours, but operation works out each part's own"
        raise root.error("operation", "conflict", message, f"name operation.{parts.last}.full_load_hours instead")
    if "tcop" not in ledger:
        return
    hours = (line for name, line in ledger.own_lines.items() if name.endswith(".full_load_hours"))
    priced = totals.upstream([ledger["tcop"]], also_not=hours)
    if free := [name for name in parts.sized if parts.capacity_line(name) not in priced]:
        message = f"no equipment cost depends on the capacity of {', '.join(free)}"
        fix = f"price each with an item, as in scale: = {parts.sized[free[0]].path_of('capacity')}"
        root.warn("operation", "unpriced", message, fix, "note")


_ELECTRICITY = re.compile(r"electric|power|grid|strom|(?<![a-z])(elec|el)(?![a-z])", re.IGNORECASE)
_HYDROGEN_WORDS = re.compile(r"(?<![a-z])(hydrogen(?![ _]?(per|sul|chl))|wasserstoff|h2)(?![a-z0-9])", re.IGNORECASE)
_AUXILIARY = 0.25
"""A stream of electricity up to this share of the operation's own use may be a further consumer."""
_SAME_AMOUNT = 0.1
_TWICE = "operation supplies the plant's electricity, so this stream would count it twice"
_FIX = "remove the stream; a price goes under operation.grid, and a further consumer into demand, electricity or uses"


def check_ids(root: InputBlock, parts: Components) -> None:
    """Refuse a stream or a catalyst with the id of a market, since both would write the line `variable.<id>`."""
    for market in parts.markets:
        for group in [group for group in ("streams", "catalysts") if market.own_id in root.node.block(group)]:
            message, fix = (
                f"operation.{market.id} is paid for already, so this would count it twice",
                "remove one of them",
            )
            raise root.section(group).error(
                market.own_id, "conflict", *((_TWICE, _FIX) if market.is_short_form else (message, fix))
            )


def check_streams(totals: Totals, streams: list[Stream]) -> None:
    layout = totals.parts.layout
    for stream in [stream for stream in streams if not _warns_of_market_cost(totals, stream)]:
        words, is_bought = (
            f"{stream.block.id} {stream.block.name}",
            stream.price is not None and stream.kind in INCOMING,
        )
        if carrier := _carrier_of(totals.parts, stream):
            _check_carrier(totals, stream, carrier)
        elif is_bought and _HYDROGEN_WORDS.search(words) and not stream.amount.fits("MWh/a"):
            _check_hydrogen(totals, stream)
        elif is_bought and stream.amount.fits("MWh/a") and layout.users_of(ELECTRICITY):
            _check_energy(totals, stream, bool(_ELECTRICITY.search(words)))


def _warns_of_market_cost(totals: Totals, stream: Stream) -> bool:
    """Warn of a price on what a market supplies, which the dispatch would not see. Return whether there is one."""
    upstream = totals.upstream([stream.amount]) if stream.price is not None and stream.kind in INCOMING else set()
    for market in [market for market in totals.parts.markets if market.buys]:
        if any(totals.of(f"{market.id}.purchased", year) in upstream for year in totals.parts.years):
            if market.is_short_form and not stream.amount.fits("MWh/a"):
                continue
            message = f"the dispatch does not weigh this cost, which comes on top of operation.{market.id}.price"
            fix = f"make it part of operation.{market.id}.surcharge"
            stream.block.check(stream.cost <= 0, None, "conflict", message, fix, "warning")
            return True
    return False


def _carrier_of(parts: Components, stream: Stream) -> str:
    """Return the carrier that has the stream's id, name or formula. Electricity and hydrogen have other rules."""
    names = {canonical(name) for name in (stream.block.id, stream.block.name, stream.substance.formula)}
    layout = parts.layout
    own_rules = (ELECTRICITY, PRODUCT) if layout.on(HYDROGEN, "market") else (ELECTRICITY, PRODUCT, HYDROGEN)
    return next((name for name in layout.carriers if canonical(name) in names and name not in own_rules), "")


def _follows_operation(totals: Totals, stream: Stream) -> bool:
    """Return whether a stream's rate names a component's line, and so is meant as a cost or a credit on that flow."""
    upstream = totals.upstream([stream.amount], also_not=[stream.block.ledger["production"]])
    lines = stream.block.ledger.own_lines.items()
    return any(
        line in upstream
        for name, line in lines
        if name.startswith("operation.") and not line.place and not name.endswith("full_load_hours")
    )


def _check_carrier(totals: Totals, stream: Stream, carrier: str) -> None:
    parts, block = totals.parts, stream.block
    markets = [parts.blocks[market.id] for market in parts.layout.on(carrier, "market")]
    fix = "remove the stream, or give it another name if it is a different flow"
    if "emission_factor" in block and any("emission_factor" in market for market in markets):
        block.warn(None, "conflict", f"a market counts the emissions of '{carrier}', so they may be counted twice", fix)
    if stream.price is not None and not _follows_operation(totals, stream):
        message = f"operation balances the carrier '{carrier}' itself, so this stream may count it twice"
        block.check(compare("==", stream.cost, 0), None, "conflict", message, fix, "warning")


def _line(totals: Totals, name: str) -> Expr:
    return totals.parts.block.ledger[f"operation.{name}"]


def _check_hydrogen(totals: Totals, stream: Stream) -> None:
    layout = totals.parts.layout
    makers = layout.on(layout.carrier(HYDROGEN), "converter")
    made = total(_line(totals, output_line(part)) for part in makers)
    if makers and made.fits("t/a") and (mass := stream.substance.convert(stream.amount, "t/a")) is not None:
        holds = any_of(stream.cost <= 0, absolute(mass - made) > made * _SAME_AMOUNT)
        message = "this is as much hydrogen as the electrolyzer makes, so it may be paid for twice"
        stream.block.check(holds, None, "conflict", message, "remove the stream, or the electrolyzer", "warning")


def _check_energy(totals: Totals, stream: Stream, is_electricity: bool) -> None:
    """Check a stream of energy. One that follows a generator pays for its output, and so counts nothing twice."""
    layout, block, is_free = totals.parts.layout, stream.block, stream.cost <= 0
    named = totals.parts_upstream([stream.amount])
    if named and all(layout.parts[name].kind == "generator" for name in named):
        return
    used = total(_line(totals, use_line(part, ELECTRICITY)) for part in layout.users_of(ELECTRICITY))
    if is_electricity:
        block.check(any_of(is_free, stream.amount <= used * _AUXILIARY), None, "conflict", _TWICE, _FIX)
        message = "this electricity is paid for besides that of operation, and is no part of the dispatch"
        block.check(is_free, None, "conflict", message, _FIX, "warning")
    else:
        message = "this is as much energy as operation supplies, so it may be paid for twice"
        differs = absolute(stream.amount - used) > used * _SAME_AMOUNT
        block.check(any_of(is_free, differs), None, "conflict", message, _FIX, "warning")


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
