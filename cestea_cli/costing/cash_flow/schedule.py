"""The table of the cash flow: its years and columns, with inflation and discounting.

Year 0 is the last year of construction. Outlays are negative; depreciation is positive, and is not a cash flow.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from cestea_cli.costing.cash_flow.construction import Construction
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
    "sold": "Output that is sold",
    "capital": "Fixed capital",
    "owners_costs": "Owner's costs",
    "working_capital": "Working capital and land",
    "revenue": "Revenue",
    "variable_cost": "Variable cost",
    "fixed_cost": "Fixed cost",
    "ccop_change": "CCOP at full output, beyond the year's own",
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
    "loan_discount_factor": "Discount factor at the loan's rate",
    "cash_for_debt": "Cash for debt service",
    "debt_service": "Interest and principal",
    "dscr": "DSCR",
}
NO_MONEY = constant(0)


class Schedule:
    """`running` are the years of operation, and `years` all that have a row.

    `ramp_up` holds the share of the full-load hours in the first years. Land is paid `land_lead` years before the
    construction starts.
    """

    def __init__(self, economics: Economics, finance: InputBlock) -> None:
        self.economics, self.finance, self.ledger = economics, finance, finance.ledger
        self.timeline = timeline_of(finance)
        self.conventions, self.lifetime = self.timeline.conventions, self.timeline.lifetime
        self.start_year = self.timeline.start_year
        self.cells: dict[str, dict[int, Line]] = defaultdict(dict)
        self.construction, self.running = Construction(economics, finance), self.timeline.years
        self.land_lead = 1 if self.follows("land_paid", "year_before") else 0
        self.years = range(self.construction.years.start - self.land_lead, self.running.stop)
        self.last_year = ceil(self.lifetime)
        self.has_loan, self.has_inflation = "loan" in finance, "inflation" in finance
        self.pays_during_construction = self.follows("fixed_costs_from", "construction")
        self.draws_at_start, self.ramp_up = self._draws_at_start(), self._read_ramp_up()
        self.rate = self._discount_rate()
        self._write_discount_factors()
        if self.has_inflation:
            self._write_price_levels()

    def follows(self, choice: str, option: str) -> bool:
        """Return whether a convention has this option. Reports list each one that is asked, so ask only if needed."""
        return self.conventions[choice] == option

    def put(self, column: str, year: int, content: Expr) -> Line:
        content = content.to(MONEY) if content.fits(MONEY) else content
        line = self.ledger.add(f"cashflow.{column}.{year}", content, None, f"{COLUMNS[column]}, year {year}")
        self.cells[column][year] = line
        return line

    def get(self, column: str, year: int) -> Expr:
        return self.cells[column].get(year, NO_MONEY)

    def sold(self, year: int) -> Expr:
        """Return the output that earns the product's price."""
        return self.get("sold" if year in self.cells["sold"] else "output", year)

    def value_in(self, cost: Expr, year: int) -> Expr:
        """Return what a whole year pays of a yearly cost, before inflation. Until start-up, that is as in year 1."""
        return self.timeline.at(cost, max(year, 1)).relabel(MONEY)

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

    def _draws_at_start(self) -> bool:
        if not (self.has_loan and len(self.construction.years) > 1 and self.follows("loan_drawn", "at_start")):
            return False
        if "dscr" in (loan := self.finance.section("loan")):
            message = "a loan that is sized to a DSCR cannot be drawn at the start of a construction of several years"
            raise loan.error("dscr", "conflict", message, "set finance.loan_drawn: as_spent")
        return True

    def _read_ramp_up(self) -> Yearly:
        if "ramp_up" not in self.finance:
            return {}
        if "startup" in self.finance:
            self.finance.one_of("startup", "ramp_up")
        shares = self.finance.numbers("ramp_up")
        message, fix = "the ramp-up is longer than the plant's lifetime", "list only the years below full output"
        self.finance.check(self.last_year >= len(shares), "ramp_up", "range", message, fix)
        return dict(zip(self.running, shares, strict=False))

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
        origin, first = constant(0), self.construction.first - self.land_lead
        matters = not first.is_constant or first.value or self.conventions.choices["discount_to"] == "year_before"
        if matters and not self.follows("discount_to", "year_0"):
            origin = first if self.follows("discount_to", "first_year") else first - 1
        growth, discount = 1 + self.rate, 1 / (1 + self.rate)
        for year in self.years:
            if origin.is_constant and year <= origin.value:
                self.put("discount_factor", year, grown(growth, round(origin.mean) - year))
            elif year == self.years.start:
                self.put("discount_factor", year, growth ** (origin - year))
            else:
                self.put("discount_factor", year, self.get("discount_factor", year - 1) * discount)

    def _write_price_levels(self) -> None:
        """Write the price levels, (1 + inflation)^(years since the year in whose money the inputs are written)."""
        years = self.years if self.follows("inflates", "everything") or self.pays_during_construction else self.running
        growth = 1 + self.finance.number("inflation")
        level = self.put("price_level", years.start, grown(growth, age_of(self.timeline, years.start)))
        for year in years[1:]:
            level = self.put("price_level", year, level * growth)
