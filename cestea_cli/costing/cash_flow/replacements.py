"""Stacks, items with a lifetime of their own and planned replacements, each in the years that it falls due."""

from collections import defaultdict
from functools import partial
from itertools import chain
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.fixed_costs import capital_of, only_with
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.costing.opex.wear import Life, purchases_until, read_life, write_ages, yearly_wear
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
    total,
    where,
)
from cestea_cli.plant.over_time.points import CALENDAR_YEARS
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.over_time.trends import escalated
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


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
