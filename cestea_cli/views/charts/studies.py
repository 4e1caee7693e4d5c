"""Figures of a sweep, a tornado, Sobol indices and a Monte Carlo run."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.sweep import Axis, Chunk, SweepData
from cestea_cli.studies.uncertainty.montecarlo import SimulationData
from cestea_cli.studies.uncertainty.sensitivity import Tornado
from cestea_cli.views.charts import style
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.sensitivity import describe_ends
from cestea_cli.views.pages.sweep import point_label

if TYPE_CHECKING:
    from cestea_cli.studies.uncertainty.sensitivity import SobolStudy

_LABELLED_CELLS = 12


def sweep_chart(sweep: SweepData, chunk: Chunk, names: list[str]) -> Figure:
    if len(sweep.axes) == 2:
        return _heat_map(sweep, chunk, sweep.names.index(names[0]))
    by_unit: dict[str, list[int]] = {}
    for at in map(sweep.names.index, dict.fromkeys(names)):
        by_unit.setdefault(sweep.units[at], []).append(at)
    figure, first = style.new_chart(sweep.plant.name, 1.4 + 2.3 * len(by_unit))
    first.remove()
    is_worded = sweep.axes[0].words is not None
    order = np.arange(sweep.size) if is_worded else np.argsort(chunk.inputs[0])
    positions = [style.short(word, 18) for word in chunk.inputs[0]] if is_worded else chunk.inputs[0][order]
    for axes, (unit, columns) in zip(
        figure.subplots(len(by_unit), sharex=True, squeeze=False)[:, 0], by_unit.items(), strict=True
    ):
        scale = scale_for((value for at in columns for value in chunk.values[at]), unit, sweep.names[columns[0]])
        labels = [style.short(sweep.plant.ledger[sweep.names[at]].label) for at in columns]
        for series, (at, label) in enumerate(zip(columns, labels, strict=True)):
            marker = "osD^v"[series % 5] if sweep.size <= 30 or is_worded else ""
            dashes = "" if is_worded else ("-", "--", ":", "-.")[series % 4]
            values, color = chunk.values[at][order] / scale.divisor, style.SERIES[series % len(style.SERIES)]
            axes.plot(positions, values, marker + dashes, color=color, label=label, markersize=4)
        axes.set_ylabel(style.with_unit(labels[0] if len(columns) == 1 else "Value", scale.unit))
        axes.grid()
        if len(columns) > 1:
            axes.legend()
    axes.set_xlabel(_axis_label(sweep, sweep.axes[0]))
    return figure


def _axis_label(sweep: SweepData, axis: Axis) -> str:
    return style.with_unit(path_label(sweep.plant, axis.path), str(axis.unit))


def _heat_map(sweep: SweepData, chunk: Chunk, line: int) -> Figure:
    down, across = sweep.axes
    scale = scale_for(chunk.values[line], sweep.units[line], sweep.names[line])
    values = np.ma.masked_invalid(chunk.values[line].reshape(down.size, across.size) / scale.divisor)
    figure, axes = style.new_chart(sweep.plant.name, 4.6)
    image = axes.imshow(values, cmap="cividis", origin="lower", aspect="auto", interpolation="nearest")
    figure.colorbar(image, label=style.with_unit(style.short(sweep.plant.ledger[sweep.names[line]].label), scale.unit))
    axes.set(xlabel=_axis_label(sweep, across), ylabel=_axis_label(sweep, down))
    axes.set_xticks(*_ticks(chunk.inputs[1][: across.size]))
    axes.set_yticks(*_ticks(chunk.inputs[0][:: across.size]))
    if max(values.shape) <= _LABELLED_CELLS:
        coarse = scale._replace(decimals=max(scale.decimals - 1, 0))
        _label_cells(axes, values, image.norm(values), coarse.parting(chunk.values[line]).decimals)
    return figure


def _ticks(values: Value) -> tuple[list[int], list[str]]:
    count = len(values) if len(values) <= _LABELLED_CELLS else 6
    places = np.unique(np.linspace(0, len(values) - 1, count).round().astype(int)).tolist()
    return places, [style.short(point_label(values[at], 3), 14) for at in places]


def _label_cells(axes: Axes, values: Value, shades: Value, decimals: int) -> None:
    for row, column in np.ndindex(*values.shape):
        is_known = values[row, column] is not np.ma.masked
        text = f"{values[row, column]:,.{decimals}f}" if is_known else "n/a"
        color = "white" if is_known and shades[row, column] < 0.55 else "black"
        axes.text(column, row, text, ha="center", va="center", fontsize=7, color=color)


def tornado_chart(tornado: Tornado, top: int) -> Figure:
    line, swings = tornado.line, tornado.swings[:top]
    values = [line.mean, *(value for swing in swings for value in swing.values)]
    scale = scale_for(values, tornado.plant.ledger.unit_of(line), line.name)
    labels = [
        f"{style.short(path_label(tornado.plant, swing.input.name))}\n{describe_ends(tornado, swing)}"
        for swing in swings
    ]
    title = f"{tornado.plant.name}: {line.label} of {scale.with_unit(line.mean)}, one input at a time"
    figure, axes = style.row_chart(title, labels, style.with_unit(line.label, scale.unit), legend=True)
    for end, (color, label, height) in enumerate(((style.BLUE, "Low input", 0.7), (style.ORANGE, "High input", 0.5))):
        widths = [(swing.values[end] - line.mean) / scale.divisor for swing in swings]
        axes.barh(
            range(len(swings)), np.nan_to_num(widths), height, line.mean / scale.divisor, color=color, label=label
        )
    axes.axvline(line.mean / scale.divisor, color="black", linewidth=0.8)
    axes.use_sticky_edges = False
    style.legend_below(figure)
    return figure


def sobol_chart(study: "SobolStudy") -> Figure:
    title = f"{study.plant.name}: Sobol indices of {study.line.label}, with 95 % intervals"
    labels = [path_label(study.plant, entry.input) for entry in study.indices]
    figure, axes = style.row_chart(title, labels, "Share of the variance [-]", legend=True)
    orders = (
        ("First order", style.SKY, -0.18, [e.first_order for e in study.indices]),
        ("Total", style.ORANGE, 0.18, [e.total for e in study.indices]),
    )
    for label, color, offset, indices in orders:
        value, low, high = np.array(indices).T
        spread = np.maximum([value - low, high - value], 0)
        rows = np.arange(len(value)) + offset
        axes.barh(rows, value, 0.36, color=color, label=label, xerr=spread, error_kw={"linewidth": 0.8})
    style.legend_below(figure)
    return figure


def histogram_chart(simulation: SimulationData) -> Figure:
    found = simulation.statistics[0]
    scale = scale_for(found.edges, simulation.plant.ledger.unit_of(found.line), found.line.name)
    figure, axes = style.new_chart(f"{simulation.plant.name}: {found.line.label} over {found.count:,} samples", 3.4)
    axes.set(xlabel=style.with_unit(found.line.label, scale.unit), ylabel="Share of the samples [%]")
    if not found.count:
        return figure
    edges = np.array(found.edges) / scale.divisor
    shares = 100 * np.array(found.counts) / found.count
    axes.bar(edges[:-1], shares, np.diff(edges), align="edge", color=style.SKY, edgecolor="white", linewidth=0.5)
    marks = [
        (f"P{percent}", found.percentiles[percent], dashes, "black")
        for percent, dashes in ((5, ":"), (50, "-"), (95, "--"))
    ]
    marks += [
        ("Target", target.value, "-.", style.VERMILION) for target, _ in simulation.chances if target.line is found.line
    ]
    for name, value, dashes, color in marks:
        axes.axvline(value / scale.divisor, linestyle=dashes, color=color, linewidth=1, label=f"{name}: {scale(value)}")
    style.legend_below(figure, 4)
    return figure
