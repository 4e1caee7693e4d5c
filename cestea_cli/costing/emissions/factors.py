"""Reading an emission factor, and applying it to a yearly amount."""

from typing import NamedTuple

from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import BadValueError, Place, suggest
from cestea_cli.ledger.expression import Expr, constant, quantity
from cestea_cli.plant.library.emission_factors import EmissionFactor, emission_factors
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit

KEY = "emission_factor"
YEARLY = parse_unit("t/a")
NOTHING = constant(0, YEARLY)
_BASES = ("t/a", "MWh/a", "m3/a", "Nm3/a", "1/a")


class Factor(NamedTuple):
    """`basis` is the kind of yearly amount that it multiplies. `covers` and `lhv` are known of a library's only."""

    value: Expr
    basis: str
    covers: str = ""
    lhv: Expr | None = None

    @property
    def is_combustion(self) -> bool:
        return self.covers.endswith("combustion")


def read_factor(section: Section) -> Factor:
    """A factor as written, or from the library. Either way it is the input at the key's own path."""
    if not section.is_mapping(KEY):
        value = section.number(KEY)
        return Factor(value, _basis(section, value))
    known = _named_factor(section.section(KEY))
    text = Text.at(known.value, Place(f"library: {known.entry.id}", origin="library"))
    value = section.inputs.read(text, Field(), Origin(section.path_of(KEY), section.place_of(KEY)), section.resolve)
    section.ledger[section.path_of(KEY)].citation = known.entry.cited
    return Factor(value, _basis(section, value), known.covers, quantity(known.lhv) if known.lhv else None)


def _named_factor(choice: Section) -> EmissionFactor:
    name, known = choice.text("library"), emission_factors()
    if name in known:
        return known[name]
    place = name.casefold().removeprefix("grid_").replace("_", " ")
    grids = [key for key, factor in known.items() if factor.entry.subject.casefold().startswith(f"{place},")]
    fix = f"did you mean '{grids[0]}'?" if grids else suggest(name, known, "`cestea library emission` lists them")
    raise choice.error("library", "library", f"the library has no emission factor '{name}'", fix)


def _basis(section: Section, value: Expr) -> str:
    written = section.ledger[section.path_of(KEY)].written
    if not value.unit.dimensions:
        is_unitless = not str(value.unit)
        if is_unitless and not written.startswith("=") and value.mean == 0:
            return ""
        if written.startswith("=") if is_unitless else _starts_with_mass(str(value.unit)):
            return "t/a"
    elif basis := next((unit for unit in _BASES if (value.unit * parse_unit(unit)).fits(YEARLY)), None):
        return basis
    found = f"its unit is {value.unit}" if str(value.unit) else "it has no unit"
    message = f"this must be a mass of CO2e per unit, but {found}"
    raise section.error(KEY, "unit", message, "give it like 380 g/kWh, 56 g/MJ or 0.9 t/t")


def _starts_with_mass(unit: str) -> bool:
    """Tells t/t from MWh/MWh, which both cancel."""
    try:
        return parse_unit(unit.partition("/")[0]).fits(parse_unit("t"))
    except BadValueError:
        return False


def yearly_emissions(section: Section, factor: Factor, amount: Expr, *substances: Substance) -> Expr:
    """emissions [t/a] = amount × factor. The first substance that can brings the amount to the factor's basis."""
    if not factor.basis:
        return amount.relabel(YEARLY) * factor.value
    for substance in substances:
        if (counted := substance.convert(amount, factor.basis)) is not None:
            return (counted * factor.value).to(YEARLY)
    message = f"this is in {factor.value.unit}, but the amount is in {amount.unit}"
    raise section.error(KEY, "unit", message, "give it per that kind of unit, or add an lhv, density or formula")
