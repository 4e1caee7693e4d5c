"""From revenue to the cash flow of each year, through profit and tax."""

from cestea_cli.costing.cash_flow.depreciation import nets_salvage
from cestea_cli.costing.cash_flow.replacements import are_capital
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, maximum, total
from cestea_cli.plant.over_time.timeline import Yearly


class Flows:
    """Groups the columns by how the conventions treat them. `levels` escalate the selling price.

    `costs` lower the operating profit. `others` are further cash flows, of which those in `taxed` are taxable.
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
        """Return the tax deductions: depreciation + interest + decommissioning − salvage − taxed credits."""
        interest = ["interest"] if with_loan and (year > 0 or self.deducts_early) else []
        depreciation = self.schedule.get("depreciation", year)
        income = self.schedule.sum_of(self.taxed + interest, year)
        return -income if depreciation.is_constant else depreciation - income

    def write_tax(self, taxable: Expr, year: int, prefix: str = "") -> Expr:
        """Write the tax, as a negative flow: rate × (taxable income − any loss carried forward)."""
        schedule = self.schedule
        if not self.is_refunded:
            taxable, loss = after_loss(taxable, schedule.get(f"{prefix}loss", year - 1))
            schedule.put(f"{prefix}loss", year, loss)
        return schedule.put(f"{prefix}tax", year, taxable * -self.tax_rate(year))

    def write(self, prices: Yearly) -> Expr:
        """Complete the table at these prices, and return its NPV.

        NPV = Σ (revenue + costs + tax + capital + loan + credits + end of life) × discount factor
        """
        schedule, put = self.schedule, self.schedule.put
        for year in schedule.years:
            parts = [schedule.sum_of(("capital", "working_capital", "loan", "interest", *self.others), year)]
            profit, deductions = NO_MONEY, self.deductions(year)
            if year > 0:
                revenue = put("revenue", year, schedule.get("output", year) * prices[year] * self.levels[year])
                profit = put("operating_profit", year, revenue + schedule.sum_of(self.costs, year))
            if year > 0 or not deductions.is_constant:
                parts += [profit, self.write_tax(put("taxable", year, profit.to(MONEY) - deductions), year)]
            flow = put("flow", year, total(parts, MONEY))
            put("discounted", year, flow * schedule.get("discount_factor", year))
        return total(schedule.cells["discounted"].values(), MONEY)


def after_loss(taxable: Expr, loss: Expr) -> tuple[Expr, Expr]:
    """Return the income that is taxed, max(taxable income − loss carried forward, 0), and the loss that is left.

    >>> from cestea_cli.ledger.expression import constant
    >>> [[part.mean for part in after_loss(constant(income), constant(30))] for income in (100, 10)]
    [[70.0, 0.0], [0.0, 20.0]]
    """
    net = taxable - loss
    taxed = maximum(net, 0)
    return taxed, taxed - net
