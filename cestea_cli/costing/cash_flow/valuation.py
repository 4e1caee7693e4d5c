"""The order in which the cash flow is written, and its results: NPV, the minimum selling price and levelized prices."""

from cestea_cli.costing.cash_flow.credits import write_credits
from cestea_cli.costing.cash_flow.depreciation import write_depreciation
from cestea_cli.costing.cash_flow.flows import Flows
from cestea_cli.costing.cash_flow.investment import Investment, write_end_of_life
from cestea_cli.costing.cash_flow.loan import Loan, LoanTable, check_financing, write_coverage
from cestea_cli.costing.cash_flow.operating_costs import write_running_costs
from cestea_cli.costing.cash_flow.replacements import write_replacements
from cestea_cli.costing.cash_flow.returns import write_returns
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.cash_flow.selling_price import BreakEven, write_minimum_selling_price, write_price_parts
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.costing.owners_costs import OwnersCost
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock

_BEYOND_LCOP = ("credits", "replacements", "salvage", "decommissioning", "ramp_up")


def write_cash_flow(
    finance: InputBlock,
    economics: Economics,
    product: Product,
    worn: list[WornPart],
    owners_costs: list[OwnersCost],
) -> Schedule:
    """Write the outlays, then `msp`, and then the table at the product's price, or at `msp` if it has none."""
    check_financing(finance)
    schedule, ledger = Schedule(economics, finance), finance.ledger
    investment = Investment(schedule)
    investment.write_owners_costs(owners_costs)
    costs = write_running_costs(schedule, product)
    investment.write_working_capital()
    write_end_of_life(schedule)
    replacements = write_replacements(schedule, worn)
    written_off = write_depreciation(investment, write_credits(investment, product), replacements)
    loan = Loan(schedule) if schedule.has_loan else None
    table = None if loan is None or loan.follows_price else _write_loan(loan, {})
    flows, stated = Flows(schedule, schedule.income_levels(product.section)), None
    if "price" in product.section:
        stated = product.per_unit(read_price(product.section), product.section, "price")
    break_even = BreakEven(flows, loan if table is None else None, stated)
    msp = write_minimum_selling_price(break_even, product)
    prices = {year: msp if stated is None else schedule.timeline.at(stated, year) for year in schedule.running}
    flows.write_profit(prices)
    if loan is not None:
        revenues = schedule.cells["revenue"].items()
        cash: Yearly = {y: schedule.put("cash_for_debt", y, flows.cash_for_debt(cell, y)) for y, cell in revenues}
        table = table or _write_loan(loan, cash)
    write_price_parts(break_even, product, costs, msp)
    npv = flows.write_flows()
    if stated is not None:
        ledger.key_figures.append(ledger.add("npv", npv, MONEY, "NPV").mark(Kind.RETURN, higher_is_better=True))
        write_returns(flows, investment, written_off)
    if table is not None:
        write_coverage(table)
    if schedule.follows("levelized_price", "present_value"):
        _write_levelized(schedule, product, ledger.lines.get("npv", NO_MONEY))
    _note_differences_from_lcop(schedule)
    return schedule


def _write_loan(loan: Loan, cash: Yearly) -> LoanTable:
    def add(name: str, content: Expr, label: str) -> Expr:
        return loan.schedule.ledger.add(name, content, None, label)

    return LoanTable(loan, cash, loan.schedule.put, add).write_balances()


def _note_differences_from_lcop(schedule: Schedule) -> None:
    finance, economics = schedule.finance, schedule.economics
    if given := [key for key in _BEYOND_LCOP if key in finance]:
        message = f"the minimum selling price includes what LCOP leaves out: {', '.join(given)}"
        finance.warn(given[0], "beyond-lcop", message, severity="note")
    if "fixed_charge_rate" in economics:
        message = "the fixed charge rate is in LCOP only; the minimum selling price and NPV use the discount rate"
        economics.warn("fixed_charge_rate", "lcop-only", message, "finance.discount_rate sets that rate", "note")
    if economics.recovers_per_item:
        message = "this is in LCOP only; the cash flow has one discount rate, and pays in full for each replacement"
        economics.warn("capital_recovery", "lcop-only", message, severity="note")
    if ("construction_time" in economics or schedule.construction.of_items) and not schedule.construction.lead:
        message = "LCOP pays for each year of construction at its start, and the cash flow at its end"
        finance.warn(None, "construction-timing", message, "finance.capital_paid: start_of_year aligns them", "note")


def _write_levelized(schedule: Schedule, product: Product, npv: Expr) -> None:
    """Write SAM's levelized price, PV(revenue) / PV(output), and cost, (PV(revenue) − NPV) / PV(output).

    Money is discounted at the nominal rate; output at that rate for `nominal`, and at the real one for `real`.
    """
    column = "sold" if schedule.cells["sold"] else "output"
    outputs, revenue = {"nominal": schedule.present(column)}, schedule.present("revenue")
    outputs["real"] = outputs["nominal"]
    if schedule.has_inflation:
        growth = 1 + schedule.finance.number("inflation")
        real = schedule.discounted({year: output * growth**year for year, output in schedule.cells[column].items()})
        outputs["real"] = schedule.ledger.add("cashflow.present_real_output", real, None, "Output at the real rate")
    for name, money in (("price", revenue), ("cost", revenue - npv)):
        for kind, output in outputs.items():
            label = f"Levelized {name}, {kind}"
            product.report(f"levelized_{name}.{kind}", money / output, label, schedule.conventions.citation)
