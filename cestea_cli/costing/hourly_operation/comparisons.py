"""Lines that compare the plant with itself: from one weather year to another, and with and without a rule."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from cestea_cli.costing.hourly_operation.checks import RATE_SLACK
from cestea_cli.costing.hourly_operation.definitions import LineDefinition
from cestea_cli.costing.hourly_operation.problem import total_name
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.hourly.running import most_production
from cestea_cli.hourly.solver import UnsolvedError
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, minimum, reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.notation import Printed
from cestea_cli.ledger.operations import Operation, Value

LINES = ("tcop", "lcop", "matching_cost", "emission_limit_cost")
"""How the names of the lines end that are written last of all."""
_RULE_NAMES = {"matching": "matching", "emission_limit": "the emission limit"}


def _percentile(share: Value, *values: Value) -> Value:
    return np.quantile(np.broadcast_arrays(*values), float(share), axis=0)


_PERCENTILE = Operation("percentile", _percentile)


def output_statistics(years: Sequence[int], line: Callable[[str], Expr]) -> dict[str, LineDefinition]:
    """Return the definitions of P50, P90 and the least output. Percentiles are interpolated linearly."""

    def outputs() -> list[Expr]:
        return [line(f"year.{year}.output") for year in years]

    def percentile(share: float) -> Expr:
        return apply(_PERCENTILE, outputs()[0].unit, constant(share), *outputs())

    statistics: dict[str, tuple[str, Callable[[], Expr]]] = {
        "output.p50": ("Output, P50 (exceeded in half of the years)", partial(percentile, 0.5)),
        "output.p90": ("Output, P90 (exceeded in 90 % of the years)", partial(percentile, 0.1)),
        "output.min": ("Output in the worst year", lambda: minimum(*outputs())),
    }
    return {name: LineDefinition(*each, carrier=PRODUCT) for name, each in statistics.items()} if years else {}


def _with_replaced(result: Line, replaced: Mapping[Expr, Expr], words: str) -> Expr:
    """Return what a line would be if some nodes were others. `words` stand for that long formula when it is printed."""
    new = {node: other.relabel(node.unit) for node, other in replaced.items()}
    for node in reachable([result], stop_at=replaced):
        if node not in new and node.operation is not None and any(arg in new for arg in node.args):
            new[node] = apply(node.operation, node.unit, *(new.get(arg, arg) for arg in node.args))
    if result not in new:
        return result
    return apply(replace(ops.SAME, text=lambda *_: Printed(f"({words})")), result.unit, new[result])


def write_yearly_costs(totals: Totals, names: Sequence[str], line: Callable[[str], Expr]) -> None:
    """Write TCOP and LCOP as they would be if every year had one year's weather. `names` are the operation's lines."""
    parts, ledger = totals.parts, totals.parts.block.ledger
    for year in filter(None, parts.years):
        prefix = total_name("", year)
        own = [name.removeprefix(prefix) for name in names if name.startswith(prefix)]
        replaced = {line(name): line(prefix + name) for name in own if name in names}
        replaced |= {node: totals.of(name.split(".", 2)[2], year) for name, node in totals.nodes.items()}
        replaced[parts.hours] = parts.hours_in(year)
        for name in ("tcop", "lcop"):
            cost = _with_replaced(ledger[name], replaced, f"{name} with the lines of {year} in place of their means")
            label = f"{name.upper()} with the weather of {year}"
            ledger.add(f"operation.{prefix}{name}", cost, None, label).may_be_undefined = True


def write_rule_costs(totals: Totals) -> None:
    """Write what each rule adds to LCOP: LCOP less that of the same capacities run without the rule."""
    ledger = totals.parts.block.ledger
    for market in totals.parts.markets:
        for rule in market.rules:
            relaxed = totals.solved(f"without.{market.id}.{rule}.")
            replaced = {totals.nodes[name]: node for name, node in relaxed.items()}
            cost = ledger["lcop"] - _with_replaced(
                ledger["lcop"], replaced, f"lcop, dispatched without {_RULE_NAMES[rule]}"
            )
            label = f"Cost of {_RULE_NAMES[rule]}, at these capacities"
            # Without the rule, trade may have no limit.
            ledger.add(f"operation.{market.id}.{rule}_cost", cost, None, label).may_be_undefined = True


class LimitingYear(NamedTuple):
    """`most` is the most that the plant can make in that year. It is None if no year limits what the plant can make."""

    year: int
    most: float | None


def limiting_year(totals: Totals) -> LimitingYear | None:
    """Return the year in which the plant can make the least beyond its rate. If all are alike, return the costliest."""
    years, ledger = list(filter(None, totals.parts.years)), totals.parts.block.ledger
    if len(years) < 2:
        return None
    most = {year: totals.of("production", year).mean for year in years}
    if totals.amount is not None:
        with suppress(UnsolvedError):
            most = dict(zip(years, map(most_production, totals.networks()), strict=True))
    per_hour = {year: most[year] / totals.parts.years[year].hours for year in years}
    if max(per_hour.values()) > min(per_hour.values()) * (1 + RATE_SLACK):
        limiting = min(years, key=(per_hour if totals.has_hourly_rate else most).__getitem__)
        return LimitingYear(limiting, most[limiting])
    costs = {year: ledger.lines.get(f"operation.year.{year}.lcop") for year in years}
    known = {year: line.mean for year, line in costs.items() if line is not None}
    return LimitingYear(max(known, key=known.__getitem__), None) if known else None
