"""Yearly emissions per unit of product."""

from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr
from cestea_cli.units.quantity import parse_unit

_OWN_UNITS = {"t/a": "t/t", "MWh/a": "t/MWh", "m3/a": "kg/m3", "Nm3/a": "kg/Nm3", "1/a": "kg"}


def write_intensity(product: Product, name: str, yearly: Expr, label: str) -> None:
    """intensity = emissions [t CO2e/a] / production; and per MJ of lower heating value, where that is known."""
    ledger, production = product.section.ledger, product.production
    own = next(unit for basis, unit in _OWN_UNITS.items() if production.fits(basis))
    ledger.add(name, yearly / production, parse_unit(own), label)
    for suffix, basis, unit in (("per_t", "t/a", "t/t"), ("per_MJ", "MWh/a", "g/MJ")):
        if unit != own and (made := product.substance.convert(production, basis)) is not None:
            ledger.add(f"{name}.{suffix}", yearly / made, parse_unit(unit), label)
