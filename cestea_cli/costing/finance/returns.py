"""What the investment returns at the product's price: IRR, ROI and payback."""

import math

import numpy as np

from cestea_cli.costing.finance.flows import Flows
from cestea_cli.costing.finance.irr_and_payback import IRR, PAYBACK, rival_rates
from cestea_cli.costing.finance.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, apply, total
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE


def write_returns(flows: Flows) -> None:
    schedule = flows.schedule
    if schedule.has_loan:
        _write_flows_without_loan(flows)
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
    _write_paybacks(schedule)


def _write_flows_without_loan(flows: Flows) -> None:
    schedule, get = flows.schedule, flows.schedule.get
    capital = "project_capital" if schedule.cells["project_capital"] else "capital"
    # A loan that is spent at the start buys at lower prices, which leaves less to depreciate.
    larger_base = total(get("capital", year) - cell for year, cell in schedule.cells["project_capital"].items())
    for year in schedule.years:
        parts = [schedule.sum_of((capital, "working_capital", "operating_profit", *flows.others), year)]
        deductions = flows.deductions(year, with_loan=False)
        if year > 0 and not larger_base.is_constant:
            deductions += larger_base * (get("written_off", year) - get("written_off", year - 1))
        if year > 0 or not deductions.is_constant:
            parts.append(flows.write_tax(get("operating_profit", year).to(MONEY) - deductions, year, "project_"))
        schedule.put("project_flow", year, total(parts, MONEY))


def _write_roi(schedule: Schedule) -> None:
    """ROI = Σ (taxable income − tax + untaxed credits) / lifetime / TCI, or over FCI."""
    profit = total(cell for name in ("taxable", "tax", "credits") for cell in schedule.cells[name].values())
    invested = schedule.ledger[schedule.conventions["returns_on"]] * schedule.capital_level(0)
    schedule.ledger.add("roi", profit / schedule.lifetime / invested, ONE, "ROI").may_be_undefined = True


def _write_paybacks(schedule: Schedule) -> None:
    """The years from year 0 until the running total has returned TCI for good, or FCI alone."""
    is_on_fci = schedule.follows("returns_on", "fci")
    tied_up = {year: cell for year, cell in schedule.cells["working_capital"].items() if year <= 0 and is_on_fci}
    payback = _write_payback(schedule, "payback", "Payback", "cumulative", total(tied_up.values()))
    still_out = schedule.discounted(tied_up)
    _write_payback(schedule, "discounted_payback", "Discounted payback", "discounted_cumulative", still_out)
    if math.isnan(payback.mean):
        message = "the plant does not pay back within its lifetime"
        schedule.finance.warn(None, "no-payback", message, "compare its price with msp")


def _write_payback(schedule: Schedule, name: str, label: str, column: str, still_out: Expr) -> Line:
    totals = [schedule.get(column, year) - still_out for year in (0, *schedule.running)]
    line = schedule.ledger.add(name, apply(PAYBACK, parse_unit("a"), *totals), None, label)
    line.may_be_undefined = True
    return line


def _write_rate(finance: Section, name: str, label: str, flows: list[Line]) -> None:
    line = finance.ledger.add(name, apply(IRR, ONE, *flows), ONE, label)
    line.may_be_undefined = True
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
