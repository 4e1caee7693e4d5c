"""Pinch targets and the area of a heat-exchanger network, for many networks at once.

Every array has one row per network and one column per stream. Temperatures are in K and duties in kW.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cestea_cli.ledger.operations import Operation, Value

Curve = list[tuple[float, float]]

_PHASE_CHANGE_SPAN = 1e-6
_CELLS_AT_ONCE = 2_000_000


class Streams(NamedTuple):
    is_hot: Value
    low: Value
    high: Value
    duty: Value
    coefficient: Value

    def share_below(self, temperatures: Value) -> Value:
        """Each stream's share of its duty below each temperature: networks × temperatures × streams."""
        return np.clip((temperatures[:, :, None] - self.low[:, None]) / (self.high - self.low)[:, None], 0, 1)


def _shifted(streams: Streams, approach: Value) -> Streams:
    shift = np.where(streams.is_hot, -0.5, 0.5) * approach[:, None]
    return streams._replace(low=streams.low + shift, high=streams.high + shift)


def _problem_table(streams: Streams) -> tuple[Value, Value]:
    """The largest deficit of heat above any shifted temperature, and that temperature."""
    levels = np.concatenate([streams.low, streams.high], axis=1)
    demand = np.where(streams.is_hot, -streams.duty, streams.duty)
    deficits = ((1 - streams.share_below(levels)) * demand[:, None]).sum(axis=2)
    worst = deficits.argmax(axis=1)[:, None]
    return np.take_along_axis(deficits, worst, 1)[:, 0], np.take_along_axis(levels, worst, 1)[:, 0]


def _hot_utility(streams: Streams, approach: Value) -> Value:
    deficit = _problem_table(_shifted(streams, approach))[0]
    return np.where(deficit > 1e-9 * streams.duty.sum(axis=1), deficit, 0.0)


def _pinch(streams: Streams, approach: Value) -> Value:
    return np.round(_problem_table(_shifted(streams, approach))[1], 5)


def _pinch_streams(streams: Streams, approach: Value) -> Value:
    shifted, pinch = _shifted(streams, approach), _pinch(streams, approach)[:, None]
    return ((shifted.low < pinch - 1e-4) & (shifted.high > pinch + 1e-4)).sum(axis=1).astype(float)


def composite(streams: Streams, hot: bool) -> tuple[Value, Value, Value]:
    """The corners of a composite curve: temperature, heat below it, and that heat over its film coefficients."""
    levels = np.sort(np.concatenate([streams.low, streams.high], axis=1), axis=1)
    heat = streams.share_below(levels) * np.where(streams.is_hot == hot, streams.duty, 0.0)[:, None]
    return levels, heat.sum(axis=2), (heat / streams.coefficient[:, None]).sum(axis=2)


def _area(streams: Streams, _: Value) -> Value:
    """Vertical heat transfer between the balanced composite curves (Huang et al. 2023, Eqs. S17 to S19)."""
    curves = composite(streams, True), composite(streams, False)
    corners = np.sort(np.concatenate([curve[1] for curve in curves], axis=1), axis=1)
    start, end = corners[:, :-1], corners[:, 1:]
    sides = []
    for levels, heat, resistance in curves:
        segment = np.clip((heat[:, None] <= (start + end)[:, :, None] / 2).sum(axis=2), 1, heat.shape[1] - 1)
        lower = [np.take_along_axis(column, segment - 1, 1) for column in (levels, heat, resistance)]
        rise = [np.take_along_axis(column, segment, 1) for column in (levels, heat, resistance)]
        slope, per_heat = ((rise[index] - lower[index]) / (rise[1] - lower[1]) for index in (0, 2))
        sides.append((lower[0] + slope * (start - lower[1]), lower[0] + slope * (end - lower[1]), per_heat))
    first, second = sides[0][0] - sides[1][0], sides[0][1] - sides[1][1]
    mean = np.where(np.abs(first - second) < 1e-4, (first + second) / 2, (first - second) / np.log(first / second))
    areas = np.where(np.minimum(first, second) > 1e-4, (end - start) * (sides[0][2] + sides[1][2]) / mean, np.nan)
    return np.where(end - start > 1e-8 * corners[:, -1:], areas, 0.0).sum(axis=1)


def composite_curves(columns: list[float]) -> tuple[Curve, Curve]:
    """The hot and the cold curve of one network, as corners of heat and temperature, each starting at no heat."""
    streams, curves = streams_from(np.array([columns])), []
    for hot in (True, False):
        own = Streams(*(column[:, streams.is_hot[0] == hot] for column in streams))
        levels, heat, _ = composite(own, hot)
        curves.append(list(dict.fromkeys(zip(heat[0].round(6).tolist(), levels[0].round(4).tolist(), strict=True))))
    return curves[0], curves[1]


def streams_from(table: Value) -> Streams:
    """From columns that repeat is_hot, supply, target, duty and coefficient."""
    is_hot, supply, target, duty, coefficient = (table[:, index::5] for index in range(5))
    low, high, is_hot = np.minimum(supply, target), np.maximum(supply, target), is_hot != 0
    # A phase change gets a sliver of a span, on the side where it still exchanges at the smallest approach.
    flat = high - low < _PHASE_CHANGE_SPAN
    low, high = (
        np.where(flat & ~is_hot, high - _PHASE_CHANGE_SPAN, low),
        np.where(flat & is_hot, low + _PHASE_CHANGE_SPAN, high),
    )
    return Streams(is_hot, low, high, duty, coefficient)


def _over_networks(name: str, target: Callable[[Streams, Value], Value]) -> Operation:
    def compute(*columns: Value) -> Value:
        table = np.stack(np.broadcast_arrays(*columns), axis=-1)
        rows = table.reshape(-1, len(columns))
        step = max(1, _CELLS_AT_ONCE // len(columns) ** 2)
        blocks = (rows[start : start + step] for start in range(0, len(rows), step))
        results = [target(streams_from(block[:, 1:]), block[:, 0]) for block in blocks]
        return np.concatenate(results).reshape(table.shape[:-1])[()]

    return Operation(name, compute)


HOT_UTILITY = _over_networks("problem_table", _hot_utility)
PINCH = _over_networks("shifted_pinch", _pinch)
PINCH_STREAMS = _over_networks("streams_across_pinch", _pinch_streams)
AREA = _over_networks("composite_area", _area)
