"""A value given `by_year`: its points, the years between them, and its levelized value."""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace

from cestea_cli import limits
from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.expression import Expr, all_of, compare, constant, maximum, total
from cestea_cli.plant.over_time.timeline import Cause, Timeline, Yearly, timeline_of
from cestea_cli.plant.reading.nodes import Damaged
from cestea_cli.plant.reading.schema import child_schema
from cestea_cli.plant.values.fields import Field, field_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import clash_of_units, with_qualifiers
from cestea_cli.units.unit import ONE, Unit

CALENDAR_YEARS = range(1800, 2300)
_MISPLACED = {
    "interpolate": "put it beside by_year, as in {by_year: {...}, interpolate: steps}",
    "factor": "put it beside by_year, as in {by_year: {...}, factor: 1.1}",
    "escalation": "put it beside the price or cost that it raises",
}


def shares_in(year: int, known: list[int], in_steps: bool = False) -> dict[int, float]:
    """Return the weight of each point in a year: linear between two, or in steps, and flat outside them.

    >>> shares_in(2, [1, 5]), shares_in(2, [1, 5], in_steps=True), shares_in(9, [1, 5])
    ({1: 0.75, 5: 0.25}, {1: 1.0}, {5: 1.0})
    """
    after = bisect_right(known, year)
    low, high = known[max(after - 1, 0)], known[min(after, len(known) - 1)]
    if in_steps or low in (high, year):
        return {low: 1.0}
    return {low: (high - year) / (high - low), high: (year - low) / (high - low)}


def read_by_year(block: InputBlock, key: str, field: Field | None) -> Expr:
    """Write the line at the key's own path, which holds the levelized value."""
    timeline, given = timeline_of(block), block.section(key)
    if given.path in block.ledger:
        return block.ledger[given.path]
    if others := [other for other in given.node if other not in ("by_year", "interpolate", "factor")]:
        given.one_of("by_year", *others)
    points = given.section("by_year")
    shift, keys = _years_of(timeline, points)
    field = field or field_of(child_schema(block.schema, key) or {})
    values = _values(timeline, points, keys, field)
    factor = _factor(given, list(values.values()), field)
    known, in_steps = sorted(keys), given.text("interpolate") == "steps"
    shares = {year: shares_in(year + shift, known, in_steps) for year in timeline.years}
    _check_span(timeline, points, known, shift)

    def write_years() -> Yearly:
        between = {year: total(values[at] * share for at, share in shares[year].items()) for year in shares}
        return {year: timeline.line(given.path, year, value * factor, given.path) for year, value in between.items()}

    weights = _weights(timeline, given.path, shares)
    levelized = total(values[at] * weight for at, weight in weights.items())
    line = block.ledger.add(given.path, levelized * factor, None, f"{given.path}, levelized")
    return timeline.declare(line, [Cause(block, key)], write_years)


def _years_of(timeline: Timeline, points: InputBlock) -> tuple[int, dict[int, str]]:
    """Return the offset from a year of operation to the points' kind of year, and the points' keys by year."""
    if any(isinstance(value, Damaged) for value in points.node.values()):
        raise InputError
    if not points.node:
        raise points.error(None, "missing", "there are no points", "write them like {1: 70 ¤/MWh, 20: 40 ¤/MWh}")
    for key in points.node:
        if key in points.schema["properties"]:
            raise points.error(key, "missing", f"'{key}' describes a table, but no file is named", "add file: NAME")
        if not _is_year(key):
            fix = f"write a calendar year like 2030, or a year of operation from 1 to {limits.CASH_FLOW_YEARS}"
            raise points.error(key, "year", f"'{key}' is not a year of the project", _MISPLACED.get(key, fix))
    keys = {int(key): key for key in points.node}
    if max(keys) not in CALENDAR_YEARS:
        return 0, keys
    if min(keys) not in CALENDAR_YEARS:
        message = f"calendar years and years of operation are mixed: {min(keys)} and {max(keys)}"
        raise points.error(None, "conflict", message, "use one kind")
    if timeline.start_year is None:
        fix = f"add finance: {{start_year: {min(keys)}}} with the right year, or count the years of operation from 1"
        raise points.error(None, "missing", "calendar years need the first year of operation", fix)
    return timeline.start_year - 1, keys


def _is_year(key: str) -> bool:
    """Return whether a key is a calendar year or a year of operation.

    >>> [key for key in ("0", "1", "07", "150", "2030", "2030.5") if _is_year(key)]
    ['1', '2030']
    """
    is_number = re.fullmatch(r"[1-9]\d{0,3}", key, re.ASCII) is not None
    return is_number and (int(key) <= limits.CASH_FLOW_YEARS or int(key) in CALENDAR_YEARS)


def _values(timeline: Timeline, points: InputBlock, keys: dict[int, str], field: Field) -> dict[int, Expr]:
    values: dict[int, Expr] = {}
    if field.bounds.low == 0:
        # A plant may stand still for a year, though not for all of them.
        field = replace(field, bounds=field.bounds._replace(low_included=True))
    for year, key in keys.items():
        with points.inputs.findings.collecting(), located(points.place_of(key), points.path_of(key)):
            value = points.number(key, field=field)
            timeline.require_constant(value, f"the point {points.path_of(key)}")
            value.to(next(iter(values.values()), value).unit)  # refuses another kind of unit
            values[year] = value
    if len(values) < len(keys):
        raise InputError
    unit = _common_unit(points, {keys[year]: value for year, value in values.items()})
    return {year: value.to(unit) for year, value in values.items()}


def _common_unit(points: InputBlock, values: dict[str, Expr]) -> Unit:
    """Return the first point's unit with the qualifiers of all. A zero is the same by either heating value."""
    counted = {key: value.unit for key, value in values.items() if value.mean} or {"": next(iter(values.values())).unit}
    first = next(iter(counted.values()))
    for key, unit in counted.items():
        if _is_by_hhv(unit) != _is_by_hhv(first) or any(clash_of_units(unit, other) for other in counted.values()):
            message = f"this point is in {unit}, which does not mean the same as the unit of another point"
            raise points.error(key, "unit", message, "write all points with the same qualifier, such as _HHV")
    qualifiers = [qualifier for unit in counted.values() for qualifier in unit.qualifiers]
    return with_qualifiers(next(iter(values.values())).unit, qualifiers)


def _is_by_hhv(unit: Unit) -> bool:
    return any(qualifier.name == "HHV" for qualifier in unit.qualifiers)


def _factor(given: InputBlock, values: list[Expr], field: Field) -> Expr:
    factor = given.number("factor")
    timeline_of(given).require_constant(factor, given.path_of("factor"))
    if math.isfinite((bounds := field.bounds_in(values[0].unit)).high):
        holds = compare("<=" if bounds.high_included else "<", (maximum(*values) * factor).relabel(ONE), bounds.high)
        rule = bounds.rule(given.ledger.unit_of(values[0]))
        given.check(holds, "factor", "range", f"each point times this factor must be {rule}", "lower it")
    return factor


def _check_span(timeline: Timeline, points: InputBlock, known: list[int], shift: int) -> None:
    if len(known) == 1:
        points.warn(None, "one-point", "with one point, this value holds in every year", severity="note")
        return
    overlaps = all_of(timeline.lifetime > known[0] - shift - 1, constant(known[-1] > shift))
    message = f"no year of operation lies between the points {known[0]} and {known[-1]}, so only the nearest counts"
    points.check(overlaps, None, "year", message, "check the years, finance.start_year and the lifetime", "warning")


def _weights(timeline: Timeline, path: str, shares: dict[int, dict[int, float]]) -> dict[int, Expr]:
    """Return each point's share in the levelized value, so that a study of the points need not compute every year.

    They add up to 1, so the share of the point that counts in the most years is 1 less the others.
    """
    terms = defaultdict(list)
    for year, of_points in shares.items():
        for at, share in of_points.items():
            terms[at].append(timeline.weights[year] * share)

    def add(at: int, weight: Expr) -> Expr:
        return timeline.ledger.add(f"yearly.{path}.weight.{at}", weight, ONE, f"Weight of the point {at}")

    widest = max(terms, key=lambda at: len(terms[at]))
    weights = {at: add(at, total(found) / timeline.total_weight) for at, found in terms.items() if at != widest}
    return dict(sorted((weights | {widest: add(widest, 1 - total(weights.values()))}).items()))
