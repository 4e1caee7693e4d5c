"""The lines `msp_part.<id>`: what each cost adds to the minimum selling price."""

from collections.abc import Iterator
from typing import NamedTuple

from cestea_cli.costing.cash_flow.operating_costs import RunningCosts
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, compare, total, where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.timeline import Yearly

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


class _Cost(NamedTuple):
    line: Line
    present_value: Expr


def write_price_parts(schedule: Schedule, product: Product, costs: RunningCosts, sales: Expr, msp: Line) -> None:
    """part = present value of a cost / that of the revenue at a price of 1.

    NPV is zero at the minimum selling price, so tax is what the other parts leave of it.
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


def _operating_costs(schedule: Schedule, costs: RunningCosts) -> Iterator[_Cost]:
    ccop = schedule.ledger["ccop"]
    for kind, lines, shares in (
        ("variable", costs.with_output, costs.with_output_shares),
        ("fixed", costs.standing, costs.standing_shares),
    ):
        label = f"Present value of a steady {kind} cost of 1 a year"
        years = schedule.ledger.add(f"cashflow.present_{kind}_years", schedule.discounted(shares), None, label)
        for line in [line for line in lines if line.args or line.value]:
            present_value = _present_value(schedule, line, shares, years)
            if line in costs.of_ccop:
                # A share of CCOP loses what it took of the interest on working capital.
                share = where(compare("!=", ccop, 0), line / ccop, 0)
                present_value -= (share * costs.on_capital).relabel(MONEY) * years
            yield _Cost(line, present_value)


def _present_value(schedule: Schedule, line: Line, shares: Yearly, years: Expr) -> Expr:
    if not schedule.timeline.changes(line):
        return line.relabel(MONEY) * years
    paid = {year: schedule.timeline.at(line, year).relabel(MONEY) * share for year, share in shares.items()}
    return schedule.discounted(paid)
