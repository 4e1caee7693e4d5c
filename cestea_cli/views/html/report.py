"""Assembling the page from the same tables that the terminal shows."""

import base64
import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from matplotlib.figure import Figure as Chart

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.studies.dossier import Dossier
from cestea_cli.version import __version__
from cestea_cli.views.blocks import Bullets, Figure, Table, printable
from cestea_cli.views.charts.costs import breakdown_chart, cash_flow_chart, composite_chart
from cestea_cli.views.charts.studies import histogram_chart, tornado_chart
from cestea_cli.views.charts.style import save
from cestea_cli.views.charts.waterfalls import capital_chart
from cestea_cli.views.citations import references, some_of, without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.cashflow import cash_flow_blocks
from cestea_cli.views.pages.explain import Step, explain_line
from cestea_cli.views.pages.montecarlo import simulation_blocks
from cestea_cli.views.pages.screen import screening_blocks
from cestea_cli.views.pages.sensitivity import tornado_table

_TORNADO_ROWS = 12


class Picture(NamedTuple):
    address: str
    description: str


def _picture(draw: Callable[[], Chart], description: str) -> Picture:
    svg = io.BytesIO()
    save(draw, svg, "svg")
    return Picture(f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}", description)


def _sections(dossier: Dossier) -> dict[str, list[Any]]:
    plant, tornado, simulation, schedule = dossier.plant, dossier.tornado, dossier.simulation, dossier.plant.schedule
    sections: dict[str, list[Any]] = {}
    warnings = Bullets("Warnings", [in_brief(found) for found in plant.findings("warning")])
    if plant.items:
        sections["Result"] = [*tables.headline(plant), warnings, tables.results(plant), tables.expectations(plant)]
        if "lcop" in plant.ledger:
            sections["Production cost"] = [
                _picture(lambda: breakdown_chart(plant), "LCOP by cost"),
                tables.production_cost(plant),
            ]
        sections["Capital"] = [
            _picture(lambda: capital_chart(plant), "Waterfall from equipment to TCI"),
            tables.capital(plant),
        ]
        sections["Equipment"] = [tables.equipment(plant), tables.sizing(plant)]
        for name, curves in plant.composite_curves.items():
            sections["Equipment"].append(_picture(partial(composite_chart, name, curves), "Composite curves"))
        sections["Balances"] = [tables.balances(plant)]
    if plant.screening is not None:
        found = screening_blocks(plant, plant.screening)
        sections["Screening"] = [block for block in found if not isinstance(block, Bullets)] + [warnings] * (
            not plant.items
        )
    sections["Scenarios"] = [_scenarios(dossier)]
    if tornado is not None:
        sections["Sensitivity"] = [
            _picture(lambda: tornado_chart(tornado, _TORNADO_ROWS), "Tornado"),
            tornado_table(tornado, _TORNADO_ROWS),
        ]
    if simulation is not None:
        sections["Monte Carlo"] = [
            _picture(lambda: histogram_chart(simulation), "Histogram"),
            *simulation_blocks(simulation),
        ]
    if schedule is not None:
        sections["Cash flow"] = [
            _picture(lambda: cash_flow_chart(plant, schedule), "Cash flow by year"),
            *cash_flow_blocks(plant, schedule),
        ]
    sections["Assumptions"] = [_inputs(plant), tables.assumed(plant), *tables.notes(plant)]
    sections["References"] = [
        Bullets("", [f"{citation}. For {some_of(names)}." for citation, names in references(plant).items()])
    ]
    filled = {title: [block for block in blocks if _has_content(block)] for title, blocks in sections.items()}
    return {title: blocks for title, blocks in filled.items() if blocks}


def _has_content(block: Any) -> bool:
    return bool(block.rows) if isinstance(block, Table) else bool(block.items) if isinstance(block, Bullets) else True


def _inputs(plant: CostedPlant) -> Table:
    table = Table("Inputs besides the equipment", ["", "value", "from"], "<<<")
    for name, line in plant.ledger.lines.items():
        if (
            line.place is not None
            and line.place.origin != "default"
            and not name.startswith(("equipment.", "uncertainty."))
        ):
            table.add(name, Figure(plant.ledger.show(line, 5), name), without_folder(line.place))
    return table


def _scenarios(dossier: Dossier) -> Table:
    base, name = dossier.plant, dossier.plant.headline
    table = Table(
        "",
        ["", "min", "mean", "max", "", "change"],
        "<>>><>",
        caption=f"{base.ledger[name].label} under each scenario, applied to this plant." if name in base.ledger else "",
    )
    for scenario, plant in ({"": base} | dossier.scenarios).items() if dossier.scenarios else ():
        if isinstance(plant, InputError):
            table.add(f"{scenario}: {in_brief(plant.diagnostics[0], False)}", tone="bad")
        elif name in plant.ledger and name in base.ledger:
            span, own = plant.ledger.span(plant.ledger[name]), base.ledger.span(base.ledger[name])
            scale, year = scale_for(span[:3], span.unit), plant.basis.year
            is_alike = (span.unit, year) == (
                own.unit,
                base.basis.year,
            ) and plant.product_name == base.product_name
            change = percent(span.mean / own.mean - 1, True) if scenario and is_alike and own.mean > 0 else ""
            figures = (Figure(scale(value), f"{scenario}\n{name}" if scenario else name) for value in span[:3])
            table.add(
                scenario or "this plant",
                *figures,
                scale.unit + f" ({year})" * (year != base.basis.year),
                change,
                tone="" if scenario else "strong",
            )
    return table


def _formulas(dossier: Dossier, sections: dict[str, list[Any]]) -> dict[str, Step]:
    """Every line that a figure opens, and the lines beneath. A scenario's line is keyed by both their names."""
    rows = (row for blocks in sections.values() for block in blocks if isinstance(block, Table) for row in block.rows)
    waiting = [cell.line for row in rows for cell in row.cells if isinstance(cell, Figure)]
    steps: dict[str, Step] = {}
    while waiting:
        if (key := waiting.pop()) in steps:
            continue
        scenario, _, name = ("", "", key) if key in dossier.plant.ledger else key.rpartition("\n")
        plant = dossier.scenarios[scenario] if scenario else dossier.plant
        assert isinstance(plant, CostedPlant)
        step = explain_line(plant, plant.ledger[name])
        steps[key] = step._replace(uses=[], source=f"scenario {scenario}") if scenario else step
        waiting += [used.name for used in steps[key].uses]
    return steps


def report_html(dossier: Dossier) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    plant, sections = dossier.plant, _sections(dossier)
    steps = _formulas(dossier, sections)
    headline = None
    if plant.items:
        span = plant.ledger.span(plant.ledger[plant.headline])
        scale = scale_for(span[:3], span.unit)
        spread = (
            f"{scale(span.min)} to {scale(span.max)} over the cost sources"
            if span.min < span.max
            else "one cost source per item"
        )
        headline = plant.ledger[plant.headline].label, scale.with_unit(span.mean), spread
    return environment.get_template("report.html.j2").render(
        heading=tables.heading(plant),
        description=plant.root.text("description", ""),
        headline=headline,
        sections=sections,
        steps=steps,
        ids={key: f"line-{at}" for at, key in enumerate(steps)},
        version=__version__,
    )
