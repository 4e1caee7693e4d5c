"""The results of `run` and `validate`, for one plant or many."""

import os
from collections.abc import Iterator
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.plant.values.labels import label_of
from cestea_cli.studies.result import ResultData
from cestea_cli.units.numbers import headed
from cestea_cli.version import __version__
from cestea_cli.views.blocks import Bullets, Heading, Page, Table, View
from cestea_cli.views.findings import diagnostic_data, findings_of, in_brief, unmet
from cestea_cli.views.formats.json import number, span_data
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.assumptions import assumed, notes
from cestea_cli.views.pages.chain import allocation_blocks, allocation_rule_blocks, chain_blocks, supplier_blocks
from cestea_cli.views.pages.emissions import emission_blocks
from cestea_cli.views.pages.operation import operation_blocks
from cestea_cli.views.pages.plant_tables import equipment_table, section_blocks, sizing_table
from cestea_cli.views.pages.summary import summary_page

_SIDE_BY_SIDE = {
    "fci": "FCI",
    "tci": "TCI",
    "fcop": "FCOP",
    "depreciation": "Depr.",
    "tcop": "TCOP",
    "lcop": "LCOP",
    "msp": "MSP",
}


def run_view(results: list[ResultData], only: CostedPlant | None, lists_warnings: bool, details: bool = False) -> View:
    """Return the view of a run. `only` is the plant of a run with one result."""

    def page() -> Page:
        is_by_method = len({result.label for result in results}) == 1 and not any(result.errors for result in results)
        shown: Page = (
            plant_page(only, details) if only else _by_method(results) if is_by_method else [comparison(results)]
        )
        errors, warnings = findings_of(results)
        findings = [str(found) if results[1:] else in_brief(found) for found in (*errors, *warnings)]
        return [*shown, Bullets("Errors and warnings", findings)] if lists_warnings and findings else shown

    return View(
        page, lambda: {"version": __version__, "results": list(map(result_data, results))}, lambda: _rows(results)
    )


def plant_page(plant: CostedPlant, details: bool = False) -> Page:
    """Return the summary, or with `details` every table."""
    if not details or not plant.items:
        return summary_page(plant)
    page: Page = [tables.heading(plant), *tables.headline(plant), *chain_blocks(plant), *supplier_blocks(plant)]
    page += [
        *allocation_blocks(plant),
        *allocation_rule_blocks(plant),
        *section_blocks(plant),
        *operation_blocks(plant),
    ]
    page += [equipment_table(plant), sizing_table(plant), tables.capital(plant), tables.production_cost(plant)]
    page += [tables.balances(plant), *emission_blocks(plant), tables.results(plant), tables.expectations(plant)]
    page += supplier_tables(plant)
    page += [assumed(plant), *notes(plant)]
    return [block for block in page if not isinstance(block, Table) or block.rows]


def supplier_tables(plant: CostedPlant) -> Page:
    """Return each supplier's operation, equipment and production cost, in the money of the main plant."""
    page: Page = []
    for name, supplier in plant.suppliers.items():
        if supplier.items:
            for block in (*operation_blocks(supplier), equipment_table(supplier), tables.production_cost(supplier)):
                if isinstance(block, Table) and block.title:
                    block.title = f"{label_of(name)} supplier: {block.title}"
                page.append(block)
    return page


def result_data(result: ResultData) -> dict[str, Any]:
    return {
        "file": result.file,
        "scenario": result.scenario,
        "name": result.name,
        "method": result.method,
        "basis": {"currency": result.currency, "year": result.year} if result.currency else None,
        "inputs": {path: {**entry._asdict(), "value": number(entry.value)} for path, entry in result.inputs.items()},
        "lines": {name: span_data(span) for name, span in result.lines.items()},
        "expectations": [
            {"line": e.line, "min": e.min, "max": e.max, "value": number(e.value), "unit": e.unit, "met": e.met}
            for e in result.expectations
        ],
        "warnings": list(map(diagnostic_data, result.warnings)),
        "notes": list(map(diagnostic_data, result.notes)),
        "errors": list(map(diagnostic_data, result.errors)),
        "composite_curves": result.composite_curves,
        "plant": result.plant,
    }


def _rows(results: list[ResultData]) -> Iterator[list[Any]]:
    yield ["file", "scenario", "name", "method", "year", "line", "min", "mean", "max", "unit", "error"]
    for result in results:
        who = [result.file, result.scenario, result.name, result.method, result.year]
        yield from ([*who, name, *span, ""] for name, span in result.lines.items())
        yield from ([*who, "", "", "", "", "", str(error)] for error in result.errors)


def _status(result: ResultData) -> str:
    if result.errors or unmet(result):
        return "error" if result.errors else "not met"
    return f"{len(result.warnings)} warn." if result.warnings else "ok"


def comparison(results: list[ResultData]) -> Table:
    bases = {(result.currency, result.year) for result in results if not result.errors}
    capital = scale_for((result["tci"].mean for result in results if "tci" in result.lines), "XXX", digits=3)
    money = capital.unit.replace("XXX", next(iter(bases))[0] or "" if len(bases) == 1 else "")
    table = Table("", ["plant", "LCOP", "min to max", "", f"TCI, {money}".strip(", "), ""], "<>><><")
    folder = _common_folder([result.file for result in results])
    by_method = len({result.label for result in results}) < len(results)
    for previous, result in zip([None, *results], results, strict=False):
        is_variant = previous is not None and previous.file == result.file and result.scenario is not None
        label = (result.scenario or "") if is_variant else result.label.removeprefix(os.path.join(folder, ""))
        label += f" ({result.method})" if by_method else ""
        cells = _lcop_cells(result, len(bases) > 1)
        tci, status = capital(result["tci"].mean) if "tci" in result.lines else "", _status(result)
        table.add(label, *cells, tci, status, tone="bad" if status in ("error", "not met") else "", indent=is_variant)
    table.caption = f"In {folder}. " if folder else ""
    if len(bases) == 1:
        table.caption += "Money is {} of {}.".format(*next(iter(bases)))
    elif bases:
        table.caption += "Each row is in its own currency and year; `cestea diff` converts two plants to one basis."
    if results[0].scenario is not None and len(results) > 1:
        table.caption += " `cestea compare` ranks them."
    return table


def _common_folder(files: list[str]) -> str:
    try:
        return os.path.commonpath([os.path.dirname(file) for file in files])
    except ValueError:  # on different drives, or some absolute and some not
        return ""


def _lcop_cells(result: ResultData, names_year: bool) -> tuple[str, str, str]:
    basis = f"{result.currency}_{result.year}" if names_year and not result.errors else ""
    if (lcop := result.lines.get("lcop")) is None:
        return "", "", basis
    scale = scale_for([lcop.mean], lcop.unit)
    scale = scale._replace(decimals=0) if abs(lcop.mean) >= 1000 else scale
    spread = f"{scale(lcop.min)} to {scale(lcop.max)}" if lcop.min != lcop.max else ""
    return scale(lcop.mean), spread, lcop.unit.replace(f"{result.currency}/", f"{basis}/") if basis else lcop.unit


def _by_method(results: list[ResultData]) -> Page:
    scales = {
        name: scale_for(
            (result[name].mean for result in results), results[0][name].unit, name, 4 if name in ("lcop", "msp") else 3
        )
        for name in _SIDE_BY_SIDE
        if all(name in result.lines for result in results)
    }
    headers = [headed(_SIDE_BY_SIDE[name], scale.unit) for name, scale in scales.items()]
    table = Table("Means under each method", ["", *headers], "<" + ">" * len(scales))
    for result in results:
        table.add(result.method or "", *(scale(result[name].mean) for name, scale in scales.items()))
    table.caption = (
        "The plant's factors and expectations apply under its own method only. Run one method to see its defaults."
    )
    return [Heading(results[0].name, f"{results[0].currency} of {results[0].year}"), table]


def validation_view(results: list[ResultData]) -> View:
    def page() -> Page:
        table = Table("", ["plant", ""], "<<")
        for result in results:
            counts = [
                f"{len(found)} {word}{'' if len(found) == 1 else 's'}"
                for word, found in (("error", result.errors), ("warning", result.warnings))
                if found
            ]
            state = ", ".join(counts if result.errors else ["valid", *counts])
            table.add(result.label, state, tone="bad" if result.errors else "")
        return [table]

    def data() -> dict[str, Any]:
        entries = (result_data(result) | {"valid": not result.errors} for result in results)
        return {
            "results": [
                {key: entry[key] for key in ("file", "scenario", "valid", "warnings", "errors")} for entry in entries
            ]
        }

    def rows() -> Iterator[list[Any]]:
        yield ["plant", "scenario", "severity", "code", "path", "file", "line", "column", "cell", "message", "fix"]
        for result in results:
            yield from (
                [result.file, result.scenario, f.severity, *diagnostic_data(f).values()]
                for f in (*result.errors, *result.warnings)
            )

    return View(page, data, rows)
