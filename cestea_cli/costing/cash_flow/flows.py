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
        self.losses = schedule.conventions["tax_losses"] if "tax_rate" in schedule.finance else "carried_forward"
        self.is_refunded = self.losses == "refunded"
        self.is_late = "tax_rate" in schedule.finance and schedule.follows("tax_paid", "year_after")
        self._deducts_early = schedule.has_loan and schedule.follows("construction_interest", "deducted")

    def tax_rate(self, year: int) -> Expr:
        return self.schedule.timeline.at(self.schedule.finance.number("tax_rate"), max(year, 1))

    def tax_weight(self, year: int) -> Expr:
        """Return the present value of the tax on an income of 1 in this year."""
        schedule = self.schedule
        if not self.is_late:
            return self.tax_rate(year) * schedule.get("discount_factor", year)
        return self.tax_rate(year) * schedule.get("discount_factor", year + 1) * (schedule.last_year > year)

    def deducts_interest(self, year: int) -> bool:
        return year > 0 or self._deducts_early

    def deductions(self, year: int, with_loan: bool = True) -> Expr:
        """Return the tax deductions: depreciation + interest + decommissioning − salvage − taxed credits."""
        interest = ["interest"] if with_loan and self.deducts_interest(year) else []
        depreciation = self.schedule.get("depreciation", year)
        income = self.schedule.sum_of(self.taxed + interest, year)
        return -income if depreciation.is_constant else depreciation - income

    def cash_for_debt(self, revenue: Expr, year: int) -> Expr:
        """Return the cash available for debt service (CFADS): revenue and salvage less operating cost, before tax."""
        return revenue + self.schedule.sum_of((*self.costs, "salvage"), year)

    def after_loss(self, taxable: Expr, loss: Expr) -> tuple[Expr, Expr]:
        """Return the income that is taxed, max(taxable income − loss carried forward, 0), and the loss that is left."""
        if self.losses != "carried_forward":
            return (taxable if self.is_refunded else maximum(taxable, 0)), NO_MONEY
        net = taxable - loss
        taxed = maximum(net, 0)
        return taxed, taxed - net

    def write_taxes(self, taxable: Yearly, prefix: str = "") -> None:
        """Write the tax, as a negative flow. Where it is paid a year late, that of the last year is never paid."""
        schedule, loss = self.schedule, NO_MONEY
        for year, income in taxable.items():
            taxed, loss = self.after_loss(income, loss)
            if self.losses == "carried_forward":
                loss = schedule.put(f"{prefix}loss", year, loss)
            if not self.is_late:
                schedule.put(f"{prefix}tax", year, taxed * -self.tax_rate(year))
            elif year + 1 in schedule.years:
                schedule.put(f"{prefix}tax", year + 1, taxed * -(self.tax_rate(year) * (schedule.last_year > year)))

    def taxable_incomes(self, with_loan: bool = True) -> Yearly:
        """Return the operating profit less the deductions, for the years that have either."""
        profits, incomes = self.schedule.cells["operating_profit"], {}
        for year in self.schedule.years:
            if not (deductions := self.deductions(year, with_loan)).is_constant or year in profits:
                incomes[year] = profits.get(year, NO_MONEY).to(MONEY) - deductions
        return incomes

    def write_profit(self, prices: Yearly) -> None:
        """Write the revenue at these prices, and the operating profit (EBITDA)."""
        schedule, put = self.schedule, self.schedule.put
        for year in schedule.cells["fixed_cost"]:
            revenue = NO_MONEY
            if year > 0:
                revenue = put("revenue", year, schedule.sold(year) * prices[year] * self.levels[year])
            put("operating_profit", year, revenue + schedule.sum_of(self.costs, year))

    def write_flows(self) -> Expr:
        """Complete the table, and return its net present value (NPV).

        NPV = Σ (operating profit + tax + capital + loan + credits + end of life) × discount factor
        """
        schedule, put = self.schedule, self.schedule.put
        self.write_taxes({year: put("taxable", year, income) for year, income in self.taxable_incomes().items()})
        for year in schedule.years:
            beside = ("capital", "owners_costs", "working_capital", "loan", "interest", *self.others)
            parts = [schedule.sum_of(beside, year), schedule.get("operating_profit", year), schedule.get("tax", year)]
            put("discounted", year, put("flow", year, total(parts, MONEY)) * schedule.get("discount_factor", year))
        return total(schedule.cells["discounted"].values(), MONEY)
