"""Writing the cash flow and its results: NPV, the minimum selling price, IRR, ROI and payback time."""

import math
from collections.abc import Sequence

import numpy as np

from cestea_cli.costing.cash_flow.credits import write_credits
from cestea_cli.costing.cash_flow.flows import Flows, write_depreciation
from cestea_cli.costing.cash_flow.investment import Investment, write_end_of_life
from cestea_cli.costing.cash_flow.loan import Loan, LoanTable, check_financing, write_coverage
from cestea_cli.costing.cash_flow.operating_costs import write_replacements, write_running_costs
from cestea_cli.costing.cash_flow.schedule import NO_MONEY, Schedule
from cestea_cli.costing.cash_flow.selling_price import BreakEven, write_minimum_selling_price, write_price_parts
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.opex.stacks import WornPart
from cestea_cli.costing.owners_costs import OwnersCost
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, apply, total, where
from cestea_cli.ledger.lines import Kind, Ledger, Line
from cestea_cli.ledger.notation import SpreadsheetForm, irr_formula, payback_formula
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.plant.over_time.timeline import Yearly
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

_WIDEST = 14.0
"""The search covers ln(1 + r) within plus and minus this."""
_MEANINGLESS = -0.9
"""Any small outflow in the last year gives a root below this, so such a root counts only if it is the only one."""


def all_rates(flows: Value) -> list[float]:
    """Return every rate above -100 % at which the flows' present value is zero.

    >>> [round(rate, 4) for rate in all_rates(np.array([-100.0, 230, -132]))]
    [0.1, 0.2]
    """
    if not np.isfinite(flows).all():
        return []
    growths = sorted(root.real for root in np.roots(flows) if abs(root.imag) < 1e-7 and root.real > 1e-9)
    return [float(value - 1) for index, value in enumerate(growths) if not index or value - growths[index - 1] > 1e-6]


def rival_rates(flows: Value) -> list[float]:
    """Return the rates that could be called the IRR.

    >>> [round(rate, 4) for rate in rival_rates(np.array([-100.0, 150, -0.01]))]
    [0.4999]
    """
    rates = all_rates(flows)
    return [rate for rate in rates if rate > _MEANINGLESS] or rates


def _chosen_rate(flows: Value) -> float:
    """Return the only rate, or the only one above zero, since a discount rate is never negative. Otherwise NaN."""
    rates = rival_rates(flows)
    rates = [rate for rate in rates if rate > 0] or rates
    return rates[0] if len(rates) == 1 else np.nan


def _sign_changes(rows: Value) -> Value:
    changes, last = np.zeros(rows.shape[1]), np.zeros(rows.shape[1])
    for signs in np.sign(rows):
        changes += signs * last < 0
        last = np.where(signs == 0, last, signs)
    return changes


def _single_rate(flows: Value, lowest: Value) -> Value:
    """Find the rate by Newton's method on ln(1 + r), kept by bisection in a bracket that starts at `lowest`."""
    first_sign = np.sign(np.take_along_axis(flows, (flows != 0).argmax(axis=0)[None], 0)[0])
    low, high, guess = lowest, np.full_like(lowest, _WIDEST), np.full_like(lowest, 0.1)
    moved = high - low
    for _ in range(200):
        discount, value, slope = np.exp(-guess), np.zeros_like(guess), np.zeros_like(guess)
        for flow in flows[::-1]:
            slope, value = slope * discount + value, value * discount + flow
        is_high = np.sign(value) == first_sign
        low, high = np.where(is_high, low, guess), np.where(is_high, guess, high)
        step = value / (slope * discount)
        is_inside = (guess + step >= low) & (guess + step <= high) & (np.abs(step) <= np.maximum(moved * 0.7, 1e-9))
        step = np.where(is_inside, step, (low + high) / 2 - guess)
        guess, moved = guess + step, np.abs(step)
        if moved.max(initial=0) < 1e-13:
            break
    return np.where(np.abs(guess) < _WIDEST - 1e-3, np.expm1(guess), np.nan)


def _irr(*yearly: Value) -> Value:
    """Return the rate of `_chosen_rate` for arrays of flows. Most flows need no search for all their rates."""
    stacked = np.stack(np.broadcast_arrays(*yearly))
    flows = stacked.reshape(len(yearly), -1)
    changes = _sign_changes(flows)
    is_single = changes == 1
    ambiguous = np.flatnonzero(changes > 1)
    # The running totals from each end bound the number of positive and of negative rates.
    forward, backward = flows[:, ambiguous].cumsum(axis=0), flows[::-1, ambiguous].cumsum(axis=0)
    above, below = _sign_changes(forward), _sign_changes(backward)
    is_single[ambiguous] = ((above == 1) | (above + below == 1)) & (forward[-1] != 0)
    lowest = np.full(flows.shape[1], -_WIDEST)
    lowest[ambiguous[(above == 1) & (below > 0)]] = 0
    rates = np.full(flows.shape[1], np.nan)
    rates[is_single] = _single_rate(flows[:, is_single], lowest[is_single])
    for index in ambiguous[~is_single[ambiguous]]:
        rates[index] = _chosen_rate(flows[:, index])
    return rates.reshape(stacked.shape[1:])[()]


def _payback(*running_totals: Value) -> Value:
    """Return the years until the running total stays at or above zero, or NaN if it ends below.

    >>> float(_payback(*np.array([-100.0, -40, 40])))
    1.5
    """
    stacked = np.stack(np.broadcast_arrays(*running_totals))
    totals = stacked.reshape(len(running_totals), -1)
    years = np.arange(1, len(totals) + 1, dtype=np.int8)[:, None]
    after = ((totals < 0).view(np.int8) * years).max(axis=0).astype(np.intp)
    points = totals.shape[1]
    # Positions in the flattened table are quicker to take than pairs of row and column.
    position = after * points + np.arange(points)
    short, reached = totals.take(position - points, mode="clip"), totals.take(position, mode="clip")
    payback = np.where(after == 0, 0.0, after - 1 + short / (short - reached))
    return np.where(totals[-1] >= 0, payback, np.nan).reshape(stacked.shape[1:])[()]


def _spreadsheet_agrees(flows: Sequence[float]) -> bool:
    """Return False where cestea gives no IRR because there are several. A spreadsheet would give one of them."""
    return not (math.isnan(_irr(*np.array(flows))) and all_rates(np.array(flows)))


IRR = Operation(
    "irr", _irr, spreadsheet=SpreadsheetForm(over_range=irr_formula, applies_to=_spreadsheet_agrees), javascript="irr"
)
PAYBACK = Operation("payback", _payback, spreadsheet=SpreadsheetForm(over_range=payback_formula), javascript="payback")


def write_returns(flows: Flows, investment: Investment, written_off: Yearly) -> None:
    """Write the returns. `written_off` is the share of FCI that each year depreciates."""
    schedule = flows.schedule
    if schedule.has_loan:
        _write_flows_without_loan(flows, investment, written_off)
    project = schedule.cells["project_flow" if schedule.has_loan else "flow"]
    plain = discounted = NO_MONEY
    for year, flow in project.items():
        plain = schedule.put("cumulative", year, plain + flow)
        discounted += flow * schedule.get("discount_factor", year)
        discounted = schedule.put("discounted_cumulative", year, discounted)
    _write_rate(schedule.finance, "irr", "Project IRR", list(project.values()))
    if schedule.has_loan:
        _write_rate(schedule.finance, "equity_irr", "Equity IRR", list(schedule.cells["flow"].values()))
    _write_roi(schedule)
    _write_paybacks(schedule, investment.beyond_fci)


def _write_flows_without_loan(flows: Flows, investment: Investment, written_off: Yearly) -> None:
    schedule, more_credits = flows.schedule, dict.fromkeys(flows.schedule.years, NO_MONEY)
    taxable = flows.taxable_incomes(with_loan=False)
    capital = "project_capital" if schedule.draws_at_start else "capital"
    if schedule.draws_at_start and investment.is_inflated:
        # A loan that is spent at the start buys at lower prices. Without it, more is depreciated and credited.
        more_capital = -total(schedule.cells[capital].values()) - investment.paid
        growth = where(investment.paid > 0, more_capital / investment.paid, 0)
        larger_base = more_capital - growth * total((credit.reduction for credit in investment.credits), MONEY)
        taxable |= {year: taxable[year] - larger_base * share for year, share in written_off.items()}
        for is_taxed, payments, _ in investment.credits:
            for year, payment in payments.items():
                more_credits[year] += payment * growth
                if is_taxed:
                    taxable[year] += payment * growth
    flows.write_taxes(taxable, "project_")
    columns = (capital, "owners_costs", "working_capital", "operating_profit", *flows.others)
    for year in schedule.years:
        parts = [schedule.sum_of(columns, year), more_credits[year], schedule.get("project_tax", year)]
        schedule.put("project_flow", year, total(parts, MONEY))


def _write_roi(schedule: Schedule) -> None:
    """Write ROI, the mean yearly profit after tax, with untaxed credits, divided by TCI or FCI."""
    profit = total(cell for name in ("taxable", "tax", "credits") for cell in schedule.cells[name].values())
    invested = schedule.ledger[schedule.conventions["returns_on"]] * schedule.capital_level(0)
    _add_return(schedule.ledger, "roi", (profit / schedule.lifetime / invested).to(ONE), "ROI", higher_is_better=True)


def _write_paybacks(schedule: Schedule, beyond_fci: Yearly) -> None:
    """Write the payback times: the years from year 0 until TCI, or FCI alone, is permanently recovered."""
    is_on_fci = schedule.follows("returns_on", "fci")
    tied_up = {year: paid for year, paid in beyond_fci.items() if is_on_fci and not paid.is_constant}
    payback = _write_payback(schedule, "payback", "Payback", "cumulative", total(tied_up.values()))
    not_recovered = schedule.discounted(tied_up)
    _write_payback(schedule, "discounted_payback", "Discounted payback", "discounted_cumulative", not_recovered)
    if math.isnan(payback.mean):
        message = "the plant does not pay back within its lifetime"
        schedule.finance.warn(None, "no-payback", message, "compare its price with msp")


def _write_payback(schedule: Schedule, name: str, label: str, column: str, not_recovered: Expr) -> Line:
    totals = [schedule.get(column, year) - not_recovered for year in (0, *schedule.running)]
    return _add_return(schedule.ledger, name, apply(PAYBACK, parse_unit("a"), *totals), label, higher_is_better=False)


def _add_return(ledger: Ledger, name: str, content: Expr, label: str, *, higher_is_better: bool) -> Line:
    line = ledger.add(name, content, None, label).mark(Kind.RETURN, higher_is_better=higher_is_better)
    line.may_be_undefined = True
    ledger.key_figures.append(line)
    return line


def _write_rate(finance: InputBlock, name: str, label: str, flows: list[Line]) -> None:
    line = _add_return(finance.ledger, name, apply(IRR, ONE, *flows), label, higher_is_better=True)
    rates = rival_rates(np.array([flow.mean for flow in flows]))
    if len(rates) > 1:
        *others, last = (f"{100 * rate:.2f} %" for rate in rates)
        cause = f"has several values, {', '.join(others)} and {last}"
        if not math.isnan(line.mean):
            cause += "; the one above zero is given"
    elif math.isnan(line.mean):
        cause = "does not exist: no rate brings NPV to zero"
    else:
        return
    finance.warn(None, "irr", f"the {label[0].lower()}{label[1:]} {cause}", "judge the plant by its NPV")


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
    flows, stated = Flows(schedule, schedule.income_levels(product.block)), None
    if "price" in product.block:
        stated = product.per_unit(read_price(product.block), product.block, "price")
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
