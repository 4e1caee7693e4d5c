"""From revenue to the cash flow of each year, through tax depreciation, profit and tax."""

from itertools import accumulate

from cestea_cli.costing.cash_flow.operating_costs import are_capital
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, total, where
from cestea_cli.plant import data_files
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.reading.nodes import Items
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock

_TOLERANCE = 1e-6


def write_depreciation(schedule: Schedule, reduction: Expr) -> None:
    """Write each year's depreciation: base × the rise in the share written off, and likewise for replacements."""
    planned, base = _planned(schedule), _base(schedule, reduction)
    is_written_off = schedule.follows("undepreciated", "written_off")
    of_replacements = _of_replacements(schedule, planned, is_written_off) if are_capital(schedule) else {}
    before = constant(0)
    for year in schedule.running:
        if is_written_off:
            share = where(schedule.lifetime <= year, 1, planned[year])
        else:
            share = where(schedule.last_year < year, before, planned[year])
        share = schedule.put("written_off", year, share)
        schedule.put("depreciation", year, base * (share - before) + of_replacements.get(year, NO_MONEY))
        before = share


def nets_salvage(schedule: Schedule) -> bool:
    """Return whether the salvage value stays undepreciated, and so returns untaxed."""
    return "salvage" in schedule.finance and schedule.follows("depreciation_base", "less_salvage")


def _base(schedule: Schedule, reduction: Expr) -> Expr:
    """Return the depreciation base: the capital as it is paid, less the reductions for credits and salvage."""
    fci = schedule.ledger["fci"]
    paid = fci if schedule.capital_level(0).is_constant else -total(schedule.cells["capital"].values())
    base = paid - reduction - total(schedule.cells["salvage"].values() if nets_salvage(schedule) else ())
    if base is fci:
        return fci
    base = schedule.ledger.add("cashflow.depreciation_base", base, MONEY, "Depreciation base")
    message, fix = "credits and salvage make the depreciation base negative", "lower them, or their basis_reduction"
    schedule.finance.check(base >= -_TOLERANCE * fci, None, "range", message, fix)
    return base


def _planned(schedule: Schedule) -> Yearly:
    """Return the share that is written off after each year of use."""
    finance = schedule.finance
    if isinstance(finance.node.get("depreciation"), Items):
        done = _listed(finance)
    elif (rule := canonical(finance.keyword("depreciation"))) != "straight_line":
        done = _macrs(finance, rule)
    else:
        period = finance.optional("depreciation_period")
        years = (schedule.economics.amortization if period is None else period).number_in("a")
        late = 0.5 if schedule.follows("depreciation_start", "mid_year") else 0
        return {year: minimum(1, (year - late) / years) for year in schedule.running}
    return {year: done[min(year, len(done)) - 1] for year in schedule.running}


def _listed(finance: InputBlock) -> list[Expr]:
    if "depreciation_period" in finance:
        finance.one_of("depreciation", "depreciation_period")
    done = list(accumulate(finance.numbers("depreciation")))

    def detail() -> str:
        return f"{100 * done[-1].mean:g} %"

    fix = "list the share of each year"
    too_much, too_little = "the shares add up to more than 100 %", "the shares add up to less than 100 %"
    finance.check(done[-1] <= 1 + _TOLERANCE, "depreciation", "range", too_much, fix, detail=detail)
    finance.check(done[-1] >= 1 - _TOLERANCE, "depreciation", "range", too_little, fix, "warning", detail)
    return done


def _macrs(finance: InputBlock, rule: str) -> list[Expr]:
    """Return the running total of the MACRS shares, from IRS Publication 946, Table A-1."""
    rows = [(f"macrs_{row['recovery_period_years']}", float(row["percent"])) for row in data_files.rows("macrs")]
    if not (percents := [percent for name, percent in rows if name == rule]):
        known = ["straight_line", *dict(rows)]
        message = f"'{rule}' is not one of {', '.join(known)}"
        raise finance.error("depreciation", "value", message, suggest(rule, known, "choose one, or list the shares"))
    return [constant(round(done / 100, 10)) for done in accumulate(percents)]


def _of_replacements(schedule: Schedule, planned: Yearly, is_written_off: bool) -> Yearly:
    """Return the depreciation of the replacements: Σ replacement(t − age) × the schedule's share at that age."""
    shares = [planned[year] - planned.get(year - 1, constant(0)) for year in schedule.running]
    while len(shares) > 1 and shares[-1].is_constant and not shares[-1].value:
        shares.pop()
    left, found = NO_MONEY, {}
    for year in schedule.running:
        by_rule = -total(schedule.get("replacement", year - age) * share for age, share in enumerate(shares[:year]))
        if is_written_off:
            left = left.to(MONEY) - schedule.get("replacement", year)
            before, left = left, schedule.put("book_value", year, (left - by_rule) * (schedule.last_year > year))
            found[year] = before - left
        else:
            found[year] = by_rule * (schedule.last_year >= year)
    return found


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
        self.is_refunded = "tax_rate" in schedule.finance and schedule.follows("tax_losses", "refunded")
        self.deducts_early = schedule.has_loan and schedule.follows("construction_interest", "deducted")

    def tax_rate(self, year: int) -> Expr:
        return self.schedule.timeline.at(self.schedule.finance.number("tax_rate"), max(year, 1))

    def deductions(self, year: int, with_loan: bool = True) -> Expr:
        """Return the tax deductions: depreciation + interest + decommissioning − salvage − taxed credits."""
        interest = ["interest"] if with_loan and (year > 0 or self.deducts_early) else []
        depreciation = self.schedule.get("depreciation", year)
        income = self.schedule.sum_of(self.taxed + interest, year)
        return -income if depreciation.is_constant else depreciation - income

    def write_tax(self, taxable: Expr, year: int, prefix: str = "") -> Expr:
        """Write the tax, as a negative flow: rate × (taxable income − any loss carried forward)."""
        schedule = self.schedule
        if not self.is_refunded:
            taxable, loss = after_loss(taxable, schedule.get(f"{prefix}loss", year - 1))
            schedule.put(f"{prefix}loss", year, loss)
        return schedule.put(f"{prefix}tax", year, taxable * -self.tax_rate(year))

    def write(self, prices: Yearly) -> Expr:
        """Complete the table at these prices, and return its NPV.

        NPV = Σ (revenue + costs + tax + capital + loan + credits + end of life) × discount factor
        """
        schedule, put = self.schedule, self.schedule.put
        for year in schedule.years:
            parts = [schedule.sum_of(("capital", "working_capital", "loan", "interest", *self.others), year)]
            profit, deductions = NO_MONEY, self.deductions(year)
            if year > 0:
                revenue = put("revenue", year, schedule.get("output", year) * prices[year] * self.levels[year])
                profit = put("operating_profit", year, revenue + schedule.sum_of(self.costs, year))
            if year > 0 or not deductions.is_constant:
                parts += [profit, self.write_tax(put("taxable", year, profit.to(MONEY) - deductions), year)]
            flow = put("flow", year, total(parts, MONEY))
            put("discounted", year, flow * schedule.get("discount_factor", year))
        return total(schedule.cells["discounted"].values(), MONEY)


def after_loss(taxable: Expr, loss: Expr) -> tuple[Expr, Expr]:
    """Return the income that is taxed, max(taxable income − loss carried forward, 0), and the loss that is left.

    >>> from cestea_cli.ledger.expression import constant
    >>> [[part.mean for part in after_loss(constant(income), constant(30))] for income in (100, 10)]
    [[70.0, 0.0], [0.0, 20.0]]
    """
    net = taxable - loss
    taxed = maximum(net, 0)
    return taxed, taxed - net
