"""Reading an emission factor, applying it to a yearly amount, and expressing emissions per unit of product."""

from typing import NamedTuple

from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import BadValueError, Place, suggest
from cestea_cli.ledger.expression import Expr, absolute, all_of, any_of, compare, constant, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.library.entries import EmissionFactor, emission_factors
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.units.qualifiers import above
from cestea_cli.units.quantity import parse_unit

KEY = "emission_factor"
YEARLY = parse_unit("t_CO2e/a")
NOTHING = constant(0, YEARLY)
_UNITS = ("t/MJ", "t/m3", "t/Nm3", "t")
_LIKELY_PER_ENERGY = ("1 g/kWh", "3000 g/kWh")


class Factor(NamedTuple):
    """An emission factor. Only a library factor has `covers` and `lhv`. A 0 without a unit fits any amount."""

    value: Expr
    covers: str = ""
    lhv: Expr | None = None
    is_bare_zero: bool = False

    @property
    def is_combustion(self) -> bool:
        return self.covers.endswith("combustion")


def read_factor(block: InputBlock) -> Factor:
    """Read an emission factor from the file or the library, as the input line at the key's own path."""
    if isinstance(name := block.node[KEY], Text) and name[:1].isalpha() and name in emission_factors():
        raise block.error(KEY, "value", f"'{name}' is not a number", f"write {{library: {name}}}")
    if "library" not in block.node.block(KEY):
        return _checked(block, block.number(KEY))
    known = _named_factor(block.section(KEY))
    text = Text.at(known.value, Place(f"library: {known.entry.id}", origin="library"))
    value = block.inputs.read(text, Field(), Origin(block.path_of(KEY), block.place_of(KEY)), block.resolve)
    block.ledger[block.path_of(KEY)].citation = known.entry.cited
    return Factor(value, known.covers, quantity(known.lhv) if known.lhv else None)


def _named_factor(choice: InputBlock) -> EmissionFactor:
    choice.one_of("library", "by_year", "file", "values")
    name, known = choice.text("library"), emission_factors()
    if name in known:
        return known[name]
    region = name.casefold().removeprefix("grid_").replace("_", " ")
    grids = [key for key, factor in known.items() if factor.entry.subject.casefold().startswith(f"{region},")]
    fix = f"did you mean '{grids[0]}'?" if grids else suggest(name, known, "`cestea library emission` lists them")
    raise choice.error("library", "library", f"the library has no emission factor '{name}'", fix)


def _checked(block: InputBlock, value: Expr) -> Factor:
    unit, fix = str(value.unit), "give it like 380 g/kWh, 56 g/MJ or 0.9 t/t"
    if not unit and str(block.node[KEY]).startswith("="):
        return Factor(value)
    if not unit:
        message = "this must be a mass of CO2e per unit, but it has no unit"
        block.check(compare("==", value, 0), KEY, "unit", message, fix)
        return Factor(value, is_bare_zero=True)
    is_mass = any(map(value.fits, _UNITS)) if value.unit.dimensions else _starts_with_mass(unit)
    if not is_mass or set(above(value.unit)) - {"CO2"}:
        raise block.error(KEY, "unit", f"this must be a mass of CO2e per unit, but its unit is {unit}", fix)
    if value.fits("t/MJ"):
        size, (least, most) = absolute(value), map(quantity, _LIKELY_PER_ENERGY)
        message = f"a fuel or a grid emits {' to '.join(_LIKELY_PER_ENERGY)}, and this is far outside that range"
        is_likely = all_of(any_of(size >= least, compare("==", size, 0)), size <= most)
        block.check(is_likely, KEY, "unlikely", message, "check g against kg, and kWh against MWh", "warning")
    return Factor(value)


def _starts_with_mass(unit: str) -> bool:
    """Return whether the numerator is a mass. This tells t/t from MWh/MWh, which are both dimensionless."""
    try:
        return parse_unit(unit.partition("/")[0]).fits(parse_unit("t"))
    except BadValueError:
        return False


def yearly_emissions(block: InputBlock, factor: Factor, amount: Expr, substance: Substance) -> Expr:
    """Return amount × factor in t CO2e/a, converting with a heating value or density where their units differ.

    The library's heating value is used if the substance has none.
    """
    if factor.is_bare_zero:
        return amount.relabel(YEARLY) * factor.value
    emitted = substance.convert(amount * factor.value, YEARLY)
    if emitted is None and factor.lhv is not None and (mass := substance.convert(amount, "t/a")) is not None:
        emitted = (mass * factor.lhv * factor.value).to(YEARLY)
    if emitted is None:
        message = f"this is in {factor.value.unit}, but the amount is in {amount.unit}"
        whom = "the product" if block.id == "replaces" else "it"
        fix = f"give the factor per that kind of unit, or give {whom} an lhv, density or formula"
        raise block.error(KEY, "unit", message, fix)
    return emitted


def add_yearly(block: InputBlock, name: str, content: Expr, label: str) -> Line:
    """Add a line in t CO2e/a, levelized if its amount or its factor changes over the years."""
    return block.ledger.add(name, timeline_of(block).levelized(name, content.to(YEARLY), label), YEARLY, label)


_OWN_UNITS = {"t/a": "t_CO2e/t", "MWh/a": "t_CO2e/MWh", "m3/a": "kg_CO2e/m3", "Nm3/a": "kg_CO2e/Nm3", "1/a": "kg_CO2e"}


def write_intensity(product: Product, made: Substance, name: str, yearly: Expr, label: str) -> None:
    """Write the carbon intensity = emissions [t CO2e/a] / production, and also per t and per MJ where possible.

    The MJ refer to the lower heating value, unless only the higher is known.
    """
    ledger, production = product.section.ledger, product.production
    ledger.add(name, yearly / production, next(_OWN_UNITS[own] for own in _OWN_UNITS if production.fits(own)), label)
    if not production.fits("t/a") and (mass := made.convert(production, "t/a")) is not None:
        ledger.add(f"{name}.per_t", yearly / mass, "t_CO2e/t", label)
    is_by_hhv = made.basis == "HHV" and not made.knows("LHV")
    if (energy := made.convert(production, "MJ_HHV/a" if is_by_hhv else "MJ_LHV/a")) is not None:
        ledger.add(f"{name}.per_MJ", yearly / energy, "g_CO2e/MJ_HHV" if is_by_hhv else "g_CO2e/MJ", label)
