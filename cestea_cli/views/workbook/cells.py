"""Printing expressions as cell formulas."""

import math
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from cestea_cli.costing.finance.irr_and_payback import IRR, PAYBACK
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.choice import PICK
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import ADDITIVE, ATOM, MULTIPLICATIVE, Notation, Printed, print_expression

LOW, MEAN, HIGH = CASES = (0, 1, 2)
TERMS = "Terms"

_SIGNS = {"sum": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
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
_FUNCTIONS = (ops.MINIMUM, ops.MAXIMUM, ops.ABS, ops.EXP, ops.LN, ops.LOG10)
_PRINTABLE = {
    *_TEMPLATES,
    *_FUNCTIONS,
    ops.SAME,
    ops.SUM,
    ops.SUBTRACT,
    ops.MULTIPLY,
    ops.DIVIDE,
    ops.POWER,
    ops.NEGATE,
    PICK,
    IRR,
    PAYBACK,
}
# Excel takes 8,192 characters and 255 arguments in a formula; longer parts move to cells of their own.
_LONGEST_FORMULA = 2_000
_MOST_TERMS = 30


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        cell = xl_rowcol_to_cell(self.row, self.column)
        return str(cell) if sheet == self.sheet else f"'{self.sheet}'!{cell}"


class Term(NamedTuple):
    owner: str
    formula: str
    value: float


def value_in(node: Expr, case: int) -> float:
    return float(node.value[case] if node.value.ndim else node.value)


class Formulas:
    """`addresses` has each line's cell for each case; `terms` collects the parts that need a cell of their own."""

    def __init__(self, lines: list[Expr], case_line: Line) -> None:
        self.addresses: dict[tuple[Line, int], Address] = {}
        self.terms: list[Term] = []
        self.fixed: set[Expr] = set()
        self.on_fixed: set[Expr] = set()
        self.by_case: set[Expr] = {case_line}
        self._case_line = case_line
        self._ranges: dict[tuple[Expr, int], str] = {}
        for node in reachable(lines):
            if (
                (node.operation and node.operation not in _PRINTABLE)
                or (node.operation is IRR and math.isnan(node.mean))
                or any(arg in self.fixed and not isinstance(arg, Line) for arg in node.args)
            ):
                self.fixed.add(node)
            if node in self.fixed or not self.on_fixed.isdisjoint(node.args):
                self.on_fixed.add(node)
            if not self.by_case.isdisjoint(node.args):
                self.by_case.add(node)

    def reference(self, line: Line, case: int, sheet: str) -> str:
        return self.addresses[line, case if line in self.by_case else MEAN].seen_from(sheet)

    def spell(self, root: Expr, case: int, sheet: str, owner: str) -> str:
        def atom(node: Expr) -> Printed | None:
            if node is self._case_line:
                return Printed(str(case + 1))
            if isinstance(node, Line):
                return Printed(self.reference(node, case, sheet))
            if node.is_constant or (node.operation is not None and node.operation not in _PRINTABLE):
                return _number(value_in(node, case))
            if node.operation in (IRR, PAYBACK) or (len(node.args) > _MOST_TERMS and node.operation is not PICK):
                return self._over_range(node, case, owner)
            return None

        def shorten(node: Expr, printed: Printed) -> Printed:
            is_long = len(printed.text) > _LONGEST_FORMULA and node is not root and sheet == TERMS
            return self._moved(Term(owner, printed.text, value_in(node, case)), sheet) if is_long else printed

        notation = Notation(_SIGNS, atom, lambda node, args: _call(node, args, case), shorten)
        text = print_expression(root, notation).text
        if len(text) > 3 * _LONGEST_FORMULA and sheet != TERMS:
            return self._moved(Term(owner, self.spell(root, case, TERMS, owner), value_in(root, case)), sheet).text
        return text

    def _moved(self, term: Term, sheet: str) -> Printed:
        self.terms.append(term)
        return Printed(Address(TERMS, len(self.terms), 1).seen_from(sheet))

    def _over_range(self, node: Expr, case: int, owner: str) -> Printed:
        key = (node, case if node in self.by_case else MEAN)
        if key not in self._ranges:
            terms = [Term(owner, self.spell(arg, case, TERMS, owner), value_in(arg, case)) for arg in node.args]
            self.terms += terms
            self._ranges[key] = f"{TERMS}!B{len(self.terms) - len(terms) + 2}:B{len(self.terms) + 1}"
        cells, value = self._ranges[key], value_in(node, case)
        if node.operation is IRR:
            return Printed("NA()" if math.isnan(value) else f"IRR({cells},{value:.6f})")
        if node.operation is PAYBACK:
            last = f"SUMPRODUCT(MAX(({cells}<0)*(ROW({cells})-MIN(ROW({cells}))+1)))"
            crossing = f"{last}-1+INDEX({cells},{last})/(INDEX({cells},{last})-INDEX({cells},{last}+1))"
            return Printed(f"IF(INDEX({cells},{len(node.args)})<0,NA(),IF({last}=0,0,{crossing}))")
        assert node.operation is not None
        return Printed(f"{node.operation.name.upper()}({cells})")


def _number(value: float) -> Printed:
    return (
        Printed(repr(value).removesuffix(".0").upper(), ATOM if value >= 0 else ADDITIVE)
        if math.isfinite(value)
        else Printed("NA()")
    )


def _call(node: Expr, args: list[Printed], case: int) -> Printed:
    assert node.operation is not None
    if node.operation is PICK:
        return _pick(args[1::3], args[2::3], args[3::3], case)
    if node.operation in _FUNCTIONS:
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
