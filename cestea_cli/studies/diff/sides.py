"""The two sides of a diff: opening each, and converting both to the same currency, cost year and unit."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import Place, input_error, located, suggest
from cestea_cli.files import read_text
from cestea_cli.ledger.expression import constant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.document import Document, document_from
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive, open_document, split_scenario
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.currencies import money_unit
from cestea_cli.units.qualifiers import by_heating_value, spelt_in_full
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money, Unit

_SAVE_AGAIN = "save the result again with `cestea run --format json`"


@dataclass
class Side:
    """One plant of a diff. The `saved` means of a saved result are used even if this release computes others."""

    label: str
    plant: CostedPlant
    saved: dict[str, float] = field(default_factory=dict)


def open_side(argument: str, overrides: Sequence[str] = ()) -> Side:
    file, choice = split_scenario(argument)
    if (results := _saved_results(Path(file))) is None:
        return Side(argument, build_plant(open_document(argument, (), overrides)))
    place = Place(file)
    if overrides:
        raise input_error("usage", "a saved result cannot be changed", "compare plant files, or set no value", place)
    try:
        entry = _choose(results, choice, place)
        if entry["errors"]:
            raise input_error("result", "this saved run had errors, and so no result", "correct the plant first", place)
        saved = {name: float("nan" if span["mean"] is None else span["mean"]) for name, span in entry["lines"].items()}
        document = document_from(dict(entry["plant"]), file)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise input_error("result", "this result is incomplete", _SAVE_AGAIN, place) from None
    return Side(argument, build_plant(replace(document, files=(Path(file),))), saved)


def _saved_results(path: Path) -> list[Any] | None:
    if path.suffix.lower() in (".yaml", ".yml"):
        return None
    try:
        content = json.loads(read_text(path, limit=limits.RESULT_BYTES))
    except (ValueError, RecursionError) as error:
        if path.suffix.lower() != ".json":
            return None
        place = Place(str(path), getattr(error, "lineno", None), getattr(error, "colno", None))
        raise input_error("syntax", "this is not valid JSON", _SAVE_AGAIN, place) from None
    if not isinstance(content, dict) or not isinstance(content.get("results"), list):
        return None
    if content.get("format") != 1:
        raise input_error(
            "result", f"this release reads format 1, not {content.get('format')}", "upgrade cestea", Place(str(path))
        )
    return list(content["results"])


def _choose(results: list[Any], choice: str, place: Place) -> Any:
    def names(entry: Any) -> list[str]:
        whole = ":".join(filter(None, (entry["file"], entry["scenario"])))
        return [whole, entry["scenario"] or "", entry["method"] or "", f"{whole}:{entry['method']}"]

    if len(results) == 1 and not choice:
        return results[0]
    found = [entry for entry in results if choice in names(entry)[: 4 if choice else 2]]
    if len(found) == 1:
        return found[0]
    count = len(results)
    message = f"{len(found)} of its {count} results match '{choice}'" if choice else f"it holds {count} results"
    has_many_files = len({entry["file"] for entry in results}) > 1
    known = [names(entry)[0 if has_many_files else 1] or names(entry)[2] for entry in results[:50]]
    raise input_error("result", message, f"name one as {place.file}:NAME; {suggest(choice, known)}", place)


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


def on_common_footing(before: CostedPlant, after: CostedPlant) -> tuple[CostedPlant, CostedPlant, list[str]]:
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
    before, after = (build_plant(_reporting_in(plant.document, spelt_in_full(unit))) for plant in (before, after))
    return before, after, [note]


def _is_one_product(first: Product, second: Product) -> bool:
    """Return whether the names or the formulas agree. A product without a name matches any other."""
    names = {canonical(product.name) for product in (first, second) if "name" in product.section}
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


def _reporting_in(document: Document, unit: str) -> Document:
    place = Place("diff", origin="option")
    return derive(document, (), [Override("product.report_in", Text.at(unit, place), place)])
