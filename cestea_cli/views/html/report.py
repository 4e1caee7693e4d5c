"""Writing the page from the same tables that the terminal shows."""

from collections.abc import Iterator
from pathlib import Path

import jinja2

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.studies.dossier import Dossier
from cestea_cli.version import __version__
from cestea_cli.views.blocks import printable
from cestea_cli.views.html.popovers import Popovers
from cestea_cli.views.html.scenarios import scenario_table
from cestea_cli.views.html.sections import page_sections
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.plant_tables import heading


def write_page(dossier: Dossier, target: Path) -> None:
    """Piece by piece, since the page of a large plant explains a hundred thousand lines."""
    with target.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        stream.writelines(_pieces(dossier))


def _pieces(dossier: Dossier) -> Iterator[str]:
    plant, popovers = dossier.plant, Popovers(dossier.plant)
    return _template().generate(
        heading=heading(plant),
        description=plant.root.text("description", ""),
        headline=_headline(plant) if plant.items else None,
        sections=page_sections(dossier, scenario_table(plant, popovers)),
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
    """Its label, its mean and its range."""
    line = plant.ledger[plant.headline]
    span = plant.ledger.span(line)
    scale = scale_for(span[:3], span.unit)
    spread = f"{scale(span.min)} to {scale(span.max)} over the cost sources"
    return line.label, scale.with_unit(span.mean), spread if span.min < span.max else "one cost source per item"
