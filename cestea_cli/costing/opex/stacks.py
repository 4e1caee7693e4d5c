"""Parts that wear out before the plant does: electrolyzer stacks, and items with a lifetime of their own."""

from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.diagnostics import located
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, annuity, apply, ceil, maximum, quantity, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import named_entry, with_entry_defaults
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_CITATION = "Dossow et al. 2024, section 2.3.2"


class WornPart(NamedTuple):
    """The cost of one replacement, the years between replacements, and the line of FCOP that charges for them."""

    cost: Expr
    life: Expr
    charged_in: Line


def write_stacks(rules: AppliedMethod, economics: Economics, items: list[Item]) -> list[WornPart]:
    """Write the yearly cost of stack replacement, Σ cost of a stack / its life (Dossow et al. 2024, section 2.3.2)."""
    stacks, bought_again = [], []
    for item in [item for item in items if "stack" in item.section or "lifetime" in item.section]:
        with item.section.inputs.findings.collecting(), located(item.section.place, item.section.path):
            if "stack" in item.section:
                stacks.append(_stack(rules, economics, item))
            if "lifetime" in item.section:
                bought_again.append(_bought_again(economics, item))
    yearly = total((cost / life for cost, life in stacks), MONEY_PER_YEAR)
    line = add_yearly_cost(economics, "fixed.stack_replacement", yearly, "Stack replacement", _CITATION)
    line.mark(Kind.FIXED_COST, "stack_replacement")
    parts = [WornPart(cost, life, line) for cost, life in stacks]
    if bought_again:
        yearly = total(part.charged_in for part in bought_again)
        line = add_yearly_cost(economics, "fixed.equipment_replacement", yearly, "Equipment bought again", "")
        line.mark(Kind.FIXED_COST, "equipment_replacement")
        parts += [part._replace(charged_in=line) for part in bought_again]
    return parts


def life_in_years(economics: Economics, owner: InputBlock, key: str) -> Expr:
    """Return a life in years: as written, or operating hours divided by the levelized full-load hours."""
    life = owner.number(key)
    if life.fits("h"):
        life = life / timeline_of(owner).held(economics.full_load_hours(owner))
    return life.to("a")


def _stack(rules: AppliedMethod, economics: Economics, item: Item) -> tuple[Line, Line]:
    """Write a stack's cost, purchased cost × share × (1 + installation), and its life in years."""
    stack, citation = item.section.section("stack"), _CITATION
    if not item.section.is_mapping("stack") or "library" in stack:
        entry = named_entry(*((stack, "library") if "library" in stack else (item.section, "stack")), "stack")
        stack, citation = with_entry_defaults(stack, entry), entry.cited
    cost = item.purchased * stack.number("share") * (1 + rules.factor("stack_installation"))
    life = stack.number("lifetime")
    if life.fits("h"):
        message = "a stack that lasts under 1,000 h is implausible"
        fix = "a bare number means hours; write 8 a for years"
        stack.check(life >= quantity("1000 h"), "lifetime", "implausible", message, fix, "warning")
        life = life / economics.full_load_hours(item.section)
    name, ledger = f"stack.{item.section.id}", rules.ledger
    cost = ledger.add(f"{name}.cost", cost, MONEY, "One replacement, installed", citation).mark(
        Kind.EQUIPMENT, item.section.id
    )
    life = ledger.add(f"{name}.life", life, "a", "Years between replacements", citation).mark(
        Kind.EQUIPMENT, item.section.id
    )
    life.may_be_undefined = True  # a stack that never runs lasts for ever
    _note_if_never_replaced(stack, economics, cost, life)
    return cost, life


def _note_if_never_replaced(stack: InputBlock, economics: Economics, cost: Line, life: Line) -> None:
    ledger = stack.ledger

    def detail() -> str:
        charge = cost / life
        per_product = charge / ledger["production"]
        return f"it lasts {ledger.show(life, 3)}, yet adds {ledger.show(charge)} or {ledger.show(per_product)}"

    message = "CESTEA's rule charges for a replacement, although the stack lasts longer than the plant"
    fix = "stack: null leaves the charge out; the cash flow has none"
    stack.check(life < economics.number("lifetime"), None, "stack-outlives-plant", message, fix, "note", detail)


def _bought_again(economics: Economics, item: Item) -> WornPart:
    """Write the yearly charge for buying an item again: the present value of the purchases, as an annuity."""
    rate, lifetime = economics.number("interest_rate"), economics.number("lifetime")
    life = life_in_years(economics, item.section, "lifetime")
    discount = (1 + rate) ** -life.number_in("a")
    purchases = apply(ops.GEOMETRIC_SUM, ONE, discount, maximum(ceil(lifetime / life) - 1, 0))
    charge = item.purchased * discount * purchases * annuity(rate, lifetime)
    name, label = f"equipment.{item.section.id}.replacement", f"{item.section.name}, bought again"
    line = economics.ledger.add(name, charge, MONEY_PER_YEAR, label).mark(Kind.EQUIPMENT, item.section.id)
    return WornPart(item.purchased, life, line)
