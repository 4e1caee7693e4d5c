"""The units that a profile's numbers may have."""

from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.quantity import Quantity, parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money

ROUNDING = 1e-9
"""How far above 1 a capacity factor may come by arithmetic alone."""


def read_unit(text: str) -> Quantity:
    """A unit, or a multiple of one, which is the way to write cents.

    >>> print(read_unit("0.01 EUR/kWh"), read_unit("%"), sep="; ")
    0.01 EUR/kWh; 1.0 %
    """
    multiple = parse_quantity(text) if text[:1].isdigit() else Quantity(1.0, parse_unit(text))
    if multiple.number <= 0:
        raise BadValueError("unit", f"'{text}' is not a unit", "write it like EUR/MWh or kW")
    return multiple


def price_unit(text: str) -> Quantity:
    multiple = read_unit(text)
    if multiple.unit.money is None or not with_money(multiple.unit, None).fits(parse_unit("money/MWh")):
        found = f"are in {text}" if text else "have no unit"
        raise BadValueError("unit", f"these prices {found}", "give their currency and energy, as in unit: EUR/MWh")
    return multiple
