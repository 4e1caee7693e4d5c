"""Figures of costs: bars for a run or a screening, and waterfalls for a build-up or a change."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from matplotlib.figure import Figure

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.screening import ScreeningEstimates
from cestea_cli.diagnostics import input_error
from cestea_cli.plant.values.labels import label_of
from cestea_cli.studies.breakdown import cost_parts, nonzero, ranked_sections
from cestea_cli.studies.diff.compare import DiffData
from cestea_cli.studies.result import ResultData
from cestea_cli.views.charts import style
from cestea_cli.views.charts.style import BLUE, GREY, SKY, VERMILION, label_row, row_chart, with_unit
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import Scale, scale_for, scale_for_change
from cestea_cli.views.pages.diff import waterfall_steps, why_it_moved
from cestea_cli.views.pages.plant_tables import shown_members

Step = tuple[str, float, bool]
"""A label, a value, and whether that is a total or a change."""


def _waterfall(title: str, steps: list[Step], scale: Scale, what: str, rise: str, from_zero: bool) -> Figure:
    figure, axes = row_chart(title, [label for label, _, _ in steps], with_unit(what, scale.unit))
    level = 0.0
    for row, (_, value, is_total) in enumerate(steps):
        start, level = (0.0, value / scale.divisor) if is_total else (level, level + value / scale.divisor)
        if is_total and not from_zero:
            axes.plot(level, row, "D", color=GREY)
        else:
            axes.barh(row, level - start, 0.66, start, color=GREY if is_total else rise if value > 0 else BLUE)
        text = scale(value, not is_total and not from_zero)
        label_row(axes, row, level if is_total else max(start, level), f" {text}")
        if row < len(steps) - 1:
            axes.plot([level, level], [row, row + 1], color=GREY, linewidth=0.6, zorder=0.8)
    axes.use_sticky_edges = from_zero
    axes.margins(x=0.15)
    return figure


def diff_chart(diff: DiffData) -> Figure:
    line = diff.headline
    changes = [(path_label(diff.plant, step.label), step.value, False) for step in waterfall_steps(diff)]
    before, after = Path(diff.before).name, Path(diff.after).name
    before, after = ("Before", "After") if before == after else (before, after)
    steps = [(before, line.before, True), *changes, (after, line.after, True)]
    scale = scale_for_change(line.before, line.after, line.unit, line.name)
    return _waterfall(why_it_moved(diff), steps, scale, line.label, VERMILION, from_zero=False)


def capital_chart(plant: CostedPlant) -> Figure:
    ledger = plant.ledger
    lines = [
        *nonzero(ledger.under("capital")),
        ledger["fci"],
        *nonzero([ledger[n] for n in ("wc", "land") if n in ledger]),
        ledger["tci"],
    ]
    steps = [(line.label, line.mean, line.name in ("fci", "tci")) for line in lines]
    scale = scale_for([ledger["tci"].mean], ledger.currency, digits=3)
    title = f"{plant.name}: from equipment to TCI"
    return _waterfall(title, steps, scale, f"Capital in {plant.basis.year}", SKY, from_zero=True)


K = TypeVar("K")
_PARTS_SHOWN = 14
_MEMBERS_SHOWN, _SECTIONS_SHOWN = 24, 6
_PLANTS_SHOWN = 60
_GROUPS = {
    "variable": ("Variable", style.BLUE),
    "fixed": ("Fixed", style.ORANGE),
    "depreciation": ("Depreciation", style.GREEN),
    "rest": ("Rest", style.GREY),
}


def breakdown_chart(plant: CostedPlant) -> Figure:
    if not plant.items:
        raise input_error("usage", "a plant without equipment has no costs to draw", "use `cestea screen --plot`")
    if "lcop" not in plant.ledger:
        return capital_chart(plant)
    parts = sorted(cost_parts(plant), key=lambda part: -abs(part.per_unit))
    bars = [(part.line.label, part.per_unit, part.line.name.partition(".")[0]) for part in parts]
    if len(bars) > _PARTS_SHOWN + 1:
        bars[_PARTS_SHOWN:] = [
            (f"{len(bars) - _PARTS_SHOWN} smaller costs", sum(value for _, value, _ in bars[_PARTS_SHOWN:]), "rest")
        ]
    return _cost_bars(plant, bars, _GROUPS)


def section_chart(plant: CostedPlant) -> Figure:
    """Draw one bar for each unit and stream, in the colour of its section."""
    if not (sections := ranked_sections(plant)):
        return breakdown_chart(plant)
    named = [section for section in sections if not section.is_plant_wide]
    in_full = len(named) if len(named) <= _SECTIONS_SHOWN else _SECTIONS_SHOWN - 1
    named, rest = named[:in_full], named[in_full:]
    count = sum(len(section.members) for section in named)
    most = count if count <= _MEMBERS_SHOWN else max(2, _MEMBERS_SHOWN // len(named))
    groups = [
        (section.line.label, color, [member[:2] for member in shown_members(section, most)])
        for section, color in zip(named, style.SERIES, strict=False)
    ]
    if rest:
        whole = [(section.line.label, section.line.mean) for section in rest]
        label = f"{len(rest)} more sections"
        bars = whole if len(rest) <= _SECTIONS_SHOWN else [(label, sum(value for _, value in whole))]
        groups.append((label, style.SKY, bars))
    groups += [(s.line.label, style.GREY, [(s.line.label, s.line.mean)]) for s in sections if s.is_plant_wide]
    scale = _lcop_scale(plant)
    legend = {
        at: (f"{style.short(name, 30)}: {scale(sum(value for _, value in bars))}", color)
        for at, (name, color, bars) in enumerate(groups)
    }
    return _cost_bars(plant, [(*bar, at) for at, (_, _, bars) in enumerate(groups) for bar in bars], legend)


def _lcop_scale(plant: CostedPlant) -> Scale:
    return scale_for([plant.ledger["lcop"].mean], plant.ledger.unit_of(plant.ledger["lcop"]))


def _cost_bars(plant: CostedPlant, bars: Sequence[tuple[str, float, K]], groups: Mapping[K, tuple[str, str]]) -> Figure:
    """Draw the parts of LCOP, each a label, a value and a group. A group has a name for the legend and a colour."""
    scale = _lcop_scale(plant)
    title = f"{plant.name}: LCOP {scale.with_unit(plant.ledger['lcop'].mean)}"
    axis = style.with_unit(f"Cost in {plant.basis.year}", scale.unit)
    figure, axes = style.row_chart(title, [label for label, _, _ in bars], axis, legend=True)
    for group, (name, color) in groups.items():
        if rows := [row for row, bar in enumerate(bars) if bar[2] == group]:
            axes.barh(rows, [bars[row][1] for row in rows], 0.66, color=color, label=name)
    for row, (_, value, _) in enumerate(bars):
        style.label_row(axes, row, max(value, 0), scale(value))
    axes.margins(x=0.12)
    if bars:
        style.legend_below(figure, 3)
    return figure


def comparison_chart(results: list[ResultData]) -> Figure:
    name = "lcop" if all("lcop" in result.lines for result in results) else "tci"
    kinds = {(result[name].unit, result.year) if name in result.lines else None for result in results}
    if len(kinds) > 1 or None in kinds or len(results) > _PLANTS_SHOWN:
        message = f"one figure takes up to {_PLANTS_SHOWN} plants in the same unit, currency and year"
        raise input_error("incomparable", message, "draw fewer of them at a time")
    spans = [result[name] for result in results]
    scale = scale_for((span.max for span in spans), spans[0].unit)
    by_method, one_file = len({result.method for result in results}) > 1, len({result.file for result in results}) == 1
    labels = [label_of(result.scenario or "as_written") if one_file else result.label for result in results]
    if by_method:
        pairs = zip(labels, results, strict=True)
        labels = [f"{label} ({r.method})" if len(set(labels)) > 1 else str(r.method) for label, r in pairs]
    title = f"{results[0].name if one_file else 'Plants'}: mean and range over the cost sources"
    figure, axes = style.row_chart(title, labels, style.with_unit(f"{name.upper()} in {results[0].year}", scale.unit))
    for row, span in enumerate(spans):
        low, mean, high = (value / scale.divisor for value in span[:3])
        axes.barh(
            row, mean, 0.66, color=style.SKY, xerr=[[mean - low], [high - mean]] if high > low else None, capsize=3
        )
        style.label_row(axes, row, max(high, 0), scale(span.mean))
    axes.margins(x=0.14)
    return figure


def composite_chart(name: str, curves: dict[str, list[tuple[float, float]]]) -> Figure:
    figure, axes = style.new_chart(f"{name}: composite curves", 3.4)
    for side, color, dashes in (("hot", style.VERMILION, "-"), ("cold", style.BLUE, "--")):
        heat, levels = [corner[0] for corner in curves[side]], [corner[1] for corner in curves[side]]
        axes.plot(heat, levels, dashes, color=color, label=f"{side.capitalize()} streams")
    axes.set(xlabel="Heat [kW]", ylabel="Temperature [°C]")
    axes.grid()
    style.legend_below(figure)
    return figure


def screening_chart(plant: CostedPlant, screening: ScreeningEstimates) -> Figure:
    bars = []
    for found in screening.estimates.values():
        if found.direct is not None:
            group = "Direct capital" if found.is_sound else "Doubtful or out of range"
            bars.append((found.about["label"], found.direct.mean, group))
    bars += [
        (f"{found.line.label}, {found.scope}", found.line.mean, "Other plants") for found in screening.reference_plants
    ]
    bars += [
        (plant.ledger[name].label, plant.ledger[name].mean, "This plant, bottom-up")
        for name in ("installed", "fci")
        if plant.items
    ]
    scale = scale_for((value for _, value, _ in bars), plant.ledger.currency, digits=3)
    axis = style.with_unit(f"Capital in {plant.basis.year}", scale.unit)
    figure, axes = style.row_chart(
        f"{plant.name}: early capital estimates", [label for label, _, _ in bars], axis, legend=True
    )
    colors = {
        "Direct capital": style.BLUE,
        "Doubtful or out of range": "#BBBBBB",
        "Other plants": style.ORANGE,
        "This plant, bottom-up": style.GREEN,
    }
    for group, color in colors.items():
        if rows := [row for row, bar in enumerate(bars) if bar[2] == group]:
            axes.barh(rows, [bars[row][1] / scale.divisor for row in rows], 0.66, color=color, label=group)
    for row, (_, value, _) in enumerate(bars):
        style.label_row(axes, row, value / scale.divisor, scale(value))
    axes.margins(x=0.12)
    if bars:
        style.legend_below(figure, 2)
    return figure
