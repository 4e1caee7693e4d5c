"""Choosing among an item's cost sources, some of which may be excluded."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from cestea_cli.ledger.expression import Expr, apply
from cestea_cli.ledger.notation import MULTIPLICATIVE, Printed, SpreadsheetForm, Store
from cestea_cli.ledger.operations import Operation, Value

LOWEST, MEAN, HIGHEST = 1.0, 2.0, 3.0
CASES = np.array([LOWEST, MEAN, HIGHEST])
"""A choice is one of these, or a number from 0 up to 1 that draws one of the remaining alternatives."""


def _pick(choice: Value, *columns: Value) -> Value:
    """Return the value with the lowest key, the mean, or the value with the highest key, of those allowed.

    >>> alternatives = np.array([1, 5, 50, 0, 1, 10, 1, 7, 90.0])  # the second is excluded
    >>> _pick(CASES, *alternatives), _pick(np.array([0.4, 0.6]), *alternatives)
    (array([50., 70., 90.]), array([50., 90.]))
    """
    allowed, keys, values = columns[0::3], columns[1::3], columns[2::3]
    remaining = reduce(np.add, allowed)
    if np.max(choice) < LOWEST:
        return _draw(choice * remaining, allowed, values)
    mean = reduce(np.add, [np.where(ok, value, 0.0) for ok, value in zip(allowed, values, strict=True)]) / remaining
    if choice.ndim == 0 and choice == MEAN:
        return mean
    lowest, highest = _extreme(np.less, allowed, keys, values), _extreme(np.greater, allowed, keys, values)
    return np.where(choice == MEAN, mean, np.where(choice == LOWEST, lowest, highest))[()]


def _draw(position: Value, allowed: Sequence[Value], values: Sequence[Value]) -> Value:
    """Return the allowed alternative at the whole part of `position`, counted from 0."""
    if all(ok.ndim == 0 and ok and value.ndim == 0 for ok, value in zip(allowed, values, strict=True)):
        return np.array(values)[position.astype(np.intp)]
    drawn: Value = np.float64(np.nan)
    before = np.float64(0)
    for ok, value in zip(allowed, values, strict=True):
        drawn = np.where((position >= before) & (ok != 0), value, drawn)
        before = before + ok
    return drawn[()]


def _extreme(beats: np.ufunc, allowed: Sequence[Value], keys: Sequence[Value], values: Sequence[Value]) -> Value:
    best_key: Value = np.inf if beats is np.less else -np.inf
    best: Value = np.nan
    for ok, key, value in zip(allowed, keys, values, strict=True):
        better = (ok != 0) & beats(key, best_key)
        best_key, best = np.where(better, key, best_key), np.where(better, value, best)
    return best


def _as_text(args: Sequence[Printed], numbers: Sequence[float]) -> Printed:
    kept = [value.text for allowed, value in zip(numbers[1::3], args[3::3], strict=True) if allowed]
    return Printed(f"mean({', '.join(kept)})" + (" of the sources that count" if np.isnan(numbers[1::3]).any() else ""))


def _as_formula(args: Sequence[Printed], numbers: Sequence[float]) -> Printed:
    choice, (allowed, keys, values) = numbers[0], ([arg.text for arg in args[start::3]] for start in (1, 2, 3))

    def guarded(cells: list[str], otherwise: str) -> str:
        pairs = zip(allowed, cells, strict=True)
        return ",".join(cell if ok == "1" else f"IF({ok},{cell},{otherwise})" for ok, cell in pairs)

    remaining = "+".join(allowed)
    if choice == MEAN:
        return Printed(f"SUM({guarded(values, '0')})/({remaining})", MULTIPLICATIVE)
    best = f"MIN({guarded(keys, '1E+300')})" if choice == LOWEST else f"MAX({guarded(keys, '-1E+300')})"
    if keys == values:
        return Printed(f"IF({remaining}=0,NA(),{best})")
    chosen = "NA()"
    for ok, key, value in reversed(list(zip(allowed, keys, values, strict=True))):
        chosen = f"IF(AND({ok},{key}={best}),{value},{chosen})"
    return Printed(chosen)


def _as_range_formula(args: Sequence[Printed], numbers: Sequence[float], store: Store) -> str:
    """Return the choice from ranges in which an excluded source has an empty text."""

    def column(start: int) -> str:
        rows = zip(args[1::3], numbers[1::3], args[start::3], numbers[start::3], strict=True)
        return store([(f'IF({ok.text},{cell.text},"")', value if kept else "") for ok, kept, cell, value in rows])

    choice, values = numbers[0], column(3)
    if choice == MEAN:
        return f"AVERAGE({values})"
    keys = values if args[2::3] == args[3::3] else column(2)
    return f"INDEX({values},MATCH({'MIN' if choice == LOWEST else 'MAX'}({keys}),{keys},0))"


_SPREADSHEET_FORM = SpreadsheetForm(_as_formula, _as_range_formula, most_inline=1 + 3 * 3)
PICK = Operation("pick", _pick, text=_as_text, spreadsheet=_SPREADSHEET_FORM, javascript="pick")


def pick(choice: Expr, alternatives: Sequence[tuple[Expr, Expr, Expr]]) -> Expr:
    """Return the chosen value among (allowed, key, value) triples. The keys say which is lowest and highest."""
    unit = alternatives[0][2].unit
    return apply(PICK, unit, choice, *[part for ok, key, value in alternatives for part in (ok, key, value.to(unit))])
