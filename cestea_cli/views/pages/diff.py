"""The difference between two plants."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from cestea_cli.studies.diff.attribution import Contribution
from cestea_cli.studies.diff.changed_inputs import Change
from cestea_cli.studies.diff.compare import DiffData, LineChange
from cestea_cli.views.blocks import Bar, Heading, Page, Paragraph, Segment, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import Scale, scale_for_change

_STEPS_SHOWN = 15
_LINES_SHOWN = 10
_WORKINGS = (
    *("source", "sizing", "ratio", "stack", "catalyst", "supply", "labor", "staff", "flow", "balance", "cashflow"),
    *("capital", "installed", "credits", "unit", "section", "capital_charges", "capital_charge_rate"),
    *("yearly", "trend", "technology", "replaced"),
)


def diff_view(diff: DiffData) -> View:
    return View(lambda: _page(diff), lambda: diff_data(diff), lambda: _rows(diff))


def waterfall_steps(diff: DiffData) -> list[Contribution]:
    """Return the contributions that moved the line, with the smallest ones added up."""
    size = max(abs(diff.headline.before), abs(diff.headline.after))
    steps = [part for part in diff.contributions if abs(part.value) > 1e-11 * size]
    if len(steps) <= _STEPS_SHOWN:
        return steps
    rest = steps[_STEPS_SHOWN - 1 :]
    return [
        *steps[: _STEPS_SHOWN - 1],
        Contribution(f"{len(rest)} smaller changes", [], math.fsum(part.value for part in rest)),
    ]


def why_it_moved(diff: DiffData) -> str:
    label = diff.headline.label
    return f"Why {f'the {label.lower()}' if diff.headline.name == 'msp' else label} moved"


def describe_changes(changes: list[Change]) -> str:
    if len(changes) != 1:
        return f"{len(changes)} changes" if changes else ""
    change = changes[0]
    if change.kind in ("added", "removed"):
        return change.kind
    before, after = change.before or "not set", change.after or "not set"
    unit = after.partition(" ")[2]
    return f"{before.removesuffix(f' {unit}') if change.kind == 'number' and unit else before} → {after}"


def _page(diff: DiffData) -> Page:
    line = diff.headline
    scale = scale_for_change(line.before, line.after, line.unit, line.name)
    suffix = ", changed" if diff.before == diff.after and diff.inputs else ""
    page: Page = [Heading(f"{diff.before} → {diff.after}{suffix}")]
    if steps := waterfall_steps(diff):
        moved = f"{scale.with_unit(line.change, True)}, {relative_change(line.relative)}"
        page += [Paragraph(f"{line.label}: {scale(line.before)} → {scale.with_unit(line.after)} ({moved})", "strong")]
    else:
        page += [Paragraph(f"{line.label} is unchanged at {scale.with_unit(line.after)}.", "strong")]
    page += [Paragraph(note) for note in diff.notes]
    if steps:
        page.append(_waterfall(diff, steps))
    drawn = {change for step in steps if len(step.changes) == 1 for change in step.changes}
    inputs = Table("Other changed inputs" if drawn else "Changed inputs", ["", "before", "after"], "<<<")
    for change in diff.inputs:
        if change not in drawn:
            texts = {"added": ("", "added"), "removed": ("", "removed")}.get(change.kind, (change.before, change.after))
            inputs.add(change.path, *("not set" if text is None else text for text in texts))
    page += [table for table in (inputs, *_line_tables(diff)) if table.rows]
    return page if diff.inputs else [*page, Paragraph("No input differs in meaning.")]


def _waterfall(diff: DiffData, steps: list[Contribution]) -> Table:
    line = diff.headline
    levels = list(accumulate((step.value for step in steps), initial=line.before))
    low, span = min(levels), max(levels) - min(levels)
    at = [(level - low) / span for level in levels]
    scale = scale_for_change(line.before, line.after, line.unit, line.name).showing(
        max(abs(step.value) for step in steps)
    )
    table = Table(why_it_moved(diff), ["", "", scale.unit, ""], "<<><")
    table.add("before", "", scale(line.before), Bar((Segment(at[0], at[0], "mark"),), 16), tone="strong")
    for step, start, end in zip(steps, at, at[1:], strict=False):
        bar = Bar((Segment(min(start, end), max(start, end), "rise" if end > start else "fall"),), 16)
        table.add(step.label, describe_changes(step.changes), scale(step.value, True), bar)
    table.add("after", "", scale(line.after), Bar((Segment(at[-1], at[-1], "mark"),), 16), tone="strong")
    how = f"over {diff.sampled_orders:,} sampled orders" if diff.sampled_orders else "over every order"
    table.caption = (
        f"Shapley values: each change's effect, averaged {how} of making the changes. They add up to the total."
    )
    return table


def _line_tables(diff: DiffData) -> list[Table]:
    """Return the tables of changed lines. Costs are ordered by their change, and other lines by relative change."""
    groups: dict[str, list[LineChange]] = defaultdict(list)
    totals = {line.name for line in diff.plant.ledger.key_figures}
    for line in diff.lines:
        groups[_group(line.name, totals)].append(line)
    if groups["yearly"] and diff.headline.name != "msp":
        groups["msp"] = []  # they would repeat the yearly costs

    def size(line: LineChange) -> float:
        return abs(next(value for value in (line.change, line.after, line.before) if not math.isnan(value)))

    def relative(line: LineChange) -> float:
        return math.inf if math.isnan(line.relative) else abs(line.relative)

    return [
        _lines("Changed yearly costs, largest first", sorted(groups["yearly"], key=size, reverse=True), True),
        _lines("Changed equipment, largest first", sorted(groups["equipment"], key=size, reverse=True), True),
        _lines("Changed totals, largest first", sorted(groups["total"], key=relative, reverse=True), False, None),
        _lines("Changed parts of the minimum selling price", sorted(groups["msp"], key=size, reverse=True), True),
        _lines("Other changed lines, largest first", sorted(groups["other"], key=relative, reverse=True), False),
    ]


def _group(name: str, totals: set[str]) -> str:
    prefix = name.partition(".")[0]
    if prefix in ("variable", "fixed", "depreciation"):
        return "yearly"
    if prefix == "msp_part":
        return "msp"
    if name in totals:
        return "total"
    is_repeat = prefix in (*totals, "lcop_without_depreciation")
    return "equipment" if prefix == "equipment" else "" if prefix in _WORKINGS or is_repeat else "other"


def _lines(title: str, lines: list[LineChange], share_unit: bool, most: int | None = _LINES_SHOWN) -> Table:
    table, shown = Table(title, ["", "before", "after", "change", "", ""], "<>>>><"), lines[:most]
    scales = [scale_for_change(line.before, line.after, line.unit, line.name) for line in shown]
    if share_unit and scales:
        widest = max(scales, key=lambda scale: scale.divisor)
        scales = [widest.showing(min(abs(line.change) or math.inf for line in shown))] * len(shown)
    for line, scale in zip(shown, scales, strict=True):
        before, after = ("-" if math.isnan(value) else scale(value) for value in (line.before, line.after))
        moved = ["", ""] if math.isnan(line.change) else [scale(line.change, True), relative_change(line.relative)]
        table.add(line.label, before, after, *moved, scale.unit)
    if len(shown) < len(lines):
        table.caption = f"{len(lines) - len(shown):,} smaller changes are in --format csv."
    return table


def relative_change(change: float) -> str:
    return Scale(0.01, "%", 1).showing(change, 1).with_unit(change, signed=True)


def _line_data(line: LineChange) -> dict[str, Any]:
    values = {"before": line.before, "after": line.after, "change": line.change, "relative": line.relative}
    return {key: number(value) for key, value in values.items()} | {"unit": line.unit}


def contribution_data(part: Contribution) -> dict[str, Any]:
    return {"input": part.label, "value": part.value, "paths": [change.path for change in part.changes]}


def change_data(change: Change) -> dict[str, Any]:
    return {"path": change.path, "kind": change.kind, "before": change.before, "after": change.after}


def diff_data(diff: DiffData) -> dict[str, Any]:
    basis = diff.plant.basis
    return {
        "before": diff.before,
        "after": diff.after,
        "basis": {"currency": basis.currency, "year": basis.year},
        "headline": {"line": diff.headline.name, **_line_data(diff.headline)},
        "contributions": list(map(contribution_data, diff.contributions)),
        "sampled_orders": diff.sampled_orders,
        "inputs": list(map(change_data, diff.inputs)),
        "lines": {line.name: _line_data(line) for line in diff.lines},
        "notes": diff.notes,
    }


def _rows(diff: DiffData) -> Iterator[list[Any]]:
    yield ["kind", "name", "before", "after", "change", "relative", "unit"]
    yield from (["contribution", part.label, "", "", part.value, "", diff.headline.unit] for part in diff.contributions)
    yield from (
        [c.kind if c.kind in ("added", "removed") else "input", c.path, c.before, c.after, "", "", ""]
        for c in diff.inputs
    )
    yield from (["line", line.name, *_line_data(line).values()] for line in diff.lines)
