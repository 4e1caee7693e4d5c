"""Rounding and formatting numbers for a reader."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from cestea_cli.ledger.lines import Line
from cestea_cli.units.numbers import decimals_for, figure

_FRACTIONS = re.compile(
    r"(suppliers\.[^.]+\.)?((equity_)?irr|roi|(carbon|energy)_efficiency|emission_saving|delivered_share"
    r"|.*\.closure|(allocation|share_by|chain_energy)\..*|leg\..*\.loss)"
)
"""The lines that are shown in percent."""
_MOST_DECIMALS, _MOST_MORE_DECIMALS = 8, 6
_NOISE = 1e-9


class Scale(NamedTuple):
    """One way to print a column, so that its decimal points line up."""

    divisor: float
    unit: str
    decimals: int

    def __call__(self, value: float, signed: bool = False) -> str:
        if not math.isfinite(value):
            return "n/a"
        return f"{round(value / self.divisor, self.decimals) + 0.0:{'+' if signed else ''},.{self.decimals}f}"

    def showing(self, value: float, digits: int = 2) -> "Scale":
        """Return this scale with enough decimals to show that many significant digits of the value."""
        needed = decimals_for(value / self.divisor, digits) if value and math.isfinite(value) else 0
        most = max(_MOST_DECIMALS, self.decimals + _MOST_MORE_DECIMALS)
        return self._replace(decimals=max(self.decimals, min(needed, most)))

    def parting(self, values: Iterable[float]) -> "Scale":
        """Return this scale with enough decimals to tell the values apart: two digits of their spread.

        >>> Scale(1, "EUR/t", 1).parting([2221.91, 2221.95])(2221.95)
        '2,221.950'
        """
        known = [value for value in values if math.isfinite(value)] or [0.0]
        spread = max(known) - min(known)
        return self.showing(spread) if spread > _NOISE * max(map(abs, known)) else self

    def with_unit(self, value: float, signed: bool = False) -> str:
        return f"{self(value, signed)} {self.unit}".strip() if math.isfinite(value) else "n/a"


def scale_for(values: Iterable[float], unit: str, name: str = "", digits: int = 4) -> Scale:
    """Return a scale for the values: money in thousands or millions, and rates of return in percent."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    if _FRACTIONS.fullmatch(name):
        return Scale(0.01, "%", digits - 2)
    money, _, per = unit.partition("/")
    if len(money) == 3 and money.isupper() and per in ("", "a") and largest >= 1e4:
        return Scale(1e6, f"M{unit}", digits - 2) if largest >= 1e6 else Scale(1e3, f"k{unit}", digits - 3)
    return Scale(1, unit, max(decimals_for(largest, digits), int(bool(per) and largest < 1e4)) if largest else 0)


def scale_for_change(before: float, after: float, unit: str, name: str = "") -> Scale:
    """Return a scale on which both values and their difference have three digits.

    >>> scale = scale_for_change(0.0939, 250.0, "EUR/t")
    >>> scale(0.0939), scale(250.0)
    ('0.0939', '250.0000')
    >>> scale_for_change(2221.95, 2221.957, "EUR/t")(2221.957)
    '2,221.95700'
    """
    return scale_for((before, after), unit, name).showing(before, 3).showing(after, 3).showing(after - before, 3)


def amount(value: float, unit: str, name: str = "") -> str:
    return scale_for([value], unit, name).with_unit(value)


def percent(share: float, signed: bool = False, decimals: int = 1) -> str:
    return Scale(0.01, "%", decimals).with_unit(share, signed)


def input_value(line: Line, value: float, currency: str) -> str:
    """Format a value of an input, in percent if it was written so."""
    unit = line.unit.named(currency)
    if "%" in line.written and not line.written.startswith("=") and not line.fits("h/a"):
        return f"{figure(100 * value)} %{unit.removeprefix('1')}"
    return f"{figure(value)} {unit}".strip()
