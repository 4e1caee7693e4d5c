"""Waterfall charts: the build-up of capital, and the causes of a change in a result."""

from pathlib import Path

from matplotlib.figure import Figure

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.studies.breakdown import nonzero
from cestea_cli.studies.diff.compare import DiffData
from cestea_cli.views.charts.style import BLUE, GREY, SKY, VERMILION, label_row, row_chart, with_unit
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import Scale, scale_for, scale_for_change
from cestea_cli.views.pages.diff import waterfall_steps, why_it_moved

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
