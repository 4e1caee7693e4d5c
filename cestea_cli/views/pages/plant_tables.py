"""The headline and totals of one costed plant, and what all tables of ranges share."""

from collections.abc import Container
from dataclasses import replace

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.studies.breakdown import accuracy_range, cost_part, nonzero
from cestea_cli.units.numbers import figure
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
