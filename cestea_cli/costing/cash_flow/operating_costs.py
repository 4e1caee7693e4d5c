"""What the running plant pays year by year: operating costs and replacements, with its output."""

from collections import defaultdict
from functools import partial
from itertools import chain
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.fixed_costs import capital_of, only_with
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.costing.opex.wear import Life, purchases_until, read_life, write_ages, yearly_wear
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import (
    Expr,
    all_of,
    any_of,
    ceil,
    compare,
    constant,
    floor,
    maximum,
    minimum,
    negation,
    quantity,
    total,
    where,
)
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.over_time.points import CALENDAR_YEARS
from cestea_cli.plant.over_time.substitution import Substitution
from cestea_cli.plant.over_time.timeline import Yearly, escalated
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_REPLACEMENTS = ("fixed.stack_replacement", "fixed.equipment_replacement")


class CostGroup(NamedTuple):
    """Yearly costs with their ids, and the share of a full year that each year pays of them, with inflation."""

    lines: list[tuple[str, Line]]
    shares: Yearly


class RunningCosts(NamedTuple):
    """The yearly costs that are cash, by what they follow: `variable`, `fixed` and `sales`.

    `of_ccop` are the fixed costs that are shares of CCOP. They are not paid on `on_capital`, the part of CCOP that is
    due to the interest on working capital, and they are paid on the `ccop_changes` of single years.
    """

    groups: dict[str, CostGroup]
    of_ccop: list[Line]
    on_capital: Expr
    ccop_changes: Yearly


def write_running_costs(schedule: Schedule, product: Product) -> RunningCosts:
    """Write output and costs: the year's value × its share of a full year, for costs also × the price level."""
    ledger, at, put = schedule.ledger, schedule.timeline.at, schedule.put
    per_product, of_revenue = _given_by(schedule, "per_product"), _given_by(schedule, "share_of_revenue")
    fixed_lines, on_capital = _paid_every_year(schedule, [*per_product, *of_revenue])
    of_ccop = [line for line in fixed_lines if ledger["ccop"] in named_in(line)]
    shares_of_ccop = [ledger["ccop.share"] * (ledger["ccop"] - on_capital)] if of_ccop else []
    steady = total([*(line for line in fixed_lines if line not in of_ccop), *shares_of_ccop])
    fixed = ledger.add("cashflow.fixed_cost", steady, "money/a", "Fixed cost that is paid every year")
    variable_cost = total([ledger["vcop"], *product.cash_costs.values()])
    by_output, by_variable, by_fixed = _write_shares(schedule, product)
    changes = _ccop_changes(schedule, [ledger["vcop"], *per_product, *of_revenue], by_fixed) if of_ccop else {}
    for year, share in by_fixed.items():
        parts = [schedule.value_in(fixed, year) * -share]
        if year in changes:
            parts.append(changes[year] * -ledger["ccop.share"])
        if year > 0:
            put("variable_cost", year, at(variable_cost, year).relabel(MONEY) * -by_variable[year])
            parts += [schedule.value_in(line, year) * -by_variable[year] for line in per_product]
            parts += [schedule.value_in(line, year) * -by_output[year] for line in of_revenue]
        put("fixed_cost", year, total(parts, MONEY))
    with_output = [*_with_ids([*ledger.under("variable"), *per_product]), *product.cash_costs.items()]
    groups = {"variable": CostGroup(with_output, by_variable), "fixed": CostGroup(_with_ids(fixed_lines), by_fixed)}
    if of_revenue:
        groups["sales"] = CostGroup(_with_ids(of_revenue), by_output)
    return RunningCosts(groups, of_ccop, on_capital, changes)


def _with_ids(lines: list[Line]) -> list[tuple[str, Line]]:
    return [(line.local_name.partition(".")[2], line) for line in lines]


def _given_by(schedule: Schedule, key: str) -> list[Line]:
    own = schedule.timeline.root.node.block("fixed_costs")
    return [line for name, line in _with_ids(schedule.ledger.under("fixed")) if key in own.block(name)]


def _paid_every_year(schedule: Schedule, apart: list[Line]) -> tuple[list[Line], Expr]:
    """Select the fixed costs of every year, and return them with the part of CCOP that the working capital causes.

    Replacements have their own years. The interest on working capital is left out as a rule, because discounting
    charges for all capital.
    """
    ledger, interest = schedule.ledger, schedule.ledger["fixed.working_capital_interest"]
    lines = [line for line in ledger.under("fixed") if line not in apart and line.local_name not in _REPLACEMENTS]
    if interest.args and schedule.follows("interest_on_working_capital", "paid"):
        return lines, NO_MONEY
    return [line for line in lines if line is not interest], interest / (1 - ledger["ccop.share"])


def _write_shares(schedule: Schedule, product: Product) -> tuple[Yearly, Yearly, Yearly]:
    """Write the output, and return each year's share of the costs that follow sales, of variable and of fixed costs."""
    at, construction = schedule.timeline.at, schedule.construction
    by_output, by_variable, by_fixed = Yearly(), Yearly(), Yearly()
    if schedule.pays_during_construction:
        before = range(construction.years.start, 1)
        by_fixed = {year: (construction.first + construction.lead <= year) * schedule.level(year) for year in before}
    one_year = quantity("1 a")
    for year in schedule.running:
        output, variable, fixed = _start_up(schedule, year)
        level = schedule.level(year)
        by_output[year], by_variable[year], by_fixed[year] = output * level, variable * level, fixed * level
        made = schedule.put("output", year, (at(product.production, year) * one_year) * output)
        if not product.sold_share.is_constant:
            schedule.put("sold", year, made * at(product.sold_share, year))
    return by_output, by_variable, by_fixed


def _start_up(schedule: Schedule, year: int) -> list[Expr]:
    """Return the year's share of full output, of variable cost and of fixed cost.

    share = time in operation − time in start-up × (1 − the share during start-up), with times in years
    """
    operating = schedule.put("operating", year, schedule.timeline.operating(year))
    if "startup" not in schedule.finance:
        running = operating * schedule.ramp_up[year] if year in schedule.ramp_up else operating
        return [running, running, operating]
    startup = schedule.finance.section("startup")
    starting = minimum(operating, maximum(0, startup.number("duration").number_in("a") - (year - 1)))
    keys = ("revenue", "variable_cost" if "variable_cost" in startup else "revenue", "fixed_cost")
    return [operating - starting * (1 - startup.number(key)) for key in keys]


def _ccop_changes(schedule: Schedule, with_output: list[Line], by_fixed: Yearly) -> Yearly:
    """Return by how much the CCOP on which its shares are paid differs from the year's own, where it does.

    It is lower during a ramp-up. Under `at_full_output` it is that of the highest full-load hours in all years.
    """
    ledger, timeline, changes = schedule.ledger, schedule.timeline, Yearly()
    hours = ledger.own_lines.get("economics.full_load_hours")
    hours = hours if hours is not None and timeline.changes(hours) else None
    if hours is None and not schedule.ramp_up:
        return changes
    if schedule.follows("shares_of_ccop", "of_the_year"):
        for year, ramp in schedule.ramp_up.items():
            full = schedule.value_in(total(with_output), year) / (1 - ledger["ccop.share"])
            changes[year] = full * (ramp - 1) * by_fixed[year]
    elif hours is not None:
        peak = ledger.add("cashflow.highest_hours", timeline.peak(hours), None, "Highest full-load hours")
        for year, share in by_fixed.items():
            own = schedule.value_in(ledger["ccop"], year)
            at_peak = Substitution({timeline.at(hours, max(year, 1)): peak})(own)
            changes[year] = schedule.put("ccop_change", year, (at_peak - own) * share)
    return changes


class _Replacement(NamedTuple):
    """The id of the item that is replaced, if any, the cost of one replacement, and how many each year pays for."""

    item: str
    cost: Expr
    counts: Yearly


def write_replacements(schedule: Schedule, worn: list[WornPart]) -> dict[str, Yearly]:
    """Write each year's replacements, Σ cost of one × the number that is due × the price level.

    Returns those outlays by the id of their item.
    """
    items = {part.item.id: part for part in worn if not part.is_stack}
    planned = [_Replacement(part.item.id, part.cost, _of_worn(schedule, part, items)) for part in worn]
    planned += schedule.finance.section("replacements").each(partial(_planned, schedule))
    by_item: dict[str, Yearly] = defaultdict(dict)
    for year in schedule.running if planned else ():
        due: dict[str, list[Expr]] = defaultdict(list)
        for item, cost, counts in planned:
            due[item].append(schedule.timeline.at(cost, year) * counts[year])
        level = -schedule.level(year)
        schedule.put("replacement", year, total(chain(*due.values())) * level)
        for item, costs in due.items():
            by_item[item][year] = total(costs) * level
    return by_item


def are_capital(schedule: Schedule) -> bool:
    """Return whether there are replacements that are no operating cost."""
    return bool(schedule.cells["replacement"]) and not schedule.follows("replacements_are", "expensed")


def _of_worn(schedule: Schedule, part: WornPart, items: dict[str, WornPart]) -> Yearly:
    """Return the replacements of an item or a stack in each year. An item that is bought again has a new stack."""
    if not part.is_stack or (whole_item := items.get(part.item.id)) is None:
        return _by_interval(schedule, part.life, f"{part.item.path}.stack" if part.is_stack else part.item.path)
    name, renewals = f"{part.item.path}.stack", _by_interval(schedule, whole_item.life, part.item.path)
    if schedule.follows("replacements_due", "year_after"):
        return _after_whole_years(schedule, _wear(schedule, part.life), name, renewals=renewals)
    return _between_renewals(schedule, part, whole_item)


def _planned(schedule: Schedule, entry: InputBlock) -> _Replacement:
    way, timing = entry.one_of("cost", "share_of_fci"), entry.one_of("every", "years")
    only_with(entry, timing, first="every")
    capital = capital_of(entry)  # also checks the item, whose hours and depreciation a `cost` takes
    cost = entry.number("cost") if way == "cost" else entry.number(way) * capital
    name = f"replacement.{entry.id}"
    cost = schedule.timeline.levelized(name, escalated(entry, cost).to(MONEY), entry.name)
    cost = entry.ledger.add(name, cost, MONEY, entry.name, entry.text("citation", ""))
    counts = _by_list(schedule, entry.section("years")) if timing == "years" else _by_every(schedule, entry)
    return _Replacement(entry.text("item", ""), cost, counts)


def _by_every(schedule: Schedule, entry: InputBlock) -> Yearly:
    runs_with = schedule.timeline.root.section("equipment").section(entry.text("item")) if "item" in entry else entry
    interval = read_life(schedule.economics, entry, "every", runs_with)
    first = _year_of_operation(schedule, entry, "first") if "first" in entry else None
    counts = _by_interval(schedule, interval, entry.path, first)
    message, fix = "the plant closes before the first replacement is due", "remove it, or shorten the interval"
    entry.check(total(counts.values()) > 0, "every", "never-due", message, fix, "warning")
    if first is None:
        skipped = "first" if schedule.follows("replacements_due", "year_after") else "last"
        message, fix = f"none falls due in the {skipped} year", "first: 1 makes it a cost of every year"
        entry.check(compare("!=", interval.years.relabel(ONE), 1), "every", "not-every-year", message, fix, "note")
    return counts


def _by_interval(schedule: Schedule, life: Life, name: str, first: Expr | None = None) -> Yearly:
    """Return the number of replacements in each year.

    Under `year_after`, a part serves whole years, and its cost rises in the same ratio as its life.
    """
    is_year_after = schedule.follows("replacements_due", "year_after")
    if schedule.timeline.changes(life.wear) or (life.is_in_hours and schedule.ramp_up):
        by_wear = _after_whole_years if is_year_after else _at_end_of_life
        return by_wear(schedule, _wear(schedule, life), name, first)
    years = minimum(life.years.relabel(ONE), 2 * limits.CASH_FLOW_YEARS)
    if is_year_after:
        whole = ceil(years)
        counts = _from_first(schedule, whole, whole + 1 if first is None else first)
        return {year: count * (whole / years) for year, count in counts.items()}
    if first is not None:
        return _from_first(schedule, years, first)
    # None falls due on the plant's last day.
    most = ceil(schedule.lifetime / years) - 1
    return _differences({year: minimum(floor(year / years), most) for year in _ends(schedule)})


def _from_first(schedule: Schedule, interval: Expr, first: Expr) -> Yearly:
    """Return the number in each year, if floor((t − first) / interval) + 1 are done by the end of year t."""
    since = {year: minimum(year, schedule.last_year) - first for year in _ends(schedule)}
    return _differences({year: (floor(years / interval) + 1) * (years >= 0) for year, years in since.items()})


def _wear(schedule: Schedule, life: Life) -> Yearly:
    """Return the share of a life that each whole year uses. A ramp-up has fewer hours."""
    ramp_up = schedule.ramp_up if life.is_in_hours else {}
    return {year: wear * ramp_up.get(year, 1) for year, wear in yearly_wear(schedule.timeline, life).items()}


def _ages(schedule: Schedule, wear: Yearly, name: str) -> Yearly:
    used = {year: share * schedule.get("operating", year) for year, share in wear.items()}
    return write_ages(schedule.timeline, f"cashflow.{name}", used)


def _at_end_of_life(schedule: Schedule, wear: Yearly, name: str, first: Expr | None) -> Yearly:
    """Return the number in each year, as the wear adds up to whole lives from the start or from the `first`."""
    ages = _ages(schedule, wear, name)
    if first is None:
        return _differences(purchases_until(ages))
    start = total(age * compare("==", first, year) for year, age in ages.items())
    start = schedule.ledger.add(f"cashflow.lives_used_at_first.{name}", start, ONE, "Lives used at the first one")
    return _differences({year: (floor(age - start) + 1) * (first <= year) for year, age in ages.items()})


def _after_whole_years(
    schedule: Schedule, wear: Yearly, name: str, first: Expr | None = None, renewals: Yearly | None = None
) -> Yearly:
    """Return the lives that each year pays for, if a part is replaced in the year after its life has ended."""
    age, counts = constant(0), {}
    for year, used in wear.items():
        is_due, paid = floor(age) >= 1, age
        if first is not None:
            is_due = where(first >= year, compare("==", first, year), is_due)
            paid = where(first >= year, where(used > 0, ceil(1 / used) * used, 1), age)
        is_renewed = constant(0) if renewals is None else renewals[year] > 0
        counts[year] = paid * all_of(is_due, negation(is_renewed), schedule.last_year >= year)
        age = where(any_of(is_due, is_renewed), 0, age) + used
        age = schedule.timeline.line(f"age.{name}", year, age, f"Share of its life that {name} has used")
    return counts


def _between_renewals(schedule: Schedule, stack: WornPart, item: WornPart) -> Yearly:
    """Return the stacks of each year. They are counted from the item's last purchase, and none is due with the next."""
    of_stack, of_item = _wear(schedule, stack.life), _wear(schedule, item.life)
    item_ages = _ages(schedule, of_item, item.item.path)
    items, name = purchases_until(item_ages), f"{item.item.path}.stack"
    age, stacks, counts = constant(0), constant(0), {}
    for year in schedule.running:
        renewals, per_item = items[year] - items[year - 1], of_stack[year] / of_item[year]
        until_renewal = ceil(age + (items[year - 1] + 1 - item_ages[year - 1]) * per_item) - 1
        in_old_items = maximum(until_renewal, stacks) + (renewals - 1) * maximum(ceil(per_item) - 1, 0)
        grown = age + of_stack[year] * schedule.get("operating", year)
        age = where(renewals > 0, (item_ages[year] - items[year]) * per_item, grown)
        age = schedule.timeline.line(f"age.{name}", year, age, f"Stack lives used since {item.item.name} was bought")
        before, stacks = stacks, where(schedule.last_year > year, floor(age), maximum(ceil(age) - 1, 0))
        counts[year] = where(renewals > 0, in_old_items, 0) + stacks - before
    return counts


def _ends(schedule: Schedule) -> range:
    return range(schedule.running.stop)


def _differences(done: Yearly) -> Yearly:
    """Turn running totals, which start with year 0, into the number in each year."""
    return {year: done[year] - done[year - 1] for year in done if year}


def _by_list(schedule: Schedule, listed: InputBlock) -> Yearly:
    years = [_year_of_operation(schedule, listed, position) for position in listed.node]
    counts = {year: total(compare("==", due, year) for due in years) for year in schedule.running}
    listed.check(maximum(0, *counts.values()) <= 1, None, "duplicate", "a year is listed twice", "list each year once")
    return counts


def _year_of_operation(schedule: Schedule, block: InputBlock, key: str) -> Expr:
    year, start = block.number(key), schedule.start_year
    if start is None:
        fix = "count the years of operation from 1; a calendar year needs finance.start_year"
    else:
        year = where(year >= CALENDAR_YEARS.start, year - (start - 1), year)
        fix = f"give a year of operation from 1, or a calendar year from {start}"

    def detail() -> str:
        last = round(schedule.last_year.mean)
        return f"it operates in years 1 to {last}" + (f", {start} to {start + last - 1}" if start else "")

    holds = all_of(year >= 1, year <= schedule.last_year)
    block.check(holds, key, "year", "this year lies outside the project", fix, detail=detail)
    return year
