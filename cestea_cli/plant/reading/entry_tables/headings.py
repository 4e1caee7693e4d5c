"""A heading's name and unit."""

import re
from functools import lru_cache

from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_CLOSERS = {"]": "[", ")": "("}
_BEFORE_A_UNIT = re.compile(r",? in |, ?| / ")
_BEFORE_MONEY_OR_RATE = re.compile(r"[ _/]")


@lru_cache(maxsize=4096)
def unit_or_none(text: str) -> Unit | None:
    try:
        return parse_unit(text)
    except BadValueError:
        return None


def is_unit(text: str) -> bool:
    """What may also be an amount is a unit only in brackets.

    >>> is_unit("kg/h"), is_unit("(1000 USD)"), is_unit("1000 USD"), is_unit("1"), is_unit("pump")
    (True, True, False, False, False)
    """
    unit = None if re.match(r"[$€£ ]*[+-]?\d++(?![/^])", text) else unit_or_none(unbracketed(text))
    return unit is not None and bool(str(unit))


def says_units(heading: str) -> bool:
    return unbracketed(heading).casefold() in ("unit", "units", "uom", "unit of measure", "einheit", "einheiten")


def unbracketed(text: str) -> str:
    """
    >>> unbracketed("(in USD)"), unbracketed("[t/h]"), unbracketed("(t/h)/(kW)")
    ('USD', 't/h', '(t/h)/(kW)')
    """
    if text[-1:] in _CLOSERS and _opening(text) == 0:
        text = text[1:-1].strip()
    return re.sub(r"^(\S+),? in (thousands?|millions?)$", r"\2 \1", re.sub("^[Ii]n ", "", text))


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """Brackets at the end hold the unit, whatever they say. Without them, only a known unit is one.

    >>> split_heading("Scale [t/h]"), split_heading("cost (FOB) (EUR/(t/a))"), split_heading("Cost in kEUR")
    (('Scale', 't/h'), ('cost (FOB)', 'EUR/(t/a)'), ('Cost', 'kEUR'))
    >>> split_heading("cost_usd"), split_heading("Flow, kg/h"), split_heading("Pump A")
    (('cost', 'usd'), ('Flow', 'kg/h'), ('Pump A', ''))
    """
    heading = str(heading).rstrip("*:¹²³ ") if heading.rstrip("*:¹²³ ")[-1:] in _CLOSERS else str(heading)
    if heading[-1:] in _CLOSERS and (start := _opening(heading)) > 0 and heading[start - 1] not in "/*":
        return re.sub(r",? in$|,$", "", heading[:start].strip()), unbracketed(heading[start:])
    for gaps in (_BEFORE_A_UNIT, _BEFORE_MONEY_OR_RATE):
        for gap in gaps.finditer(heading[:200], 1):
            unit = unit_or_none(rest := heading[gap.end() :])
            if unit and unit.symbols and (gaps is _BEFORE_A_UNIT or unit.money or ("/" in rest and " " not in rest)):
                return heading[: gap.start()], rest
    return heading, ""


def _opening(text: str) -> int:
    """Where the bracket opens that the text ends with, or -1."""
    closer, depth = text[-1], 0
    for at in reversed(range(len(text))):
        depth += (text[at] == closer) - (text[at] == _CLOSERS[closer])
        if depth == 0:
            return at
    return -1
