"""Output and operating costs, year by year."""

from typing import NamedTuple

from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.ledger.expression import Expr, maximum, minimum, quantity, total
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.over_time.timeline import Yearly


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
