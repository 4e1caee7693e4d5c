"""Figures of the library's costs against size and technology year."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from cestea_cli.studies.catalogue.comparison import Comparison, Costs, Curve
from cestea_cli.units.numbers import figure as number
from cestea_cli.views.charts.style import BLUE, GREY, SERIES, new_chart, with_unit

_PLAIN = FuncFormatter(lambda value, _: number(value, 3))
_MARKERS = "osD^v"


def technology_chart(comparison: Comparison, against: str | None = None) -> Figure:
    """Draw each source's specific FCI with its range as a band, against size, technology year or both."""
    technology, flow = comparison.technology, comparison.technology.flows[0]
    panels = [against] if against else ["size", "year"] if technology.years else ["size"]
    figure, unused = new_chart(f"{technology.name}: FCI in {comparison.money}")
    unused.remove()
    grid = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for panel, axes in zip(panels, grid, strict=True):
        if panel == "size":
            _draw_sources(axes, comparison, [costs.size for costs in comparison.by_size], comparison.by_size)
            _logarithmic_sizes(axes, flow.measure, flow.unit)
            axes.set_title(f"Technology of {comparison.year}", fontsize=9)
        else:
            _draw_sources(axes, comparison, list(comparison.by_year), list(comparison.by_year.values()))
            axes.set(xlabel="Technology year", xticks=range(2020, 2051, 10))
            axes.set_title(f"At {number(comparison.costs.size)} {flow.unit}", fontsize=9)
    grid[0].set_ylim(bottom=0)
    grid[0].set_ylabel(with_unit("FCI", comparison.specific_unit))
    grid[0].yaxis.set_major_formatter(_PLAIN)
    key = "Bands: a source's own range."
    if technology.followers:
        key += " Dotted: one year's cost, on the first source's trend."
    handles, labels = grid[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=3, title=key, title_fontsize=8)
    return figure


def _draw_sources(axes: Axes, comparison: Comparison, along: Sequence[float], points: Sequence[Costs]) -> None:
    """Draw one line for each source, with gaps where the ten-times rule excludes it."""
    for at, (name, label) in enumerate(comparison.labels.items()):
        ends = [
            [comparison.specific(cost, costs) if name in costs.kept else np.nan for cost in costs.by_source[name][:3]]
            for costs in points
        ]
        low, central, high = np.array(ends).T
        every = max(1, len(points) // 4) if len(points) > 10 else 1
        style = ":" if name in comparison.technology.followers else "-"
        axes.plot(along, central, _MARKERS[at] + style, color=SERIES[at], markevery=every, markersize=3.5, label=label)
        axes.fill_between(along, low, high, color=SERIES[at], alpha=0.15, linewidth=0)
    if len(comparison.labels) > 1:
        means = [comparison.specific(costs.overall.mean, costs) for costs in points]
        axes.plot(along, means, color=GREY, linestyle="--", linewidth=1, label="Mean")
    axes.grid()


def _logarithmic_sizes(axes: Axes, measure: str, unit: str) -> None:
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 50 * low else (1,)))
    axes.xaxis.set_major_formatter(_PLAIN)
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel(with_unit(measure[0].upper() + measure[1:], unit))


def curve_chart(curve: Curve) -> Figure:
    entry = curve.entry
    figure, axes = new_chart(f"{entry.id}, after {entry.label}")
    axes.plot(curve.sizes, curve.costs, color=BLUE)
    _logarithmic_sizes(axes, entry.fields["measure"], "" if curve.unit == "1" else curve.unit)
    axes.set_ylim(bottom=0)
    what = {"fci": "FCI", "unknown": "Cost of unknown scope"}.get(entry.scope, f"{entry.scope.capitalize()} cost")
    axes.set_ylabel(with_unit(what, curve.money))
    axes.yaxis.set_major_formatter(_PLAIN)
    axes.grid()
    return figure
