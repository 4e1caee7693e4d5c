"""The properties of a stream's substance, and conversions between its mass, energy and volume."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

from cestea_cli.diagnostics import located
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.values.chemistry import Fuel, element_masses, formula_of, heating_value, known_fuel, stated_key
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import HEATING_VALUES, above, below, by_heating_value, first_disagreement, unqualified
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_OTHER = {"LHV": "HHV", "HHV": "LHV"}


@dataclass
class Substance:
    """A substance. `bridges` are its conversion factors: heating value, density and molar mass, where known.

    `counted` holds the qualifiers of its rate. Energy without a qualifier refers to the heating value `basis`.
    """

    bridges: list[Expr] = field(default_factory=list)
    mass_shares: dict[str, float] | None = None
    block: InputBlock | None = None
    formula: str = ""
    counted: tuple[str, ...] = ()
    basis: str = "LHV"

    def convert(self, value: Expr, target: Unit | str) -> Expr | None:
        """Convert a value to the target unit with the fewest conversion factors, or return None if none fit.

        Between heating values, E_HHV = E_LHV × hhv / lhv. It is an error if one of the two is missing.
        """
        wanted, other = parse_unit(target) if isinstance(target, str) else target, _OTHER[self.basis]
        is_qualified = wanted.qualifiers or value.unit.qualifiers
        crossing = round(_power(wanted, other) - _power(value.unit, other)) if is_qualified else 0
        if not crossing and value.fits(wanted):
            return value.to(wanted)
        if self.block is None:
            return _bridged(value, wanted, self.bridges)
        plain = [bridge for bridge in self.bridges if not bridge.unit.power_of("energy")]
        energy = round(wanted.power_of("energy") - value.unit.power_of("energy"))
        needed = {name: power for name, power in ((self.basis, energy - crossing), (other, crossing)) if power}
        if abs(energy) > 1 or not all(map(self.knows, needed)):
            return self._without_heating_value(value, wanted, needed)
        if crossing and not energy and self.basis not in self.counted:
            message = f"energy without a qualifier is taken to be by the {self.basis}"
            self.block.warn(None, "heating-value", message, "write _LHV or _HHV on the rate's unit", "note")
        for name, power in sorted(needed.items(), key=lambda pair: pair[1]):
            for _ in range(abs(power)):
                value = value * self.heating_value(name) if power > 0 else value / self.heating_value(name)
        return _bridged(value, wanted, plain)

    def labelled(self, unit: Unit) -> Unit:
        """Return a unit of energy, or per energy, as results show it: HHV is always marked, and LHV is left out."""
        if self.basis == "HHV":
            return by_heating_value(unit, ["HHV"])
        return unqualified(unit) if above(unit) + below(unit) == ["LHV"] else unit

    def knows(self, name: str) -> bool:
        """Return whether the heating value LHV or HHV is stated, or follows from the formula."""
        is_stated = self.block is not None and stated_key(self.block, name.lower()) is not None
        return is_stated or bool(self.formula and known_fuel(self.formula))

    def heating_value(self, name: str) -> Expr:
        assert self.block is not None
        return heating_value(self.block, name.lower(), self.formula)

    def _without_heating_value(self, value: Expr, wanted: Unit, needed: dict[str, int]) -> Expr | None:
        assert self.block is not None
        missing = [name.lower() for name in needed if not self.knows(name)]
        # Without any heating value, an unqualified amount takes the heating value of the other unit.
        if value.fits(wanted) and not any(map(self.knows, HEATING_VALUES)) and self.basis not in self.counted:
            return value.to(wanted)
        if not missing or ("HHV" not in needed and "hhv" not in self.block):
            return None
        message = f"energy by the {' and the '.join(needed)} must be converted, but {missing[0]} is not known"
        fix = f"add {' and '.join(missing)}, or the formula of a pure fuel such as H2 or CH4"
        raise self.block.error(None, "heating-value", message, fix)


def _power(unit: Unit, name: str) -> float:
    return sum(qualifier.power for qualifier in unit.qualifiers if qualifier.name == name)


def _bridged(value: Expr, wanted: Unit, bridges: list[Expr]) -> Expr | None:
    if (powers := _powers(value.unit, wanted, *(bridge.unit for bridge in bridges))) is None:
        return None
    for bridge, power in zip(bridges, powers, strict=True):
        value = value * bridge if power > 0 else value / bridge if power < 0 else value
    return value.to(wanted)


@lru_cache(maxsize=1024)
def _powers(source: Unit, wanted: Unit, *bridges: Unit) -> tuple[int, ...] | None:
    for powers in sorted(product((0, 1, -1), repeat=len(bridges)), key=lambda powers: sum(map(abs, powers))):
        if math.prod(map(pow, bridges, powers), start=source).fits(wanted):
            return powers
    return None


def read_substance(block: InputBlock) -> Substance:
    stated = {key: block.number(key) for key in ("lhv", "hhv", "density") if key in block}
    substance = Substance(block=block, counted=_counted(block))
    substance.formula = block.text("formula", "") or next(filter(None, map(formula_of, substance.counted)), "")
    named = [name for name in (*substance.counted, *_priced_by(block)) if name in HEATING_VALUES]
    substance.basis = named[0] if named else "HHV" if "hhv" in stated and not substance.knows("LHV") else "LHV"
    substance.bridges = [stated[key] for key in (substance.basis.lower(), "density") if key in stated]
    if substance.formula or "formula" in block:
        with located(block.place_of("formula"), block.path_of("formula")):
            masses = element_masses(substance.formula)
        molar_mass = sum(masses.values())
        substance.bridges.append(constant(molar_mass, parse_unit("g/mol")))
        if "formula" in block:
            substance.mass_shares = {element: mass / molar_mass for element, mass in masses.items()}
    return substance


def pure_fuel_of(qualifiers: Iterable[str]) -> Fuel | None:
    """Return the fuel that the qualifiers name, if they name no other substance and no electricity."""
    names = {name for name in qualifiers if name not in (*HEATING_VALUES, "th")}
    return known_fuel(formula_of(names.pop()) or "") if len(names) == 1 else None


def as_pure_fuel(size: Expr, reference: Unit) -> Expr:
    """Convert a size such as `t_H2/h` or `MW_H2_LHV` to the reference's kind of unit, if both name the same fuel.

    The conversion uses the fuel's mass: size × (reference's units per kg) / (own units per kg).
    """
    ours, theirs = above(size.unit), above(reference)
    fuel = pure_fuel_of([*ours, *theirs])
    if fuel is None or (size.fits(reference) and not first_disagreement(ours, theirs)):
        return size
    own, wanted = _per_kg(fuel, size.unit), _per_kg(fuel, reference)
    return size if own is None or wanted is None else size / own * wanted


def _per_kg(fuel: Fuel, unit: Unit) -> Expr | None:
    if unit.power_of("energy") == 1:
        return constant(round(fuel.hhv if "HHV" in above(unit) else fuel.lhv, 2), parse_unit("MJ/kg"))
    if unit.power_of("substance") == 1:
        return constant(1 / sum(element_masses(fuel.formula).values()), parse_unit("kmol/kg"))
    return constant(1) if unit.power_of("mass") == 1 else None


def _priced_by(block: InputBlock) -> list[str]:
    """Return the qualifiers of a stream's price, if the stream is measured in energy and states no `lhv`."""
    key, price = _amount_key(block), block.node.get("price")
    is_written = isinstance(price, Text) or (isinstance(price, Block) and "by_year" in price)
    if key is None or "kind" not in block or "lhv" in block or not is_written:
        return []
    return below(block.number("price").unit) if block.number(key).unit.power_of("energy") > 0 else []


def _amount_key(block: InputBlock) -> str | None:
    return next((key for key in ("rate", "per_product") if key in block), None)


def _counted(block: InputBlock) -> tuple[str, ...]:
    key = _amount_key(block)
    return tuple(above(block.number(key).unit)) if key else ()
