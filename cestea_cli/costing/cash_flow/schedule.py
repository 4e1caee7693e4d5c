"""The table of the cash flow: its years and columns, with inflation and discounting.

Year 0 is the last year of construction. Outlays are negative; depreciation is positive, and is not a cash flow.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, ceil, compare, constant, total
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.timeline import Yearly, age_of, compounded, grown, timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

COLUMNS = {
    "operating": "Share of the year in operation",
    "price_level": "Price level",
    "output": "Output",
    "capital": "Fixed capital",
    "working_capital": "Working capital and land",
    "revenue": "Revenue",
    "variable_cost": "Variable cost",
    "fixed_cost": "Fixed cost",
    "replacement": "Replacements",
    "salvage": "Salvage",
    "decommissioning": "Decommissioning",
    "credits": "Untaxed credits",
    "taxed_credits": "Taxed credits",
    "written_off": "Share of FCI written off",
    "book_value": "Replacements not yet written off",
    "depreciation": "Depreciation",
    "loan": "Loan drawn or repaid",
    "debt": "Debt at the year's end",
    "interest": "Interest",
    "operating_profit": "Operating profit",
    "taxable": "Taxable income",
    "loss": "Loss carried forward",
    "tax": "Tax",
    "flow": "Cash flow",
    "discount_factor": "Discount factor",
    "discounted": "Discounted",
    "project_capital": "Fixed capital without the loan",
    "project_loss": "Loss carried forward, without the loan",
    "project_tax": "Tax without the loan",
    "project_flow": "Cash flow without the loan",
    "cumulative": "Running total without the loan",
    "discounted_cumulative": "Discounted running total without the loan",
}
NO_MONEY = constant(0)


class Schedule:
    """`building` are the years of construction, `running` those of operation, and `years` all that have a row."""

    def __init__(self, economics: Economics, finance: InputBlock) -> None:
        self.economics, self.finance, self.ledger = economics, finance, finance.ledger
        self.timeline = timeline_of(finance)
        self.conventions, self.lifetime = self.timeline.conventions, self.timeline.lifetime
        self.start_year = self.timeline.start_year
        self.cells: dict[str, dict[int, Line]] = defaultdict(dict)
        self.shares = finance.numbers("construction") if "construction" in finance else [constant(1)]
        if "construction" not in finance:
            finance.inputs.assumed["finance.construction"] = "one year"
        self.building, self.running = range(1 - len(self.shares), 1), self.timeline.years
        first = self.building.start - 1 if self.follows("land_paid", "year_before") else self.building.start
        self.years = range(first, self.running.stop)
        self.last_year = ceil(self.lifetime)
        self.has_loan, self.has_inflation = "loan" in finance, "inflation" in finance
        self.rate = self._discount_rate()
        self._write_discount_factors()
        if self.has_inflation:
            self._write_price_levels()

    def follows(self, choice: str, option: str) -> bool:
        """Return whether a convention has this option. Reports list each one that is asked, so ask only if needed."""
        return self.conventions[choice] == option

    def put(self, column: str, year: int, content: Expr) -> Expr:
        content = content.to(MONEY) if content.fits(MONEY) else content
        line = self.ledger.add(f"cashflow.{column}.{year}", content, None, f"{COLUMNS[column]}, year {year}")
        self.cells[column][year] = line
        return line

    def get(self, column: str, year: int) -> Expr:
        return self.cells[column].get(year, NO_MONEY)

    def sum_of(self, columns: Iterable[str], year: int) -> Expr:
        return total(self.get(column, year) for column in columns)

    def present(self, column: str) -> Expr:
        """Return the line that holds a column's present value, Σ value × discount factor."""
        name = f"cashflow.present_{column}"
        if name not in self.ledger and self.cells[column]:
            self.ledger.add(name, self.discounted(self.cells[column]), None, f"{COLUMNS[column]}, present value")
        return self.ledger.lines.get(name, NO_MONEY)

    def discounted(self, values: Mapping[int, Expr]) -> Expr:
        return total(value * self.get("discount_factor", year) for year, value in values.items())

    def column_units(self) -> dict[str, str]:
        """Return the unit of each column that is in use, in the order of the table."""
        filled = ((name, self.cells[name]) for name in COLUMNS if self.cells[name])
        return {name: self.ledger.unit_of(next(iter(cells.values()))) for name, cells in filled}

    def calendar_year(self, year: int) -> int | None:
        return None if self.start_year is None else self.start_year + year - 1

    def is_last(self, year: int) -> Expr:
        return compare("==", self.last_year, year)

    def level(self, year: int) -> Expr:
        """Return the factor by which inflation has raised an operating cost."""
        return self.cells["price_level"].get(year, constant(1))

    def capital_level(self, year: int) -> Expr:
        return self.level(year) if self.has_inflation and self.follows("inflates", "everything") else constant(1)

    def income_levels(self, block: InputBlock) -> Yearly:
        """Return the factors on a selling price or a credit: its own escalation, or inflation if that applies."""
        if "escalation" in block:
            name, growth = f"escalation.{block.path}", 1 + block.number("escalation")
            return compounded(self.timeline, name, f"Escalation of {block.name}", growth, age_of(self.timeline, 1))
        is_flat = not self.has_inflation or self.follows("inflates", "costs")
        return {year: constant(1) if is_flat else self.level(year) for year in self.running}

    def _discount_rate(self) -> Expr:
        """Return the nominal rate, which is (1 + real) × (1 + inflation) − 1 if a real one is given."""
        finance = self.finance
        if "discount_rate" not in finance:
            finance.inputs.assumed["finance.discount_rate"] = "the interest rate"
        rate = finance.number("discount_rate") if "discount_rate" in finance else self.economics.number("interest_rate")
        if not self.has_inflation or self.follows("discount_rate_is", "nominal"):
            return rate
        nominal = (1 + rate) * (1 + finance.number("inflation")) - 1
        return self.ledger.add("cashflow.nominal_rate", nominal, ONE, "Nominal discount rate")

    def _write_discount_factors(self) -> None:
        """Write the discount factors, 1 / (1 + rate)^(year − the year discounted to)."""
        origin = self.years.start if self.years.start and self.follows("discount_to", "first_year") else 0
        discount = 1 / (1 + self.rate)
        for year in self.years:
            if year > origin:
                self.put("discount_factor", year, self.get("discount_factor", year - 1) * discount)
            else:
                self.put("discount_factor", year, grown(1 + self.rate, origin - year))

    def _write_price_levels(self) -> None:
        """Write the price levels, (1 + inflation)^(years since the year in whose money the inputs are written)."""
        years = self.years if self.follows("inflates", "everything") else self.running
        growth = 1 + self.finance.number("inflation")
        level = self.put("price_level", years.start, grown(growth, age_of(self.timeline, years.start)))
        for year in years[1:]:
            level = self.put("price_level", year, level * growth)
