"""The capital flows: construction, owner's costs, working capital, land, salvage and decommissioning."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.fixed_costs import item_fci
from cestea_cli.costing.owners_costs import OwnersCost
from cestea_cli.ledger.expression import Expr, constant, total, where
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.units.unit import ONE


class InvestmentCredit(NamedTuple):
    """A credit that is a share of the capital as it is paid, and the amount that it takes off the depreciation base."""

    is_taxed: bool
    payments: Yearly
    reduction: Expr


class Investment:
    """Writes the capital as it is paid, which differs from FCI where inflation raises it.

    `paid` is all of FCI, and `depreciable_owners_costs` join it in the depreciation base. `beyond_fci` holds the
    other capital that is paid until start-up, by year. `credits` are the investment credits.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.construction = schedule, schedule.construction
        self.beyond_fci: Yearly = defaultdict(lambda: NO_MONEY)
        self.depreciable_owners_costs = NO_MONEY
        self.credits: list[InvestmentCredit] = []
        self.is_inflated = not schedule.capital_level(0).is_constant
        self._write_fixed_capital()
        self.paid = -total(schedule.cells["capital"].values()) if self.is_inflated else schedule.ledger["fci"]

    def paid_for(self, item: str) -> Expr:
        """Return what is paid for one item's FCI."""
        schedule, fci = self.schedule, item_fci(self.schedule.economics, item)
        if not self.is_inflated:
            return fci
        paid = total(self._spread(fci, self.construction.of_items.get(item, self.construction.shares)).values())
        if not schedule.cells["project_capital"]:
            return paid
        without_loan = -total(schedule.cells["project_capital"].values())
        return where(without_loan > 0, paid * (self.paid / without_loan), 0)

    def _spread(self, amount: Expr, shares: Yearly) -> Yearly:
        return {year: amount * share * self.schedule.capital_level(year) for year, share in shares.items()}

    def _write_fixed_capital(self) -> None:
        """Write FCI × each year's share. A loan that is drawn at the start is spent then, at that year's prices."""
        schedule, construction, fci = self.schedule, self.construction, self.schedule.ledger["fci"]
        own = {name: item_fci(schedule.economics, name) for name in construction.of_items}
        parts = [self._spread(amount, construction.of_items[name]) for name, amount in own.items()]
        parts.append(self._spread(fci - total(own.values()), construction.shares))
        for year in construction.years:
            spent = total((part.get(year, NO_MONEY) for part in parts), MONEY)
            capital = schedule.put("project_capital" if schedule.draws_at_start else "capital", year, -spent)
            if schedule.draws_at_start:
                of_equity = capital * schedule.finance.number("equity")
                schedule.put("capital", year, of_equity - drawn_at_start(schedule, year))

    def write_owners_costs(self, costs: Sequence[OwnersCost]) -> None:
        """Write the owner's costs, which are paid as FCI is. Those that are returned come back in the last year."""
        if not costs:
            return
        schedule, shares = self.schedule, self.construction.shares
        level = total(self._spread(constant(1), shares).values()) if self.is_inflated else 1
        self.depreciable_owners_costs = total(cost.line for cost in costs if cost.is_depreciable) * level
        paid = self._spread(schedule.ledger["owners_costs"], shares)
        returned = [cost.line for cost in costs if cost.is_returned]
        for year in range(min(paid), schedule.running.stop if returned else max(paid) + 1):
            back = schedule.is_last(year) * total(returned) * level if returned and year > 0 else NO_MONEY
            schedule.put("owners_costs", year, back.to(MONEY) - paid.get(year, NO_MONEY))
            self.beyond_fci[year] += -paid.get(year, NO_MONEY)

    def write_working_capital(self) -> None:
        """Write land, paid in the first year, and working capital, paid at start-up or as the operating cost rises."""
        schedule, ledger, startup = self.schedule, self.schedule.ledger, self.construction.startup
        follows_cost = schedule.follows("working_capital", "follows_cost")
        at_startup = NO_MONEY if follows_cost else ledger["wc"] * schedule.capital_level(startup)
        land = self._land() if "land" in ledger else {}
        returned = at_startup + (NO_MONEY if _land_is_salvaged(schedule) else total(land.values()))
        held = {year: _held(schedule, year) for year in schedule.running} if follows_cost else {}
        for year in schedule.years:
            parts = []
            if year <= startup:
                parts.append(-total([land.get(year, NO_MONEY), at_startup if year == startup else NO_MONEY], MONEY))
                self.beyond_fci[year] += parts[0]
            if year > 0:
                parts.append(schedule.is_last(year) * returned.to(MONEY))
            if year in held:
                parts.append(held.get(year - 1, NO_MONEY).to(MONEY) - held[year])
            schedule.put("working_capital", year, total(parts, MONEY))
        if follows_cost and "working_capital" in schedule.economics:
            message = "the cash flow's working capital follows the operating cost, so this is in TCI and LCOP only"
            fix = "set finance.working_capital_share, or finance.working_capital: at_startup"
            schedule.economics.warn("working_capital", "unused", message, fix)

    def _land(self) -> Yearly:
        schedule, lead = self.schedule, self.schedule.land_lead
        years = range(schedule.years.start, self.construction.last + 1)
        land = schedule.ledger["land"]
        return {year: self.construction.if_first(year + lead, land * schedule.capital_level(year)) for year in years}


def drawn_at_start(schedule: Schedule, year: int) -> Expr:
    """Return the loan of a year, if all of it is drawn in the first year of construction."""
    loan = schedule.ledger["fci"] * (1 - schedule.finance.number("equity")) * schedule.capital_level(year)
    return schedule.construction.if_first(year, loan)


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
