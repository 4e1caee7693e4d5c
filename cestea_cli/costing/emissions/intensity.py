"""Yearly emissions per unit of product."""

from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.ledger.expression import Expr

_OWN_UNITS = {"t/a": "t_CO2e/t", "MWh/a": "t_CO2e/MWh", "m3/a": "kg_CO2e/m3", "Nm3/a": "kg_CO2e/Nm3", "1/a": "kg_CO2e"}


def write_intensity(product: Product, made: Substance, name: str, yearly: Expr, label: str) -> None:
    """intensity = emissions [t CO2e/a] / production; and per t and per MJ, where the substance gives them.

    The MJ are of the lower heating value, unless only the higher is known.
    """
    ledger, production = product.section.ledger, product.production
    ledger.add(name, yearly / production, next(_OWN_UNITS[own] for own in _OWN_UNITS if production.fits(own)), label)
    if not production.fits("t/a") and (mass := made.convert(production, "t/a")) is not None:
        ledger.add(f"{name}.per_t", yearly / mass, "t_CO2e/t", label)
    is_by_hhv = made.basis == "HHV" and not made.knows("LHV")
    if (energy := made.convert(production, "MJ_HHV/a" if is_by_hhv else "MJ_LHV/a")) is not None:
        ledger.add(f"{name}.per_MJ", yearly / energy, "g_CO2e/MJ_HHV" if is_by_hhv else "g_CO2e/MJ", label)
