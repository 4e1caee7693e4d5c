"""The tables of one costed plant."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.costing.equipment.ten_times import describe_ratio
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import accuracy_range, cost_part, nonzero
from cestea_cli.studies.result import RETURNS
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bar, Bullets, Cell, Figure, Heading, Page, Paragraph, Segment, Table, Tone
from cestea_cli.views.findings import describe_bounds, in_brief
from cestea_cli.views.numbers import Scale, percent, scale_for

_RANGE = ["min", "mean", "max"]


def heading(plant: CostedPlant, about: str = "", varied: Container[str] = ()) -> Heading:
    """`varied` holds the paths that differ from row to row, and so are not stated for all."""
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
    """The table with min and max left out wherever they equal the mean, and their columns too if that is everywhere."""
    low = table.headers.index("min")
    rows = []
    for row in table.rows:
        before, (least, mean, most), after = row.cells[:low], row.cells[low : low + 3], row.cells[low + 3 :]
        rows.append(row._replace(cells=[*before, "", mean, "", *after]) if least == mean == most else row)
    if any(row.cells[low] or row.cells[low + 2] for row in rows):
        return replace(table, rows=rows)
    kept = [at for at in range(len(table.headers)) if at not in (low, low + 2)]
    return replace(
        table,
        headers=[single_heading if at == low + 1 else table.headers[at] for at in kept],
        align="".join(table.align[at] for at in kept),
        rows=[row._replace(cells=[row.cells[at] for at in kept]) for row in rows],
    )


def add_span(table: Table, plant: CostedPlant, line: Line, tone: Tone = "", label: str | None = None) -> None:
    span = plant.ledger.span(line)
    scale = scale_for(span[:3], span.unit, line.name)
    table.add(line.label if label is None else label, *span_cells(plant, line, scale), scale.unit, tone=tone)


def headline_lines(plant: CostedPlant) -> list[Line]:
    reported = plant.product.reported if plant.product else {}
    names = ("lcop", "lcop_without_depreciation", "shipping", *RETURNS, "tpec", "fci", "tci", "production")
    return [line for name in names if name in plant.ledger for line in reported.get(name, [plant.ledger[name]])]


def headline(plant: CostedPlant) -> Page:
    table, ledger, previous = Table("", ["", *_RANGE, ""], "<>>><"), plant.ledger, ""
    for line in headline_lines(plant):
        add_span(
            table, plant, line, "strong" if line.name == plant.headline else "", "" if line.label == previous else None
        )
        previous = line.label
    table = without_repeats(table)
    sentences = ["min and max are the spread of the cost sources, not the estimate's accuracy."] * (
        "min" in table.headers
    )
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
    if plant.product and "band" in ledger:
        sentences.insert(0, f"LCOP is in the band '{band_names(plant)[round(ledger['band'].mean) - 1]}'.")
    return [table, *(Paragraph(sentence, "faint") for sentence in sentences)]


def band_names(plant: CostedPlant) -> list[str]:
    return list(plant.root.node.block("product").block("bands"))


def _capital_scale(plant: CostedPlant) -> Scale:
    return scale_for([plant.ledger["tci"].mean], plant.ledger.currency)


def equipment(plant: CostedPlant) -> Table:
    scale = _capital_scale(plant)
    if any(0 < item.purchased.mean < scale.divisor / 10**scale.decimals for item in plant.items):
        scale = scale._replace(decimals=scale.decimals + 1)
    table = Table(f"Equipment, {scale.unit}", ["", "scale", *_RANGE], "<>>>>")
    sections: dict[str, list[Item]] = defaultdict(list)
    for item in plant.items:
        if item.plant_type != TURNKEY:
            sections[item.group].append(item)
    has_sections = any(sections)
    for name, items in sections.items():
        if has_sections:
            table.add(name or "Other", tone="strong")
        for item in items:
            _add_item(table, plant, item, scale, int(has_sections))
    table.add(plant.ledger["tpec"].label, "", *span_cells(plant, plant.ledger["tpec"], scale), tone="strong")
    if turnkey := [item for item in plant.items if item.plant_type == TURNKEY]:
        table.add("Turnkey, outside TPEC", tone="strong")
        for item in turnkey:
            _add_item(table, plant, item, scale, 1)
    return without_repeats(table, "cost")


def _add_item(table: Table, plant: CostedPlant, item: Item, scale: Scale, indent: int) -> None:
    count = item.sources[0].subject.count.mean
    name = item.section.name + f" (×{figure(count)})" * (count != 1)
    table.add(name, "", *span_cells(plant, item.purchased, scale), indent=indent)
    if (chosen := item.chosen) is not None:
        about = f"{chosen.technology.name}, {chosen.year}; scale: {chosen.capacity.label}"
        table.add(about, tone="faint", indent=indent + 1)
    for source in item.sources:
        label = source.label
        if source.scope != "purchased" and item.plant_type != TURNKEY:
            label += f", from {'FCI' if source.scope == 'fci' else source.scope}"
        if source.allowed.mean or source.size_ratio is None:
            table.add(
                label,
                _size(plant, source),
                *span_cells(plant, source.purchased, scale),
                tone="faint",
                indent=indent + 1,
            )
        else:
            cost = Figure(f"({scale(source.purchased.mean)})", source.purchased.name)
            label += f": excluded, {describe_ratio(source.size_ratio.mean).replace(' times', '×')}"
            table.add(label, _size(plant, source), "", cost, tone="faint", indent=indent + 1)


def _size(plant: CostedPlant, source: Source) -> str:
    scale, trains = source.subject.scale, source.subject.trains
    if scale is None:
        return ""
    count = 1 if trains is None else trains.mean
    return f"{figure(count)} × " * (count != 1) + f"{figure(scale.mean / count)} {plant.ledger.unit_of(scale)}".strip()


def sizing(plant: CostedPlant) -> Table:
    table = Table("Sizing", ["", ""], "<<")
    for item in plant.items:
        if (sized := item.sources[0].subject.sizing) is not None:
            table.add(
                item.section.name,
                ", ".join(
                    f"{name.replace('_', ' ')} {plant.ledger.show(line, 3)}" for name, line in sized.lines.items()
                ),
            )
    return table


def capital(plant: CostedPlant) -> Table:
    ledger, scale = plant.ledger, _capital_scale(plant)
    table = Table(f"Capital, {scale.unit}", ["", *_RANGE, "of FCI"], "<>>>>")
    parts = nonzero(ledger.under("capital"))
    direct = [line for line in parts if plant.method.table("capital").get(line.name[8:], {}).get("installed") == "true"]
    lines = [*direct, *[ledger["installed"]] * bool(direct), *parts[len(direct) :], ledger["fci"]]
    for line in [*lines, *(ledger[name] for name in ("wc", "land", "tci") if name in ledger)]:
        is_total = line.name in ("installed", "fci", "tci")
        share = percent(line.mean / ledger["fci"].mean) if ledger["fci"].mean else ""
        table.add(
            line.label,
            *span_cells(plant, line, scale),
            share,
            tone="strong" if is_total else "",
            indent=int(not is_total),
        )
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
    largest = max(abs(part.line.mean) for part in parts if part.line.name not in totals) or 1
    for line, share, per_unit in parts:
        figures: list[Cell] = [
            Figure(yearly(line.mean), line.name),
            Figure(specific(per_unit), line.name),
            percent(share),
        ]
        if line.name in totals:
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
    table, ledger = Table("Further results", ["", *_RANGE, ""], "<>>><"), plant.ledger
    for line in [*(ledger[name] for name in plant.method.table("results") if name in ledger), *ledger.under("results")]:
        add_span(table, plant, line)
    return without_repeats(table)


def expectations(plant: CostedPlant) -> Table:
    table = Table("Expectations", ["", "mean", "expected", ""], "<><<")
    for found in plant.expectations:
        value = Figure(figure(found.value, 5), found.line)
        table.add(
            plant.ledger[found.line].label,
            value,
            describe_bounds(found),
            "met" if found.met else "NOT MET",
            tone="" if found.met else "bad",
        )
    return table


def assumed(plant: CostedPlant) -> Table:
    table, factors = Table("Defaults that were assumed", ["", ""], "<<"), []
    for name, line in plant.ledger.lines.items():
        if line.place is None or line.place.origin != "default":
            continue
        if name.startswith("factors.") and name.count(".") == 1:
            factors.append(f"{name[8:]} {line.written.replace(' %', '%')}")
        elif name.endswith(".installation_factor") or not name.startswith(("factors.", "labor.staff.")):
            table.add(name, Figure(line.written.replace("money", plant.ledger.currency), name))
    for name, word in plant.inputs.assumed.items():
        table.add(name, word)
    if "lcop" in plant.ledger and "economics.amortization" not in plant.ledger:
        table.add("economics.amortization", "the lifetime")
    if plant.ledger.under("staff") and "staff" not in plant.root.section("labor"):
        table.add("labor.staff", "the method's table")
    table.caption = f"Factors of the method: {', '.join(factors)}." if factors else ""
    return table


def assumed_in_brief(plant: CostedPlant) -> Page:
    """The defaults that hold for the whole plant by name, and the others by their number."""
    rows = [
        (str(name), value.text if isinstance(value, Figure) else value) for (name, value), _, _ in assumed(plant).rows
    ]
    general = [f"{name} {value}" for name, value in rows if not name.startswith("equipment.")]
    factors = sum(
        name.startswith("factors.") and line.place.origin == "default"
        for name, line in plant.ledger.lines.items()
        if line.place
    )
    counts = {"of single items": len(rows) - len(general), f"of the method {plant.method.name}": factors}
    others = " and ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    sentences = [f"Assumed: {'; '.join(general)}."] * bool(general)
    sentences += [f"--details lists the other defaults: {others}."] * bool(others)
    return [Paragraph(" ".join(sentences), "faint")] if sentences else []


def notes(plant: CostedPlant) -> Page:
    found = [in_brief(note) for note in plant.findings("note") if note.code not in (BOUNDARY_NOTE, UNRATED_NOTE)]
    return [Bullets("Notes", found)] if found else []
