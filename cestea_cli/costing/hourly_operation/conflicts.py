"""What contradicts `operation`, or makes no sense in it."""

import re

import numpy as np

from cestea_cli.costing.hourly_operation.parts import Components
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.ledger.expression import all_of, any_of, quantity
from cestea_cli.plant.values.input_block import InputBlock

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
