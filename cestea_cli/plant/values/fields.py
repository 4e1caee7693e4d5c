"""What one numeric key accepts: its unit and its bounds, as the schema states them."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.lines import Bounds
from cestea_cli.plant.reading.schema import Schema
from cestea_cli.units.qualifiers import clash_of_units
from cestea_cli.units.quantity import Quantity, parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import ONE, Unit

_PERCENT, _YEARLY = parse_unit("%"), parse_unit("1/a")
_HOURS_IN_A_YEAR = 8760
_YEARLY_RATES = re.compile(
    r"(interest|discount|charge)_rate$|\.(inflation|escalation|degradation)$|^fixed_costs\..*share_of_fci$"
    r"|^factors\.[^.]*(maintenance|insurance|tax|om)[^.]*$"
)


@dataclass(frozen=True)
class Field:
    """`units` are examples of the kinds of unit accepted; `any` and `money/any` leave the rest open."""

    units: tuple[str, ...] = ("any",)
    bounds: Bounds = Bounds()  # noqa: RUF009 - a named tuple is immutable
    bare: bool = False
    yearly: bool = False
    dated: bool = False
    difference: bool = False

    def complete(self, unit: Unit) -> Unit:
        """Return the unit with what the key implies: `a` for a bare lifetime, `/a` for a yearly cost."""
        return _complete(self, unit)

    def bounds_in(self, unit: Unit) -> Bounds:
        return _bounds_in(self, unit)

    def literal(self, quantity: Quantity, path: str = "") -> Quantity:
        """Return a quantity with a percentage turned into a fraction. A yearly rate may be given in `% p.a.`."""
        is_yearly_rate = self.units == ("1",) and _YEARLY_RATES.search(path)
        if ("%", 1) in quantity.unit.symbols:
            if self.units == ("h/a",) and not quantity.unit.dimensions:  # a utilization
                return Quantity(quantity.number * _HOURS_IN_A_YEAR / 100, parse_unit("h/a"))
            if self.bare and not quantity.unit.dimensions:
                raise self.mismatch(quantity.unit)
            unit = quantity.unit / _PERCENT
            return Quantity(
                quantity.number / 100, self.complete(ONE if is_yearly_rate and unit.fits(_YEARLY) else unit)
            )
        return Quantity(quantity.number, self.complete(quantity.unit))

    def disagreement(self, unit: Unit) -> tuple[str, str] | None:
        """Return two qualifiers that conflict, as for `kW_th` where the schema says `MW_el`."""
        stated = (parse_unit(wanted) for wanted in self.units if not wanted.endswith("any"))
        own = next((wanted for wanted in stated if wanted.fits(with_money(unit, None))), ONE)
        return clash_of_units(unit, own)

    def mismatch(self, unit: Unit) -> BadValueError:
        if self.units == ("1",):
            return BadValueError("unit", f"this is a pure number, not a value in {unit}", "write it like 0.07 or 7 %")
        wanted = " or ".join(self.units).replace("money", "¤").replace("/any", " per unit")
        wanted = re.sub(r"_[LH]HV", "", wanted)
        found, verb = (
            (f"its unit is {unit}", "convert it to")
            if unit.dimensions or "%" in str(unit)
            else ("it has no unit", "give it in")
        )
        return BadValueError("unit", f"this needs a unit such as {wanted}, but {found}", f"{verb} {wanted}")


def field_of(schema: Schema) -> Field:
    if "x-field" not in schema:
        units = schema["x-unit"]
        bounds = Bounds(
            schema["minimum"] if "minimum" in schema else schema.get("exclusiveMinimum", -math.inf),
            schema["maximum"] if "maximum" in schema else schema.get("exclusiveMaximum", math.inf),
            "exclusiveMinimum" not in schema,
            "exclusiveMaximum" not in schema,
            "multipleOf" in schema,
        )
        flags = (f"x-{flag}" in schema for flag in ("bare", "yearly", "dated", "difference"))
        schema["x-field"] = Field((units,) if isinstance(units, str) else tuple(units), bounds, *flags)
    field: Field = schema["x-field"]
    return field


@lru_cache(maxsize=4096)
def _complete(field: Field, unit: Unit) -> Unit:
    if field.units == ("any",):
        return unit
    if field.units == ("money/any",):
        own = with_money(unit, None)
        if own.power_of("money") == 1:
            return _per_rate(unit) if field.dated else unit
        raise field.mismatch(unit)
    if field.bare and not unit.symbols:
        return parse_unit(field.units[0])
    if field.difference and unit.offset:
        unit = Unit(unit.symbols, unit.dimensions, unit.factor, spelling="K" if unit.factor == 1 else "degR")
    for candidate in (unit, unit / parse_unit("a")) if field.yearly else (unit,):
        if any(with_money(candidate, None).fits(parse_unit(wanted)) for wanted in field.units):
            return candidate
    raise field.mismatch(unit)


def _per_rate(unit: Unit) -> Unit:
    """A capital cost in `EUR/t/a` is per t/a, since nothing is built by the tonne-year."""
    times = [parse_unit(name) for name, power in unit.symbols if name in ("s", "min", "h", "d", "a") and power == -1]
    is_per_time = (unit.power_of("time"), unit.power_of("year")) in ((-1, 0), (0, -1))
    return unit * times[0] ** 2 if is_per_time and len(times) == 1 and len(unit.symbols) > 2 else unit


@lru_cache(maxsize=4096)
def _bounds_in(field: Field, unit: Unit) -> Bounds:
    stated = [parse_unit(wanted) for wanted in field.units if not wanted.endswith("any")]
    source = next((wanted for wanted in stated if wanted.fits(unit)), unit if not unit.offset else ONE)
    if source is ONE and unit.dimensions:
        source = Unit((), unit.dimensions)
    low, high = (source.convert(end, unit) for end in field.bounds[:2])
    return field.bounds._replace(low=low, high=high)
