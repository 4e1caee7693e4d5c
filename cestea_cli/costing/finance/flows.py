"""From revenue to the cash flow of each year: profit, tax, and the price at which they break even."""

from collections.abc import Callable

from cestea_cli.costing.finance.depreciation import nets_salvage
from cestea_cli.costing.finance.replacements import are_capital
from cestea_cli.costing.finance.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, maximum, total
from cestea_cli.ledger.roots import root
from cestea_cli.plant.values.over_time.timeline import Yearly

Record = Callable[[str, int, Expr], Expr]
"""Makes a cell of a column and a year, as `Schedule.put` does. The search for `msp` leaves no cells."""


def _unrecorded(column: str, year: int, content: Expr) -> Expr:
    return content


class Flows:
    """Sorts the schedule's columns by what the conventions make of them. `levels` escalate the selling price.

    `costs` come off the operating profit. `others` are cash beside it, and those of them in `taxed` are income too.
    """

    def __init__(self, schedule: Schedule, levels: Yearly) -> None:
        self.schedule, self.levels = schedule, levels
        self.costs = ["variable_cost", "fixed_cost"]
        self.others = ["salvage", "decommissioning", "credits", "taxed_credits"]
        (self.others if are_capital(schedule) else self.costs).append("replacement")
        self.taxed = ["decommissioning", "taxed_credits"] + ([] if nets_salvage(schedule) else ["salvage"])
        self.is_refunded = "tax_rate" in schedule.finance and schedule.follows("tax_losses", "refunded")
        self.deducts_early = schedule.has_loan and schedule.follows("construction_interest", "deducted")

    def tax_rate(self, year: int) -> Expr:
        return self.schedule.timeline.at(self.schedule.finance.number("tax_rate"), max(year, 1))

    def deductions(self, year: int, with_loan: bool = True) -> Expr:
        """Operating profit − taxable income = depreciation + interest + decommissioning − salvage − taxed credits."""
        interest = ["interest"] if with_loan and (year > 0 or self.deducts_early) else []
        depreciation = self.schedule.get("depreciation", year)
        income = self.schedule.sum_of(self.taxed + interest, year)
        return -income if depreciation.is_constant else depreciation - income

    def tax_on(self, taxable: Expr, loss: Expr, year: int, record: Record, prefix: str = "") -> tuple[Expr, Expr]:
        """The year's tax as an outlay, and the loss that is left to carry forward.

        tax = rate × taxable income, or, where losses carry forward, rate × max(taxable income − loss so far, 0).
        """
        if self.is_refunded:
            return record(f"{prefix}tax", year, taxable * -self.tax_rate(year)), NO_MONEY
        net = taxable - loss
        taxed = maximum(net, 0)
        return record(f"{prefix}tax", year, taxed * -self.tax_rate(year)), record(f"{prefix}loss", year, taxed - net)

    def present_value(self, prices: Yearly, record: Record) -> Expr:
        """NPV = Σ (revenue + costs + tax + capital + loan + credits + end of life) × discount factor."""
        schedule, loss, discounted = self.schedule, NO_MONEY, []
        for year in schedule.years:
            parts = [schedule.sum_of(("capital", "working_capital", "loan", "interest", *self.others), year)]
            profit, deductions = NO_MONEY, self.deductions(year)
            if year > 0:
                sold = schedule.get("output", year) * prices[year]
                revenue = record("revenue", year, sold * self.levels[year])
                profit = record("operating_profit", year, revenue + schedule.sum_of(self.costs, year))
            if year > 0 or not deductions.is_constant:
                taxable = record("taxable", year, profit.to(MONEY) - deductions)
                tax, loss = self.tax_on(taxable, loss, year, record)
                parts += [profit, tax]
            flow = record("flow", year, total(parts, MONEY))
            discounted.append(record("discounted", year, flow * schedule.get("discount_factor", year)))
        return total(discounted, MONEY)

    def sales(self) -> Expr:
        """The present value of the revenue at a price of 1."""
        label = "Output, escalated as the price is and discounted"
        return self.schedule.ledger.add("cashflow.present_sales", self.schedule.discounted(self._sold()), None, label)

    def _sold(self) -> Yearly:
        return {year: self.schedule.get("output", year) * level for year, level in self.levels.items()}

    def break_even_price(self, sales: Expr, start: Expr) -> Expr:
        """The price at which NPV is zero. Where losses are refunded, NPV is linear in it:

        price = (present value of all outlays − that of the tax which they save) / that of the output after tax
        """
        if not self.is_refunded:
            return root(lambda price: self.present_value(dict.fromkeys(self.levels, price), _unrecorded), start)
        schedule = self.schedule
        columns = ("capital", "working_capital", "loan", "interest", *self.costs, *self.others)
        deducted = {
            year: self.deductions(year).to(MONEY) - schedule.sum_of(self.costs, year) for year in schedule.years
        }
        saved = schedule.discounted({year: amount * self.tax_rate(year) for year, amount in deducted.items()})
        saved = schedule.ledger.add("cashflow.present_tax_saved", saved, MONEY, "Tax saved by costs, present value")
        if schedule.timeline.changes(schedule.finance.number("tax_rate")):
            kept = schedule.discounted({year: sold * (1 - self.tax_rate(year)) for year, sold in self._sold().items()})
        else:
            kept = sales * (1 - self.tax_rate(1))
        return ((-total(map(schedule.present, columns)) - saved) / kept).to(start.unit)
