"""Suppliers: further plants in the same ledger, each sized to the demand of the plants that buy from it."""

from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.plant_writer import PlantWriter
from cestea_cli.costing.substance import read_substance
from cestea_cli.diagnostics import BadValueError, InputError, Place, input_error, suggest
from cestea_cli.ledger.expression import Expr, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.values.basis import PlantScope

MAIN = ""
"""The id of the main plant."""
DEMAND = "product.demand"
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
    """The writers of the main plant and of its suppliers. Amounts pass upstream, and costs then pass downstream."""

    def __init__(self, main: PlantWriter, horizon: int | None) -> None:
        self.main, self.listed = main, main.root.node.block("suppliers")
        if len(self.listed) > limits.SUPPLIERS:
            raise main.root.error(
                "suppliers", "limit", f"a file has at most {limits.SUPPLIERS} suppliers", "remove some"
            )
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
        for name in self.order:
            self.writers[name].write_all()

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
        needed = {MAIN}
        for name in reversed(order):
            for purchase in bought[name] if name in needed else ():
                needed.add(purchase.supplier)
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
        if isinstance(product := tree["product"], Block) and "rate" not in product:
            tree["product"] = product = product.without()
            product.put("rate", Text.at(f"= {DEMAND}", Place("the demand on this supplier", origin="default")))
        shares_basis = not any(key in own_basis for key in _OF_MONEY)
        scope = PlantScope(main.ledger.scope(f"suppliers.{name}"), main.plant.basis, shares_basis)
        writer = PlantWriter(Document(tree, main.plant.document.file), scope, horizon)
        if "basis" not in written:
            writer.plant.inputs.inherited["basis"] = main.root.section_or_empty("basis")
        writer.write_demand = partial(self._write_demand, name)
        return writer

    def _resolve(self, name: str) -> Expr:
        """Return what a formula means by `suppliers.<id>.<name>`."""
        _, supplier, rest = [*name.split(".", 2), "", ""][:3]
        if not supplier or supplier not in self.writers or not rest:
            known = (f"suppliers.{known}.{rest or 'lcop'}" for known in self.order)
            raise BadValueError("formula", f"unknown name '{name}'", suggest(name, known))
        return self.writers[supplier].names.resolve(rest)

    def _write_demand(self, name: str) -> Line:
        """Write the yearly amount that all buyers need of a supplier. If it changes by year, the highest counts."""
        supplier, amounts = self.writers[name], list[Expr]()
        made = supplier.root.section("product")
        made.node = made.node.without("rate")  # the rate is this demand, so it cannot tell the substance
        substance = read_substance(made)
        for purchase in self.purchases[name]:
            buyer = self.writers[purchase.buyer]
            if purchase.stream is not None:
                amount: Expr = buyer.stream(purchase.stream).amount
            elif (product := buyer.product()) is not None:
                amount = product.production
            else:
                raise InputError
            # `held` keeps the buyer's timeline from recalculating the supplier for each year.
            amount = buyer.plant.timeline.held(buyer.plant.timeline.peak(amount))
            if (converted := substance.convert(amount, amounts[0].unit) if amounts else amount) is None:
                message = f"this is in {amount.unit}, but another buyer of '{name}' counts in {amounts[0].unit}"
                fix = "use one kind of unit, or add lhv or density to the supplier's product"
                raise input_error("unit", message, fix, purchase.supplier.place, purchase.path)
            amounts.append(converted)
        return supplier.ledger.add(DEMAND, total(amounts), None, "Demand on this supplier").mark(Kind.AMOUNT)


def _purchases(buyer: str, tree: Block) -> Iterator[Purchase]:
    streams = tree.block("streams")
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
