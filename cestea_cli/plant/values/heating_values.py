"""The `lhv` and `hhv` of a stream or the product: as stated, or from its formula."""

from cestea_cli.diagnostics import Place
from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.chemistry import known_fuel
from cestea_cli.plant.values.fields import field_of
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.plant.values.section import Section
from cestea_cli.units.qualifiers import unqualified


def heating_value(section: Section, key: str, formula: str) -> Expr:
    """The value of `key`, which is stated or else that of a known fuel.

    Where the other is stated, as for a natural gas written as CH4, the two keep the pure fuel's ratio:
    hhv = lhv × (hhv / lhv of the fuel).
    """
    path, other = section.path_of(key), "lhv" if key == "hhv" else "hhv"
    if key in section:
        return section.number(key)
    if path in section.ledger:
        return section.ledger[path]
    fuel = known_fuel(formula)
    assert fuel is not None
    values = {"lhv": round(fuel.lhv, 2), "hhv": round(fuel.hhv, 2)}
    if other in section:
        scaled, label = section.number(other) * (values[key] / values[other]), f"{key.upper()} of {section.name}"
        return section.ledger.add(path, scaled.relabel(unqualified(scaled.unit)), None, label, fuel.citation)
    text = Text.at(f"{values[key]:g} MJ/kg", Place(f"library: {fuel.name}", origin="library"))
    field = field_of(section.schema["properties"]["lhv"])
    value = section.inputs.read(text, field, Origin(path, section.place), section.resolve)
    section.ledger[path].citation = fuel.citation
    return value
