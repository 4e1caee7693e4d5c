"""The table of a plant's scenarios."""

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import InputError
from cestea_cli.studies.dossier import scenario_plants
from cestea_cli.views.blocks import Cell, Figure, Table
from cestea_cli.views.findings import in_brief
from cestea_cli.views.html.popovers import Popovers, popover_of
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.plant_tables import without_repeats


def scenario_table(base: CostedPlant, popovers: Popovers) -> Table:
    """Without rows if there are none. The popovers of its figures are made here, while each scenario is built."""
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
    return [*(Figure(scale(value), key) for value in span[:3]), scale.unit + f" ({year})" * (year != base.basis.year)]


def _change(plant: CostedPlant, name: str, base: CostedPlant) -> str:
    """Nothing unless both are the same product in the same money."""
    now, before = ((one.ledger.unit_of(one.ledger[name]), one.basis.year, one.product_name) for one in (plant, base))
    start = base.ledger[name].mean
    return percent(plant.ledger[name].mean / start - 1, True) if now == before and start > 0 else ""
