"""The summary that `run` prints for one plant. It fits on one screen."""

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.studies.breakdown import largest_drivers
from cestea_cli.views.blocks import Bar, Bullets, Figure, Page, Paragraph, Segment, Table
from cestea_cli.views.formats.terminal import height_of
from cestea_cli.views.labels import spelled_out
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages import plant_tables as tables
from cestea_cli.views.pages.assumptions import notes_in_brief
from cestea_cli.views.pages.chain import allocation_blocks, chain_blocks, links_of
from cestea_cli.views.pages.operation import weather_blocks
from cestea_cli.views.pages.plant_tables import equipment_table

SCREEN_LINES = 60
_DRIVERS, _LONGEST_SHORT_LIST, _MOST_NOTES = 5, 16, 8
_STEPS = ("tpec", "fci", "tci", "tcop", "lcop")
_PARTS_OF_TCOP = ("vcop", "fcop", "ccop", "tcop")


def summary_page(plant: CostedPlant) -> Page:
    """Return the key figures, the steps of the method and the largest costs, and then as much more as fits."""
    if not plant.items:
        hint = "This plant has no equipment list; `cestea screen` estimates its capital."
        return [tables.heading(plant), Paragraph(hint)]
    top: Page = [tables.heading(plant), *_figures(plant), *_feature_blocks(plant)]
    end: Page = [Paragraph(_closing_remark(plant), "faint")]
    notes, drivers = notes_in_brief(plant), _drivers(plant)
    # A chain's build-up already shows where the cost comes from.
    if not links_of(plant) or (not plant.suppliers and _fits([*top, *drivers, *_some_notes(notes, _MOST_NOTES), *end])):
        top += drivers
    choices = [_some_notes(notes, count) for count in range(min(len(notes), _MOST_NOTES), -1, -1)]
    shown = next((blocks for blocks in choices if _fits([*top, *blocks, *end])), choices[-1])
    for extra in (weather_blocks(plant), _short_equipment_list(plant)):
        if _fits([*top, *extra, *shown, *end]):
            top += extra
    return [*top, *shown, *end]


def key_lines(plant: CostedPlant) -> list[Line]:
    """Return LCOP in each of its units, and the other results that a reader asks for first."""
    ledger, product = plant.ledger, plant.product
    if product is None or "lcop" not in ledger:
        return []
    totals = [line for line in ledger.key_figures_of(Kind.TOTAL) if line.name not in (*_PARTS_OF_TCOP, "lcop")]
    return [*product.reported["lcop"], *totals, *ledger.key_figures_of(Kind.RETURN), product.production]


def _fits(page: Page) -> bool:
    return height_of(page) <= SCREEN_LINES


def _figures(plant: CostedPlant) -> Page:
    ledger, table, previous = plant.ledger, Table("", ["", *tables.RANGE, ""], "<>>><"), ""
    for line in key_lines(plant):
        label = "" if line.label == previous else spelled_out(line.label)
        tables.add_span(table, plant, line, "strong" if line.name == "lcop" else "", label)
        previous = line.label
    if table.rows:
        table.add("")
    steps = [ledger[name] for name in _STEPS if name in ledger and (name != "tpec" or ledger[name].value.any())]
    table.add(" → ".join(line.label for line in steps), tone="strong")
    for line in steps:
        tables.add_span(table, plant, line, label=spelled_out(line.label))
    table = tables.without_repeats(table)
    return [table, *tables.range_remarks(plant, "min" in table.headers)]


def _feature_blocks(plant: CostedPlant) -> Page:
    """Return the few lines that a plant's optional features add to the summary."""
    unmet = tables.expectations(plant)
    unmet.rows = [row for row in unmet.rows if row.tone == "bad"]
    return [*chain_blocks(plant), *allocation_blocks(plant), *([unmet] if unmet.rows else [])]


def _drivers(plant: CostedPlant) -> Page:
    """Return the largest costs in LCOP, or the largest items of a long equipment list if there is no product."""
    ledger = plant.ledger
    if "lcop" in ledger:
        whole, drivers = ledger["lcop"], [(line, cost.mean) for line, cost in largest_drivers(plant, _DRIVERS)]
    elif sum(len(item.sources) for item in plant.items) > _LONGEST_SHORT_LIST // 2:
        items = sorted(ledger.under("fci"), key=lambda line: -line.mean)
        whole, drivers = ledger["fci"], [(line, line.mean) for line in items[:_DRIVERS]]
    else:
        return []
    if not drivers or not whole.mean:
        return []
    scale = scale_for([whole.mean], ledger.unit_of(whole))
    table = Table(f"Largest drivers of {whole.label}", ["", scale.unit, "share", ""], "<>><", spare=3)
    for line, cost in drivers:
        bar = Bar((Segment(0, abs(cost / drivers[0][1]), "plain" if cost >= 0 else "fall"),), 20)
        table.add(line.label, Figure(scale(cost), line.name), percent(cost / abs(whole.mean)), bar)
    return [table]


def _short_equipment_list(plant: CostedPlant) -> Page:
    if len(plant.items) > _LONGEST_SHORT_LIST:
        return []
    equipment = equipment_table(plant)
    return [equipment] if len(equipment.rows) <= _LONGEST_SHORT_LIST else []


def _some_notes(notes: list[str], count: int) -> Page:
    left_out = len(notes) - count
    items = [*notes[:count], f"{left_out:,} more; see --details"] if left_out > 0 else notes
    return [Bullets("Notes", items)] if items else []


def _closing_remark(plant: CostedPlant) -> str:
    count = len(plant.findings("warning"))
    warnings = (
        "" if not count else "This plant has 1 warning. " if count == 1 else f"This plant has {count:,} warnings. "
    )
    return f"{warnings}--details prints every table, and the defaults that were assumed."
