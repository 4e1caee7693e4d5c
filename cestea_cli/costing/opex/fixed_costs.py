"""Fixed costs that a plant states or estimates itself: its own entries, and operating labor."""

from cestea_cli import equations
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.product import Product
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.diagnostics import Place, suggest
from cestea_cli.ledger.expression import Expr, constant, quantity, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant import data_files
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.formulas import named_with_escalation
from cestea_cli.plant.over_time.timeline import escalated, timeline_of
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.unused import WAYS_OF_LABOR
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

_STANDARD = ("labor", "stack_replacement", "working_capital_interest")


def write_own_fixed_cost(method: Method, product: Product, entry: InputBlock) -> None:
    """Write a fixed cost of the plant file: an amount, or so much per product, or a share of FCI or of revenue."""
    if entry.id in (*method.table("fixed"), *_STANDARD):
        fix = "choose another id; set the method's own cost under factors or labor"
        raise entry.error(None, "duplicate", f"the method already has a fixed cost '{entry.id}'", fix)
    way = entry.one_of("annual_cost", "per_product", "share_of_fci", "share_of_revenue")
    only_with(entry, way, item="share_of_fci", escalation="annual_cost or per_product or share_of_fci")
    if way == "per_product":
        cost = product.per_unit(entry.number(way), entry, way) * product.production
    elif way == "share_of_revenue":
        cost = entry.number(way) * _revenue(product, entry)
    else:
        cost = entry.number(way) * capital_of(entry) if way == "share_of_fci" else entry.number(way)
    line = add_yearly_cost(entry, f"fixed.{entry.id}", escalated(entry, cost), entry.name, entry.text("citation", ""))
    line.mark(Kind.FIXED_COST, entry.id)


def _revenue(product: Product, entry: InputBlock) -> Expr:
    """Return the product's yearly revenue, in real terms."""
    if "price" not in product.block:
        fix = "add product.price; the minimum selling price does not depend on which price you give"
        raise entry.error("share_of_revenue", "missing", "a share of revenue needs the product's price", fix)
    price = product.per_unit(read_price(product.block), product.block, "price")
    return named_with_escalation(timeline_of(entry), "product.price", price) * product.sold


def add_yearly_cost(block: InputBlock, name: str, cost: Expr, label: str, citation: str) -> Line:
    """Add the line of a yearly cost, at its levelized value if it changes over time."""
    levelized = timeline_of(block).levelized(name, cost.to(MONEY_PER_YEAR), label)
    return block.ledger.add(name, levelized, None, label, citation)


def only_with(entry: InputBlock, way: str, **needs: str) -> None:
    """Refuse each key that does not go with `way`, the key by which the entry is given."""
    for key, needed in needs.items():
        if key in entry and way not in needed.split(" or "):
            raise entry.error(key, "conflict", f"'{key}' goes with {needed}, not with {way}", "remove one of them")


def capital_of(entry: InputBlock) -> Expr:
    """Return the FCI to which an entry's share applies: that of its `item`, or the whole plant's."""
    if "item" not in entry:
        return entry.resolve_line("fci")
    name, root = entry.text("item"), timeline_of(entry).root
    if name not in (items := root.node.block("equipment")):
        raise entry.error("item", "value", f"the plant has no item '{name}'", suggest(name, items))
    entry.resolve_line(f"fci.{name}")
    return item_fci(root.section("economics"), name)


def item_fci(economics: InputBlock, name: str) -> Expr:
    """Return an item's FCI, including the capital factor."""
    own = economics.ledger[f"fci.{name}"]
    return own * economics.number("capital_factor") if "capital_factor" in economics else own


_WESSEL_RANGE = "136 t/d"


def write_labor(labor: InputBlock, rules: AppliedMethod, product: Product, items: list[Item]) -> None:
    rule = rules.method.data.get("labor", "none")
    if labor.text("method_staff") == "true":
        _require_positions(labor, rules)
    if any(way in labor for way in WAYS_OF_LABOR) and labor.text("method_staff") != "true":
        rule = labor.one_of(*WAYS_OF_LABOR)
    elif rule == "staff" and "steps" not in labor:
        labor = labor.over(rules.method.table("staff"), Place(rules.source, origin="default"))
    elif rule in ("none", "staff") and labor.node:
        rule = "wessel"
    citation = ""
    if rule == "annual_cost":
        cost = labor.number("annual_cost")
    elif rule == "staff":
        cost, citation = _staff(product, labor), "Olszewski et al. 2017, Eqs. 30 and 31"
    elif rule == "turton":
        steps = {"steps": lambda: _steps(labor, len(items), "one for each item")}
        cost = model_result("turton_operators", labor, "labor", steps)
    elif rule == "none":
        cost = constant(0, MONEY_PER_YEAR)
    else:
        cost = _by_steps(product, labor, items)
    line = add_yearly_cost(labor, "fixed.labor", escalated(labor, cost), "Operating labor", citation)
    line.mark(Kind.FIXED_COST, "labor")


def _require_positions(labor: InputBlock, rules: AppliedMethod) -> None:
    """Refuse an id that the method lacks: under `method_staff`, it is a typo and not a new position."""
    known, staff = rules.method.table("staff").get("staff", {}), labor.section("staff")
    if rules.method.data.get("labor") != "staff" or any(
        key in labor for key in ("steps", *WAYS_OF_LABOR) if key != "staff"
    ):
        message = f"this plant takes no staff from the method {rules.method.name}"
        raise labor.error("method_staff", "path", message, "list whole positions under labor.staff")
    for name in [name for name in staff.node if name not in known]:
        raise staff.error(name, "path", f"the method has no position '{name}'", suggest(name, known))


def _by_steps(product: Product, labor: InputBlock, items: list[Item]) -> Expr:
    """Return the cost of labor from the hours per process step: read from Peters' chart, or by Wessel's equation."""
    model = data_files.entries("models")["wessel"]
    if "hours_per_day_per_step" in labor:
        hours = labor.number("hours_per_day_per_step")
        hours = hours if hours.fits(ONE) else hours.to("h").relabel(parse_unit("h/d"))
    else:
        message = "labor is estimated with Wessel's equation, which gives about 10 % less than CESTEA's chart"
        labor.warn(None, "labor-estimate", message, severity="note")
        coefficient = quantity(model["constants"][labor.keyword("automation")])
        capacity = _daily_capacity(product, labor) / quantity("1 kg/d")
        hours = equations.wessel_hours(capacity, coefficient) * quantity("1 h/d")
    hours = labor.ledger.add("labor.hours", hours, "h/d", "Hours", model["citation"])
    sections = len({canonical(item.group) for item in items if item.group})
    steps = _steps(labor, max(1, sections), "one for each section label" if sections else "as no item has a section")
    labor.check(steps >= 1, "steps", "range", "a plant has at least 1 step", "for no labor, write annual_cost: 0 ¤/a")
    cost = equations.labor_cost(hours, steps, quantity("8000 h/a"), labor.number("wage"))
    return labor.ledger.add("labor.cost", cost, MONEY_PER_YEAR, "Cost", model["citation"])


def _steps(labor: InputBlock, default: int, reason: str) -> Expr:
    """Return the number of process steps, and say where it comes from if the plant does not give it."""
    if "steps" not in labor:
        message = f"labor is for {default} process step{'' if default == 1 else 's'}, {reason}"
        labor.warn(None, "labor-steps", message, "labor.steps sets the number", "note")
    return labor.number("steps", default)


def _daily_capacity(product: Product, labor: InputBlock) -> Expr:
    yearly = product.capacity("t/a")
    written = product.block.number("rate") if "rate" in product.block else product.production
    rate = product.substance.convert(written, "kg/d")
    if yearly is None:
        message = f"labor is estimated from the product's mass, but its rate is in {written.unit}"
        fix = "give the product an lhv or density, or give labor an annual_cost or hours_per_day_per_step"
        raise product.block.error("rate", "missing", message, fix)
    daily = product.economics.on_design_basis(yearly, "kg/d") if rate is None else rate
    assert daily is not None
    daily = timeline_of(labor).peak(daily)
    message = f"Wessel's equation is extrapolated above {_WESSEL_RANGE}"
    fix = "hours_per_day_per_step takes a reading from Peters' chart"
    labor.check(daily <= quantity(_WESSEL_RANGE), None, "labor-extrapolated", message, fix, "note")
    return daily


def _staff(product: Product, labor: InputBlock) -> Expr:
    """Return Σ count × (capacity / reference)^exponent × salary (Olszewski et al. 2017, Eqs. 30 and 31)."""

    def size_ratio() -> Expr:
        reference_rate = product.economics.yearly_amount(labor, "reference_rate", at_design=True)
        if (capacity := product.capacity(reference_rate.unit)) is None:
            message = (
                f"the staff is for a rate in {reference_rate.unit}, but the product is in {product.production.unit}"
            )
            raise labor.error("reference_rate", "unit", message, "use the product's kind of unit, or give it an lhv")
        if "labor.size_ratio" not in labor.ledger:
            ratio = timeline_of(labor).peak(capacity) / reference_rate
            labor.ledger.add("labor.size_ratio", ratio, ONE, "Capacity over the staff's reference")
        return labor.ledger["labor.size_ratio"]

    def position(entry: InputBlock) -> Expr:
        people = entry.number("count")
        if "scaling_factor" in entry:
            people = people * size_ratio() ** entry.number("scaling_factor")
        return labor.ledger.add(f"staff.{entry.id}", people * entry.number("salary"), MONEY_PER_YEAR, entry.name)

    return total(labor.section("staff").each(position), MONEY_PER_YEAR)
