"""The steps of the method, each of which writes some of a plant's lines.

A step runs once. It runs in the order of `write_all`, or earlier if another step calls it or a formula names one of
its lines. That is why a formula may name any line that does not depend on it.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial, wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cestea_cli.costing import capital
from cestea_cli.costing.breakdown import write_sections
from cestea_cli.costing.capital_charge import write_capital_as_spent, write_capital_charge
from cestea_cli.costing.checks.balances import write_balances
from cestea_cli.costing.checks.expectations import read_expectation
from cestea_cli.costing.checks.plausibility import check_plausible
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.emissions import asks_for_emissions
from cestea_cli.costing.equipment.items import (
    EquipmentWriter,
    Item,
    technology_figure,
    warn_about_technologies,
    write_case,
)
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.opex import totals
from cestea_cli.costing.opex.fixed_costs import write_labor, write_own_fixed_cost
from cestea_cli.costing.opex.stacks import WornPart, note_unused_life, write_stacks
from cestea_cli.costing.opex.streams import Stream, connect, read_stream, write_catalyst, write_cost
from cestea_cli.costing.owners_costs import OwnersCost, write_owners_cost, write_owners_costs
from cestea_cli.costing.product import Product, write_product
from cestea_cli.costing.results import applicable_results, write_result
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import BadValueError, Findings, InputError, located
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.names import Names
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Damaged
from cestea_cli.plant.reading.schema import canonical, check_structure
from cestea_cli.plant.values.basis import PlantScope
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.plant.values.unused import report_misspelt_parameters, report_unused

if TYPE_CHECKING:
    from cestea_cli.costing.delivery import Transport

T = TypeVar("T")
Step = TypeVar("Step", bound=Callable[..., Any])

_FAILED = object()
_STEPS: dict[str, list[tuple[Callable[..., Any], str]]] = {}
"""By the name of a line or of a group of lines: the steps that may write it, each with the block of its entries."""


def step(*lines: str, block: str = "", each: bool = False) -> Callable[[Step], Step]:
    """Declare a step and the lines that it writes, of which the first names it in a message.

    A name also stands for the lines below it. Errors are placed at `block`. With `each`, the step takes the id of one
    entry of that block, and writes `<line>.<id>`. A step that failed raises an empty error, as its cause is recorded.
    """

    def declare(write: Step) -> Step:
        @wraps(write)
        def run_once(self: "PlantWriter", *entry: str) -> Any:
            if (key := (write, *entry)) not in self.finished:
                root, result = self.root, _FAILED
                place = root.node.block(block).key_places[entry[0]] if each else root.place_of(block)
                path, name = ".".join((block, *entry)) if each else block, ".".join((lines[0], *entry))
                try:
                    with (
                        self.findings.collecting(),
                        root.inputs.evaluating(name),
                        located(place if place.by_user else root.place, path),
                    ):
                        result = write(self, *entry)
                finally:
                    self.finished[key] = result
            if (result := self.finished[key]) is _FAILED:
                raise InputError
            return result

        for line in lines:
            _STEPS.setdefault(line, []).append((run_once, block if each else ""))
        return cast(Step, run_once)

    return declare


class PlantWriter:
    """Writes one plant into a new ledger, or into a `scope` of another plant's ledger.

    `operation_totals` are the yearly totals of the hourly operation that an earlier build of this plant found.
    """

    def __init__(
        self,
        document: Document,
        scope: PlantScope | None = None,
        horizon: int | None = None,
        operation_totals: Mapping[str, Value] | None = None,
    ) -> None:
        self.findings = findings = Findings() if scope is None else scope.basis.findings.of_scope(scope.ledger.prefix)
        for found in (*document.faults, *document.remarks):
            findings.add(found)
        tree = check_structure(document.root, "plant", findings)
        method, self.has_method = load_method(None), False
        with findings.collecting():
            if not isinstance(choice := tree.get("method"), Damaged):
                method, self.has_method = load_method(choice), True
        self.names = names = Names(tree, Inputs(tree, findings, scope))
        self.root, self.ledger = names.root, names.root.ledger
        self.economics = Economics(self.root.section_or_empty("economics"))
        self.method = AppliedMethod(method, self.root.section_or_empty("factors"))
        self.sizings = Sizings(self.root)
        self.finished: dict[object, Any] = {}
        # `SupplyChain` sets these two.
        self.suppliers: Mapping[str, PlantWriter] = {}
        self.write_demand: Callable[[], Expr] | None = None
        case = write_case(self.ledger) if scope is None else scope.ledger.root["case"]
        self.plant = CostedPlant(document, self.root, method, self.economics, case)
        names.timeline.horizon, names.inputs.write_line = horizon, self.write_line
        names.on_demand["sizing"] = self.sizings.line
        names.on_demand["technology"] = partial(technology_figure, self.root)
        if "operation" in tree:
            from cestea_cli.costing.hourly_operation.lines import HourlyOperation

            self.plant.operation = HourlyOperation(names, self.economics, operation_totals)

    def write_all(self, screen: bool = False, totals_only: bool = False) -> None:
        """Write every line, and record the errors. See `build_plant` for the options."""
        root, plant, findings = self.root, self.plant, self.findings
        if self.has_method:
            with findings.collecting(), located(root.place):
                self._write_inputs_and_capital(screen)
                if root.node.block("equipment") and plant.product is not None:
                    self._write_yearly_costs(totals_only)
                if plant.product is not None and "lcop" not in self.ledger:
                    self.ledger.key_figures.append(plant.product.production)
                if not findings.failed:
                    self._write_results()
        with findings.collecting():
            report_unused(root, plant.method.name)
        if not findings.failed:
            report_misspelt_parameters(root)
            check_plausible(plant.inputs, plant.items)

    def _write_inputs_and_capital(self, screen: bool) -> None:
        root = self.root
        self._each("parameters", root.section_or_empty("parameters").number)
        self.method.check_factor_names()
        if "product" in root or "operation" in root:
            self._run(self.product)
        if screen or "screening" in root:
            self._run(self.screening)
        self._run(self.demand, self.items)
        if root.node.block("equipment"):
            self._run(self.fixed_capital, self.total_capital)

    def _write_yearly_costs(self, totals_only: bool) -> None:
        root = self.root
        self.plant.streams = self._each("streams", self.stream_cost)
        self._each("catalysts", self.catalyst)
        self._run(self.labor, self.worn_parts)
        self._each("fixed_costs", self.fixed_cost)
        self._run(self.balances, self.levelized_cost)
        if not totals_only:
            self._run(self.breakdown)
        self._run(self.band, self.emissions, self.delivery, self.sales, self.coproducts, self.abatement, self.chain)
        if "finance" in root:
            self._run(self.cash_flow)
        self._run(self.other_allocations)

    def _write_results(self) -> None:
        root, plant = self.root, self.plant
        self._run(*(partial(self.method_result, name) for name in applicable_results(self.ledger, plant.method)))
        self._each("results", self.result)
        expect = root.section("expect")
        plant.expectations = expect.each(lambda entry: read_expectation(plant.product, entry, entry.path[7:]))
        if plant.operation is not None:
            plant.operation.finalize(plant.streams)

    def _run(self, *steps: Callable[[], object]) -> None:
        """Run steps, and continue after one that fails, so that one run reports all errors."""
        for run in steps:
            with self.findings.collecting():
                run()

    def _each(self, block: str, run: Callable[[str], T]) -> list[T]:
        results = []
        for name in self.root.node.block(block):
            with self.findings.collecting():
                results.append(run(name))
        return results

    def _entry(self, block: str, name: str) -> InputBlock:
        return self.root.section(block).section(name)

    def write_line(self, name: str) -> None:
        """Run the step that writes a line, if there is one."""
        group, entry = [*name.split("."), ""][:2]
        if name in self.plant.method.tree.block("results"):
            self.method_result(name)
            return
        # The most specific name decides: `fixed.labor` before `fixed.<id>`, and that before all of `fixed`.
        steps = _STEPS.get(f"{group}.{entry}") or _STEPS.get(group, [])
        if entry and name.count(".") > 1:
            steps = _STEPS.get(f"{group}.*.{name.rpartition('.')[2]}", steps)
        if not self.has_method and steps:
            raise InputError
        for run, block in steps:
            if block and entry in self.root.node.block(block):
                run(self, entry)
                return
        is_of_method = group in ("fixed", "capital_costs") and entry in self.plant.method.table(group)
        is_unknown_entry = entry and any(block for _, block in steps) and not is_of_method
        for run, block in steps:
            if not block and not is_unknown_entry and name not in self.ledger:
                run(self)

    # ---- What is made

    @step("production", block="product")
    def product(self) -> Product | None:
        output = None if self.plant.operation is None else self.plant.operation.write()
        if "product" in self.root:
            self.plant.product = write_product(self.root.section("product"), self.method, self.economics, output)
        return self.plant.product

    @step("product.demand", block="product")
    def demand(self) -> Expr | None:
        """Return the yearly demand on a supplier. The main plant has none."""
        return None if self.write_demand is None else self.write_demand()

    def _product(self) -> Product:
        if (product := self.product()) is None:
            raise BadValueError("formula", "a formula names a line that needs a product", "add a product")
        return product

    @step("screening", block="screening")
    def screening(self) -> None:
        from cestea_cli.costing.screening import write_screening

        self._run(self.product)
        self.plant.screening = write_screening(self.root.section("screening"), self.economics, self.plant.product)

    # ---- Capital expenditure (CAPEX)

    @cached_property
    def _equipment(self) -> EquipmentWriter:
        return EquipmentWriter(self.root, self.method, self.economics, self.sizings, self.plant.case)

    @step("equipment", "source", block="equipment", each=True)
    def item(self, name: str) -> Item:
        return self._equipment.item(self._entry("equipment", name))

    def items(self) -> list[Item]:
        """Return the items that have no error."""
        if not self.plant.items:
            equipment = self.root.section("equipment")
            if not equipment.node and "screening" not in self.root:
                fix = "add at least one item under equipment"
                raise self.root.error("equipment", "missing", "the plant has no equipment", fix)
            self.plant.items = items = self._each("equipment", self.item)
            warn_about_technologies(equipment, [item.chosen for item in items if item.chosen is not None])
        return self.plant.items

    @step("tpec")
    def purchased_total(self) -> None:
        """A turnkey item is no part of TPEC, so its cost may be a share of TPEC."""
        listed, items = self.root.node.block("equipment"), []
        for name in listed:
            if canonical(str(listed.block(name).get("plant_type"))) != TURNKEY:
                with self.findings.collecting():
                    items.append(self.item(name))
        capital.write_purchased_total(self.method, items)

    @step("fci", block="equipment", each=True)
    def item_capital(self, name: str) -> None:
        capital.write_item_capital(self.method, self.item(name))

    @step("fci", "capital", "installed", "ratio")
    def fixed_capital(self) -> None:
        if not self.root.node.block("equipment"):
            raise BadValueError("formula", "a formula names a line that needs equipment", "add an item under equipment")
        self.purchased_total()
        self._each("equipment", self.item_capital)
        capital.write_fixed_capital(self.method, self.economics, self.items())
        self.plant.timeline.require_constant(self.ledger["fci"], "the investment")

    @step("capital_costs", block="capital_costs", each=True)
    def owners_cost(self, name: str) -> OwnersCost:
        return write_owners_cost(self._entry("capital_costs", name))

    @step("owners_costs", "capital_costs")
    def owners_costs(self) -> list[OwnersCost]:
        self.fixed_capital()
        own = self._each("capital_costs", self.owners_cost)
        return write_owners_costs(self.root, self.method, self.economics, own)

    @step("wc")
    def working_capital(self) -> None:
        self.fixed_capital()
        capital.write_working_capital(self.method, self.economics)

    @step("tci", "land", "tasc", "construction_factor")
    def total_capital(self) -> None:
        self.working_capital()
        self.owners_costs()
        capital.write_total_capital(self.method, self.economics, self.root.section("finance"))
        write_capital_as_spent(self.method, self.economics, self.items())
        self.plant.timeline.require_constant(self.ledger["tci"], "the investment")

    # ---- Operating expenditure (OPEX)

    @step("flow", block="streams", each=True)
    def stream(self, name: str) -> Stream:
        return read_stream(self.economics, self._product(), self._entry("streams", name))

    @step("streams", block="streams", each=True)
    def supplied_stream(self, name: str) -> Stream:
        """Return a stream that is connected to its supplier, if it has one."""
        stream = self.stream(name)
        if "supplier" in stream.block:
            connect(stream, self.suppliers[stream.block.text("supplier")].offer())
        return stream

    def offer(self) -> Product:
        """Return a supplier's product, with its delivered cost and its emissions."""
        if not self.has_method:
            raise InputError
        self.demand()
        self.levelized_cost()
        self.delivery()
        self.emissions()
        return self._product()

    @step("variable", "supply", block="streams", each=True)
    def stream_cost(self, name: str) -> Stream:
        stream = self.supplied_stream(name)
        write_cost(self.plant.method, stream)
        return stream

    @step("variable", "catalyst", block="catalysts", each=True)
    def catalyst(self, name: str) -> None:
        write_catalyst(self.economics, self._entry("catalysts", name))

    @step("vcop", "credits")
    def variable_total(self) -> None:
        self._product()
        streams = self._each("streams", self.stream_cost)
        self._each("catalysts", self.catalyst)
        totals.write_variable_total(self.method, streams)

    @step("fixed.labor", "labor", "staff", block="labor")
    def labor(self) -> None:
        write_labor(self.root.section("labor"), self.method, self._product(), self.items())

    @step("fixed.stack_replacement", "fixed.equipment_replacement", "stack", "equipment.*.replacement")
    def worn_parts(self) -> list[WornPart]:
        self._product()
        return write_stacks(self.method, self.economics, self.items())

    @step("fixed", block="fixed_costs", each=True)
    def fixed_cost(self, name: str) -> None:
        if "share_of_revenue" in self.root.node.block("fixed_costs").block(name):
            self.sales()
        write_own_fixed_cost(self.plant.method, self._product(), self._entry("fixed_costs", name))

    @step("the method's fixed costs", "fixed")
    def method_costs(self) -> dict[str, Expr]:
        """Return the shares of CCOP, which become lines only when CCOP is known."""
        self.labor()
        self.fixed_capital()
        return totals.write_method_costs(self.root, self.method, self.economics, self.items())

    @step("fixed.working_capital_interest")
    def working_capital_interest(self) -> None:
        self.fixed_capital()
        totals.write_working_capital_interest(self.plant.method, self.economics)

    @step("ccop", "fcop", "fixed")
    def cash_costs(self) -> None:
        self.variable_total()
        self.worn_parts()
        self._each("fixed_costs", self.fixed_cost)
        shares = self.method_costs()
        self.working_capital_interest()
        totals.write_cash_costs(self.root, self.method, shares)

    @step("balance", "carbon_efficiency", "energy_efficiency")
    def balances(self) -> None:
        product, operation = self._product(), self.plant.operation
        streams = self._each("streams", self.supplied_stream)
        write_balances(self.root, product, streams, [] if operation is None else operation.exchanges())

    # ---- The levelized cost, and what depends on it

    @step("depreciation", "annuity_factor", "equipment.*.annuity_factor", "equipment.*.construction_factor")
    def capital_charge(self) -> None:
        self.total_capital()
        write_capital_charge(self.method, self.economics, self.items())

    def _coproducts(self) -> list[Stream]:
        streams = self.root.node.block("streams")
        return [self.stream(name) for name in streams if canonical(str(streams.block(name).get("kind"))) == "coproduct"]

    @step("allocation", block="product")
    def allocation(self) -> None:
        if (coproducts := self._coproducts()) or "allocation" in self._product().block:
            from cestea_cli.costing.allocation import allocate

            allocate(self._product(), coproducts)

    @step("lcop", "tcop", "lcop_without_depreciation")
    def levelized_cost(self) -> Expr:
        self.cash_costs()
        self.capital_charge()
        self.allocation()
        unit_cost = totals.write_levelized_cost(self.root, self.method, self.economics, self._product())
        note_unused_life(self.economics, self.worn_parts())
        return unit_cost

    @step("section", "unit", "capital_charges", "capital_charge_rate")
    def breakdown(self) -> None:
        self.levelized_cost()
        self.plant.sections = write_sections(self.root, self._product(), self.items())

    @step("band", block="product")
    def band(self) -> None:
        if "bands" in self._product().block:
            from cestea_cli.costing.delivery import write_band

            write_band(self._product(), self.levelized_cost())

    @step("coproduct", block="streams")
    def coproducts(self) -> None:
        if coproducts := self._coproducts():
            self.levelized_cost()
            from cestea_cli.costing.allocation import write_coproducts

            write_coproducts(self._product(), coproducts)

    @step("share_by", "lcop_by", "carbon_intensity_by", block="product")
    def other_allocations(self) -> None:
        if coproducts := self._coproducts():
            self.levelized_cost()
            self.emissions()
            from cestea_cli.costing.allocation import write_every_rule

            write_every_rule(self._product(), coproducts)

    @step("the losses on the legs", "leg.*.loss", "transport", "delivered_share", block="delivery")
    def transports(self) -> "list[Transport]":
        """Return the legs of the delivery. Their losses size a supplier, so this step must not need the product."""
        from cestea_cli.costing.delivery import read_transports

        return read_transports(self.root, self.economics)

    @step("the charges of the legs", "leg.*.charge", "leg.*.emissions", "delivered_amount", block="delivery")
    def legs(self) -> None:
        if "delivery" in self.root:
            from cestea_cli.costing.delivery import write_legs

            write_legs(self.root.section("delivery"), self._product(), self.transports())

    @step("delivery_charges", block="product")
    def sales(self) -> None:
        if "price_at" in self._product().block:
            self.legs()
            from cestea_cli.costing.delivery import sell_on_arrival

            sell_on_arrival(self.root, self._product())

    @step("delivered_cost", "shipping", "leg", block="delivery")
    def delivery(self) -> None:
        if "delivery" in self.root:
            self.legs()
            from cestea_cli.costing.delivery import write_delivery

            write_delivery(self.root.section("delivery"), self._product(), self.levelized_cost())

    @step(
        *("emissions", "emissions_at_gate", "carbon", "carbon_intensity", "carbon_intensity_at_gate"),
        *("delivered_emissions", "delivered_carbon_intensity", "allocated_emissions", "shared_emissions"),
        "coproduct.*.carbon_intensity",
    )
    def emissions(self) -> None:
        streams = self._each("streams", self.supplied_stream)
        if self.root.node.block("delivery").block("legs"):
            self.legs()
        if asks_for_emissions(self.root.node, streams):
            from cestea_cli.costing.emissions.inventory import write_emissions

            self.allocation()
            self.plant.emissions = write_emissions(self.root, self._product(), streams, self.plant.operation)

    @step("abatement_cost", "avoided_emissions", "emission_saving", "replaced", block="product")
    def abatement(self) -> None:
        if "replaces" in self._product().block:
            from cestea_cli.costing.emissions.abatement import write_abatement

            self.emissions()
            self.levelized_cost()
            assert self.plant.emissions is not None
            self.delivery()
            replaced = self._product().block.section("replaces")
            other = self.suppliers[replaced.text("supplier")].offer() if "supplier" in replaced else None
            write_abatement(self._product(), self.plant.emissions.flows, self.ledger["emissions"], other)

    @step("chain", "chain_emissions", "chain_energy", "chain_demand")
    def chain(self) -> None:
        streams = self.root.node.block("streams")
        is_chain = self.root.node.block("delivery").block("legs") or any(
            "supplier" in streams.block(name) for name in streams
        )
        if is_chain and self.ledger.parent is None:
            from cestea_cli.costing.chain import write_chain

            self.plant.streams = [self.stream_cost(name) for name in streams]
            self.offer()
            write_chain(self.plant)

    @step(
        *("the cash flow", "cashflow", "msp", "msp_part", "npv", "irr", "equity_irr", "roi", "payback"),
        *("discounted_payback", "levelized_price", "levelized_cost", "credit", "replacement"),
        *("debt", "dscr_min", "at_msp"),
        block="finance",
    )
    def cash_flow(self) -> None:
        if "finance" in self.root:
            from cestea_cli.costing.cash_flow.valuation import write_cash_flow

            self.levelized_cost()
            self.sales()
            self.coproducts()
            finance, worn = self.root.section("finance"), self.worn_parts()
            self.plant.schedule = write_cash_flow(finance, self.economics, self._product(), worn, self.owners_costs())

    @step("method.results")
    def method_result(self, name: str) -> None:
        write_result(self.root, self.plant.method.tree.block("results").block(name), name)

    @step("results", block="results", each=True)
    def result(self, name: str) -> None:
        write_result(self.root, self.root.node.block("results").block(name), f"results.{name}")
