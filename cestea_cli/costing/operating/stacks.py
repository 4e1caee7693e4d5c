"""Electrolyzer stacks, which wear out before the plant does."""

from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.rules import Rules
from cestea_cli.diagnostics import located
from cestea_cli.ledger.expression import quantity, total
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.library.entries import beneath, named_entry

_CITATION = "Dossow et al. 2024, section 2.3.2"


class Stack(NamedTuple):
    cost: Line
    life: Line


def write_stacks(rules: Rules, economics: Economics, items: list[Item]) -> list[Stack]:
    stacks = []
    for item in items:
        with item.section.inputs.findings.collecting(), located(item.section.place, item.section.path):
            if "stack" in item.section:
                stacks.append(_stack(rules, economics, item))
    yearly = total((stack.cost / stack.life for stack in stacks), MONEY_PER_YEAR)
    rules.ledger.add("fixed.stack_replacement", yearly, MONEY_PER_YEAR, "Stack replacement", _CITATION)
    return stacks


def _stack(rules: Rules, economics: Economics, item: Item) -> Stack:
    stack, citation = item.section.section("stack"), _CITATION
    if not item.section.is_mapping("stack") or "library" in stack:
        entry = named_entry(*((stack, "library") if "library" in stack else (item.section, "stack")), "stack")
        stack, citation = beneath(stack, entry), entry.cited
    cost = item.purchased * stack.number("share") * (1 + rules.factor("stack_installation"))
    life = stack.number("lifetime")
    if life.fits("h"):
        message, fix = (
            "a stack that lasts under 1,000 h is implausible",
            "a bare number means hours; write 8 a for years",
        )
        stack.check(life >= quantity("1000 h"), "lifetime", "implausible", message, fix, "warning")
        life = life / economics.full_load_hours(item.section)
    name, ledger = f"stack.{item.section.id}", rules.ledger
    return Stack(
        ledger.add(f"{name}.cost", cost, MONEY, "One replacement, installed", citation),
        ledger.add(f"{name}.life", life, "a", "Years between replacements", citation),
    )
