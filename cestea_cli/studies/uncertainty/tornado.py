"""One input at a time: the tornado."""

import math
from dataclasses import dataclass

import numpy as np

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place, refuse
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.studies.uncertainty.declared import read_uncertainty
from cestea_cli.studies.varying import Advance, Evaluator, find_line, inputs_of, no_progress, pinned

DEFAULT_SHARE = 0.1
_INPUTS_AT_ONCE = 512
_LOOKED_UP = ("basis.cost_index.", "basis.exchange_rates.", "exchange.", "finance.construction.")


@dataclass
class Swing:
    """The line's value at the low and the high end of one input; NaN, with a `remark`, where it has none."""

    input: Line
    ends: tuple[float, float]
    values: tuple[float, float] = (math.nan, math.nan)
    remark: str = ""

    def width(self, base: float) -> float:
        known = [base, *(value for value in self.values if not math.isnan(value))]
        return max(known) - min(known)


@dataclass
class Tornado:
    """`share` is None if the ends are the declared uncertainties'."""

    plant: CostedPlant
    line: Line
    share: float | None
    swings: list[Swing]


def tornado(plant: CostedPlant, line_name: str | None, share: float | None, advance: Advance = no_progress) -> Tornado:
    line = find_line(plant, line_name)
    if math.isnan(line.mean):
        raise refuse(
            "range",
            f"{line.name} has no value for the plant as written",
            "choose another line",
            Place(plant.document.file),
        )
    if share is None and plant.root.section("uncertainty").node:
        swings = _declared(plant, line)
    else:
        share = DEFAULT_SHARE if share is None else share
        if plant.schedule is not None:
            # The lifetime may be a formula that grows faster than its inputs.
            plant = build_plant(plant.document, horizon=math.ceil(plant.schedule.lifetime.mean * (1 + share) ** 4))
            line = plant.ledger[line.name]
        swings = [_around(found, share) for found in inputs_of(line).values() if _is_free(found)]
        _evaluate(plant, line.name, swings, advance)
    if not swings:
        raise refuse(
            "nothing-uncertain", f"no input can move {line.name}", "choose another line", Place(plant.document.file)
        )
    return Tornado(
        plant,
        line,
        share,
        sorted(
            swings, key=lambda swing: (-round(swing.width(line.mean) / (abs(line.mean) or 1), 12), swing.input.name)
        ),
    )


def _is_free(line: Line) -> bool:
    """Counts, exchange rates, indices and the rows of the method's factor tables are left as they are."""
    assert line.place is not None
    is_table_factor = line.name.startswith("factors.") and line.name.count(".") > 1 and not line.place.by_user
    return (
        line.is_number and line.mean != 0 and not (is_table_factor or line.is_count or line.name.startswith(_LOOKED_UP))
    )


def _around(line: Line, share: float) -> Swing:
    low, high = sorted((line.mean * (1 - share), line.mean * (1 + share)))
    if (bounds := line.bounds) is None:
        return Swing(line, (low, high))
    ends = (
        max(low, bounds.low) if bounds.low_included else low,
        min(high, bounds.high) if bounds.high_included else high,
    )
    return Swing(line, ends, remark="" if ends == (low, high) else "held at its limit")


def _declared(plant: CostedPlant, line: Line) -> list[Swing]:
    """Each input gets a plant of its own, so that the others stay as they are written."""
    swings = []
    for entry in read_uncertainty(plant)[1]:
        path, ends = entry.line.name, entry.distribution.extremes()
        if entry.line.is_count:
            ends = round(ends[0]), round(ends[1])
        own = pinned(plant.document, {path: [Text.at(entry.line.written, entry.place)]})
        swings.append(Swing(own.ledger[path], ends))
        _evaluate(own, line.name, swings[-1:], no_progress)
    return swings


def _evaluate(plant: CostedPlant, line_name: str, swings: list[Swing], advance: Advance) -> None:
    for start in range(0, len(swings), _INPUTS_AT_ONCE):
        batch = swings[start : start + _INPUTS_AT_ONCE]
        columns = [np.full(2 * len(batch), swing.input.mean) for swing in batch]
        for at, swing in enumerate(batch):
            columns[at][2 * at : 2 * at + 2] = swing.ends
        outcome = Evaluator(plant, [swing.input for swing in batch], [plant.ledger[line_name]])(columns, 2 * len(batch))
        for at, swing in enumerate(batch):
            low, high = outcome.values[0][2 * at : 2 * at + 2].tolist()
            undefined = f"{line_name} has no single value" * (math.isnan(low) or math.isnan(high))
            swing.values, swing.remark = (
                (low, high),
                outcome.reason(2 * at) or outcome.reason(2 * at + 1) or undefined or swing.remark,
            )
        advance(len(batch))
