"""Which line goes on which sheet."""

from collections.abc import Iterable
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.ratio_factors import TURNKEY
from cestea_cli.ledger.expression import Expr, total
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.studies.breakdown import ranked_sections
from cestea_cli.views.pages.cashflow import figure_lines
from cestea_cli.views.pages.chain import chain_groups
from cestea_cli.views.workbook.sheet import number_format
from cestea_cli.views.workbook.years import BY_YEAR, CASH_FLOW

INPUTS, SUMMARY, CHECKS = "Inputs", "Summary", "Checks"
SHEET_ORDER = (
    "Equipment",
    "Capital",
    "Production cost",
    CASH_FLOW,
    "Returns",
    "Operation",
    "Emissions",
    "Supply chain",
    "Suppliers",
    BY_YEAR,
    "Workings",
)
_OF_EMISSIONS = ("carbon_intensity", "replaced.", "avoided_emissions", "emission_saving", "abatement_cost")


class SheetRow(NamedTuple):
    """A row of a sheet. It holds a `line`'s own cells, or `shows` the value of another node, or is only text.

    `kept` says whether a source passes the ten-times rule. `shape` is a number format.
    """

    label: str
    line: Line | None = None
    styles: str = ""
    kept: Line | None = None
    shows: Expr | None = None
    shape: str = ""


def line_sheets(plant: CostedPlant, elsewhere: set[Line]) -> dict[str, list[SheetRow]]:
    """Return the sheets that list the computed lines, except those that are `elsewhere`."""
    ledger = plant.ledger
    sheets = {
        "Equipment": [*_equipment(plant, turnkey=False), *_named(ledger, "tpec"), *_equipment(plant, turnkey=True)],
        "Capital": _capital(plant),
        "Production cost": [*_production_cost(plant), *_sections(plant)],
        "Returns": _returns(plant),
        "Operation": _operation(plant),
        "Emissions": _emissions(plant),
    }
    placed = {entry.line for entries in sheets.values() for entry in entries} | elsewhere | {plant.case}
    groups = {title: [line for line in lines if line not in placed] for title, lines in chain_groups(plant).items()}
    sheets["Supply chain"] = [row for title, lines in groups.items() for row in _headed(title, _listed(lines))][1:]
    sheets["Suppliers"] = [row for supplier in plant.suppliers.values() for row in _supplier(supplier, placed)][1:]
    placed.update(entry.line for entry in (*sheets["Supply chain"], *sheets["Suppliers"]))
    sheets["Workings"] = _listed(line for line in ledger.lines.values() if line.place is None and line not in placed)
    return {name: entries for name, entries in sheets.items() if entries}


def _supplier(supplier: CostedPlant, placed: set[Line | None]) -> list[SheetRow]:
    """Return a supplier's equipment, capital and production cost. Its other lines go to the sheet Workings."""
    ledger = supplier.ledger
    rows = [*_equipment(supplier, turnkey=False), *_named(ledger, "tpec"), *_equipment(supplier, turnkey=True)]
    rows += [*_capital(supplier), SheetRow(""), *_named(ledger, "production"), *_production_cost(supplier)]
    title = f"Supplier {ledger.prefix.split('.')[1]}: {supplier.product_name}"
    return [
        SheetRow(""),
        SheetRow(title, styles="title"),
        *(row for row in rows if row.line is None or row.line not in placed),
    ]


def _listed(lines: Iterable[Line], styles: str = "") -> list[SheetRow]:
    return [SheetRow(line.label, line, styles) for line in lines]


def _parts(ledger: Ledger, prefix: str) -> list[SheetRow]:
    return _listed(ledger.under(prefix), "indent1")


def _named(ledger: Ledger, *names: str, styles: str = "strong") -> list[SheetRow]:
    return _listed((ledger[name] for name in names if name in ledger), styles)


def _headed(title: str, entries: list[SheetRow]) -> list[SheetRow]:
    return [SheetRow(""), SheetRow(title, styles="strong"), *entries] if entries else []


def _equipment(plant: CostedPlant, turnkey: bool) -> list[SheetRow]:
    groups: dict[str, list[SheetRow]] = {}
    for item in [item for item in plant.items if (item.plant_type == TURNKEY) == turnkey]:
        entries = groups.setdefault("Turnkey, outside TPEC" if turnkey else item.group, [])
        entries.append(SheetRow(item.block.name, item.purchased, "indent1"))
        for source in item.sources:
            kept = source.allowed if isinstance(source.allowed, Line) else None
            entries.append(SheetRow(source.label, source.purchased, "indent2 faint", kept))
    headings = {name: [SheetRow(name or "Other", styles="strong")] if any(groups) else [] for name in groups}
    return [entry for name, entries in groups.items() for entry in (*headings[name], *entries)]


def _capital(plant: CostedPlant) -> list[SheetRow]:
    ledger = plant.ledger
    fixed = [*_parts(ledger, "capital"), *_named(ledger, "fci")]
    owners = [row._replace(styles="indent2") for row in _parts(ledger, "capital_costs")]
    others = [*owners, *_named(ledger, "owners_costs", "wc", "land", styles="indent1")]
    return [*fixed, *others, *_named(ledger, "tci", "tasc"), *_headed("FCI by item", _parts(ledger, "fci"))]


def _reported(plant: CostedPlant) -> list[Line]:
    """Return LCOP and the other figures per product, in each of their units."""
    return [line for lines in plant.product.reported.values() for line in lines] if plant.product else []


def _production_cost(plant: CostedPlant) -> list[SheetRow]:
    ledger = plant.ledger
    return [
        *_parts(ledger, "variable"),
        *_named(ledger, "vcop"),
        *_parts(ledger, "fixed"),
        *_named(ledger, "fcop", "ccop"),
        *_named(ledger, "depreciation", styles="indent1"),
        *_named(ledger, "tcop"),
        *_listed(_reported(plant)),
    ]


def _sections(plant: CostedPlant) -> list[SheetRow]:
    if not (sections := ranked_sections(plant)):
        return []
    lcop = plant.ledger["lcop"]
    shape, entries = number_format(lcop, plant.ledger.unit_of(lcop)), []
    for line, members in sections:
        entries.append(SheetRow(line.label, line, "indent1 strong", shape=shape))
        for named, cost in members:
            own, shown = (named, None) if cost is named else (None, cost)
            entries.append(SheetRow(named.label, own, "indent2", shows=shown, shape=shape))
    whole = total(section.line for section in plant.sections)
    return _headed("LCOP by section and unit", [*entries, SheetRow("Sum", styles="strong", shows=whole, shape=shape)])


def _returns(plant: CostedPlant) -> list[SheetRow]:
    if plant.schedule is None:
        return []
    ledger, listed_above = plant.ledger, set(_reported(plant))
    shape = number_format(ledger["msp"], ledger.unit_of(ledger["msp"]))
    figures = [
        SheetRow(line.label, shows=line) if line in listed_above else SheetRow(line.label, line)
        for line in figure_lines(plant)
    ]
    parts = sorted(ledger.under("msp_part"), key=lambda line: -line.mean)
    by_part = [SheetRow(line.label, line, "indent1", shape=shape) for line in parts]
    return [
        *figures,
        *_headed("Where the minimum selling price comes from", by_part),
        SheetRow("Sum", styles="strong", shows=total(parts, ledger["msp"].unit), shape=shape),
        *_headed("Present values", _parts(ledger, "cashflow.present")),
    ]


def _operation(plant: CostedPlant) -> list[SheetRow]:
    if plant.operation is None:
        return []
    note = "cestea calculated the hourly operation. After you change one of its inputs, export the workbook again."
    return [*_listed(plant.operation.lines()), SheetRow(""), SheetRow(note, styles="faint")]


def _emissions(plant: CostedPlant) -> list[SheetRow]:
    if (emissions := plant.emissions) is None:
        return []
    ledger, unrated = plant.ledger, ", ".join(flow.name for flow in emissions.unrated)
    computed = (line for line in ledger.lines.values() if line.place is None)
    notes = [f"Without an emission factor: {unrated}.", emissions.boundary] if unrated else [emissions.boundary]
    return [
        *_parts(ledger, "emissions"),
        *_named(ledger, "emissions"),
        *_listed(line for line in computed if line.name.startswith(_OF_EMISSIONS)),
        SheetRow(""),
        *(SheetRow(note, styles="faint") for note in notes),
    ]
