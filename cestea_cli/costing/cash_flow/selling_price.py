"""The minimum selling price, at which NPV is zero, and its parts.

The price may also move costs, through a formula that names it, and the loan. Both follow it while it is solved.
"""

import math
from collections.abc import Callable, Iterator

from cestea_cli.costing.cash_flow.flows import Flows
from cestea_cli.costing.cash_flow.loan import Loan, LoanTable
from cestea_cli.costing.cash_flow.operating_costs import RunningCosts
from cestea_cli.costing.cash_flow.schedule import COLUMNS, NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, compare, constant, reachable, total, where
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.ledger.root_finding import root
from cestea_cli.ledger.solver_calls import problems_among
from cestea_cli.plant.over_time.substitution import Substitution
from cestea_cli.plant.over_time.timeline import Yearly

_OF_COLUMNS = {
    "capital": ("Fixed capital", ("capital",)),
    "owners_costs": ("Owner's costs", ("owners_costs",)),
    "working_capital": ("Working capital and land", ("working_capital",)),
    "loan": ("Loan, against the discount rate", ("loan", "interest")),
    "replacements": ("Replacements", ("replacement",)),
    "salvage": ("Salvage", ("salvage",)),
    "decommissioning": ("Decommissioning", ("decommissioning",)),
    "credits": ("Credits and grants", ("credits", "taxed_credits")),
}
_DESCRIPTION = "the price that brings the sum of cashflow.discounted to zero"
_TAX = "tax"
_RESERVED = {*_OF_COLUMNS, _TAX} - {"owners_costs"}


class BreakEven:
    """NPV = price × `sales` − `outlays` − the present value of the tax on (price × `sold` − `deducted`).

    `sold` is each year's output, escalated as the price is. `sales` and `outlays` are present values. A `loan` that
    follows the price is not in the schedule yet, and is laid out again for each price. `stated` is the plant's price.
    """

    def __init__(self, flows: Flows, loan: Loan | None, stated: Expr | None) -> None:
        self.flows, self.schedule, self.loan = flows, flows.schedule, loan
        schedule = self.schedule
        self.sold = {year: schedule.sold(year) * level for year, level in flows.levels.items()}
        self.deducted = {
            year: flows.deductions(year).to(MONEY) - schedule.sum_of(flows.costs, year) for year in schedule.years
        }
        label = "Output, escalated as the price is and discounted"
        self.sales = schedule.ledger.add("cashflow.present_sales", schedule.discounted(self.sold), None, label)
        columns = ("capital", "owners_costs", "working_capital", "loan", "interest", *flows.costs, *flows.others)
        self.outlays = -total(map(schedule.present, columns))
        self._price_nodes = {} if stated is None else self._named_prices(stated)

    def _named_prices(self, stated: Expr) -> dict[Expr, Expr]:
        """Return the lines of the stated price, each with the price that 1 of it gives, if a flow depends on them."""
        schedule, line = self.schedule, self.schedule.ledger["product.price"]
        per_unit = Substitution({line: constant(1, line.unit)})(stated).relabel(stated.unit / line.unit)
        lines = dict.fromkeys([line, *(schedule.timeline.at(line, year) for year in schedule.running)], per_unit)
        trial = Substitution(dict.fromkeys(lines, Line("trial", line)))
        flows = total([self.outlays, self.sales.relabel(MONEY), *self.deducted.values()])
        _note_shared_parameter(schedule, line, flows)
        if (changed := trial(flows)) is flows:
            return {}
        if problems_among(node for node in reachable([changed]) if node.serial > flows.serial):
            message = "the hourly operation depends on this price, so the minimum selling price cannot be solved"
            fix = "give the operation a price of its own, or remove the finance block"
            raise schedule.timeline.root.section("product").error("price", "conflict", message, fix)
        return lines

    def following(
        self, price: Expr, rebuild: Callable[[Line, Expr], Expr] = lambda _, content: content
    ) -> Substitution:
        """Return the substitution of a price for the stated one."""
        return Substitution({line: (price / one).to(line.unit) for line, one in self._price_nodes.items()}, rebuild)

    def cash_at(self, price: Expr) -> Yearly:
        """Return each year's cash for debt service."""
        price = price.to(MONEY / self.sales.unit)
        return {year: self.flows.cash_for_debt((price * sold).to(MONEY), year) for year, sold in self.sold.items()}

    def solve(self, product: Product) -> Expr:
        """Return the price in the product's own unit: in closed form where NPV is linear in it, else by iteration."""
        flows, schedule, unit = self.flows, self.schedule, product.own_unit
        start = (self._with_refunds() if flows.is_refunded else self.outlays / self.sales).to(unit)
        if flows.is_refunded and self.loan is None and not self._price_nodes:
            return start
        weights = {year: flows.tax_weight(year) for year in schedule.years}
        start = self.following(constant(start.mean, unit))(start)
        price = root(lambda price: self.following(price)(self._npv(price, weights)), start, _DESCRIPTION)
        if self._price_nodes and math.isfinite(start.mean) and not math.isfinite(price.mean):
            message = "no price was found at which NPV is zero, because of the costs that follow the price"
            fix = "check that together they rise by less than the revenue, and that they do not jump at that price"
            raise product.block.error("price", "no-msp", message, fix)
        return price

    def _with_refunds(self) -> Expr:
        """Return (PV of all outlays − PV of the tax that they save) / PV of the output after tax."""
        schedule, flows = self.schedule, self.flows
        saved = total(amount * flows.tax_weight(year) for year, amount in self.deducted.items())
        label = "Tax saved by costs, present value"
        self._saved = schedule.ledger.add("cashflow.present_tax_saved", saved, MONEY, label)
        if flows.is_late or schedule.timeline.changes(schedule.finance.number("tax_rate")):
            self._kept = self.sales - total(sold * flows.tax_weight(year) for year, sold in self.sold.items())
        else:
            self._kept = self.sales * (1 - flows.tax_rate(1))
        return (self.outlays - self._saved) / self._kept

    def _npv(self, price: Expr, tax_weights: Yearly) -> Expr:
        flows, price = self.flows, price.to(MONEY / self.sales.unit)
        table, of_loan, interest = None, NO_MONEY, Yearly()
        if self.loan is not None:
            table = LoanTable(self.loan, self.cash_at(price), lambda *cell: cell[-1], lambda *line: line[1])
        deducting = {year: weight for year, weight in tax_weights.items() if flows.deducts_interest(year)}
        if flows.is_refunded:
            of_loan = NO_MONEY if table is None else table.present_value(deducting)
            return (price * self._kept).to(MONEY) - (self.outlays - self._saved) + of_loan
        if table is not None:
            of_loan = table.present_value({})
            paid = table.write_balances().cells["interest"]
            interest = {year: paid[year] for year in deducting if year in paid}
        loss, taxes = NO_MONEY, []
        for year, deducted in self.deducted.items():
            revenue = (price * self.sold[year]).to(MONEY) if year > 0 else NO_MONEY.to(MONEY)
            taxed, loss = flows.after_loss(revenue - deducted + interest.get(year, NO_MONEY), loss)
            taxes.append(taxed * tax_weights[year])
        return (price * self.sales).to(MONEY) - self.outlays + of_loan - total(taxes)


def _note_shared_parameter(schedule: Schedule, price: Line, flows: Expr) -> None:
    """Say if the price is a parameter that a cost names too. Only `product.price` itself is solved for."""
    name = price.written.removeprefix("=").strip()
    parameter = schedule.ledger.own_lines.get(f"parameters.{name}")
    if parameter is not None and parameter in reachable([flows], stop_at={price}):
        message = f"costs that name '{name}' do not follow the minimum selling price; name product.price instead"
        schedule.timeline.root.section("product").warn("price", "price-parameter", message, severity="note")


def write_minimum_selling_price(break_even: BreakEven, product: Product) -> Line:
    """Write `msp`, and return it in the product's own unit."""
    schedule, label = break_even.schedule, "The price at which NPV is zero"
    price = schedule.ledger.add("cashflow.break_even_price", break_even.solve(product), None, label)
    msp = product.report("msp", price, "Minimum selling price", schedule.conventions.citation)
    schedule.ledger.key_figures.append(msp.mark(Kind.RETURN))
    return price


def write_price_parts(break_even: BreakEven, product: Product, costs: RunningCosts, price: Expr) -> None:
    """Write the lines `msp_part.<id>`: the present value of each cost over that of the revenue at a price of 1.

    NPV is zero at the minimum selling price, so the tax is that price less all other parts. What has another value at
    that price than at the stated one gets a line `at_msp.<line>`.
    """
    schedule, ledger, parts = break_even.schedule, break_even.schedule.ledger, list[Line]()

    def write(name: str, content: Expr, label: str) -> Line:
        return ledger.add(f"at_msp.{name}", content, None, f"{label}, at the minimum selling price")

    def rewrite(line: Line, content: Expr) -> Line:
        return write(line.name.removeprefix(ledger.prefix), content, line.label)

    follow = break_even.following(price, rewrite)

    def add(name: str, label: str, present_value: Expr) -> None:
        part = product.expressed(follow(present_value / break_even.sales), product.units[0])
        assert part is not None
        parts.append(ledger.add(f"msp_part.{name}", part, None, label))

    for name, (label, columns) in _OF_COLUMNS.items():
        if name == "loan" and break_even.loan is not None and "price" in product.block:
            cash = {year: follow(amount) for year, amount in break_even.cash_at(price).items()}
            add(name, label, -_write_loan_at(break_even.loan, cash, write))
        elif any(schedule.cells[column] for column in columns):
            add(name, label, -total(map(schedule.present, columns)))
    for name, line, present_value in _operating_costs(schedule, costs):
        while name in _RESERVED or f"msp_part.{name}" in ledger:
            name = f"{line.local_name.partition('.')[0]}_{name}"
        add(name, line.label, present_value)
    if "tax_rate" in schedule.finance:
        ledger.add(f"msp_part.{_TAX}", ledger["msp"] - total(parts), None, "Income tax")


def _write_loan_at(loan: Loan, cash: Yearly, write: Callable[[str, Expr, str], Expr]) -> Expr:
    """Write the loan as it is at the minimum selling price, and return the present value of its flows."""

    def put(column: str, year: int, content: Expr) -> Expr:
        return write(f"cashflow.{column}.{year}", content, f"{COLUMNS[column]}, year {year}")

    table = LoanTable(loan, {year: put("cash_for_debt", year, amount) for year, amount in cash.items()}, put, write)
    write("debt", table.write_balances().debt, "Debt")
    return total(loan.schedule.discounted(table.cells[column]) for column in ("loan", "interest"))


def _operating_costs(schedule: Schedule, costs: RunningCosts) -> Iterator[tuple[str, Line, Expr]]:
    ccop = schedule.ledger["ccop"]
    for kind, (lines, shares) in costs.groups.items():
        label = f"Present value of a steady {kind} cost of 1 a year"
        years = schedule.ledger.add(f"cashflow.present_{kind}_years", schedule.discounted(shares), None, label)
        for name, line in [(name, line) for name, line in lines if line.args or line.value]:
            present_value = _present_value(schedule, line, shares, years)
            if line in costs.of_ccop:
                # The cash flow's CCOP differs from LCOP's, and so does each share of it.
                share = where(compare("!=", ccop, 0), line / ccop, 0)
                present_value -= (share * costs.on_capital).relabel(MONEY) * years
                if costs.ccop_changes:
                    present_value += share * schedule.discounted(costs.ccop_changes)
            yield name, line, present_value


def _present_value(schedule: Schedule, line: Line, shares: Yearly, years: Expr) -> Expr:
    if not schedule.timeline.changes(line):
        return line.relabel(MONEY) * years
    return schedule.discounted({year: schedule.value_in(line, year) * share for year, share in shares.items()})
