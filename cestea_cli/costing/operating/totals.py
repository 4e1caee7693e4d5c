"""From variable and fixed costs to CCOP, TCOP and LCOP."""

from collections.abc import Callable
from functools import partial

from cestea_cli.costing.context import MONEY_PER_YEAR, Context, per_year
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.ratio_factors import item_factor
from cestea_cli.costing.operating.streams import Stream, read_price
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import refuse
from cestea_cli.ledger.expression import Expr, annuity, constant, total
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.values.section import Section
from cestea_cli.units.unit import ONE

_RULES = ("formula", "per_item", "share_of_ccop")


def write_variable_total(context: Context, streams: list[Stream]) -> None:
    credits = total((stream.cost for stream in streams if stream.kind == "byproduct"), MONEY_PER_YEAR)
    context.ledger.add("credits", credits, MONEY_PER_YEAR, "By-product credits", context.method.cite("vcop"))
    context.add("vcop", total(context.ledger.under("variable"), MONEY_PER_YEAR), None, "VCOP")


def write_own_fixed_cost(context: Context, entry: Section) -> None:
    if entry.id in (*context.method.table("fixed"), "labor", "stack_replacement", "working_capital_interest"):
        fix = "choose another id; set the method's own cost under factors or labor"
        raise entry.error(None, "duplicate", f"the method already has a fixed cost '{entry.id}'", fix)
    cost = entry.number("annual_cost")
    context.ledger.add(f"fixed.{entry.id}", cost, MONEY_PER_YEAR, entry.name, entry.text("citation", ""))


def write_fixed_costs(context: Context, items: list[Item]) -> None:
    ledger, rules = context.ledger, context.method.tree.block("fixed")
    shares = {}

    def resolve(name: str) -> Expr:
        return context.factor(name) if name in context.method.table("factors") else context.resolve_line(name)

    def add(name: str, cost: Expr) -> Line:
        about = context.method.table("fixed")[name]
        citation = about.get("citation", context.method.cite("fcop"))
        return ledger.add(f"fixed.{name}", cost, MONEY_PER_YEAR, about["label"], citation)

    for name in rules:
        rule = rules.block(name)
        if len(given := [key for key in _RULES if key in rule]) != 1:
            raise refuse("method", f"'{name}' needs exactly one of {', '.join(_RULES)}", "keep one", rule.place)
        if given == ["share_of_ccop"]:
            shares[name] = context.method_formula(rule["share_of_ccop"], resolve, lambda share: share.to(ONE))
        elif given == ["formula"]:
            add(name, context.method_formula(rule["formula"], resolve, per_year))
        else:
            add(name, total((_item_cost(context, rule, item, resolve) for item in items), MONEY_PER_YEAR))
    _write_working_capital_interest(context)
    others = ledger.under("fixed")
    share = ledger.add("ccop.share", total(shares.values(), ONE), ONE, "Costs that are shares of CCOP")
    message = "the shares of CCOP add up to 100 % or more"
    context.root.check(share < 1, "factors", "range", message, f"lower {', '.join(shares)}")
    ccop = context.add("ccop", total([ledger["vcop"], *others]) / (1 - share), None, "CCOP")
    context.add("fcop", total([*others, *(add(name, part * ccop) for name, part in shares.items())]), None, "FCOP")


def _item_cost(context: Context, rule: Block, item: Item, otherwise: Callable[[str], Expr]) -> Expr:
    def resolve(name: str) -> Expr:
        if name == "purchased":
            return item.purchased
        if name == "installed":
            return item.times_base(lambda source: source.ratios.installed)
        if name == "fci":
            own = context.ledger[f"fci.{item.section.id}"]
            return own * context.economics.number("capital_factor") if "capital_factor" in context.economics else own
        factor = item_factor(context, item.sources[0].traits, name)
        return otherwise(name) if factor is None else factor

    return context.method_formula(rule["per_item"], resolve, per_year)


def _write_working_capital_interest(context: Context) -> None:
    economics, working_capital = context.economics, context.ledger["wc"]
    rule = economics.keyword("working_capital_interest", context.method.data.get("working_capital_interest", "none"))
    cost, citation = constant(0, MONEY_PER_YEAR), ""
    if rule == "simple":
        cost = per_year(economics.number("interest_rate") * working_capital)
    elif rule == "compound":
        lifetime, citation = economics.number("lifetime"), "Dossow et al. 2024, Eq. 6, spread over the lifetime"
        cost = working_capital * (((1 + economics.number("interest_rate")) ** lifetime.number_in("a") - 1) / lifetime)
    context.ledger.add("fixed.working_capital_interest", cost, MONEY_PER_YEAR, "Interest on working capital", citation)


def write_levelized_cost(context: Context, product: Product) -> None:
    ledger, cite = context.ledger, context.method.cite("lcop")
    factor = annuity(context.economics.number("interest_rate"), context.amortization)
    factor = ledger.add("annuity_factor", factor, None, "Annuity factor", context.method.cite("depreciation"))
    depreciation = context.add("depreciation", ledger["fci"] * factor, "money/a", "Depreciation")
    tcop = context.add("tcop", ledger["ccop"] + depreciation, None, "TCOP")
    unit_cost = tcop / product.production
    lcop = product.report("lcop", unit_cost, "LCOP", cite)
    product.report("lcop_without_depreciation", ledger["ccop"] / product.production, "LCOP without depreciation", cite)
    message, fix = (
        "the credits are larger than the costs, so LCOP is negative",
        "check the by-products' prices and units",
    )
    context.root.check(lcop >= 0, "streams", "negative-lcop", message, fix, "warning")
    if "bands" in product.section:
        _write_band(context, product, unit_cost)
    if "delivery" in context.root:
        _write_delivery(context, product, unit_cost)


def _write_band(context: Context, product: Product, unit_cost: Expr) -> None:
    bands = product.section.section("bands")
    entries = [bands.section(name) for name in bands.node]
    if not entries or "max" in entries[-1]:
        raise bands.error(None, "value", "the last band must be open above", "end with one like 'too dear: {}'")
    ends = [product.per_unit(entry.number("max"), entry, "max") for entry in entries[:-1]]
    for entry, lower, upper in zip(entries[1:], ends, ends[1:], strict=False):
        entry.check(
            upper > lower, "max", "range", "this band ends below the one before it", "list them from the lowest up"
        )
    context.ledger.add("band", total([constant(1), *(unit_cost > end for end in ends)]), ONE, "Band of LCOP, from 1 up")


def _write_delivery(context: Context, product: Product, unit_cost: Expr) -> None:
    delivery, citation = context.root.section("delivery"), "Schorn et al. 2021, section 2.2"
    per_unit = partial(product.per_unit, section=delivery)
    parts = [per_unit(delivery.number("cost"), key="cost")] if "cost" in delivery else []
    if "rate" in delivery or "distance" in delivery or not parts:
        parts.append(per_unit(read_price(delivery, "rate") * delivery.number("distance"), key="rate"))
    product.report("shipping", total(parts), "Shipping", citation)
    product.report("delivered_cost", unit_cost + total(parts), "Delivered cost", citation)
