"""Streams that would pay again for the electricity or the hydrogen that `operation` supplies."""

import re

from cestea_cli.costing.hourly_operation.parts import MAKERS
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.ledger.expression import absolute, total
from cestea_cli.plant.values.input_block import InputBlock

_ELECTRICITY = re.compile(r"electric|power|grid|strom|(?<![a-z])(elec|el)(?![a-z])", re.IGNORECASE)
_HYDROGEN = re.compile(r"(?<![a-z])(hydrogen(?![ _]?(per|sul|chl))|wasserstoff|h2)(?![a-z0-9])", re.IGNORECASE)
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
        if _HYDROGEN.search(words) and "electrolyzer" in totals.parts.sized and not stream.amount.fits("MWh/a"):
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
