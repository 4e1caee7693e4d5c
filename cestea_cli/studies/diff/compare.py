"""The difference between two plants: inputs, lines, and why the headline moved."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error, located
from cestea_cli.plant.reading.nodes import place_of
from cestea_cli.studies.diff.attribution import Contribution, attribute
from cestea_cli.studies.diff.changed_inputs import Change, changes_between, choices_differ
from cestea_cli.studies.diff.sides import Side, basis_of, line_factor, money_factor, on_common_footing
from cestea_cli.studies.evaluator import find_line
from cestea_cli.studies.targets import value_for_line
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_quantity

_MERGED = "Some changes count as one, because they are too many to cost separately or are valid only together."


class LineChange(NamedTuple):
    """A line's two means, in the second plant's unit and basis. NaN where a side has no such line."""

    name: str
    label: str
    before: float
    after: float
    unit: str

    @property
    def change(self) -> float:
        return self.after - self.before

    @property
    def relative(self) -> float:
        return self.change / abs(self.before) if self.before else math.nan if self.change else 0.0


@dataclass
class DiffData:
    """The result of `diff`. The `contributions` add up to `headline.change`."""

    before: str
    after: str
    headline: LineChange
    inputs: list[Change]
    lines: list[LineChange]
    contributions: list[Contribution]
    sampled_orders: int
    notes: list[str]
    plant: CostedPlant


def compare(first: Side, second: Side, line_name: str | None = None) -> DiffData:
    """Explain the change of a line. The default is LCOP, or the minimum selling price if the conventions differ."""
    before, after, notes = first.plant, second.plant, list[str]()
    by_conventions = line_name is None and choices_differ(before, after)
    line_name = "msp" if by_conventions else line_name
    if line_name is None or _is_per_product(line_name, before, after):
        before, after, notes = on_common_footing(before, after)
    if by_conventions:
        notes.append("The conventions of the cash flow differ, so the minimum selling price is compared.")
    money = money_factor(before, after)
    if basis_of(before) != basis_of(after):
        notes.append(_basis_note(before, after, money))
    name = find_line(after, line_name).name
    lines = _lines(first, before, second, after, money, name)
    factor = line_factor(find_line(before, name), after.ledger[name], money)
    if factor is None or math.isnan(before.ledger[name].mean + after.ledger[name].mean):
        message = f"{name} has no comparable value on both sides"
        raise input_error("incomparable", message, "choose another line", Place(second.label))
    ends = before.ledger[name].mean * factor, after.ledger[name].mean
    headline = lines.get(name) or LineChange(name, name, *ends, after.ledger.unit_of(after.ledger[name]))
    inputs = changes_between(first.plant, second.plant)
    found = attribute(before, after, inputs, name, ends)
    if found.is_merged:
        notes.append(_MERGED)
    contributions = sorted(found.contributions, key=lambda part: -abs(part.value))
    rest = headline.change - math.fsum(part.value for part in contributions)
    if abs(rest) > 1e-9 * max(map(abs, ends)):
        contributions.append(Contribution("reference data or release", [], rest))
        notes.append("A saved result differs from what this release computes from the same inputs.")
    elif contributions:
        contributions[0].value += rest
    changed = [line for line in lines.values() if _differs(line.before, line.after)]
    return DiffData(first.label, second.label, headline, inputs, changed, contributions, found.orders, notes, after)


def _is_per_product(line_name: str, *plants: CostedPlant) -> bool:
    return any(plant.product and line_name.partition(".")[0] in plant.product.reported for plant in plants)


def _basis_note(before: CostedPlant, after: CostedPlant, money: float) -> str:
    old, new = (f"{basis.currency} of {basis.year}" for basis in (basis_of(before), basis_of(after)))
    factor = figure(money, 5)
    return f"The first plant's results are converted from {old} to {new} by CEPCI and exchange rate: × {factor}."


def _differs(old: float, new: float) -> bool:
    return not math.isclose(old, new, rel_tol=1e-11) and not (math.isnan(old) and math.isnan(new))


def _mean(side: Side, plant: CostedPlant, name: str) -> float:
    """Return the line's mean. For a saved result, that is the saved mean in the unit that `plant` reports."""
    computed = plant.ledger[name].mean
    if name not in side.saved or name not in side.plant.ledger:
        return computed
    original = side.plant.ledger[name].mean
    return side.saved[name] * (computed / original if original and computed != original else 1)


def _lines(
    first: Side, before: CostedPlant, second: Side, after: CostedPlant, money: float, headline: str
) -> dict[str, LineChange]:
    """Return the headline and the computed lines that differ."""
    lines = {}
    for name, line in (before.ledger.lines | after.ledger.lines).items():
        if line.place is None and name != after.case.name:
            factor = line_factor(before.ledger[name], line, money) if name in before.ledger else None
            old = math.nan if factor is None else _mean(first, before, name) * factor
            new = _mean(second, after, name) if name in after.ledger else math.nan
            if name == headline or _differs(old, new):
                lines[name] = LineChange(name, line.label, old, new, after.ledger.unit_of(line))
    return lines


def exceeds(diff: DiffData, threshold: str) -> bool:
    """Return whether the line moved by more than a percentage or an amount. With a leading +, only a rise counts."""
    place, headline = place_of(threshold), diff.headline
    with located(place):
        number, unit = parse_quantity(threshold)
    if number < 0 or (not str(unit) and number):
        raise input_error(
            "usage", "this needs a positive percentage or amount", "write it like 2% or '10 EUR/t'", place
        )
    is_share = str(unit) in ("%", "")
    limit = (
        number / 100 * abs(headline.before)
        if is_share
        else value_for_line(diff.plant, diff.plant.ledger[headline.name], threshold, place)
    )
    moved = headline.change if threshold.strip().startswith("+") else abs(headline.change)
    return moved > limit + 1e-11 * abs(headline.before)
