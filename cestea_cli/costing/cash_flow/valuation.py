"""The order in which the cash flow is written, and its results: NPV, the minimum selling price and levelized prices."""

from cestea_cli.costing.cash_flow import investment
from cestea_cli.costing.cash_flow.credits import write_credits
from cestea_cli.costing.cash_flow.depreciation import write_depreciation
from cestea_cli.costing.cash_flow.flows import Flows
from cestea_cli.costing.cash_flow.loan import check_equity, write_loan
from cestea_cli.costing.cash_flow.operating_costs import RunningCosts, write_running_costs
from cestea_cli.costing.cash_flow.replacements import write_replacements
from cestea_cli.costing.cash_flow.returns import write_returns
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.cash_flow.selling_price import BreakEven, write_price_parts
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.costing.opex.streams import read_price
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.values.input_block import InputBlock

_BEYOND_LCOP = ("credits", "replacements", "salvage", "decommissioning")


def write_cash_flow(finance: InputBlock, economics: Economics, product: Product, worn: list[WornPart]) -> Schedule:
    """Write the columns that do not depend on the price, then `msp`, and then the table at the product's price."""
    check_equity(finance)
    schedule = Schedule(economics, finance)
    costs = _write_outlays(schedule, product, worn)
    flows = Flows(schedule, schedule.income_levels(product.section))
    msp = _write_minimum_selling_price(flows, product, costs)
    if "price" in product.section:
        price = product.per_unit(read_price(product.section), product.section, "price")
        prices = {year: schedule.timeline.at(price, year) for year in schedule.running}
        npv = finance.ledger.add("npv", flows.write(prices), MONEY, "NPV")
        finance.ledger.key_figures.append(npv.mark(Kind.RETURN, higher_is_better=True))
        write_returns(flows)
    else:
        flows.write(dict.fromkeys(schedule.running, msp))
    if schedule.follows("levelized_price", "present_value"):
        _write_levelized(schedule, product, finance.ledger.lines.get("npv", NO_MONEY))
    if given := [key for key in _BEYOND_LCOP if key in finance]:
        message = f"the minimum selling price includes what LCOP leaves out: {', '.join(given)}"
        finance.warn(given[0], "beyond-lcop", message, severity="note")
    return schedule


def _write_outlays(schedule: Schedule, product: Product, worn: list[WornPart]) -> RunningCosts:
    drawn = investment.write_fixed_capital(schedule)
    costs = write_running_costs(schedule, product.production, worn)
    investment.write_working_capital(schedule)
    investment.write_end_of_life(schedule)
    write_replacements(schedule, worn)
    write_depreciation(schedule, write_credits(schedule, product))
    if schedule.has_loan:
        write_loan(schedule, drawn)
    return costs


def _write_minimum_selling_price(flows: Flows, product: Product, costs: RunningCosts) -> Expr:
    """Write `msp` and its parts, and return it in the product's own unit."""
    schedule, break_even = flows.schedule, BreakEven(flows)
    label = "The price at which NPV is zero"
    price = schedule.ledger.add("cashflow.break_even_price", break_even.price(product.own_unit), None, label)
    msp = product.report("msp", price, "Minimum selling price", schedule.conventions.citation)
    schedule.ledger.key_figures.append(msp.mark(Kind.RETURN))
    write_price_parts(schedule, product, costs, break_even.sales, msp)
    return price


def _write_levelized(schedule: Schedule, product: Product, npv: Expr) -> None:
    """Write SAM's levelized price, PV(revenue) / PV(output), and cost, (PV(revenue) − NPV) / PV(output).

    Money is discounted at the nominal rate; output at that rate for `nominal`, and at the real one for `real`.
    """
    outputs, revenue = {"nominal": schedule.present("output")}, schedule.present("revenue")
    outputs["real"] = outputs["nominal"]
    if schedule.has_inflation:
        growth = 1 + schedule.finance.number("inflation")
        real = schedule.discounted({year: output * growth**year for year, output in schedule.cells["output"].items()})
        outputs["real"] = schedule.ledger.add("cashflow.present_real_output", real, None, "Output at the real rate")
    for name, money in (("price", revenue), ("cost", revenue - npv)):
        for kind, output in outputs.items():
            label = f"Levelized {name}, {kind}"
            product.report(f"levelized_{name}.{kind}", money / output, label, schedule.conventions.citation)
