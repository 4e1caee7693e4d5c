"""Streams: their yearly amounts, and what they cost or earn."""

from dataclasses import dataclass, field

from cestea_cli.costing.economics import Economics, in_yearly_unit
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.product import Product
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.diagnostics import Place
from cestea_cli.ledger.expression import Expr, absolute, constant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import named_entry
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.over_time.trends import escalated
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Origin
from cestea_cli.units.qualifiers import below, by_heating_value
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

INCOMING = ("feedstock", "utility", "consumable")
"""The kinds of stream that enter the plant."""
_AMOUNTS = ("t/a", "MWh/a", "m3/a", "Nm3/a")
_WAYS_TO_PAY = ("price", "annual_cost")
_PRICE_SOURCES = ("library", "biomass_supply", "by_year")


@dataclass
class Stream:
    """`write_cost` sets `price` and `cost`."""

    section: InputBlock
    kind: str
    substance: Substance
    amount: Line
    price: Expr | None = None
    cost: Line = field(init=False)


def read_price(block: InputBlock, key: str = "price") -> Expr:
    """Read a price from the file or the library, as the input line at the key's own path."""
    if not block.is_mapping(key) or "by_year" in block.section(key):
        return block.number(key)
    entry = named_entry(block.section(key), "library", "price")
    text = Text.at(entry.fields["price"], Place(f"library: {entry.id}", origin="library"))
    origin = Origin(block.path_of(key), block.place_of(key))
    price = block.inputs.read(text, Field(("money/any",)), origin, block.resolve)
    block.inputs.ledger[origin.path].citation = entry.cited
    return price


def write_amount(economics: Economics, product: Product, stream: InputBlock) -> Line:
    """Return a stream's yearly amount, the line `flow.<id>`, and write it if it is new.

    A stream that is known only as money has no such line. Its amount is one year's supply.
    """
    name, label = f"flow.{stream.id}", f"Yearly amount of {stream.name}"
    if name in stream.ledger:
        return stream.ledger[name]
    if is_only_money(stream):
        return Line(name, constant(1, parse_unit("1/a")), label)
    by_rate = stream.one_of("rate", "per_product") == "rate"
    yearly = economics.yearly_amount(stream, "rate") if by_rate else _per_product(product, stream)
    amount = stream.ledger.add(name, timeline_of(stream).levelized(name, yearly, label), None, label)
    return amount.mark(Kind.AMOUNT, stream.id)


def is_only_money(stream: InputBlock) -> bool:
    """Return whether a stream has an `annual_cost` and no amount."""
    return "annual_cost" in stream and "rate" not in stream and "per_product" not in stream


def read_stream(economics: Economics, product: Product, stream: InputBlock) -> Stream:
    """Return a stream with its yearly amount, but without its cost."""
    return Stream(stream, stream.text("kind"), read_substance(stream), write_amount(economics, product, stream))


def write_cost(method: Method, costed: Stream) -> None:
    """Write a stream's variable OPEX [money/a] = amount × price × (1 + transport). A by-product earns a credit."""
    stream, kind, substance, amount = costed.section, costed.kind, costed.substance, costed.amount
    price, value = None, None
    if any(key in stream for key in _WAYS_TO_PAY) and stream.one_of(*_WAYS_TO_PAY) == "annual_cost":
        value = escalated(stream, stream.number("annual_cost"))
    elif "price" in stream:
        price = escalated(stream, _price(stream, substance, amount))
        value = _value(stream, substance, amount, price)
    elif kind in ("feedstock", "utility"):
        stream.warn(None, "no-price", f"this {kind} has no price, so it costs nothing", "add a price, even if it is 0")
    cost = constant(0, MONEY_PER_YEAR) if value is None else -value if kind == "byproduct" else value
    if value is not None and "transport" in stream:
        # Transport is paid on a credit or a gate fee too.
        cost = cost + stream.number("transport") * absolute(value)
    citation = stream.text("citation", method.cite("vcop"))
    line = add_yearly_cost(stream, f"variable.{stream.id}", cost, stream.name, citation)
    costed.price, costed.cost = price, line.mark(Kind.VARIABLE_COST, stream.id)


def _value(stream: InputBlock, substance: Substance, amount: Expr, price: Expr) -> Expr:
    if (value := substance.convert(amount * price, MONEY_PER_YEAR)) is None:
        counted = stream.number("rate").unit if "rate" in stream else amount.unit
        message = f"the price is in {price.unit}, but the stream is in {counted}"
        fix = f"give the price in {MONEY_PER_YEAR / amount.unit}, or add lhv or density to the stream"
        raise stream.error("price", "unit", message, fix)
    return value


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
