"""The purchased cost of an item according to one cost source, such as a reference cost or a correlation."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from cestea_cli.costing.equipment.adjustments import (
    adjustment,
    general_material_factor,
    material_key,
    material_owner,
    range_factor,
)
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook, Ratios, Traits
from cestea_cli.costing.equipment.scaling import Quote, SourceContext
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.reference_formulas import model_result, write_checks
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.equations import scaled_cost
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, maximum, minimum, quantity, where
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Bounds, Kind, Line
from cestea_cli.ledger.operations import ROUNDING_SLACK
from cestea_cli.plant.library.correlations import (
    Correlation,
    all_correlations,
    family,
    label_of_family,
    material_name,
    snake,
)
from cestea_cli.plant.library.entries import library, literature_rows, named_entry, with_entry_defaults
from cestea_cli.plant.reading.nodes import Damaged, to_plain
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.labels import label_of
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE


def by_correlation(context: SourceContext, module_factors: bool) -> Quote:
    """Cost an item by a correlation: C = C_base(S) × F_design × F_pressure × F_material.

    With `module_factors` the method installs each item by its own factor. Turton's bare-module factor includes
    material and pressure. Seider's bare-module cost is C_BM = C_base × (F_BM + F − 1), with F the product of the three.
    """
    correlation = _find(context)
    reader = _Reader(context, correlation)
    context.measures = (correlation["measure"],) if "measure" in correlation else ()
    citation = correlation["citation"] + (f" [{correlation['checked']}]" if "checked" in correlation else "")
    reader.write_size()
    base, material = reader.materials(citation)
    if "materials" in correlation and "material_factor" in names_in(correlation["cost"]):
        reader.values["material_factor"], material = base if material is None else material, None
    design = reader.design_factor(citation)
    quote = Quote(reader.cost() * design, citation, correlation.get("scope"), correlation.get("kind"))
    quote.has_own_materials = "materials" in correlation
    pressure = reader.pressure_factor(citation)
    installation = None
    if module_factors and "module_factor" in correlation:
        quote.base_installation_factor = reader.module_factor(base, constant(1))
        installation = reader.module_factor(base if material is None else material, pressure)
    else:
        quote.cost = quote.cost * pressure
        quote.material_factor = None if material is None else material / base
    if module_factors and "bare_module_factor" in correlation and installation is None:
        bare = quantity(correlation["bare_module_factor"])
        factors = design * pressure * (1 if quote.material_factor is None else quote.material_factor)
        installation, quote.base_installation_factor = (bare + factors - 1) / factors, bare / (design * pressure)
    if installation is not None:
        name = f"{context.name}.module_factor"
        quote.installation_factor = context.ledger.add(name, installation, ONE, "Bare-module factor", citation)
    return quote


def _find(context: SourceContext) -> Correlation:
    written, own = context.source.text("correlation"), context.item.inputs.correlations
    if written in own:
        if isinstance(own[written], Damaged) or context.item.inputs.structure_failed:
            raise InputError
        found: Correlation = to_plain(own[written])
        return found
    name = ".".join(map(snake, written.split(".")))
    if name not in family(name.partition(".")[0]):
        fix = suggest(name, [*all_correlations(), *own], "`cestea library correlation` lists them")
        raise context.source.error("correlation", "library", f"there is no correlation '{written}'", fix)
    return family(name.partition(".")[0])[name]


def _plain(choice: str) -> str:
    return snake(choice).replace("_", "")


class _Reader:
    def __init__(self, context: SourceContext, correlation: Correlation) -> None:
        self.context, self.correlation, self.inputs = context, correlation, context.item.inputs
        self.conditions = correlation.get("conditions", {})
        self.values = {"count": context.count}
        for key in ("conditions", "options"):
            own, known = context.source.section(key), correlation.get(key, {})
            for name in [name for name in own.node if name not in known]:
                fix = suggest(name, known) or "it takes none; remove it"
                raise own.error(name, "unknown-key", f"this correlation has no {key[:-1]} '{name}'", fix)

    def resolve(self, name: str) -> Expr:
        if name in self.values:
            return self.values[name]
        if name not in self.conditions:
            return self.context.item.resolve(name)
        about, sizing = self.conditions[name], self.context.sizing
        block = self._block_with("conditions", name)
        if name not in block and sizing is not None and sizing.offers(name):
            return sizing.value(name)
        if name not in block and "default" not in about:
            fix = f"add it like conditions: {{{name}: 2 {about['unit']}}}".replace(" 1}", "}")
            raise self.context.source.error("correlation", "missing", f"this correlation needs the {name}", fix)
        return block.number(name, about.get("default"), field=Field((about["unit"],), Bounds(0)))

    def is_given(self, name: str) -> bool:
        sizing = self.context.sizing
        return name in self._block_with("conditions", name) or bool(sizing and sizing.offers(name))

    def _block_with(self, key: str, name: str) -> InputBlock:
        blocks = [owner.section(key) for owner in (self.context.source, self.context.item)]
        return next((block for block in blocks if name in block), blocks[0])

    def write_size(self) -> None:
        """Write the size of one unit: the scale divided by the number of units, but at least the lower limit."""
        context, correlation, ledger = self.context, self.correlation, self.inputs.ledger
        unit = parse_unit(correlation["unit"])
        low, high = (
            constant(parse_quantity(correlation[end]).number, unit) if end in correlation else None
            for end in ("min", "max")
        )
        is_parallel = correlation.get("parallel") != "false"
        size = train = context.split(context.scale_in(unit, "the correlation"), high if is_parallel else None)
        if high is not None and not is_parallel:
            message = f"the size is above the correlation's range, which ends at {ledger.show(high)}"
            fix = "give the size of one unit, and their number as count"
            context.source.check(train <= high * (1 + ROUNDING_SLACK), None, "above-range", message, fix)
        if low is not None:
            size = maximum(train, low)
            message = f"the size is below the correlation's range, and is costed as {ledger.show(low)}"
            fix = "check the scale, or use a source for smaller equipment"
            holds = context.if_built(train >= low * (1 - ROUNDING_SLACK))
            context.source.check(holds, None, "below-range", message, fix, "warning", lambda: ledger.show(train))
        self.values["size"] = ledger.add(f"{context.name}.size", size, unit, "Size of one unit").relabel(ONE)

    def cost(self) -> Expr:
        context, correlation, money = self.context, self.correlation, parse_unit(self.correlation["money"])
        if money.money is None or money.money.year is None:
            message = "the correlation's money needs a currency and year"
            raise BadValueError("cost-year", message, "write it like USD_2010")
        number = self.inputs.formula(correlation["cost"], self.resolve).to(ONE)
        one = number.relabel(self.inputs.basis.resolve_year(money))
        message = "the correlation gives no positive cost here"
        context.source.check(context.if_built(one > 0), None, "range", message, "use another source")
        if context.is_built is not None:
            one = where(context.is_built, one, 0)
        index = context.optional("cost_index")
        if index is None and "cost_index" in correlation:
            index = quantity(correlation["cost_index"])
        return context.all_trains(self.inputs.basis.to_basis(one, index))

    def materials(self, citation: str) -> tuple[Expr, Expr | None]:
        """Return the factor of the base material, and that of the item's material if it names one."""
        table = self.correlation.get("materials")
        if not table:
            return constant(1), None
        base = self._factor(next(iter(table.values())))
        if (found := material_owner(self.context)) is None:
            return base, None
        owner, key = found
        if key == "material":
            name = material_key(owner, table)
            line, label = f"{self.context.name}.material_factor", f"Factor of {material_name(name)}"
            return base, self.inputs.ledger.add(line, self._factor(table[name]), None, label, citation)
        return base, base * owner.number(key)

    def _factor(self, text: str) -> Expr:
        return self.inputs.formula(text, self.resolve) if text.startswith("=") else quantity(text).to(ONE)

    def design_factor(self, citation: str) -> Expr:
        """Return the product of the factors of the chosen options."""
        product = constant(1)
        for name, factors in self.correlation.get("options", {}).items():
            block = self._block_with("options", name)
            written = block.keyword(name, next(iter(factors)))
            if (chosen := next((choice for choice in factors if _plain(choice) == _plain(written)), None)) is None:
                message = f"this correlation has no {name.replace('_', ' ')} '{written}'"
                raise block.error(name, "value", message, f"choose from {'; '.join(factors)}")
            line, label = f"{self.context.name}.{name}_factor", f"Factor of {name.replace('_', ' ')} {chosen}"
            product = product * self.inputs.ledger.add(line, self._factor(factors[chosen]), ONE, label, citation)
        return product

    def pressure_factor(self, citation: str) -> Expr:
        pressures = [name for name in self.conditions if "pressure" in name]
        if pressures and not any(map(self.is_given, pressures)):
            self.inputs.assumed[f"{self.context.source.path}.conditions.{pressures[0]}"] = "no surcharge for pressure"
            return constant(1)
        write_checks(self.correlation.get("checks", []), self.context.source, self.resolve)
        if "pressure_factor" not in self.correlation:
            return constant(1)
        factor = self.inputs.formula(self.correlation["pressure_factor"], self.resolve)
        return self.inputs.ledger.add(f"{self.context.name}.pressure_factor", factor, ONE, "Pressure factor", citation)

    def module_factor(self, material: Expr, pressure: Expr) -> Expr:
        self.values |= {"material_factor": material, "pressure_factor": pressure}
        return self.inputs.formula(self.correlation["module_factor"], self.resolve)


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
    exponent = (context.owner("scaling_factor") or source).number("scaling_factor")
    train = context.split(context.scale_in(reference.unit, "reference_scale"))
    ratio = context.ledger.add(f"{context.name}.size_ratio", train / reference, ONE, "One train over the reference")
    citation = context.rules.method.cite("escalation")
    return Quote(context.all_trains(scaled_cost(cost, ratio, exponent)), citation, size_ratio=ratio)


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
    from cestea_cli.costing.screening import estimate_for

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
