"""Production credits, investment credits and grants. Each is cash, paid in full whether or not tax is due."""

from collections import defaultdict

from cestea_cli.costing.finance.schedule import Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.operating.own_costs import capital_of, naming_lines, only_with
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, total
from cestea_cli.plant.values.over_time.timeline import Yearly
from cestea_cli.plant.values.section import Section

_ONCE = "share_of_fci or amount"


def write_credits(schedule: Schedule, product: Product) -> Expr:
    """Write the columns of credits, and return the amount by which they lower the depreciation base."""
    paid: dict[tuple[str, int], list[Expr]] = defaultdict(list)
    once, reductions = [], []

    def read(written: Section) -> None:
        entry = naming_lines(written)
        way = entry.one_of("per_product", "share_of_fci", "amount")
        only_with(entry, way, years="per_product", escalation="per_product", item="share_of_fci", basis_reduction=_ONCE)
        if way == "per_product":
            payments = _on_output(schedule, product, entry)
        else:
            amount = entry.number(way) * capital_of(entry) if way == "share_of_fci" else entry.number(way)
            amount = entry.ledger.add(f"credit.{entry.id}", amount, MONEY, entry.name, entry.text("citation", ""))
            once.append(amount)
            amount = amount * schedule.capital_level(0)
            payments = {int(way == "share_of_fci" and schedule.follows("investment_credit_in", "year_1")): amount}
            reductions.append(amount * _basis_reduction(schedule, entry))
        for year, payment in payments.items():
            paid["taxed_credits" if entry.text("taxable") == "true" else "credits", year].append(payment)

    schedule.finance.section("credits").each(read)
    for (column, year), payments in sorted(paid.items()):
        schedule.put(column, year, total(payments, MONEY))
    if once:
        message, fix = "the investment credits and grants come to more than FCI", "check their shares and amounts"
        schedule.finance.check(total(once) <= schedule.ledger["fci"] * (1 + 1e-9), "credits", "range", message, fix)
    return total(reductions)


def _on_output(schedule: Schedule, product: Product, entry: Section) -> Yearly:
    """credit = per_product × its escalation × the year's output, for as many years as it lasts."""
    rate = product.per_unit(entry.number("per_product"), entry, "per_product")
    levels = schedule.income_levels(entry)
    payments = {
        year: schedule.get("output", year) * (schedule.timeline.at(rate, year) * levels[year]) for year in levels
    }
    if "years" not in entry:
        return payments
    term = entry.number("years").number_in("a")
    message, fix = "the credit outlasts the plant, and ends with it", "shorten it, or leave years out"
    entry.check(term <= schedule.last_year, "years", "year", message, fix, "warning")

    def share_within_term(year: int) -> Expr:
        return minimum(1, maximum(0, term - (year - 1)) / maximum(schedule.get("operating", year), 1e-9))

    return {year: payment * share_within_term(year) for year, payment in payments.items()}


def _basis_reduction(schedule: Schedule, entry: Section) -> Expr:
    if "basis_reduction" in entry:
        return entry.number("basis_reduction")
    return constant(0.5 * ("share_of_fci" in entry and schedule.follows("depreciation_base", "less_half_credit")))
