"""The method's ratio factors: each part of an item's FCI as a multiple of its cost."""

from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.method import AppliedMethod
from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

TURNKEY = "turnkey"


class Traits(NamedTuple):
    """What an item's ratios depend on. None stands for the method's default."""

    plant_type: str
    kind: str
    material_factor: Expr | None = None
    installation_factor: Expr | None = None
    base_installation_factor: Expr | None = None
    own_factors: InputBlock | None = None


@dataclass(frozen=True, eq=False)
class Ratios:
    parts: dict[str, Expr]
    installed: Expr
    total: Expr


def is_installed(part: dict[str, str]) -> bool:
    return part.get("installed") == "true"


def item_factor(rules: AppliedMethod, traits: Traits, name: str) -> Expr | None:
    """Return the item's own factor, or else that of its plant type, its kind of equipment or the whole method."""
    if traits.own_factors is not None and name in traits.own_factors:
        return traits.own_factors.number(name, field=rules.field_of(name))
    found = rules.table_factor("plant_types", traits.plant_type, name)
    if found is None:
        found = rules.table_factor("kinds", traits.kind, name)
    return rules.factor(name) if found is None and name in rules.method.table("factors") else found


class RatioBook:
    """Writes the ratios of FCI to the equipment cost. Items with the same traits share their ratios."""

    def __init__(self, rules: AppliedMethod) -> None:
        self.rules = rules
        self.uses_installation_factor = "installation_factor" in rules.method.capital_names
        self.adds_nothing = len(rules.method.table("capital")) == 1
        kind_factors = {name for row in rules.method.table("kinds").values() for name in row}
        self._uses_kind = not kind_factors.isdisjoint(rules.method.capital_names)
        self._known: dict[tuple[object, ...], Ratios | None] = {}

    def of(self, traits: Traits, own_name: str) -> Ratios:
        if traits.own_factors is not None:
            self.rules.check_item_factors(traits.own_factors)
        if not self.uses_installation_factor:
            traits = traits._replace(installation_factor=None, base_installation_factor=None)
        kind = traits.kind if self._uses_kind else ""
        key = (traits.plant_type, kind, *traits[2:])
        if key not in self._known:
            is_shared = all(trait is None for trait in traits[2:])
            name = ".".join(filter(None, ("ratio", traits.plant_type, kind))) if is_shared else own_name
            self._known[key] = None  # An error in the method is reported for the first item only.
            self._known[key] = self._write(traits, name)
        if (ratios := self._known[key]) is None:
            raise InputError
        return ratios

    def _write(self, traits: Traits, name: str) -> Ratios:
        """Write the ratios of the installed cost and of FCI to the equipment cost EC, as sums of their parts.

        EC is in the base material. A part is its formula in the method's file, or else the factor of its name.
        """
        rules, method = self.rules, self.rules.method
        material = constant(1) if traits.material_factor is None else traits.material_factor
        if traits.plant_type == TURNKEY:
            return Ratios({TURNKEY: material}, material, material)
        parts: dict[str, Expr | None] = {}
        installed: Expr | None = None

        def part(key: str) -> Expr:
            if key not in parts:
                parts[key] = None
                formula = method.tree.block("capital").block(key).get("factor")
                parts[key] = resolve(key) if formula is None else rules.formula(formula, resolve, _pure)
            if (factor := parts[key]) is None:
                raise BadValueError("formula", f"the part '{key}' depends on itself", "remove one of the references")
            return factor

        def resolve(variable: str) -> Expr:
            own = {
                "material_factor": material,
                "installed": installed,
                "installation_factor": traits.installation_factor,
                "base_installation_factor": traits.base_installation_factor,
            }
            if (value := own.get(variable)) is not None:
                return value
            if variable == "base_installation_factor":
                return resolve("installation_factor")
            if variable.startswith("capital.") and variable[8:] in method.table("capital"):
                return part(variable[8:])
            if (value := item_factor(rules, traits, variable)) is None:
                fix = "list it under factors, plant_types or kinds; an installed part cannot name `installed`"
                raise BadValueError("formula", f"the method {method.name} has no factor '{variable}'", fix)
            return value

        cite, about = method.cite("fci"), method.table("capital")
        direct = total([part(key) for key in about if is_installed(about[key])], ONE)
        installed = rules.ledger.add(f"{name}.installed", direct, ONE, "Installed over purchased cost", cite)
        rest = [part(key) for key in about if not is_installed(about[key])]
        whole = rules.ledger.add(name, total([installed, *rest]), ONE, "FCI over purchased cost", cite)
        return Ratios({key: part(key) for key in about}, installed, whole)


def _pure(factor: Expr) -> Expr:
    return factor.to(ONE)
