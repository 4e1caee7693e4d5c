"""What the user's constraints do to an optimum: which bind, what relaxing each saves, and which conflict."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, input_error
from cestea_cli.ledger.operations import Value
from cestea_cli.studies.optimize.search import Search
from cestea_cli.studies.targets import Target
from cestea_cli.units.numbers import figure

_RELAXATION = 0.01
_TIGHT = 1e-3
_NEGLIGIBLE = 1e-6


class ConstraintEffect(NamedTuple):
    """A constraint at the optimum, with `limit` in the unit of its line.

    `saving` is how much the objective improves if the limit is `relaxed_to`, which is infinite if the constraint
    binds from afar, as a budget does that stops short of the next train. It is NaN if no optimum was found there.
    """

    line: str
    is_floor: bool
    limit: float
    binds: bool
    relaxed_to: float = math.nan
    saving: float = 0.0

    @property
    def shadow_price(self) -> float:
        """The saving for each unit by which the limit is relaxed. NaN if it binds from afar."""
        if not self.binds:
            return 0.0
        return self.saving / abs(self.relaxed_to - self.limit) if math.isfinite(self.relaxed_to) else math.nan


def limits_size(plant: CostedPlant, targets: Sequence[Target]) -> bool:
    """Return whether a constraint caps an amount that grows with the plant, such as its investment."""
    ceilings = [threshold.line.unit for target in targets if not (threshold := target.on(plant)).is_floor]
    return any(sum(map(unit.power_of, ("money", "mass", "energy", "substance"))) > 0 for unit in ceilings)


def effects(search: Search, point: Value, targets: Sequence[Target], is_convex: bool) -> list[ConstraintEffect]:
    """Find what each constraint costs, by optimizing again with it relaxed."""
    surface, found = search.exact, []
    is_convex = is_convex and not any(choice.line.is_count for choice in surface.choices)
    value, constraints = float(surface.unchecked(point)), list(surface.constraints)
    for at, (target, own, excess) in enumerate(zip(targets, constraints, surface.excess(point), strict=True)):
        effect = ConstraintEffect(target.line, own.is_floor, own.limit, binds=False)
        if (is_tight := excess > -_TIGHT) or not is_convex:
            relaxed = own.relaxed(_RELAXATION if is_tight else math.inf)
            changed = [*constraints[:at], *([relaxed] if is_tight else []), *constraints[at + 1 :]]
            try:
                saving = value - float(surface.unchecked(search.best_under(changed)))
            except InputError:
                saving = math.nan
            if not saving <= (_NEGLIGIBLE if is_tight else _TIGHT / 10) * abs(value):
                effect = effect._replace(binds=True, relaxed_to=relaxed.limit, saving=saving)
        found.append(effect)
    return found


def conflict(search: Search, nearest: Value, targets: Sequence[Target]) -> InputError:
    """Name constraints that cannot hold together, none of which can be left out, and say how near the search came."""
    constraints, kept = search.exact.constraints, list(range(len(targets)))
    for left_out in reversed(range(len(targets))):
        if others := [at for at in kept if at != left_out]:
            try:
                point = search.best_under([constraints[at] for at in others])
            except InputError:
                continue
            if (search.exact.excess(point)[others] > 0).any():
                kept, nearest = others, point
    ledger, values = search.exact.plant.ledger, search.exact.constrained(nearest)
    wanted = [f"{targets[at].line} {targets[at].sign}= {targets[at].value}" for at in kept]
    reached = [
        f"{targets[at].line} = {figure(values[at], 5)} {ledger.unit_of(constraints[at].node)}".strip() for at in kept
    ]
    message = (
        f"no values were found that meet {' together with '.join(wanted)}; the nearest give {' and '.join(reached)}"
    )
    fix = f"relax {'one of these constraints' if kept[1:] else 'the constraint'}, or widen the bounds of what is chosen"
    return input_error("infeasible", message, fix, targets[kept[0]].place)
