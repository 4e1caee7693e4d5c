"""Warnings for values that fit their key but are implausible, as after a typo or a wrong unit."""

import math
from functools import cache
from typing import NamedTuple

from cestea_cli.costing.checks.notation import check_numerals
from cestea_cli.costing.checks.qualifiers import check_qualifiers
from cestea_cli.costing.checks.substances import check_substances
from cestea_cli.costing.checks.suspect_values import given, warn_unless
from cestea_cli.costing.equipment.items import Item
from cestea_cli.ledger.expression import Expr, absolute, all_of, any_of, maximum, minimum, where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.basis import nearest_index, table_rate
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure

_YEAR_HOURS = 8760


def _check_economics(inputs: Inputs) -> None:
    for key in ("full_load_hours", "design_hours"):
        for line in given(inputs, f"economics.{key}"):
            _check_hours(inputs, line)
    for path in ("economics.interest_rate", "finance.discount_rate", "finance.tax_rate"):
        for line in given(inputs, path):
            _check_percentage(inputs, line)


def _check_hours(inputs: Inputs, line: Line) -> None:
    hours = line.number_in("h/a")
    value, holds = hours.mean, any_of(hours > 100, hours <= 0)
    if value <= 1:
        fix = f"write {value * _YEAR_HOURS:.6g} h if it is a share of the year"
    elif value * 1000 <= 8784:
        fix = f"write {value * 1000:.6g} h if the point marks thousands"
    elif value <= 100:
        fix = f"write {value / 100 * _YEAR_HOURS:.6g} h if it is a percentage of the year"
    else:
        fix = f"write {value * 24:.6g} h if these are days, or add the unit h"
    if line.written.replace(".", "").isdigit():
        holds = all_of(holds, any_of(hours < 250, hours > 366))
    warn_unless(inputs, holds, line, "this is implausible as hours in a year", fix)


def _check_percentage(inputs: Inputs, line: Line) -> None:
    if "%" in line.written and not line.written.startswith("="):
        least = 0.005 if line.local_name.endswith("tax_rate") else 0.002
        fix = f"write {figure(line.mean * 1e4)} % if a fraction was meant"
        warn_unless(inputs, any_of(line <= 0, line >= least), line, "this is implausibly low as a percentage", fix)


class _Range(NamedTuple):
    """A plausible range. `if_low` and `if_high` are the advice for a value outside it."""

    low: float
    high: float
    unit: str = "1"
    if_low: str = ""
    if_high: str = ""


_PERCENT = "check whether it lacks its % sign"
# By key, with money in euros. The ranges are ours, and far wider than any real plant; docs/units.md lists them.
_RANGES = {
    "price": _Range(0.5, 2000, "money/MWh", "check whether it is per kWh", "check whether it is per MWh, or in cents"),
    "specific_cost": _Range(20, 50_000, "money/kW", "check whether it is per kW or W", "check whether it is per MW"),
    "wage": _Range(0.2, 1000, "money/h", if_high="check whether it is per year; a wage is per hour"),
    "lhv": _Range(0.1, 145, "MJ/kg"),
    "hhv": _Range(0.1, 145, "MJ/kg"),
    "density": _Range(0.01, 25_000, "kg/m3"),
    "interest_rate": _Range(0, 0.5),
    "discount_rate": _Range(0, 0.5),
    "escalation": _Range(-0.25, 0.25, if_high=_PERCENT),
    "degradation": _Range(0, 0.2, if_high=_PERCENT),
    "location_factor": _Range(0.2, 5),
    "capital_factor": _Range(0.1, 10),
    "material_factor": _Range(0.1, 20),
}
_RATE_YEAR = 2023  # the year hardly matters for ranges this wide
_MAX_RATIO_TO_TABLE = 3
_MAX_SOURCE_RATIO = 50


def check_plausible(inputs: Inputs, items: list[Item]) -> None:
    check_numerals(inputs)
    _check_economics(inputs)
    check_substances(inputs, _per_euro(inputs.basis.currency))
    check_qualifiers(inputs, items)
    electrolyzers = tuple(f"{item.section.path}." for item in items if item.plant_type == "electrolyzer")
    for path, value in inputs.values.items():
        key = path.partition(".by_year.")[0].rpartition(".")[2]
        if key not in _RANGES or value is None or path.startswith("parameters."):
            continue
        if _is_given(line := inputs.ledger[path]) and (key != "specific_cost" or path.startswith(electrolyzers)):
            usual = _RANGES[key]
            if key == "price" and _is_consumable(inputs, path):
                usual = usual._replace(low=0)  # variable O&M is often priced per MWh of output
            _check_range(inputs, line, value, usual)
    for item in items:
        if len(item.sources) > 1:
            _check_agreement(inputs, item)
    basis = [line for name, line in inputs.ledger.own_lines.items() if name.startswith("basis.")]
    _check_indices(inputs, [line for line in basis if line.local_name.startswith("basis.cost_index.")])
    for line in basis:
        if line.local_name.startswith("basis.exchange_rates.") and _is_given(line):
            _check_rate(inputs, line)


def _is_consumable(inputs: Inputs, path: str) -> bool:
    block, name = path.split(".")[:2]
    return block == "streams" and inputs.root.block(block).block(name).get("kind") == "consumable"


def _is_given(line: Line) -> bool:
    return line.place is not None and line.place.by_user


def _per_euro(currency: str) -> float | None:
    found = table_rate(currency, "EUR", _RATE_YEAR)
    return None if found is None else found[0]


@cache
def _limits(usual: _Range, currency: str) -> tuple[float, float, str] | None:
    """Return the ends of a range in a currency, and the message for a value outside them."""
    if (rate := _per_euro(currency) if "money" in usual.unit else 1) is None:
        return None
    low, high = usual.low * rate, usual.high * rate
    unit = "" if usual.unit == "1" else usual.unit.replace("money", currency)
    return low, high, f"this is implausible, outside {figure(low, 2)} to {figure(high, 2)} {unit}".strip()


def _check_range(inputs: Inputs, line: Line, value: Expr, usual: _Range) -> None:
    if not value.fits(usual.unit) or (limits := _limits(usual, inputs.basis.currency)) is None:
        return
    size, (low, high, message) = absolute(value.number_in(usual.unit)), limits
    holds = all_of(size <= high, any_of(size >= low, size <= 0)) if low else size <= high
    fix = usual.if_high if size.mean > high else usual.if_low
    warn_unless(inputs, holds, line, message, fix or "check the number, its unit and its prefix")


def _check_agreement(inputs: Inputs, item: Item) -> None:
    highest = maximum(*(source.allowed * source.purchased for source in item.sources))
    lowest = minimum(*(where(source.allowed, source.purchased, highest) for source in item.sources))
    message, fix = f"the sources are more than {_MAX_SOURCE_RATIO} times apart", "check each cost, its unit and prefix"

    def detail() -> str:
        return f"{inputs.ledger.show(lowest)} and {inputs.ledger.show(highest)}"

    item.section.check(highest <= _MAX_SOURCE_RATIO * lowest, "sources", "implausible", message, fix, "warning", detail)


def _check_indices(inputs: Inputs, indices: list[Line]) -> None:
    """Warn of a user's cost index that is far from the CEPCI, if other years are taken from the CEPCI."""
    if all(map(_is_given, indices)):
        return
    for line in filter(_is_given, indices):
        year, cepci = nearest_index(int(line.local_name.rpartition(".")[2]))
        holds = all_of(line >= cepci / _MAX_RATIO_TO_TABLE, line <= cepci * _MAX_RATIO_TO_TABLE)
        message = f"this is far from the CEPCI, {cepci:g} in {year}, from which other years are taken"
        warn_unless(inputs, holds, line, message, "give every year that the plant uses in one index")


def _check_rate(inputs: Inputs, line: Line) -> None:
    basis, currency = inputs.basis, line.local_name.rpartition(".")[2]
    found = table_rate(currency, basis.currency, basis.year) or table_rate(currency, basis.currency, _RATE_YEAR)
    if found is None:
        return
    rate = found[0]
    holds = all_of(line >= rate / _MAX_RATIO_TO_TABLE, line <= rate * _MAX_RATIO_TO_TABLE)
    # Near parity, an inverted rate is not far off, but it lies close to the table's inverse.
    if (margin := math.exp(abs(math.log(rate)) / 3)) > 1.01:
        holds = all_of(holds, any_of(line * rate >= margin, line * rate <= 1 / margin))
    message = f"this looks inverted or mistyped: the table has {figure(rate)} {currency} per {basis.currency}"
    warn_unless(inputs, holds, line, message, f"give it in {currency} per {basis.currency}")
