"""The equipment list with each item's sources, and the results of sizing."""

from collections import defaultdict

from cestea_cli.costing.breakdown import section_key
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.guidance import describe_spread
from cestea_cli.costing.equipment.items import Item, describe_ratio
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.plant.values.labels import label_of, told_apart
from cestea_cli.units.numbers import figure, with_unit
from cestea_cli.views.blocks import Figure, Table
from cestea_cli.views.numbers import Scale
from cestea_cli.views.pages.plant_tables import RANGE, capital_scale, span_cells, without_repeats


def equipment_table(plant: CostedPlant) -> Table:
    scale = capital_scale(plant)
    if any(0 < item.purchased.mean < scale.divisor / 10**scale.decimals for item in plant.items):
        scale = scale._replace(decimals=scale.decimals + 1)
    table = Table(f"Equipment, {scale.unit}", ["", "scale", *RANGE, "spread"], "<>>>>>")
    sections: dict[str, list[Item]] = defaultdict(list)
    for item in sorted(plant.items, key=lambda item: not item.group):
        if item.plant_type != TURNKEY:
            sections[section_key(item.group)].append(item)
    labels = told_apart({item.section.id: item.section.name for item in plant.items})
    has_sections = any(sections)
    for items in sections.values():
        if has_sections:
            table.add(label_of(items[0].group) or "Other equipment", tone="strong")
        for item in items:
            _add_item(table, plant, item, labels[item.section.id], scale, int(has_sections))
    tpec = plant.ledger["tpec"]
    spread = describe_spread(*plant.ledger.span(tpec)[:3])
    table.add(tpec.label, "", *span_cells(plant, tpec, scale), spread, tone="strong")
    if turnkey := [item for item in plant.items if item.plant_type == TURNKEY]:
        table.add("Turnkey, outside TPEC", tone="strong")
        for item in turnkey:
            _add_item(table, plant, item, labels[item.section.id], scale, 1)
    if not any(row.cells[5:] and row.cells[5] for row in table.rows):
        table = table.without(5)
    return without_repeats(table if any(row.cells[1] for row in table.rows) else table.without(1), "cost")


def _add_item(table: Table, plant: CostedPlant, item: Item, name: str, scale: Scale, indent: int) -> None:
    count = item.sources[0].context.count.mean
    name = name if count == 1 else f"{name} (×{figure(count)})"
    first, spread = item.sources[0], describe_spread(*plant.ledger.span(item.purchased)[:3])
    costs = [*span_cells(plant, item.purchased, scale), spread]
    if item.chosen is not None:
        table.add(f"{name}, {item.chosen.year}", item.chosen.capacity.label, *costs, indent=indent)
    elif len(item.sources) == 1 and not first.reference and not _scope(item, first):
        table.add(name, _size(plant, first), *costs, indent=indent)
        return
    else:
        table.add(name, "", *costs, indent=indent)
    for source in item.sources:
        label = source.label + _scope(item, source)
        if source.allowed.mean or source.size_ratio is None:
            cells = span_cells(plant, source.purchased, scale)
            table.add(label, _size(plant, source), *cells, tone="faint", indent=indent + 1)
        else:
            cost = Figure(f"({scale(source.purchased.mean)})", source.purchased.name)
            label += f": excluded, {describe_ratio(source.size_ratio.mean).replace(' times', '×')}"
            table.add(label, _size(plant, source), "", cost, tone="faint", indent=indent + 1)


def _scope(item: Item, source: Source) -> str:
    if source.scope == "purchased" or item.plant_type == TURNKEY:
        return ""
    return f", from {'FCI' if source.scope == 'fci' else source.scope}"


def _size(plant: CostedPlant, source: Source) -> str:
    scale, trains = source.context.scale, source.context.trains
    if scale is None:
        return ""
    count = 1 if trains is None else trains.mean
    size = with_unit(scale.mean / count, plant.ledger.unit_of(scale))
    return size if count == 1 else f"{figure(count)} × {size}"


def sizing_table(plant: CostedPlant) -> Table:
    table = Table("Sizing", ["", ""], "<<")
    for item in plant.items:
        if (sized := item.sources[0].context.sizing) is not None:
            results = [f"{name.replace('_', ' ')} {plant.ledger.show(line, 3)}" for name, line in sized.lines.items()]
            table.add(item.section.name, ", ".join(results))
    return table
