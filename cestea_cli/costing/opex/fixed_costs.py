"""The fixed costs that a plant lists itself: an amount, a cost per product, or a share of FCI or of revenue."""

from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.formulas import named_with_escalation
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.over_time.trends import escalated
from cestea_cli.plant.values.input_block import InputBlock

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
    if "price" not in product.section:
        fix = "add product.price; the minimum selling price does not depend on which price you give"
        raise entry.error("share_of_revenue", "missing", "a share of revenue needs the product's price", fix)
    price = product.per_unit(read_price(product.section), product.section, "price")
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
