"""The difference between two plants."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from cestea_cli.studies.diff.attribution import Contribution
from cestea_cli.studies.diff.changed_inputs import Change
from cestea_cli.studies.diff.compare import Diff, LineChange
from cestea_cli.studies.result import RETURNS, TOTALS
from cestea_cli.views.blocks import Bar, Heading, Page, Paragraph, Segment, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import percent, scale_for

_STEPS_SHOWN = 15
_SHOWN_PREFIXES = ("equipment", "variable", "fixed", "results")


def diff_view(diff: Diff) -> View:
    return View(lambda: _page(diff), lambda: diff_data(diff), lambda: _rows(diff))


def waterfall_steps(diff: Diff) -> list[Contribution]:
    """The contributions that moved the line, with the smallest gathered into one."""
    size = max(abs(diff.headline.before), abs(diff.headline.after))
    steps = [part for part in diff.contributions if abs(part.value) > 1e-11 * size]
    if len(steps) <= _STEPS_SHOWN:
        return steps
    rest = steps[_STEPS_SHOWN - 1 :]
    return [
        *steps[: _STEPS_SHOWN - 1],
        Contribution(f"{len(rest)} smaller changes", [], math.fsum(part.value for part in rest)),
    ]


def _describe(change: Change) -> str:
    if change.kind in ("added", "removed"):
        return change.kind
    before, after = change.before or "not set", change.after or "not set"
    unit = after.partition(" ")[2]
    return f"{before.removesuffix(f' {unit}') if change.kind == 'number' and unit else before} → {after}"


def _page(diff: Diff) -> Page:
    line = diff.headline
    scale = scale_for((line.before, line.after), line.unit, line.name)
    page: Page = [Heading(f"{diff.before} → {diff.after}")]
    if steps := waterfall_steps(diff):
        moved = f"{scale.with_unit(line.change, True)}, {percent(line.relative, True)}"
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
    page += [table for table in (inputs, _lines(diff.lines)) if table.rows]
    return page if diff.inputs else [*page, Paragraph("No input differs in meaning.")]


def _waterfall(diff: Diff, steps: list[Contribution]) -> Table:
    line = diff.headline
    levels = list(accumulate((step.value for step in steps), initial=line.before))
    low, span = min(levels), max(levels) - min(levels)
    at = [(level - low) / span for level in levels]
    scale = scale_for((line.before, line.after), line.unit, line.name)
    while max(abs(step.value) for step in steps) / scale.divisor < 10 ** (1 - scale.decimals) and scale.decimals < 8:
        scale = scale._replace(decimals=scale.decimals + 1)
    table = Table(f"Why {line.label} moved", ["", "", scale.unit, ""], "<<><")
    table.add("before", "", scale(line.before), Bar((Segment(at[0], at[0], "mark"),), 16), tone="strong")
    for step, start, end in zip(steps, at, at[1:], strict=False):
        detail = (
            _describe(step.changes[0])
            if len(step.changes) == 1
            else f"{len(step.changes)} changes" * bool(step.changes)
        )
        bar = Bar((Segment(min(start, end), max(start, end), "rise" if end > start else "fall"),), 16)
        table.add(step.label, detail, scale(step.value, True), bar)
    table.add("after", "", scale(line.after), Bar((Segment(at[-1], at[-1], "mark"),), 16), tone="strong")
    how = f"over {diff.sampled_orders:,} sampled orders" if diff.sampled_orders else "over every order"
    table.caption = (
        f"Shapley values: each change's effect, averaged {how} of making the changes. They add up to the total."
    )
    return table


def _lines(lines: list[LineChange]) -> Table:
    table = Table("Changed lines, at the mean", ["", "before", "after", "change", "", ""], "<>>>><")
    for line in lines:
        is_total = line.name in (*TOTALS, *RETURNS)
        if is_total or line.name.partition(".")[0] in _SHOWN_PREFIXES:
            scale = scale_for((line.before, line.after), line.unit, line.name)
            before, after = ("-" if math.isnan(value) else scale(value) for value in (line.before, line.after))
            moved = ["", ""] if math.isnan(line.change) else [scale(line.change, True), percent(line.relative, True)]
            table.add(line.name, before, after, *moved, scale.unit, tone="strong" if is_total else "")
    return table


def _line_data(line: LineChange) -> dict[str, Any]:
    values = {"before": line.before, "after": line.after, "change": line.change, "relative": line.relative}
    return {key: number(value) for key, value in values.items()} | {"unit": line.unit}


def diff_data(diff: Diff) -> dict[str, Any]:
    basis = diff.plant.basis
    return {
        "before": diff.before,
        "after": diff.after,
        "basis": {"currency": basis.currency, "year": basis.year},
        "headline": {"line": diff.headline.name, **_line_data(diff.headline)},
        "contributions": [
            {"input": part.label, "value": part.value, "paths": [change.path for change in part.changes]}
            for part in diff.contributions
        ],
        "sampled_orders": diff.sampled_orders,
        "inputs": [{"path": c.path, "kind": c.kind, "before": c.before, "after": c.after} for c in diff.inputs],
        "lines": {line.name: _line_data(line) for line in diff.lines},
        "notes": diff.notes,
    }


def _rows(diff: Diff) -> Iterator[list[Any]]:
    yield ["kind", "name", "before", "after", "change", "relative", "unit"]
    yield from (["contribution", part.label, "", "", part.value, "", diff.headline.unit] for part in diff.contributions)
    yield from (
        [c.kind if c.kind in ("added", "removed") else "input", c.path, c.before, c.after, "", "", ""]
        for c in diff.inputs
    )
    yield from (["line", line.name, *_line_data(line).values()] for line in diff.lines)
