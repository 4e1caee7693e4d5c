"""Tax depreciation of the fixed capital, and of replacements where they count as capital."""

from collections.abc import Callable
from itertools import accumulate

from cestea_cli.costing.cash_flow.investment import Investment
from cestea_cli.costing.cash_flow.schedule import COLUMNS, NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.diagnostics import suggest
from cestea_cli.ledger.expression import Expr, constant, minimum, total, where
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
