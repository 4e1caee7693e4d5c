"""The outcome of `optimize`: before and after, and what limits each value."""

import math
from collections.abc import Iterator
from typing import Any

from cestea_cli.studies.optimize.optimum import Chosen, OptimumData
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bullets, Page, Paragraph, Table, Tone, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import percent, scale_for
from cestea_cli.views.pages.plant_tables import heading

_LINES = (
    "lcop",
    "tcop",
    "fci",
    "production",
    "variable.grid",
    "operation.electrolyzer.full_load_hours",
    "operation.synthesis.full_load_hours",
    "operation.curtailment",
    "operation.grid.purchased",
    "operation.grid.sold",
)
_LONGEST_BOUND = 16


def optimum_view(optimum: OptimumData) -> View:
    ledger = optimum.after.ledger
    names = [name for name in dict.fromkeys([optimum.line, *_LINES]) if name in ledger]

    def before(name: str) -> float:
        return optimum.before.get(name, math.nan)

    def page() -> Page:
        results = Table("Results, at the mean", ["", "before", "after", "", "change"], "<>><>")
        for name in names:
            old, new = before(name), ledger[name].mean
            scale = scale_for((old, new), ledger.unit_of(ledger[name]), name)
            change = percent((new - old) / abs(old), signed=True) if old and math.isfinite(old) else ""
            tone: Tone = "strong" if name == optimum.line else ""
            results.add(ledger[name].label, scale(old), scale(new), scale.unit, change, tone=tone)
        goal = f"the {'highest' if optimum.is_maximum else 'least'} {ledger[optimum.line].label}"
        notes = list(_notes(optimum))
        page: Page = [heading(optimum.after, goal), _choices(optimum), results, Paragraph(_verdict(optimum))]
        return [*page, Bullets("Notes", notes)] if notes else page

    def data() -> dict[str, Any]:
        lines = {
            name: {
                "before": number(before(name)),
                "after": number(ledger[name].mean),
                "unit": ledger.unit_of(ledger[name]),
            }
            for name in names
        }
        about = {"line": optimum.line, "goal": "max" if optimum.is_maximum else "min", **lines[optimum.line]}
        return about | {
            "local": optimum.is_local,
            "inputs": {each.choice.path: _input_data(each) for each in optimum.chosen},
            "lines": lines,
            "notes": list(_notes(optimum)),
        }

    def rows() -> Iterator[list[Any]]:
        yield ["kind", "name", "before", "after", "unit", "bound"]
        for each in optimum.chosen:
            yield ["input", each.choice.path, number(each.before), each.after, str(each.choice.unit), each.bound]
        for name in names:
            yield ["line", name, number(before(name)), number(ledger[name].mean), ledger.unit_of(ledger[name]), ""]

    return View(page, data, rows)


def _input_data(chosen: Chosen) -> dict[str, Any]:
    choice = chosen.choice
    values = {"before": number(chosen.before), "after": chosen.after, "unit": str(choice.unit)}
    return values | {"min": choice.low, "max": number(choice.high), "bound": chosen.bound or None}


def _label(optimum: OptimumData, chosen: Chosen) -> str:
    operation, choice = optimum.after.operation, chosen.choice
    if operation is not None and choice.part:
        return operation.parts.sized[choice.part].name
    return path_label(optimum.after, choice.path)


def _choices(optimum: OptimumData) -> Table:
    table = Table("Chosen", ["", "before", "after", "", "bound"], "<>><<")
    for each in optimum.chosen:
        bound = each.bound if len(each.bound) <= _LONGEST_BOUND else "see the notes"
        if each.bound == "the range":
            bound = "low end of the range" if each.after == each.choice.low else "high end of the range"
        elif each.bound == "zero":
            bound = "zero: not built"
        table.add(_label(optimum, each), figure(each.before, 6), figure(each.after, 6), str(each.choice.unit), bound)
    return table


def _verdict(optimum: OptimumData) -> str:
    bounds = "" if any(each.bound for each in optimum.chosen) else "No bound binds. "
    if not optimum.is_local:
        # Capacities' costs add up. Other inputs may multiply, and then their shapes one by one prove nothing.
        is_global = len(optimum.chosen) == 1 or all(each.choice.part for each in optimum.chosen)
        return f"{bounds}The costs are convex in each choice{', so no other values do better' if is_global else ''}."
    curved = ", ".join(_label(optimum, each) for each in optimum.chosen if not each.is_convex)
    return f"{bounds}The optimum is local: it is the best that was found, but the costs are not convex in {curved}."


def _notes(optimum: OptimumData) -> Iterator[str]:
    if optimum.fault is not None:
        yield f"As it is written the plant has no result: {optimum.fault.path}: {optimum.fault.message}."
    for each in optimum.chosen:
        if len(each.bound) > _LONGEST_BOUND:
            yield f"{_label(optimum, each)} is at a limit: {each.bound}."
    if optimum.held:
        yield f"{optimum.held} is kept, since neither product.rate nor a limit sets the plant's size."
    if optimum.outdated_expectations:
        yield f"The optimum leaves the expected range of {', '.join(optimum.outdated_expectations)}."
    if optimum.after.operation is not None:
        yield "The dispatch has perfect foresight, and the sizes fit this one year with no margin."
