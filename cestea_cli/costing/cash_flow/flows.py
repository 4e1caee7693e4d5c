"""From revenue to the cash flow of each year, through tax depreciation, profit and tax."""

from collections.abc import Callable
from itertools import accumulate

from cestea_cli.costing.cash_flow.investment import Investment
from cestea_cli.costing.cash_flow.operating_costs import are_capital
from cestea_cli.costing.cash_flow.schedule import COLUMNS, NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger.expression import Expr, constant, maximum, minimum, total, where
from cestea_cli.plant import data_files
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.reading.nodes import Items
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock

_TOLERANCE = 1e-6


class _Rule:
    """The depreciation schedule of the plant, or of an item. `yearly` is the share that each year writes off."""

    def __init__(self, schedule: Schedule, block: InputBlock, put: Callable[[str, int, Expr], Expr]) -> None:
        self.schedule, self.put = schedule, put
        self.planned, period = _planned(schedule, block)
        self.is_completed = not _is_none(block) and schedule.follows("undepreciated", "written_off")
        self.yearly, before = Yearly(), constant(0)
        for year, planned in self.planned.items():
            if self.is_completed:
                share = put("written_off", year, where(schedule.lifetime <= year, 1, planned))
            else:
                share = put("written_off", year, where(schedule.last_year < year, before, planned))
            self.yearly[year], before = share - before, share
        if period is not None:
            # The whole years of a straight line get one and the same number, so that a study computes them once.
            whole_years, even = minimum(period, schedule.last_year - 1), 1 / period
            self.yearly |= {year: where(whole_years >= year, even, self.yearly[year]) for year in schedule.running[1:]}

    def of_replacements(self, outlays: Yearly) -> Yearly:
        """Return the depreciation of replacements: Σ replacement(t − age) × the schedule's share at that age."""
        schedule, planned = self.schedule, self.planned
        shares = [planned[year] - planned.get(year - 1, constant(0)) for year in schedule.running]
        while len(shares) > 1 and shares[-1].is_constant and not shares[-1].value:
            shares.pop()
        left, found = NO_MONEY, {}
        for year in schedule.running:
            by_rule = -total(outlays[year - age] * share for age, share in enumerate(shares[:year]))
            if self.is_completed:
                left = left.to(MONEY) - outlays[year]
                before, left = left, self.put("book_value", year, (left - by_rule) * (schedule.last_year > year))
                found[year] = before - left
            else:
                found[year] = by_rule * (schedule.last_year >= year)
        return found


def write_depreciation(investment: Investment, reductions: dict[str, Expr], replacements: dict[str, Yearly]) -> Yearly:
    """Write each year's depreciation, Σ base × the share written off, and return that share of FCI by year.

    `reductions` of the base and `replacements` are by the id of their item, or by "" for the whole plant.
    """
    schedule = investment.schedule
    plant, items = _Rule(schedule, schedule.finance, schedule.put), _item_rules(schedule)
    salvage = total(schedule.cells["salvage"].values() if nets_salvage(schedule) else ())
    weights = {name: where(investment.paid > 0, investment.paid_for(name) / investment.paid, 0) for name in items}
    bases, common = {}, reductions.get("", NO_MONEY) + salvage
    for name, rule in items.items():
        base = investment.paid_for(name) - reductions.get(name, NO_MONEY) - common.to(MONEY) * weights[name]
        bases[rule] = _checked_base(schedule, f".{name}", base)
    whole = investment.paid + investment.depreciable_owners_costs - total(reductions.values()) - salvage
    bases[plant] = _checked_base(schedule, "", whole - total(bases.values()))
    later = []
    if replacements and schedule.follows("replacements_are", "depreciated"):
        own = {name: _write_outlays(items[name], outlays) for name, outlays in replacements.items() if name in items}
        cells = schedule.cells["replacement"]
        rest = {year: cell - total(outlays[year] for outlays in own.values()) for year, cell in cells.items()}
        later = [plant.of_replacements(rest), *(items[name].of_replacements(outlays) for name, outlays in own.items())]
    for year in schedule.running:
        parts = [*(base * rule.yearly[year] for rule, base in bases.items()), *(amounts[year] for amounts in later)]
        schedule.put("depreciation", year, total(parts))
    return {
        year: share + total((items[name].yearly[year] - share) * weight for name, weight in weights.items())
        for year, share in plant.yearly.items()
    }


def nets_salvage(schedule: Schedule) -> bool:
    """Return whether the salvage value stays undepreciated, and so returns untaxed."""
    return "salvage" in schedule.finance and schedule.follows("depreciation_base", "less_salvage")


def items_with_own_depreciation(schedule: Schedule) -> list[str]:
    equipment = schedule.timeline.root.node.block("equipment")
    return [name for name in equipment if {"depreciation", "depreciation_period"} & equipment.block(name).keys()]


def _item_rules(schedule: Schedule) -> dict[str, _Rule]:
    def rule(item: InputBlock) -> _Rule:
        def put(column: str, year: int, content: Expr) -> Expr:
            return schedule.timeline.line(f"{column}.{item.id}", year, content, f"{COLUMNS[column]}: {item.name}")

        return _Rule(schedule, item, put)

    equipment = schedule.timeline.root.section("equipment")
    return {name: rule(equipment.section(name)) for name in items_with_own_depreciation(schedule)}


def _write_outlays(rule: _Rule, outlays: Yearly) -> Yearly:
    return {year: rule.put("replacement", year, outlay) for year, outlay in outlays.items()}


def _checked_base(schedule: Schedule, suffix: str, base: Expr) -> Expr:
    """Write a depreciation base: the capital as it is paid, less the reductions for credits and salvage."""
    if base is (fci := schedule.ledger["fci"]):
        return fci
    base = schedule.ledger.add(f"cashflow.depreciation_base{suffix}", base, MONEY, "Depreciation base")
    message, fix = "credits and salvage make the depreciation base negative", "lower them, or their basis_reduction"
    schedule.finance.check(base >= -_TOLERANCE * fci, None, "range", message, fix)
    return base


def _is_none(block: InputBlock) -> bool:
    return canonical(str(block.node.get("depreciation", ""))) == "none"


def _planned(schedule: Schedule, block: InputBlock) -> tuple[Yearly, Expr | None]:
    """Return the share that is written off after each year of use, and the years of a straight line."""
    if isinstance(block.node.get("depreciation"), Items):
        done = _listed(block)
    elif (rule := canonical(block.keyword("depreciation", "straight_line"))) == "none":
        done = [constant(0)]
    elif rule != "straight_line":
        done = _macrs(block, rule)
    else:
        owner = block if "depreciation_period" in block else schedule.finance
        period = owner.optional("depreciation_period")
        years = (schedule.economics.amortization if period is None else period).number_in("a")
        late = 0.5 if schedule.follows("depreciation_start", "mid_year") else 0
        return {year: minimum(1, (year - late) / years) for year in schedule.running}, years
    return {year: done[min(year, len(done)) - 1] for year in schedule.running}, None


def _listed(block: InputBlock) -> list[Expr]:
    if "depreciation_period" in block:
        block.one_of("depreciation", "depreciation_period")
    done = list(accumulate(block.numbers("depreciation")))

    def detail() -> str:
        return f"{100 * done[-1].mean:g} %"

    fix = "list the share of each year"
    too_much, too_little = "the shares add up to more than 100 %", "the shares add up to less than 100 %"
    block.check(done[-1] <= 1 + _TOLERANCE, "depreciation", "range", too_much, fix, detail=detail)
    block.check(done[-1] >= 1 - _TOLERANCE, "depreciation", "range", too_little, fix, "warning", detail)
    return done


def _macrs(block: InputBlock, rule: str) -> list[Expr]:
    """Return the running total of the MACRS shares, from IRS Publication 946, Table A-1."""
    rows = [(f"macrs_{row['recovery_period_years']}", float(row["percent"])) for row in data_files.rows("macrs")]
    if not (percents := [percent for name, percent in rows if name == rule]):
        known = ["straight_line", *dict(rows), "none"]
        message = f"'{rule}' is not one of {', '.join(known)}"
        raise block.error("depreciation", "value", message, suggest(rule, known, "choose one, or list the shares"))
    return [constant(round(done / 100, 10)) for done in accumulate(percents)]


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
        self.losses = schedule.conventions["tax_losses"] if "tax_rate" in schedule.finance else "carried_forward"
        self.is_refunded = self.losses == "refunded"
        self.is_late = "tax_rate" in schedule.finance and schedule.follows("tax_paid", "year_after")
        self._deducts_early = schedule.has_loan and schedule.follows("construction_interest", "deducted")

    def tax_rate(self, year: int) -> Expr:
        return self.schedule.timeline.at(self.schedule.finance.number("tax_rate"), max(year, 1))

    def tax_weight(self, year: int) -> Expr:
        """Return the present value of the tax on an income of 1 in this year."""
        schedule = self.schedule
        if not self.is_late:
            return self.tax_rate(year) * schedule.get("discount_factor", year)
        return self.tax_rate(year) * schedule.get("discount_factor", year + 1) * (schedule.last_year > year)

    def deducts_interest(self, year: int) -> bool:
        return year > 0 or self._deducts_early

    def deductions(self, year: int, with_loan: bool = True) -> Expr:
        """Return the tax deductions: depreciation + interest + decommissioning − salvage − taxed credits."""
        interest = ["interest"] if with_loan and self.deducts_interest(year) else []
        depreciation = self.schedule.get("depreciation", year)
        income = self.schedule.sum_of(self.taxed + interest, year)
        return -income if depreciation.is_constant else depreciation - income

    def cash_for_debt(self, revenue: Expr, year: int) -> Expr:
        """Return the cash available for debt service (CFADS): revenue and salvage less operating cost, before tax."""
        return revenue + self.schedule.sum_of((*self.costs, "salvage"), year)

    def after_loss(self, taxable: Expr, loss: Expr) -> tuple[Expr, Expr]:
        """Return the income that is taxed, max(taxable income − loss carried forward, 0), and the loss that is left."""
        if self.losses != "carried_forward":
            return (taxable if self.is_refunded else maximum(taxable, 0)), NO_MONEY
        net = taxable - loss
        taxed = maximum(net, 0)
        return taxed, taxed - net

    def write_taxes(self, taxable: Yearly, prefix: str = "") -> None:
        """Write the tax, as a negative flow. Where it is paid a year late, that of the last year is never paid."""
        schedule, loss = self.schedule, NO_MONEY
        for year, income in taxable.items():
            taxed, loss = self.after_loss(income, loss)
            if self.losses == "carried_forward":
                loss = schedule.put(f"{prefix}loss", year, loss)
            if not self.is_late:
                schedule.put(f"{prefix}tax", year, taxed * -self.tax_rate(year))
            elif year + 1 in schedule.years:
                schedule.put(f"{prefix}tax", year + 1, taxed * -(self.tax_rate(year) * (schedule.last_year > year)))

    def taxable_incomes(self, with_loan: bool = True) -> Yearly:
        """Return the operating profit less the deductions, for the years that have either."""
        profits, incomes = self.schedule.cells["operating_profit"], {}
        for year in self.schedule.years:
            if not (deductions := self.deductions(year, with_loan)).is_constant or year in profits:
                incomes[year] = profits.get(year, NO_MONEY).to(MONEY) - deductions
        return incomes

    def write_profit(self, prices: Yearly) -> None:
        """Write the revenue at these prices, and the operating profit (EBITDA)."""
        schedule, put = self.schedule, self.schedule.put
        for year in schedule.cells["fixed_cost"]:
            revenue = NO_MONEY
            if year > 0:
                revenue = put("revenue", year, schedule.sold(year) * prices[year] * self.levels[year])
            put("operating_profit", year, revenue + schedule.sum_of(self.costs, year))

    def write_flows(self) -> Expr:
        """Complete the table, and return its net present value (NPV).

        NPV = Σ (operating profit + tax + capital + loan + credits + end of life) × discount factor
        """
        schedule, put = self.schedule, self.schedule.put
        self.write_taxes({year: put("taxable", year, income) for year, income in self.taxable_incomes().items()})
        for year in schedule.years:
            beside = ("capital", "owners_costs", "working_capital", "loan", "interest", *self.others)
            parts = [schedule.sum_of(beside, year), schedule.get("operating_profit", year), schedule.get("tax", year)]
            put("discounted", year, put("flow", year, total(parts, MONEY)) * schedule.get("discount_factor", year))
        return total(schedule.cells["discounted"].values(), MONEY)
