"""Factors on a source's cost: material, location, its own range, a plain factor, and learning."""

import re
from collections.abc import Collection

from cestea_cli.costing.equipment.scaling import SourceContext
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, minimum, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.source_choice import MEAN
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import general_materials, material_name, snake
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_COUNTRY_NAMES = {"us": "united_states", "usa": "united_states", "uk": "united_kingdom"}
_STAINLESS = re.compile(r"(?i)^(?:AISI|SUS|SS|type|stainless(?: steel)?)?[ _-]?(?P<grade>3\d\dL?)$")
_BY_NUMBER = {"1.4301": "304", "1.4307": "304L", "1.4401": "316", "1.4404": "316L", "1.4541": "321"}


def material_owner(context: SourceContext) -> tuple[InputBlock, str] | None:
    for block in (context.source, context.item):
        if "material" in block or "material_factor" in block:
            return block, block.one_of("material", "material_factor")
    return None


def material_key(owner: InputBlock, names: Collection[str]) -> str:
    """Return the one of a table's materials that `owner` names."""
    written = owner.text("material")
    known = {material_name(name): name for name in names}
    name = material_name(_STAINLESS.sub(r"\g<grade> stainless steel", _BY_NUMBER.get(written, written)))
    without_grade = re.sub(r"^\d+l? ", "", name)
    # A low-carbon grade counts as its parent where the table has no row for it.
    parent_grade = re.sub(r"(?<=\d)l\b", "", name)
    for candidate in (name, parent_grade, without_grade, f"{without_grade} shell/{without_grade} tube"):
        if candidate in known:
            return known[candidate]
    # A similar name may be another grade, with another factor.
    same_grade = [other for other in known if re.findall(r"\d+", other) == re.findall(r"\d+", name)]
    fix = suggest(name, same_grade, f"choose from {', '.join(known)}, or give material_factor")
    raise owner.error("material", "material", f"this source has no factor for '{written}'", fix)


def general_material_factor(context: SourceContext) -> Expr | None:
    """Return the material factor for a source whose cost is assumed to be for carbon steel."""
    if (found := material_owner(context)) is None:
        return None
    owner, key = found
    if key == "material_factor":
        if "cost" in context.source and owner.number(key).mean != 1:
            owner.warn(key, "material-on-quotation", "the quoted cost is multiplied by this factor", severity="note")
        return owner.number(key)
    rows = general_materials()
    name, citation = material_key(owner, rows), data_files.row_citation(rows["carbon steel"])
    value = quantity(rows[name]["f_m"])
    factor = context.ledger.add(f"{context.name}.material_factor", value, None, f"Factor of {name}", citation)
    if "cost" in context.source and factor.mean != 1:
        message = "the quoted cost is taken to be for carbon steel, and is multiplied by this material's factor"
        fix = "remove material if the quotation is for that material; if it is for carbon steel, give material_factor"
        owner.warn(key, "material-on-quotation", message, fix)
    return factor


def location_factor(basis: InputBlock) -> Expr:
    if "location_factor" not in basis:
        basis.inputs.assumed["basis.location_factor"] = "1"
        return constant(1)
    written = basis.text("location_factor")
    if not written[:1].isalpha():
        return basis.number("location_factor")
    places = {
        " ".join(filter(None, (row["country"], row["region"]))): row
        for row in data_files.rows("towler_location_factors")
    }
    first, _, rest = snake(written).partition("_")
    wanted = "_".join(filter(None, (_COUNTRY_NAMES.get(first, first), rest)))
    for name, row in places.items():
        if wanted in (snake(name), snake(row["region"])):
            place = basis.node["location_factor"].place
            line = basis.ledger.supply("basis.location_factor", constant(float(row["factor"])), written, place)
            line.citation = data_files.row_citation(row)
            return line
    regions = [name for name, row in places.items() if snake(row["country"]) == wanted]
    fix = f"choose from {', '.join(regions)}" if regions else suggest(written, places, "give a number instead")
    raise basis.error("location_factor", "location", f"there is no location factor for '{written}'", fix)


def adjustment(context: SourceContext) -> Expr:
    """Return the product of the range factor, the cost factors of source and item, and the learning factor."""
    factor = range_factor(context, context.owner("range") or context.source) * _learning(context.item)
    for owner in {block.path: block for block in (context.item, context.source)}.values():
        if "cost_factor" in owner:
            factor = factor * owner.number("cost_factor")
    return factor


def range_position(item: InputBlock) -> Line | None:
    """Return the line that selects the position within each source's own range, if any source has a range."""
    return item.ledger.lines.get(_position_name(item))


def _position_name(item: InputBlock) -> str:
    return f"{item.path}.range_position"


def range_factor(context: SourceContext, owner: InputBlock) -> Expr:
    """Write the range factor 1 + min(p, 0) × (1 − low) + max(p, 0) × (high − 1), with p from −1 (min) to 1 (max)."""
    if "range" not in owner:
        return constant(1)
    ledger, ends = context.ledger, owner.section("range")
    if (position := range_position(context.item)) is None:
        label = "Position in a source's own range: -1 low, 0 central, 1 high"
        position = ledger.add(_position_name(context.item), ledger.root["case"] - MEAN, ONE, label)
    factor = 1 + minimum(position, 0) * (1 - ends.number("low")) + maximum(position, 0) * (ends.number("high") - 1)
    point = "" if owner is context.item else owner.path.removeprefix(context.source.path)
    return ledger.add(f"{context.name}{point}.range_factor", factor, ONE, "Cost relative to the source's central cost")


def learning_factor(rate: Expr, growth: Expr) -> Expr:
    """Return the learning curve (1 − rate)^log₂(growth): each doubling of capacity lowers the cost by `rate`.

    >>> round(learning_factor(constant(0.15), constant(8)).mean, 6)
    0.614125
    """
    return (1 - rate) ** (apply(ops.LN, ONE, growth) / apply(ops.LN, ONE, constant(2)))


def _learning(item: InputBlock) -> Expr:
    if "learning" not in item:
        return constant(1)
    name, learning = f"{item.path}.learning_factor", item.section("learning")
    if name not in item.ledger:
        factor = learning_factor(learning.number("rate"), learning.number("growth"))
        item.ledger.add(name, factor, ONE, "Cost after learning, relative to today's", "Wright's law")
    return item.ledger[name]
