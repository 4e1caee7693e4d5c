"""Owner's costs: capital that is part of TCI and of the capital charge, but not of FCI."""

from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.diagnostics import BadValueError, some_of, suggest
from cestea_cli.ledger.expression import Expr, maximum, quantity, total
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_NEED_A_PRODUCT = ("fixed", "variable", "vcop", "fcop", "ccop", "production", "cost_of", "utilization")
_STREAM_KINDS = ("feedstock", "utility", "consumable", "waste", "emission")


class OwnersCost(NamedTuple):
    """One that is returned comes back in the cash flow's last year."""

    line: Line
    is_depreciable: bool
    is_returned: bool


def write_owners_cost(entry: InputBlock) -> OwnersCost:
    """Write an entry of the plant's `capital_costs`."""
    is_returned = entry.text("returned") == "true"
    is_depreciable = entry.text("depreciable", "false" if is_returned else "true") == "true"
    if is_returned and is_depreciable:
        message = "a cost that is returned in full cannot also be depreciated"
        raise entry.error("depreciable", "conflict", message, "set one of depreciable and returned to false")
    line = entry.ledger.add(entry.path, entry.number("amount"), MONEY, entry.name, entry.text("citation", ""))
    return OwnersCost(line.mark(Kind.CAPITAL, entry.id), is_depreciable, is_returned)


def write_owners_costs(
    root: InputBlock, rules: AppliedMethod, economics: Economics, own: list[OwnersCost]
) -> list[OwnersCost]:
    """Write the method's owner's costs and the total, and return them with the plant's `own`."""
    listed, given = rules.method.tree.block("capital_costs"), root.section("capital_costs")
    costs, left_out = [], []
    for name in listed:
        formula = str(listed.block(name)["formula"])
        if name in given:
            message = f"this replaces the cost of the same id in the method {rules.method.name}"
            given.warn(name, "replaces-method-cost", message, "choose another id to add to it", "note")
        elif "product" not in root and any(used.partition(".")[0] in _NEED_A_PRODUCT for used in names_in(formula)):
            left_out.append(name)
        else:
            costs.append(_write_method_cost(root, rules, economics, name))
    if left_out:
        message = f"without a product, TCI leaves out the owner's costs that depend on operation: {some_of(left_out)}"
        root.warn("method", "owners-costs", message, "add a product and its streams", "note")
    if costs := [*costs, *own]:
        rules.add("owners_costs", total(cost.line for cost in costs), None, "Owner's costs").mark(Kind.CAPITAL)
    return costs


def _write_method_cost(root: InputBlock, rules: AppliedMethod, economics: Economics, name: str) -> OwnersCost:
    def resolve(used: str) -> Expr:
        if used in rules.method.table("factors"):
            return rules.factor(used)
        if used == "utilization":
            hours = economics.full_load_hours(root.section("product"))
            return maximum((hours / quantity("8760 h/a")).to(ONE), 1e-9)
        return _cost_of(root, used.partition(".")[2]) if used.startswith("cost_of.") else root.resolve_line(used)

    about, formula = rules.method.table("capital_costs")[name], rules.method.tree.block("capital_costs").block(name)
    amount = timeline_of(root).held(rules.formula(formula["formula"], resolve, lambda amount: amount.to(MONEY)))
    citation = about.get("citation", rules.method.cite("owners_costs"))
    line = root.ledger.add(f"capital_costs.{name}", amount, MONEY, about["label"], citation).mark(Kind.CAPITAL, name)
    is_returned = about.get("returned") == "true"
    return OwnersCost(line, not is_returned and about.get("depreciable") != "false", is_returned)


def _cost_of(root: InputBlock, kind: str) -> Expr:
    """Return the yearly cost of all streams of one kind, which is at least zero. Catalysts count as consumables."""
    if kind not in _STREAM_KINDS:
        raise BadValueError("formula", f"'{kind}' is no kind of stream that costs money", suggest(kind, _STREAM_KINDS))
    streams = root.section("streams")
    names = [name for name in streams.node if streams.section(name).text("kind") == kind]
    if kind == "consumable":
        names += root.node.block("catalysts")
    return maximum(total((root.resolve_line(f"variable.{name}") for name in names), MONEY_PER_YEAR), 0)
