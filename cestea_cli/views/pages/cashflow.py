"""The cash flow: its table, its key figures, and its conventions in words."""

from collections.abc import Iterable, Iterator
from typing import Any

from cestea_cli.costing.cash_flow.operating_costs import are_capital
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.reading.nodes import Items
from cestea_cli.units.numbers import headed
from cestea_cli.views.blocks import Bar, Bullets, Cell, Figure, Page, Segment, Table, View
from cestea_cli.views.findings import in_brief
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.plant_tables import add_span, heading, without_repeats

MEANINGS = {
    "discount_to": {
        "year_0": "Values are discounted to year 0",
        "first_year": "Values are discounted to the first year of the table",
    },
    "discount_rate_is": {
        "nominal": "The discount rate is nominal",
        "real": "The discount rate is given as a real one, and compounded with inflation",
    },
    "money_of": {
        "year_0": "Inputs and the minimum selling price are in money of year 0",
        "year_1": "Inputs and the minimum selling price are in money of year 1",
        "basis_year": "Inputs and the minimum selling price are in money of the basis year",
    },
    "inflates": {
        "costs": "Operating costs rise with inflation; the price, credits and capital do not",
        "operation": "Prices, operating costs and production credits rise with inflation; capital does not",
        "everything": "Prices, costs, capital, land, salvage and decommissioning rise with inflation",
    },
    "tax_losses": {
        "carried_forward": "Tax losses carry forward without limit",
        "refunded": "A loss gives a tax refund in its own year",
    },
    "loan_drawn": {
        "as_spent": "The loan is drawn as FCI is spent",
        "at_start": "The whole loan is drawn and spent in the first year of construction",
    },
    "loan_repaid": {
        "equal_payments": "The loan is repaid in equal payments",
        "at_end": "The loan pays interest only, and is repaid at the end of its term",
    },
    "construction_interest": {
        "not_deducted": "Equity pays the interest during construction, which is not deducted",
        "deducted": "Equity pays the interest during construction, which is deducted at once",
        "none": "No interest is charged on the loan during construction",
    },
    "depreciation_base": {
        "capital": "All of FCI is depreciated, except for a credit's basis_reduction",
        "less_half_credit": "Half of an investment credit is taken off the depreciation base",
        "less_salvage": "The salvage value is not depreciated, and returns untaxed",
    },
    "depreciation_start": {
        "year_1": "Depreciation starts with year 1",
        "mid_year": "Depreciation starts in the middle of year 1",
    },
    "undepreciated": {
        "written_off": "What is left to depreciate is written off in the last year",
        "lost": "What is left to depreciate in the last year is lost",
    },
    "replacements_due": {
        "end_of_life": "A part is replaced in the year that its life ends",
        "year_after": "A part serves whole years, and is replaced in the year after",
    },
    "replacements_are": {
        "expensed": "A replacement is a cost of its year",
        "depreciated": "A replacement is capital, with a depreciation of its own",
    },
    "working_capital": {
        "at_startup": "Working capital is paid in year 0, and returns in the last year",
        "follows_cost": "Working capital is a share of each year's operating cost, and returns in the last year",
    },
    "land_paid": {
        "first_year": "Land is paid in the first year of construction",
        "year_before": "Land is paid the year before construction",
    },
    "land_returned": {
        "at_cost": "Land returns at cost, untaxed",
        "as_salvage": "Land returns only by the salvage share",
    },
    "investment_credit_in": {
        "year_0": "An investment credit is paid in year 0",
        "year_1": "An investment credit is paid in year 1",
    },
    "returns_on": {
        "tci": "ROI is the mean yearly profit after tax over TCI; payback counts from year 0 until TCI is back",
        "fci": "ROI is the mean yearly profit after tax over FCI; payback counts from year 0 until FCI is back",
    },
    "levelized_price": {
        "break_even": "The minimum selling price is the one at which NPV is zero",
        "present_value": "Levelized price and cost are present values over the discounted output",
    },
}


def conventions_title(schedule: Schedule) -> str:
    chosen = schedule.conventions
    whose = f" ({chosen.title})" if chosen.citation and chosen.title else ""
    return f"Conventions: {chosen.name}{whose}"


def conventions(plant: CostedPlant, schedule: Schedule) -> list[str]:
    """Describe the rules of every cash flow, and then each convention that affects this plant."""
    citation = schedule.conventions.citation
    return _general(plant, schedule) + _choices(schedule) + ([f"Source: {citation}."] if citation else [])


def _general(plant: CostedPlant, schedule: Schedule) -> list[str]:
    finance = schedule.finance
    rate, tax = percent(schedule.rate.mean, decimals=2), percent(finance.number("tax_rate").mean, decimals=2)
    tax = f"{tax} (levelized)" if finance.is_mapping("tax_rate") else tax
    rule = "as listed" if isinstance(finance.node.get("depreciation"), Items) else finance.text("depreciation")
    rule = rule.replace("macrs_", "MACRS ").replace("_", " ")
    year_0 = "Year 0" if schedule.start_year is None else f"Year 0, {schedule.calendar_year(0)},"
    texts = [
        f"Flows fall at the end of each year, and are discounted at {rate}. {year_0} is the last year of construction.",
        f"Tax of {tax} falls in the same year. Depreciation is {rule}.",
        "The annuity and the interest on working capital are left out, because discounting charges for capital.",
    ]
    if schedule.has_loan:
        texts.append("NPV and the minimum selling price are on equity; project IRR and payback are without the loan.")
    if "npv" not in plant.ledger:
        texts.append("The product has no price, so the table is at the minimum selling price.")
    if "escalation" in plant.root.section("product"):
        texts.append("The minimum selling price rises by the product's escalation.")
    return texts


def _choices(schedule: Schedule) -> list[str]:
    chosen, texts = schedule.conventions, []
    for key, option in chosen.choices.items():
        # Every cash flow asks when land is paid, since the year before construction adds a row.
        is_about_no_land = (key, option) == ("land_paid", "first_year") and "land" not in schedule.finance
        if key in chosen.consulted and not is_about_no_land:
            origin = ", set here" if key in chosen.overridden else ""
            texts.append(f"{MEANINGS[key][option]} ({key}: {option}{origin}).")
    return texts


_HEADERS = {
    "capital": "FCI",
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
}
_OPERATION = ("revenue", "variable_cost", "fixed_cost", "replacement", "depreciation", "taxable", "loss")
_OTHER = ("salvage", "decommissioning", "credits", "taxed_credits")
_CASH = ("capital", "working_capital", "operating_profit", "other", "loan", "interest", "tax", "flow", "discounted")
_LEVELIZED = tuple(f"levelized_{what}.{kind}" for what in ("cost", "price") for kind in ("nominal", "real"))
_PARTS_SHOWN = 20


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
        ]
        return [table for table in tables if len(table.headers) > 1]

    def _value(self, name: str, year: int) -> float:
        return sum(self.schedule.get(part, year).mean for part in (self.others if name == "other" else [name]))

    def _cell(self, name: str, year: int) -> Cell:
        if not (value := self._value(name, year)):
            return ""
        return self.scale(value) if name == "other" else Figure(self.scale(value), f"cashflow.{name}.{year}")

    def _table(self, title: str, wanted: Iterable[str], years: list[int]) -> Table:
        columns = [name for name in wanted if any(self._value(name, year) for year in years)]
        headers = ["year", *(_HEADERS[name] for name in columns)]
        table = Table(f"{title}, {self.scale.unit}, at the mean", headers, ">" * len(headers))
        for year in years:
            table.add(str(self.schedule.calendar_year(year) or year), *(self._cell(name, year) for name in columns))
        sums = {name: self.scale(sum(self._value(name, year) for year in years)) for name in columns if name != "loss"}
        table.add("sum", *(sums.get(name, "") for name in columns), tone="strong")
        return table


def _notes(plant: CostedPlant) -> Page:
    found = [in_brief(note) for note in plant.findings("note") if note.path.startswith("finance.")]
    return [Bullets("Notes", found)] if found else []


def cash_flow_view(plant: CostedPlant, schedule: Schedule) -> View:
    ledger, units = plant.ledger, schedule.column_units()

    def entry(year: int) -> dict[str, Any]:
        calendar = {} if schedule.start_year is None else {"calendar_year": schedule.calendar_year(year)}
        return {"year": year} | calendar | {name: schedule.get(name, year).mean + 0.0 for name in units}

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
