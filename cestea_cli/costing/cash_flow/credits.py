"""Production credits, investment credits and grants. Each is cash, paid in full whether or not tax is due."""

from collections import defaultdict
from functools import partial
from typing import NamedTuple

from cestea_cli.costing.cash_flow.investment import Investment, InvestmentCredit
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.fixed_costs import capital_of, only_with
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, compare, constant, maximum, minimum, total
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock

_ON_CAPITAL = "share_of_fci or amount"


class _Credit(NamedTuple):
    """A credit on capital has an `amount`, before inflation, and a `reduction` of the depreciation base."""

    column: str
    payments: Yearly
    item: str = ""
    amount: Expr = NO_MONEY
    reduction: Expr = NO_MONEY


def write_credits(investment: Investment, product: Product) -> dict[str, Expr]:
    """Write the columns of credits. Return how much they lower the depreciation base, by item or "" for the plant."""
    schedule = investment.schedule
    credits = schedule.finance.section("credits").each(partial(_read, investment, product))
    for column, year in sorted({(credit.column, year) for credit in credits for year in credit.payments}):
        paid = (credit.payments.get(year, NO_MONEY) for credit in credits if credit.column == column)
        schedule.put(column, year, total(paid, MONEY))
    if not (once := total(credit.amount for credit in credits)).is_constant:
        message, fix = "the investment credits and grants add up to more than FCI", "check their shares and amounts"
        schedule.finance.check(once <= schedule.ledger["fci"] * (1 + 1e-9), "credits", "range", message, fix)
    reductions: dict[str, Expr] = defaultdict(lambda: NO_MONEY)
    for credit in credits:
        reductions[credit.item] += credit.reduction
    return reductions


def _read(investment: Investment, product: Product, entry: InputBlock) -> _Credit:
    schedule, way = investment.schedule, entry.one_of("per_product", "share_of_fci", "amount")
    only_with(entry, way, escalation="per_product", item="share_of_fci", basis_reduction=_ON_CAPITAL)
    column = "taxed_credits" if entry.text("taxable") == "true" else "credits"
    if way == "per_product":
        return _Credit(column, _on_output(schedule, product, entry))
    is_share, item = way == "share_of_fci", entry.text("item", "")
    yearly = _by_year(schedule, entry, way) if entry.is_mapping(way) else {}
    given = total(yearly.values()) if yearly else entry.number(way)
    amount = given * capital_of(entry) if is_share else given
    amount = entry.ledger.add(f"credit.{entry.id}", amount, MONEY, entry.name, entry.text("citation", ""))
    # An investment credit is a share of the capital as it is paid.
    scale = (investment.paid_for(item) if item else investment.paid) if is_share else schedule.capital_level(0)
    paid = given * scale if investment.is_inflated else amount
    if yearly:
        payments = {year: value * scale for year, value in yearly.items()}
    else:
        first = 1 if is_share and schedule.follows("investment_credit_in", "year_1") else 0
        payments = _in_equal_parts(schedule, entry, paid, first) if "years" in entry else {first: paid}
    reduction = paid * _basis_reduction(schedule, entry)
    if is_share:
        investment.credits.append(InvestmentCredit(column == "taxed_credits", payments, reduction))
    return _Credit(column, payments, item, amount, reduction)


def _by_year(schedule: Schedule, entry: InputBlock, key: str) -> Yearly:
    """Return the payment of each year of operation, for a credit on capital that is written by year."""
    if "years" in entry:
        raise entry.error("years", "conflict", "both 'years' and a value by year are given", "keep one")
    value, timeline = entry.number(key), schedule.timeline
    yearly = {year: timeline.at(value, year) * (schedule.last_year >= year) for year in schedule.running}
    message = "this credit is still paid in the plant's last year, since a value by year stays at its last point"
    fix = "end it with a point of 0, as in {by_year: {1: 10 %, 4: 0 %}, interpolate: steps}"
    in_last_year = total(amount * schedule.is_last(year) for year, amount in yearly.items())
    entry.check(compare("==", in_last_year, 0), key, "year", message, fix, "warning")
    return yearly


def _in_equal_parts(schedule: Schedule, entry: InputBlock, paid: Expr, first: int) -> Yearly:
    term = entry.number("years").number_in("a")
    message = "the plant closes before all of this credit is paid"
    entry.check(term + (first - 1) <= schedule.last_year, "years", "range", message, "pay it over fewer years")
    years = range(first, schedule.running.stop)
    return {year: paid * (minimum(1, maximum(0, term - (year - first))) / term) for year in years}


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
