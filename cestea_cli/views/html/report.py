"""The HTML report: its sections, and the boxes that show a figure's formula and source."""

import base64
import io
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from matplotlib.figure import Figure as Chart

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, some_of
from cestea_cli.studies.dispatch import hourly_year
from cestea_cli.studies.report import ReportData, scenario_plants
from cestea_cli.version import __version__
from cestea_cli.views.blocks import Bullets, Cell, Figure, Paragraph, Table, printable
from cestea_cli.views.charts.cashflow import cash_flow_chart
from cestea_cli.views.charts.costs import breakdown_chart, capital_chart, composite_chart, section_chart
from cestea_cli.views.charts.dispatch import dispatch_chart
from cestea_cli.views.charts.studies import histogram_chart, tornado_chart
from cestea_cli.views.charts.style import save
from cestea_cli.views.citations import references, without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.assumptions import assumed, notes
from cestea_cli.views.pages.cashflow import cash_flow_blocks
from cestea_cli.views.pages.dispatch import dispatch_blocks
from cestea_cli.views.pages.emissions import emission_blocks
from cestea_cli.views.pages.explain import explain_line
from cestea_cli.views.pages.montecarlo import simulation_blocks
from cestea_cli.views.pages.plant_tables import equipment_table, heading, section_blocks, sizing_table, without_repeats
from cestea_cli.views.pages.screen import screening_blocks
from cestea_cli.views.pages.sensitivity import tornado_table


class Popover(NamedTuple):
    """Only text, so that it does not keep a plant in memory."""

    label: str
    result: str
    workings: list[str]
    origins: list[str]
    uses: list[str]


def popover_of(plant: CostedPlant, name: str) -> Popover:
    line, value, formula, numbers, source, uses = explain_line(plant, plant.ledger[name])
    workings, origins = list(filter(None, (formula, numbers))), list(filter(None, (source, line.citation)))
    return Popover(line.label, f"{name} = {value}", workings, origins, [used.name for used in uses])


class Popovers:
    """A key is the name of one of the plant's lines, or is in `ready`. Each is explained only as it is written."""

    def __init__(self, plant: CostedPlant) -> None:
        self.ready: dict[str, Popover] = {}
        self._plant = plant
        self._numbers: dict[str, int] = {}
        self._waiting: deque[str] = deque()

    def id_of(self, key: str) -> str:
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers)
            self._waiting.append(key)
        return f"line-{self._numbers[key]}"

    def __iter__(self) -> Iterator[tuple[str, Popover]]:
        """Yield every popover whose id was requested, before or during the iteration."""
        while self._waiting:
            key = self._waiting.popleft()
            yield self.id_of(key), self.ready.get(key) or popover_of(self._plant, key)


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
        "Screening": _screening(plant),
        "Scenarios": [scenarios],
        "Sensitivity": _sensitivity(report_data),
        "Monte Carlo": _monte_carlo(report_data),
        "Cash flow": _cash_flow(plant),
        "Assumptions": [_inputs(plant), assumed(plant), *notes(plant)],
        "References": [Bullets("", [f"{text}. For {some_of(names, 4)}." for text, names in references(plant).items()])],
    }
    filled = {title: [block for block in blocks if _has_content(block)] for title, blocks in sections.items()}
    return {title: blocks for title, blocks in filled.items() if blocks}


def _has_content(block: Any) -> bool:
    return bool(block.rows) if isinstance(block, Table) else bool(block.items) if isinstance(block, Bullets) else True


def _picture(draw: Callable[[], Chart], description: str) -> Picture:
    svg = io.BytesIO()
    save(draw, svg, "svg")
    return Picture(f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}", description)


def _warnings(plant: CostedPlant) -> Bullets:
    return Bullets("Warnings", [in_brief(found) for found in plant.findings("warning")])


def _method(plant: CostedPlant) -> dict[str, Blocks]:
    sections: dict[str, Blocks] = {
        "Result": [*tables.headline(plant), _warnings(plant), tables.results(plant), tables.expectations(plant)]
    }
    if by_section := section_blocks(plant):
        chart = _picture(partial(section_chart, plant), "LCOP by section and unit")
        sections["Where the cost comes from"] = [chart, *by_section]
    if "lcop" in plant.ledger:
        chart = _picture(partial(breakdown_chart, plant), "LCOP by cost")
        sections["Production cost"] = [chart, tables.production_cost(plant)]
    networks = [partial(composite_chart, name, curves) for name, curves in plant.composite_curves.items()]
    return sections | {
        "Hourly operation": _operation(plant),
        "Capital": [_picture(partial(capital_chart, plant), "Waterfall from equipment to TCI"), tables.capital(plant)],
        "Equipment": [
            equipment_table(plant),
            sizing_table(plant),
            *(_picture(draw, "Composite curves") for draw in networks),
        ],
        "Balances": [tables.balances(plant)],
        "Emissions": emission_blocks(plant),
    }


def _operation(plant: CostedPlant) -> Blocks:
    if plant.operation is None:
        return []
    year = hourly_year(plant)
    chart = _picture(partial(dispatch_chart, year), "A typical week, duration curves, and the course of the year")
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
    chart = _picture(partial(tornado_chart, tornado, _TORNADO_ROWS), "Tornado")
    return [*remarks, chart, tornado_table(tornado, _TORNADO_ROWS)]


def _monte_carlo(report_data: ReportData) -> Blocks:
    if (simulation := report_data.simulation) is None:
        return [_left_out("the samples", "montecarlo")] if report_data.skips_samples else []
    return [_picture(partial(histogram_chart, simulation), "Histogram"), *simulation_blocks(simulation)]


def _left_out(what: str, command: str) -> Paragraph:
    return Paragraph(
        f"These are left out, because each needs a new hourly dispatch: {what}. Use cestea {command} for them."
    )


def _cash_flow(plant: CostedPlant) -> Blocks:
    if (schedule := plant.schedule) is None:
        return []
    chart = _picture(partial(cash_flow_chart, plant, schedule), "Cash flow by year")
    return [chart, *cash_flow_blocks(plant, schedule)]


def _inputs(plant: CostedPlant) -> Table:
    table = Table("Inputs besides the equipment", ["", "value", "from"], "<<<")
    for name, line in plant.ledger.lines.items():
        is_listed = not name.startswith(("equipment.", "uncertainty."))
        if line.place is not None and line.place.origin != "default" and is_listed:
            table.add(name, Figure(plant.ledger.show(line, 5), name), without_folder(line.place))
    return table


def scenario_table(base: CostedPlant, popovers: Popovers) -> Table:
    """Return the headline figure under each scenario. Its popovers are made here, while each scenario is built."""
    name, table = base.headline, Table("", ["", "min", "mean", "max", "", "change"], "<>>><>")
    if name not in base.ledger:
        return table
    table.caption = f"{base.ledger[name].label} under each scenario, applied to this plant."
    table.add("this plant", *_cells(base, name, name, base), "", tone="strong")
    for scenario, plant in scenario_plants(base):
        if isinstance(plant, InputError):
            table.add(f"{scenario}: {in_brief(plant.diagnostics[0], False)}", tone="bad")
        elif name in plant.ledger:
            key = f"{scenario}\n{name}"
            popovers.ready[key] = popover_of(plant, name)._replace(origins=[f"scenario {scenario}"], uses=[])
            table.add(scenario, *_cells(plant, name, key, base), _change(plant, name, base))
        del plant  # before the next one is built
    return without_repeats(table) if len(table.rows) > 1 else Table("", [], "")


def _cells(plant: CostedPlant, name: str, key: str, base: CostedPlant) -> list[Cell]:
    span, year = plant.ledger.span(plant.ledger[name]), plant.basis.year
    scale = scale_for(span[:3], span.unit)
    unit = scale.unit if year == base.basis.year else f"{scale.unit} ({year})"
    return [*(Figure(scale(value), key) for value in span[:3]), unit]


def _change(plant: CostedPlant, name: str, base: CostedPlant) -> str:
    """Return the relative change, if both plants make the same product and use the same money."""
    now, before = ((one.ledger.unit_of(one.ledger[name]), one.basis.year, one.product_name) for one in (plant, base))
    start = base.ledger[name].mean
    return percent(plant.ledger[name].mean / start - 1, True) if now == before and start > 0 else ""


def write_page(report_data: ReportData, target: Path) -> None:
    """Write the page in pieces, since the page of a large plant explains a hundred thousand lines."""
    with target.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        stream.writelines(_pieces(report_data))


def _pieces(report_data: ReportData) -> Iterator[str]:
    plant, popovers = report_data.plant, Popovers(report_data.plant)
    return _template().generate(
        heading=heading(plant),
        description=plant.root.text("description", ""),
        headline=_headline(plant) if plant.items else None,
        sections=page_sections(report_data, scenario_table(plant, popovers)),
        popovers=popovers,
        version=__version__,
    )


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("report.html.j2")


def _headline(plant: CostedPlant) -> tuple[str, str, str]:
    """Return the label, the mean and the range of the headline figure."""
    line = plant.ledger[plant.headline]
    span = plant.ledger.span(line)
    scale = scale_for(span[:3], span.unit)
    spread = f"{scale(span.min)} to {scale(span.max)} over the cost sources"
    return line.label, scale.with_unit(span.mean), spread if span.min < span.max else "one cost source per item"
