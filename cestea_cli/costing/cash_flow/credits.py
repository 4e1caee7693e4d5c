"""Production credits, investment credits and grants. Each is cash, paid in full whether or not tax is due."""

from functools import partial
from typing import NamedTuple

from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.fixed_costs import capital_of, only_with
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, total
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock

_ONCE = "share_of_fci or amount"


class _Credit(NamedTuple):
    """A credit that is paid once has an `amount`, before inflation, and a `reduction` of the depreciation base."""

    column: str
    payments: Yearly
    amount: Expr = NO_MONEY
    reduction: Expr = NO_MONEY


def write_credits(schedule: Schedule, product: Product) -> Expr:
    """Write the columns of credits, and return the amount by which they lower the depreciation base."""
    credits = schedule.finance.section("credits").each(partial(_read, schedule, product))
    for column, year in sorted({(credit.column, year) for credit in credits for year in credit.payments}):
        paid = (credit.payments.get(year, NO_MONEY) for credit in credits if credit.column == column)
        schedule.put(column, year, total(paid, MONEY))
    if not (once := total(credit.amount for credit in credits)).is_constant:
        message, fix = "the investment credits and grants add up to more than FCI", "check their shares and amounts"
        schedule.finance.check(once <= schedule.ledger["fci"] * (1 + 1e-9), "credits", "range", message, fix)
    return total(credit.reduction for credit in credits)


def _read(schedule: Schedule, product: Product, written: InputBlock) -> _Credit:
    entry = written
    way = entry.one_of("per_product", "share_of_fci", "amount")
    only_with(entry, way, years="per_product", escalation="per_product", item="share_of_fci", basis_reduction=_ONCE)
    column = "taxed_credits" if entry.text("taxable") == "true" else "credits"
    if way == "per_product":
        return _Credit(column, _on_output(schedule, product, entry))
    amount = entry.number(way) * capital_of(entry) if way == "share_of_fci" else entry.number(way)
    amount = entry.ledger.add(f"credit.{entry.id}", amount, MONEY, entry.name, entry.text("citation", ""))
    year = 1 if way == "share_of_fci" and schedule.follows("investment_credit_in", "year_1") else 0
    paid = amount * schedule.capital_level(0)
    return _Credit(column, {year: paid}, amount, paid * _basis_reduction(schedule, entry))


def _on_output(schedule: Schedule, product: Product, entry: InputBlock) -> Yearly:
    """Return the payments of a production credit: per_product × its escalation × the year's output."""
    rate = product.per_unit(entry.number("per_product"), entry, "per_product")
    levels = schedule.income_levels(entry)
    payments = {
        year: schedule.get("output", year) * (schedule.timeline.at(rate, year) * levels[year]) for year in levels
    }
    if "years" not in entry:
        return payments
    term = entry.number("years").number_in("a")
    message, fix = "the credit runs longer than the plant, so it ends with the plant", "shorten it, or leave years out"
    entry.check(term <= schedule.last_year, "years", "year", message, fix, "warning")

    def share_within_term(year: int) -> Expr:
        return minimum(1, maximum(0, term - (year - 1)) / maximum(schedule.get("operating", year), 1e-9))

    return {year: payment * share_within_term(year) for year, payment in payments.items()}


def _basis_reduction(schedule: Schedule, entry: InputBlock) -> Expr:
    if "basis_reduction" in entry:
        return entry.number("basis_reduction")
    is_halved = "share_of_fci" in entry and schedule.follows("depreciation_base", "less_half_credit")
    return constant(0.5 if is_halved else 0)
