"""The two sides of a diff: opening each, and converting both to the same currency, cost year and unit."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import InputError, Place, input_error, located
from cestea_cli.ledger.expression import constant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive, open_document, parse_override, split_scenario
from cestea_cli.plant.reading.saved_results import SavedResults, read_plant_or_results
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.reading.variants import has_variants, require_one_plant
from cestea_cli.units.currencies import money_unit
from cestea_cli.units.qualifiers import by_heating_value, spelt_in_full
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money, Unit


@dataclass
class Side:
    """One plant of a diff. The `saved` means of a saved result are used even if this release computes others."""

    label: str
    plant: CostedPlant
    saved: dict[str, float] = field(default_factory=dict)


def side_of(document: Document, label: str) -> Side:
    require_one_plant(document)
    saved = {} if document.saved is None else {name: mean for name, (mean, _) in document.saved.lines.items()}
    return Side(label, build_plant(replace(document, saved=None)), saved)


def open_side(argument: str, overrides: Sequence[str] = ()) -> Side:
    document = open_document(argument)
    if overrides and document.saved is not None:
        fix = "compare plant files, or set no value"
        raise input_error("usage", "a saved result cannot be changed", fix, Place(document.file))
    return side_of(derive(document, (), [parse_override(option) for option in overrides]), argument)


def plants_in(argument: str) -> Literal["one", "scenarios", "many", "folder"]:
    """Return whether a side is one plant, one that was saved with its scenarios, a file of several, or a folder.

    An error in the file is left to its reader.
    """
    if os.path.isdir(argument):
        return "folder"
    file, choice = split_scenario(argument)
    with suppress(InputError):
        content = read_plant_or_results(Path(file)) if os.path.isfile(file) else None
        if isinstance(content, SavedResults):
            plain = [file for file, scenario in content.labels if not scenario]
            return "one" if choice or len(content.names) == 1 else "scenarios" if len(plain) == 1 else "many"
        if content is not None and has_variants(content) and has_variants(derive(content, [choice] if choice else [])):
            return "many"
    return "one"


def basis_of(plant: CostedPlant) -> Money:
    return Money(plant.basis.currency, plant.basis.year)


def money_factor(source: CostedPlant, target: CostedPlant) -> float:
    """Return the factor that converts the source's money to the target's currency and year."""
    basis = target.basis
    with located(basis.place, "basis"):
        return basis.to_basis(constant(1, basis.resolve_year(money_unit(basis_of(source))))).mean


def line_factor(line: Line, target: Line, money: float) -> float | None:
    """Return the factor that converts a line to the unit and basis of `target`, or None if the units do not fit."""
    ours, theirs = (by_heating_value(each.unit, ["LHV"]) for each in (line, target))  # LHV is the default
    if not ours.fits(theirs) or ours.offset != theirs.offset or ours.qualifiers != theirs.qualifiers:
        return None
    return float(line.unit.factor / target.unit.factor * money ** line.unit.power_of("money"))


def in_common_unit(before: CostedPlant, after: CostedPlant) -> tuple[CostedPlant, CostedPlant, list[str]]:
    """Return both plants with their cost per product in the same unit, and notes on any conversion."""
    first, second, place = before.product, after.product, Place(after.document.file)
    if first is None or second is None:
        if first is not second:
            fix = "give both a product, or compare the line tci"
            raise input_error("incomparable", "only one of the two plants has a product", fix, place)
        return before, after, []
    is_same = _is_one_product(first, second)
    if is_same and str(first.units[0]) == str(second.units[0]) and first.units[0].money is None:
        return before, after, []
    if (unit := _common_unit(first, second, is_same)) is None:
        old, new = (f"{product.name} in {product.production.unit}" for product in (first, second))
        fix = "give both products an lhv to compare them by energy, or one name if they are the same"
        raise input_error("incomparable", f"{old} cannot be compared with {new}", fix, place)
    why = "The plants report in different units" if is_same else f"The products differ ({first.name}, {second.name})"
    note = f"{why}, so both are compared in {unit.named(after.ledger.currency)}."
    before, after = (build_plant(reporting_in(plant.document, spelt_in_full(unit))) for plant in (before, after))
    return before, after, [note]


def _is_one_product(first: Product, second: Product) -> bool:
    """Return whether the names or the formulas agree. A product without a name matches any other."""
    names = {canonical(product.name) for product in (first, second) if "name" in product.block}
    shares = first.substance.mass_shares
    return len(names) < 2 or (shares is not None and shares == second.substance.mass_shares)


def _common_unit(first: Product, second: Product, is_same: bool) -> Unit | None:
    """Return the first unit that both can report in. Different products are compared by energy only."""
    own = [with_money(second.units[0], None), first.own_unit, second.own_unit] if is_same else []
    for unit in (*own, parse_unit("money/MWh")):
        if "HHV" in (first.substance.basis, second.substance.basis):
            unit = by_heating_value(unit, ["LHV"])  # a plain unit would differ between the two
        if all(side.substance.convert(constant(1, side.own_unit), unit) is not None for side in (first, second)):
            return unit
    return None


def reporting_in(document: Document, unit: str) -> Document:
    place = Place("diff", origin="option")
    return derive(document, (), [Override("product.report_in", Text.at(unit, place), place)])
