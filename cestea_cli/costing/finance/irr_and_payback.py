"""IRR and payback of yearly flows, for many cash flows at once."""

import numpy as np

from cestea_cli.ledger.operations import Operation, Value

_WIDEST = 14.0
"""The search covers ln(1 + r) within plus and minus this."""
_MEANINGLESS = -0.9
"""Any small outflow in the last year gives a root below this, so such a root is no rival to another."""


def all_rates(flows: Value) -> list[float]:
    """Every rate above -100 % at which the flows' present value is zero.

    >>> [round(rate, 4) for rate in all_rates(np.array([-100.0, 230, -132]))]
    [0.1, 0.2]
    """
    if not np.isfinite(flows).all():
        return []
    growths = sorted(root.real for root in np.roots(flows) if abs(root.imag) < 1e-7 and root.real > 1e-9)
    return [float(value - 1) for index, value in enumerate(growths) if not index or value - growths[index - 1] > 1e-6]


def rival_rates(flows: Value) -> list[float]:
    """The rates that could be called the IRR.

    >>> [round(rate, 4) for rate in rival_rates(np.array([-100.0, 150, -0.01]))]
    [0.4999]
    """
    rates = all_rates(flows)
    return [rate for rate in rates if rate > _MEANINGLESS] or rates


def _chosen_rate(flows: Value) -> float:
    """The only rate, or the only one above zero: no discount rate is negative, so NPV changes sign there alone."""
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
    """Newton's method on ln(1 + r), kept by bisection inside a bracket that starts at `lowest`."""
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
        is_sound = (guess + step >= low) & (guess + step <= high) & (np.abs(step) <= np.maximum(moved * 0.7, 1e-9))
        step = np.where(is_sound, step, (low + high) / 2 - guess)
        guess, moved = guess + step, np.abs(step)
        if moved.max(initial=0) < 1e-13:
            break
    return np.where(np.abs(guess) < _WIDEST - 1e-3, np.expm1(guess), np.nan)


def _irr(*yearly: Value) -> Value:
    """The rate that `_chosen_rate` gives, or NaN; most flows need no search for all their rates."""
    stacked = np.stack(np.broadcast_arrays(*yearly))
    flows = stacked.reshape(len(yearly), -1)
    changes = _sign_changes(flows)
    is_single = changes == 1
    doubtful = np.flatnonzero(changes > 1)
    # The running totals from each end bound the number of positive and of negative rates.
    forward, backward = flows[:, doubtful].cumsum(axis=0), flows[::-1, doubtful].cumsum(axis=0)
    above, below = _sign_changes(forward), _sign_changes(backward)
    is_single[doubtful] = ((above == 1) | (above + below == 1)) & (forward[-1] != 0)
    lowest = np.full(flows.shape[1], -_WIDEST)
    lowest[doubtful[(above == 1) & (below > 0)]] = 0
    rates = np.full(flows.shape[1], np.nan)
    rates[is_single] = _single_rate(flows[:, is_single], lowest[is_single])
    for index in doubtful[~is_single[doubtful]]:
        rates[index] = _chosen_rate(flows[:, index])
    return rates.reshape(stacked.shape[1:])[()]


def _payback(*running_totals: Value) -> Value:
    """Years until the running total stays at or above zero; NaN if it ends below.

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


IRR = Operation("irr", _irr)
PAYBACK = Operation("payback", _payback)
