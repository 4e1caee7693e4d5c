"""Streams that would pay again for a carrier that `operation` supplies."""

import re

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.definitions import output_line, use_line
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, HYDROGEN
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.opex.streams import INCOMING, Stream
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.ledger.expression import Expr, absolute, any_of, compare, total
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock

_ELECTRICITY = re.compile(r"electric|power|grid|strom|(?<![a-z])(elec|el)(?![a-z])", re.IGNORECASE)
_HYDROGEN = re.compile(r"(?<![a-z])(hydrogen(?![ _]?(per|sul|chl))|wasserstoff|h2)(?![a-z0-9])", re.IGNORECASE)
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
            f"{stream.section.id} {stream.section.name}",
            stream.price is not None and stream.kind in INCOMING,
        )
        if carrier := _carrier_of(totals.parts, stream):
            _check_carrier(totals, stream, carrier)
        elif is_bought and _HYDROGEN.search(words) and not stream.amount.fits("MWh/a"):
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
            stream.section.check(stream.cost <= 0, None, "conflict", message, fix, "warning")
            return True
    return False


def _carrier_of(parts: Components, stream: Stream) -> str:
    """Return the carrier that has the stream's id, name or formula. Electricity and hydrogen have other rules."""
    names = {canonical(name) for name in (stream.section.id, stream.section.name, stream.substance.formula)}
    layout = parts.layout
    own_rules = (ELECTRICITY, PRODUCT) if layout.on(HYDROGEN, "market") else (ELECTRICITY, PRODUCT, HYDROGEN)
    return next((name for name in layout.carriers if canonical(name) in names and name not in own_rules), "")


def _follows_operation(totals: Totals, stream: Stream) -> bool:
    """Return whether a stream's rate names a component's line, and so is meant as a cost or a credit on that flow."""
    upstream = totals.upstream([stream.amount], also_not=[stream.section.ledger["production"]])
    lines = stream.section.ledger.own_lines.items()
    return any(
        line in upstream
        for name, line in lines
        if name.startswith("operation.") and not line.place and not name.endswith("full_load_hours")
    )


def _check_carrier(totals: Totals, stream: Stream, carrier: str) -> None:
    parts, block = totals.parts, stream.section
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
        stream.section.check(holds, None, "conflict", message, "remove the stream, or the electrolyzer", "warning")


def _check_energy(totals: Totals, stream: Stream, is_electricity: bool) -> None:
    """Check a stream of energy. One that follows a generator pays for its output, and so counts nothing twice."""
    layout, block, is_free = totals.parts.layout, stream.section, stream.cost <= 0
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
