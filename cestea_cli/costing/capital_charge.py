"""The yearly charge for the capital: the capital recovery factor, and the interest during construction."""

from cestea_cli import equations
from cestea_cli.costing.economics import Economics, construction_years
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import item_fci
from cestea_cli.costing.opex.wear import read_life
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, minimum, quantity, total, where
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_LABEL = "Capital with interest during construction, over overnight capital"
_RULE = "equal payments at the start of each year of construction"


def construction_factor(rate: Expr, years: Expr) -> Expr:
    """Return (1 + i) ((1 + i)^n − 1) / (i n), the value at start-up of 1 that is paid in n equal yearly parts.

    >>> [round(construction_factor(constant(0.085), constant(years)).mean, 6) for years in (1, 3)]
    [1.085, 1.179838]
    """
    return where(years > 0, (1 + rate) * apply(ops.GEOMETRIC_SUM, ONE, 1 + rate, years) / years, 1)


def write_capital_as_spent(rules: AppliedMethod, economics: Economics, items: list[Item]) -> None:
    """Write the total as-spent capital (TASC), if the plant or its method counts the time of construction."""
    factor, timed = _plant_factor(rules, economics), [item for item in items if _has_own_factor(economics, item)]
    if factor.is_constant and not timed:
        return
    beyond = (item_fci(economics, item.block.id) * (_item_factor(rules, economics, item) - factor) for item in timed)
    rules.add("tasc", total([rules.ledger["tci"] * factor, *beyond]), None, "TASC").mark(Kind.CAPITAL)


def write_capital_charge(rules: AppliedMethod, economics: Economics, items: list[Item]) -> None:
    """Write the yearly capital charge, which the method calls depreciation.

    charge = (FCI + owner's costs) × construction factor × capital recovery factor, item by item if they differ
    """
    ledger = rules.ledger
    annuity, factor = _write_annuity_factor(rules, economics), _plant_factor(rules, economics)
    shared: list[Expr] = [ledger["owners_costs"]] if "owners_costs" in ledger else []
    own: list[Expr] = []
    if economics.recovers_per_item or any("construction_time" in item.block for item in items):
        own = [_write_item_charge(rules, economics, item, annuity) for item in items]
    else:
        shared.insert(0, ledger["fci"])
    charges = [*own, total(shared, MONEY) * factor * annuity] if shared else own
    rules.add("depreciation", total(charges, MONEY_PER_YEAR), None, "Depreciation").mark(Kind.CAPITAL)
    for item in [item.block for item in items if "interest_rate" in item.block and not economics.recovers_per_item]:
        item.number("interest_rate")
        item.inputs.unused.add(item.path_of("interest_rate"))
        message = "this has no effect while the capital is recovered for the plant as a whole"
        item.warn("interest_rate", "unused", message, "set economics.capital_recovery: per_item, or remove it")


def _write_annuity_factor(rules: AppliedMethod, economics: Economics) -> Line:
    if "fixed_charge_rate" not in economics:
        factor = equations.capital_recovery_factor(economics.number("interest_rate"), economics.amortization)
        return rules.ledger.add("annuity_factor", factor, None, "Annuity factor", rules.method.cite("depreciation"))
    if "amortization" in economics:
        economics.one_of("fixed_charge_rate", "amortization")
    return rules.ledger.add("annuity_factor", economics.number("fixed_charge_rate"), "1/a", "Fixed charge rate")


def _write_item_charge(rules: AppliedMethod, economics: Economics, item: Item, annuity: Expr) -> Line:
    block, cite = item.block, rules.method.cite("depreciation")
    if economics.recovers_per_item and ("lifetime" in block or "interest_rate" in block):
        years = economics.amortization
        if "lifetime" in block:
            life = read_life(economics, block, "lifetime", block)
            # An item that never runs would last for ever.
            years = minimum(life.years, quantity("1e6 a")) if life.is_in_hours else life.years
        annuity = equations.capital_recovery_factor(_interest_rate(economics, block), years)
        annuity = block.ledger.add(f"{block.path}.annuity_factor", annuity, None, "Annuity factor", cite)
    charge = item_fci(economics, block.id) * _item_factor(rules, economics, item) * annuity
    line = block.ledger.add(f"depreciation.{block.id}", charge, MONEY_PER_YEAR, f"Depreciation of {block.name}", cite)
    return line.mark(Kind.EQUIPMENT, block.id)


def _interest_rate(economics: Economics, item: InputBlock) -> Expr:
    return (item if economics.recovers_per_item and "interest_rate" in item else economics).number("interest_rate")


def _has_own_factor(economics: Economics, item: Item) -> bool:
    has_own_rate = economics.recovers_per_item and "interest_rate" in item.block
    return "construction_time" in item.block or (has_own_rate and "construction_time" in economics)


def _item_factor(rules: AppliedMethod, economics: Economics, item: Item) -> Expr:
    if not _has_own_factor(economics, item):
        return _plant_factor(rules, economics)
    block = item.block
    if (name := f"{block.path}.construction_factor") not in block.ledger:
        years = construction_years(block if "construction_time" in block else economics)
        block.ledger.add(name, construction_factor(_interest_rate(economics, block), years), ONE, _LABEL, _RULE)
    return block.ledger[name]


def _plant_factor(rules: AppliedMethod, economics: Economics) -> Expr:
    """Return the factor of the plant's construction time, or else the method's own, or else 1."""
    ledger, name = rules.ledger, rules.method.data.get("construction_factor")
    if "construction_factor" in ledger:
        return ledger["construction_factor"]
    if "construction_time" not in economics:
        if name is None:
            return constant(1)
        return ledger.add("construction_factor", rules.named_factor("construction_factor"), ONE, _LABEL)
    if name is not None and rules.is_replaced(name):
        message = f"construction_time and factors.{name} both count the interest during construction"
        raise economics.error("construction_time", "conflict", message, "keep one")
    factor = construction_factor(economics.number("interest_rate"), construction_years(economics))
    return ledger.add("construction_factor", factor, ONE, _LABEL, _RULE)
