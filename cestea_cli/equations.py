"""The equations of the CESTEA method (Dossow et al. 2024), each as a pure function.

Call them with plain numbers in the units that they state. The ledger's writers call them with expressions, which
carry their own units. Equation and table numbers are those of the paper. The shares that the method takes of labor
and of FCI are data, in reference_data/methods/cestea.yaml.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import chain
from operator import add
from typing import TypeVar

import numpy as np

from cestea_cli.ledger.expression import Expr, annuity, total
from cestea_cli.ledger.operations import annuity_factor

Number = TypeVar("Number", float, Expr)


def escalated_cost(cost: Number, index: Number, reference_index: Number) -> Number:
    """Return a cost in the money of another year, from the cost index (CEPCI) of both years (Eq. 5).

    >>> escalated_cost(100, index=800, reference_index=500)
    160.0
    """
    return cost * (index / reference_index)


def scaled_cost(reference_cost: Number, size_ratio: Number, exponent: Number) -> Number:
    """Return the cost at `size_ratio` times the reference size (Eq. 5). With 0.6, this is the six-tenths rule.

    >>> round(scaled_cost(100, size_ratio=2, exponent=0.6), 1)
    151.6
    """
    cost: Number = reference_cost * size_ratio**exponent
    return cost


def total_purchased_equipment_cost(costs: Iterable[Number]) -> Number:
    """Return TPEC, the sum of the purchased costs of all items (Eq. 2).

    >>> total_purchased_equipment_cost([60, 40])
    100
    """
    return _sum(costs)


def fixed_capital_investment(purchased_cost: Number, ratio_factor: Number) -> Number:
    """Return an item's FCI, its capital expenditure (CAPEX), from the ratio factor of its plant type (Tables 1, 3).

    >>> fixed_capital_investment(100, ratio_factor=5.04)
    504.0
    """
    return purchased_cost * ratio_factor


def working_capital(fci: Number, share_of_tci: Number) -> Number:
    """Return the working capital, which is a share of the TCI that contains it (Table 1).

    >>> round(working_capital(85, share_of_tci=0.15), 6)
    15.0
    """
    return fci * (share_of_tci / (1 - share_of_tci))


def total_capital_investment(fci: Number, *others: Number) -> Number:
    """Return TCI: FCI plus the working capital, and any other capital such as land (Table 1).

    >>> total_capital_investment(85, 15)
    100
    """
    return _sum(chain([fci], others))


def working_capital_interest(capital: Number, rate: Number, years: Number) -> Number:
    """Return the compound interest on the working capital (Eq. 6) per year, spread evenly over the lifetime.

    >>> round(working_capital_interest(100, rate=0.1, years=2), 6)
    10.5
    """
    interest: Number = capital * (((1 + rate) ** years - 1) / years)
    return interest


def capital_recovery_factor(rate: Number, years: Number) -> Number:
    """Return the share of the capital to pay each year, i (1 + i)^n / ((1 + i)^n − 1): the annuity factor (Eq. 7).

    >>> round(capital_recovery_factor(rate=0.07, years=20), 6)
    0.094393
    """
    if isinstance(rate, Expr):
        return annuity(rate, years)
    with np.errstate(invalid="ignore"):
        return float(annuity_factor(np.float64(rate), np.float64(years)))


def wessel_hours(capacity: Number, constant: Number) -> Number:
    """Return the employee-hours per day and process step, for a capacity in kg/d (Wessel's equation, Silla 2003).

    >>> round(wessel_hours(100_000, constant=1.948), 1)
    30.9
    """
    hours: Number = constant * capacity**0.24
    return hours


def labor_cost(hours: Number, steps: Number, days: Number, wage: Number) -> Number:
    """Return the yearly cost of operating labor, from the employee-hours per day and step (section 2.3.2).

    >>> labor_cost(hours=30, steps=4, days=300, wage=40)
    1440000
    """
    return hours * steps * days * wage


def catalyst_cost(mass: Number, share_replaced: Number, price: Number) -> Number:
    """Return the yearly cost of a catalyst, from the mass of its fill and the share replaced per year (section 2.3.1).

    >>> catalyst_cost(mass=2000, share_replaced=0.25, price=30)
    15000.0
    """
    return mass * share_replaced * price


def cash_cost_of_production(costs: Iterable[Number], share_of_ccop: Number) -> Number:
    """Return CCOP, the yearly operating cost (OPEX): the variable and fixed costs, and its shares of itself.

    >>> cash_cost_of_production([60, 28], share_of_ccop=0.12)
    100.0
    """
    return _sum(costs) / (1 - share_of_ccop)


def total_cost_of_production(ccop: Number, depreciation: Number) -> Number:
    """Return TCOP per year. `depreciation` is FCI times the capital recovery factor (Eq. 7).

    >>> total_cost_of_production(100, depreciation=40)
    140
    """
    return ccop + depreciation


def levelized_cost(tcop: Number, production: Number) -> Number:
    """Return LCOP, the yearly cost divided by the yearly production (Eq. 1).

    >>> levelized_cost(140, production=50)
    2.8
    """
    return tcop / production


def _sum(terms: Iterable[Number]) -> Number:
    """Expressions make one sum of all terms, which prints without brackets."""
    first, *rest = terms
    return total([first, *rest]) if isinstance(first, Expr) else reduce(add, rest, first)
