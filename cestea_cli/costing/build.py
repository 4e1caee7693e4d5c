"""Compiling a document into its ledger, in the order of the method."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from cestea_cli.costing.capital import write_capital
from cestea_cli.costing.checks.balances import write_balances
from cestea_cli.costing.checks.expectations import Expectation, read_expectation
from cestea_cli.costing.checks.plausibility import check_plausible
from cestea_cli.costing.context import Context
from cestea_cli.costing.equipment.items import EquipmentWriter, Item, write_case
from cestea_cli.costing.operating import totals
from cestea_cli.costing.operating.catalysts import write_catalyst
from cestea_cli.costing.operating.labor import write_labor
from cestea_cli.costing.operating.stacks import write_stacks
from cestea_cli.costing.operating.streams import Stream, write_stream
from cestea_cli.costing.product import Product, write_product
from cestea_cli.costing.sizing.scales import Sizings
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, Severity, located
from cestea_cli.ledger.formula import compile_formula, names_in
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant.library.methods import Method, load_method
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Damaged, Text
from cestea_cli.plant.reading.schema import check_structure
from cestea_cli.plant.values.unused import report_unused
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import BASIS_MONEY

if TYPE_CHECKING:
    from cestea_cli.costing.finance.schedule import Schedule
    from cestea_cli.costing.screening import Screening


@dataclass
class Plant:
    """A costed plant: its ledger, and how the lines hang together."""

    document: Document
    context: Context
    case: Line
    product: Product | None = None
    items: list[Item] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    schedule: "Schedule | None" = None
    screening: "Screening | None" = None
    expectations: list[Expectation] = field(default_factory=list)

    @property
    def ledger(self) -> Ledger:
        return self.context.ledger

    @property
    def method(self) -> Method:
        return self.context.method

    @property
    def name(self) -> str:
        return self.context.root.text("name", "") or Path(self.document.file).stem

    @property
    def product_name(self) -> str | None:
        return None if self.product is None else self.product.name

    @property
    def composite_curves(self) -> dict[str, dict[str, list[tuple[float, float]]]]:
        """By item, for those that are a heat-exchanger network."""
        sized = ((item.section.id, item.sources[0].subject.sizing) for item in self.items)
        return {name: sizing.curves for name, sizing in sized if sizing is not None and sizing.curves is not None}

    @property
    def files(self) -> tuple[Path, ...]:
        return (*self.document.files, *self.method.files)

    @property
    def headline(self) -> str:
        """The line that a command reports when it is not told which."""
        known = (name for name in ("lcop", "tci") if name in self.ledger)
        return next(known, next((line.name for line in self.ledger.under("screening")[1:]), "tci"))

    def findings(self, severity: Severity) -> list[Diagnostic]:
        return [in_currency(found, self.ledger.currency) for found in self.context.findings.of(severity)]


def in_currency(diagnostic: Diagnostic, currency: str) -> Diagnostic:
    message, fix = (text.replace(BASIS_MONEY, currency) for text in (diagnostic.message, diagnostic.fix))
    return replace(diagnostic, message=message, fix=fix)


def build_plant(
    document: Document, *, for_study: bool = False, horizon: int | None = None, screen: bool = False
) -> Plant:
    """Cost a document, or raise every error in it.

    A study judges each of its points by the ledger's checks, so `for_study` leaves them unapplied.
    `screen` writes the screening lines even if the plant has no such block.
    """
    findings = Findings()
    for fault in document.faults:
        findings.add(fault)
    root = check_structure(document.root, "plant", findings)
    method = load_method(None)
    method_failed = True
    with findings.collecting():
        if not isinstance(choice := root.get("method"), Damaged):
            method, method_failed = load_method(choice), False
    with np.errstate(all="ignore"):
        context = Context(root, method, findings)
        plant = Plant(document, context, write_case(context))
        if not method_failed:
            with findings.collecting(), located(root.place):
                _write(plant, horizon, screen)
        with findings.collecting():
            reason = f"under the method {method.name}" if "product" in root else "without a product"
            report_unused(context.root, reason)
        if not for_study:
            _apply_checks(plant)
    if findings.failed:
        raise InputError(*plant.findings("error"))
    return plant


def _write(plant: Plant, horizon: int | None, screen: bool) -> None:
    context, root, findings = plant.context, plant.context.root, plant.context.findings
    sizings = Sizings(context)
    for name in context.inputs.parameters:
        with findings.collecting():
            context.resolve(name)
    with findings.collecting():
        context.check_factor_names()
    with findings.collecting(), located(root.place_of("product"), "product"):
        plant.product = write_product(context) if "product" in root else None
    with findings.collecting(), located(root.place_of("screening"), "screening"):
        if screen or "screening" in root:
            from cestea_cli.costing.screening import ScreeningWriter

            plant.screening = ScreeningWriter(context, plant.product).write()
    with findings.collecting():
        plant.items = root.section("equipment").each(EquipmentWriter(context, sizings, plant.case).item)
        if not root.section("equipment").node and "screening" not in root:
            raise root.error(
                "equipment", "missing", "the plant has no equipment", "add at least one item under equipment"
            )
    if root.node.block("equipment"):
        _write_costs(plant, horizon)
    if not findings.failed:
        _write_results(plant, _applicable(plant, context.method.tree.block("results")), "")
        _write_results(plant, root.node.block("results"), "results.")
        expect = root.section("expect")
        plant.expectations = expect.each(lambda entry: read_expectation(context, plant.product, entry, entry.path[7:]))
        check_plausible(context, plant.items)


def _write_costs(plant: Plant, horizon: int | None) -> None:
    context, product, root = plant.context, plant.product, plant.context.root
    with context.findings.collecting():
        write_capital(context, plant.items)
    if product is None:
        return
    with context.findings.collecting():
        plant.streams = root.section("streams").each(partial(write_stream, context, product))
    with context.findings.collecting():
        root.section("catalysts").each(partial(write_catalyst, context))
    with context.findings.collecting(), located(root.place_of("labor"), "labor"):
        write_labor(context, product, plant.items)
    stacks = write_stacks(context, plant.items)
    root.section("fixed_costs").each(partial(totals.write_own_fixed_cost, context))
    write_balances(context, product, plant.streams)
    if "tci" not in context.ledger or "fixed.labor" not in context.ledger:
        return
    totals.write_variable_total(context, plant.streams)
    totals.write_fixed_costs(context, plant.items)
    totals.write_levelized_cost(context, product)
    if "finance" in root:
        from cestea_cli.costing.finance.valuation import write_cash_flow

        plant.schedule = write_cash_flow(context, product, stacks, horizon)


def _applicable(plant: Plant, results: Block) -> Block:
    """A plant that ends at TCI goes without those of its method's results that need more."""
    if "lcop" in plant.ledger:
        return results
    needs = {name: names_in(str(results.block(name)["formula"])) for name in results}
    return results.without(*(name for name in results if not all(need in plant.ledger for need in needs[name])))


def _write_results(plant: Plant, results: Block, prefix: str) -> None:
    context = plant.context
    for name in results:
        entry = {key: value for key, value in results.block(name).items() if isinstance(value, Text)}
        context.inputs.used.update(f"{prefix}{name}.{key}" for key in entry)
        with context.findings.collecting(), located(entry["formula"].place, prefix + name):
            content = compile_formula(entry["formula"], context.inputs.scope(context.resolve_line))
            if "unit" in entry:
                unit = parse_unit(entry["unit"])
                content = context.basis.express(content.to(with_money(unit, None)), unit)
            elif not content.unit.dimensions:
                content = content.to("1")
            context.ledger.add(
                prefix + name, content, None, str(entry.get("label", name)), str(entry.get("citation", ""))
            )


def _apply_checks(plant: Plant) -> None:
    findings = plant.context.findings
    was_sound, failed_entries = not findings.failed, set()
    for check in plant.ledger.checks:
        if (failure := check.failure()) is not None:
            # An item's later checks stand on the value that its first error made meaningless.
            entry = ".".join(failure.path.split(".")[:2])
            if entry not in failed_entries and (was_sound or failure.path.startswith(("equipment.", "economics."))):
                findings.add(failure)
            if failure.severity == "error":
                failed_entries.add(entry)
    for line in () if findings.failed else plant.ledger.lines.values():
        if not line.may_be_undefined and not math.isfinite(line.value.sum() if line.value.ndim else line.value):
            fix = "look for a value that is far too large or small, or a division by zero"
            findings.add(
                Diagnostic(
                    "not-finite", "this line does not come to a number", fix, plant.context.root.place, line.name
                )
            )
            break
