"""Bringing two plants to one basis and one unit, or refusing to."""

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place, located, refuse
from cestea_cli.ledger.expression import constant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.currencies import money_unit
from cestea_cli.units.qualifiers import by_heating_value
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money


def basis_of(plant: CostedPlant) -> Money:
    return Money(plant.basis.currency, plant.basis.year)


def money_factor(source: CostedPlant, target: CostedPlant) -> float:
    """What one unit of the source's money is in the target's."""
    basis = target.basis
    with located(basis.place, "basis"):
        return basis.adopt(constant(1, basis.settle(money_unit(basis_of(source))))).mean


def line_factor(line: Line, target: Line, money: float) -> float | None:
    """What takes a line's value into the unit and basis of its counterpart; None if nothing does."""
    is_alike = line.unit.offset == target.unit.offset and line.unit.qualifiers == target.unit.qualifiers
    if not line.unit.fits(target.unit) or not is_alike:
        return None
    return float(line.unit.factor / target.unit.factor * money ** line.unit.power_of("money"))


def on_common_footing(before: CostedPlant, after: CostedPlant) -> tuple[CostedPlant, CostedPlant, list[str]]:
    """Both plants reporting their product's cost in one unit, and what had to be done for that."""
    first, second, place = before.product, after.product, Place(after.document.file)
    if first is None or second is None:
        if first is not second:
            fix = "give both a product, or compare the line tci"
            raise refuse("incomparable", "only one of the two plants has a product", fix, place)
        return before, after, []
    names = [canonical(product.name) for product in (first, second) if "name" in product.section]
    has_one_formula = (
        first.substance.mass_shares is not None and first.substance.mass_shares == second.substance.mass_shares
    )
    is_same = len(set(names)) < 2 or has_one_formula
    if is_same and str(first.units[0]) == str(second.units[0]) and first.units[0].money is None:
        return before, after, []
    by_energy = [parse_unit("money/MWh")]
    for unit in (
        [with_money(second.units[0], None), first.own_unit, second.own_unit, *by_energy] if is_same else by_energy
    ):
        if "HHV" in (first.substance.basis, second.substance.basis):
            unit = by_heating_value(unit, ["LHV"])  # a plain unit would differ between the two
        if all(
            product.substance.convert(constant(1, product.own_unit), unit) is not None for product in (first, second)
        ):
            why = (
                "The plants report in different units"
                if is_same
                else f"The products differ ({first.name}, {second.name})"
            )
            note = f"{why}, so both are compared in {unit.named(after.ledger.currency)}."
            return (
                build_plant(_reporting_in(before.document, str(unit))),
                build_plant(_reporting_in(after.document, str(unit))),
                [note],
            )
    message = (
        f"{first.name} in {first.production.unit} cannot be compared with {second.name} in {second.production.unit}"
    )
    raise refuse(
        "incomparable",
        message,
        "give both products an lhv to compare them by energy, or one name if they are the same",
        place,
    )


def _reporting_in(document: Document, unit: str) -> Document:
    place = Place("diff", origin="option")
    return derive(document, (), [Override("product.report_in", Text.at(unit, place), place)])
