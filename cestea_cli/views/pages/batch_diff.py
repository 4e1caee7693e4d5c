"""The difference between two sets of plants."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from cestea_cli.diagnostics import some_of
from cestea_cli.studies.batch_diff.moves import STATUSES, BatchDiffData, Move, SharedChange
from cestea_cli.studies.diff.changed_inputs import Change
from cestea_cli.views.blocks import Bullets, Heading, Page, Paragraph, Table, View
from cestea_cli.views.findings import diagnostic_data, in_brief, once_per_cause
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import Scale, scale_for
from cestea_cli.views.pages.diff import change_data, contribution_data, describe_changes, relative_change

_PLANTS_SHOWN, _PLANTS_NAMED, _REASONS_SHOWN, _CHANGES_SHOWN = 100, 20, 4, 10


def batch_diff_view(diff: BatchDiffData) -> View:
    return View(lambda: _page(diff), lambda: _data(diff), lambda: _rows(diff))


def _page(diff: BatchDiffData) -> Page:
    counts = Counter(move.status for move in diff.plants)
    listed = [move for move in diff.plants if move.status != "unchanged"]
    summary = ", ".join(f"{counts[status]:,} {status}" for status in STATUSES if counts[status])
    page: Page = [Heading(f"{diff.before} → {diff.after}"), Paragraph(f"Plants: {summary}.", "strong")]
    if above := sum(move.is_above_limit for move in listed):
        page.append(Paragraph(f"{above:,} moved by more than the limit of {diff.limit}.", "bad"))
    if still := [move.name for move in diff.plants if move.status == "unchanged" and move.inputs]:
        page.append(Paragraph(f"Other inputs differ, but the result is the same, in {some_of(still)}."))
    of_unchanged = (note for move in diff.plants if move.status == "unchanged" and move.inputs for note in move.notes)
    page += [Paragraph(note) for note in dict.fromkeys((*of_unchanged, *diff.notes))]
    if listed:
        page.append(_table(listed))
    shared = {change for each in diff.shared for change in each.changes}
    reasons = [_reasons(move, shared) for move in listed[:_PLANTS_SHOWN] if move.contributions]
    causes = once_per_cause([(move.name, None, move.errors) for move in listed], names_all=True)
    lists = (
        Bullets("Changes that plants share", list(map(_shared_text, diff.shared[:_PLANTS_SHOWN]))),
        Bullets("Why each plant moved", reasons),
        Bullets("Failed", [f"{found.place or ''}: {in_brief(found)}".lstrip(": ") for found in causes[:_PLANTS_SHOWN]]),
    )
    return [*page, *(each for each in lists if each.items)]


def _scale(move: Move) -> Scale:
    assert move.headline is not None
    line = move.headline
    return scale_for((line.before, line.after), line.unit, line.name).showing(line.change, 2)


def _table(moves: list[Move]) -> Table:
    lines = {move.headline.label for move in moves if move.headline is not None}
    title = f"{lines.pop()}, largest move first" if len(lines) == 1 else "Largest move first"
    table = Table(title, ["plant", "", "before", "after", "change", "", ""], "<<>>>><")
    for move in moves[:_PLANTS_SHOWN]:
        cells = []
        if (line := move.headline) is not None:
            scale = _scale(move)
            ends = ("" if math.isnan(value) else scale(value) for value in (line.before, line.after))
            moved = ("", "") if math.isnan(line.change) else (scale(line.change, True), relative_change(line.relative))
            cells = [*ends, *moved, f"{scale.unit} ({line.label})" if lines else scale.unit]
        status = "above limit" if move.is_above_limit else move.status
        table.add(move.name, status, *cells, tone="bad" if move.is_above_limit or move.errors else "")
    if len(moves) > _PLANTS_SHOWN:
        table.caption = f"{len(moves) - _PLANTS_SHOWN:,} more plants are in --format csv."
    return table


def _shared_text(shared: SharedChange) -> str:
    changes = some_of((f"{change.path} {describe_changes([change])}" for change in shared.changes), _CHANGES_SHOWN)
    count = f"{len(shared.plants):,} plants: " if shared.plants[1:] else ""
    where = f"{shared.file}: " if shared.file else ""
    return f"{where}{changes}. It moved {count}{some_of(shared.plants, _PLANTS_NAMED)}."


def _reasons(move: Move, shared: set[Change]) -> str:
    """List the largest contributions. A shared change is described once, above, and so is only named here."""
    scale, parts = _scale(move), []
    for part in move.contributions[:_REASONS_SHOWN]:
        detail = "" if shared.issuperset(part.changes) else f" ({describe_changes(part.changes)})"
        parts.append(f"{part.label}{detail} {scale.with_unit(part.value, True)}")
    if rest := move.contributions[_REASONS_SHOWN:]:
        parts.append(f"{len(rest):,} more {scale.with_unit(math.fsum(part.value for part in rest), True)}")
    return " ".join([f"{move.name}: {'; '.join(parts)}.", *move.notes])


def _values(move: Move) -> dict[str, Any]:
    if (line := move.headline) is None:
        return dict.fromkeys(("before", "after", "change", "relative", "line", "unit"))
    is_pair = not math.isnan(line.change)
    figures = {
        "before": line.before,
        "after": line.after,
        "change": line.change,
        "relative": line.relative if is_pair else None,
    }
    return {key: number(value) for key, value in figures.items()} | {"line": line.name, "unit": line.unit}


def _data(diff: BatchDiffData) -> dict[str, Any]:
    plants = [
        {
            "name": move.name,
            "status": move.status,
            **_values(move),
            "above_limit": move.is_above_limit,
            "contributions": list(map(contribution_data, move.contributions)),
            "inputs": list(map(change_data, move.inputs)),
            "notes": move.notes,
            "errors": list(map(diagnostic_data, move.errors)),
        }
        for move in diff.plants
    ]
    shared = [
        {"file": each.file, "inputs": list(map(change_data, each.changes)), "plants": each.plants}
        for each in diff.shared
    ]
    return {"before": diff.before, "after": diff.after, "plants": plants, "shared": shared, "notes": diff.notes}


def _rows(diff: BatchDiffData) -> Iterator[list[Any]]:
    yield ["name", "status", "before", "after", "change", "relative", "line", "unit", "largest_cause", "error"]
    for move in diff.plants:
        cause = move.contributions[0].label if move.contributions else ""
        yield [move.name, move.status, *_values(move).values(), cause, "; ".join(map(str, move.errors))]
