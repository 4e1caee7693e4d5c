"""The loan: what is drawn, its interest, and its repayment."""

from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import annuity, compare
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit


def check_equity(finance: InputBlock) -> None:
    if "loan" in finance and "equity" not in finance:
        raise finance.error("loan", "missing", "a loan needs the share of equity", "add it like equity: 40 %")
    if "equity" in finance and "loan" not in finance:
        fix = "add loan: {interest_rate: ..., term: ...}"
        finance.check(finance.number("equity") >= 1, "equity", "missing", "the rest of FCI needs a loan", fix)


def write_loan(schedule: Schedule, drawn: Yearly) -> None:
    """Write the loan's columns. An equal payment is the debt times the capital recovery factor.

    Interest is on the debt at the start of a year of operation, and at the end of a year of construction.
    """
    loan, put = schedule.finance.section("loan"), schedule.put
    rate, term = loan.number("interest_rate"), schedule.last_year
    if "term" in loan:
        term = loan.number("term").number_in("a")
        loan.check(
            term <= schedule.lifetime, "term", "range", "the loan runs longer than the plant", "shorten its term"
        )
    else:
        loan.inputs.assumed["finance.loan.term"] = "the lifetime"
    debt = NO_MONEY
    for year in schedule.building:
        debt = put("debt", year, debt + put("loan", year, drawn[year].to(MONEY)))
        if not schedule.follows("construction_interest", "none"):
            put("interest", year, -(debt * rate))
    is_at_end = schedule.follows("loan_repaid", "at_end")
    payment = (debt * annuity(rate, term.relabel(parse_unit("a")))).relabel(MONEY)
    for year in schedule.running:
        is_due = term >= year
        interest = put("interest", year, -(debt * rate) * is_due)
        repaid = -debt * compare("==", term, year) if is_at_end else -(payment + interest) * is_due
        debt = put("debt", year, (debt + put("loan", year, repaid)) * is_due)
