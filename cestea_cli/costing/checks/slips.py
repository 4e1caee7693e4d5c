"""Warnings for hours and rates that fit their key but likely mean something else, each with that meaning."""

from cestea_cli.costing.checks.doubts import given, warn_unless
from cestea_cli.ledger.expression import maximum
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import figure

_YEAR_HOURS = 8760


def check_slips(inputs: Inputs) -> None:
    for key in ("full_load_hours", "design_hours"):
        for line in given(inputs, f"economics.{key}"):
            _check_hours(inputs, line)
    for path in ("economics.interest_rate", "finance.discount_rate", "finance.tax_rate"):
        for line in given(inputs, path):
            _check_percentage(inputs, line)


def _check_hours(inputs: Inputs, line: Line) -> None:
    hours = line.number_in("h/a")
    value, holds = hours.mean, maximum(hours > 100, hours <= 0)
    if value <= 1:
        fix = f"write {value * _YEAR_HOURS:.6g} h if it is a share of the year"
    elif value * 1000 <= 8784:
        fix = f"write {value * 1000:.6g} h if the point marks thousands"
    elif value <= 100:
        fix = f"write {value / 100 * _YEAR_HOURS:.6g} h if it is a percentage of the year"
    else:
        fix = f"write {value * 24:.6g} h if these are days, or add the unit h"
    if line.written.replace(".", "").isdigit():
        holds = holds * maximum(hours < 250, hours > 366)
    warn_unless(inputs, holds, line, "this is implausible as hours in a year", fix)


def _check_percentage(inputs: Inputs, line: Line) -> None:
    if "%" in line.written and not line.written.startswith("="):
        least = 0.005 if line.name.endswith("tax_rate") else 0.002
        fix = f"write {figure(line.mean * 1e4)} % if a fraction was meant"
        warn_unless(inputs, maximum(line <= 0, line >= least), line, "this is implausibly low as a percentage", fix)
