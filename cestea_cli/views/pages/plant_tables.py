"""The tables of one plant: its equipment, its capital and yearly costs, and LCOP by section."""

import math
from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from cestea_cli.costing.breakdown import section_key
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.guidance import describe_spread
from cestea_cli.costing.equipment.items import Item, describe_ratio
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.values.labels import label_of, told_apart
from cestea_cli.studies.breakdown import (
    RankedSection,
    accuracy_range,
    cost_part,
    largest_drivers,
    nonzero,
    ranked_sections,
)
from cestea_cli.units.numbers import figure, with_unit
from cestea_cli.views.blocks import Bar, Cell, Figure, Heading, Page, Paragraph, Segment, Table, Tone
from cestea_cli.views.findings import describe_bounds
from cestea_cli.views.labels import spelled_out
from cestea_cli.views.numbers import Scale, percent, scale_for

RANGE = ["min", "mean", "max"]


def heading(plant: CostedPlant, about: str = "", varied: Container[str] = ()) -> Heading:
    """Return the plant's name and basis. `varied` holds the paths that differ from row to row."""
    basis, scenario = plant.basis, plant.document.scenario
    parts = [
        about,
        f"scenario {scenario}" if scenario else "",
        "" if "method" in varied else f"method {plant.method.name}",
        f"{basis.currency} of {'the year of each point' if 'basis.year' in varied else basis.year}",
    ]
    return Heading(plant.name, ", ".join(filter(None, parts)))


def span_cells(plant: CostedPlant, line: Line, scale: Scale) -> list[Cell]:
    return [Figure(scale(value), line.name) for value in plant.ledger.span(line)[:3]]


def without_repeats(table: Table, single_heading: str = "") -> Table:
    """Return the table without min and max where they equal the mean, and without their columns if they always do."""
    low = table.headers.index("min")
    rows = []
    for row in table.rows:
        before, (least, mean, most), after = row.cells[:low], row.cells[low : low + 3], row.cells[low + 3 :]
        rows.append(row._replace(cells=[*before, "", mean, "", *after]) if least == mean == most else row)
    if any(row.cells[low] or row.cells[low + 2] for row in rows):
        return replace(table, rows=rows)
    single = replace(table, rows=rows).without(low, low + 2)
    single.headers[low] = single_heading
    return single


def add_span(table: Table, plant: CostedPlant, line: Line, tone: Tone = "", label: str | None = None) -> None:
    span = plant.ledger.span(line)
    scale = scale_for(span[:3], span.unit, line.name)
    table.add(line.label if label is None else label, *span_cells(plant, line, scale), scale.unit, tone=tone)


def headline_lines(plant: CostedPlant) -> list[Line]:
    reported = plant.product.reported if plant.product else {}
    returns = [line.name for line in plant.ledger.key_figures_of(Kind.RETURN)]
    costs = ("lcop", "lcop_without_depreciation", "shipping", "delivered_cost")
    names = (*costs, *returns, "tpec", "fci", "tci", "production")
    return [line for name in names if name in plant.ledger for line in reported.get(name, [plant.ledger[name]])]


def headline(plant: CostedPlant) -> Page:
    table, previous = Table("", ["", *RANGE, ""], "<>>><"), ""
    for line in headline_lines(plant):
        if line.name == "tpec" and not line.value.any():
            continue
        add_span(
            table,
            plant,
            line,
            "strong" if line.name == plant.headline else "",
            "" if line.label == previous else spelled_out(line.label),
        )
        previous = line.label
    table = without_repeats(table)
    return [table, *range_remarks(plant, "min" in table.headers)]


def range_remarks(plant: CostedPlant, has_range: bool) -> Page:
    """Say what min and max mean, and how accurate the method is."""
    ledger = plant.ledger
    caution = "min and max are the spread of the cost sources, not the estimate's accuracy."
    sentences = [caution] if has_range else []
    if (accuracy := accuracy_range(plant)) is not None:
        fci, scale = ledger["fci"].mean, scale_for([ledger["fci"].mean], ledger.currency, digits=3)
        ends = f"{scale(fci * (1 + accuracy[0]))} to {scale.with_unit(fci * (1 + accuracy[1]))}"
        spread = (
            f"±{percent(accuracy[1], decimals=0)}"
            if accuracy[0] == -accuracy[1]
            else " / ".join(percent(end, True, 0) for end in accuracy)
        )
        sentences.append(f"Accuracy: {plant.method.table('accuracy')['class']}, {spread} on FCI ({ends}).")
    else:
        sentences.append("This method states no accuracy class.")
    if plant.suppliers:
        sentences.append("The capital is that of the main plant. A supplier's capital is in the price that it charges.")
    if plant.product and "band" in ledger:
        sentences.insert(0, f"LCOP is in the band '{band_names(plant)[round(ledger['band'].mean) - 1]}'.")
    return [Paragraph(sentence, "faint") for sentence in sentences]


def band_names(plant: CostedPlant) -> list[str]:
    return list(plant.root.node.block("product").block("bands"))


def capital_scale(plant: CostedPlant) -> Scale:
    return scale_for([plant.ledger["tci"].mean], plant.ledger.currency)


def capital(plant: CostedPlant) -> Table:
    ledger, scale = plant.ledger, capital_scale(plant)
    table = Table(f"Capital, {scale.unit}", ["", *RANGE, "of FCI"], "<>>>>")
    parts = nonzero(ledger.under("capital"))
    direct = [line for line in parts if plant.method.table("capital").get(line.name[8:], {}).get("installed") == "true"]
    lines = [*direct, *([ledger["installed"]] if direct else []), *parts[len(direct) :], ledger["fci"]]
    lines += ledger.under("capital_costs")
    for line in [*lines, *(ledger[name] for name in ("wc", "land", "tci", "tasc") if name in ledger)]:
        is_total = line.name in ("installed", "fci", "tci", "tasc")
        share = percent(line.mean / ledger["fci"].mean) if ledger["fci"].mean else ""
        cells = span_cells(plant, line, scale)
        table.add(line.label, *cells, share, tone="strong" if is_total else "", indent=0 if is_total else 1)
    return without_repeats(table, "cost")


def production_cost(plant: CostedPlant) -> Table:
    ledger = plant.ledger
    if "tcop" not in ledger:
        return Table("", [], "")
    lines = [*nonzero(ledger.under("variable")), ledger["vcop"], *nonzero(ledger.under("fixed"))]
    parts = [
        cost_part(plant, line)
        for line in (*lines, *(ledger[name] for name in ("fcop", "ccop", "depreciation", "tcop")))
    ]
    yearly = scale_for((part.line.mean for part in parts), ledger.unit_of(ledger["tcop"]))
    specific = scale_for((part.per_unit for part in parts), ledger.unit_of(ledger["lcop"]))
    table = Table("Production cost, at the mean", ["", yearly.unit, specific.unit, "share", ""], "<>>><")
    totals = ("vcop", "fcop", "ccop", "tcop")
    largest = max(abs(part.line.mean) for part in parts if part.line.local_name not in totals) or 1
    for line, share, per_unit in parts:
        figures: list[Cell] = [
            Figure(yearly(line.mean), line.name),
            Figure(specific(per_unit), line.name),
            percent(share),
        ]
        if line.local_name in totals:
            table.add(line.label, *figures, tone="strong")
        else:
            bar = Bar((Segment(0, abs(line.mean) / largest, "plain" if line.mean >= 0 else "fall"),), 18)
            table.add(line.label, *figures, bar, indent=1)
    return table


def balances(plant: CostedPlant) -> Table:
    ledger, table = plant.ledger, Table("Balances, t/a", ["", "in", "out", "out / in"], "<>>>")
    for name, closure in ledger.lines.items():
        if name.startswith("balance.") and name.endswith(".closure"):
            sides = (ledger[name.replace("closure", side)] for side in ("in", "out"))
            label = name.split(".")[1].replace("mass", "Mass")
            table.add(
                label, *(Figure(figure(side.mean), side.name) for side in sides), Figure(percent(closure.mean), name)
            )
    if not table.rows:
        table = Table("Balances", ["", ""], "<>")
    for line in (ledger[name] for name in ("carbon_efficiency", "energy_efficiency") if name in ledger):
        table.add(line.label, *[""] * (len(table.headers) - 2), Figure(percent(line.mean), line.name))
    return table


def results(plant: CostedPlant) -> Table:
    table, ledger = Table("Further results", ["", *RANGE, ""], "<>>><"), plant.ledger
    for line in [*(ledger[name] for name in plant.method.table("results") if name in ledger), *ledger.under("results")]:
        add_span(table, plant, line)
    return without_repeats(table)


def expectations(plant: CostedPlant) -> Table:
    table = Table("Expectations", ["", "mean", "expected", ""], "<><<")
    for found in plant.expectations:
        value = Figure(figure(found.value, 5), found.line)
        label, verdict = plant.ledger[found.line].label, "met" if found.met else "NOT MET"
        table.add(label, value, describe_bounds(found), verdict, tone="" if found.met else "bad")
    return table


_MEMBERS_SHOWN, _PLANT_WIDE_SHOWN = 15, 4


def shown_members(section: RankedSection, most: int) -> list[tuple[str, float, str]]:
    """Return the label, mean and line of each member. The smallest are added up in one row without a line."""
    rows = [(member.line.label, member.cost.mean, member.line.name) for member in section.members]
    if len(rows) > most:
        rest = rows[most - 1 :]
        rows[most - 1 :] = [(f"{len(rest):,} smaller", math.fsum(value for _, value, _ in rest), "")]
    return rows


def section_blocks(plant: CostedPlant) -> Page:
    sections = ranked_sections(plant)
    if not sections:
        return []
    lcop = plant.ledger["lcop"]
    scale = scale_for([lcop.mean, *(section.line.mean for section in sections)], plant.ledger.unit_of(lcop))
    rows = [
        (section, shown_members(section, _PLANT_WIDE_SHOWN if section.is_plant_wide else _MEMBERS_SHOWN))
        for section in sections
    ]
    largest = max(abs(section.line.mean) for section in sections) or 1

    def share(value: float) -> str:
        return percent(value / abs(lcop.mean)) if lcop.mean else ""

    table = Table("LCOP by section and unit, at the mean", ["", scale.unit, "share", ""], "<>><")
    for (line, _), members in rows:
        bar = Bar((Segment(0, abs(line.mean) / largest, "plain" if line.mean >= 0 else "fall"),), 24)
        table.add(line.label, Figure(scale(line.mean), line.name), share(line.mean), bar, tone="strong")
        for label, value, name in members if [row[0] for row in members] != [line.label] else ():
            table.add(label, Figure(scale(value), name) if name else scale(value), share(value), indent=1)
    table.add(lcop.label, Figure(scale(lcop.mean), lcop.name), share(lcop.mean), tone="strong")
    rate = percent(plant.ledger["capital_charge_rate"].mean)
    table.caption = f"Capital-related costs are {rate} of FCI per year, allocated to units in proportion to their FCI."
    drivers = ", ".join(f"{found.line.label} ({share(found.cost.mean)})" for found in largest_drivers(plant))
    return [table, Paragraph(f"Largest drivers: {drivers.replace(' ()', '')}.", "strong")]


def equipment_table(plant: CostedPlant) -> Table:
    scale = capital_scale(plant)
    if any(0 < item.purchased.mean < scale.divisor / 10**scale.decimals for item in plant.items):
        scale = scale._replace(decimals=scale.decimals + 1)
    table = Table(f"Equipment, {scale.unit}", ["", "scale", *RANGE, "spread"], "<>>>>>")
    sections: dict[str, list[Item]] = defaultdict(list)
    for item in sorted(plant.items, key=lambda item: not item.group):
        if item.plant_type != TURNKEY:
            sections[section_key(item.group)].append(item)
    labels = told_apart({item.block.id: item.block.name for item in plant.items})
    has_sections = any(sections)
    for items in sections.values():
        if has_sections:
            table.add(label_of(items[0].group) or "Other equipment", tone="strong")
        for item in items:
            _add_item(table, plant, item, labels[item.block.id], scale, int(has_sections))
    tpec = plant.ledger["tpec"]
    spread = describe_spread(*plant.ledger.span(tpec)[:3])
    table.add(tpec.label, "", *span_cells(plant, tpec, scale), spread, tone="strong")
    if turnkey := [item for item in plant.items if item.plant_type == TURNKEY]:
        table.add("Turnkey, outside TPEC", tone="strong")
        for item in turnkey:
            _add_item(table, plant, item, labels[item.block.id], scale, 1)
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
            table.add(item.block.name, ", ".join(results))
    return table
