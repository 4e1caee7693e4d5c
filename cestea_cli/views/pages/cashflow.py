"""The yearly cash flow, its figures and its conventions."""

from collections.abc import Iterator
from typing import Any

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.costing.finance.schedule import Schedule
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.result import RETURNS
from cestea_cli.units.numbers import headed
from cestea_cli.views.blocks import Bullets, Cell, Figure, Page, Table, View
from cestea_cli.views.findings import in_brief
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.plant_tables import add_span, heading

_HEADERS = {
    "capital": "FCI",
    "working_capital": "WC",
    "revenue": "revenue",
    "variable_cost": "variable",
    "fixed_cost": "fixed",
    "replacement": "stacks",
    "operating_profit": "operation",
    "loan": "loan",
    "interest": "interest",
    "tax": "tax",
    "flow": "cash flow",
    "discounted": "present value",
    "depreciation": "depreciation",
    "taxable": "taxable",
    "loss": "loss carried",
}
_OPERATION = ("revenue", "variable_cost", "fixed_cost", "replacement", "depreciation", "taxable", "loss")
_CASH = ("capital", "working_capital", "operating_profit", "loan", "interest", "tax", "flow", "discounted")


def figure_lines(plant: CostedPlant) -> list[Line]:
    return [plant.ledger[name] for name in (*RETURNS[1:], "lcop") if name in plant.ledger]


def conventions(plant: CostedPlant, schedule: Schedule) -> list[str]:
    finance, has_price = schedule.finance, "npv" in plant.ledger
    texts = [
        (
            f"Flows fall at the end of each year, and are discounted at {percent(schedule.rate.mean, decimals=2)} "
            "to year 0, the last year of construction."
        ),
        (
            "Working capital is paid in year 0 and land in the first year; both return at cost in the last year. "
            "There is no salvage value."
        ),
        (
            f"Tax of {percent(finance.number('tax_rate').mean)} falls in the same year, and losses carry forward "
            f"without limit. Depreciation is {finance.text('depreciation')}; what is left is written off in the "
            "last year."
        ),
        (
            "The annuity and the interest on working capital are left out, as discounting charges for capital. "
            "Stacks are expensed in the years they are replaced, not yearly."
        ),
    ]
    if "inflation" in finance:
        texts.append(
            "Prices and operating costs rise with inflation from year 0, capital does not, and rates are "
            "nominal. The minimum selling price is in money of year 0."
        )
    if schedule.has_loan:
        texts.append(
            "The loan is drawn as FCI is spent, and repaid in equal payments. Equity pays its interest "
            "during construction, which is not deducted. NPV and the minimum selling price are on equity; "
            "project IRR and payback are without the loan."
        )
    if has_price:
        texts.append(
            "ROI is the mean yearly profit after tax over TCI. Payback counts from year 0 until the "
            "undiscounted flows have returned TCI for good."
        )
    return texts if has_price else [*texts, "The product has no price, so the table is at the minimum selling price."]


def cash_flow_blocks(plant: CostedPlant, schedule: Schedule) -> Page:
    summary = Table("", ["", "min", "mean", "max", ""], "<>>><")
    for line in figure_lines(plant):
        add_span(summary, plant, line)
    lacking = [found.message for found in plant.findings("warning") if found.code in ("irr", "no-payback")]
    summary.caption = " ".join(f"{text[0].upper()}{text[1:]}." for text in lacking)
    tables = [
        _table(plant, schedule, "Operation and tax", _OPERATION, schedule.running),
        _table(plant, schedule, "Cash flow", _CASH, schedule.years),
    ]
    return [summary, *tables, Bullets("Conventions", conventions(plant, schedule))]


def _table(plant: CostedPlant, schedule: Schedule, title: str, wanted: tuple[str, ...], years: range) -> Table:
    columns = [name for name in wanted if any(cell.mean for cell in schedule.cells[name].values())]
    scale = scale_for((cell.mean for name in _CASH for cell in schedule.cells[name].values()), plant.ledger.currency)
    table = Table(
        f"{title}, {scale.unit}, at the mean", ["year", *(_HEADERS[name] for name in columns)], ">" * (len(columns) + 1)
    )

    def cell(name: str, year: int) -> Cell:
        value = schedule.get(name, year).mean
        return Figure(scale(value), f"cashflow.{name}.{year}") if value else ""

    for year in years:
        table.add(str(year), *(cell(name, year) for name in columns))
    table.add("sum", *("" if name == "loss" else scale(schedule.column_total(name)) for name in columns), tone="strong")
    return table


def cash_flow_view(plant: CostedPlant, schedule: Schedule) -> View:
    ledger, units = plant.ledger, schedule.column_units()

    def data() -> dict[str, Any]:
        return {
            "name": plant.name,
            "basis": {"currency": ledger.currency, "year": plant.basis.year},
            "lines": {line.name: span_data(ledger.span(line)) for line in figure_lines(plant)},
            "units": units,
            "years": [
                {"year": year} | {name: schedule.get(name, year).mean + 0.0 for name in units}
                for year in schedule.years
            ],
            "conventions": conventions(plant, schedule),
            "warnings": [in_brief(found) for found in plant.findings("warning")],
        }

    def rows() -> Iterator[list[Any]]:
        yield ["year", *(headed(name, unit) for name, unit in units.items())]
        yield from ([year, *(schedule.get(name, year).mean + 0.0 for name in units)] for year in schedule.years)

    return View(lambda: [heading(plant), *cash_flow_blocks(plant, schedule)], data, rows)
