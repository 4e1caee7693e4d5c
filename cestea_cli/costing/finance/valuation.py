"""The cash flow at a price: tax, NPV, IRR, ROI, payback and the minimum selling price."""

import math
from collections.abc import Callable

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.finance.irr_and_payback import IRR, PAYBACK, all_rates
from cestea_cli.costing.finance.schedule import NO_MONEY, Schedule
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.operating.stacks import Stack
from cestea_cli.costing.operating.streams import read_price
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, apply, maximum, total
from cestea_cli.ledger.roots import root
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

Record = Callable[[str, int, Expr], Expr]


def write_cash_flow(
    finance: Section, economics: Economics, product: Product, stacks: list[Stack], horizon: int | None = None
) -> Schedule:
    """`horizon` is the number of years to lay out; a study that varies the lifetime asks for more."""
    ledger, horizon = finance.ledger, horizon or getattr(getattr(finance.inputs, "timeline", None), "horizon", None)
    lifetime = economics.number("lifetime").number_in("a")
    years = min(max(horizon or 1, math.ceil(lifetime.mean - 1e-9)), limits.CASH_FLOW_YEARS)
    message = f"the cash flow is laid out for at most {years} years"
    economics.check(lifetime <= years + 1e-9, "lifetime", "limit", message, "shorten the lifetime")
    schedule = Schedule(economics, finance, years)
    schedule.write(product.production, stacks)
    start = (ledger["tcop"] / product.production).to(product.own_unit)
    break_even = root(lambda price: _present_value(schedule, price, lambda column, year, content: content), start)
    break_even = ledger.add("cashflow.break_even_price", break_even, None, "The price at which NPV is zero")
    product.report("msp", break_even, "Minimum selling price", "")
    has_price = "price" in product.section
    price = product.per_unit(read_price(product.section), product.section, "price") if has_price else break_even
    present_value = _present_value(schedule, price, schedule.put)
    if has_price:
        ledger.add("npv", present_value, MONEY, "NPV")
        _write_returns(schedule)
    return schedule


def _after_tax(
    schedule: Schedule, taxable: Expr, loss: Expr, record: Record, prefix: str, year: int
) -> tuple[Expr, Expr]:
    """The year's tax as an outlay, and the loss that is left to carry forward."""
    net = taxable - loss
    taxed = maximum(net, 0)
    tax = record(f"{prefix}tax", year, taxed * -schedule.finance.number("tax_rate"))
    return tax, record(f"{prefix}loss", year, taxed - net)


def _present_value(schedule: Schedule, price: Expr, record: Record) -> Expr:
    get, loss, discounted = schedule.get, NO_MONEY, []
    for year in schedule.years:
        parts = [get(column, year) for column in ("capital", "working_capital", "loan", "interest")]
        if year > 0:
            revenue = record("revenue", year, get("output", year) * price * schedule.level(year))
            costs = total(get(column, year) for column in ("variable_cost", "fixed_cost", "replacement"))
            profit = record("operating_profit", year, revenue + costs)
            taxable = record("taxable", year, profit - (get("depreciation", year) - get("interest", year)))
            tax, loss = _after_tax(schedule, taxable, loss, record, "", year)
            parts = [total(parts), profit, tax]
        flow = record("flow", year, total(parts, MONEY))
        discounted.append(record("discounted", year, flow * get("discount_factor", year)))
    return total(discounted, MONEY)


def _write_returns(schedule: Schedule) -> None:
    ledger, get, loss, running_total = schedule.ledger, schedule.get, NO_MONEY, NO_MONEY
    column = "project_flow" if schedule.has_loan else "flow"
    for year in schedule.years:
        if schedule.has_loan:
            parts = [get(name, year) for name in ("capital", "working_capital", "operating_profit")]
            if year > 0:
                taxable = get("operating_profit", year) - get("depreciation", year)
                tax, loss = _after_tax(schedule, taxable, loss, schedule.put, "project_", year)
                parts.append(tax)
            schedule.put(column, year, total(parts, MONEY))
        running_total = schedule.put("cumulative", year, running_total + get(column, year))
    _write_rate(schedule.finance, "irr", "Project IRR", [get(column, year) for year in schedule.years])
    if schedule.has_loan:
        _write_rate(schedule.finance, "equity_irr", "Equity IRR", [get("flow", year) for year in schedule.years])
    profit = total(get(name, year) for name in ("taxable", "tax") for year in schedule.running)
    ledger.add("roi", profit / schedule.lifetime / ledger["tci"], ONE, "ROI").may_be_undefined = True
    totals = [get("cumulative", year) for year in (0, *schedule.running)]
    payback = ledger.add("payback", apply(PAYBACK, parse_unit("a"), *totals), None, "Payback")
    payback.may_be_undefined = True
    if math.isnan(payback.mean):
        schedule.finance.warn(
            None, "no-payback", "the plant does not pay back within its lifetime", "compare its price with msp"
        )


def _write_rate(finance: Section, name: str, label: str, flows: list[Expr]) -> None:
    line = finance.ledger.add(name, apply(IRR, ONE, *flows), ONE, label)
    line.may_be_undefined = True
    if math.isnan(line.mean):
        rates = " and ".join(f"{100 * rate:.2f} %" for rate in all_rates(np.array([flow.mean for flow in flows])))
        cause = f"has several values, {rates}" if " and " in rates else "does not exist: no rate brings NPV to zero"
        finance.warn(None, "irr", f"the {label[0].lower()}{label[1:]} {cause}", "judge the plant by its NPV")
