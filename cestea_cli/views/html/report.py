"""Writing the HTML report from the same tables that the terminal shows."""

from pathlib import Path

import jinja2

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.studies.report import ReportData, scenario_plants
from cestea_cli.version import __version__
from cestea_cli.views.blocks import Cell, Figure, Heading, Table, printable
from cestea_cli.views.findings import in_brief
from cestea_cli.views.html.panel import Panel, too_large
from cestea_cli.views.html.popovers import Popovers, popover_of
from cestea_cli.views.html.sections import Blocks, page_sections
from cestea_cli.views.labels import spelled_out
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.plant_tables import heading, without_repeats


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


def write_page(report: ReportData, target: Path, static: bool = False) -> None:
    """Write the report of one plant. A `static` page has no what-if panel, and so no script."""
    plant, popovers, panel = report.plant, Popovers(report.plant), None
    sections = page_sections(report, scenario_table(plant, popovers))
    omission = "" if static else too_large(plant)
    if not static and not omission and plant.headline in plant.ledger:
        panel = Panel()
        panel.add(plant)
    description, headline = (
        f"{plant.root.text('description', '')} {omission}".strip(),
        _headline(plant) if plant.items else None,
    )
    write_html(target, heading(plant), sections, panel, description=description, headline=headline, popovers=popovers)


def write_html(
    target: Path,
    title: Heading,
    sections: dict[str, Blocks],
    panel: Panel | None,
    description: str = "",
    headline: tuple[str, str, str] | None = None,
    popovers: Popovers | None = None,
) -> None:
    """Write the page in pieces, since the page of a large plant explains a hundred thousand lines."""
    top = {"heading": title, "description": description, "headline": headline}
    pieces = _template().generate(top, sections=sections, panel=panel, popovers=popovers, version=__version__)
    with target.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        stream.writelines(pieces)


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
    line = plant.ledger["delivered_cost" if "delivered_cost" in plant.ledger else plant.headline]
    span = plant.ledger.span(line)
    scale = scale_for(span[:3], span.unit)
    spread = f"{scale(span.min)} to {scale(span.max)} over the cost sources"
    return (
        spelled_out(line.label),
        scale.with_unit(span.mean),
        spread if span.min < span.max else "one cost source per item",
    )
