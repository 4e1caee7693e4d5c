"""The loan: its size, its interest and repayment, and the debt service coverage ratio (DSCR).

Sizing and sculpting follow the single-owner model of NREL's System Advisor Model (SAM).
"""

import math
from collections import defaultdict
from collections.abc import Callable

from cestea_cli.costing.cash_flow.investment import drawn_at_start
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import (
    Expr,
    all_of,
    annuity,
    compare,
    constant,
    floor,
    maximum,
    minimum,
    negation,
    total,
    where,
)
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

_NO_LIMIT = 1e30
_UNDEFINED = constant(math.nan)
_TOLERANCE = 1e-9

Writer = Callable[[str, Expr, str], Expr]
"""Takes a line's name, content and label, and returns the node to go on with."""


def check_financing(finance: InputBlock) -> None:
    """Refuse a loan that is sized in two ways, or in none."""
    loan = finance.section("loan")
    if "dscr" in loan and "equity" in finance:
        message = "both 'equity' and 'loan.dscr' are given, and each sets the size of the loan"
        fix = "remove equity; loan.max_share limits a loan that is sized to a DSCR"
        raise loan.error("dscr", "conflict", message, fix)
    if "max_share" in loan and "dscr" not in loan:
        message = "'max_share' limits a loan that is sized by 'dscr'"
        raise loan.error("max_share", "conflict", message, "add dscr, or give the loan's share by finance.equity alone")
    if "loan" in finance and "equity" not in finance and "dscr" not in loan:
        fix = "add it like equity: 40 %, or size the loan with dscr: 1.3"
        raise finance.error("loan", "missing", "a loan needs the share of equity", fix)
    if "equity" in finance and "loan" not in finance:
        fix = "add loan: {interest_rate: ..., term: ...}"
        finance.check(finance.number("equity") >= 1, "equity", "missing", "the rest of FCI needs a loan", fix)


def _whole_years(loan: InputBlock, key: str) -> Expr:
    """Read a time in whole years, which may be written in months."""
    time = loan.number(key)
    if time.unit.factor == parse_unit("a").factor:
        return time.number_in("a")
    years = floor(time.number_in("a"))
    message, fix = "the loan is paid once a year, so this must be a whole number of years", "round it"
    loan.check(time.number_in("a") - years < _TOLERANCE, key, "range", message, fix)
    return years


class Loan:
    """The terms of the loan. `is_due` marks the years of its term, and `repays` those after the grace period."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.block = schedule, schedule.finance.section("loan")
        block = self.block
        self.rate, self.term = block.number("interest_rate"), schedule.last_year
        if "term" in block:
            self.term = _whole_years(block, "term")
            message = "the loan runs longer than the plant"
            block.check(self.term <= schedule.lifetime + _TOLERANCE, "term", "range", message, "shorten its term")
        else:
            block.inputs.assumed["finance.loan.term"] = "the lifetime"
        self.repays = self.is_due = {year: self.term >= year for year in schedule.running}
        self.grace = _whole_years(block, "grace") if "grace" in block else constant(0)
        if "grace" in block:
            message = "the grace period leaves no year in which to repay the loan"
            fix = "the term includes the grace period, so make it the longer of the two"
            block.check(self.grace < self.term, "grace", "range", message, fix)
            self.repays = {year: all_of(is_due, self.grace < year) for year, is_due in self.is_due.items()}
        self.dscr = self._read_dscr() if "dscr" in block else None
        self.repayment = schedule.conventions["loan_repaid"]
        self.follows_price = self.dscr is not None or self.repayment == "sculpted"
        self.weights = self._write_weights() if self.repayment == "sculpted" else {}

    def _read_dscr(self) -> Expr:
        dscr = self.block.number("dscr")
        message = "a DSCR below 1 means that the project cannot pay its interest and principal"
        self.block.check(dscr >= 1, "dscr", "range", message, "give a ratio of at least 1, like 1.3")
        return dscr

    def _write_weights(self) -> Yearly:
        """Write what a payment in each year repays: 1 / (1 + rate)^(year − grace), and nothing outside repayment."""
        factor, weights = (1 + self.rate) ** self.grace, {}
        for year in self.schedule.running:
            factor = self.schedule.put("loan_discount_factor", year, factor / (1 + self.rate))
            weights[year] = factor * self.repays[year]
        return weights

    @property
    def capital_recovery(self) -> Expr:
        """The equal yearly payment that repays a debt of 1."""
        return annuity(self.rate, (self.term - self.grace).relabel(parse_unit("a"))).relabel(ONE)

    def rate_in(self, year: int) -> Expr:
        return self.rate * self.is_due[year]

    def service_of_one(self, year: int) -> Expr:
        """Return a year's interest and principal on a debt of 1, for a repayment that is not sculpted."""
        if self.repayment == "at_end":
            return self.rate_in(year) + compare("==", self.term, year)
        if self.repayment == "equal_payments":
            return where(self.repays[year], self.capital_recovery, self.rate_in(year))
        years = self.term - self.grace
        balance = minimum(1, (self.term - (year - 1)) / years)
        return self.rate_in(year) * balance + self.repays[year] / years


class LoanTable:
    """The loan's drawing and payments for a given cash for debt service. `cells` holds them by column and year."""

    def __init__(self, loan: Loan, cash: Yearly, put: Callable[[str, int, Expr], Expr], add: Writer) -> None:
        self.loan, self.cash, self._put = loan, cash, put
        self.cells: dict[str, Yearly] = defaultdict(dict)
        self.capacity = self._write_capacity(add) if loan.repayment == "sculpted" else NO_MONEY
        self.debt = self._write_drawing(add)
        self._write_service(add)

    def put(self, column: str, year: int, content: Expr) -> Expr:
        cell = self.cells[column][year] = self._put(column, year, content)
        return cell

    def _write_capacity(self, add: Writer) -> Expr:
        present = total(maximum(self.cash[year], 0) * weight for year, weight in self.loan.weights.items())
        return add("cashflow.present_cash_for_debt", present, "Cash for debt service, discounted at the loan's rate")

    def _share_of_capital(self, add: Writer) -> Expr:
        """Return the loan's share of FCI: the rest beside equity, or the largest that keeps to the DSCR."""
        loan, schedule = self.loan, self.loan.schedule
        if loan.dscr is None:
            return 1 - schedule.finance.number("equity")
        carried = self.capacity
        if loan.repayment != "sculpted":
            services = {year: loan.service_of_one(year) for year in schedule.running}
            unlimited = constant(_NO_LIMIT, MONEY)
            limits = (where(service > 0, self.cash[year] / service, unlimited) for year, service in services.items())
            carried = maximum(minimum(*limits), 0)
        sized = add("cashflow.debt_capacity", carried / loan.dscr, "The largest loan that keeps to the DSCR")
        capital = -total(schedule.cells["capital"].values())
        share = where(capital > 0, minimum((sized / capital).to(ONE), loan.block.number("max_share")), 0)
        return add("cashflow.debt_share", share, "The loan's share of FCI")

    def _write_drawing(self, add: Writer) -> Expr:
        """Write the years of construction, and return the debt at start-up.

        Interest is on the debt that includes the year's own capital, which may stand in the row before.
        """
        schedule, debt = self.loan.schedule, NO_MONEY
        years = schedule.construction.years
        if schedule.draws_at_start:
            drawn = {year: drawn_at_start(schedule, year) for year in years}
        else:
            share = self._share_of_capital(add)
            drawn = {year: -schedule.get("capital", year) * share for year in years}
        drawn[0] = drawn[0] + drawn.pop(1, NO_MONEY)  # The loan is complete when operation starts.
        for year, amount in drawn.items():
            before, debt = debt, self.put("debt", year, debt + self.put("loan", year, amount.to(MONEY)))
            if not schedule.follows("construction_interest", "none"):
                self.put(
                    "interest", year, -((before.to(MONEY) if schedule.construction.lead else debt) * self.loan.rate)
                )
        return debt

    def _write_service(self, add: Writer) -> None:
        """Write each year's interest and principal together. Sculpted, they are one share of each year's cash."""
        loan, debt = self.loan, self.debt
        if loan.repayment != "sculpted":
            services = {year: debt * loan.service_of_one(year) for year in loan.is_due}
        else:
            has_cash = self.capacity > 0
            share = where(has_cash, debt / self.capacity, 0)
            share = add("cashflow.cash_share", share, "Share of the cash that goes to the loan")
            # A loan of a fixed size must be repaid even at a price that leaves no cash.
            otherwise = NO_MONEY if loan.dscr is not None else where(has_cash, 0, debt * loan.capital_recovery)
            services = {
                year: where(repays, maximum(self.cash[year], 0) * share + otherwise, debt * loan.rate_in(year))
                for year, repays in loan.repays.items()
            }
        for year, service in services.items():
            self.put("debt_service", year, service)

    def write_balances(self) -> "LoanTable":
        """Split each payment into the interest on the year's opening debt and the principal, and return the table."""
        debt = self.debt
        for year, service in self.cells["debt_service"].items():
            interest = self.put("interest", year, debt * -self.loan.rate_in(year))
            repaid = self.put("loan", year, -(service + interest))
            debt = self.put("debt", year, (debt + repaid) * self.loan.is_due[year])
        return self

    def present_value(self, tax_weights: Yearly) -> Expr:
        """Return what the loan adds to NPV, where an interest of 1 saves the tax in `tax_weights`, in present value.

        The debt is the present value of the later payments at the loan's rate. So each payment carries its own part
        of the interest in all years until it is made, and this needs no balances. Call it before they are written.
        """
        schedule, rate, cells = self.loan.schedule, self.loan.rate, self.cells
        values = [schedule.discounted(cells["loan"]), schedule.discounted(cells["interest"])]
        values += [-interest * tax_weights[year] for year, interest in cells["interest"].items() if year in tax_weights]
        saved = constant(0)
        for year, service in cells["debt_service"].items():
            saved = (saved + rate * tax_weights[year]) / (1 + rate) if tax_weights else saved
            values.append(service * ((saved - schedule.get("discount_factor", year)) * self.loan.is_due[year]))
        return total(values, MONEY)


def write_coverage(table: LoanTable) -> None:
    """Write the debt, and the DSCR: each year's cash for debt service over its interest and principal."""
    loan, schedule = table.loan, table.loan.schedule
    ledger, ratios = schedule.ledger, []
    for year, cash in schedule.cells["cash_for_debt"].items():
        service = schedule.get("debt_service", year)
        ratio = (cash / service).to(ONE)
        ratios.append(where(service > 0, ratio, _NO_LIMIT))
        if year <= loan.term.mean:
            schedule.put("dscr", year, where(service > 0, ratio, _UNDEFINED)).may_be_undefined = True
    debt = ledger.add("debt", table.debt, MONEY, "Debt")
    lowest = ledger.add("dscr_min", where(debt > 0, minimum(*ratios), _UNDEFINED), ONE, "Minimum DSCR")
    lowest.may_be_undefined = True
    ledger.key_figures += [debt.mark(Kind.RETURN), lowest.mark(Kind.RETURN, higher_is_better=True)]
    _check_coverage(table, lowest)


def _check_coverage(table: LoanTable, lowest: Expr) -> None:
    loan, block, ledger = table.loan, table.loan.block, table.loan.schedule.ledger
    fix = "check the product's price and the operating costs"
    if loan.dscr is not None:
        when = "every year" if loan.repayment == "sculpted" else "a year"
        message = f"the project can carry no debt, as operating costs take all revenue in {when} of the loan"
        fix = fix if loan.repayment == "sculpted" else f"{fix}; loan.grace or loan_repaid: sculpted may help"
        block.check(ledger["cashflow.debt_capacity"] > 0, "dscr", "no-debt", message, fix, "warning")
    elif loan.repayment == "sculpted":
        message = "no year of the loan has cash to sculpt its payments to, so they are equal"
        block.check(table.capacity > 0, None, "no-debt", message, fix, "warning")
    target = constant(1) if loan.dscr is None else loan.dscr

    def weakest_year() -> str:
        ratios = {year: cell.mean for year, cell in loan.schedule.cells["dscr"].items() if not math.isnan(cell.mean)}
        return f"it is {lowest.mean:.3g} in year {min(ratios, key=ratios.__getitem__)}" if ratios else "at some costs"

    message = f"the DSCR falls below {'1' if loan.dscr is None else 'the target'}"
    holds = negation(lowest < target * (1 - _TOLERANCE))
    block.check(holds, None, "low-dscr", message, "", "note", weakest_year)
    if loan.repayment == "sculpted":
        rises = maximum(*(table.cells["loan"][year] for year in loan.is_due)) > table.debt * _TOLERANCE
        message = "the debt rises in a year whose share of the cash does not cover the interest"
        block.check(negation(rises), None, "negative-principal", message, "", "note")
