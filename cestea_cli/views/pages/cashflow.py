"""The yearly cash flow, its figures, and where the minimum selling price comes from."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from cestea_cli.costing.cash_flow.replacements import are_capital
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.units.numbers import headed
from cestea_cli.views.blocks import Bar, Bullets, Cell, Figure, Page, Segment, Table, View
from cestea_cli.views.findings import in_brief
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.conventions import conventions, conventions_title
from cestea_cli.views.pages.plant_tables import add_span, heading, without_repeats

_HEADERS = {
    "capital": "FCI",
    "owners_costs": "owner's",
    "working_capital": "WC",
    "revenue": "revenue",
    "variable_cost": "variable",
    "fixed_cost": "fixed",
    "replacement": "replaced",
    "salvage": "salvage",
    "decommissioning": "decommissioning",
    "credits": "credits",
    "taxed_credits": "taxed credits",
    "operating_profit": "EBITDA",
    "other": "other",
    "loan": "loan",
    "interest": "interest",
    "tax": "tax",
    "flow": "flow",
    "discounted": "present",
    "depreciation": "depreciation",
    "taxable": "taxable",
    "loss": "loss",
    "cash_for_debt": "cash for debt",
    "debt_service": "payment",
    "debt": "debt at end",
    "dscr": "DSCR",
}
_OPERATION = ("revenue", "variable_cost", "fixed_cost", "replacement", "depreciation", "taxable", "loss")
_OTHER = ("salvage", "decommissioning", "credits", "taxed_credits")
_CAPITAL = ("capital", "owners_costs", "working_capital")
_CASH = (*_CAPITAL, "operating_profit", "other", "loan", "interest", "tax", "flow", "discounted")
_DEBT = ("cash_for_debt", "interest", "loan", "debt_service", "debt", "dscr")
_WITHOUT_SUM = ("loss", "debt", "dscr")
_LEVELIZED = tuple(f"levelized_{what}.{kind}" for what in ("cost", "price") for kind in ("nominal", "real"))
_PARTS_SHOWN = 20
_ABOUT_CASH = ("lcop-only", "ex-works", "price-parameter")


def figure_lines(plant: CostedPlant) -> list[Line]:
    levelized = [plant.ledger[name] for name in (*_LEVELIZED, "lcop") if name in plant.ledger]
    return [*plant.ledger.key_figures_of(Kind.RETURN), *levelized]


def cash_flow_blocks(plant: CostedPlant, schedule: Schedule) -> Page:
    summary = Table("", ["", "min", "mean", "max", ""], "<>>><")
    for line in figure_lines(plant):
        add_span(summary, plant, line)
    lacking = [found.message for found in plant.findings("warning") if found.code in ("irr", "no-payback")]
    summary.caption = " ".join(f"{text[0].upper()}{text[1:]}." for text in lacking)
    return [
        without_repeats(summary),
        _price_parts(plant),
        *_YearTables(plant, schedule).all(),
        Bullets(conventions_title(schedule), conventions(plant, schedule)),
    ]


def _price_parts(plant: CostedPlant) -> Table:
    msp = plant.ledger["msp"]
    scale = scale_for([msp.mean], plant.ledger.unit_of(msp), msp.name)
    parts = sorted((line for line in plant.ledger.under("msp_part") if line.mean), key=lambda line: -abs(line.mean))
    shown: list[tuple[str, Cell, float]] = [
        (line.label, Figure(scale(line.mean), line.name), line.mean)
        for line in sorted(parts[:_PARTS_SHOWN], key=lambda line: -line.mean)
    ]
    if rest := [line.mean for line in parts[_PARTS_SHOWN:]]:
        shown.append((f"{len(rest)} smaller", scale(sum(rest)), sum(rest)))
    largest = max((abs(value) for _, _, value in shown), default=0) or 1
    table = Table("Where the minimum selling price comes from, at the mean", ["", scale.unit, "share", ""], "<>><")
    for label, figure, value in shown:
        bar = Bar((Segment(0, abs(value) / largest, "plain" if value > 0 else "fall"),), 20)
        table.add(label, figure, percent(value / abs(msp.mean)) if msp.mean else "", bar)
    table.add(msp.label, Figure(scale(msp.mean), msp.name), tone="strong")
    return table


class _YearTables:
    """The tables by year. Rare flows have their own table and one column, `other`, so that each table fits a page."""

    def __init__(self, plant: CostedPlant, schedule: Schedule) -> None:
        self.schedule = schedule
        self.others = ("replacement", *_OTHER) if are_capital(schedule) else _OTHER
        amounts = (cell.mean for name in _CASH for cell in schedule.cells.get(name, {}).values())
        self.scale = scale_for(amounts, plant.ledger.currency)

    def all(self) -> list[Table]:
        operation, years = [name for name in _OPERATION if name not in self.others], self.schedule.years
        tables = [
            self._table("Operation and tax", operation, [y for y in years if y > 0 or self._value("taxable", y)]),
            self._table("Other flows", self.others, [y for y in years if any(self._value(n, y) for n in self.others)]),
            self._table("Cash flow", _CASH, list(years)),
            self._table("Debt service", _DEBT, [y for y in years if self._is_in_loan_term(y)]),
        ]
        return [table for table in tables if len(table.headers) > 1]

    def _is_in_loan_term(self, year: int) -> bool:
        return year in self.schedule.cells["dscr"] and self._value("debt", year - 1) > 0

    def _value(self, name: str, year: int) -> float:
        return sum(self.schedule.get(part, year).mean for part in (self.others if name == "other" else [name]))

    def _cell(self, name: str, year: int) -> Cell:
        if not (value := self._value(name, year)):
            return ""
        if name == "dscr":
            return "" if math.isnan(value) else Figure(f"{value:.2f}", f"cashflow.dscr.{year}")
        return self.scale(value) if name == "other" else Figure(self.scale(value), f"cashflow.{name}.{year}")

    def _table(self, title: str, wanted: Iterable[str], years: list[int]) -> Table:
        columns = [name for name in wanted if any(self._value(name, year) for year in years)]
        headers = ["year", *(_HEADERS[name] for name in columns)]
        table = Table(f"{title}, {self.scale.unit}, at the mean", headers, ">" * len(headers))
        for year in years:
            table.add(str(self.schedule.calendar_year(year) or year), *(self._cell(name, year) for name in columns))
        summed = [name for name in columns if name not in _WITHOUT_SUM]
        sums = {name: self.scale(sum(self._value(name, year) for year in years)) for name in summed}
        table.add("sum", *(sums.get(name, "") for name in columns), tone="strong")
        return table


def _notes(plant: CostedPlant) -> Page:
    notes = plant.findings("note")
    found = [in_brief(note) for note in notes if note.path.startswith("finance") or note.code in _ABOUT_CASH]
    return [Bullets("Notes", found)] if found else []


def cash_flow_view(plant: CostedPlant, schedule: Schedule) -> View:
    ledger, units = plant.ledger, schedule.column_units()

    def value(column: str, year: int) -> float:
        """A year without a payment has no DSCR, and shows 0 as every other empty cell does."""
        number = schedule.get(column, year).mean + 0.0
        return 0.0 if math.isnan(number) else number

    def entry(year: int) -> dict[str, Any]:
        calendar = {} if schedule.start_year is None else {"calendar_year": schedule.calendar_year(year)}
        return {"year": year} | calendar | {name: value(name, year) for name in units}

    def data() -> dict[str, Any]:
        lines = [*figure_lines(plant), *ledger.under("msp_part")]
        return {
            "name": plant.name,
            "basis": {"currency": ledger.currency, "year": plant.basis.year},
            "lines": {line.name: span_data(ledger.span(line)) for line in lines},
            "units": units,
            "years": [entry(year) for year in schedule.years],
            "conventions": conventions(plant, schedule),
            "choices": {"conventions": schedule.conventions.name} | schedule.conventions.choices,
            "warnings": [in_brief(found) for found in plant.findings("warning")],
        }

    def rows() -> Iterator[list[Any]]:
        yield [headed(name, units.get(name, "")) for name in entry(0)]
        yield from (list(entry(year).values()) for year in schedule.years)

    return View(lambda: [heading(plant), *cash_flow_blocks(plant, schedule), *_notes(plant)], data, rows)
