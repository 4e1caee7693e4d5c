"""Parts that wear out before the plant does: electrolyzer stacks, and items with a lifetime of their own."""

from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.wear import Life, purchases_until, read_life, write_ages, yearly_wear
from cestea_cli.diagnostics import located, some_of
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, annuity, apply, ceil, maximum, minimum, quantity, total, where
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import named_entry, with_entry_defaults
from cestea_cli.plant.over_time.timeline import Timeline, timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_CITATION = "Dossow et al. 2024, section 2.3.2"
_NOTABLE_SHARE_OF_LCOP = 0.01


class WornPart(NamedTuple):
    """An item, or its stack, with the cost of one replacement."""

    item: InputBlock
    is_stack: bool
    cost: Expr
    life: Life


def write_stacks(rules: AppliedMethod, economics: Economics, items: list[Item]) -> list[WornPart]:
    """Write the yearly cost of replacing stacks and items, and return those parts."""
    stacks, bought_again, timeline = [], [], timeline_of(economics)
    for item in [item for item in items if "stack" in item.block or "lifetime" in item.block]:
        with item.block.inputs.findings.collecting(), located(item.block.place, item.block.path):
            if "stack" in item.block:
                stacks.append(_stack(rules, economics, item))
            if "lifetime" in item.block:
                life = read_life(economics, item.block, "lifetime", item.block)
                bought_again.append(WornPart(item.block, False, item.purchased, life))
    # CESTEA's rule: each year pays for the share of a stack's life that it uses.
    charges = (cost * life.wear if timeline.changes(life.wear) else cost / life.years for _, _, cost, life in stacks)
    yearly = total(charges, MONEY_PER_YEAR)
    line = add_yearly_cost(economics, "fixed.stack_replacement", yearly, "Stack replacement", _CITATION)
    line.mark(Kind.FIXED_COST, "stack_replacement")
    if bought_again and not economics.recovers_per_item:
        yearly = total(_write_replacement_charge(economics, part) for part in bought_again)
        line = add_yearly_cost(economics, "fixed.equipment_replacement", yearly, "Equipment bought again", "")
        line.mark(Kind.FIXED_COST, "equipment_replacement")
    _note_missing_stacks(timeline.root, items)
    return [*stacks, *bought_again]


def _stack(rules: AppliedMethod, economics: Economics, item: Item) -> WornPart:
    """Write a stack's cost, purchased cost × share × (1 + installation), and its life in years."""
    stack, citation = item.block.section("stack"), _CITATION
    if not item.block.is_mapping("stack") or "library" in stack:
        entry = named_entry(*((stack, "library") if "library" in stack else (item.block, "stack")), "stack")
        stack, citation = with_entry_defaults(stack, entry), entry.cited
    cost = item.purchased * stack.number("share") * (1 + rules.factor("stack_installation"))
    life = read_life(economics, stack, "lifetime", item.block)
    if life.is_in_hours:
        message = "a stack that lasts under 1,000 h is implausible"
        fix = "a bare number means hours; write 8 a for years"
        stack.check(stack.number("lifetime") >= quantity("1000 h"), "lifetime", "implausible", message, fix, "warning")
    name, ledger = item.block.id, rules.ledger
    cost = ledger.add(f"stack.{name}.cost", cost, MONEY, "One replacement, installed", citation)
    years = ledger.add(f"stack.{name}.life", life.years, "a", "Years between replacements", citation)
    years.may_be_undefined = True  # a stack that never runs lasts for ever
    _note_if_never_replaced(stack, economics, cost.mark(Kind.EQUIPMENT, name), years.mark(Kind.EQUIPMENT, name))
    return WornPart(item.block, True, cost, life._replace(years=years))


def _note_if_never_replaced(stack: InputBlock, economics: Economics, cost: Line, life: Line) -> None:
    ledger = stack.ledger

    def detail() -> str:
        charge = cost / life
        per_product = charge / ledger["production"]
        return f"it lasts {ledger.show(life, 3)}, yet adds {ledger.show(charge)} or {ledger.show(per_product)}"

    message = "CESTEA's rule charges for a replacement, although the stack lasts longer than the plant"
    fix = "stack: null leaves the charge out; the cash flow has none"
    stack.check(life < economics.number("lifetime"), None, "stack-outlives-plant", message, fix, "note", detail)


def _note_missing_stacks(root: InputBlock, items: list[Item]) -> None:
    planned = root.node.block("finance").block("replacements")
    replaced = {str(planned.block(name).get("item")) for name in planned}
    electrolyzers = (item.block for item in items if item.plant_type == "electrolyzer")
    if lacking := [it for it in electrolyzers if not ("stack" in it or "lifetime" in it or it.id in replaced)]:
        names, example = some_of((item.id for item in lacking), 3), "stack: {share: 40 %, lifetime: 60000 h}"
        message = f"no stack replacement is charged for {names}; add it like {example}"
        lacking[0].warn(None, "no-stack", message, severity="note")


def _write_replacement_charge(economics: Economics, part: WornPart) -> Line:
    """Write the yearly charge for buying an item again: the present value of the purchases, as an annuity."""
    rate, lifetime = economics.number("interest_rate"), economics.number("lifetime")
    if (timeline := timeline_of(economics)).changes(part.life.wear):
        purchases = _discounted_purchases(timeline, part, rate)
    else:
        life = minimum(part.life.years, lifetime)
        discount = (1 + rate) ** -life.number_in("a")
        purchases = discount * apply(ops.GEOMETRIC_SUM, ONE, discount, maximum(ceil(lifetime / life) - 1, 0))
    name, label = f"{part.item.path}.replacement", f"{part.item.name}, bought again"
    line = economics.ledger.add(name, part.cost * purchases * annuity(rate, lifetime), MONEY_PER_YEAR, label)
    return line.mark(Kind.EQUIPMENT, part.item.id)


def _discounted_purchases(timeline: Timeline, part: WornPart, rate: Expr) -> Expr:
    """Return Σ (1 + i)^−t over the times t at which the item's hours reach a whole number of lives."""
    wear = yearly_wear(timeline, part.life)
    ages = write_ages(timeline, part.item.path, {year: wear[year] * timeline.operating(year) for year in wear})
    done, values = purchases_until(ages), []
    for year in timeline.years:
        count, life = done[year] - done[year - 1], 1 / wear[year]
        first = year - 1 + (done[year - 1] + 1 - ages[year - 1]) * life
        value = (1 + rate) ** -first * apply(ops.GEOMETRIC_SUM, ONE, (1 + rate) ** -life, count)
        label = f"Discounted purchases of {part.item.name}"
        values.append(timeline.line(f"purchases.{part.item.path}", year, where(count > 0, value, 0), label))
    return total(values)


def note_unused_life(economics: Economics, worn: list[WornPart]) -> None:
    """Say if LCOP pays for much life that replacements still have when the plant closes.

    That part is the yearly charge for all purchases of an item, less its annuity over its own life.
    """
    if "fixed.equipment_replacement" not in (ledger := economics.ledger):
        return
    rate, lifetime, surpluses = economics.number("interest_rate"), economics.number("lifetime"), {}
    for item, _, cost, life in [part for part in worn if not part.is_stack]:
        over_own_life = annuity(rate, minimum(life.years, lifetime))
        surpluses[item] = ledger[f"{item.path}.replacement"] + cost * (annuity(rate, lifetime) - over_own_life)
    share = (total(surpluses.values()) / (1 - ledger["ccop.share"]) / ledger["tcop"]).to(ONE)
    message = "LCOP pays for life that replacements have left when the plant closes"

    def detail() -> str:
        return f"{100 * share.mean:.1f} % of it; economics.capital_recovery: per_item leaves that out"

    largest = max(surpluses, key=lambda item: surpluses[item].mean)
    largest.check(share <= _NOTABLE_SHARE_OF_LCOP, "lifetime", "unused-life", message, "", "note", detail)
