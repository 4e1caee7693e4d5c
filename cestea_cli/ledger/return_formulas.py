"""Spreadsheet formulas for the internal rate of return (IRR) and the payback time."""

import math
from collections.abc import Sequence

import numpy as np

from cestea_cli.ledger.notation import Printed, Store, store_all

_BISECTION_STEPS = [2 / 2**halving for halving in range(11)]
"""Steps of ln(1 + r). They reach from -98 % to over 5,000 %, and end within 0.2 % of 1 + r."""

_VERY_HIGH_RATE = 1000


def irr_formula(args: Sequence[Printed], flows: Sequence[float], store: Store) -> str:
    """Return the IRR of the flows. A spreadsheet's search must start near the rate, so helper cells bisect first."""

    def npv_sign(rate: float) -> float:
        return float(np.sign(np.polyval(flows[::-1], 1 / (1 + rate))))

    cells, guess, rate = store_all(args, flows, store), "0", 0.0
    for step in _BISECTION_STEPS:
        formula = f"(1+{guess})*EXP(-{step!r}*SIGN(NPV({guess},{cells}))*SIGN(NPV({_VERY_HIGH_RATE},{cells})))-1"
        rate = (1 + rate) * math.exp(-step * npv_sign(rate) * npv_sign(_VERY_HIGH_RATE)) - 1
        guess = store([(formula, rate)])
    return f"IF(IRR({cells},{guess})>-1,IRR({cells},{guess}),NA())"


def payback_formula(args: Sequence[Printed], running_totals: Sequence[float], store: Store) -> str:
    """Return the year in which the running totals last rise through zero, with its fraction."""
    totals = store_all(args, running_totals, store)
    last = f"SUMPRODUCT(MAX(({totals}<0)*(ROW({totals})-MIN(ROW({totals}))+1)))"
    crossing = f"{last}-1+INDEX({totals},{last})/(INDEX({totals},{last})-INDEX({totals},{last}+1))"
    return f"IF(INDEX({totals},{len(args)})<0,NA(),IF({last}=0,0,{crossing}))"
