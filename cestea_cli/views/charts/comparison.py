"""Figures of a comparison. A variant and a cost group each keep their color in all of them."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from cestea_cli.diagnostics import input_error
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.comparison.measure import CARBON, DELIVERED_CARBON
from cestea_cli.studies.comparison.ranking import ComparisonData, Variant
from cestea_cli.units.numbers import figure as rounded
from cestea_cli.views.charts import style
from cestea_cli.views.numbers import percent
from cestea_cli.views.pages.comparison import OTHER_COLOR, by_chance, group_colors, parts_in, value_scale

if TYPE_CHECKING:
    from cestea_cli.studies.comparison.chances import Chances
    from cestea_cli.studies.comparison.crossovers import WinnerMap
    from cestea_cli.studies.sweep import Axis

_BARS_SHOWN, _NAMED, _FINE_GRID = 40, 20, 200
# Paul Tol's muted scheme follows Okabe and Ito's. Beyond the first seven, the marker also differs.
_MUTED = ("#332288", "#88CCEE", "#44AA99", "#117733", "#999933", "#DDCC77", "#CC6677", "#882255", "#AA4499")
_VARIANT_COLORS = (*style.SERIES, *_MUTED, "#000000", "#8C510A", "#B2DF8A", "#FB9A99")
_LEGEND_CHARACTERS = 90
_MARKERS = "os^Dv<>P"


def comparison_figures(comparison: ComparisonData) -> list[tuple[str, Callable[[], Figure]]]:
    """Return the figures that need no further study, each with its caption."""
    if not comparison.ranked:
        return []
    figures: list[tuple[str, Callable[[], Figure]]] = [
        ("Ranking and cost build-up", partial(build_up_chart, comparison))
    ]
    if _with_carbon(comparison)[1:]:
        figures.append((f"{comparison.label} against carbon intensity", partial(carbon_chart, comparison)))
    return figures


def _looks(comparison: ComparisonData) -> dict[str, tuple[str, str]]:
    """Return the color and the marker of each variant, by its place in the input."""
    return {
        variant.name: (_VARIANT_COLORS[at % len(_VARIANT_COLORS)], _MARKERS[at // len(style.SERIES) % len(_MARKERS)])
        for at, variant in enumerate(comparison.variants)
    }


def _legend(figure: Figure, axes: Axes) -> None:
    """Put the legend below, in as many columns as fit. Its longest entry may widen one of them."""
    longest, *others = sorted((len(label) for label in axes.get_legend_handles_labels()[1]), reverse=True)
    columns = 1 + (_LEGEND_CHARACTERS - longest - 5) // (max(others, default=0) + 5)
    with rc_context({"legend.fontsize": 8, "legend.columnspacing": 1.2, "legend.handlelength": 1.4}):
        style.legend_below(figure, max(1, min(4, columns)))


def _value_label(comparison: ComparisonData) -> str:
    unit = value_scale(comparison).unit
    label = style.with_unit(comparison.label, unit)
    return f"{label}, in money of {comparison.year}" if comparison.currency in unit else label


def _with_commas(*axes: object) -> None:
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}".replace("-", "−")))  # type: ignore[attr-defined]


def build_up_chart(comparison: ComparisonData) -> Figure:
    """Draw a stacked bar for each variant, best first, with its range over the cost sources."""
    shown, scale = comparison.ranked[:_BARS_SHOWN], value_scale(comparison)
    if not shown:
        raise input_error("usage", f"no plant has a value of {comparison.line} to draw", "choose another line")
    groups, rows = group_colors(comparison), np.arange(len(shown))
    more = f", best {len(shown)} of {len(comparison.ranked):,}" if len(shown) < len(comparison.ranked) else ""
    figure, axes = style.row_chart(
        comparison.title + more, [each.name for each in shown], _value_label(comparison), legend=True
    )
    parts = np.array([parts_in(variant, list(groups)) for variant in shown]) / scale.divisor
    right, left = np.zeros(len(shown)), np.zeros(len(shown))
    for (group, fill), values in zip(groups.items(), parts.T, strict=True):
        starts = np.where(values < 0, left, right)
        axes.barh(rows, values, 0.7, starts, color=fill, edgecolor="white", linewidth=0.4, label=style.short(group, 24))
        right, left = right + np.maximum(values, 0), left + np.minimum(values, 0)
    low, mean, high = np.array([variant.lines[comparison.line][:3] for variant in shown]).T / scale.divisor
    low, high = np.fmin(low, mean), np.fmax(high, mean)
    if not groups:
        looks = _looks(comparison)
        axes.barh(rows, mean, 0.7, color=[looks[variant.name][0] for variant in shown])
    has_range = bool((high > low).any())
    label = "Total, with its range over the cost sources" if has_range else "Total"
    errors = [mean - low, high - mean] if has_range else None
    axes.errorbar(mean, rows, xerr=errors, fmt="D", color="black", markersize=3, elinewidth=0.9, capsize=2, label=label)
    for row, variant in enumerate(shown):
        style.label_row(axes, row, max(right[row], high[row], 0), scale(variant.value))
    axes.axvline(0, color="black", linewidth=0.7)
    start, end = min(left.min(), low.min(), 0), max(right.max(), high.max(), 0)
    width = (end - start) or 1
    axes.set_xlim(start - 0.02 * width if start else 0, end + 0.11 * width)
    _with_commas(axes.xaxis)
    _legend(figure, axes)
    return figure


def _with_carbon(comparison: ComparisonData) -> list[Variant]:
    known = (
        variant
        for variant in comparison.variants
        if variant.rank is not None and comparison.carbon_line in variant.lines
    )
    return (
        []
        if comparison.line in (CARBON, DELIVERED_CARBON)
        else [variant for variant in known if np.isfinite(variant.lines[comparison.carbon_line].mean)]
    )


def carbon_chart(comparison: ComparisonData) -> Figure:
    """Draw the ranked line against the carbon intensity, and the Pareto front of those best in both."""
    variants, scale, looks = _with_carbon(comparison), value_scale(comparison), _looks(comparison)
    if not variants:
        fix = "give the streams an emission_factor, and rank by a cost"
        raise input_error("usage", "no plant has a carbon intensity to draw against the ranked line", fix)
    sign = -1 if comparison.higher_is_better else 1
    front: list[Variant] = []
    for variant in sorted(variants, key=lambda each: (each.lines[comparison.carbon_line].mean, sign * each.value)):
        if not front or sign * variant.value < sign * front[-1].value:
            front.append(variant)
    named = variants if len(variants) <= _NAMED else front[:_NAMED]
    figure, axes = style.new_chart(f"{comparison.title}: cost and emissions", _height(len(named) + 1))

    def point(variant: Variant) -> tuple[float, float]:
        return variant.lines[comparison.carbon_line].mean, variant.value / scale.divisor

    if len(named) < len(variants):
        axes.plot(*zip(*map(point, variants), strict=True), ".", color=OTHER_COLOR, label="Other plants")
    for variant in named:
        (color, marker), span = looks[variant.name], variant.lines[comparison.line]
        axes.vlines(
            point(variant)[0],
            span.min / scale.divisor,
            span.max / scale.divisor,
            color,
            linewidth=0.8,
            alpha=0.6,
            zorder=1,
        )
        axes.plot(*point(variant), marker, color=color, label=style.short(variant.name, 28))
    if front[1:]:
        axes.plot(
            *zip(*map(point, front), strict=True), "--", color=style.GREY, linewidth=0.8, zorder=1, label="Pareto front"
        )
    axes.set(
        xlabel=style.with_unit(comparison.label_of(comparison.carbon_line), comparison.unit_of(comparison.carbon_line)),
        ylabel=_value_label(comparison),
    )
    axes.grid()
    _with_commas(axes.yaxis)
    _legend(figure, axes)
    return figure


def _height(legend_entries: int) -> float:
    return 3.7 + 0.19 * -(-legend_entries // 3)


def _positions(axes: Axes, axis: "Axis", along: str) -> Value:
    """Return where each value of an axis lies, and label the axis. Words are spaced evenly."""
    target = axes.xaxis if along == "x" else axes.yaxis
    target.set_label_text(style.with_unit(axis.path, str(axis.unit)))
    if axis.words is None:
        _with_commas(target)
        return axis.at(np.arange(axis.size))
    ticks = range(0, axis.size, -(-axis.size // 12))
    target.set_ticks(ticks, [style.short(axis.words[at], 14) for at in ticks])
    return np.arange(axis.size)


def curves_chart(comparison: ComparisonData, winners: "WinnerMap") -> Figure:
    """Draw each variant's line over one input, and mark where the winner changes."""
    (axis,), scale, looks = winners.axes, value_scale(comparison), _looks(comparison)
    winning = [*winners.winners, *(winners.variants.index(each.after) for each in winners.crossovers if each.after)]
    is_few = len(winners.variants) <= len(style.SERIES)
    named = range(len(winners.variants)) if is_few else sorted(set(winning))[:_NAMED]
    figure, axes = style.new_chart(f"{comparison.title}: where the winner changes", _height(len(named) + 1))
    x = _positions(axes, axis, "x")
    order = np.argsort(x, kind="stable")
    x, values = x[order], winners.values[:, order] / scale.divisor
    if others := [row for row in range(len(values)) if row not in named]:
        axes.plot(x, values[others].T, color=OTHER_COLOR, linewidth=0.7)[0].set_label("Other plants")
    for row in named:
        color, marker = looks[name := winners.variants[row].name]
        shown = marker if axis.words is not None else ""
        axes.plot(x, values[row], marker=shown, color=color, linewidth=1.8, label=style.short(name, 28))
    for number, crossover in enumerate(winners.crossovers[:_NAMED]):
        at = crossover.at if axis.words is None else axis.words.index(crossover.at)  # type: ignore[arg-type]
        assert not isinstance(at, str)
        axes.axvline(at, color=style.GREY, linewidth=0.7, linestyle=":")
        axes.plot(at, crossover.value / scale.divisor, "o", color="black", markerfacecolor="white", markersize=5)
        text = crossover.at if isinstance(crossover.at, str) else f"{rounded(at, 4)} {axis.unit}".strip()
        offset = (3, -2 - 11 * (number % 3))
        axes.annotate(
            style.short(text), (at, 1), offset, ("data", "axes fraction"), "offset points", va="top", fontsize=8
        )
    axes.set_ylabel(_value_label(comparison))
    axes.margins(x=0.02 if axis.words else 0)
    axes.grid(axis="y")
    _with_commas(axes.yaxis)
    _legend(figure, axes)
    return figure


def map_chart(comparison: ComparisonData, winners: "WinnerMap") -> Figure:
    """Draw the winner over two inputs. Between the points, the costs are interpolated to give smooth borders."""
    (across, up), looks, rows = winners.axes, _looks(comparison), sorted(winners.winners)
    figure, axes = style.new_chart(f"{comparison.title}: where each plant is best", _height(len(rows)) + 0.5)
    sign = -1 if comparison.higher_is_better else 1
    costs = sign * winners.values[rows].reshape(len(rows), across.size, up.size)
    is_smooth = not np.isnan(costs).any() and len(rows) <= _NAMED
    x, costs = _refined(_positions(axes, across, "x"), costs, 1, is_smooth and across.words is None)
    y, costs = _refined(_positions(axes, up, "y"), costs, 2, is_smooth and up.words is None)
    colors = [looks[winners.variants[row].name][0] for row in rows]
    if is_smooth and across.words is None and up.words is None and min(len(x), len(y), len(rows)) > 1:
        for at, color in enumerate(colors):
            lead = np.delete(costs, at, axis=0).min(axis=0) - costs[at]
            axes.contourf(x, y, lead.T, [0, max(lead.max(), 0) + 1], colors=[color])
            if lead.min() < 0 < lead.max():
                axes.contour(x, y, lead.T, [0], colors="white", linewidths=0.8)
    elif rows:
        best = np.ma.masked_where(np.isnan(costs).all(axis=0), np.nan_to_num(costs, nan=np.inf).argmin(axis=0))
        axes.pcolormesh(x, y, best.T, cmap=ListedColormap(colors), vmin=-0.5, vmax=len(rows) - 0.5, rasterized=True)
    for row in rows[:_NAMED]:
        name = winners.variants[row].name
        axes.fill([], [], color=looks[name][0], label=style.short(name, 28))
    if rows:
        _legend(figure, axes)
    return figure


def _refined(points: Value, costs: Value, dimension: int, is_smooth: bool) -> tuple[Value, Value]:
    """Sort one dimension of the costs by its points, and interpolate it linearly to a fine grid."""
    points, order = np.unique(points, return_index=True)
    costs = costs.take(order, dimension)
    if not is_smooth or not 1 < len(points) < _FINE_GRID:
        return points, costs
    fine = np.linspace(points[0], points[-1], _FINE_GRID)
    position = np.interp(fine, points, np.arange(len(points)))
    below = np.minimum(position.astype(int), len(points) - 2)
    weight = (position - below).reshape([-1 if at == dimension else 1 for at in range(3)])
    return fine, costs.take(below, dimension) * (1 - weight) + costs.take(below + 1, dimension) * weight


def chances_chart(comparison: ComparisonData, chances: "Chances") -> Figure:
    shown, looks = by_chance(comparison, chances)[:_BARS_SHOWN], _looks(comparison)
    title = f"{comparison.title}: {chances.samples:,} paired samples"
    figure, axes = style.row_chart(
        title, [variant.name for variant in shown], style.with_unit("Chance of being best", "%")
    )
    for row, variant in enumerate(shown):
        chance = chances.spreads[variant.name].chance
        axes.barh(row, 100 * chance, 0.7, color=looks[variant.name][0])
        style.label_row(axes, row, 100 * chance, percent(chance))
    axes.set_xlim(0, 112)
    axes.set_xticks(range(0, 101, 20))
    return figure
