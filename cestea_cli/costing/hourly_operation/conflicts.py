"""What contradicts `operation`, or makes no sense in it."""

import re
from itertools import pairwise

import numpy as np

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, HYDROGEN, Part, Use
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.ledger.expression import all_of, any_of, constant, quantity
from cestea_cli.plant.values.input_block import InputBlock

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
