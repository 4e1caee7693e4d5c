"""The rows of the cash flow that do not depend on the product's price.

Year 0 is the last year of construction. Outlays are negative; depreciation is positive, and is no cash.
"""

import math
from collections import defaultdict

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.operating.stacks import Stack
from cestea_cli.ledger.expression import (
    Expr,
    absolute,
    annuity,
    ceil,
    compare,
    constant,
    floor,
    maximum,
    minimum,
    quantity,
    total,
    where,
)
from cestea_cli.ledger.lines import Line
from cestea_cli.plant import data_files
from cestea_cli.plant.values.section import Section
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
    "replacement": "Stacks",
    "written_off": "Share of FCI written off",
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
    "project_loss": "Loss carried forward, without the loan",
    "project_tax": "Tax without the loan",
    "project_flow": "Cash flow without the loan",
    "cumulative": "Running total without the loan",
}
NO_MONEY = constant(0)


class Schedule:
    def __init__(self, economics: Economics, finance: Section, horizon: int) -> None:
        self.economics, self.finance, self.ledger = economics, finance, finance.ledger
        self.cells: dict[str, dict[int, Line]] = defaultdict(dict)
        self.lifetime = economics.number("lifetime").number_in("a")
        self.shares = finance.numbers("construction") if "construction" in finance else [constant(1)]
        if "construction" not in finance:
            finance.inputs.assumed["finance.construction"] = "one year"
        self.building = range(1 - len(self.shares), 1)
        self.running = range(1, horizon + 1)
        self.years = range(self.building.start, horizon + 1)
        self.has_loan = "loan" in finance

    def put(self, column: str, year: int, content: Expr) -> Expr:
        content = content.to(MONEY) if content.fits(MONEY) else content
        line = self.ledger.add(f"cashflow.{column}.{year}", content, None, f"{COLUMNS[column]}, year {year}")
        self.cells[column][year] = line
        return line

    def get(self, column: str, year: int) -> Expr:
        return self.cells[column].get(year, NO_MONEY)

    def column_units(self) -> dict[str, str]:
        """The columns that hold anything, in order, each with its unit."""
        filled = ((name, self.cells[name]) for name in COLUMNS if self.cells[name])
        return {name: self.ledger.unit_of(next(iter(cells.values()))) for name, cells in filled}

    def column_total(self, column: str) -> float:
        return math.fsum(cell.mean for cell in self.cells[column].values())

    def write(self, production: Expr, stacks: list[Stack]) -> None:
        self._capital()
        self._operation(production)
        self._replacements(stacks)
        self._depreciation()
        self._loan()
        self._discounting()

    def _capital(self) -> None:
        ledger, spent = self.ledger, total(self.shares, ONE)
        message, fix = "the shares do not add up to 100 %", "list the share of FCI of each year of construction"
        self.finance.check(
            absolute(spent - 1) < 1e-6, "construction", "range", message, fix, detail=lambda: f"{100 * spent.mean:g} %"
        )
        land: Expr = ledger["land"] if "land" in ledger else NO_MONEY
        for year, share in zip(self.building, self.shares, strict=True):
            self.put("capital", year, -(ledger["fci"] * share))
            tied_up = [land] * (year == self.building.start) + [ledger["wc"]] * (year == 0)
            self.put("working_capital", year, -total(tied_up, MONEY))
        for year in self.running:
            self.put("working_capital", year, compare("==", ceil(self.lifetime), year) * (ledger["wc"] + land))

    def _operation(self, production: Expr) -> None:
        ledger, finance = self.ledger, self.finance
        # Discounting charges for capital, so the interest on WC goes, with the shares of CCOP that it brought.
        on_capital = ledger["fixed.working_capital_interest"] / (1 - ledger["ccop.share"])
        fixed = ledger["fcop"] - on_capital - ledger["fixed.stack_replacement"]
        fixed = ledger.add("cashflow.fixed_cost", fixed, "money/a", "Fixed cost without stacks and interest on WC")
        one_year, level = quantity("1 a"), constant(1)
        for year in self.running:
            operating = self.put("operating", year, minimum(1, maximum(0, self.lifetime - (year - 1))))
            if "inflation" in finance:
                level = self.put("price_level", year, level * (1 + finance.number("inflation")))
            output, variable, standing = self._start_up(year, operating)
            self.put("output", year, (production * one_year) * output)
            self.put("variable_cost", year, -(ledger["vcop"].relabel(MONEY) * variable * level))
            self.put("fixed_cost", year, -(fixed.relabel(MONEY) * standing * level))

    def _start_up(self, year: int, operating: Expr) -> list[Expr]:
        """The year's share of full output, of variable cost and of fixed cost."""
        if "startup" not in self.finance:
            return [operating] * 3
        startup = self.finance.section("startup")
        starting = minimum(operating, maximum(0, startup.number("duration").number_in("a") - (year - 1)))
        keys = ("revenue", "variable_cost" if "variable_cost" in startup else "revenue", "fixed_cost")
        return [operating - starting * (1 - startup.number(key)) for key in keys]

    def level(self, year: int) -> Expr:
        return self.cells["price_level"].get(year, constant(1))

    def _replacements(self, stacks: list[Stack]) -> None:
        def done_by(year: int, stack: Stack) -> Expr:
            life = stack.life.relabel(ONE)
            # None falls due on the plant's last day.
            return minimum(floor(year / life), ceil(self.lifetime / life) - 1)

        for year in self.running if stacks else ():
            due = total(stack.cost * (done_by(year, stack) - done_by(year - 1, stack)) for stack in stacks)
            self.put("replacement", year, -(due * self.level(year)))

    def _depreciation(self) -> None:
        rule, finance = self.finance.keyword("depreciation"), self.finance
        percents = [
            float(row["percent"]) for row in data_files.rows("macrs") if rule == f"macrs_{row['recovery_period_years']}"
        ]
        if not percents and rule != "straight_line":
            raise finance.error(
                "depreciation", "value", f"unknown depreciation '{rule}'", "use straight_line or macrs_7"
            )
        before = constant(0)
        for year in self.running:
            if percents:
                planned = constant(round(sum(percents[:year]) / 100, 10))
            else:
                period = (
                    finance.number("depreciation_period")
                    if "depreciation_period" in finance
                    else self.economics.amortization
                )
                planned = minimum(1, year / period.number_in("a"))
            share = self.put("written_off", year, where(self.lifetime <= year, 1, planned))
            self.put("depreciation", year, self.ledger["fci"] * (share - before))
            before = share

    def _loan(self) -> None:
        finance = self.finance
        if not self.has_loan:
            if "equity" in finance:
                fix = "add loan: {interest_rate: ..., term: ...}"
                finance.check(finance.number("equity") >= 1, "equity", "missing", "the rest of FCI needs a loan", fix)
            return
        if "equity" not in finance:
            raise finance.error("loan", "missing", "a loan needs the share of equity", "add it like equity: 40 %")
        loan = finance.section("loan")
        rate, term, borrowed = loan.number("interest_rate"), loan.number("term").to("a"), 1 - finance.number("equity")
        loan.check(
            term.relabel(ONE) <= self.lifetime, "term", "range", "the loan outlasts the plant", "shorten its term"
        )
        debt = NO_MONEY
        for year in self.building:
            debt = self.put("debt", year, debt + self.put("loan", year, -self.get("capital", year) * borrowed))
            self.put("interest", year, -(debt * rate))
        payment = (debt * annuity(rate, term)).relabel(MONEY)
        for year in self.running:
            is_due = term.relabel(ONE) >= year
            interest = self.put("interest", year, -(debt * rate) * is_due)
            debt = self.put("debt", year, (debt + self.put("loan", year, -(payment + interest) * is_due)) * is_due)

    def _discounting(self) -> None:
        finance = self.finance
        self.rate = (
            finance.number("discount_rate") if "discount_rate" in finance else self.economics.number("interest_rate")
        )
        if "discount_rate" not in finance:
            self.finance.inputs.assumed["finance.discount_rate"] = "the interest rate"
        for year in self.building:
            factor = self.put("discount_factor", year, (1 + self.rate) ** -year if year else constant(1))
        for year in self.running:
            factor = self.put("discount_factor", year, factor * (1 / (1 + self.rate)))
