"""The purchased cost of an item according to one cost source."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from cestea_cli.costing.equipment.adjustments import adjustment, range_factor
from cestea_cli.costing.equipment.correlation import by_correlation
from cestea_cli.costing.equipment.materials import general_material_factor
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook, Ratios, Traits
from cestea_cli.costing.equipment.scaling import Quote, SourceContext
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.diagnostics import InputError
from cestea_cli.equations import scaled_cost
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, minimum
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.correlations import label_of_family
from cestea_cli.plant.library.entries import library, literature_rows, named_entry, with_entry_defaults
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.labels import label_of
from cestea_cli.units.unit import ONE

Point = tuple[Expr, Expr]
"""A size, and a value at that size."""


def exponent_between(small: Point, large: Point) -> Expr:
    """Return the exponent of the power law through two points: n = ln(y₂ / y₁) / ln(S₂ / S₁).

    >>> round(exponent_between((constant(10), constant(3)), (constant(1000), constant(30))).mean, 6)
    0.5
    """
    rise, run = ((large[at] / small[at]).to(ONE) for at in (1, 0))
    return apply(ops.LN, ONE, rise) / apply(ops.LN, ONE, run)


def between_points(points: Sequence[Point], exponents: Sequence[Expr], size: Expr) -> Expr:
    """Interpolate by power laws: y = y₁ × Π (S′ᵢ / Sᵢ)^nᵢ, where S′ᵢ is the size limited to Sᵢ ... Sᵢ₊₁."""
    value = points[0][1]
    for ((small, _), (large, _)), exponent in zip(pairwise(points), exponents, strict=True):
        value = value * (minimum(maximum(size, small), large) / small) ** exponent
    return value


def by_curve(context: SourceContext) -> Quote:
    """Cost an item by power laws between the points (Sᵢ, cᵢ × Sᵢ).

    Below the first point, the first exponent continues. Above the last, the specific cost is constant, as for
    additional trains. A `scaling_factor` replaces both rules.
    """
    curve, ledger, name = context.source.section("curve"), context.ledger, context.name
    points = curve.each(lambda point: _point(context, point))
    if len(points) < len(curve.node):
        raise InputError
    smallest, largest = points[0][0], points[-1][0]
    exponents = []
    for position, (small, large) in enumerate(pairwise(points), 1):
        curve.check(
            small[0] < large[0], None, "range", "the sizes do not increase", "list each once, from small to large"
        )
        label = f"Exponent from size {position} to size {position + 1}"
        exponents.append(ledger.add(f"{name}.exponent_{position}", exponent_between(small, large), ONE, label))
    below = above = context.optional("scaling_factor")
    if below is None or above is None:
        below, above = minimum(exponents[0], 1) if exponents else constant(1), constant(1)
    train = context.split(context.scale_in(smallest.unit, "the curve"))
    nearest = ledger.add(f"{name}.nearest_size", minimum(maximum(train, smallest), largest), None, "Size on the curve")
    ratio = ledger.add(f"{name}.size_ratio", train / nearest, ONE, "One train over the size on the curve")
    cost = between_points(points, exponents, nearest)
    cost = ledger.add(f"{name}.on_curve", cost, "money", "Cost at the size on the curve")
    beyond = ratio**below if below is above else minimum(ratio, 1) ** below * maximum(ratio, 1)
    return Quote(context.all_trains(cost * beyond), size_ratio=ratio)


def _point(context: SourceContext, point: InputBlock) -> Point:
    size, cost = point.number("reference_scale"), context.dated_cost("specific_cost", point)
    if not (cost * size).fits("money"):
        message = f"this is {size.unit.described()}, but the cost is per {cost.unit.denominator()}"
        raise point.error("reference_scale", "unit", message, "give both the same kind of unit")
    whole = cost * size * range_factor(context, point)
    return size, context.ledger.add(f"{context.name}.cost_{point.id}", whole, "money", "Cost at this reference size")


ROUTES = {
    "reference_cost": "escalation",
    "specific_cost": "specific_cost",
    "cost": "quotation",
    "curve": "curve",
    "fabrication": "fabrication",
    "correlation": "correlation",
    "screening": "screening",
}


@dataclass
class Source:
    """One costed source. `base` is the purchased cost in the base material, to which the ratio factors apply.

    `label` is the name to show. `reference` is the id of its library entry or correlation, if it has one.
    """

    id: str
    label: str
    reference: str
    context: SourceContext
    scope: str
    citation: str
    purchased: Line
    base: Expr
    traits: Traits
    ratios: Ratios
    size_ratio: Expr | None
    allowed: Expr


def with_library(source: InputBlock) -> tuple[InputBlock, tuple[str, ...], str]:
    """Return the source with its library entry's defaults, the names of the entry's measure, and its unit operation."""
    if "library" not in source:
        return source, (), ""
    entry = named_entry(source, "library", "equipment")
    if lacking := [key for key in entry.needs if key not in source]:
        fix = f"add {' and '.join(lacking)} beside it; `cestea library {entry.id}` shows what is known"
        raise source.error("library", "missing", f"the library's '{entry.id}' gives no {' and no '.join(lacking)}", fix)
    # The entry's cost index belongs to the entry's own cost, not to a cost that replaces it.
    replaced = ("cost_index",) if "reference_cost" in source or "specific_cost" in source else ()
    measures = tuple(filter(None, (entry.fields["measure"], literature_rows()[entry.id]["former_basis"])))
    return with_entry_defaults(source, entry, ("measure", *replaced)), measures, entry.subject


def write_source(context: SourceContext, plant_type: str, operation: str, location: Expr, book: RatioBook) -> Source:
    """Write a source's purchased equipment cost: EC = count × cost × location factor × material factor.

    An installed cost or an FCI is first divided by the method's ratio factor for that scope. The method applies the
    same factor later, which restores the published cost.
    """
    rules, source = context.rules, context.source
    route = source.one_of(*ROUTES)
    quote = (
        by_correlation(context, book.uses_installation_factor) if route == "correlation" else _QUOTERS[route](context)
    )
    kind = canonical(context.item.text("kind", quote.kind or operation.partition("_")[0] or plant_type))
    kinds = rules.method.table("kinds")
    if kinds and kind not in kinds:
        source.inputs.assumed[context.item.path_of("kind")] = "other"
    material = quote.material_factor if quote.has_own_materials else general_material_factor(context)
    owner = context.owner("scope")
    scope = owner.text("scope") if owner else quote.scope or ("fci" if plant_type == TURNKEY else "purchased")
    installation = quote.installation_factor
    if plant_type != TURNKEY and (scope == "installed" or book.uses_installation_factor):
        stated = _installation_factor(context)
        installation = installation if stated is None else stated
    traits = Traits(plant_type, kind if kind in kinds else "other", None, installation, quote.base_installation_factor)
    if "factors" in context.item:
        traits = traits._replace(own_factors=context.item.section("factors"))
    base = context.count * quote.cost * adjustment(context) * location
    if plant_type == TURNKEY and scope != "fci":
        message = f"a turnkey item gets no ratio factors, but this source covers only the {scope} cost"
        source.warn("scope", "scope", message, "choose another plant_type, or a source of the whole FCI")
    elif plant_type != TURNKEY and scope != "purchased":
        plain = book.of(traits, f"{context.name}.plain_ratio")
        base = base / (plain.total if scope == "fci" else plain.installed if installation is None else installation)
    citation = "; ".join(filter(None, (source.text("citation", ""), quote.citation)))
    reference = source.text("library" if "library" in source else "correlation", "")
    label = _label(context, route, reference)
    if material is not None:
        base = context.ledger.add(f"{context.name}.base", base, MONEY, "Cost in the base material", citation)
    purchased = base if material is None else base * material
    line = context.ledger.add(context.name, purchased, MONEY, f"{context.item.name}, by {label}", citation)
    line.mark(Kind.EQUIPMENT, context.item.id)
    traits = traits._replace(material_factor=material)
    ratios = book.of(traits, f"{context.name}.ratio")
    base = line if material is None else base
    own_id = context.name.rpartition(".")[2]
    return Source(
        own_id, label, reference, context, scope, citation, line, base, traits, ratios, quote.size_ratio, constant(1)
    )


def _label(context: SourceContext, route: str, reference: str) -> str:
    source, is_inline = context.source, context.source.path == context.item.path
    if "name" in source and not is_inline:
        return source.text("name")
    if "library" in source:
        return library("equipment")[reference].label
    if reference and reference not in source.inputs.correlations:
        return label_of_family(reference)
    return reference or ROUTES[route].replace("_", " ") if is_inline else label_of(source.id)


def _installation_factor(context: SourceContext) -> Expr | None:
    if (owner := context.owner("installation_factor")) is None:
        return None
    if not owner.is_mapping("installation_factor"):
        return owner.number("installation_factor")
    return model_result("installation", owner.section("installation_factor"), f"{context.name}.installation")


def _by_capacity_exponent(context: SourceContext) -> Quote:
    """Cost each train by the capacity power law, which is the six-tenths rule if its exponent is 0.6."""
    source = context.source
    cost, reference = context.dated_cost("reference_cost"), source.number("reference_scale")
    if (exponent := context.optional("scaling_factor")) is None:
        raise _missing_exponent(context)
    train = context.split(context.scale_in(reference.unit, "reference_scale"))
    ratio = context.ledger.add(f"{context.name}.size_ratio", train / reference, ONE, "One train over the reference")
    citation = context.rules.method.cite("escalation")
    return Quote(context.all_trains(scaled_cost(cost, ratio, exponent)), citation, size_ratio=ratio)


def _missing_exponent(context: SourceContext) -> InputError:
    item = context.item
    words = " ".join([item.id, item.name, item.text("kind", ""), item.text("plant_type")]).lower()
    if not any(word in words for word in ("gasif", "dryer", "drier", "torref", "mill", "solid")):
        return context.source.missing("scaling_factor")
    fix = "add it. CESTEA recommends scaling_factor: 0.7 for a gasifier, dryer, torrefaction reactor or mill"
    return context.source.error(None, "missing", "'scaling_factor' is missing", fix)


def _by_specific_cost(context: SourceContext) -> Quote:
    """Cost an item as c × S. For a store with a cost per unit of power, c = c_energy + c_power / duration."""
    cost = context.dated_cost("specific_cost")
    if "power_cost" in context.source:
        cost = cost + context.dated_cost("power_cost") / context.item.number("duration")
    train = context.split(context.scale_in(cost.unit.denominator(), "the specific cost's basis"))
    return Quote(context.all_trains(cost * train))


def _by_quotation(context: SourceContext) -> Quote:
    return Quote(context.dated_cost("cost"))


def _by_fabrication(context: SourceContext) -> Quote:
    line = model_result("fabrication", context.source.section("fabrication"), context.name)
    return Quote(line, line.citation)


def _by_screening(context: SourceContext) -> Quote:
    from cestea_cli.costing.screening.step_counts import estimate_for

    has_offsites = context.rules.method.data.get("installed_includes_offsites") == "true"
    line = estimate_for(context.source, context.screening, has_offsites)
    return Quote(line, line.citation, "installed")


_QUOTERS = {
    "reference_cost": _by_capacity_exponent,
    "specific_cost": _by_specific_cost,
    "cost": _by_quotation,
    "curve": by_curve,
    "fabrication": _by_fabrication,
    "screening": _by_screening,
}
