"""The price at which NPV is zero."""

from cestea_cli.costing.cash_flow.flows import Flows, after_loss
from cestea_cli.costing.cash_flow.schedule import NO_MONEY
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, total
from cestea_cli.ledger.root_finding import root
from cestea_cli.units.unit import Unit


class BreakEven:
    """NPV = price × `sales` − `outlays` − the present value of the tax on (price × `sold` − `deducted`).

    `sold` is each year's output, escalated as the price is. `sales` and `outlays` are present values.
    """

    def __init__(self, flows: Flows) -> None:
        self.flows, self.schedule = flows, flows.schedule
        schedule = self.schedule
        self.sold = {year: schedule.get("output", year) * level for year, level in flows.levels.items()}
        self.deducted = {
            year: flows.deductions(year).to(MONEY) - schedule.sum_of(flows.costs, year) for year in schedule.years
        }
        label = "Output, escalated as the price is and discounted"
        self.sales = schedule.ledger.add("cashflow.present_sales", schedule.discounted(self.sold), None, label)
        columns = ("capital", "working_capital", "loan", "interest", *flows.costs, *flows.others)
        self.outlays = -total(map(schedule.present, columns))

    def price(self, unit: Unit) -> Expr:
        """Losses that carry forward bend NPV, so that the price is searched, from the one without tax."""
        if self.flows.is_refunded:
            return self._with_refunds().to(unit)
        tax_weights = {
            year: self.flows.tax_rate(year) * self.schedule.get("discount_factor", year) for year in self.deducted
        }
        return root(lambda price: self._npv(price, tax_weights), (self.outlays / self.sales).to(unit))

    def _with_refunds(self) -> Expr:
        """price = (present value of all outlays − that of the tax which they save) / that of the output after tax."""
        schedule, rate = self.schedule, self.flows.tax_rate
        saved = schedule.discounted({year: amount * rate(year) for year, amount in self.deducted.items()})
        saved = schedule.ledger.add("cashflow.present_tax_saved", saved, MONEY, "Tax saved by costs, present value")
        if schedule.timeline.changes(schedule.finance.number("tax_rate")):
            kept = schedule.discounted({year: sold * (1 - rate(year)) for year, sold in self.sold.items()})
        else:
            kept = self.sales * (1 - rate(1))
        return (self.outlays - saved) / kept

    def _npv(self, price: Expr, tax_weights: dict[int, Expr]) -> Expr:
        price, loss, taxes = price.to(MONEY / self.sales.unit), NO_MONEY, []
        for year, deducted in self.deducted.items():
            revenue = (price * self.sold[year]).to(MONEY) if year > 0 else NO_MONEY.to(MONEY)
            taxed, loss = after_loss(revenue - deducted, loss)
            taxes.append(taxed * tax_weights[year])
        return (price * self.sales).to(MONEY) - self.outlays - total(taxes)
