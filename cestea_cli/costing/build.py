"""Compiling a document into its ledger, in the order of the method."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from cestea_cli.costing.breakdown import write_sections
from cestea_cli.costing.capital import write_capital
from cestea_cli.costing.checks.balances import write_balances
from cestea_cli.costing.checks.expectations import read_expectation
from cestea_cli.costing.checks.plausibility import check_plausible
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.delivery import write_band, write_delivery
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.emissions import asks_for_emissions
from cestea_cli.costing.equipment.items import EquipmentWriter, technology_figure, write_case
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.opex import totals
from cestea_cli.costing.opex.fixed_costs import write_labor, write_own_fixed_cost
from cestea_cli.costing.opex.stacks import write_stacks
from cestea_cli.costing.opex.streams import write_catalyst, write_stream
from cestea_cli.costing.product import Product, write_product
from cestea_cli.costing.results import write_results
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, located
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.names import Names
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.linked_files import with_linked_files
from cestea_cli.plant.reading.nodes import Damaged
from cestea_cli.plant.reading.schema import check_structure
from cestea_cli.plant.values.basis import PlantScope
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.plant.values.unused import report_unused


def build_plant(
    document: Document,
    *,
    for_study: bool = False,
    horizon: int | None = None,
    screen: bool = False,
    totals_only: bool = False,
) -> CostedPlant:
    """Cost the plant of a document, or raise an error that lists every problem in it.

    With `for_study` the ledger's checks are not applied, since a study applies them at each of its points.
    `screen` writes the screening lines even if the plant has no such block.
    `totals_only` leaves out the cost breakdown, unless the plant itself may name it.
    """
    document = with_linked_files(document)
    plant = write_plant(None, document, horizon, screen, totals_only)
    if plant.operation is not None and plant.operation.found is not None and not plant.inputs.findings.failed:
        # The output with the lowest LCOP depends on costs that in turn depend on that output.
        plant = write_plant(None, document, horizon, screen, totals_only, plant.operation.found)
    if not for_study:
        with np.errstate(all="ignore"):
            _apply_checks(plant)
    if plant.inputs.findings.failed:
        raise InputError(*plant.findings("error"))
    return plant


def write_plant(
    scope: PlantScope | None,
    document: Document,
    horizon: int | None = None,
    screen: bool = False,
    totals_only: bool = False,
    totals: Mapping[str, Value] | None = None,
) -> CostedPlant:
    """Write a plant's lines into a scope of another plant's ledger, or into a new ledger. No check is applied yet."""
    findings = Findings(prefix="" if scope is None else scope.ledger.prefix)
    for found in (*document.faults, *document.remarks):
        findings.add(found)
    root = check_structure(document.root, "plant", findings)
    method = load_method(None)
    method_failed = True
    with findings.collecting():
        if not isinstance(choice := root.get("method"), Damaged):
            method, method_failed = load_method(choice), False
    with np.errstate(all="ignore"):
        names = Names(root, Inputs(root, findings, scope))
        names.timeline.horizon = horizon
        economics = Economics(names.root.section_or_empty("economics"))
        case = write_case(economics.ledger) if scope is None else scope.ledger.root["case"]
        plant = CostedPlant(document, names.root, method, economics, case)
        if "operation" in root:
            from cestea_cli.costing.hourly_operation.lines import HourlyOperation

            plant.operation = HourlyOperation(names, economics, totals)
        if not method_failed:
            with findings.collecting(), located(root.place):
                _write(plant, names, screen, totals_only)
        with findings.collecting():
            report_unused(plant.root, method.name)
        if not findings.failed:
            check_plausible(plant.inputs, plant.items)
    return plant


def _write(plant: CostedPlant, names: Names, screen: bool, totals_only: bool) -> None:
    root, economics, findings = plant.root, plant.economics, plant.inputs.findings
    rules, sizings = AppliedMethod(plant.method, root.section_or_empty("factors")), Sizings(root)
    names.on_demand["sizing"] = sizings.line
    names.on_demand["technology"] = partial(technology_figure, root)
    for name in plant.inputs.parameters:
        with findings.collecting():
            names.resolve(name)
    rules.check_factor_names()
    with findings.collecting(), located(root.place_of("product"), "product"):
        output = None if plant.operation is None else plant.operation.write()
        if "product" in root:
            plant.product = write_product(root.section("product"), rules, economics, output)
    with findings.collecting(), located(root.place_of("screening"), "screening"):
        if screen or "screening" in root:
            from cestea_cli.costing.screening import write_screening

            plant.screening = write_screening(root.section("screening"), economics, plant.product)
    with findings.collecting():
        plant.items = EquipmentWriter(root, rules, economics, sizings, plant.case).items()
        if not root.section("equipment").node and "screening" not in root:
            fix = "add at least one item under equipment"
            raise root.error("equipment", "missing", "the plant has no equipment", fix)
    if root.node.block("equipment"):
        with findings.collecting():
            write_capital(rules, economics, root.section("finance"), plant.items)
            plant.timeline.require_constant(plant.ledger["tci"], "the investment")
        if plant.product is not None:
            may_be_named = (
                any(key in root for key in ("results", "expect", "finance")) or "results" in plant.method.data
            )
            _write_yearly_costs(plant, plant.product, rules, may_be_named or not totals_only)
    if plant.product is not None and "lcop" not in plant.ledger:
        plant.ledger.key_figures.append(plant.product.production)
    if not findings.failed:
        write_results(root, plant.method)
        expect = root.section("expect")
        plant.expectations = expect.each(lambda entry: read_expectation(plant.product, entry, entry.path[7:]))
        if plant.operation is not None:
            plant.operation.finalize(plant.streams)


def _write_yearly_costs(plant: CostedPlant, product: Product, rules: AppliedMethod, with_breakdown: bool) -> None:
    root, economics, findings = plant.root, plant.economics, plant.inputs.findings
    with findings.collecting():
        plant.streams = root.section("streams").each(partial(write_stream, plant.method, economics, product))
    with findings.collecting():
        root.section("catalysts").each(partial(write_catalyst, economics))
    with findings.collecting(), located(root.place_of("labor"), "labor"):
        write_labor(root.section("labor"), rules, product, plant.items)
    stacks = write_stacks(rules, economics, plant.items)
    root.section("fixed_costs").each(partial(write_own_fixed_cost, plant.method, product))
    write_balances(root, product, plant.streams)
    if "tci" not in plant.ledger or "fixed.labor" not in plant.ledger:
        return
    totals.write_variable_total(rules, plant.streams)
    totals.write_fixed_costs(root, rules, economics, plant.items)
    unit_cost = totals.write_levelized_cost(root, rules, economics, product)
    if with_breakdown:
        plant.sections = write_sections(root, product, plant.items)
    if "bands" in product.section:
        write_band(product, unit_cost)
    if "delivery" in root:
        write_delivery(root.section("delivery"), product, unit_cost)
    if asks_for_emissions(root.node):
        from cestea_cli.costing.emissions.inventory import write_emissions

        with findings.collecting():
            plant.emissions = write_emissions(root, product, plant.streams, plant.operation)
    if "finance" in root:
        from cestea_cli.costing.cash_flow.valuation import write_cash_flow

        plant.schedule = write_cash_flow(root.section("finance"), economics, product, stacks)


def _apply_checks(plant: CostedPlant) -> None:
    findings = plant.inputs.findings
    was_valid, failed_entries = not findings.failed, set()
    for check in plant.ledger.checks:
        if (failure := check.failure()) is not None:
            # An item's later checks depend on the value that its first error made meaningless.
            entry = ".".join(failure.path.split(".")[:2])
            if entry not in failed_entries and (
                was_valid or failure.path.startswith(("equipment.", "economics.", "operation"))
            ):
                findings.add(failure)
            if failure.severity == "error":
                failed_entries.add(entry)
    for line in () if findings.failed else plant.ledger.lines.values():
        if not line.may_be_undefined and not math.isfinite(line.value.sum() if line.value.ndim else line.value):
            fix = "look for a value that is far too large or small, or a division by zero"
            findings.add(Diagnostic("not-finite", "the result is NaN or infinite", fix, plant.root.place, line.name))
            break
