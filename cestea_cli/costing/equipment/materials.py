"""Material and location factors."""

import re
from collections.abc import Collection

from cestea_cli.costing.equipment.scaling import SourceContext
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger.expression import Expr, constant, quantity
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import general_materials, material_name, snake
from cestea_cli.plant.values.input_block import InputBlock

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
