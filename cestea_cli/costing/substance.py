"""What a stream is made of, which converts between its mass, energy and volume."""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import product

from cestea_cli.diagnostics import BadValueError, located
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_ATOM = re.compile(r"([A-Z][a-z]?)(\d*\.?\d+)?")


@dataclass
class Substance:
    """`bridges` are its heating value, density and molar mass, where they are known."""

    bridges: list[Expr] = field(default_factory=list)
    mass_shares: dict[str, float] | None = None

    def convert(self, value: Expr, target: Unit | str) -> Expr | None:
        """The value in the target unit, by the fewest bridges; None if they do not reach it."""
        if value.fits(target):
            return value.to(target)
        wanted = parse_unit(target) if isinstance(target, str) else target
        for powers in sorted(product((0, 1, -1), repeat=len(self.bridges)), key=lambda powers: sum(map(abs, powers))):
            used = [(bridge, power) for bridge, power in zip(self.bridges, powers, strict=True) if power]
            unit = value.unit
            for bridge, power in used:
                unit = unit * bridge.unit if power > 0 else unit / bridge.unit
            if unit.fits(wanted):
                for bridge, power in used:
                    value = value * bridge if power > 0 else value / bridge
                return value.to(wanted)
        return None


def read_substance(section: Section) -> Substance:
    substance = Substance([section.number(key) for key in ("lhv", "density") if key in section])
    if "formula" in section:
        with located(section.place_of("formula"), section.path_of("formula")):
            masses = element_masses(section.text("formula"))
        molar_mass = sum(masses.values())
        substance.mass_shares = {element: mass / molar_mass for element, mass in masses.items()}
        substance.bridges.append(constant(molar_mass, parse_unit("g/mol")))
    return substance


@cache
def element_masses(formula: str) -> dict[str, float]:
    """Grams of each element in a mole.

    >>> round(sum(element_masses("CH1.44O0.66").values()), 2)
    24.02
    """
    from molmass import ELEMENTS, Formula

    plain = formula.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", " "))
    masses: dict[str, float] = {}
    try:
        if len(plain) > 200 or re.search(r"[A-Za-z]0\d|^\d", plain):
            raise ValueError
        # molmass takes whole counts only, and biomass is written with fractions.
        atoms = _ATOM.findall(plain)
        if not _ATOM.sub("", plain) and all(symbol in ELEMENTS for symbol, _ in atoms):
            for symbol, count in atoms:
                masses[symbol] = masses.get(symbol, 0) + ELEMENTS[symbol].mass * float(count or 1)
        if not masses and "." not in plain:
            parsed = Formula(plain, parse_oligos=False, parse_fractions=False, parse_arithmetic=False)
            masses = {symbol: item.mass for symbol, item in parsed.composition().items()}
    except Exception:  # molmass raises several kinds on text that is no formula
        masses = {}
    if not sum(masses.values()) > 0:
        raise BadValueError("formula", f"'{formula}' is not a chemical formula", "write it like CO2 or CH1.44O0.66")
    return masses
