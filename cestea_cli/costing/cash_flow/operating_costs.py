"""Output and operating costs, year by year."""

from typing import NamedTuple

from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, maximum, minimum, quantity, total
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.over_time.substitution import Substitution
from cestea_cli.plant.over_time.timeline import Yearly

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
