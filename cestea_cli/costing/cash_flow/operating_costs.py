"""What the running plant pays year by year: operating costs and replacements, with its output."""

from functools import partial
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import capital_of, naming_lines, only_with
from cestea_cli.costing.opex.stacks import WornPart, life_in_years
from cestea_cli.ledger.expression import Expr, all_of, ceil, compare, floor, maximum, minimum, quantity, total, where
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.over_time.points import CALENDAR_YEARS
from cestea_cli.plant.over_time.timeline import Yearly, escalated
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


class RunningCosts(NamedTuple):
    """The lines of CCOP that are cash, and the share of a full year that each kind is paid for, with inflation.

    `of_ccop` are those of `fixed_lines` that are shares of CCOP. `on_capital` is the part of CCOP that is due to
    the interest on working capital.
    """

    with_output: list[Line]
    fixed_lines: list[Line]
    of_ccop: list[Line]
    on_capital: Expr
    with_output_shares: Yearly
    fixed_shares: Yearly


def write_running_costs(schedule: Schedule, production: Expr, worn: list[WornPart]) -> RunningCosts:
    """Write output and costs: the year's value × its share of a full year, for costs also × the price level."""
    ledger, at, put = schedule.ledger, schedule.timeline.at, schedule.put
    per_product = _per_product(schedule)
    costs = _cash_costs(ledger, per_product, worn)
    plain = [line for line in costs.fixed_lines if line not in costs.of_ccop]
    of_ccop = [ledger["ccop.share"] * (ledger["ccop"] - costs.on_capital)] if costs.of_ccop else []
    label = "Fixed cost without replacements and interest on WC"
    fixed = ledger.add("cashflow.fixed_cost", total([*plain, *of_ccop]), "money/a", label)
    one_year = quantity("1 a")
    for year in schedule.running:
        output, variable, fixed_share = _start_up(schedule, year)
        variable = costs.with_output_shares[year] = variable * schedule.level(year)
        fixed_share = costs.fixed_shares[year] = fixed_share * schedule.level(year)
        put("output", year, (at(production, year) * one_year) * output)
        put("variable_cost", year, at(ledger["vcop"], year).relabel(MONEY) * -variable)
        parts = [at(fixed, year) * -fixed_share, *(at(line, year) * -variable for line in per_product)]
        put("fixed_cost", year, total(parts, MONEY_PER_YEAR).relabel(MONEY))
    return costs


def _cash_costs(ledger: Ledger, per_product: list[Line], worn: list[WornPart]) -> RunningCosts:
    """Select the costs that are paid every year. Replacements are left out, because they have their own years.

    The interest on working capital and the shares of CCOP on it are left out too: discounting charges for capital.
    """
    interest = ledger["fixed.working_capital_interest"]
    apart = {interest, ledger["fixed.stack_replacement"], *(part.charged_in for part in worn), *per_product}
    fixed_lines = [line for line in ledger.under("fixed") if line not in apart]
    of_ccop = [line for line in fixed_lines if ledger["ccop"] in named_in(line)]
    on_capital = interest / (1 - ledger["ccop.share"])
    return RunningCosts([*ledger.under("variable"), *per_product], fixed_lines, of_ccop, on_capital, {}, {})


def _per_product(schedule: Schedule) -> list[Line]:
    own = schedule.timeline.root.node.block("fixed_costs")
    return [
        line for line in schedule.ledger.under("fixed") if "per_product" in own.block(line.local_name.partition(".")[2])
    ]


def _start_up(schedule: Schedule, year: int) -> list[Expr]:
    """Return the year's share of full output, of variable cost and of fixed cost.

    share = time in operation − time in start-up × (1 − the share during start-up), with times in years
    """
    operating = schedule.put("operating", year, schedule.timeline.operating(year))
    if "startup" not in schedule.finance:
        return [operating] * 3
    startup = schedule.finance.section("startup")
    starting = minimum(operating, maximum(0, startup.number("duration").number_in("a") - (year - 1)))
    keys = ("revenue", "variable_cost" if "variable_cost" in startup else "revenue", "fixed_cost")
    return [operating - starting * (1 - startup.number(key)) for key in keys]


def write_replacements(schedule: Schedule, worn: list[WornPart]) -> None:
    """Write each year's replacements: Σ cost of one × the number that is due × the price level."""
    planned = [(part.cost, _by_interval(schedule, part.life.relabel(ONE))) for part in worn]
    planned += schedule.finance.section("replacements").each(partial(_planned, schedule))
    for year in schedule.running if planned else ():
        due = total(schedule.timeline.at(cost, year) * counts[year] for cost, counts in planned)
        schedule.put("replacement", year, due * -schedule.level(year))


def are_capital(schedule: Schedule) -> bool:
    return bool(schedule.cells["replacement"]) and schedule.follows("replacements_are", "depreciated")


def _planned(schedule: Schedule, written: InputBlock) -> tuple[Expr, Yearly]:
    """Return the cost of one planned replacement, and the number that is due in each year."""
    entry = naming_lines(written)
    way, timing = entry.one_of("cost", "share_of_fci"), entry.one_of("every", "years")
    only_with(entry, way, item="share_of_fci")
    only_with(entry, timing, first="every")
    cost = entry.number("cost") if way == "cost" else entry.number(way) * capital_of(entry)
    name = f"replacement.{entry.id}"
    cost = schedule.timeline.levelized(name, escalated(entry, cost).to(MONEY), entry.name)
    cost = entry.ledger.add(name, cost, MONEY, entry.name, entry.text("citation", ""))
    if timing == "years":
        return cost, _by_list(schedule, entry.section("years"))
    return cost, _by_every(schedule, entry)


def _by_every(schedule: Schedule, entry: InputBlock) -> Yearly:
    interval = life_in_years(schedule.economics, entry, "every").relabel(ONE)
    first = _year_of_operation(schedule, entry, "first") if "first" in entry else None
    counts = _by_interval(schedule, interval, first)
    message, fix = "the plant closes before the first replacement is due", "remove it, or shorten the interval"
    entry.check(total(counts.values()) > 0, "every", "never-due", message, fix, "warning")
    if first is None:
        skipped = "first" if schedule.follows("replacements_due", "year_after") else "last"
        message, fix = f"none falls due in the {skipped} year", "first: 1 makes it a cost of every year"
        entry.check(compare("!=", interval, 1), "every", "not-every-year", message, fix, "note")
    return counts


def _by_interval(schedule: Schedule, life: Expr, first: Expr | None = None) -> Yearly:
    """Return the number of replacements in each year.

    Under `year_after`, a part serves whole years, and its cost rises in the same ratio as its life.
    """
    if schedule.follows("replacements_due", "year_after"):
        life = minimum(life, 2 * limits.CASH_FLOW_YEARS)
        whole = ceil(life)
        counts = _from_first(schedule, whole, whole + 1 if first is None else first)
        return {year: count * (whole / life) for year, count in counts.items()}
    if first is not None:
        return _from_first(schedule, life, first)
    # None falls due on the plant's last day.
    return _differences([minimum(floor(year / life), ceil(schedule.lifetime / life) - 1) for year in _ends(schedule)])


def _from_first(schedule: Schedule, interval: Expr, first: Expr) -> Yearly:
    """Return the number in each year, if floor((t − first) / interval) + 1 are done by the end of year t."""
    since = (minimum(year, schedule.last_year) - first for year in _ends(schedule))
    return _differences([(floor(years / interval) + 1) * (years >= 0) for years in since])


def _ends(schedule: Schedule) -> range:
    return range(schedule.running.stop)


def _differences(done: list[Expr]) -> Yearly:
    """Turn running totals, which start with year 0, into the number in each year."""
    return {year: done[year] - done[year - 1] for year in range(1, len(done))}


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
