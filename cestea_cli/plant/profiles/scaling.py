"""What a profile's numbers may measure, and in which units."""

from enum import Enum

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import Quantity, parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money

ROUNDING = 1e-9
"""How far above 1 a capacity factor may come by arithmetic alone."""


class ProfileKind(Enum):
    SHARE = "capacity factors"
    PRICE = "prices"
    EMISSIONS = "emission factors"


def likely_column(section: InputBlock, kind: ProfileKind) -> str:
    """A generator's id, or `price`: the column to take where none is named."""
    *_, owner, key = section.path.split(".")
    return {ProfileKind.SHARE: owner, ProfileKind.PRICE: "price"}.get(kind, key)


def read_unit(text: str) -> Quantity:
    """A unit, or a multiple of one, which is the way to write cents.

    >>> print(read_unit("0.01 EUR/kWh"), read_unit("%"), sep="; ")
    0.01 EUR/kWh; 1.0 %
    """
    multiple = parse_quantity(text) if text[:1].isdigit() else Quantity(1.0, parse_unit(text))
    if multiple.number <= 0:
        raise BadValueError("unit", f"'{text}' is not a unit", "write it like EUR/MWh or kW")
    return multiple


def unit_per_energy(text: str, kind: ProfileKind) -> Quantity:
    """That of prices or emission factors."""
    multiple, example = read_unit(text), "EUR/MWh" if kind is ProfileKind.PRICE else "g/kWh"
    if not with_money(multiple.unit, None).fits(with_money(parse_unit(example), None)):
        found = f"are in {text}" if text else "have no unit"
        raise BadValueError("unit", f"these {kind.value} {found}", f"give their unit, as in unit: {example}")
    return multiple
