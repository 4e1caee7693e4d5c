"""The minimum selling price, at which NPV is zero, and its parts."""

from collections.abc import Iterator

from cestea_cli.costing.cash_flow.flows import Flows, after_loss
from cestea_cli.costing.cash_flow.operating_costs import RunningCosts
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, compare, total, where
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.root_finding import root
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.units.unit import Unit

_OF_COLUMNS = {
    "capital": ("Fixed capital", ("capital",)),
    "working_capital": ("Working capital and land", ("working_capital",)),
    "loan": ("Loan, against the discount rate", ("loan", "interest")),
    "replacements": ("Replacements", ("replacement",)),
    "salvage": ("Salvage", ("salvage",)),
    "decommissioning": ("Decommissioning", ("decommissioning",)),
    "credits": ("Credits and grants", ("credits", "taxed_credits")),
}
_TAX = "tax"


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
        """Return the price. With losses carried forward, NPV is not linear in it, so it is found by iteration."""
        if self.flows.is_refunded:
            return self._with_refunds().to(unit)
        tax_weights = {
            year: self.flows.tax_rate(year) * self.schedule.get("discount_factor", year) for year in self.deducted
        }
        description = "the price that brings the sum of cashflow.discounted to zero"
        return root(lambda price: self._npv(price, tax_weights), (self.outlays / self.sales).to(unit), description)

    def _with_refunds(self) -> Expr:
        """Return (PV of all outlays − PV of the tax that they save) / PV of the output after tax."""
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


def write_price_parts(schedule: Schedule, product: Product, costs: RunningCosts, sales: Expr, msp: Line) -> None:
    """Write the lines `msp_part.<id>`: the present value of each cost over that of the revenue at a price of 1.

    NPV is zero at the minimum selling price, so the tax is that price less all other parts.
    """
    ledger, parts = schedule.ledger, list[Line]()

    def add(name: str, label: str, present_value: Expr) -> None:
        part = product.expressed(present_value / sales, product.units[0])
        assert part is not None
        parts.append(ledger.add(f"msp_part.{name}", part, None, label))

    for name, (label, columns) in _OF_COLUMNS.items():
        if any(schedule.cells[column] for column in columns):
            add(name, label, -total(map(schedule.present, columns)))
    for line, present_value in _operating_costs(schedule, costs):
        kind, _, name = line.local_name.partition(".")
        while name in (*_OF_COLUMNS, _TAX) or f"msp_part.{name}" in ledger:
            name = f"{kind}_{name}"
        add(name, line.label, present_value)
    if "tax_rate" in schedule.finance:
        ledger.add(f"msp_part.{_TAX}", msp - total(parts), None, "Income tax")


def _operating_costs(schedule: Schedule, costs: RunningCosts) -> Iterator[tuple[Line, Expr]]:
    ccop = schedule.ledger["ccop"]
    for kind, lines, shares in (
        ("variable", costs.with_output, costs.with_output_shares),
        ("fixed", costs.fixed_lines, costs.fixed_shares),
    ):
        label = f"Present value of a steady {kind} cost of 1 a year"
        years = schedule.ledger.add(f"cashflow.present_{kind}_years", schedule.discounted(shares), None, label)
        for line in [line for line in lines if line.args or line.value]:
            present_value = _present_value(schedule, line, shares, years)
            if line in costs.of_ccop:
                # The cash flow has no interest on working capital, and so no share of it.
                share = where(compare("!=", ccop, 0), line / ccop, 0)
                present_value -= (share * costs.on_capital).relabel(MONEY) * years
            yield line, present_value


def _present_value(schedule: Schedule, line: Line, shares: Yearly, years: Expr) -> Expr:
    if not schedule.timeline.changes(line):
        return line.relabel(MONEY) * years
    paid = {year: schedule.timeline.at(line, year).relabel(MONEY) * share for year, share in shares.items()}
    return schedule.discounted(paid)
