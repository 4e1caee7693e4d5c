"""What contradicts `operation`, or would be counted both by it and elsewhere."""

import re

import numpy as np

from cestea_cli.costing.operating.streams import Stream
from cestea_cli.costing.operation.parts import MAKERS, Parts
from cestea_cli.costing.operation.totals import Totals
from cestea_cli.ledger.expression import reachable, total
from cestea_cli.plant.values.section import Section

_ELECTRICITY = re.compile(r"electric|power|grid|strom|(?<![a-z])(elec|el)(?![a-z])", re.IGNORECASE)
_HYDROGEN = re.compile(r"hydrogen|wasserstoff|h2|h₂", re.IGNORECASE)
_SYNTHESIZED = re.compile(r"methan|meoh|ammonia|nh3|kerosene|diesel|gasoline|sng|dme|fuel", re.IGNORECASE)
_AUXILIARY = 0.25
"""A stream of electricity up to this share of the operation's own use may be a further consumer."""


def check_layout(root: Section) -> None:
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
    if "grid" in block and "grid" in root.node.block("streams"):
        raise root.section("streams").error("grid", "conflict", *_COUNTED_TWICE)
    name = root.section("product").name
    if "synthesis" not in block and _SYNTHESIZED.search(name) and not _HYDROGEN.search(name):
        message = f"without a synthesis the product is hydrogen, but it is called '{name}'"
        block.warn(None, "conflict", message, "add a synthesis, or rename the product")


_COUNTED_TWICE = (
    "operation supplies the plant's electricity, so this stream would count it twice",
    "remove the stream; put a price under operation.grid, and further consumers into demand or synthesis.electricity",
)


def check_inputs(parts: Parts, totals: Totals) -> None:
    for part in parts.sized.values():
        _check_limits(part)
    if (synthesis := parts.sized.get("synthesis")) is not None:
        hydrogen, electricity = (parts.conversion("synthesis", key) for key in ("hydrogen", "electricity"))
        if "electrolyzer" not in parts.sized:
            fix = "add an electrolyzer; or write hydrogen: 0, and buy it as a stream"
            synthesis.check(hydrogen <= 0, "hydrogen", "missing", "no part makes this hydrogen", fix)
        message, fix = "the synthesis takes neither hydrogen nor electricity", "give it one of them"
        synthesis.check((hydrogen > 0) + (electricity > 0), None, "range", message, fix)
    grid = parts.grid
    if "price" in grid and "price" not in parts.profiles and not totals.prices_steer:
        message, fix = "a price for the whole year cannot be negative", "give a profile for single hours that are"
        grid.check(parts.price("price") + parts.surcharge >= 0, "price", "range", message, fix)
    if "price" in grid and "sale_price" in grid:
        _note_inverted_prices(parts)


def _check_limits(part: Section) -> None:
    """The limits bind `optimize` alone, so that a study may look beyond them."""
    low, high = part.optional("min_capacity"), part.optional("max_capacity")
    if low is not None and high is not None:
        part.check(low <= high, "min_capacity", "range", "this is above max_capacity", "swap them")


def _note_inverted_prices(parts: Parts) -> None:
    price, sale_price = (parts.price(key).mean * parts.shape(key) for key in ("price", "sale_price"))
    if hours := int(np.sum(sale_price > price + parts.surcharge.mean + 1e-9)):
        message = (
            f"a sale earns more than a purchase costs in {hours:,} hours; "
            "the plant does only one of the two, and plans its loads by the lower price"
        )
        parts.grid.warn("sale_price", "inverted-prices", message, severity="note")


def check_streams(parts: Parts, streams: list[Stream]) -> None:
    """A priced stream of energy must not be the electricity that operation supplies."""
    ledger = parts.block.ledger
    consumers = (f"operation.{part}.consumption" for part in MAKERS)
    used = total(ledger[name] for name in consumers if name in ledger)
    for stream in streams:
        section = stream.section
        if stream.price is None or stream.kind == "byproduct" or not stream.amount.fits("MWh/a"):
            continue
        is_purchase = ledger.lines.get("operation.grid.purchased") in reachable([stream.amount])
        is_generated = any(parts.sized[name].path in section.text("rate", "") for name in parts.generators)
        if is_generated or not _ELECTRICITY.search(f"{section.id} {section.name}"):
            continue
        is_free = stream.cost <= 0
        section.check(
            is_free + (stream.amount <= used * _AUXILIARY) * (not is_purchase), None, "conflict", *_COUNTED_TWICE
        )
        message = "this electricity is paid for besides that of operation, and is not part of the dispatch"
        section.check(is_free, None, "conflict", message, _COUNTED_TWICE[1], "warning")
