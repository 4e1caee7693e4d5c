"""Variable costs: the yearly amounts of streams and catalysts, and what they cost or earn."""

from dataclasses import dataclass

from cestea_cli import equations
from cestea_cli.costing.economics import Economics, in_yearly_unit
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.product import Product
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.diagnostics import Place
from cestea_cli.ledger.expression import Expr, absolute, ceil, constant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import beneath, named_entry
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.timeline import escalated, timeline_of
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
_PRICE_SOURCES = ("library", "biomass_supply", "by_year")


@dataclass
class Stream:
    section: InputBlock
    kind: str
    substance: Substance
    amount: Line
    price: Expr | None
    cost: Line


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


def write_stream(method: Method, economics: Economics, product: Product, stream: InputBlock) -> Stream:
    """Write a stream's variable OPEX [money/a] = amount × price × (1 + transport). A by-product earns a credit."""
    kind, substance, ledger = stream.text("kind"), read_substance(stream), stream.ledger
    by_rate = stream.one_of("rate", "per_product") == "rate"
    yearly = economics.yearly_amount(stream, "rate") if by_rate else _per_product(product, stream)
    name, label = f"flow.{stream.id}", f"Yearly amount of {stream.name}"
    amount = ledger.add(name, timeline_of(stream).levelized(name, yearly, label), None, label).mark(
        Kind.AMOUNT, stream.id
    )
    price, cost = None, constant(0, MONEY_PER_YEAR)
    if "price" in stream:
        price = escalated(stream, _price(stream, substance, amount))
        if (value := substance.convert(amount * price, MONEY_PER_YEAR)) is None:
            counted = stream.number("rate").unit if by_rate else amount.unit
            message = f"the price is in {price.unit}, but the stream is in {counted}"
            fix = f"give the price in {MONEY_PER_YEAR / amount.unit}, or add lhv or density to the stream"
            raise stream.error("price", "unit", message, fix)
        cost = -value if kind == "byproduct" else value
        if "transport" in stream:
            # Transport is paid on a credit or a gate fee too.
            cost = cost + stream.number("transport") * absolute(value)
    elif kind in ("feedstock", "utility"):
        stream.warn(None, "no-price", f"this {kind} has no price, so it costs nothing", "add a price, even if it is 0")
    citation = stream.text("citation", method.cite("vcop"))
    line = add_yearly_cost(stream, f"variable.{stream.id}", cost, stream.name, citation).mark(
        Kind.VARIABLE_COST, stream.id
    )
    return Stream(stream, kind, substance, amount, price, line)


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
        catalyst = beneath(written, named_entry(written, "library", "catalyst"), replaced_keys)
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
