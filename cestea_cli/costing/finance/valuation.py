"""Writing the cash flow, and what it is worth: NPV, the minimum selling price and levelized prices."""

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.finance import investment
from cestea_cli.costing.finance.credits import write_credits
from cestea_cli.costing.finance.depreciation import write_depreciation
from cestea_cli.costing.finance.flows import Flows
from cestea_cli.costing.finance.loan import check_equity, write_loan
from cestea_cli.costing.finance.price_parts import write_price_parts
from cestea_cli.costing.finance.replacements import write_replacements
from cestea_cli.costing.finance.returns import write_returns
from cestea_cli.costing.finance.running_costs import write_running_costs
from cestea_cli.costing.finance.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.operating.own_costs import naming_lines
from cestea_cli.costing.operating.stacks import WornPart
from cestea_cli.costing.operating.streams import read_price
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.values.section import Section

_BEYOND_LCOP = ("credits", "replacements", "salvage", "decommissioning")


def write_cash_flow(finance: Section, economics: Economics, product: Product, worn: list[WornPart]) -> Schedule:
    """The columns that do not depend on the price come first, then `msp`, and then the table at the product's price."""
    ledger = finance.ledger
    check_equity(finance)
    schedule = Schedule(economics, naming_lines(finance))
    drawn = investment.write_fixed_capital(schedule)
    costs = write_running_costs(schedule, product.production, worn)
    investment.write_working_capital(schedule)
    investment.write_end_of_life(schedule)
    write_replacements(schedule, worn)
    write_depreciation(schedule, write_credits(schedule, product))
    if schedule.has_loan:
        write_loan(schedule, drawn)

    flows = Flows(schedule, schedule.income_levels(product.section))
    sales, start = flows.sales(), (ledger["tcop"] / product.production).to(product.own_unit)
    break_even = flows.break_even_price(sales, start)
    break_even = ledger.add("cashflow.break_even_price", break_even, None, "The price at which NPV is zero")
    msp = product.report("msp", break_even, "Minimum selling price", schedule.conventions.citation)
    write_price_parts(schedule, product, costs, sales, msp)
    if "price" in product.section:
        price = product.per_unit(read_price(product.section), product.section, "price")
        prices = {year: schedule.timeline.at(price, year) for year in schedule.running}
        ledger.add("npv", flows.present_value(prices, schedule.put), MONEY, "NPV")
        write_returns(flows)
    else:
        flows.present_value(dict.fromkeys(schedule.running, break_even), schedule.put)
    if given := [key for key in _BEYOND_LCOP if key in finance]:
        message = f"the minimum selling price counts what LCOP leaves out: {', '.join(given)}"
        finance.warn(given[0], "beyond-lcop", message, severity="note")
    if schedule.follows("levelized_price", "present_value"):
        _write_levelized(schedule, product, ledger.lines.get("npv", NO_MONEY))
    return schedule


def _write_levelized(schedule: Schedule, product: Product, npv: Expr) -> None:
    """price = PV(revenue) / PV(output), and cost = (PV(revenue) − NPV) / PV(output), as in NREL's SAM.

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
