"""A year of hourly values, and the kind and unit of what it holds."""

from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import Quantity, parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money

Floats = NDArray[np.float64]
Times = NDArray[np.datetime64]

COMMON_YEAR, LEAP_YEAR = 8760, 8784
NO_YEAR = 1900
"""The placeholder for the year of a typical year, and of stamps that name none."""
HOUR = np.timedelta64(1, "h")
_FARTHEST_EAST = 13


@dataclass(frozen=True, eq=False)
class Series:
    """`start` is the first hour: in UTC if `is_utc`, else in local standard time, and None if no date is known.

    With 8760 values, a 29 February is skipped.
    """

    values: Floats
    start: np.datetime64 | None = None
    is_utc: bool = False

    @property
    def first_day(self) -> np.datetime64:
        """The local date on which the year begins."""
        if self.start is None:
            return np.datetime64(f"{NO_YEAR}-01-01")
        day: np.datetime64 = (self.start + _FARTHEST_EAST * HOUR).astype("datetime64[D]")
        return day

    @property
    def year(self) -> int | None:
        year = year_of(self.first_day)
        return None if self.start is None or year == NO_YEAR else year

    @property
    def hours_ahead(self) -> int:
        """How far the midnight that begins the year lies ahead of `start`: the site's offset from UTC.

        >>> Series(np.zeros(8760), np.datetime64("2013-01-01T06"), is_utc=True).hours_ahead
        -6
        """
        return 0 if self.start is None else int((self.first_day - self.start) / HOUR)

    @property
    def local_times(self) -> Times:
        """The start of each hour, counted from the midnight that begins the year."""
        to_leap_year = np.timedelta64(4 * 365 if self.year is None and len(self.values) == LEAP_YEAR else 0, "D")
        times = self.first_day + to_leap_year + np.arange(LEAP_YEAR) * HOUR
        return times if len(self.values) == LEAP_YEAR else times[~is_leap_day(times)][:COMMON_YEAR]

    def without_leap_day(self) -> "Series":
        return replace(self, values=self.values[~is_leap_day(self.local_times)][:COMMON_YEAR])


def month_and_day(times: Times) -> NDArray[np.int64]:
    """
    >>> month_and_day(np.array(["2024-02-29T10"], "datetime64[h]")).tolist()
    [229]
    """
    months = times.astype("datetime64[M]")
    days: NDArray[np.int64] = (times.astype("datetime64[D]") - months).astype(np.int64) + 1
    return (months.astype(np.int64) % 12 + 1) * 100 + days


def is_leap_day(times: Times) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = month_and_day(times) == 229
    return found


def year_of(time: np.datetime64) -> int:
    return int(time.astype("datetime64[Y]").astype(int)) + 1970


ROUNDING = 1e-9
"""How far above 1 a capacity factor may be from rounding alone."""


class ProfileKind(Enum):
    SHARE = "capacity factors"
    PRICE = "prices"
    EMISSIONS = "emission factors"


class ProfileSource(NamedTuple):
    """Where a profile is from. `unit` is that of its numbers, and is empty for a capacity factor."""

    source: str
    unit: str = ""
    citation: str = ""
    file: Path | None = None
    longitude: float | None = None


def likely_column(block: InputBlock, kind: ProfileKind) -> str:
    """Return the column to take if none is named: the generator's id, or `price`."""
    *_, owner, key = block.path.split(".")
    return {ProfileKind.SHARE: owner, ProfileKind.PRICE: "price"}.get(kind, key)


def read_unit(text: str) -> Quantity:
    """Read a unit, or a multiple of one, such as `0.01 EUR/kWh` for cents.

    >>> print(read_unit("0.01 EUR/kWh"), read_unit("%"), sep="; ")
    0.01 EUR/kWh; 1.0 %
    """
    multiple = parse_quantity(text) if text[:1].isdigit() else Quantity(1.0, parse_unit(text))
    if multiple.number <= 0:
        raise BadValueError("unit", f"'{text}' is not a unit", "write it like EUR/MWh or kW")
    return multiple


def unit_per_energy(text: str, kind: ProfileKind) -> Quantity:
    """Read the unit of prices or of emission factors."""
    multiple, example = read_unit(text), "EUR/MWh" if kind is ProfileKind.PRICE else "g/kWh"
    if not with_money(multiple.unit, None).fits(with_money(parse_unit(example), None)):
        found = f"are in {text}" if text else "have no unit"
        raise BadValueError("unit", f"these {kind.value} {found}", f"give their unit, as in unit: {example}")
    return multiple
