"""Which line goes where."""

from typing import NamedTuple

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.ledger.lines import Line

INPUTS, SUMMARY, CASH_FLOW, CHECKS = "Inputs", "Summary", "Cash flow", "Checks"


class Entry(NamedTuple):
    """A row of a sheet. Without a line it is a subheading; `kept` says whether a source counts."""

    label: str
    line: Line | None = None
    styles: str = ""
    kept: Line | None = None


def line_sheets(plant: CostedPlant) -> dict[str, list[Entry]]:
    """The sheets that list computed lines. Every such line is on one of them, or in the cash flow."""
    ledger = plant.ledger

    def parts(*prefixes: str) -> list[Entry]:
        return [Entry(line.label, line, "indent1") for prefix in prefixes for line in ledger.under(prefix)]

    def named(*names: str, styles: str = "strong") -> list[Entry]:
        return [Entry(ledger[name].label, ledger[name], styles) for name in names if name in ledger]

    reported = (
        [line.name for lines in plant.product.reported.values() for line in lines]
        if plant.product and plant.items
        else []
    )
    sheets = {
        "Equipment": [*_equipment(plant, turnkey=False), *named("tpec"), *_equipment(plant, turnkey=True)],
        "Capital": [*parts("capital"), *named("fci"), *named("wc", "land", styles="indent1"), *named("tci")],
        "Production cost": [*parts("variable"), *named("vcop"), *parts("fixed"), *named("fcop", "ccop")],
    }
    sheets["Production cost"] += [
        *named("depreciation", styles="indent1"),
        *named("tcop"),
        *named(*reported, styles=""),
    ]
    if plant.items:
        sheets["Capital"] += [Entry("FCI by item", styles="strong"), *parts("fci")]
    placed = {entry.line for entries in sheets.values() for entry in entries} | {plant.case}
    placed |= (
        {cell for column in plant.schedule.cells.values() for cell in column.values()} if plant.schedule else set()
    )
    sheets["Workings"] = [
        Entry(line.label, line) for line in ledger.lines.values() if line.place is None and line not in placed
    ]
    return {name: entries for name, entries in sheets.items() if entries}


def _equipment(plant: CostedPlant, turnkey: bool) -> list[Entry]:
    items = [item for item in plant.items if (item.plant_type == TURNKEY) == turnkey]
    groups: dict[str, list[Entry]] = {}
    for item in items:
        entries = groups.setdefault("Turnkey, outside TPEC" if turnkey else item.group, [])
        entries.append(Entry(item.section.name, item.purchased, "indent1"))
        for source in item.sources:
            label = source.id if len(item.sources) > 1 else source.label
            entries.append(
                Entry(
                    label,
                    source.purchased,
                    "indent2 faint",
                    source.allowed if isinstance(source.allowed, Line) else None,
                )
            )
    return [
        entry
        for name, entries in groups.items()
        for entry in [Entry(name or "Other", styles="strong")] * any(groups) + entries
    ]
