"""The outcome of `optimize`: before and after, and what limits each value."""

import math
from collections.abc import Iterator
from typing import Any

from cestea_cli.plant.values.labels import label_of
from cestea_cli.studies.evaluator import owner_of
from cestea_cli.studies.optimize.constraints import ConstraintEffect
from cestea_cli.studies.optimize.optimum import Chosen, OptimumData, RuleCost
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bullets, Page, Paragraph, Table, Tone, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import amount, percent, scale_for
from cestea_cli.views.pages.operation import weather_blocks
from cestea_cli.views.pages.plant_tables import heading

_LINES = ("lcop", "tcop", "fci", "production", "variable.grid")
_LONGEST_BOUND = 16


def optimum_view(optimum: OptimumData) -> View:
    ledger = optimum.after.ledger
    names = [name for name in dict.fromkeys(_shown_lines(optimum)) if name in ledger]

    def before(name: str) -> float:
        return optimum.before.get(name, math.nan)

    def page() -> Page:
        results = Table("Results, at the mean", ["", "before", "after", "", "change"], "<>><>")
        for name in names:
            old, new = before(name), ledger[name].mean
            scale = scale_for((old, new), ledger.unit_of(ledger[name]), name)
            change = percent((new - old) / abs(old), signed=True) if old and math.isfinite(old) else ""
            tone: Tone = "strong" if name == optimum.line else ""
            results.add(
                _in_plant(optimum, name, ledger[name].label), scale(old), scale(new), scale.unit, change, tone=tone
            )
        goal = f"the {'highest' if optimum.is_maximum else 'least'} {ledger[optimum.line].label}"
        notes = list(_notes(optimum))
        page: Page = [heading(optimum.after, goal), _choices(optimum), results]
        limits = [_effect(optimum, each) for each in optimum.constraints]
        limits += [_rule_cost(optimum, rule) for rule in optimum.rules]
        page += [*weather_blocks(optimum.after), *([Bullets("Constraints", limits)] if limits else [])]
        page.append(Paragraph(_verdict(optimum)))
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
            "why_local": optimum.why_local or None,
            "constraints": [_constraint_data(optimum, each) for each in optimum.constraints],
            "rules": {
                rule.path: {"without": number(rule.without), "cost": number(optimum.cost_of(rule))}
                for rule in optimum.rules
            },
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
        for effect in optimum.constraints:
            kind, unit = "at_least" if effect.is_floor else "at_most", ledger.unit_of(ledger[effect.line])
            yield [kind, effect.line, None, effect.limit, unit, "binds" if effect.binds else ""]

    return View(page, data, rows)


def _shown_lines(optimum: OptimumData) -> Iterator[str]:
    yield from (optimum.line, *(each.line for each in optimum.constraints), *_LINES)
    for plant in optimum.after.plants:
        if plant.operation is not None:
            prefix, layout = f"{plant.ledger.prefix}operation", plant.operation.parts.layout
            yield from (f"{prefix}.{part.id}.full_load_hours" for part in layout.of_kind("converter"))
            yield f"{prefix}.curtailment"
            yield from (
                f"{prefix}.{part.id}.{way}" for part in layout.of_kind("market") for way in ("purchased", "sold")
            )


def _rule_cost(optimum: OptimumData, rule: RuleCost) -> str:
    if math.isnan(rule.without):
        return f"{rule.label}: without this rule, no optimum was found."
    line = optimum.after.ledger[optimum.line]
    scale = scale_for([line.mean], optimum.after.ledger.unit_of(line), line.name)
    cost, without = scale.with_unit(optimum.cost_of(rule)), scale.with_unit(rule.without)
    return f"{rule.label} costs {cost}: a plant that is sized without this rule reaches {without}."


def _input_data(chosen: Chosen) -> dict[str, Any]:
    choice = chosen.choice
    values = {"before": number(chosen.before), "after": chosen.after, "unit": str(choice.unit)}
    return values | {"min": choice.low, "max": number(choice.high), "bound": chosen.bound or None}


def _constraint_data(optimum: OptimumData, effect: ConstraintEffect) -> dict[str, Any]:
    ledger = optimum.after.ledger
    return {
        "line": effect.line,
        "at_least" if effect.is_floor else "at_most": effect.limit,
        "value": number(ledger[effect.line].mean),
        "unit": ledger.unit_of(ledger[effect.line]),
        "binds": effect.binds,
        "relaxed_to": number(effect.relaxed_to),
        "saving": number(effect.saving),
        "shadow_price": number(effect.shadow_price),
    }


def _effect(optimum: OptimumData, effect: ConstraintEffect) -> str:
    ledger = optimum.after.ledger
    line, objective = ledger[effect.line], ledger[optimum.line]
    ends = [end for end in (effect.limit, effect.relaxed_to) if math.isfinite(end)]
    scale = scale_for(ends, ledger.unit_of(line), line.name).parting(ends)
    rule = f"{line.label} {'≥' if effect.is_floor else '≤'} {scale.with_unit(effect.limit)}"
    if not effect.binds:
        return f"{rule} does not bind."
    relaxed = f"Relaxing it to {scale.with_unit(effect.relaxed_to)}" if len(ends) > 1 else "Removing it"
    if math.isnan(effect.saving):
        return f"{rule} binds. {relaxed} leaves no optimum."
    saving = amount(effect.saving, ledger.unit_of(objective), objective.name)
    return f"{rule} binds. {relaxed} would {'raise' if optimum.is_maximum else 'lower'} {objective.label} by {saving}."


def _label(optimum: OptimumData, chosen: Chosen) -> str:
    owner, choice = owner_of(optimum.after, chosen.choice.operation), chosen.choice
    if owner.operation is None or not choice.part:
        return path_label(optimum.after, choice.path)
    return _in_plant(optimum, choice.operation, owner.operation.parts.sized[choice.part].name)


def _in_plant(optimum: OptimumData, path: str, label: str) -> str:
    """Put the supplier's name before the label of something that belongs to a supplier."""
    prefix = owner_of(optimum.after, path).ledger.prefix
    return f"{label_of(prefix.split('.')[-2])}: {label}" if prefix else label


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
    is_limited = any(each.bound for each in optimum.chosen) or optimum.constraints
    bounds = "" if is_limited else "No bound binds. "
    if optimum.is_local:
        return f"{bounds}The optimum is local: it is the best that was found, but {optimum.why_local}."
    return f"{bounds}The optimum is global: the problem is convex, so no other values do better."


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
    if any(each.operation is not None for each in optimum.after.plants):
        yield "The dispatch has perfect foresight, and the sizes fit the hours given with no margin."
