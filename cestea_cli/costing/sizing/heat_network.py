"""Pinch analysis: the energy targets, area and ledger lines of a heat-exchanger network.

Every array has one row per network and one column per stream. Temperatures are in K, duties in kW and film
coefficients in kW/(m2 K). The method is that of Huang et al. 2023, supplement, Eqs. S17 to S20.

A hot stream of 1 kW/K from 400 to 300 K can give a cold one of 2 kW/K from 320 to 420 K all its heat above 330 K:

>>> pair, approach = streams_from(np.array([[1, 400, 300, 100, 1, 0, 320, 420, 200, 1.0]])), np.array([10.0])
>>> _hot_utility(pair, approach), _pinch(pair, approach), _pinch_streams(pair, approach)
(array([130.]), array([325.]), array([1.]))
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from cestea_cli import limits
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import Expr, absolute, all_of, apply, compare, constant, maximum, total, where
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Operation, Value
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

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
        """Return each stream's share of its duty below each temperature: networks × temperatures × streams."""
        return np.clip((temperatures[:, :, None] - self.low[:, None]) / (self.high - self.low)[:, None], 0, 1)


def _shifted(streams: Streams, approach: Value) -> Streams:
    """Shift the temperatures: T* = T − ΔT_min / 2 for a hot stream, and T + ΔT_min / 2 for a cold one."""
    shift = np.where(streams.is_hot, -0.5, 0.5) * approach[:, None]
    return streams._replace(low=streams.low + shift, high=streams.high + shift)


def _problem_table(streams: Streams) -> tuple[Value, Value]:
    """Return the largest heat deficit, Σ cold duty above T* − Σ hot duty above T*, and the T* where it occurs."""
    levels = np.concatenate([streams.low, streams.high], axis=1)
    demand = np.where(streams.is_hot, -streams.duty, streams.duty)
    deficits = ((1 - streams.share_below(levels)) * demand[:, None]).sum(axis=2)
    worst = deficits.argmax(axis=1)[:, None]
    return np.take_along_axis(deficits, worst, 1)[:, 0], np.take_along_axis(levels, worst, 1)[:, 0]


def _hot_utility(streams: Streams, approach: Value) -> Value:
    """Return the minimum hot utility, max(0, largest deficit). A billionth of all duties counts as rounding error."""
    deficit = _problem_table(_shifted(streams, approach))[0]
    return np.where(deficit > 1e-9 * streams.duty.sum(axis=1), deficit, 0.0)


def _pinch(streams: Streams, approach: Value) -> Value:
    """Return the pinch: the shifted temperature across which no heat flows at the minimum hot utility."""
    return np.round(_problem_table(_shifted(streams, approach))[1], 5)


def _pinch_streams(streams: Streams, approach: Value) -> Value:
    """Count the streams that run on both sides of the pinch."""
    shifted, pinch = _shifted(streams, approach), _pinch(streams, approach)[:, None]
    return ((shifted.low < pinch - 1e-4) & (shifted.high > pinch + 1e-4)).sum(axis=1).astype(float)


class Composite(NamedTuple):
    """At each corner of a composite curve: its temperature, the heat Σ q below it, and Σ q / h."""

    level: Value
    heat: Value
    heat_over_film: Value


def composite(streams: Streams, hot: bool) -> Composite:
    levels = np.sort(np.concatenate([streams.low, streams.high], axis=1), axis=1)
    heat = streams.share_below(levels) * np.where(streams.is_hot == hot, streams.duty, 0.0)[:, None]
    return Composite(levels, heat.sum(axis=2), (heat / streams.coefficient[:, None]).sum(axis=2))


def log_mean(first: Value, second: Value) -> Value:
    """Return the log mean temperature difference, (ΔT_1 − ΔT_2) / ln(ΔT_1 / ΔT_2), or their mean if they are equal.

    >>> log_mean(np.array([40.0]), np.array([10.0])).round(2)
    array([21.64])
    """
    are_equal = np.abs(first - second) < 1e-4
    return np.where(are_equal, (first + second) / 2, (first - second) / np.log(np.where(are_equal, 2, first / second)))


class _Segments(NamedTuple):
    """A composite curve over intervals of heat: its temperatures at both ends, and Σ (q / h) / Σ q in m2 K/kW."""

    start: Value
    end: Value
    resistance: Value


def _segments(curve: Composite, start: Value, end: Value) -> _Segments:
    middle = (start + end)[:, :, None] / 2
    corner = np.clip((curve.heat[:, None] <= middle).sum(axis=2), 1, curve.heat.shape[1] - 1)
    lower, upper = (Composite(*(np.take_along_axis(column, at, 1) for column in curve)) for at in (corner - 1, corner))
    slope = (upper.level - lower.level) / (upper.heat - lower.heat)
    resistance = (upper.heat_over_film - lower.heat_over_film) / (upper.heat - lower.heat)
    return _Segments(lower.level + slope * (start - lower.heat), lower.level + slope * (end - lower.heat), resistance)


def _area(streams: Streams, _: Value) -> Value:
    """Return the area target A = Σ_k (1 / ΔT_lm,k) Σ_i q_ik / h_i in m2, or NaN if the composite curves cross.

    In the interval k between two corners of the curves, stream i passes the heat q_ik at the film coefficient h_i.

    >>> with np.errstate(all="ignore"):  # 100 kW across 20 K, through films of 1 and 0.5 kW/(m2 K)
    ...     _area(streams_from(np.array([[1, 400, 300, 100, 1, 0, 280, 380, 100, 0.5]])), None)
    array([15.])
    """
    curves = composite(streams, True), composite(streams, False)
    corners = np.sort(np.concatenate([curve.heat for curve in curves], axis=1), axis=1)
    start, end = corners[:, :-1], corners[:, 1:]
    hot, cold = (_segments(curve, start, end) for curve in curves)
    first, second = hot.start - cold.start, hot.end - cold.end
    areas = (end - start) * (hot.resistance + cold.resistance) / log_mean(first, second)
    areas = np.where(np.minimum(first, second) > 1e-4, areas, np.nan)
    return np.where(end - start > 1e-8 * corners[:, -1:], areas, 0.0).sum(axis=1)


def composite_curves(columns: list[float]) -> tuple[Curve, Curve]:
    """Return the hot and the cold composite curve of one network, as points of heat and temperature from zero heat.

    >>> composite_curves([1, 400, 300, 100, 1, 0, 320, 420, 200, 1.0])
    ([(0.0, 300.0), (100.0, 400.0)], [(0.0, 320.0), (200.0, 420.0)])
    """
    streams, curves = streams_from(np.array([columns])), []
    for hot in (True, False):
        own = Streams(*(column[:, streams.is_hot[0] == hot] for column in streams))
        levels, heat, _ = composite(own, hot)
        curves.append(list(dict.fromkeys(zip(heat[0].round(6).tolist(), levels[0].round(4).tolist(), strict=True))))
    return curves[0], curves[1]


def streams_from(table: Value) -> Streams:
    """Read the streams from columns that repeat is_hot, supply, target, duty and coefficient."""
    is_hot, supply, target, duty, coefficient = (table[:, index::5] for index in range(5))
    low, high, is_hot = np.minimum(supply, target), np.maximum(supply, target), is_hot != 0
    # A phase change gets a tiny temperature span, on the side where it still exchanges at the smallest approach.
    flat = high - low < _PHASE_CHANGE_SPAN
    low = np.where(flat & ~is_hot, high - _PHASE_CHANGE_SPAN, low)
    high = np.where(flat & is_hot, low + _PHASE_CHANGE_SPAN, high)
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


Curves = dict[str, Curve]
"""The corners of the hot and the cold composite curve, in kW and degC, without the utilities."""

SCALES = ["unit_area"]
_CITATION = "Huang et al. 2023, supplement, Eqs. S17 to S20"
_KW, _K = parse_unit("kW"), parse_unit("K")
_FILM = "kW/(m2*K)"


class _Stream(NamedTuple):
    is_hot: Expr
    supply: Expr
    target: Expr
    duty: Expr
    coefficient: Expr


def write_heat_network(block: InputBlock, prefix: str) -> tuple[dict[str, Line], Callable[[], Curves]]:
    """Write the network's targets. Return their lines, and a function that computes the composite curves.

    cold utility [kW] = hot utility + Σ hot duties − Σ cold duties
    pinch [degC] = shifted pinch ± ΔT_min / 2, on the hot and the cold side, if both utilities are needed
    exchangers = streams + utilities − 1, counted on each side of a pinch
    unit area [m2] = area / exchangers
    """
    lines: dict[str, Line] = {}

    def add(name: str, content: Expr, label: str) -> Line:
        lines[name] = block.ledger.add(f"{prefix}.{name}", content, None, label, _CITATION)
        return lines[name]

    listed = block.section("streams")
    if len(listed.node) > limits.NETWORK_STREAMS:
        raise block.error("streams", "limit", f"a network has at most {limits.NETWORK_STREAMS} streams", "split it")
    streams = listed.each(_read_stream)
    if len(streams) < len(listed.node):
        raise InputError
    approach = block.number("min_approach").to(_K)
    columns = [approach, *(part for stream in streams for part in stream)]
    hot = add("hot_utility", apply(HOT_UTILITY, _KW, *columns), "Minimum hot utility")
    surplus = hot + total(where(stream.is_hot, stream.duty, -stream.duty) for stream in streams)
    cold = add(
        "cold_utility", where(surplus > total(s.duty for s in streams) * 1e-9, surplus, 0), "Minimum cold utility"
    )
    is_pinched = all_of(hot > 0, cold > 0)
    level = where(is_pinched, apply(PINCH, _K, *columns), constant(float("nan"), _K))
    add("hot_pinch", (level + approach / 2).to("degC"), "Pinch, hot side").may_be_undefined = True
    add("cold_pinch", (level - approach / 2).to("degC"), "Pinch, cold side").may_be_undefined = True
    utilities = [*_utility(block, "hot_utility", hot), *_utility(block, "cold_utility", cold)]
    area = add("area", apply(AREA, parse_unit("m2"), *columns, *utilities), "Area")
    fix = "make the hot utility hotter, or the cold utility colder"
    block.check(area > 0, None, "range", "the composite curves cross once the utilities are added", fix)
    across = where(is_pinched, apply(PINCH_STREAMS, ONE, *columns) - 1, 0)
    units = add(
        "units", maximum(1, (hot > 0) + (cold > 0) + (len(streams) - 1) + across), "Minimum number of exchangers"
    )
    add("unit_area", area / units, "Mean area of one exchanger")
    return lines, partial(_curves, columns[1:], cold)


def _curves(streams: list[Expr], cold_utility: Expr) -> Curves:
    hot, cold = composite_curves([column.mean for column in streams])
    shifted = {"hot": (hot, 0.0), "cold": (cold, cold_utility.mean)}
    return {
        side: [(heat + start, round(level - 273.15, 4)) for heat, level in curve]
        for side, (curve, start) in shifted.items()
    }


def _read_stream(stream: InputBlock) -> _Stream:
    """Read one stream. Its duty is the heat capacity flow × |supply − target|, unless it is given."""
    supply, target = stream.number("supply").to(_K), stream.number("target").to(_K)
    if stream.one_of("duty", "heat_capacity_flow") == "duty":
        duty = stream.number("duty").to(_KW)
    else:
        duty = (stream.number("heat_capacity_flow") * absolute(supply - target)).to(_KW)
        stream.check(duty > 0, None, "range", "a phase change has no heat capacity flow", "give its duty and side")
    if "side" in stream:
        is_hot = constant(stream.text("side") == "hot")
        agrees = supply >= target if is_hot.value else supply <= target
        stream.check(
            agrees,
            "side",
            "range",
            "its supply and target temperatures do not fit this side",
            "swap them, or change the side",
        )
    else:
        is_hot = supply > target
        message = "supply equals target, so the stream may be hot or cold"
        stream.check(compare("!=", supply, target), None, "missing", message, "add side: hot or side: cold")
    return _Stream(is_hot, supply, target, duty, stream.number("coefficient").to(_FILM))


def _utility(network: InputBlock, key: str, duty: Expr) -> tuple[Expr, ...]:
    if key not in network:
        message = f"the network needs a {key.replace('_', ' ')}"
        network.check(duty <= 0, None, "missing", message, f"add {key} with its supply temperature and coefficient")
        return ()
    utility = network.section(key)
    supply = utility.number("supply").to(_K)
    target = utility.number("target").to(_K) if "target" in utility else supply
    return _Stream(constant(key == "hot_utility"), supply, target, duty, utility.number("coefficient").to(_FILM))
