"""The ledger's operations in a spreadsheet's words."""

import math
from collections.abc import Sequence

import numpy as np

from cestea_cli.costing.cash_flow.returns import IRR, PAYBACK
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.printing import ADDITIVE, ATOM, MULTIPLICATIVE, Printed
from cestea_cli.ledger.source_choice import PICK

LOW, MEAN, HIGH = CASES = (0, 1, 2)
SIGNS = {"sum": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
IRR_STEPS = [2 / 2**halving for halving in range(11)]
"""They reach from -98 % to over 5,000 %, and end within 0.2 % of 1 + r."""

_FAR_RATE = 1000
_TEMPLATES = {
    ops.WHERE: "IF({0},{1},{2})",
    ops.CEIL: f"(-INT({ops.ROUNDING_SLACK:.0E}-({{0}})))",
    ops.FLOOR: f"INT({{0}}+{ops.ROUNDING_SLACK:.0E})",
    ops.ANNUITY: "IF(ABS({0})<1E-7,(1+({0})*({1}+1)/2)/({1}),({0})/(1-(1+{0})^(-({1}))))",
    ops.GEOMETRIC_SUM: "IF({0}=1,{1},(1-({0})^({1}))/(1-({0})))",
    **{
        operation: f"IF({{0}}{sign.replace('==', '=').replace('!=', '<>')}{{1}},1,0)"
        for sign, operation in ops.COMPARISONS.items()
    },
}
_NAMED_ALIKE = (ops.MINIMUM, ops.MAXIMUM, ops.ABS, ops.EXP, ops.LN, ops.LOG10)
_ARITHMETIC = (ops.SAME, ops.SUM, ops.SUBTRACT, ops.MULTIPLY, ops.DIVIDE, ops.POWER, ops.NEGATE)
PRINTABLE = {*_TEMPLATES, *_NAMED_ALIKE, *_ARITHMETIC, PICK, IRR, PAYBACK}


def value_in(node: Expr, case: int) -> float:
    return float(node.value[case] if node.value.ndim else node.value)


def number(value: float) -> Printed:
    """
    >>> [number(value).text for value in (2.0, 1e-7, math.nan)]
    ['2', '1E-07', 'NA()']
    """
    if not math.isfinite(value):
        return Printed("NA()")
    return Printed(repr(value).removesuffix(".0").upper(), ATOM if value >= 0 else ADDITIVE)


def call(node: Expr, args: list[Printed], case: int) -> Printed:
    """An operation other than arithmetic, on arguments that are spelt out."""
    assert node.operation is not None
    if node.operation is PICK:
        return _pick(args[1::3], args[2::3], args[3::3], case)
    if node.operation in _NAMED_ALIKE:
        return Printed(f"{node.operation.name.upper()}({','.join(arg.text for arg in args)})")
    return Printed(_TEMPLATES[node.operation].format(*(arg.text for arg in args)))


def _pick(allowed: list[Printed], keys: list[Printed], values: list[Printed], case: int) -> Printed:
    def guarded(ok: Printed, value: Printed, otherwise: str) -> str:
        return value.text if ok.text == "1" else f"IF({ok.text},{value.text},{otherwise})"

    remaining = "+".join(ok.text for ok in allowed)
    if case == MEAN:
        kept = ",".join(guarded(ok, value, "0") for ok, value in zip(allowed, values, strict=True))
        return Printed(f"SUM({kept})/({remaining})", MULTIPLICATIVE)
    function, worst = ("MIN", "1E+300") if case == LOW else ("MAX", "-1E+300")
    best = f"{function}({','.join(guarded(ok, key, worst) for ok, key in zip(allowed, keys, strict=True))})"
    if keys == values:
        return Printed(f"IF({remaining}=0,NA(),{best})")
    chosen = "NA()"
    for ok, key, value in reversed(list(zip(allowed, keys, values, strict=True))):
        chosen = f"IF(AND({ok.text},{key.text}={best}),{value.text},{chosen})"
    return Printed(chosen)


def pick_over(keys: str, values: str, case: int) -> str:
    """The choice among many sources, from ranges in which one that is ruled out has an empty text."""
    if case == MEAN:
        return f"AVERAGE({values})"
    return f"INDEX({values},MATCH({'MIN' if case == LOW else 'MAX'}({keys}),{keys},0))"


def irr_bisection(flows: Sequence[float], cells: str, guess: str, value: float, step: float) -> tuple[str, float]:
    """The next guess for the IRR, and its value: ln(1 + r) moves by `step` towards the rate at which NPV is zero.

    A spreadsheet's own search fails, or ends below -100 %, unless it starts near the rate.
    """

    def sign(rate: float) -> float:
        return float(np.sign(np.polyval(flows[::-1], 1 / (1 + rate))))

    formula = f"(1+{guess})*EXP(-{step!r}*SIGN(NPV({guess},{cells}))*SIGN(NPV({_FAR_RATE},{cells})))-1"
    return formula, (1 + value) * math.exp(-step * sign(value) * sign(_FAR_RATE)) - 1


def irr_over(cells: str, guess: str) -> str:
    return f"IF(IRR({cells},{guess})>-1,IRR({cells},{guess}),NA())"


def payback_over(totals: str, count: int) -> str:
    """The year in which the running totals last rise through zero, with its fraction."""
    last = f"SUMPRODUCT(MAX(({totals}<0)*(ROW({totals})-MIN(ROW({totals}))+1)))"
    crossing = f"{last}-1+INDEX({totals},{last})/(INDEX({totals},{last})-INDEX({totals},{last}+1))"
    return f"IF(INDEX({totals},{count})<0,NA(),IF({last}=0,0,{crossing}))"
