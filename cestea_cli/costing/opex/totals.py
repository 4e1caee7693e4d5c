"""From variable and fixed costs to CCOP, TCOP and LCOP."""

from collections.abc import Callable
from functools import partial

from cestea_cli import equations
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.ratio_factors import item_factor
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY_PER_YEAR, per_year
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost, item_fci
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import input_error, some_of
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_RULES = ("formula", "per_item", "share_of_ccop")


def write_variable_total(rules: AppliedMethod, streams: list[Stream]) -> None:
    """Write VCOP, the sum of the variable costs. Those of by-products are negative."""
    credits = total((stream.cost for stream in streams if stream.kind == "byproduct"), MONEY_PER_YEAR)
    rules.ledger.add("credits", credits, MONEY_PER_YEAR, "By-product credits", rules.method.cite("vcop"))
    vcop = rules.add("vcop", total(rules.ledger.under("variable"), MONEY_PER_YEAR), None, "VCOP")
    rules.ledger.key_figures.append(vcop.mark(Kind.TOTAL))


def _add_method_cost(root: InputBlock, rules: AppliedMethod, name: str, cost: Expr) -> Line:
    about = rules.method.table("fixed")[name]
    citation = about.get("citation", rules.method.cite("fcop"))
    return add_yearly_cost(root, f"fixed.{name}", cost, about["label"], citation).mark(Kind.FIXED_COST, name)


def write_method_costs(
    root: InputBlock, rules: AppliedMethod, economics: Economics, items: list[Item]
) -> dict[str, Expr]:
    """Write the method's fixed costs. Those that are a share of CCOP are returned as shares instead."""
    fixed, add, shares = rules.method.tree.block("fixed"), partial(_add_method_cost, root, rules), {}
    waiting = list(fixed)

    def resolve(name: str) -> Expr:
        group, _, cost = name.partition(".")
        if group == "fixed" and cost in waiting and "share_of_ccop" not in fixed.block(cost):
            write(cost)  # A method that extends another may name a cost that it lists later.
        return rules.factor(name) if name in rules.method.table("factors") else root.resolve_line(name)

    def write(name: str) -> None:
        rule = fixed.block(name)
        waiting.remove(name)
        if len(given := [key for key in _RULES if key in rule]) != 1:
            raise input_error("method", f"'{name}' needs exactly one of {', '.join(_RULES)}", "keep one", rule.place)
        if given == ["share_of_ccop"]:
            shares[name] = rules.formula(rule["share_of_ccop"], resolve, lambda share: share.to(ONE))
        elif given == ["formula"]:
            add(name, rules.formula(rule["formula"], resolve, per_year))
        else:
            add(name, total((_item_cost(rules, economics, rule, item, resolve) for item in items), MONEY_PER_YEAR))

    while waiting:
        write(waiting[0])
    return shares


def write_cash_costs(root: InputBlock, rules: AppliedMethod, shares: dict[str, Expr]) -> None:
    """Write FCOP and CCOP, which is the operating expenditure (OPEX)."""
    ledger, add = rules.ledger, partial(_add_method_cost, root, rules)
    others = ledger.under("fixed")
    share = ledger.add("ccop.share", total(shares.values(), ONE), ONE, "Costs that are shares of CCOP")
    timeline_of(root).require_constant(share, "a share of CCOP")
    message = "the shares of CCOP add up to 100 % or more"
    root.check(share < 1, "factors", "range", message, f"lower {', '.join(shares)}")
    ccop = rules.add("ccop", equations.cash_cost_of_production([ledger["vcop"], *others], share), None, "CCOP")
    fcop = rules.add("fcop", total([*others, *(add(name, part * ccop) for name, part in shares.items())]), None, "FCOP")
    ledger.key_figures += [fcop.mark(Kind.TOTAL), ccop.mark(Kind.TOTAL)]


def _item_cost(
    rules: AppliedMethod, economics: Economics, rule: Block, item: Item, otherwise: Callable[[str], Expr]
) -> Expr:
    def resolve(name: str) -> Expr:
        if name == "purchased":
            return item.purchased
        if name == "installed":
            return item.times_base(lambda source: source.ratios.installed)
        if name == "fci":
            return item_fci(economics, item.block.id)
        factor = item_factor(rules, item.sources[0].traits, name)
        return otherwise(name) if factor is None else factor

    return rules.formula(rule["per_item"], resolve, per_year)


def write_working_capital_interest(method: Method, economics: Economics) -> None:
    """Write the yearly interest on the working capital: simple, compound or none."""
    rule = economics.keyword("working_capital_interest", method.data.get("working_capital_interest", "none"))
    cost, citation = constant(0, MONEY_PER_YEAR), ""
    if rule == "simple":
        cost = per_year(economics.number("interest_rate") * economics.resolve_line("wc"))
    elif rule == "compound":
        lifetime, citation = economics.number("lifetime"), "Dossow et al. 2024, Eq. 6, spread over the lifetime"
        rate, capital = economics.number("interest_rate"), economics.resolve_line("wc")
        cost = per_year(equations.working_capital_interest(capital, rate, lifetime.number_in("a")))
    economics.ledger.add(
        "fixed.working_capital_interest", cost, MONEY_PER_YEAR, "Interest on working capital", citation
    ).mark(Kind.FIXED_COST, "working_capital_interest")


def write_levelized_cost(root: InputBlock, rules: AppliedMethod, economics: Economics, product: Product) -> Expr:
    """Write TCOP and LCOP, and return LCOP in the product's own unit."""
    ledger, cite, depreciation = rules.ledger, rules.method.cite("lcop"), rules.ledger["depreciation"]
    tcop = rules.add("tcop", equations.total_cost_of_production(ledger["ccop"], depreciation), None, "TCOP")
    tcop.mark(Kind.TOTAL)
    unit_cost = equations.levelized_cost(tcop * product.share, product.production)
    lcop = product.report("lcop", unit_cost, "LCOP", cite).mark(Kind.TOTAL)
    ledger.key_figures += [depreciation, tcop, product.production, lcop]
    product.report("lcop_without_depreciation", product.unit_cost(ledger["ccop"]), "LCOP without depreciation", cite)
    message = "the credits are larger than the costs, so LCOP is negative"
    fix = "check the by-products' prices and units"
    root.check(lcop >= 0, "streams", "negative-lcop", message, fix, "warning")
    _note_levelizing(economics, tcop, product.production)
    return unit_cost


def _note_levelizing(economics: Economics, *lines: Line) -> None:
    timeline = timeline_of(economics)
    for line in economics.ledger.under("variable") if timeline.is_laid_out else ():
        if not timeline.is_levelized(line):
            timeline.require_constant(line, line.local_name)
    if causes := {cause.path: cause for line in lines for cause in timeline.causes(line)}:
        first, rate = next(iter(causes.values())), 100 * economics.number("interest_rate").mean
        named = some_of(causes, 4)
        message = (
            f"LCOP and its parts are levelized over {timeline.lifetime.mean:g} years at {rate:g} %, "
            f"without inflation, because they change with {named}"
        )
        first.block.warn(first.key, "levelized", message, severity="note")
