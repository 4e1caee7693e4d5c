"""Suppliers: further plants in the same ledger, each sized to the demand of the plants that buy from it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial, reduce
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.opex.streams import supplied_amount
from cestea_cli.costing.plant_writer import PlantWriter
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.diagnostics import BadValueError, InputError, Place, input_error, some_of, suggest
from cestea_cli.ledger.expression import Expr, maximum, reachable, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.ledger.operations import ROUNDING_SLACK
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Text
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import Unit

MAIN = ""
"""The id of the main plant."""
DEMAND = "product.demand"
_BY_RATE = re.compile(r"=\s*product\.rate(\s*/\s*economics\.\w+_hours)?\s*")
_YEARLY_UNITS = {"energy": "MWh/a", "mass": "t/a", "substance": "Nm3/a", "length": "m3/a"}
_OF_MONEY = ("currency", "year", "cost_index", "exchange_rates", "exchange")


class Purchase(NamedTuple):
    """One use of a supplier: by a stream of the `buyer`, or, without a `stream`, as the product that it replaces."""

    buyer: str
    stream: str | None
    supplier: Text

    @property
    def path(self) -> str:
        key = "product.replaces" if self.stream is None else f"streams.{self.stream}"
        return f"suppliers.{self.buyer}.{key}.supplier" if self.buyer else f"{key}.supplier"


class SupplyChain:
    """The writers of the main plant and of its suppliers. Amounts pass upstream, and costs then pass downstream.

    `links` are the plants that the product depends on, unlike those that serve only the product replaced.
    """

    def __init__(self, main: PlantWriter, horizon: int | None) -> None:
        self.main, self.listed = main, main.root.node.block("suppliers")
        if len(self.listed) > limits.SUPPLIERS:
            raise main.root.error(
                "suppliers", "limit", f"a file has at most {limits.SUPPLIERS} suppliers", "remove some"
            )
        if "plant" in self.listed:
            message = "the id 'plant' is that of the main plant in the line chain.plant"
            raise main.root.section("suppliers").error("plant", "duplicate", message, "choose another id")
        trees = {MAIN: main.root.node} | {name: self.listed.block(name) for name in self.listed}
        self.purchases: dict[str, list[Purchase]] = {name: [] for name in self.listed}
        self.order = self._suppliers_first({name: list(_purchases(name, tree)) for name, tree in trees.items()})
        self.writers = {MAIN: main}
        for name in self.listed:
            if name in self.order:
                self.writers[name] = self._writer(name, trees[name], horizon)
            else:
                fix = f"add supplier: {name} to a stream, or remove the supplier"
                main.root.section("suppliers").warn(name, "unused", "no plant buys from this supplier", fix)
        main.plant.suppliers = {name: self.writers[name].plant for name in self.order}
        for writer in self.writers.values():
            writer.suppliers = self.writers
            writer.names.on_demand["suppliers"] = self._resolve

    def write_suppliers(self) -> None:
        """The explicit order keeps the recursion shallow in a long chain."""
        for name in (MAIN, *reversed(self.order)):
            with self.main.findings.collecting():
                if self.writers[name].has_method:
                    self.writers[name].product()
                    self.writers[name].demand()
        for name in self.order:
            self.writers[name].write_all()
            self._check_size(name)

    def _suppliers_first(self, bought: dict[str, list[Purchase]]) -> list[str]:
        """Return the suppliers that the main plant needs, each after those that it buys from."""
        for purchase in (purchase for purchases in bought.values() for purchase in purchases):
            if purchase.supplier not in self.listed:
                fix = suggest(purchase.supplier, self.listed) or "define it under suppliers"
                message = f"there is no supplier '{purchase.supplier}'"
                raise input_error("supplier", message, fix, purchase.supplier.place, purchase.path)
        needs = {name: [str(purchase.supplier) for purchase in purchases] for name, purchases in bought.items()}
        try:
            order = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            loop = error.args[1][::-1]
            buyer, seller = next(pairwise(loop))
            first = next(purchase for purchase in bought[buyer] if purchase.supplier == seller)
            message = f"these suppliers buy from each other in a loop: {' -> '.join(loop)}"
            fix = "give one of these streams a price in place of its supplier"
            raise input_error("supplier", message, fix, first.supplier.place, first.path) from None
        needed, self.links = {MAIN}, {MAIN}
        for name in reversed(order):
            for purchase in bought[name] if name in needed else ():
                needed.add(purchase.supplier)
                if name in self.links and purchase.stream is not None:
                    self.links.add(purchase.supplier)
                self.purchases[purchase.supplier].append(purchase)
        return [name for name in order if name in needed and name != MAIN]

    def _writer(self, name: str, written: Block, horizon: int | None) -> PlantWriter:
        main, place = self.main, self.listed.key_places[name]
        # A supplier's `expect` is about that plant alone, at its own size.
        tree, own_basis = written.without("expect"), written.block("basis")
        tree.place = place
        if "method" not in tree and "method" in main.root.node:
            tree.put("method", main.root.node["method"])
        if "basis" not in tree or (isinstance(tree["basis"], Block) and not {"currency", "year"} <= own_basis.keys()):
            tree.put("basis", _with_inherited(own_basis, main.root.node.block("basis"), place), place)
        if "product" not in tree:
            fix = "add one, as in product: {name: hydrogen}"
            raise input_error("missing", "a supplier needs a product", fix, place, f"suppliers.{name}")
        if not tree.block("equipment") and not isinstance(tree.get("equipment"), Damaged):
            fix = "add an item under equipment; for what is simply bought, give the stream a price"
            raise input_error("missing", "a supplier needs equipment", fix, place, f"suppliers.{name}")
        if isinstance(product := tree["product"], Block) and "rate" not in product:
            tree["product"] = product = product.without()
            product.put("rate", Text.at(f"= {DEMAND}", Place("the demand on this supplier", origin="default")))
        shares_basis = not any(key in own_basis for key in _OF_MONEY)
        scope = main.plant.scope(f"suppliers.{name}", shares_basis)
        writer = PlantWriter(Document(tree, main.plant.document.file), scope, horizon)
        if "basis" not in written:
            writer.plant.inputs.inherited["basis"] = main.root.section_or_empty("basis")
        for parameter in main.plant.inputs.parameters:
            writer.names.on_demand.setdefault(parameter, self._main_parameter)
        writer.write_demand = partial(self._write_demand, name)
        return writer

    def _main_parameter(self, name: str) -> Expr:
        """Return a parameter of the main plant, for a supplier that has none of this name."""
        value = self.main.names.resolve(name)
        self.main.plant.timeline.require_constant(value, "a supplier")
        return value

    def _resolve(self, name: str) -> Expr:
        """Return what a formula means by `suppliers.<id>.<name>`."""
        _, supplier, rest = [*name.split(".", 2), "", ""][:3]
        if not supplier or supplier not in self.writers or not rest:
            known = (f"suppliers.{known}.{rest or 'lcop'}" for known in self.order)
            raise BadValueError("formula", f"unknown name '{name}'", suggest(name, known))
        return self.writers[supplier].names.resolve(rest)

    def _write_demand(self, name: str) -> Line:
        """Write the yearly amount that a supplier must make: what all buyers need, and what is lost on the way."""
        supplier, made = self.writers[name], self.writers[name].root.section("product")
        unit: Unit | None
        if self._has_own_rate(name):
            product = supplier.product()
            assert product is not None
            substance, unit = product.substance, product.production.unit
        else:
            made.node = made.node.without("rate")  # the rate is this demand, so it cannot tell the substance
            substance, unit = read_substance(made), _usual_unit(supplier.root.node)
        # What is bought for the product replaced is not bought as well for the plant, so the two do not add up.
        by_use = defaultdict[bool, list[Expr]](list)
        for purchase in self.purchases[name]:
            amount = self._amount(purchase, substance, unit)
            by_use[purchase.stream is not None and purchase.buyer in self.links].append(amount)
            unit = amount.unit
        demand = reduce(maximum, map(total, by_use.values()))
        if not self._has_own_rate(name) and demand.mean == 0:
            fix = "give its product a rate, which it keeps whatever the demand, or remove the streams that name it"
            raise made.error(None, "range", "nothing is bought from this supplier, so it has no size and no cost", fix)
        if supplier.transports():
            demand = demand / supplier.ledger["delivered_share"]
        return supplier.ledger.add(DEMAND, demand, None, "Demand on this supplier").mark(Kind.AMOUNT)

    def _has_own_rate(self, name: str) -> bool:
        rate = self.listed.block(name).block("product").get("rate")
        return rate is not None and not (isinstance(rate, Text) and DEMAND in rate)

    def _amount(self, purchase: Purchase, theirs: Substance, unit: Unit | None) -> Expr:
        """Return what one buyer needs, in the supplier's unit. If that changes by year, the highest amount counts."""
        buyer = self.writers[purchase.buyer]
        if not buyer.has_method or (product := buyer.product()) is None:
            raise InputError
        # The buyer's findings place an error under its own prefix.
        with buyer.findings.collecting():
            if purchase.stream is not None:
                stream = buyer.stream(purchase.stream)
                block, amount = stream.block, supplied_amount(stream, theirs, unit or stream.amount.unit)
            else:
                from cestea_cli.costing.emissions.abatement import replaced_amount

                block = product.block.section("replaces")
                ours = (
                    product.production * buyer.ledger["delivered_share"] if buyer.transports() else product.production
                )
                amount = replaced_amount(block, product.substance, ours, theirs, unit or ours.unit)
            timeline = buyer.plant.timeline
            if timeline.changes(amount) and not self._has_own_rate(purchase.supplier):
                message = "this demand changes by year; the supplier is sized to the highest, and sells all it makes"
                block.warn("supplier", "peak-demand", message, severity="note")
            # `held` keeps the buyer's timeline from recalculating the supplier for each year.
            return timeline.held(timeline.peak(amount))
        raise InputError

    def _check_size(self, name: str) -> None:
        """Warn of a demand above a supplier's own rate, and say which costs do not follow the demand."""
        plant, ledger = self.writers[name].plant, self.writers[name].ledger
        if plant.product is None or DEMAND not in ledger or "fci" not in ledger:
            return
        demand, made, block = ledger[DEMAND], plant.product.production, plant.product.block
        if self._has_own_rate(name) and name not in self.links:
            return
        if self._has_own_rate(name):
            message, fix = "the demand on this supplier is above its rate", "raise the rate, or remove it with null"

            def detail() -> str:
                return f"{ledger.show(demand)} against {ledger.show(made)}"

            block.check(demand <= made * (1 + ROUNDING_SLACK), "rate", "supplier-rate", message, fix, "warning", detail)
            return

        def is_fixed(line: Line) -> bool:
            return demand not in reachable([line], stop_at=(demand,))

        if is_fixed(ledger["fci"]):
            message = "the investment is the same for any demand, so the cost per unit holds only if the size fits; "
            if plant.operation is None:
                message += "write scale: = product.rate to let it follow the demand"
            else:
                message += "`cestea optimize` chooses the capacities for this demand"
            block.warn(None, "supplier-size", message, severity="note")
        if fixed := [each.block.id for each in plant.streams if "rate" in each.block and is_fixed(each.amount)]:
            message = f"this supplier makes only what is bought, but these streams keep their rate: {some_of(fixed)}"
            block.warn(None, "supplier-size", message, "give them per_product, or give the product a rate")


def _usual_unit(tree: Block) -> Unit | None:
    """Return the yearly unit that a supplier's file measures its product in, or None if it shows none.

    The items whose scale is the product's rate are asked first, then the streams, and then `report_in`.
    """
    equipment, streams = tree.block("equipment"), tree.block("streams")
    items = [item for item in map(equipment.block, equipment) if _BY_RATE.fullmatch(str(item.get("scale")))]
    reported = tree.block("product").get("report_in")
    groups = (
        [cost if "/" in (cost := str(item.get("specific_cost"))) else item.get("reference_scale") for item in items],
        [_denominator(streams.block(name).get("per_product")) for name in streams],
        [_denominator(reported[0] if isinstance(reported, Items) and reported else reported)],
    )
    for group in groups:
        if units := set(map(_yearly_unit, group)) - {None}:
            return units.pop() if len(units) == 1 else None
    return None


def _denominator(written: Node | None) -> str | None:
    """Return `1 kg` for `50 kWh/kg`. The whole unit would not do, since that of `2 t/t` cancels."""
    if not isinstance(written, Text) or written.startswith("=") or "/" not in written:
        return None
    return "1 " + written.partition(",")[0].rpartition("/")[2].strip()


def _yearly_unit(written: object) -> Unit | None:
    """Return t/a for a quantity that counts mass or is per mass, and likewise for energy, gas and volume."""
    if not isinstance(written, str) or written.startswith("="):
        return None
    with suppress(BadValueError):
        unit = parse_quantity(written).unit
        return next((parse_unit(yearly) for name, yearly in _YEARLY_UNITS.items() if unit.power_of(name)), None)
    return None


def _purchases(buyer: str, tree: Block) -> Iterator[Purchase]:
    streams = tree.block("streams") if "product" in tree else Block(tree.place)
    for name, block in (
        *((name, streams.block(name)) for name in streams),
        (None, tree.block("product").block("replaces")),
    ):
        if isinstance(supplier := block.get("supplier"), Text):
            yield Purchase(buyer, name, supplier)


def _with_inherited(own: Block, main: Block, place: Place) -> Block:
    """Complete a supplier's basis that states no currency or no year."""
    basis = own.without()
    basis.place = place
    for key in ("currency", "year", "technology_year"):
        if key in main and key not in own:
            basis.put(key, main[key])
    return basis
