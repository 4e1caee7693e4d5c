"""The `lhv` and `hhv` of a stream or the product: as stated, or from its formula."""

from cestea_cli.diagnostics import Place
from cestea_cli.ledger.expression import Expr, absolute, constant, where
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.chemistry import element_masses, known_fuel
from cestea_cli.plant.values.fields import field_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.units.qualifiers import above, unqualified
from cestea_cli.units.quantity import parse_unit


def stated_key(section: InputBlock, key: str) -> str | None:
    """Return the key that states `lhv` or `hhv`. Files older than the key `hhv` give it as `lhv: 142 MJ_HHV/kg`."""
    if key in section:
        return key
    return "lhv" if "lhv" in section and "HHV" in above(section.number("lhv").unit) else None


def megajoules_per_kg(value: Expr, formula: str) -> Expr | None:
    """Return a heating value per mass or per amount of gas, as a pure number."""
    if value.fits("MJ/mol"):
        value = value / constant(sum(element_masses(formula).values()), parse_unit("g/mol"))
    return value.number_in("MJ/kg") if value.fits("MJ/kg") else None


def is_near(value: Expr, known: float) -> Expr:
    """Return whether a heating value equals the known one, within the spread between handbooks."""
    return absolute(value / known - 1) < 0.015


def heating_value(section: InputBlock, key: str, formula: str) -> Expr:
    """Return the heating value `key` as stated, or else that of a known fuel.

    Where the other is stated, as for a natural gas written as CH4, the two keep the pure fuel's ratio:
    hhv = lhv × (hhv / lhv of the fuel). An `lhv` that is the fuel's HHV is not raised a second time.
    """
    path, other = section.path_of(key), "lhv" if key == "hhv" else "hhv"
    if stated := stated_key(section, key):
        return section.number(stated)
    if path in section.ledger:
        return section.ledger[path]
    fuel = known_fuel(formula)
    assert fuel is not None
    values = {"lhv": round(fuel.lhv, 2), "hhv": round(fuel.hhv, 2)}
    if other in section:
        ratio, label = constant(values[key] / values[other]), f"{key.upper()} of {section.name}"
        if key == "hhv" and (lhv := megajoules_per_kg(section.number(other), formula)) is not None:
            ratio = where(is_near(lhv, values[key]), constant(1), ratio)
        scaled = section.number(other) * ratio
        return section.ledger.add(path, scaled.relabel(unqualified(scaled.unit)), None, label, fuel.citation)
    text = Text.at(f"{values[key]:g} MJ/kg", Place(f"library: {fuel.name}", origin="library"))
    field = field_of(section.schema["properties"]["lhv"])
    value = section.inputs.read(text, field, Origin(path, section.place), section.resolve)
    section.ledger[path].citation = fuel.citation
    return value
