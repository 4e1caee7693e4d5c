"""Why the winner of a comparison beats the second."""

import math
from contextlib import suppress
from dataclasses import dataclass

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.studies.comparison.measure import is_per_product, line_of
from cestea_cli.studies.comparison.ranking import ComparisonData, Variant
from cestea_cli.studies.diff.attribution import Contribution, attribute
from cestea_cli.studies.diff.changed_inputs import changes_between
from cestea_cli.studies.diff.sides import line_factor, money_factor, reporting_in
from cestea_cli.units.qualifiers import spelt_in_full
from cestea_cli.units.symbols import with_money

WORTH_NAMING = 0.15
"""A reason is named if it is at least this share of the largest."""

_MOST_REBUILT, _MOST_REBUILT_HOURLY = 6, 3  # each further change doubles the plants to build


@dataclass
class Lead:
    """The `reasons` add up to the winner's value minus the second's, and the largest comes first.

    They are Shapley values of the inputs that differ. Where the plants in between cannot be costed, they are the
    differences of the cost groups, and `is_by_input` is off.
    """

    winner: Variant
    second: Variant
    reasons: list[Contribution]
    is_by_input: bool


def explain_lead(comparison: ComparisonData) -> Lead | None:
    if len(comparison.ranked) < 2:
        return None
    winner, second = comparison.ranked[:2]
    reasons: list[Contribution] = []
    if winner.rank != second.rank:
        with suppress(InputError, BadValueError):
            reasons = _by_input(comparison, winner, second)
    is_by_input = bool(reasons)
    if not reasons:
        groups = (second.parts | winner.parts).keys()
        reasons = [Contribution(name, [], winner.parts.get(name, 0) - second.parts.get(name, 0)) for name in groups]
    return Lead(winner, second, sorted(reasons, key=lambda reason: -abs(reason.value)), is_by_input)


def _by_input(comparison: ComparisonData, winner: Variant, second: Variant) -> list[Contribution]:
    before, after = comparison.costed(second), comparison.costed(winner)
    changes, name = changes_between(before, after), comparison.measure.line
    before, after = _in_common_unit(comparison, before), _in_common_unit(comparison, after)
    old, new = line_of(before, name), line_of(after, name)
    if old is None or new is None or old.name != new.name:
        return []
    if (factor := line_factor(old, new, money_factor(before, after))) is None:
        return []
    is_hourly = any(plant.operation is not None for plant in (*before.plants, *after.plants))
    ends = old.mean * factor, new.mean
    found = attribute(before, after, changes, new.name, ends, _MOST_REBUILT_HOURLY if is_hourly else _MOST_REBUILT)
    scale = comparison.factor_of(after).mean
    reasons = [Contribution(part.label, part.changes, part.value * scale) for part in found.contributions]
    largest = max((abs(reason.value) for reason in reasons), default=0)
    merged = [reason for reason in reasons if reason.label in ("structure", "all changes together")]
    is_vague = any(abs(reason.value) >= WORTH_NAMING * largest for reason in merged)
    adds_up = math.isclose(sum(reason.value for reason in reasons), winner.value - second.value, rel_tol=1e-6)
    return reasons if adds_up and not is_vague else []


def _in_common_unit(comparison: ComparisonData, plant: CostedPlant) -> CostedPlant:
    """Return the plant with its costs per product in the comparison's unit, apart from the currency and year."""
    name = comparison.measure.line
    line, unit = line_of(plant, name), comparison.measure.units[name]
    assert line is not None and unit is not None
    plain = with_money(unit, None)
    if not is_per_product(plant, name) or not plain.power_of("money") or str(line.unit) == str(plain):
        return plant
    return build_plant(reporting_in(plant.document, spelt_in_full(plain)))
