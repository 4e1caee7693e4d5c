"""One cost source of an item, brought to a purchased cost."""

from dataclasses import dataclass

from cestea_cli.costing.equipment.adjustments import adjustment
from cestea_cli.costing.equipment.correlation import by_correlation
from cestea_cli.costing.equipment.curve import by_curve
from cestea_cli.costing.equipment.materials import general_material_factor
from cestea_cli.costing.equipment.quote import Quote
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, RatioBook, Ratios, Traits
from cestea_cli.costing.equipment.trains import Subject
from cestea_cli.costing.models import model_result
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.library.correlations import label_of_family
from cestea_cli.plant.library.entries import beneath, library, literature_rows, named_entry
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.labels import label_of
from cestea_cli.plant.values.section import Section
from cestea_cli.units.unit import ONE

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
    """`base` is the purchased cost before its material factor: what the ratios apply to.

    `label` names it for people; `reference` is the id of its library entry or correlation, if it has one.
    """

    id: str
    label: str
    reference: str
    subject: Subject
    scope: str
    citation: str
    purchased: Line
    base: Expr
    traits: Traits
    ratios: Ratios
    size_ratio: Expr | None
    allowed: Expr


def with_library(source: Section) -> tuple[Section, tuple[str, ...], str]:
    """The source over its library entry, with the names of the entry's measure, and its subject."""
    if "library" not in source:
        return source, (), ""
    entry = named_entry(source, "library", "equipment")
    if lacking := [key for key in entry.needs if key not in source]:
        fix = f"add {' and '.join(lacking)} beside it; `cestea library {entry.id}` shows what is known"
        raise source.error("library", "missing", f"the library's '{entry.id}' gives no {' and no '.join(lacking)}", fix)
    # The entry's index dates the entry's own cost, not one that replaces it.
    replaced = ("cost_index",) if "reference_cost" in source or "specific_cost" in source else ()
    measures = tuple(filter(None, (entry.fields["measure"], literature_rows()[entry.id]["former_basis"])))
    return beneath(source, entry, ("measure", *replaced)), measures, entry.subject


def write_source(subject: Subject, plant_type: str, operation: str, location: Expr, book: RatioBook) -> Source:
    """EC = count × cost × location factor × material factor.

    A cost that covers more than the purchase is first divided by the method's own ratio of that scope, so that
    the ratio, applied again, restores it.
    """
    rules, source = subject.rules, subject.source
    route = source.one_of(*ROUTES)
    quote = (
        by_correlation(subject, book.uses_installation_factor) if route == "correlation" else _QUOTERS[route](subject)
    )
    kind = canonical(subject.item.text("kind", quote.kind or operation.partition("_")[0] or plant_type))
    kinds = rules.method.table("kinds")
    if kinds and kind not in kinds:
        source.inputs.assumed[subject.item.path_of("kind")] = "other"
    material = quote.material_factor if quote.has_own_materials else general_material_factor(subject)
    owner = subject.owner("scope")
    scope = owner.text("scope") if owner else quote.scope or ("fci" if plant_type == TURNKEY else "purchased")
    installation = quote.installation_factor
    if plant_type != TURNKEY and (scope == "installed" or book.uses_installation_factor):
        stated = _installation_factor(subject)
        installation = installation if stated is None else stated
    traits = Traits(plant_type, kind if kind in kinds else "other", None, installation, quote.base_installation_factor)
    base = subject.count * quote.cost * adjustment(subject) * location
    if plant_type == TURNKEY and scope != "fci":
        message = f"a turnkey item adds nothing, but this source covers only the {scope} cost"
        source.warn("scope", "scope", message, "choose another plant_type, or a source of the whole FCI")
    elif plant_type != TURNKEY and scope != "purchased":
        plain = book.of(traits, f"{subject.name}.plain_ratio")
        base = base / (plain.total if scope == "fci" else plain.installed if installation is None else installation)
    citation = "; ".join(filter(None, (source.text("citation", ""), quote.citation)))
    reference = source.text("library" if "library" in source else "correlation", "")
    label = _label(subject, route, reference)
    if material is not None:
        base = subject.ledger.add(f"{subject.name}.base", base, MONEY, "Cost in the base material", citation)
    purchased = base if material is None else base * material
    line = subject.ledger.add(subject.name, purchased, MONEY, f"{subject.item.name}, by {label}", citation)
    traits = traits._replace(material_factor=material)
    ratios = book.of(traits, f"{subject.name}.ratio")
    base = line if material is None else base
    own_id = subject.name.rpartition(".")[2]
    return Source(
        own_id, label, reference, subject, scope, citation, line, base, traits, ratios, quote.size_ratio, constant(1)
    )


def _label(subject: Subject, route: str, reference: str) -> str:
    source, is_inline = subject.source, subject.source.path == subject.item.path
    if "name" in source and not is_inline:
        return source.text("name")
    if "library" in source:
        return library("equipment")[reference].label
    if reference and reference not in source.inputs.correlations:
        return label_of_family(reference)
    return reference or ROUTES[route].replace("_", " ") if is_inline else label_of(source.id)


def _installation_factor(subject: Subject) -> Expr | None:
    if (owner := subject.owner("installation_factor")) is None:
        return None
    if not owner.is_mapping("installation_factor"):
        return owner.number("installation_factor")
    return model_result("installation", owner.section("installation_factor"), f"{subject.name}.installation")


def _by_escalation(subject: Subject) -> Quote:
    """C = C_ref × (S / S_ref)^n for each train; Dossow et al. 2024, Eq. 5."""
    source = subject.source
    cost, reference = subject.dated_cost("reference_cost"), source.number("reference_scale")
    exponent = (subject.owner("scaling_factor") or source).number("scaling_factor")
    train = subject.split(subject.scale_in(reference.unit, "reference_scale"))
    ratio = subject.ledger.add(f"{subject.name}.size_ratio", train / reference, ONE, "One train over the reference")
    return Quote(subject.all_trains(cost * ratio**exponent), subject.rules.method.cite("escalation"), size_ratio=ratio)


def _by_specific_cost(subject: Subject) -> Quote:
    """C = c × S. For a store with a cost per power, c = c_energy + c_power / duration."""
    cost = subject.dated_cost("specific_cost")
    if "power_cost" in subject.source:
        cost = cost + subject.dated_cost("power_cost") / subject.item.number("duration")
    train = subject.split(subject.scale_in(cost.unit.denominator(), "the specific cost's basis"))
    return Quote(subject.all_trains(cost * train))


def _by_quotation(subject: Subject) -> Quote:
    return Quote(subject.dated_cost("cost"))


def _by_fabrication(subject: Subject) -> Quote:
    line = model_result("fabrication", subject.source.section("fabrication"), subject.name)
    return Quote(line, line.citation)


def _by_screening(subject: Subject) -> Quote:
    from cestea_cli.costing.screening.step_counts import estimate_for

    has_offsites = subject.rules.method.data.get("installed_includes_offsites") == "true"
    line = estimate_for(subject.source, subject.screening, has_offsites)
    return Quote(line, line.citation, "installed")


_QUOTERS = {
    "reference_cost": _by_escalation,
    "specific_cost": _by_specific_cost,
    "cost": _by_quotation,
    "curve": by_curve,
    "fabrication": _by_fabrication,
    "screening": _by_screening,
}
