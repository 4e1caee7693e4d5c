"""Building a plant: writing its ledger from a document, and applying the ledger's checks."""

import math
import re
from collections.abc import Mapping

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.plant_writer import PlantWriter
from cestea_cli.diagnostics import Diagnostic, InputError
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.linked_files import with_linked_files
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.reading.variants import require_one_plant
from cestea_cli.plant.values.basis import PlantScope

_IN_PLANT = re.compile(r"^(suppliers\.[^.]+\.)?(.*)", re.DOTALL)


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
    `totals_only` leaves out the cost breakdown, unless a formula or an expectation names it.
    """
    require_one_plant(document)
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
    if document.saved is not None:
        from cestea_cli.costing.saved_figures import check_saved_figures

        check_saved_figures(plant)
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
    with np.errstate(all="ignore"):
        writer = PlantWriter(document, scope, horizon, totals)
        if "suppliers" in document.root or _names_a_supplier(document.root):
            from cestea_cli.costing.suppliers import SupplyChain

            try:
                chain = SupplyChain(writer, horizon)
            except InputError as error:
                raise InputError(*writer.findings.of("error"), *error.diagnostics) from None
            chain.write_suppliers()
            for supplier in writer.plant.suppliers.values():
                writer.plant.inputs.include(supplier.inputs)
        writer.write_all(screen, totals_only)
    return writer.plant


def _names_a_supplier(root: Block) -> bool:
    streams = root.block("streams")
    return any("supplier" in block for block in (*map(streams.block, streams), root.block("product").block("replaces")))


def _apply_checks(plant: CostedPlant) -> None:
    findings = plant.inputs.findings
    was_valid, failed_entries = not findings.failed, set()
    for check in plant.ledger.checks:
        if (failure := check.failure()) is not None:
            # An item's later checks depend on the value that its first error made meaningless.
            prefix, path = _IN_PLANT.findall(failure.path)[0]
            entry = prefix + ".".join(path.split(".")[:2])
            if entry not in failed_entries and (
                was_valid or path.startswith(("equipment.", "economics.", "operation"))
            ):
                findings.add(failure)
            if failure.severity == "error":
                failed_entries.add(entry)
    for line in () if findings.failed else plant.ledger.lines.values():
        if not line.may_be_undefined and not math.isfinite(line.value.sum() if line.value.ndim else line.value):
            fix = "look for a value that is far too large or small, or a division by zero"
            findings.add(Diagnostic("not-finite", "the result is NaN or infinite", fix, plant.root.place, line.name))
            break
