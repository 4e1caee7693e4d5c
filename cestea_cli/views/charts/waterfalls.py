"""Waterfall charts: the build-up of capital and of a supply chain, and the causes of a change in a result."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import nonzero
from cestea_cli.studies.diff.compare import DiffData
from cestea_cli.views.charts.style import (
    BLUE,
    GREEN,
    GREY,
    SKY,
    VERMILION,
    label_row,
    new_chart,
    row_chart,
    short,
    split,
    with_unit,
)
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import Scale, percent, scale_for, scale_for_change
from cestea_cli.views.pages.chain import Link, chain_totals, emission_scale, links_of
from cestea_cli.views.pages.diff import waterfall_steps, why_it_moved

_MOST_LINKS = 30
Step = tuple[str, float, bool]
"""A label, a value, and whether that is a total or a change."""


def _waterfall(title: str, steps: list[Step], scale: Scale, what: str, rise: str, from_zero: bool) -> Figure:
    figure, axes = row_chart(title, [label for label, _, _ in steps], with_unit(what, scale.unit))
    _draw_steps(axes, steps, scale, rise, from_zero)
    return figure


def _draw_steps(axes: Axes, steps: list[Step], scale: Scale, rise: str, from_zero: bool) -> None:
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
        *nonzero([ledger[n] for n in ("owners_costs", "wc", "land") if n in ledger]),
        ledger["tci"],
    ]
    steps = [(line.label, line.mean, line.name in ("fci", "tci")) for line in lines]
    scale = scale_for([ledger["tci"].mean], ledger.currency, digits=3)
    title = f"{plant.name}: from equipment to TCI"
    return _waterfall(title, steps, scale, f"Capital in {plant.basis.year}", SKY, from_zero=True)


def chain_chart(plant: CostedPlant) -> Figure:
    """Draw what each link adds to the cost and, beside it, to the carbon intensity."""
    ledger, links = plant.ledger, links_of(plant)
    cost, intensity = chain_totals(ledger)
    if len(links) > _MOST_LINKS:
        shown = set(sorted((link.cost for link in links), key=lambda line: -abs(line.mean))[: _MOST_LINKS - 1])
        groups = [[link] for link in links if link.cost in shown] + [[link for link in links if link.cost not in shown]]
    else:
        groups = [[link] for link in links]
    labels = [_link_label(group) for group in groups]

    def steps(lines: list[list[Line | None]], whole: Line) -> list[Step]:
        sums = (sum(line.mean for line in group if line is not None) for group in lines)
        return [
            *((label, value, False) for label, value in zip(labels, sums, strict=True)),
            (cost.label, whole.mean, True),
        ]

    scale = scale_for([cost.mean], ledger.unit_of(cost))
    title = f"{plant.name}: {scale.with_unit(cost.mean)}"
    costs = steps([[link.cost for link in group] for group in groups], cost)
    what = f"Cost in {plant.basis.year}"
    if intensity is None:
        return _waterfall(title, costs, scale, what, SKY, from_zero=True)
    figure, axes = new_chart(title, 1.1 + 0.25 * len(costs))
    left, right = split(axes, 1, 2, sharey=True)
    left.set_yticks(range(len(costs)), [short(label) for label, _, _ in costs])
    left.set_ylim(len(costs) - 0.4, -0.6)
    carbon = emission_scale(ledger, intensity, [link.emitted for link in links])
    emissions = steps([[link.emitted for link in group] for group in groups], intensity)
    panels = ((left, costs, scale, what, SKY), (right, emissions, carbon, "Emissions", GREEN))
    for panel, shown_steps, its_scale, quantity, color in panels:
        _draw_steps(panel, shown_steps, its_scale, color, from_zero=True)
        panel.set_xlabel(with_unit(quantity, its_scale.unit.replace("_", " ")))
        panel.tick_params(axis="y", length=0)
        panel.grid(axis="x")
        panel.margins(x=0.4)
    return figure


def _link_label(group: list[Link]) -> str:
    if len(group) > 1:
        return f"{len(group)} smaller links"
    label, left = group[0].cost.label, group[0].energy_left
    return label if left is None else f"{label}, {percent(left.mean, decimals=0)} energy left"
