"""Choosing among alternatives, of which some may be ruled out at any point."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from cestea_cli.ledger.expression import Expr, apply
from cestea_cli.ledger.operations import Operation, Value

LOWEST, MEAN, HIGHEST = 1.0, 2.0, 3.0
CASES = np.array([LOWEST, MEAN, HIGHEST])
"""A choice is one of these, or a number from 0 up to 1 that draws one of the remaining alternatives."""


def _pick(choice: Value, *columns: Value) -> Value:
    """Among the allowed alternatives: the value with the lowest key, their mean, or the value with the highest key.

    >>> alternatives = np.array([1, 5, 50, 0, 1, 10, 1, 7, 90.0])  # the second is ruled out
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
    """The allowed alternative at the whole part of `position`, counted from 0."""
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


PICK = Operation("pick", _pick)


def pick(choice: Expr, alternatives: Sequence[tuple[Expr, Expr, Expr]]) -> Expr:
    """The chosen value among (allowed, key, value) triples. The keys say which is lowest and highest."""
    unit = alternatives[0][2].unit
    return apply(PICK, unit, choice, *[part for ok, key, value in alternatives for part in (ok, key, value.to(unit))])
