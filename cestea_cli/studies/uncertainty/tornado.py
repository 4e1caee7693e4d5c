"""One input at a time: the tornado."""

import math
from collections.abc import Container
from dataclasses import dataclass

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed import CostedPlant
from cestea_cli.diagnostics import Place, refuse
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.document import Document
from cestea_cli.studies.uncertainty.declared import Uncertain, read_uncertainty
from cestea_cli.studies.uncertainty.swings import Swing, declared_swings, evaluate_swings
from cestea_cli.studies.varying import Advance, find_line, free_discarded, inputs_of, no_progress

DEFAULT_SHARE = 0.1
_LOOKED_UP = (
    "basis.cost_index.",
    "basis.exchange_rates.",
    "exchange.",
    "finance.construction.",
    "finance.depreciation.",
)


@dataclass
class Tornado:
    """`share` is None if the ends are the declared uncertainties'."""

    plant: CostedPlant
    line: Line
    share: float | None
    swings: list[Swing]


def tornado(
    plant: CostedPlant,
    line_name: str | None,
    share: float | None,
    advance: Advance = no_progress,
    uncertain: list[Uncertain] | None = None,
    held: Container[str] = (),
) -> Tornado:
    """`uncertain` is the plant's own block, for a caller that has read it already. Inputs in `held` do not move."""
    line = find_line(plant, line_name)
    if math.isnan(line.mean):
        raise refuse(
            "range",
            f"{line.name} has no value for the plant as written",
            "choose another line",
            Place(plant.document.file),
        )
    if share is None and plant.root.section("uncertainty").node:
        if uncertain is None:
            uncertain = read_uncertainty(plant)[1]
            free_discarded(len(plant.ledger.lines))
        swings = declared_swings(plant, line, [entry for entry in uncertain if entry.line.name not in held], advance)
    else:
        share = DEFAULT_SHARE if share is None else share
        if (horizon := _horizon_lacking(plant, share)) is not None:
            plant = build_plant(plant.document, horizon=horizon)
            line = plant.ledger[line.name]
        swings = [_around(found, share) for found in free_inputs(plant, line) if found.name not in held]
        evaluate_swings(plant, line, swings, advance)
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


def build_for_swings(document: Document, share: float | None) -> CostedPlant:
    """The plant with all the years that its tornado needs, which then has no need of a second copy beside it."""
    plant = build_plant(document)
    is_declared = share is None and plant.root.section("uncertainty").node
    if is_declared or (horizon := _horizon_lacking(plant, share or DEFAULT_SHARE)) is None:
        return plant
    size = len(plant.ledger.lines)
    del plant
    free_discarded(size)
    return build_plant(document, horizon=horizon)


def _horizon_lacking(plant: CostedPlant, share: float) -> int | None:
    """The years to lay out for a longer lifetime, unless the plant has them or needs none."""
    if not (timeline := plant.inputs.timeline).is_laid_out:
        return None
    # The lifetime may be a formula that grows faster than its inputs.
    horizon = min(math.ceil(timeline.lifetime.mean * (1 + share) ** 4), limits.CASH_FLOW_YEARS)
    return horizon if horizon > len(timeline.years) else None


def free_inputs(plant: CostedPlant, *nodes: Expr) -> list[Line]:
    """The inputs beneath these nodes that are moved when none is declared uncertain.

    The library's figures for a technology are not among them: its cost factor moves them all.
    """
    technologies = {item.section.path for item in plant.items if item.technology}

    def is_of_technology(line: Line) -> bool:
        return line.name.partition(".sources.")[0] in technologies and not (line.place and line.place.by_user)

    return [line for line in inputs_of(*nodes).values() if _is_free(line) and not is_of_technology(line)]


def _is_free(line: Line) -> bool:
    """Counts, exchange rates, indices and the rows of the method's factor tables are left as they are."""
    assert line.place is not None
    is_table_factor = line.name.startswith("factors.") and line.name.count(".") > 1 and not line.place.by_user
    return (
        line.is_number and line.mean != 0 and not (is_table_factor or line.is_count or line.name.startswith(_LOOKED_UP))
    )


def _around(line: Line, share: float) -> Swing:
    """From (1 − share) to (1 + share) times the input as written, but within a bound that it may touch."""
    low, high = sorted((line.mean * (1 - share), line.mean * (1 + share)))
    if (bounds := line.bounds) is None:
        return Swing(line, (low, high))
    ends = (
        max(low, bounds.low) if bounds.low_included else low,
        min(high, bounds.high) if bounds.high_included else high,
    )
    return Swing(line, ends, remark="" if ends == (low, high) else "held at its limit")
