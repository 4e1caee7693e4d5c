"""Checks of the hourly operation: keys that conflict, costs that count twice, and whether the plant can run."""

import re

import numpy as np

from cestea_cli.costing.hourly_operation.parts import MAKERS, Components
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.ledger.expression import Expr, absolute, all_of, any_of, constant, maximum, negation, quantity, total
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure

_HYDROGEN = re.compile(r"hydrogen|wasserstoff|h2|h₂", re.IGNORECASE)
_SYNTHESIZED = re.compile(r"methan|meoh|ammonia|nh3|kerosene|diesel|gasoline|sng|dme|fuel", re.IGNORECASE)
_USUAL_DEMAND = "30 kWh/kg", "120 kWh/kg"


def check_layout(root: InputBlock) -> None:
    """Raise if the parts do not make a plant."""
    block = root.section("operation")
    grid = block.section("grid")
    if "product" not in root:
        raise block.error(None, "missing", "operation needs a product", "add one, like product: {name: hydrogen}")
    if "electrolyzer" not in block and "synthesis" not in block:
        raise block.error(None, "missing", "no part makes a product", "add an electrolyzer or a synthesis")
    if "grid" in block and "price" not in grid and "sale_price" not in grid:
        raise grid.error(None, "missing", "the grid has no price", "add price, sale_price or both")
    if not block.node.block("generators") and "price" not in grid:
        raise block.error(None, "missing", "the plant has no power", "add generators, or a grid with a price")
    with root.inputs.findings.collecting():
        if (economics := root.section("economics")).by_user("full_load_hours"):
            message = "operation works out each part's full-load hours, so they cannot be given too"
            fix = "remove it; null removes a key that another file gave"
            raise economics.error("full_load_hours", "conflict", message, fix)
    name = root.section("product").name
    if "synthesis" not in block and _SYNTHESIZED.search(name) and not _HYDROGEN.search(name):
        message = f"without a synthesis the product is hydrogen, but it is called '{name}'"
        block.warn(None, "conflict", message, "add a synthesis, or rename the product")


def check_inputs(parts: Components, totals: Totals) -> None:
    for part in parts.sized.values():
        _check_limits(part)
    if "electrolyzer" in parts.sized:
        demand, (low, high) = parts.conversion("electrolyzer", "demand"), _USUAL_DEMAND
        holds, message = all_of(demand >= quantity(low), demand <= quantity(high)), f"this is outside {low} to {high}"
        parts.sized["electrolyzer"].check(holds, "demand", "implausible", message, "check its unit", "warning")
    if (synthesis := parts.sized.get("synthesis")) is not None:
        hydrogen, electricity = (parts.conversion("synthesis", key) for key in ("hydrogen", "electricity"))
        if "electrolyzer" not in parts.sized:
            fix = "add an electrolyzer; or write hydrogen: 0, and buy it as a stream"
            synthesis.check(hydrogen <= 0, "hydrogen", "missing", "no part makes this hydrogen", fix)
        message, fix = "the synthesis takes neither hydrogen nor electricity", "give it one of them"
        synthesis.check(any_of(hydrogen > 0, electricity > 0), None, "range", message, fix)
    grid = parts.grid
    if "price" in grid and "price" not in parts.profiles and not totals.prices_steer:
        message, fix = "a price for the whole year cannot be negative", "give a profile for single hours that are"
        grid.check(parts.price("price") + parts.surcharge >= 0, "price", "range", message, fix)
    if "price" in grid and "sale_price" in grid:
        _note_inverted_prices(parts)


def _check_limits(part: InputBlock) -> None:
    """The limits bind `optimize` alone, so that a study may look beyond them."""
    low, high = part.optional("min_capacity"), part.optional("max_capacity")
    if low is not None and high is not None:
        part.check(low <= high, "min_capacity", "range", "this is above max_capacity", "swap them")


def _note_inverted_prices(parts: Components) -> None:
    price, sale_price = (parts.price(key).mean * parts.shape(key) for key in ("price", "sale_price"))
    if hours := int(np.sum(sale_price > price + parts.surcharge.mean + 1e-9)):
        message = (
            f"a sale earns more than a purchase costs in {hours:,} hours; "
            "the plant does only one of the two, and plans its loads by the lower price"
        )
        parts.grid.warn("sale_price", "inverted-prices", message, severity="note")


def check_uses(root: InputBlock, totals: Totals) -> None:
    """Once every line is written: whether one takes the hours that operation replaces, or a capacity costs nothing."""
    parts, ledger = totals.parts, root.ledger
    if "economics.full_load_hours" in ledger:
        message = "a formula names economics.full_load_hours, but operation works out each part's own"
        raise root.error("operation", "conflict", message, f"name operation.{parts.last}.full_load_hours instead")
    if "tcop" not in ledger:
        return
    hours = (line for name, line in ledger.own_lines.items() if name.endswith(".full_load_hours"))
    priced = totals.beneath([ledger["tcop"]], also_not=hours)
    if free := [name for name in parts.sized if parts.capacity_line(name) not in priced]:
        fix = f"price each with an item, as in scale: = {parts.sized[free[0]].path_of('capacity')}"
        root.warn(
            "operation", "unpriced", f"no equipment cost depends on the capacity of {', '.join(free)}", fix, "note"
        )


_ELECTRICITY = re.compile(r"electric|power|grid|strom|(?<![a-z])(elec|el)(?![a-z])", re.IGNORECASE)
_HYDROGEN_WORDS = re.compile(r"(?<![a-z])(hydrogen(?![ _]?(per|sul|chl))|wasserstoff|h2)(?![a-z0-9])", re.IGNORECASE)
_AUXILIARY = 0.25
"""A stream of electricity up to this share of the operation's own use may be a further consumer."""
_SAME_AMOUNT = 0.1
_TWICE = "operation supplies the plant's electricity, so this stream would count it twice"
_FIX = "remove the stream; a price goes under operation.grid, and a further consumer into demand or electricity"


def check_ids(root: InputBlock) -> None:
    """The line `variable.grid` is operation's own."""
    if "grid" in root.node.block("operation") and "grid" in root.node.block("streams"):
        raise root.section("streams").error("grid", "conflict", _TWICE, _FIX)


def check_streams(totals: Totals, streams: list[Stream]) -> None:
    for stream in streams:
        if stream.price is None or stream.kind not in ("feedstock", "utility", "consumable"):
            continue
        words = f"{stream.section.id} {stream.section.name}"
        if _HYDROGEN_WORDS.search(words) and "electrolyzer" in totals.parts.sized and not stream.amount.fits("MWh/a"):
            _check_hydrogen(totals, stream)
        elif stream.amount.fits("MWh/a"):
            _check_energy(totals, stream, bool(_ELECTRICITY.search(words)))


def _check_hydrogen(totals: Totals, stream: Stream) -> None:
    if (mass := stream.substance.convert(stream.amount, "t/a")) is not None:
        made = totals.parts.block.ledger["operation.hydrogen"]
        holds = (stream.cost <= 0) + (absolute(mass - made) > made * _SAME_AMOUNT)
        message = "this is as much hydrogen as the electrolyzer makes, so it may be paid for twice"
        stream.section.check(holds, None, "conflict", message, "remove the stream, or the electrolyzer", "warning")


def _check_energy(totals: Totals, stream: Stream, is_electricity: bool) -> None:
    """A stream that follows a generator pays for that generator's output, and so counts nothing twice."""
    parts, section, is_free = totals.parts, stream.section, stream.cost <= 0
    named = totals.parts_beneath([stream.amount])
    if named and set(named) <= set(parts.generators):
        return
    used = total(section.ledger[f"operation.{part}.consumption"] for part in MAKERS if part in parts.sized)
    if totals["purchased"] in totals.beneath([stream.amount]):
        message = "the dispatch does not weigh this cost, which comes on top of operation.grid.price"
        section.check(is_free, None, "conflict", message, "make it part of operation.grid.surcharge", "warning")
    elif is_electricity:
        section.check(is_free + (stream.amount <= used * _AUXILIARY), None, "conflict", _TWICE, _FIX)
        message = "this electricity is paid for besides that of operation, and is no part of the dispatch"
        section.check(is_free, None, "conflict", message, _FIX, "warning")
    else:
        message = "this is as much energy as operation supplies, so it may be paid for twice"
        differs = absolute(stream.amount - used) > used * _SAME_AMOUNT
        section.check(is_free + differs, None, "conflict", message, _FIX, "warning")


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
