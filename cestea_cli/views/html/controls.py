"""The inputs of the what-if panel: which can be changed, in which unit, and which matter most."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Bounds, Line
from cestea_cli.ledger.program import Graph, Program
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.reading.overrides import resolve_path
from cestea_cli.plant.reading.schema import Schema
from cestea_cli.studies.evaluator import owner_of
from cestea_cli.studies.uncertainty.sensitivity import DEFAULT_SHARE, free_inputs
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.views.html.model import PageModel
from cestea_cli.views.labels import path_label

_NOT_INPUTS = ("scenarios", "uncertainty", "expect", "results", "variants", "skip_variants")
_TEXTS = ("name", "description", "citation", "label")
_INPUTS_AT_ONCE, _SLIDER_STEPS = 512, 100
_NEVER_OFFERED = re.compile(r"[._](lhv|hhv|density|cost_index|design_hours)$|\.by_year\.")
_ASKED_FIRST = re.compile(r"^(economics|parameters)\.|\.(cost_factor|price\.factor)$")
_WEIGHT_OF_OTHERS = 0.15
"""A reader asks about prices, costs and the main assumptions first, and about other inputs if they matter far more."""


@dataclass
class Control:
    """One input of one plant. `value` is in `unit`, and `factor` times the value of its line.

    `fixed` is the reason why the page cannot change it. `effect` is its relative effect on the plant's headline.
    """

    path: str
    label: str
    written: str
    fixed: str = ""
    value: float = 0
    unit: str = ""
    factor: float = 1
    slider: tuple[float, float, float] = (0, 1, 1)
    effect: float = 0


def controls_of(model: PageModel, headline: Expr) -> list[Control]:
    """Return a control for every input: first the numbers, and then the choices, which are all fixed."""
    plant = model.plant
    inputs = [line for line in plant.ledger.lines.values() if line.place is not None]
    controls = {line.name: _control(model, line) for line in inputs if not line.name.startswith(_NOT_INPUTS)}
    candidates = [
        line for line in free_inputs(plant, headline) if line.name in controls and _may_be_offered(plant, line)
    ]
    free = [line for line in candidates if not controls[line.name].fixed]
    for line, effect in zip(free, _effects(free, headline), strict=True):
        is_asked_first = line.unit.money or line.unit.power_of("money") or _ASKED_FIRST.search(line.local_name)
        controls[line.name].effect = effect if is_asked_first else effect * _WEIGHT_OF_OTHERS
    for line in candidates:
        if line.name in model.fixed and line.place and line.place.by_user:
            controls[line.name].effect = 1
    reason = "it is a choice that shapes the model, which only cestea can build again."
    choices = {**plant.inputs.assumed, **dict(_choices(plant, plant.document.root, ""))}
    fixed = (
        Control(path, path_label(plant, path), word, reason) for path, word in choices.items() if path not in controls
    )
    return [*controls.values(), *fixed]


def _may_be_offered(plant: CostedPlant, line: Line) -> bool:
    """Leave physical constants to the search, and the figures of an item's sources if a cost factor moves them all."""
    item, is_of_source, _ = line.name.partition(".sources.")
    return not _NEVER_OFFERED.search(line.name) and not (is_of_source and f"{item}.cost_factor" in plant.ledger)


def _schema_at(plant: CostedPlant, path: str) -> Schema | None:
    try:
        return resolve_path(plant.document.root, path)[1]
    except BadValueError:
        return None


def _choices(plant: CostedPlant, block: Block, prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in block.items():
        if isinstance(value, Block) and key not in _NOT_INPUTS:
            yield from _choices(plant, value, f"{prefix}{key}.")
        elif isinstance(value, Text) and key not in _TEXTS and key != "file" and prefix + key not in plant.ledger:
            yield prefix + key, str(value)


def _control(model: PageModel, line: Line) -> Control:
    plant = model.plant
    control = Control(line.name, path_label(plant, line.name), figure(line.mean), unit=plant.ledger.unit_of(line))
    if not line.is_number:
        control.fixed = f"it is calculated as {line.written.lstrip('= ')}. Change the inputs of that formula."
        return control
    control.factor, control.unit = _field_unit(plant, line)
    control.value = float(f"{line.mean * control.factor:.15g}")
    control.written = figure(control.value, 6)
    if line.name in model.fixed:
        control.fixed = model.fixed[line.name]
    elif "x-unit" not in (_schema_at(plant, line.name) or {}):
        control.fixed = "it is a figure from the library, which a plant file cannot replace by this path."
    else:
        control.slider = _slider(control, line.bounds or Bounds())
    return control


def _field_unit(plant: CostedPlant, line: Line) -> tuple[float, str]:
    """Return the factor from the line's value to the field's, and the unit with which `--set` takes that number.

    This is the unit that was written, since the line's own has lost its percent sign and the year of the basis.
    """
    own, owner = plant.ledger.unit_of(line), owner_of(plant, line.name)
    try:
        unit = parse_quantity(line.written).unit
        factor = 1 / owner.inputs.value_for(line.local_name, Quantity(1, unit)) if ("%", 1) in unit.symbols else 1
    except BadValueError:
        return 1, own
    text = unit.named(owner.basis.currency)
    return factor, own if not unit.symbols or own.startswith(f"{text}/") else text


def _slider(control: Control, bounds: Bounds) -> tuple[float, float, float]:
    """Return the ends and the step of a slider from half of the value to one and a half times the value."""
    lowest, highest = bounds.low * control.factor, bounds.high * control.factor
    reach = abs(control.value) / 2 or (10 if "%" in control.unit else min(highest, 100))
    step = 10 ** math.floor(math.log10(2 * max(reach, 1e-300) / _SLIDER_STEPS))
    step = max(step, 1) if bounds.whole else step
    low = max(
        math.floor((control.value - reach) / step), math.ceil(lowest / step) if math.isfinite(lowest) else -math.inf
    )
    high = min(
        math.ceil((control.value + reach) / step), math.floor(highest / step) if math.isfinite(highest) else math.inf
    )
    low += not bounds.allows(low * step / control.factor)
    high -= not bounds.allows(high * step / control.factor)
    return float(f"{low * step:.12g}"), float(f"{high * step:.12g}"), step


def _effects(inputs: list[Line], headline: Expr) -> Iterator[float]:
    """Yield the relative change of the headline when each input in turn is a tenth lower."""
    graph = Graph([headline])
    for start in range(0, len(inputs), _INPUTS_AT_ONCE):
        batch = inputs[start : start + _INPUTS_AT_ONCE]
        lowered = 1 - DEFAULT_SHARE * np.eye(len(batch))
        (values,) = Program(batch, [headline], graph)(
            [line.mean * row for line, row in zip(batch, lowered, strict=True)]
        )
        changes = np.abs(np.broadcast_to(values, len(batch)) - headline.mean) / (abs(headline.mean) or 1)
        yield from np.nan_to_num(changes, posinf=0).tolist()
