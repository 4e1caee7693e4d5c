"""The page's sections: the answer first, then the steps of the method, the studies, and the assumptions."""

import base64
import io
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from matplotlib.figure import Figure as Chart

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import some_of
from cestea_cli.studies.dispatch import hourly_year
from cestea_cli.studies.report import ReportData
from cestea_cli.views.blocks import Bullets, Figure, Paragraph, Table
from cestea_cli.views.charts.cashflow import cash_flow_chart
from cestea_cli.views.charts.costs import breakdown_chart, composite_chart, unit_chart
from cestea_cli.views.charts.dispatch import dispatch_chart
from cestea_cli.views.charts.studies import histogram_chart, tornado_chart
from cestea_cli.views.charts.style import save
from cestea_cli.views.charts.waterfalls import capital_chart, chain_chart
from cestea_cli.views.citations import references, without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.assumptions import assumed, notes
from cestea_cli.views.pages.cashflow import cash_flow_blocks
from cestea_cli.views.pages.chain import (
    allocation_blocks,
    allocation_rule_blocks,
    chain_blocks,
    links_of,
    supplier_blocks,
)
from cestea_cli.views.pages.dispatch import dispatch_blocks
from cestea_cli.views.pages.emissions import emission_blocks
from cestea_cli.views.pages.equipment import equipment_table, sizing_table
from cestea_cli.views.pages.montecarlo import simulation_blocks
from cestea_cli.views.pages.run import supplier_tables
from cestea_cli.views.pages.screen import screening_blocks
from cestea_cli.views.pages.sections import section_blocks
from cestea_cli.views.pages.sensitivity import tornado_table

Blocks = list[Any]
"""The blocks of a page, and pictures."""

_TORNADO_ROWS = 12


class Picture(NamedTuple):
    address: str
    description: str


def page_sections(report_data: ReportData, scenarios: Table) -> dict[str, Blocks]:
    """Return the sections by title, without those that are empty."""
    plant = report_data.plant
    sections = {
        **(_method(plant) if plant.items else {}),
        "Suppliers": supplier_tables(plant),
        "Screening": _screening(plant),
        "Scenarios": [scenarios],
        "Sensitivity": _sensitivity(report_data),
        "Monte Carlo": _monte_carlo(report_data),
        "Cash flow": _cash_flow(plant),
        "Assumptions": [_inputs(plant), assumed(plant), *notes(plant)],
        "References": [Bullets("", [f"{text}. For {some_of(names, 4)}." for text, names in references(plant).items()])],
    }
    return without_empty(sections)


def without_empty(sections: dict[str, Blocks]) -> dict[str, Blocks]:
    filled = {title: [block for block in blocks if _has_content(block)] for title, blocks in sections.items()}
    return {title: blocks for title, blocks in filled.items() if blocks}


def _has_content(block: Any) -> bool:
    return bool(block.rows) if isinstance(block, Table) else bool(block.items) if isinstance(block, Bullets) else True


def picture(draw: Callable[[], Chart], description: str) -> Picture:
    svg = io.BytesIO()
    save(draw, svg, "svg")
    return Picture(f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}", description)


def _warnings(plant: CostedPlant) -> Bullets:
    return Bullets("Warnings", [in_brief(found) for found in plant.findings("warning")])


def _method(plant: CostedPlant) -> dict[str, Blocks]:
    sections: dict[str, Blocks] = {
        "Result": [*tables.headline(plant), _warnings(plant), tables.results(plant), tables.expectations(plant)]
    }
    if links_of(plant):
        chart = picture(partial(chain_chart, plant), "Waterfall of the cost along the supply chain")
        sections["Supply chain"] = [chart, *chain_blocks(plant), *supplier_blocks(plant)]
    sections["Co-products"] = [*allocation_blocks(plant), *allocation_rule_blocks(plant)]
    if by_section := section_blocks(plant):
        chart = picture(partial(unit_chart, plant), "LCOP by section and unit")
        sections["Where the cost comes from"] = [chart, *by_section]
    if "lcop" in plant.ledger:
        chart = picture(partial(breakdown_chart, plant), "LCOP by cost")
        sections["Production cost"] = [chart, tables.production_cost(plant)]
    networks = [partial(composite_chart, name, curves) for name, curves in plant.composite_curves.items()]
    return sections | {
        "Hourly operation": _operation(plant),
        "Capital": [picture(partial(capital_chart, plant), "Waterfall from equipment to TCI"), tables.capital(plant)],
        "Equipment": [
            equipment_table(plant),
            sizing_table(plant),
            *(picture(draw, "Composite curves") for draw in networks),
        ],
        "Balances": [tables.balances(plant)],
        "Emissions": emission_blocks(plant),
    }


def _operation(plant: CostedPlant) -> Blocks:
    if plant.operation is None:
        return []
    year = hourly_year(plant)
    chart = picture(partial(dispatch_chart, year), "A typical week, duration curves, and the course of the year")
    return [chart, *dispatch_blocks(year)]


def _screening(plant: CostedPlant) -> Blocks:
    if plant.screening is None:
        return []
    estimates = [block for block in screening_blocks(plant, plant.screening) if not isinstance(block, Bullets)]
    return estimates if plant.items else [*estimates, _warnings(plant)]


def _sensitivity(report_data: ReportData) -> Blocks:
    remarks = [_left_out(some_of(report_data.held, 12), "sensitivity")] if report_data.held else []
    if (tornado := report_data.tornado) is None:
        return remarks
    chart = picture(partial(tornado_chart, tornado, _TORNADO_ROWS), "Tornado")
    return [*remarks, chart, tornado_table(tornado, _TORNADO_ROWS)]


def _monte_carlo(report_data: ReportData) -> Blocks:
    if (simulation := report_data.simulation) is None:
        return [_left_out("the samples", "montecarlo")] if report_data.skips_samples else []
    return [picture(partial(histogram_chart, simulation), "Histogram"), *simulation_blocks(simulation)]


def _left_out(what: str, command: str) -> Paragraph:
    return Paragraph(
        f"These are left out, because each needs a new hourly dispatch: {what}. Use cestea {command} for them."
    )


def _cash_flow(plant: CostedPlant) -> Blocks:
    if (schedule := plant.schedule) is None:
        return []
    chart = picture(partial(cash_flow_chart, plant, schedule), "Cash flow by year")
    return [chart, *cash_flow_blocks(plant, schedule)]


def _inputs(plant: CostedPlant) -> Table:
    table = Table("Inputs besides the equipment", ["", "value", "from"], "<<<")
    for name, line in plant.ledger.lines.items():
        is_listed = not line.local_name.startswith(("equipment.", "uncertainty."))
        if line.place is not None and line.place.origin != "default" and is_listed:
            table.add(name, Figure(plant.ledger.show(line, 5), name), without_folder(line.place))
    return table
