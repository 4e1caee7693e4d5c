"""Variable costs: the yearly amounts of streams and catalysts, and what they cost or earn."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cestea_cli import equations
from cestea_cli.costing.economics import Economics, in_yearly_unit
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.product import Product
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.costing.substance import Substance, mismatch, read_substance, transferred
from cestea_cli.ledger.expression import Expr, absolute, ceil, constant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import named_entry, with_entry_defaults
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.timeline import escalated, timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import below, by_heating_value
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

INCOMING = ("feedstock", "utility", "consumable")
"""The kinds of stream that enter the plant."""
_AMOUNTS = ("t/a", "MWh/a", "m3/a", "Nm3/a")
_WAYS_TO_PAY = ("price", "annual_cost", "supplier")
_PRICE_SOURCES = ("library", "biomass_supply", "by_year")


class Supply(NamedTuple):
    """What a stream buys from a supplier. The yearly `amount` is in the unit of the supplier's production."""

    id: str
    product: Product
    amount: Expr


@dataclass
class Stream:
    """A stream. `connect` sets `supply`, and `write_cost` sets `price` and `cost`."""

    block: InputBlock
    kind: str
    substance: Substance
    amount: Line
    price: Expr | None = None
    cost: Line = field(init=False)
    supply: Supply | None = None


def read_stream(economics: Economics, product: Product, block: InputBlock) -> Stream:
    """Return a stream with its yearly amount, the line `flow.<id>`, but without its cost.

    A stream that is known only as money has no such line. Its amount is one year's supply.
    """
    name, label = f"flow.{block.id}", f"Yearly amount of {block.name}"
    kind, substance = block.text("kind"), read_substance(block)
    if is_only_money(block):
        return Stream(block, kind, substance, Line(name, constant(1, parse_unit("1/a")), label))
    by_rate = block.one_of("rate", "per_product") == "rate"
    yearly = economics.yearly_amount(block, "rate") if by_rate else _per_product(product, block)
    amount = block.ledger.add(name, timeline_of(block).levelized(name, yearly, label), None, label)
    return Stream(block, kind, substance, amount.mark(Kind.AMOUNT, block.id))


def is_only_money(stream: InputBlock) -> bool:
    """Return whether a stream has an `annual_cost` and no amount."""
    return "annual_cost" in stream and "rate" not in stream and "per_product" not in stream


def write_cost(method: Method, stream: Stream) -> None:
    """Write a stream's variable OPEX [money/a] = amount × price × (1 + transport).

    A by-product earns a credit. A co-product earns its price in the cash flow only, since it takes a share of TCOP.
    """
    block, cost = stream.block, constant(0, MONEY_PER_YEAR)
    value = None if stream.kind == "coproduct" and "transport" not in block else yearly_value(stream)
    if value is None and stream.kind in ("feedstock", "utility"):
        message = f"this {stream.kind} has no price, so it costs nothing"
        block.warn(None, "no-price", message, "add a price, even if it is 0")
    elif value is not None and stream.kind != "coproduct":
        cost = -value if stream.kind == "byproduct" else value
    if value is not None and "transport" in block:
        # Transport is paid on a credit or a gate fee too.
        cost = cost + block.number("transport") * absolute(value)
    citation = block.text("citation", method.cite("vcop"))
    stream.cost = add_yearly_cost(block, f"variable.{block.id}", cost, block.name, citation)
    stream.cost.mark(Kind.VARIABLE_COST, block.id)


def yearly_value(stream: Stream) -> Expr | None:
    """Return what a stream is worth in a year, and set its price. None if the file gives no price."""
    block = stream.block
    if not any(key in block for key in _WAYS_TO_PAY):
        return None
    if (way := block.one_of(*_WAYS_TO_PAY)) == "annual_cost":
        return escalated(block, block.number("annual_cost"))
    if way == "supplier":
        assert stream.supply is not None
        # The supplier's cost is levelized over its own lifetime, so the buyer pays the same in every year.
        stream.price = timeline_of(block).held(stream.supply.product.cost_to_buyer)
        return (stream.supply.amount * stream.price).to(MONEY_PER_YEAR)
    if stream.price is None:
        stream.price = escalated(block, _price(block, stream.substance, stream.amount))
    if (value := stream.substance.convert(stream.amount * stream.price, MONEY_PER_YEAR)) is None:
        counted = block.number("rate").unit if "rate" in block else stream.amount.unit
        message = f"the price is in {stream.price.unit}, but the stream is in {counted}"
        fix = f"give the price in {MONEY_PER_YEAR / stream.amount.unit}, or add lhv or density to the stream"
        raise block.error("price", "unit", message, fix)
    return value


def connect(stream: Stream, product: Product) -> None:
    """Let a stream be supplied with another plant's product."""
    block = stream.block
    if stream.kind not in INCOMING:
        fix = "write kind: feedstock, utility or consumable, or give it a price"
        raise block.error("supplier", "conflict", "only a stream that enters the plant can have a supplier", fix)
    if "escalation" in block:
        fix = "escalate the supplier's own prices"
        raise block.error("escalation", "conflict", "a supplier sells at its levelized cost, which is constant", fix)
    amount = supplied_amount(stream, product.substance, product.production.unit)
    stream.supply = Supply(block.text("supplier"), product, amount)


def supplied_amount(stream: Stream, theirs: Substance, unit: Unit) -> Expr:
    """Return a stream's yearly amount in its supplier's unit, or refuse a substance or unit that does not match."""
    block, supplier = stream.block, stream.block.text("supplier")
    if (clash := mismatch(stream.substance, theirs)) is not None:
        message = f"this stream is {clash[0]}, but the supplier '{supplier}' makes {clash[1]}"
        raise block.error("supplier", "conflict", message, "name another supplier, or correct the name or formula")
    if (converted := transferred(stream.amount, stream.substance, theirs, unit)) is None:
        message = f"this stream is in {stream.amount.unit}, but the supplier '{supplier}' makes its product in {unit}"
        fix = "give the amount in that kind of unit, or add lhv or density to the stream or to the supplier's product"
        raise block.error("supplier", "unit", message, fix)
    return converted


def _price(stream: InputBlock, substance: Substance, amount: Expr) -> Expr:
    if not stream.is_mapping("price") or stream.section("price").one_of(*_PRICE_SOURCES) != "biomass_supply":
        return read_price(stream)
    if (mass := substance.convert(amount, "t/a")) is None:
        fix = "give its rate in t/h, or add lhv"
        raise stream.error("price", "unit", "a biomass supply needs the stream's mass", fix)
    supply = stream.section("price").section("biomass_supply")
    return model_result("biomass_supply", supply, f"supply.{stream.id}", {"yearly_mass": lambda: mass})


def _per_product(product: Product, stream: InputBlock) -> Expr:
    ratio = stream.number("per_product")
    points = stream.node.block("per_product").block("by_year").values()
    is_formula = any(str(text).startswith("=") for text in points or [stream.node["per_product"]])
    if not is_formula and not str(ratio.unit):
        own = str(product.production.unit).removesuffix("/a")
        raise stream.error("per_product", "unit", "this has no unit", f"give it like t/{own} or MWh/{own}")
    bases = [product.production.unit, *map(parse_unit, _AMOUNTS)]
    if not ratio.unit.dimensions and (cancelled := _cancelled_unit(ratio.unit)) is not None:
        bases = [unit for unit in bases if unit.fits(cancelled / parse_unit("a"))]
    elif ratio.unit.dimensions:
        per = {name for name, power in ratio.unit.dimensions if power < 0}
        bases = [unit for unit in bases if unit.dimensions[0][0] in per]
    for unit in bases:
        made = product.substance.convert(product.production, by_heating_value(unit, below(ratio.unit)))
        if made is not None and (amount := in_yearly_unit(ratio * made)) is not None:
            return amount
    message = f"this is in {ratio.unit}, but the product is measured in {product.production.unit}"
    raise stream.error("per_product", "unit", message, "give it per unit of the product, or give the product an lhv")


def _cancelled_unit(unit: Unit) -> Unit | None:
    """Return the t of t/t, which tells a mass ratio from an energy ratio."""
    above, slash, _ = str(unit).partition("/")
    return parse_unit(above) if slash else None


def write_catalyst(economics: Economics, written: InputBlock) -> Line:
    """Write the mass of a catalyst's fill and its yearly cost."""
    catalyst = written
    if "library" in written:
        replaced_keys = ("makeup", "renewal") if "makeup" in written or "renewal" in written else ()
        catalyst = with_entry_defaults(written, named_entry(written, "library", "catalyst"), replaced_keys)
    catalyst.one_of("mass", "gas_flow", "feed", "output", "bed_volume")

    def productivity_by_mass() -> Expr:
        productivity = catalyst.number("productivity")
        return productivity if productivity.fits("1/h") else productivity / catalyst.number("density")

    given = {"productivity_by_mass": productivity_by_mass}
    mass: Expr = model_result("catalyst_fill", catalyst, f"catalyst.{catalyst.id}", given)
    if "multiple" in catalyst:
        mass = mass * catalyst.number("multiple")
    price = escalated(catalyst, read_price(catalyst))
    if not price.fits("money/kg"):
        raise catalyst.error("price", "unit", f"a catalyst is priced by mass, not in {price.unit}", "give it like ¤/kg")
    if catalyst.one_of("makeup", "renewal") == "renewal":
        lifetime = economics.number("lifetime")
        replaced = ceil(lifetime / catalyst.number("renewal")) / lifetime
        equation = "Huang et al. 2023, supplement, Eq. S53, per year of the lifetime"
    else:
        replaced, equation = catalyst.number("makeup"), "Dossow et al. 2024, section 2.3.1"
        if replaced.fits("1/d"):
            replaced = replaced * economics.full_load_hours(catalyst).to("d/a")
    citation = "; ".join(filter(None, (catalyst.text("citation", ""), equation)))
    cost = equations.catalyst_cost(mass, replaced, price)
    line = add_yearly_cost(catalyst, f"variable.{catalyst.id}", cost, catalyst.name, citation)
    return line.mark(Kind.VARIABLE_COST, catalyst.id)
