"""What a profile's numbers measure, in which unit, and where they are from."""

from enum import Enum
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import Quantity, parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money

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


def unit_per_amount(text: str, kind: ProfileKind, per: str) -> Quantity:
    """Read the unit of prices or of emission factors, which must be per something that `per` measures."""
    usual = "g/kWh" if per == "MWh" else f"kg/{per}"
    multiple, example = read_unit(text), f"EUR/{per}" if kind is ProfileKind.PRICE else usual
    if not text or not with_money(multiple.unit, None).fits(with_money(parse_unit(example), None)):
        found = f"are in {text}" if text else "have no unit"
        raise BadValueError("unit", f"these {kind.value} {found}", f"give their unit, as in unit: {example}")
    return multiple
