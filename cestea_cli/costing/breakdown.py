"""The cost breakdown: the lines `unit.<id>` and `section.<name>`, which add up to LCOP."""

from collections import defaultdict
from enum import Enum
from typing import NamedTuple

from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.product import Product
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, compare, constant, total, where
from cestea_cli.ledger.lines import Kind, Ledger, Line
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.labels import label_of, told_apart


class Shared(Enum):
    CAPITAL = "capital"
    PLANT = "plant"


Cause = str | Shared
"""The id of the item that causes a cost, or the rule by which the cost is shared."""
Parts = dict[Cause, Expr]


class Causes:
    """Follows a cost's own formula, so that a user's method or fixed cost needs no annotation.

    A sum splits into its terms, and a factor scales each part: 0.6 × (labor + 3 % × FCI) is 0.6 × labor for the
    plant and 0.6 × 3 % × FCI for the capital. Any other mix of causes belongs to the plant.
    """

    def __init__(self) -> None:
        self._known: dict[Expr, Parts] = {}

    def split(self, cost: Expr) -> Parts:
        waiting = [cost]
        while waiting:
            node = waiting[-1]
            if node in self._known:
                waiting.pop()
            elif (cause := _named_cause(node)) is not None:
                self._known[node] = {cause: node}
            elif missing := [arg for arg in node.args if arg not in self._known]:
                waiting += missing
            else:
                self._known[node] = _combine(node, [self._known[arg] for arg in node.args])
        return self._known[cost]


def _named_cause(node: Expr) -> Cause | None:
    if not isinstance(node, Line) or node.kind in (Kind.OTHER, Kind.FIXED_COST):
        return None
    return node.owner if node.kind is Kind.EQUIPMENT else Shared.CAPITAL if node.kind is Kind.CAPITAL else Shared.PLANT


def _combine(node: Expr, args: list[Parts]) -> Parts:
    """Return the parts of a node, from the parts of its arguments."""
    caused = [at for at, parts in enumerate(args) if parts.keys() != {Shared.PLANT}]
    causes = {cause for at in caused for cause in args[at]}
    if node.operation is ops.SUM and caused:
        terms: dict[Cause, list[Expr]] = defaultdict(list)
        for parts in args:
            for cause, term in parts.items():
                terms[cause].append(term)
        return {cause: node if len(terms) == 1 else total(found, node.unit) for cause, found in terms.items()}
    if len(causes) == 1:
        return {causes.pop(): node}
    if node.operation is not None and len(caused) == 1 and _is_proportional(node.operation, caused[0]):
        before, after = node.args[: caused[0]], node.args[caused[0] + 1 :]
        return {
            cause: apply(node.operation, node.unit, *before, part, *after) for cause, part in args[caused[0]].items()
        }
    return {Shared.PLANT: node}


def _is_proportional(operation: ops.Operation, position: int) -> bool:
    return operation in (ops.SAME, ops.NEGATE, ops.MULTIPLY) or (operation is ops.DIVIDE and position == 0)


EQUIPMENT, STREAMS, PLANT_WIDE = "equipment", "streams", "plant"
_LABELS = {EQUIPMENT: "Equipment", STREAMS: "Streams and catalysts", PLANT_WIDE: "Plant-wide"}
_LABELS_OF_THE_REST = {EQUIPMENT: ("Other equipment", "unit"), STREAMS: ("Other streams", "variable")}
_RULE = "capital-related costs are shared in proportion to each unit's FCI"


class Member(NamedTuple):
    """A unit, a stream or a fixed cost, and the line that explains it. Only a unit has capital `invested`."""

    section: str
    line: Line
    invested: Line | None
    yearly: list[Expr]


class PlantSection(NamedTuple):
    line: Line
    members: list[Member]


def write_sections(root: InputBlock, product: Product, items: list[Item]) -> list[PlantSection]:
    """Split TCOP = Σ variable costs + Σ fixed costs + depreciation, and divide each part by the production.

    unit = (FCI of the unit × capital charge rate + its own yearly costs) / production
    section = (FCI of its units × that rate + their own costs + its streams, catalysts and fixed costs) / production
    """
    ledger, causes = root.ledger, Causes()
    yearly: list[tuple[str, Line, Expr]] = [
        (_section_of(root, line, "streams", "catalysts") or STREAMS, line, line) for line in ledger.under("variable")
    ]
    caused: dict[Cause, list[Expr]] = defaultdict(list)
    for line in (ledger["depreciation"], *ledger.under("fixed")):
        named = _section_of(root, line, "fixed_costs") if line.local_name != "depreciation" else ""
        # The capital charge is a sum over the items where their terms differ.
        cost = line.args[0] if line.local_name == "depreciation" and ledger.under("depreciation") else line
        for cause, part in ({Shared.PLANT: cost} if named else causes.split(cost)).items():
            if cause is Shared.PLANT:
                yearly.append((named or PLANT_WIDE, line, part))
            else:
                caused[cause].append(part)
    rate, unshared = _write_capital_charges(ledger, caused[Shared.CAPITAL], items)
    yearly.append((PLANT_WIDE, ledger["capital_charges"], unshared))

    members, labels = [], told_apart({item.block.id: item.block.name for item in items})
    for item in items:
        name = item.block.id
        invested = ledger[f"fci.{name}"]
        cost = product.per_product(total([invested * rate, *caused[name]], MONEY_PER_YEAR))
        unit = ledger.add(f"unit.{name}", cost, None, labels[name], _RULE)
        members.append(Member(item.group or EQUIPMENT, unit, invested, caused[name]))
    members += [Member(name, line, None, [cost]) for name, line, cost in yearly]
    return _write_sums(ledger, product, rate, members)


def _section_of(root: InputBlock, line: Line, *blocks: str) -> str:
    if line.local_name == "variable.grid" and "grid" in root.node.block("operation"):
        return root.section("operation").section("grid").text("section", "")
    name = line.local_name.partition(".")[2]
    if line.kind is Kind.VARIABLE_COST and name in root.node.block("operation").block("markets"):
        return root.section("operation").section("markets").section(name).text("section", "")
    entries = (root.section(block).section(name) for block in blocks if name in root.node.block(block))
    return next((entry.text("section", "") for entry in entries), "")


def _write_capital_charges(ledger: Ledger, costs: list[Expr], items: list[Item]) -> tuple[Line, Expr]:
    """Return the capital-related costs per unit of FCI, and the costs that stay unallocated if FCI is zero."""
    charges = ledger.add("capital_charges", total(costs, MONEY_PER_YEAR), None, "Capital-related costs")
    invested: Expr = ledger["fci"]
    if "capital.adjustment" in ledger:
        invested = total((ledger[f"fci.{item.block.id}"] for item in items), MONEY)
    has_capital = compare("!=", invested, 0)
    rate = ledger.add(
        "capital_charge_rate", where(has_capital, charges / invested, 0), "1/a", "Capital-related costs over FCI"
    )
    return rate, where(has_capital, constant(0, MONEY_PER_YEAR), charges)


def _write_sums(ledger: Ledger, product: Product, rate: Line, members: list[Member]) -> list[PlantSection]:
    """Write one line for each section, under the first spelling of its name."""
    names: dict[str, str] = {}
    grouped: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        grouped[names.setdefault(section_key(member.section), member.section)].append(member)
    named = {member.line.local_name.partition(".")[0] for member in members if member.section not in _LABELS}
    labels = _LABELS | {name: label for name, (label, group) in _LABELS_OF_THE_REST.items() if group in named}
    sections = []
    for name, found in grouped.items():
        # Summed before the rate applies: every unit depends on the rate, and so on every input of every item.
        invested = [member.invested for member in found if member.invested is not None]
        costs = [total(invested) * rate] if invested else []
        costs += [cost for member in found for cost in member.yearly]
        cost = product.per_product(total(costs, MONEY_PER_YEAR))
        line = ledger.add(f"section.{_in_a_name(name)}", cost, None, labels.get(name, label_of(name)), _RULE)
        sections.append(PlantSection(line, found))
    return sections


def section_key(section: str) -> str:
    """Return a key that is the same for all spellings of a section's name.

    >>> section_key("Flue gas") == section_key("flue_gas")
    True
    """
    return canonical(_in_a_name(section))


def _in_a_name(section: str) -> str:
    """Replace dots, which would start another level in a line's name."""
    return section.replace(".", "_")
