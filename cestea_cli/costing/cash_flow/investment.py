"""The capital flows: construction, working capital, land, salvage and decommissioning."""

from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, absolute, total
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.units.unit import ONE


def write_fixed_capital(schedule: Schedule) -> Yearly:
    """Write FCI × each year's share, and return the part that the loan pays in each year.

    A loan that is drawn at the start is spent at the start, and so at that year's prices.
    """
    _check_shares(schedule)
    finance, fci, first, drawn = schedule.finance, schedule.ledger["fci"], schedule.building.start, {}
    is_at_start = schedule.has_loan and first < 0 and schedule.follows("loan_drawn", "at_start")
    column = "project_capital" if is_at_start else "capital"
    for year, share in zip(schedule.building, schedule.shares, strict=True):
        capital = schedule.put(column, year, -(fci * share * schedule.capital_level(year)))
        if is_at_start:
            equity = finance.number("equity")
            drawn[year] = fci * (1 - equity) * schedule.capital_level(year) if year == first else NO_MONEY
            schedule.put("capital", year, capital * equity - drawn[year])
        elif schedule.has_loan:
            drawn[year] = -capital * (1 - finance.number("equity"))
    return drawn


def _check_shares(schedule: Schedule) -> None:
    spent = total(schedule.shares, ONE)
    message, fix = "the shares do not add up to 100 %", "list the share of FCI of each year of construction"
    holds = absolute(spent - 1) < 1e-6
    schedule.finance.check(holds, "construction", "range", message, fix, detail=lambda: f"{100 * spent.mean:g} %")


def write_working_capital(schedule: Schedule) -> None:
    """Write land, paid in the first year, and working capital, paid in year 0 or as the operating cost rises."""
    ledger, first = schedule.ledger, schedule.years.start
    follows_cost = schedule.follows("working_capital", "follows_cost")
    at_startup = NO_MONEY if follows_cost else ledger["wc"] * schedule.capital_level(0)
    land = ledger["land"] * schedule.capital_level(first) if "land" in ledger else NO_MONEY
    returned = at_startup + (NO_MONEY if _land_is_salvaged(schedule) else land)
    for year in range(first, 1):
        paid = [land if year == first else NO_MONEY, at_startup if year == 0 else NO_MONEY]
        schedule.put("working_capital", year, -total(paid, MONEY))
    held = {year: _held(schedule, year) for year in schedule.running} if follows_cost else {}
    for year in schedule.running:
        freed = held.get(year - 1, NO_MONEY).to(MONEY) - held[year] if follows_cost else NO_MONEY
        schedule.put("working_capital", year, total([schedule.is_last(year) * returned.to(MONEY), freed], MONEY))
    if follows_cost and "working_capital" in schedule.economics:
        message = "the cash flow's working capital follows the operating cost, so this amount is in TCI and LCOP only"
        fix = "set finance.working_capital_share, or finance.working_capital: at_startup"
        schedule.economics.warn("working_capital", "unused", message, fix)


def _held(schedule: Schedule, year: int) -> Expr:
    """Return the working capital at the year's end: a share of the operating cost, until the plant closes."""
    cost = -schedule.sum_of(("variable_cost", "fixed_cost"), year)
    return schedule.finance.number("working_capital_share") * cost * (schedule.last_year > year)


def _land_is_salvaged(schedule: Schedule) -> bool:
    return "land" in schedule.ledger and schedule.follows("land_returned", "as_salvage")


def write_end_of_life(schedule: Schedule) -> None:
    ledger, finance = schedule.ledger, schedule.finance
    if "salvage" in finance:
        sold = ledger["fci"] + ledger["land"] if _land_is_salvaged(schedule) else ledger["fci"]
        salvage = _amount(schedule, "salvage", sold)
        message, fix = "the plant sells for more than it cost", "check the amount and its prefix"
        finance.check(salvage <= sold, "salvage", "implausible", message, fix, "warning")
        _put_in_last_year(schedule, "salvage", salvage)
    if "decommissioning" in finance:
        _put_in_last_year(schedule, "decommissioning", -_amount(schedule, "decommissioning", ledger["fci"]))


def _amount(schedule: Schedule, key: str, whole: Expr) -> Expr:
    """Read a key that is an amount of money, or a share of `whole`."""
    value = schedule.finance.number(key)
    if value.fits(MONEY):
        return value
    fix = "write a share like 10 %, or an amount like 2 M¤"
    schedule.finance.check(value.to(ONE) <= 1, key, "range", "this is more than 100 % of FCI", fix)
    return value.to(ONE) * whole


def _put_in_last_year(schedule: Schedule, column: str, amount: Expr) -> None:
    for year in schedule.running:
        schedule.put(column, year, schedule.is_last(year) * amount * schedule.capital_level(year))
